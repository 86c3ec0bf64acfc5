"""The smallest superbubble around an event."""

from __future__ import annotations

from bubbles.algorithms.superbubbles import find_superbubbles
from bubbles.core.bubble import Bubble
from bubbles.core.graph import Graph


def enclosing_superbubble(graph: Graph, bubble: Bubble[int]) -> tuple[int, ...]:
    """Its vertices from entrance to exit, or none. In a splice graph there always is one.

    >>> graph = Graph.from_arcs(["rs", "sa", "sb", "ab", "at", "bt"])
    >>> graph.names_of(enclosing_superbubble(graph, Bubble([1, 2, 3], [1, 3])))
    ['s', 'a', 'b', 't']
    """
    found = find_superbubbles(graph, both_strands=True)
    # Both legs leave the source inside this one, and can meet no later than at its exit.
    row = int(found.innermost()[bubble.source])
    vertices = found.vertices(row).tolist() if row >= 0 else []
    return tuple(vertices) if set(bubble.vertices) <= set(vertices) else ()
