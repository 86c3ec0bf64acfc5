"""Junction counts of several samples, brought onto an annotation's chromosomes."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple, TypeAlias

import numpy as np

from bubbles.core.arrays import Longs, longs
from bubbles.core.work import PYTHON_STEP, progress, spend
from bubbles.formats.annotations.genes import Gene, Span
from bubbles.splicing.chromosomes import ChromosomeNames
from bubbles.splicing.inputs.junctions import JunctionTable

#: The reads of each sample across each intron of one gene.
Reads: TypeAlias = dict[Span, list[int]]
#: An intron's first base, last base and strand.
Stranded: TypeAlias = tuple[int, int, str]
#: A junction, a table's first sample, and the junction's reads in that table.
_Entry: TypeAlias = tuple[Stranded, int, list[int]]

# How far the positions of other tools' tables lie from an intron's first and last base.
_CONVENTIONS = {
    (-1, 0): "count from 0, as BED does. Add 1 to each start",
    (-1, 1): "are the last and first bases of exons. Add 1 to each start and take 1 from each end",
    (0, 1): "end one base after the intron. Take 1 from each end",
    (-1, -1): "count from 0. Add 1 to each start and end",
}
# So many genes show whether the junctions fit the annotation.
_GENES_COMPARED = 200


class JunctionMatrix(NamedTuple):
    """Some junctions of one chromosome, sorted, with a row of reads for each."""

    junctions: list[Stranded]
    reads: Longs

    @classmethod
    def of(cls, entries: list[_Entry], samples: int) -> JunctionMatrix:
        junctions = sorted({junction for junction, _, _ in entries})
        first = {junction: row * samples for row, junction in enumerate(junctions)}
        cells = [
            first[each] + column + at for each, column, own in entries for at in range(len(own))
        ]
        reads = longs(len(junctions) * samples)
        if cells:
            np.add.at(reads, cells, [count for _, _, own in entries for count in own])
        return cls(junctions, reads.reshape(-1, samples))

    def within(self, span: Span) -> Iterator[tuple[Stranded, Longs]]:
        """The junctions that have an exon's base inside this stretch on both sides."""
        for row in range(*(bisect_left(self.junctions, (edge,)) for edge in span)):
            if self.junctions[row][1] < span[1]:
                yield self.junctions[row], self.reads[row]


class JunctionCounts:
    """``notes`` says which chromosomes were renamed or not found."""

    def __init__(self, names: ChromosomeNames, tables: Sequence[JunctionTable]) -> None:
        self.samples = tuple(sample for table in tables for sample in table.samples)
        entries: dict[str, list[_Entry]] = {}
        known: dict[str, str] = {}
        missing: dict[str, None] = {}
        #: For each table, the annotation's name for each of its chromosomes.
        self.chromosomes: list[dict[str, str]] = []
        column = 0
        for done, table in enumerate(tables):
            progress("junction tables", done, len(tables))
            spend(5 * PYTHON_STEP * len(table.reads))
            given: dict[str, list[_Entry]] = {}
            for junction, reads in table.reads.items():
                given.setdefault(junction.chromosome, []).append((junction[1:], column, reads))
            own = names.match(given, lambda name: (entry[0][:2] for entry in given[name]))  # noqa: B023
            for name, chromosome in own.items():
                entries.setdefault(chromosome, []).extend(given[name])
            self.chromosomes.append(own)
            known |= own
            missing |= dict.fromkeys(name for name in given if name not in own)
            column += len(table.samples)
        self._matrices = {name: JunctionMatrix.of(own, column) for name, own in entries.items()}
        self.notes = names.notes("junctions", known, list(missing))

    def within(self, gene: Gene) -> Iterator[tuple[Stranded, Longs]]:
        """On both strands."""
        matrix = self._matrices.get(gene.chromosome)
        return matrix.within(gene.span) if matrix else iter(())

    def misfit_notes(self, genes: Sequence[Gene], is_whole: bool) -> list[str]:
        """Whether the junctions fit the introns best as they are, moved by a base, or flipped."""
        matches = dict.fromkeys([(0, 0), *_CONVENTIONS], 0)
        flipped = 0
        crossed = ((gene, own) for gene in genes if (own := list(self.within(gene))))
        for gene, junctions in islice(crossed, _GENES_COMPARED):
            introns = {intron for each in gene.transcripts for intron in each.introns}
            for (first, last, strand), _ in junctions:
                flipped += (first, last) in introns and is_opposite(strand, gene)
                for left, right in matches:
                    matches[left, right] += (first - left, last - right) in introns
        best = max(matches, key=matches.__getitem__)
        if best in _CONVENTIONS:
            return [
                f"The junctions miss the annotated introns: their positions {_CONVENTIONS[best]}."
            ]
        if 2 * flipped > matches[best]:
            return [
                "The junctions match the annotated introns on the other strand, where they do not "
                "count. Check the library's type, or leave the strands out."
            ]
        if is_whole and self._matrices and not matches[best]:
            return ["No junction is an annotated intron. Do both files use one genome assembly?"]
        return []


def is_opposite(strand: str, gene: Gene) -> bool:
    return {strand, gene.strand} == {"+", "-"}
