"""What the Decompose page remembers about the open graph."""

from __future__ import annotations

from dataclasses import dataclass, field

from bubbles.core.bubble import Bubble
from bubbles.core.graph import Graph
from bubbles.drawing.generators import NumberedTree


@dataclass
class Tracing:
    """A first leg, then a second from the same source, which ends where it meets the first."""

    graph: Graph
    first: list[int]
    second: list[int] = field(default_factory=list)

    @property
    def leg(self) -> list[int]:
        return self.second or self.first

    @property
    def can_close_cycle(self) -> bool:
        return not self.second and self.graph.arc(self.first[-1], self.first[0]) is not None

    def cycle(self) -> Bubble[int]:
        return Bubble(self.first[:1], [*self.first, self.first[0]])

    def next_vertices(self) -> list[int]:
        taken = {*self.leg, *(self.first[1:2] if len(self.second) == 1 else [])}
        return [head for head in self.graph.successors(self.leg[-1]) if head not in taken]

    def click(self, vertex: int) -> Bubble[int] | str | None:
        """Take one step. Gives the finished bubble, or why the step cannot be taken."""
        if vertex == self.first[0] and len(self.first) > 1:
            self.second = [vertex]
        elif vertex in self.leg:
            del self.leg[self.leg.index(vertex) + 1 :]
        elif vertex not in self.next_vertices():
            tail, head = self.graph.names_of([self.leg[-1], vertex])
            if self.graph.arc(self.leg[-1], vertex) is None:
                return f"There is no arc from {tail} to {head}."
            return f"The first leg already goes from {tail} to {head}. Take another way."
        elif self.second and vertex in self.first:
            return Bubble(self.first[: self.first.index(vertex) + 1], [*self.second, vertex])
        else:
            self.leg.append(vertex)
        return None


@dataclass
class DecomposeState:
    #: The tree in which a node was last clicked, and the number of that node.
    clicked_tree: NumberedTree | None = None
    clicked_node: int = 0
    #: B₂ of a sum. B₁ is the session's bubble.
    addend: Bubble[int] | None = None
    #: The bubble that the user is clicking out.
    tracing: Tracing | None = None

    def click_node(self, tree: NumberedTree, node: int) -> None:
        self.clicked_tree, self.clicked_node = tree, node

    def node_on_show(self, tree: NumberedTree) -> int:
        return self.clicked_node if self.clicked_tree is tree else 0
