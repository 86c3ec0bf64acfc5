"""Biconnected blocks. Ignoring directions, a bubble is a cycle, so it lies inside one block.

Hopcroft and Tarjan (1973), Efficient algorithms for graph manipulation.
https://doi.org/10.1145/362248.362272
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from bubbles.core.arrays import ABSENT, Ints, as_ints, ints
from bubbles.core.graph import Adjacency, Graph, group_by
from bubbles.core.kernel import kernel


class Blocks(NamedTuple):
    """The blocks of two arcs or more, taken apart: a vertex has one copy in each of its blocks.

    Copies are numbered in vertex order, and successors keep their order.
    """

    out: Adjacency  #: the successors of each copy
    into: Adjacency  #: its predecessors
    vertex: Ints  #: the graph's vertex behind each copy
    block: Ints  #: the block of each copy
    arc: Ints  #: the graph's arc behind each place of ``out.vertex``
    into_arc: Ints  #: the same for ``into.vertex``


class _Forest(NamedTuple):
    """A depth-first forest. ``block`` is that of the edge to a vertex's parent."""

    visit: Ints  #: when each vertex was first met, from 1, or 0 if not yet
    order: Ints  #: the vertices in the order met
    parent: Ints  #: ``ABSENT`` for a root
    low: Ints  #: the earliest visit that one edge from the vertex's subtree reaches
    place: Ints  #: the next edge to follow from each vertex
    block: Ints


def block_labels(count: int, tails: Ints, heads: Ints) -> Ints:
    """The block of each undirected edge on the vertices 0 … count − 1. A self-loop has ``ABSENT``.

    >>> block_labels(4, as_ints([0, 1, 2, 2, 3]), as_ints([1, 2, 0, 3, 3])).tolist()
    [0, 0, 0, 1, -1]
    """
    return _label_edges(count, as_ints(tails), as_ints(heads))[0]


def split_into_blocks(graph: Graph, *, sort_successors: bool = False) -> Blocks:
    count = graph.vertex_count
    label, own_block = _label_edges(count, graph.tails, graph.heads)
    sizes = np.bincount(label + 1, minlength=1)
    sizes[0] = 0
    arcs = graph.into_arcs if sort_successors else np.arange(graph.arc_count, dtype=np.int32)
    arcs = arcs[sizes[label[arcs] + 1] > 1]
    label = label[arcs]
    # Every vertex of a block but one has its parent edge there. That one gets the slot n + block.
    vertex = ints(count + len(sizes), ABSENT)
    block = ints(count + len(sizes))
    slots = []
    for ends in (graph.tails[arcs], graph.heads[arcs]):
        slots.append(np.where(own_block[ends] == label, ends, count + label))
        vertex[slots[-1]] = ends
        block[slots[-1]] = label
    used = as_ints(np.flatnonzero(vertex != ABSENT))
    used = group_by(count, vertex[used], used)[0].vertex
    copy = ints(len(vertex))
    copy[used] = np.arange(len(used))
    tails, heads = copy[slots[0]], copy[slots[1]]
    out, order = group_by(len(used), tails, heads)
    into, into_order = group_by(len(used), heads, tails)
    return Blocks(out, into, vertex[used], block[used], arcs[order], arcs[into_order])


def _label_edges(count: int, tails: Ints, heads: Ints) -> tuple[Ints, Ints]:
    """The block of each edge, and for each vertex that of the edge to its parent."""
    edges, _ = group_by(count, np.concatenate([tails, heads]), np.concatenate([heads, tails]))
    forest = _Forest(*(ints(count) for _ in _Forest._fields))
    _grow_forest(edges, forest)
    deeper = np.where(forest.visit[tails] > forest.visit[heads], tails, heads)
    return as_ints(np.where(tails == heads, ABSENT, forest.block[deeper])), forest.block


@kernel
def _grow_forest(edges: Adjacency, forest: _Forest) -> None:
    """Label each tree edge with its block, by Hopcroft and Tarjan's search.

    A vertex's ``low`` is final when the search leaves it. A block begins at a vertex whose subtree
    has no edge that leads above its parent.
    """
    visit, order, parent, low, place, block = forest
    visited = 0
    for root in range(len(visit)):
        vertex = root if visit[root] == 0 else ABSENT
        if vertex != ABSENT:
            parent[root] = ABSENT
        while vertex != ABSENT:
            if visit[vertex] == 0:
                order[visited] = vertex
                visited += 1
                visit[vertex] = low[vertex] = visited
                place[vertex] = edges.start[vertex]
            if place[vertex] < edges.start[vertex + 1]:
                other = edges.vertex[place[vertex]]
                place[vertex] += 1
                if visit[other] == 0:
                    parent[other] = vertex
                    vertex = other
                else:
                    low[vertex] = min(low[vertex], visit[other])
            else:
                child = vertex
                vertex = parent[vertex]
                if vertex != ABSENT:
                    low[vertex] = min(low[vertex], low[child])
    blocks = 0
    for vertex in order:
        if parent[vertex] == ABSENT:
            block[vertex] = ABSENT
        elif low[vertex] >= visit[parent[vertex]]:
            block[vertex] = blocks
            blocks += 1
        else:
            block[vertex] = block[parent[vertex]]
