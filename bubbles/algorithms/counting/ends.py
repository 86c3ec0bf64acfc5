"""The table of ends: each source and target, with its number of bubbles and its shortest one."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from bubbles.algorithms.allowance import Allowance, OutOfWorkError, TooWideError
from bubbles.algorithms.bubble_stream import (
    CLOSING_ARC,
    FIRST_ARCS,
    OFFSET,
    SECOND_ARCS,
    Batch,
    Detail,
    ResumableSearch,
)
from bubbles.algorithms.counting.shortest import new_shortest, shortest_search
from bubbles.algorithms.counting.sweep import sweep
from bubbles.algorithms.counting.tables import Table, table_for
from bubbles.algorithms.enumeration.distances import weights_in_arcs, weights_in_bases
from bubbles.algorithms.enumeration.listing import (
    ALL_BUBBLES,
    BubbleFilter,
    knows_lengths,
    prepared,
    scope_of,
)
from bubbles.algorithms.ordered_blocks import Block, OrderedBlocks
from bubbles.core.arrays import ABSENT, as_ints
from bubbles.core.bubble import Bubble
from bubbles.core.errors import OptionError
from bubbles.core.graph import Graph
from bubbles.core.parallel import HERE, Workers
from bubbles.core.work import PYTHON_STEP, spend

# In a block with cycles, each row takes a table of its own, which may take this much work.
_WORK_A_ROW = 1_000_000
_MOST_ARCS_WITH_CYCLES = 60
_CACHED_BLOCKS = 64
# Rows are handed on in runs this long, so that the first do not wait for the counts of all.
_FIRST_RUN = 16
_LONGEST_RUN = 4096


class EndsRow(NamedTuple):
    shortest: Bubble[int]
    bubbles: int | None


class EndsBatch(NamedTuple):
    shortest: Batch
    #: How many bubbles each row's ends have. None where cycles or width make that hard to say.
    counts: list[int | None]

    def rows(self) -> Iterator[EndsRow]:
        return map(EndsRow, self.shortest, self.counts)


def ends_rows(
    graph: Graph, wanted: BubbleFilter = ALL_BUBBLES, workers: Workers = HERE
) -> Iterator[EndsRow]:
    """The rows by source, in vertex order. The shortest bubble is by bases if those are known.

    >>> for row in ends_rows(Graph.from_arcs(["sa", "sb", "ab", "at", "bt"])):
    ...     print(*row)
    Bubble((0, 1, 2), (0, 2)) 1
    Bubble((0, 1, 3), (0, 2, 3)) 1
    Bubble((1, 2, 3), (1, 3)) 1
    """
    batches = ends_search(graph, wanted).batches(Detail.LEGS, workers)
    return (row for batch in with_counts(graph, wanted, batches) for row in batch.rows())


def ends_search(graph: Graph, wanted: BubbleFilter) -> ResumableSearch:
    """A search that finds one bubble for each row, or only counts the rows."""
    if wanted.max_arcs is not None or wanted.max_bases is not None:
        raise OptionError(
            "The table of ends covers bubbles of every length. Leave out the bound on length."
        )
    blocks = prepared(graph).blocks
    weights = weights_in_bases(graph, blocks) if knows_lengths(graph) else weights_in_arcs(blocks)
    scope = scope_of(graph, wanted)._replace(weights=weights)
    sizes = len(scope.sources), "sources", graph.vertex_count, graph.arc_count
    return ResumableSearch(shortest_search, scope, new_shortest, *sizes)


def with_counts(
    graph: Graph, wanted: BubbleFilter, batches: Iterable[Batch]
) -> Iterator[EndsBatch]:
    """The rows of the bubbles that :func:`ends_search` has found."""
    counter = _RowCounter(graph, wanted.both_strands)
    run = _FIRST_RUN
    for batch in batches:
        while batch.count:
            some = batch.first(min(run, batch.count))
            batch = batch.after(some.count)
            run = min(2 * run, _LONGEST_RUN)
            if graph.mirror is not None and not wanted.both_strands:
                _list_hairpins_as_enumerated(graph, some)
            yield EndsBatch(some, counter.counts(some))


def _list_hairpins_as_enumerated(graph: Graph, batch: Batch) -> None:
    """A hairpin and its mirror image have the same ends. Put the one that is listed in its row."""
    assert graph.mirror is not None
    sources, targets = batch.ends()
    for row in np.flatnonzero(graph.mirror[sources] == targets).tolist():
        own = sorted(leg.tolist() for leg in batch.legs(row))
        image = sorted(graph.mirror[leg[::-1]].tolist() for leg in batch.legs(row))
        if image < own:
            successors = graph.successors(int(sources[row]))
            first, second = sorted(image, key=lambda leg: successors.index(leg[1]))
            offset = batch.records[row, OFFSET]
            batch.vertices[offset : offset + len(first) + len(second)] = first + second
            batch.records[row, [FIRST_ARCS, SECOND_ARCS]] = len(first) - 1, len(second) - 1


class _RowCounter:
    """Counts the bubbles of rows. One sweep serves all rows of a source."""

    def __init__(self, graph: Graph, both_strands: bool) -> None:
        self._graph = graph
        self._both_strands = both_strands
        self._blocks, self._exits = prepared(graph)
        self._ordered = OrderedBlocks(graph, self._blocks)
        self._block: Callable[[int], Block] = lru_cache(_CACHED_BLOCKS)(self._new_block)
        self._small_table = lru_cache(_CACHED_BLOCKS)(self._new_small_table)
        self._swept = lru_cache(1)(self._sweep_from)

    def counts(self, batch: Batch) -> list[int | None]:
        copies = self._blocks.out.start.searchsorted(batch.records[:, CLOSING_ARC], "right") - 1
        numbers = self._blocks.block[copies]
        targets = batch.ends()[1]
        # A block that is a single cycle is a single bubble.
        counts: list[int | None] = [1] * batch.count
        rows = np.flatnonzero(self._ordered.cycle_ranks[numbers] > 1)
        columns = (column.tolist() for column in (rows, numbers[rows], copies[rows], targets[rows]))
        for row, number, copy, target in zip(*columns, strict=True):
            counts[row] = self._count(number, copy, target)
        spend(20 * PYTHON_STEP * len(rows))
        return counts

    def _count(self, number: int, copy: int, target: int) -> int | None:
        source = int(self._blocks.vertex[copy])
        mirror = None if self._both_strands else self._graph.mirror
        if mirror is None or mirror[source] != target:
            by_target = self._swept(number, copy)
            if by_target is not None:
                return by_target[target]
        if self._ordered.is_acyclic[number]:
            table = table_for(self._block(number), None)
            allowance = Allowance()
        else:
            table = self._small_table(number)
            allowance = Allowance(_WORK_A_ROW)
        if table is not None:
            with suppress(TooWideError, OutOfWorkError):
                return table.rows(table.block.place[source], table.block.place[target], allowance)
        return None

    def _new_block(self, number: int) -> Block:
        return self._ordered.block(number, both_strands=self._both_strands)

    def _new_small_table(self, number: int) -> Table | None:
        if self._ordered.arc_counts[number] > _MOST_ARCS_WITH_CYCLES:
            return None
        table = table_for(self._block(number), None)
        return table if table is not None and table.cost <= _WORK_A_ROW else None

    def _sweep_from(self, number: int, copy: int) -> dict[int, int] | None:
        """The bubbles on both strands from this copy, by target. None if a sweep cannot tell."""
        source = int(self._blocks.vertex[copy])
        if self._ordered.is_acyclic[number]:
            block = self._block(number)
        elif self._exits[source] != ABSENT:
            block = self._superbubble_from(copy)
        else:
            return None
        with suppress(TooWideError):
            found = sweep(block.successors, block.place[source], Allowance())
            return {int(block.vertices[place]): count for place, count in found}
        return None

    def _superbubble_from(self, entrance: int) -> Block:
        """What the block holds of a superbubble, which is acyclic but for an arc from its exit."""
        exit = self._exits[self._blocks.vertex[entrance]]
        copies = [entrance]
        seen = {entrance}
        for copy in copies:
            if self._blocks.vertex[copy] != exit:
                new = [head for head in self._blocks.out.of(copy).tolist() if head not in seen]
                seen.update(new)
                copies += new
        block = Block.of(self._blocks, as_ints(copies), None).searched_from(0)
        return block.keeping(block.tails < block.heads)
