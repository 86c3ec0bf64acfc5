"""A table that colours and labels segments, as Bandage reads it.

The first row is a header, and the first column names a segment or a path. The column headed
``Colour`` or ``Color`` holds colours or categories, and the other columns are labels. If the
first row names a segment, it is no header, and the second column holds the colours.
"""

from __future__ import annotations

import csv
import re
from collections.abc import Iterator
from itertools import chain, islice
from typing import NamedTuple

from bubbles.core import limits
from bubbles.core.graph import Graph
from bubbles.formats.report import shown
from bubbles.formats.source import Source

_REMEDY = "Start with a header such as Name,Colour, and then give one segment a row."
# How far down a header that names a colour column is looked for, below titles.
_TITLE_ROWS = 10
_HEADER = re.compile(r'[\t,;] *"?colou?r"? *([\t,;]|$)', re.IGNORECASE)
_ASSEMBLERS_NAME = re.compile(r"(?:NODE_|EDGE_)?(.+?)(?:_length_.*)?", re.DOTALL)


class ColourTable(NamedTuple):
    #: The heading of the column that gives the colours. Without ``Colour``, that is the second.
    heading: str
    #: That column's cell for each vertex that a row names. A later row replaces an earlier one.
    cells: dict[int, str]
    #: The other cells, joined.
    labels: dict[int, str]
    #: Says what was doubtful, such as rows that name nothing in the graph.
    warning: str

    @property
    def has_colours(self) -> bool:
        return _is_colour_heading(self.heading)


def read_colour_table(source: Source, graph: Graph) -> ColourTable:
    """Read the table, and match its names to the graph's.

    >>> text = b"Name,Colour,Note\\ns,red,start\\n"
    >>> read_colour_table(Source.from_bytes(text, "c.csv"), Graph.from_arcs(["st"]))[:3]
    ('Colour', {0: 'red'}, {0: 'start'})
    """
    lines: Iterator[tuple[int, str]] = (
        (number, line) for number, line in source.lines() if line.strip()
    )
    top = list(islice(lines, _TITLE_ROWS)) or [(1, "")]
    skipped = next((row for row, (_, line) in enumerate(top) if _HEADER.search(line)), 0)
    (number, first), lines = top[skipped], chain(top[skipped + 1 :], lines)
    delimiter = next((mark for mark in "\t,;" if mark in first), ",")

    def cells_of(number: int, line: str) -> list[str]:
        try:
            return [cell.strip() for cell in next(csv.reader([line], delimiter=delimiter), [])]
        except csv.Error as error:
            raise source.error(f"the line is no table row ({error})", _REMEDY, number) from None

    header = cells_of(number, first)
    if len(header) < 2:
        raise source.error("a table of colours needs two columns or more", _REMEDY, number)
    if _vertices_called(graph, header[0]) and not any(map(_is_colour_heading, header)):
        lines = chain([(number, first)], lines)
        header = ["Name", "Colour", *[""] * (len(header) - 2)]
    column = next((i for i in range(1, len(header)) if _is_colour_heading(header[i])), 1)
    cells, labels, strangers = {}, {}, []
    for count, (number, line) in enumerate(lines, 1):
        limits.VERTICES.check(count, "the table", source.name, number)
        row = [*cells_of(number, line), *[""] * len(header)][: len(header)]
        vertices = _vertices_called(graph, row[0])
        if not vertices:
            strangers.append((number, row[0]))
        cells.update(dict.fromkeys(vertices, row[column]))
        label = ", ".join(filter(None, row[1:column] + row[column + 1 :]))
        labels.update(dict.fromkeys(vertices, label))
    if not cells:
        example = f" The graph has names such as {shown(graph.names[0])}." if graph.names else ""
        raise source.error("no row names a segment or a path of the graph", _REMEDY + example)
    warnings = [*source.notes.warnings(), *_unmatched(source, strangers)]
    return ColourTable(header[column], cells, labels, " ".join(warnings))


def _is_colour_heading(heading: str) -> bool:
    return heading.lower() in ("colour", "color")


def _vertices_called(graph: Graph, name: str) -> list[int]:
    bare = _ASSEMBLERS_NAME.fullmatch(name)
    for text in (name, bare[1]) if bare else ():
        for whole in (text,) if graph.mirror is None else (f"{text}+", text):
            if (vertex := graph.names.find(whole)) is not None:
                return [vertex]
        if text in graph.paths:
            return graph.paths[text].tolist()
    return []


def _unmatched(source: Source, strangers: list[tuple[int, str]]) -> list[str]:
    if not strangers:
        return []
    number, name = strangers[0]
    more = f", nor what {len(strangers) - 1:,} more rows name" if len(strangers) > 1 else ""
    return [f"{source.name}, line {number}: the graph has no {shown(name)}{more}."]
