"""Adjacency matrices: an entry other than 0 is an arc from its row to its column."""

from __future__ import annotations

from array import array
from typing import NamedTuple

import numpy as np

from bubbles.formats.builder import Builder, Parsed
from bubbles.formats.options import ReadOptions
from bubbles.formats.report import Kind, shown
from bubbles.formats.source import Source
from bubbles.formats.tables import cells
from bubbles.formats.tables.detection import MatrixLayout, matrix_layout
from bubbles.formats.tables.first_rows import read_first_rows

_SQUARE = "A matrix needs as many rows as columns, with the same names or none, and only numbers."


class _MatrixRow(NamedTuple):
    name: str
    line: int
    #: The entries other than 0, by their columns.
    values: dict[int, float]


def read(source: Source, options: ReadOptions) -> Parsed:
    first_rows = read_first_rows(source, options)
    layout = matrix_layout(first_rows)
    if layout is None:
        line = first_rows.rows[0].line if first_rows.rows else None
        raise source.error("this is not a square matrix", _SQUARE, line)
    rows = _read_rows(source, layout, first_rows.delimiter)
    builder = Builder(source, options)
    for row in rows:
        builder.vertex(row.name, row.line)
    labels = _checked_labels(source, layout, [row.name for row in rows])

    arcs = {(row.name, labels[at]): value for row in rows for at, value in row.values.items()}
    is_symmetric = all(arcs.get((head, tail)) == value for (tail, head), value in arcs.items())
    if is_symmetric and not options.undirected and any(tail != head for tail, head in arcs):
        message = "The matrix is symmetric, so the graph may be undirected. It has an arc each way."
        remedy = "Give --undirected both to confirm that, or --undirected forward for half of it."
        source.notes.add(Kind.AMBIGUOUS, f"{message} {remedy}", layout.first_line)

    weights = array("d")
    for (tail, head), value in arcs.items():
        has_reverse = (head, tail) in arcs
        is_below_diagonal = builder.numbers[tail] > builder.numbers[head]
        if options.undirected == "forward" and is_below_diagonal and has_reverse:
            continue
        line = rows[builder.numbers[tail]].line
        builder.arc(tail, head, line)
        weights.append(value)
        if options.undirected == "both" and not has_reverse:
            builder.arc(head, tail, line)
            weights.append(value)
    is_weighted = not options.lean and any(weight != 1 for weight in weights)
    return builder.finish({"weight": np.asarray(weights)} if is_weighted else None)


def _checked_labels(source: Source, layout: MatrixLayout, names: list[str]) -> list[str]:
    """The names of the columns, which must be those of the rows."""
    labels = layout.labels or names
    distinct = set(names)
    if lone := set(labels) ^ distinct:
        cause = f"{shown(min(lone))} does not name both a row and a column of the matrix"
    elif not len(names) == len(distinct) == layout.size:
        cause = f"the matrix has {layout.size:,} columns, and {len(distinct):,} distinct rows"
    else:
        return labels
    raise source.error(cause, _SQUARE, source.last_line)


def _read_rows(source: Source, layout: MatrixLayout, delimiter: str) -> list[_MatrixRow]:
    rows: list[_MatrixRow] = []
    for line, text in cells.rows(source, layout.first_line):
        if cells.is_comment(text):
            continue
        entries = cells.split(text, delimiter)[layout.margin :]
        if not entries:
            continue
        name = entries.pop(0) if layout.has_row_labels else str(len(rows))
        is_too_short = len(entries) < layout.size and not layout.has_both_labels
        if len(rows) == layout.size or len(entries) > layout.size or is_too_short:
            cause = f"this row does not fit a matrix of {layout.size:,} by {layout.size:,}"
            raise source.error(cause, _SQUARE, line)
        if layout.labels and not layout.has_row_labels:
            name = layout.labels[len(rows)]
        rows.append(_MatrixRow(name, line, _values(source, entries, line)))
    return rows


def _values(source: Source, entries: list[str], line: int) -> dict[int, float]:
    values = {}
    for column, cell in enumerate(entries):
        if cell in ("", "0"):
            continue
        if not cells.is_number(cell):
            raise source.error(f"{shown(cell)} is not a number", _SQUARE, line)
        if value := cells.as_number(cell):
            values[column] = value
    return values
