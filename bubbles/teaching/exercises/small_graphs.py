"""Random graphs that are small enough to work on by hand."""

from __future__ import annotations

import random
from collections.abc import Mapping, Sequence
from dataclasses import replace

from bubbles.core.graph import Graph
from bubbles.drawing.graphs import graph_scene
from bubbles.drawing.scene import Point, Scene

_LONGEST_JUMP = 3


def flow_graph(rng: random.Random, names: Sequence[str], arcs: int, back_arcs: int = 0) -> Graph:
    """The first vertex reaches all. Short arcs keep the picture free of most crossings."""
    forward = [(u, v) for v in range(len(names)) for u in range(max(0, v - _LONGEST_JUMP), v)]
    tree = []
    for head in range(1, len(names)):
        tree.append(rng.choice([(u, v) for u, v in forward if v == head]))
    others = rng.sample([arc for arc in forward if arc not in tree], arcs - len(tree))
    turned = [(v, u) for u, v in others[:back_arcs]]
    chosen = sorted([*tree, *turned, *others[back_arcs:]])
    return Graph.from_arcs([(names[u], names[v]) for u, v in chosen], names)


def plain_scene(graph: Graph, positions: Mapping[int, Point] | None = None) -> Scene:
    """The graph without tooltips, which would only be in the way of clicking."""
    scene = graph_scene(graph, positions=positions)
    return replace(scene, vertices=tuple(v._replace(tooltip="") for v in scene.vertices))
