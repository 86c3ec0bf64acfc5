"""Which columns of an edge list hold the tails, the heads and the weights. Guesses are noted."""

from __future__ import annotations

import re
from itertools import pairwise
from typing import NamedTuple

from bubbles.core.errors import OptionError
from bubbles.formats.report import Kind, shown
from bubbles.formats.source import Source
from bubbles.formats.tables.cells import is_number
from bubbles.formats.tables.edge_layout import MIXED
from bubbles.formats.tables.first_rows import Row

_TAILS = {"source", "src", "from", "tail", "parent", "origin", "predecessor", "regulator"}
_HEADS = {"target", "tgt", "dst", "dest", "destination", "to", "head", "child", "successor", "sink"}
_WEIGHTS = {"weight", "w", "count", "value", "score", "cost", "coverage"}
_INDEXES = {"", "index", "unnamed0", "row", "no", "nr", "id", "edge", "edgeid", "arc"}
_THING = r"(?:node|vertex|gene|protein|id|name|label)"
_AFFIX = re.compile(rf"^{_THING}|{_THING}{{1,2}}$")
_NUMBERED = re.compile(rf"({_THING}|col|column|interactor|start|end|in|out)[12ab]?|[uvijxy]|v[12]")
_LONGEST_HEADING = 100
_MOST_HEADINGS = 100
_MOST_DIGITS = 8


def heading_word(cell: str) -> str:
    """A heading in lower case, with only its letters and digits."""
    return re.sub(r"[\W_]", "", cell[:_LONGEST_HEADING].casefold())


def tail_and_head_in(header: list[str]) -> tuple[int, int] | None:
    """The columns of the tail and the head, if the row names both.

    >>> tail_and_head_in(["", "ToNodeId", "Weight", "FromNodeId"])
    (3, 1)
    """
    words = [heading_word(cell) for cell in header[:_MOST_HEADINGS]]
    stems = [_AFFIX.sub("", word) for word in words]
    # Plain "source" beats "source_name", when a table has both.
    for names in (words, stems):
        tails = [place for place, name in enumerate(names) if name in _TAILS]
        heads = [place for place, name in enumerate(names) if name in _HEADS]
        if tails and heads:
            return tails[0], heads[0]
    return None


def may_name_a_column(cell: str) -> bool:
    """Whether this is a word that a header might use, but a vertex could have too."""
    word = heading_word(cell)
    return bool(_NUMBERED.fullmatch(word)) or _AFFIX.sub("", word) in _TAILS | _HEADS | _WEIGHTS


def counts_up(column: list[str]) -> bool:
    """Whether the cells are 0, 1, 2 and so on, or 1, 2, 3 and so on."""
    numbers = [str(number) for number in range(len(column) + 1)]
    return column in (numbers[:-1], numbers[1:])


def is_path(table: list[list[str]]) -> bool:
    """Whether the first two columns spell one path, whose tails count up as an index does."""
    return len(table) > 1 and all(row[1:2] == after[:1] for row, after in pairwise(table))


class Columns(NamedTuple):
    """Counted from 0."""

    tail: int = 0
    head: int = 1
    weight: int | None = None
    direction: int | None = None


class ColumnFinder:
    """``rows`` are the first arcs, and ``header`` is empty if the table has none."""

    def __init__(self, rows: list[Row], header: list[str], delimiter: str, source: Source) -> None:
        self._rows = rows
        self._header = header
        self._delimiter = delimiter
        self._source = source

    def find(self, chosen: tuple[str, ...] | None, width: int) -> Columns:
        direction = self._headed({"type"})
        if chosen:
            return self._chosen_columns(chosen, width)._replace(direction=direction)

        filled = sorted({at for row in self._rows for at, cell in enumerate(row.cells) if cell})
        if ends := tail_and_head_in(self._header):
            tail, head = ends
        else:
            if len(filled) > 2 and self._starts_with_index(filled):
                filled.pop(0)
            tail, head = filled[:2] if len(filled) > 1 else (0, 1)
            self._doubt_columns([place for place in filled if place > head], tail, head)

        weight = self._headed(_WEIGHTS)
        if not self._header and len(filled) > 2 and all(map(is_number, self._column(filled[2]))):
            weight = filled[2]
        if weight in (tail, head):
            weight = None
        return Columns(tail, head, weight, direction)

    def _headed(self, words: set[str]) -> int | None:
        """The first column under one of these words."""
        for place, cell in enumerate(self._header):
            if heading_word(cell) in words:
                return place
        return None

    def _chosen_columns(self, chosen: tuple[str, ...], width: int) -> Columns:
        places = [self._chosen_column(column, width) for column in chosen]
        if len(set(places)) != len(places) or len(places) not in (2, 3):
            raise OptionError(
                "--columns takes two or three different columns, as in 1,2 or from,to."
            )
        return Columns(*places)

    def _chosen_column(self, column: str, width: int) -> int:
        if column.isdecimal() and len(column) <= _MOST_DIGITS and 1 <= int(column) <= width:
            return int(column) - 1
        headings = [cell.casefold() for cell in self._header]
        if column.casefold() in headings:
            return headings.index(column.casefold())
        remedy = f"Give --columns a number from 1 to {width}"
        if self._header:
            remedy += f", or one of {shown(', '.join(self._header), 200)}"
        raise self._source.error(f"there is no column {column!r}", f"{remedy}.")

    def _column(self, place: int) -> list[str]:
        """Its cells that are not empty."""
        reaching = (row.cells for row in self._rows if place < len(row.cells))
        return [row[place] for row in reaching if row[place]]

    def _starts_with_index(self, filled: list[int]) -> bool:
        """Whether the first of these columns only numbers the rows."""
        notes = self._source.notes
        if filled[0] < len(self._header) and heading_word(self._header[filled[0]]) in _INDEXES:
            return True
        first, second, third = (self._column(place) for place in filled[:3])
        if len(first) < 2 or len(third) < len(first) or not counts_up(first):
            return False
        if not any(map(is_number, second + third)):
            notes.add(Kind.UNDERSTOOD, "The first column was read as row numbers.")
            return True
        if not _overlap(second, third) or is_path([row.cells for row in self._rows]):
            return False

        # With the right two columns, hardly a vertex lacks an arc in or an arc out.
        later_fit_better = _overlap(second, third) > _overlap(first, second)
        would_make_loop = any(tail == head for tail, head in zip(first, second, strict=False))
        is_index = later_fit_better or would_make_loop
        if is_index:
            message = "The first column was read as row numbers. If it holds the tails"
            tail, head = filled[:2]
        else:
            message = "The first column was read as the tails. If it only numbers the rows"
            tail, head = filled[1:3]
        notes.add(Kind.AMBIGUOUS, f"{message}, give --columns {tail + 1},{head + 1}.")
        return is_index

    def _doubt_columns(self, others: list[int], tail: int, head: int) -> None:
        """Warn of the first row that speaks against these columns. ``others`` lie after them."""
        notes = self._source.notes
        if self._delimiter == MIXED:
            message = "The rows have different delimiters, and each was split at its own."
            notes.add(Kind.UNDERSTOOD, message)
        for line, row in self._rows:
            if row[0].startswith(("(", "[")) and not row[0].endswith((")", "]")):
                message = f"The name {shown(row[0])} looks like a piece of a list or a tuple."
                remedy = "Put such names in quotes, or give --delimiter."
                notes.add(Kind.AMBIGUOUS, f"{message} {remedy}", line)
                return
            left_out = (row[place] for place in others if place < len(row))
            words = [cell for cell in left_out if cell and not is_number(cell)]
            if words and self._delimiter != MIXED:
                message = (
                    f"The arcs were taken from columns {tail + 1} and {head + 1}, and "
                    f"{shown(words[0])} was left out. Give --columns to choose or confirm them"
                )
                if not self._header:
                    message += ", or --input-format adjacency for lists of successors"
                notes.add(Kind.AMBIGUOUS, f"{message}.", line)
                return


def _overlap(one: list[str], other: list[str]) -> float:
    """The share of the names in two columns that stand in both."""
    return len(set(one) & set(other)) / len(set(one) | set(other))
