"""A long, thin picture wound into rows like a line of text, so that it can be shown larger.

A row ends between two columns of vertices, where few arcs pass. Each of those turns into a lane
of its own beneath the row, and runs back to the start of the next. The turns nest, so winding adds
no crossing. Where the rows end depends only on the picture and on their number, so all panels with
as many rows show the same shape.
"""

from __future__ import annotations

import math
from bisect import bisect
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple, TypeAlias

import numpy as np

from bubbles.drawing.marks import flattened
from bubbles.drawing.scene import ARROW_LENGTH, Ends, Point, Scene

#: The pixels across and down that a panel has for a picture.
Room: TypeAlias = tuple[float, float]
Curve: TypeAlias = tuple[Point, ...]

#: At this scale a picture is read with ease, and so is not wound.
EASY_SCALE = 0.75
# Rows are harder to follow than one line, so they must enlarge the picture by this much.
_LEAST_GAIN = 1.15
_MOST_LANES = 8
_LANE = 9
_TURN = 12
_MOST_ROWS = 12
# How far a row's end may move, as a share of a row, to pass between two superbubbles and not
# through one, and to be crossed by the fewest arcs.
_SHIFT_FOR_A_WAIST = 0.45
_SHIFT_FOR_FEWER_ARCS = 0.22
# The share of its scale that a winding is worth if it has to part a superbubble.
_WORTH_IF_PARTING = 0.85
# The same for each row, so that panels of about one size choose the same number.
_WORTH_AFTER_A_ROW = 0.95
# The room that a vertex needs above its centre, for a note, and below it.
_ABOVE = 38
_BELOW = 26
_AROUND_FLAT = 12
# A cut lies just before the arrowheads, where arcs have done their climbing.
_BEFORE_COLUMN = ARROW_LENGTH + 5
_BISECTIONS = 20


class _Drawing(NamedTuple):
    """What winding needs of a scene. Scenes that differ only in their styles share it."""

    #: The x, y and width of each vertex.
    boxes: tuple[tuple[float, float, float], ...]
    curves: tuple[Curve, ...]
    #: The tail and head of each curve.
    ends: tuple[Ends, ...]
    is_flat: bool


class _Cut(NamedTuple):
    """A vertical line that meets no vertex, and no arc twice."""

    x: float
    #: The arcs that cross it, from the top.
    arcs: tuple[int, ...] = ()
    #: Whether they all leave or enter as few vertices as anywhere, as between two superbubbles.
    is_waist: bool = True


class _Row(NamedTuple):
    start: _Cut
    end: _Cut
    top: float
    bottom: float

    @property
    def width(self) -> float:
        turns = len(self.start.arcs) + len(self.end.arcs)
        return self.end.x - self.start.x + _LANE * turns + 2 * _TURN

    @property
    def height(self) -> float:
        """With the lanes beneath it."""
        return self.bottom - self.top + _LANE * len(self.end.arcs)


def wrapped(scene: Scene, width: float, height: float, below: float = EASY_SCALE) -> Scene:
    """The scene in as many rows as suit a panel, if in one its scale would be ``below`` that."""
    boxes = tuple((vertex.x, vertex.y, vertex.width) for vertex in scene.vertices)
    curves = tuple(arc.curve for arc in scene.arcs)
    ends = tuple(arc[:2] for arc in scene.arcs)
    drawing = _Drawing(boxes, curves, ends, all(vertex.is_flat for vertex in scene.vertices))
    wound = _wound(drawing, (width, height), below) if boxes else None
    if wound is None:
        return scene
    vertices = zip(scene.vertices, wound.boxes, strict=True)
    arcs = zip(scene.arcs, wound.curves, strict=True)
    return replace(
        scene,
        vertices=tuple(vertex._replace(x=x, y=y) for vertex, (x, y, _) in vertices),
        arcs=tuple(arc._replace(curve=curve) for arc, curve in arcs),
        wind_below=0,
    )


def fitted(scene: Scene, room: Room) -> Scene:
    """The scene wound to suit its room, unless its vertices must stay where they are."""
    return wrapped(scene, *room, scene.wind_below) if scene.wind_below else scene


def fitted_scale(scene: Scene, room: Room) -> float:
    """The scale at which all of the scene fits its room, once it is wound."""
    left, top, right, bottom = fitted(scene, room).bounds()
    return min(room[0] / max(right - left, 1), room[1] / max(bottom - top, 1))


@lru_cache(maxsize=128)
def _wound(drawing: _Drawing, room: Room, below: float) -> _Drawing | None:
    """None if one row is good enough, or no worse."""
    courses = [flattened(curve[:-1], 6) if curve else [] for curve in drawing.curves]
    points = [point for course in courses for point in course]
    above, beneath = (_AROUND_FLAT, _AROUND_FLAT) if drawing.is_flat else (_ABOVE, _BELOW)
    for x, y, width in drawing.boxes:
        points += (x - width / 2, y - above), (x + width / 2, y + beneath)
    outline = np.array(sorted(points))  # (points, 2)
    left, top = outline.min(axis=0).tolist()
    right, bottom = outline.max(axis=0).tolist()
    scale = _scale([_Row(_Cut(left), _Cut(right), top, bottom)], room)
    if scale >= below:
        return None
    cuts = [_Cut(left), *_cuts(drawing, courses), _Cut(right + 1)]
    slices = _slices(cuts, outline, drawing)
    counts = range(2, min(len(slices), _MOST_ROWS) + 1)
    windings = [_even_rows(slices, count) for count in counts]
    best = max(windings, key=lambda rows: _merit(rows, room), default=None)
    if best is None or _scale(best, room) < _LEAST_GAIN * scale:
        return None
    return _in_rows(drawing, best)


def _scale(rows: Sequence[_Row], room: Room) -> float:
    width = max(row.width for row in rows)
    height = sum(row.height for row in rows)
    return min(room[0] / width, room[1] / height, 1)


def _merit(rows: Sequence[_Row], room: Room) -> float:
    is_parting = not all(row.end.is_waist for row in rows)
    worth = _WORTH_AFTER_A_ROW ** len(rows) * (_WORTH_IF_PARTING if is_parting else 1)
    return _scale(rows, room) * worth


def _cuts(drawing: _Drawing, courses: list[list[Point]]) -> list[_Cut]:
    """The places between two columns where a row may end."""
    sides = sorted((x - width / 2, x + width / 2) for x, _, width in drawing.boxes)
    places = []
    reach = sides[0][1]
    for left, right in sides:
        if left - reach > 2 * ARROW_LENGTH:
            places.append(max((reach + left) / 2, left - _BEFORE_COLUMN))
        reach = max(reach, right)
    crossing: list[list[int]] = [[] for _ in places]
    for arc, course in enumerate(courses):
        # The arrowhead counts too. A cut through it is then met twice, and so is not used.
        way = [*course, *drawing.curves[arc][-1:], *course[-1:]]
        for before, after in pairwise(bisect(places, x) for x, _ in way):
            for place in range(min(before, after), max(before, after)):
                crossing[place].append(arc)
    cuts = []
    for x, arcs in zip(places, crossing, strict=True):
        if len(arcs) <= _MOST_LANES and len(set(arcs)) == len(arcs):
            heights = {arc: _split(drawing.curves[arc][:-1], x)[1][0][1] for arc in arcs}
            cuts.append(_Cut(x, tuple(sorted(arcs, key=heights.__getitem__))))
    girths = [_girth(cut, drawing) for cut in cuts]
    least = min(filter(None, girths), default=0)
    return [cut._replace(is_waist=girth <= least) for cut, girth in zip(cuts, girths, strict=True)]


def _girth(cut: _Cut, drawing: _Drawing) -> int:
    """How many vertices the crossing arcs have, on the side where they have fewer."""
    lefts = set()
    rights = set()
    for arc in cut.arcs:
        runs_right = drawing.curves[arc][0][0] < cut.x
        left, right = drawing.ends[arc] if runs_right else drawing.ends[arc][::-1]
        lefts.add(left)
        rights.add(right)
    return min(len(lefts), len(rights))


def _slices(cuts: list[_Cut], outline: np.ndarray, drawing: _Drawing) -> list[_Row]:
    """The shortest rows: one from each cut to the next."""
    slices = []
    for start, end in pairwise(cuts):
        first, past = np.searchsorted(outline[:, 0], (start.x, end.x))
        heights = outline[first:past, 1].tolist()
        for cut in start, end:
            heights += [_split(drawing.curves[arc][:-1], cut.x)[1][0][1] for arc in cut.arcs]
        slices.append(_Row(start, end, min(heights) - _LANE, max(heights) + _LANE))
    return slices


def _even_rows(slices: list[_Row], count: int) -> list[_Row]:
    """This many rows of about one width, which end where that parts the least."""
    cuts = [slices[0].start, *(each.end for each in slices)]
    xs = np.array([cut.x for cut in cuts])
    widths = (xs - xs[:, None]) * count / np.ptp(xs)  # (start, end), in rows of the mean width
    lanes = np.array([len(cut.arcs) for cut in cuts])
    busyness = np.log2(np.clip(lanes / min(lanes[lanes > 0], default=1), 1, 2))
    is_parting = np.array([not cut.is_waist for cut in cuts])
    # Moving a row's end by d from the even place adds 2d² to the sum of the squared widths.
    tolls = 2 * (_SHIFT_FOR_A_WAIST**2 * is_parting + _SHIFT_FOR_FEWER_ARCS**2 * busyness)
    costs = np.where(widths > 0, widths**2 + tolls, np.inf)
    least = costs[0]  # of the rows so far, for each cut at which they may end
    best_starts = []
    for _ in range(count - 1):
        totals = least[:, None] + costs
        best_starts.append(totals.argmin(axis=0))
        least = totals.min(axis=0)
    borders = [len(slices)]
    for starts in reversed(best_starts):
        borders.insert(0, int(starts[borders[0]]))
    return [_joined(slices[first:past]) for first, past in pairwise([0, *borders])]


def _joined(slices: list[_Row]) -> _Row:
    top = min(each.top for each in slices)
    bottom = max(each.bottom for each in slices)
    return _Row(slices[0].start, slices[-1].end, top, bottom)


def _in_rows(drawing: _Drawing, rows: list[_Row]) -> _Drawing:
    borders = [row.end.x for row in rows[:-1]]
    tops = np.cumsum([0, *(row.height for row in rows)]).tolist()

    def moved(points: Sequence[Point], number: int) -> list[Point]:
        row = rows[number]
        down = tops[number] - row.top
        return [(round(x - row.start.x, 1), round(y + down, 1)) for x, y in points]

    def way_back(arc: int, point: Point, number: int) -> list[Point]:
        """From the end of a row to the start of the next. The topmost arc takes the lowest lane."""
        arcs = rows[number].end.arcs
        above = arcs.index(arc)
        below = len(arcs) - 1 - above
        (start,) = moved([point], number)
        (end,) = moved([point], number + 1)
        lane = tops[number + 1] - _LANE * (above + 0.5)
        right = start[0] + _TURN + _LANE * below
        left = end[0] - _TURN - _LANE * above
        corners = (right, start[1]), (right, lane), (left, lane), (left, end[1])
        return _rounded([start, *corners, end])

    def wound_curve(arc: int, curve: Curve) -> Curve:
        rest = list(curve[:-1])
        number = bisect(borders, rest[0][0])
        last = bisect(borders, rest[-1][0])
        step = 1 if last > number else -1
        points = moved(rest[:1], number)
        while number != last:
            upper = min(number, number + step)
            part, rest = _split(rest, borders[upper])
            points += moved(part[1:], number)
            points += way_back(arc, rest[0], upper)[::step][1:]
            number += step
        return (*points, *moved([*rest[1:], curve[-1]], last))

    boxes = tuple((*moved([(x, y)], bisect(borders, x))[0], w) for x, y, w in drawing.boxes)
    curves = tuple(curve and wound_curve(arc, curve) for arc, curve in enumerate(drawing.curves))
    return drawing._replace(boxes=boxes, curves=curves)


def _split(spline: Sequence[Point], x: float) -> tuple[list[Point], list[Point]]:
    """The parts of a spline before and after it crosses a vertical line."""
    starts_left = spline[0][0] < x
    ends = range(3, len(spline), 3)
    end = next((end for end in ends if (spline[end][0] < x) != starts_left), ends[-1])
    piece = spline[end - 3 : end + 1]
    early = 0.0
    late = 1.0
    for _ in range(_BISECTIONS):
        middle = (early + late) / 2
        before, after = _halves(piece, middle)
        if (after[0][0] < x) == starts_left:
            early = middle
        else:
            late = middle
    return [*spline[: end - 3], *before], [*after, *spline[end + 1 :]]


def _halves(piece: Sequence[Point], time: float) -> tuple[list[Point], list[Point]]:
    """De Casteljau's split of one cubic curve."""
    levels = [list(piece)]
    while len(levels[-1]) > 1:
        levels.append([_between(*pair, time) for pair in pairwise(levels[-1])])
    return [level[0] for level in levels], [level[-1] for level in reversed(levels)]


def _rounded(corners: list[Point]) -> list[Point]:
    """A spline along straight lines, which cuts each corner."""
    spline = [corners[0]]
    for before, corner, after in zip(corners, corners[1:], corners[2:], strict=False):
        entering = _towards(corner, before)
        spline += spline[-1], entering, entering, corner, corner, _towards(corner, after)
    return [*spline, spline[-1], corners[-1], corners[-1]]


def _towards(corner: Point, other: Point) -> Point:
    x, y = _between(corner, other, min(_TURN / (math.dist(corner, other) or 1), 0.5))
    return round(x, 1), round(y, 1)


def _between(one: Point, other: Point, share: float) -> Point:
    return one[0] + (other[0] - one[0]) * share, one[1] + (other[1] - one[1]) * share
