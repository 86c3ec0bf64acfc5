"""A picture in columns, pressed into the least height that its fullest column allows.

dot spreads a graph out to keep its arcs straight, which makes a workflow twice as high as it need
be. Here each column keeps dot's order of vertices and passing arcs, so no crossing is added. An arc
runs level through a column and bends only between two, so it meets no vertex.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache
from itertools import pairwise

import numpy as np

from bubbles.drawing.marks import flattened
from bubbles.drawing.scene import ARROW_LENGTH, Arc, Point, Scene, Vertex

# The height that a passing arc takes, and the gap between two vertices.
_LANE = 3
_GAP = 3
_ARROW_GAP = 3
# Thin columns may spread over this height, which lets their arcs run straight.
_LEAST_HEIGHT = 150
# The width in which arcs bend grows with the height that they have to climb.
_BEND_PER_CLIMB = 0.1
_NARROWEST_BEND = 16
_WIDEST_BEND = 44
# An arc against the flow meets its ends this much lower, to stay apart from its opposite.
_BACKWARD_DROP = 6
_SWEEPS = 8
# A long arc holds itself level this strongly, so that it does not climb in many small steps.
_STIFFNESS = 200


@dataclass(eq=False)
class _Slot:
    """The place in a column of one vertex, or of one arc that passes."""

    column: int
    y: float
    height: float
    width: float = 0
    neighbours: list[_Slot] = field(default_factory=list)


def packed(scene: Scene) -> Scene:
    """The scene pressed together. It must be laid out in ranks, from left to right."""
    vertices, arcs = _packed(scene.vertices, scene.arcs)
    return replace(scene, vertices=vertices, arcs=arcs)


def heights_at(arc: Arc, xs: Sequence[float]) -> list[float]:
    """The y at which an arc passes each of these columns."""
    if not xs:
        return []
    own_xs, own_ys = zip(*sorted(flattened(arc.curve[:-1], 8)), strict=True)
    return np.interp(xs, own_xs, own_ys).tolist()


@lru_cache(maxsize=32)
def _packed(
    vertices: tuple[Vertex, ...], arcs: tuple[Arc, ...]
) -> tuple[tuple[Vertex, ...], tuple[Arc, ...]]:
    old_xs = sorted({round(vertex.x) for vertex in vertices})
    slot_of = {
        v.id: _Slot(old_xs.index(round(v.x)), v.y, v.height + _GAP, v.width) for v in vertices
    }
    ways = [_way(arc, slot_of[arc.tail], slot_of[arc.head], old_xs) for arc in arcs]
    columns: list[list[_Slot]] = [[] for _ in old_xs]
    for slot in [*slot_of.values(), *(slot for way in ways for slot in way[1:-1])]:
        columns[slot.column].append(slot)
    for way in ways:
        for one, other in pairwise(way):
            one.neighbours.append(other)
            other.neighbours.append(one)
    _press(columns)
    sides = _sides(columns)
    moved = {}
    for vertex in vertices:
        slot = slot_of[vertex.id]
        moved[vertex.id] = vertex._replace(x=sum(sides[slot.column]) / 2, y=slot.y)
    curves = (
        _curve(way, sides) if way else _loop(moved[arc.tail])
        for arc, way in zip(arcs, ways, strict=True)
    )
    bent = (arc._replace(curve=curve) for arc, curve in zip(arcs, curves, strict=True))
    return tuple(moved.values()), tuple(bent)


def _way(arc: Arc, tail: _Slot, head: _Slot, old_xs: list[int]) -> list[_Slot]:
    """A slot in each column from the tail to the head. A loop has none."""
    if tail.column == head.column:
        return []
    step = 1 if tail.column < head.column else -1
    passed = range(tail.column + step, head.column, step)
    heights = heights_at(arc, [old_xs[column] for column in passed])
    return [tail, *(_Slot(c, y, _LANE) for c, y in zip(passed, heights, strict=True)), head]


def _press(columns: list[list[_Slot]]) -> None:
    """Give each slot its y: level with its neighbours, as far as the order and the height allow."""
    height = max(_LEAST_HEIGHT, *(sum(slot.height for slot in column) for column in columns))
    old_ys = [slot.y for column in columns for slot in column]
    top = min(old_ys)
    shrinking = min(height / (max(old_ys) - top + 1), 1)
    for column in columns:
        column.sort(key=lambda slot: slot.y)
        _stack(column, [(slot.y - top) * shrinking for slot in column], height)
    for column in (columns + columns[::-1]) * _SWEEPS:
        _stack(column, [_wanted_y(slot) for slot in column], height)


def _wanted_y(slot: _Slot) -> float:
    if not slot.neighbours:
        return slot.y
    pulls = [(other.y, _pull(other, slot)) for other in slot.neighbours]
    return sum(y * pull for y, pull in pulls) / sum(pull for _, pull in pulls)


def _pull(neighbour: _Slot, slot: _Slot) -> float:
    if not neighbour.width and not slot.width:
        return _STIFFNESS
    # A hub cannot be level with all of its neighbours, so it pulls each of them little.
    return 1 / len(neighbour.neighbours) ** 2


def _stack(column: list[_Slot], wanted: list[float], height: float) -> None:
    from scipy.optimize import isotonic_regression

    heights = np.array([slot.height for slot in column])
    closest = np.cumsum(heights) - heights / 2  # where each would lie with no gaps
    # The slots stay apart and in order exactly if the spare room above them never falls.
    spare = isotonic_regression(wanted - closest).x.clip(0, height - heights.sum())
    for slot, y in zip(column, (closest + spare).tolist(), strict=True):
        slot.y = round(y, 1)


def _sides(columns: list[list[_Slot]]) -> list[tuple[float, float]]:
    """The left and right side of each column, with room for its arrowheads."""
    climbs: dict[int, float] = defaultdict(float)
    for slot in (slot for column in columns for slot in column):
        for other in slot.neighbours:
            before = min(slot.column, other.column)
            climbs[before] = max(climbs[before], abs(slot.y - other.y))
    sides = []
    left = 0.0
    for number, column in enumerate(columns):
        right = left + max(slot.width for slot in column)
        sides.append((left, right))
        bend = min(max(_BEND_PER_CLIMB * climbs[number], _NARROWEST_BEND), _WIDEST_BEND)
        left = right + round(bend) + ARROW_LENGTH + 2 * _ARROW_GAP
    return sides


def _loop(vertex: Vertex) -> tuple[Point, ...]:
    """At the vertex's right end, since the next vertex lies just above it."""
    offsets = (-1, -7), (16, -15), (22, 8), (10, 6), (1, 5)
    return tuple((vertex.x + vertex.width / 2 + dx, vertex.y + dy) for dx, dy in offsets)


def _curve(way: list[_Slot], sides: list[tuple[float, float]]) -> tuple[Point, ...]:
    step = way[1].column - way[0].column  # 1 with the flow, and −1 against it
    ys = [slot.y for slot in way]
    if step < 0:
        ys[0] += _BACKWARD_DROP
        ys[-1] += _BACKWARD_DROP
    start = sum(sides[way[0].column]) / 2 + step * (way[0].width / 2 + _ARROW_GAP)
    tip = sum(sides[way[-1].column]) / 2 - step * (way[-1].width / 2 + _ARROW_GAP)
    spline = [(start, ys[0])]

    def run_level_to(x: float) -> None:
        end = x, spline[-1][1]
        if end != spline[-1]:
            spline.extend([spline[-1], end, end])

    for (one, other), (from_y, to_y) in zip(pairwise(way), pairwise(ys), strict=True):
        leaving = sides[one.column][::step][1] + step * _ARROW_GAP
        entering = sides[other.column][::step][0] - step * (_ARROW_GAP + ARROW_LENGTH)
        middle = (leaving + entering) / 2
        run_level_to(leaving)
        spline.extend([(middle, from_y), (middle, to_y), (entering, to_y)])
    run_level_to(tip - step * ARROW_LENGTH)
    return (*spline, (tip, ys[-1]))
