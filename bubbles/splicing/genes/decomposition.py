"""An event as a sum of generator bubbles, each named if it is an event too."""

from __future__ import annotations

from typing import NamedTuple

from bubbles.algorithms.generators.decomposition import decompose
from bubbles.algorithms.generators.methods import build_generator
from bubbles.core.bubble import Bubble
from bubbles.core.generator_methods import METHODS
from bubbles.formats.annotations.splice_graph import graph_of
from bubbles.splicing.genes.events import Event
from bubbles.splicing.genes.labels import label_of
from bubbles.splicing.genes.legs import COMPLEX, TranscriptPaths, in_order, type_of
from bubbles.splicing.genes.numbering import ExonNumbers


class Part(NamedTuple):
    """A node of a decomposition tree."""

    bubble: Bubble[int]
    depth: int
    is_leaf: bool
    name: str = "not annotated"
    #: Its type as an event, or None unless transcripts follow both its legs.
    type: str | None = None


class Parts(NamedTuple):
    method: str
    #: The event first, and each node before its children.
    nodes: list[Part]

    @property
    def leaves(self) -> list[Part]:
        return [node for node in self.nodes if node.is_leaf]


def decompositions(event: Event, numbers: ExonNumbers | None = None) -> list[Parts]:
    """Over each generator, the most telling first.

    A complex event is best split, into few leaves that have names. A simple one is best whole.
    """
    numbers = numbers or ExonNumbers(event.gene)
    graph = graph_of([event.gene])
    paths = TranscriptPaths(event.gene)

    def named(part: Part) -> Part:
        one, other = map(paths.leg, part.bubble.legs)
        if one is None or other is None:
            return part
        kind = type_of((one, other))
        one, other = in_order(kind, (one, other))
        label = label_of((one.form, other.form), numbers)
        return part._replace(bubble=Bubble(one.vertices, other.vertices), name=label, type=kind)

    def over(method: str) -> Parts:
        nodes = decompose(build_generator(graph, method), event.bubble).walk()
        parts = [Part(node.bubble, depth, is_leaf=not node.children) for node, depth in nodes]
        return Parts(method, [named(part) for part in parts])

    def fault(parts: Parts) -> tuple[bool, int, int, int]:
        types = [leaf.type for leaf in parts.leaves]
        is_whole = len(types) == 1
        is_misfit = is_whole if event.type == COMPLEX else not is_whole
        return is_misfit, types.count(None), types.count(COMPLEX), len(types)

    return sorted(map(over, METHODS), key=fault)
