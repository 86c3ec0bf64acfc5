"""Breadth-first searches that keep their paths, and the short cycles that they find."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from bubbles.algorithms.components import strong_labels
from bubbles.core.arrays import Flags, Ints, as_ints, ints, offsets_of
from bubbles.core.graph import Adjacency, Graph
from bubbles.core.kernel import kernel
from bubbles.core.work import spend


class Reach(NamedTuple):
    order: Ints  #: the vertices reached, nearest first
    parent: Ints  #: the vertex that each was reached from: itself at a start, −1 if unreached

    @property
    def flags(self) -> Flags:
        return self.parent >= 0

    def path_to(self, vertex: int) -> list[int]:
        """A shortest path from a start to a vertex that was reached."""
        return path_back(self.parent, vertex)


def reach(rows: Adjacency, *starts: int, barrier: int = -1) -> Reach:
    """All that the starts reach without passing through ``barrier``, which is itself reached.

    >>> reach(Graph.from_arcs(["ab", "bc", "ad"]).out, 0, barrier=1).order.tolist()
    [0, 1, 3]
    """
    count = len(rows.start) - 1
    order, parent = ints(count), ints(count, -1)
    order[: len(starts)] = parent[list(starts)] = starts
    reached = _spread(rows, len(starts), barrier, order, parent)
    spend(count + reached)
    return Reach(order[:reached], parent)


def path_back(parent: Ints, vertex: int) -> list[int]:
    """The path that ends at ``vertex``, from the first vertex that is its own parent."""
    parents, path = parent.data, [int(vertex)]
    while parents[path[-1]] != path[-1]:
        path.append(parents[path[-1]])
    return path[::-1]


def keeping(graph: Graph, arcs: Flags) -> Adjacency:
    """The graph's successor rows, with the marked arcs alone."""
    return Adjacency(as_ints(offsets_of(arcs)[graph.out.start]), graph.heads[arcs])


def first_cycle(graph: Graph, arcs: Flags, order: Ints) -> list[int]:
    """A shortest cycle of marked arcs through the first vertex in ``order`` that has one."""
    label = strong_labels(keeping(graph, arcs))
    on_cycle = arcs & (label[graph.tails] == label[graph.heads])
    rows = keeping(graph, on_cycle)
    cyclic = order[rows.start[order + 1] > rows.start[order]]
    return shortest_cycle(rows, int(cyclic[0])) if len(cyclic) else []


def shortest_cycle(rows: Adjacency, vertex: int) -> list[int]:
    """The vertices, each once, of a shortest cycle through a vertex that lies on one."""
    found = reach(rows, vertex)
    closes = np.zeros(len(found.parent), bool)
    closes[np.searchsorted(rows.start, np.flatnonzero(rows.vertex == vertex), "right") - 1] = True
    return found.path_to(found.order[np.argmax(closes[found.order])])


@kernel
def _spread(rows: Adjacency, reached: int, barrier: int, order: Ints, parent: Ints) -> int:
    """Search breadth first from the ``reached`` starts in ``order``, and count all reached."""
    done = 0
    while done < reached:
        vertex = order[done]
        done += 1
        if vertex != barrier:
            for place in range(rows.start[vertex], rows.start[vertex + 1]):
                other = rows.vertex[place]
                if parent[other] < 0:
                    parent[other] = vertex
                    order[reached] = other
                    reached += 1
    return reached
