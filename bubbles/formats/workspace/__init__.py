"""The workspace file: a graph with its layout, options and selection, as one JSON document.

>>> from bubbles import formats
>>> data = to_bytes(Graph.from_arcs(["sa", "st", "at"]), View(source=0))
>>> reading = formats.read_bytes(data, "triangle" + SUFFIX)
>>> reading.graph, reading.report.view.source
(<Graph with 3 vertices and 3 arcs>, 0)
"""

from __future__ import annotations

import json
from collections.abc import Callable
from typing import Any

from bubbles.core.errors import InputError
from bubbles.core.graph import Graph
from bubbles.formats.builder import Parsed
from bubbles.formats.documents.node_link import load
from bubbles.formats.options import ReadOptions
from bubbles.formats.report import Kind, shown
from bubbles.formats.source import Source
from bubbles.formats.workspace.content import fault, graph_from_json, graph_to_json
from bubbles.formats.workspace.view import View

SUFFIX = ".bubbles.json"
FORMAT = "bubble-explorer workspace"
#: ``MIGRATIONS[i]`` turns a document of version i + 1 into one of the next version.
MIGRATIONS: tuple[Callable[[dict[str, Any]], dict[str, Any]], ...] = ()

_LONGEST_INTEGER = 40
_GRAPH_KEYS = (
    "vertices",
    "arcs",
    "doubled",
    "paths",
    "vertex_data",
    "arc_data",
    "facts",
    "path_data",
)


def version() -> int:
    """The version that is written, and the newest that is read."""
    return len(MIGRATIONS) + 1


def to_bytes(graph: Graph, view: View) -> bytes:
    parts = {"graph": graph_to_json(graph), "view": view.to_json(graph)}
    lines = [f'"format": "{FORMAT}"', f'"version": {version()}']
    for name, part in parts.items():
        fields = ",\n".join(f'    "{key}": {_dumped(value)}' for key, value in part.items())
        lines.append(f'"{name}": {{\n{fields}\n  }}')
    return ("{\n  " + ",\n  ".join(lines) + "\n}\n").encode(errors="backslashreplace")


def read(source: Source, options: ReadOptions) -> Parsed:
    try:
        document = _migrated(load(source, parse_int=_integer, object_pairs_hook=_object))
        graph = graph_from_json(document.get("graph"))
        view = View.from_json(graph, document.get("view", {}))
    except InputError as error:
        raise type(error)(error.cause, error.remedy, source.name, error.line) from None
    _note_unknown(source, document, ("format", "version", "graph", "view"))
    _note_unknown(source, document["graph"], _GRAPH_KEYS)
    _note_unknown(source, document.get("view", {}), View._fields)
    return Parsed(graph, view=view)


def _migrated(document: Any) -> dict[str, Any]:
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise InputError("this JSON is not a workspace", f'Its "format" must be "{FORMAT}".')
    saved = document.get("version")
    if type(saved) is not int or saved < 1:
        raise fault('"version" is not a whole number from 1 up')
    if saved > version():
        cause = f"the workspace has version {saved}, and this release reads up to {version()}"
        raise InputError(cause, "Upgrade Bubble Explorer to open it.")
    for migrate in MIGRATIONS[saved - 1 :]:
        document = migrate(document)
    return document


def _note_unknown(source: Source, part: dict[str, Any], known: tuple[str, ...]) -> None:
    for key in part:
        if key not in known:
            message = f"A workspace has no field {shown(key)}, so it was left out."
            source.notes.add(Kind.UNREAD, message)


def _integer(text: str) -> int:
    if len(text) > _LONGEST_INTEGER:
        raise fault(f"the number {shown(text, 20)} is too large")
    return int(text)


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    fields: dict[str, Any] = {}
    for key, value in pairs:
        if key in fields:
            raise fault(f"the key {shown(key)} is given twice")
        fields[key] = value
    return fields


def _dumped(value: Any) -> str:
    return json.dumps(value, ensure_ascii=False, allow_nan=False)
