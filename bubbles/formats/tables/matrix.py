"""Adjacency matrices: an entry other than 0 is an arc from its row to its column."""

from __future__ import annotations

from array import array

import numpy as np

from bubbles.formats.builder import Builder, Parsed
from bubbles.formats.options import ReadOptions
from bubbles.formats.report import Kind, shown
from bubbles.formats.source import Source
from bubbles.formats.tables import cells, first_rows
from bubbles.formats.tables.detection import MatrixFrame, matrix_frame

_SQUARE = "A matrix needs as many rows as columns, with the same names or none, and only numbers."


def read(source: Source, options: ReadOptions) -> Parsed:
    found = first_rows.take(source, options)
    frame = matrix_frame(found)
    if frame is None:
        line = found.rows[0].line if found.rows else None
        raise source.error("this is not a square matrix", _SQUARE, line)
    names, lines, entries = _rows(source, frame, found.delimiter)
    builder = Builder(source, options)
    for name, line in zip(names, lines, strict=True):
        builder.vertex(name, line)
    labels = frame.labels or names
    if len(names) != frame.size or len(builder.numbers) != frame.size or set(labels) != set(names):
        cause = f"the matrix has {frame.size:,} columns, and {len(builder.numbers):,} distinct rows"
        if lone := sorted(set(labels) ^ set(names)):
            cause = f"{shown(lone[0])} does not name both a row and a column of the matrix"
        raise source.error(cause, _SQUARE, source.last_line)
    arcs = {(names[row], labels[column]): value for row, column, value in entries}
    is_symmetric = all(arcs.get((head, tail)) == value for (tail, head), value in arcs.items())
    if is_symmetric and not options.undirected and any(tail != head for tail, head in arcs):
        message = "The matrix is symmetric, so the graph may be undirected. It has an arc each way."
        remedy = "Give --undirected both to confirm that, or --undirected forward for half of it."
        source.notes.add(Kind.AMBIGUOUS, f"{message} {remedy}", frame.first_line)
    weights = array("d")
    for (tail, head), value in arcs.items():
        row, column = builder.numbers[tail], builder.numbers[head]
        if options.undirected == "forward" and row > column and (head, tail) in arcs:
            continue
        builder.arc(tail, head, lines[row])
        weights.append(value)
        if options.undirected == "both" and (head, tail) not in arcs:
            builder.arc(head, tail, lines[row])
            weights.append(value)
    is_weighted = not options.lean and any(weight != 1 for weight in weights)
    return builder.finish({"weight": np.asarray(weights)} if is_weighted else None)


def _rows(
    source: Source, frame: MatrixFrame, delimiter: str
) -> tuple[list[str], list[int], list[tuple[int, int, float]]]:
    """The name and the line of each row, and the row, column and value of each arc."""
    names: list[str] = []
    lines, entries = [], []
    for line, text in cells.rows(source, frame.first_line):
        row = [] if cells.is_comment(text) else cells.split(text, delimiter)[frame.margin :]
        if not row:
            continue
        place = len(names)
        may_end_early = frame.has_row_labels and frame.labels is not None
        name = row.pop(0) if frame.has_row_labels else str(place)
        if (
            place == frame.size
            or len(row) > frame.size
            or (len(row) < frame.size and not may_end_early)
        ):
            cause = f"this row does not fit a matrix of {frame.size:,} by {frame.size:,}"
            raise source.error(cause, _SQUARE, line)
        names.append(frame.labels[place] if frame.labels and not frame.has_row_labels else name)
        lines.append(line)
        for column, cell in enumerate(row):
            if cell in ("", "0"):
                continue
            if not cells.is_number(cell):
                raise source.error(f"{shown(cell)} is not a number", _SQUARE, line)
            if value := float(cell.replace(",", ".")):
                entries.append((place, column, value))
    return names, lines, entries
