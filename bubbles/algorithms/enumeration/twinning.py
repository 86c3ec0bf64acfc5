"""The twinned graph G′ₛ, in which the bubbles from s are cycles (Birmelé et al. 2012).

Birmelé et al. (2012), Efficient bubble enumeration in directed graphs.
https://doi.org/10.1007/978-3-642-34109-0_13
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from bubbles.core.bubble import Bubble
from bubbles.core.errors import NotABubbleError
from bubbles.core.graph import Graph
from bubbles.core.words import overlined


@dataclass(frozen=True)
class TwinnedGraph:
    """G without the arcs into s, a reversed copy of that, a swap arc v → v̄ for v ≠ s, and s̄ → s.

    It is a view, and copies nothing. Vertex v of G keeps its number, and its twin is v + n.

    >>> twinned = TwinnedGraph(Graph.from_arcs(["sa", "at", "st"]), 0)
    >>> twinned.cycles_of(Bubble([0, 1, 2], [0, 2]))
    ((0, 1, 2, 5, 3), (0, 2, 5, 4, 3))
    """

    graph: Graph
    source: int

    @property
    def vertex_count(self) -> int:
        return 2 * self.graph.vertex_count

    def twin(self, vertex: int) -> int:
        return (vertex + self.graph.vertex_count) % self.vertex_count

    def is_twin(self, vertex: int) -> bool:
        return vertex >= self.graph.vertex_count

    def original(self, vertex: int) -> int:
        """The vertex of G that this one is, or is the twin of."""
        return vertex % self.graph.vertex_count

    def label(self, vertex: int) -> str:
        name = self.graph.names[self.original(vertex)]
        return overlined(name) if self.is_twin(vertex) else name

    def is_swap(self, tail: int, head: int) -> bool:
        """Whether this is a swap arc v → v̄. The arc s̄ → s is none."""
        return not self.is_twin(tail) and self.is_twin(head)

    def successors(self, vertex: int) -> list[int]:
        """In the order of exploration: the swap arc comes last."""
        if vertex == self.twin(self.source):
            return [self.source]
        if self.is_twin(vertex):
            return [self.twin(tail) for tail in self.graph.predecessors(self.original(vertex))]
        heads = [head for head in self.graph.successors(vertex) if head != self.source]
        return heads if vertex == self.source else [*heads, self.twin(vertex)]

    def arcs(self) -> Iterator[tuple[int, int]]:
        for tail in range(self.vertex_count):
            for head in self.successors(tail):
                yield tail, head

    def cycles_of(self, bubble: Bubble[int]) -> tuple[tuple[int, ...], tuple[int, ...]]:
        """The two bubble-cycles, each from s to s̄: out along one leg, back along the other."""
        if bubble.is_degenerate or bubble.source != self.source:
            raise NotABubbleError("Only a bubble with two legs from this source has bubble-cycles.")
        one, other = bubble.legs
        return (*one, *map(self.twin, other[::-1])), (*other, *map(self.twin, one[::-1]))
