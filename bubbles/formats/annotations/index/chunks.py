"""Stretches of an annotation's whole lines, and quick searches of their text.

The searches use numpy, which leaves the interpreter free for the thread that unpacks the file.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import groupby
from typing import NamedTuple

import numpy as np

from bubbles.core.arrays import Array
from bubbles.formats.annotations.index.lines import IrregularError

_FIRST_CELL = re.compile(rb"^([\w.|-]{1,40})\t", re.MULTILINE)
#: A longer start of a line that is left open at the end of a block ends the search.
LONGEST_REST = 1 << 20


class Chunk(NamedTuple):
    text: bytes
    begin: int
    end: int

    def chromosome(self) -> str | None:
        """That of all lines but remarks, if they spell one and the same plainly."""
        if not (first := _FIRST_CELL.search(self.text, self.begin, self.end)):
            return None
        codes = self._codes()
        starts = np.concatenate([[0], np.flatnonzero(codes[:-1] == ord("\n")) + 1])
        starts = starts[codes[starts] != ord("#")]
        return first[1].decode() if len(self._having(first[0], starts)) == len(starts) else None

    def lines_with(self, words: list[bytes]) -> Iterator[tuple[int, bytes]]:
        """Each line that has one of the words as a whole value, and where it starts."""
        text = self.text
        for start, pattern in _patterns(tuple(words)):
            if self._may_hold(start):
                for hit in pattern.finditer(text, self.begin, self.end):
                    if text[hit.start() - 1] in b'" =,\xa0':
                        first = text.rfind(b"\n", 0, hit.start()) + 1
                        yield first, text[first : text.index(b"\n", hit.end()) + 1]

    def _may_hold(self, word: bytes) -> bool:
        """Comparing two bytes at a time is several times as fast as a pattern or ``find``."""
        if len(word) < 3:
            return True
        codes = self._codes()
        pairs = codes[: len(codes) // 2 * 2].view("<u2")
        # Wherever the word stands, one of its last two pairs of bytes starts at an even place.
        for at in len(word) - 2, len(word) - 3:
            places = 2 * np.flatnonzero(pairs == int.from_bytes(word[at : at + 2], "little")) - at
            if len(self._having(word, places)):
                return True
        return False

    def _having(self, word: bytes, places: Array) -> Array:
        """Those of the places at which the word starts."""
        codes = self._codes()
        places = places[(places >= 0) & (places <= len(codes) - len(word))]
        for offset, code in enumerate(word):
            if len(places):
                places = places[codes[offset:][places] == code]
        return places

    def _codes(self) -> Array:
        return np.frombuffer(self.text, np.uint8, self.end - self.begin, self.begin)


def chunks_of(blocks: Iterable[bytes]) -> Iterator[Chunk]:
    """The line across two blocks comes by itself, so that no block is copied."""
    rest = b""
    for block in blocks:
        begin, end = block.find(b"\n") + 1, block.rfind(b"\n") + 1
        if b"\r" in block or len(rest) > LONGEST_REST:
            raise IrregularError
        if end:
            yield Chunk(rest + block[:begin], 0, len(rest) + begin)
            yield Chunk(block, begin, end)
        rest = block[end:] if end else rest + block


@lru_cache(maxsize=8)
def _patterns(words: tuple[bytes, ...]) -> list[tuple[bytes, re.Pattern[bytes]]]:
    """One pattern for each set of words that start alike, with the start that they share."""
    patterns = []
    for _, group in groupby(sorted(words), lambda word: word[:4]):
        alike = list(group)
        start = alike[0]
        while not alike[-1].startswith(start):
            start = start[:-1]
        rests = b"|".join(re.escape(word[len(start) :]) for word in alike)
        patterns.append((start, re.compile(re.escape(start) + rb'(?:%b)(?=[\s\\";,])' % rests)))
    return patterns
