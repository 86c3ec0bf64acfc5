"""GraphML. Graphs within nodes become part of the whole."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple
from xml.parsers import expat

from bubbles.core import limits
from bubbles.core.graph import Graph
from bubbles.formats import writing
from bubbles.formats.builder import Parsed
from bubbles.formats.documents import attributes
from bubbles.formats.documents.attributes import DocumentBuilder
from bubbles.formats.options import ReadOptions
from bubbles.formats.report import Kind
from bubbles.formats.source import Source

_FORBIDDEN = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_ESCAPED = re.compile('[&<>"\t\n\r\ufeff]')
_TYPES = {str: "string", int: "long", float: "double", bool: "boolean"}
_USUAL_DEPTH = 10
# Each vertex and arc gets a copy of the defaults.
_MOST_DEFAULTS = 100
_LEFT_OUT = {"hyperedge": "A hyperedge is no arc, and", "locator": "A graph in another file"}


class _Element(NamedTuple):
    tag: str
    given: dict[str, str]
    line: int
    data: dict[str, str]
    text: list[str]


def read(source: Source, options: ReadOptions) -> Parsed:
    return _Reader(source, options).read()


class _Reader:
    def __init__(self, source: Source, options: ReadOptions) -> None:
        self.source = source
        self.builder = DocumentBuilder(source, options)
        # The source has decoded the text, whatever its prolog says.
        self.parser = expat.ParserCreate("utf-8")
        self.open: list[_Element] = []
        self.key_names: dict[str, str] = {}
        self.defaults: dict[str, dict[str, str]] = {"node": {}, "edge": {}, "graph": {}}
        self.graph_count = 0
        self.has_serial_ids = True

    def read(self) -> Parsed:
        parser = self.parser
        parser.StartElementHandler = self._start
        parser.EndElementHandler = self._end
        parser.CharacterDataHandler = self._text
        parser.EntityDeclHandler = self._entity
        text = self.source.text()
        document = text.lstrip()
        self.blank_lines = text.count("\n", 0, len(text) - len(document))
        try:
            parser.Parse(document, True)
        except expat.ExpatError as error:
            fault = expat.errors.messages[error.code]
            is_cut = fault.startswith(("no element", "unclosed"))
            remedy = "The file may be cut off." if is_cut else "Correct it, or export it again."
            line = min(error.lineno + self.blank_lines, self.source.last_line)
            raise self.source.error(f"the XML is malformed ({fault})", remedy, line) from None
        if not self.graph_count:
            raise self.source.error("there is no <graph> in it", "Export the graph as GraphML.")
        # igraph and yEd number their nodes n0, n1, …, and Cytoscape by SUID. The names are data.
        if self.has_serial_ids or "SUID" in self.key_names.values():
            return self.builder.build("name", "nodelabel")
        return self.builder.build()

    @property
    def line(self) -> int:
        return self.parser.CurrentLineNumber + self.blank_lines

    def _entity(self, *declaration: Any) -> None:
        cause = "the XML declares entities, which can expand without bound"
        raise self.source.error(cause, "Remove its DOCTYPE.", self.line)

    def _start(self, name: str, given: dict[str, str]) -> None:
        tag = name.rpartition(":")[2].lower()
        if not self.open and tag != "graphml":
            cause = f"this XML is <{name}>, not GraphML"
            raise self.source.error(cause, "Export it as GraphML.", self.line)
        data = dict(self.defaults.get(tag, {}))
        self.open.append(_Element(tag, given, self.line, data, []))
        if len(self.open) > _USUAL_DEPTH:
            limits.NESTING.check(len(self.open), "the nesting", self.source.name, self.line)
        if tag == "graph" and len(self.open) == 2:
            self.graph_count += 1
        if tag == "key":
            meaning = given.get("attr.name", given.get("id", ""))
            self.key_names[given.get("id", "")] = "weight" if meaning == "Weight" else meaning
        elif tag == "node" and self._is_wanted():
            key = self._required("id")
            self.has_serial_ids &= re.fullmatch(r"n\d+(?:::n\d+)*", key) is not None
            self.builder.declare(key, {}, self.line)
        elif tag in _LEFT_OUT or (tag == "graph" and self.graph_count > 1):
            what = _LEFT_OUT.get(tag, "A further graph")
            self.source.notes.add(Kind.UNREAD, f"{what} was left out.", self.line)

    def _text(self, text: str) -> None:
        if self.open[-1].tag in ("data", "default", "nodelabel"):
            self.open[-1].text.append(text)

    def _end(self, name: str) -> None:
        tag, given, line, data, pieces = self.open[-1]
        if tag == "data":
            key = given.get("key", "")
            self.open[-2].data[self.key_names.get(key, key)] = "".join(pieces).strip()
        elif tag == "default" and self.open[-2].tag == "key":
            key = self.open[-2].given.get("id", "")
            meant_for = self.open[-2].given.get("for", "all")
            for owner, defaults in self.defaults.items():
                if meant_for in (owner, "all") and len(defaults) < _MOST_DEFAULTS:
                    defaults[self.key_names[key]] = "".join(pieces).strip()
        elif tag == "nodelabel" and (node := self._nearest("node")):
            node.data[tag] = node.data.get(tag) or "".join(pieces).strip()
        elif tag == "node" and self._is_wanted():
            self.builder.mention(given["id"], data)
        elif tag == "edge" and self._is_wanted():
            default = self.open[-2].given.get("edgedefault") != "undirected"
            directed = given.get("directed", str(default)).strip().lower() in ("true", "1")
            tail = self._required("source")
            head = self._required("target")
            self.builder.join(tail, head, directed, data, line)
        elif tag == "graph" and len(self.open) == 2 and self.graph_count == 1:
            self.builder.facts = data
        self.open.pop()

    def _nearest(self, tag: str) -> _Element | None:
        return next((element for element in reversed(self.open) if element.tag == tag), None)

    def _is_wanted(self) -> bool:
        return self.graph_count == 1 and self.open[-2].tag == "graph"

    def _required(self, name: str) -> str:
        element = self.open[-1]
        if name not in element.given:
            cause = f"the {element.tag} has no {name}"
            raise self.source.error(cause, "Give it one.", element.line)
        return element.given[name]


def write(graph: Graph, format_name: str) -> Iterator[str]:
    names = [_escaped(name) for name in writing.permitted(graph.names, _FORBIDDEN)]
    facts = attributes.graph_attributes(graph)
    types = {
        "graph": {name: type(value) for name, value in facts.items()},
        **attributes.column_types(graph),
    }
    keys: dict[tuple[str, str], str] = {}

    def element(owner: str, opening: str, values: Mapping[str, Any]) -> str:
        data = "".join(_data(keys[owner, name], value) for name, value in values.items())
        if data:
            return f"    <{owner} {opening}>{data}</{owner}>\n"
        return f"    <{owner} {opening}/>\n"

    yield '<?xml version="1.0" encoding="UTF-8"?>\n'
    yield '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n'
    for owner, columns in types.items():
        for name, kind in columns.items():
            key = keys[owner, name] = f"d{len(keys)}"
            meaning = f'attr.name="{_escaped(name)}" attr.type="{_TYPES[kind]}"'
            yield f'  <key id="{key}" for="{owner}" {meaning}/>\n'
    yield '  <graph edgedefault="directed">\n'
    for name, value in facts.items():
        yield f"    {_data(keys['graph', name], value)}\n"
    for name, values in zip(names, attributes.vertex_attributes(graph), strict=True):
        yield element("node", f'id="{name}"', values)
    arcs = writing.arc_order(graph)
    ends = writing.named_arcs(graph, names, arcs)
    for (tail, head), values in zip(ends, attributes.arc_attributes(graph, arcs), strict=True):
        yield element("edge", f'source="{tail}" target="{head}"', values)
    yield "  </graph>\n</graphml>\n"


def losses(graph: Graph) -> list[str]:
    held = attributes.held(graph)
    return writing.lost_names(graph.names, _FORBIDDEN) + writing.lost_data(graph, held)


def _data(key: str, value: Any) -> str:
    return f'<data key="{key}">{_escaped(attributes.as_text(value))}</data>'


def _escaped(text: str) -> str:
    return _ESCAPED.sub(lambda found: f"&#{ord(found[0])};", _FORBIDDEN.sub("\ufffd", text))
