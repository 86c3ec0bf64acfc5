"""A decomposition tree: each inner bubble is the constrained sum of its two children."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator
from dataclasses import dataclass
from itertools import islice
from typing import Any, Generic, TypeVar

from bubbles.core.bubble import Bubble

V = TypeVar("V", bound=Hashable)
W = TypeVar("W", bound=Hashable)

_MOST_LINES = 60


@dataclass(eq=False, repr=False)
class Decomposition(Generic[V]):
    """A node of the tree, which can be as deep as the bubble is long.

    ``case`` says how the bubble was split:

    - ``generator``: it is a leaf;
    - ``along``: by a chord that bypasses part of one leg;
    - ``across``: by a chord from one leg to the other, into the source or out of the target;
    - ``cycle``: by a chord of a cycle;
    - ``entries``: by two tree paths that enter the bubble from a common ancestor outside.
    """

    bubble: Bubble[V]
    case: str = "generator"
    #: The paths that both children hold, and that cancel: one chord, or two entries.
    chords: tuple[tuple[V, ...], ...] = ()
    children: tuple[Decomposition[V], ...] = ()

    def walk(self) -> Iterator[tuple[Decomposition[V], int]]:
        """Every node with its depth, each before its children."""
        waiting = [(self, 0)]
        while waiting:
            node, depth = waiting.pop()
            yield node, depth
            waiting += [(child, depth + 1) for child in reversed(node.children)]

    def nodes(self) -> list[Decomposition[V]]:
        return [node for node, _ in self.walk()]

    def leaves(self) -> list[Bubble[V]]:
        """The generator bubbles whose sum is this bubble."""
        return [node.bubble for node, _ in self.walk() if not node.children]

    def map(self, rename: Callable[[V], W]) -> Decomposition[W]:
        renamed: dict[Decomposition[V], Decomposition[W]] = {}
        for node in reversed(self.nodes()):
            renamed[node] = Decomposition(
                node.bubble.map(rename),
                node.case,
                tuple(tuple(map(rename, chord)) for chord in node.chords),
                tuple(renamed[child] for child in node.children),
            )
        return renamed[self]

    def __repr__(self) -> str:
        return f"<Decomposition of {self.bubble!r} with {len(self.leaves())} leaves>"

    def _repr_pretty_(self, printer: Any, _is_cycle: bool) -> None:
        """A notebook shows the top of the tree as an outline."""
        nodes = self.walk()
        lines = [
            f"{'  ' * depth}{node.bubble!r}  {node.case}"
            for node, depth in islice(nodes, _MOST_LINES)
        ]
        if rest := sum(1 for _ in nodes):
            lines.append(f"… and {rest:,} more")
        printer.text("\n".join(lines))
