"""Names of vertices, as sentences show them."""

from __future__ import annotations

from bubbles.core.graph import Graph

_LONGEST_NAME = 60


def name(graph: Graph, vertex: int) -> str:
    """A name for a sentence: clipped, and quoted if it holds a space or a hidden character."""
    text = graph.names[vertex]
    if len(text) > _LONGEST_NAME:
        text = f"{text[:_LONGEST_NAME]}…"
    return text if text.isprintable() and text and " " not in text else repr(text)
