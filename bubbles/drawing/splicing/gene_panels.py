"""The panels of a gene's figure. They share one axis, and light the same two legs."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import pairwise
from math import atan2, cos, sin, sqrt

from bubbles.biology.splicing.counts import Reads
from bubbles.biology.splicing.forms import Form, overlap
from bubbles.biology.splicing.numbering import ExonNumbers
from bubbles.drawing.marks import Line, Mark, Text
from bubbles.drawing.scene import Point
from bubbles.drawing.splicing.axis import Axis
from bubbles.drawing.splicing.figure import (
    FORM_COLOURS,
    MARGIN,
    WIDTH,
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
from bubbles.drawing.splicing.shares import Track, percent, share_bar
from bubbles.formats.annotations.genes import Gene, Span, Transcript
from bubbles.formats.annotations.splice_graph import LEAF, ROOT, Site, SpliceGraph, arc_kind

LEFT, RIGHT = 150, WIDTH - 160
_NAME_ROOM = LEFT - MARGIN - 26
_BAR = RIGHT + 36, WIDTH - MARGIN
_MOST_TRACKS = 6
_LEAST_TRANSCRIPTS, _MOST_TRANSCRIPTS = 4, 20
# Transcripts stop about here, so that all three panels fit a laptop's screen.
_TRANSCRIPTS_END = 452
_ROW = 16
_NEW_DASH = (1, 5)
# A junction outside the event is drawn if it has this share of the reads of the strongest.
_FAINTEST = 0.02
_KINDS = {"[": "start", "-": "acceptor", "^": "donor", "]": "end"}


def key_of(kind: str, span: Span) -> str:
    """What the regions of one exon or intron share, in all panels."""
    return f"{kind} {span[0]}-{span[1]}"


def _tooltip(kind: str, span: Span) -> str:
    return f"{kind} {span[0]:,}–{span[1]:,}, {span[1] - span[0] + 1:,} bases"


def sashimi(
    figure: Figure, axis: Axis, gene: Gene, forms: Sequence[Form], reads: Reads, tracks: list[Track]
) -> None:
    """A row of arcs for each track. The second form's arcs hang below."""
    shown = tracks[:_MOST_TRACKS]
    rest = (
        f", in the first {len(shown)} of {len(tracks)} samples" if len(shown) < len(tracks) else ""
    )
    y = section(figure, f"Reads across junctions{rest}")
    figure.marks.append(write("PSI (95% interval)", _BAR[0], y, 11, "muted"))
    sides = {intron: side for side, form in enumerate(forms) for intron in form.introns}
    known = {intron for each in gene.transcripts if not each.is_new for intron in each.introns}
    joined = {intron for each in gene.transcripts for intron in each.introns}
    introns = sorted(filter(axis.shows, joined), key=lambda intron: (intron not in sides, intron))
    height = 106 if len(shown) <= 2 else 66
    for row, track in enumerate(shown):
        base = y + 8 + height * (row + 0.56)
        counts = {i: sum(reads[i][at] for at in track.places) if i in reads else 0 for i in introns}
        figure.marks.append(write(clipped(track.name, _NAME_ROOM, 13), MARGIN, base - 2, 13))
        if len(track.members) > 1:
            figure.marks.append(
                write(f"{len(track.members)} samples", MARGIN, base + 13, 11, "muted")
            )
        figure.marks += [box(*axis.ends(exon), base, 8, "line", 0.55) for exon in axis.exonic]
        for side, form in enumerate(forms):
            # Where both forms have an exon, each takes its own half of the block.
            for exon in form.exons:
                halved = any(overlap(exon, other) for other in forms[1 - side].exons)
                middle, size = (base + 4 * side - 2, 4) if halved else (base, 8)
                figure.marks.append(box(*axis.ends(exon), middle, size, FORM_COLOURS[side]))
        _arcs(figure, axis, counts, sides, known, base, height)
        figure.marks.append(write(percent(track.estimate), _BAR[0], base - 16, 12))
        figure.marks += share_bar(track, *_BAR, base)
    figure.height = y + 14 + height * len(shown)


def _arcs(
    figure: Figure,
    axis: Axis,
    counts: dict[Span, int],
    sides: dict[Span, int],
    known: set[Span],
    base: float,
    height: float,
) -> None:
    most = max([1, *counts.values()])
    curves: list[Mark] = []
    labels: list[Text] = []
    for intron, count in counts.items():
        side = sides.get(intron)
        if side is None and count < _FAINTEST * most:
            continue
        left, right = axis.ends(intron)
        down = -1 if side == 1 else 1
        reach = min(1.0, 0.15 + (right - left) / 200) * height * (0.26 if side == 1 else 0.4)
        points = arch(left, right, base - 4 * down, reach * down)
        tone = "line" if side is None else FORM_COLOURS[side]
        dash = () if intron in known else _NEW_DASH
        width = 0.8 + (3.2 if side is not None else 1.8) * sqrt(count / most)
        curves.insert(0, Line(points, tone, width, 1 if count else 0.45, dash))
        tooltip = f"{_tooltip('intron', intron)}\n{count:,} reads"
        figure.regions.append(Region(key_of("intron", intron), points, tooltip))
        text = f"{count:,}" + ("" if intron in known else " new")
        x, y = points[len(points) // 2]
        label = Text(text, x, y - 8 * down, *((10, "muted") if side is None else (12, "ink")))
        if not any(_collide(label, other) for other in labels):
            labels.append(label)
    figure.marks += curves
    for label in labels:
        reach = width_of(label.text, label.size) / 2 + 1
        figure.marks += box(label.x - reach, label.x + reach, label.y, 9, "paper", 0.85), label


def _collide(one: Text, other: Text) -> bool:
    reach = (width_of(one.text, one.size) + width_of(other.text, other.size)) / 2 + 3
    return abs(one.x - other.x) < reach and abs(one.y - other.y) < 11


def exon_numbers(figure: Figure, axis: Axis, gene: Gene, y: float) -> None:
    placed: list[Text] = []
    for core, number in ExonNumbers(gene).cores.items():
        label = Text(number, sum(axis.ends(core)) / 2, y, 11, "ink")
        if overlap(core, axis.window) and not (placed and _collide(label, placed[-1])):
            placed.append(label)
    figure.marks += placed


def transcripts(figure: Figure, axis: Axis, gene: Gene, forms: Sequence[Form]) -> None:
    """Those of the first form, of the second, and then others. Coding parts are thick."""
    room = _TRANSCRIPTS_END - figure.height
    most = min(max(int(room // _ROW), _LEAST_TRANSCRIPTS), _MOST_TRANSCRIPTS)
    rows = _transcript_rows(axis, gene, forms, most)
    y = section(figure, "Exons of transcripts")
    exon_numbers(figure, axis, gene, y)
    for transcript, side in rows:
        y += min(max(room / len(rows), _ROW), 1.4 * _ROW)
        tone = "muted" if side is None else "ink"
        figure.marks.append(
            write(clipped(transcript.name, _NAME_ROOM, 11), MARGIN + 13, y, 11, tone)
        )
        if side is not None:
            figure.marks.append(form_sign(side, MARGIN + 4, y))
        _transcript(figure, axis, transcript, y, side, None if side is None else forms[side])
    if left_out := len(gene.transcripts) - len(rows):
        figure.marks.append(write(f"and {left_out:,} more", RIGHT + 36, y, 11, "muted"))
    y += _ROW + 2
    for edge, position, end in zip(
        (LEFT, RIGHT), axis.window[:: axis.direction], "53", strict=True
    ):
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
            tooltip = f"{transcript.name}\n{_tooltip(kind, span)}"
            figure.regions.append(Region(key_of(kind, span), [(left, y), (right, y)], tooltip))
            if kind == "intron":
                dash = _NEW_DASH if transcript.is_new else ()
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
    places = _places(axis, splice)
    rank = {vertex: at for at, vertex in enumerate(places)}
    arcs = sorted(splice.arcs().items(), key=lambda item: item[0] in sides)
    for (tail, head), followers in arcs:
        if tail not in places or head not in places:
            continue
        kind, side = arc_kind(splice.sites[tail]), sides.get((tail, head))
        left, right = places[tail], places[head]
        bow = 0 if rank[head] == rank[tail] + 1 else min(1, 0.3 + (right - left) / 400) * rise
        points = arch(left, right, y, bow if kind == "intron" else -0.7 * bow)
        tone = "line" if side is None else FORM_COLOURS[side]
        is_new = all(transcript.is_new for transcript in followers)
        dash = _NEW_DASH if is_new else (4, 4) if kind == "end" else ()
        width = (3 if kind == "exon" else 1) + (side is not None) * 1.2
        figure.marks.append(Line(points, tone, width, 0.6 if side is None else 1, dash))
        if side is not None and right - left > 20:
            figure.marks.append(_arrow(points, tone, is_hollow=side == 1))
        if kind != "end":
            low, high = sorted(splice.sites[end].position for end in (tail, head))
            span = (low, high) if kind == "exon" else (low + 1, high - 1)
            tooltip = (
                f"{_tooltip(kind, span)}\nin {len(followers)} of {len(splice.paths)} transcripts"
            )
            figure.regions.append(Region(key_of(kind, span), points, tooltip))
    figure.marks += _sites(splice, places, legs, y)
    for vertex, x in places.items():
        site = splice.sites[vertex]
        tooltip = f"{_KINDS[site.kind]} at {site.position:,}" if site.position else site.kind
        figure.regions.append(Region(site.name, [(x - 1, y), (x + 1, y)], tooltip))


def _places(axis: Axis, splice: SpliceGraph) -> dict[int, float]:
    def place(site: Site) -> float | None:
        if site in (ROOT, LEAF):
            return LEFT - 26 if site == ROOT else RIGHT + 26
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
    x = _BAR[0] + 22
    figure.marks += dot(x, y - 9, 5, "green"), box(x - 5, x + 5, y + 9, 10, "purple")
    for text, shift in ("source", -9), ("target", 9):
        figure.marks.append(write(text, x + 11, y + shift, 11, "muted"))


def _arrow(points: list[Point], tone: str, *, is_hollow: bool) -> Line:
    (x0, y0), (x, y), (x1, y1) = points[9:12]
    angle = atan2(y1 - y0, x1 - x0)
    tips = [(x + 5.5 * cos(angle + turn), y + 5.5 * sin(angle + turn)) for turn in (0, 2.2, -2.2)]
    return Line(tips, tone, 1.2, fill="paper" if is_hollow else tone)
