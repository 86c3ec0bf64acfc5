"""An event as a sum of generator bubbles, each named if it is an event too."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from bubbles.algorithms.decomposition import decompose
from bubbles.algorithms.generators import METHODS, build_generator
from bubbles.biology.splicing.events import COMPLEX, Event
from bubbles.core.bubble import Bubble
from bubbles.formats.annotations.splice_graph import graph_of


class Part(NamedTuple):
    """A node of a decomposition tree."""

    bubble: Bubble[int]
    depth: int
    is_leaf: bool
    #: None unless transcripts follow both its legs.
    event: Event | None

    @property
    def name(self) -> str:
        return self.event.label if self.event else "not annotated"


class Parts(NamedTuple):
    method: str
    #: The event first, and each node before its children.
    nodes: list[Part]

    @property
    def leaves(self) -> list[Part]:
        return [node for node in self.nodes if node.is_leaf]


def decompositions(event: Event, events: Sequence[Event]) -> list[Parts]:
    """Over each generator, the most telling first. ``events`` are all those of the event's gene.

    A complex event is best split, into few leaves that have names. A simple one is best whole.
    """
    graph, named = graph_of([event.gene]), {each.bubble: each for each in events}
    found = []
    for method in METHODS:
        tree = decompose(build_generator(graph, method), event.bubble)
        nodes = [
            Part(node.bubble, depth, not node.children, named.get(node.bubble))
            for node, depth in tree.walk()
        ]
        found.append(Parts(method, nodes))

    def fault(parts: Parts) -> tuple[bool, int, int, int]:
        leaves = [leaf.event for leaf in parts.leaves]
        is_misfit = (len(leaves) == 1) == (event.type == COMPLEX)
        complexes = sum(leaf is None or leaf.type == COMPLEX for leaf in leaves)
        return is_misfit, leaves.count(None), complexes, len(leaves)

    return sorted(found, key=fault)
