"""The number of bubbles, with each block counted in the quickest way.

A block with few cycles is searched. A *tangle* is searched too, for about as long as its table
would take, and then gets the table. What is too wide for a table can only be searched to the end,
so it first gets a lower bound.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from math import inf
from typing import NamedTuple

import numpy as np

from bubbles.algorithms.allowance import Allowance, OutOfWorkError, TooWideError
from bubbles.algorithms.bubble_stream import END, UNIT, Detail, ResumableSearch, Step, Task, advance
from bubbles.algorithms.counting.tables import Table, lower_bound, table_for
from bubbles.algorithms.enumeration.first_arcs import skip_to
from bubbles.algorithms.enumeration.listing import (
    ALL_BUBBLES,
    BubbleFilter,
    possible_sources,
    prepared,
    scope_of,
    search_of,
)
from bubbles.algorithms.ordered_blocks import Block, OrderedBlocks
from bubbles.core.arrays import Array, as_ints, longs
from bubbles.core.graph import Graph
from bubbles.core.parallel import HERE, Workers
from bubbles.core.words import readable_number
from bubbles.core.work import progress, spend

# A block with at most this cycle rank has so few bubbles that no table can beat the search.
_MOST_CYCLES_SEARCHED = 6

# All amounts of work are in the units of `core.work`.
# What it takes to set up a table, at least and for each arc. The search gets as much beforehand.
_SET_UP = 30_000
_SET_UP_AN_ARC = 10
_LEAST_SWEEP_AN_ARC = 500
_LEAST_ELIMINATION_AN_ARC = 10_000
# What all tables may take before a lower bound is given, and what each arc of the graph adds.
_QUICK_TABLES = 300_000_000
_QUICK_TABLES_AN_ARC = 20_000
# A table is put off when it takes this many times its estimate.
_MOST_OVERRUN = 10
_FIRST_SEARCH = 20_000_000
_LOWER_BOUNDS = 40_000_000
# A search within a bound on length often ends, and then its lower bound has only delayed it.
_LOWER_BOUNDS_WITH_LENGTHS = 4_000_000
#: How long blocks without a table are searched before a lower bound is given: under a second.
PATIENCE = 150_000_000


class Count(NamedTuple):
    """A number of bubbles, which is exact or a lower bound."""

    number: int
    #: Otherwise the number is a proven lower bound.
    is_exact: bool

    def __str__(self) -> str:
        """The count as a sentence says it.

        >>> print(Count(1603, True), "|", Count(2**130, False))
        1,603 | at least 1.3 × 10³⁹
        """
        if self.is_exact:
            return readable_number(self.number)
        return f"at least {readable_number(self.number, round_down=True)}"


def count_bubbles(graph: Graph, wanted: BubbleFilter = ALL_BUBBLES, workers: Workers = HERE) -> int:
    """How many bubbles ``enumerate_bubbles`` yields, however long that takes to find.

    >>> from itertools import combinations
    >>> count_bubbles(Graph.from_arcs(combinations("abcdefghijklmnopqrstuvwxyz", 2)))
    317733228372
    """
    return Counting(graph, wanted, workers).exactly()


def quick_count(graph: Graph, wanted: BubbleFilter = ALL_BUBBLES) -> Count:
    """The count if a few seconds can find it, and else a lower bound."""
    return Counting(graph, wanted).within(PATIENCE)


class Counting:
    """A count in progress. :meth:`exactly` goes on from where :meth:`within` has stopped."""

    def __init__(self, graph: Graph, wanted: BubbleFilter, workers: Workers = HERE) -> None:
        self._graph = graph
        self._wanted = wanted
        self._workers = workers
        self._scope = scope_of(graph, wanted)
        #: The bubbles of the blocks that are done.
        self._done = 0
        #: The blocks that are not, each with its table if it has one.
        self._open: dict[int, Table | None] = {}
        #: The search of all open blocks, and the bubbles that it has found so far.
        self._search: Iterator[Step] | None = None
        self._found = 0

        blocks = prepared(graph).blocks
        self._ordered = ordered = OrderedBlocks(graph, blocks)
        is_source = possible_sources(blocks, wanted)
        if graph.mirror is not None and not wanted.both_strands:
            # Of two blocks that are each other's image, the first is counted whole.
            self._scope = self._scope._replace(drops_images=ordered.is_own_image[blocks.block])
            if wanted.admits_every_image:
                is_source &= ~ordered.is_later_image[blocks.block]
        self._sources = as_ints(np.flatnonzero(is_source))
        self._block_of_source = blocks.block[self._sources]

        is_tangled = ordered.cycle_ranks[self._block_of_source] > _MOST_CYCLES_SEARCHED
        simple = self._search_of(self._sources[~is_tangled])
        self._done += sum(batch.count for batch in simple.batches(Detail.COUNT, workers))
        self._table_work: float = _QUICK_TABLES + _QUICK_TABLES_AN_ARC * len(blocks.arc)
        if wanted.max_bases is not None:
            self._open = dict.fromkeys(np.unique(self._block_of_source[is_tangled]).tolist())
        elif is_tangled.any():
            self._count_tangles(self._sources[is_tangled])

    def within(self, patience: int) -> Count:
        """The count, if the search of the open blocks takes no more work than this."""
        is_bounded = self._wanted.max_arcs is not None or self._wanted.max_bases is not None
        # Without a bound on length, a lower bound usually shows early that waiting is of no use.
        first = patience if is_bounded else min(patience, _FIRST_SEARCH)
        if self._search_on(first):
            return Count(self._done, True)
        bound = self._lower_bound()
        if bound < patience and self._search_on(patience - first):
            return Count(self._done, True)
        return Count(self._done + max(bound, self._found), False)

    def exactly(self) -> int:
        """The search takes turns with the tables that were put off, each turn a longer one."""
        work = PATIENCE
        while not self._search_on(work if any(self._open.values()) else inf):
            work *= 4
            for number, table in list(self._open.items()):
                if table is not None and table.cost <= work:
                    self._try_table(number, table, work)
        return self._done

    def _search_of(self, sources: Array) -> ResumableSearch:
        return search_of(self._graph, self._scope._replace(sources=as_ints(sources)))

    def _block(self, number: int) -> Block:
        return self._ordered.block(number, both_strands=self._wanted.both_strands)

    def _count_tangles(self, sources: Array) -> None:
        """Search the tangles, the smallest first, and leave each one that falls behind its table.

        One search serves them all, so that a tangle that is quick to search costs no Python.
        """
        block_of = self._ordered.blocks.block
        arc_counts = self._ordered.arc_counts
        sources = sources[np.lexsort((block_of[sources], arc_counts[block_of[sources]]))]
        blocks = block_of[sources]
        starts = np.flatnonzero(np.r_[True, blocks[1:] != blocks[:-1], True])
        race = _Race(self._search_of(sources))
        while race.unit < len(sources):
            progress("sources", race.unit, len(sources))
            index = int(np.searchsorted(starts, race.unit, "right"))
            units = range(starts[index - 1], starts[index])
            number = int(blocks[race.unit])
            arcs = int(arc_counts[number])
            is_acyclic = self._ordered.is_acyclic[number]
            least = arcs * (_LEAST_SWEEP_AN_ARC if is_acyclic else _LEAST_ELIMINATION_AN_ARC)
            if race.finishes(units, _SET_UP + _SET_UP_AN_ARC * arcs, least, len(sources)):
                continue
            table = table_for(self._block(number), self._wanted.max_arcs)
            is_quick = table is not None and table.cost <= self._table_work
            if table and is_quick and race.finishes(units, table.cost // 4, table.cost, units.stop):
                continue
            race.give_up(units)
            self._open[number] = table
            if table and is_quick:
                work = min(self._table_work, _MOST_OVERRUN * table.cost + _FIRST_SEARCH)
                self._table_work -= self._try_table(number, table, work)
        self._done += race.total

    def _try_table(self, number: int, table: Table, work: float) -> float:
        """Close an open block if its table takes at most this work. Returns what it took."""
        allowance = Allowance(work)
        place = table.block.place
        source = None if self._wanted.source is None else place[self._wanted.source]
        target = None if self._wanted.target is None else place[self._wanted.target]
        with suppress(OutOfWorkError):
            try:
                self._done += table.rows(source, target, allowance)
            except TooWideError:
                self._open[number] = None
            else:
                del self._open[number]
                self._search = None
        return work - allowance.work_left

    def _search_on(self, work: float) -> bool:
        """Search the open blocks for this much more work, and say whether they are done."""
        if not self._open:
            return True
        if self._search is None:
            sources = self._sources[np.isin(self._block_of_source, list(self._open))]
            self._search = self._search_of(sources).steps(Detail.COUNT, self._workers)
            self._found = 0
        for step in self._search:
            self._found += step.batch.count
            work -= step.work
            if work < 0:
                return False
        self._done += self._found
        self._open.clear()
        return True

    def _lower_bound(self) -> int:
        """Of the open blocks, which share the work by their size."""
        source, target, max_arcs, _, max_bases = self._wanted
        if max_bases is not None:
            return 0
        progress("a lower bound")
        arc_counts = self._ordered.arc_counts
        all_arcs = int(arc_counts[list(self._open)].sum())
        all_work = _LOWER_BOUNDS if max_arcs is None else _LOWER_BOUNDS_WITH_LENGTHS
        total = 0
        for number in self._open:
            work = all_work * int(arc_counts[number]) // all_arcs
            total += lower_bound(self._block(number), source, target, max_arcs, work)
        return total


class _Race:
    """A search that counts by source, so that it can give up a block and forget what it found."""

    def __init__(self, search: ResumableSearch) -> None:
        state = search.new_state(search.ground)
        self._found = longs(len(search.ground.vertex))
        state = state._replace(region=state.region._replace(found=self._found))
        self._search = search
        self._task = Task.at(Detail.COUNT, 0, search.units, state)
        self._cursor = state.cursor

    @property
    def unit(self) -> int:
        """The source that the search has come to, by its place among the sources."""
        return int(self._cursor[UNIT])

    @property
    def total(self) -> int:
        return int(self._found.sum())

    def finishes(self, units: range, head_start: int, work: int, end: int) -> bool:
        """Whether the search gets past these units at a pace that would do them all in ``work``.

        It may run on beyond them, up to the unit ``end``.
        """
        self._cursor[END] = end
        spent = 0
        while self.unit < units.stop:
            allowed = head_start + work * (self.unit - units.start) // len(units)
            if spent >= allowed:
                return False
            step, rest = advance(self._search, self._task, max(allowed - spent, _SET_UP))
            self._task = rest or self._task
            spent += step.work
            spend(step.work)
        return True

    def give_up(self, units: range) -> None:
        self._found[self._search.ground.sources[units.start : units.stop]] = 0
        skip_to(self._cursor, units.stop)
