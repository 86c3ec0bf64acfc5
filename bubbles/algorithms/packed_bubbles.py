"""A list of bubbles that stays in arrays until someone looks at a row.

A million ``Bubble`` objects would hold the interpreter for seconds while they are made, and their
memory would not go back to the system afterwards.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import overload

import numpy as np

from bubbles.algorithms.bubble_stream import FIRST_ARCS, OFFSET, SECOND_ARCS, SOURCE, Batch
from bubbles.core.bubble import Bubble


class PackedBubbles(Sequence[Bubble[int]]):
    """The bubbles of some batches, in order. It follows changes to the list of batches.

    >>> found = PackedBubbles([Batch.of([Bubble([0, 1, 2], [0, 2]), Bubble([1], [1, 2, 1])])])
    >>> found[0], found.row_of(Bubble([2], [2, 1, 2]))
    (Bubble((0, 1, 2), (0, 2)), 1)
    """

    def __init__(self, batches: list[Batch]) -> None:
        self._batches = batches

    def __len__(self) -> int:
        return sum(batch.count for batch in self._batches)

    @overload
    def __getitem__(self, index: int) -> Bubble[int]: ...

    @overload
    def __getitem__(self, index: slice) -> list[Bubble[int]]: ...

    def __getitem__(self, index: int | slice) -> Bubble[int] | list[Bubble[int]]:
        rows = range(len(self))[index]
        return self._at(rows) if isinstance(rows, int) else [self._at(row) for row in rows]

    def first_from(self, source: int) -> Bubble[int] | None:
        for batch in self._batches:
            for row in np.flatnonzero(batch.records[:, SOURCE] == source)[:1]:
                return batch.bubble(row)
        return None

    def row_of(self, bubble: Bubble[int] | None) -> int | None:
        """Where a bubble is, whichever leg it has first, and wherever a cycle starts."""
        if bubble is None:
            return None
        for before, batch in self._numbered():
            for legs in _spellings(bubble, batch):
                if (row := _row_with_legs(batch, *legs)) is not None:
                    return before + row
        return None

    def _numbered(self) -> Iterator[tuple[int, Batch]]:
        before = 0
        for batch in self._batches:
            yield before, batch
            before += batch.count

    def _at(self, row: int) -> Bubble[int]:
        return next(b.bubble(row - start) for start, b in self._numbered() if row < start + b.count)


def _spellings(bubble: Bubble[int], batch: Batch) -> Iterator[tuple[tuple[int, ...], ...]]:
    """The pairs of legs that stand for this bubble, and that the batch could hold."""
    if not bubble.is_degenerate:
        yield from (bubble.legs, bubble.legs[::-1])
        return
    ring, records = bubble.legs[1][:-1], batch.records
    is_alike = (records[:, FIRST_ARCS] == 0) & (records[:, SECOND_ARCS] == len(ring))
    for start in np.flatnonzero(np.isin(ring, records[is_alike, SOURCE])):
        yield (ring[start],), ring[start:] + ring[: start + 1]


def _row_with_legs(batch: Batch, first: tuple[int, ...], second: tuple[int, ...]) -> int | None:
    records, wanted = batch.records, first + second
    rows = np.flatnonzero(
        (records[:, FIRST_ARCS] == len(first) - 1) & (records[:, SECOND_ARCS] == len(second) - 1)
    )
    for place, vertex in enumerate(wanted):
        if len(rows) <= 1:
            break
        rows = rows[batch.vertices[records[rows, OFFSET] + place] == vertex]
    return int(rows[0]) if len(rows) and batch.bubble(rows[0]).legs == (first, second) else None
