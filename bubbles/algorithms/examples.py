"""The bubbles worth showing first."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice
from typing import Any

from bubbles.algorithms.enumeration.bubbles import enumerate_bubbles
from bubbles.core.bubble import Bubble
from bubbles.core.graph import Graph

_LEG_BOUNDS = 3, 6, 12, None
_CANDIDATES = 12


def example_bubbles(graph: Graph, source: int | None = None) -> list[Bubble[int]]:
    """A few short bubbles, the roundest first. Empty only if there is none with two legs."""
    for bound in _LEG_BOUNDS:
        listing = enumerate_bubbles(graph, source=source, max_arcs=bound)
        if found := list(islice(listing, _CANDIDATES if bound else 1)):
            return sorted(found, key=lambda bubble: -min(bubble.lengths))
    return []


def short_bubbles_first(
    graph: Graph, *, max_arcs: int | None = None, **wanted: Any
) -> Iterator[Bubble[int]]:
    """The same bubbles as ``enumerate_bubbles``, whose first ones can span a whole big graph."""
    listed = 0
    for bound in (*(b for b in _LEG_BOUNDS if b and b < (max_arcs or b + 1)), max_arcs):
        for bubble in enumerate_bubbles(graph, max_arcs=bound, **wanted):
            if max(bubble.lengths) > listed:
                yield bubble
        listed = bound or listed


def bubbles_and_cycles(graph: Graph) -> Iterator[Bubble[int]]:
    """Every bubble, the degenerate ones last."""
    import networkx as nx

    yield from enumerate_bubbles(graph, both_strands=True)
    for cycle in nx.simple_cycles(nx.DiGraph(graph.arcs())):
        first = cycle.index(min(cycle))
        yield Bubble([cycle[first]], [*cycle[first:], *cycle[: first + 1]])
