"""The indexes of files in BGZF: BAI for BAM, TBI for tables, and CSI for both.

Each divides a chromosome into a tree of bins, in which a bin has eight children. A record belongs
to the smallest bin that holds all of it, and a bin lists the chunks of the file with its records.
"""

from __future__ import annotations

import struct
from collections.abc import Iterator
from typing import NamedTuple

from bubbles.formats import unpacking
from bubbles.formats.source import CHUNK_BYTES, Source

_LARGEST_BYTES = 1 << 30
# A child is an eighth of its parent.
_BITS_A_LEVEL = 3
# With more than these, a bin of a CSI index would span more than any position.
_MOST_BITS = 44
_MOST_DEPTH = 9
# An index is read in words of four bytes. An offset takes two, and a chunk two offsets.
_WORD = 4
_OFFSET_WORDS = 2
_CHUNK_WORDS = 4


class Chunk(NamedTuple):
    """Whole records, from one virtual offset up to another."""

    begin: int
    end: int


def split_offset(offset: int) -> tuple[int, int]:
    """A virtual offset's block, by its place in the file, and its place in the unpacked block."""
    return offset >> 16, offset & 0xFFFF


class _Tree(NamedTuple):
    #: A bin of the lowest level spans 2 ** leaf_bits bases.
    leaf_bits: int = 14
    depth: int = 5
    #: CSI gives each bin the offset of the first record that touches it. The others follow a
    #: chromosome's bins with one such offset for each bin of the lowest level.
    is_csi: bool = False

    def bins_over(self, first: int, last: int) -> Iterator[range]:
        """For each level from the root down, the bins over these bases, counted from 0."""
        reach = 1 << self.leaf_bits + _BITS_A_LEVEL * self.depth
        last = min(last, reach - 1)
        for level in range(self.depth + 1 if first <= last else 0):
            bits = self.leaf_bits + _BITS_A_LEVEL * (self.depth - level)
            above = _bins_above(level)
            yield range(above + (first >> bits), above + (last >> bits) + 1)

    @property
    def size(self) -> int:
        return _bins_above(self.depth + 1)


def _bins_above(level: int) -> int:
    return (8**level - 1) // 7


class BinIndex:
    @classmethod
    def read(cls, source: Source) -> BinIndex | None:
        """None unless it has all that its own counts announce."""
        data = unpacked_index(source)
        try:
            if data.startswith(b"BAI\1"):
                [chromosomes] = struct.unpack_from("<I", data, 4)
                return cls(_Tree(), chromosomes, data, 8)
            if data.startswith(b"TBI\1"):
                chromosomes, *_, name_bytes = struct.unpack_from("<8I", data, 4)
                if data[36 : 36 + name_bytes].count(b"\0") == chromosomes:
                    return cls(_Tree(), chromosomes, data, 36 + name_bytes)
            if data.startswith(b"CSI\1"):
                leaf_bits, depth, extra_bytes = struct.unpack_from("<3I", data, 4)
                [chromosomes] = struct.unpack_from("<I", data, 16 + extra_bytes)
                if depth <= _MOST_DEPTH and leaf_bits + _BITS_A_LEVEL * depth <= _MOST_BITS:
                    return cls(_Tree(leaf_bits, depth, True), chromosomes, data, 20 + extra_bytes)
        except (struct.error, IndexError):
            pass
        return None

    def __init__(self, tree: _Tree, chromosomes: int, data: bytes, start: int) -> None:
        """The bins of the first chromosome lie at ``start``. Raises IndexError for any fault."""
        self._tree = tree
        body = memoryview(data)[start:]
        self._words = body[: len(body) // _WORD * _WORD].cast("I")
        #: The word at which each chromosome starts, and the bins of those that were asked for.
        self._starts: list[int] = []
        self._bins: dict[int, tuple[dict[int, int], int]] = {}
        #: The alignments that map, if the index counts them.
        self.mapped_count: int | None = 0
        last_bins: dict[int, int] = {}
        at = 0
        for _ in range(chromosomes):
            self._starts.append(at)
            bins, at = self._bins_at(at)
            if not tree.is_csi:
                at += 1 + _OFFSET_WORDS * self._words[at]
            if bins:
                last_bins = bins
                self._add_mapped(bins.get(tree.size + 1))
        if at > len(self._words):
            raise IndexError
        in_tree = (self._chunks_at(at) for number, at in last_bins.items() if number < tree.size)
        #: The virtual offset at which the last record with a place ends, or 0 if none has one.
        self.end = max((chunk.end for chunks in in_tree for chunk in chunks), default=0)

    def chunks(self, chromosome: int, span: tuple[int, int]) -> list[Chunk]:
        """In order, the chunks with all records that touch these bases, which count from 1."""
        if chromosome >= len(self._starts):
            return []
        if chromosome not in self._bins:
            self._bins[chromosome] = self._bins_at(self._starts[chromosome])
        bins, after_bins = self._bins[chromosome]
        first = max(0, span[0] - 1)
        levels = list(self._tree.bins_over(first, span[1] - 1))
        if self._tree.is_csi:
            leftmost = [bins[level[0]] for level in levels if level[0] in bins]
            earliest = max((self._offset_at(at - _OFFSET_WORDS) for at in leftmost), default=0)
        elif leaves := self._words[after_bins]:
            leaf = min(first >> self._tree.leaf_bits, leaves - 1)
            earliest = self._offset_at(after_bins + 1 + _OFFSET_WORDS * leaf)
        else:
            earliest = 0
        found = [
            Chunk(max(chunk.begin, earliest), chunk.end)
            for level in levels
            for number in (level if len(level) < len(bins) else filter(level.__contains__, bins))
            if number in bins
            for chunk in self._chunks_at(bins[number])
            if chunk.end > earliest
        ]
        return _merged(found)

    def _bins_at(self, at: int) -> tuple[dict[int, int], int]:
        """For each bin of a chromosome, the word that counts its chunks. Then the word after."""
        words = self._words
        to_count = 1 + _OFFSET_WORDS if self._tree.is_csi else 1
        count = words[at]
        at += 1
        bins = {}
        for _ in range(count):
            bins[words[at]] = at + to_count
            at += to_count + 1 + _CHUNK_WORDS * words[at + to_count]
        if len(bins) < count:
            raise IndexError
        return bins, at

    def _chunks_at(self, at: int) -> list[Chunk]:
        begins = range(at + 1, at + 1 + _CHUNK_WORDS * self._words[at], _CHUNK_WORDS)
        return [Chunk(self._offset_at(at), self._offset_at(at + _OFFSET_WORDS)) for at in begins]

    def _offset_at(self, at: int) -> int:
        return self._words[at + 1] << 32 | self._words[at]

    def _add_mapped(self, counts: int | None) -> None:
        """A bin past those of the tree has the counts of reads in place of its second chunk."""
        if counts is None or self._words[counts] != 2:
            self.mapped_count = None
        elif self.mapped_count is not None:
            self.mapped_count += self._offset_at(counts + 1 + _CHUNK_WORDS)


def unpacked_index(source: Source) -> bytes:
    """Empty if it is larger than any real index."""
    pieces = []
    size = 0
    with source.open() as stream:
        for piece in unpacking.blocks(stream, source.compression, CHUNK_BYTES, source.name, False):
            pieces.append(piece)
            size += len(piece)
            if size > _LARGEST_BYTES:
                return b""
    return b"".join(pieces)


def _merged(chunks: list[Chunk]) -> list[Chunk]:
    """Those that meet in one block are joined, so that no block is unpacked twice."""
    merged: list[Chunk] = []
    for chunk in sorted(chunks):
        if merged and split_offset(chunk.begin)[0] <= split_offset(merged[-1].end)[0]:
            merged[-1] = Chunk(merged[-1].begin, max(merged[-1].end, chunk.end))
        else:
            merged.append(chunk)
    return merged
