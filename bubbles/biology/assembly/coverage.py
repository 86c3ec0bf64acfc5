"""The relative coverage filter, which removes the arcs that sequencing errors leave."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from bubbles.core.graph import Graph, in_input_order, take


def filter_arcs(graph: Graph, share: float) -> Graph:
    """Drop each arc, and its mirror, whose head has less than ``share`` of its tail's successors'
    coverage. A graph with no coverage, or one that is filtered already, stays as it is.
    """
    coverage, mirror = graph.vertex_data.get("coverage"), graph.mirror
    if not share or not isinstance(coverage, np.ndarray) or mirror is None:
        return graph
    if graph.facts.get("filtered"):
        return graph
    tails, heads, count = graph.tails, graph.heads, np.int64(graph.vertex_count)
    at_head = coverage[heads].astype(float)
    # Where a coverage is unknown, so is the sum, and the comparison keeps the arc.
    with np.errstate(invalid="ignore"):
        weak = at_head / np.bincount(tails, at_head)[tails] < share
    mirrored = mirror[heads[weak]] * count + mirror[tails[weak]]
    kept = np.flatnonzero(~weak & ~np.isin(tails * count + heads, mirrored))
    kept = in_input_order(graph, kept)
    filtered = Graph.from_arrays(
        graph.names,
        tails[kept],
        heads[kept],
        arc_data={name: take(column, kept) for name, column in graph.arc_data.items()},
        facts={**graph.facts, "filtered": share},
    )
    return replace(filtered, mirror=mirror, vertex_data=graph.vertex_data)
