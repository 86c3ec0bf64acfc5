"""Exercises, each made from a seed together with all that is needed to mark it.

Every answer that a student can give is marked here, in advance. So the browser holds no algorithm,
and needs no server.

>>> make("superbubble", seed=1).problem.task
'Is ⟨s, t⟩ a superbubble? If not, what stands in the way?'
"""

from __future__ import annotations

import random
from collections.abc import Callable
from typing import NamedTuple

from bubbles.core.errors import OptionError
from bubbles.teaching.exercises.blocked import blocked_vertices
from bubbles.teaching.exercises.every_bubble import every_bubble
from bubbles.teaching.exercises.exercise import Exercise, Problem
from bubbles.teaching.exercises.sums import complete_a_sum
from bubbles.teaching.exercises.superbubbles import decide_a_pair, repair_a_pair

__all__ = ["KINDS", "Exercise", "make"]


class ExerciseKind(NamedTuple):
    title: str
    #: Draws a problem at random, or None if the draw would make a dull one.
    draw: Callable[[random.Random, int], Problem | None]


KINDS = {
    "bubbles": ExerciseKind("Find every bubble", every_bubble),
    "blocked": ExerciseKind("Which vertices are blocked?", blocked_vertices),
    "superbubble": ExerciseKind("Is it a superbubble?", decide_a_pair),
    "sum": ExerciseKind("Complete the sum", complete_a_sum),
    "repair": ExerciseKind("Change one arc", repair_a_pair),
}


def make(kind: str, seed: int) -> Exercise:
    """The same kind and seed always give the same exercise."""
    if kind not in KINDS:
        raise OptionError(f"There is no exercise {kind!r}. Choose one of {', '.join(KINDS)}.")
    rng = random.Random(f"{kind}:{seed}")
    while (problem := KINDS[kind].draw(rng, seed)) is None:
        pass
    return Exercise(kind, seed, KINDS[kind].title, problem)
