"""A story turns what a procedure does into steps: sentences, styles and panels."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from itertools import pairwise
from typing import Any

from bubbles.core.bubble import Bubble
from bubbles.core.graph import Graph
from bubbles.core.labels import distinct_labels
from bubbles.core.words import clipped, listed
from bubbles.textbook.steps import (
    ARC,
    FOCUS,
    LIT_ARC,
    LIT_VERTEX,
    NOTE,
    REASON,
    STAGE,
    USUAL_REASON,
    VERTEX,
    Change,
    CodeLine,
    Ends,
    Key,
    Meaning,
    Panel,
    PanelRow,
    Probe,
    Stage,
    Step,
    StepEvent,
)

_LONGEST_NAME = 25
_LONGEST_PATH = 10


def short(name: str) -> str:
    """A name that fits in a sentence."""
    name = "".join(letter if letter.isprintable() else "�" for letter in name)
    return clipped(name, _LONGEST_NAME, head=15, tail=8)


def abridged(names: Sequence[str]) -> list[str]:
    return list(names) if len(names) <= _LONGEST_PATH else [*names[:4], "…", *names[-4:]]


def agreeing(items: Sequence[object], one: str, several: str) -> str:
    return one if len(items) == 1 else several


class Story:
    """What a run looks like, and what is said about it. It decides nothing."""

    title = ""
    #: The pseudo-code. The built-in procedures hold their own, and hand it over as they begin.
    code: tuple[CodeLine, ...] = ()
    panels: tuple[Panel, ...] = ()
    events: tuple[StepEvent, ...] = ()
    meanings: tuple[Meaning, ...] = ()
    probe: Probe | None = None
    #: How to get a shorter run, for when this one is cut.
    advice = "Use a smaller graph."

    def __init__(self, graph: Graph) -> None:
        self.graph = graph
        self.names = dict(enumerate(map(short, distinct_labels(graph))))
        self.stages: list[Stage] = []
        #: The state after the latest step.
        self.state: dict[Key, Any] = {}
        self._pending: dict[Key, Any] = {}
        self._passing: list[Key] = []
        self._rows: dict[str, list[PanelRow]] = {}

    def step(
        self,
        line: str,
        sentence: str,
        event: str = "",
        *,
        question: str = "",
        answer: Iterable[int] = (),
        given: Iterable[int] = (),
        output: Any = None,
    ) -> Step:
        """Close a step, with all that has been set since the last one."""
        changes: list[Change] = []
        for key, after in self._pending.items():
            if (before := self.state.pop(key, None)) != after:
                changes.append((key, before, after))
            if after is not None:
                self.state[key] = after
        self._pending = dict.fromkeys(self._passing)
        self._passing = []
        return Step(
            line,
            sentence,
            tuple(changes),
            event,
            question,
            tuple(answer),
            output,
            given=tuple(given),
        )

    # The state.

    def put(self, layer: str, item: Hashable, value: Any) -> None:
        self._pending[layer, item] = value

    def flash(self, layer: str, item: Hashable, value: Any) -> None:
        """Set a value for the coming step alone."""
        self.put(layer, item, value)
        self._passing.append((layer, item))

    def clear(self, *layers: str) -> None:
        keys = [key for key in (*self.state, *self._pending) if key[0] in layers]
        self._pending.update(dict.fromkeys(keys))
        for layer in layers:
            self._rows.pop(layer, None)

    # The picture.

    def open_stage(self, title: str, vertices: Iterable[int], arcs: Iterable[Ends]) -> Stage:
        """Show another graph, with nothing marked on it."""
        labels = {vertex: self.names[vertex] for vertex in vertices}
        self.stages.append(Stage(title, labels, dict.fromkeys(labels, ""), dict.fromkeys(arcs, "")))
        self.show_stage(len(self.stages) - 1)
        return self.stage

    def open_graph(self) -> Stage:
        return self.open_stage("", range(self.graph.vertex_count), self.graph.arcs())

    def show_stage(self, number: int) -> None:
        self.stage = self.stages[number]
        self.clear_picture()
        self.put(*STAGE, number)

    def clear_picture(self) -> None:
        self.clear(VERTEX, ARC, NOTE, REASON)

    def vertex(self, vertex: int, style: str | None) -> None:
        """Style a vertex. One that the stage lacks joins it, unseen until now."""
        self.stage.labels.setdefault(vertex, self.names[vertex])
        self.stage.vertices.setdefault(vertex, "hidden")
        self.put(VERTEX, vertex, style)

    def explain(self, vertex: int, reason: str | None) -> None:
        """Say why a vertex is as it is. The reason stands until another is given."""
        self.put(REASON, vertex, reason)

    def explain_others(self, reason: str) -> None:
        self.put(*USUAL_REASON, reason)

    def arc(self, tail: int, head: int, style: str | None) -> None:
        self.stage.arcs.setdefault((tail, head), "hidden")
        self.put(ARC, (tail, head), style)

    def light(self, *vertices: int, style: str = "current") -> None:
        for vertex in vertices:
            self.flash(LIT_VERTEX, vertex, style)

    def light_path(self, path: Sequence[int], style: str = "current") -> None:
        for ends in pairwise(path):
            self.flash(LIT_ARC, ends, style)

    def light_bubble(self, bubble: Bubble[int]) -> None:
        for leg, style in zip(bubble.legs, leg_styles(bubble), strict=True):
            self.light_path(leg, style)

    # The panels.

    def append(self, panel: str, row: PanelRow) -> None:
        rows = self._rows.setdefault(panel, [])
        self.put(panel, len(rows), row)
        self.put(FOCUS, panel, len(rows))
        rows.append(row)

    def show_rows(self, panel: str, rows: Iterable[PanelRow]) -> None:
        """Make these the panel's rows."""
        old = self._rows.get(panel, [])
        new = list(rows)
        self._rows[panel] = new
        for place in range(max(len(old), len(new))):
            self.put(panel, place, new[place] if place < len(new) else None)

    # The words.

    def listed(self, vertices: Iterable[int], last: str = "and") -> str:
        return listed((self.names[vertex] for vertex in vertices), last)

    def path(self, vertices: Iterable[int], between: str = " → ") -> str:
        return between.join(abridged([self.names[vertex] for vertex in vertices]))

    def legs(self, bubble: Bubble[int]) -> str:
        """A bubble in short: ``(s a t, s b t)``, or ``(a b a)`` for a cycle."""
        legs = bubble.legs[1:] if bubble.is_degenerate else bubble.legs
        return f"({', '.join(self.path(leg, ' ') for leg in legs)})"


def leg_styles(bubble: Bubble[int]) -> tuple[str, str]:
    return ("cycle", "cycle") if bubble.is_degenerate else ("leg1", "leg2")
