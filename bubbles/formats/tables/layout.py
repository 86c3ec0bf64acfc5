"""Which rows and columns of an edge list hold the arcs. Every guess is noted."""

from __future__ import annotations

import re

from bubbles.formats.options import ReadOptions
from bubbles.formats.report import Kind
from bubbles.formats.source import Source
from bubbles.formats.tables import cells
from bubbles.formats.tables.cells import ARROW
from bubbles.formats.tables.columns import ColumnFinder, Columns
from bubbles.formats.tables.sample import FirstRows
from bubbles.formats.tables.table_layout import Layout
from bubbles.formats.tables.top import Top

_TOTALS = re.compile(r"#\s*Nodes:\s*\d+\s+Edges:\s*(\d{1,15})\b")
_UNDIRECTED = re.compile(r"#\s*Undirected graph|%\s*sym\b")


def find(sample: FirstRows, source: Source, options: ReadOptions) -> Layout:
    delimiter = sample.delimiter
    if sample.rival:
        message = (
            f"Rows were split at each {cells.name_of(delimiter)}, though another mark fits too."
        )
        remedy = f"If so, give --delimiter {cells.name_of(sample.rival)}."
        source.notes.add(Kind.AMBIGUOUS, f"{message} {remedy}")
    top = Top(sample, source, options)
    vertex_count, header = top.take_count(), top.take_header()
    terminator, rows = top.take_terminator(), top.rows
    past_sample = sample.rows[-1].line + 1 if sample.rows else 1
    width = max([len(header), 2, *(len(row.cells) for row in rows)])
    columns = Columns()
    if delimiter != ARROW or options.columns:
        columns = ColumnFinder(rows, header, delimiter, source).find(options.columns, width)
    if not header and options.header is None and rows:
        top.doubt_first_row((columns.tail, columns.head))
    layout = Layout(
        delimiter,
        rows[0].line if rows else max(past_sample, options.skip_lines + 1),
        tuple(header),
        *columns,
        width,
        terminator,
        vertex_count,
    )
    for line, comment in sample.comments:
        if totals := _TOTALS.match(comment):
            layout = layout._replace(arc_count=(int(totals[1]), line))
        elif _UNDIRECTED.match(comment):
            layout = layout._replace(undirected_line=line)
    return layout
