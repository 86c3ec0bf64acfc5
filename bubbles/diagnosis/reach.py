"""Breadth-first searches that find short cycles, and two disjoint paths or what bars them."""

from __future__ import annotations

from typing import Literal, NamedTuple

import numpy as np

from bubbles.algorithms.components import strong_labels
from bubbles.core.arrays import Flags, Ints, as_ints, ints, offsets_of
from bubbles.core.graph import Adjacency, Graph
from bubbles.core.kernel import kernel, kernel_helper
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
    order = ints(count)
    parent = ints(count, -1)
    order[: len(starts)] = starts
    parent[list(starts)] = starts
    reached = _spread(rows, len(starts), barrier, order, parent)
    spend(count + reached)
    return Reach(order[:reached], parent)


def path_back(parent: Ints, vertex: int) -> list[int]:
    """The path that ends at ``vertex``, from the first vertex that is its own parent."""
    parents = parent.data
    path = [int(vertex)]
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
    arcs_back = np.flatnonzero(rows.vertex == vertex)
    closes = np.zeros(len(found.parent), bool)  # whether a vertex is the tail of one of those
    closes[np.searchsorted(rows.start, arcs_back, "right") - 1] = True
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


class TwoPaths(NamedTuple):
    kind: Literal["bubble", "cut-vertex", "lone-arc", "no-path"]
    #: The two legs of a bubble, or else one shortest path if there is any.
    paths: tuple[list[int], ...] = ()
    #: The first vertex that every path must cross.
    cut: int | None = None


def two_paths(graph: Graph, source: int, target: int) -> TwoPaths:
    """Find a bubble from ``source`` to a different ``target``, in linear time.

    >>> graph = Graph.from_arcs(["sa", "sb", "at", "bt", "tu"])
    >>> two_paths(graph, 0, 3).paths, two_paths(graph, 0, 4).cut
    (([0, 1, 3], [0, 2, 3]), 3)
    """
    direct = graph.arc(source, target)
    rows = graph.out if direct is None else keeping(graph, np.arange(graph.arc_count) != direct)
    found = reach(rows, source, barrier=target)
    if found.parent[target] < 0:
        return TwoPaths("no-path") if direct is None else TwoPaths("lone-arc", ([source, target],))
    path = found.path_to(target)
    if direct is not None:
        return TwoPaths("bubble", (path, [source, target]))

    # One augmenting path of a flow in which each vertex carries one unit.
    before = ints(graph.vertex_count, -1)  # each vertex's predecessor on the paths so far
    before[path] = [source, *path[:-1]]
    came_from = ints(2 * graph.vertex_count, -1)
    _search_residue(rows, source, target, before, came_from, ints(len(came_from)))
    if came_from[2 * target] < 0:
        cut = next(vertex for vertex in path if came_from[2 * vertex + 1] < 0)
        return TwoPaths("cut-vertex", (path,), cut)
    _augment(source, target, before, came_from)
    legs = ([*path_back(before, last), target] for last in (path[-2], before[target]))
    return TwoPaths("bubble", tuple(legs))


@kernel_helper
def _visit(door: int, previous: int, came_from: Ints, queue: Ints, queued: int) -> int:
    if came_from[door] >= 0:
        return queued
    came_from[door] = previous
    queue[queued] = door
    return queued + 1


@kernel
def _search_residue(
    out: Adjacency, source: int, target: int, before: Ints, came_from: Ints, queue: Ints
) -> None:
    """Vertex v has a door in, 2v, and a door out, 2v + 1. The first path can be taken backwards."""
    start = 2 * source + 1
    came_from[2 * source] = start
    came_from[start] = start
    queue[0] = start
    done = 0
    queued = 1
    while done < queued and came_from[2 * target] < 0:
        door = queue[done]
        done += 1
        vertex = door // 2
        if door % 2 == 0:
            onward = vertex if before[vertex] < 0 else before[vertex]
            queued = _visit(2 * onward + 1, door, came_from, queue, queued)
        else:
            for arc in range(out.start[vertex], out.start[vertex + 1]):
                if out.vertex[arc] != vertex:
                    queued = _visit(2 * out.vertex[arc], door, came_from, queue, queued)
            queued = _visit(2 * vertex, door, came_from, queue, queued)


@kernel
def _augment(source: int, target: int, before: Ints, came_from: Ints) -> None:
    """Add the path that the search found to ``before``, so that it holds two disjoint paths."""
    door = 2 * target
    while door != 2 * source + 1:
        if door % 2 == 0:
            before[door // 2] = came_from[door] // 2
        door = came_from[door]
