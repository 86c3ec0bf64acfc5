"""A spanning tree on the picture of its graph."""

from __future__ import annotations

from collections.abc import Container
from dataclasses import replace

import numpy as np

from bubbles.algorithms.generators.base import SpanningTree
from bubbles.core.bubble import Bubble
from bubbles.drawing.scene import LegendEntry, Scene


def with_tree(
    scene: Scene, tree: SpanningTree, roots: Container[int], bubble: Bubble[int] | None = None
) -> Scene:
    """Tree arcs solid, the others dashed, and all that the tree does not reach faded.

    A bubble of the tree is lit, with its source named as the lowest common ancestor.
    """
    shown = np.array([vertex.id for vertex in scene.vertices], np.int32)
    reached = set(shown[np.isin(shown, tree.order, kind="table")].tolist())
    vertices = {v: "faded" for v in shown.tolist() if v not in reached}
    vertices |= {v: "root" for v in shown.tolist() if v in roots}

    def style_of(tail: int, head: int) -> str:
        if tail not in reached:
            return "faded"
        return "tree" if tree.parent[head] == tail else "nontree"

    arcs = {arc[:2]: style_of(*arc[:2]) for arc in scene.arcs if arc.style != "elided"}
    notes = {vertex: "root" for vertex, style in vertices.items() if style == "root"}
    legend = [
        LegendEntry("root", "root"),
        LegendEntry("tree", "tree arc", True),
        LegendEntry("nontree", "non-tree arc", True),
    ]
    if bubble is not None:
        notes[bubble.source] = "root, LCA" if bubble.source in notes else "LCA"
        legend.append(LegendEntry("source", "lowest common ancestor (LCA)"))
    if len(reached) < len(shown):
        legend.append(LegendEntry("faded", "not reached from this root"))
    return replace(scene.styled(vertices, arcs, notes).with_bubble(bubble), legend=tuple(legend))
