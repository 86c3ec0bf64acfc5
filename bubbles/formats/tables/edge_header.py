"""Where the arcs of an edge list start, below any count, title and header. Guesses are noted."""

from __future__ import annotations

import re
from itertools import pairwise

from bubbles.formats.options import ReadOptions
from bubbles.formats.report import Kind, shown
from bubbles.formats.source import Source
from bubbles.formats.tables import cells
from bubbles.formats.tables.cells import is_number
from bubbles.formats.tables.edge_columns import (
    ColumnFinder,
    Columns,
    counts_up,
    heading_word,
    is_path,
    may_name_a_column,
    tail_and_head_in,
)
from bubbles.formats.tables.edge_layout import ARROW, MIXED, SPACE, EdgeLayout, StatedCount
from bubbles.formats.tables.first_rows import FirstRows, Row

# How far down a header is looked for.
_MOST_TITLE_ROWS = 12
_MOST_DIGITS_OF_COUNT = 15
_MOST_DIGITS_OF_VERTEX = 8
# The comments of SNAP's and KONECT's files.
_TOTALS = re.compile(r"#\s*Nodes:\s*\d+\s+Edges:\s*(\d{1,15})\b")
_UNDIRECTED = re.compile(r"#\s*Undirected graph|%\s*sym\b")


def find_layout(first_rows: FirstRows, source: Source, options: ReadOptions) -> EdgeLayout:
    delimiter = first_rows.delimiter
    if rival := first_rows.rival_delimiter:
        name = cells.name_of(delimiter)
        message = f"Rows were split at each {name}, though another mark fits too."
        remedy = f"If so, give --delimiter {cells.name_of(rival)}."
        source.notes.add(Kind.AMBIGUOUS, f"{message} {remedy}")

    finder = _HeaderFinder(first_rows, source, options)
    vertex_count = finder.take_count()
    header = finder.take_header()
    terminator = finder.take_terminator()
    arcs = finder.rows

    width = max(2, len(header), *(len(row.cells) for row in arcs))
    columns = Columns()
    if delimiter != ARROW or options.columns:
        columns = ColumnFinder(arcs, header, delimiter, source).find(options.columns, width)
    if arcs and not header and options.header is None:
        finder.doubt_first_row((columns.tail, columns.head))

    if arcs:
        first_line = arcs[0].line
    else:
        last_seen = first_rows.rows[-1].line if first_rows.rows else 0
        first_line = max(last_seen, options.skip_lines) + 1
    layout = EdgeLayout(
        delimiter=delimiter,
        first_line=first_line,
        header=tuple(header),
        tail=columns.tail,
        head=columns.head,
        weight=columns.weight,
        direction=columns.direction,
        width=width,
        terminator=terminator,
        vertex_count=vertex_count,
    )
    for line, comment in first_rows.comments:
        if totals := _TOTALS.match(comment):
            layout = layout._replace(arc_count=StatedCount(int(totals[1]), line))
        elif _UNDIRECTED.match(comment):
            layout = layout._replace(undirected_line=line)
    return layout


class _HeaderFinder:
    """Each ``take`` removes what it finds from ``rows``, so that only arcs are left."""

    def __init__(self, first_rows: FirstRows, source: Source, options: ReadOptions) -> None:
        self._first_rows = first_rows
        self._options = options
        self._notes = source.notes
        self.rows = [_without_attributes(row) for row in first_rows.rows]

    def take_count(self) -> StatedCount | None:
        """The number of vertices, if it stands alone in the first row."""
        if not self.rows or len(self.rows[0].cells) != 1:
            return None
        line, [cell] = self.rows[0]
        if not cell.isdecimal() or len(cell) > _MOST_DIGITS_OF_COUNT:
            return None
        del self.rows[0]
        self._notes.add(Kind.UNDERSTOOD, f"{cell} was read as the number of vertices.", line)
        return StatedCount(int(cell), line)

    def take_header(self) -> list[str]:
        """Remove the header and any title from the rows, and give the header's cells."""
        if self._options.header is False:
            self._drop_titles(self._count_titles(), Kind.UNREAD)
            return []
        place = self._row_naming_tail_and_head()
        if place is not None:
            self._drop_titles(place, Kind.LEFT_OUT)
        else:
            self._drop_titles(self._count_titles(), Kind.UNREAD)
            if not self._starts_with_header():
                return self._commented_header()

        line, header = self.rows.pop(0)
        message = f"{shown(', '.join(header))} was read as a header."
        self._notes.add(Kind.UNDERSTOOD, message, line)
        self.rows = [row for row in self.rows if row.cells != header]
        return ["", *header] if self._has_row_names(header) else header

    def take_terminator(self) -> str:
        """The comma or semicolon that ends every row. The last row may lack it."""
        if len(self.rows) < 2 or self._first_rows.declared or self._first_rows.delimiter == ARROW:
            return ""
        marks = {row.cells[-1][-1:] for row in self.rows[:-1]}
        if marks not in ({";"}, {","}):
            return ""
        mark = marks.pop()
        self.rows = [Row(line, [*row[:-1], row[-1].removesuffix(mark)]) for line, row in self.rows]
        self._notes.add(Kind.UNDERSTOOD, f"The {mark} that ends each row is no part of a name.")
        return mark

    def doubt_first_row(self, ends: tuple[int, int]) -> None:
        """Warn if the first arc, whose tail and head are in these columns, may be a header."""
        row = self.rows[0]
        first, *rest = (_cells_at(each.cells, ends) for each in self.rows)
        names_below = {name for arc in rest for name in arc}
        if len(first) < 2 or not names_below or self._first_rows.declared.intersection(first):
            return
        if len(row.cells) == 2 and self._is_size_line(first, rest):
            text = shown(" ".join(first))
            message = f"{text} was read as an arc, but may count vertices and arcs."
            remedy = "If it is such a header, give --header; if not, --no-header."
            self._notes.add(Kind.HEADER_AS_ARC, f"{message} {remedy}", row.line, first)
        if names_below.isdisjoint(first) and self._stands_out(first, names_below):
            self._warn_header_as_arc(row, ends)

    def _stands_out(self, first: list[str], names_below: set[str]) -> bool:
        """Whether the first row, with this tail and head, differs from the others in its form."""
        if all(map(is_number, names_below)) and not all(map(is_number, first)):
            return True

        stem = first[0].rstrip("0123456789")
        is_one_of_a_series = any(name.rstrip("0123456789") == stem for name in names_below)
        if all(map(may_name_a_column, first)) and not is_one_of_a_series:
            return True

        gaps = [after.line - before.line > 1 for before, after in pairwise(self.rows)]
        if len(gaps) > 1 and gaps[0] and not any(gaps[1:]):
            return True

        top, *others = (row.cells for row in self.rows)
        return len(top) > max(map(len, others)) and not is_number(top[-1])

    def _starts_with_header(self) -> bool:
        """For a table in which no row names a tail and a head."""
        if not self.rows:
            return False
        columns_are_named = any(not column.isdecimal() for column in self._options.columns or ())
        return self._options.header or columns_are_named or self._is_header_by_type()

    def _has_row_names(self, header: list[str]) -> bool:
        """R numbers the rows in a column that has no header."""
        table = [row.cells for row in self.rows]
        if not table or any(len(row) != len(header) + 1 for row in table):
            return False
        may_be_weighted = len(table) == 1 and is_number(table[0][-1])
        return counts_up([row[0] for row in table]) and not may_be_weighted and not is_path(table)

    def _row_naming_tail_and_head(self) -> int | None:
        """The place of the row whose words name a tail and a head, unless it is an arc."""
        for place, row in enumerate(self.rows[:_MOST_TITLE_ROWS]):
            ends = tail_and_head_in(row.cells)
            if ends is None or self._first_rows.declared.intersection(row.cells):
                continue
            below = [other.cells for other in self.rows[place + 1 :] if other.cells != row.cells]
            if place and not self._are_titles(place, below):
                return None
            # "Arcs from source to target" is a title, if a row below it is a header too.
            if len(row.cells) > 2 and below and tail_and_head_in(below[0]):
                continue
            return place if self._is_header(row, ends, below) else None
        return None

    def _is_header(self, row: Row, ends: tuple[int, int], below: list[list[str]]) -> bool:
        """A row such as ``source sink`` may be an arc too, if the rows below use those names."""
        words = _cells_at(row.cells, ends)
        names_below = {name for other in below for name in _cells_at(other, ends)}
        if self._options.header or names_below.isdisjoint(words):
            return True

        ends_at_sink = heading_word(words[1]) == "sink"
        is_from_spreadsheet = self._first_rows.delimiter in (",", ";")
        has_third_heading = len(row.cells) > 2 and not is_number(row.cells[2])
        looks_like_arc = ends_at_sink or names_below.issuperset(words)
        if is_from_spreadsheet or has_third_heading or not looks_like_arc:
            text = shown(", ".join(row.cells))
            message = f"{text} was read as a header, though its words name vertices too."
            remedy = "If it is an arc, give --no-header."
            self._notes.add(Kind.AMBIGUOUS, f"{message} {remedy}", row.line)
            return True
        if not ends_at_sink:
            self._warn_header_as_arc(row, ends)
        return False

    def _are_titles(self, count: int, below: list[list[str]]) -> bool:
        """Whether the first rows can be a title: none is an arc that joins any other."""
        if not below:
            return False
        arcs = [row.cells for row in self.rows[:count] if _has_form_of_arc(row.cells)]
        names = [name for row in arcs + below for name in set(row[:2])]
        for row in arcs:
            for name in row[:2]:
                is_number_in_title = is_number(name) and not is_number(row[0])  # As in "Table 1".
                if names.count(name) > 1 and not is_number_in_title:
                    return False
        return True

    def _count_titles(self) -> int:
        """With no header to go by, a title is one cell of several words."""
        if self._first_rows.delimiter == SPACE:
            return 0
        count = 0
        for _, row in self.rows[:-1][:_MOST_TITLE_ROWS]:
            filled = [cell for cell in row if cell]
            if len(filled) != 1 or " " not in filled[0]:
                break
            count += 1
        names_below = {cell for row in self.rows[count:] for cell in row.cells if cell}
        if any(names_below.intersection(row.cells) for row in self.rows[:count]):
            return 0
        return count

    def _drop_titles(self, count: int, kind: Kind) -> None:
        for line, row in self.rows[:count]:
            title = shown(" ".join(row).strip())
            self._notes.add(kind, f"{title} was taken for a title, and left out.", line)
        del self.rows[:count]

    def _is_header_by_type(self) -> bool:
        """Whether the first row has a word above a column of weights, or nothing above an index."""
        first, *rest = (row.cells for row in self.rows)
        if not rest or len(first) < 3 or any(len(row) != len(first) for row in rest):
            return False
        if not first[0] and all(row[0] for row in rest):
            return True
        cells_below = {cell for row in rest for cell in row if cell}
        if cells_below.intersection(first):
            return False
        for place, cell in enumerate(first[2:], 2):
            if cell and not is_number(cell) and all(is_number(row[place]) for row in rest):
                return True
        return False

    def _commented_header(self) -> list[str]:
        """The cells of the comment above the arcs, if it names their columns."""
        if not self._first_rows.comments or not self.rows:
            return []
        line, comment = self._first_rows.comments[-1]
        header = cells.split(comment.lstrip("#%/ "), MIXED)
        ends = tail_and_head_in(header)
        if not ends or len(header) != len(self.rows[0].cells):
            return []
        if ends != (0, 1):
            message = f"The comment {shown(comment)} was read as a header."
            self._notes.add(Kind.UNDERSTOOD, message, line)
        return header

    def _is_size_line(self, first: list[str], rest: list[list[str]]) -> bool:
        """Whether the first row's two numbers count the vertices and the arcs below."""
        texts = [*first, *(name for row in rest for name in row)]
        are_small = all(text.isdecimal() and len(text) <= _MOST_DIGITS_OF_VERTEX for text in texts)
        if not self._first_rows.is_whole_file or not are_small:
            return False
        vertices, arcs, *names = map(int, texts)
        return arcs == len(rest) and len(set(names)) == vertices and max(names) <= vertices

    def _warn_header_as_arc(self, row: Row, ends: tuple[int, int]) -> None:
        message = f"{shown(', '.join(row.cells))} was read as an arc, but looks like a header."
        remedy = "If it is one, give --header; if not, --no-header."
        vertices = _cells_at(row.cells, ends)
        self._notes.add(Kind.HEADER_AS_ARC, f"{message} {remedy}", row.line, vertices)


def _cells_at(row: list[str], places: tuple[int, int]) -> list[str]:
    return [row[place] for place in places if place < len(row)]


def _has_form_of_arc(row: list[str]) -> bool:
    return len(row) == 2 or (len(row) == 3 and is_number(row[2]))


def _without_attributes(row: Row) -> Row:
    if len(row.cells) > 2 and cells.is_attributes(row.cells[-1]):
        return Row(row.line, row.cells[:-1])
    return row
