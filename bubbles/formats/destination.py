"""Output files: the format and the compression that a name asks for.

A ``.gz`` file is BGZF: gzip in small blocks, which tabix and bcftools can index, and which every
reader of gzip reads. Section 4.1 of the SAM specification defines it. pysam can write it too, but
only to a named file, and it is not to be had on Windows.
"""

from __future__ import annotations

import os
import struct
import zlib
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from importlib import import_module
from typing import IO, Any

from bubbles.core.errors import OptionError
from bubbles.formats import registry, unpacking
from bubbles.formats.source import plain_name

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


# These are read, and promise something that is not written.
_READ_ONLY = ".gfa2", ".rgfa", ".zip"


def names_fasta(path: str) -> bool:
    """Whether the name asks for sequences, and not for a graph."""
    return plain_name(path).lower().endswith((".fasta", ".fa", ".fna", ".fas"))


def format_for(path: str) -> str:
    name = plain_name(path).lower()
    found = registry.named("edges") if path == "-" else registry.by_suffix(name)
    is_read_only = name.endswith(_READ_ONLY) or path.lower().endswith(_READ_ONLY)
    if found and found.writer and not is_read_only:
        return found.name
    known = ", ".join(entry.suffixes[0] for entry in registry.FORMATS if entry.writer)
    raise OptionError(f"{path}: its extension names no format that is written. Use one of {known}.")


def compressing(stream: IO[bytes], path: str) -> AbstractContextManager[Any]:
    compression = unpacking.SUFFIXES.get(os.path.splitext(path)[1].lower())
    if compression == "gzip":
        return bgzf_writer(stream)
    if compression in unpacking.MODULES:
        return import_module(unpacking.MODULES[compression]).open(stream, "wb")
    return nullcontext(stream)
