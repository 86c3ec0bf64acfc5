"""The cuts of a sequence graph, from which its snarls follow (Paten et al. 2018).

Merge the sides that links join into nodes, so that each segment becomes an edge between two nodes.
A snarl is then bounded by two bridges that touch one 2-edge-connected part, or by two neighbours
on a cycle of the cactus, which is a largest set of edges of which any two disconnect the graph.

Each direction of an edge is a vertex of the doubled graph. Travel along vertex v arrives at
``node[v]``, and leaves from ``node[mirror[v]]``.

Paten, Eizenga, Rosen, Novak, Garrison and Hickey (2018). Superbubbles, ultrabubbles, and cacti.
Journal of Computational Biology 25, 649–663. https://doi.org/10.1089/cmb.2017.0251
"""

from __future__ import annotations

import random
from typing import NamedTuple

import numpy as np

from bubbles.algorithms.components import weak_labels
from bubbles.core.arrays import Array, Ints, Longs, as_ints, ints, longs
from bubbles.core.graph import Adjacency, Graph, group_by
from bubbles.core.kernel import kernel, kernel_helper


class SideGraph(NamedTuple):
    """The undirected multigraph whose edges are segments."""

    node: Ints  #: for each vertex, the node that it arrives at
    mirror: Ints  #: for each vertex, the other direction of its edge
    leaving: Adjacency  #: for each node, the vertices that leave it

    @classmethod
    def of(cls, graph: Graph) -> SideGraph:
        assert graph.mirror is not None
        # The link u → v joins the side by which u is left to that by which v's mirror is left.
        node = weak_labels(Adjacency(graph.out.start, graph.mirror[graph.heads]))
        return cls.of_edges(node, graph.mirror)

    @classmethod
    def of_edges(cls, node: Ints, mirror: Ints) -> SideGraph:
        vertices = np.arange(len(node), dtype=np.int32)
        return cls(node, mirror, group_by(node.max(initial=-1) + 1, node[mirror], vertices)[0])

    @property
    def node_count(self) -> int:
        return len(self.leaving.start) - 1

    def with_edges(self, ones: Array, others: Array) -> SideGraph:
        """The graph with an edge between each pair of nodes. Their vertices come last."""
        added = len(self.node) + (np.arange(2 * len(ones)) ^ 1)
        node = np.concatenate([self.node, np.column_stack([ones, others]).ravel()])
        return self.of_edges(as_ints(node), as_ints(np.concatenate([self.mirror, added])))


class SearchTree(NamedTuple):
    """A depth-first forest of a side graph. Every other edge joins a node to an ancestor."""

    order: Ints  #: the nodes, each before its descendants
    rank: Ints  #: each node's place in ``order``
    arrival: Ints  #: for each node, the vertex that the search reached it by, or −1 at a root
    parent: Ints  #: for each node, or −1 at a root
    component: Ints  #: for each node, the number of its tree


def search_tree(sides: SideGraph, roots: Array) -> SearchTree:
    """Search from each of the roots, and then from each node that they did not reach."""
    count = sides.node_count
    tree = SearchTree(ints(count), ints(count, -1), ints(count, -1), ints(count, -1), ints(count))
    _search(sides, as_ints(roots), sides.leaving.start.copy(), tree)
    return tree


def cut_labels(sides: SideGraph, tree: SearchTree) -> Longs:
    """For each vertex, a number that is 0 for a bridge, and equal around a cactus cycle.

    Each edge outside the tree gets a random label, and a tree edge the XOR of those that span it.
    Two edges form a cut exactly if the same edges span them. Others have equal labels with a
    chance of 2⁻⁶³ a pair.
    """
    count = len(sides.node)
    outside = count // 2 - np.count_nonzero(tree.arrival >= 0)
    fresh = np.frombuffer(random.Random(0).randbytes(8 * int(outside)), np.int64) & (2**63 - 1)
    labels = longs(count)
    _label_edges(sides, tree, fresh, labels, longs(sides.node_count))
    return labels


def cactus_cycles(sides: SideGraph, labels: Longs) -> Ints:
    """For each vertex, its cactus cycle, named by one of its vertices, or −1 for a bridge."""
    cycle, table = ints(len(labels), -1), ints(1 << (3 * len(labels) // 4).bit_length(), -1)
    _group_equal_labels(sides.mirror, labels, table, cycle)
    return cycle


@kernel_helper
def is_tree_edge(sides: SideGraph, tree: SearchTree, vertex: int) -> bool:
    other = sides.mirror[vertex]
    return tree.arrival[sides.node[vertex]] == vertex or tree.arrival[sides.node[other]] == other


@kernel
def _search(sides: SideGraph, roots: Ints, cursor: Ints, tree: SearchTree) -> None:
    """Fill the tree. ``cursor`` is each node's next vertex to try; the parents are the stack."""
    reached = components = 0
    for turn in range(len(roots) + len(tree.order)):
        here = roots[turn] if turn < len(roots) else turn - len(roots)
        if tree.rank[here] >= 0:
            continue
        while here >= 0:
            if tree.rank[here] < 0:
                tree.order[reached], tree.rank[here] = here, reached
                tree.component[here] = components
                reached += 1
            if cursor[here] == sides.leaving.start[here + 1]:
                here = tree.parent[here]
                continue
            vertex = sides.leaving.vertex[cursor[here]]
            cursor[here] += 1
            if tree.rank[sides.node[vertex]] < 0:
                tree.arrival[sides.node[vertex]], tree.parent[sides.node[vertex]] = vertex, here
                here = sides.node[vertex]
        components += 1


@kernel
def _label_edges(
    sides: SideGraph, tree: SearchTree, fresh: Longs, labels: Longs, below: Longs
) -> None:
    """Give each edge outside the tree a fresh label, and each tree edge the XOR of its subtree.

    An edge with both ends in that subtree cancels.
    """
    used = 0
    for vertex in range(len(labels)):
        if not is_tree_edge(sides, tree, vertex):
            if vertex < sides.mirror[vertex]:
                labels[vertex] = labels[sides.mirror[vertex]] = fresh[used]
                used += 1
            below[sides.node[vertex]] ^= labels[vertex]
    for rank in range(len(tree.order) - 1, -1, -1):
        here = tree.order[rank]
        vertex = tree.arrival[here]
        if vertex >= 0:
            labels[vertex] = labels[sides.mirror[vertex]] = below[here]
            below[tree.parent[here]] ^= below[here]


@kernel
def _group_equal_labels(mirror: Ints, labels: Longs, table: Ints, cycle: Ints) -> None:
    """Name each label but 0 by its first vertex. The labels are random, so they index the table."""
    mask = len(table) - 1
    for vertex in range(len(labels)):
        if labels[vertex] != 0 and vertex < mirror[vertex]:
            slot = labels[vertex] & mask
            while table[slot] >= 0 and labels[table[slot]] != labels[vertex]:
                slot = (slot + 1) & mask
            if table[slot] < 0:
                table[slot] = vertex
            cycle[vertex] = cycle[mirror[vertex]] = table[slot]
