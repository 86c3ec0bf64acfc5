"""The attributes of vertices, arcs and whole graphs, to columns and back."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from bubbles.core.arrays import Array
from bubbles.core.graph import Column, Graph, take
from bubbles.core.texts import Texts
from bubbles.formats import writing
from bubbles.formats.builder import Builder, Parsed, with_mirror
from bubbles.formats.options import ReadOptions
from bubbles.formats.report import Kind, shown
from bubbles.formats.source import Source

Attributes = Mapping[str, Any]
# The columns that have a meaning here. Others, such as colours and shapes, are not read.
_VERTEX_TYPES = {"sequence": str, "length": int, "position": int, "coverage": float, "label": str}
_ARC_TYPES = {"overlap": int, "weight": float, "cigar": str, "transcripts": str}
_FACT_TYPES = {"k": int, "filtered": float}
_STRUCTURE = {"id", "source", "target", "from", "to", "tail", "head", "data"}
_LARGEST = 2**53
_MOST_COLUMNS = 1000


class DocumentBuilder(Builder):
    """A graph whose file declares vertices by ID, in any order with the arcs between them."""

    def __init__(self, source: Source, options: ReadOptions) -> None:
        super().__init__(source, options)
        self.facts: dict[str, Any] = {}
        self.allows_parallel_arcs = True
        self._vertices: dict[str, tuple[dict[str, Any], int]] = {}
        self._arcs: list[tuple[str, str, bool, Attributes, int]] = []

    def declare(self, key: str, attributes: Attributes, line: int = 0) -> None:
        if key in self._vertices:
            message = f"The vertex {shown(key)} is declared again. The first was kept."
            self.source.notes.add(Kind.REPEATED_SEGMENT, message, line or None, [key])
        else:
            self.mention(key, attributes, line)

    def mention(self, key: str, attributes: Attributes, line: int = 0) -> None:
        """Declare a vertex, or add to what is known of it."""
        known, _ = self._vertices.setdefault(key, ({}, line))
        known.update(attributes)

    def forbid_parallel_arcs(self) -> None:
        """For a file which says that an arc given again is the same arc."""
        self.allows_parallel_arcs = False
        self.options = self.options._replace(parallel_arcs="merge")

    def knows(self, key: str) -> bool:
        return key in self._vertices

    def meaningful(self, attributes: Attributes, *, of_arcs: bool = False) -> dict[str, Any]:
        """Only those that may become columns, so that few are copied to each vertex or arc."""
        known = _VERTEX_TYPES.keys() | _ARC_TYPES.keys()
        if of_arcs:
            known.remove("label")
        self.source.notes.unread_fields |= attributes.keys() - known
        return {name: value for name, value in attributes.items() if name in known}

    def join(
        self, tail: str, head: str, directed: bool, attributes: Attributes, line: int = 0
    ) -> None:
        self._arcs.append((tail, head, directed, attributes, line))

    def build(self, *label_keys: str) -> Parsed:
        """Name the vertices by the first of these attributes that tells all apart, or by ID."""
        names = self._names(label_keys)
        for key, (_, line) in self._vertices.items():
            self.vertex(names.get(key, key), line)
        arc_attributes: list[Attributes] = []
        for tail, head, directed, attributes, line in self._arcs:
            ends = names.get(tail, tail), names.get(head, head)
            for key in {tail, head}:
                if self._vertices and key not in self._vertices:
                    message = f"An arc names the undeclared vertex {shown(key)}, which was added."
                    self.source.notes.add(Kind.MISSING_SEGMENT, message, line or None, ends)
            if directed:
                self.arc(*ends, line)
                count = 1
            else:
                count = self.edge(*ends, line)
            arc_attributes += [attributes] * count
            if self.allows_parallel_arcs:
                label = {key: value for key, value in attributes.items() if key not in _STRUCTURE}
                self.label(count, label, _title(attributes))
        if "" in self.numbers:
            raise self.source.error("a vertex has an empty name", "Give it one.")
        parsed = self.finish(None if self.options.lean else _columns(arc_attributes, _ARC_TYPES))
        if str(self.facts.get("doubled")).lower() in ("true", "1"):
            parsed = parsed._replace(graph=with_mirror(parsed.graph, self.source))
        if self.options.lean:
            return parsed
        declared: list[Attributes] = [
            _with_own_label(attributes, names.get(key, key))
            for key, (attributes, _) in self._vertices.items()
        ]
        given = {name for record in [*declared, *arc_attributes] for name in record}
        used = {*_VERTEX_TYPES, *_ARC_TYPES, *_STRUCTURE}
        if names:
            used.update(label_keys)
        self.source.notes.unread_fields |= {name for name in given if _stem(name) not in used}
        if any("label" in record for record in arc_attributes):
            self.source.notes.unread_fields.add("label")
        declared += [{}] * (len(self.numbers) - len(declared))
        facts = {key: _typed(self.facts.get(key), kind) for key, kind in _FACT_TYPES.items()}
        graph = replace(
            parsed.graph,
            vertex_data=_columns(declared, _VERTEX_TYPES),
            facts={key: value for key, value in facts.items() if value is not None},
        )
        return parsed._replace(graph=graph)

    def _names(self, label_keys: tuple[str, ...]) -> dict[str, str]:
        undeclared = {end for arc in self._arcs for end in arc[:2]} - self._vertices.keys()
        for label in label_keys:
            names = {key: found.get(label) for key, (found, _) in self._vertices.items()}
            texts = {key: name for key, name in names.items() if name and isinstance(name, str)}
            if len(set(texts.values()) - undeclared) == len(names):
                return texts
            if texts:
                message = f"Vertices are named by their IDs, as not each has a {label} of its own."
                self.source.notes.add(Kind.UNDERSTOOD, message)
        return {}


def _with_own_label(attributes: Attributes, name: str) -> Attributes:
    """Without a label that only repeats the name, and with a label's line ends escaped."""
    label = attributes.get("label")
    if not isinstance(label, str):
        return attributes
    if label in (name, name.replace("&", "&amp;"), r"\N"):
        return {key: value for key, value in attributes.items() if key != "label"}
    return {**attributes, "label": r"\n".join(label.expandtabs(1).splitlines())}


def _title(attributes: Attributes) -> str:
    """The first line of an arc's label or name."""
    title = next((attributes[key] for key in ("label", "name", "id") if key in attributes), "")
    first = re.split(r"\\[lnr]|\n", title)[0].strip() if isinstance(title, str) else ""
    return str(first) if first.isprintable() else ""


def vertex_attributes(graph: Graph) -> Iterator[dict[str, Any]]:
    """For each vertex, the values that are known."""
    return _records(_kept(graph.vertex_data, _VERTEX_TYPES), np.arange(graph.vertex_count))


def arc_attributes(graph: Graph, arcs: Array) -> Iterator[dict[str, Any]]:
    return _records(_kept(graph.arc_data, _ARC_TYPES), arcs)


def graph_attributes(graph: Graph) -> dict[str, Any]:
    facts = {key: value for key, value in graph.facts.items() if key in _FACT_TYPES}
    return facts if graph.mirror is None else {"doubled": True, **facts}


def column_types(graph: Graph) -> dict[str, dict[str, type]]:
    """The type of each column that is written, for "node" and for "edge"."""
    vertex_columns = _kept(graph.vertex_data, _VERTEX_TYPES)
    arc_columns = _kept(graph.arc_data, _ARC_TYPES)
    return {
        "node": {name: _VERTEX_TYPES[_stem(name)] for name in vertex_columns},
        "edge": {name: _ARC_TYPES[_stem(name)] for name in arc_columns},
    }


def as_text(value: Any) -> str:
    return str(value).lower() if isinstance(value, bool) else str(value)


def held(graph: Graph) -> set[str]:
    """The columns that a document holds."""
    return {name for columns in column_types(graph).values() for name in columns}


def _kept(columns: Mapping[str, Column], types: Mapping[str, type]) -> dict[str, Column]:
    return {name: column for name, column in columns.items() if _stem(name) in types}


def _stem(name: str) -> str:
    """``coverage:SAMPLE`` is a coverage too."""
    return "coverage" if name.startswith("coverage:") else name


def _records(columns: Mapping[str, Column], places: Array) -> Iterator[dict[str, Any]]:
    for batch in writing.batches(places):
        taken = (take(column, batch) for column in columns.values())
        values = [part.tolist() if isinstance(part, np.ndarray) else part for part in taken]
        for _, *row in zip(batch, *values, strict=True):
            yield {name: cell for name, cell in zip(columns, row, strict=True) if _is_known(cell)}


def _is_known(value: Any) -> bool:
    return math.isfinite(value) if isinstance(value, float) else value != ""


def _columns(records: list[Attributes], types: Mapping[str, type]) -> dict[str, Column]:
    columns: dict[str, Column] = {}
    given = dict.fromkeys(name for record in records for name in record)
    names = [name for name in given if _stem(name) in types]
    for name in names[:_MOST_COLUMNS]:
        kind = types[_stem(name)]
        values = [_typed(record.get(name), kind) for record in records]
        if all(value is None for value in values):
            continue
        if kind is str:
            columns[name] = Texts.of(value or "" for value in values)
        else:
            unknown = math.nan if kind is float else 0
            columns[name] = np.array([unknown if v is None else v for v in values], kind)
    return columns


def _typed(value: Any, kind: type) -> Any:
    """The value as that type, or nothing if it is not one."""
    if kind is str:
        return value if isinstance(value, str) and value.isprintable() else None
    try:
        number = float(value)
    except (TypeError, ValueError, OverflowError):
        return None
    if kind is int:
        return int(number) if number.is_integer() and 0 <= number < _LARGEST else None
    return number
