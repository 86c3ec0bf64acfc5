"""Counting alignments: the fragments across each junction, and the stretches that they cover.

A fragment is one read, or two mates. Mates are joined only where they overlap, since elsewhere
they cannot count twice for one base or one junction.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from bubbles.core.arrays import Array, Flags, Longs, longs
from bubbles.core.limits import Limit
from bubbles.core.work import spend
from bubbles.formats.annotations.genes import Span
from bubbles.splicing.alignments.coverage import AlignedBlocks
from bubbles.splicing.alignments.junction_counts import CrossedJunctions, is_first_of_kind
from bubbles.splicing.alignments.records import (
    FAILED_QUALITY_CONTROL,
    MINUS,
    NO_STRAND,
    PAIRED,
    PLUS,
    REVERSE,
    SECOND_MATE,
    SECONDARY,
    STRANDS,
    SUPPLEMENTARY,
    Alignments,
)

# A deep human sample has about a million.
JUNCTIONS = Limit("JUNCTIONS", 20_000_000, "junctions")

_READS_A_BATCH = 50_000
_WORK_A_READ = 100
# A sort key has a position in its low bits, and above those the number of what it belongs to.
_POSITION_BITS = 32
_POSITION_MASK = 2**_POSITION_BITS - 1
# Times this odd number, a chromosome changes all bits of a name's hash.
_SCATTER = 0x1E3779B97F4A7C15


class CountingRules(NamedTuple):
    """Which primary alignments count, and what their direction says of the transcript's strand."""

    strandedness: str = "unstranded"
    min_mapq: int = 0
    multimappers: bool = False

    def drops(self, reads: Alignments) -> Flags:
        is_dropped = reads.flag & FAILED_QUALITY_CONTROL != 0
        is_dropped |= reads.mapping_quality < self.min_mapq
        if not self.multimappers:
            is_dropped |= reads.is_multimapped
        return is_dropped

    def strands(self, is_forward: Flags) -> Array:
        """The transcript's strand, for fragments whose first read lies on + or not."""
        if self.strandedness == "unstranded":
            return np.full(len(is_forward), NO_STRAND)
        return np.where(is_forward == (self.strandedness == "forward"), PLUS, MINUS)


DEFAULT_RULES = CountingRules()


class ReadTotals(NamedTuple):
    """Numbers of alignments."""

    #: Secondary and supplementary ones too, as ``samtools idxstats`` counts.
    mapped: int = 0
    primary: int = 0
    #: These are among the primary ones.
    dropped: int = 0
    multimapped: int = 0
    low_quality: int = 0
    from_cells: int = 0

    def plus(self, other: ReadTotals) -> ReadTotals:
        return ReadTotals._make(map(sum, zip(self, other, strict=True)))


class Tally(NamedTuple):
    #: The number of each of the file's chromosomes, by its name.
    chromosomes: Mapping[str, int]
    junctions: CrossedJunctions
    blocks: AlignedBlocks
    totals: ReadTotals

    def junctions_within(self, chromosome: str, span: Span) -> CrossedJunctions:
        return self.junctions.take(self.junctions.rows_within(self.chromosomes[chromosome], span))

    def covered_chromosomes(self) -> list[str]:
        """Those on which an alignment counts."""
        covered = self.blocks.chromosomes
        return [name for name, number in self.chromosomes.items() if number in covered]


class FragmentCounter:
    """Takes a file's alignments in any order. If they are sorted, few wait for their mates."""

    def __init__(self, rules: CountingRules, file: str) -> None:
        self._rules = rules
        self._file = file
        self._totals = ReadTotals()
        self._blocks = AlignedBlocks()
        self._junctions: list[CrossedJunctions] = []
        self._uncounted: list[Alignments] = []
        self._uncounted_size = 0
        #: The reads whose mate has not come.
        self._waiting = Alignments.joined([])
        self._is_sorted = True
        #: The chromosome and first base of the last read.
        self._last_place = (-1, 0)

    def add(self, batch: Alignments) -> None:
        self._uncounted.append(batch)
        self._uncounted_size += batch.size
        # Those that wait are searched again each time, so the new ones must outnumber them.
        if self._uncounted_size >= max(_READS_A_BATCH, self._waiting.size):
            self._count_batches(is_last=False)

    def finish(self, chromosomes: Mapping[str, int]) -> Tally:
        self._count_batches(is_last=True)
        self._sum_junctions()
        return Tally(chromosomes, self._junctions[0], self._blocks, self._totals)

    def _count_batches(self, is_last: bool) -> None:
        new = self._primary(Alignments.joined(self._uncounted))
        self._uncounted = []
        self._uncounted_size = 0
        spend(_WORK_A_READ * new.size)
        reads = Alignments.joined([self._waiting, new]) if self._waiting.size else new
        if not reads.size:
            return
        firsts, lasts = reads.spans()
        is_dropped = self._rules.drops(reads)
        earlier, later, is_waiting = _mates(reads, is_dropped)
        if is_last:
            is_waiting[:] = False
        else:
            self._follow_order(new.chromosome, firsts[self._waiting.size :])
            if (
                self._is_sorted
            ):  # No mate that is still to come can overlap a read that lies behind.
                chromosome, position = self._last_place
                is_waiting &= (reads.chromosome == chromosome) & (lasts >= position)
        overlap = (firsts[earlier] <= lasts[later]) & (firsts[later] <= lasts[earlier])
        self._count(reads, is_dropped, ~is_waiting, earlier[overlap], later[overlap])
        self._waiting = reads.where(is_waiting)

    def _primary(self, mapped: Alignments) -> Alignments:
        reads = mapped.where(mapped.flag & (SECONDARY | SUPPLEMENTARY) == 0)
        totals = ReadTotals(
            mapped=mapped.size,
            primary=reads.size,
            dropped=int(np.count_nonzero(self._rules.drops(reads))),
            multimapped=int(np.count_nonzero(reads.is_multimapped)),
            low_quality=int(np.count_nonzero(reads.mapping_quality < self._rules.min_mapq)),
            from_cells=int(np.count_nonzero(reads.has_cell)),
        )
        self._totals = self._totals.plus(totals)
        return reads

    def _follow_order(self, chromosomes: Array, firsts: Array) -> None:
        chromosomes = np.append(self._last_place[0], chromosomes)
        firsts = np.append(self._last_place[1], firsts)
        if np.any((np.diff(chromosomes) == 0) & (np.diff(firsts) < 0)):
            self._is_sorted = False
        self._last_place = int(chromosomes[-1]), int(firsts[-1])

    def _count(
        self, reads: Alignments, is_dropped: Flags, is_ready: Flags, earlier: Array, later: Array
    ) -> None:
        """Count the reads that are ready. Each of ``later`` overlaps its mate in ``earlier``."""
        # A fragment goes by the place of its earlier read, and has that read's direction.
        fragment_of_read = np.arange(reads.size)
        fragment_of_read[later] = earlier
        is_forward = (reads.flag & REVERSE == 0) == (reads.flag & SECOND_MATE == 0)
        library_strand = self._rules.strands(is_forward)
        read_of_block = np.repeat(np.arange(reads.size), reads.block_count)

        is_covering = (is_ready & ~is_dropped)[read_of_block] & (reads.firsts <= reads.lasts)
        blocks = np.flatnonzero(is_covering)
        fragments, firsts, lasts = _united(
            fragment_of_read[read_of_block[blocks]], reads.firsts[blocks], reads.lasts[blocks]
        )
        self._store_blocks(reads.chromosome[fragments], library_strand[fragments], firsts, lasts)

        # An intron lies after each block that the next block of the same read follows.
        is_followed = read_of_block[:-1] == read_of_block[1:]
        blocks = np.flatnonzero(is_followed & is_ready[read_of_block[:-1]])
        fragments, firsts, lasts = _distinct(
            fragment_of_read[read_of_block[blocks]],
            reads.lasts[blocks] + 1,
            reads.firsts[blocks + 1] - 1,
        )
        strand = np.where(reads.block_count > 1, reads.tagged_strand, NO_STRAND)
        strand[earlier] = np.where(strand[earlier] == NO_STRAND, strand[later], strand[earlier])
        strand = np.where(strand == NO_STRAND, library_strand, strand)
        is_counted = ~is_dropped[fragments]
        is_unsure = (reads.mapping_quality == 0) & ~reads.is_multimapped
        crossed = CrossedJunctions(
            chromosome=reads.chromosome[fragments].astype(np.int64),
            first=firsts,
            last=lasts,
            strand=strand[fragments].astype(np.int64),
            counted=is_counted.astype(np.int64),
            forward=(is_counted & is_forward[fragments]).astype(np.int64),
            unsure=(is_counted & is_unsure[fragments]).astype(np.int64),
            dropped=(~is_counted).astype(np.int64),
        )
        self._store_junctions(crossed.summed())

    def _store_blocks(
        self, chromosomes: Array, strands: Array, firsts: Array, lasts: Array
    ) -> None:
        tracks = chromosomes.astype(np.int64) * len(STRANDS) + strands
        firsts = np.sort(tracks << _POSITION_BITS | firsts)
        lasts = np.sort(tracks << _POSITION_BITS | lasts)
        begin = 0
        while begin < len(firsts):
            track = int(firsts[begin]) >> _POSITION_BITS
            end = int(firsts.searchsorted(track + 1 << _POSITION_BITS))
            chromosome, strand = divmod(track, len(STRANDS))
            own = slice(begin, end)
            self._blocks.add(
                chromosome,
                STRANDS[strand],
                firsts[own] & _POSITION_MASK,
                lasts[own] & _POSITION_MASK,
            )
            begin = end

    def _store_junctions(self, crossed: CrossedJunctions) -> None:
        """The first table is the sum so far. It is summed anew when the others outgrow it."""
        self._junctions.append(crossed)
        sizes = [table.size for table in self._junctions]
        if sum(sizes[1:]) > sizes[0]:
            self._sum_junctions()

    def _sum_junctions(self) -> None:
        if len(self._junctions) != 1:
            self._junctions = [CrossedJunctions.joined(self._junctions)]
        JUNCTIONS.check(self._junctions[0].size, "the number of junctions", self._file)


def _mates(reads: Alignments, is_dropped: Flags) -> tuple[Array, Array, Flags]:
    """The places of the earlier and the later read of each pair, and which reads still lack a mate.

    Mates have one name and chromosome, and both count or neither does. Where several fragments
    have one name, a read pairs with the next of that name if that is the other mate.
    """
    paired = np.flatnonzero(reads.flag & PAIRED)
    lacks_mate = np.zeros(reads.size, bool)
    if not len(paired):
        return longs(0), longs(0), lacks_mate
    keys = (reads.name_hash ^ reads.chromosome.astype(np.int64) * _SCATTER) * 2 + is_dropped
    order = paired[np.argsort(keys[paired])]
    # These have an entry for each read in that order, and compare it with the next.
    is_new_name = is_first_of_kind(keys[order])
    has_namesake = ~np.roll(is_new_name, -1)
    # Namesakes get back the order of the file. Two such sorts are sooner done than a stable one.
    order = np.sort(np.cumsum(is_new_name) << _POSITION_BITS | order) & _POSITION_MASK
    mates = reads.flag[order] & SECOND_MATE
    could_pair = has_namesake & (mates != np.roll(mates, -1))
    # In a row of reads that could each pair with the next, every second one does.
    places = np.arange(len(order))
    row_starts = np.maximum.accumulate(np.where(could_pair, 0, places + 1))
    pairs = np.flatnonzero(could_pair & ((places - row_starts) % 2 == 0))
    lacks_mate[order[~has_namesake]] = True
    lacks_mate[order[pairs + 1]] = False
    return order[pairs], order[pairs + 1], lacks_mate


def _united(fragments: Longs, firsts: Longs, lasts: Longs) -> tuple[Longs, Longs, Longs]:
    """The same blocks, with those of one fragment joined where they share a base.

    >>> united = _united(np.array([0, 0, 1]), np.array([1, 4, 2]), np.array([5, 9, 3]))
    >>> [column.tolist() for column in united]
    [[0, 1], [1, 2], [9, 3]]
    """
    starts = np.sort(fragments << _POSITION_BITS | firsts)
    ends = np.sort(fragments << _POSITION_BITS | lasts)
    # With both sorted, a gap lies wherever a start comes after the end before it.
    is_after_gap = np.ones(len(starts), bool)
    is_after_gap[1:] = starts[1:] > ends[:-1]
    starts = starts[is_after_gap]
    ends = ends[np.roll(is_after_gap, -1)]
    return starts >> _POSITION_BITS, starts & _POSITION_MASK, ends & _POSITION_MASK


def _distinct(fragments: Longs, firsts: Longs, lasts: Longs) -> tuple[Longs, Longs, Longs]:
    """The same introns, with each once for its fragment."""
    starts = fragments << _POSITION_BITS | firsts
    order = np.lexsort((lasts, starts))
    kept = order[is_first_of_kind(starts[order], lasts[order])]
    return fragments[kept], firsts[kept], lasts[kept]
