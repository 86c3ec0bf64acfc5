"""One drawing: its sketch, the graph that this gives, and the text that the user typed."""

from __future__ import annotations

import secrets
import time
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from bubbles import formats
from bubbles.core.errors import InputError
from bubbles.core.graph import Graph
from bubbles.core.words import counted
from bubbles.drawing.scene import Point
from bubbles.formats import workspace
from bubbles.formats.report import Notes, Reading, Report
from bubbles.formats.workspace.view import View
from bubbles.ui.pages.draw.sketches.placing import placed
from bubbles.ui.pages.draw.sketches.sketch import Sketch, is_editable
from bubbles.ui.pages.draw.sketches.text import TYPED_CHARACTERS, Remark, retyped, text_of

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
        drawing.token, drawing.edited = record["token"], record["edited"]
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
        self.sketch, self._remarks, self.edited = sketch, remarks, time.time()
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
