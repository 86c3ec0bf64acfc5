"""GML, the Graph Modelling Language: keys with values, and lists of those in brackets."""

from __future__ import annotations

import html
import re
from typing import NamedTuple

from bubbles.formats.builder import Parsed
from bubbles.formats.documents.attributes import DocumentBuilder
from bubbles.formats.documents.tokens import END, Tokens
from bubbles.formats.options import ReadOptions
from bubbles.formats.report import Kind
from bubbles.formats.source import Source

_SKIP = re.compile(r"(?:\s+|#.*)*+")
_TOKEN = re.compile(r'(?P<quoted>"[^"]*+")|(?P<word>[^\s"\[\]]++)')
_ENTITY = re.compile(r"&(?:#\d{1,7}|#x[\da-fA-F]{1,6}|\w{1,10});")


class _Entry(NamedTuple):
    key: str
    value: str | list[_Entry]
    line: int


def read(source: Source, options: ReadOptions) -> Parsed:
    document = _parse(Tokens(source, _SKIP, _TOKEN))
    graphs = _lists(document, "graph")
    if not graphs:
        raise source.error("there is no graph [ … ] in it", "Check --input-format.")
    for _, line in graphs[1:]:
        source.notes.add(Kind.UNREAD, "Only the first graph was read. This one was left out.", line)
    entries = graphs[0][0]
    builder = DocumentBuilder(source, options)
    builder.facts = _values(document) | _values(entries)  # OGDF puts "directed" before the graph.
    for place, (node, line) in enumerate(_lists(entries, "node"), 1):
        values = _values(node)
        # Only a node that an edge names needs an id.
        builder.declare(values.get("id", f"node_{place}"), values, line)
    for edge, line in _lists(entries, "edge"):
        values = _values(edge)
        if "source" not in values or "target" not in values:
            raise source.error("the edge lacks an end", "Give it a source and a target.", line)
        direction = values.pop("directed", builder.facts.get("directed", "0"))
        directed = direction.lower() not in ("0", "false")
        if "value" in values and "weight" not in values:  # As Gephi writes it.
            values["weight"] = values.pop("value")
        builder.join(values["source"], values["target"], directed, values, line)
    return builder.build("label", "name")


def _parse(tokens: Tokens) -> list[_Entry]:
    open_lists: list[list[_Entry]] = [[]]
    while tokens.kind != END or len(open_lists) > 1:
        if len(open_lists) > 1 and tokens.take("]"):
            open_lists.pop()
            continue
        if tokens.kind != "word":
            raise tokens.unexpected("a key or ]")
        line = tokens.line
        key = tokens.advance().lower()
        if tokens.take("["):
            inner: list[_Entry] = []
            open_lists[-1].append(_Entry(key, inner, line))
            tokens.check_depth(len(open_lists))
            open_lists.append(inner)
        elif tokens.kind in ("quoted", "word"):
            text = tokens.advance().strip('"')
            value = _ENTITY.sub(lambda entity: html.unescape(entity[0]), text)
            open_lists[-1].append(_Entry(key, value, line))
        else:
            raise tokens.unexpected("a value")
    return open_lists[0]


def _lists(entries: list[_Entry], key: str) -> list[tuple[list[_Entry], int]]:
    return [(e.value, e.line) for e in entries if e.key == key and isinstance(e.value, list)]


def _values(entries: list[_Entry]) -> dict[str, str]:
    return {entry.key: entry.value for entry in entries if isinstance(entry.value, str)}
