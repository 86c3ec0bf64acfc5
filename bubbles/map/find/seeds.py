"""Where a graph shares short words with a query: the places from which to align the two."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from bubbles.algorithms.nucleotides import Bases, base_at, base_count
from bubbles.core.arrays import Bytes, Ints, Longs, ints, longs
from bubbles.core.graph import Adjacency, Graph
from bubbles.core.kernel import kernel, kernel_helper
from bubbles.core.work import progress, spend

#: With one edit in twenty bases, a query of 200 or more has 18 bases in a row without any.
WORD = 16
_MASK = 4**WORD - 1
_MOST_SEEDS = 20_000
# A tangle of tiny segments has too many walks, so only this many arcs are tried from each vertex.
_MOST_ARCS = 400
_DEPTH = 4 * WORD
_BATCH = 16_384
_QUOTA = 4_000_000
# The places of ``_Found.cursor``.
_VERTEX, _OFFSET, _COUNT = range(3)
# An odd number whose product with a word spreads similar words over the table.
_SCATTER = 0x2545F491


class Seed(NamedTuple):
    """A stretch without edits, given by where it ends in a vertex and in the query."""

    vertex: int
    end: int
    query_end: int


class _Words(NamedTuple):
    """The query's words, with two bits a base, in a table with open addressing."""

    #: The word in each slot. The number of slots is a power of two.
    word: Longs
    #: Where the word first ends in the query, or 0 in a free slot.
    end: Ints


class _Found(NamedTuple):
    #: The fields of each seed.
    vertex: Ints
    #: Where it ends in its vertex.
    end: Ints
    #: Where it ends in the query.
    query_end: Ints
    #: How many words in a row it joins.
    words: Ints
    #: The next vertex and offset to look at, and how many seeds there are.
    cursor: Longs


class _Stack(NamedTuple):
    """A depth-first search beyond a vertex's end, with an entry for each vertex of the walk."""

    #: The next arc to try.
    arc: Ints
    #: The arc after its last.
    stop: Ints
    #: The last bases so far, as a word.
    word: Longs
    #: How many of the last bases are A, C, G or T.
    valid: Ints
    #: How many bases the walk has added.
    added: Ints


def find_seeds(graph: Graph, bases: Bases, overlaps: Ints, query: Bytes) -> list[Seed]:
    """The longest seeds first. They may span links. The time is linear in the graph's bases."""
    slots = 1 << (4 * len(query)).bit_length()
    words = _Words(longs(slots), ints(slots))
    _index(query, words)
    found = _Found(ints(_BATCH), ints(_BATCH), ints(_BATCH), ints(_BATCH), longs(3))
    stack = _Stack(ints(_DEPTH), ints(_DEPTH), longs(_DEPTH), ints(_DEPTH), ints(_DEPTH))
    scan = _scan.sized((len(bases.data) + WORD * graph.arc_count) // 2)
    best = np.zeros((0, 4), np.int32)  # A row has the fields of a seed, and then its words.
    while found.cursor[_VERTEX] < graph.vertex_count:
        progress("vertices", int(found.cursor[_VERTEX]), graph.vertex_count)
        spend(scan(bases, graph.out, overlaps, words, stack, found))
        batch = np.column_stack([found.vertex, found.end, found.query_end, found.words])
        best = np.vstack([best, batch[: found.cursor[_COUNT]]])
        longest_first = np.argsort(-best[:, -1], kind="stable")
        best = best[longest_first[:_MOST_SEEDS]]
    return [Seed(vertex, end, query_end) for vertex, end, query_end, _ in best.tolist()]


@kernel_helper
def _shifted(word: int, valid: int, base: int) -> tuple[int, int]:
    """The word and its count of valid bases after one more base. An unknown base resets both."""
    if base == 0:
        return 0, 0
    return (word << 2 | base - 1) & _MASK, min(valid + 1, WORD)


@kernel_helper
def _slot(words: _Words, word: int) -> int:
    """The slot that holds the word, or the free one that would."""
    slot = (word * _SCATTER >> 24) & (len(words.end) - 1)
    while words.end[slot] and words.word[slot] != word:
        slot = (slot + 1) & (len(words.end) - 1)
    return slot


@kernel_helper
def _note(words: _Words, word: int, vertex: int, end: int, found: _Found) -> None:
    """If the query has this word, lengthen the last seed by it, or add a seed."""
    query_end = words.end[_slot(words, word)]
    if query_end == 0:
        return
    last = found.cursor[_COUNT] - 1
    is_next = last >= 0 and found.vertex[last] == vertex and found.end[last] == end - 1
    if not (is_next and found.query_end[last] == query_end - 1):
        last += 1
        found.vertex[last] = vertex
        found.words[last] = 0
        found.cursor[_COUNT] += 1
    found.end[last] = end
    found.query_end[last] = query_end
    found.words[last] += 1


@kernel_helper
def _cross_links(
    bases: Bases, out: Adjacency, overlaps: Ints, words: _Words, stack: _Stack, found: _Found
) -> int:
    """Note the words that start in the vertex at the stack's foot and end in a later one."""
    depth = 0
    tried = 0
    while depth >= 0 and tried < _MOST_ARCS:
        arc = stack.arc[depth]
        if arc == stack.stop[depth]:
            depth -= 1
            continue
        stack.arc[depth] += 1
        tried += 1
        if depth == 0 and overlaps[arc] >= WORD - 1:
            continue  # Each such word lies whole in the next vertex.
        head = out.vertex[arc]
        word = stack.word[depth]
        valid = stack.valid[depth]
        count = max(min(base_count(bases, head) - overlaps[arc], WORD - 1 - stack.added[depth]), 0)
        for place in range(overlaps[arc], overlaps[arc] + count):
            word, valid = _shifted(word, valid, base_at(bases, head, place))
            if valid == WORD:
                _note(words, word, head, place + 1, found)
        added = stack.added[depth] + count
        if added < WORD - 1 and depth + 1 < _DEPTH and base_count(bases, head):
            depth += 1
            stack.arc[depth] = out.start[head]
            stack.stop[depth] = out.start[head + 1]
            stack.word[depth] = word
            stack.valid[depth] = valid
            stack.added[depth] = added
    return tried


@kernel
def _index(query: Bytes, words: _Words) -> None:
    """Put each word of the query in the table."""
    word = 0
    valid = 0
    for place in range(len(query)):
        word, valid = _shifted(word, valid, query[place])
        slot = _slot(words, word)
        if valid == WORD and not words.end[slot]:
            words.word[slot] = word
            words.end[slot] = place + 1


@kernel
def _scan(
    bases: Bases, out: Adjacency, overlaps: Ints, words: _Words, stack: _Stack, found: _Found
) -> int:
    """Collect seeds from the cursor on, until the quota or the room is spent. Return the work."""
    cursor = found.cursor
    room = _BATCH - WORD * _MOST_ARCS  # The rest is for the words across one vertex's links.
    work = 0
    cursor[_COUNT] = 0
    while cursor[_VERTEX] < len(out.start) - 1:
        vertex = cursor[_VERTEX]
        word = 0
        valid = 0
        for place in range(max(cursor[_OFFSET] - WORD + 1, 0), base_count(bases, vertex)):
            if work >= _QUOTA or cursor[_COUNT] >= room:
                cursor[_OFFSET] = place
                return work
            work += 1
            word, valid = _shifted(word, valid, base_at(bases, vertex, place))
            if valid == WORD:
                _note(words, word, vertex, place + 1, found)
        if valid:
            stack.arc[0] = out.start[vertex]
            stack.stop[0] = out.start[vertex + 1]
            stack.word[0] = word
            stack.valid[0] = valid
            stack.added[0] = 0
            work += _cross_links(bases, out, overlaps, words, stack, found)
        cursor[_VERTEX] += 1
        cursor[_OFFSET] = 0
    return work
