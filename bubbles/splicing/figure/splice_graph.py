"""A gene's splice graph on the axis of its transcripts, with an event's two legs lit."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import chain, pairwise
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
from bubbles.formats.annotations.genes import Transcript
from bubbles.formats.annotations.splice_graph import LEAF, ROOT, SpliceGraph, arc_kind
from bubbles.splicing.figure.axis import Axis
from bubbles.splicing.figure.forms import NEUTRAL, colour_of, form_sign
from bubbles.splicing.figure.transcripts import NEW_DASH, key_of, tooltip_of

KEY_WIDTH = 108
# How far the root and the leaf lie outside the axis.
_OUTSIDE = 22
# Each site needs the first of these widths, and gets the second where there is room.
_SITE_ROOM = 5
_SITE_GAP = 9
# The dashes of an arc from the root or to the leaf.
_END_DASH = (4, 4)
# A shorter arc has no room for an arrow.
_LEAST_WITH_ARROW = 20
_KINDS = {"[": "start", "-": "acceptor", "^": "donor", "]": "end"}


def graph_panel(
    figure: Figure, axis: Axis, splice: SpliceGraph, legs: Sequence[Sequence[int]]
) -> None:
    title = "Splice graph"
    if legs and _is_crowded(axis, splice):
        title += ": the two legs alone"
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
    side_of = {arc: side for side, leg in enumerate(legs) for arc in pairwise(leg)}
    arcs = splice.arcs()
    places = _places(axis, splice)
    if legs and _is_crowded(axis, splice):
        places = {vertex: places[vertex] for vertex in sorted(set(chain(*legs)))}
        arcs = {arc: followers for arc, followers in arcs.items() if arc in side_of}
    places = _spread(places, axis.left - _OUTSIDE, axis.right + _OUTSIDE)
    rank = {vertex: at for at, vertex in enumerate(places)}
    # The legs come last, and so lie on top.
    for tail, head in sorted(arcs, key=lambda arc: arc in side_of):
        if tail not in places or head not in places:
            continue
        bow = 0.0
        if rank[head] != rank[tail] + 1:
            bow = min(1, 0.3 + (places[head] - places[tail]) / 400) * rise
        if arc_kind(splice.sites[tail]) != "intron":
            bow *= -0.7
        points = arch(places[tail], places[head], y, bow)
        _draw_arc(figure, splice, (tail, head), arcs[tail, head], points, side_of.get((tail, head)))
    figure.marks += _sites(splice, places, legs, y)
    for vertex, x in places.items():
        site = splice.sites[vertex]
        tooltip = f"{_KINDS[site.kind]} at {site.position:,}" if site.position else site.kind
        figure.regions.append(PointerArea(site.name, [(x - 1, y), (x + 1, y)], tooltip))


def _draw_arc(
    figure: Figure,
    splice: SpliceGraph,
    arc: tuple[int, int],
    followers: Sequence[Transcript],
    points: list[Point],
    side: int | None,
) -> None:
    kind = arc_kind(splice.sites[arc[0]])
    dash: tuple[int, ...] = ()
    if all(transcript.is_new for transcript in followers):
        dash = NEW_DASH
    elif kind == "end":
        dash = _END_DASH
    width = 3 if kind == "exon" else 1
    if side is None:
        figure.marks.append(Line(points, NEUTRAL, width, 0.6, dash))
    else:
        figure.marks.append(Line(points, colour_of(side), width + 1.2, 1, dash))
        if points[-1][0] - points[0][0] > _LEAST_WITH_ARROW:
            figure.marks.append(_arrow(points, colour_of(side), is_hollow=side == 1))
    if kind != "end":
        low, high = sorted(splice.sites[end].position for end in arc)
        span = (low, high) if kind == "exon" else (low + 1, high - 1)
        share = f"in {len(followers)} of {len(splice.paths)} transcripts"
        tooltip = f"{tooltip_of(kind, span)}\n{share}"
        figure.regions.append(PointerArea(key_of(kind, span), points, tooltip))


def _is_crowded(axis: Axis, splice: SpliceGraph) -> bool:
    """Whether the sites are too many to tell apart, so that only an event's own are drawn."""
    shown = sum(axis.shows((site.position, site.position)) for site in splice.sites)
    return shown * _SITE_ROOM > axis.right - axis.left


def _places(axis: Axis, splice: SpliceGraph) -> dict[int, float]:
    """The x of each vertex in the window that has an arc to another one there."""
    places = {}
    for vertex, site in enumerate(splice.sites):
        if site == ROOT:
            places[vertex] = axis.left - _OUTSIDE
        elif site == LEAF:
            places[vertex] = axis.right + _OUTSIDE
        elif axis.shows((site.position, site.position)):
            places[vertex] = axis.place(site)
    linked = {end for arc in splice.arcs() if set(arc) <= places.keys() for end in arc}
    return {vertex: x for vertex, x in places.items() if vertex in linked}


def _spread(places: dict[int, float], left: float, right: float) -> dict[int, float]:
    """Sites a few bases apart would hide each other on the exons' scale, so they move apart."""
    gap = min(_SITE_GAP, (right - left) / max(len(places), 1))

    def pushed_right(xs: Sequence[float], limit: float) -> list[float]:
        """Each x is at the limit or beyond, and a gap past the one before it."""
        pushed = []
        last = limit - gap
        for x in xs:
            last = max(x, last + gap)
            pushed.append(last)
        return pushed

    def pushed_left(xs: Sequence[float], limit: float) -> list[float]:
        negated = pushed_right([-x for x in reversed(xs)], -limit)
        return [-x for x in reversed(negated)]

    xs = list(places.values())
    both_ways = zip(pushed_right(xs, left), pushed_left(xs, right), strict=True)
    # The mean of both keeps the gaps, and keeps a cluster centred. It may still pass a limit.
    means = [(one + other) / 2 for one, other in both_ways]
    return dict(zip(places, pushed_left(pushed_right(means, left), right), strict=True))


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
    if legs:
        source = places[legs[0][0]]
        target = places[legs[0][-1]]
        yield dot(source, y, 5, "green")
        yield box(target - 5, target + 5, y, 10, "purple")


def graph_key(figure: Figure, y: float) -> None:
    """The signs of source and target, at the right margin."""
    x = figure.width - MARGIN - KEY_WIDTH + 6
    figure.marks += dot(x, y, 4.5, "green"), write("source", x + 9, y, 11, "muted")
    figure.marks += box(x + 54, x + 63, y, 9, "purple"), write("target", x + 68, y, 11, "muted")


def _arrow(points: list[Point], tone: str, *, is_hollow: bool) -> Line:
    middle = len(points) // 2
    (x0, y0), (x, y), (x1, y1) = points[middle - 1 : middle + 2]
    angle = atan2(y1 - y0, x1 - x0)
    tips = [(x + 5.5 * cos(angle + turn), y + 5.5 * sin(angle + turn)) for turn in (0, 2.2, -2.2)]
    return Line(tips, tone, 1.2, fill="paper" if is_hollow else tone)
