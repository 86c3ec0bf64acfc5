"""Which rows and columns of an edge list hold the arcs. Every guess is noted."""

from __future__ import annotations

import re
from itertools import pairwise
from typing import NamedTuple

from bubbles.core.errors import OptionError
from bubbles.formats.options import ReadOptions
from bubbles.formats.report import Kind, shown
from bubbles.formats.source import Source
from bubbles.formats.tables import cells, headers
from bubbles.formats.tables.cells import ARROW, MIXED, SPACE, is_number
from bubbles.formats.tables.sample import Row, Sample

_TOTALS = re.compile(r"#\s*Nodes:\s*\d+\s+Edges:\s*(\d{1,15})\b")
_UNDIRECTED = re.compile(r"#\s*Undirected graph|%\s*sym\b")


class Layout(NamedTuple):
    """Columns count from 0."""

    delimiter: str
    #: The line on which the arcs start.
    first_line: int
    header: tuple[str, ...] = ()
    tail: int = 0
    head: int = 1
    weight: int | None = None
    #: The column that says, as Gephi's does, whether a row is directed.
    direction: int | None = None
    #: The most cells that a row is expected to have, not counting a dictionary at its end.
    width: int = 2
    #: A mark that ends every row, as in ``a b;``.
    terminator: str = ""
    #: What the file says of itself, each with its line.
    vertex_count: tuple[int, int] | None = None
    arc_count: tuple[int, int] | None = None
    undirected_line: int | None = None

    @property
    def marks_directions(self) -> bool:
        """Whether each row says if it is directed. If not, ``--undirected`` speaks for all."""
        return self.delimiter == ARROW or self.direction is not None


def find(sample: Sample, source: Source, options: ReadOptions) -> Layout:
    return _Finder(sample, source, options).layout()


class _Finder:
    def __init__(self, sample: Sample, source: Source, options: ReadOptions) -> None:
        self.sample, self.source, self.options = sample, source, options
        self.note = source.notes.add
        self.rows = [_without_attributes(row) for row in sample.rows]

    def layout(self) -> Layout:
        delimiter = self.sample.delimiter
        if rival := self.sample.rival:
            message = (
                f"Rows were split at each {cells.name_of(delimiter)}, though another mark fits"
            )
            self.note(
                Kind.AMBIGUOUS, f"{message} too. If so, give --delimiter {cells.name_of(rival)}."
            )
        vertex_count = self._take_count()
        header = self._take_header()
        past_sample = self.sample.rows[-1].line + 1 if self.sample.rows else 1
        layout = Layout(
            delimiter,
            self.rows[0].line if self.rows else max(past_sample, self.options.skip_lines + 1),
            tuple(header),
            width=max([len(header), 2, *(len(row.cells) for row in self.rows)]),
            terminator=self._terminator(),
            vertex_count=vertex_count,
        )
        for line, comment in self.sample.comments:
            if totals := _TOTALS.match(comment):
                layout = layout._replace(arc_count=(int(totals[1]), line))
            elif _UNDIRECTED.match(comment):
                layout = layout._replace(undirected_line=line)
        if delimiter != ARROW or self.options.columns:
            layout = self._with_columns(layout, header)
        if not header and self.options.header is None and self.rows:
            self._doubt_first_row(layout)
        return layout

    def _terminator(self) -> str:
        marks = {row.cells[-1][-1:] for row in self.rows[:-1] or self.rows}
        is_bare = not self.sample.declared and self.sample.delimiter != ARROW
        if len(self.rows) < 2 or not is_bare or marks not in ({";"}, {","}):
            return ""
        mark = marks.pop()
        self.rows = [Row(line, [*row[:-1], row[-1].removesuffix(mark)]) for line, row in self.rows]
        self.note(Kind.UNDERSTOOD, f"The {mark} that ends each row is no part of a name.")
        return mark

    def _take_count(self) -> tuple[int, int] | None:
        first = self.rows[0].cells if self.rows else []
        if len(first) != 1 or not first[0].isdecimal() or len(first[0]) > 15:
            return None
        line = self.rows.pop(0).line
        self.note(Kind.UNDERSTOOD, f"{first[0]} was read as the number of vertices.", line)
        return int(first[0]), line

    def _take_header(self) -> list[str]:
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
        return _counts_up([row[0] for row in table]) and not may_be_weighted and not _is_path(table)

    def _named_header(self) -> int | None:
        for place, (line, row) in enumerate(self.rows[: headers.MOST_TITLE_ROWS]):
            ends = headers.ends_in(row)
            if ends is None or self.sample.declared.intersection(row):
                continue
            below = [other.cells for other in self.rows[place + 1 :] if other.cells != row]
            if place and not self._are_titles(place, below):
                return None
            # "Arcs from source to target" is a title, if a row below it is a header too.
            if len(row) > 2 and below and headers.ends_in(below[0]):
                continue
            names = {other[end] for other in below for end in ends if end < len(other)}
            if self.options.header or names.isdisjoint(row[end] for end in ends):
                return place
            ends_at_sink = headers.word(row[ends[1]]) == "sink"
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
        for _, row in self.rows[:-1][: headers.MOST_TITLE_ROWS]:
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
        ends = headers.ends_in(header)
        if not ends or len(header) != len(self.rows[0].cells):
            return []
        if ends != (0, 1):
            self.note(Kind.UNDERSTOOD, f"The comment {shown(comment)} was read as a header.", line)
        return header

    def _with_columns(self, layout: Layout, header: list[str]) -> Layout:
        words = [headers.word(cell) for cell in header]
        if "type" in words:
            layout = layout._replace(direction=words.index("type"))
        if self.options.columns:
            tail, head, weight = self._chosen_columns(header, layout.width)
            return layout._replace(tail=tail, head=head, weight=weight)
        filled = sorted({p for row in self.rows for p, cell in enumerate(row.cells) if cell})
        if ends := headers.ends_in(header):
            tail, head = ends
        else:
            if len(filled) > 2 and self._has_index(header, filled):
                filled.pop(0)
            tail, head = filled[:2] if len(filled) > 1 else (0, 1)
            self._doubt_columns(header, [place for place in filled if place > head], tail, head)
        weight = headers.weight_in(header)
        if not header and len(filled) > 2 and all(map(is_number, self._column(filled[2]))):
            weight = filled[2]
        return layout._replace(
            tail=tail, head=head, weight=None if weight in (tail, head) else weight
        )

    def _chosen_columns(self, header: list[str], width: int) -> tuple[int, int, int | None]:
        names = [cell.casefold() for cell in header]
        places = []
        for column in self.options.columns or ():
            if column.isdecimal() and len(column) < 9 and 1 <= int(column) <= width:
                places.append(int(column) - 1)
            elif column.casefold() in names:
                places.append(names.index(column.casefold()))
            else:
                known = f", or one of {shown(', '.join(header), 200)}" if header else ""
                remedy = f"Give --columns a number from 1 to {width}{known}."
                raise self.source.error(f"there is no column {column!r}", remedy)
        if len(set(places)) != len(places) or len(places) not in (2, 3):
            raise OptionError(
                "--columns takes two or three different columns, as in 1,2 or from,to."
            )
        return places[0], places[1], places[2] if len(places) == 3 else None

    def _column(self, place: int) -> list[str]:
        return [row.cells[place] for row in self.rows if any(row.cells[place : place + 1])]

    def _has_index(self, header: list[str], filled: list[int]) -> bool:
        if len(header) > filled[0] and headers.is_index(header[filled[0]]):
            return True
        first, second, third = (self._column(place) for place in filled[:3])
        if len(first) < 2 or len(third) < len(first) or not _counts_up(first):
            return False
        advice = "give --columns {},{}."
        as_index, as_tail = len(set(second) & set(third)), len(set(first) & set(second))
        if not any(map(is_number, second + third)):
            self.note(Kind.UNDERSTOOD, "The first column was read as row numbers.")
            return True
        if not as_index or _is_path([row.cells for row in self.rows]):
            return False
        # With the right two columns, hardly a vertex lacks an arc in or an arc out.
        is_index = as_index / len({*second, *third}) > as_tail / len({*first, *second})
        is_index |= any(map(str.__eq__, first, second))  # As tails, they would make a self-loop.
        if is_index:
            message = "The first column was read as row numbers. If it holds the tails, "
            self.note(Kind.AMBIGUOUS, message + advice.format(filled[0] + 1, filled[1] + 1))
        else:
            message = "The first column was read as the tails. If it only numbers the rows, "
            self.note(Kind.AMBIGUOUS, message + advice.format(filled[1] + 1, filled[2] + 1))
        return is_index

    def _doubt_columns(self, header: list[str], others: list[int], tail: int, head: int) -> None:
        if self.sample.delimiter == MIXED:
            message = "The rows have different delimiters, and each was split at its own."
            self.note(Kind.UNDERSTOOD, message)
        for line, row in self.rows:
            if row[0].startswith(("(", "[")) and not row[0].endswith((")", "]")):
                message = f"The name {shown(row[0])} looks like a piece of a list or a tuple."
                remedy = "Put such names in quotes, or give --delimiter."
                self.note(Kind.AMBIGUOUS, f"{message} {remedy}", line)
                return
            extra = next(
                (c for p in others for c in row[p : p + 1] if c and not is_number(c)), None
            )
            if extra and not (self.sample.delimiter == MIXED and len(row) > 2):
                self.note(
                    Kind.AMBIGUOUS,
                    f"The arcs were taken from columns {tail + 1} and {head + 1}, and "
                    f"{shown(extra)} was left out. Give --columns to choose or confirm them"
                    + ("." if header else ", or --input-format adjacency for lists of successors."),
                    line,
                )
                return

    def _doubt_first_row(self, layout: Layout) -> None:
        ends = layout.tail, layout.head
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
        is_wordy = all(map(headers.may_name_a_column, first)) and not any(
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


def _counts_up(column: list[str]) -> bool:
    return any(column == [str(start + n) for n in range(len(column))] for start in (0, 1))


def _is_path(table: list[list[str]]) -> bool:
    """Whether the first two columns spell one path, whose tails count up as an index does."""
    return len(table) > 1 and all(row[1:2] == after[:1] for row, after in pairwise(table))
