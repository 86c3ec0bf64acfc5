"""A walk as a user gives it: its steps, its length, and the links that can continue it."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import pairwise

from bubbles.algorithms.measures import overlaps_along, segment_lengths
from bubbles.core.arrays import Ints, as_ints
from bubbles.core.errors import OptionError
from bubbles.core.graph import Graph
from bubbles.core.words import clipped, listed, vertex_name

_ARROWED_WALK = re.compile(r"(?:[<>][^<>\s]+)+")
_ARROWED_STEP = re.compile(r"([<>])([^<>]+)")
_SIGNS = {">": "+", "<": "-"}
_LONGEST_SHOWN = 60


def parse_walk(graph: Graph, text: str) -> list[int]:
    """The vertices of a walk written as ``1+,2-,3+``, with spaces for commas, or as ``>1<2>3``.

    The error names the first step that is no vertex, or that no link leads to.

    >>> graph = Graph.from_arrays(["a+", "a-", "b+", "b-"], [0, 2], [3, 1], mirror=[1, 0, 3, 2])
    >>> parse_walk(graph, "a+, b-"), parse_walk(graph, ">b<a")
    ([0, 3], [2, 1])
    """
    names = _step_names(graph, text.strip())
    if len(names) == 1 and names[0] not in graph.names and f"{names[0]}+" in graph.names:
        names = [f"{names[0]}+"]  # A lone segment is read as it is stored.
    walk = [_vertex(graph, name, number) for number, name in enumerate(names, 1)]
    check_walk(graph, walk)
    return walk


def check_walk(graph: Graph, walk: Sequence[int]) -> None:
    """Raise an error unless a link leads from each step to the next."""
    if not len(walk):
        raise OptionError("The walk has no steps. Write it as in 1+,2-,3+.")
    for number, (tail, head) in enumerate(pairwise(walk), 2):
        if graph.arc(tail, head) is None:
            raise OptionError(
                f"Step {number} of the walk has no link: none leads from "
                f"{vertex_name(graph, tail)} to {vertex_name(graph, head)}. {ways_on(graph, tail)}"
            )


def next_steps(graph: Graph, walk: Sequence[int]) -> list[int]:
    """The vertices that a link leads to from the walk's end."""
    return list(graph.successors(walk[-1]))


def ways_on(graph: Graph, vertex: int) -> str:
    """A sentence on where a walk can go from this vertex."""
    name = vertex_name(graph, vertex)
    heads = [vertex_name(graph, head) for head in graph.successors(vertex)]
    if not heads:
        return f"No link leads on from {name}."
    return f"From {name}, a walk can go on to {listed(heads, 'or')}."


def closes(graph: Graph, walk: Sequence[int]) -> bool:
    """Whether a link leads from the walk's end back to its start."""
    return graph.arc(walk[-1], walk[0]) is not None


def as_circle(graph: Graph, walk: Sequence[int]) -> list[int]:
    """The steps of one round. A walk may also say that it closes by ending on its first step."""
    if closes(graph, walk):
        return list(walk)
    if len(walk) > 1 and walk[-1] == walk[0]:
        return list(walk[:-1])
    raise OptionError(
        f"The walk is no circle: no link leads from {vertex_name(graph, walk[-1])} back to "
        f"{vertex_name(graph, walk[0])}. {ways_on(graph, walk[-1])}"
    )


def steps_of(graph: Graph, walk: Sequence[int], *, circular: bool = False) -> Ints:
    """The walk as an array. A circle ends with its first step again, so that it has every link."""
    if not circular:
        return as_ints(walk)
    circle = as_circle(graph, walk)
    return as_ints([*circle, circle[0]])


def walk_length(graph: Graph, walk: Sequence[int], *, circular: bool = False) -> int | None:
    """The bases that a walk spells, with each overlap counted once, or None if that is unknown."""
    steps = steps_of(graph, walk, circular=circular)
    lengths = segment_lengths(graph)[steps]
    if not lengths.all():
        return None
    added = int((lengths[1:] - overlaps_along(graph, steps)).clip(0).sum())
    return added if circular else int(lengths[0]) + added


def _step_names(graph: Graph, text: str) -> list[str]:
    if text in graph.names:
        return [text]
    if graph.mirror is not None and _ARROWED_WALK.fullmatch(text):
        return [name + _SIGNS[arrow] for arrow, name in _ARROWED_STEP.findall(text)]
    names = []
    for part in text.split(","):
        if part.strip() in graph.names:  # A name may hold spaces.
            names.append(part.strip())
        else:
            names += part.replace("→", " ").split()
    return names


def _vertex(graph: Graph, name: str, number: int) -> int:
    vertex = graph.names.find(name)
    if vertex is not None:
        return vertex
    shown = repr(clipped(name, _LONGEST_SHOWN))
    if graph.mirror is None:
        raise OptionError(f"Step {number} of the walk, {shown}, is no vertex of the graph.")
    if f"{name}+" in graph.names:
        raise OptionError(f"Step {number} of the walk, {shown}, has no strand. Add + or -.")
    raise OptionError(
        f"Step {number} of the walk, {shown}, is no segment of the graph. "
        "Write the walk as in 1+,2-,3+."
    )
