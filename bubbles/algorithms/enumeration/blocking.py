"""CYCLE and UNBLOCK (Birmelé et al. 2012), run afresh for each first arc, with linear delay.

G′ₛ is never built. Vertex v is the node 2v and its twin 2v + 1, whose successors are the twins of
the predecessors of v. An entry of a B-list is an arc of G′ₛ, so each is listed at most once.

Birmelé et al. (2012), Efficient bubble enumeration in directed graphs.
https://doi.org/10.1007/978-3-642-34109-0_13
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from bubbles.algorithms.bubble_stream import END, UNIT, Sink, has_room
from bubbles.algorithms.enumeration.first_arcs import (
    CURSOR_FIELDS,
    DEPTH,
    FIRST,
    TOUCHED,
    TURN,
    Scope,
    SourceReach,
    first_leg_start,
    may_end_at,
    new_region,
    next_first_arc,
    report,
)
from bubbles.core.arrays import ABSENT, Bytes, Flags, Ints, Longs, ints, longs
from bubbles.core.kernel import kernel, kernel_helper

_FREE, _BLOCKED, _TWINNED = range(3)


class _Lists(NamedTuple):
    """The B-lists, linked through arcs: those of G, then their twins, then the swap arcs."""

    first: Ints  #: for each node, 1 + the first arc that waits for it
    following: Ints  #: for each arc, 1 + the next arc of its list, or 0 at the end
    waiter: Ints  #: for each arc, 1 + its tail while it is listed


class Blocking(NamedTuple):
    cursor: Longs  #: where the search stands; :mod:`.first_arcs` names its fields
    region: SourceReach  #: what the current source can reach
    status: Bytes  #: for each node, whether it is free, blocked or twinned
    lists: _Lists  #: who waits for whom to be unblocked
    path: Ints  #: the vertex at each depth of the stack
    place: Ints  #: at each depth, the next arc to follow
    found: Flags  #: at each depth, whether a bubble has been found beyond it
    freed: Ints  #: the nodes whose lists UNBLOCK has yet to empty
    touched: Ints  #: the vertices entered since the last first arc, which must be reset
    is_touched: Flags  #: for each vertex, whether ``touched`` holds it


def new_blocking(scope: Scope) -> Blocking:
    nodes = 2 * len(scope.vertex) + 1
    arcs = 2 * len(scope.out.vertex) + len(scope.vertex)
    return Blocking(
        cursor=longs(CURSOR_FIELDS),
        region=new_region(scope),
        status=np.zeros(nodes, np.uint8),
        lists=_Lists(ints(nodes), ints(arcs), ints(arcs)),
        path=ints(nodes),
        place=ints(nodes),
        found=np.zeros(nodes, bool),
        freed=ints(nodes),
        touched=ints(nodes),
        is_touched=np.zeros(nodes, bool),
    )


@kernel
def blocking_search(scope: Scope, state: Blocking, sink: Sink, quota: int) -> int:
    """CYCLE, with ``path`` as its stack. A turn of the loop does the first that applies:

    - with an empty stack, take the next first arc;
    - on the first leg, follow the next arc of G, and after the last one the swap arc;
    - on the second leg, follow the next arc backwards, and report a bubble if it reaches s;
    - with no arc left, unblock the vertex or let it wait, and pop it.

    A vertex on the first leg keeps its twin from being free, so the legs never meet. A node that
    has left the stack stays blocked only while every way from it back to s is barred.
    """
    cursor = state.cursor
    path = state.path
    place = state.place
    status = state.status
    out = scope.out
    into = scope.into
    level = state.region.level
    depth = cursor[DEPTH]
    turn = cursor[TURN]  # It is 0 before the swap arc.
    work = 0
    while work < quota and cursor[UNIT] < cursor[END]:
        work += 1
        vertex = path[depth]
        arc = place[depth]
        entering = ABSENT
        if depth == 0:
            work += _start_afresh(state) + next_first_arc(scope, state.region, cursor)
            if cursor[FIRST]:
                path[0] = scope.sources[cursor[UNIT]]
                entering = first_leg_start(scope, state.region, cursor)
        elif turn == 0 and arc < out.start[vertex + 1]:
            place[depth] = arc + 1
            if level[out.vertex[arc]] > 1 and status[2 * out.vertex[arc]] == _FREE:
                entering = out.vertex[arc]
        elif turn == 0 and status[2 * vertex + 1] == _TWINNED:
            turn = depth
            entering = vertex
        elif turn and arc < into.start[vertex + 1]:
            other = into.vertex[arc]
            if level[other] > 1 and status[2 * other + 1] == _FREE:
                entering = other
            elif level[other] == 1 and state.region.rank[vertex] > cursor[FIRST]:
                if not has_room(sink):
                    break
                state.found[depth] = True
                if not may_end_at(scope, path[0], path[turn]):
                    # Unblocking needs one way back, and all others would be mirror images too.
                    for twin in range(turn + 1, depth + 1):
                        place[twin] = into.start[path[twin] + 1]
                    continue
                work += report(scope, state.region, sink, path, turn, depth)
            place[depth] = arc + 1
        else:
            if state.found[depth]:
                work += _unblock(state, 2 * vertex + (turn > 0))
                state.found[depth - 1] = True
            else:
                work += _wait_for_successors(scope, state, vertex, turn > 0)
            depth -= 1
            if depth == turn:
                turn = 0
        if entering != ABSENT:
            depth += 1
            path[depth] = entering
            state.found[depth] = False
            place[depth] = into.start[entering] if turn else out.start[entering]
            status[2 * entering + (turn > 0)] = _BLOCKED
            if turn == 0 and status[2 * entering + 1] == _FREE:
                status[2 * entering + 1] = _TWINNED
            if not state.is_touched[entering]:
                state.is_touched[entering] = True
                state.touched[cursor[TOUCHED]] = entering
                cursor[TOUCHED] += 1
    cursor[DEPTH] = depth
    cursor[TURN] = turn
    return work


@kernel_helper
def _unblock(state: Blocking, node: int) -> int:
    lists = state.lists
    state.status[node] = _FREE
    state.freed[0] = node
    waiting = 1
    work = 0
    while waiting:
        waiting -= 1
        entry = lists.first[state.freed[waiting]]
        lists.first[state.freed[waiting]] = 0
        while entry:
            waiter = lists.waiter[entry - 1] - 1
            lists.waiter[entry - 1] = 0
            entry = lists.following[entry - 1]
            work += 1
            if state.status[waiter] == _BLOCKED:
                state.status[waiter] = _FREE
                state.freed[waiting] = waiter
                waiting += 1
    return work


@kernel_helper
def _wait_for_successors(scope: Scope, state: Blocking, vertex: int, twin: bool) -> int:
    arcs = len(scope.out.vertex)
    side = int(twin)
    rows = scope.into if twin else scope.out
    for arc in range(rows.start[vertex], rows.start[vertex + 1]):
        # What was never entered is outside the region, and can never be unblocked.
        if state.is_touched[rows.vertex[arc]]:
            _wait(state.lists, side * arcs + arc, 2 * vertex + side, 2 * rows.vertex[arc] + side)
    if not twin:
        _wait(state.lists, 2 * arcs + vertex, 2 * vertex, 2 * vertex + 1)
    return rows.start[vertex + 1] - rows.start[vertex]


@kernel_helper
def _wait(lists: _Lists, arc: int, waiter: int, node: int) -> None:
    if lists.waiter[arc] == 0:
        lists.waiter[arc] = waiter + 1
        lists.following[arc] = lists.first[node]
        lists.first[node] = arc + 1


@kernel_helper
def _start_afresh(state: Blocking) -> int:
    """Free all that the last run entered, at a cost in proportion to that run alone."""
    count = state.cursor[TOUCHED]
    for index in range(count):
        vertex = state.touched[index]
        state.is_touched[vertex] = False
        _unblock(state, 2 * vertex)
        _unblock(state, 2 * vertex + 1)
    state.cursor[TOUCHED] = 0
    return count
