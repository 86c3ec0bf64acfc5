"""BAM files, read in bulk: whole, or a stretch at a time through an index.

Nothing here opens a path. The bytes come from the source, and a kernel reads the records.
"""

from __future__ import annotations

import zlib
from collections.abc import Generator, Iterable, Iterator
from contextlib import closing
from importlib import import_module
from importlib.util import find_spec
from itertools import chain
from typing import IO

import numpy as np

from bubbles.core import limits
from bubbles.core.arrays import longs
from bubbles.core.work import progress, spend
from bubbles.formats.annotations.genes import Span
from bubbles.formats.bin_index import BinIndex, Chunk, split_offset
from bubbles.formats.source import Source
from bubbles.splicing.alignments import bam_records
from bubbles.splicing.alignments.bam_records import WORD, Wanted
from bubbles.splicing.alignments.detection import DamageError
from bubbles.splicing.alignments.records import Alignments

# Not every processor has a build of isal, which unpacks several times as fast.
_zlib = import_module("isal.isal_zlib" if find_spec("isal") else "zlib")
_GZIP = 31
_MAGIC = b"BAM\1"
# BGZF is a row of small gzip members, called blocks. Each one's header ends with its size less 1.
_BLOCK_HEADER_BYTES = 18
_BLOCK_MARK_AT = slice(12, 16)
_BLOCK_MARK = b"BC\2\0"
_MOST_BLOCK_BYTES = 1 << 16
# A deep library may unpack to more than the usual limit, but not to this many times its size.
_MOST_GROWTH = 20
_END_OF_FILE = bytes.fromhex("1f8b08040000000000ff0600424302001b0003000000000000000000")
# Batches start small, since a search of a short stretch may end at once. The largest still fit
# a processor's cache.
_FIRST_BATCH_BYTES = 1 << 16
_LARGEST_BATCH_BYTES = 1 << 20
# In plain Python, so many bytes take as long as one element of another kernel's array.
_BYTES_AN_ELEMENT = 8


class BamReader:
    def __init__(self, source: Source) -> None:
        self._source = source
        self._index: BinIndex | None = None
        with source.open() as stream:
            self._has_blocks = stream.read(_BLOCK_HEADER_BYTES)[_BLOCK_MARK_AT] == _BLOCK_MARK
            self._can_seek = self._has_blocks and stream.seekable()
            if self._can_seek:
                stream.seek(max(0, source.size - len(_END_OF_FILE)))
                _check_last_block(stream.read())
        with closing(self._unpacked()) as pieces:
            self.chromosomes = _Header(pieces, source.name).chromosomes

    @property
    def mapped_count(self) -> int | None:
        """As the index states it."""
        return self._index.mapped_count if self._index else None

    def take_index(self, index: Source) -> bool:
        """Use this index, if the reads that have a place end where it says."""
        bins = BinIndex.read(index)
        if bins is None:
            raise index.error("the index is damaged or cut off", "Make it with `samtools index`.")
        if self._can_seek and self._placed_reads_end_at(bins.end):
            self._index = bins
        return self._index is not None

    def read_all(self) -> Iterator[Alignments]:
        with closing(self._unpacked(f"reading {self._source.plain_name}")) as pieces:
            records = _Header(pieces, self._source.name).following()
            yield from self._batches(records, Wanted(len(self.chromosomes)))

    def read_within(self, chromosome: int, span: Span) -> Iterator[Alignments]:
        assert self._index is not None
        if chunks := self._index.chunks(chromosome, span):
            with self._source.open() as stream:
                records = chain.from_iterable(_unpacked_chunk(stream, chunk) for chunk in chunks)
                yield from self._batches(records, Wanted(len(self.chromosomes), chromosome, *span))

    def _placed_reads_end_at(self, offset: int) -> bool:
        block, _ = split_offset(offset)
        if block > self._source.size:
            return False
        try:
            with self._source.open() as stream:
                if offset:
                    records = _unpacked_chunk(stream, Chunk(offset, self._source.size << 16))
                else:
                    records = _Header(_unpacked_blocks(stream), self._source.name).following()
                start = _at_least(records, bam_records.NAME_AT)
        except DamageError:  # If the fault is the file's own, reading it whole will say so.
            return False
        chromosome = int.from_bytes(start[bam_records.CHROMOSOME_AT :][:WORD], "little")
        return not start or chromosome == bam_records.UNPLACED

    def _unpacked(self, stage: str = "") -> Generator[bytes, None, None]:
        """All of the file, in pieces. With a ``stage``, progress is reported."""
        with self._source.open() as stream:
            pieces = _unpacked_blocks(stream) if self._has_blocks else _unpacked_gzip(stream)
            for piece in pieces:
                if stage and stream.seekable():
                    progress(stage, stream.tell(), self._source.size)
                yield piece

    def _batches(self, records: Iterator[bytes], wanted: Wanted) -> Iterator[Alignments]:
        """``records`` are pieces of unpacked data, of which the first starts with a record."""
        outcome = longs(2)
        rest = b""
        batch_bytes = _FIRST_BATCH_BYTES
        bytes_read = 0
        usual = max(limits.UNPACKED_BYTES.default, _MOST_GROWTH * self._source.size)
        unpacked_limit = limits.UNPACKED_BYTES._replace(default=usual)
        while True:
            # The first four bytes of a record that was left unfinished give its size.
            needed = WORD + int.from_bytes(rest[:WORD], "little")
            limits.LINE_BYTES.check(needed, "an alignment", self._source.name)
            data = _at_least(chain([rest], records), needed + batch_bytes)
            if len(data) == len(rest):
                break
            spend(len(data))
            bytes_read += len(data) - len(rest)
            unpacked_limit.check(bytes_read, "the unpacked file", self._source.name)
            room = Alignments.allocated(len(data) // bam_records.NAME_AT, len(data) // WORD)
            read_records = bam_records.read_records.sized(
                max(self._source.size, bytes_read // _BYTES_AN_ELEMENT)
            )
            count = read_records(np.frombuffer(data, np.uint8), wanted, room, outcome)
            if outcome[bam_records.ENDING] == bam_records.DAMAGED:
                raise DamageError("a record is not an alignment")
            yield room.head(count)
            if outcome[bam_records.ENDING] == bam_records.PAST_REGION:
                return
            rest = data[outcome[bam_records.BYTES_READ] :]
            batch_bytes = min(2 * batch_bytes, _LARGEST_BATCH_BYTES)
        if rest:
            raise DamageError("the last record is not whole")


class _Header:
    """Takes the header from the first of a file's unpacked pieces."""

    def __init__(self, pieces: Iterator[bytes], file: str) -> None:
        self._pieces = pieces
        self._file = file
        self._limit = min(limits.LINE_BYTES, limits.UNPACKED_BYTES, key=lambda limit: limit.value)
        self._most_bytes = self._limit.value
        self._data = bytearray()
        self._taken = 0
        if self._take(len(_MAGIC)) != _MAGIC:
            raise DamageError("the header is missing")
        self._take(self._take_number())  # Its text repeats the list of chromosomes.
        self.chromosomes = tuple(self._take_chromosome() for _ in range(self._take_number()))

    def following(self) -> Iterator[bytes]:
        """The pieces that come after the header."""
        return chain([bytes(self._data[self._taken :])], self._pieces)

    def _take_chromosome(self) -> str:
        name = self._take(self._take_number())
        self._take_number()  # Its length.
        return name.partition(b"\0")[0].decode(errors="replace")

    def _take_number(self) -> int:
        return int.from_bytes(self._take(WORD), "little")

    def _take(self, count: int) -> bytes:
        start = self._taken
        self._taken += count
        # A length that the file does not fill is damage, and not a header past the limit.
        while len(self._data) < min(self._taken, self._most_bytes + 1):
            piece = next(self._pieces, None)
            if piece is None:
                raise DamageError("the header is not whole")
            self._data += piece
        if self._taken > self._most_bytes:
            self._limit.check(self._taken, "the header", self._file)
        return bytes(self._data[start : self._taken])


def _at_least(pieces: Iterable[bytes], size: int) -> bytes:
    """The next pieces joined, until they have this size or end."""
    taken = []
    for piece in pieces:
        taken.append(piece)
        size -= len(piece)
        if size <= 0:
            break
    return b"".join(taken)


def _unpacked_blocks(stream: IO[bytes]) -> Iterator[bytes]:
    last = b""
    while block := _next_block(stream):
        yield _inflated(block)
        last = block
    _check_last_block(last)


def _unpacked_chunk(stream: IO[bytes], chunk: Chunk) -> Iterator[bytes]:
    place, skipped = split_offset(chunk.begin)
    last_block, kept_of_last = split_offset(chunk.end)
    stream.seek(place)
    while place < last_block:
        block = _next_block(stream)
        if not block:
            raise DamageError("the index points past the end")
        yield _inflated(block)[skipped:]
        place += len(block)
        skipped = 0
    if kept_of_last:
        yield _inflated(_next_block(stream))[skipped:kept_of_last]


def _unpacked_gzip(stream: IO[bytes]) -> Iterator[bytes]:
    """A file that was packed anew with gzip has no blocks, and can only be read whole."""
    import gzip

    try:
        with gzip.open(stream) as unpacked:
            yield from iter(lambda: unpacked.read(_FIRST_BATCH_BYTES), b"")
    except (gzip.BadGzipFile, EOFError, zlib.error) as error:
        raise DamageError(str(error)) from None


def _next_block(stream: IO[bytes]) -> bytes:
    """Empty at the end of the file."""
    header = stream.read(_BLOCK_HEADER_BYTES)
    if not header:
        return b""
    size = int.from_bytes(header[_BLOCK_MARK_AT.stop :], "little") + 1
    if header[_BLOCK_MARK_AT] != _BLOCK_MARK or size < _BLOCK_HEADER_BYTES:
        raise DamageError("a block has no header")
    return header + stream.read(size - _BLOCK_HEADER_BYTES)


def _inflated(block: bytes) -> bytes:
    try:
        data = _zlib.decompress(block, _GZIP, _MOST_BLOCK_BYTES)
    except _zlib.error as error:
        raise DamageError(str(error)) from None
    if len(data) > _MOST_BLOCK_BYTES:
        raise DamageError("a block holds more than the format allows")
    return data


def _check_last_block(block: bytes) -> None:
    if block != _END_OF_FILE:
        raise DamageError("its end mark is missing")
