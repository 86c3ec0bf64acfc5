"""What one user has open. It carries from page to page, and into links and workspaces."""

from __future__ import annotations

import math
import secrets
from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any, TypeAlias

import streamlit as st

from bubbles.core.bubble import Bubble
from bubbles.core.errors import InputError, NotABubbleError, UnknownVertexError
from bubbles.core.graph import Graph
from bubbles.drawing.scene import Point
from bubbles.formats.report import Reading
from bubbles.ui import samples, server

Option: TypeAlias = str | int | float | bool | None

_MOST_RECENT = 3
_MOST_OPTIONS = 200
_LONGEST_OPTION = 1000
_FARTHEST = 1e6


@dataclass
class Session:
    graph: Graph
    name: str
    #: How the file was read. After an edit, ``reading.graph`` is still the original.
    reading: Reading | None = None
    #: The stem of the sample that ``graph`` is, if it is one.
    sample: str | None = None
    source: int | None = None
    bubble: Bubble[int] | None = None
    #: Its entrance and exit.
    superbubble: tuple[int, int] | None = None
    #: The vertices last chosen on any page. A big graph is drawn around them.
    focus: tuple[int, ...] = ()
    #: Where the user has put the vertices. Unless it holds them all, dot places them.
    positions: dict[int, Point] = field(default_factory=dict)
    #: The pages' settings, named as in ``"generators.method"``. Check a value before use.
    options: dict[str, Option] = field(default_factory=dict)
    #: What pages remember about this graph only. It is never saved.
    scratch: dict[str, Any] = field(default_factory=dict)
    #: The user's last few graphs other than samples, by name, to go back to.
    recent: dict[str, tuple[Graph, Reading | None]] = field(default_factory=dict)
    owner: str = field(default_factory=secrets.token_hex)
    numbered: int = 0

    def open(
        self, graph: Graph, name: str, reading: Reading | None = None, sample: str | None = None
    ) -> None:
        """Show another graph on every page, with nothing selected."""
        self.graph, self.name, self.reading, self.sample = graph, name, reading, sample
        self.source = self.bubble = self.superbubble = None
        self.focus, self.positions, self.scratch = (), {}, {}
        if sample is None:
            others = [item for item in self.recent.items() if item[0] != name]
            self.recent = dict([(name, (graph, reading)), *others][:_MOST_RECENT])

    def open_sample(self, stem: str) -> None:
        sample = samples.sample(stem)
        reading = samples.read(sample)
        self.open(reading.graph, sample.file, reading, stem)
        if sample.source:
            self.choose_source(self.graph.vertex(sample.source))

    def edit(self, graph: Graph) -> None:
        """Replace the graph by a changed one. What is left of the selection stays."""
        saved = self.snapshot()
        self.open(graph, self.name, self.reading)
        for part in ("source", "bubble", "superbubble", "focus"):
            try:
                self._restore(part, saved[part])
            except (UnknownVertexError, NotABubbleError):
                continue
        kept = {name: at for name, at in saved["positions"].items() if name in graph.names}
        self._restore("positions", kept)

    def choose_source(self, vertex: int) -> None:
        if self.bubble is not None and self.bubble.source != vertex:
            self.bubble = None
        self.source, self.focus = vertex, (vertex,)

    def choose_bubble(self, bubble: Bubble[int]) -> None:
        self.bubble, self.source, self.focus = bubble, bubble.source, (bubble.source,)

    def choose_superbubble(self, entrance: int, exit: int) -> None:
        self.choose_source(entrance)
        self.superbubble, self.focus = (entrance, exit), (entrance, exit)

    def next_number(self) -> int:
        """A number for a widget's key, counted anew at each run of a page."""
        self.numbered += 1
        return self.numbered

    def snapshot(self) -> dict[str, Any]:
        """Layout, options and selection as JSON data, with vertices by name."""
        names, names_of = self.graph.names, self.graph.names_of
        return {
            "source": None if self.source is None else names[self.source],
            "bubble": self.bubble and [names_of(leg) for leg in self.bubble.legs],
            "superbubble": self.superbubble and names_of(self.superbubble),
            "focus": names_of(self.focus),
            "positions": {names[vertex]: list(at) for vertex, at in self.positions.items()},
            "options": dict(self.options),
        }

    def restore(self, graph: Graph, name: str, snapshot: object, sample: str | None = None) -> None:
        """Open a graph with a snapshot from anywhere. If that is faulty, nothing changes."""
        if not isinstance(snapshot, Mapping):
            raise InputError("The saved view is not a JSON object", "Save it again.")
        trial = Session(graph, name, recent=self.recent, owner=self.owner)
        trial.open(graph, name, sample=sample)
        for part in self.snapshot():
            try:
                trial._restore(part, snapshot.get(part))
            except (TypeError, ValueError, OverflowError, UnknownVertexError) as error:
                cause = f"The saved {part} does not fit the graph"
                raise InputError(cause, f"{str(error).rstrip('.')}. Save it again.") from error
        vars(self).update(vars(trial))

    def _restore(self, part: str, saved: Any) -> None:
        if saved is None:
            return
        if part == "source":
            (self.source,) = self._vertices([saved])
        elif part == "focus":
            self.focus = self._vertices(saved)
        elif part == "superbubble":
            entrance, exit = self._vertices(saved)
            self.superbubble = entrance, exit
        elif part == "bubble":
            first, second = map(self._vertices, saved)
            if any(self.graph.arc(*a) is None for leg in (first, second) for a in pairwise(leg)):
                raise NotABubbleError("A leg uses an arc that the graph lacks")
            self.bubble = Bubble.checked(first, second)
        elif part == "positions":
            places = dict(saved)
            vertices = self._vertices(list(places))
            self.positions = dict(zip(vertices, map(_point, places.values()), strict=True))
        else:
            self.options = _checked_options(dict(saved))

    def _vertices(self, names: Any) -> tuple[int, ...]:
        if not isinstance(names, list) or not all(isinstance(name, str) for name in names):
            raise TypeError("Vertices must be given by name")
        return tuple(map(self.graph.vertex, names))


def current() -> Session:
    """This user's session. A new one opens on the server's first file, or the first sample."""
    if "session" not in st.session_state:
        session = Session(Graph.from_arcs([]), "")
        if server.GRAPHS:
            name, reading = next(iter(server.GRAPHS.items()))
            session.open(reading.graph, name, reading)
        else:
            session.open_sample(samples.catalogue()[0].stem)
        st.session_state["session"] = session
    return st.session_state["session"]


def _point(saved: Any) -> Point:
    x, y = map(float, saved)
    if not math.hypot(x, y) < _FARTHEST:
        raise ValueError("A position is out of range")
    return x, y


def _checked_options(saved: dict[Any, Any]) -> dict[str, Option]:
    if len(saved) > _MOST_OPTIONS or not all(
        isinstance(name, str)
        and isinstance(value, Option)
        and len(f"{name}{value}") <= _LONGEST_OPTION
        for name, value in saved.items()
    ):
        raise TypeError("Options must be a few short texts, numbers or truth values")
    return saved
