"""The bubbles worth showing first: alone, or as two whose sum is a bubble."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import islice

from bubbles.algorithms.bubble_stream import Batch, Detail
from bubbles.algorithms.enumeration.listing import BubbleFilter, bubble_batches, enumerate_bubbles
from bubbles.algorithms.generators.sums import UndefinedSumError, bubble_sum
from bubbles.core.bubble import Bubble
from bubbles.core.graph import Graph


def addend_for(one: Bubble[int], others: Sequence[Bubble[int]]) -> Bubble[int] | None:
    """The smallest of the others that has a sum with this bubble.

    >>> apart = Bubble([3, 4, 5], [3, 5])
    >>> beside = Bubble([0, 2, 3], [0, 3])
    >>> addend_for(Bubble([0, 1, 3], [0, 3]), [apart, beside]) == beside
    True
    """
    arcs = one.arcs
    for other in sorted(others, key=lambda bubble: sum(bubble.lengths)):
        if other == one or arcs.isdisjoint(other.arcs):
            continue
        try:
            bubble_sum(one, other)
        except UndefinedSumError:
            continue
        return other
    return None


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


def bubbles_to_list(graph: Graph, wanted: BubbleFilter, *, short_first: bool) -> Iterator[Batch]:
    """The bubbles of ``enumerate_bubbles``. In its own order, the first can span a whole graph."""
    max_arcs = wanted.max_arcs
    shorter = []
    # A bound on bases keeps the legs short, and a second bound would cost the polynomial delay.
    if short_first and wanted.max_bases is None:
        shorter = [bound for bound in _SHORT_LEGS if max_arcs is None or bound < max_arcs]
    listed = 0
    for bound in *shorter, max_arcs:
        for batch in bubble_batches(graph, wanted._replace(max_arcs=bound), Detail.LEGS):
            yield batch.keep(batch.lengths().max(axis=1) > listed)
        listed = bound or listed


def bubbles_and_cycles(graph: Graph) -> Iterator[Batch]:
    """Every bubble, the degenerate ones last."""
    import networkx as nx

    yield from bubbles_to_list(graph, BubbleFilter(both_strands=True), short_first=False)
    cycles = map(_from_least_vertex, nx.simple_cycles(nx.DiGraph(graph.arcs())))
    while some := list(islice(cycles, _CYCLES_A_BATCH)):
        yield Batch.of(some)


def _from_least_vertex(cycle: list[int]) -> Bubble[int]:
    first = cycle.index(min(cycle))
    return Bubble([cycle[first]], [*cycle[first:], *cycle[: first + 1]])
