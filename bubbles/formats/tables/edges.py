"""Edge lists: a row for each arc, as people and programs write them."""

from __future__ import annotations

from contextlib import suppress

import numpy as np

from bubbles.core.graph import Graph
from bubbles.formats.builder import (
    Parsed,
    is_large,
    last_line_may_be_cut,
    undirected_error,
    with_mirror,
)
from bubbles.formats.options import ReadOptions
from bubbles.formats.report import Kind
from bubbles.formats.source import Source
from bubbles.formats.tables import cells
from bubbles.formats.tables.edge_header import find_layout
from bubbles.formats.tables.edge_layout import EdgeLayout
from bubbles.formats.tables.edge_rows import RowReader
from bubbles.formats.tables.first_rows import FirstRows, read_first_rows

DOUBLED = "# doubled: name+ and name- are the two strands of one segment"


def read(source: Source, options: ReadOptions) -> Parsed:
    first_rows = read_first_rows(source, options)
    layout = find_layout(first_rows, source, options)
    if layout.undirected_line and not options.undirected:
        raise undirected_error(source, layout.undirected_line)
    parsed, row_count = _read_arcs(source, options, layout, first_rows)
    if any(comment.startswith("# doubled:") for _, comment in first_rows.comments):
        parsed = parsed._replace(graph=with_mirror(parsed.graph, source))
    _compare_counts(source, layout, parsed.graph, row_count)
    return parsed._replace(table=layout)


def _read_arcs(
    source: Source, options: ReadOptions, layout: EdgeLayout, first_rows: FirstRows
) -> tuple[Parsed, int]:
    """The graph, and the number of rows of arcs."""
    if is_large(source) and options.parallel_arcs == "merge":
        from bubbles.formats.numbering import GiveUp
        from bubbles.formats.tables.edge_scanner import scan

        with suppress(GiveUp):
            return scan(source, options, layout, first_rows)

    reader = RowReader(source, options, layout, first_rows)
    with last_line_may_be_cut(source):
        reader.read(cells.rows(source, options.skip_lines + 1))
    reader.note_vertices_in_comments()
    weights = np.asarray(reader.weights)
    is_weighted = not options.lean and not np.isnan(weights).all()
    return reader.builder.finish({"weight": weights} if is_weighted else None), reader.row_count


def _compare_counts(source: Source, layout: EdgeLayout, graph: Graph, row_count: int) -> None:
    if layout.vertex_count and layout.vertex_count.number != graph.vertex_count:
        stated, line = layout.vertex_count
        message = f"The file counts {stated:,} vertices, but names {graph.vertex_count:,}."
        if stated > graph.vertex_count:
            message += " The others have no arcs, or the file is cut off."
        source.notes.add(Kind.COUNT_MISMATCH, message, line)
    if layout.arc_count and layout.arc_count.number > row_count:
        stated, line = layout.arc_count
        message = f"The file counts {stated:,} arcs, but lists {row_count:,}. It may be cut off."
        source.notes.add(Kind.COUNT_MISMATCH, message, line)
