"""A sashimi plot: for each group or sample a row with coverage, arcs for junctions, and PSI."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from math import sqrt
from typing import NamedTuple

from bubbles.core.words import counted
from bubbles.drawing.figure import (
    MARGIN,
    Figure,
    PointerArea,
    box,
    clipped,
    footnote,
    section,
    width_of,
    wrapped,
    write,
)
from bubbles.drawing.marks import Line, Mark, Text
from bubbles.formats.annotations.genes import Gene, Span
from bubbles.splicing.figure import coverage
from bubbles.splicing.figure.axis import Axis
from bubbles.splicing.figure.choices import FigureChoices, pixels
from bubbles.splicing.figure.coverage import Depths, Profile
from bubbles.splicing.figure.forms import FORM_COLOURS, Track, percent, share_bar
from bubbles.splicing.figure.junction_arcs import (
    ABOVE,
    BELOW,
    LABEL_REACH,
    JunctionArc,
    Wish,
    arranged,
)
from bubbles.splicing.figure.transcripts import NEW_DASH, key_of, tooltip_of
from bubbles.splicing.genes.forms import Form, overlap

BAR_WIDTH = 108
#: What the scale of the coverage takes, between a row's name and its axis.
RULER_ROOM = 42
# Unless the user sets a number, a junction outside the event needs this share of the strongest.
_FAINTEST = 0.02
_MOST_OTHER_JUNCTIONS = 60
_EXON_REACH = 4
# What a row's name and PSI need in height.
_LEAST_ROW = 52
# Without coverage, the arcs of all rows may take this height together if they need less.
_PANEL_HEIGHT = 150
_BOUNDARY_REACH = 7


class Observed(NamedTuple):
    """What the samples hold in a figure's window. Each list has a number for each sample."""

    #: None if no file counts reads, so that there is no arc to draw.
    junctions: Mapping[Span, Sequence[int]] | None
    #: The reads that run unspliced from this base to the next, at the ends of a retained intron.
    unspliced: Mapping[int, Sequence[int]]
    depths: Depths


class _Crossing(NamedTuple):
    """The reads across a junction, or across a boundary of a retained intron."""

    #: The intron, or the two bases at the boundary.
    span: Span
    #: The form that has it, if either does.
    form: int | None
    #: The reads per sample in each row.
    means: list[float]
    is_new: bool = False
    is_unspliced: bool = False

    def label(self, row: int, x: float = 0, y: float = 0) -> Text:
        size, tone = (10, "muted") if self.form is None else (12, "ink")
        return Text(mean_text(self.means[row]) + " new" * self.is_new, x, y, size, tone)


def mean_text(mean: float) -> str:
    """
    >>> [mean_text(mean) for mean in (1234.6, 7, 7.25, 0.01)]
    ['1,235', '7', '7.2', '<0.1']
    """
    if mean >= 10 or mean == int(mean):
        return f"{mean:,.0f}"
    return f"{mean:.1f}" if mean >= 0.05 else "<0.1"


class Sashimi:
    """The first form's arcs stand above the exons and the second's hang below, in every row."""

    def __init__(
        self,
        axis: Axis,
        gene: Gene,
        forms: Sequence[Form],
        observed: Observed,
        tracks: Sequence[Track],
        choices: FigureChoices,
    ) -> None:
        self._axis, self._forms, self._tracks, self._choices = axis, forms, tracks, choices
        depths = observed.depths if "coverage" in choices.panels else {}
        self._profiles = [coverage.profile_of(axis, depths, track.places) for track in tracks]
        self._has_coverage = any(self._profiles)
        #: The height of the coverage, or of half an exon. The upper arcs rise from there.
        self._roof = pixels(choices.coverage_height) if self._has_coverage else _EXON_REACH
        self._floor = 0 if self._has_coverage else _EXON_REACH
        has_arcs = "junctions" in choices.panels and observed.junctions is not None
        self._crossings, self._weak = self._chosen(gene, observed) if has_arcs else ([], 0)
        room = 12 if self._has_coverage else (_PANEL_HEIGHT / len(tracks) - 25) / 2
        self._arcs = arranged(dict(enumerate(map(self._wish, self._crossings))), room)

    def draw(self, figure: Figure, first_name: str) -> None:
        """``first_name`` is that of the form whose share PSI is."""
        has_psi = "psi" in self._choices.panels
        y = self._heading(figure, first_name if has_psi else "")
        above, below = (
            base + max([0, *(side * arc.label_rise + LABEL_REACH for arc in self._arcs.values())])
            for side, base in ((ABOVE, self._roof), (BELOW, self._floor))
        )
        spare = max(_LEAST_ROW * (not figure.is_narrow) - above - below, 12 * (not self._arcs)) / 2
        y += 4
        for row, track in enumerate(self._tracks):
            if row:
                y += 5
                figure.marks.append(Line([(MARGIN, y), (figure.width - MARGIN, y)], "rule", 0.5))
            if figure.is_narrow:
                figure.marks += _name_above(figure, track, y + 14, has_psi)
                y += 30 if has_psi else 20
            base = y + 5 + spare + above
            if not figure.is_narrow:
                middle = base + (below - above) / 2
                figure.marks += _name_beside(figure, self._axis, track, middle, has_psi)
            self._row(figure, row, base)
            y = base + below + spare
        figure.height = y + 6
        footnote(figure, " ".join(self._remarks()))

    def _heading(self, figure: Figure, first_name: str) -> float:
        shown = ["coverage in reads per base"] * self._has_coverage
        shown += ["reads across junctions"] * bool(self._crossings)
        title = ", and ".join(shown)
        if title and any(len(track.places) > 1 for track in self._tracks):
            title = f"means per sample: {title}"
        share = f"PSI: % “{first_name}” (95% interval)" if first_name else ""
        if figure.is_narrow:
            return section(figure, ". ".join(filter(None, [title.capitalize(), share])))
        room = max(BAR_WIDTH + 36, min(width_of(share, 11) + 4, 0.42 * figure.width)) * bool(share)
        y = figure.height - 2
        end = section(figure, title.capitalize(), room + 12)
        for line in wrapped(share, room, 11) if share else ():
            x = figure.width - MARGIN - max(width_of(line, 11), BAR_WIDTH)
            figure.marks.append(write(line, x, y := y + 14, 11, "muted"))
        return max(y, end)

    def _remarks(self) -> Iterator[str]:
        if any(each.is_unspliced for each in self._crossings):
            yield "A flat stroke counts the reads that run unspliced across that end of the intron."
        if any(each.is_new for each in self._crossings):
            yield "A dotted arc is a junction that the annotation lacks."
        if self._weak:
            yield f"Not drawn: {counted(self._weak, 'weaker junction')} outside the event."
        if self._has_coverage and not all(self._profiles):
            yield "A row has coverage only if all its samples have alignments."

    def _chosen(self, gene: Gene, observed: Observed) -> tuple[list[_Crossing], int]:
        """The strongest others in the window and then the forms' own; and how many are too weak."""
        form_of = {intron: side for side, form in enumerate(self._forms) for intron in form.introns}
        known = {intron for each in gene.transcripts if not each.is_new for intron in each.introns}

        junctions = observed.junctions or {}

        def means(counts: Sequence[int] | None) -> list[float]:
            rows = (track.places for track in self._tracks)
            return [sum(counts[at] for at in row) / len(row) if counts else 0 for row in rows]

        found = [
            _Crossing(span, form_of.get(span), means(junctions.get(span)), span not in known)
            for span in sorted({*junctions, *form_of})
            if overlap(span, self._axis.window)
        ]
        own = [each for each in found if each.form is not None]
        others = [each for each in found if each.form is None and any(each.means)]
        least = self._choices.min_reads
        if least is None:
            least = _FAINTEST * max((max(each.means) for each in found), default=0)
        strong = [each for each in others if max(each.means) >= least]
        strong = sorted(strong, key=lambda each: -max(each.means))[:_MOST_OTHER_JUNCTIONS]
        for base, counts in observed.unspliced.items():
            span = base, base + 1
            has_both = (any(overlap(e, span) == 2 for e in form.exons) for form in self._forms)
            side = next((side for side, holds in enumerate(has_both) if holds), None)
            own.append(_Crossing(span, side, means(counts), is_unspliced=True))
        return strong + own, len(others) - len(strong)

    def _wish(self, crossing: _Crossing) -> Wish:
        labels = map(crossing.label, range(len(self._tracks)))
        widest = max(width_of(label.text, label.size) for label in labels)
        side = None if crossing.form is None else (ABOVE, BELOW)[crossing.form]
        left, right = self._axis.ends(crossing.span)
        if crossing.is_unspliced:
            x = self._axis.ends(crossing.span[:1] * 2)[self._axis.direction > 0]
            return Wish(x - _BOUNDARY_REACH, x + _BOUNDARY_REACH, widest, side)
        return Wish(left, right, widest, side, self._axis.cuts(crossing.span))

    def _row(self, figure: Figure, row: int, y: float) -> None:
        profile, pixels_a_read = self._profiles[row], 0.0
        if profile:
            compared = self._profiles if self._choices.scale == "shared" else [profile]
            top = coverage.round_top(max(each.depths.max() for each in compared if each))
            pixels_a_read = self._roof / top
            figure.marks += coverage.area(self._axis, profile, self._forms, y, pixels_a_read)
            figure.marks += coverage.ruler(self._axis.left - 4, y, self._roof, top)
        else:
            figure.marks += _exons(self._axis, self._forms, y - _EXON_REACH + self._floor)
        most = max([1, *(each.means[row] for each in self._crossings)])
        labels = []
        for place, crossing in enumerate(self._crossings):
            if crossing.form is None and not crossing.means[row]:
                continue
            arc = self._arcs[place]
            start = y - self._roof if arc.rise > 0 else y + self._floor
            feet = self._feet(arc, y, profile, pixels_a_read)
            _draw_crossing(figure, crossing, arc, (start, feet), crossing.means[row], most)
            labels.append(crossing.label(row, arc.wish.label_x, start - arc.label_rise))
        for label in labels:
            reach = width_of(label.text, label.size) / 2 + 1.5
            backing = box(label.x - reach, label.x + reach, label.y, label.size - 2, "paper")
            figure.marks += backing, label

    def _feet(
        self, arc: JunctionArc, y: float, profile: Profile | None, pixels_a_read: float
    ) -> tuple[float, float]:
        """An upper arc stands on the coverage at its two ends."""
        if arc.rise < 0:
            return (y + self._floor,) * 2
        if profile is None:
            return (y + self._floor - 2 * _EXON_REACH,) * 2
        left, right = (y - profile.at(x) * pixels_a_read for x in arc.wish[:2])
        return left, right


def _draw_crossing(
    figure: Figure,
    crossing: _Crossing,
    arc: JunctionArc,
    heights: tuple[float, tuple[float, float]],
    mean: float,
    most: float,
) -> None:
    """``heights`` are those from which the arc rises, and of its feet."""
    tone, widest = ("line", 1.6) if crossing.form is None else (FORM_COLOURS[crossing.form], 2.8)
    width, opacity = 0.7 + widest * sqrt(mean / most), 1 if mean else 0.45
    reads = f"{mean_text(mean)} reads per sample"
    if crossing.is_unspliced:
        x, top = arc.wish.label_x, heights[0] - arc.rise
        points = [(arc.wish.left, top), (arc.wish.right, top)]
        figure.marks.append(Line([(x, top), (x, min(heights[1]))], tone, 0.8, opacity))
        key, tooltip = key_of("boundary", crossing.span), f"unspliced after {crossing.span[0]:,}"
    else:
        points = arc.points(*heights)
        key, tooltip = key_of("intron", crossing.span), tooltip_of("intron", crossing.span)
    figure.marks.append(Line(points, tone, width, opacity, NEW_DASH if crossing.is_new else ()))
    figure.regions.append(PointerArea(key, points, f"{tooltip}\n{reads}"))
    for is_cut, (x, y), outwards in zip(
        arc.wish.cuts, (points[0], points[-1]), (-1, 1), strict=True
    ):
        if is_cut:
            tip = [(x - 3 * outwards, y - 3), (x + 3 * outwards, y), (x - 3 * outwards, y + 3)]
            figure.marks.append(Line(tip, tone, 0, opacity, fill=tone))


def _name_beside(
    figure: Figure, axis: Axis, track: Track, y: float, has_psi: bool
) -> Iterator[Mark]:
    right = figure.width - MARGIN
    yield write(clipped(track.name, axis.left - MARGIN - RULER_ROOM, 13), MARGIN, y - 4, 13)
    if track.members:
        yield write(counted(len(track.members), "sample"), MARGIN, y + 11, 11, "muted")
    if has_psi:
        yield write(percent(track.estimate), right - BAR_WIDTH, y - 16, 12)
        yield from share_bar(track, right - BAR_WIDTH, right, y)


def _name_above(figure: Figure, track: Track, y: float, has_psi: bool) -> Iterator[Mark]:
    end = float(figure.width - MARGIN)
    if has_psi:
        share, bar = percent(track.estimate), end - 0.6 * BAR_WIDTH
        yield from share_bar(track, bar, end, y)
        yield write(share, end := bar - 8 - width_of(share, 12), y, 12)
    size = f", n = {len(track.members)}" * bool(track.members)
    room = end - MARGIN - 8 - width_of(size, 13)
    yield write(clipped(track.name, room, 13) + size, MARGIN, y, 13)


def _exons(axis: Axis, forms: Sequence[Form], y: float) -> Iterator[Mark]:
    yield from (box(*axis.ends(exon), y, 2 * _EXON_REACH, "line", 0.55) for exon in axis.exonic)
    for side, form in enumerate(forms):
        # Where both forms have an exon, each takes its own half of the block.
        for exon in form.exons:
            is_shared = any(overlap(exon, other) for other in forms[1 - side].exons)
            middle = y + (side - 0.5) * _EXON_REACH * is_shared
            height = _EXON_REACH if is_shared else 2 * _EXON_REACH
            yield box(*axis.ends(exon), middle, height, FORM_COLOURS[side])
