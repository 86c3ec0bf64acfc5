"""Alignments as columns of numbers: what every reader gives, and what is counted."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import NamedTuple

import numpy as np

from bubbles.core.arrays import Array, Flags, Ints, Longs, as_ints, offsets_of
from bubbles.core.work import PYTHON_STEP, spend

#: The bits of an alignment's flag.
PAIRED = 0x1
UNMAPPED = 0x4
REVERSE = 0x10
SECOND_MATE = 0x80
SECONDARY = 0x100
FAILED_QUALITY_CONTROL = 0x200
SUPPLEMENTARY = 0x800

#: A strand is stored as its place in this text.
STRANDS = "+-."
PLUS, MINUS, NO_STRAND = range(3)

#: A CIGAR operation is stored as its place in this text.
OPERATIONS = "MIDNSHP=X"
SPLICE = OPERATIONS.index("N")
SOFT_CLIP = OPERATIONS.index("S")
#: A bit for each operation that advances along the genome within a block.
ADVANCING = sum(1 << OPERATIONS.index(letter) for letter in "MD=X")

#: The specification ends positions here.
LAST_POSITION = 2**31 - 1
#: The hash of a read's name has these bits.
NAME_MASK = 2**55 - 1

_RECORDS_A_BATCH = 20_000


class Alignments(NamedTuple):
    """Some mapped alignments. A block is a stretch that one covers without a splice."""

    #: These have an entry for each alignment. A chromosome is a place in the file's list of them.
    chromosome: Ints
    flag: Ints
    mapping_quality: Ints
    name_hash: Longs
    #: Whether ``NH`` says that the read maps to several places.
    is_multimapped: Flags
    #: The transcript's strand, as the tag ``XS`` or ``ts`` gives it.
    tagged_strand: Ints
    #: Whether ``CB`` names a single cell.
    has_cell: Flags
    block_count: Ints
    #: These have an entry for each block of each alignment in turn. Bases count from 1.
    #: Where a CIGAR has no base beside a splice, the block ends just before its first base.
    firsts: Longs
    lasts: Longs

    @classmethod
    def allocated(cls, alignments: int, blocks: int) -> Alignments:
        """Room for a reader to fill."""
        return cls(
            chromosome=np.empty(alignments, np.int32),
            flag=np.empty(alignments, np.int32),
            mapping_quality=np.empty(alignments, np.int32),
            name_hash=np.empty(alignments, np.int64),
            is_multimapped=np.empty(alignments, bool),
            tagged_strand=np.empty(alignments, np.int32),
            has_cell=np.empty(alignments, bool),
            block_count=np.empty(alignments, np.int32),
            firsts=np.empty(blocks, np.int64),
            lasts=np.empty(blocks, np.int64),
        )

    @classmethod
    def joined(cls, batches: Sequence[Alignments]) -> Alignments:
        if not batches:
            return cls.allocated(0, 0)
        if len(batches) == 1:
            return batches[0]
        return cls(*map(np.concatenate, zip(*batches, strict=True)))

    @property
    def size(self) -> int:
        return len(self.flag)

    def spans(self) -> tuple[Longs, Longs]:
        """The first and the last base of each alignment."""
        offsets = offsets_of(self.block_count)
        return self.firsts[offsets[:-1]], self.lasts[offsets[1:] - 1]

    def head(self, count: int) -> Alignments:
        """A copy of the first few."""
        blocks = int(self.block_count[:count].sum())
        views: tuple[Array, ...] = self._selected(slice(count), slice(blocks))
        return Alignments(*(view.copy() for view in views))

    def where(self, is_kept: Flags) -> Alignments:
        if is_kept.all():
            return self
        blocks = np.flatnonzero(np.repeat(is_kept, self.block_count))
        return self._selected(np.flatnonzero(is_kept), blocks)

    def _selected(self, alignments: Array | slice, blocks: Array | slice) -> Alignments:
        columns: tuple[Array, ...] = self
        *of_alignments, firsts, lasts = columns
        selected = [column[alignments] for column in of_alignments]
        return Alignments._make([*selected, firsts[blocks], lasts[blocks]])


class Record(NamedTuple):
    """One mapped alignment, from a format that is read one at a time."""

    chromosome: int
    flag: int
    mapping_quality: int
    name: str
    is_multimapped: bool
    tagged_strand: int
    has_cell: bool
    #: The first and the last base of each block in turn.
    edges: list[int]


def batches_of(records: Iterable[Record]) -> Iterator[Alignments]:
    rest = iter(records)
    while batch := list(islice(rest, _RECORDS_A_BATCH)):
        spend(20 * PYTHON_STEP * len(batch))
        chromosomes, flags, qualities, names, multimapped, strands, cells, edges = zip(
            *batch, strict=True
        )
        all_edges = np.array([edge for own in edges for edge in own], np.int64)
        yield Alignments(
            chromosome=as_ints(chromosomes),
            flag=as_ints(flags),
            mapping_quality=as_ints(qualities),
            name_hash=np.array(list(map(hash, names)), np.int64) & NAME_MASK,
            is_multimapped=np.array(multimapped, bool),
            tagged_strand=as_ints(strands),
            has_cell=np.array(cells, bool),
            block_count=as_ints(list(map(len, edges))) // 2,
            firsts=all_edges[0::2],
            lasts=all_edges[1::2],
        )


def block_edges(first: int, operations: Iterable[tuple[int, int]]) -> list[int]:
    """The first and the last base of each block in turn, for an alignment that starts at ``first``.

    >>> block_edges(11, [(4, 2), (0, 5), (3, 100), (0, 2), (2, 1), (0, 2)])  # 2S5M100N2M1D2M
    [11, 15, 116, 120]
    """
    edges = [first]
    position = first
    for operation, length in operations:
        if ADVANCING >> operation & 1:
            position += length
        elif operation == SPLICE and length:
            edges.append(position - 1)
            position += length
            edges.append(position)
    edges.append(position - 1)
    return edges


def strand_from_tags(on_genome: object, on_read: object, flag: int) -> int:
    """``XS`` gives the strand on the genome, and minimap2's ``ts`` that on the read."""
    if on_genome in ("+", "-"):
        return PLUS if on_genome == "+" else MINUS
    if on_read in ("+", "-"):
        return PLUS if (on_read == "+") != bool(flag & REVERSE) else MINUS
    return NO_STRAND
