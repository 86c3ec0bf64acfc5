"""The fragments of one file across each splice junction."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from bubbles.core.arrays import Array, Flags, Longs, longs
from bubbles.formats.annotations.genes import Span

_POSITION_BITS = 31


class CrossedJunctions(NamedTuple):
    """Each field has an entry for each junction. Fragments are counted, and not reads."""

    #: A place in the file's list of chromosomes.
    chromosome: Longs
    #: The first and the last base of the intron.
    first: Longs
    last: Longs
    #: A place in ``STRANDS``.
    strand: Longs
    counted: Longs
    #: Of the counted, those whose first read lies on the + strand.
    forward: Longs
    #: Of the counted, those with a mapping quality of 0 and no ``NH`` that explains it.
    unsure: Longs
    #: Those that the rules leave out.
    dropped: Longs

    @classmethod
    def joined(cls, tables: Sequence[CrossedJunctions]) -> CrossedJunctions:
        """With each junction once, in order."""
        if not tables:
            return cls._make(longs(0) for _ in cls._fields)
        return cls._make(map(np.concatenate, zip(*tables, strict=True))).summed()

    @property
    def size(self) -> int:
        return len(self.first)

    def introns(self) -> list[Span]:
        return list(zip(self.first.tolist(), self.last.tolist(), strict=True))

    def take(self, rows: Array | slice) -> CrossedJunctions:
        return CrossedJunctions._make(column[rows] for column in self)

    def summed(self) -> CrossedJunctions:
        """With each junction once, in order."""
        if not self.size:
            return self
        starts = self.chromosome << _POSITION_BITS | self.first
        ends = self.last << 2 | self.strand
        order = np.lexsort((ends, starts))
        heads = np.flatnonzero(is_first_of_kind(starts[order], ends[order]))
        return CrossedJunctions(
            self.chromosome[order[heads]],
            self.first[order[heads]],
            self.last[order[heads]],
            self.strand[order[heads]],
            np.add.reduceat(self.counted[order], heads),
            np.add.reduceat(self.forward[order], heads),
            np.add.reduceat(self.unsure[order], heads),
            np.add.reduceat(self.dropped[order], heads),
        )

    def rows_within(self, chromosome: int, span: Span) -> Longs:
        """Those with an exon's base inside this stretch on both sides. They must be in order."""
        begin, end = self.chromosome.searchsorted([chromosome, chromosome + 1])
        low, high = begin + self.first[begin:end].searchsorted(span)
        return low + np.flatnonzero(self.last[low:high] < span[1])


def is_first_of_kind(*columns: Array) -> Flags:
    """For each row of some sorted columns, whether it differs from the row before."""
    is_first = np.zeros(len(columns[0]), bool)
    is_first[:1] = True
    for column in columns:
        is_first[1:] |= column[1:] != column[:-1]
    return is_first
