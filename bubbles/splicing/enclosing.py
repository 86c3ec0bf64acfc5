"""The smallest superbubble around an event."""

from __future__ import annotations

from bubbles.algorithms.superbubbles.scan import find_superbubbles
from bubbles.core.arrays import ABSENT
from bubbles.core.bubble import Bubble
from bubbles.core.graph import Graph


class Enclosures:
    """
    >>> graph = Graph.from_arcs(["rs", "sa", "sb", "ab", "at", "bt"])
    >>> graph.names_of(Enclosures(graph).around(Bubble([1, 2, 3], [1, 3])))
    ['s', 'a', 'b', 't']
    """

    def __init__(self, graph: Graph) -> None:
        self._found = find_superbubbles(graph, both_strands=True)
        self._innermost = self._found.innermost()

    def around(self, bubble: Bubble[int]) -> list[int]:
        """Its vertices from entrance to exit, or none. In a splice graph there always is one."""
        # Both legs leave the source inside this one, and meet no later than at its exit.
        row = int(self._innermost[bubble.source])
        if row == ABSENT:
            return []
        return self._found.vertices(row).tolist()
