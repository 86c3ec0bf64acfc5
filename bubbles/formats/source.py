"""A file or an upload as clean text: unpacked, decoded, with one kind of line end, within limits.

Every reader takes a :class:`Source`, and none opens a path. So a source made from bytes can
never lead to the file system.
"""

from __future__ import annotations

import io
import os
import re
import stat
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import cached_property
from itertools import chain
from typing import IO, Any

from bubbles.core import limits, work
from bubbles.core.errors import InputError
from bubbles.formats import unpacking
from bubbles.formats.decoding import Decoder, start_as_text
from bubbles.formats.options import ReadOptions
from bubbles.formats.report import Kind, Notes

CHUNK_BYTES = 1 << 20
HEAD_BYTES = 1 << 16
# Real files take a byte or more for a line, however they are packed. Billions of empty or equal
# lines take next to none, and reading them up to the limit on size would take an hour.
LINES_PER_BYTE = limits.Limit("LINES_PER_BYTE", 20, "lines for each packed byte")
_HARMLESS_LINES = 2_000_000
_HURRIED_FROM_BYTES = 1 << 22
_LONGEST_CHARACTER = 4


class Source:
    """Text that can be read any number of times.

    >>> list(Source.from_bytes("é b\\r\\nb c".encode("utf-16"), "g.txt").lines())
    [(1, 'é b'), (2, 'b c')]
    """

    def __init__(
        self,
        name: str,
        open_stream: Callable[[], IO[bytes]],
        size: int,
        companion: Callable[[str], Source | None] = lambda name: None,
        encoding: str | None = None,
    ) -> None:
        self.name = name
        self.size = size
        self._open = open_stream
        self._companion = companion
        self._decoder = Decoder(name, encoding)
        self.notes = Notes(name)
        #: Where the user said that the file lies. An upload and a pipe have no path.
        self.path: str | None = None
        #: Whether to note a cut in compressed data rather than raise.
        self.salvage = False
        #: The delimiter and the sheet that the user gave for a table of data.
        self.table_options = ReadOptions()
        #: Whether a line ends with a carriage return. Known once that line is read.
        self.has_carriage_returns = False
        #: Whether the last line lacks its line end. Known once that line is read.
        self.ends_abruptly = False
        #: The number of the last line that was ever read.
        self.last_line = 0
        self._packed_read = size

    @classmethod
    def from_path(cls, path: str | os.PathLike[str], encoding: str | None = None) -> Source:
        """A file, or standard input for ``-``."""
        name = os.fspath(path)
        if name == "-":
            return cls._spooled(sys.stdin.buffer, "standard input", encoding)
        try:
            with open(name, "rb") as stream:
                status = os.fstat(stream.fileno())
                if not stat.S_ISREG(status.st_mode):
                    return cls._spooled(stream, name, encoding)
        except OSError as error:
            cause = f"cannot be opened ({error.strerror})"
            raise InputError(cause, "Check the path of the file.", name) from None

        def companion(other: str) -> Source | None:
            beside = os.path.join(os.path.dirname(name), other)
            return cls.from_path(beside, encoding) if os.path.isfile(beside) else None

        source = cls(name, lambda: open(name, "rb"), status.st_size, companion, encoding)  # noqa: SIM115
        source.path = os.path.abspath(name)
        return source

    @classmethod
    def with_options(cls, path: str | os.PathLike[str], options: ReadOptions) -> Source:
        """A file that may be a table of data, with the encoding, delimiter and sheet given."""
        source = cls.from_path(path, options.encoding)
        source.table_options = options
        return source

    @classmethod
    def from_bytes(
        cls,
        data: bytes,
        name: str,
        encoding: str | None = None,
        companions: Mapping[str, bytes] | None = None,
    ) -> Source:
        """An upload, perhaps with the files that came with it. ``name`` is only a label."""
        limits.UPLOAD_BYTES.check(len(data), "the file", name)
        others = companions or {}

        def companion(other: str) -> Source | None:
            return cls.from_bytes(others[other], other, encoding) if other in others else None

        return cls(name, lambda: io.BytesIO(data), len(data), companion, encoding)

    @classmethod
    def _spooled(cls, stream: IO[bytes], name: str, encoding: str | None) -> Source:
        """A pipe can be read only once, so its content is kept: on disk, if it is long."""
        block = stream.read(CHUNK_BYTES)
        if len(block) < CHUNK_BYTES:
            return cls.from_bytes(block, name, encoding)
        import tempfile
        import weakref

        spool = tempfile.TemporaryFile()  # noqa: SIM115 - it lives as long as the source
        while block:
            spool.write(block)
            limits.UNPACKED_BYTES.check(spool.tell(), "the input", name)
            block = stream.read(CHUNK_BYTES)

        def replay() -> Iterator[bytes]:
            place = spool.seek(0)
            while piece := spool.read(CHUNK_BYTES):
                yield piece
                place = spool.seek(place + len(piece))

        weakref.finalize(replay, spool.close)
        return cls(name, lambda: _as_stream(replay()), spool.tell(), encoding=encoding)

    @property
    def encoding(self) -> str:
        """As far as the text has been read."""
        return self._decoder.encoding

    @property
    def plain_name(self) -> str:
        """The file's name with no folder and no suffix of compression."""
        return plain_name(self.name)

    def beside(self, name: str) -> Source | None:
        """The file of this name, compressed or not, that lies or was uploaded with this one."""
        found = (self._companion(name + suffix) for suffix in ("", *unpacking.SUFFIXES))
        return next(filter(None, found), None)

    def error(self, cause: str, remedy: str = "", line: int | None = None) -> InputError:
        return InputError(cause, remedy, self.name, line)

    @cached_property
    def compression(self) -> str | None:
        """How the file is packed: ``workbook`` for Excel's kind of zip archive."""
        with self._open() as stream:
            found = unpacking.compression_of(stream.read(unpacking.MAGIC_BYTES))
        return "workbook" if found == "zip" and unpacking.is_workbook(self.packed()) else found

    def open(self) -> IO[bytes]:
        """The bytes as they are, as a stream that the caller closes."""
        return self._open()

    def packed(self) -> IO[bytes]:
        """The bytes as they are, in memory."""
        with self._open() as stream:
            return io.BytesIO(stream.read())

    @cached_property
    def head(self) -> str:
        """The start of the text: about ``HEAD_BYTES`` of it, perhaps ending within a line."""
        start = b""
        for block in self._cleaned(HEAD_BYTES):
            start += block
            if len(start) >= HEAD_BYTES:
                break
        return start_as_text(start)

    def chunks(self) -> Iterator[bytes]:
        """The text as UTF-8, in pieces of whole lines that each end with a line feed."""
        is_ascii = True
        for line, chunk in self._whole_lines():
            if not chunk.isascii():
                chunk = self._decoder.checked(chunk, line, is_ascii, self.notes)
                is_ascii = False
            work.spend(len(chunk))
            yield chunk

    def lines(self) -> Iterator[tuple[int, str]]:
        """Each line without its end, and its number from 1."""
        lines_of_chunks = (chunk.decode().split("\n")[:-1] for chunk in self.chunks())
        return enumerate(chain.from_iterable(lines_of_chunks), 1)

    def stream(self) -> IO[bytes]:
        """The chunks as a binary file, for libraries that want one."""
        return _as_stream(self.chunks())

    def text(self) -> str:
        """All of the text at once, for formats that are not read by the line."""
        pieces = []
        size = 0
        for chunk in self.chunks():
            size += len(chunk)
            limits.LINE_BYTES.check(size, "a document that is read whole", self.name)
            pieces.append(chunk.decode())
        return "".join(pieces)

    def _whole_lines(self) -> Iterator[tuple[int, bytes]]:
        """Pieces that end with a line, each with the number of its first."""
        open_line: list[bytes] = []
        open_length = 0
        line = 1
        # No line inside one block can then be too long.
        block_size = min(CHUNK_BYTES, max(limits.LINE_BYTES.value, _LONGEST_CHARACTER))
        for block in self._cleaned(block_size):
            end = block.rfind(b"\n") + 1
            open_length += block.find(b"\n") if end else len(block)
            limits.LINE_BYTES.check(open_length, "the line", self.name, line)
            if end:
                chunk = b"".join([*open_line, memoryview(block)[:end]])
                first = line
                line += _count_lines(block)
                open_line = []
                open_length = len(block) - end
                self.last_line = max(self.last_line, line - 1)
                if line > _HARMLESS_LINES:
                    LINES_PER_BYTE.check(line // self._packed_read, "the compression", self.name)
                yield first, chunk
            open_line.append(block[end:])
        # Ctrl-Z ends some files from DOS.
        if last := b"".join(open_line).rstrip(b"\x1a"):
            self.ends_abruptly = True
            self.last_line = line
            yield line, last + b"\n"

    def _cleaned(self, size: int) -> Iterator[bytes]:
        """Blocks with line feeds only, in UTF-8 unless the file is in an unnamed code page."""
        after_return = False
        for count, block in enumerate(self._decoder.transcoded(self._unpacked(size))):
            if b"\0" in block:
                remedy = "Give a graph as text or as an Excel workbook (.xlsx)."
                raise self.error("this is a binary file, not text", remedy)
            if after_return:
                block = block.removeprefix(b"\n")
            after_return = block.endswith(b"\r")
            if b"\r" in block:
                self.has_carriage_returns = True
                block = block.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
            if not count and block.lstrip().startswith(b"```"):  # Copied with its Markdown fence.
                block = re.sub(rb"(?m)^```\w* *$", b"", block)
            yield block

    def _unpacked(self, size: int) -> Iterator[bytes]:
        if self.compression == "workbook":
            raise self.error("this is an Excel workbook, not text", "Save the sheet as CSV.")
        with self._open() as stream:
            packed = self.packed() if self.compression == "zip" else stream
            hurried = self.size >= _HURRIED_FROM_BYTES and not self.salvage
            try:
                for block in unpacking.blocks(packed, self.compression, size, self.name, hurried):
                    position = stream.tell() if stream.seekable() else 0
                    self._packed_read = position or self.size
                    work.progress("reading", self._packed_read, self.size)
                    yield block
            except unpacking.CutOffError as error:
                if not self.salvage:
                    raise
                self.notes.add_once(Kind.CUT_OFF, f"The file ends too soon: {error.cause}.")


def plain_name(name: str) -> str:
    """
    >>> plain_name("runs/graph.edges.gz")
    'graph.edges'
    """
    stem, suffix = os.path.splitext(os.path.basename(name))
    return stem if suffix.lower() in unpacking.SUFFIXES else stem + suffix


def _count_lines(chunk: bytes) -> int:
    if len(chunk) < HEAD_BYTES:
        return chunk.count(b"\n")
    import numpy as np  # Several times faster than bytes.count.

    return int(np.count_nonzero(np.frombuffer(chunk, np.uint8) == ord("\n")))


class _Pieces(io.RawIOBase):
    def __init__(self, pieces: Iterable[bytes]) -> None:
        self._pieces = filter(None, pieces)
        self._rest = memoryview(b"")

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        rest = self._rest or memoryview(next(self._pieces, b""))
        count = min(len(buffer), len(rest))
        buffer[:count] = rest[:count]
        self._rest = rest[count:]
        return count


def _as_stream(pieces: Iterable[bytes]) -> IO[bytes]:
    return io.BufferedReader(_Pieces(pieces))
