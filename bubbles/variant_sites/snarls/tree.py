"""The tree of snarls as a table, and the questions that it answers."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from bubbles.core.arrays import Array, Flags, Ints, Longs, ints, longs, offsets_of
from bubbles.core.graph import Adjacency, Graph, group_by
from bubbles.core.kernel import kernel

NO_ROW = -1


@dataclass(frozen=True, eq=False)
class Snarls:
    """One row a snarl. The rows inside one follow it at once, and a chain's rows are in order."""

    graph: Graph
    start: Ints
    end: Ints
    parent: Ints  #: the row of the innermost snarl around, or NO_ROW
    depth: Ints  #: how many are around
    past: Ints  #: the first later row that is not inside
    chain: Ints  #: numbered from 0, in the order of the rows
    holder: Ints  #: for each vertex, the innermost row that has its segment inside, or NO_ROW
    #: For each vertex, a label that it shares with the other ends of its chain's snarls.
    cycle: Ints

    def __len__(self) -> int:
        return len(self.start)

    @property
    def mirror(self) -> Ints:
        assert self.graph.mirror is not None
        return self.graph.mirror

    @cached_property
    def entered(self) -> Ints:
        """For each vertex, the row that a walk enters when it leaves the vertex, or NO_ROW."""
        rows = ints(self.graph.vertex_count, NO_ROW)
        rows[self.start] = rows[self.mirror[self.end]] = np.arange(len(self))
        return rows

    @cached_property
    def inside(self) -> Longs:
        """How many segments each row has between its ends."""
        ones = np.broadcast_to(np.int64(1), self.graph.vertex_count)
        return self.total(ones) // 2

    def total(self, values: Array) -> Longs:
        """For each row, the sum of a whole number over the vertices inside it, on both strands."""
        own = longs(len(self) + 1)  # NO_ROW indexes the added last place.
        counted = np.flatnonzero(values) if values.dtype == bool else slice(None)
        np.add.at(own, self.holder[counted], values[counted].astype(np.int64, copy=False))
        before = offsets_of(own)
        return before[self.past] - before[: len(self)]

    def interior(self, row: int) -> Ints:
        """Both strands of the segments inside a row."""
        first = self._held.start[row + 1]
        past = self._held.start[self.past[row] + 1]
        return self._held.vertex[first:past]

    @cached_property
    def _held(self) -> Adjacency:
        """The vertices by their holder. Group 0 has those of no row, and group i + 1 row i's."""
        vertices = np.arange(self.graph.vertex_count, dtype=np.int32)
        return group_by(len(self) + 1, self.holder + 1, vertices)[0]

    def vertices(self, row: int) -> Ints:
        """Both strands of a row's segments, from its start to its end."""
        start = self.start[row : row + 1]
        end = self.end[row : row + 1]
        return np.concatenate(
            [start, self.mirror[start], self.interior(row), self.mirror[end], end]
        )

    def row_of(self, start: int, end: int) -> int | None:
        """The row with these ends, which may be given from either direction."""
        row = int(self.entered[start])
        if row == NO_ROW or start == self.mirror[end]:
            return None
        return row if self.entered[self.mirror[end]] == row else None

    def around(self, vertex: int) -> list[int]:
        """The rows that have a vertex inside, the innermost first."""
        rows = []
        row = int(self.holder[vertex])
        while row != NO_ROW:
            rows.append(row)
            row = int(self.parent[row])
        return rows

    def between(self, vertices: Array) -> Longs:
        """The rows whose two ends are both among the segments of these vertices."""
        marked = np.zeros(self.graph.vertex_count, bool)
        marked[vertices] = marked[self.mirror[vertices]] = True
        return np.flatnonzero(marked[self.start] & marked[self.end])

    def marking(self, rows: Array) -> Flags:
        """For each row, whether it is one of these. NO_ROW marks nothing."""
        marked = np.zeros(len(self), bool)
        marked[rows[rows != NO_ROW]] = True
        return marked

    def nearest_marked(self, marked: Flags) -> Ints:
        """For each row, itself if it is marked, or the nearest marked row around it, or NO_ROW."""
        nearest = ints(len(self))
        _nearest_marked(self.parent, marked, nearest)
        return nearest


def values_at(values: Array, rows: Array, missing: int) -> Array:
    """The value of each of these rows, and ``missing`` for NO_ROW.

    >>> values_at(np.array([7, 8]), np.array([1, NO_ROW]), missing=0).tolist()
    [8, 0]
    """
    # NO_ROW indexes the added last place.
    return np.append(values, values.dtype.type(missing))[rows]


@kernel
def _nearest_marked(parent: Ints, marked: Flags, nearest: Ints) -> None:
    """A parent's row comes before its children's, so its answer is ready for them."""
    for row in range(len(parent)):
        if marked[row]:
            nearest[row] = row
        elif parent[row] == NO_ROW:
            nearest[row] = NO_ROW
        else:
            nearest[row] = nearest[parent[row]]
