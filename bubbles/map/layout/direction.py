"""Give a graph without strands its direction: all arcs but those of cycles run to the right.

Each vertex moves into a column behind all that lead to it. In a graph too large to untangle,
it keeps its height: the stress layout knows no direction, but has put a bubble's legs side by side.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from bubbles.algorithms.components import strong_components
from bubbles.algorithms.segments import Segments
from bubbles.core.arrays import Array, Flags, Ints, ints
from bubbles.core.graph import Adjacency
from bubbles.core.kernel import kernel
from bubbles.map.layout.untangling import untangled

#: The column of a vertex that keeps its place.
NO_COLUMN = -1
# If one strong component holds more than this share of a component, that has no direction to show.
_MOST_CYCLIC = 0.5
# In the unit of the map.
_COLUMN_WIDTH = 2.5
_ROW_HEIGHT = 1.5
# Columns move apart until a component is this many times as wide as it is high.
_LEAST_ASPECT = 1.3


class Grid(NamedTuple):
    """The places of vertices. Every arc between strong components leads to a later column."""

    column: Ints
    #: In rows, or NaN for a vertex that keeps its own.
    height: Array

    def take(self, vertices: Array) -> Grid:
        return Grid(self.column[vertices], self.height[vertices])


def grid_of(segments: Segments) -> Grid:
    graph = segments.graph
    count = graph.vertex_count
    finished = ints(count)
    _search(graph.out, np.zeros(count, bool), ints(count), graph.out.start[:-1].copy(), finished)
    rank = ints(count)
    rank[finished[::-1]] = np.arange(count)
    column = ints(count)
    _fill_columns(graph.out, finished, rank, column)

    strong = strong_components(graph)
    largest_strong = ints(int(segments.components.max()) + 1)
    np.maximum.at(largest_strong, segments.components, np.bincount(strong)[strong])
    is_cyclic = largest_strong > _MOST_CYCLIC * np.bincount(segments.components)
    column[is_cyclic[segments.components]] = NO_COLUMN
    return Grid(*untangled(segments, column))


def in_columns(points: Array, grid: Grid, component: Ints) -> Array:
    """The complex points, with those that have a column moved into it, and apart within it."""
    column = grid.column
    moved = np.flatnonzero(column != NO_COLUMN)
    if not len(moved):
        return points
    y = np.where(np.isnan(grid.height), points.imag, _ROW_HEIGHT * grid.height)
    moved = moved[np.lexsort((y[moved], column[moved], component[moved]))]
    own_column = column[moved]  # (moved,), from the top of each column down
    own_component = component[moved]
    opens_column = np.r_[True, (np.diff(own_column) != 0) | (np.diff(own_component) != 0)]
    y = _spread(y[moved], opens_column)

    starts = np.flatnonzero(np.r_[True, np.diff(own_component) != 0])  # (components,)
    heights = np.maximum.reduceat(y, starts) - np.minimum.reduceat(y, starts)
    last_columns = np.maximum(np.maximum.reduceat(own_column, starts), 1)
    widths = np.maximum(_LEAST_ASPECT * heights / last_columns, _COLUMN_WIDTH)
    points = points.copy()
    points[moved] = own_column * np.repeat(widths, np.diff(np.r_[starts, len(moved)])) + 1j * y
    return points


def _spread(y: Array, opens_column: Flags) -> Array:
    """Widen the gaps in each column that are too narrow. Its mean height stays."""
    gaps = np.where(opens_column, 0, np.maximum(np.diff(y, prepend=0), _ROW_HEIGHT))
    spread = np.cumsum(gaps)
    column = np.cumsum(opens_column) - 1
    return spread + (np.bincount(column, y - spread) / np.bincount(column))[column]


@kernel
def _search(out: Adjacency, is_met: Flags, stack: Ints, next_arc: Ints, finished: Ints) -> None:
    """List the vertices as a depth-first search finishes them."""
    done = 0
    for root in range(len(is_met)):
        if is_met[root]:
            continue
        is_met[root] = True
        stack[0] = root
        height = 1
        while height:
            vertex = stack[height - 1]
            if next_arc[vertex] == out.start[vertex + 1]:
                finished[done] = vertex
                done += 1
                height -= 1
                continue
            head = out.vertex[next_arc[vertex]]
            next_arc[vertex] += 1
            if not is_met[head]:
                is_met[head] = True
                stack[height] = head
                height += 1


@kernel
def _fill_columns(out: Adjacency, finished: Ints, rank: Ints, column: Ints) -> None:
    """Longest paths over the arcs that rise in rank. Each other arc closes a cycle."""
    for place in range(len(finished) - 1, -1, -1):
        tail = finished[place]
        for arc in range(out.start[tail], out.start[tail + 1]):
            head = out.vertex[arc]
            if rank[head] > rank[tail]:
                column[head] = max(column[head], column[tail] + 1)
    # A source moves up to its nearest successor, or its arc would cross the whole page.
    for tail in finished:
        if column[tail] == 0 and out.start[tail] < out.start[tail + 1]:
            nearest = len(column)
            for arc in range(out.start[tail], out.start[tail + 1]):
                if rank[out.vertex[arc]] > rank[tail]:
                    nearest = min(nearest, column[out.vertex[arc]])
            if nearest < len(column):
                column[tail] = nearest - 1
