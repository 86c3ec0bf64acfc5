"""The samples of a VCF, and the allele that each of their haplotypes has at each record.

A *slot* is one place in a genotype. The slots of all samples are numbered in one row.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from bubbles.core.arrays import Array, Flags, Ints, as_ints, ints, offsets_of
from bubbles.core.text_lines import Field
from bubbles.core.texts import Texts
from bubbles.variant_sites.path_names import path_names, without_range
from bubbles.variant_sites.reference import Reference

#: For a path of the reference's sample, which has no column.
NO_SLOT = -1
NOT_CALLED = -1
# A greater number only labels a haplotype, and leaves no empty slots before it.
_MOST_SLOTS = 64


class VcfSamples(NamedTuple):
    names: list[str]
    #: Sample i has the slots from ``bounds[i]`` up to ``bounds[i + 1]``, one for each haplotype.
    bounds: Ints
    slot_of_path: Ints

    @classmethod
    def beside(cls, reference: Reference, on_genome: bool) -> VcfSamples:
        """All samples but the reference's own, in alphabetical order."""
        names = path_names(reference.graph)
        if on_genome:
            names = {
                path: name._replace(sample=without_range(name.sample))
                for path, name in names.items()
            }
        own = {names[piece.path].sample for piece in reference.pieces if piece.path is not None}
        haplotypes_of: dict[str, set[int]] = {}
        for name in names.values():
            if name.sample not in own:
                haplotypes_of.setdefault(name.sample, set()).add(name.haplotype)

        samples = sorted(haplotypes_of)
        slot_of: dict[tuple[str, int], int] = {}
        for sample in samples:
            haplotypes = haplotypes_of[sample]
            if max(haplotypes) <= _MOST_SLOTS:
                haplotypes.update(range(1, max(haplotypes)))
            for haplotype in sorted(haplotypes):
                slot_of[sample, haplotype] = len(slot_of)
        ploidies = as_ints([len(haplotypes_of[sample]) for sample in samples])
        slots = [slot_of.get((name.sample, name.haplotype), NO_SLOT) for name in names.values()]
        return cls(samples, as_ints(offsets_of(ploidies)), as_ints(slots))

    @property
    def slot_count(self) -> int:
        return int(self.bounds[-1])

    def with_any(self, marked: Flags) -> Flags:
        """From flags of the shape (records, slots), whether any of each sample's is set."""
        return np.logical_or.reduceat(marked, self.bounds[:-1], axis=1)


class Genotypes(NamedTuple):
    """Both arrays have the shape (records, slots)."""

    allele: Array  #: or NOT_CALLED if the haplotype has no crossing, or unmatched ones that differ
    is_conflict: Flags  #: whether its crossings differ

    @classmethod
    def of(cls, shape: tuple[int, int], records: Array, slots: Array, alleles: Array) -> Genotypes:
        """From the record, the slot and the allele of each crossing."""
        record_count, slot_count = shape
        cells = records * slot_count + slots
        allele = ints(record_count * slot_count, NOT_CALLED)
        allele[cells] = alleles
        # One crossing has won each cell. Any other that differs from it makes a conflict.
        is_conflict = np.zeros(len(allele), bool)
        is_conflict[cells[allele[cells] != alleles]] = True
        allele[is_conflict] = NOT_CALLED
        return cls(allele.reshape(shape), is_conflict.reshape(shape))

    def field(self, samples: VcfSamples) -> Field:
        """The sample columns, with a tab before each and a bar between its calls."""
        calls = [".", *range(self.allele.max(initial=0) + 1)]
        texts = Texts.of(f"{mark}{call}" for mark in "|\t" for call in calls)
        first_text = ints(samples.slot_count)  # For each slot, where the texts with its mark begin.
        first_text[samples.bounds[:-1]] = len(calls)
        chosen = first_text + (self.allele - NOT_CALLED)
        bounds = np.arange(len(self.allele) + 1) * samples.slot_count
        return Field(texts, chosen.ravel(), bounds, between="")
