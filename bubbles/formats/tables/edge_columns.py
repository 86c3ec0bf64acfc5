"""Which columns of an edge list hold the tails, the heads and the weights. Guesses are noted."""

from __future__ import annotations

import re
from itertools import pairwise
from typing import NamedTuple

from bubbles.core.errors import OptionError
from bubbles.formats.report import Kind, shown
from bubbles.formats.source import Source
from bubbles.formats.tables.cells import MIXED, is_number
from bubbles.formats.tables.first_rows import Row

#: How far down a header is looked for.
MOST_TITLE_ROWS = 12
_TAILS = {"source", "src", "from", "tail", "parent", "origin", "predecessor", "regulator"}
_HEADS = {"target", "tgt", "dst", "dest", "destination", "to", "head", "child", "successor", "sink"}
_WEIGHTS = {"weight", "w", "count", "value", "score", "cost", "coverage"}
_INDEXES = {"", "index", "unnamed0", "row", "no", "nr", "id", "edge", "edgeid", "arc"}
_THING = r"(?:node|vertex|gene|protein|id|name|label)"
_AFFIX = re.compile(rf"^{_THING}|{_THING}{{1,2}}$")
_NUMBERED = re.compile(rf"({_THING}|col|column|interactor|start|end|in|out)[12ab]?|[uvijxy]|v[12]")


def word(cell: str) -> str:
    return re.sub(r"[\W_]", "", cell[:100].casefold())


def ends_in(header: list[str]) -> tuple[int, int] | None:
    """The columns of the tail and the head, if the row names both.

    >>> ends_in(["", "ToNodeId", "Weight", "FromNodeId"])
    (3, 1)
    """
    words = [word(cell) for cell in header[:100]]
    # Plain "source" beats "source_name", when a table has both.
    for names in words, [_AFFIX.sub("", name) for name in words]:
        tails = [place for place, name in enumerate(names) if name in _TAILS]
        heads = [place for place, name in enumerate(names) if name in _HEADS]
        if tails and heads:
            return tails[0], heads[0]
    return None


def may_name_a_column(cell: str) -> bool:
    """Whether this is a word that a header might use, but a vertex could have too."""
    name = word(cell)
    return bool(_NUMBERED.fullmatch(name)) or _AFFIX.sub("", name) in _TAILS | _HEADS | _WEIGHTS


def weight_in(header: list[str]) -> int | None:
    return next((place for place, cell in enumerate(header) if word(cell) in _WEIGHTS), None)


def is_index_headers(cell: str) -> bool:
    return word(cell) in _INDEXES


class Columns(NamedTuple):
    """Counted from 0."""

    tail: int = 0
    head: int = 1
    weight: int | None = None
    direction: int | None = None


class ColumnFinder:
    def __init__(self, rows: list[Row], header: list[str], delimiter: str, source: Source) -> None:
        self.rows, self.header, self.delimiter = rows, header, delimiter
        self.source, self.note = source, source.notes.add

    def find(self, chosen: tuple[str, ...] | None, width: int) -> Columns:
        header = self.header
        words = [word(cell) for cell in header]
        direction = words.index("type") if "type" in words else None
        if chosen:
            return Columns(*self._chosen_columns(chosen, width), direction)
        filled = sorted({p for row in self.rows for p, cell in enumerate(row.cells) if cell})
        if ends := ends_in(header):
            tail, head = ends
        else:
            if len(filled) > 2 and self._has_index(filled):
                filled.pop(0)
            tail, head = filled[:2] if len(filled) > 1 else (0, 1)
            self._doubt_columns([place for place in filled if place > head], tail, head)
        weight = weight_in(header)
        if not header and len(filled) > 2 and all(map(is_number, self._column(filled[2]))):
            weight = filled[2]
        return Columns(tail, head, None if weight in (tail, head) else weight, direction)

    def _chosen_columns(self, chosen: tuple[str, ...], width: int) -> tuple[int, int, int | None]:
        header = self.header
        names = [cell.casefold() for cell in header]
        places = []
        for column in chosen:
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

    def _has_index(self, filled: list[int]) -> bool:
        """Whether the first of these columns only numbers the rows."""
        if len(self.header) > filled[0] and is_index_headers(self.header[filled[0]]):
            return True
        first, second, third = (self._column(place) for place in filled[:3])
        if len(first) < 2 or len(third) < len(first) or not counts_up(first):
            return False
        advice = "give --columns {},{}."
        as_index, as_tail = len(set(second) & set(third)), len(set(first) & set(second))
        if not any(map(is_number, second + third)):
            self.note(Kind.UNDERSTOOD, "The first column was read as row numbers.")
            return True
        if not as_index or is_path([row.cells for row in self.rows]):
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

    def _doubt_columns(self, others: list[int], tail: int, head: int) -> None:
        if self.delimiter == MIXED:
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
            if extra and not (self.delimiter == MIXED and len(row) > 2):
                self.note(
                    Kind.AMBIGUOUS,
                    f"The arcs were taken from columns {tail + 1} and {head + 1}, and "
                    f"{shown(extra)} was left out. Give --columns to choose or confirm them"
                    + (
                        "."
                        if self.header
                        else ", or --input-format adjacency for lists of successors."
                    ),
                    line,
                )
                return


def counts_up(column: list[str]) -> bool:
    return any(column == [str(start + n) for n in range(len(column))] for start in (0, 1))


def is_path(table: list[list[str]]) -> bool:
    """Whether the first two columns spell one path, whose tails count up as an index does."""
    return len(table) > 1 and all(row[1:2] == after[:1] for row, after in pairwise(table))
