"""A chunk of a nine-column file as arrays, with an entry for each feature line."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from bubbles.core.arrays import Array
from bubbles.formats.annotations.columns import is_remark

CHROMOSOME, KIND, START, END, STRAND, ATTRIBUTES = 0, 2, 3, 4, 6, 8
_TAB, _LINE_FEED = 9, 10
_WORD = 8
_LOW_BYTES = np.array([2 ** (8 * count) - 1 for count in range(_WORD + 1)], np.uint64)
_ODD = np.uint64(0x9E3779B97F4A7C15)
_LONGEST_VALUE, _MOST_DIGITS = 256, 15
_STARTS_A_NAME = np.array([chr(code).isalnum() for code in range(128)] + [False] * 128)


class IrregularError(Exception):
    """Only the full parser can tell what this file means."""


class Cells(NamedTuple):
    """A stretch of the chunk for each line. It is empty where a line has no such thing."""

    begins: Array
    ends: Array


class FeatureLines:
    def __init__(self, chunk: bytes) -> None:
        self.chunk = chunk
        self._bytes = np.frombuffer(chunk, np.uint8)
        marks = np.flatnonzero(self._bytes <= _LINE_FEED)
        codes = self._bytes[marks]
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
        #: How many lines the chunk has, and the place of each feature among them.
        self.count, self.places = len(feeds), np.flatnonzero(is_feature)
        self.begins, self.ends = begins[is_feature], marks[feeds[is_feature]]
        self._marks, self._first_marks = marks, first_marks[is_feature]

    def __len__(self) -> int:
        return len(self.places)

    def column(self, number: int) -> Cells:
        begins = self._marks[self._first_marks + number - 1] + 1 if number else self.begins
        ends = self.ends if number == ATTRIBUTES else self._marks[self._first_marks + number]
        return Cells(begins, ends)

    def text(self, cells: Cells, line: int) -> str:
        return self.chunk[cells.begins[line] : cells.ends[line]].decode()

    def hashes(self, cells: Cells) -> Array:
        """64 bits that stand for each cell's text. An empty cell has 0."""
        lengths = cells.ends - cells.begins
        hashes = np.zeros(len(lengths), np.uint64)
        if (longest := int(lengths.max())) > _LONGEST_VALUE:
            raise IrregularError
        for done in range(0, longest, _WORD):
            words = self._words(cells.begins + done) & _LOW_BYTES[(lengths - done).clip(0, _WORD)]
            hashes = np.where(lengths > done, mixed(hashes, words), hashes)
        return hashes

    def meanings(self, cells: Cells, meaning: Callable[[str], int]) -> Array:
        """For a column of few different texts: what ``meaning`` gives for each line's."""
        _, firsts, which = np.unique(self.hashes(cells), return_index=True, return_inverse=True)
        return np.array([meaning(self.text(cells, line)) for line in firsts.tolist()])[which]

    def numbers(self, cells: Cells) -> Array:
        lengths = cells.ends - cells.begins
        if lengths.min() < 1 or (width := int(lengths.max())) > _MOST_DIGITS:
            raise IrregularError
        places = np.arange(width)
        digits = self._bytes[cells.ends[:, None] - 1 - places] - np.uint8(ord("0"))
        digits *= places < lengths[:, None]
        if digits.max() > 9:
            raise IrregularError
        return (digits @ 10.0**places).astype(np.int64)

    def values(self, opening: bytes, closing: bytes, rare: int) -> Cells:
        """Each line's first attribute that starts with ``opening``, from there up to ``closing``.

        The byte at the place ``rare`` of ``opening`` is the one to search for.
        """
        attributes = self.column(ATTRIBUTES)
        begins = attributes.begins + len(opening)
        is_found = self._are_at(opening, attributes.begins)
        if not is_found.all():
            hits = np.flatnonzero(self._bytes == opening[rare]) - rare
            hits = hits[hits > 1]
            hits = hits[self._are_at(opening, hits)]
            before, earlier = self._bytes[hits - 1], self._bytes[hits - 2]
            hits = hits[(before == ord(";")) | ((before == ord(" ")) & (earlier == ord(";")))]
            hits = np.append(hits, len(self.chunk))
            later = hits[hits.searchsorted(attributes.begins)]
            begins = np.where(is_found, begins, later + len(opening))
        begins = np.minimum(begins, self.ends)
        return Cells(begins, self._next(closing[0], begins))

    def _next(self, byte: int, begins: Array) -> Array:
        """Where this byte next occurs, or else the line ends."""
        ends, unfound = self.ends.copy(), np.arange(len(begins))
        for done in range(0, _LONGEST_VALUE + 1, _WORD):
            places = begins[unfound] + done
            found = (self._words(places).view(np.uint8) == byte).view("<u8")
            # Below the lowest byte that is set, subtracting 1 sets eight bits for each byte.
            offsets = np.bitwise_count(~found & (found - np.uint64(1))) // _WORD
            is_over = (found != 0) | (places + _WORD >= ends[unfound])
            over = unfound[is_over]
            ends[over] = np.minimum(ends[over], (places + offsets)[is_over])
            if not len(unfound := unfound[~is_over]):
                return ends
        raise IrregularError

    def _are_at(self, text: bytes, places: Array) -> Array:
        are_equal = np.ones(len(places), bool)
        for done in range(0, len(text), _WORD):
            piece = text[done : done + _WORD]
            words = self._words(places + done) & _LOW_BYTES[len(piece)]
            are_equal &= words == np.uint64(int.from_bytes(piece, "little"))
        return are_equal

    def _words(self, places: Array) -> Array:
        """The eight bytes from each place on, with zeros past the chunk's end."""
        last = len(self.chunk) - _WORD
        words: Array = np.ndarray(last + 1, "<u8", self.chunk, strides=(1,))
        if not len(places) or places.max() <= last:
            return words[places]
        beyond = (places - last).clip(0, _WORD).astype(np.uint64)
        return words[np.minimum(places, last)] >> (np.uint64(8) * beyond)


def mixed(hashes: Array, words: Array) -> Array:
    """Hashes of each pair."""
    hashes = (hashes * _ODD + words) * _ODD
    return hashes ^ (hashes >> np.uint64(29))
