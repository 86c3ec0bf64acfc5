"""Superbubbles as nested intervals over the DFS order: a stretch in detail, and an overview.

In the scene, a vertex's id says what it stands for: see :func:`meaning_of`.
"""

from __future__ import annotations

from bisect import bisect
from collections.abc import Iterator
from dataclasses import replace
from itertools import count
from typing import Literal, NamedTuple

import numpy as np

from bubbles.algorithms.superbubbles.auxiliary_dags import SINK, SOURCE, Partition
from bubbles.algorithms.superbubbles.scan import Superbubbles
from bubbles.core.arrays import Array
from bubbles.core.labels import label_of
from bubbles.core.words import clipped, counted
from bubbles.drawing.layout import sized, terse, text_width
from bubbles.drawing.palette import SHAPES, Style
from bubbles.drawing.scene import (
    ARROW_LENGTH,
    VERTEX_HEIGHT,
    Arc,
    Caption,
    LegendEntry,
    Point,
    Scene,
    Vertex,
)

#: The most positions that are drawn at once.
MOST_COLUMNS = 48
#: The overview has this many cells across, and this many depths.
OVERVIEW_CELLS = 240
OVERVIEW_LEVELS = 4

#: The pixels that a stretch takes when it opens across a whole page.
USUAL_WIDTH = 1380

# One superbubble may take this many times the width that a stretch opens with.
_MOST_OVERRUN = 1.38
_MOST_LEVELS = 4
_LONGEST_NAME = 16
_SPACE = 22
_HIGHEST_ARCH = 56
_HEADINGS_X = -52
_NUMBER_ROWS = {"position": 32, "OutParent": 51, "OutChild": 70}
_FIRST_BAR_Y = 97
_BAR_PITCH = 30
_SIGNS = {SOURCE: "−1", SINK: "∞"}

Kind = Literal["position", "superbubble", "gap"]
_KINDS: tuple[Kind, ...] = "position", "superbubble", "gap"
_STYLES = {
    "interval": Style("", "line", 0.16, 1.1, shape="bar"),
    "chosen": Style("", "blue", 0.35, 2.2),
    "weakened": Style(dash=(6, 5)),
    "cut": Style(dash=(1, 5), width=1.6, hollow=True),
    "gap": Style("", "line", 0, dash=(3, 4), shape="box"),
}
_LEGEND = (
    LegendEntry("entrance", "entrance"),
    LegendEntry("exit", "exit"),
    LegendEntry("interval weakened", "weak superbubble"),
    LegendEntry("cut", "arc that counts as −1 and ∞: it closes a cycle, or joins components", True),
    LegendEntry("gap", "more positions: click to go there"),
)


class Window(NamedTuple):
    """The positions from ``start`` up to ``stop``."""

    start: int
    stop: int

    @property
    def width(self) -> int:
        return self.stop - self.start


#: The stretches of the order that are drawn, from left to right.
Windows = tuple[Window, ...]


def meaning_of(id: int) -> tuple[Kind, int]:
    """A position, a superbubble's row, or the first position of a stretch that is left out."""
    number, kind = divmod(id, len(_KINDS))
    return _KINDS[kind], number


def _id(kind: Kind, number: int) -> int:
    return number * len(_KINDS) + _KINDS.index(kind)


def windows_around(parts: Partition, start: int, size: int, room: float = USUAL_WIDTH) -> Windows:
    """These positions, and as many beside them as fit. Of too many to read, the two ends."""
    stop = start + size
    if size <= MOST_COLUMNS and _width(parts, range(start, stop)) <= _MOST_OVERRUN * room:
        return (_grown(parts, start, stop, room),)
    first = window_from(parts, max(start - 1, 0), 1, room / 2)
    last = window_from(parts, min(stop, len(parts.order) - 1), -1, room / 2)
    return first, last


def window_from(parts: Partition, position: int, step: int, room: float = USUAL_WIDTH) -> Window:
    """As many positions as fit, from this one to the right, or with a ``step`` of −1 the left."""
    end = position
    room -= _pitch(parts, position)
    while 0 <= end + step < len(parts.order) and (room := room - _pitch(parts, end + step)) > 0:
        end += step
    return Window(min(position, end), max(position, end) + 1)


def _grown(parts: Partition, start: int, stop: int, room: float) -> Window:
    room -= _width(parts, range(start, stop))
    total = len(parts.order)
    while room > 0 and stop - start < total:
        if start > 0:
            start -= 1
            room -= _pitch(parts, start)
        if stop < total:
            room -= _pitch(parts, stop)
            stop += 1
    # One position takes no more room than the sign that it is left out.
    return Window(0 if start == 1 else start, total if stop == total - 1 else stop)


def _width(parts: Partition, positions: range) -> float:
    return sum(_pitch(parts, position) for position in positions)


def _pitch(parts: Partition, position: int) -> float:
    return max(_vertex(parts, position).width + _SPACE, text_width(f"{len(parts.order)} ", 14))


def _vertex(parts: Partition, position: int) -> Vertex:
    vertex = int(parts.order[position])
    prime = "" if parts.position[vertex] == position else "′"
    label = label_of(parts.graph, vertex)
    tooltip = f"{clipped(label, 200)}{prime}, at position {position:,}"
    short = terse(label, _LONGEST_NAME) + prime
    return sized(Vertex(_id("position", position), short, tooltip=tooltip))


def interval_scene(found: Superbubbles, windows: Windows, selected: int | None = None) -> Scene:
    """The vertices in a row, with arcs above, and their numbers and the intervals below."""
    parts = found.partition
    row = _Row(parts, windows)
    bars, left_out = _bars(found, row, selected)
    scene = Scene(
        (*row.vertices, *bars),
        tuple(_arcs(parts, row)),
        tuple(_numbers(parts, row)),
        _STYLES,
        notice=f"{counted(left_out, 'more level')} of nesting not drawn" if left_out else "",
    )
    if selected is not None:
        scene = _with_selection(scene, found, row, selected)
    styles = {item.style for item in scene.arcs} | {item.style for item in scene.vertices}
    legend = [entry for entry in _LEGEND if any(entry.style in style for style in styles)]
    return replace(scene, legend=tuple(legend))


class _Row:
    """A vertex for each position that is drawn, and one for each stretch that is left out."""

    def __init__(self, parts: Partition, windows: Windows) -> None:
        self.positions = [position for window in windows for position in range(*window)]
        self.vertices: list[Vertex] = []
        #: The first position that each of those stands for.
        self._firsts: list[int] = []
        self._right = 0.0
        done = 0
        for window in windows:
            self._add_gap(done, window.start)
            for position in range(*window):
                self._add(_vertex(parts, position), position, _pitch(parts, position))
            done = window.stop
        self._add_gap(done, len(parts.order))

    def at(self, position: int) -> Vertex:
        return self.vertices[bisect(self._firsts, position) - 1]

    def columns(self, positions: Array) -> Array:
        """The place in ``vertices`` of each position."""
        return np.searchsorted(self._firsts, positions, "right") - 1

    def _add_gap(self, start: int, stop: int) -> None:
        if start < stop:
            tooltip = f"Positions {start:,} to {stop - 1:,}"
            gap = sized(Vertex(_id("gap", start), f"+{stop - start:,}", "gap", tooltip=tooltip))
            self._add(gap, start, gap.width + _SPACE)

    def _add(self, vertex: Vertex, first: int, pitch: float) -> None:
        self.vertices.append(vertex._replace(x=round(self._right + pitch / 2, 1)))
        self._firsts.append(first)
        self._right += pitch


def _numbers(parts: Partition, row: _Row) -> Iterator[Caption]:
    for heading, y in _NUMBER_ROWS.items():
        yield Caption(heading, _HEADINGS_X, y)
    for position in row.positions:
        numbers = position, int(parts.out_parent[position]), int(parts.out_child[position])
        for number, y in zip(numbers, _NUMBER_ROWS.values(), strict=True):
            yield Caption(_SIGNS.get(number, str(number)), row.at(position).x, y)


def _arcs(parts: Partition, row: _Row) -> Iterator[Arc]:
    """The arcs of the auxiliary DAGs, and dotted those that the DAGs leave out."""
    graph = parts.graph
    vertices = np.unique(parts.order[row.positions])
    incoming = [graph.into_arcs[graph.into.start[v] : graph.into.start[v + 1]] for v in vertices]
    arcs = np.unique(np.concatenate([graph.arcs_from(vertices), *incoming]))
    own = parts.part[graph.tails[arcs]]
    other = parts.part[graph.heads[arcs]]
    tails = parts.position[graph.tails[arcs]]
    heads = parts.position[graph.heads[arcs]]
    is_split = (parts.copies[own] >= 0) & (heads == parts.starts[own]) & (tails != heads)
    heads = np.where(is_split, parts.copies[own], heads)
    is_kept = (own == other) & (tails < heads)
    # A hub has many arcs to one stretch that is left out. One is drawn, a dotted one if any is.
    columns = np.stack([row.columns(tails), row.columns(heads)], axis=1)  # (arcs, 2)
    dotted_first = np.argsort(is_kept, kind="stable")
    pairs, firsts = np.unique(columns[dotted_first], axis=0, return_index=True)
    for (first, last), kept in zip(pairs.tolist(), is_kept[dotted_first[firsts]], strict=True):
        tail = row.vertices[first]
        head = row.vertices[last]
        if tail.style == head.style == "gap":
            continue
        curve = _straight(tail, head) if last == first + 1 else _arch(tail, head)
        yield Arc(tail.id, head.id, "" if kept else "cut", curve=curve)


def _straight(tail: Vertex, head: Vertex) -> tuple[Point, ...]:
    start = tail.x + tail.width / 2 + 3, 0.0
    tip = head.x - head.width / 2 - 3
    end = tip - ARROW_LENGTH, 0.0
    return start, start, end, end, (tip, 0.0)


def _arch(tail: Vertex, head: Vertex) -> tuple[Point, ...]:
    """The longer, the higher, so that nested arcs stay apart. Empty for a loop."""
    span = head.x - tail.x
    if not span:
        return ()
    side = 1 if span > 0 else -1
    rim = -VERTEX_HEIGHT / 2 - 2
    # A cubic curve rises three quarters of the way to its control points.
    control = round(rim - _HIGHEST_ARCH / 0.75 * abs(span) / (abs(span) + 170), 1)
    lean = side * min(abs(span) / 5, 40)
    start = tail.x + side * 6
    tip = head.x - side * 6
    end = tip - side * 5, rim - 7
    return (start, rim), (start + lean, control), (end[0] - lean, control), end, (tip, rim)


def _bars(found: Superbubbles, row: _Row, selected: int | None) -> tuple[list[Vertex], int]:
    """A bar for each superbubble in view at the depths nearest the selected one's.

    Also gives the number of depths that this leaves out.
    """
    positions = np.array(row.positions)
    before = int(np.searchsorted(found.start, positions[-1], "right"))
    starts = found.start[:before]
    first_shown = positions[np.searchsorted(positions, starts)]
    rows = np.flatnonzero(first_shown < starts + found.size[:before])
    depths = np.unique(found.depth[rows])
    own = 0 if selected is None else int(np.searchsorted(depths, found.depth[selected]))
    first = max(min(own - 1, len(depths) - _MOST_LEVELS), 0)
    kept = depths[first : first + _MOST_LEVELS]
    bars = []
    for y, depth in zip(count(_FIRST_BAR_Y, _BAR_PITCH), kept.tolist()):
        level = rows[found.depth[rows] == depth]
        bars += [_bar(found, row, number, y) for number in level.tolist()]
    return bars, len(depths) - len(kept)


def _bar(found: Superbubbles, row: _Row, number: int, y: float) -> Vertex:
    start = int(found.start[number])
    size = int(found.size[number])
    left = row.at(start).x
    right = row.at(start + size - 1).x
    name = superbubble_name(found, number)
    # Two bars of a chain share a vertex, and stay a little apart under it.
    width = right - left - 4
    label = sized(Vertex(0, name)).label
    return Vertex(
        _id("superbubble", number),
        label if text_width(label) <= width + 12 else "",
        "interval weakened" if found.weak[number] else "interval",
        tooltip=f"{name}: {size:,} vertices, at depth {found.depth[number]:,}",
        x=(left + right) / 2,
        y=y,
        width=width - 2 * SHAPES["bar"].margin * VERTEX_HEIGHT,
    )


def superbubble_name(found: Superbubbles, row: int) -> str:
    graph = found.partition.graph
    ends = (label_of(graph, int(end[row])) for end in (found.entrance, found.exit))
    return "⟨{}, {}⟩".format(*(clipped(end, 60) for end in ends))


def _with_selection(scene: Scene, found: Superbubbles, row: _Row, selected: int) -> Scene:
    first = int(found.start[selected])
    last = first + int(found.size[selected]) - 1
    inside = {row.at(position).id for position in row.positions if first <= position <= last}
    vertices = dict.fromkeys(inside, "interior")
    vertices[_id("position", first)] = "entrance"
    vertices[_id("position", last)] = "exit"
    vertices[_id("superbubble", selected)] = "chosen"
    # An arc to a stretch that is left out is its own too, unless it is at the far side of an end.
    tails = inside - {_id("position", last)}
    heads = inside - {_id("position", first)}
    arcs = {arc[:2]: "interior" for arc in scene.arcs if arc.tail in tails or arc.head in heads}
    return scene.styled(vertices, arcs)


def overview(found: Superbubbles) -> list[tuple[int, int, int]]:
    """The outermost superbubbles as a depth, a first cell and a last cell.

    In a long order many share their cells, and are given once. A short one has a cell a position.
    """
    total = len(found.order)
    cells = min(total, OVERVIEW_CELLS)
    rows = np.flatnonzero(found.depth < OVERVIEW_LEVELS)
    starts = found.start[rows].astype(np.int64)
    firsts = starts * cells // total
    lasts = (starts + found.size[rows] - 1) * cells // total
    codes = np.unique((found.depth[rows] * cells + firsts) * cells + lasts)
    marks = np.unravel_index(codes, (OVERVIEW_LEVELS, cells, cells))
    return list(zip(*(part.tolist() for part in marks), strict=True))
