"""The rows of an edge list as arcs, one by one, however each is written."""

from __future__ import annotations

import math
import re
from array import array
from collections.abc import Container, Iterable, Iterator
from itertools import pairwise

from bubbles.formats.builder import Builder, undirected_error
from bubbles.formats.options import ReadOptions
from bubbles.formats.report import Kind, shown
from bubbles.formats.source import Source
from bubbles.formats.tables import cells
from bubbles.formats.tables.edge_layout import ARROW, MIXED, SPACE, EdgeLayout
from bubbles.formats.tables.first_rows import FirstRows, declared_in

_UNDIRECTED_ARROWS = {"--", "↔", "<->", "<-->"}
_FIRST_WORD = re.compile(r"\s*([^\s,;|]{2,})[\s,;|]")
# What follows the last arrow in "a -> b 3" or "a -> b {'weight': 3}".
_HEAD_AND_MORE = re.compile(
    r"(?P<head>.*?[^\s:,])"
    r"(?:[:,]?\s[\s:,]*+(?P<number>[-+]?[\d.]++)|\s++(?P<attributes>\{.*\}|\[.*\]))"
)
# That pattern takes quadratic time.
_LONGEST_MATCHED = 999


class RowReader:
    """``earlier`` holds the names that came before these rows, if the file is read in parts."""

    def __init__(
        self,
        source: Source,
        options: ReadOptions,
        layout: EdgeLayout,
        first_rows: FirstRows,
        earlier: Container[str] = (),
    ) -> None:
        self._source = source
        self._options = options
        self._layout = layout
        self._earlier = earlier
        self._declared = first_rows.declared
        self.builder = Builder(source, options)
        #: For each arc of the builder.
        self.weights = array("d")
        self.row_count = 0
        #: The line of the first comment that starts with each word.
        self._comment_words: dict[str, int] = {}

        # In "a -> b 3" the 3 is a weight, but not if "exon 2 -> exon 3" shows names with blanks.
        table = [row.cells for row in first_rows.rows]
        self._tails_are_words = not any(" " in cell for row in table for cell in row[:-1])
        tails = {row[0] for row in table}
        bare_heads = {row[-1].split(" ")[0].rstrip(",:") for row in table if len(row) > 1}
        self._weights_are_evident = not tails.isdisjoint(bare_heads)

    def read(self, rows: Iterable[tuple[int, str]]) -> None:
        layout = self._layout
        header = [cell for cell in layout.header if cell]
        for line, text in rows:
            if cells.is_comment(text):
                self._read_comment(text, line)
                continue
            if line < layout.first_line:
                continue
            delimiter = layout.delimiter
            if delimiter == MIXED:
                delimiter = cells.own_delimiter(text) or SPACE
            row = cells.split(text.rstrip().removesuffix(layout.terminator), delimiter)
            if header and row[-1:] == header[-1:] and self._repeats_header(row, header, line):
                continue
            if delimiter == ARROW and len(row) > 1 and not self._options.columns:
                self._read_arrows(text, line)
                self.row_count += 1
            elif row and not cells.is_empty(text):
                self._read_cells(row, line)
                self.row_count += 1

    def note_vertices_in_comments(self) -> None:
        for name, line in self._comment_words.items():
            if name in self.builder.numbers:
                message = f"This line was read as a comment, though {shown(name)} is a vertex."
                self._source.notes.add(Kind.UNREAD, f"{message} Put that name in quotes.", line)

    def _read_comment(self, text: str, line: int) -> None:
        if name := declared_in(text, self._layout.delimiter):
            self.builder.vertex(name, line)
        elif first_word := _FIRST_WORD.match(text):
            self._comment_words.setdefault(first_word[1], line)

    def _repeats_header(self, row: list[str], header: list[str], line: int) -> bool:
        """As in files that were joined end to end."""
        if [cell for cell in row if cell] != header or row[-1] in self._declared:
            return False
        self._source.notes.add(Kind.LEFT_OUT, "The header is given again, and was left out.", line)
        return True

    def _read_cells(self, row: list[str], line: int) -> None:
        layout = self._layout
        attributes = ""
        if len(row) > 2 and cells.is_attributes(row[-1]):
            attributes = row.pop()
        if len(row) > layout.width:
            message = f"The row has more cells than those above, and {shown(row[-1])} was left out."
            self._source.notes.add(Kind.UNREAD, message, line)
        row += [""] * (layout.width - len(row))

        tail = row[layout.tail]
        head = row[layout.head]
        if not tail or not head:
            raise self._incomplete(row, line)
        if "\n" in tail + head and not self._declared.issuperset((tail, head)):
            message = "A name in quotes runs over several lines. If it should not, close its quote."
            self._source.notes.add(Kind.UNREAD, message, line)

        is_edge = layout.direction is not None and row[layout.direction].lower() == "undirected"
        weight = attributes if layout.weight is None else row[layout.weight]
        arc_count = self._add(tail, head, line, weight, is_edge)
        if len(row) > 2 or attributes:
            self.builder.label(arc_count, (attributes, *self._other_cells(row)))

    def _other_cells(self, row: list[str]) -> Iterator[str | float]:
        """What a row says besides its ends and its number, with a weight as its value."""
        layout = self._layout
        for place, cell in enumerate(row):
            is_row_number = place == 0 and cell.isdecimal()
            if place == layout.weight and not math.isnan(value := cells.weight_in(cell)):
                yield value
            elif place not in (layout.tail, layout.head) and not is_row_number:
                yield cell

    def _read_arrows(self, text: str, line: int) -> None:
        """A row such as ``a -> b <- c``."""
        names, arrows = cells.split_arrows(text)
        names[-1], weight = self._head_and_weight(names[-1], text, line)
        if "" in names:
            raise self._incomplete(names, line)
        arrows = arrows[: len(names) - 1]
        if not self._options.undirected and _UNDIRECTED_ARROWS.intersection(arrows):
            raise undirected_error(self._source, line)  # Before any arc of the row is added.
        for (left, right), arrow in zip(pairwise(names), arrows, strict=True):
            is_edge = arrow in _UNDIRECTED_ARROWS
            points_left = arrow[0] in "<←" and not is_edge
            tail, head = (right, left) if points_left else (left, right)
            arc_count = self._add(tail, head, line, weight, is_edge)
            if weight:
                self.builder.label(arc_count, weight)

    def _head_and_weight(self, cell: str, text: str, line: int) -> tuple[str, str]:
        """From the cell after the last arrow. The weight is empty if all of it is a name."""
        found = _HEAD_AND_MORE.fullmatch(cell) if len(cell) <= _LONGEST_MATCHED else None
        if not found or (found["number"] and not self._tails_are_words):
            return cell, ""
        is_quoted = text.rstrip()[-1] in "\"'"
        if is_quoted or cell in self.builder.numbers or cell in self._earlier:
            return cell, ""
        if found["number"] and not self._weights_are_evident:
            message = "Numbers after the heads were read as weights."
            remedy = "If they belong to the names, put those in quotes."
            self._source.notes.add_once(Kind.AMBIGUOUS, f"{message} {remedy}", line)
        return found["head"], found["number"] or found["attributes"]

    def _add(self, tail: str, head: str, line: int, weight: str, is_edge: bool) -> int:
        """Returns how many arcs that made."""
        if is_edge or (self._options.undirected and not self._layout.marks_directions):
            arc_count = self.builder.edge(tail, head, line)
        else:
            self.builder.arc(tail, head, line)
            arc_count = 1
        value = math.nan
        if weight:
            value = cells.weight_in(weight)
            if not self._options.lean and (doubt := cells.weight_doubt(weight)):
                message = f"The weight {shown(weight)} {doubt}"
                self._source.notes.add(Kind.UNREAD_WEIGHT, message, line)
        self.weights.extend([value] * arc_count)
        return arc_count

    def _incomplete(self, row: list[str], line: int) -> Exception:
        layout = self._layout
        filled = [cell for cell in row if cell]
        if len(filled) != 1:
            cause = f"the row {shown(', '.join(row))} lacks its tail or its head"
            return self._source.error(cause, "Fill it in, or choose others with --columns.", line)
        [name] = filled
        remedy = "An arc needs a tail and a head. Declare a lone vertex as '# vertex: NAME'"
        if cells.own_delimiter(name) or ":" in name:
            remedy += ", or give --delimiter if this row is parted in another way"
        elif line == layout.first_line:
            remedy += f", or give --skip-lines {line} if this is a title"
        elif layout.width > 2 and not layout.header and layout.weight is None:
            remedy += ", or give --input-format adjacency if the rows list successors"
        return self._source.error(f"there is only one name, {shown(name)}", f"{remedy}.", line)
