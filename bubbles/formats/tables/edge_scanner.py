"""Large edge lists, which go from bytes to arrays a chunk at a time.

A chunk with a row that is not plain goes to the general reader. So that reader alone says what an
odd row means and reports faults, and a fault slows down only its own chunk. The scanner reads no
labels, so the rows that repeat an arc go to the general reader too.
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
from bubbles.formats.tables.edge_layout import ARROW, EdgeLayout
from bubbles.formats.tables.edge_rows import RowReader
from bubbles.formats.tables.first_rows import FirstRows
from bubbles.formats.tables.plain_rows import PlainRows

# A table of events may repeat its arcs millions of times, and must stay fast.
_MOST_REPEATS = 10_000


def scan(
    source: Source, options: ReadOptions, layout: EdgeLayout, first_rows: FirstRows
) -> tuple[Parsed, int]:
    """The graph and its number of rows. Raises :class:`GiveUp` if it cannot be read in parts."""
    has_one_delimiter = layout.delimiter in cells.DELIMITERS
    if not has_one_delimiter or layout.terminator or layout.direction is not None:
        raise GiveUp
    return _Scanner(source, options, layout, first_rows).read()


class _Scanner:
    def __init__(
        self, source: Source, options: ReadOptions, layout: EdgeLayout, first_rows: FirstRows
    ) -> None:
        self.source = source
        self.options = options
        self.layout = layout
        self.first_rows = first_rows
        #: Takes the notes, which count only once nothing can give up any more.
        self.aside = Source.from_bytes(b"", source.name)
        self.numbering = Numbering(source.size // 4)
        self.vertex_lines = Growing(np.int32)
        # These have an entry for each arc, as it was read.
        self.tails = Growing(np.int32)
        self.heads = Growing(np.int32)
        self.arc_lines = Growing(np.int32)
        #: It ends at the last arc that has a weight.
        self.weights = Growing(np.float64)
        #: The line on which the next chunk starts.
        self.line = 1
        self.row_count = 0
        has_more_cells = any(len(row.cells) > 2 for row in first_rows.rows)
        self.may_have_labels = layout.delimiter == ARROW or has_more_cells

    def read(self) -> tuple[Parsed, int]:
        source = self.source
        with last_line_may_be_cut(source):
            for chunk in source.chunks():
                try:
                    self._add_plain_chunk(chunk)
                except GiveUp:
                    self._add_any_chunk(chunk)
                limits.VERTICES.check(len(self.numbering), "the graph", source.name)
        source.notes.add_all(self.aside.notes)

        tails = self.tails.finish()
        heads = self.heads.finish()
        lines = self.arc_lines.finish()
        arc_data = {"weight": self._padded_weights().finish()} if self.weights.size else {}
        graph = Graph.from_arrays(self.numbering.finish(), tails, heads, arc_data=arc_data)
        if self.may_have_labels and graph.arc_count < len(tails):
            self._note_differing_arcs(graph, _lines_of_repeats(graph, tails, heads, lines))
        if self.options.lean:
            return Parsed(graph), self.row_count
        parsed = located(graph, source, tails, heads, self.vertex_lines.finish(), lines)
        return parsed, self.row_count

    def _add_plain_chunk(self, chunk: bytes) -> None:
        layout = self.layout
        lean = self.options.lean
        if not lean and b"'weight'" in chunk:
            raise GiveUp
        rows = PlainRows(chunk, self.line, layout, self.options.skip_lines)
        if layout.tail < len(layout.header) and rows.has_tail(layout.header[layout.tail]):
            raise GiveUp  # The header may be given again.
        weights = None
        if not lean and layout.weight is not None:
            weights = _weights(rows, layout.weight)

        # Place 2i holds row i's tail, and 2i + 1 its head. A declaration's line is negated.
        starts, ends, lines = rows.names
        known = len(self.numbering)
        numbers = self.numbering.number(rows.data, starts, ends)
        if not lean:
            # Numbers are given out in order, so a name is new where their maximum rises.
            new_numbers = np.arange(known, len(self.numbering))
            first_places = np.searchsorted(np.maximum.accumulate(numbers), new_numbers)
            self.vertex_lines.extend(np.abs(lines[first_places // 2]))

        tails = numbers[0::2]
        heads = numbers[1::2]
        is_arc = lines > 0
        self.row_count += int(np.count_nonzero(is_arc))
        row_of_arc: Array | slice
        if self.options.undirected == "both" and not layout.marks_directions:
            # Rows × 2: whether an arc starts at the row's tail, and whether one does at its head.
            starts_arc = np.stack([is_arc, is_arc & (tails != heads)], axis=1)
            places = np.flatnonzero(starts_arc)
            tails = numbers[places]
            heads = numbers[places ^ 1]  # The other name of the same row.
            row_of_arc = places // 2
        else:
            row_of_arc = slice(None) if is_arc.all() else np.flatnonzero(is_arc)
            tails = tails[row_of_arc]
            heads = heads[row_of_arc]
        if weights is not None:
            weights = weights[row_of_arc]
        self._add_arcs(tails, heads, lines[row_of_arc], weights)
        self.line += len(rows.ends)

    def _add_any_chunk(self, chunk: bytes) -> None:
        texts = chunk.decode().split("\n")[:-1]
        first_line = self.line
        self.line += len(texts)
        reader = RowReader(self.aside, self.options, self.layout, self.first_rows, self.numbering)
        lines = enumerate(texts, first_line)
        try:
            reader.read(cells.rows(self.aside, self.options.skip_lines + 1, lines))
        except InputError as error:
            faulty = (error.line or first_line) - first_line
            if len(texts) - faulty <= cells.LONGEST_QUOTE and '"' in texts[faulty]:
                raise GiveUp from None  # The quote may end in the next chunk.
            raise

        part = reader.builder
        if any(name.startswith(cells.COMMENT_MARKS) for name in part.numbers):
            raise GiveUp  # A comment anywhere in the file may then be a row.
        known = len(self.numbering)
        # For each vertex of the part, its number in the whole.
        numbers = self.numbering.number_texts(Texts.of(part.numbers))
        if not self.options.lean:
            self.vertex_lines.extend(as_ints(part.vertex_lines)[numbers >= known])
        tails = numbers[as_ints(part.tails)]
        heads = numbers[as_ints(part.heads)]
        self._add_arcs(tails, heads, as_ints(part.arc_lines), np.asarray(reader.weights))
        self.row_count += reader.row_count

    def _add_arcs(self, tails: Ints, heads: Ints, lines: Ints, weights: Array | None) -> None:
        if self.may_have_labels or not self.options.lean:
            self.arc_lines.extend(lines)
        if not self.options.lean and weights is not None and not np.isnan(weights).all():
            self._padded_weights().extend(weights)
        self.tails.extend(tails)
        self.heads.extend(heads)

    def _padded_weights(self) -> Growing:
        self.weights.extend(np.full(self.tails.size - self.weights.size, np.nan))
        return self.weights

    def _note_differing_arcs(self, graph: Graph, lines: Array) -> None:
        """Warn of those among these lines that give an arc another label than the first did."""
        unheard = Source.from_bytes(b"", self.source.name)
        reader = RowReader(unheard, self.options, self.layout, self.first_rows, graph.names)
        for row in _texts_of_lines(self.source, lines):
            with suppress(InputError):  # The row runs on over several lines, within quotes.
                reader.read([row])
        reader.builder.note_differing_arcs(self.source)


def _weights(rows: PlainRows, column: int) -> Array:
    """For each row. Weights repeat, so each spelling is parsed once."""
    starts, ends, lines = rows.with_column(column)
    spellings = Numbering(0)
    spelling_of_row = spellings.number(rows.data, starts[1::2].copy(), ends[1::2].copy())
    texts = spellings.finish()
    # A declaration has its name in the place of a weight.
    of_arcs = texts.take(np.unique(spelling_of_row[lines > 0]))
    if any(map(cells.weight_doubt, of_arcs)):
        raise GiveUp
    return np.array([cells.weight_in(text) for text in texts], float)[spelling_of_row]


def _lines_of_repeats(graph: Graph, tails: Ints, heads: Ints, lines: Ints) -> Array:
    """The first lines that give an arc again, with those that gave it first, in order.

    ``tails``, ``heads`` and ``lines`` are of the arcs as they were read.
    """
    is_repeat = np.ones(len(tails), bool)
    is_repeat[graph.input_order] = False
    repeats = np.flatnonzero(is_repeat)[:_MOST_REPEATS]
    originals = graph.input_order[find_arcs(graph, tails[repeats], heads[repeats])]
    return np.union1d(lines[originals], lines[repeats])


def _texts_of_lines(source: Source, wanted: Array) -> Iterator[tuple[int, str]]:
    """The lines with these numbers, which are sorted."""
    first_line = 1
    for chunk in source.chunks():
        next_line = first_line + chunk.count(b"\n")
        if count := np.searchsorted(wanted, next_line):
            texts = chunk.split(b"\n")
            for line in wanted[:count].tolist():
                yield line, texts[line - first_line].decode()
        first_line = next_line
        wanted = wanted[count:]
        if not len(wanted):
            return
