"""A scene as lines, polygons and texts, for the SVG and PNG writers.

``canvas/painter.js`` paints the same marks in the browser, and a test holds the two equal.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple, TypeAlias

from bubbles.core.words import OVERLINE
from bubbles.drawing.layout import DETAIL_SIZE, text_width
from bubbles.drawing.palette import PLAIN, SHAPES, STYLES, Look, Theme, colour, look
from bubbles.drawing.scene import (
    ARROW_LENGTH,
    Arc,
    LegendEntry,
    Point,
    Scene,
    Vertex,
)

_MARGIN = 14
_LEGEND_ROW = 24


class Line(NamedTuple):
    points: Sequence[Point]
    colour: str
    width: float
    opacity: float = 1
    dash: Sequence[float] = ()
    #: A line with a fill is closed.
    fill: str | None = None


class Text(NamedTuple):
    text: str
    x: float
    y: float
    size: float
    colour: str
    opacity: float = 1
    centred: bool = True
    overlined: bool = False


Mark: TypeAlias = Line | Text


class Artwork(NamedTuple):
    marks: list[Mark]
    left: float
    top: float
    width: float
    height: float
    paper: str

    @property
    def texts(self) -> list[str]:
        return [mark.text for mark in self.marks if isinstance(mark, Text)]


def sheet_of(scene: Scene, theme: Theme = "light") -> Artwork:
    """Every mark of a scene, back to front, with its legend and notice beneath."""
    painter = _Painter(scene, theme)
    left, top, right, bottom = scene.bounds()
    marks = list(painter.picture())
    right = max(right, left + text_width(scene.notice, 12))
    entries = scene.legend_entries()
    x = left
    wrap_at = max(right, left + 420)
    if entries:
        bottom += _LEGEND_ROW
    for entry in entries:
        width = 46 + text_width(entry.text, 13)
        if x > left and x + width > wrap_at:
            x = left
            bottom = bottom + _LEGEND_ROW
        marks += painter.legend_entry(entry, x, bottom - 8)
        x += width
        right = max(right, x)
    if scene.notice:
        bottom += _LEGEND_ROW
        marks.append(Text(scene.notice, left, bottom - 8, 12, painter.muted, centred=False))
    size = right - left + 2 * _MARGIN, bottom - top + 2 * _MARGIN
    return Artwork(marks, left - _MARGIN, top - _MARGIN, *size, painter.paper)


class _Painter:
    def __init__(self, scene: Scene, theme: Theme) -> None:
        self.scene = scene
        self.plain = look(PLAIN, theme)
        self.looks = {name: look(s, theme) for name, s in {**STYLES, **scene.styles}.items()}
        self.paper, self.ink, self.muted = (colour(n, theme) for n in ("paper", "ink", "muted"))

    def look_of(self, style: str) -> Look:
        result = dict(self.plain)
        for name in style.split():
            result |= self.looks.get(name, {})
        return result

    def picture(self) -> Iterator[Mark]:
        vertices = {vertex.id: vertex for vertex in self.scene.vertices}
        arcs = [
            arc._replace(curve=arc.curve or bow(vertices[arc.tail], vertices[arc.head]))
            for arc in self.scene.arcs
            if arc.tail in vertices and arc.head in vertices
        ]
        # Thin arcs go first, so that lit ones lie on top. Small texts go last, to stay legible.
        for arc in sorted(arcs, key=lambda arc: self.look_of(arc.style)["width"]):
            yield from self.arc(arc)
        for vertex in self.scene.vertices:
            yield from self.vertex(vertex)
        yield from self.small_texts(arcs)
        for text, x, y in self.scene.captions:
            yield Text(text, x, y, 14, self.muted)

    def small_texts(self, arcs: list[Arc]) -> Iterator[Text]:
        for arc in arcs:
            if arc.label and (opacity := self.look_of(arc.style)["opacity"]):
                points = flattened(arc.curve[:-1])
                x, y = points[len(points) // 2]
                yield Text(arc.label, x, y - 11, 12, self.muted, opacity)
        for vertex in self.scene.vertices:
            opacity = self.look_of(vertex.style)["opacity"]
            if vertex.note and opacity:
                y = vertex.y - vertex.height / 2 - 13
                yield Text(vertex.note, vertex.x, y, 12, self.muted, opacity)
            if vertex.more and opacity:
                yield Text(f"+{vertex.more:,}", vertex.x, vertex.y + 27, 10, self.muted, opacity)

    def arc(self, arc: Arc) -> Iterator[Mark]:
        style = self.look_of(arc.style)
        curve = arc.curve
        tone = style["colour"]
        width = style["width"]
        opacity = style["opacity"]
        if not opacity:
            return
        points = flattened(curve[:-1])
        if "halo" in style:
            yield Line(points, style["halo"], width + 9, 0.6)
        yield Line(points, tone, width, opacity, style["dash"])
        fill = self.paper if style["hollow"] else tone
        yield Line(
            _arrowhead(curve[-2], curve[-1], width), tone, min(width, 1.8), opacity, fill=fill
        )

    def vertex(self, vertex: Vertex, scale: float = 1) -> Iterator[Mark]:
        style = self.look_of(vertex.style)
        tone = style["colour"]
        opacity = style["opacity"]
        if not opacity:
            return

        def outline(grown: float) -> list[Point]:
            shape = _outline(style["shape"], vertex, grown)
            return [(vertex.x + x * scale, vertex.y + y * scale) for x, y in shape]

        if "halo" in style:
            yield Line(outline(8), style["halo"], 0, 0.6, fill=style["halo"])
        if style["ring"]:
            yield Line(outline(2 / scale), tone, 1.2, opacity, fill=self.paper)
        width = min(style["width"], 2.2 * scale**0.5)
        body = outline(-1.6 if style["ring"] else 0)
        yield Line(body, tone, width, opacity, style["dash"], style["fill"])
        label = vertex.label.replace(OVERLINE, "")
        y = vertex.y - 6 if vertex.detail else vertex.y
        yield Text(label, vertex.x, y, 15, self.ink, opacity, True, label != vertex.label)
        if vertex.detail:
            yield Text(vertex.detail, vertex.x, vertex.y + 8, DETAIL_SIZE, self.ink, opacity)

    def legend_entry(self, entry: LegendEntry, x: float, y: float) -> Iterator[Mark]:
        if entry.is_arc:
            line = (x, y), (x, y), (x + 17, y), (x + 17, y), (x + 26, y)
            yield from self.arc(Arc(0, 0, entry.style, curve=line))
        else:
            yield from self.vertex(Vertex(0, "", entry.style, x=x + 16, y=y), scale=0.38)
        yield Text(entry.text, x + 33, y, 13, self.muted, centred=False)


def flattened(spline: Sequence[Point], pieces: int = 16) -> list[Point]:
    """Points along a cubic Bézier spline."""
    points = [spline[0]]
    for first in range(0, len(spline) - 3, 3):
        xs, ys = zip(*spline[first : first + 4], strict=True)
        for t in (piece / pieces for piece in range(1, pieces + 1)):
            weights = (1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t * t * (1 - t), t**3
            x, y = (sum(w * c for w, c in zip(weights, cs, strict=True)) for cs in (xs, ys))
            points.append((x, y))
    return points


def bow(tail: Vertex, head: Vertex, bend: float = 0.12) -> tuple[Point, ...]:
    """A gentle curve for an arc that has none, so that opposite arcs lie apart."""
    if tail.id == head.id:
        x, y = tail.x, tail.y - tail.height / 2
        return (x - 9, y), (x - 26, y - 34), (x + 22, y - 38), (x + 12, y - 10), (x + 9, y - 1)
    dx, dy = head.x - tail.x, head.y - tail.y
    middle = tail.x + dx / 2 + dy * bend, tail.y + dy / 2 - dx * bend
    start = _rim(tail, middle, 2)
    tip = _rim(head, middle, 3)
    base = _rim(head, middle, 3 + ARROW_LENGTH)
    # These two control points make the cubic curve the parabola that `middle` would control.
    near, far = (((x + 2 * middle[0]) / 3, (y + 2 * middle[1]) / 3) for x, y in (start, base))
    return start, near, far, base, tip


def _rim(vertex: Vertex, towards: Point, gap: float) -> Point:
    angle = math.atan2(towards[1] - vertex.y, towards[0] - vertex.x)
    cos, sin = math.cos(angle), math.sin(angle)
    reach = 0.5 / math.hypot(cos / vertex.width, sin / vertex.height) + gap
    return vertex.x + cos * reach, vertex.y + sin * reach


def _arrowhead(base: Point, tip: Point, width: float) -> list[Point]:
    angle = math.atan2(tip[1] - base[1], tip[0] - base[0])
    cos, sin = math.cos(angle), math.sin(angle)
    length = 7.5 + width * 0.8
    half = 2.2 + width * 0.85
    x, y = tip[0] - cos * length, tip[1] - sin * length
    return [tip, (x - sin * half, y + cos * half), (x + sin * half, y - cos * half)]


def _outline(name: str, vertex: Vertex, grown: float) -> list[Point]:
    shape = SHAPES[name]
    grown += shape.margin * vertex.height
    right = vertex.width / 2 + grown
    bottom = vertex.height / 2 + grown
    cut_x, cut_y = shape.cut_x * 2 * bottom, shape.cut_y * 2 * bottom
    steps = 10 if shape.rounded else 1
    corner = [
        (right - cut_x * (1 - math.cos(angle)), bottom - cut_y * (1 - math.sin(angle)))
        for angle in (math.pi / 2 * step / steps for step in range(steps + 1))
    ]
    half = corner + [(-x, y) for x, y in reversed(corner)]
    return half + [(-x, -y) for x, y in half]
