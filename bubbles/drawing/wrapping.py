"""A long, thin picture broken into rows like a line of text, so that it can be shown larger."""

from __future__ import annotations

from bisect import bisect
from dataclasses import replace
from itertools import pairwise

from bubbles.drawing.scene import ARROW_LENGTH, Point, Scene, Vertex

_MOST_ROWS = 4
# Rows are harder to follow than one line, so they must enlarge the picture by this much.
_LEAST_GAIN = 1.2
_TURN = 36
_LANE = 16
_GAP = 3


def wrapped(scene: Scene, width: float, height: float) -> Scene:
    """The scene in as many rows as suit a panel of this size. A row ends where one arc leads on."""

    def scale(other: Scene) -> float:
        left, top, right, bottom = other.bounds()
        return min(width / (right - left or 1), height / (bottom - top or 1), 1)

    enough = _LEAST_GAIN * scale(scene)
    if enough > 1 or not (narrows := _narrows(scene)):
        return scene
    best = max((_in_rows(scene, narrows, rows) for rows in range(2, _MOST_ROWS + 1)), key=scale)
    return best if scale(best) >= enough else scene


def _narrows(scene: Scene) -> list[float]:
    """Each x that no vertex covers, and that just one arc crosses, from left to right."""
    x = {vertex.id: vertex.x for vertex in scene.vertices}
    courses = [[x[arc.tail], *(at[0] for at in arc.curve), x[arc.head]] for arc in scene.arcs]
    narrows = []
    for before, after in pairwise(sorted(set(x.values()))):
        middle = (before + after) / 2
        crossing = [course for course in courses if min(course) < middle < max(course)]
        is_clear = all(abs(vertex.x - middle) > vertex.width / 2 for vertex in scene.vertices)
        if is_clear and len(crossing) == 1 and crossing[0][0] < middle < crossing[0][-1]:
            narrows.append(middle)
    return narrows


def _in_rows(scene: Scene, narrows: list[float], count: int) -> Scene:
    left, top, right, bottom = scene.bounds()
    even = (left + (right - left) * row / count for row in range(1, count))
    cuts = sorted({min(narrows, key=lambda x: abs(x - wanted)) for wanted in even})
    starts = [left, *cuts]
    pitch = bottom - top + _LANE
    row_of = {vertex.id: bisect(cuts, vertex.x) for vertex in scene.vertices}

    def moved(x: float, y: float, row: int) -> Point:
        return x - starts[row], y + row * pitch

    vertices = {}
    for vertex in scene.vertices:
        x, y = moved(vertex.x, vertex.y, row_of[vertex.id])
        vertices[vertex.id] = vertex._replace(x=x, y=y)
    arcs = []
    for arc in scene.arcs:
        row = row_of[arc.tail]
        if row == row_of[arc.head]:
            curve = tuple(moved(x, y, row) for x, y in arc.curve)
        else:
            lane = bottom + row * pitch + _LANE / 2
            curve = _way_back(vertices[arc.tail], vertices[arc.head], lane)
        arcs.append(arc._replace(curve=curve))
    return replace(scene, vertices=tuple(vertices.values()), arcs=tuple(arcs))


def _way_back(tail: Vertex, head: Vertex, lane: float) -> tuple[Point, ...]:
    """From the end of one row, along the lane below it, to the start of the next."""
    start = tail.x + tail.width / 2 + _GAP
    tip = head.x - head.width / 2 - _GAP
    end = tip - ARROW_LENGTH
    down = (start, tail.y), (start + _TURN, tail.y), (start + _TURN, lane), (start, lane)
    back = (start, lane), (end, lane), (end, lane)
    onward = (end - _TURN, lane), (end - _TURN, head.y), (end, head.y)
    return *down, *back, *onward, (tip, head.y)
