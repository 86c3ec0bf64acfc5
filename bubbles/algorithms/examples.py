"""Seeded random graphs, and the bubbles worth showing first."""

from __future__ import annotations

import random
from collections.abc import Callable, Iterator
from itertools import islice
from typing import Any

from bubbles.algorithms.enumeration import enumerate_bubbles
from bubbles.core.bubble import Bubble
from bubbles.core.graph import Graph

Arcs = list[tuple[int, int]]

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


def random_graph(kind: str, size: int, seed: int) -> Graph:
    """A graph of one of the ``RANDOM_KINDS``, on the vertices named 1 to ``size``, at least 3."""
    arcs = RANDOM_KINDS[kind](size, random.Random(seed))
    tails, heads = zip(*arcs, strict=True)
    return Graph.from_arrays((str(vertex + 1) for vertex in range(size)), tails, heads)


def _acyclic(size: int, rng: random.Random) -> Arcs:
    """Each vertex hangs from one or two of the few before it, so the first reaches all."""
    return sorted(
        (tail, head)
        for head in range(1, size)
        for tail in rng.sample(range(max(head - 4, 0), head), min(head, rng.choice((1, 2))))
    )


def _cyclic(size: int, rng: random.Random) -> Arcs:
    arcs = _acyclic(size, rng)
    return arcs + [(head, tail) for tail, head in rng.sample(arcs, max(size // 6, 1))]


def _uniform(size: int, rng: random.Random) -> Arcs:
    import networkx as nx

    return list(nx.gnm_random_graph(size, 3 * size // 2, rng, directed=True).edges)


def _nested(size: int, rng: random.Random) -> Arcs:
    """Series-parallel: each new vertex lengthens an arc, or opens a way round one."""
    import networkx as nx

    arcs = [(0, 1)]
    for vertex in range(2, size):
        place = rng.randrange(len(arcs))
        tail, head = arcs[place]
        if vertex < 4 or rng.random() < 0.55:
            arcs[place] = tail, vertex
        else:
            arcs.append((tail, vertex))
        arcs.append((vertex, head))
    number = {vertex: place for place, vertex in enumerate(nx.topological_sort(nx.DiGraph(arcs)))}
    return sorted((number[tail], number[head]) for tail, head in arcs)


def _circular(size: int, rng: random.Random) -> Arcs:
    return [*_nested(size, rng), (size - 1, 0)]


RANDOM_KINDS: dict[str, Callable[[int, random.Random], Arcs]] = {
    "Acyclic": _acyclic,
    "With cycles": _cyclic,
    "Nested": _nested,
    "Circular": _circular,
    "Uniform": _uniform,
}
