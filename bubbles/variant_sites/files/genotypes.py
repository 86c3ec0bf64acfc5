"""The samples of a VCF, and the allele that each of their haplotypes has at each record."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from bubbles.core.arrays import Array, Flags, Ints, as_ints, ints, offsets_of
from bubbles.core.text_lines import Field
from bubbles.core.texts import Texts
from bubbles.variant_sites.path_names import path_names
from bubbles.variant_sites.reference import Reference

# A greater number only labels a haplotype, and leaves no empty slots before it.
_MOST_SLOTS = 64


class VcfSamples(NamedTuple):
    names: list[str]
    #: Each sample has a slot for each haplotype. These are its first, and then the slots' count.
    first_slots: Ints
    #: For each path, its haplotype's slot, or −1 in the reference's sample.
    slot_of_path: Ints

    @classmethod
    def beside(cls, reference: Reference) -> VcfSamples:
        """All samples but the reference's own, in alphabetical order."""
        names = path_names(reference.graph)
        own = {names[piece.path].sample for piece in reference.pieces if piece.path is not None}
        numbers: dict[str, set[int]] = {}
        for name in names.values():
            if name.sample not in own:
                numbers.setdefault(name.sample, set()).add(name.haplotype)
        samples, slots = sorted(numbers), dict[tuple[str, int], int]()
        for sample in samples:
            if max(numbers[sample]) <= _MOST_SLOTS:
                numbers[sample] |= {*range(1, max(numbers[sample]))}
            for haplotype in sorted(numbers[sample]):
                slots[sample, haplotype] = len(slots)
        first_slots = as_ints(offsets_of(as_ints([len(numbers[sample]) for sample in samples])))
        paths = [slots.get((name.sample, name.haplotype), -1) for name in names.values()]
        return cls(samples, first_slots, as_ints(paths))

    @property
    def slot_count(self) -> int:
        return int(self.first_slots[-1])

    def with_any(self, marked: Flags) -> Flags:
        """For each record and sample, whether any of the sample's slots is marked."""
        if not self.names:
            return marked
        return np.logical_or.reduceat(marked, self.first_slots[:-1], axis=1)


class Genotypes(NamedTuple):
    """A row for each record, and a column for each slot."""

    allele: Array  #: or −1 if the haplotype has no crossing, or crossings that differ
    is_conflict: Flags  #: whether its crossings differ

    @classmethod
    def of(cls, shape: tuple[int, int], records: Array, slots: Array, alleles: Ints) -> Genotypes:
        """From the record, the slot and the allele of each crossing."""
        cells = records * shape[1] + slots
        allele, is_conflict = ints(shape[0] * shape[1], -1), np.zeros(shape[0] * shape[1], bool)
        allele[cells] = alleles
        is_conflict[cells[allele[cells] != alleles]] = True
        allele[is_conflict] = -1
        return cls(allele.reshape(shape), is_conflict.reshape(shape))

    def field(self, samples: VcfSamples) -> Field:
        """The sample columns, each with the tab before it."""
        calls = [".", *range(self.allele.max(initial=0) + 1)]
        texts = Texts.of(f"{mark}{call}" for call in calls for mark in "|\t")
        is_first = ints(samples.slot_count)
        is_first[samples.first_slots[:-1]] = 1
        bounds = np.arange(len(self.allele) + 1) * samples.slot_count
        return Field(texts, (2 * (self.allele + 1) + is_first).ravel(), bounds, "")
