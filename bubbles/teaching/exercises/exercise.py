"""An exercise as data: its task, its pictures, and the verdict on every possible answer."""

from __future__ import annotations

import random
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple, TypeVar

from bubbles.core.bubble import Bubble
from bubbles.core.graph import Graph
from bubbles.drawing.palette import Style
from bubbles.drawing.scene import Arc, Ends, Point, Scene
from bubbles.teaching.player.printing import described
from bubbles.teaching.player.scenes import arc_key
from bubbles.textbook.steps import CodeLine

T = TypeVar("T")

#: How answers look in the picture. Each has a line of its own, so none rests on colour alone.
STYLES = {
    "picked": Style(colour="blue", width=3.2, dash=(), opacity=1, halo="sky"),
    "right": Style(colour="green", width=3.2, dash=(), opacity=1),
    "wrong": Style(colour="vermilion", width=3, dash=(2, 5), opacity=1),
    "missed": Style(colour="orange", width=3, dash=(8, 6), hollow=True, opacity=1),
    "added": Style(colour="blue", width=3.2, opacity=1),
    "removed": Style(colour="vermilion", width=2, dash=(2, 5), hollow=True, opacity=1),
}


@dataclass(frozen=True)
class Marks:
    """Styles to lay over an exercise's picture."""

    vertices: Mapping[int, str] = field(default_factory=dict)
    arcs: Mapping[Ends, str] = field(default_factory=dict)
    #: An arc that the picture lacks.
    added: Arc | None = None

    def over(self, scene: Scene) -> Scene:
        return scene.styled(self.vertices, self.arcs).with_arcs([self.added] if self.added else [])

    def to_json(self) -> dict[str, Any]:
        """What the canvas's ``restyle`` takes."""
        return {
            "vertices": self.vertices,
            "arcs": {arc_key(ends): style for ends, style in self.arcs.items()},
            "arrows": [self.added._asdict()] if self.added else [],
        }


class Option(NamedTuple):
    """Something that the student can pick."""

    label: str
    #: Whether it is a right answer, or belongs to the right answer.
    is_right: bool
    #: Why, in whole sentences.
    reason: str
    #: The vertex or the arc that stands for it in the picture.
    place: int | Ends | None = None
    #: The heading under which it is offered.
    group: str = ""
    #: What the picture shows with the reason.
    marks: Marks | None = None

    def to_json(self) -> dict[str, Any]:
        return {
            "label": self.label,
            "isRight": self.is_right,
            "reason": self.reason,
            "place": arc_key(self.place) if isinstance(self.place, tuple) else self.place,
            "group": self.group,
            "marks": self.marks and self.marks.to_json(),
        }


class PickAll(NamedTuple):
    """The answer is all the options that are right, and no other."""

    options: Sequence[Option]

    def to_json(self) -> dict[str, Any]:
        return {"form": "all", "options": [option.to_json() for option in self.options]}


class PickOne(NamedTuple):
    """The answer is any one option that is right."""

    options: Sequence[Option]

    def to_json(self) -> dict[str, Any]:
        return {"form": "one", "options": [option.to_json() for option in self.options]}


class Collect(NamedTuple):
    """The answer is several sets of arcs, given one after another."""

    #: The arcs. A set of them is the number whose bit k says whether it holds arc k.
    options: Sequence[Option]
    #: Why each set is or is not wanted, by its number.
    reasons: Sequence[str]
    #: A short name for each set that is wanted, by its number.
    wanted: Mapping[int, str]

    def to_json(self) -> dict[str, Any]:
        numbers = {text: number for number, text in enumerate(dict.fromkeys(self.reasons))}
        return {
            "form": "collect",
            "options": [option.to_json() for option in self.options],
            "sentences": list(numbers),
            "sentenceOf": [numbers[text] for text in self.reasons],
            "wanted": self.wanted,
        }


class CaptionedScene(NamedTuple):
    caption: str
    scene: Scene


@dataclass(frozen=True)
class Problem:
    graph: Graph
    task: str
    #: How to answer on a screen.
    instruction: str
    scene: Scene
    response: PickAll | PickOne | Collect
    #: The answer in short, and then the reasons for it.
    solution: Sequence[str]
    solution_marks: Marks
    #: Further pictures that the task speaks of.
    figures: Sequence[CaptionedScene] = ()
    #: The pseudo-code that the task asks to follow.
    code: Sequence[CodeLine] = ()


class Given(NamedTuple):
    """A lecturer's own graph, to set problems on. Each kind reads the fields that concern it."""

    graph: Graph
    #: If it is empty, Graphviz places the vertices.
    positions: Mapping[int, Point]
    source: int
    #: The entrance and the exit to ask about.
    pair: Ends
    #: It orders the problems, where the graph has several.
    seed: int

    def shuffled(self, items: Sequence[T]) -> list[T]:
        return random.Random(self.seed).sample(items, len(items))


@dataclass(frozen=True)
class Exercise:
    kind: str
    #: None on a lecturer's own graph.
    seed: int | None
    title: str
    problem: Problem

    @property
    def origin(self) -> str:
        return "" if self.seed is None else f"seed {self.seed}"

    def to_json(self) -> dict[str, Any]:
        """One item of the list that ``<bubble-exercise>`` loads."""
        problem = self.problem
        return {
            "kind": self.kind,
            "seed": self.seed,
            "title": self.title,
            "task": problem.task,
            "instruction": problem.instruction,
            "scene": with_answer_styles(problem.scene).to_json(),
            "description": described(problem.scene),
            "figures": [
                {"caption": caption, "scene": scene.to_json()} for caption, scene in problem.figures
            ],
            "code": [line._asdict() for line in problem.code],
            "response": problem.response.to_json(),
            "solution": problem.solution,
            "solutionMarks": problem.solution_marks.to_json(),
        }


def with_answer_styles(scene: Scene) -> Scene:
    return replace(scene, styles={**scene.styles, **STYLES})


def legs_text(graph: Graph, bubble: Bubble[int]) -> str:
    """A bubble as the player writes it: ``(s a t, s t)``, or ``(a b a)`` for a cycle."""
    legs = bubble.legs[1:] if bubble.is_degenerate else bubble.legs
    return f"({', '.join(' '.join(graph.names_of(leg)) for leg in legs)})"
