"""Which of a graph's named paths take which way through a bubble or a superbubble."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from bubbles.core.arrays import Ints, as_ints
from bubbles.core.graph import Graph, find_arcs
from bubbles.core.work import spend


class TakenLeg(NamedTuple):
    vertices: tuple[int, ...]
    #: Each path once, however often and on whichever strand it passes.
    paths: tuple[str, ...]
    #: The bases between the two ends, if lengths are known. Below 0, the ends overlap.
    length: int | None


def both_strands(graph: Graph, path: Ints) -> list[Ints]:
    """The path, and in a doubled graph also as the other strand reads it."""
    return [path] if graph.mirror is None else [path, graph.mirror[path[::-1]]]


def legs_taken(
    graph: Graph, source: int, target: int, only: Sequence[Sequence[int]] = ()
) -> list[TakenLeg]:
    """The ways that paths take from source to target, the commonest first, or ``only`` these.

    >>> paths = {"p": [0, 1, 2], "q": [0, 2], "r": [0, 2]}
    >>> graph = Graph.from_arrays("sat", [0, 0, 1], [1, 2, 2], paths=paths)
    >>> [(leg.vertices, leg.paths) for leg in legs_taken(graph, 0, 2)]
    [((0, 2), ('q', 'r')), ((0, 1, 2), ('p',))]
    """
    takers: dict[tuple[int, ...], dict[str, None]] = {}
    for name, path in graph.paths.items():
        spend(len(path))
        for strand in both_strands(graph, path):
            for passage in _passages(strand, source, target):
                takers.setdefault(passage, {})[name] = None
    ways = [tuple(leg) for leg in only] or sorted(takers, key=lambda way: -len(takers[way]))
    return [TakenLeg(way, tuple(takers.get(way, ())), _length(graph, way)) for way in ways]


def _passages(path: Ints, source: int, target: int) -> Iterator[tuple[int, ...]]:
    stops = np.flatnonzero((path == source) | (path == target))
    for stop in np.flatnonzero((path[stops[:-1]] == source) & (path[stops[1:]] == target)):
        yield tuple(path[stops[stop] : stops[stop + 1] + 1].tolist())


def _length(graph: Graph, way: tuple[int, ...]) -> int | None:
    if "length" not in graph.vertex_data:
        return None
    vertices = as_ints(way)
    length = int(np.asarray(graph.vertex_data["length"])[vertices[1:-1]].sum())
    if "overlap" in graph.arc_data:
        arcs = find_arcs(graph, vertices[:-1], vertices[1:])
        length -= int(np.maximum(np.asarray(graph.arc_data["overlap"])[arcs[arcs >= 0]], 0).sum())
    return length
