"""Columns and heights for a graph without strands, such that few of its straight arcs cross.

dot orders each column, but bends its long arcs around the vertices, and the map's arcs are
straight. A linear programme therefore moves the vertices up or down, as little as it can, until
each straight arc passes each vertex on the side that dot chose.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from bubbles.algorithms.segments import Segments
from bubbles.core.arrays import Array, Ints
from bubbles.core.graph import Graph
from bubbles.core.work import PYTHON_STEP, spend
from bubbles.drawing.layout import MOST_VERTICES, has_ranks, laid_out
from bubbles.drawing.packing import heights_at
from bubbles.drawing.scene import Arc, Scene, Vertex

# Beyond these, the work would be felt, and single crossings are too small to see.
MOST_UNTANGLED = 3000
_MOST_COMPONENTS = 40
# dot takes a long component in pieces of about this many vertices.
_PIECE = 100
# The pixels between two of dot's vertices in a column. That is the unit of heights here.
_DOT_ROW = 66
_CLEARANCE = 0.5
# A low piece is stretched, up to this height, so that names fit between its vertices.
_ROOMY_HEIGHT = 12
_MOST_STRETCH = 1.45
# A vertex moves this many rows to get one row further towards its side of an arc.
_WRONG_SIDE_COST = 12

#: Vertices with their weights. The weighted sum of their heights is to reach some least value.
_Sum = list[tuple[int, float]]


def untangled(segments: Segments, column: Ints) -> tuple[Ints, Array]:
    """Each vertex's column, and its height in rows.

    ``column`` is negative in a component with no direction. There, and where the graph is too large
    or too dense, a vertex keeps its column and its height is NaN.
    """
    graph = segments.graph
    column = column.copy()
    height = np.full(graph.vertex_count, np.nan)
    if graph.vertex_count > MOST_UNTANGLED:
        return column, height
    sizes = np.bincount(segments.components)
    for component in np.argsort(-sizes, kind="stable")[:_MOST_COMPONENTS].tolist():
        members = np.flatnonzero(segments.components == component)
        if len(members) < 3 or column[members[0]] < 0:
            continue
        if (places := _places(graph.subgraph(members), column[members])) is not None:
            column[members] = places.real
            height[members] = places.imag
    return column, height


def _places(graph: Graph, column: Ints) -> Array | None:
    """Column + i·height for each vertex of a connected graph, or None if dot would take long."""
    pieces = list(_pieces(graph, column))
    if any(len(piece) > MOST_VERTICES for piece in pieces):
        return None
    places = np.zeros(graph.vertex_count, complex)
    for piece in pieces:
        arcs = [(tail, head) for tail, head in graph.subgraph(piece).arcs() if tail != head]
        if not has_ranks(len(piece), arcs):
            return None
        spend(PYTHON_STEP * 1000 * len(piece))
        scene = laid_out((Vertex(v, "") for v in range(len(piece))), (Arc(*ends) for ends in arcs))
        own = _straightened(scene)
        joint = int(column[piece].argmin())
        places[piece] = own - own[joint] + places[piece[joint]]
    return places - places.real.min()


def _pieces(graph: Graph, column: Ints) -> Iterator[Array]:
    """Runs of columns. Each starts at the last vertex of the one before, which no arc passes."""
    counts = np.bincount(column)
    is_joint = counts == 1
    for ends in zip(column[graph.tails].tolist(), column[graph.heads].tolist(), strict=True):
        is_joint[min(ends) + 1 : max(ends)] = False
    borders = [0]
    for joint in np.flatnonzero(is_joint[:-1]).tolist():
        if counts[borders[-1] : joint].sum() >= _PIECE:
            borders.append(joint)
    for first, last in pairwise([*borders, len(counts) - 1]):
        yield np.flatnonzero((first <= column) & (column <= last))


def _straightened(scene: Scene) -> Array:
    xs, column = np.unique([round(vertex.x) for vertex in scene.vertices], return_inverse=True)
    ys = np.array([vertex.y for vertex in scene.vertices])
    from_top = np.argsort(ys)
    stacks = [from_top[column[from_top] == number].tolist() for number in range(len(xs))]
    apart: list[_Sum] = [
        [(lower, 1), (upper, -1)] for stack in stacks for upper, lower in pairwise(stack)
    ]
    aside: list[_Sum] = []
    for arc in scene.arcs:
        start, end = column[[arc.tail, arc.head]].tolist()
        passed = range(min(start, end) + 1, max(start, end))
        for number, y in zip(passed, heights_at(arc, xs[passed].tolist()), strict=True):
            share = (number - start) / (end - start)
            stack = stacks[number]
            above = int(np.searchsorted(ys[stack], y))
            if above > 0:
                aside.append([(arc.tail, 1 - share), (arc.head, share), (stack[above - 1], -1)])
            if above < len(stack):
                aside.append([(stack[above], 1), (arc.tail, share - 1), (arc.head, -share)])
    # dot spreads a high piece far beyond its fullest column, which would make its vertices tiny.
    wanted_height = max(_ROOMY_HEIGHT, *map(len, stacks))
    heights = ys / _DOT_ROW
    heights *= min(wanted_height / max(np.ptp(heights), 1), _MOST_STRETCH)
    return column + 1j * (_nearest(heights, apart, aside) if apart or aside else heights)


def _nearest(heights: Array, apart: Sequence[_Sum], aside: Sequence[_Sum]) -> Array:
    """The nearest heights at which sums ``apart`` reach 1, and those ``aside`` the clearance.

    Crossing arcs can ask for the impossible, so the latter may fall short, at a cost.
    """
    from scipy import sparse
    from scipy.optimize import linprog

    count = len(heights)
    sums = sparse.lil_array((len(apart) + len(aside), count))
    for row, terms in enumerate([*apart, *aside]):
        for vertex, weight in terms:
            sums[row, vertex] = weight
    least = np.r_[np.ones(len(apart)), np.full(len(aside), _CLEARANCE)]
    # The unknowns: how far each vertex moves down, how far up, and how short each side falls.
    shortfalls = sparse.eye_array(len(least), format="csc")[:, len(apart) :]
    gains = sparse.hstack([sums, -sums, shortfalls])
    costs = np.r_[np.ones(2 * count), np.full(len(aside), _WRONG_SIDE_COST)]
    moves = linprog(costs, -gains, sums @ heights - least).x
    return heights + moves[:count] - moves[count : 2 * count]
