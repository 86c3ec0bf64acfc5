"""Writes BGZF: gzip in small blocks, so that tabix, bcftools and samtools can index the file.

Every reader of gzip reads it. Section 4.1 of the SAM specification defines it. pysam can write it
too, but only to a named file, and it is not to be had on Windows.
"""

from __future__ import annotations

import struct
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO

# A block may have 64 KiB, and this much still fits if it does not compress at all.
_BLOCK_BYTES = 0xFF00
_LEVEL = 6
_NO_ZLIB_HEADER = -15
# gzip's header with no name and no time, and an extra field "BC" that holds the block's size.
_HEADER = bytes.fromhex("1f8b 08 04 00000000 00 ff 0600 4243 0200")
_SIZE = struct.Struct("<H")
_TRAILER = struct.Struct("<II")


class BgzfWriter:
    def __init__(self, stream: IO[bytes]) -> None:
        self._stream = stream
        self._pending = bytearray()

    def write(self, data: bytes) -> int:
        self._pending += data
        whole = len(self._pending) - len(self._pending) % _BLOCK_BYTES
        for start in range(0, whole, _BLOCK_BYTES):
            self._write_block(self._pending[start : start + _BLOCK_BYTES])
        del self._pending[:whole]
        return len(data)

    def flush(self) -> None:
        """Only whole blocks go out, so that equal content gives equal files."""

    def finish(self) -> None:
        if self._pending:
            self._write_block(self._pending)
        self._write_block(bytearray())  # An empty block tells readers that nothing is cut off.

    def _write_block(self, data: bytearray) -> None:
        packed = zlib.compress(data, _LEVEL, _NO_ZLIB_HEADER)
        size = len(_HEADER) + _SIZE.size + len(packed) + _TRAILER.size
        trailer = _TRAILER.pack(zlib.crc32(data), len(data))
        self._stream.write(_HEADER + _SIZE.pack(size - 1) + packed + trailer)


@contextmanager
def bgzf_writer(stream: IO[bytes]) -> Iterator[BgzfWriter]:
    """The file is ended only if the block raises no error."""
    writer = BgzfWriter(stream)
    yield writer
    writer.finish()
