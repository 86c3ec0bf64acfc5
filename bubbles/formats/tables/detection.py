"""Whether a table is an edge list, an adjacency list or a matrix."""

from __future__ import annotations

import re
from typing import NamedTuple

from bubbles.formats.options import ReadOptions
from bubbles.formats.report import Kind
from bubbles.formats.source import Source
from bubbles.formats.tables.cells import as_number, is_attributes, is_number
from bubbles.formats.tables.edge_columns import tail_and_head_in
from bubbles.formats.tables.edge_layout import ARROW, MIXED
from bubbles.formats.tables.first_rows import FirstRows, Row, read_first_rows

_MOST_TITLE_ROWS = 5
# networkx dates its adjacency lists, and no other of its text files.
_NETWORKX_DATE = re.compile(r"# GMT \w{3} \w{3} ")
# An edge list has two names, a weight and perhaps an index.
_WIDEST_EDGE_LIST = 4
_SINGLE_ARC_MATRICES = ([0, 1, 0, 0], [0, 0, 1, 0])


class MatrixLayout(NamedTuple):
    #: The line of the first row of entries.
    first_line: int
    size: int
    #: The names above the columns, if there are any.
    labels: list[str] | None
    has_row_labels: bool
    #: The empty columns on the left.
    margin: int

    @property
    def has_both_labels(self) -> bool:
        return bool(self.labels) and self.has_row_labels


def table_format(source: Source, options: ReadOptions) -> str:
    """The name of the table's format. Notes a doubt, unless the options leave none."""
    if options.columns or options.header is not None:
        return "edges"
    first_rows = read_first_rows(source, options)
    rows = first_rows.rows
    if any(_NETWORKX_DATE.match(comment) for _, comment in first_rows.comments):
        return "adjacency"
    if first_rows.delimiter == ARROW:
        return "adjacency" if _has_lists_after_arrows(first_rows) else "edges"

    matrix = matrix_layout(first_rows)
    if matrix and matrix.has_both_labels:
        return "matrix"
    if first_rows.declared or (rows and tail_and_head_in(rows[0].cells)):
        return "edges"
    if matrix and _is_likely_matrix(first_rows, matrix, source):
        return "matrix"
    if _is_likely_adjacency(first_rows):
        message = "The rows differ in length, and were read as a vertex and its successors."
        remedy = "Give --input-format adjacency to confirm that, or --columns 1,2 for an edge list."
        source.notes.add_once(Kind.AMBIGUOUS, f"{message} {remedy}", rows[0].line)
        return "adjacency"
    return "edges"


def matrix_layout(first_rows: FirstRows) -> MatrixLayout | None:
    """Where the entries lie, if the rows can be a square matrix, perhaps under a title."""
    rows = first_rows.rows
    for title_count in range(min(_MOST_TITLE_ROWS, len(rows) - 1)):
        if matrix := _square_matrix(rows[title_count:], first_rows.is_whole_file):
            titles_are_single = all(sum(map(bool, row.cells)) == 1 for row in rows[:title_count])
            if matrix.has_both_labels or titles_are_single:
                return matrix
    return _faulty_matrix(rows)


def _square_matrix(rows: list[Row], is_whole_file: bool) -> MatrixLayout | None:
    """Tries labels on both sides, on neither, only on top, and only on the left."""
    margin = min(_first_filled(row.cells) for row in rows)
    top, *body = [row.cells[margin:] for row in rows]
    row_labels = [row[0] for row in body if row]
    after_labels = [row[1:] for row in body]

    def is_square(entries: list[list[str]], size: int, may_end_early: bool = False) -> bool:
        if len(entries) > size or (is_whole_file and len(entries) < size):
            return False
        for row in entries:
            if len(row) > size or (len(row) < size and not may_end_early):
                return False
        return all(is_number(cell) for row in entries for cell in row if cell)

    # The top row may have a corner cell above the rows' labels, or start with the first label.
    choices = [top[1:], top] if top and not is_number(top[0]) else [top]
    for labels in choices:
        distinct = set(row_labels)
        is_named_alike = len(distinct) == len(row_labels) and distinct <= set(labels)
        # Only an empty corner vouches for rows that leave out their last zeros.
        is_beyond_doubt = not top[0] or all(len(row) == len(labels) for row in after_labels)
        is_labelled = len(labels) > 1 and is_named_alike and is_beyond_doubt
        if is_labelled and is_square(after_labels, len(labels), may_end_early=True):
            return MatrixLayout(rows[1].line, len(labels), labels, True, margin)

    if is_square([top, *body], len(top)):
        return MatrixLayout(rows[0].line, len(top), None, False, margin)

    top_counts_up = top == [str(number) for number in range(len(top))]
    top_has_labels = top_counts_up or not any(map(is_number, top))
    if body and top_has_labels and is_square(body, len(top)):
        return MatrixLayout(rows[1].line, len(top), top, False, margin)

    left_has_labels = not any(map(is_number, top[:1] + row_labels))
    if left_has_labels and is_square([top[1:], *after_labels], len(top) - 1):
        return MatrixLayout(rows[0].line, len(top) - 1, None, True, margin)
    return None


def _first_filled(row: list[str]) -> int:
    return next((place for place, cell in enumerate(row) if cell), 0)


def _faulty_matrix(rows: list[Row]) -> MatrixLayout | None:
    """A matrix by its names, if not by its entries. Reading it will find the fault."""
    if len(rows) < 3 or any(map(is_number, rows[0].cells)):
        return None
    labels = rows[0].cells[1:]
    row_labels = [row.cells[0].casefold() for row in rows[1:]]
    shared = set(row_labels).intersection(label.casefold() for label in labels)
    entries = [cell for row in rows[1:] for cell in row.cells[1:] if cell]
    is_named_alike = len(shared) > max(1, len(row_labels) // 2)
    is_mostly_numbers = 2 * sum(map(is_number, entries)) > len(entries)
    if is_named_alike and is_mostly_numbers:
        return MatrixLayout(rows[1].line, len(labels), labels, True, 0)
    return None


def _is_likely_matrix(first_rows: FirstRows, matrix: MatrixLayout, source: Source) -> bool:
    """A small square of numbers may as well be an edge list."""
    if matrix.size > _WIDEST_EDGE_LIST:
        return True
    first_column = matrix.margin + 1 if matrix.has_row_labels else matrix.margin
    rows = [row.cells[first_column:] for row in first_rows.rows if row.line >= matrix.first_line]
    values = [as_number(cell or "0") for row in rows for cell in row]
    is_binary = set(values) <= {0, 1}
    is_sparse = 3 * values.count(0) >= len(values)
    if (matrix.size >= 3 and is_binary) or (matrix.size >= 4 and is_sparse):
        return True

    may_be_matrix = matrix.size > 2 or values in _SINGLE_ARC_MATRICES
    diagonal = values[:: matrix.size + 1]
    if may_be_matrix and not matrix.labels and not any(diagonal):
        message = "The table is square, but was read as an edge list."
        remedy = "Give --input-format matrix if it is one, or --input-format edges if not."
        source.notes.add_once(Kind.AMBIGUOUS, f"{message} {remedy}", matrix.first_line)
    return False


def _has_lists_after_arrows(first_rows: FirstRows) -> bool:
    """As in ``s -> a, b``, where no tail has a comma."""
    pairs = [row.cells for row in first_rows.rows if len(row.cells) == 2]
    if any("," in tail for tail, _ in pairs):
        return False
    lists = [
        head.split(",") for _, head in pairs if "," in head and head not in first_rows.declared
    ]
    end_in_numbers = all(len(each) == 2 and is_number(each[1].strip()) for each in lists)
    is_weighted = len(lists) == len(pairs) and end_in_numbers
    return bool(lists) and not is_weighted


def _is_likely_adjacency(first_rows: FirstRows) -> bool:
    rows = [row.cells for row in first_rows.rows]
    if first_rows.delimiter == MIXED or any(tail_and_head_in(row) or "" in row for row in rows):
        return False
    extras = {cell for row in rows for cell in row[2:]}
    repeats_a_tail = len({row[0] for row in rows}) < len(rows)
    if not extras or repeats_a_tail or any(map(is_attributes, extras)):
        return False

    widths = {len(row) for row in rows} - {1}
    has_numbers = any(map(is_number, extras))
    if not first_rows.is_whole_file:
        are_of_one_kind = all(map(str.isdecimal, extras)) or not has_numbers
        return len(widths) > 2 and are_of_one_kind

    names = {cell for row in rows for cell in row[:2]}
    if len(widths) <= 1:
        return extras <= names and not has_numbers
    are_mostly_names = 2 * len(extras & names) > len(extras)
    return extras <= names or (len(widths) > 2 and are_mostly_names)
