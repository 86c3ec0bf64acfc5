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

#: In place of a vertex, a node or a cycle.
NONE = -1
#: The label of an edge that no cycle passes through.
BRIDGE_LABEL = 0
_LABEL_BYTES = 8
_LABEL_MASK = 2**63 - 1


class SideGraph(NamedTuple):
    """The undirected multigraph whose edges are segments."""

    node: Ints  #: for each vertex, the node that it arrives at
    mirror: Ints  #: for each vertex, the other direction of its edge
    leaving: Adjacency  #: for each node, the vertices that leave it

    @classmethod
    def of(cls, graph: Graph) -> SideGraph:
        assert graph.mirror is not None
        # The link u → v joins the side by which u is left to that by which v's mirror is left.
        mirror = graph.mirror
        node = weak_labels(Adjacency(graph.out.start, mirror[graph.heads]))
        node_count = node.max(initial=NONE) + 1
        vertices = np.arange(len(node), dtype=np.int32)
        leaving, _ = group_by(node_count, node[mirror], vertices)
        return cls(node, mirror, leaving)

    @property
    def node_count(self) -> int:
        return len(self.leaving.start) - 1

    def with_edges(self, ones: Array, others: Array) -> SideGraph:
        """The graph with an edge between each pair of nodes. Their vertices come last, in pairs."""
        count = len(self.node)
        added_nodes = as_ints(np.column_stack([ones, others]).ravel())
        other_direction = np.arange(len(added_nodes), dtype=np.int32) ^ 1
        # They are few, so each is put at the end of its row, and no row is sorted again.
        order = np.argsort(added_nodes[other_direction], kind="stable")
        next_rows = added_nodes[other_direction][order] + 1
        start, vertex = self.leaving
        vertex = np.insert(vertex, start[next_rows], count + order)
        rows_between = np.diff(next_rows, prepend=0, append=len(start))
        start = start + np.repeat(np.arange(len(rows_between), dtype=np.int32), rows_between)
        return SideGraph(
            node=np.concatenate([self.node, added_nodes]),
            mirror=np.concatenate([self.mirror, count + other_direction]),
            leaving=Adjacency(start, vertex),
        )


class SearchTree(NamedTuple):
    """A depth-first forest of a side graph. Every other edge joins a node to an ancestor."""

    order: Ints  #: the nodes, each before its descendants
    rank: Ints  #: each node's place in ``order``
    arrival: Ints  #: for each node, the vertex that the search reached it by, or NONE at a root
    parent: Ints  #: for each node, or NONE at a root
    component: Ints  #: for each node, the number of its tree


def search_tree(sides: SideGraph, roots: Array) -> SearchTree:
    """Search from each of the roots, and then from each node that they did not reach."""
    count = sides.node_count
    tree = SearchTree(
        order=ints(count),
        rank=ints(count, NONE),
        arrival=ints(count, NONE),
        parent=ints(count, NONE),
        component=ints(count),
    )
    _search(sides, as_ints(roots), sides.leaving.start.copy(), tree)
    return tree


def cut_labels(sides: SideGraph, tree: SearchTree) -> Longs:
    """For each vertex, a number that is equal around a cactus cycle, or ``BRIDGE_LABEL``.

    Each edge outside the tree gets a random label, and a tree edge the XOR of those that span it.
    Two edges form a cut exactly if the same edges span them. Others have equal labels with a
    chance of 2⁻⁶³ a pair.
    """
    edge_count = len(sides.node) // 2
    outside_tree = edge_count - int(np.count_nonzero(tree.arrival != NONE))
    random_bytes = random.Random(0).randbytes(_LABEL_BYTES * outside_tree)
    fresh = np.frombuffer(random_bytes, np.int64) & _LABEL_MASK
    labels = longs(len(sides.node))
    _label_edges(sides, tree, fresh, labels, longs(sides.node_count))
    return labels


def cactus_cycles(sides: SideGraph, labels: Longs) -> Ints:
    """For each vertex, its cactus cycle, named by one of its vertices, or NONE for a bridge."""
    cycle = ints(len(labels), NONE)
    # A power of two, and more than one and a half slots for each edge.
    slot_count = 1 << (3 * len(labels) // 4).bit_length()
    _group_equal_labels(sides.mirror, labels, ints(slot_count, NONE), cycle)
    return cycle


@kernel_helper
def is_tree_edge(sides: SideGraph, tree: SearchTree, vertex: int) -> bool:
    other = sides.mirror[vertex]
    return tree.arrival[sides.node[vertex]] == vertex or tree.arrival[sides.node[other]] == other


@kernel
def _search(sides: SideGraph, roots: Ints, cursor: Ints, tree: SearchTree) -> None:
    """Fill the tree. ``cursor`` is each node's next vertex to try; the parents are the stack."""
    reached = 0
    components = 0
    for turn in range(len(roots) + len(tree.order)):
        here = roots[turn] if turn < len(roots) else turn - len(roots)
        if tree.rank[here] != NONE:
            continue
        while here != NONE:
            if tree.rank[here] == NONE:
                tree.order[reached] = here
                tree.rank[here] = reached
                tree.component[here] = components
                reached += 1
            if cursor[here] == sides.leaving.start[here + 1]:
                here = tree.parent[here]
                continue
            vertex = sides.leaving.vertex[cursor[here]]
            cursor[here] += 1
            there = sides.node[vertex]
            if tree.rank[there] == NONE:
                tree.arrival[there] = vertex
                tree.parent[there] = here
                here = there
        components += 1


@kernel
def _label_edges(
    sides: SideGraph, tree: SearchTree, fresh: Longs, labels: Longs, below: Longs
) -> None:
    """Give each edge outside the tree a fresh label, and each tree edge the XOR of its subtree.

    ``below`` collects that XOR for each node. An edge with both ends in the subtree cancels.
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
        if vertex != NONE:
            labels[vertex] = labels[sides.mirror[vertex]] = below[here]
            below[tree.parent[here]] ^= below[here]


@kernel
def _group_equal_labels(mirror: Ints, labels: Longs, table: Ints, cycle: Ints) -> None:
    """Name each label by its first vertex. The labels are random, so they index the hash table."""
    mask = len(table) - 1
    for vertex in range(len(labels)):
        if labels[vertex] != BRIDGE_LABEL and vertex < mirror[vertex]:
            slot = labels[vertex] & mask
            while table[slot] != NONE and labels[table[slot]] != labels[vertex]:
                slot = (slot + 1) & mask
            if table[slot] == NONE:
                table[slot] = vertex
            cycle[vertex] = cycle[mirror[vertex]] = table[slot]
