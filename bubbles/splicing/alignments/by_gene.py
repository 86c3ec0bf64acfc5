"""The alignments of several samples, counted gene by gene.

A file with an index is read only where a gene is asked for, until it is clear that reading all of
it is sooner done. Any other is read once, whole.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from typing import NamedTuple, TypeAlias

import numpy as np

from bubbles.core.arrays import Array, Longs
from bubbles.core.parallel import Workers
from bubbles.core.work import progress
from bubbles.formats.annotations.genes import Gene, GeneKey, Span
from bubbles.splicing.alignments.counting import Tally
from bubbles.splicing.alignments.files import WHOLE_CHROMOSOME, AlignmentFile
from bubbles.splicing.alignments.junction_counts import CrossedJunctions
from bubbles.splicing.alignments.records import STRANDS
from bubbles.splicing.chromosomes import ChromosomeNames, some_of
from bubbles.splicing.tasks import in_batches

#: The coverage inside an intron is taken at so many evenly spaced bases.
PROBES = 20
# An intron is probed if so many fragments of all files together run across each of its edges.
_LEAST_UNSPLICED = 5
# So many reads of a chromosome show which of the annotation's it is.
_READS_COMPARED = 20_000
_GENES_WITH_COVERAGE = 4
_GENES_A_TASK = 200
# Finding a gene in a file takes as long as reading so many alignments.
_ALIGNMENTS_A_SEARCH = 5000
# Where an index does not count the alignments, each is taken to fill so many bytes.
_BYTES_AN_ALIGNMENT = 20
# A list may be cut short. So a file is read whole only after this many genes, and only if that
# takes at most this many times as long as they have.
_PATIENCE = 20


class GeneCounts(NamedTuple):
    """Numbers of fragments at one gene. The last axis of each array has a place for each file."""

    #: The junctions on the gene's strand or on an unknown one. ``CrossedJunctions`` explains
    #: the three kinds of fragment.
    introns: list[Span]
    counted: Longs
    unsure: Longs
    dropped: Longs
    #: The junctions that have fragments of the other strand.
    flipped: frozenset[Span]
    #: The last base before each edge of a junction or an annotated intron, in order, and the
    #: fragments that run on from there to the next base.
    boundaries: list[int]
    unspliced: Longs
    #: The introns that fragments run into from both sides, and the coverage at their ``PROBES``.
    entered: list[Span]
    interiors: Longs


class _Counted(NamedTuple):
    """What one file has at a gene, under one of its names for the gene's chromosome."""

    file: int
    chromosome: str
    tally: Tally

    def spanning(self, gene: Gene, firsts: Array, lasts: Array) -> Longs:
        number = self.tally.chromosomes[self.chromosome]
        return self.tally.blocks.spanning(number, gene.strand, firsts, lasts)


_Recent: TypeAlias = deque[tuple[GeneKey, list[_Counted]]]


class SampleReads:
    """One file, and the annotation's name for each of its chromosomes."""

    def __init__(self, file: AlignmentFile, names: ChromosomeNames) -> None:
        self.file = file
        #: All of the file, once that has been read.
        self.whole = None if file.index else file.count_all()
        #: The file's own names, of which some may mean no chromosome of the annotation.
        self.given = self.whole.covered_chromosomes() if self.whole else list(file.chromosomes)
        self.chromosomes = names.match(self.given, self._some_introns)
        #: How many genes are about to be asked for, and how many have been since.
        self._genes_expected = 0
        self._genes_read = 0
        self._given_for: dict[str, list[str]] = {}
        for name in self.whole.chromosomes if self.whole else self.given:
            if own := self.chromosomes.get(name) or names.find(name):
                self._given_for.setdefault(own, []).append(name)

    def names_of(self, chromosome: str) -> list[str]:
        """The file's names for a chromosome of the annotation."""
        return self._given_for.get(chromosome, [])

    def count_within(self, name: str, span: Span, most: int | None = None) -> Tally:
        """This may hold other reads too."""
        return self.whole or self.file.count_within(name, span, most)

    def expect(self, genes: int) -> None:
        self._genes_expected = genes
        self._genes_read = 0

    def count_at_gene(self, name: str, span: Span) -> Tally:
        """This may hold other reads too."""
        self._genes_read += 1
        if self.whole is None and self._is_whole_sooner_read():
            self.whole = self.file.count_all()
        return self.count_within(name, span)

    def _is_whole_sooner_read(self) -> bool:
        alignments = self.file.mapped_count or self.file.source.size // _BYTES_AN_ALIGNMENT
        searches = alignments / _ALIGNMENTS_A_SEARCH
        genes_left = self._genes_expected - self._genes_read
        # Genes hold most of the reads, which must be read either way.
        is_sooner = 2 * genes_left > searches
        return is_sooner and self._genes_read >= max(_PATIENCE, searches / _PATIENCE)

    @cached_property
    def library_size(self) -> int:
        """Its mapped alignments. Unless an index states their number, the file is read whole."""
        if self.file.mapped_count is not None:
            return self.file.mapped_count
        return (self.whole or self.file.count_all()).totals.mapped

    def _some_introns(self, name: str) -> Iterator[Span]:
        tally = self.count_within(name, WHOLE_CHROMOSOME, _READS_COMPARED)
        junctions = tally.junctions_within(name, WHOLE_CHROMOSOME)
        yield from junctions.take(junctions.counted > 0).introns()


class AlignedReads:
    def __init__(self, files: Sequence[AlignmentFile], names: ChromosomeNames) -> None:
        self.files = files
        self.samples = [SampleReads(file, names) for file in files]
        self.notes = [
            f"{sample.file.source.name} has no reads in any gene: it is aligned to "
            f"{some_of(sample.given)}, and the genes are on {some_of(names.names)}. "
            "If those are the same, give a table of aliases."
            for sample in self.samples
            if sample.given and not sample.chromosomes
        ]
        known = {name: own for sample in self.samples for name, own in sample.chromosomes.items()}
        self.notes += names.notes("alignments", known, ())
        self._counts: dict[GeneKey, GeneCounts] = {}
        # The genes that were last counted, and apart from those the ones that were last drawn.
        self._counted: _Recent = deque(maxlen=_GENES_WITH_COVERAGE)
        self._drawn: _Recent = deque(maxlen=_GENES_WITH_COVERAGE)

    def __getstate__(self) -> dict[str, object]:
        """A worker reads its own genes."""
        return vars(self) | {"_counts": {}, "_counted": deque(maxlen=1), "_drawn": deque()}

    @property
    def has_index(self) -> bool:
        return any(file.index for file in self.files)

    def of(self, gene: Gene) -> GeneCounts:
        if gene.key not in self._counts:
            found = self._at(gene, self._counted)
            self._counts[gene.key] = _gene_counts(gene, found, len(self.files))
        return self._counts[gene.key]

    def tallies_at(self, gene: Gene, file: int) -> list[Tally]:
        """All that one file has at a gene. It is kept for a while, as if the gene was counted."""
        return [each.tally for each in self._at(gene, self._counted) if each.file == file]

    def depth(self, gene: Gene, span: Span) -> Longs:
        """The fragments over each base of a stretch, with a row for each file."""
        bases = np.arange(span[0], span[1] + 1)
        depth = np.zeros((len(self.files), len(bases)), np.int64)
        is_inside = (gene.span[0] <= bases) & (bases <= gene.span[1])
        inside = bases[is_inside]
        for counted in self._at(gene, self._drawn):
            depth[counted.file, is_inside] += counted.spanning(gene, inside, inside)
        return depth

    def read_ahead(self, genes: Iterable[Gene], workers: Workers) -> None:
        """Prepare for these genes. Local processes share out the reading, if there are several.

        Other machines may lack the files.
        """
        unread = [gene for gene in genes if gene.key not in self._counts]
        can_reopen = all(
            sample.whole is None and file.index and file.index.path and file.source.path
            for sample, file in zip(self.samples, self.files, strict=True)
        )
        is_shared = workers.count > 1 and not workers.scheduler and can_reopen
        for sample in self.samples:
            sample.expect(0 if is_shared else len(unread))
        if not is_shared:
            return
        batches = in_batches(unread, lambda gene: 1, _GENES_A_TASK)
        for done, counts in enumerate(workers.map(_count_genes, self, batches), 1):
            progress("reading alignments", done, len(batches))
            self._counts |= counts

    def _at(self, gene: Gene, recent: _Recent) -> list[_Counted]:
        # Copies, since other threads may add to them.
        found = dict([*self._counted.copy(), *self._drawn.copy()]).get(gene.key)
        if found is None:
            span = gene.span
            found = [
                _Counted(file, name, sample.count_at_gene(name, span))
                for file, sample in enumerate(self.samples)
                for name in sample.names_of(gene.chromosome)
            ]
        if gene.key not in dict(recent.copy()):
            recent.append((gene.key, found))
        return found


def boundaries_of(intron: Span) -> tuple[int, int]:
    """Each of its two edges, by the last base before that edge."""
    return intron[0] - 1, intron[1]


def _gene_counts(gene: Gene, found: list[_Counted], files: int) -> GeneCounts:
    span = gene.span
    other_strand = {"+": "-", "-": "+"}.get(gene.strand)
    own_strand: list[tuple[int, CrossedJunctions]] = []
    flipped: set[Span] = set()
    for each in found:
        junctions = each.tally.junctions_within(each.chromosome, span)
        if other_strand and (is_flipped := junctions.strand == STRANDS.index(other_strand)).any():
            flipped.update(junctions.take(is_flipped & (junctions.counted > 0)).introns())
            junctions = junctions.take(~is_flipped)
        own_strand.append((each.file, junctions))

    introns = sorted({intron for _, junctions in own_strand for intron in junctions.introns()})
    row_of = {intron: row for row, intron in enumerate(introns)}
    counted, unsure, dropped = np.zeros((3, len(introns), files), np.int64)
    for file, junctions in own_strand:
        if rows := [row_of[intron] for intron in junctions.introns()]:
            counted[:, file] += np.bincount(rows, junctions.counted, len(introns)).astype(int)
            unsure[:, file] += np.bincount(rows, junctions.unsure, len(introns)).astype(int)
            dropped[:, file] += np.bincount(rows, junctions.dropped, len(introns)).astype(int)

    annotated = {intron for transcript in gene.transcripts for intron in transcript.introns}
    crossed = (introns[row] for row in np.flatnonzero(counted.any(axis=1)).tolist())
    all_introns = sorted(annotated.union(crossed, flipped))
    boundaries = sorted({at for intron in all_introns for at in boundaries_of(intron)})
    before_edges = np.array(boundaries, np.int64)
    unspliced = np.zeros((len(boundaries), files), np.int64)
    for each in found:
        unspliced[:, each.file] += each.spanning(gene, before_edges, before_edges + 1)

    is_crossed = set(before_edges[unspliced.sum(axis=1) >= _LEAST_UNSPLICED].tolist())
    entered = [intron for intron in all_introns if is_crossed.issuperset(boundaries_of(intron))]
    interiors = np.zeros((len(entered), PROBES, files), np.int64)
    if entered:
        probes = _probes(entered).ravel()
        for each in found:
            interiors[:, :, each.file] += each.spanning(gene, probes, probes).reshape(-1, PROBES)
    return GeneCounts(
        introns,
        counted,
        unsure,
        dropped,
        frozenset(flipped),
        boundaries,
        unspliced,
        entered,
        interiors,
    )


def _probes(introns: list[Span]) -> Longs:
    """Introns × ``PROBES``: the middle base of each of that many equal parts."""
    firsts, lasts = np.array(introns, np.int64).T
    middles = 2 * np.arange(PROBES) + 1
    return firsts[:, None] + (lasts - firsts + 1)[:, None] * middles // (2 * PROBES)


def _count_genes(reads: AlignedReads, genes: list[Gene]) -> dict[GeneKey, GeneCounts]:
    return {gene.key: reads.of(gene) for gene in genes}
