"""Counting alignments: the fragments across each junction, and the stretches that they cover."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable
from itertools import islice
from typing import Any, NamedTuple

from bubbles.core.limits import Limit
from bubbles.core.work import PYTHON_STEP, spend
from bubbles.formats.annotations.genes import merged
from bubbles.splicing.alignments.coverage import AlignedBlocks
from bubbles.splicing.inputs.junctions import Junction

# A deep human sample has about a million.
JUNCTIONS = Limit("JUNCTIONS", 20_000_000, "junctions")

_PAIRED, _REVERSE, _SECOND_MATE = 0x1, 0x10, 0x80
# Unmapped, secondary, failed quality control, or supplementary.
_NOT_COUNTED = 0x4 | 0x100 | 0x200 | 0x800
# The CIGAR operations that advance along the genome: M, D, = and X within a block, and N between.
_ALIGNED, _SPLICE = frozenset([0, 2, 7, 8]), 3
_READS_A_BATCH = 50_000
_OPPOSITE = {"+": "-", "-": "+"}


class Tally(NamedTuple):
    junctions: Counter[Junction]
    blocks: AlignedBlocks


def tally(
    reads: Iterable[Any], strandedness: str, file: str, report: Callable[[], None] = lambda: None
) -> Tally:
    """Count the primary alignments that map uniquely. Two mates count once where they overlap.

    ``reads`` are pysam's records, or alike, in any order. ``report`` is called now and then.
    """
    counter, rest = _FragmentCounter(strandedness), iter(reads)
    while count := counter.count(islice(rest, _READS_A_BATCH)):
        counter.store()
        JUNCTIONS.check(len(counter.junctions), "the number of junctions", file)
        spend(20 * PYTHON_STEP * count)
        report()
    counter.release(list(counter.waiting))
    counter.store()
    junctions = Counter({Junction(*key): count for key, count in counter.junctions.items()})
    return Tally(junctions, counter.blocks)


def is_counted(read: Any) -> bool:
    return not (read.flag & _NOT_COUNTED or (read.has_tag("NH") and read.get_tag("NH") != 1))


class _FragmentCounter:
    def __init__(self, strandedness: str) -> None:
        self.junctions: Counter[tuple[str, int, int, str]] = Counter()
        self.blocks = AlignedBlocks()
        #: The reads whose mate has not come, by name and chromosome: flag, edges, tagged strand.
        self.waiting: dict[tuple[str, str], tuple[int, list[int], str]] = {}
        # The strand of the transcript, by the two flags that settle it.
        same, other = {"forward": ("+", "-"), "reverse": ("-", "+")}.get(strandedness, (".", "."))
        self._strands = {0: same, _REVERSE: other, _SECOND_MATE: other}
        self._strands[_REVERSE | _SECOND_MATE] = same
        self._edges: dict[tuple[str, str], list[int]] = defaultdict(list)
        self._chromosome, self._position, self._is_sorted = "", 0, True

    def count(self, reads: Iterable[Any]) -> int:
        """Take in these reads, and return their number."""
        number, waiting = 0, self.waiting
        for number, read in enumerate(reads, 1):  # noqa: B007 - the count is returned
            if not is_counted(read):
                continue
            flag = read.flag
            chromosome, start, operations = (
                read.reference_name,
                read.reference_start,
                read.cigartuples,
            )
            if not operations or chromosome is None:
                continue
            if start < self._position and chromosome == self._chromosome:
                self._is_sorted = False
            self._chromosome, self._position = chromosome, start
            edges = _edges_of(start, operations)
            strand = _tagged_strand(read, flag) if len(edges) > 2 else "."
            if not flag & _PAIRED:
                self._add(chromosome, flag, edges, strand)
            elif (mate := waiting.pop(key := (read.query_name, chromosome), None)) is None:
                waiting[key] = flag, edges, strand
            elif (mate[0] ^ flag) & _SECOND_MATE:
                self._add_pair(chromosome, mate, (flag, edges, strand))
            else:  # Two fragments with one name.
                self._add(chromosome, *mate)
                waiting[key] = flag, edges, strand
        return number

    def store(self) -> None:
        if self._is_sorted:  # No mate that is still to come can overlap a read that lies behind.
            self.release(
                [
                    key
                    for key, (_, edges, _) in self.waiting.items()
                    if key[1] != self._chromosome or edges[-1] <= self._position
                ]
            )
        for (chromosome, strand), edges in self._edges.items():
            self.blocks.add(chromosome, strand, edges)
        self._edges.clear()

    def release(self, keys: list[tuple[str, str]]) -> None:
        for key in keys:
            self._add(key[1], *self.waiting.pop(key))

    def _add(self, chromosome: str, flag: int, edges: list[int], tagged: str) -> None:
        strand = self._strands[flag & (_REVERSE | _SECOND_MATE)]
        self._edges[chromosome, strand] += edges
        if len(edges) > 2:
            for first, last in _introns(edges):
                self.junctions[chromosome, first, last, strand if tagged == "." else tagged] += 1

    def _add_pair(
        self, chromosome: str, one: tuple[int, list[int], str], other: tuple[int, list[int], str]
    ) -> None:
        (flag, mine, tagged), (_, theirs, also_tagged) = one, other
        if mine[-1] < theirs[0] or theirs[-1] < mine[0]:
            self._add(chromosome, *one)
            self._add(chromosome, *other)
            return
        strand = self._strands[flag & (_REVERSE | _SECOND_MATE)]
        both = mine + theirs
        for block in merged(zip(both[::2], both[1::2], strict=True), gap=0):
            self._edges[chromosome, strand] += block
        known = next((each for each in (tagged, also_tagged) if each != "."), strand)
        for first, last in {*_introns(mine), *_introns(theirs)}:
            self.junctions[chromosome, first, last, known] += 1


def _edges_of(start: int, operations: Iterable[tuple[int, int]]) -> list[int]:
    """The first and last base of each block in turn, from 1. ``start`` counts from 0.

    >>> _edges_of(10, [(4, 2), (0, 5), (3, 100), (0, 2), (2, 1), (0, 2)])
    [11, 15, 116, 120]
    """
    edges = [start + 1]
    for operation, length in operations:
        if operation in _ALIGNED:
            start += length
        elif operation == _SPLICE and length:
            edges += start, start + length + 1
            start += length
    edges.append(start)
    return edges


def _introns(edges: list[int]) -> list[tuple[int, int]]:
    return [(edges[at] + 1, edges[at + 1] - 1) for at in range(1, len(edges) - 1, 2)]


def _tagged_strand(read: Any, flag: int) -> str:
    """``XS`` gives the strand on the genome, and minimap2's ``ts`` that on the read."""
    if read.has_tag("XS") and (strand := read.get_tag("XS")) in ("+", "-"):
        return strand
    if read.has_tag("ts") and (strand := read.get_tag("ts")) in ("+", "-"):
        return _OPPOSITE[strand] if flag & _REVERSE else strand
    return "."
