"""Strong and weak components, and the source set.

Tarjan (1972), Depth-first search and linear graph algorithms. https://doi.org/10.1137/0201010
"""

from __future__ import annotations

import numpy as np

from bubbles.core.arrays import ABSENT, Ints, as_ints, first_places, ints
from bubbles.core.graph import Adjacency, Graph
from bubbles.core.kernel import kernel, kernel_helper


def strong_components(graph: Graph) -> Ints:
    """Each vertex's strongly connected component, numbered so that no arc leads to a lower one.

    >>> strong_components(Graph.from_arcs(["ab", "bc", "cb", "cd"])).tolist()
    [0, 1, 1, 2]
    """
    return strong_labels(graph.out)


def strong_labels(out: Adjacency) -> Ints:
    count = len(out.start) - 1
    label = ints(count)
    _tarjan(out, label, ints(count), ints(count), ints(count), ints(count))
    return label


def weak_components(graph: Graph) -> Ints:
    """Each vertex's component when directions are ignored, numbered by first vertex."""
    return weak_labels(graph.out)


def weak_labels(out: Adjacency) -> Ints:
    label = np.arange(len(out.start) - 1, dtype=np.int32)
    _join_arcs(out, label)
    return label


def reverse_postorder(out: Adjacency, root: int = 0) -> Ints:
    """The vertices, so that only the back arcs of a depth-first search lead to an earlier one.

    The search starts at ``root``, and then at each vertex in turn.

    >>> reverse_postorder(Graph.from_arcs(["ab", "ac", "cb", "bd", "da"]).out).tolist()
    [0, 2, 1, 3]
    """
    count = len(out.start) - 1
    order = ints(count)
    _finish_depth_first(out, root, order, ints(count), ints(count, ABSENT))
    return order


def source_set(graph: Graph) -> Ints:
    """A smallest set that reaches every vertex: the first vertex of each source component.

    >>> source_set(Graph.from_arcs(["at", "bc", "cb", "ct"])).tolist()
    [0, 2]
    """
    label = strong_components(graph)
    first = first_places(label, graph.vertex_count)
    entered = label[graph.heads]
    first[entered[entered != label[graph.tails]]] = graph.vertex_count
    return as_ints(np.sort(first[first < graph.vertex_count]))


@kernel
def _tarjan(out: Adjacency, low: Ints, path: Ints, place: Ints, height: Ints, held: Ints) -> None:
    """Write each vertex's strong component to ``low``, by Tarjan's search without recursion.

    ``held`` is the stack of vertices whose component is still open. While a vertex is held, ``low``
    is the least height in that stack that it reaches, from 1. Afterwards it is the negated number
    of its component. For each depth of the search, ``path`` has the vertex, ``place`` its next arc,
    and ``height`` its height in ``held``.
    """
    finished = held_count = 0
    for root in range(len(low)):
        head = root if low[root] == 0 else ABSENT
        depth = -1
        while head != ABSENT or depth >= 0:
            if head != ABSENT:
                depth += 1
                held[held_count] = path[depth] = head
                held_count += 1
                low[head] = height[depth] = held_count
                place[depth] = out.start[head]
            vertex = path[depth]
            head = ABSENT
            arc = place[depth]
            end = out.start[vertex + 1]
            while arc < end:
                reached = low[out.vertex[arc]]
                if reached == 0:
                    head = out.vertex[arc]
                    break
                if 0 < reached < low[vertex]:
                    low[vertex] = reached
                arc += 1
            place[depth] = arc
            if head == ABSENT:
                if low[vertex] == height[depth]:
                    finished += 1
                    while held_count >= height[depth]:
                        held_count -= 1
                        low[held[held_count]] = -finished
                depth -= 1
    for vertex in range(len(low)):
        low[vertex] += finished


@kernel
def _finish_depth_first(out: Adjacency, first: int, order: Ints, path: Ints, place: Ints) -> None:
    """Fill ``order`` from its end. ``place`` is the next arc of each vertex that has been met."""
    unfilled = len(order)
    for index in range(len(order)):
        root = (first + index) % len(order)
        if place[root] != ABSENT:
            continue
        path[0] = root
        place[root] = out.start[root]
        depth = 0
        while depth >= 0:
            tail = path[depth]
            if place[tail] == out.start[tail + 1]:
                unfilled -= 1
                order[unfilled] = tail
                depth -= 1
                continue
            head = out.vertex[place[tail]]
            place[tail] += 1
            if place[head] == ABSENT:
                depth += 1
                path[depth] = head
                place[head] = out.start[head]


@kernel_helper
def _leader(link: Ints, vertex: int) -> int:
    while link[vertex] != vertex:
        link[vertex] = link[link[vertex]]
        vertex = link[vertex]
    return vertex


@kernel
def _join_arcs(out: Adjacency, link: Ints) -> None:
    """Label the weak components in ``link``, by union–find. No link leads to a higher vertex."""
    for tail in range(len(link)):
        for arc in range(out.start[tail], out.start[tail + 1]):
            one = _leader(link, tail)
            other = _leader(link, out.vertex[arc])
            link[max(one, other)] = min(one, other)
    count = 0
    for vertex in range(len(link)):  # A link leads to a lower vertex, which has its label by now.
        if link[vertex] == vertex:
            link[vertex] = count
            count += 1
        else:
            link[vertex] = link[link[vertex]]
