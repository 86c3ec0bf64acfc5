"""A picture as plain data. The canvas, SVG and PNG all paint the same scene.

Lengths are in pixels at natural size, and y grows downwards. A ``style`` is a list of names from
the palette or from the scene's own styles, with spaces between; later names win, as in CSS.
"""

from __future__ import annotations

from collections.abc import Callable, Container, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import Any, NamedTuple, TypeAlias

from bubbles.core.bubble import Bubble
from bubbles.core.graph import Graph
from bubbles.drawing.palette import STYLES, Style, looks

Point: TypeAlias = tuple[float, float]
Ends: TypeAlias = tuple[int, int]

VERTEX_HEIGHT = 34.0
ARROW_LENGTH = 9


class Vertex(NamedTuple):
    id: int
    label: str
    style: str = ""
    #: A few words above the vertex.
    note: str = ""
    tooltip: str = ""
    x: float = 0
    y: float = 0
    width: float = VERTEX_HEIGHT
    #: How many of its neighbours the picture leaves out.
    more: int = 0
    #: A second line under the label, such as a segment's bases.
    detail: str = ""
    height: float = VERTEX_HEIGHT

    @property
    def is_flat(self) -> bool:
        return self.height < VERTEX_HEIGHT


class Arc(NamedTuple):
    tail: int
    head: int
    style: str = ""
    label: str = ""
    tooltip: str = ""
    #: The 3k + 1 points of a cubic Bézier spline, then the arrow's tip. Empty for a simple bow.
    curve: tuple[Point, ...] = ()


class Caption(NamedTuple):
    """Text that stands free in the picture, centred on its place."""

    text: str
    x: float
    y: float


class LegendEntry(NamedTuple):
    style: str
    text: str
    is_arc: bool = False


def item_json(item: Vertex | Arc) -> dict[str, Any]:
    """The fields that are not blank."""
    return {name: value for name, value in item._asdict().items() if value not in ("", ())}


@dataclass(frozen=True)
class Scene:
    vertices: tuple[Vertex, ...] = ()
    arcs: tuple[Arc, ...] = ()
    captions: tuple[Caption, ...] = ()
    #: Styles beyond the palette's, or in place of them.
    styles: Mapping[str, Style] = field(default_factory=dict)
    #: None lists every style in use that has a meaning.
    legend: tuple[LegendEntry, ...] | None = None
    #: The vertices to keep in view when the whole is too large to read.
    focus: tuple[int, ...] = ()
    #: One line that says what the picture leaves out.
    notice: str = ""
    #: The graph of which this is only a part, if its vertices have their numbers there as ids.
    part_of: Graph | None = field(default=None, compare=False, repr=False)
    #: If a panel would show it at a smaller scale than this, it is wound into rows.
    wind_below: float = 0

    def styled(
        self,
        vertices: Mapping[int, str] | None = None,
        arcs: Mapping[Ends, str] | None = None,
        notes: Mapping[int, str] | None = None,
    ) -> Scene:
        """Lay styles over the present ones. What the scene does not hold is passed over.

        So is a note on a flat vertex, since it would hide the vertex above.
        """
        vertices = vertices or {}
        arcs = arcs or {}
        notes = notes or {}

        def restyled_vertex(vertex: Vertex) -> Vertex:
            if vertex.id not in vertices and vertex.id not in notes:
                return vertex
            style = _over(vertex.style, vertices.get(vertex.id))
            note = "" if vertex.is_flat else notes.get(vertex.id, vertex.note)
            return vertex._replace(style=style, note=note)

        def restyled_arc(arc: Arc) -> Arc:
            if arc[:2] not in arcs:
                return arc
            return arc._replace(style=_over(arc.style, arcs[arc[:2]]))

        return replace(
            self,
            vertices=tuple(map(restyled_vertex, self.vertices)),
            arcs=tuple(map(restyled_arc, self.arcs)),
        )

    def with_arcs(self, arcs: Iterable[Arc]) -> Scene:
        return replace(self, arcs=(*self.arcs, *arcs))

    def with_path(self, path: Iterable[int], style: str) -> Scene:
        """Style the arcs of a path and the vertices between its ends."""
        walk = list(path)
        return self.styled(dict.fromkeys(walk[1:-1], style), dict.fromkeys(pairwise(walk), style))

    def with_leg(self, leg: Sequence[int], style: str) -> Scene:
        """Like :meth:`with_path`, but a dotted arc stands for each stretch that is not drawn."""
        shown = {vertex.id for vertex in self.vertices}
        stops = [(place, vertex) for place, vertex in enumerate(leg) if vertex in shown]
        # For each two drawn vertices in turn, how many of the leg lie between them.
        steps = {(tail, head): to - at - 1 for (at, tail), (to, head) in pairwise(stops)}
        gaps = {ends: skipped for ends, skipped in steps.items() if skipped}
        routed = {arc[:2]: arc for arc in self.arcs if arc.style == "elided" and arc[:2] in gaps}
        bridges = [
            routed.get(ends, Arc(*ends))._replace(
                style=f"{style} elided", label=f"{skipped:,} more"
            )
            for ends, skipped in gaps.items()
        ]
        rest = replace(self, arcs=tuple(arc for arc in self.arcs if arc not in routed.values()))
        return rest.styled(
            {vertex: style for place, vertex in stops if 0 < place < len(leg) - 1},
            {ends: style for ends in steps if ends not in gaps},
        ).with_arcs(bridges)

    def with_bubble(self, bubble: Bubble[int] | None) -> Scene:
        """Light a bubble, and keep it in view."""
        if bubble is None:
            return self
        first, second = bubble.legs
        if bubble.is_degenerate:
            scene = self.with_leg(second, "cycle")
        else:
            scene = self.with_leg(first, "leg1").with_leg(second, "leg2")
        ends = {bubble.target: "target", bubble.source: "source"}
        return scene.styled(ends).focused({*first, *second})

    def focused(self, vertices: Container[int]) -> Scene:
        return replace(self, focus=tuple(v.id for v in self.vertices if v.id in vertices))

    def legend_entries(self) -> tuple[LegendEntry, ...]:
        if self.legend is not None:
            return self.legend
        on_arcs = {name for arc in self.arcs for name in arc.style.split()}
        used = on_arcs.union(*(vertex.style.split() for vertex in self.vertices))
        return tuple(
            LegendEntry(name, style.meaning, name in on_arcs and not style.halo)
            for name, style in {**STYLES, **self.styles}.items()
            if name in used and style.meaning
        )

    def bounds(self) -> tuple[float, float, float, float]:
        """Left, top, right and bottom, with room for rings and notes."""
        points = [point for arc in self.arcs for point in arc.curve]
        for vertex in self.vertices:
            reach = max(vertex.width / 2 + 8, 3.4 * len(vertex.note))
            points += (vertex.x - reach, vertex.y - 38), (vertex.x + reach, vertex.y + 30)
        for text, x, y in self.captions:
            points += (x - 4 * len(text), y - 12), (x + 4 * len(text), y + 12)
        xs, ys = zip(*points or [(0.0, 0.0)], strict=True)
        return min(xs), min(ys), max(xs), max(ys)

    def to_json(self, encode: Callable[[Vertex | Arc], Any] = item_json) -> dict[str, Any]:
        """What the canvas's ``show`` takes. ``encode`` gives the JSON of a vertex or an arc."""
        return {
            "vertices": list(map(encode, self.vertices)),
            "arcs": list(map(encode, self.arcs)),
            "captions": [caption._asdict() for caption in self.captions],
            "looks": looks(self.styles),
            "legend": [entry._asdict() for entry in self.legend_entries()],
            "focus": self.focus,
            "notice": self.notice,
        }


def _over(style: str, more: str | None) -> str:
    return f"{style} {more}".strip() if more else style
