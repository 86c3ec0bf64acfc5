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
from bubbles.formats.tables import cells, first_rows
from bubbles.formats.tables.cells import ARROW, MIXED
from bubbles.formats.tables.edge_layout import Layout

_UNDIRECTED_ARROWS = {"--", "↔", "<->", "<-->"}
_FIRST_WORD = re.compile(r"\s*([^\s,;|]{2,})[\s,;|]")
_AFTER_HEAD = re.compile(r"(.*?[^\s:,])(?:[:,]?\s[\s:,]*+([-+]?[\d.]++)|\s++(\{.*\}|\[.*\]))")


class RowReader:
    """``earlier`` holds the names that came before these rows, if the file is read in parts."""

    def __init__(
        self,
        source: Source,
        options: ReadOptions,
        table: Layout,
        found: first_rows.FirstRows,
        earlier: Container[str] = (),
    ) -> None:
        self.source, self.options, self.table, self.earlier = source, options, table, earlier
        self.builder = Builder(source, options)
        #: For each arc of the builder.
        self.weights = array("d")
        self.row_count = 0
        # In "a -> b 3" the 3 is a weight, but not if "exon 2 -> exon 3" shows names with blanks.
        self.tails_are_words = not any(" " in cell for row in found.rows for cell in row.cells[:-1])
        tails = {row.cells[0] for row in found.rows}
        self.weights_are_evident = any(
            row.cells[-1].split(" ")[0].rstrip(",:") in tails
            for row in found.rows
            if len(row.cells) > 1
        )
        self.declared = found.declared
        self.first_words: dict[str, int] = {}

    def read(self, rows: Iterable[tuple[int, str]]) -> None:
        table = self.table
        header = [cell for cell in table.header if cell]
        for line, text in rows:
            if cells.is_comment(text):
                self._comment(text, line)
                continue
            if line < table.first_line:
                continue
            delimiter = table.delimiter
            if delimiter == MIXED:
                delimiter = cells.own_delimiter(text) or cells.SPACE
            row = cells.split(text.rstrip().removesuffix(table.terminator), delimiter)
            if header and row[-1:] == header[-1:] and self._repeats_header(row, header, line):
                continue
            if delimiter == ARROW and len(row) > 1 and not self.options.columns:
                self._chain(text, line)
            elif row and not cells.is_empty(text):
                self._arc(row, line)
            else:
                continue
            self.row_count += 1

    def note_vertices_in_comments(self) -> None:
        for name, line in self.first_words.items():
            if name in self.builder.numbers:
                message = f"This line was read as a comment, though {shown(name)} is a vertex."
                self.source.notes.add(Kind.UNREAD, f"{message} Put that name in quotes.", line)

    def _comment(self, text: str, line: int) -> None:
        if name := first_rows.declared_in(text, self.table.delimiter):
            self.builder.vertex(name, line)
        elif first_word := _FIRST_WORD.match(text):
            self.first_words.setdefault(first_word[1], line)

    def _repeats_header(self, row: list[str], header: list[str], line: int) -> bool:
        """As in files that were joined end to end."""
        if [cell for cell in row if cell] != header or row[-1] in self.declared:
            return False
        self.source.notes.add(Kind.LEFT_OUT, "The header is given again, and was left out.", line)
        return True

    def _arc(self, row: list[str], line: int) -> None:
        table = self.table
        weight = row.pop() if len(row) > 2 and cells.is_attributes(row[-1]) else ""
        if len(row) > table.width:
            message = f"The row has more cells than those above, and {shown(row[-1])} was left out."
            self.source.notes.add(Kind.UNREAD, message, line)
        row += [""] * (table.width - len(row))
        tail, head = row[table.tail], row[table.head]
        if not tail or not head:
            raise self._incomplete(row, line)
        if "\n" in tail + head and not self.declared.issuperset((tail, head)):
            message = "A name in quotes runs over several lines. If it should not, close its quote."
            self.source.notes.add(Kind.UNREAD, message, line)
        is_edge = table.direction is not None and row[table.direction].lower() == "undirected"
        given = weight if table.weight is None else row[table.weight]
        count = self._add(tail, head, line, given, is_edge)
        if len(row) > 2 or weight:
            self.builder.label(count, (weight, *self._other_cells(row)))

    def _other_cells(self, row: list[str]) -> Iterator[str | float]:
        """What a row says besides its ends and its number, with a weight as its value."""
        table = self.table
        for place, cell in enumerate(row):
            if place == table.weight and not math.isnan(value := cells.weight_in(cell)):
                yield value
            elif place not in (table.tail, table.head) and (place or not cell.isdecimal()):
                yield cell

    def _chain(self, text: str, line: int) -> None:
        names, arrows = cells.split_arrows(text)
        weight = ""
        after = _AFTER_HEAD.fullmatch(names[-1]) if len(names[-1]) < 1000 else None
        if after and (after[3] or self.tails_are_words) and not self._is_name(names[-1], text):
            names[-1], weight = after[1], after[2] or after[3]
            if after[2] and not self.weights_are_evident:
                message = "Numbers after the heads were read as weights."
                remedy = "If they belong to the names, put those in quotes."
                self.source.notes.add_once(Kind.AMBIGUOUS, f"{message} {remedy}", line)
        if "" in names:
            raise self._incomplete(names, line)
        if not self.options.undirected and not _UNDIRECTED_ARROWS.isdisjoint(
            arrows[: len(names) - 1]
        ):
            raise undirected_error(self.source, line)  # Before any arc of the row is added.
        for (left, right), arrow in zip(pairwise(names), arrows, strict=False):
            is_edge = arrow in _UNDIRECTED_ARROWS
            tail, head = (right, left) if arrow[0] in "<←" and not is_edge else (left, right)
            count = self._add(tail, head, line, weight, is_edge)
            if weight:
                self.builder.label(count, weight)

    def _is_name(self, last_cell: str, text: str) -> bool:
        is_quoted = text.rstrip()[-1] in "\"'"
        return is_quoted or last_cell in self.builder.numbers or last_cell in self.earlier

    def _add(self, tail: str, head: str, line: int, weight: str, is_edge: bool) -> int:
        """Returns how many arcs that made."""
        if is_edge or (self.options.undirected and not self.table.marks_directions):
            count = self.builder.edge(tail, head, line)
        else:
            self.builder.arc(tail, head, line)
            count = 1
        if weight and not self.options.lean and (doubt := cells.weight_doubt(weight)):
            self.source.notes.add(Kind.UNREAD_WEIGHT, f"The weight {shown(weight)} {doubt}", line)
        self.weights.extend([cells.weight_in(weight) if weight else math.nan] * count)
        return count

    def _incomplete(self, row: list[str], line: int) -> Exception:
        filled = [cell for cell in row if cell]
        if len(filled) != 1:
            cause = f"the row {shown(', '.join(row))} lacks its tail or its head"
            return self.source.error(cause, "Fill it in, or choose others with --columns.", line)
        remedy = "An arc needs a tail and a head. Declare a lone vertex as '# vertex: NAME'"
        if cells.own_delimiter(filled[0]) or ":" in filled[0]:
            remedy += ", or give --delimiter if this row is parted in another way"
        elif line == self.table.first_line:
            remedy += f", or give --skip-lines {line} if this is a title"
        elif self.table.width > 2 and not self.table.header and self.table.weight is None:
            remedy += ", or give --input-format adjacency if the rows list successors"
        return self.source.error(f"there is only one name, {shown(filled[0])}", f"{remedy}.", line)
