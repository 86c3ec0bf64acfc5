"""A gene's splice graph on the axis of its transcripts, with an event's two legs lit."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import accumulate, chain, pairwise
from math import atan2, cos, sin

from bubbles.drawing.figure import (
    MARGIN,
    Figure,
    PointerArea,
    arch,
    box,
    dot,
    section,
    write,
)
from bubbles.drawing.marks import Line, Mark, Text
from bubbles.drawing.scene import Point
from bubbles.formats.annotations.splice_graph import LEAF, ROOT, Site, SpliceGraph, arc_kind
from bubbles.splicing.figure.axis import Axis
from bubbles.splicing.figure.forms import FORM_COLOURS, form_sign
from bubbles.splicing.figure.transcripts import NEW_DASH, key_of, tooltip_of

KEY_WIDTH = 108
# How far the root and the leaf lie outside the axis.
_OUTSIDE = 22
# Each site needs the first of these widths, and gets the second where there is room.
_SITE_ROOM, _SITE_GAP = 5, 9
_KINDS = {"[": "start", "-": "acceptor", "^": "donor", "]": "end"}


def graph_panel(
    figure: Figure, axis: Axis, splice: SpliceGraph, legs: Sequence[Sequence[int]]
) -> None:
    title = "Splice graph" + ": the two legs alone" * bool(legs and is_crowded(axis, splice))
    y = section(figure, title, KEY_WIDTH)
    if legs:
        graph_key(figure, y)
    y += 44 if figure.is_narrow else 36
    splice_graph(figure, axis, splice, legs, y, 34)
    figure.height = y + 32


def splice_graph(
    figure: Figure,
    axis: Axis,
    splice: SpliceGraph,
    legs: Sequence[Sequence[int]],
    y: float,
    rise: float,
) -> None:
    """Sites on a line. Introns arch above it, and exons that pass other sites sag below."""
    sides = {arc: side for side, leg in enumerate(legs) for arc in pairwise(leg)}
    arcs = splice.arcs()
    places = _places(axis, splice)
    if legs and is_crowded(axis, splice):
        places = {vertex: places[vertex] for vertex in sorted(set(chain(*legs)))}
        arcs = {arc: followers for arc, followers in arcs.items() if arc in sides}
    places = _spread(places, axis.left - _OUTSIDE, axis.right + _OUTSIDE)
    rank = {vertex: at for at, vertex in enumerate(places)}
    for (tail, head), followers in sorted(arcs.items(), key=lambda item: item[0] in sides):
        if tail not in places or head not in places:
            continue
        kind, side = arc_kind(splice.sites[tail]), sides.get((tail, head))
        left, right = places[tail], places[head]
        bow = 0 if rank[head] == rank[tail] + 1 else min(1, 0.3 + (right - left) / 400) * rise
        points = arch(left, right, y, bow if kind == "intron" else -0.7 * bow)
        tone = "line" if side is None else FORM_COLOURS[side]
        is_new = all(transcript.is_new for transcript in followers)
        dash = NEW_DASH if is_new else (4, 4) if kind == "end" else ()
        width = (3 if kind == "exon" else 1) + (side is not None) * 1.2
        figure.marks.append(Line(points, tone, width, 0.6 if side is None else 1, dash))
        if side is not None and right - left > 20:
            figure.marks.append(_arrow(points, tone, is_hollow=side == 1))
        if kind != "end":
            low, high = sorted(splice.sites[end].position for end in (tail, head))
            span = (low, high) if kind == "exon" else (low + 1, high - 1)
            tooltip = (
                f"{tooltip_of(kind, span)}\nin {len(followers)} of {len(splice.paths)} transcripts"
            )
            figure.regions.append(PointerArea(key_of(kind, span), points, tooltip))
    figure.marks += _sites(splice, places, legs, y)
    for vertex, x in places.items():
        site = splice.sites[vertex]
        tooltip = f"{_KINDS[site.kind]} at {site.position:,}" if site.position else site.kind
        figure.regions.append(PointerArea(site.name, [(x - 1, y), (x + 1, y)], tooltip))


def is_crowded(axis: Axis, splice: SpliceGraph) -> bool:
    """Whether the sites are too many to tell apart, so that only an event's own are drawn."""
    shown = sum(axis.shows((site.position, site.position)) for site in splice.sites)
    return shown * _SITE_ROOM > axis.right - axis.left


def _places(axis: Axis, splice: SpliceGraph) -> dict[int, float]:
    def place(site: Site) -> float | None:
        if site in (ROOT, LEAF):
            return axis.left - _OUTSIDE if site == ROOT else axis.right + _OUTSIDE
        return axis.place(site) if axis.shows((site.position, site.position)) else None

    places = {v: x for v, site in enumerate(splice.sites) if (x := place(site)) is not None}
    linked = {end for arc in splice.arcs() if set(arc) <= places.keys() for end in arc}
    return {vertex: x for vertex, x in places.items() if vertex in linked}


def _spread(places: dict[int, float], left: float, right: float) -> dict[int, float]:
    """Sites a few bases apart would hide each other on the exons' scale, so they move apart."""
    gap = min(_SITE_GAP, (right - left) / max(len(places), 1))

    def pushed(xs: Sequence[float], limit: float) -> list[float]:
        return list(accumulate(xs, lambda last, x: max(x, last + gap), initial=limit - gap))[1:]

    onwards = pushed(list(places.values()), left)
    back = [-x for x in reversed(pushed([-x for x in reversed(places.values())], -right))]
    # The mean of both keeps the gaps, and keeps a cluster centred. It may still pass a limit.
    within = pushed([(one + other) / 2 for one, other in zip(onwards, back, strict=True)], left)
    xs = [-x for x in reversed(pushed([-x for x in reversed(within)], -right))]
    return dict(zip(places, xs, strict=True))


def _sites(
    splice: SpliceGraph, places: dict[int, float], legs: Sequence[Sequence[int]], y: float
) -> Iterator[Mark]:
    sides = {vertex: side for side, leg in enumerate(legs) for vertex in leg}
    for vertex, x in places.items():
        if vertex in sides:
            yield form_sign(sides[vertex], x, y)
        else:
            yield dot(x, y, 2.6, "line", "paper")
        if not splice.sites[vertex].position:
            yield Text(splice.sites[vertex].name, x, y - 13, 10, "muted")
    for leg in legs[:1]:
        yield dot(places[leg[0]], y, 5, "green")
        yield box(places[leg[-1]] - 5, places[leg[-1]] + 5, y, 10, "purple")


def graph_key(figure: Figure, y: float) -> None:
    """The signs of source and target, at the right margin."""
    x = figure.width - MARGIN - KEY_WIDTH + 6
    figure.marks += dot(x, y, 4.5, "green"), write("source", x + 9, y, 11, "muted")
    figure.marks += box(x + 54, x + 63, y, 9, "purple"), write("target", x + 68, y, 11, "muted")


def _arrow(points: list[Point], tone: str, *, is_hollow: bool) -> Line:
    (x0, y0), (x, y), (x1, y1) = points[9:12]
    angle = atan2(y1 - y0, x1 - x0)
    tips = [(x + 5.5 * cos(angle + turn), y + 5.5 * sin(angle + turn)) for turn in (0, 2.2, -2.2)]
    return Line(tips, tone, 1.2, fill="paper" if is_hollow else tone)
