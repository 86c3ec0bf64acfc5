"""For each source, its targets, and the shortest bubble to each.

With a new vertex on each arc out of s, t has a bubble from s exactly when no vertex but s and t
lies on every path between them. The shortest has the least sum of its two legs, and is found as
by Suurballe (1974): the shortest path, and then the shortest way to augment it.

Suurballe (1974), Disjoint paths in a network. https://doi.org/10.1002/net.3230040204
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from bubbles.algorithms.bubble_stream import COUNT, END, UNIT, Sink, has_room, record, tally
from bubbles.algorithms.enumeration.distances import (
    Frontier,
    begin,
    is_reached,
    new_frontier,
    offer,
    take_nearest,
)
from bubbles.algorithms.enumeration.first_arcs import Scope, may_end_at
from bubbles.core.arrays import ABSENT, Flags, Ints, Longs, ints, longs
from bubbles.core.kernel import kernel, kernel_helper

# The cursor's fields after UNIT and END: how many vertices the source reaches, and the next one.
_REACHED, _NEXT, _WORK = range(2, 5)
# For one page of the table: the rows to pass over first, and how many to record, or 0 for all.
ROWS_TO_SKIP, ROWS_LEFT, _CURSOR_FIELDS = range(5, 8)
# A step of Dijkstra's search takes about as long as this many of a plain one.
_HEAP_STEP = 4


class Shortest(NamedTuple):
    cursor: Longs
    tree: Frontier  #: the shortest paths from the current source
    order: Ints  #: the vertices that it reaches, the nearest first
    rank: Ints  #: the place of each of those in ``order``
    gate: Ints  #: for each, the nearest vertex at or above it in the tree that no other dominates
    is_target: Flags  #: for each, whether it has a bubble from the source
    residue: Frontier  #: the search for the second path. Vertex v is entered at 2v, left at 2v + 1.
    after: Ints  #: for each vertex on the paths found so far, the next one, and else ``ABSENT``
    rows_from: Ints  #: a search that only counts keeps the rows of each source here


def new_shortest(scope: Scope) -> Shortest:
    count = len(scope.vertex)
    arcs = len(scope.out.vertex)
    return Shortest(
        cursor=longs(_CURSOR_FIELDS),
        tree=new_frontier(count, arcs),
        order=ints(count),
        rank=ints(count),
        gate=ints(count),
        is_target=np.zeros(count, bool),
        residue=new_frontier(2 * count, arcs),
        after=ints(count, ABSENT),
        rows_from=ints(count),
    )


@kernel
def shortest_search(scope: Scope, state: Shortest, sink: Sink, quota: int) -> int:
    """Record one bubble for each source and target. The nearest target comes first."""
    cursor = state.cursor
    cursor[_WORK] = 0
    while cursor[_WORK] < quota and cursor[UNIT] < cursor[END] and has_room(sink):
        source = scope.sources[cursor[UNIT]]
        cursor[_WORK] += 1
        if cursor[_REACHED] == 0:
            cursor[_REACHED] = _grow_tree(scope, state, source)
            _mark_targets(scope, state, source)
            cursor[_NEXT] = 1
        elif cursor[_NEXT] < cursor[_REACHED]:
            target = state.order[cursor[_NEXT]]
            cursor[_NEXT] += 1
            if state.is_target[target] and may_end_at(scope, source, target):
                if sink.detail == COUNT:
                    tally(sink, 1)
                    state.rows_from[source] += 1
                elif cursor[ROWS_TO_SKIP]:
                    cursor[ROWS_TO_SKIP] -= 1
                else:
                    _record_shortest(scope, state, sink, source, target)
                    cursor[ROWS_LEFT] -= 1
                    if cursor[ROWS_LEFT] == 0:
                        cursor[UNIT] = cursor[END]
        else:
            cursor[_REACHED] = 0
            cursor[UNIT] += 1
    return cursor[_WORK]


@kernel_helper
def _grow_tree(scope: Scope, state: Shortest, source: int) -> int:
    """Dijkstra's search. Returns how many vertices it reaches."""
    tree = state.tree
    stop = scope.exits[scope.vertex[source]]
    begin(tree)
    offer(tree, source, 0, ABSENT)
    reached = 0
    tail = take_nearest(tree)
    while tail != ABSENT:
        state.order[reached] = tail
        state.rank[tail] = reached
        state.is_target[tail] = False
        reached += 1
        if scope.vertex[tail] != stop:
            for arc in range(scope.out.start[tail], scope.out.start[tail + 1]):
                distance = tree.distance[tail] + scope.weights.out[arc]
                offer(tree, scope.out.vertex[arc], distance, tail)
                state.cursor[_WORK] += _HEAP_STEP
        tail = take_nearest(tree)
    return reached


@kernel_helper
def _mark_targets(scope: Scope, state: Shortest, source: int) -> None:
    """A vertex is a target if an arc enters it from behind another gate than its own.

    It is then a gate itself. At the end, each gate lies on every path to the vertices behind it.
    """
    reached = state.cursor[_REACHED]
    state.gate[source] = source
    has_changed = True
    while has_changed:
        for index in range(1, reached):
            vertex = state.order[index]
            parent = state.tree.came_from[vertex]
            state.gate[vertex] = vertex if parent == source else state.gate[parent]
            # The gates of later vertices are out of date, so their arcs wait for the second loop.
            if state.is_target[vertex] or _has_other_gate(scope, state, vertex, index):
                state.is_target[vertex] = True
                state.gate[vertex] = vertex
        has_changed = False
        for index in range(1, reached):
            vertex = state.order[index]
            if not state.is_target[vertex] and _has_other_gate(scope, state, vertex, reached):
                state.is_target[vertex] = True
                has_changed = True


@kernel_helper
def _has_other_gate(scope: Scope, state: Shortest, vertex: int, before: int) -> bool:
    """Whether a predecessor of a rank below ``before`` lies behind another gate."""
    for arc in range(scope.into.start[vertex], scope.into.start[vertex + 1]):
        tail = scope.into.vertex[arc]
        state.cursor[_WORK] += 1
        is_known = is_reached(state.tree, tail) and state.rank[tail] < before
        is_tree_arc = tail == state.tree.came_from[vertex]
        if is_known and not is_tree_arc and state.gate[tail] != state.gate[vertex]:
            return True
    return False


@kernel_helper
def _record_shortest(scope: Scope, state: Shortest, sink: Sink, source: int, target: int) -> None:
    after = state.after
    parent = state.tree.came_from
    onward = state.residue.came_from
    vertex = target
    while vertex != source:
        after[parent[vertex]] = vertex
        vertex = parent[vertex]
    _search_residue(scope, state, source, target)

    # Each arc that the second path takes forwards replaces the first path's arc out of its tail.
    one = after[source]
    other = onward[2 * source + 1] // 2
    node = 2 * other
    while node != 2 * target:
        if node % 2 == 1 and onward[node] != node - 1:
            after[node // 2] = onward[node] // 2
        node = onward[node]
    for arc in range(scope.out.start[source], scope.out.start[source + 1]):
        if scope.out.vertex[arc] == one:
            break
        if scope.out.vertex[arc] == other:
            one, other = other, one
            break
    first = _arcs_from(after, one, target) + 1
    second = _arcs_from(after, other, target) + 1
    # In place of a closing arc, the record names an arc of the source's copy, and so its block.
    at = record(sink, scope.vertex[source], first, second, 0, scope.out.start[source], True)
    _spell(scope, after, sink, at, source, one, first)
    _spell(scope, after, sink, at + first + 1, source, other, second)
    state.cursor[_WORK] += first + second

    node = 2 * source + 1
    while node != 2 * target:
        after[node // 2] = ABSENT
        node = onward[node]
    vertex = target
    while vertex != source:
        vertex = parent[vertex]
        after[vertex] = ABSENT


@kernel_helper
def _search_residue(scope: Scope, state: Shortest, source: int, target: int) -> None:
    """Find the shortest second path, which may take the first one backwards.

    An arc costs what it adds to the distance of its head, which is never negative. The search runs
    back from the target, because under those costs it then stays near the bubble.
    """
    residue = state.residue
    from_source = state.tree.distance
    begin(residue)
    offer(residue, 2 * target, 0, ABSENT)
    node = take_nearest(residue)
    while node != 2 * source + 1:
        vertex = node // 2
        distance = residue.distance[node]
        is_on_path = state.after[vertex] != ABSENT
        if node % 2 == 1:
            offer(residue, 2 * (state.after[vertex] if is_on_path else vertex), distance, node)
        else:
            if is_on_path:
                offer(residue, node + 1, distance, node)
            for arc in range(scope.into.start[vertex], scope.into.start[vertex + 1]):
                tail = scope.into.vertex[arc]
                state.cursor[_WORK] += _HEAP_STEP
                if is_reached(state.tree, tail) and state.after[tail] != vertex:
                    cost = from_source[tail] + scope.weights.into[arc] - from_source[vertex]
                    offer(residue, 2 * tail + 1, distance + cost, node)
        node = take_nearest(residue)


@kernel_helper
def _arcs_from(after: Ints, vertex: int, target: int) -> int:
    arcs = 0
    while vertex != target:
        vertex = after[vertex]
        arcs += 1
    return arcs


@kernel_helper
def _spell(
    scope: Scope, after: Ints, sink: Sink, at: int, source: int, vertex: int, arcs: int
) -> None:
    """Write the leg of so many arcs that leaves the source for this vertex."""
    sink.vertices[at] = scope.vertex[source]
    for place in range(at + 1, at + arcs + 1):
        sink.vertices[place] = scope.vertex[vertex]
        vertex = after[vertex]
