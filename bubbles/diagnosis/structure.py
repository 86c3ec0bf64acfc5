"""Shapes that keep bubbles from being found, or make them too many: rings, hubs, dense blocks.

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

#: A hub has this many arcs or more, and this many times the mean.
HUB_ARCS = 16
HUB_RATIO = 8
#: A dense block has this many independent cycles or more, and this many forks and joins.
DENSE_CYCLES = 20
DENSE_BRANCHES = 6


class Groups(NamedTuple):
    """Sets of vertices, those with the most bases first, and then those with the most vertices."""

    first: Array
    size: Array


class DenseBlocks(NamedTuple):
    of_arc: Ints  #: the block of every arc
    block: Array  #: the dense ones, the worst first


def groups(graph: Graph, label: Ints, least: int = 2) -> Groups:
    """The sets of ``least`` vertices or more that share a label."""
    size = np.bincount(label)
    first = first_places(label, len(size))
    is_kept = size >= least
    if graph.mirror is not None:
        is_kept &= first <= first[label[graph.mirror[first]]]
    first = first[is_kept]
    bases: Array = np.zeros(len(size))
    if isinstance(lengths := graph.vertex_data.get("length"), np.ndarray):
        # A set that holds both strands of a segment has its bases once.
        strands = 1 if graph.mirror is None else np.where(label == label[graph.mirror], 2, 1)
        bases = np.bincount(label, np.nan_to_num(lengths) / strands)
    first = first[np.lexsort((-size[label[first]], -bases[label[first]]))]
    return Groups(first, size[label[first]])


def on_rings(graph: Graph, label: Ints) -> Flags:
    """In a sequence graph, the vertices of circular contigs: components that are one plain ring.

    ``label`` gives each vertex its weak component.
    """
    if graph.mirror is None:
        return np.zeros(graph.vertex_count, bool)
    is_plain = (graph.out_degrees == 1) & (graph.in_degrees == 1) & (label != label[graph.mirror])
    return np.bincount(label[~is_plain], minlength=graph.vertex_count)[label] == 0


def find_hubs(graph: Graph) -> Array:
    """The vertices with far more arcs than the rest, the busiest first."""
    degrees = graph.out_degrees + graph.in_degrees
    mean = 2 * graph.arc_count / max(graph.vertex_count, 1)
    hubs = one_strand(graph, degrees >= max(HUB_ARCS, HUB_RATIO * mean))
    return hubs[np.argsort(-degrees[hubs], kind="stable")]


def find_dense_blocks(graph: Graph) -> DenseBlocks:
    """Biconnected blocks so tangled that their number of bubbles can be exponential."""
    of_arc = block_labels(graph.vertex_count, graph.tails, graph.heads)
    arcs = np.bincount(of_arc + 1, minlength=1)[1:]  # (blocks,); a self-loop is in none.
    vertices = ints(len(arcs))
    forks = ints(len(arcs))
    joins = ints(len(arcs))
    of_place = of_arc[graph.into_arcs]
    _count_branches(graph.out.start, of_arc, ints(len(arcs), -1), ints(len(arcs), -1), forks)
    _count_branches(graph.into.start, of_place, ints(len(arcs), -1), ints(len(arcs), -1), joins)
    _count_vertices(graph.out, graph.into, of_arc, of_place, ints(len(arcs), -1), vertices)
    cycles = arcs - vertices + 1
    dense = (cycles >= DENSE_CYCLES) & (np.minimum(forks, joins) >= DENSE_BRANCHES)
    block = np.flatnonzero(dense)
    if graph.mirror is not None and len(block):
        some_arc = ints(len(arcs) + 1)
        some_arc[of_arc] = np.arange(graph.arc_count)
        block = block[block <= of_arc[mirror_arcs(graph, some_arc[block])]]
    block = block[np.argsort(-cycles[block], kind="stable")]
    return DenseBlocks(of_arc, block)


def is_two_way(graph: Graph) -> bool:
    """Whether every arc has its reverse, as in an undirected graph.

    So it is in a circular genome whose unique parts all lie between copies of one repeat. In a
    sequence graph it therefore counts only if some link joins two segments that both fork.
    """
    forks = graph.out_degrees > 1
    if graph.mirror is not None and not (forks[graph.tails] & forks[graph.heads]).any():
        return False
    if not np.array_equal(graph.out.start, graph.into.start):
        return False
    return bool((find_arcs(graph, graph.heads, graph.tails) >= 0).all())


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
    """For each block, count the vertices that have one of its arcs."""
    for vertex in range(len(out.start) - 1):
        for start, blocks in (out.start, of_arc), (into.start, of_place):
            for place in range(start[vertex], start[vertex + 1]):
                if blocks[place] >= 0 and last[blocks[place]] != vertex:
                    last[blocks[place]] = vertex
                    vertices[blocks[place]] += 1
