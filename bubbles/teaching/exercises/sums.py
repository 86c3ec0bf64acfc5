"""Complete a constrained sum B₁ Δ B₂ = B, of which two terms are given."""

from __future__ import annotations

import random
from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations, islice

from bubbles.algorithms.enumeration.listing import enumerate_bubbles
from bubbles.algorithms.generators.sums import UndefinedSumError, bubble_sum
from bubbles.core.bubble import Bubble
from bubbles.core.errors import OptionError
from bubbles.core.graph import Graph
from bubbles.core.words import listed
from bubbles.diagnosis.wording import path_text
from bubbles.drawing.scene import Ends, Scene
from bubbles.teaching.exercises.exercise import (
    CaptionedScene,
    Given,
    Marks,
    Option,
    PickAll,
    Problem,
    legs_text,
)
from bubbles.teaching.exercises.small_graphs import flow_graph, plain_scene

_LEAST_ARCS_LEFT = 4
_MOST_BUBBLES_PAIRED = 100


def complete_a_sum(rng: random.Random, seed: int) -> Problem | None:
    """Three seeds in a row ask for a sum, for a missing term, and for a sum that is undefined."""
    graph = flow_graph(rng, "abcdefg", 11)
    one, other = rng.sample(list(enumerate_bubbles(graph)), 2)
    is_defined, _ = _verdict(graph, one, other)
    wants_defined = seed % 3 != 0
    if is_defined != wants_defined or one.arcs.isdisjoint(other.arcs):
        return None
    if len(one.arcs ^ other.arcs) < _LEAST_ARCS_LEFT:
        return None
    return _problem(graph, plain_scene(graph), one, other, seeks_term=seed % 3 == 2)


def sums_on(given: Given) -> Iterator[Problem]:
    """One for each two bubbles that share an arc."""
    graph = given.graph
    bubbles = islice(enumerate_bubbles(graph), _MOST_BUBBLES_PAIRED)
    pairs = [(one, other) for one, other in combinations(bubbles, 2) if one.arcs & other.arcs]
    if not pairs:
        raise OptionError("No two bubbles of this graph share an arc, so none have a sum.")
    scene = plain_scene(graph, given.positions)
    for one, other in given.shuffled(pairs):
        yield _problem(graph, scene, one, other, seeks_term=False)


def _problem(
    graph: Graph, scene: Scene, one: Bubble[int], other: Bubble[int], seeks_term: bool
) -> Problem:
    """With ``seeks_term``, the other bubble is given as the sum."""
    left = sorted(one.arcs ^ other.arcs)
    is_defined, verdict = _verdict(graph, one, other)
    names = "B₁", "B" if seeks_term else "B₂"
    given = dict(zip(names, (one, other), strict=True))
    options = [
        Option(path_text(graph, arc), arc in left, _reason(graph, arc, given, seeks_term), arc)
        for arc in graph.arcs()
    ]
    if seeks_term:
        task = "Which arcs form the bubble B₂ for which B₁ Δ B₂ = B?"
    else:
        task = "Which arcs are left in the sum B₁ Δ B₂? Is that sum defined?"
        options.append(Option("The sum is undefined", not is_defined, verdict))
    shared = listed(path_text(graph, arc) for arc in sorted(one.arcs & other.arcs))
    rule = f"Each is in just one of B₁ and B₂. What both hold cancels: {shared}."
    if seeks_term:
        rule = f"B₂ brings what B₁ lacks, and cancels what B lacks. It leaves {shared} alone."
    return Problem(
        graph,
        task,
        "Pick the arcs, in the large picture or here.",
        scene,
        PickAll(options),
        [
            f"The arcs are {listed(path_text(graph, arc) for arc in left)}.",
            rule,
            verdict,
        ],
        Marks(arcs=dict.fromkeys(left, "right")),
        [
            CaptionedScene(
                f"{name} = {legs_text(graph, bubble)}",
                replace(scene.with_bubble(bubble), legend=(), focus=()),
            )
            for name, bubble in given.items()
        ],
    )


def _verdict(graph: Graph, one: Bubble[int], other: Bubble[int]) -> tuple[bool, str]:
    try:
        total = bubble_sum(one, other)
    except UndefinedSumError as error:
        return False, error.explain(lambda vertex: graph.names[vertex])
    return True, f"The sum is defined: these arcs form the bubble {legs_text(graph, total)}."


def _reason(graph: Graph, arc: Ends, given: dict[str, Bubble[int]], seeks_term: bool) -> str:
    holders = [name for name, bubble in given.items() if arc in bubble.arcs]
    if not holders:
        why = "is in neither {} nor {}".format(*given)
    elif len(holders) == 2:
        why = "is in both B₁ and B₂, so it cancels"
        if seeks_term:
            why = "is in both B₁ and B, so B₂ must not cancel it"
    elif not seeks_term:
        why = f"is in {holders[0]} alone, so it is left"
    elif holders == ["B"]:
        why = "is in B but not in B₁, so B₂ must bring it"
    else:
        why = "is in B₁ but not in B, so B₂ must cancel it"
    return f"{path_text(graph, arc)} {why}."
