"""Large edge lists, which go from bytes to arrays a chunk at a time.

The scanner reads no labels, so those rows alone are read once more, by the general reader.

A chunk with a row that is not plain goes to the general reader. So that reader alone says what an
odd row means and reports faults, and a fault slows down only its own chunk.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from bubbles.core import limits
from bubbles.core.arrays import Array, Ints, as_ints
from bubbles.core.errors import InputError
from bubbles.core.graph import Graph, find_arcs
from bubbles.core.texts import Texts
from bubbles.formats.builder import Parsed, last_line_may_be_cut, located
from bubbles.formats.numbering import GiveUp, Growing, Numbering
from bubbles.formats.options import ReadOptions
from bubbles.formats.source import Source
from bubbles.formats.tables import cells
from bubbles.formats.tables.edge_layout import Layout
from bubbles.formats.tables.edge_rows import RowReader
from bubbles.formats.tables.first_rows import FirstRows
from bubbles.formats.tables.plain_rows import PlainRows

# A table of events may repeat its arcs millions of times, and must stay fast.
_MOST_REPEATS = 10_000


def may_have_labels(table: Layout, found: FirstRows) -> bool:
    return table.delimiter == cells.ARROW or any(len(row.cells) > 2 for row in found.rows)


def repeating_rows(
    source: Source, graph: Graph, tails: Ints, heads: Ints, lines: Ints
) -> Iterator[tuple[int, str]]:
    """The first rows that give an arc again, with those that gave it first, in the file's order.

    ``tails``, ``heads`` and ``lines`` are of the arcs as they were read.
    """
    is_repeat = np.ones(len(tails), bool)
    is_repeat[graph.input_order] = False
    repeats = np.flatnonzero(is_repeat)[:_MOST_REPEATS]
    firsts = graph.input_order[find_arcs(graph, tails[repeats], heads[repeats])]
    return _lines_numbered(source, np.union1d(lines[firsts], lines[repeats]))


def note_differing_arcs(
    source: Source,
    options: ReadOptions,
    table: Layout,
    found: FirstRows,
    graph: Graph,
    rows: Iterator[tuple[int, str]],
) -> None:
    """Warn of those among the rows that give an arc another label than the first did."""
    reader = RowReader(Source.from_bytes(b"", source.name), options, table, found, graph.names)
    for row in rows:
        with suppress(InputError):  # The row runs on over several lines, within quotes.
            reader.read([row])
    reader.builder.note_differing_arcs(source)


def _lines_numbered(source: Source, wanted: Array) -> Iterator[tuple[int, str]]:
    first = 1
    for chunk in source.chunks():
        past = first + chunk.count(b"\n")
        if count := np.searchsorted(wanted, past):
            texts = chunk.split(b"\n")
            yield from ((line, texts[line - first].decode()) for line in wanted[:count].tolist())
        first, wanted = past, wanted[count:]
        if not len(wanted):
            return


def scan(
    source: Source, options: ReadOptions, table: Layout, found: FirstRows
) -> tuple[Parsed, int]:
    """The graph and its number of rows. Raises :class:`GiveUp` if it cannot be read in parts."""
    if table.delimiter not in cells.DELIMITERS or table.terminator or table.direction is not None:
        raise GiveUp
    return _Scanner(source, options, table, found).read()


class _Scanner:
    def __init__(
        self, source: Source, options: ReadOptions, table: Layout, found: FirstRows
    ) -> None:
        self.source, self.options, self.table, self.found = source, options, table, found
        #: Takes the notes, which count only once nothing can give up any more.
        self.aside = Source.from_bytes(b"", source.name)
        self.numbering = Numbering(source.size // 4)
        self.tails, self.heads = Growing(np.int32), Growing(np.int32)
        self.vertex_lines, self.arc_lines = Growing(np.int32), Growing(np.int32)
        #: It ends at the last arc that has a weight.
        self.weights = Growing(np.float64)
        self.line, self.row_count = 1, 0
        self.has_labels = may_have_labels(table, found)

    def read(self) -> tuple[Parsed, int]:
        source = self.source
        with last_line_may_be_cut(source):
            for chunk in source.chunks():
                try:
                    self._add_plain(chunk)
                except GiveUp:
                    self._add_any(chunk)
                limits.VERTICES.check(len(self.numbering), "the graph", source.name)
        source.notes.add_all(self.aside.notes)
        tails, heads = self.tails.finish(), self.heads.finish()
        arc_data = {"weight": self._padded_weights().finish()} if self.weights.size else {}
        graph = Graph.from_arrays(self.numbering.finish(), tails, heads, arc_data=arc_data)
        lines = self.arc_lines.finish()
        if self.has_labels and graph.arc_count < len(tails):
            rows = repeating_rows(source, graph, tails, heads, lines)
            note_differing_arcs(source, self.options, self.table, self.found, graph, rows)
        if self.options.lean:
            return Parsed(graph), self.row_count
        parsed = located(graph, source, tails, heads, self.vertex_lines.finish(), lines)
        return parsed, self.row_count

    def _add_plain(self, chunk: bytes) -> None:
        table, lean = self.table, self.options.lean
        if not lean and b"'weight'" in chunk:
            raise GiveUp
        rows = PlainRows(chunk, self.line, table, self.options.skip_lines)
        if table.tail < len(table.header) and rows.has_tail(table.header[table.tail]):
            raise GiveUp  # The header may be given again.
        starts, ends, lines = rows.names
        weights = None if lean or table.weight is None else _weights(rows, table.weight)
        known = len(self.numbering)
        numbers = self.numbering.number(rows.data, starts, ends)
        if not lean:
            # Numbers are given out in order, so a name is new where their maximum rises.
            new = np.arange(known, len(self.numbering))
            firsts = np.searchsorted(np.maximum.accumulate(numbers), new)
            self.vertex_lines.extend(np.abs(lines[firsts // 2]))
        tails, heads = numbers[0::2], numbers[1::2]
        arcs = slice(None) if (lines > 0).all() else np.flatnonzero(lines > 0)
        self.row_count += len(lines[arcs])
        if self.options.undirected == "both" and not table.marks_directions:
            # An arc each way. Place 2i holds row i's tail, and 2i + 1 its head.
            places = np.flatnonzero(np.stack([lines > 0, (lines > 0) & (tails != heads)], axis=1))
            tails, heads, arcs = numbers[places], numbers[places ^ 1], places // 2
        else:
            tails, heads = tails[arcs], heads[arcs]
        self._add_arcs(tails, heads, lines[arcs], None if weights is None else weights[arcs])
        self.line += len(rows.ends)

    def _add_any(self, chunk: bytes) -> None:
        texts = chunk.decode().split("\n")[:-1]
        first, self.line = self.line, self.line + len(texts)
        reader = RowReader(self.aside, self.options, self.table, self.found, self.numbering)
        try:
            reader.read(
                cells.rows(self.aside, self.options.skip_lines + 1, enumerate(texts, first))
            )
        except InputError as error:
            faulty = (error.line or first) - first
            if len(texts) - faulty <= cells.LONGEST_QUOTE and '"' in texts[faulty]:
                raise GiveUp from None  # The quote may end in the next chunk.
            raise
        part = reader.builder
        if any(name.startswith(cells.COMMENT_MARKS) for name in part.numbers):
            raise GiveUp  # A comment anywhere in the file may then be a row.
        known = len(self.numbering)
        numbers = self.numbering.number_texts(Texts.of(part.numbers))
        if not self.options.lean:
            self.vertex_lines.extend(as_ints(part.vertex_lines)[numbers >= known])
        tails, heads = numbers[as_ints(part.tails)], numbers[as_ints(part.heads)]
        self._add_arcs(tails, heads, as_ints(part.arc_lines), np.asarray(reader.weights))
        self.row_count += reader.row_count

    def _add_arcs(self, tails: Ints, heads: Ints, lines: Ints, weights: Array | None) -> None:
        if self.has_labels or not self.options.lean:
            self.arc_lines.extend(lines)
        if not self.options.lean and weights is not None and not np.isnan(weights).all():
            self._padded_weights().extend(weights)
        self.tails.extend(tails)
        self.heads.extend(heads)

    def _padded_weights(self) -> Growing:
        self.weights.extend(np.full(self.tails.size - self.weights.size, np.nan))
        return self.weights


def _weights(rows: PlainRows, column: int) -> Array:
    """For each row. Weights repeat, so each spelling is parsed once."""
    starts, ends, lines = rows.with_column(column)
    spellings = Numbering(0)
    places = spellings.number(rows.data, starts[1::2].copy(), ends[1::2].copy())
    texts = spellings.finish()
    # A declaration has its name in the place of a weight.
    if any(map(cells.weight_doubt, texts.take(np.unique(places[lines > 0])))):
        raise GiveUp
    return np.array([cells.weight_in(text) for text in texts], float)[places]
