"""Seeded random graphs of a few kinds, to try the algorithms on."""

from __future__ import annotations

import random
from collections.abc import Callable

import networkx as nx

from bubbles.core.graph import Graph

Arcs = list[tuple[int, int]]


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
    return list(nx.gnm_random_graph(size, 3 * size // 2, rng, directed=True).edges)


def _nested(size: int, rng: random.Random) -> Arcs:
    """Series-parallel: each new vertex lengthens an arc, or opens a way round one."""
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
