"""What one user has open. It carries from page to page, and into links and workspaces."""

from __future__ import annotations

import secrets
from dataclasses import dataclass, field
from typing import Any, TypeVar

import streamlit as st
from streamlit.runtime.scriptrunner import get_script_run_ctx

from bubbles.core.bubble import Bubble
from bubbles.core.graph import Graph
from bubbles.drawing.scene import Point
from bubbles.formats.report import Reading
from bubbles.formats.workspace.view import Option, View
from bubbles.ui import samples, server

PageState = TypeVar("PageState")

_MOST_RECENT = 3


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
    #: False while the selection is only the one that a sample opens with.
    has_chosen: bool = True
    #: Where the user has put the vertices. Unless it holds them all, dot places them.
    positions: dict[int, Point] = field(default_factory=dict)
    #: The pages' settings, named as in ``"generator.method"``. Check a value before use.
    options: dict[str, Option] = field(default_factory=dict)
    #: The texts of files that were given beside this graph, by their use. A workspace keeps them.
    attachments: dict[str, str] = field(default_factory=dict)
    #: The steps of the walk that is being spelled, and the vertices selected for a repair.
    walk: tuple[int, ...] = ()
    selected: tuple[int, ...] = ()
    #: What pages remember about this graph only, by its class. It is never saved.
    _page_states: dict[type, Any] = field(default_factory=dict)
    #: The user's last few graphs other than samples, by name, to go back to.
    recent: dict[str, tuple[Graph, Reading | None]] = field(default_factory=dict)
    #: Tells this user's jobs from those of others.
    owner: str = field(default_factory=secrets.token_hex)
    #: The last number that ``next_number`` gave.
    numbered: int = 0
    #: How many times a graph has been opened.
    opened_count: int = 0

    @property
    def is_repaired(self) -> bool:
        """Whether the graph is no longer the one that was read."""
        return self.reading is not None and self.reading.graph is not self.graph

    def page_state(self, kind: type[PageState]) -> PageState:
        """The state of a page or a widget. It starts from its defaults for each new graph."""
        if kind not in self._page_states:
            self._page_states[kind] = kind()
        return self._page_states[kind]

    def open(
        self, graph: Graph, name: str, reading: Reading | None = None, sample: str | None = None
    ) -> None:
        """Show another graph on every page, with nothing selected unless a workspace says so."""
        self.opened_count += 1
        self.graph = graph
        self.name = name
        self.reading = reading
        self.sample = sample
        self.source = self.bubble = self.superbubble = None
        self.has_chosen = True
        self.attachments = {}
        self.focus = ()
        self.walk = ()
        self.selected = ()
        self.positions = {}
        self._page_states = {}
        if sample is None:
            others = [item for item in self.recent.items() if item[0] != name]
            self.recent = dict([(name, (graph, reading)), *others][:_MOST_RECENT])
        if reading and reading.graph is graph and reading.report.view:
            self.show(reading.report.view)

    def open_sample(self, stem: str) -> None:
        sample = samples.sample(stem)
        reading = samples.read(sample)
        self.open(reading.graph, sample.file, reading, stem)
        if sample.source:
            self.choose_source(self.graph.vertex(sample.source))
        self.has_chosen = False

    def edit(self, graph: Graph) -> None:
        """Replace the graph by a changed one. What is left of the selection stays."""
        self.selected = ()  # It was made for this change.
        saved = self.snapshot()
        saved["positions"] = {n: at for n, at in saved["positions"].items() if n in graph.names}
        self.open(graph, self.name, self.reading)
        self.show(View.from_json(graph, saved, lenient=True))

    def choose_source(self, vertex: int) -> None:
        if self.bubble is not None and self.bubble.source != vertex:
            self.bubble = None
        self.source = vertex
        self.focus = (vertex,)
        self.has_chosen = True

    def choose_bubble(self, bubble: Bubble[int]) -> None:
        self.bubble = bubble
        self.source = bubble.source
        self.focus = (bubble.source,)
        self.has_chosen = True

    def choose_superbubble(self, entrance: int, exit: int) -> None:
        self.choose_source(entrance)
        self.superbubble = (entrance, exit)
        self.focus = (entrance, exit)

    def next_number(self) -> int:
        """A number for a widget's key, counted anew at each run of a page."""
        self.numbered += 1
        return self.numbered

    def view(self) -> View:
        return View(
            self.source,
            self.bubble,
            self.superbubble,
            self.focus,
            self.positions,
            self.options,
            self.attachments,
            self.walk,
            self.selected,
        )

    def show(self, view: View) -> None:
        self.source = view.source
        self.bubble = view.bubble
        self.superbubble = view.superbubble
        self.focus = view.focus
        self.positions = dict(view.positions)
        self.options = dict(view.options)
        self.attachments = dict(view.attachments)
        self.walk = view.walk
        self.selected = view.selected

    def snapshot(self) -> dict[str, Any]:
        """Layout, options and selection as JSON data, with vertices by name."""
        return self.view().to_json(self.graph)

    def restore(self, graph: Graph, name: str, snapshot: object, sample: str | None = None) -> None:
        """Open a graph with a snapshot from anywhere. If that is faulty, nothing changes."""
        view = View.from_json(graph, snapshot)
        self.open(graph, name, sample=sample)
        self.show(view)


def current() -> Session:
    """This user's session. A new one opens on the server's first file, or the first sample."""
    stored = _stored()
    if "session" not in stored:
        session = Session(Graph.from_arcs([]), "")
        if server.GRAPHS:
            name, reading = next(iter(server.GRAPHS.items()))
            session.open(reading.graph, name, reading)
        else:
            session.open_sample(samples.catalogue()[0].stem)
        stored["session"] = session
    return stored["session"]


def visit_state(kind: type[PageState]) -> PageState:
    """State that lasts for the whole visit, unlike a page's state, which lasts for one graph."""
    key = visit_key(kind)
    stored = _stored()
    if key not in stored:
        stored[key] = kind()
    return stored[key]


def visit_key(kind: type) -> str:
    """Where Streamlit's state holds the :func:`visit_state` of this class."""
    return f"{kind.__module__}.{kind.__qualname__}"


def widget_value(key: str) -> Any:
    """What the browser last sent for a widget, or None if that is not on the page."""
    stored = _stored()
    return stored[key] if key in stored else None  # noqa: SIM401, since it has no get.


def set_widget_value(key: str, value: object) -> None:
    st.session_state[key] = value


def give_way() -> None:
    """End this run if the visitor has acted again. Call it in a long wait that draws nothing."""
    st.session_state.get("session")


def _stored() -> Any:
    """Streamlit's state, without the wrapper that ends a run as soon as a newer one is asked for.

    That wrapper would end a callback halfway, and so lose the first of two quick actions.
    """
    context = get_script_run_ctx(suppress_warning=True)
    wrapper = context.session_state if context else None
    return getattr(wrapper, "_state", st.session_state)
