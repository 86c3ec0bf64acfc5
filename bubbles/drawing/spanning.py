"""A spanning tree on the picture of its graph."""

from __future__ import annotations

from collections.abc import Container
from dataclasses import replace

import numpy as np

from bubbles.algorithms.trees import SpanningTree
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
    vertices = {
        v: "root" if v in roots else "" if v in reached else "faded" for v in shown.tolist()
    }
    arcs = {
        (tail, head): "faded"
        if tail not in reached
        else "tree"
        if tree.parent[head] == tail
        else "nontree"
        for tail, head, style, *_ in scene.arcs
        if style != "elided"
    }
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
