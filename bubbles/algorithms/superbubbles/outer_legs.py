"""The shortest and the longest way through each superbubble, which between them enclose it."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from bubbles.algorithms.superbubbles.scan import Superbubbles
from bubbles.core.arrays import Array, Floats, Ints, Longs, as_ints, ints, longs
from bubbles.core.graph import Adjacency
from bubbles.core.kernel import kernel
from bubbles.core.work import spend


class OuterLegs(NamedTuple):
    """Leg j is ``vertex[start[j]:start[j + 1]]``, without the entrance and the exit.

    The i-th superbubble has the shortest as its leg 2i, and the longest as its leg 2i + 1.
    """

    start: Longs  #: where each leg begins
    vertex: Ints  #: all legs, one after another


class _Ways(NamedTuple):
    """For each vertex of the superbubble at hand, its best way to the exit."""

    length: Floats  #: of the vertices on that way, without the exit
    after: Ints  #: the next vertex on it


def outer_legs(found: Superbubbles, rows: Array, lengths: Array) -> OuterLegs:
    """``lengths`` are those of the vertices. The time is linear in the sizes of these rows."""
    graph, sizes = found.partition.graph, found.size[rows]
    spend(8 * int(sizes.sum()))
    legs = OuterLegs(longs(2 * len(rows) + 1), ints(2 * int(sizes.sum())))
    ways = _Ways(np.zeros(graph.vertex_count), ints(graph.vertex_count))
    intervals = as_ints(found.start[rows]), as_ints(sizes)
    _follow_legs(graph.out, found.order, *intervals, lengths.astype(np.float64), ways, legs)
    return legs._replace(vertex=legs.vertex[: legs.start[-1]].copy())


@kernel
def _follow_legs(
    out: Adjacency, order: Ints, start: Ints, size: Ints, own: Floats, ways: _Ways, legs: OuterLegs
) -> None:
    """Go backwards through the topological order. Ties break apart, so equal legs both get used."""
    filled = 0
    for leg in range(2 * len(start)):
        first, wants_longest = start[leg >> 1], leg & 1 == 1
        last = first + size[leg >> 1] - 1
        ways.length[order[last]] = 0.0
        for place in range(last - 1, first - 1, -1):
            vertex = order[place]
            best = out.vertex[out.start[vertex]]
            for arc in range(out.start[vertex] + 1, out.start[vertex + 1]):
                if (ways.length[out.vertex[arc]] >= ways.length[best]) == wants_longest:
                    best = out.vertex[arc]
            ways.after[vertex], ways.length[vertex] = best, ways.length[best] + own[vertex]
        vertex = ways.after[order[first]]
        while vertex != order[last]:
            legs.vertex[filled] = vertex
            filled += 1
            vertex = ways.after[vertex]
        legs.start[leg + 1] = filled
