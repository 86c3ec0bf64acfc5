"""An annotation's text in chunks: unpacked on another thread, and kept compressed."""

from __future__ import annotations

from collections import deque
from collections.abc import Generator, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextvars import copy_context
from functools import lru_cache
from importlib import import_module
from importlib.util import find_spec
from typing import NamedTuple, TypeVar

from bubbles.formats.source import Source

Chunk = TypeVar("Chunk")

# With only one chunk between them, the threads wake each other so often that they share a core.
_CHUNKS_AHEAD = 8
_CHUNKS_KEPT_UNPACKED = 8
_FASTEST_LEVEL = 1


def made_in_background(chunks: Iterator[Chunk]) -> Generator[Chunk, None, None]:
    """The same chunks. Another thread makes the next ones while the caller looks at this one."""
    context = copy_context()  # It holds the meter that the reading reports to.

    def following() -> Chunk | None:
        return context.run(lambda: next(chunks, None))

    with ThreadPoolExecutor(1) as pool:
        coming = deque(pool.submit(following) for _ in range(_CHUNKS_AHEAD))
        while (chunk := coming.popleft().result()) is not None:
            coming.append(pool.submit(following))
            yield chunk


class StoredLines(NamedTuple):
    """Some lines: their chunk, their bytes there, and the number of the first."""

    chunk: int
    begin: int
    end: int
    line: int


class Excerpt(Source):
    """Some of a file's lines, under their own numbers. Its notes are the file's."""

    def __init__(self, whole: Source, pieces: Iterable[tuple[int, bytes]]) -> None:
        super().__init__(whole.name, whole.open, whole.size)
        self.notes = whole.notes
        self._pieces = pieces

    def lines(self) -> Iterator[tuple[int, str]]:
        for first, text in self._pieces:
            yield from enumerate(text.decode().split("\n")[:-1], first)


class ChunkStore:
    """Chunks kept compressed, so that any of their lines can be had again."""

    def __init__(self) -> None:
        self._zlib = import_module("isal.isal_zlib" if find_spec("isal") else "zlib")
        self._packed: list[bytes] = []
        self._unpacked = lru_cache(maxsize=_CHUNKS_KEPT_UNPACKED)(self._unpack)

    def keep(self, chunk: bytes) -> bytes:
        self._packed.append(self._zlib.compress(chunk, _FASTEST_LEVEL))
        return chunk

    def excerpt(self, source: Source, pieces: Iterable[StoredLines]) -> Source:
        texts = [(line, self._unpacked(chunk)[begin:end]) for chunk, begin, end, line in pieces]
        return Excerpt(source, texts)

    def chunks(self) -> Iterator[bytes]:
        return map(self._unpack, range(len(self._packed)))

    def _unpack(self, number: int) -> bytes:
        return self._zlib.decompress(self._packed[number])
