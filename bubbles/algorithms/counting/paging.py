"""Any page of the table of ends, without the rows before it."""

from __future__ import annotations

from dataclasses import dataclass, replace
from math import inf

from bubbles.algorithms.bubble_stream import Batch, Detail, Task, advance
from bubbles.algorithms.counting.ends import EndsRow, ends_rows, ends_search, with_counts
from bubbles.algorithms.counting.shortest import ROWS_LEFT, ROWS_TO_SKIP
from bubbles.algorithms.enumeration.listing import BubbleFilter
from bubbles.core.arrays import Longs, offsets_of
from bubbles.core.graph import Graph
from bubbles.core.work import progress, spend

# A tangle has rows for nearly all pairs of vertices. So the index stops at this much work, which
# grows with the graph, or at this many rows, unless the graph has more arcs than that.
_MOST_WORK = 100_000_000
_MOST_WORK_AN_ARC = 200
_MOST_ROWS = 100_000
# A table of at most this many rows is computed whole, and can be ranked.
_MOST_RANKED = 5_000


@dataclass(frozen=True, eq=False)
class EndsIndex:
    """Where the rows of each source begin, for as many sources as a moment's work covers."""

    graph: Graph
    wanted: BubbleFilter
    starts: Longs  #: for each of those sources, and then the number of their rows
    is_complete: bool
    #: Of a short table, all rows: first those in tangles, which have no count, then by their count.
    ranked: list[EndsRow] | None = None

    def __len__(self) -> int:
        return int(self.starts[-1])

    def rows(self, start: int, stop: int) -> list[EndsRow]:
        if self.ranked is not None:
            return self.ranked[start:stop]
        if start >= stop:
            return []
        search = ends_search(self.graph, self.wanted)
        first = int(self.starts.searchsorted(start, "right")) - 1
        state = search.new_state(search.ground)
        state.cursor[ROWS_TO_SKIP] = start - self.starts[first]
        state.cursor[ROWS_LEFT] = stop - start
        task: Task | None = Task.at(Detail.LEGS, first, search.units, state)
        batches: list[Batch] = []
        while task is not None:
            step, task = advance(search, task)
            batches.append(step.batch)
            spend(step.work)
        return [
            row for some in with_counts(self.graph, self.wanted, batches) for row in some.rows()
        ]


def index_ends(graph: Graph, wanted: BubbleFilter) -> EndsIndex:
    """Count the rows of each source in turn, without their bubbles.

    >>> index = index_ends(Graph.from_arcs(["sa", "sb", "ab", "at", "bt"]), BubbleFilter())
    >>> len(index), index.rows(2, 3)
    (3, [EndsRow(shortest=Bubble((1, 2, 3), (1, 3)), bubbles=1)])
    """
    search = ends_search(graph, wanted)
    state = search.new_state(search.ground)
    task: Task | None = Task.at(Detail.COUNT, 0, search.units, state)
    work_left = _MOST_WORK + _MOST_WORK_AN_ARC * graph.arc_count
    rows_left = max(_MOST_ROWS, graph.arc_count)
    done = 0
    while task is not None and (done == 0 or min(work_left, rows_left) > 0):
        step, task = advance(search, task)
        done = step.done
        work_left -= step.work
        rows_left -= step.batch.count
        progress("sources", done, search.units)
        spend(step.work)
    starts = offsets_of(state.rows_from[search.ground.sources[:done]])
    index = EndsIndex(graph, wanted, starts, is_complete=task is None)
    if not index.is_complete or len(index) > _MOST_RANKED:
        return index
    ranked = sorted(ends_rows(graph, wanted), key=lambda row: row.bubbles or inf, reverse=True)
    return replace(index, ranked=ranked)
