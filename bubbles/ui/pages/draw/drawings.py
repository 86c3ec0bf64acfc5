"""One user's drawings, and how they become the graph that every page analyses."""

from __future__ import annotations

import secrets
import threading
import time
from collections.abc import Mapping
from dataclasses import replace
from itertools import count
from typing import Any

from bubbles import formats
from bubbles.core.errors import InputError
from bubbles.core.graph import Graph
from bubbles.core.words import counted
from bubbles.drawing.scene import Point
from bubbles.formats import workspace
from bubbles.formats.report import Notes, Reading, Report
from bubbles.formats.workspace.view import View
from bubbles.ui import server
from bubbles.ui.pages.draw.sketch import (
    TYPED_CHARACTERS,
    Remark,
    Sketch,
    is_editable,
    placed,
    retyped,
    text_of,
)
from bubbles.ui.state import Session, visit_state
from bubbles.ui.text import file_name

_MOST_REMEMBERED_VERTICES = 1000
# Browsers give a site about five million characters, for all of its drawings.
_MOST_KEPT_BYTES = 400_000
_LONGEST_NAME = 200


def is_kept_whole(graph: Graph) -> bool:
    """Whether the browser keeps this graph as a drawing, with all its columns and paths."""
    return is_editable(graph) and len(workspace.to_bytes(graph, View())) <= _MOST_KEPT_BYTES


class Drawing:
    def __init__(
        self, original: Graph, name: str, positions: Mapping[int, Point] | None = None
    ) -> None:
        self.name = name
        #: Names the drawing in the browser's storage.
        self.token = secrets.token_hex(8)
        self._saved: tuple[object, str] | None = None
        self.begin(original, positions)
        #: A session holds this for as long as its graph is the drawing, or a repair of it.
        self.reading = self._new_reading()

    def begin(self, original: Graph, positions: Mapping[int, Point] | None) -> None:
        """Edit this graph from now on. Nothing before it can be undone."""
        self.sketch = placed(Sketch.of(original, positions))
        self.original = original
        self.edited = time.time()
        #: Names the editor's history of changes to this original.
        self.history = secrets.token_hex(8)
        #: The text as it was typed, until the graph is changed on the canvas.
        self.typed: str | None = None
        self._remarks: list[Remark] = []
        self._earlier = {vertex.name: vertex for vertex in self.sketch.vertices}
        self._take(original)

    @classmethod
    def from_record(cls, record: Any) -> tuple[Drawing, View]:
        """A drawing that a browser has kept, and the view that was kept with it."""
        fields = {"name": str, "token": str, "workspace": str, "edited": int | float}
        if not isinstance(record, dict) or not all(
            isinstance(record.get(field), kind) for field, kind in fields.items()
        ):
            raise InputError("a kept drawing is damaged")
        name = record["name"][:_LONGEST_NAME].encode(errors="replace").decode() or "drawing"
        data = record["workspace"].encode(errors="replace")
        graph, report = formats.read_bytes(data, name, formats.ReadOptions(format="workspace"))
        view = report.view or View()
        drawing = cls(graph, name, view.positions)
        if isinstance(typed := record.get("typed"), str):
            drawing.change(drawing.sketch, typed)
        drawing.token = record["token"]
        drawing.edited = record["edited"]
        return drawing, view

    def record(self, view: View) -> dict[str, Any]:
        """What the browser keeps: a workspace, and the text even if that cannot be read."""
        view = view._replace(positions=self.sketch.positions)
        key = self.graph, view.to_json(self.graph)
        if self._saved is None or self._saved[0] != key:
            self._saved = key, workspace.to_bytes(self._kept, view).decode()
        facts = {"name": self.name, "token": self.token, "edited": self.edited}
        return facts | {"workspace": self._saved[1], "typed": self.typed}

    def change(self, sketch: Sketch, typed: str | None) -> None:
        """Take the editor's state. A text that can be read decides the graph."""
        remarks: list[Remark] = []
        if typed is not None:
            sketch, remarks = retyped(sketch, typed, self._earlier)
        sketch = placed(sketch)
        if sketch.structure != self.sketch.structure:
            self._take(sketch.graph(self.original))
            self.reading = self._new_reading()
        self.sketch = sketch
        self._remarks = remarks
        self.edited = time.time()
        self.typed = typed and typed[: TYPED_CHARACTERS.value + 1]
        present = {vertex.name: vertex for vertex in sketch.vertices}
        gone = [item for item in self._earlier.items() if item[0] not in present]
        self._earlier = dict(gone[-_MOST_REMEMBERED_VERTICES:]) | present

    @property
    def text(self) -> str:
        return text_of(self.graph) if self.typed is None else self.typed

    @property
    def remarks(self) -> list[Remark]:
        """What there is to say of the text, and then of data that the drawing does not keep."""
        remarks = list(self._remarks)
        if broken := len(self.original.paths) - len(self.graph.paths):
            remarks.append(
                Remark(f"Left out, for using what was deleted: {counted(broken, 'path')}.")
            )
        if self._kept is not self.graph:
            message = "Its sequences and other data are too large to outlast a reload."
            remarks.append(Remark(f"{message} To keep them, save a workspace."))
        return remarks

    def _take(self, graph: Graph) -> None:
        self.graph = self._kept = graph
        if not is_kept_whole(graph):
            self._kept = replace(graph, paths={}, vertex_data={}, arc_data={})

    def _new_reading(self) -> Reading:
        return Reading(self.graph, Report(self.name, "edges", "utf-8", None, Notes(self.name)))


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
        faults = []
        kept = []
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
        sketch = Sketch.from_json(message.get("sketch"))
        typed = message.get("typed")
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
    return visit_state(DrawingLibrary)
