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
from bubbles.formats.tables import cells, edge_header, first_rows
from bubbles.formats.tables.edge_layout import Layout
from bubbles.formats.tables.edge_rows import RowReader

DOUBLED = "# doubled: name+ and name- are the two strands of one segment"


def read(source: Source, options: ReadOptions) -> Parsed:
    found = first_rows.take(source, options)
    table = edge_header.find(found, source, options)
    if table.undirected_line and not options.undirected:
        raise undirected_error(source, table.undirected_line)
    scanned = None
    if is_large(source) and options.parallel_arcs == "merge":
        from bubbles.formats.numbering import GiveUp
        from bubbles.formats.tables.edge_scanner import scan

        with suppress(GiveUp):
            scanned = scan(source, options, table, found)
    parsed, rows = scanned or _read_by_rows(source, options, table, found)
    if any(comment.startswith("# doubled:") for _, comment in found.comments):
        parsed = parsed._replace(graph=with_mirror(parsed.graph, source))
    _compare_counts(source, table, parsed.graph, rows)
    return parsed._replace(table=table)


def _read_by_rows(
    source: Source, options: ReadOptions, table: Layout, found: first_rows.FirstRows
) -> tuple[Parsed, int]:
    """The graph, and the number of rows of arcs."""
    reader = RowReader(source, options, table, found)
    with last_line_may_be_cut(source):
        reader.read(cells.rows(source, options.skip_lines + 1))
    reader.note_vertices_in_comments()
    weights = np.asarray(reader.weights)
    is_weighted = not options.lean and not np.isnan(weights).all()
    return reader.builder.finish({"weight": weights} if is_weighted else None), reader.row_count


def _compare_counts(source: Source, table: Layout, graph: Graph, rows: int) -> None:
    if table.vertex_count and table.vertex_count[0] != graph.vertex_count:
        count, line = table.vertex_count
        message = f"The file counts {count:,} vertices, but names {graph.vertex_count:,}."
        if count > graph.vertex_count:
            message += " The others have no arcs, or the file is cut off."
        source.notes.add(Kind.COUNT_MISMATCH, message, line)
    if table.arc_count and table.arc_count[0] > rows:
        count, line = table.arc_count
        message = f"The file counts {count:,} arcs, but lists {rows:,}. It may be cut off."
        source.notes.add(Kind.COUNT_MISMATCH, message, line)
