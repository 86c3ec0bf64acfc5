"""Graphviz's DOT language.

Graphviz's own parser keeps neither line numbers nor the order of a vertex's arcs, and it is not
safe to share between threads. The tests hold this one to the same vertices and arcs.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import pairwise, product
from typing import Any, NamedTuple

from bubbles.core.graph import Graph
from bubbles.formats import writing
from bubbles.formats.builder import Parsed
from bubbles.formats.documents import attributes
from bubbles.formats.documents.attributes import DocumentBuilder
from bubbles.formats.documents.tokens import END, Tokens
from bubbles.formats.options import ReadOptions
from bubbles.formats.report import Kind
from bubbles.formats.source import Source

_SKIP = re.compile(r"(?:\s+|//.*|#.*|/\*(?s:.*?)\*/)*+")
_TOKEN = re.compile(
    r"(?P<arrow>->|--)"
    r"|(?P<keyword>(?ai:strict|digraph|subgraph|graph|node|edge)(?!\w|[^\0-\x7f\s]))"
    r"|(?P<plain>-?(?:\.[0-9]+|[0-9]+(?:\.[0-9]*)?)(?![\w.])|(?:[A-Za-z_]|[^\0-\x7f\s])(?:\w|[^\0-\x7f\s])*+)"
    r'|(?P<quoted>"(?:[^"\\]++|\\(?s:.))*+")'
    r"|(?P<fused>[0-9][\w.]*)"
)
_ESCAPE = re.compile(r"\\(.)", re.DOTALL)
_STRAND = re.compile(r'"[^"\n]{1,100}\+"')
_BRACKET = re.compile("[<>]")
# {a b} -> {c d} multiplies. A short file may make this many arcs, and one more for each character.
_SPARE_ARCS = 1_000_000
# Within quotes, an odd backslash cannot come before a quote, a line end or the closing quote.
_UNQUOTABLE = re.compile(r'(?<!\\)(?:\\\\)*\\(?=["\n]|\Z)')
_FORBIDDEN = re.compile("[\0\r\ud800-\udfff\ufeff]|\\\\(?=.*[<>])|(?<=[<>])[^<>]*\\\\", re.DOTALL)


def read(source: Source, options: ReadOptions) -> Parsed:
    return _Parser(source, options).graph()


class _Defaults(NamedTuple):
    """The attributes that ``node [...]`` and ``edge [...]`` give to what follows in their block."""

    node: dict[str, str]
    edge: dict[str, str]


class _Parser:
    def __init__(self, source: Source, options: ReadOptions) -> None:
        self.source = source
        self.tokens = Tokens(source, _SKIP, _TOKEN)
        self.builder = DocumentBuilder(source, options)
        self.subgraphs: dict[str, dict[str, None]] = {}
        self.arcs_allowed = _SPARE_ARCS + len(self.tokens.document)
        self.directed = True
        #: ABySS writes both strands of each contig, in a graph that it calls adj.
        self.is_from_abyss = False

    def graph(self) -> Parsed:
        tokens = self.tokens
        if self._keyword("strict"):
            self.builder.forbid_parallel_arcs()
        self.directed = self._keyword("digraph")
        if not self.directed and not self._keyword("graph"):
            raise tokens.unexpected("the word digraph")
        if tokens.text != "{":
            name = self._identifier()
            self.is_from_abyss = name == "adj" and bool(_STRAND.search(tokens.document))
        self._block({}, _Defaults({}, {}), 1)
        if self.is_from_abyss and self.builder.options.doubled is None:
            self.builder.facts.setdefault("doubled", True)
        tokens.take(";")
        if tokens.kind != END:
            message = "Only the first graph was read. What follows it was left out."
            self.source.notes.add(Kind.UNREAD, message, tokens.line)
        return self.builder.build()

    def _block(self, members: dict[str, None], defaults: _Defaults, depth: int) -> None:
        tokens = self.tokens
        tokens.check_depth(depth)
        tokens.expect("{")
        while not tokens.take("}"):
            line = tokens.line
            if self._keyword("node"):
                given = self.builder.meaningful(self._attributes())
                defaults = defaults._replace(node=defaults.node | given)
            elif self._keyword("edge"):
                given = self._attributes()
                self._note_drawn_direction(given, line)
                given = self.builder.meaningful(given, of_arcs=True)
                defaults = defaults._replace(edge=defaults.edge | given)
            elif self._keyword("graph"):
                facts = self._attributes()
                if depth == 1:
                    self.builder.facts.update(facts)
            elif not tokens.take(";"):
                self._statement(members, defaults, depth)

    def _statement(self, members: dict[str, None], defaults: _Defaults, depth: int) -> None:
        """Groups of vertices with arrows between them, or ``name = value``."""
        tokens = self.tokens
        groups: list[list[str]] = []
        lines = []
        while not groups or tokens.kind == "arrow":
            if groups:
                lines.append(tokens.line)
                self._arrow()
            if tokens.text == "{" or tokens.text.lower() == "subgraph":
                groups.append(self._subgraph(defaults, depth))
            else:
                line = tokens.line
                name = self._identifier()
                if not groups and tokens.take("="):
                    value = self._identifier()
                    if depth == 1:
                        self.builder.facts[name] = value
                    return
                groups.append(self._vertices(name, defaults, line))
            members.update(dict.fromkeys(groups[-1]))
        self._finish_statement(groups, defaults, lines)

    def _arrow(self) -> None:
        arrow = "->" if self.directed else "--"
        if not self.tokens.take(arrow):
            remedy = "A digraph has -> between its vertices, and a graph has --."
            raise self.tokens.unexpected(arrow, remedy)

    def _subgraph(self, defaults: _Defaults, depth: int) -> list[str]:
        """Its vertices, with those that it got where its name was used before."""
        members: dict[str, None] = {}
        if self._keyword("subgraph") and self.tokens.text != "{":
            members = self.subgraphs.setdefault(self._identifier(), members)
        if self.tokens.text == "{":
            self._block(members, defaults, depth + 1)
        self._spend(len(members))
        return list(members)

    def _finish_statement(
        self, groups: list[list[str]], defaults: _Defaults, lines: list[int]
    ) -> None:
        given = self._attributes()
        if not lines:
            for name in groups[0]:
                self.builder.mention(name, given)
            return
        self._note_drawn_direction(given, lines[0])
        given = defaults.edge | given
        for (tails, heads), line in zip(pairwise(groups), lines, strict=True):
            self._spend(len(tails) * len(heads))
            for tail, head in product(tails, heads):
                self.builder.join(tail, head, self.directed, given, line)

    def _spend(self, arcs: int) -> None:
        self.arcs_allowed -= arcs
        if self.arcs_allowed < 0:
            cause = f"arcs between subgraphs multiply to more than {_SPARE_ARCS:,}"
            raise self.source.error(cause, "Write them out one by one.", self.tokens.line)

    def _vertices(self, name: str, defaults: _Defaults, line: int) -> list[str]:
        """This vertex and any that follow it after commas, without their ports."""
        names = []
        while True:
            names.append(name)
            if not self.builder.knows(name):
                self.builder.mention(name, defaults.node, line)
            while self.tokens.take(":"):
                self._identifier()
            if not self.tokens.take(","):
                return names
            line = self.tokens.line
            name = self._identifier()

    def _attributes(self) -> dict[str, str]:
        tokens = self.tokens
        found = {}
        while tokens.take("["):
            while not tokens.take("]"):
                key = self._identifier()
                found[key] = self._identifier() if tokens.take("=") else "true"
                if not tokens.take(","):
                    tokens.take(";")
        return _from_abyss(found) if self.is_from_abyss else found

    def _note_drawn_direction(self, given: dict[str, str], line: int) -> None:
        if self.directed and given.get("dir") in ("back", "both", "none"):
            message = f"dir={given['dir']} only changes the drawing. Arcs were read as -> points."
            self.source.notes.add(Kind.UNREAD, message, line)

    def _keyword(self, word: str) -> bool:
        tokens = self.tokens
        return tokens.kind == "keyword" and tokens.text.lower() == word and tokens.take(tokens.text)

    def _identifier(self) -> str:
        tokens = self.tokens
        if tokens.kind == "plain":
            return tokens.advance()
        if tokens.text == "<":
            return self._html()
        if tokens.kind != "quoted":
            remedy = "A name with other signs than _, or a keyword, needs quotes."
            raise tokens.unexpected("a name", remedy)
        pieces = [tokens.advance()]
        while tokens.take("+"):
            if tokens.kind != "quoted":
                raise tokens.unexpected("a string in quotes")
            pieces.append(tokens.advance())
        return "".join(_ESCAPE.sub(_unescaped, piece[1:-1]) for piece in pieces)

    def _html(self) -> str:
        tokens = self.tokens
        depth = 0
        for bracket in _BRACKET.finditer(tokens.document, tokens.start):
            depth += 1 if bracket[0] == "<" else -1
            if not depth:
                text = tokens.document[tokens.end : bracket.start()]
                tokens.end = bracket.end()
                tokens.advance()
                return text
        raise self.source.error("a < is never closed", "Close it with >.", tokens.line)


def _unescaped(escape: re.Match[str]) -> str:
    """DOT drops a backslash only before a quote, or with a line end."""
    return {'"': '"', "\n": ""}.get(escape[1], escape[0])


def _from_abyss(given: dict[str, str]) -> dict[str, str]:
    """``l`` is a contig's length, and ``d`` the distance between two, negative if they overlap."""
    if "l" in given:
        given["length"] = given.pop("l")
    if given.get("d", "").startswith("-"):
        given["overlap"] = given.pop("d")[1:]
    return given


def write(graph: Graph, format_name: str) -> Iterator[str]:
    plain = writing.permitted(graph.names, _FORBIDDEN)
    names = [f"<{name}>" if _UNQUOTABLE.search(name) else _quoted(name) for name in plain]
    yield "digraph {\n"
    if facts := attributes.graph_attributes(graph):
        yield f"  graph{_listed(facts)};\n"
    for text, name, values in zip(plain, names, attributes.vertex_attributes(graph), strict=True):
        # In a label, Graphviz gives backslashes, entities and a leading % a meaning.
        is_markup = "\\" in text or "&" in text or text.startswith("%")
        label = {"label": text.replace("&", "&amp;")} if is_markup else {}
        yield f"  {name}{_listed(label | values)};\n"
    arcs = writing.arc_order(graph)
    ends = writing.named_arcs(graph, names, arcs)
    for (tail, head), values in zip(ends, attributes.arc_attributes(graph, arcs), strict=True):
        yield f"  {tail} -> {head}{_listed(values)};\n"
    yield "}\n"


def losses(graph: Graph) -> list[str]:
    held = attributes.held(graph)
    return writing.lost_names(graph.names, _FORBIDDEN) + writing.lost_data(graph, held)


def _quoted(text: str) -> str:
    return '"' + text.replace('"', '\\"') + '"'


def _listed(values: dict[str, Any]) -> str:
    pairs = []
    for key, value in values.items():
        name = key if key.isidentifier() else _value(key)
        pairs.append(f"{name}={_value(value)}")
    return f" [{', '.join(pairs)}]" if pairs else ""


def _value(value: Any) -> str:
    return _quoted(attributes.as_text(value).replace("\\", "\\\\"))
