"""The bubbles worth showing first."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice

from bubbles.algorithms.bubble_stream import Batch, Detail
from bubbles.algorithms.enumeration.listing import enumerate_bubbles, enumeration
from bubbles.core.bubble import Bubble
from bubbles.core.graph import Graph

_SHORT_LEGS = 3, 6, 12
_CANDIDATES = 12
_CYCLES_A_BATCH = 1000


def example_bubbles(graph: Graph, source: int | None = None) -> list[Bubble[int]]:
    """A few short bubbles, the roundest first. Empty only if there is none with two legs."""
    for bound in *_SHORT_LEGS, None:
        listing = enumerate_bubbles(graph, source=source, max_arcs=bound)
        if found := list(islice(listing, _CANDIDATES if bound else 1)):
            return sorted(found, key=lambda bubble: -min(bubble.lengths))
    return []


def bubbles_to_list(
    graph: Graph,
    source: int | None = None,
    target: int | None = None,
    max_arcs: int | None = None,
    both_strands: bool = False,
    *,
    short_first: bool,
) -> Iterator[Batch]:
    """The bubbles of ``enumerate_bubbles``. In its own order, the first can span a whole graph."""
    shorter = []
    if short_first:
        shorter = [bound for bound in _SHORT_LEGS if max_arcs is None or bound < max_arcs]
    listed = 0
    for bound in *shorter, max_arcs:
        for batch in enumeration(graph, source, target, bound, both_strands).batches(Detail.LEGS):
            yield batch.keep(batch.lengths().max(axis=1) > listed)
        listed = bound or listed


def bubbles_and_cycles(graph: Graph) -> Iterator[Batch]:
    """Every bubble, the degenerate ones last."""
    import networkx as nx

    yield from bubbles_to_list(graph, both_strands=True, short_first=False)
    cycles = map(_from_least_vertex, nx.simple_cycles(nx.DiGraph(graph.arcs())))
    while some := list(islice(cycles, _CYCLES_A_BATCH)):
        yield Batch.of(some)


def _from_least_vertex(cycle: list[int]) -> Bubble[int]:
    first = cycle.index(min(cycle))
    return Bubble([cycle[first]], [*cycle[first:], *cycle[: first + 1]])
