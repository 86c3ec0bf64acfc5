"""Bubbles of a doubled graph and their mirror images."""

from __future__ import annotations

from bubbles.core.bubble import Bubble
from bubbles.core.graph import Graph


def is_hairpin(graph: Graph, bubble: Bubble[int]) -> bool:
    """Whether the bubble runs from a segment to that segment's other strand."""
    return graph.mirror is not None and int(graph.mirror[bubble.source]) == bubble.target
