"""Say which vertices are blocked at one moment of CYCLE."""

from __future__ import annotations

import random
from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import pairwise

from bubbles.core.errors import OptionError
from bubbles.core.graph import Graph
from bubbles.diagnosis.wording import path_text
from bubbles.drawing.scene import Point, Scene
from bubbles.teaching.exercises.exercise import Given, Marks, Option, PickAll, Problem
from bubbles.teaching.exercises.small_graphs import flow_graph
from bubbles.teaching.player.scenes import stage_scenes
from bubbles.textbook.catalogue import Options, algorithm_named
from bubbles.textbook.enumeration.search_story import SearchStory
from bubbles.textbook.enumeration.variables import VertexStatus
from bubbles.textbook.steps import Step
from bubbles.textbook.story import agreeing
from bubbles.textbook.trace import steps_of

_NAMES = "sabcde"
#: The student has to follow the search by hand up to the moment, so it may be only this far in.
_MOST_CALLS = 14
_LEAST_BLOCKED = 2
#: The end of the pseudo-code, which has no bearing on what is blocked.
_LINES_OF_OUTPUT = 2
_ALPHABETICAL = (
    "Out of each vertex it tries the goal first, then the others in alphabetical order, and the "
    "swap arc last."
)
_SHOWN = "stack", "twinned", "goal", "swap"


def blocked_vertices(rng: random.Random, seed: int) -> Problem | None:
    """The moment comes after a cascade, so that some vertex that was blocked is free again."""
    drawn = flow_graph(rng, ["s", *rng.sample(_NAMES[1:], len(_NAMES) - 1)], rng.choice([6, 7]))
    # The letters are shuffled and the arcs sorted by them, so that the search's order varies.
    arcs = sorted(map(drawn.names_of, drawn.arcs()), key=lambda arc: [*map(_NAMES.index, arc)])
    graph = Graph.from_arcs(arcs, _NAMES)
    for history in _moments(graph, source=0):
        if len(history.blocked()) >= _LEAST_BLOCKED and history.released():
            return _problem(history, {}, _ALPHABETICAL)
    return None


def blocked_on(given: Given) -> Iterator[Problem]:
    """One for each early moment with a vertex blocked off the stack."""
    graph = given.graph
    arcs = ", ".join(path_text(graph, arc) for arc in graph.arcs() if arc[1] != given.source)
    order = (
        f"It tries the arcs in the order {arcs}, those of the twins in the same order, and the "
        "swap arc last."
    )
    moments = _moments(graph, given.source)
    problems = [_problem(each, given.positions, order) for each in moments if each.blocked()]
    if not problems:
        raise OptionError(
            f"In its first {_MOST_CALLS} calls, the search from {graph.names[given.source]} enters "
            "no vertex while another is blocked off the stack. Try another source or graph."
        )
    yield from given.shuffled(problems)


def _moments(graph: Graph, source: int) -> Iterator[_History]:
    """The search just after each of its first pushes. It moves on when the next is asked for."""
    story, search = algorithm_named("enumerate").start(graph, Options(source))
    assert isinstance(story, SearchStory)
    history = _History(story)
    for step in steps_of(search):
        history.note(step)
        if history.calls > _MOST_CALLS:
            return
        if step.line == "push":
            yield history


class _History:
    """What has happened to each vertex so far, read from the variables after each step."""

    def __init__(self, story: SearchStory) -> None:
        self.story = story
        self.calls = 0
        self.before = dict(story.status)
        #: For each vertex, the stack of its last call.
        self.stacks: dict[int, list[int]] = {}
        #: For each vertex that a cascade has freed since then, the one at which the cascade began.
        self.freed_by: dict[int, int] = {}

    def note(self, step: Step) -> None:
        stack = self.story.stack
        status = self.story.status
        if step.line == "push":
            self.calls += 1
            self.stacks[stack[-1]] = list(stack)
            self.freed_by.pop(stack[-1], None)
        if step.line == "free":
            (freed,) = (v for v in status if status[v] is not self.before[v])
            if freed not in stack:
                self.freed_by[freed] = stack[-1]
        self.before = dict(status)

    def off_stack(self) -> list[int]:
        story = self.story
        return [v for v in story.successors if v not in story.stack and v != story.goal]

    def blocked(self) -> list[int]:
        return [v for v in self.off_stack() if self.story.status[v] is VertexStatus.BLOCKED]

    def released(self) -> list[int]:
        return [v for v in self.freed_by if self.story.status[v] is VertexStatus.FREE]

    def reason(self, v: int) -> str:
        story = self.story
        name = story.names[v]
        if story.status[v] is VertexStatus.TWINNED:
            return f"{name} is twinned, not blocked: {story.names[story.twin(v)]} is on the stack."
        if v not in self.stacks:
            return f"{name} is free: the search has not entered it yet."
        call = f"its last call, with the stack {story.path(self.stacks[v], ' ')}"
        if story.status[v] is VertexStatus.BLOCKED:
            if not story.successors[v]:
                return f"{name} is blocked: {call}, found no cycle, and no arc leads on from it."
            awaited = story.listed(story.successors[v], "or")
            return (
                f"{name} is blocked: {call}, found no cycle, and there has been no UNBLOCK of "
                f"{awaited} since."
            )
        if v in self.freed_by:
            return (
                f"{name} is free again: {call}, found no cycle, but then "
                f"UNBLOCK({story.names[self.freed_by[v]]}) reached it through the B-lists."
            )
        return f"{name} is free: {call}, led to a cycle."


def _problem(history: _History, positions: Mapping[int, Point], order: str) -> Problem:
    story = history.story
    blocked = history.blocked()
    candidates = history.off_stack()
    return Problem(
        story.graph,
        f"CYCLE({story.names[story.source]}) runs on G′ₛ. {order} The stack has just become "
        f"{story.path(story.stack)}. Which vertices are blocked, though they are off the stack?",
        "Pick them, in the picture or here.",
        _scene(story, positions),
        PickAll([Option(story.names[v], v in blocked, history.reason(v), v) for v in candidates]),
        [
            f"{story.listed(blocked)} {agreeing(blocked, 'is', 'are')} blocked.",
            *map(history.reason, [*blocked, *history.released()]),
        ],
        Marks(dict.fromkeys(blocked, "blocked")),
        code=story.code[:-_LINES_OF_OUTPUT],
    )


def _scene(story: SearchStory, positions: Mapping[int, Point]) -> Scene:
    """G′ₛ with the stack and the twinned vertices, and no sign of what is blocked."""
    (scene,) = stage_scenes(story, positions)
    twinned = [v for v, status in story.status.items() if status is VertexStatus.TWINNED]
    scene = scene.styled(story.stage.vertices, story.stage.arcs)
    scene = scene.styled(dict.fromkeys(twinned, "twinned") | dict.fromkeys(story.stack, "stack"))
    scene = scene.styled(arcs=dict.fromkeys(pairwise(story.stack), "walked"))
    return replace(scene, legend=tuple(e for e in scene.legend or () if e.style in _SHOWN))
