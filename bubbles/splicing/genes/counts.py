"""Junction counts of several samples, brought onto an annotation's chromosomes."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterator, Sequence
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


class JunctionMatrix(NamedTuple):
    """Some junctions of one chromosome, sorted, with a row of reads for each."""

    junctions: list[Stranded]
    reads: Longs

    @classmethod
    def of(cls, entries: list[_Entry], samples: int) -> JunctionMatrix:
        junctions = sorted({junction for junction, _, _ in entries})
        # The matrix is filled as one long row, in which a junction may come more than once.
        row_start = {junction: row * samples for row, junction in enumerate(junctions)}
        cells = [
            row_start[junction] + column + sample
            for junction, column, own in entries
            for sample in range(len(own))
        ]
        reads = longs(len(junctions) * samples)
        if cells:
            np.add.at(reads, cells, [count for _, _, own in entries for count in own])
        return cls(junctions, reads.reshape(-1, samples))

    def within(self, span: Span) -> Iterator[tuple[Stranded, Longs]]:
        """The junctions that have an exon's base inside this stretch on both sides."""
        begin = bisect_left(self.junctions, (span[0],))
        end = bisect_left(self.junctions, (span[1],))
        for row in range(begin, end):
            if self.junctions[row][1] < span[1]:
                yield self.junctions[row], self.reads[row]


class JunctionCounts:
    """``notes`` says which chromosomes were renamed or not found."""

    def __init__(self, names: ChromosomeNames, tables: Sequence[JunctionTable]) -> None:
        self.samples = tuple(sample for table in tables for sample in table.samples)
        entries: dict[str, list[_Entry]] = {}
        gaps: dict[str, list[_Entry]] = {}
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
            for junction, places in table.gaps.items():
                if junction.chromosome in own:
                    in_gaps = gaps.setdefault(own[junction.chromosome], [])
                    in_gaps += [(junction[1:], column + place, [1]) for place in places]
            self.chromosomes.append(own)
            known |= own
            missing |= dict.fromkeys(name for name in given if name not in own)
            column += len(table.samples)
        self._matrices = {name: JunctionMatrix.of(own, column) for name, own in entries.items()}
        self._gaps = {name: JunctionMatrix.of(own, column) for name, own in gaps.items()}
        self.notes = names.notes("junctions", known, list(missing))

    def within(self, gene: Gene) -> Iterator[tuple[Stranded, Longs]]:
        """On both strands."""
        matrix = self._matrices.get(gene.chromosome)
        return matrix.within(gene.span) if matrix else iter(())

    def gaps_within(self, gene: Gene) -> Iterator[tuple[Stranded, Longs]]:
        """The junctions that lack a count, with 1 for each sample that lacks it."""
        matrix = self._gaps.get(gene.chromosome)
        return matrix.within(gene.span) if matrix else iter(())


def is_opposite(strand: str, gene: Gene) -> bool:
    return {strand, gene.strand} == {"+", "-"}
