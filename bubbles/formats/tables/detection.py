"""Whether a table is an edge list, an adjacency list or a matrix."""

from __future__ import annotations

import re
from typing import NamedTuple

from bubbles.formats.options import ReadOptions
from bubbles.formats.report import Kind
from bubbles.formats.source import Source
from bubbles.formats.tables import edge_columns, first_rows
from bubbles.formats.tables.cells import ARROW, MIXED, is_attributes, is_number
from bubbles.formats.tables.first_rows import FirstRows, Row

_MOST_TITLE_ROWS = 5
# networkx dates its adjacency lists, and no other of its text files.
_NETWORKX_DATE = re.compile(r"# GMT \w{3} \w{3} ")


class MatrixFrame(NamedTuple):
    #: The line of the first row of entries.
    first_line: int
    size: int
    #: The names above the columns, if there are any.
    labels: list[str] | None
    has_row_labels: bool
    #: The empty columns on the left.
    margin: int


def shape_of(source: Source, options: ReadOptions) -> str:
    """The name of the table's format. Notes a doubt, unless the options leave none."""
    if options.columns or options.header is not None:
        return "edges"
    found = first_rows.take(source, options)
    if any(_NETWORKX_DATE.match(comment) for _, comment in found.comments):
        return "adjacency"
    if found.delimiter == ARROW:
        return "adjacency" if _has_lists_after_arrows(found) else "edges"
    if found.declared or any(edge_columns.ends_in(row.cells) for row in found.rows[:1]):
        frame = matrix_frame(found)
        return "matrix" if frame and frame.labels and frame.has_row_labels else "edges"
    if (frame := matrix_frame(found)) and _is_likely_matrix(found, frame, source):
        return "matrix"
    if _is_likely_adjacency(found):
        message = "The rows differ in length, and were read as a vertex and its successors."
        remedy = "Give --input-format adjacency to confirm that, or --columns 1,2 for an edge list."
        source.notes.add_once(Kind.AMBIGUOUS, f"{message} {remedy}", found.rows[0].line)
        return "adjacency"
    return "edges"


def matrix_frame(found: FirstRows) -> MatrixFrame | None:
    """Where the entries lie, if the rows can be a square matrix, perhaps under a title."""
    for titles in range(min(_MOST_TITLE_ROWS, len(found.rows) - 1)):
        if frame := _frame(found.rows[titles:], found.is_whole_file):
            is_labelled = frame.labels and frame.has_row_labels
            if is_labelled or all(sum(map(bool, row.cells)) == 1 for row in found.rows[:titles]):
                return frame
    return _faulty_frame(found.rows)


def _faulty_frame(rows: list[Row]) -> MatrixFrame | None:
    """A matrix by its names, if not by its entries. Reading it will find the fault."""
    if len(rows) < 3 or any(map(is_number, rows[0].cells)):
        return None
    labels = rows[0].cells[1:]
    names = [row.cells[0].casefold() for row in rows[1:]]
    shared = set(names).intersection(label.casefold() for label in labels)
    entries = [cell for row in rows[1:] for cell in row.cells[1:] if cell]
    is_named_alike = len(shared) > max(1, len(names) // 2)
    if is_named_alike and 2 * sum(map(is_number, entries)) > len(entries):
        return MatrixFrame(rows[1].line, len(labels), labels, True, 0)
    return None


def _frame(rows: list[Row], is_whole: bool) -> MatrixFrame | None:
    margin = min(next((p for p, cell in enumerate(row.cells) if cell), 0) for row in rows)
    top, *body = [row.cells[margin:] for row in rows]

    def is_square(entries: list[list[str]], size: int, may_end_early: bool = False) -> bool:
        has_height = len(entries) == size if is_whole else len(entries) <= size
        has_width = all(len(r) == size or (may_end_early and len(r) < size) for r in entries)
        return has_height and has_width and all(is_number(c) for r in entries for c in r if c)

    names, entries = [row[0] for row in body if row], [row[1:] for row in body]
    for labels in ([top[1:]] if top and not is_number(top[0]) else []) + [top]:
        is_named_alike = len(set(names)) == len(names) and set(names) <= set(labels)
        is_marked = not top[0] or all(len(row) == len(labels) for row in entries)
        if (
            len(labels) > 1
            and is_named_alike
            and is_marked
            and is_square(entries, len(labels), True)
        ):
            return MatrixFrame(rows[1].line, len(labels), labels, True, margin)
    if is_square([top, *body], len(top)):
        return MatrixFrame(rows[0].line, len(top), None, False, margin)
    is_counted = top == [str(number) for number in range(len(top))]
    if body and (is_counted or not any(map(is_number, top))) and is_square(body, len(top)):
        return MatrixFrame(rows[1].line, len(top), top, False, margin)
    if not any(map(is_number, top[:1] + names)) and is_square([top[1:], *entries], len(top) - 1):
        return MatrixFrame(rows[0].line, len(top) - 1, None, True, margin)
    return None


def _is_likely_matrix(found: FirstRows, frame: MatrixFrame, source: Source) -> bool:
    if frame.labels and frame.has_row_labels:
        return True
    skipped = frame.margin + frame.has_row_labels
    entries = [row.cells[skipped:] for row in found.rows if row.line >= frame.first_line]
    values = [float(cell.replace(",", ".") or 0) for row in entries for cell in row]
    is_binary = set(values) <= {0, 1}
    if frame.size > 2 and (is_binary or (frame.size > 3 and 3 * values.count(0) >= len(values))):
        return True
    if frame.size > 4:
        return True
    may_be_one = frame.size > 2 or values in ([0, 1, 0, 0], [0, 0, 1, 0])
    if may_be_one and not frame.labels and not any(values[:: frame.size + 1]):
        message = "The table is square, but was read as an edge list."
        remedy = "Give --input-format matrix if it is one, or --input-format edges if not."
        source.notes.add_once(Kind.AMBIGUOUS, f"{message} {remedy}", frame.first_line)
    return False


def _has_lists_after_arrows(found: FirstRows) -> bool:
    """As in ``s -> a, b``, where no tail has a comma."""
    pairs = [row.cells for row in found.rows if len(row.cells) == 2]
    tails = {tail for tail, _ in pairs}
    lists = [head.split(",") for _, head in pairs if "," in head and head not in found.declared]
    is_weighted = len(lists) == len(pairs) and all(
        len(h) == 2 and is_number(h[1].strip()) for h in lists
    )
    return bool(lists) and not is_weighted and not any("," in tail for tail in tails)


def _is_likely_adjacency(found: FirstRows) -> bool:
    rows = [row.cells for row in found.rows]
    if found.delimiter == MIXED or any(edge_columns.ends_in(row) or "" in row for row in rows):
        return False
    extras = [cell for row in rows for cell in row[2:]]
    if not extras or len({row[0] for row in rows}) < len(rows) or any(map(is_attributes, extras)):
        return False
    widths = {len(row) for row in rows} - {1}
    if not found.is_whole_file:
        return len(widths) > 2 and (
            all(map(str.isdecimal, extras)) or not any(map(is_number, extras))
        )
    names = {cell for row in rows for cell in row[:2]}
    if len(widths) > 1:
        return set(extras) <= names or (
            len(widths) > 2 and 2 * len(names & set(extras)) > len(set(extras))
        )
    return set(extras) <= names and not any(map(is_number, extras))
