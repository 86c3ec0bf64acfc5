"""Where the arcs of an edge list start, below any count, title and header. Guesses are noted."""

from __future__ import annotations

import re
from itertools import pairwise

from bubbles.formats.options import ReadOptions
from bubbles.formats.report import Kind, shown
from bubbles.formats.source import Source
from bubbles.formats.tables import cells, edge_columns
from bubbles.formats.tables.cells import ARROW, MIXED, SPACE, is_number
from bubbles.formats.tables.edge_columns import ColumnFinder, Columns, counts_up, is_path
from bubbles.formats.tables.edge_layout import Layout
from bubbles.formats.tables.first_rows import FirstRows, Row


class Top:
    """Each ``take`` removes what it finds from ``rows``, so that only arcs are left."""

    def __init__(self, sample: FirstRows, source: Source, options: ReadOptions) -> None:
        self.sample, self.options, self.note = sample, options, source.notes.add
        self.rows = [_without_attributes(row) for row in sample.rows]

    def take_terminator(self) -> str:
        marks = {row.cells[-1][-1:] for row in self.rows[:-1] or self.rows}
        is_bare = not self.sample.declared and self.sample.delimiter != ARROW
        if len(self.rows) < 2 or not is_bare or marks not in ({";"}, {","}):
            return ""
        mark = marks.pop()
        self.rows = [Row(line, [*row[:-1], row[-1].removesuffix(mark)]) for line, row in self.rows]
        self.note(Kind.UNDERSTOOD, f"The {mark} that ends each row is no part of a name.")
        return mark

    def take_count(self) -> tuple[int, int] | None:
        first = self.rows[0].cells if self.rows else []
        if len(first) != 1 or not first[0].isdecimal() or len(first[0]) > 15:
            return None
        line = self.rows.pop(0).line
        self.note(Kind.UNDERSTOOD, f"{first[0]} was read as the number of vertices.", line)
        return int(first[0]), line

    def take_header(self) -> list[str]:
        """Remove the header and any title from the rows, and give the header's cells."""
        wanted = self.options.header
        place = None if wanted is False else self._named_header()
        if place is None:
            titles = self._count_titles()
            self._drop_titles(titles, Kind.UNREAD)
            by_name = any(not column.isdecimal() for column in self.options.columns or ())
            if self.rows and (
                wanted or (wanted is None and (by_name or self._is_header_by_type()))
            ):
                place = 0
            else:
                return [] if wanted is False else self._commented_header()
        self._drop_titles(place, Kind.LEFT_OUT)
        line, header = self.rows.pop(0)
        self.note(Kind.UNDERSTOOD, f"{shown(', '.join(header))} was read as a header.", line)
        self.rows = [row for row in self.rows if row.cells != header]
        return ["", *header] if self._has_row_names(header) else header

    def _has_row_names(self, header: list[str]) -> bool:
        """R numbers the rows in a column that has no header."""
        table = [row.cells for row in self.rows]
        if not table or any(len(row) != len(header) + 1 for row in table):
            return False
        may_be_weighted = len(table) == 1 and is_number(table[0][-1])
        return counts_up([row[0] for row in table]) and not may_be_weighted and not is_path(table)

    def _named_header(self) -> int | None:
        """The place of the row whose words name a tail and a head, unless it is an arc."""
        for place, (line, row) in enumerate(self.rows[: edge_columns.MOST_TITLE_ROWS]):
            ends = edge_columns.ends_in(row)
            if ends is None or self.sample.declared.intersection(row):
                continue
            below = [other.cells for other in self.rows[place + 1 :] if other.cells != row]
            if place and not self._are_titles(place, below):
                return None
            # "Arcs from source to target" is a title, if a row below it is a header too.
            if len(row) > 2 and below and edge_columns.ends_in(below[0]):
                continue
            names = {other[end] for other in below for end in ends if end < len(other)}
            if self.options.header or names.isdisjoint(row[end] for end in ends):
                return place
            ends_at_sink = edge_columns.word(row[ends[1]]) == "sink"
            is_header = (
                self.sample.delimiter in (",", ";")
                or (len(row) > 2 and not is_number(row[2]))
                or not (ends_at_sink or names.issuperset(row[end] for end in ends))
            )
            if is_header:
                message = "was read as a header, though its words name vertices too"
                self.note(
                    Kind.AMBIGUOUS,
                    f"{shown(', '.join(row))} {message}. If it is an arc, give --no-header.",
                    line,
                )
            elif not ends_at_sink:
                self._warn_header_as_arc(Row(line, row), ends)
            return place if is_header else None
        return None

    def _are_titles(self, count: int, below: list[list[str]]) -> bool:
        """Whether the first rows can be a title: none is an arc that joins any other."""
        pairs = [
            row.cells for row in self.rows[:count] if len(row.cells) == 2 or self._is_weighted(row)
        ]
        names = [name for row in [*pairs, *below] for name in set(row[:2])]
        return bool(below) and not any(
            names.count(name) > 1 and not (is_number(name) and not is_number(row[0]))
            for row in pairs
            for name in row[:2]
        )

    @staticmethod
    def _is_weighted(row: Row) -> bool:
        return len(row.cells) == 3 and is_number(row.cells[2])

    def _count_titles(self) -> int:
        """With no header to go by, a title is one cell of several words."""
        count = 0
        for _, row in self.rows[:-1][: edge_columns.MOST_TITLE_ROWS]:
            filled = [cell for cell in row if cell]
            if len(filled) != 1 or " " not in filled[0] or self.sample.delimiter == SPACE:
                break
            count += 1
        names = {cell for row in self.rows[count:] for cell in row.cells}
        return (
            0 if any(names.intersection(row.cells) - {""} for row in self.rows[:count]) else count
        )

    def _drop_titles(self, count: int, kind: Kind) -> None:
        for line, row in self.rows[:count]:
            title = shown(" ".join(row).strip())
            self.note(kind, f"{title} was taken for a title, and left out.", line)
        del self.rows[:count]

    def _is_header_by_type(self) -> bool:
        """Whether the first row has a word above a column of weights, or nothing above an index."""
        first, *rest = [row.cells for row in self.rows]
        if not rest or len(first) < 3 or any(len(row) != len(first) for row in rest):
            return False
        if not first[0] and all(row[0] for row in rest):
            return True
        if {cell for row in rest for cell in row}.intersection(filter(None, first)):
            return False
        return any(
            cell and not is_number(cell) and all(is_number(row[place]) for row in rest)
            for place, cell in enumerate(first[2:], 2)
        )

    def _commented_header(self) -> list[str]:
        if not self.sample.comments or not self.rows:
            return []
        line, comment = self.sample.comments[-1]
        header = cells.split(comment.lstrip("#%/ "), MIXED)
        ends = edge_columns.ends_in(header)
        if not ends or len(header) != len(self.rows[0].cells):
            return []
        if ends != (0, 1):
            self.note(Kind.UNDERSTOOD, f"The comment {shown(comment)} was read as a header.", line)
        return header

    def doubt_first_row(self, ends: tuple[int, int]) -> None:
        """Warn if the first arc, whose tail and head are in these columns, may be a header."""
        first, *rest = ([row.cells[e] for e in ends if e < len(row.cells)] for row in self.rows)
        names = {name for row in rest for name in row}
        if len(first) < 2 or not names or self.sample.declared.intersection(first):
            return
        row = self.rows[0]
        if len(row.cells) == 2 and self._is_size_line(first, rest):
            message = (
                f"{shown(' '.join(first))} was read as an arc, but may count vertices and arcs."
            )
            remedy = "If it is such a header, give --header; if not, --no-header."
            self.note(Kind.HEADER_AS_ARC, f"{message} {remedy}", row.line, first)
        if not names.isdisjoint(first):
            return
        is_alone_in_words = all(map(is_number, names)) and not all(map(is_number, first))
        is_wider = len(row.cells) > max(len(other.cells) for other in self.rows[1:])
        stem = first[0].rstrip("0123456789")
        is_wordy = all(map(edge_columns.may_name_a_column, first)) and not any(
            name.rstrip("0123456789") == stem for name in names
        )
        gaps = [after.line - before.line > 1 for before, after in pairwise(self.rows)]
        is_set_apart = len(gaps) > 1 and gaps[0] and not any(gaps[1:])
        if (
            is_alone_in_words
            or is_wordy
            or is_set_apart
            or (is_wider and not is_number(row.cells[-1]))
        ):
            self._warn_header_as_arc(row, ends)

    def _is_size_line(self, first: list[str], rest: list[list[str]]) -> bool:
        """Whether the first row's two numbers count the vertices and the arcs below."""
        numbers = [*first, *(name for row in rest for name in row)]
        if not self.sample.is_whole_file or not all(n.isdecimal() and len(n) < 9 for n in numbers):
            return False
        vertices, arcs, *names = map(int, numbers)
        return arcs == len(rest) and len(set(names)) == vertices and max(names) <= vertices

    def _warn_header_as_arc(self, row: Row, ends: tuple[int, int]) -> None:
        message = f"{shown(', '.join(row.cells))} was read as an arc, but looks like a header."
        remedy = "If it is one, give --header; if not, --no-header."
        self.note(Kind.HEADER_AS_ARC, f"{message} {remedy}", row.line, [row.cells[e] for e in ends])


def _without_attributes(row: Row) -> Row:
    is_ended = len(row.cells) > 2 and cells.is_attributes(row.cells[-1])
    return Row(row.line, row.cells[:-1]) if is_ended else row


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
