"""Find every bubble of a graph."""

from __future__ import annotations

import random
from collections import Counter
from collections.abc import Iterator, Sequence

from bubbles.algorithms.enumeration.listing import enumerate_bubbles
from bubbles.core.bubble import Bubble
from bubbles.core.errors import OptionError
from bubbles.core.graph import Graph
from bubbles.core.words import listed
from bubbles.diagnosis.wording import path_text
from bubbles.drawing.scene import Ends, Scene
from bubbles.teaching.exercises.exercise import Collect, Given, Marks, Option, Problem, legs_text
from bubbles.teaching.exercises.small_graphs import flow_graph, plain_scene
from bubbles.textbook.searching import breadth_first

_ARCS = 9
#: Every set of arcs is judged in advance.
_MOST_ARCS = 14
_BUBBLE_COUNTS = range(3, 7)


def every_bubble(rng: random.Random, seed: int) -> Problem | None:
    """Every third seed has an arc that runs backwards."""
    graph = flow_graph(rng, "abcdefg", _ARCS, back_arcs=seed % 3 == 0)
    bubbles = list(enumerate_bubbles(graph))
    if len(bubbles) not in _BUBBLE_COUNTS or len({bubble.source for bubble in bubbles}) < 2:
        return None
    return _problem(graph, plain_scene(graph), bubbles)


def bubbles_on(given: Given) -> Iterator[Problem]:
    graph = given.graph
    if graph.arc_count > _MOST_ARCS:
        raise OptionError(f"To find every bubble, the graph may have at most {_MOST_ARCS} arcs.")
    bubbles = list(enumerate_bubbles(graph))
    if not bubbles:
        raise OptionError("This graph has no bubble to find.")
    yield _problem(graph, plain_scene(graph, given.positions), bubbles)


def _problem(graph: Graph, scene: Scene, bubbles: Sequence[Bubble[int]]) -> Problem:
    arcs = list(graph.arcs())
    # A set of arcs is the number whose bit k says whether it holds arc k.
    by_number = {sum(1 << arcs.index(arc) for arc in bubble.arcs): bubble for bubble in bubbles}
    reasons = [
        _why_a_bubble(graph, by_number[number])
        if number in by_number
        else _why_none(graph, [arc for bit, arc in enumerate(arcs) if number >> bit & 1])
        for number in range(1 << len(arcs))
    ]
    wanted = {number: legs_text(graph, bubble) for number, bubble in by_number.items()}
    options = [Option(path_text(graph, arc), False, "", arc) for arc in arcs]
    return Problem(
        graph,
        "List every bubble: two paths from one vertex to another that share only their ends. "
        "Cycles do not count.",
        "Pick the arcs of one bubble, and add it. Repeat until you have them all.",
        scene,
        Collect(options, reasons, wanted),
        [
            "There is 1 bubble." if len(bubbles) == 1 else f"There are {len(bubbles)} bubbles.",
            *(_why_a_bubble(graph, bubble) for bubble in bubbles),
        ],
        Marks(),
    )


def _why_a_bubble(graph: Graph, bubble: Bubble[int]) -> str:
    source, target = graph.names_of([bubble.source, bubble.target])
    legs = listed(path_text(graph, leg) for leg in bubble.legs)
    return f"{legs} part at {source}, and first meet again at {target}."


def _why_none(graph: Graph, arcs: Sequence[Ends]) -> str:
    """Why these arcs, which are no bubble's, form none."""
    if not arcs:
        return "No arc is picked."
    degrees = Counter(vertex for arc in arcs for vertex in arc)
    rule = "and each vertex of a bubble is on exactly two of its arcs"
    for vertex, degree in sorted(degrees.items(), key=lambda item: -item[1]):
        if degree != 2:
            count = f"{degree} of these arcs meet" if degree > 2 else "Only one of these arcs is"
            return f"{count} at {graph.names[vertex]}, {rule}."
    neighbours: dict[int, list[int]] = {vertex: [] for vertex in degrees}
    for tail, head in arcs:
        neighbours[tail].append(head)
        neighbours[head].append(tail)
    if len(breadth_first(neighbours, arcs[0][0])) < len(degrees):
        return "These arcs fall into two separate rings, and a bubble is one."
    forks = [vertex for vertex, count in Counter(tail for tail, _ in arcs).items() if count == 2]
    if not forks:
        return "These arcs form a directed cycle, so no two paths part anywhere."
    return f"Paths part at {listed(graph.names_of(forks))}, but a bubble has only one source."
