"""A table that colours and labels segments, as Bandage reads it.

The column headed ``Name``, or else the first, names a segment or a path. The column headed
``Colour`` or ``Color`` holds colours or categories, and the other columns are labels. If the
first row names a segment, it is no header, and the second column holds the colours.
"""

from __future__ import annotations

import math
import re
from typing import NamedTuple

from bubbles.core import limits
from bubbles.core.graph import Graph
from bubbles.formats.report import Kind, shown
from bubbles.formats.source import Source
from bubbles.formats.tables.data_table import (
    MISSING,
    Header,
    Table,
    as_digits,
    is_missing_number,
    looks_like_number,
)
from bubbles.formats.tables.edge_columns import heading_word
from bubbles.formats.tables.first_rows import Row

_REMEDY = "Start with a header such as Name,Colour, and then give one segment a row."
_COLOUR_WORDS = ("colour", "color")
_NAME_WORD = re.compile(r"(node|segment|vertex|contig|unitig)(name|id)?|name")
_ASSEMBLERS_NAME = re.compile(r"(?:NODE_|EDGE_)?(.+?)(?:_length_.*)?", re.DOTALL)


class ColourTable(NamedTuple):
    #: The heading of the column that gives the colours. Without ``Colour``, that is the first.
    heading: str
    #: Says what was doubtful, such as rows that name nothing in the graph.
    warning: str
    #: Every column but that of the names, with the cell of each vertex that a row names. A later
    #: row replaces an earlier one. Numbers have a decimal point, and a gap is empty.
    columns: dict[str, dict[int, str]]

    @property
    def has_colours(self) -> bool:
        return heading_word(self.heading) in _COLOUR_WORDS


def read_colour_table(source: Source, graph: Graph) -> ColourTable:
    """Read the table, and match its names to the graph's.

    >>> text = b"Name,Colour,Note\\ns,red,start\\n"
    >>> read_colour_table(Source.from_bytes(text, "c.csv"), Graph.from_arcs(["st"])).columns
    {'Colour': {0: 'red'}, 'Note': {0: 'start'}}
    """
    table = Table(source)
    header = _header(table, graph)
    name_column = _name_column(table, header, graph)
    rows: dict[int, Row] = {}
    strangers = []
    for count, row in enumerate(table.records(header, may_be_ragged=True), 1):
        limits.VERTICES.check(count, "the table", source.name, row.line)
        name = row.cells[name_column]
        vertices = _vertices_called(graph, name)
        if not vertices:
            strangers.append((row.line, name))
        rows.update(dict.fromkeys(vertices, row))
    if not rows:
        example = f" The graph has names such as {shown(graph.names[0])}." if graph.names else ""
        raise source.error("no row names a segment or a path of the graph", _REMEDY + example)

    columns: dict[str, dict[int, str]] = {}
    for column, heading in enumerate(header.headings):
        values = _values(table, rows, column)
        is_row_names = column == 0 and not heading
        if column != name_column and not is_row_names and (heading or any(values.values())):
            columns[heading if heading and heading not in columns else f"column {column + 1}"] = (
                values
            )
    if not columns:
        raise source.error("a table of colours needs two columns or more", _REMEDY, header.line)
    of_colours = [heading for heading in columns if heading_word(heading) in _COLOUR_WORDS]
    chosen = (of_colours or list(columns))[0]
    _doubt_values(source, chosen, columns[chosen], rows)
    warnings = [*source.notes.warnings(), *_unmatched(source, strangers)]
    return ColourTable(chosen, " ".join(warnings), columns)


def _header(table: Table, graph: Graph) -> Header:
    def is_header(row: list[str]) -> bool:
        words = [heading_word(cell) for cell in row if cell]
        has_colour = any(word in _COLOUR_WORDS for word in words)
        has_name = any(map(_NAME_WORD.fullmatch, words)) and not _vertices_called(graph, row[0])
        return len(words) > 1 and (has_colour or has_name)

    if header := table.header(is_header):
        return header
    wide = [place for place, row in enumerate(table.top) if any(row.cells[1:])]
    if not wide:
        line = table.top[0].line if table.top else 1
        raise table.source.error("a table of colours needs two columns or more", _REMEDY, line)
    first = table.top[wide[0]]
    is_data = _vertices_called(graph, first.cells[0]) or first.cells[1].startswith("#")
    if not is_data and (not first.cells[0] or not looks_like_number(first.cells[1])):
        return table.header_at(first)

    above = table.header_above(wide[0])
    if above and len(above.headings) == len(first.cells) and above.headings[-1]:
        return above
    width = max(len(row.cells) for row in table.top)
    header = Header(first.line - 1, ["Name", *[""] * (width - 1)])
    if not _are_numbers(table.column(header, 1)):
        header.headings[1] = "Colour"
    return header


def _name_column(table: Table, header: Header, graph: Graph) -> int:
    """Segments are often numbered, and so R's and pandas' row numbers would pass for them."""

    def names_vertices(column: int) -> bool:
        return any(_vertices_called(graph, cell) for cell in table.column(header, column))

    headed = [column for column, word in enumerate(header.words) if _NAME_WORD.fullmatch(word)]
    has_row_numbers = not header.headings[0] and table.numbers_rows(header, 0)
    for column in headed:
        if names_vertices(column):
            return column
    if has_row_numbers and headed:
        return headed[0]
    if has_row_numbers and len(header.headings) > 2 and names_vertices(1):
        message = (
            f"The first column was read as row numbers, and {shown(header.headings[1])} as the "
            "segments. Give their column the heading Name to settle that."
        )
        table.source.notes.add_once(Kind.AMBIGUOUS, message, header.line)
        return 1
    return 0


def _values(table: Table, rows: dict[int, Row], column: int) -> dict[int, str]:
    texts = {vertex: row.cells[column] for vertex, row in rows.items()}
    if not _are_numbers(list(texts.values())):
        return {vertex: "" if text in MISSING else text for vertex, text in texts.items()}
    for vertex, text in texts.items():
        value = table.number(text, rows[vertex].line)
        if value is None or math.isnan(value):
            texts[vertex] = ""
        elif not text.isdecimal():
            texts[vertex] = f"{value:.15g}"
    return texts


def _doubt_values(
    source: Source, heading: str, values: dict[int, str], rows: dict[int, Row]
) -> None:
    """Warn if the column that colours is empty, or if a few words keep it from being a scale."""
    given = {vertex: text for vertex, text in values.items() if text}
    worded = [vertex for vertex, text in given.items() if not looks_like_number(text)]
    if not given:
        source.notes.add_once(Kind.AMBIGUOUS, f"The column {shown(heading)} is empty.")
    elif worded and 2 * len(worded) < len(given) and heading_word(heading) not in _COLOUR_WORDS:
        message = (
            f"{shown(given[worded[0]])} is no number, so the column {shown(heading)} was read as "
            "categories and not as a scale."
        )
        source.notes.add_once(Kind.AMBIGUOUS, message, rows[worded[0]].line)


def _are_numbers(texts: list[str]) -> bool:
    given = [text for text in texts if not is_missing_number(text)]
    return bool(given) and all(map(looks_like_number, given))


def _vertices_called(graph: Graph, name: str) -> list[int]:
    bare = _ASSEMBLERS_NAME.fullmatch(name)
    if not bare:
        return []
    for text in (name, bare[1], as_digits(name)):
        spellings = [text] if graph.mirror is None else [f"{text}+", text]
        for spelling in spellings:
            if (vertex := graph.names.find(spelling)) is not None:
                return [vertex]
        if text in graph.paths:
            return graph.paths[text].tolist()
    return []


def _unmatched(source: Source, strangers: list[tuple[int, str]]) -> list[str]:
    if not strangers:
        return []
    line, name = strangers[0]
    more = f", nor what {len(strangers) - 1:,} more rows name" if len(strangers) > 1 else ""
    return [f"{source.name}, line {line}: the graph has no {shown(name)}{more}."]
