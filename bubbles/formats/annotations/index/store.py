"""The text of an annotation, kept in compressed chunks so that any lines can be had again."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import lru_cache
from importlib import import_module
from importlib.util import find_spec
from typing import NamedTuple

from bubbles.formats.source import Source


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
        self.notes, self._pieces = whole.notes, pieces

    def lines(self) -> Iterator[tuple[int, str]]:
        for first, text in self._pieces:
            yield from enumerate(text.decode().split("\n")[:-1], first)


class ChunkStore:
    def __init__(self) -> None:
        self._zlib = import_module("isal.isal_zlib" if find_spec("isal") else "zlib")
        self._packed: list[bytes] = []
        self._unpacked = lru_cache(maxsize=8)(self._unpack)

    def keep(self, chunk: bytes) -> bytes:
        self._packed.append(self._zlib.compress(chunk, 1))
        return chunk

    def excerpt(self, source: Source, pieces: Iterable[StoredLines]) -> Source:
        texts = [(line, self._unpacked(chunk)[begin:end]) for chunk, begin, end, line in pieces]
        return Excerpt(source, texts)

    def chunks(self) -> Iterator[bytes]:
        return map(self._unpack, range(len(self._packed)))

    def _unpack(self, number: int) -> bytes:
        return self._zlib.decompress(self._packed[number])
