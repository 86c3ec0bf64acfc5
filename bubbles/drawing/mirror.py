"""The twinned graph G′ₛ as a picture: G above, its mirror image below, each twin in line."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from bubbles.algorithms.enumeration.twinning import TwinnedGraph
from bubbles.core.bubble import Bubble
from bubbles.core.words import overlined
from bubbles.drawing.scene import (
    ARROW_LENGTH,
    Arc,
    LegendEntry,
    Point,
    Scene,
    Vertex,
)

_GAP = 26
_ARROW_GAP = 3
_LANE = 7


def twinned_scene(scene: Scene, count: int, source: int, *, every_arc: bool = False) -> Scene:
    """G′ₛ, from a scene of a graph G with ``count`` vertices. The twin of v has the id v + count.

    ``every_arc`` also keeps the arcs that the construction removes: those into s, those out of
    its twin, and the swap arc of s.
    """
    axis = scene.bounds()[3] + _GAP

    def mirrored(point: Point) -> Point:
        return point[0], 2 * axis - point[1]

    twins = [
        vertex._replace(
            id=vertex.id + count,
            label=overlined(vertex.label),
            style="twin",
            note="",
            detail="",
            tooltip=f"The twin of {vertex.label}",
            y=2 * axis - vertex.y,
        )
        for vertex in scene.vertices
    ]
    kept = [arc for arc in scene.arcs if every_arc or arc.head != source]
    reversed_arcs = [
        arc._replace(
            tail=arc.head + count,
            head=arc.tail + count,
            curve=_reversed([mirrored(point) for point in arc.curve]),
        )
        for arc in kept
    ]
    crossing = []
    for vertex in scene.vertices:
        if vertex.id != source or every_arc:
            curve = _across(vertex, scene.vertices, axis, side=1)
            crossing.append(Arc(vertex.id, vertex.id + count, "swap", curve=curve))
        if vertex.id == source:
            curve = _across(vertex, scene.vertices, axis, side=-1, always_aside=every_arc)
            crossing.append(Arc(source + count, source, curve=tuple(map(mirrored, curve))))
    return replace(
        scene,
        vertices=(*scene.vertices, *twins),
        arcs=(*crossing, *kept, *reversed_arcs),
        focus=(*scene.focus, *(vertex + count for vertex in scene.focus)),
    )


def with_bubble_cycle(
    scene: Scene, count: int, cycle: Sequence[int], styles: tuple[str, str] = ("leg1", "leg2")
) -> Scene:
    """Light a cycle of G′ₛ, listed from s to s̄. ``styles`` are for the way out and the way back."""
    out = [vertex for vertex in cycle if vertex < count]
    back = cycle[len(out) :]
    for path, style in zip((out, back), styles, strict=True):
        scene = scene.with_leg(path, style)
    ends = {out[-1]: "target", back[0]: "target", out[0]: "source", back[-1]: "source"}
    scene = scene.styled(ends, {(out[-1], back[0]): "swapped", (back[-1], out[0]): "closing"})
    return scene.focused({*scene.focus, *cycle})


def with_bubble_cycles(scene: Scene, twinned: TwinnedGraph, bubble: Bubble[int]) -> Scene:
    """Light both cycles of a bubble in G′ₛ, each in the colour of the leg that it leaves by."""
    for cycle, style in zip(twinned.cycles_of(bubble), ("leg1", "leg2"), strict=True):
        scene = with_bubble_cycle(scene, twinned.graph.vertex_count, cycle, (style, style))
    legend = (
        LegendEntry("leg1", "first bubble-cycle", True),
        LegendEntry("leg2", "second bubble-cycle", True),
        LegendEntry("swapped", "their swap arc", True),
        LegendEntry("swap", "other swap arcs", True),
        LegendEntry("twin", "twin"),
    )
    return replace(scene, legend=legend)


def _across(
    vertex: Vertex, others: Sequence[Vertex], axis: float, side: int, always_aside: bool = False
) -> tuple[Point, ...]:
    """The curve down to a vertex's twin. It takes a lane beside the vertices in its way."""
    x = vertex.x
    top = vertex.y + vertex.height / 2 + _ARROW_GAP
    between = [v for v in others if v.y > vertex.y and abs(v.x - x) < v.width / 2 + 6]
    if not between and not always_aside:
        end = 2 * axis - top - ARROW_LENGTH
        return (x, top), (x, top), (x, end), (x, end), (x, end + ARROW_LENGTH)
    edge = max(side * (v.x - x) + v.width / 2 for v in (vertex, *between))
    lane = x + side * (edge + 3 + _LANE * min(max(len(between), 1), 4))
    start = x + side * (vertex.width / 2 - 5)
    top = top - 4
    turn = min(top + 26, axis)
    half = [(start, top), (start + side * 6, top + 7), (lane, turn - 12), (lane, turn)]
    back = [(px, 2 * axis - py) for px, py in reversed(half)]
    return _shortened([*half, half[-1], back[0], *back])


def _reversed(curve: list[Point]) -> tuple[Point, ...]:
    return _shortened([curve[-1], *curve[-3::-1]]) if curve else ()


def _shortened(spline: list[Point]) -> tuple[Point, ...]:
    """Make a spline's end the tip of an arrow, and end the line where the arrowhead begins."""
    *start, (x, y) = spline
    from_x, from_y = next(point for point in reversed(start) if point != (x, y))
    length = ((x - from_x) ** 2 + (y - from_y) ** 2) ** 0.5
    base = (
        round(x + (from_x - x) * ARROW_LENGTH / length, 1),
        round(y + (from_y - y) * ARROW_LENGTH / length, 1),
    )
    if length < ARROW_LENGTH:
        start[-1] = base
    return (*start, base, (x, y))
