"""The pair near a vertex that comes closest to being a superbubble.

The candidates are the nearest forks behind the vertex, each with the joins near the first place
where two of its branches meet. A pair's faults are the arcs that lead into or out of the paths
between its ends, and one more if those paths hold a cycle. Faults are counted in a ball around the
fork, since a leak that comes back by way of the whole graph is still one leak.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from bubbles.core.arrays import Flags, Ints, ints
from bubbles.core.graph import Adjacency, Graph
from bubbles.core.kernel import kernel
from bubbles.core.work import spend
from bubbles.diagnosis.reach import reach

# How many forks are tried, and how many joins for each.
_FORKS = 8
_JOINS = 32
# A ball has this many vertices more than twice those that it needs.
_MARGIN = 200
# The joins of one fork may together cost this many visits, so that a huge ball stays linear.
_VISITS = 2_000_000


class Miss(NamedTuple):
    """A candidate. The least one is the best."""

    #: 0 if the vertex lies between the two ends, 1 if it leads in, and more the further it is past.
    distance: int
    faults: int
    ends_at_vertex: bool
    size: int
    entrance: int
    exit: int


class _Ball(NamedTuple):
    order: Ints  #: the vertices reached, nearest first
    rank: Ints  #: each vertex's place in ``order``, from 1; 0 outside
    branch: Ints  #: by place, the fork's successor that the vertex was reached through
    meets: Flags  #: by place, whether a second branch reaches the vertex too


def nearest_miss(graph: Graph, vertex: int, can_open: Flags, can_close: Flags) -> Miss | None:
    """The best candidate whose ends are marked, if two paths part and meet anywhere near."""
    has_loop = np.zeros(graph.vertex_count, bool)
    has_loop[graph.heads[graph.tails == graph.heads]] = True
    forks = can_open & (graph.out_degrees - has_loop > 1)
    joins = can_close & (graph.in_degrees - has_loop > 1)
    misses = list(_candidates(graph, vertex, forks, joins))
    if all(miss.distance for miss in misses):
        # The vertex may lie on a stray branch that leads into a bubble.
        onward = reach(graph.out, vertex).order[1:]
        joins_ahead = onward[graph.in_degrees[onward] - has_loop[onward] > 1]
        if len(joins_ahead):
            join = int(joins_ahead[0])
            misses += (
                miss._replace(distance=1)
                for miss in _candidates(graph, join, forks, joins)
                if not miss.distance and join != miss.entrance
            )
    return min(misses, default=None)


def _candidates(graph: Graph, vertex: int, forks: Flags, joins: Flags) -> Iterator[Miss]:
    count = graph.vertex_count
    behind = reach(graph.into, vertex).order
    for passed, fork in enumerate(behind[forks[behind]][:_FORKS].tolist()):
        ball = _Ball(ints(count), ints(count), ints(count), np.zeros(count, bool))
        size = _grow_ball(graph.out, fork, vertex, ball)
        if not ball.meets[:size].any():
            continue
        places = 1 + np.flatnonzero(joins[ball.order[1:size]])
        places = np.concatenate([places[ball.meets[places]], places[~ball.meets[places]]])
        for join in ball.order[places[: min(_JOINS, 1 + _VISITS // size)]].tolist():
            spend(size)
            waiting = ints(size + 1)
            between = ints(size)
            found = _gather(graph.into, fork, join, ball.rank, waiting, between)
            ways_out = _neighbours_marked(graph.out, fork, ball.rank, waiting)
            ways_in = _neighbours_marked(graph.into, join, ball.rank, waiting)
            if ways_out < 2 or ways_in < 2:
                continue
            distance = 0 if waiting[ball.rank[vertex]] else 2 + passed
            faults = _count_faults(graph.out, graph.into, ball.rank, waiting, between[:found], fork)
            yield Miss(distance, faults, join == vertex, found, fork, join)


def _neighbours_marked(rows: Adjacency, vertex: int, rank: Ints, marks: Ints) -> int:
    others = rows.of(vertex)
    return int(np.count_nonzero(marks[rank[others[others != vertex]]]))


@kernel
def _grow_ball(out: Adjacency, fork: int, wanted: int, ball: _Ball) -> int:
    """Search until two branches have met and ``wanted`` is reached, and then as far again."""
    order, rank, branch, meets = ball
    order[0] = fork
    rank[fork] = 1
    done = 0
    size = 1
    enough = -1
    have_met = False
    while done < size and (enough < 0 or size < enough):
        for arc in range(out.start[order[done]], out.start[order[done] + 1]):
            head = out.vertex[arc]
            if rank[head] == 0:
                order[size] = head
                branch[size] = branch[done] if done else head
                size += 1
                rank[head] = size
            elif head != fork and branch[rank[head] - 1] != branch[done]:
                meets[rank[head] - 1] = have_met = True
        done += 1
        if enough < 0 and have_met and rank[wanted]:
            enough = 2 * size + _MARGIN
    return size


@kernel
def _gather(into: Adjacency, fork: int, join: int, rank: Ints, marks: Ints, between: Ints) -> int:
    """List the ball's vertices that reach the join without passing the fork, and mark them."""
    between[0] = join
    marks[rank[join]] = 1
    done = 0
    found = 1
    while done < found:
        head = between[done]
        done += 1
        if head != fork:
            for place in range(into.start[head], into.start[head + 1]):
                tail = into.vertex[place]
                if rank[tail] and not marks[rank[tail]]:
                    between[found] = tail
                    marks[rank[tail]] = 1
                    found += 1
    return found


@kernel
def _count_faults(
    out: Adjacency, into: Adjacency, rank: Ints, waiting: Ints, between: Ints, fork: int
) -> int:
    """``waiting`` marks what is between, by rank, and then counts its arcs in, from 1."""
    faults = 0
    join = between[0]
    for vertex in between:
        for arc in range(out.start[vertex], out.start[vertex + 1]):
            head = out.vertex[arc]
            if not waiting[rank[head]]:
                if vertex != join:
                    faults += 1
            elif head != fork:
                waiting[rank[head]] += 1
            else:
                faults += 1
        for place in range(into.start[vertex], into.start[vertex + 1]):
            if vertex != fork and not waiting[rank[into.vertex[place]]]:
                faults += 1
    # A topological sort, which a cycle leaves unfinished.
    between[0] = fork
    done = 0
    ready = 1
    while done < ready:
        tail = between[done]
        done += 1
        for arc in range(out.start[tail], out.start[tail + 1]):
            head = out.vertex[arc]
            if head != fork and waiting[rank[head]] > 1:
                waiting[rank[head]] -= 1
                if waiting[rank[head]] == 1:
                    between[ready] = head
                    ready += 1
    has_cycle = ready < len(between)
    return faults + 1 if has_cycle else faults
