"""Exercises, each made from a seed together with all that is needed to mark it.

Every answer that a student can give is marked here, in advance. So the browser holds no algorithm,
and needs no server.

>>> make("superbubble", seed=1).problem.task
'Is ⟨s, t⟩ a superbubble? If not, what stands in the way?'
"""

from __future__ import annotations

import random
from collections.abc import Callable, Iterator
from itertools import islice
from typing import NamedTuple

from bubbles.core.errors import OptionError
from bubbles.teaching.exercises.blocked import blocked_on, blocked_vertices
from bubbles.teaching.exercises.every_bubble import bubbles_on, every_bubble
from bubbles.teaching.exercises.exercise import Exercise, Given, Problem
from bubbles.teaching.exercises.sums import complete_a_sum, sums_on
from bubbles.teaching.exercises.superbubbles import decide_a_pair, pair_on, repair_a_pair, repair_on
from bubbles.teaching.exercises.tree import close_a_bubble, trees_on

__all__ = ["KINDS", "Exercise", "make", "make_on"]

#: The size of a graph that a student can work on by hand.
MOST_VERTICES = 14
MOST_ARCS = 30


class ExerciseKind(NamedTuple):
    title: str
    #: Draws a problem at random, or None if the draw would make a dull one.
    draw: Callable[[random.Random, int], Problem | None]
    #: The problems on a given graph. It raises an error that says why, if there is none.
    on: Callable[[Given], Iterator[Problem]]
    #: The fields of ``Given`` that it reads, beyond the graph.
    takes: tuple[str, ...] = ()


KINDS = {
    "bubbles": ExerciseKind("Find every bubble", every_bubble, bubbles_on),
    "blocked": ExerciseKind(
        "Which vertices are blocked?", blocked_vertices, blocked_on, ("source",)
    ),
    "superbubble": ExerciseKind("Is it a superbubble?", decide_a_pair, pair_on, ("pair",)),
    "sum": ExerciseKind("Complete the sum", complete_a_sum, sums_on),
    "repair": ExerciseKind("Change one arc", repair_a_pair, repair_on, ("pair",)),
    "tree": ExerciseKind("Which bubble does it close?", close_a_bubble, trees_on, ("source",)),
}


def make(kind: str, seed: int) -> Exercise:
    """The same kind and seed always give the same exercise."""
    if kind not in KINDS:
        raise OptionError(f"There is no exercise {kind!r}. Choose one of {', '.join(KINDS)}.")
    rng = random.Random(f"{kind}:{seed}")
    while (problem := KINDS[kind].draw(rng, seed)) is None:
        pass
    return Exercise(kind, seed, KINDS[kind].title, problem)


def make_on(kind: str, given: Given, count: int) -> list[Exercise]:
    """Up to ``count`` different exercises on a lecturer's own graph."""
    if given.graph.vertex_count > MOST_VERTICES or given.graph.arc_count > MOST_ARCS:
        raise OptionError(
            f"The graph of an exercise has at most {MOST_VERTICES} vertices and {MOST_ARCS} arcs."
        )
    problems = islice(KINDS[kind].on(given), count)
    return [Exercise(kind, None, KINDS[kind].title, problem) for problem in problems]
