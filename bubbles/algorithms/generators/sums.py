"""The constrained sum B₁ Δ B₂: the arcs in exactly one of two bubbles, if those form a bubble.

Acuña et al. (2017), On bubble generators in directed graphs.
https://doi.org/10.1007/978-3-319-68705-6_2
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Hashable, Sequence
from itertools import pairwise
from typing import Any, TypeVar

from bubbles.core.arrays import ABSENT, Ints, as_ints
from bubbles.core.bubble import Bubble
from bubbles.core.errors import BubblesError, NotABubbleError
from bubbles.core.graph import Adjacency, Graph
from bubbles.core.kernel import kernel
from bubbles.core.words import listed

V = TypeVar("V", bound=Hashable)

_REASONS = {
    "equal": "the two bubbles are equal, so no arc is left",
    "crossing": "four of the remaining arcs meet at {}, and in a bubble each vertex has two",
    "disconnected": "the remaining arcs fall into separate pieces, around {}",
    "sources": "the remaining arcs have several sources, {}, and a bubble has one",
}


class UndefinedSumError(BubblesError, ValueError):
    """The arcs left by a sum are no bubble.

    ``kind`` is ``equal``, ``crossing``, ``disconnected`` or ``sources``; ``vertices`` show it.
    """

    def __init__(self, kind: str, vertices: Sequence[Any]) -> None:
        super().__init__(kind, vertices)
        self.kind = kind
        self.vertices = tuple(vertices)

    def explain(self, name_of: Callable[[Any], str] = str) -> str:
        names = listed(map(name_of, self.vertices))
        return f"The sum is undefined: {_REASONS[self.kind].format(names)}."

    def __str__(self) -> str:
        return self.explain()


def bubble_sum(one: Bubble[V], other: Bubble[V]) -> Bubble[V]:
    """The bubble made of the arcs that lie in exactly one of the two.

    >>> bubble_sum(Bubble("sat", "sbt"), Bubble("sbt", "st"))
    Bubble(('s', 'a', 't'), ('s', 't'))
    >>> bubble_sum(Bubble("sat", "st"), Bubble("tbu", "tu"))  # doctest: +ELLIPSIS
    Traceback (most recent call last):
    bubbles.algorithms.generators.sums.UndefinedSumError: The sum ... meet at t, ...
    """
    arcs = [
        arc
        for own, rest in ((one, other), (other, one))
        for leg in own.legs
        for arc in pairwise(leg)
        if arc not in rest.arcs
    ]
    if not arcs:
        raise UndefinedSumError("equal", [])
    successors: dict[V, list[V]] = defaultdict(list)
    neighbours: dict[V, list[V]] = defaultdict(list)
    for tail, head in arcs:
        successors[tail].append(head)
        neighbours[tail].append(head)
        neighbours[head].append(tail)
    if crossings := [vertex for vertex, around in neighbours.items() if len(around) > 2]:
        raise UndefinedSumError("crossing", crossings)
    if len(pieces := _one_of_each_piece(neighbours)) > 1:
        raise UndefinedSumError("disconnected", pieces)
    sources = [vertex for vertex, heads in successors.items() if len(heads) == 2]
    if len(sources) > 1:
        raise UndefinedSumError("sources", sources)
    source = sources[0] if sources else arcs[0][0]
    legs = [[source, head] for head in successors[source]]
    for leg in legs:
        while leg[-1] != source and leg[-1] in successors:
            leg += successors[leg[-1]]
    return Bubble(legs[0], legs[1] if sources else [source])


def _one_of_each_piece(neighbours: dict[V, list[V]]) -> list[V]:
    seen: set[V] = set()
    firsts = []
    for first in neighbours:
        if first not in seen:
            firsts.append(first)
            waiting = [first]
            while waiting:
                seen.add(vertex := waiting.pop())
                waiting += [other for other in neighbours[vertex] if other not in seen]
    return firsts


def bubble_in(graph: Graph, first: Sequence[str], second: Sequence[str]) -> Bubble[int]:
    """The graph's bubble with these named legs, or an error that says why there is none."""
    bubble = Bubble.checked(first, second).map(graph.vertex)
    for leg in bubble.legs:
        step = _first_gap.sized(len(leg))(graph.out, as_ints(leg))
        if step != ABSENT:
            tail, head = graph.names_of(leg[step : step + 2])
            raise NotABubbleError(
                f"These legs form no bubble: the graph has no arc from {tail!r} to {head!r}."
            )
    return bubble


@kernel
def _first_gap(out: Adjacency, leg: Ints) -> int:
    """The first step of the leg that is no arc of the graph, or ``ABSENT`` if there is none."""
    for step in range(len(leg) - 1):
        arc = out.start[leg[step]]
        end = out.start[leg[step] + 1]
        while arc < end and out.vertex[arc] != leg[step + 1]:
            arc += 1
        if arc == end:
            return step
    return ABSENT
