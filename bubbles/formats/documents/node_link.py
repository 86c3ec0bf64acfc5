"""JSON: node-link data as networkx, D3 and Cytoscape write it, and plain lists and dictionaries."""

from __future__ import annotations

import json
import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import pairwise
from typing import Any

import numpy as np

from bubbles.core import limits
from bubbles.core.arrays import Ints, as_ints
from bubbles.core.graph import Graph
from bubbles.formats import writing
from bubbles.formats.builder import Parsed
from bubbles.formats.documents import attributes
from bubbles.formats.documents.attributes import DocumentBuilder
from bubbles.formats.options import ReadOptions
from bubbles.formats.report import Kind, shown
from bubbles.formats.source import CHUNK_BYTES, Source

_STRING = re.compile(r'"(?:[^"\\]++|\\.)*+"?', re.DOTALL)
_FORBIDDEN = re.compile("[\ud800-\udfff]")
_ARC_LISTS = ("edges", "links", "arcs")
_END_KEYS = (("source", "target"), ("from", "to"), ("tail", "head"))
_NAME_KEYS = ("id", "key", "name", "label")
_FORM = 'It needs "nodes" with an "id" each, and "edges" with a "source" and a "target" each.'


class _Number(str):
    """A number as the file spells it, since it may be a name."""


def load(source: Source, **hooks: Any) -> Any:
    """The document, parsed by ``json.loads`` with these hooks once its nesting is checked."""
    text = source.text()
    bare = _STRING.sub("", text).encode()
    depth = 0
    for start in range(0, len(bare), CHUNK_BYTES):
        signs = np.frombuffer(bare[start : start + CHUNK_BYTES], np.uint8)
        opens = (signs == ord("{")) | (signs == ord("["))
        closes = (signs == ord("}")) | (signs == ord("]"))
        depths = depth + np.cumsum(opens.astype(np.int8) - closes)
        limits.NESTING.check(int(depths.max()), "the nesting", source.name)
        depth = depths[-1]
    try:
        return json.loads(text, **hooks)
    except json.JSONDecodeError as error:
        is_cut = not text[error.pos :].strip() or depth > 0
        remedy = "The file may be cut off." if is_cut else "Correct it, or export it again."
        line = min(error.lineno, source.last_line)
        raise source.error(f"the JSON is malformed ({error.msg})", remedy, line) from None


def read(source: Source, options: ReadOptions) -> Parsed:
    document = load(source, parse_int=_Number, parse_float=_Number, parse_constant=_Number)
    return _Reader(source, options).read(document)


class _Reader:
    def __init__(self, source: Source, options: ReadOptions) -> None:
        self.source = source
        self.options = options
        self.builder = DocumentBuilder(source, options)
        self.directed = not options.undirected

    def read(self, document: Any) -> Parsed:
        if _is_matrix(document):
            rows = ([str(n) for n, cell in enumerate(row) if cell == "1"] for row in document)
            document = {str(number): heads for number, heads in enumerate(rows)}
        if isinstance(document, list):
            self._arcs(document, {})
            return self.builder.build()
        if not isinstance(document, dict):
            raise self.source.error("this JSON holds no graph", _FORM)
        # The JSON Graph Format wraps it all in "graph", and Cytoscape in "elements".
        for wrapper in "graph", "elements":
            inner = document.get(wrapper)
            if isinstance(inner, dict) and "nodes" in inner and "nodes" not in document:
                document = {**document, **inner}
        key = next((key for key in _ARC_LISTS if isinstance(document.get(key), list)), None)
        if key is None and "nodes" not in document:
            self._successors(document)
            return self.builder.build()
        self.directed = document.get("directed", self.directed) not in (False, "0", "false")
        # graphology says it among its options.
        if _record(document.get("options")).get("type") == "undirected":
            self.directed = False
        facts = document["graph"] if isinstance(document.get("graph"), dict) else {}
        self.builder.facts = facts
        names, positions = self._vertices(document.get("nodes", []))
        if key is not None:
            self._arcs(document[key], positions)
        elif "adjacency" in document:
            self._adjacency(names, document["adjacency"])
        else:
            raise self.source.error('this JSON has "nodes", but no "edges" or "links"', _FORM)
        return self._with_paths(self.builder.build(), facts.get("paths"))

    def _vertices(self, nodes: Any) -> tuple[list[str], dict[str, str]]:
        """Their names; and those by position, if arcs refer to positions as in older D3."""
        if isinstance(nodes, dict):
            nodes = [{**_record(value), "id": key} for key, value in nodes.items()]
        if not isinstance(nodes, list):
            raise self.source.error('"nodes" is not a list', _FORM)
        names = []
        for place, node in enumerate(nodes):
            record = _record(node) if isinstance(node, dict) else {"id": node}
            key = next((key for key in _NAME_KEYS if key in record), None)
            names.append(self._name(record[key]) if key else str(place))
            self.builder.declare(names[-1], record)
        has_ids = all("id" in _record(node) for node in nodes)
        if has_ids or any(map(str.isdecimal, names)):
            return names, {}
        return names, {str(place): name for place, name in enumerate(names)}

    def _arcs(self, arcs: list[Any], positions: dict[str, str]) -> None:
        for place, arc in enumerate(arcs, 1):
            record = _record(arc)
            keys = next((keys for keys in _END_KEYS if record.keys() >= set(keys)), ())
            ends = [record[key] for key in keys]
            if isinstance(arc, list) and len(arc) in (2, 3):
                ends = arc[:2]
                last = arc[2] if len(arc) == 3 else {}
                record = last if isinstance(last, dict) else {"weight": last}
            if not ends:
                raise self.source.error(f"edge {place:,} lacks its source or its target", _FORM)
            tail, head = (
                positions.get(e, e) if isinstance(e, _Number) else self._name(e) for e in ends
            )
            is_edge = record.get("undirected") is True or record.get("directed") is False
            self.builder.join(str(tail), str(head), self.directed and not is_edge, record)

    def _adjacency(self, names: list[str], lists: Any) -> None:
        if not _is_table(lists) or len(lists) != len(names):
            raise self.source.error('"adjacency" does not have a list for each node', _FORM)
        for tail, heads in zip(names, lists, strict=True):
            for head in map(_record, heads):
                self.builder.join(tail, self._name(head.get("id")), self.directed, head)

    def _successors(self, document: dict[str, Any]) -> None:
        for tail, heads in document.items():
            if not isinstance(heads, list | dict):
                raise self.source.error("this JSON holds no graph", _FORM)
            self.builder.mention(self._name(tail), {})
        for tail, heads in document.items():
            for head in heads:
                if isinstance(head, dict | list):
                    raise self.source.error("this JSON holds no graph", _FORM)
                name = self._name(head)
                self.builder.mention(name, {})
                record = _record(heads[head]) if isinstance(heads, dict) else {}
                self.builder.join(tail, name, self.directed, record)

    def _name(self, value: Any) -> str:
        if isinstance(value, dict):  # D3 puts the node itself in a link, once it has run.
            value = value.get("id")
        if isinstance(value, list) and all(isinstance(part, str) for part in value):
            value = f"({', '.join(value)})"  # networkx writes a tuple as a list.
        if not isinstance(value, str) or _FORBIDDEN.search(value):
            cause = f"{shown(json.dumps(value))} cannot name a vertex"
            raise self.source.error(cause, "Use text or a number.")
        return str(value)

    def _with_paths(self, parsed: Parsed, paths: Any) -> Parsed:
        if self.options.lean or not isinstance(paths, dict):
            return parsed
        numbers = self.builder.numbers
        kept = {}
        for name, steps in paths.items():
            has_steps = isinstance(steps, list) and len(steps) > 0
            if has_steps and all(isinstance(step, str) and step in numbers for step in steps):
                kept[self._name(name)] = self._through_middles([numbers[step] for step in steps])
            else:
                message = f"Path {shown(name)} is not a list of vertices, and was left out."
                self.source.notes.add(Kind.PATH_MISSING_SEGMENT, message)
        return parsed._replace(graph=replace(parsed.graph, paths=kept))

    def _through_middles(self, steps: list[int]) -> Ints:
        """Where parallel arcs were split, a path takes the first of them."""
        path = steps[:1]
        for tail, head in pairwise(steps):
            if (middle := self.builder.middles.get((tail, head))) is not None:
                path.append(middle)
            path.append(head)
        return as_ints(path)


def _is_table(value: Any) -> bool:
    return isinstance(value, list) and all(isinstance(row, list) for row in value)


def _is_matrix(value: Any) -> bool:
    """A square of zeros and ones, too large to be a list of pairs."""
    if not _is_table(value) or len(value) < 3:
        return False
    return all(len(row) == len(value) and all(c in ("0", "1") for c in row) for row in value)


def _record(value: Any) -> dict[str, Any]:
    if not isinstance(value, dict):
        return {}
    # Cytoscape and graphology each wrap the attributes in an object of their own.
    for wrapper in "data", "attributes":
        if isinstance(value.get(wrapper), dict):
            value = {**value[wrapper], **{key: v for key, v in value.items() if key != wrapper}}
    return value


def write(graph: Graph, format_name: str) -> Iterator[str]:
    names = writing.permitted(graph.names, _FORBIDDEN)
    facts = attributes.graph_attributes(graph)
    if graph.paths:
        facts["paths"] = {name: list(names.take(path)) for name, path in graph.paths.items()}
    arcs = writing.arc_order(graph)
    vertices = zip(names, attributes.vertex_attributes(graph), strict=True)
    named_arcs = writing.named_arcs(graph, names, arcs)
    ends = zip(named_arcs, attributes.arc_attributes(graph, arcs), strict=True)
    yield f'{{\n"directed": true,\n"multigraph": false,\n"graph": {_dumped(facts)},\n"nodes": ['
    yield from _items({"id": name, **values} for name, values in vertices)
    yield '\n],\n"edges": ['
    yield from _items({"source": tail, "target": head, **values} for (tail, head), values in ends)
    yield "\n]\n}\n"


def losses(graph: Graph) -> list[str]:
    held = {"paths", *attributes.held(graph)}
    return writing.lost_names(graph.names, _FORBIDDEN) + writing.lost_data(graph, held)


def _items(records: Iterable[dict[str, Any]]) -> Iterator[str]:
    for place, record in enumerate(records):
        yield f"{',' if place else ''}\n  {_dumped(record)}"


def _dumped(value: Any) -> str:
    return json.dumps(value, ensure_ascii=False)
