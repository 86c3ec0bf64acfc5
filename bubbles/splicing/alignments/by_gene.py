"""The alignments of several samples, counted gene by gene.

A file with an index is read only where a gene is asked for. Any other is read once, whole.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple, TypeAlias

import numpy as np

from bubbles.core.arrays import Longs
from bubbles.core.parallel import Workers
from bubbles.core.work import progress
from bubbles.formats.annotations.genes import Gene, GeneKey, Span
from bubbles.splicing.alignments.counting import Tally
from bubbles.splicing.alignments.coverage import AlignedBlocks
from bubbles.splicing.alignments.files import AlignmentFile
from bubbles.splicing.chromosomes import ChromosomeNames, some_of
from bubbles.splicing.genes.counts import JunctionCounts, JunctionMatrix, Stranded
from bubbles.splicing.inputs.junctions import JunctionTable
from bubbles.splicing.tasks import in_batches

# So many reads of a chromosome show which of the annotation's it is.
_READS_COMPARED = 20_000
_GENES_WITH_COVERAGE = 4
_GENES_A_TASK = 200


class GeneCounts(NamedTuple):
    """With a column for each file."""

    junctions: JunctionMatrix
    #: The last base before each edge of a junction or an annotated intron, in order.
    boundaries: Longs
    #: The fragments that run on from each of those bases to the next.
    unspliced: Longs


class _Counted(NamedTuple):
    """What one file has at a gene."""

    junctions: list[tuple[Stranded, int]]
    #: With the file's names for the gene's chromosome.
    blocks: list[tuple[str, AlignedBlocks]]


_Recent: TypeAlias = deque[tuple[GeneKey, list[_Counted]]]


class _Indexed:
    def __init__(self, file: AlignmentFile, names: ChromosomeNames) -> None:
        self.file = file
        self.chromosomes = names.match(file.chromosomes, self._first_introns)

    def at(self, gene: Gene) -> _Counted:
        counted, (start, end) = _Counted([], []), gene.span
        for name in _names_of(gene, self.chromosomes):
            junctions, blocks = self.file.count_within(name, (start, end))
            counted.blocks.append((name, blocks))
            counted.junctions.extend(
                (junction[1:], reads)
                for junction, reads in junctions.items()
                if start <= junction.first and junction.last < end
            )
        return counted

    def _first_introns(self, name: str) -> Iterator[Span]:
        junctions, _ = self.file.count_within(name, (1, 2**31), _READS_COMPARED)
        return (junction[1:3] for junction in junctions)


class _Streamed:
    def __init__(self, file: AlignmentFile, names: ChromosomeNames, counted: Tally) -> None:
        self.file, self._blocks = file, counted.blocks
        table = JunctionTable(("",), {each: [reads] for each, reads in counted.junctions.items()})
        self._counts = JunctionCounts(names, [table])
        by_name = {name: own for name in self._blocks.chromosomes if (own := names.find(name))}
        self.chromosomes = by_name | self._counts.chromosomes[0]

    def at(self, gene: Gene) -> _Counted:
        junctions = [(junction, int(reads[0])) for junction, reads in self._counts.within(gene)]
        return _Counted(junctions, [(n, self._blocks) for n in _names_of(gene, self.chromosomes)])


class AlignedReads:
    def __init__(self, files: Sequence[AlignmentFile], names: ChromosomeNames) -> None:
        self.files = files
        self._readers: list[_Indexed | _Streamed] = []
        self.notes: list[str] = []
        for file in files:
            if file.index:
                given = () if file.has_nothing_to_count() else file.chromosomes
                self._add(_Indexed(file, names), given, names)
            else:
                counted = file.count_all()
                self._add(_Streamed(file, names, counted), counted.blocks.chromosomes, names)
        known = {name: own for reader in self._readers for name, own in reader.chromosomes.items()}
        self.notes += names.notes("alignments", known, ())
        self._counts: dict[GeneKey, GeneCounts] = {}
        # The genes that were last counted, and apart from those the ones that were last drawn.
        self._counted: _Recent = deque(maxlen=_GENES_WITH_COVERAGE)
        self._drawn: _Recent = deque(maxlen=_GENES_WITH_COVERAGE)

    def _add(
        self, reader: _Indexed | _Streamed, given: Sequence[str], names: ChromosomeNames
    ) -> None:
        self._readers.append(reader)
        file = reader.file.source.name
        if not given:
            self.notes.append(f"{file} has no alignment that is primary and maps uniquely.")
        elif not reader.chromosomes:
            self.notes.append(
                f"{file} has no reads in any gene: it is aligned to {some_of(given)}, and the "
                f"genes are on {some_of(names.names)}. "
                "If those are the same, give a table of aliases."
            )

    def __getstate__(self) -> dict[str, object]:
        """A worker reads its own genes."""
        return vars(self) | {"_counts": {}, "_counted": deque(maxlen=1), "_drawn": deque()}

    @property
    def has_index(self) -> bool:
        return any(file.index for file in self.files)

    def of(self, gene: Gene) -> GeneCounts:
        if gene.key not in self._counts:
            self._counts[gene.key] = _count(gene, self._at(gene, self._counted))
        return self._counts[gene.key]

    def depth(self, gene: Gene, span: Span) -> Longs:
        """The fragments over each base of a stretch, with a row for each file."""
        bases = np.arange(span[0], span[1] + 1)
        depth = np.zeros((len(self.files), len(bases)), np.int64)
        inside = (gene.span[0] <= bases) & (bases <= gene.span[1])
        for row, counted in enumerate(self._at(gene, self._drawn)):
            for name, blocks in counted.blocks:
                depth[row, inside] += blocks.depth(name, gene.strand, bases[inside])
        return depth

    def read_ahead(self, genes: Iterable[Gene], workers: Workers) -> None:
        """Share out the reading among local processes. Other machines may lack the files."""
        can_reopen = all(file.index and file.index.path and file.source.path for file in self.files)
        if workers.count == 1 or workers.scheduler or not can_reopen:
            return
        unread = [gene for gene in genes if gene.key not in self._counts]
        batches = in_batches(unread, lambda gene: 1, _GENES_A_TASK)
        for done, counts in enumerate(workers.map(_count_genes, self, batches), 1):
            progress("reading alignments", done, len(batches))
            self._counts |= counts

    def _at(self, gene: Gene, recent: _Recent) -> list[_Counted]:
        counted = dict([*self._counted.copy(), *self._drawn.copy()]).get(gene.key)
        counted = counted or [reader.at(gene) for reader in self._readers]
        if gene.key not in dict(recent.copy()):
            recent.append((gene.key, counted))
        return counted


def _count(gene: Gene, files: list[_Counted]) -> GeneCounts:
    entries = [
        (junction, column, [reads])
        for column, counted in enumerate(files)
        for junction, reads in counted.junctions
    ]
    matrix = JunctionMatrix.of(entries, len(files))
    introns = {intron for transcript in gene.transcripts for intron in transcript.introns}
    introns.update(junction[:2] for junction in matrix.junctions)
    boundaries = np.array(sorted({at for intron in introns for at in boundaries_of(intron)}))
    unspliced = np.zeros((len(boundaries), len(files)), np.int64)
    for column, counted in enumerate(files):
        for name, blocks in counted.blocks:
            unspliced[:, column] += blocks.across(name, gene.strand, boundaries)
    return GeneCounts(matrix, boundaries, unspliced)


def boundaries_of(intron: Span) -> tuple[int, int]:
    """Each of its two edges, by the last base before that edge."""
    return intron[0] - 1, intron[1]


def _names_of(gene: Gene, chromosomes: dict[str, str]) -> list[str]:
    return [name for name, own in chromosomes.items() if own == gene.chromosome]


def _count_genes(reads: AlignedReads, genes: list[Gene]) -> dict[GeneKey, GeneCounts]:
    return {gene.key: reads.of(gene) for gene in genes}
