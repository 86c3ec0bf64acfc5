"""Seeds for a query that shares no long word with the graph.

One short word matches by chance, but many on one diagonal do not. The segments' bases are searched
as they lie in memory, end to end, so words that span a link are not counted.
"""

from __future__ import annotations

import numpy as np

from bubbles.algorithms.nucleotides import CODES, Bases
from bubbles.core.arrays import Array, Bytes, ints
from bubbles.core.work import spend
from bubbles.map.find.seeds import Seed

#: With one edit in eight bases, there are this many in a row without any.
SHORT_WORD = 7
#: In a larger graph, the search would take too long for what it can add.
MOST_BASES = 50_000_000
_BASES_AT_ONCE = 1 << 18
_LEAST_WORDS = 5
# A word has a digit for each base, and the digit 0 for an unknown one.
_DIGITS = 5
_NOT_IN_QUERY = 0


def find_short_seeds(bases: Bases, query: Bytes, most: int) -> list[Seed]:
    """A seed on each of up to ``most`` diagonals, the one with the most shared words first."""
    total = int(bases.offsets[-1])
    if total > MOST_BASES:
        return []
    reverse_query = (_DIGITS - query[::-1]) % _DIGITS
    strands = [query, reverse_query] if bases.stranded else [query]
    word_ends = [_word_ends(strand) for strand in strands]
    found: list[tuple[int, Seed]] = []
    for first in range(int(bases.offsets[0]), total, _BASES_AT_ONCE):
        # Each stretch reaches into the next, so that a match lies whole in one of them.
        past = min(first + _BASES_AT_ONCE + len(query), total)
        words = _words(CODES[bases.data[first:past]])
        spend(SHORT_WORD * len(words))
        for is_reverse, ends in enumerate(word_ends):
            count, place, query_end = _best_diagonal(ends[words])
            if count >= _LEAST_WORDS:
                seed = _seed(bases, first + place, query_end, len(query), bool(is_reverse))
                found.append((count, seed))
    return [seed for _, seed in sorted(found, reverse=True)[:most]]


def _words(codes: Bytes) -> Array:
    """The word that starts at each place."""
    count = max(len(codes) - SHORT_WORD + 1, 0)
    words = ints(count)
    for step in range(SHORT_WORD):
        words *= _DIGITS
        words += codes[step : step + count]
    return words


def _word_ends(query: Bytes) -> Array:
    """For every possible word, where it ends in the query."""
    is_known = np.convolve(query == 0, np.ones(SHORT_WORD), "valid") == 0
    ends = ints(_DIGITS**SHORT_WORD, _NOT_IN_QUERY)
    ends[_words(query)[is_known]] = np.flatnonzero(is_known) + SHORT_WORD
    return ends


def _best_diagonal(query_ends: Array) -> tuple[int, int, int]:
    """How many words it has, and where the middle one starts in the text and ends in the query."""
    places = np.flatnonzero(query_ends != _NOT_IN_QUERY)
    if not len(places):
        return 0, 0, 0
    diagonals = places - query_ends[places]
    diagonals -= diagonals.min()
    on_best = places[diagonals == np.argmax(np.bincount(diagonals))]
    middle = int(on_best[len(on_best) // 2])
    return len(on_best), middle, int(query_ends[middle])


def _seed(bases: Bases, place: int, query_end: int, query_length: int, is_reverse: bool) -> Seed:
    """A seed that ends with the first base of the word at this place."""
    text = int(np.searchsorted(bases.offsets, place, "right")) - 1
    vertex = text << bases.stranded
    bases_before = query_end - SHORT_WORD  # In the strand of the query that was searched.
    if is_reverse:
        return Seed(vertex + 1, int(bases.offsets[text + 1]) - place, query_length - bases_before)
    return Seed(vertex, place - int(bases.offsets[text]) + 1, bases_before + 1)
