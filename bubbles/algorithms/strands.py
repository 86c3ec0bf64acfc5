"""Mirror images in a doubled graph: of bubbles, vertices and arcs."""

from __future__ import annotations

import numpy as np

from bubbles.core.arrays import Array, Flags
from bubbles.core.bubble import Bubble
from bubbles.core.graph import Graph, find_arcs, in_input_order


def is_hairpin(graph: Graph, bubble: Bubble[int]) -> bool:
    """Whether the bubble runs from a segment to that segment's other strand."""
    return graph.mirror is not None and int(graph.mirror[bubble.source]) == bubble.target


def one_strand(graph: Graph, vertices: Flags) -> Array:
    """The marked vertices, leaving out the later of each mirror pair."""
    found = np.flatnonzero(vertices)
    return found if graph.mirror is None else found[found <= graph.mirror[found]]


def one_strand_of_arcs(graph: Graph, arcs: Flags) -> Array:
    """The marked arcs in input order, leaving out the later of each mirror pair."""
    found = np.flatnonzero(arcs)
    if graph.mirror is not None:
        found = found[graph.input_order[found] <= graph.input_order[mirror_arcs(graph, found)]]
    return in_input_order(graph, found)


def mirror_arcs(graph: Graph, arcs: Array) -> Array:
    """The mirror of each of these arcs of a doubled graph."""
    assert graph.mirror is not None
    return find_arcs(graph, graph.mirror[graph.heads[arcs]], graph.mirror[graph.tails[arcs]])
