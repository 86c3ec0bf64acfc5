"""Edge lists: a row for each arc, as people and programs write them."""

from __future__ import annotations

import math
import re
from array import array
from contextlib import suppress
from itertools import pairwise

import numpy as np

from bubbles.core.graph import Graph
from bubbles.formats.builder import (
    Builder,
    Parsed,
    is_large,
    last_line_may_be_cut,
    undirected_error,
)
from bubbles.formats.options import ReadOptions
from bubbles.formats.report import Kind, shown
from bubbles.formats.source import Source
from bubbles.formats.tables import cells, layout, sample
from bubbles.formats.tables.cells import ARROW, MIXED
from bubbles.formats.tables.layout import Layout

DOUBLED = "# doubled: name+ and name- are the two strands of one segment"
_FIRST_WORD = re.compile(r"\s*([^\s,;|]{2,})[\s,;|]")
_AFTER_HEAD = re.compile(r"(.*?[^\s:,])(?:[:,]?\s[\s:,]*+([-+]?[\d.]++)|\s++(\{.*\}|\[.*\]))")


def read(source: Source, options: ReadOptions) -> Parsed:
    found = sample.take(source, options)
    table = layout.find(found, source, options)
    if table.undirected_line and not options.undirected:
        raise undirected_error(source, table.undirected_line)
    scanned = None
    if is_large(source):
        from bubbles.formats.numbering import GiveUp
        from bubbles.formats.tables.scanner import scan

        with suppress(GiveUp):
            scanned = scan(source, options, table, _says_doubled(found))
    parsed, rows = scanned or _Reader(source, options, table, found).read()
    _compare_counts(source, table, parsed.graph, rows)
    return parsed._replace(table=table)


def _says_doubled(found: sample.Sample) -> bool:
    return any(comment.startswith(DOUBLED[:10]) for _, comment in found.comments)


class _Reader:
    def __init__(
        self, source: Source, options: ReadOptions, table: Layout, found: sample.Sample
    ) -> None:
        self.source, self.options, self.table = source, options, table
        self.builder = Builder(source, options)
        self.builder.is_doubled = _says_doubled(found)
        self.weights = array("d")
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

    def read(self) -> tuple[Parsed, int]:
        """The graph, and the number of rows of arcs."""
        table, count = self.table, 0
        header = [cell for cell in table.header if cell]
        with last_line_may_be_cut(self.source):
            for line, text in cells.rows(self.source, self.options.skip_lines + 1):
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
                count += 1
        for name, line in self.first_words.items():
            if name in self.builder.numbers:
                message = f"This line was read as a comment, though {shown(name)} is a vertex."
                self.source.notes.add(Kind.UNREAD, f"{message} Put that name in quotes.", line)
        weights = np.asarray(self.weights)
        is_weighted = not self.options.lean and not np.isnan(weights).all()
        return self.builder.finish({"weight": weights} if is_weighted else None), count

    def _comment(self, text: str, line: int) -> None:
        if name := sample.declared_in(text, self.table.delimiter):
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
        self._add(tail, head, line, weight if table.weight is None else row[table.weight], is_edge)

    def _chain(self, text: str, line: int) -> None:
        names, arrows = cells.split_arrows(text)
        weight = ""
        after = _AFTER_HEAD.fullmatch(names[-1]) if len(names[-1]) < 1000 else None
        is_name = names[-1] in self.builder.numbers or text.rstrip()[-1] in "\"'"
        if after and not is_name and (after[3] or self.tails_are_words):
            names[-1], weight = after[1], after[2] or after[3]
            if after[2] and not self.weights_are_evident:
                message = "Numbers after the heads were read as weights."
                remedy = "If they belong to the names, put those in quotes."
                self.source.notes.add_once(Kind.AMBIGUOUS, f"{message} {remedy}", line)
        if "" in names:
            raise self._incomplete(names, line)
        for (left, right), arrow in zip(pairwise(names), arrows, strict=False):
            is_edge = arrow in ("--", "↔", "<->", "<-->")
            tail, head = (right, left) if arrow[0] in "<←" and not is_edge else (left, right)
            self._add(tail, head, line, weight, is_edge)

    def _add(self, tail: str, head: str, line: int, weight: str, is_edge: bool) -> None:
        # The option speaks for a table that does not mark directions row by row.
        is_marked = self.table.delimiter == ARROW or self.table.direction is not None
        if is_edge or (self.options.undirected and not is_marked):
            count = self.builder.edge(tail, head, line)
        else:
            self.builder.arc(tail, head, line)
            count = 1
        self.weights.extend([cells.weight_in(weight) if weight else math.nan] * count)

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
        return self.source.error(f"there is only one name, {shown(filled[0])}", f"{remedy}.", line)


def _compare_counts(source: Source, table: Layout, graph: Graph, rows: int) -> None:
    if table.vertex_count and table.vertex_count[0] != graph.vertex_count:
        count, line = table.vertex_count
        message = f"The file counts {count:,} vertices, but names {graph.vertex_count:,}."
        if count > graph.vertex_count:
            message += " The others have no arcs, or the file is cut off."
        source.notes.add(Kind.COUNT_MISMATCH, message, line)
    if table.arc_count and table.arc_count[0] > rows:
        count, line = table.arc_count
        message = f"The file counts {count:,} arcs, but lists {rows:,}. It may be cut off."
        source.notes.add(Kind.COUNT_MISMATCH, message, line)
