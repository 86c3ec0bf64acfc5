"""Whether the rows that repeat an arc of a large edge list say anything else about it.

The scanner reads no labels, so those rows alone are read once more, by the general reader.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from bubbles.core.arrays import Array, Ints
from bubbles.core.errors import InputError
from bubbles.core.graph import Graph, find_arcs
from bubbles.formats.options import ReadOptions
from bubbles.formats.source import Source
from bubbles.formats.tables import cells
from bubbles.formats.tables.rows import RowReader
from bubbles.formats.tables.sample import FirstRows
from bubbles.formats.tables.table_layout import Layout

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
