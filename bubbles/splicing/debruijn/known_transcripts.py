"""Whether an event is true: whether each of its legs occurs in some known transcript.

That is the measure of Acuña et al. (2021), "A family of tree-based generators for bubbles in
directed graphs", https://doi.org/10.7155/jgaa.00572.
"""

from __future__ import annotations

import re
from collections.abc import Iterable

import numpy as np

from bubbles.core.arrays import Array
from bubbles.core.texts import reverse_complement
from bubbles.core.work import PYTHON_STEP, spend

# The index holds every eighth word of 16 bases, so it has one of any eight words in a row.
_WORD = 16
_STEP = 8
_SEED = re.compile(rf"[ACGT]{{{_WORD + _STEP - 1}}}")


class KnownTranscripts:
    """A leg may occur on either strand, and its ``N`` stands for any base.

    >>> known = KnownTranscripts(["ACGGTCA"])
    >>> known.holds("CGNT"), known.holds("GACC"), known.holds("CGT" * 9)
    (True, True, False)
    """

    def __init__(self, sequences: Iterable[str]) -> None:
        self._text = "\n".join(sequences).upper().replace("U", "T")
        words = _words(self._text, _STEP)
        self._order = np.argsort(words)
        self._words = words[self._order]

    def holds_all(self, legs: Iterable[str]) -> bool:
        return all(map(self.holds, legs))

    def holds(self, leg: str) -> bool:
        return self._has(leg) or self._has(reverse_complement(leg))

    def _has(self, bases: str) -> bool:
        if not (seed := _SEED.search(bases)):
            spend(len(self._text))
            return bool(re.search(bases.replace("N", "."), self._text))
        pieces = [(found.start(), found[0]) for found in re.finditer("[^N]+", bases)]
        words = _words(seed[0], 1)
        lows = self._words.searchsorted(words)
        highs = self._words.searchsorted(words, "right")
        spend(PYTHON_STEP * (200 + 10 * int((highs - lows).sum())))
        starts = (
            place * _STEP - offset - seed.start()
            for offset, (low, high) in enumerate(zip(lows, highs, strict=True))
            for place in self._order[low:high].tolist()
        )
        return any(
            start >= 0
            and all(self._text.startswith(piece, start + at) for at, piece in pieces)
            and self._text.find("\n", start, start + len(bases)) < 0
            for start in starts
        )


def _words(text: str, step: int) -> Array:
    """A number for the word at every ``step``-th place. Equal words have equal numbers."""
    # These two bits of a letter tell A, C, G and T apart.
    codes = (np.frombuffer(text.encode(), np.uint8) >> 1) & 3
    words: Array = np.zeros(max(0, (len(text) - _WORD) // step + 1), np.uint32)
    for at in range(_WORD):
        words = words << 2 | codes[at::step][: len(words)]
    return words
