"""One user's drawings, and how they become the graph that every page analyses."""

from __future__ import annotations

import secrets
import threading
from itertools import count
from typing import Any

import streamlit as st

from bubbles.core.errors import InputError
from bubbles.core.graph import Graph
from bubbles.formats.report import Reading
from bubbles.formats.workspace.view import View
from bubbles.ui import server
from bubbles.ui.pages.draw.drawing import Drawing
from bubbles.ui.pages.draw.sketches.sketch import Sketch, is_editable
from bubbles.ui.state import Session
from bubbles.ui.text import file_name

MOST_DRAWINGS = 12
_NEW_NAME = "drawing"


class DrawingLibrary:
    def __init__(self) -> None:
        self.id = secrets.token_hex(8)
        #: The drawings by token, the one last edited at the end.
        self.drawings: dict[str, Drawing] = {}
        #: The tokens of those that the browser should forget.
        self.dropped: list[str] = []
        #: The number of the editor's last message.
        self.heard = 0
        #: Whether the browser has sent what it keeps.
        self.is_restored = False
        #: A run of a page that is being stopped may overlap with the next.
        self.lock = threading.Lock()
        # A graph that the editor shows becomes a drawing, under a new name, at its first change.
        self._unchanged: Drawing | None = None

    def drawing_of(self, session: Session) -> Drawing | None:
        """The drawing that the session has open."""
        return next((s for s in self.drawings.values() if s.reading is session.reading), None)

    def editable_of(self, session: Session) -> Drawing:
        """What the editor shows of the session's graph."""
        if drawing := self.drawing_of(session):
            return drawing
        if self._unchanged is None or self._unchanged.graph is not session.graph:
            name = f"{file_name(session.name, '')} (edited)"
            self._unchanged = Drawing(session.graph, name, session.positions)
        return self._unchanged

    def start(self, session: Session, graph: Graph | None = None, name: str = _NEW_NAME) -> None:
        """Open a new drawing, by default an empty one."""
        self._drop_empty(session, but=None)
        drawing = Drawing(graph or Graph.from_arcs([]), name)
        self._add(session, drawing)
        self.open(session, drawing)

    def open_pasted(self, session: Session, reading: Reading, earlier: Reading | None) -> None:
        """Open a pasted graph under a name of its own, and keep it as a drawing if it fits one.

        It takes the place of an ``earlier`` reading of the same text.
        """
        for drawing in list(self.drawings.values()):
            if drawing.reading is earlier or drawing.reading is reading:
                self._drop(session, drawing)
        for name, (_, other) in list(session.recent.items()):
            if other is reading or (other is earlier and earlier is not None):
                del session.recent[name]
        name = self._free_name(session, reading.report.file)
        session.open(reading.graph, name, reading)
        if is_editable(reading.graph):
            del session.recent[name]  # The drawing takes the name over.
            drawing = Drawing(reading.graph, name, session.positions)
            drawing.reading = reading
            self._add(session, drawing)

    def open(self, session: Session, drawing: Drawing, view: View | None = None) -> None:
        session.open(drawing.graph, drawing.name, drawing.reading)
        session.show(view or session.view())
        session.positions = drawing.sketch.positions

    def restore(self, session: Session, records: Any, current: object) -> list[InputError]:
        """Take the drawings that the browser kept, and open one. Returns why any was left out."""
        faults, kept = [], []
        for record in records[: 2 * MOST_DRAWINGS] if isinstance(records, list) else []:
            try:
                kept.append(Drawing.from_record(record))
            except InputError as error:
                faults.append(error)
        for drawing, view in sorted(kept, key=lambda pair: pair[0].edited):
            self._add(session, drawing)
            if drawing.token == current:
                self.open(session, drawing, view)
        return faults

    def hear(self, session: Session, message: dict[str, Any]) -> None:
        """Apply the editor's state to the drawing that it was showing."""
        sketch, typed = Sketch.from_json(message.get("sketch")), message.get("typed")
        shown = self.drawing_of(session)
        drawing = next((s for s in self._all_drawings() if s.token == message.get("token")), None)
        is_open = drawing is None or drawing is shown or drawing.graph is session.graph
        drawing = drawing or Drawing(Graph.from_arcs([]), _NEW_NAME)
        if message.get("history") != drawing.history:
            # The change was on its way at a reload, and its original is now the kept graph.
            vertices = tuple(vertex._replace(origin=vertex.name) for vertex in sketch.vertices)
            sketch = sketch._replace(vertices=vertices)
        saved = session.view()._replace(positions={}).to_json(session.graph)
        drawing.change(sketch, typed if isinstance(typed, str) else None)
        self._add(session, drawing)
        if drawing is self._unchanged:
            self._unchanged = None
        if is_open and drawing.reading is not session.reading:
            self.open(session, drawing, View.from_json(drawing.graph, saved, lenient=True))
        session.recent[drawing.name] = drawing.graph, drawing.reading

    def follow(self, session: Session) -> None:
        """Bring the session and the drawings into step, after whatever other pages have done."""
        shown = self.drawing_of(session)
        if shown and shown.graph is not session.graph and is_editable(session.graph):
            shown.begin(session.graph, session.positions)
        if shown and shown.graph is session.graph:
            session.positions = shown.sketch.positions
        self._drop_empty(session, but=shown)
        for drawing in self.drawings.values():
            if (
                drawing.name in session.recent
                and session.recent[drawing.name][1] is not drawing.reading
            ):
                drawing.name = self._free_name(session, drawing.name)
            session.recent[drawing.name] = drawing.graph, drawing.reading

    def _all_drawings(self) -> list[Drawing]:
        return [*self.drawings.values(), *filter(None, [self._unchanged])]

    def _add(self, session: Session, drawing: Drawing) -> None:
        if self.drawings.pop(drawing.token, None) is None:
            drawing.name = self._free_name(session, drawing.name)
        self.drawings[drawing.token] = drawing
        spare = [other for other in self.drawings.values() if other.reading is not session.reading]
        if len(self.drawings) > MOST_DRAWINGS:
            self._drop(session, spare[0])

    def _drop_empty(self, session: Session, but: Drawing | None) -> None:
        for drawing in list(self.drawings.values()):
            if drawing is not but and not drawing.graph.vertex_count and not drawing.typed:
                self._drop(session, drawing)

    def _drop(self, session: Session, drawing: Drawing) -> None:
        del self.drawings[drawing.token]
        session.recent.pop(drawing.name, None)
        self.dropped = [*self.dropped[-MOST_DRAWINGS:], drawing.token]

    def _free_name(self, session: Session, wanted: str) -> str:
        taken = {*session.recent, *server.GRAPHS, *(s.name for s in self.drawings.values())}
        names = (f"{wanted} {number}" if number > 1 else wanted for number in count(1))
        return next(name for name in names if name not in taken)


def current() -> DrawingLibrary:
    if "drawings" not in st.session_state:
        st.session_state["drawings"] = DrawingLibrary()
    return st.session_state["drawings"]
