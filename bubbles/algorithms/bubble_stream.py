"""Lists of bubbles that stream in constant memory.

A :class:`ResumableSearch` is a kernel over a row of independent units: sources, or roots. Each
call fills a :class:`Sink` until it is full or a quota of work is spent, and the sink becomes a
:class:`Batch`. Ranges of units can run on other workers, and the order stays the same.

A list that is kept stays in its batches, as :class:`PackedBubbles`. A million ``Bubble`` objects
would take seconds to make, and their memory would not go back to the system afterwards.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from enum import IntEnum
from itertools import pairwise
from typing import Any, NamedTuple, overload

import numpy as np

from bubbles.core.arrays import Array, Flags, Ints, Longs, as_ints, longs, offsets_of, spans
from bubbles.core.bubble import Bubble
from bubbles.core.kernel import LARGE, Kernel, compiles, kernel_helper
from bubbles.core.parallel import HERE, Workers
from bubbles.core.work import PYTHON_STEP, progress, spend


class Detail(IntEnum):
    """How much a search says about each bubble."""

    COUNT = 0
    LENGTHS = 1
    LEGS = 2


COUNT, LENGTHS, LEGS = (int(detail) for detail in Detail)
# The fields of a record. OFFSET is where the two legs begin among the vertices.
FIRST_ARCS, SECOND_ARCS, OFFSET, SOURCE, BRANCHING, CLOSING_ARC, FIELDS = range(7)
# The first fields of every search's cursor. A unit is left only when all of it is done.
UNIT, END = range(2)
_TOTAL, _RECORDS, _VERTICES = range(3)

_BATCH_RECORDS = 1 << 15
_BATCH_VERTICES = 1 << 19
_PLAIN_QUOTA = 10_000
_COMPILED_QUOTA = 10_000_000
# On a small graph, plain Python runs for about as long as loading or compiling would take.
_STEPS_BEFORE_LOADING = 100_000
_STEPS_BEFORE_COMPILING = 2_000_000
_TASKS = 256
_EMPTY_BATCH_BYTES = 500


class Sink(NamedTuple):
    """Where a kernel puts what it finds."""

    detail: int  #: a ``Detail``
    longest: int  #: the most places of ``vertices`` that one bubble can take
    records: Ints  #: ``FIELDS`` numbers for each bubble
    vertices: Ints  #: the legs of those bubbles, one after another
    used: Longs  #: the bubbles counted, the records filled, and the vertices filled


@kernel_helper
def has_room(sink: Sink) -> bool:
    spare = len(sink.vertices) - sink.used[_VERTICES]
    return sink.used[_RECORDS] < _BATCH_RECORDS and spare >= sink.longest


@kernel_helper
def tally(sink: Sink, count: int) -> None:
    sink.used[_TOTAL] += count


@kernel_helper
def record(
    sink: Sink, source: int, first: int, second: int, branching: int, arc: int, spelled: bool
) -> int:
    """Add a bubble whose legs have these many arcs, and return where to write them."""
    at = FIELDS * sink.used[_RECORDS]
    offset = sink.used[_VERTICES]
    sink.records[at + FIRST_ARCS] = first
    sink.records[at + SECOND_ARCS] = second
    sink.records[at + OFFSET] = offset
    sink.records[at + BRANCHING] = branching
    sink.records[at + SOURCE] = source
    sink.records[at + CLOSING_ARC] = arc
    sink.used[_TOTAL] += 1
    sink.used[_RECORDS] += 1
    if spelled:
        sink.used[_VERTICES] += first + second + 2
    return offset


@dataclass(frozen=True)
class Batch:
    """Some bubbles: ``count`` in all, and beyond ``Detail.COUNT`` a row of ``records`` for each."""

    count: int
    records: Ints
    vertices: Ints

    @classmethod
    def of(cls, bubbles: Sequence[Bubble[int]]) -> Batch:
        records = np.zeros((len(bubbles), FIELDS), np.int32)
        for record, bubble in zip(records, bubbles, strict=True):
            record[[FIRST_ARCS, SECOND_ARCS, SOURCE]] = *bubble.lengths, bubble.source
        records[:, OFFSET] = offsets_of(records[:, FIRST_ARCS] + records[:, SECOND_ARCS] + 2)[:-1]
        vertices = [vertex for bubble in bubbles for leg in bubble.legs for vertex in leg]
        return cls(len(bubbles), records, as_ints(vertices))

    def __iter__(self) -> Iterator[Bubble[int]]:
        for row in range(len(self.records)):
            bubble = self.bubble(row)
            spend(PYTHON_STEP * (10 + sum(bubble.lengths) // 10))
            yield bubble

    def bubble(self, row: int) -> Bubble[int]:
        one, other = self.legs(row)
        return Bubble(one.tolist(), other.tolist())

    def lengths(self) -> Ints:
        """The arcs of each row's two legs, as two columns."""
        return self.records[:, [FIRST_ARCS, SECOND_ARCS]]

    def legs(self, row: int) -> tuple[Ints, Ints]:
        first, second, offset = self.records[row, : OFFSET + 1].tolist()
        middle = offset + first + 1
        return self.vertices[offset:middle], self.vertices[middle : middle + second + 1]

    def leg_column(self, leg: int) -> tuple[Ints, Array]:
        """The vertices of every row's first (0) or second (1) leg, and how many each row has."""
        starts = self.records[:, OFFSET] + leg * (self.records[:, FIRST_ARCS] + 1)
        sizes = self.records[:, FIRST_ARCS + leg] + 1
        return self.vertices[spans(starts, sizes)], sizes

    def ends(self) -> tuple[Ints, Ints]:
        """Each row's source and target."""
        targets = self.vertices[self.records[:, OFFSET] + self.records[:, FIRST_ARCS]]
        return self.records[:, SOURCE], targets

    def first(self, count: int) -> Batch:
        return Batch(count, self.records[:count], self.vertices)

    def after(self, count: int) -> Batch:
        return Batch(self.count - count, self.records[count:], self.vertices)

    def keep(self, rows: Flags) -> Batch:
        records = self.records[rows]
        return Batch(self.count - len(self.records) + len(records), records, self.vertices)


@dataclass(frozen=True)
class ResumableSearch:
    """``kernel(ground, state, sink, quota)`` returns its work; ``state.cursor`` holds its units."""

    kernel: Kernel[...]
    ground: Any
    new_state: Callable[[Any], Any]
    units: int
    unit_name: str
    vertex_count: int
    arc_count: int

    def batches(self, detail: Detail, workers: Workers = HERE) -> Iterator[Batch]:
        return (step.batch for step in self.steps(detail, workers))

    def steps(self, detail: Detail, workers: Workers = HERE) -> Iterator[Step]:
        if workers.are_elsewhere:
            cuts = np.linspace(0, self.units, min(self.units, _TASKS) + 1).astype(int).tolist()
            tasks = (Task(detail, first, end) for first, end in pairwise(cuts))
            steps = workers.resume(advance, self, tasks, _bytes_of)
        else:
            steps = self._steps_here(Task(detail, 0, self.units))
        for step in steps:
            progress(self.unit_name, step.done, self.units)
            yield step
            spend(step.work)

    def _steps_here(self, task: Task | None) -> Iterator[Step]:
        while task is not None:
            step, task = advance(self, task)
            yield step


class Task(NamedTuple):
    """The units from ``first`` up to ``end``, and how far their search has come."""

    detail: Detail
    first: int
    end: int
    state: Any = None
    work: int = 0  #: in steps of the kernel

    @classmethod
    def at(cls, detail: Detail, first: int, end: int, state: Any) -> Task:
        """A task that starts with this new state."""
        state.cursor[UNIT] = first
        state.cursor[END] = end
        return cls(detail, first, end, state)


class Step(NamedTuple):
    """What one call of a search's kernel gave."""

    batch: Batch
    work: int  #: in the units of :mod:`bubbles.core.work`
    done: int  #: the unit that the search has come to


def _bytes_of(step: Step) -> int:
    return step.batch.records.nbytes + step.batch.vertices.nbytes + _EMPTY_BATCH_BYTES


def _is_worth_compiling(search: ResumableSearch, task: Task, state: Any, sink: Sink) -> bool:
    """A small graph starts in plain Python, and changes to machine code if its search goes on."""
    if search.kernel.has_run_compiled or task.work > _STEPS_BEFORE_COMPILING:
        return True
    is_due = task.work > _STEPS_BEFORE_LOADING
    return is_due and search.kernel.is_cached(search.ground, state, sink, 0)


def advance(
    search: ResumableSearch, task: Task, most_work: int = _COMPILED_QUOTA
) -> tuple[Step, Task | None]:
    """One step of about ``most_work`` at most, and what is left of the task."""
    if task.state is None:
        task = Task.at(task.detail, task.first, task.end, search.new_state(search.ground))
    state = task.state
    longest = search.vertex_count + 3
    sink = Sink(
        int(task.detail),
        longest,
        np.empty(FIELDS * _BATCH_RECORDS, np.int32),
        np.empty(longest + _BATCH_VERTICES, np.int32),
        longs(3),
    )
    size = LARGE if _is_worth_compiling(search, task, state, sink) else search.arc_count
    quota, cost = (_COMPILED_QUOTA, 1) if compiles(size) else (_PLAIN_QUOTA, PYTHON_STEP)
    work = search.kernel.sized(size)(search.ground, state, sink, min(quota, most_work // cost))
    total, records, vertices = sink.used.tolist()
    batch = Batch(
        total,
        sink.records[: FIELDS * records].reshape(-1, FIELDS).copy(),
        sink.vertices[:vertices].copy(),
    )
    done = int(state.cursor[UNIT])
    rest = task._replace(work=task.work + work) if done < task.end else None
    return Step(batch, work * cost, done), rest


def bubbles_of(batches: Iterable[Batch]) -> Iterator[Bubble[int]]:
    for batch in batches:
        yield from batch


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
        for before, batch in self._numbered():
            if row < before + batch.count:
                return batch.bubble(row - before)
        raise IndexError(row)


def _spellings(bubble: Bubble[int], batch: Batch) -> Iterator[tuple[tuple[int, ...], ...]]:
    """The pairs of legs that stand for this bubble, and that the batch could hold."""
    if not bubble.is_degenerate:
        yield from (bubble.legs, bubble.legs[::-1])
        return
    ring = bubble.legs[1][:-1]
    records = batch.records
    is_alike = (records[:, FIRST_ARCS] == 0) & (records[:, SECOND_ARCS] == len(ring))
    for start in np.flatnonzero(np.isin(ring, records[is_alike, SOURCE])):
        yield (ring[start],), ring[start:] + ring[: start + 1]


def _row_with_legs(batch: Batch, first: tuple[int, ...], second: tuple[int, ...]) -> int | None:
    records = batch.records
    wanted = first + second
    rows = np.flatnonzero(
        (records[:, FIRST_ARCS] == len(first) - 1) & (records[:, SECOND_ARCS] == len(second) - 1)
    )
    for place, vertex in enumerate(wanted):
        if len(rows) <= 1:
            break
        rows = rows[batch.vertices[records[rows, OFFSET] + place] == vertex]
    return int(rows[0]) if len(rows) and batch.bubble(rows[0]).legs == (first, second) else None
