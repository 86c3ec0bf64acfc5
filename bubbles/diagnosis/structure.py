"""Shapes that keep bubbles from being found, or make them too many: tips, hubs, dense blocks.

In a doubled graph, each function gives one of each mirror pair.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from bubbles.algorithms.blocks import block_labels
from bubbles.algorithms.strands import mirror_arcs, one_strand
from bubbles.core.arrays import Array, Flags, Ints, first_places, ints
from bubbles.core.graph import Adjacency, Graph, find_arcs
from bubbles.core.kernel import kernel

#: A dead end of more vertices than this is a branch in its own right.
LONGEST_TIP = 10
#: A hub has this many arcs or more, and this many times the mean.
HUB_ARCS, HUB_RATIO = 16, 8
#: A dense block has this many independent cycles or more, and this many forks and joins.
DENSE_CYCLES, DENSE_BRANCHES = 20, 6


class Tips(NamedTuple):
    """Unbranched dead ends that all point one way."""

    end: Ints  #: each tip's sink, or its source
    base: Ints  #: the vertex that it hangs from
    toward_base: Ints  #: for each vertex of a tip, the next one on the way to the base
    inside: Flags  #: the vertices of all tips

    def path(self, row: int) -> list[int]:
        """One tip, from its end to its base."""
        path = [int(self.end[row])]
        while path[-1] != self.base[row]:
            path.append(int(self.toward_base[path[-1]]))
        return path


class Groups(NamedTuple):
    """Sets of vertices, the largest first."""

    first: Array
    size: Array


class DenseBlocks(NamedTuple):
    of_arc: Ints  #: the block of every arc
    block: Array  #: the dense ones, the worst first
    vertices: Array
    arcs: Array


def groups(graph: Graph, label: Ints) -> Groups:
    """The sets of two vertices or more that share a label."""
    size = np.bincount(label)
    first = first_places(label, len(size))
    is_kept = size > 1
    if graph.mirror is not None:
        is_kept &= first <= first[label[graph.mirror[first]]]
    first = first[is_kept]
    first = first[np.argsort(-size[label[first]], kind="stable")]
    return Groups(first, size[label[first]])


def find_tips(graph: Graph, *, inward: bool = False) -> Tips:
    """Short dead ends that leave a fork, or with ``inward``, that enter a join from a source.

    Where every branch of a fork is a dead end, the longest is the graph's own end and no tip.

    >>> graph = Graph.from_arcs(["sa", "ab", "bt", "ax"])
    >>> graph.names_of(find_tips(graph).path(0))
    ['x', 'a']
    """
    count = graph.vertex_count
    onward, back = (graph.into, graph.out) if inward else (graph.out, graph.into)
    tips = Tips(ints(count), ints(count), ints(count), np.zeros(count, bool))
    found = _collect_tips(onward, back, ints(count), tips)
    return tips._replace(end=tips.end[:found], base=tips.base[:found])


def find_hubs(graph: Graph) -> Array:
    """The vertices with far more arcs than the rest, the busiest first."""
    degrees = graph.out_degrees + graph.in_degrees
    mean = 2 * graph.arc_count / max(graph.vertex_count, 1)
    hubs = one_strand(graph, degrees >= max(HUB_ARCS, HUB_RATIO * mean))
    return hubs[np.argsort(-degrees[hubs], kind="stable")]


def find_dense_blocks(graph: Graph) -> DenseBlocks:
    """Biconnected blocks so tangled that their number of bubbles can be exponential."""
    of_arc = block_labels(graph.vertex_count, graph.tails, graph.heads)
    arcs = np.bincount(of_arc + 1, minlength=1)[1:]
    vertices, forks, joins = ints(len(arcs)), ints(len(arcs)), ints(len(arcs))
    of_place = of_arc[graph.into_arcs]
    for rows, blocks, branches in (graph.out, of_arc, forks), (graph.into, of_place, joins):
        _count_branches(rows.start, blocks, ints(len(arcs), -1), ints(len(arcs), -1), branches)
    _count_vertices(graph.out, graph.into, of_arc, of_place, ints(len(arcs), -1), vertices)
    cycles = arcs - vertices + 1
    dense = (cycles >= DENSE_CYCLES) & (np.minimum(forks, joins) >= DENSE_BRANCHES)
    block = np.flatnonzero(dense)
    if graph.mirror is not None and len(block):
        some_arc = ints(len(arcs) + 1)
        some_arc[of_arc] = np.arange(graph.arc_count)
        block = block[block <= of_arc[mirror_arcs(graph, some_arc[block])]]
    block = block[np.argsort(-cycles[block], kind="stable")]
    return DenseBlocks(of_arc, block, vertices[block], arcs[block])


def is_two_way(graph: Graph) -> bool:
    """Whether every arc has its reverse, as in an undirected graph."""
    if not np.array_equal(graph.out.start, graph.into.start):
        return False
    return bool((find_arcs(graph, graph.heads, graph.tails) >= 0).all())


@kernel
def _collect_tips(onward: Adjacency, back: Adjacency, length: Ints, tips: Tips) -> int:
    """``length`` is that of the dead end that starts at a vertex, or 0 if none does."""
    for end in range(len(length)):
        vertex, size, wanted = end, 0, 0
        while (
            onward.start[vertex + 1] - onward.start[vertex] == wanted
            and back.start[vertex + 1] - back.start[vertex] == 1
        ):
            size, wanted = size + 1, 1
            length[vertex] = size
            tips.toward_base[vertex] = back.vertex[back.start[vertex]]
            vertex = tips.toward_base[vertex]
    found = 0
    for base in range(len(length)):
        longest, goes_on = -1, False
        for place in range(onward.start[base], onward.start[base + 1]):
            branch = onward.vertex[place]
            if length[branch] == 0:
                goes_on = goes_on or branch != base
            elif longest < 0 or length[branch] > length[longest]:
                longest = branch
        for place in range(onward.start[base], onward.start[base + 1]):
            vertex = onward.vertex[place]
            if 0 < length[vertex] <= LONGEST_TIP and (goes_on or vertex != longest):
                tips.inside[vertex] = True
                while length[vertex] > 1:
                    vertex = onward.vertex[onward.start[vertex]]
                    tips.inside[vertex] = True
                tips.end[found], tips.base[found] = vertex, base
                found += 1
    return found


@kernel
def _count_branches(start: Ints, blocks: Ints, once: Ints, twice: Ints, branches: Ints) -> None:
    """For each block, count the vertices that have two of its arcs in their row."""
    for vertex in range(len(start) - 1):
        for place in range(start[vertex], start[vertex + 1]):
            block = blocks[place]
            if block >= 0:
                if once[block] == vertex and twice[block] != vertex:
                    twice[block] = vertex
                    branches[block] += 1
                once[block] = vertex


@kernel
def _count_vertices(
    out: Adjacency, into: Adjacency, of_arc: Ints, of_place: Ints, last: Ints, vertices: Ints
) -> None:
    for vertex in range(len(out.start) - 1):
        for start, blocks in (out.start, of_arc), (into.start, of_place):
            for place in range(start[vertex], start[vertex + 1]):
                if blocks[place] >= 0 and last[blocks[place]] != vertex:
                    last[blocks[place]] = vertex
                    vertices[blocks[place]] += 1
