"""Count the bubbles of a narrow graph with cycles, by eliminating its vertices one by one.

Without directions, a bubble is a simple cycle with two *turns*: its source, where both arcs lead
out, and its target, where both lead in. A *table* stands for some of the arcs. It counts the ways
to choose pieces of path among them, by what the rest of the graph can see of each choice.
Eliminating a vertex joins all tables that hold it into one.

The work is linear in the graph, and exponential in the *width*: the most neighbours that a vertex
has when its turn comes.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import lru_cache
from heapq import heapify, heappop, heappush
from itertools import combinations
from typing import NamedTuple, TypeAlias

import numpy as np

from bubbles.algorithms.allowance import Allowance
from bubbles.core.arrays import Array
from bubbles.core.work import PYTHON_STEP, spend

MOST_WIDTH = 9

# The sides by which an edge can meet a vertex. Two edges on one side make a turn.
OUT, IN, STRAIGHT_OUT, STRAIGHT_IN, LEFT, RIGHT, ANYWHERE = range(7)
_SIDE_BITS = 3
_SIDE_MASK = (1 << _SIDE_BITS) - 1

# The turns that a cycle has made, as bits. It may make each once, and never a barred one.
SOURCE_TURN = 1
TARGET_TURN = 2
_BARRED_TURN = 4
_TURN_ON = {
    OUT: SOURCE_TURN,
    IN: TARGET_TURN,
    STRAIGHT_OUT: _BARRED_TURN,
    STRAIGHT_IN: _BARRED_TURN,
    LEFT: SOURCE_TURN,
    RIGHT: SOURCE_TURN,
    ANYWHERE: 0,
}

_STEPS_A_VERTEX = 10
# A rough guess: each further neighbour multiplies a vertex's steps by this much.
_GROWTH = 4
_STEPS_TO_GLUE = 12
_STEPS_TO_ORDER = 60
_PEELINGS = 20


class Edge(NamedTuple):
    one: int
    one_side: int
    other: int
    other_side: int


#: The vertices in the order of their elimination, each with the neighbours that it then has.
Order: TypeAlias = list[tuple[int, set[int]]]


class _Outline(NamedTuple):
    """Which vertices a choice of edges meets, as bits by slot, and which turns it makes."""

    open: int  #: those with one chosen edge
    full: int  #: those with two
    turns: int


#: The two ends of each piece of path, all sorted. An end is a vertex's slot, and then its side.
_Pieces: TypeAlias = tuple[tuple[int, int], ...]
_Table: TypeAlias = dict[_Outline, dict[_Pieces, int]]


def is_surely_wide(tails: Array, heads: Array) -> bool:
    """A quick test, which spares ordering a large tangle: some part has too many edges."""
    keys = np.sort(np.minimum(tails, heads).astype(np.int64) << 32 | np.maximum(tails, heads))
    keys = keys[np.diff(keys, prepend=0) > 0]  # An arc and its reverse are one edge.
    ones, others = keys >> 32, keys & 0xFFFFFFFF
    for _ in range(_PEELINGS):
        degrees = np.bincount(np.concatenate([ones, others]))
        is_kept = (degrees[ones] > MOST_WIDTH) & (degrees[others] > MOST_WIDTH)
        if not is_kept.any():
            return False
        if is_kept.all() or len(ones) > MOST_WIDTH * np.count_nonzero(degrees):
            return True
        ones, others = ones[is_kept], others[is_kept]
    return False


def least_fill_order(edges: Iterable[Edge]) -> Order | None:
    """Always take the vertex that leaves the fewest new edges. None if that gets too wide."""
    neighbours: defaultdict[int, set[int]] = defaultdict(set)
    for edge in edges:
        neighbours[edge.one].add(edge.other)
        neighbours[edge.other].add(edge.one)

    def priority(vertex: int) -> tuple[int, int, int]:
        around = neighbours[vertex]
        fill = sum(other not in neighbours[one] for one, other in combinations(around, 2))
        return fill, len(around), vertex

    queue = [priority(vertex) for vertex, near in neighbours.items() if len(near) <= MOST_WIDTH]
    heapify(queue)
    order: Order = []
    while queue:
        entry = heappop(queue)
        vertex = entry[-1]
        if vertex not in neighbours or len(neighbours[vertex]) > MOST_WIDTH:
            continue
        if (current := priority(vertex)) > entry:
            heappush(queue, current)
            continue
        around = neighbours.pop(vertex)
        order.append((vertex, around))
        for other in around:
            neighbours[other] |= around
            neighbours[other] -= {other, vertex}
        for other in around:
            if len(neighbours[other]) <= MOST_WIDTH:
                heappush(queue, priority(other))
        spend(_STEPS_TO_ORDER * PYTHON_STEP)
    return None if neighbours else order


def likely_steps(order: Order) -> int:
    """A guess at the work of :func:`count_cycles`."""
    return sum(_STEPS_A_VERTEX * _GROWTH ** len(around) for _, around in order)


def count_cycles(edges: Sequence[Edge], order: Order, turns: int, allowance: Allowance) -> int:
    """The number of simple cycles that make exactly these turns.

    >>> edges = [Edge(tail, OUT, head, IN) for tail, head in [(0, 1), (1, 2), (0, 2), (2, 0)]]
    >>> count_cycles(edges, least_fill_order(edges), SOURCE_TURN | TARGET_TURN, Allowance())
    1
    """
    return _Elimination(order, turns, allowance).count(edges)


class _Elimination:
    def __init__(self, order: Order, turns: int, allowance: Allowance) -> None:
        self._order = order
        self._turns = turns
        self._allowance = allowance
        self._rank = {vertex: rank for rank, (vertex, _) in enumerate(order)}
        self._slot = _slots(order)
        #: The tables that wait for each vertex, which is the first of theirs to be eliminated.
        self._waiting: defaultdict[int, list[_Table]] = defaultdict(list)
        self._waiting_entries = 0
        self._cycles = 0

    def count(self, edges: Sequence[Edge]) -> int:
        edges_at = defaultdict(list)
        for edge in edges:
            edges_at[self._first_of((edge.one, edge.other))].append(edge)
        for vertex, around in self._order:
            waiting = self._waiting.pop(vertex, [])
            tables = sorted([*waiting, *map(self._table_of, edges_at[vertex])], key=_size)
            bit = 1 << self._slot[vertex]
            joined = tables[0]
            for index in range(1, len(tables)):
                is_last = index == len(tables) - 1
                joined = self._join(joined, tables[index], bit if is_last else 0)
            self._waiting_entries -= sum(map(_size, waiting))
            if around:
                table = _without(joined, bit)
                self._waiting[self._first_of(around)].append(table)
                self._waiting_entries += _size(table)
        return self._cycles

    def _first_of(self, vertices: Iterable[int]) -> int:
        return min(vertices, key=self._rank.__getitem__)

    def _table_of(self, edge: Edge) -> _Table:
        """The edge is unused, or is one piece."""
        one, other = self._slot[edge.one], self._slot[edge.other]
        ends = one << _SIDE_BITS | edge.one_side, other << _SIDE_BITS | edge.other_side
        return {
            _Outline(0, 0, 0): {(): 1},
            _Outline(1 << one | 1 << other, 0, 0): {((min(ends), max(ends)),): 1},
        }

    def _join(self, one: _Table, other: _Table, not_open: int) -> _Table:
        """Every choice from both tables that leaves no end at the slots in ``not_open``.

        A choice that closes a cycle is counted at once, and is not kept.
        """
        joined: _Table = {}

        def entries() -> int:
            return self._waiting_entries + _size(one) + 2 * _size(joined)

        for (open_1, full_1, turns_1), choices_1 in one.items():
            for (open_2, full_2, turns_2), choices_2 in other.items():
                has_third_edge = full_1 & (open_2 | full_2) or full_2 & open_1
                if has_third_edge or turns_1 & turns_2 or (open_1 ^ open_2) & not_open:
                    continue
                full = full_1 | full_2 | (open_1 & open_2)
                for pieces_1, count_1 in choices_1.items():
                    for pieces_2, count_2 in choices_2.items():
                        glued = _glued(pieces_1, pieces_2)
                        if glued is None or glued.turns & (turns_1 | turns_2):
                            continue
                        turns = glued.turns | turns_1 | turns_2
                        if not glued.is_cycle:
                            choices = joined.setdefault(_Outline(open_1 ^ open_2, full, turns), {})
                            choices[glued.pieces] = choices.get(glued.pieces, 0) + count_1 * count_2
                        elif turns == self._turns:
                            self._cycles += count_1 * count_2
                    self._allowance.take(_STEPS_TO_GLUE * len(choices_2), count_1, entries)
            self._allowance.take(len(other), 1, entries)
        return joined


def _slots(order: Order) -> dict[int, int]:
    """A small number for each vertex, which differs from that of any vertex in a table with it."""
    slot: dict[int, int] = {}
    for vertex, around in reversed(order):
        taken = {slot[other] for other in around}
        slot[vertex] = next(free for free in range(len(around) + 1) if free not in taken)
    return slot


def _size(table: _Table) -> int:
    return sum(map(len, table.values()))


def _without(table: _Table, bit: int) -> _Table:
    """Forget a vertex that will get no more edges. No piece may end there."""
    smaller: _Table = {}
    for outline, choices in table.items():
        if not outline.open & bit:
            merged = smaller.setdefault(
                _Outline(outline.open, outline.full & ~bit, outline.turns), {}
            )
            for pieces, count in choices.items():
                merged[pieces] = merged.get(pieces, 0) + count
    return smaller


class _Glued(NamedTuple):
    pieces: _Pieces
    turns: int  #: those that the gluing made
    is_cycle: bool


@lru_cache(maxsize=1 << 15)
def _glued(one: _Pieces, other: _Pieces) -> _Glued | None:
    """Two sets of pieces, joined at common ends. None if that can be part of no wanted cycle."""
    # For each slot at which a piece ends: that end, and the piece's far end.
    piece_at = {}
    for start, finish in one:
        piece_at[start >> _SIDE_BITS] = start, finish
        piece_at[finish >> _SIDE_BITS] = finish, start
    turns = 0
    cycles = 0
    for piece in other:
        far_ends = []
        for end in piece:
            if end >> _SIDE_BITS not in piece_at:
                far_ends.append(end)
                continue
            met, far = piece_at.pop(end >> _SIDE_BITS)
            far_ends.append(far)
            turn = _TURN_ON[end & _SIDE_MASK] if met == end else 0
            if turn & (turns | _BARRED_TURN):
                return None
            turns |= turn
        start, finish = far_ends
        if start >> _SIDE_BITS == piece[1] >> _SIDE_BITS:
            cycles += 1
        else:
            piece_at[start >> _SIDE_BITS] = start, finish
            piece_at[finish >> _SIDE_BITS] = finish, start
    if cycles > 1 or (cycles and piece_at):
        return None
    pieces = tuple(sorted(ends for ends in piece_at.values() if ends[0] < ends[1]))
    return _Glued(pieces, turns, cycles == 1)
