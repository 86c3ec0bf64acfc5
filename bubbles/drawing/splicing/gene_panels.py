"""A gene's transcripts and its splice graph, on one axis and with the same two legs lit."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import chain, pairwise
from math import atan2, cos, sin

from bubbles.biology.splicing.forms import Form, overlap
from bubbles.biology.splicing.numbering import ExonNumbers
from bubbles.core.words import counted
from bubbles.drawing.marks import Line, Mark, Text
from bubbles.drawing.scene import Point
from bubbles.drawing.splicing.axis import Axis
from bubbles.drawing.splicing.figure import (
    FORM_COLOURS,
    MARGIN,
    Figure,
    Region,
    arch,
    box,
    clipped,
    dot,
    form_sign,
    section,
    width_of,
    write,
)
from bubbles.formats.annotations.genes import Gene, Span, Transcript
from bubbles.formats.annotations.splice_graph import LEAF, ROOT, Site, SpliceGraph, arc_kind

_LEAST_TRANSCRIPTS, _MOST_TRANSCRIPTS = 4, 20
# Transcripts stop about here, so that all three panels fit a laptop's screen.
_TRANSCRIPTS_END = 436
# Nor do they go on past so many exons, which would slow the browser.
_MOST_EXONS = 800
_ROW = 16
# In a narrow figure, a transcript's name takes a line of its own.
_NAMED_ROW = 25
# How far the root and the leaf lie outside the axis.
_OUTSIDE = 22
_SITE_ROOM = 5
NEW_DASH = (1, 5)
_KINDS = {"[": "start", "-": "acceptor", "^": "donor", "]": "end"}


def key_of(kind: str, span: Span) -> str:
    """What the regions of one exon or intron share, in all panels."""
    return f"{kind} {span[0]}-{span[1]}"


def tooltip_of(kind: str, span: Span) -> str:
    return f"{kind} {span[0]:,}–{span[1]:,}, {span[1] - span[0] + 1:,} bases"


def exon_numbers(figure: Figure, axis: Axis, gene: Gene, title: str) -> float:
    """Open a panel with the numbers of the exons, as far as they fit. Gives their height."""
    y, taken = section(figure, title) + 15 * figure.is_narrow, 0.0
    for core, number in ExonNumbers(gene).cores.items():
        x, reach = sum(axis.ends(core)) / 2, width_of(number, 11) / 2 + 3
        if overlap(core, axis.window) and x - reach >= taken:
            figure.marks.append(Text(number, x, y, 11, "ink"))
            taken = x + reach
    return y


def transcripts(figure: Figure, axis: Axis, gene: Gene, forms: Sequence[Form]) -> None:
    """Those of the first form, of the second, and then others. Coding parts are thick."""
    room = _TRANSCRIPTS_END - figure.height
    most = min(int(room // _ROW), _MOST_TRANSCRIPTS, _MOST_EXONS // len(axis.exonic))
    rows = _transcript_rows(axis, gene, forms, max(most, _LEAST_TRANSCRIPTS))
    y = exon_numbers(figure, axis, gene, "Exons of transcripts")
    if figure.is_narrow:
        step, lift, name_room = float(_NAMED_ROW), 12, axis.right - axis.left
    else:
        step, lift, name_room = min(max(room / len(rows), _ROW), 1.4 * _ROW), 0, axis.left - 42
    for transcript, side in rows:
        y += step
        name, tone = clipped(transcript.name, name_room, 11), "muted" if side is None else "ink"
        figure.marks.append(write(name, axis.left if lift else MARGIN + 13, y - lift, 11, tone))
        if side is not None:
            figure.marks.append(form_sign(side, MARGIN + 4, y))
        _transcript(figure, axis, transcript, y, side, None if side is None else forms[side])
    y += _ROW + 2
    if left_out := len(gene.transcripts) - len(rows):
        more = f"and {counted(left_out, 'more transcript')}"
        figure.marks.append(Text(more, (axis.left + axis.right) / 2, y + 1, 11, "muted"))
    ends = zip((axis.left, axis.right), axis.window[:: axis.direction], "53", strict=True)
    for edge, position, end in ends:
        figure.marks.append(Line([(edge, y - 9), (edge, y - 6)], "line", 1))
        figure.marks.append(Text(f"{end}′ {position:,}", edge, y + 1, 10, "muted"))
    figure.height = y + 11


def _transcript_rows(
    axis: Axis, gene: Gene, forms: Sequence[Form], most: int
) -> list[tuple[Transcript, int | None]]:
    # A made-up transcript stands only where no annotated one can.
    own = [[t for t in form.transcripts if form.is_new or not t.is_new] for form in forms]
    rows: list[tuple[Transcript, int | None]] = []
    for side, followers in enumerate(own):
        room = max(most // 2, most - len(own[1 - side]))
        rows += [(transcript, side) for transcript in followers[:room]]
    taken = {transcript.id for form in forms for transcript in form.transcripts}
    rows += [
        (each, None)
        for each in gene.transcripts
        if each.id not in taken and not each.is_new and overlap(_extent(each), axis.window)
    ]
    return rows[:most]


def _extent(transcript: Transcript) -> Span:
    return transcript.exons[0][0], transcript.exons[-1][1]


def _transcript(
    figure: Figure,
    axis: Axis,
    transcript: Transcript,
    y: float,
    side: int | None,
    form: Form | None,
) -> None:
    lit = {*form.exons, *form.introns} if form else set()
    for kind, spans in ("intron", transcript.introns), ("exon", transcript.exons):
        for span in spans:
            if not overlap(span, axis.window):
                continue
            left, right = axis.ends(span)
            tone = FORM_COLOURS[side] if span in lit and side is not None else "line"
            tooltip = f"{transcript.name}\n{tooltip_of(kind, span)}"
            figure.regions.append(Region(key_of(kind, span), [(left, y), (right, y)], tooltip))
            if kind == "intron":
                dash = NEW_DASH if transcript.is_new else ()
                figure.marks.append(Line([(left, y), (right, y)], tone, 1 + (span in lit), 1, dash))
                continue
            figure.marks.append(box(left, right, y, 6, tone))
            if transcript.coding and overlap(span, transcript.coding):
                coding = max(span[0], transcript.coding[0]), min(span[1], transcript.coding[1])
                figure.marks.append(box(*axis.ends(coding), y, 11, tone))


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
            figure.regions.append(Region(key_of(kind, span), points, tooltip))
    figure.marks += _sites(splice, places, legs, y)
    for vertex, x in places.items():
        site = splice.sites[vertex]
        tooltip = f"{_KINDS[site.kind]} at {site.position:,}" if site.position else site.kind
        figure.regions.append(Region(site.name, [(x - 1, y), (x + 1, y)], tooltip))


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
    """Beside a splice graph at this height, or in a narrow figure beneath all that is there."""
    x = figure.width - MARGIN - 86
    source, target = (x, y - 9), (x, y + 9)
    if figure.is_narrow:
        source, target = (x - 30, figure.height + 2), (x + 40, figure.height + 2)
        figure.height += 18
    figure.marks += (
        dot(*source, 5, "green"),
        box(target[0] - 5, target[0] + 5, target[1], 10, "purple"),
    )
    for text, (left, height) in ("source", source), ("target", target):
        figure.marks.append(write(text, left + 11, height, 11, "muted"))


def _arrow(points: list[Point], tone: str, *, is_hollow: bool) -> Line:
    (x0, y0), (x, y), (x1, y1) = points[9:12]
    angle = atan2(y1 - y0, x1 - x0)
    tips = [(x + 5.5 * cos(angle + turn), y + 5.5 * sin(angle + turn)) for turn in (0, 2.2, -2.2)]
    return Line(tips, tone, 1.2, fill="paper" if is_hollow else tone)
