"""Junction counts of several samples, brought onto an annotation's chromosomes."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

import numpy as np

from bubbles.biology.inclusion import Inclusion, Samples, measure
from bubbles.biology.splicing.chromosomes import ChromosomeNames, some_of
from bubbles.biology.splicing.forms import Form
from bubbles.core.arrays import Longs, longs
from bubbles.core.work import PYTHON_STEP, progress, spend
from bubbles.formats.annotations.genes import Annotation, Gene, Span
from bubbles.formats.junctions import JunctionTable

#: The reads of each sample across each intron of one gene.
Reads: TypeAlias = dict[Span, list[int]]
#: A junction's first base, last base and strand; a table's first sample; and its reads there.
_Entry: TypeAlias = tuple[tuple[int, int, str], int, list[int]]

# How far the positions of other tools' tables lie from an intron's first and last base.
_CONVENTIONS = {
    (-1, 0): "count from 0, as BED does. Add 1 to each start",
    (-1, 1): "are the last and first bases of exons. Add 1 to each start and take 1 from each end",
    (0, 1): "end one base after the intron. Take 1 from each end",
    (-1, -1): "count from 0. Add 1 to each start and end",
}


class _Chromosome(NamedTuple):
    junctions: list[tuple[int, int, str]]
    reads: Longs

    @classmethod
    def of(cls, entries: list[_Entry], samples: int) -> _Chromosome:
        junctions = sorted({junction for junction, _, _ in entries})
        first = {junction: row * samples for row, junction in enumerate(junctions)}
        cells = [
            first[each] + column + at for each, column, own in entries for at in range(len(own))
        ]
        reads = longs(len(junctions) * samples)
        np.add.at(reads, cells, [count for _, _, own in entries for count in own])
        return cls(junctions, reads.reshape(-1, samples))


class JunctionCounts:
    """``notes`` says which chromosomes were renamed or not found, and if positions look shifted."""

    def __init__(self, annotation: Annotation, tables: Sequence[JunctionTable]) -> None:
        self.samples = tuple(sample for table in tables for sample in table.samples)
        given = dict.fromkeys(junction.chromosome for table in tables for junction in table.reads)
        own = ChromosomeNames(annotation)
        known = {name: match for name in given if (match := own.find(name))}
        entries: dict[str, list[_Entry]] = {name: [] for name in known.values()}
        column = 0
        for done, table in enumerate(tables):
            progress("junction tables", done, len(tables))
            spend(5 * PYTHON_STEP * len(table.reads))
            for junction, reads in table.reads.items():
                if junction.chromosome in known:
                    entries[known[junction.chromosome]].append((junction[1:], column, reads))
            column += len(table.samples)
        self._chromosomes = {name: _Chromosome.of(own, column) for name, own in entries.items()}
        self.notes = [*_name_notes(list(given), known, own), *self._shift_notes(annotation)]

    def of(self, gene: Gene) -> Reads:
        """The junctions within the gene, but for those known to be on the other strand."""
        reads: Reads = {}
        if chromosome := self._chromosomes.get(gene.chromosome):
            start, end = gene.span
            rows = (bisect_left(chromosome.junctions, (edge,)) for edge in (start, end))
            for row in range(*rows):
                first, last, strand = chromosome.junctions[row]
                if last < end and {strand, gene.strand} != {"+", "-"}:
                    total = chromosome.reads[row] + reads.get((first, last), 0)
                    reads[first, last] = total.tolist()
        return reads

    def _shift_notes(self, annotation: Annotation) -> list[str]:
        """Whether the junctions fit the annotated introns best as they are, or moved by a base."""
        introns: dict[str, set[Span]] = {name: set() for name in self._chromosomes}
        for gene in annotation.genes:
            if gene.chromosome in introns:
                introns[gene.chromosome].update(*(each.introns for each in gene.transcripts))
        counted = [(introns[name], own.junctions) for name, own in self._chromosomes.items()]
        matches = {
            (left, right): sum(
                (first - left, last - right) in annotated
                for annotated, junctions in counted
                for first, last, _ in junctions
            )
            for left, right in [(0, 0), *_CONVENTIONS]
        }
        best = max(matches, key=matches.__getitem__)
        if best in _CONVENTIONS:
            return [
                f"The junctions miss the annotated introns: their positions {_CONVENTIONS[best]}."
            ]
        if counted and not matches[best]:
            return ["No junction is an annotated intron. Do both files use one genome assembly?"]
        return []


def inclusion_of(forms: tuple[Form, Form], reads: Reads, samples: Samples) -> Inclusion:
    """A form's support is the mean of the reads across its junctions. With none, it is unknown."""

    def support(form: Form) -> list[float] | None:
        introns = form.introns
        if not introns:
            return None
        rows = [reads[intron] for intron in introns if intron in reads]
        return [sum(row[at] for row in rows) / len(introns) for at in range(len(samples.names))]

    return measure(samples, *map(support, forms))


def why_unknown(forms: tuple[Form, Form], names: tuple[str, str]) -> str:
    for form, name in zip(forms, names, strict=True):
        if not form.introns:
            return (
                f"The form “{name}” has no junction of its own, so junction reads cannot count it."
            )
    return "No read crosses a junction of either form."


def _name_notes(given: list[str], known: dict[str, str], own: ChromosomeNames) -> list[str]:
    notes = []
    if renamed := [f"{name} as {match}" for name, match in known.items() if name != match]:
        notes.append(f"The junctions name chromosomes differently. Read {some_of(renamed)}.")
    if missing := [name for name in given if name not in known]:
        notes.append(
            f"The junctions on {some_of(missing)} were left out: "
            f"the annotation has genes only on {some_of(own.names)}."
        )
    return notes
