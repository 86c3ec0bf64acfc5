"""The reads across a gene's junctions as arcs, in a row for each group or sample, with its PSI."""

from __future__ import annotations

from collections.abc import Sequence
from math import copysign, sqrt
from typing import NamedTuple

from bubbles.biology.splicing.counts import Reads
from bubbles.biology.splicing.forms import Form, overlap
from bubbles.core.words import counted
from bubbles.drawing.marks import Line, Text
from bubbles.drawing.splicing.arcs import ABOVE, BELOW, LABEL_REACH, Arc, Wish, arranged
from bubbles.drawing.splicing.axis import Axis
from bubbles.drawing.splicing.figure import (
    FORM_COLOURS,
    MARGIN,
    Figure,
    Region,
    box,
    clipped,
    section,
    width_of,
    write,
)
from bubbles.drawing.splicing.gene_panels import NEW_DASH, key_of, tooltip_of
from bubbles.drawing.splicing.shares import Track, percent, share_bar
from bubbles.formats.annotations.genes import Gene, Span

_MOST_TRACKS = 6
# A junction outside the event is drawn if it has this share of the reads of the strongest.
_FAINTEST = 0.02
_MOST_OTHER_JUNCTIONS = 40
_EXON_REACH = 4
# What a row's name and PSI need above and below its exons.
_LEAST_REACH = 25
_BAR_WIDTH = 108
# What the arcs of all rows may take together, if they need less.
_PANEL_HEIGHT = 150


class _Junction(NamedTuple):
    intron: Span
    #: The form that has it, if either does.
    form: int | None
    is_new: bool
    #: The reads in each track.
    counts: list[int]

    def label(self, track: int, x: float = 0, y: float = 0) -> Text:
        size, tone = (10, "muted") if self.form is None else (12, "ink")
        return Text(f"{self.counts[track]:,}{' new' * self.is_new}", x, y, size, tone)


def sashimi(
    figure: Figure, axis: Axis, gene: Gene, forms: Sequence[Form], reads: Reads, tracks: list[Track]
) -> None:
    """The first form's arcs stand above the exons and the second's hang below, in every row."""
    shown = tracks[:_MOST_TRACKS]
    junctions = _junctions(axis, gene, forms, reads, shown)
    arcs = arranged(
        {each.intron: _wish(axis, each) for each in junctions}, _PANEL_HEIGHT / len(shown)
    )
    drawn = [(each, arcs[each.intron]) for each in junctions if each.intron in arcs]
    y = section(figure, "Reads across junctions")
    heading = "PSI (95% interval)"
    figure.marks.append(write(heading, figure.width - MARGIN - _BAR_WIDTH, y, 11, "muted"))
    above, below = (
        max(
            [_LEAST_REACH, *(side * arc.label_rise + _EXON_REACH + LABEL_REACH for _, arc in drawn)]
        )
        for side in (ABOVE, BELOW)
    )
    y += 4 * (above == _LEAST_REACH)  # The first PSI would touch the heading.
    for row, track in enumerate(shown):
        if figure.is_narrow:
            _name_above(figure, track, y + 20)
            y += 36
        base = y + 5 + above
        if not figure.is_narrow:
            _name_beside(figure, axis, track, base)
        _exons(figure, axis, forms, base)
        _arcs(figure, drawn, row, base)
        y = base + below
    figure.height = y + 5
    if len(shown) < len(tracks):
        _footnote(figure, f"These are {len(shown)} of {len(tracks)} rows. Groups pool samples.")
    if lost := len(junctions) - sum(arc.is_labelled for arc in arcs.values()):
        _footnote(figure, f"There is no room for the counts of {counted(lost, 'junction')}.")


def _footnote(figure: Figure, text: str) -> None:
    figure.marks.append(write(text, MARGIN, figure.height + 4, 11, "muted"))
    figure.height += 15


def _junctions(
    axis: Axis, gene: Gene, forms: Sequence[Form], reads: Reads, tracks: list[Track]
) -> list[_Junction]:
    """The strongest others in the window, and then those of the two forms."""
    form_of = {intron: side for side, form in enumerate(forms) for intron in form.introns}
    known = {intron for each in gene.transcripts if not each.is_new for intron in each.introns}
    joined = {intron for each in gene.transcripts for intron in each.introns}

    def junction(intron: Span) -> _Junction:
        own = reads.get(intron)
        counts = [sum(own[at] for at in track.places) if own else 0 for track in tracks]
        return _Junction(intron, form_of.get(intron), intron not in known, counts)

    found = [junction(intron) for intron in sorted(joined) if axis.shows(intron)]
    least = max([1, *(_FAINTEST * sum(each.counts) for each in found)])
    others = [each for each in found if each.form is None and sum(each.counts) >= least]
    others.sort(key=lambda each: -sum(each.counts))
    return others[:_MOST_OTHER_JUNCTIONS] + [each for each in found if each.form is not None]


def _wish(axis: Axis, junction: _Junction) -> Wish:
    labels = map(junction.label, range(len(junction.counts)))
    widest = max(width_of(label.text, label.size) for label in labels)
    side = None if junction.form is None else (ABOVE, BELOW)[junction.form]
    return Wish(*axis.ends(junction.intron), widest, side)


def _name_beside(figure: Figure, axis: Axis, track: Track, y: float) -> None:
    right = figure.width - MARGIN
    figure.marks.append(write(clipped(track.name, axis.left - 2 * MARGIN, 13), MARGIN, y - 2, 13))
    if len(track.members) > 1:
        figure.marks.append(write(f"{len(track.members)} samples", MARGIN, y + 13, 11, "muted"))
    figure.marks.append(write(percent(track.estimate), right - _BAR_WIDTH, y - 16, 12))
    figure.marks += share_bar(track, right - _BAR_WIDTH, right, y)


def _name_above(figure: Figure, track: Track, y: float) -> None:
    bar = figure.width - MARGIN - _BAR_WIDTH
    share = percent(track.estimate)
    left = bar - 8 - width_of(share, 12)
    figure.marks.append(write(clipped(track.name, left - MARGIN - 8, 13), MARGIN, y, 13))
    figure.marks += write(share, left, y, 12), *share_bar(track, bar, bar + _BAR_WIDTH, y)


def _exons(figure: Figure, axis: Axis, forms: Sequence[Form], y: float) -> None:
    figure.marks += [
        box(*axis.ends(exon), y, 2 * _EXON_REACH, "line", 0.55) for exon in axis.exonic
    ]
    for side, form in enumerate(forms):
        # Where both forms have an exon, each takes its own half of the block.
        for exon in form.exons:
            is_shared = any(overlap(exon, other) for other in forms[1 - side].exons)
            middle = y + (side - 0.5) * _EXON_REACH * is_shared
            height = _EXON_REACH if is_shared else 2 * _EXON_REACH
            figure.marks.append(box(*axis.ends(exon), middle, height, FORM_COLOURS[side]))


def _arcs(figure: Figure, drawn: list[tuple[_Junction, Arc]], track: int, y: float) -> None:
    most = max([1, *(junction.counts[track] for junction, _ in drawn)])
    labels = []
    for junction, arc in drawn:
        count, foot = junction.counts[track], y - copysign(_EXON_REACH, arc.rise)
        if junction.form is None and not count:
            continue
        points = arc.points(foot)
        tone, widest = (
            ("line", 1.8) if junction.form is None else (FORM_COLOURS[junction.form], 3.2)
        )
        width, dash = 0.8 + widest * sqrt(count / most), NEW_DASH if junction.is_new else ()
        figure.marks.append(Line(points, tone, width, 1 if count else 0.45, dash))
        tooltip = f"{tooltip_of('intron', junction.intron)}\n{counted(count, 'read')}"
        figure.regions.append(Region(key_of("intron", junction.intron), points, tooltip))
        if arc.is_labelled:
            labels.append(junction.label(track, arc.wish.middle, foot - arc.label_rise))
    for label in labels:
        reach = width_of(label.text, label.size) / 2 + 1.5
        figure.marks += (
            box(label.x - reach, label.x + reach, label.y, label.size - 2, "paper"),
            label,
        )
