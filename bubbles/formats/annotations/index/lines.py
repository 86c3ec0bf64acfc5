"""A chunk of a nine-column file as arrays, with an entry for each feature line."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from itertools import repeat
from typing import NamedTuple

import numpy as np

from bubbles.core.arrays import Array
from bubbles.formats.annotations.columns import is_remark

#: The places of the columns.
CHROMOSOME = 0
KIND = 2
START = 3
END = 4
STRAND = 6
ATTRIBUTES = 8

_TAB = ord("\t")
_LINE_FEED = ord("\n")
# Text is compared and hashed in words of so many bytes. Entry n masks a word's first n.
_WORD = 8
_LOW_BYTES = np.array([2 ** (8 * count) - 1 for count in range(_WORD + 1)], np.uint64)
_ODD = np.uint64(0x9E3779B97F4A7C15)
# The bytes of an attribute's value.
_USUAL_VALUE = 32
_LONGEST_VALUE = 256
_MOST_DIGITS = 15
_NOT_FOUND = -1
_TENS = 10.0 ** np.arange(_MOST_DIGITS + 1)
# Row n has ones in its first n places.
_FIRST_PLACES = np.tri(_MOST_DIGITS + 1, _MOST_DIGITS, -1, np.uint8)
_SAMPLED_LINES = 16
_STARTS_A_NAME = np.array([chr(code).isalnum() for code in range(128)] + [False] * 128)


class IrregularError(Exception):
    """Only the full parser can tell what this file means."""


class CellSpans(NamedTuple):
    """A stretch of the chunk for each line. It is empty where a line has no such thing."""

    begins: Array
    ends: Array


class FeatureLines:
    def __init__(self, chunk: bytes) -> None:
        self.chunk = chunk
        self._bytes = np.frombuffer(chunk, np.uint8)
        # A mark is a tab or a line feed. These two have an entry for each.
        marks = np.flatnonzero(self._bytes <= _LINE_FEED)
        codes = self._bytes[marks]
        # These have an entry for each line. The first two are places among the marks.
        feeds = np.flatnonzero(codes == _LINE_FEED)
        first_marks = np.concatenate([[0], feeds[:-1] + 1])
        begins = np.concatenate([[0], marks[feeds[:-1]] + 1])
        is_feature = (feeds - first_marks >= ATTRIBUTES) & _STARTS_A_NAME[self._bytes[begins]]
        for line in np.flatnonzero(~is_feature).tolist():
            text = chunk[begins[line] : marks[feeds[line]]].decode()
            if not is_remark(text) or text.startswith("##FASTA"):
                raise IrregularError
        if codes.min() < _TAB:
            raise IrregularError
        #: How many lines the chunk has.
        self.count = len(feeds)
        #: For each feature: its place among the lines, its first byte, and its line feed.
        self.places = np.flatnonzero(is_feature)
        self.begins = begins[is_feature]
        self.ends = marks[feeds[is_feature]]
        self._marks = marks
        self._first_marks = first_marks[is_feature]

    def __len__(self) -> int:
        return len(self.places)

    def column(self, number: int) -> CellSpans:
        begins = self._marks[self._first_marks + number - 1] + 1 if number else self.begins
        ends = self.ends if number == ATTRIBUTES else self._marks[self._first_marks + number]
        return CellSpans(begins, ends)

    def texts(self, cells: CellSpans, lines: Array) -> list[str]:
        bounds = zip(cells.begins[lines].tolist(), cells.ends[lines].tolist(), strict=True)
        return [self.chunk[begin:end].decode() for begin, end in bounds]

    def hashes(self, cells: CellSpans) -> Array:
        """64 bits that stand for each cell's text. An empty cell has 0."""
        lengths = cells.ends - cells.begins
        if (longest := int(lengths.max())) > _LONGEST_VALUE:
            raise IrregularError
        words = self._windows(cells.begins, longest).view("<u8")
        hashes = np.zeros(len(lengths), np.uint64)
        for place in range(words.shape[1]):
            # Past a cell's end the word is 0 and adds nothing, however long other cells are.
            word = words[:, place] & _LOW_BYTES.take(lengths - _WORD * place, mode="clip")
            hashes += mixed(word, word * np.uint64(2 * place + 2))
        return hashes

    def meanings(self, cells: CellSpans, meaning: Callable[[str], int]) -> Array:
        """For a column of few different texts: what ``meaning`` gives for each line's."""
        hashes = self.hashes(cells)
        meanings = np.full(len(self), _NOT_FOUND)
        while True:
            line = meanings.argmin()
            if meanings[line] != _NOT_FOUND:
                return meanings
            [text] = self.texts(cells, np.array([line]))
            meanings[hashes == hashes[line]] = meaning(text)

    def letters(self, cells: CellSpans) -> Array:
        """For a column whose cells are one byte each."""
        if (cells.ends - cells.begins != 1).any():
            raise IrregularError
        return self._bytes[cells.begins]

    def numbers(self, cells: CellSpans) -> Array:
        lengths = cells.ends - cells.begins
        width = int(lengths.max())
        if lengths.min() < 1 or width > _MOST_DIGITS:
            raise IrregularError
        # Lines × width.
        digits = self._windows(cells.begins, width)[:, :width] - np.uint8(ord("0"))
        digits *= _FIRST_PLACES[:, :width].take(lengths, axis=0)
        if digits.max() > 9:
            raise IrregularError
        # Each number was read as if zeros filled it up to the width.
        return (digits @ _TENS[:width][::-1] / _TENS[width - lengths]).astype(np.int64)

    def values(self, opening: bytes, closing: bytes, among: Array | None = None) -> CellSpans:
        """Each line's attribute that starts with ``opening``, from there up to ``closing``.

        Only the lines ``among`` are looked at, if that is given.
        """
        starts = self.column(ATTRIBUTES).begins
        begins = self.ends.copy()
        rest = np.arange(len(self)) if among is None else among
        # Most lines have it at one of a few distances, which are tried for all lines at once.
        sample = rest[:: max(1, len(rest) // _SAMPLED_LINES)]
        distances = Counter((self._found(opening, starts, sample) - starts[sample]).tolist())
        for distance, _ in distances.most_common():
            if distance >= 0 and len(rest):
                places = starts[rest] + distance
                is_there = self._opens_at(opening, places) & (places < self.ends[rest])
                begins[rest[is_there]] = places[is_there] + len(opening)
                rest = rest[~is_there]
        places = self._found(opening, starts, rest)
        is_found = places != _NOT_FOUND
        if not self._opens_at(opening, places[is_found]).all():
            raise IrregularError  # It ends a longer tag, and may stand again further on.
        begins[rest[is_found]] = places[is_found] + len(opening)
        return CellSpans(begins, self._next(closing[0], begins))

    def _found(self, text: bytes, starts: Array, lines: Array) -> Array:
        bounds = starts[lines].tolist(), self.ends[lines].tolist()
        return np.array(list(map(self.chunk.find, repeat(text), *bounds)), np.int64)

    def _opens_at(self, opening: bytes, places: Array) -> Array:
        """Whether an attribute starts so there: after a tab, or after a semicolon and any space."""
        before = self._bytes.take(places - 1, mode="clip")
        earlier = self._bytes.take(places - 2, mode="clip")
        is_there = (before == _TAB) | (before == ord(";"))
        is_there |= (before == ord(" ")) & (earlier == ord(";"))
        words = self._windows(places, len(opening)).view("<u8")
        for place in range(words.shape[1]):
            piece = opening[_WORD * place :][:_WORD]
            is_there &= words[:, place] & _LOW_BYTES[len(piece)] == int.from_bytes(piece, "little")
        return is_there

    def _next(self, byte: int, begins: Array) -> Array:
        """Where this byte next occurs, or else the line ends."""
        ends = self.ends.copy()
        rest = np.flatnonzero(begins < self.ends)
        for width in _USUAL_VALUE, _LONGEST_VALUE:
            is_byte = self._windows(begins[rest], width) == byte
            is_byte[:, -1] = True
            offsets = is_byte.argmax(axis=1)
            ends[rest] = np.minimum(self.ends[rest], begins[rest] + offsets)
            rest = rest[ends[rest] == begins[rest] + width - 1]
            if not len(rest):
                return ends
        raise IrregularError

    def _windows(self, places: Array, width: int) -> Array:
        """A row of bytes from each place on, of whole words, with zeros past the chunk's end."""
        width = max(1, -(-width // _WORD)) * _WORD
        text = self.chunk.ljust(width, b"\0")
        last = len(text) - width
        every: Array = np.ndarray(last + 1, f"V{width}", text, strides=(1,))
        rows = every[np.minimum(places, last)].view(np.uint8).reshape(-1, width)
        for row in np.flatnonzero(places > last).tolist():
            rows[row] = np.frombuffer(text[places[row] :].ljust(width, b"\0"), np.uint8)
        return rows


def mixed(hashes: Array, words: Array) -> Array:
    """Hashes of each pair."""
    hashes = (hashes * _ODD + words) * _ODD
    return hashes ^ (hashes >> np.uint64(29))
