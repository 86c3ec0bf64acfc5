"""Arcs that lie on no bubble and no cycle.

Every bubble is a sum of a generator's bubbles, so an arc on any bubble is on one of those.
"""

from __future__ import annotations

import numpy as np

from bubbles.algorithms.bubble_stream import CLOSING_ARC, SOURCE, Detail
from bubbles.algorithms.generators.trees import TreeGenerator
from bubbles.core.arrays import Flags, Ints, ints
from bubbles.core.graph import Adjacency, Graph
from bubbles.core.kernel import kernel


def idle_arcs(graph: Graph) -> Flags:
    """Mark the idle arcs. With many roots, this takes more than linear time.

    >>> idle_arcs(Graph.from_arcs(["sa", "st", "at", "tu"])).tolist()
    [False, False, False, True]
    """
    generator = TreeGenerator(graph, "bfs")
    idle = np.ones(graph.arc_count, bool)
    legs_below = ints(graph.vertex_count)
    for batch in generator.batches(Detail.LENGTHS):
        trees = generator.tree_of[batch.records[:, SOURCE]]
        for records in np.split(batch.records, np.flatnonzero(np.diff(trees)) + 1):
            if len(records):
                arcs = records[:, CLOSING_ARC]
                sources = records[:, SOURCE]
                idle[arcs] = False
                # A leg counts for every tree arc above its end, and is taken off at its source.
                np.add.at(legs_below, graph.tails[arcs], 1)
                np.add.at(legs_below, graph.heads[arcs], 1)
                np.add.at(legs_below, sources, -2)
                order, parent, _ = generator.spanning_tree(int(generator.tree_of[sources[0]]))
                _strike_tree_arcs(graph.out, order, parent, legs_below, idle)
    return idle


@kernel
def _strike_tree_arcs(
    out: Adjacency, order: Ints, parent: Ints, legs_below: Ints, idle: Flags
) -> None:
    """Sum the counts up the tree, and leave them all zero."""
    for place in range(len(order) - 1, -1, -1):
        tail = order[place]
        for arc in range(out.start[tail], out.start[tail + 1]):
            head = out.vertex[arc]
            if parent[head] == tail and legs_below[head]:
                idle[arc] = False
                legs_below[tail] += legs_below[head]
                legs_below[head] = 0
