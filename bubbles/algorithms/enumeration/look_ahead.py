"""Enumeration towards one target, or within a length, by looking ahead.

Blocking is unsound under either: a vertex that failed on one path may succeed on a shorter one,
and a twin that may not be a target is never freed. So wherever the path can branch, this search
first asks whether a bubble can still be completed, as Sacomoto, Lacroix and Sagot (2013) do.

The answer is exact for a target alone, for a bound on arcs alone and for a bound on bases alone, so
the delay is polynomial. With two of them at once the question is NP-hard, and each only prunes. In
an acyclic block, :mod:`.steering` makes it exact for a target with a bound on arcs.

Birmelé et al. (2012), Efficient bubble enumeration in directed graphs.
https://doi.org/10.1007/978-3-642-34109-0_13
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from bubbles.algorithms.bubble_stream import END, UNIT, Sink, has_room
from bubbles.algorithms.enumeration.distances import (
    Frontier,
    begin,
    is_reached,
    offer,
    take_nearest,
)
from bubbles.algorithms.enumeration.first_arcs import (
    CURSOR_FIELDS,
    DEPTH,
    FIRST,
    TURN,
    Scope,
    SourceReach,
    first_leg_start,
    frontier_for_bases,
    may_end_at,
    most_weight,
    new_region,
    next_first_arc,
    report,
)
from bubbles.algorithms.enumeration.steering import can_finish, is_steered
from bubbles.core.arrays import ABSENT, Flags, Ints, Longs, ints, longs
from bubbles.core.kernel import kernel, kernel_helper

_STAMP = CURSOR_FIELDS
_WORK = CURSOR_FIELDS + 1


class Guided(NamedTuple):
    """The state of the search. The fields from ``seen`` on serve the look ahead."""

    cursor: Longs  #: where the search stands; :mod:`.first_arcs` names its fields
    region: SourceReach  #: what the current source can reach
    path: Ints  #: the vertex at each depth of the stack
    place: Ints  #: at each depth, the next arc to follow
    used: Flags  #: for each vertex, whether one of the two legs holds it
    weight: Longs  #: with a bound in bases: at each depth, what its leg weighs so far
    seen: Longs  #: for each vertex, the number of the last look ahead that met it
    queue: Ints  #: the vertices of the current look ahead, in the order met
    steps: Ints  #: the distance of each of those from where it began
    parent: Ints  #: the vertex from which each was reached
    route: Ints  #: a shortest way on to the target
    route_step: Ints  #: each vertex's place on that route, or 0
    goals: Frontier  #: with a bound in bases: where the second leg may arrive
    second: Frontier  #: the search for such a leg


def new_guided(scope: Scope) -> Guided:
    count = len(scope.vertex) + 2
    return Guided(
        cursor=longs(CURSOR_FIELDS + 2),
        region=new_region(scope),
        path=ints(count),
        place=ints(count),
        used=np.zeros(count, bool),
        weight=longs(len(scope.weights.own) + 2),
        seen=longs(count),
        queue=ints(count),
        steps=ints(count),
        parent=ints(count),
        route=ints(count),
        route_step=ints(count),
        goals=frontier_for_bases(scope),
        second=frontier_for_bases(scope),
    )


@kernel
def guided_search(scope: Scope, state: Guided, sink: Sink, quota: int) -> int:
    """The loop of :func:`blocking.blocking_search`, with a look ahead in place of blocking.

    ``used`` marks exactly the vertices on the stack, so the legs never meet.
    """
    cursor = state.cursor
    path = state.path
    place = state.place
    used = state.used
    out = scope.out
    into = scope.into
    level = state.region.level
    depth, turn = cursor[DEPTH], cursor[TURN]
    in_bases = scope.max_bases != ABSENT
    cursor[_WORK] = 0
    while cursor[_WORK] < quota and cursor[UNIT] < cursor[END]:
        cursor[_WORK] += 1
        vertex = path[depth]
        arc = place[depth]
        entering = ABSENT
        if depth == 0:
            cursor[_WORK] += next_first_arc(scope, state.region, cursor)
            if cursor[FIRST]:
                path[0] = scope.sources[cursor[UNIT]]
                arc = out.start[path[0]] + cursor[FIRST] - 1
                entering = first_leg_start(scope, state.region, cursor)
        elif turn == 0 and arc < out.start[vertex + 1]:
            place[depth] = arc + 1
            if _is_open(state, out.vertex[arc]):
                entering = out.vertex[arc]
        elif turn == 0 and arc == out.start[vertex + 1]:
            place[depth] = arc + 1
            if may_end_at(scope, path[0], vertex):
                turn = depth
                depth += 1
                path[depth] = vertex
                place[depth] = into.start[vertex]
                if in_bases:
                    state.weight[depth] = 0
        elif turn and arc < into.start[vertex + 1]:
            arc = _next_arc_within_reach(scope, state, vertex, arc, scope.max_arcs - (depth - turn))
            other = into.vertex[arc]
            if in_bases and not _second_leg_fits(scope, state, depth, arc):
                place[depth] = arc + 1
                continue
            if level[other] == 1 and state.region.rank[vertex] > cursor[FIRST]:
                if not has_room(sink):
                    break
                cursor[_WORK] += report(scope, state.region, sink, path, turn, depth)
            place[depth] = arc + 1
            if _may_lead_back(scope, state, other, scope.max_arcs - (depth - turn)):
                depth += 1
                path[depth] = other
                place[depth] = into.start[other]
                used[other] = True
        else:
            depth -= 1
            if turn and depth == turn:
                turn = 0
            else:
                used[vertex] = False
        if entering != ABSENT:
            depth += 1
            path[depth] = entering
            used[entering] = True
            if in_bases and not _first_leg_fits(scope, state, depth, arc):
                place[depth] = out.start[entering + 1] + 1
            else:
                place[depth] = _first_useful_arc(scope, state, entering, scope.max_arcs - depth)
    cursor[DEPTH] = depth
    cursor[TURN] = turn
    return cursor[_WORK]


@kernel_helper
def _is_open(state: Guided, vertex: int) -> bool:
    return state.region.level[vertex] > 1 and not state.used[vertex]


@kernel_helper
def _next_arc_within_reach(
    scope: Scope, state: Guided, vertex: int, first: int, allowance: int
) -> int:
    """The next arc into the vertex from near enough to the source, or else its last arc.

    Most arcs of a large tangle come from too far, and this passes them faster than the main loop.
    """
    last = scope.into.start[vertex + 1] - 1
    arc = first
    while arc < last:
        level = state.region.level[scope.into.vertex[arc]]
        if level == 1 or 1 < level <= allowance + 1:
            break
        arc += 1
    state.cursor[_WORK] += arc - first
    return arc


@kernel_helper
def _first_useful_arc(scope: Scope, state: Guided, vertex: int, allowance: int) -> int:
    """Where the search should start among the vertex's arcs.

    The place after its last arc stands for the swap arc, and the next one for a dead end.
    """
    first = scope.out.start[vertex]
    end = scope.out.start[vertex + 1]
    if allowance == 0 or scope.vertex[vertex] == scope.target:
        return end
    if end - first < 2 or _only_bases_bound(scope):
        return first
    if is_steered(scope.steering, vertex):
        return first if _can_be_steered(scope, state, vertex, allowance) else end + 1
    count = _look_ahead(scope, state, vertex, allowance)
    if scope.target != ABSENT:
        goal = state.queue[count - 1]
        if scope.vertex[goal] != scope.target or not _has_second_route(scope, state, goal):
            return end + 1
        state.queue[0] = goal
        count = 1
    return first if _joins_source(scope, state, count, scope.max_arcs) else end + 1


@kernel_helper
def _may_lead_back(scope: Scope, state: Guided, vertex: int, allowance: int) -> bool:
    if not _is_open(state, vertex) or state.region.level[vertex] - 1 > allowance:
        return False
    if scope.into.start[vertex + 1] - scope.into.start[vertex] < 2 or _only_bases_bound(scope):
        return True
    state.queue[0] = vertex
    return _joins_source(scope, state, 1, allowance)


@kernel_helper
def _only_bases_bound(scope: Scope) -> bool:
    return scope.target == ABSENT and scope.max_arcs == len(scope.exits)


@kernel_helper
def _visit(state: Guided, vertex: int, count: int, steps: int) -> int:
    """Queue the vertex if it is open and unseen, and return the queue's new length."""
    state.cursor[_WORK] += 1
    if not _is_open(state, vertex) or state.seen[vertex] == state.cursor[_STAMP]:
        return count
    state.seen[vertex] = state.cursor[_STAMP]
    state.steps[vertex] = steps
    state.queue[count] = vertex
    return count + 1


@kernel_helper
def _look_ahead(scope: Scope, state: Guided, start: int, allowance: int) -> int:
    """Queue what the first leg can still reach. The queue ends with the target, if that is met."""
    state.cursor[_STAMP] += 1
    state.queue[0] = start
    state.steps[start] = 0
    read = 0
    count = 1
    while read < count and state.steps[state.queue[read]] < allowance:
        tail = state.queue[read]
        read += 1
        for arc in range(scope.out.start[tail], scope.out.start[tail + 1]):
            head = scope.out.vertex[arc]
            if _visit(state, head, count, state.steps[tail] + 1) > count:
                count += 1
                state.parent[head] = tail
                if scope.vertex[head] == scope.target:
                    return count
    return count


@kernel_helper
def _joins_source(scope: Scope, state: Guided, count: int, allowance: int) -> bool:
    """Whether a second leg of at most ``allowance`` arcs reaches one of the queued vertices."""
    state.cursor[_STAMP] += 1
    for index in range(count):
        state.seen[state.queue[index]] = state.cursor[_STAMP]
        state.steps[state.queue[index]] = 0
    read = 0
    while read < count:
        head = state.queue[read]
        read += 1
        if state.steps[head] + state.region.level[head] - 1 <= allowance:
            if state.region.rank[head] > state.cursor[FIRST]:
                return True
            # One arc leads here from a predecessor, and at least one more from the source to that.
            if state.steps[head] + 2 > allowance:
                continue
            for arc in range(scope.into.start[head], scope.into.start[head + 1]):
                count = _visit(state, scope.into.vertex[arc], count, state.steps[head] + 1)
    return False


@kernel_helper
def _has_second_route(scope: Scope, state: Guided, goal: int) -> bool:
    """Whether both legs can reach the goal: look for a path that augments the route just found."""
    length = state.steps[goal]
    vertex = goal
    for step in range(length, -1, -1):
        state.route[step] = vertex
        state.route_step[vertex] = step
        vertex = state.parent[vertex]
    state.cursor[_STAMP] += 1
    source = state.path[0]
    count = 0
    for arc in range(scope.out.start[source] + state.cursor[FIRST], scope.out.start[source + 1]):
        count = _visit(state, scope.out.vertex[arc], count, 0)
    # Meeting the route opens the arcs of all its vertices before that point, to swap tails there.
    read = met = opened = 0
    while met < length and (read < count or opened < met):
        if opened < met:
            tail = state.route[opened]
            opened += 1
        else:
            tail = state.queue[read]
            read += 1
            if state.route_step[tail]:
                met = max(met, state.route_step[tail])
                continue
        for arc in range(scope.out.start[tail], scope.out.start[tail + 1]):
            count = _visit(state, scope.out.vertex[arc], count, 0)
    for step in range(length + 1):
        state.route_step[state.route[step]] = 0
    return met == length


@kernel_helper
def _can_be_steered(scope: Scope, state: Guided, tip: int, allowance: int) -> bool:
    """Whether the second leg can get past the first leg's tip, to where the table sees an end."""
    out = scope.out
    source = state.path[0]
    state.cursor[_STAMP] += 1
    count = 0
    for arc in range(out.start[source] + state.cursor[FIRST], out.start[source + 1]):
        count = _visit(state, out.vertex[arc], count, 1)
    read = 0
    while read < count:
        vertex = state.queue[read]
        read += 1
        if scope.steering.place[vertex] < scope.steering.place[tip]:
            for arc in range(out.start[vertex], out.start[vertex + 1]):
                count = _visit(state, out.vertex[arc], count, state.steps[vertex] + 1)
        elif can_finish(
            scope.steering, tip, vertex, allowance, scope.max_arcs - state.steps[vertex]
        ):
            return True
    return False


@kernel_helper
def _first_leg_fits(scope: Scope, state: Guided, depth: int, arc: int) -> bool:
    """Weigh the first leg, which has just taken this arc. Can a bubble still keep to its bases?

    It can if the two legs have ways to one vertex. Those ways need not be disjoint, since cutting
    them at their first meeting only shortens them.
    """
    out = scope.out
    goals = state.goals
    tip = state.path[depth]
    most = most_weight(scope, state.path[0])
    state.weight[depth] = state.weight[depth - 1] + scope.weights.out[arc]
    if state.weight[depth] > most:
        return False
    if out.start[tip + 1] - out.start[tip] < 2:
        return True
    begin(goals)
    offer(goals, tip, state.weight[depth], ABSENT)
    tail = take_nearest(goals)
    while tail != ABSENT:
        for onward in range(out.start[tail], out.start[tail + 1]):
            weight = goals.distance[tail] + scope.weights.out[onward]
            state.cursor[_WORK] += 1
            if weight <= most and _is_open(state, out.vertex[onward]):
                offer(goals, out.vertex[onward], weight, tail)
        tail = take_nearest(goals)
    return _reaches_goal(scope, state, most, scope.target)


@kernel_helper
def _second_leg_fits(scope: Scope, state: Guided, depth: int, arc: int) -> bool:
    """Weigh the second leg with one more arc backwards. Can it still get to the source?"""
    tail = scope.into.vertex[arc]
    state.weight[depth + 1] = state.weight[depth] + scope.weights.into[arc]
    left = most_weight(scope, state.path[0]) - state.weight[depth + 1]
    if tail == state.path[0]:
        return left >= 0
    if not _is_open(state, tail) or state.region.nearest.distance[tail] > left:
        return False
    if scope.into.start[tail + 1] - scope.into.start[tail] < 2:
        return True
    begin(state.goals)
    offer(state.goals, tail, 0, ABSENT)
    return _reaches_goal(scope, state, left, ABSENT)


@kernel_helper
def _reaches_goal(scope: Scope, state: Guided, most: int, target: int) -> bool:
    """Whether a second leg of at most this weight reaches a goal, and the target if any."""
    out = scope.out
    second = state.second
    source = state.path[0]
    begin(second)
    offer(second, source, 0, ABSENT)
    tail = take_nearest(second)
    while tail != ABSENT:
        skipped = state.cursor[FIRST] if tail == source else 0
        for arc in range(out.start[tail] + skipped, out.start[tail + 1]):
            head = out.vertex[arc]
            weight = second.distance[tail] + scope.weights.out[arc]
            state.cursor[_WORK] += 1
            if weight <= most:
                is_wanted = target == ABSENT or scope.vertex[head] == target
                if is_wanted and is_reached(state.goals, head):
                    return True
                if _is_open(state, head):
                    offer(second, head, weight, tail)
        tail = take_nearest(second)
    return False
