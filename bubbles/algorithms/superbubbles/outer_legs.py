"""Two ways through each superbubble that enclose it: the shortest, and the one most unlike that.

The second has the greatest length off the first, less its length on it. The longest way would not
do, since it may differ from the shortest only in one small bubble.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from bubbles.algorithms.superbubbles.scan import Superbubbles
from bubbles.core.arrays import Array, Floats, Ints, Longs, as_ints, ints, longs
from bubbles.core.graph import Adjacency
from bubbles.core.kernel import kernel
from bubbles.core.work import spend

# Neither a leg, nor the one before leg 0.
_NO_LEG = -2


class OuterLegs(NamedTuple):
    """Leg j is ``vertex[start[j]:start[j + 1]]``, without the entrance and the exit.

    The i-th superbubble has the shortest as its leg 2i, and the other as its leg 2i + 1.
    """

    start: Longs  #: where each leg begins
    vertex: Ints  #: all legs, one after another


class _Ways(NamedTuple):
    """For each vertex of the superbubble at hand, its best way to the exit."""

    length: Floats  #: of the vertices on that way, without the exit
    after: Ints  #: the next vertex on it
    taken_by: Ints  #: the last leg that took the vertex


def outer_legs(found: Superbubbles, rows: Array, lengths: Array) -> OuterLegs:
    """``lengths`` are those of the vertices. The time is linear in the sizes of these rows."""
    graph = found.partition.graph
    sizes = found.size[rows]
    spend(8 * int(sizes.sum()))
    legs = OuterLegs(longs(2 * len(rows) + 1), ints(2 * int(sizes.sum())))
    ways = _Ways(
        np.zeros(graph.vertex_count), ints(graph.vertex_count), ints(graph.vertex_count, _NO_LEG)
    )
    intervals = as_ints(found.start[rows]), as_ints(sizes)
    _follow_legs(graph.out, found.order, *intervals, lengths.astype(np.float64), ways, legs)
    return legs._replace(vertex=legs.vertex[: legs.start[-1]].copy())


@kernel
def _follow_legs(
    out: Adjacency, order: Ints, start: Ints, size: Ints, own: Floats, ways: _Ways, legs: OuterLegs
) -> None:
    """Find each leg by going backwards through its superbubble's topological order."""
    filled = 0
    for leg in range(2 * len(start)):
        first = start[leg // 2]
        is_second = leg % 2 == 1
        last = first + size[leg // 2] - 1
        ways.length[order[last]] = 0.0
        for place in range(last - 1, first - 1, -1):
            vertex = order[place]
            best = out.vertex[out.start[vertex]]
            for arc in range(out.start[vertex] + 1, out.start[vertex + 1]):
                if (ways.length[out.vertex[arc]] >= ways.length[best]) == is_second:
                    best = out.vertex[arc]
            gain = -own[vertex] if is_second and ways.taken_by[vertex] == leg - 1 else own[vertex]
            ways.after[vertex] = best
            ways.length[vertex] = ways.length[best] + gain
        vertex = ways.after[order[first]]
        while vertex != order[last]:
            legs.vertex[filled] = vertex
            ways.taken_by[vertex] = leg
            filled += 1
            vertex = ways.after[vertex]
        legs.start[leg + 1] = filled
