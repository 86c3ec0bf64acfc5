"""Which of a graph's named paths take which way through a bubble or a superbubble."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from bubbles.core.arrays import ABSENT, Ints, as_ints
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
    """The ways that paths take from source to target, the commonest first.

    If ``only`` lists some ways, those are given in its order, even any that no path takes.

    >>> paths = {"p": [0, 1, 2], "q": [0, 2], "r": [0, 2]}
    >>> graph = Graph.from_arrays("sat", [0, 0, 1], [1, 2, 2], paths=paths)
    >>> [(leg.vertices, leg.paths) for leg in legs_taken(graph, 0, 2)]
    [((0, 2), ('q', 'r')), ((0, 1, 2), ('p',))]
    """
    # The names of the paths that take each way. The inner dict is a set that keeps its order.
    takers: dict[tuple[int, ...], dict[str, None]] = {}
    for name, path in graph.paths.items():
        spend(len(path))
        for strand in both_strands(graph, path):
            for passage in _passages(strand, source, target):
                takers.setdefault(passage, {})[name] = None
    if only:
        ways = [tuple(leg) for leg in only]
    else:
        ways = sorted(takers, key=lambda way: -len(takers[way]))
    return [TakenLeg(way, tuple(takers.get(way, ())), _length(graph, way)) for way in ways]


def _passages(path: Ints, source: int, target: int) -> Iterator[tuple[int, ...]]:
    """Each stretch of the path from source to target that has neither in between."""
    steps_at_ends = np.flatnonzero((path == source) | (path == target))
    firsts = steps_at_ends[:-1]  # (stretches,)
    lasts = steps_at_ends[1:]
    is_passage = (path[firsts] == source) & (path[lasts] == target)
    for first, last in zip(firsts[is_passage], lasts[is_passage], strict=True):
        yield tuple(path[first : last + 1].tolist())


def _length(graph: Graph, way: tuple[int, ...]) -> int | None:
    if "length" not in graph.vertex_data:
        return None
    vertices = as_ints(way)
    length = int(np.asarray(graph.vertex_data["length"])[vertices[1:-1]].sum())
    if "overlap" in graph.arc_data:
        arcs = find_arcs(graph, vertices[:-1], vertices[1:])
        overlaps = np.asarray(graph.arc_data["overlap"])[arcs[arcs != ABSENT]]
        length -= int(np.maximum(overlaps, 0).sum())  # An unknown overlap is below 0.
    return length
