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
from bubbles.formats.annotations.genes import Span
from bubbles.splicing.figure import coverage
from bubbles.splicing.figure.axis import Axis
from bubbles.splicing.figure.choices import FigureChoices, pixels
from bubbles.splicing.figure.coverage import Depths, Profile
from bubbles.splicing.figure.crossings import UNKNOWN_COUNT, Crossing, chosen_crossings, mean_text
from bubbles.splicing.figure.forms import (
    FORM_COLOURS,
    NEUTRAL,
    Track,
    colour_of,
    percent,
    share_bar,
)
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
from bubbles.splicing.genes.report import ReadReport
from bubbles.splicing.statistics.inclusion import Inclusion

BAR_WIDTH = 108
#: What the scale of the coverage takes, between a row's name and its axis.
RULER_ROOM = 42
# Half the height of an exon, in a row without coverage.
_EXON_REACH = 4
# What a row's name and PSI need in height.
_LEAST_ROW = 52
# Without coverage, the arcs of all rows may take this height together if they need less.
_PANEL_HEIGHT = 150
# Half the length of the flat stroke at an end of a retained intron.
_BOUNDARY_REACH = 7
# The lowest top of a scale per million: one read in a library of a billion.
_LEAST_PER_MILLION = 0.001


class Subject(NamedTuple):
    """What the reads are set against."""

    exons: Sequence[Span]
    #: The two of an event, or none.
    forms: Sequence[Form] = ()
    #: The reads that run unspliced from this base to the next, at the ends of a retained intron.
    unspliced: Mapping[int, Sequence[int]] = {}


class Shares(NamedTuple):
    """What the panel of PSI shows."""

    inclusion: Inclusion
    #: That of the form whose share PSI is.
    form_name: str


class Sashimi:
    """The first form's arcs stand above the exons and the second's hang below, in every row."""

    def __init__(
        self,
        axis: Axis,
        subject: Subject,
        reads: ReadReport,
        tracks: Sequence[Track],
        choices: FigureChoices,
    ) -> None:
        self._axis = axis
        self._forms = subject.forms
        self._exons = subject.exons
        self._tracks = tracks
        self._choices = choices
        #: The alignments of each sample that is drawn, if the coverage is scaled by them.
        self._library_sizes: list[int] = []
        depths = self._depths(reads) if "coverage" in choices.panels else {}
        self._profiles = [coverage.profile_of(axis, depths, track.places) for track in tracks]
        self._has_coverage = any(self._profiles)
        # The upper arcs rise from the roof above a row's line, and the lower ones from the floor.
        if self._has_coverage:
            self._roof = pixels(choices.coverage_height)
            self._floor = 0
            room = 12.0
        else:
            self._roof = self._floor = _EXON_REACH
            room = (_PANEL_HEIGHT / len(tracks) - 25) / 2
        self._crossings: list[Crossing] = []
        self._weak_count = 0
        if "junctions" in choices.panels and reads.junctions is not None:
            self._crossings, self._weak_count = chosen_crossings(
                reads, subject.unspliced, axis.window, subject.forms, tracks, choices.min_reads
            )
        wishes = {place: self._wish(each) for place, each in enumerate(self._crossings)}
        self._arcs = arranged(wishes, room)

    def _depths(self, reads: ReadReport) -> Depths:
        drawn = {place for track in self._tracks for place in track.places}
        depths = reads.depths(self._axis.window)
        depths = {place: depth for place, depth in depths.items() if place in drawn}
        if self._choices.scale != "library" or not depths:
            return depths
        sizes = reads.library_sizes()
        scaled = coverage.per_million(depths, sizes)
        if scaled is None:
            return depths
        self._library_sizes = [sizes[place] or 0 for place in depths]
        return scaled

    def draw(self, figure: Figure, shares: Shares | None) -> None:
        above = self._roof + self._arcs_height(ABOVE)
        below = self._floor + self._arcs_height(BELOW)
        least_height = 0 if figure.is_narrow else _LEAST_ROW
        least_padding = 0 if self._arcs else 6
        padding = max((least_height - above - below) / 2, least_padding)
        y = self._heading(figure, shares) + 4
        for row, track in enumerate(self._tracks):
            if row > 0:
                y += 5
                figure.marks.append(Line([(MARGIN, y), (figure.width - MARGIN, y)], "rule", 0.5))
            if figure.is_narrow:
                figure.marks += _name_above(figure, track, y + 14, shares)
                y += 30 if shares else 20
            line = y + 5 + padding + above
            if not figure.is_narrow:
                middle = line + (below - above) / 2
                figure.marks += _name_beside(figure, self._axis, track, middle, shares)
            self._row(figure, row, line)
            y = line + below + padding
        figure.height = y + 6
        footnote(figure, " ".join(self._remarks()))

    def _arcs_height(self, side: int) -> float:
        """What the arcs and their labels need on one side of a row."""
        return max([0, *(side * arc.label_rise + LABEL_REACH for arc in self._arcs.values())])

    def _heading(self, figure: Figure, shares: Shares | None) -> float:
        """Gives the height of its last line."""
        title = self._title()
        if shares is None:
            return section(figure, title, 0 if figure.is_narrow else 12)
        psi_title = f"PSI: % “{shares.form_name}” (95% interval)"
        if figure.is_narrow:
            return section(figure, f"{title}. {psi_title}" if title else psi_title)
        room = max(BAR_WIDTH + 36, min(width_of(psi_title, 11) + 4, 0.42 * figure.width))
        y = figure.height - 2
        title_end = section(figure, title, room + 12)
        for line in wrapped(psi_title, room, 11):
            y += 14
            x = figure.width - MARGIN - max(width_of(line, 11), BAR_WIDTH)
            figure.marks.append(write(line, x, y, 11, "muted"))
        return max(y, title_end)

    def _title(self) -> str:
        shown = []
        if self._has_coverage and self._library_sizes:
            shown.append("coverage per million alignments")
        elif self._has_coverage:
            shown.append("coverage in reads per base")
        if self._crossings:
            shown.append("reads across junctions")
        title = ", and ".join(shown)
        if title and any(len(track.places) > 1 for track in self._tracks):
            title = f"means per sample: {title}"
        return title.capitalize()

    def _remarks(self) -> Iterator[str]:
        if any(each.is_unspliced for each in self._crossings):
            yield "A flat stroke counts the reads that run unspliced across that end of the intron."
        if any(each.is_new for each in self._crossings):
            yield "A dotted arc is a junction that the annotation lacks."
        if any(None in each.means for each in self._crossings):
            yield f"A count of “{UNKNOWN_COUNT}” is unknown, since the files do not give it."
        if any(each.is_partial for each in self._crossings):
            yield "A mean leaves out the samples whose count is unknown."
        if self._weak_count:
            weak = counted(self._weak_count, "weaker junction")
            yield f"Not drawn: {weak} outside the event." if self._forms else f"Not drawn: {weak}."
        if self._has_coverage:
            yield from self._coverage_remarks()

    def _coverage_remarks(self) -> Iterator[str]:
        if not all(self._profiles):
            yield "A row has coverage only if all its samples have alignments."
        if not self._forms:
            yield "Pink coverage lies outside the annotated exons."
        if self._library_sizes:
            sizes = sorted({min(self._library_sizes), max(self._library_sizes)})
            spread = " to ".join(f"{size:,}" for size in sizes)
            yield f"A library has {spread} alignments. The counts of junctions are not scaled."
        elif self._choices.scale == "library":
            yield "Coverage is not scaled, since the size of a library is unknown or 0."

    def _label(self, crossing: Crossing, row: int, x: float = 0, y: float = 0) -> Text:
        """Beside an event, the other junctions step back."""
        if crossing.side is not None:
            return Text(crossing.text(row), x, y, 12, "ink")
        if self._forms:
            return Text(crossing.text(row), x, y, 10, "muted")
        return Text(crossing.text(row), x, y, 11, "ink")

    def _wish(self, crossing: Crossing) -> Wish:
        labels = [self._label(crossing, row) for row in range(len(self._tracks))]
        widest = max(width_of(label.text, label.size) for label in labels)
        if not self._forms:
            widest += 8  # All counts look alike, so neighbours could read as one number.
        side = None if crossing.side is None else (ABOVE, BELOW)[crossing.side]
        if crossing.is_unspliced:
            x = self._axis.after(crossing.span[0])
            return Wish(x - _BOUNDARY_REACH, x + _BOUNDARY_REACH, widest, side)
        left, right = self._axis.ends(crossing.span)
        return Wish(left, right, widest, side, self._axis.cuts(crossing.span))

    def _row(self, figure: Figure, row: int, y: float) -> None:
        """``y`` is the height of the row's line."""
        profile = self._profiles[row]
        pixels_a_read = 0.0
        if profile:
            compared = [profile] if self._choices.scale == "own" else self._profiles
            deepest = max(each.depths.max() for each in compared if each)
            top = coverage.round_top(
                deepest, least=_LEAST_PER_MILLION if self._library_sizes else 1
            )
            pixels_a_read = self._roof / top
            if self._forms:
                tones = coverage.tones_by_form(self._axis, profile, self._forms)
            else:
                tones = coverage.tones_by_exon(self._axis, profile, self._exons)
            figure.marks += coverage.area(self._axis, profile, tones, y, pixels_a_read)
            figure.marks += coverage.ruler(self._axis.left - 4, y, self._roof, top)
        else:
            middle = y - _EXON_REACH + self._floor
            figure.marks += _exons(self._axis, self._exons, self._forms, middle)
        most = max([1, *(each.means[row] or 0 for each in self._crossings)])
        labels = []
        for place, crossing in enumerate(self._crossings):
            mean = crossing.means[row]
            if crossing.side is None and mean == 0:
                continue
            arc = self._arcs[place]
            start = y - self._roof if arc.rise > 0 else y + self._floor
            feet = self._feet(arc, y, profile, pixels_a_read)
            _draw_crossing(figure, crossing, arc, start, feet, mean, most)
            labels.append(self._label(crossing, row, arc.wish.label_x, start - arc.label_rise))
        # The labels come last, each on a patch of paper, so that no arc runs over one.
        for label in labels:
            reach = width_of(label.text, label.size) / 2 + 1.5
            patch = box(label.x - reach, label.x + reach, label.y, label.size - 2, "paper")
            figure.marks += [patch, label]

    def _feet(
        self, arc: JunctionArc, y: float, profile: Profile | None, pixels_a_read: float
    ) -> tuple[float, float]:
        """The heights of an arc's two ends. An upper arc stands on the coverage or the exons."""
        floor = y + self._floor
        if arc.rise < 0:
            return floor, floor
        if profile is None:
            exon_top = floor - 2 * _EXON_REACH
            return exon_top, exon_top
        left = y - profile.at(arc.wish.left) * pixels_a_read
        right = y - profile.at(arc.wish.right) * pixels_a_read
        return left, right


def _draw_crossing(
    figure: Figure,
    crossing: Crossing,
    arc: JunctionArc,
    start: float,
    feet: tuple[float, float],
    mean: float | None,
    most: float,
) -> None:
    """The arc rises from the height ``start``. It is the wider, the nearer its mean is to most."""
    tone = colour_of(crossing.side)
    widest = 1.6 if crossing.side is None else 2.8
    width = 0.7 + widest * sqrt((mean or 0) / most)
    opacity = 1 if mean else 0.45
    if crossing.is_unspliced:
        x = arc.wish.label_x
        top = start - arc.rise
        points = [(arc.wish.left, top), (arc.wish.right, top)]
        figure.marks.append(Line([(x, top), (x, min(feet))], tone, 0.8, opacity))
        key = key_of("boundary", crossing.span)
        place = f"unspliced after {crossing.span[0]:,}"
    else:
        points = arc.points(start, feet)
        key = key_of("intron", crossing.span)
        place = tooltip_of("intron", crossing.span)
    figure.marks.append(Line(points, tone, width, opacity, NEW_DASH if crossing.is_new else ()))
    reads = "reads unknown" if mean is None else f"{mean_text(mean)} reads per sample"
    figure.regions.append(PointerArea(key, points, f"{place}\n{reads}"))
    cut_left, cut_right = arc.wish.cuts
    if cut_left:
        figure.marks.append(_arrowhead(*points[0], -1, tone, opacity))
    if cut_right:
        figure.marks.append(_arrowhead(*points[-1], 1, tone, opacity))


def _arrowhead(x: float, y: float, direction: int, tone: str, opacity: float) -> Line:
    corners = [(x - 3 * direction, y - 3), (x + 3 * direction, y), (x - 3 * direction, y + 3)]
    return Line(corners, tone, 0, opacity, fill=tone)


def _name_beside(
    figure: Figure, axis: Axis, track: Track, y: float, shares: Shares | None
) -> Iterator[Mark]:
    """The row's name to the left of the axis, and its PSI to the right."""
    yield write(clipped(track.name, axis.left - MARGIN - RULER_ROOM, 13), MARGIN, y - 4, 13)
    if track.is_group:
        yield write(counted(len(track.places), "sample"), MARGIN, y + 11, 11, "muted")
    if shares:
        right = figure.width - MARGIN
        yield write(percent(track.estimate(shares.inclusion)), right - BAR_WIDTH, y - 16, 12)
        yield from share_bar(track, shares.inclusion, right - BAR_WIDTH, right, y)


def _name_above(figure: Figure, track: Track, y: float, shares: Shares | None) -> Iterator[Mark]:
    """The row's name and PSI on a line of their own."""
    name_end = float(figure.width - MARGIN)
    if shares:
        bar_start = name_end - 0.6 * BAR_WIDTH
        yield from share_bar(track, shares.inclusion, bar_start, name_end, y)
        share = percent(track.estimate(shares.inclusion))
        name_end = bar_start - 8 - width_of(share, 12)
        yield write(share, name_end, y, 12)
    size = f", n = {len(track.places)}" if track.is_group else ""
    room = name_end - MARGIN - 8 - width_of(size, 13)
    yield write(clipped(track.name, room, 13) + size, MARGIN, y, 13)


def _exons(axis: Axis, exons: Sequence[Span], forms: Sequence[Form], y: float) -> Iterator[Mark]:
    """What stands in for the coverage in a row without alignments."""
    for exon in exons:
        yield box(*axis.ends(exon), y, 2 * _EXON_REACH, NEUTRAL, 0.55)
    for side, form in enumerate(forms):
        for exon in form.exons:
            if any(overlap(exon, other) for other in forms[1 - side].exons):
                # Where both forms have an exon, the first takes the upper half of the block.
                middle = y + (side - 0.5) * _EXON_REACH
                yield box(*axis.ends(exon), middle, _EXON_REACH, FORM_COLOURS[side])
            else:
                yield box(*axis.ends(exon), y, 2 * _EXON_REACH, FORM_COLOURS[side])
