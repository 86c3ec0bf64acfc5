"""A map as lines, polygons and texts, for the SVG and PNG writers.

Of the lines that are smaller than a pixel, one in each pixel stands for the rest, so a picture has
a bounded size however large the graph is.
"""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from bubbles.core.arrays import Array, Longs, spans
from bubbles.drawing.marks import Artwork, Line, Mark
from bubbles.drawing.palette import Theme, colour, mix
from bubbles.map.colours import widths
from bubbles.map.content import Light, MapContent
from bubbles.map.legend import Labels, legend_marks, round_step

WIDTH, HEIGHT = 1400, 820
_MARGIN, _NARROWEST = 28, 560
# In pixels. The browser's values are in static/areas.js, painting.js and labels.js.
_LARGEST_SCALE = 22
_FOLDED_BELOW, _BEAD_SPACING = 8, 9
_MOST_LINKS, _MOST_NAMED = 30_000, 120
_ARROWS_FROM_SCALE = 7
_TICK_SPACING = 220


def map_artwork(content: MapContent, theme: Theme = "light") -> Artwork:
    painter = _Painter(content, theme)
    marks = [*painter.areas(), *painter.links(), *painter.segments(), *painter.beads_in_front]
    marks += painter.walks()
    marks += painter.labels()
    legend, bottom = legend_marks(
        content, theme, painter.scale, painter.note, painter.width, painter.height
    )
    return Artwork(marks + legend, 0, 0, painter.width, bottom, colour("paper", theme))


class _Painter:
    def __init__(self, content: MapContent, theme: Theme) -> None:
        self.content, self.layout, self.theme = content, content.layout, theme
        segments, (across, down) = content.segments, content.layout.size
        room = (WIDTH - 2 * _MARGIN) / (across or 1), (HEIGHT - 2 * _MARGIN) / (down or 1)
        self.scale = min(*room, _LARGEST_SCALE)
        self.width = max(math.ceil(across * self.scale + 2 * _MARGIN), _NARROWEST)
        self.height = math.ceil(down * self.scale + 2 * _MARGIN)
        corner = (self.width - across * self.scale) / 2 + 1j * _MARGIN
        #: Every point of the layout, in pixels, as a complex number.
        self.points = self.layout.points @ np.array([1, 1j]) * self.scale + corner
        spacing = math.sqrt(across * down / (len(segments) or 1))
        share = 0.55 if segments.is_stranded else min(max(0.25 * spacing, 0.1), 0.8)
        thinnest = min(max(5.6 - 0.8 * math.log10(len(segments) or 1), 1.3), 3.6)
        self.line_width = min(max(self.scale * share, thinnest), 10)
        coverage = segments.numbers("coverage")
        self.is_shown = np.ones(len(segments), bool)
        if coverage is not None and content.least_coverage:
            self.is_shown = ~(coverage < content.least_coverage)
        self.beads_in_front: list[Mark] = []
        #: What the picture leaves out.
        self.note = ""
        self.texts = Labels(self.width, self.height, self.points)

    def colour(self, name: str, share: float = 1) -> str:
        return mix(colour("paper", self.theme), colour(name, self.theme), share)

    def areas(self) -> Iterator[Mark]:
        areas = self.content.areas
        areas = areas.take(np.flatnonzero(areas.levels >> self.content.level & 1))
        if not len(areas.kind):
            return
        ends = np.where(areas.step < 0, ~areas.step, areas.step)
        middles = self.layout.start[ends >> 1] + np.diff(self.layout.start)[ends >> 1] // 2
        middles = np.where(areas.step < 0, self.layout.point_at(ends), middles)
        places = np.column_stack([self.points.real[middles], self.points.imag[middles]])
        low, high = (pick.reduceat(places, areas.start[:-1]) for pick in (np.minimum, np.maximum))
        extent, centres = (high - low).max(axis=1), (low + high) @ np.array([0.5, 0.5j])
        order = np.argsort(-extent, kind="stable")
        for area in order[extent[order] >= _FOLDED_BELOW].tolist():
            kind, steps = areas.kinds[areas.kind[area]], areas.steps_of(area)
            if areas.is_closed[area]:
                fill = self.colour(kind.colour)
                yield Line(_pairs(_thinned(self.walk(steps))), fill, 0, 0.22, fill=fill)
            else:
                yield from self.halo(steps[steps >= 0] >> 1, self.colour(kind.colour, 0.3))
        folded = order[extent[order] < _FOLDED_BELOW]
        is_in_front = np.array([kind.corners > 0 for kind in areas.kinds])[areas.kind[folded]]
        behind = []
        for group in folded[~is_in_front], folded[is_in_front]:
            for area in group[_one_in_each_square(centres[group], _BEAD_SPACING)].tolist():
                kind, at = areas.kinds[areas.kind[area]], centres[area]
                if kind.corners:
                    bead = kind.bead(at.real, at.imag, 4)
                    self.beads_in_front.append(Line(bead, "", 0, fill=self.colour(kind.colour)))
                else:
                    tint = self.colour(kind.colour, 0.5)
                    behind.append(Line([(at.real, at.imag)] * 2, tint, self.line_width + 4.8))
        yield from behind

    def halo(self, segments: Array, tint: str) -> Iterator[Mark]:
        for _, line in self.lines(segments, 2):
            yield Line(line, tint, 1.3 * self.line_width + 9)

    def links(self) -> Iterator[Mark]:
        segments = self.content.segments
        is_shown = self.is_shown[segments.link_from >> 1] & self.is_shown[segments.link_to >> 1]
        ends = segments.link_from[is_shown], segments.link_to[is_shown]
        tails, heads = (self.points[self.layout.point_at(end)] for end in ends)
        lengths = np.abs(heads - tails)
        rows = np.flatnonzero((lengths > 0.9) | ((lengths == 0) & (self.scale > 2)))
        if (stride := len(rows) // _MOST_LINKS + 1) > 1:
            rows, self.note = (
                rows[::stride],
                f"One {'link' if segments.is_stranded else 'arc'} in {stride} is drawn.",
            )
        inked = lengths[rows].sum() / (self.width * self.height)
        opacity, tone = min(max(0.08 / (inked or 1e-9), 0.06), 1), self.colour("line")
        tails, heads, lengths = tails[rows], heads[rows], lengths[rows]
        leaving, arriving = (self.outward(end[rows]) for end in ends)
        reach = np.minimum(0.4 * lengths, 1.5 * self.scale) * segments.is_stranded
        leaving = np.where(lengths == 0, leaving * (2.4 + 1.4j) * self.scale, leaving * reach)
        arriving = np.where(lengths == 0, arriving * (2.4 - 1.4j) * self.scale, arriving * reach)
        has_heads = not segments.is_stranded and self.scale >= _ARROWS_FROM_SCALE and inked < 0.5
        for tail, out, into, head in zip(
            *(a.tolist() for a in (tails, leaving, arriving, heads)), strict=True
        ):
            curve = _bezier(tail, tail + out, head + into, head) if abs(out) > 2.5 else [tail, head]
            yield Line([(at.real, at.imag) for at in curve], tone, 1, opacity)
            if has_heads and abs(head - tail) > 14:
                heading = (head - tail) / abs(head - tail)
                tip = head - heading * (self.line_width / 2 + 1)
                yield Line(_arrowhead(tip, heading, 7, 2.8), tone, 0, opacity, fill=tone)

    def segments(self) -> Iterator[Mark]:
        content, thickness = self.content, widths(self.content.segments) * (self.line_width / 10)
        for light in content.lights:
            if light.form == "glow":
                yield from self.halo(light.steps >> 1, self.colour(light.colour, 0.65))
        names = ("rule",) if content.has_paths else content.colouring.colours
        colours = [self.colour(name) for name in names]
        has_tips = content.segments.is_stranded and self.scale >= _ARROWS_FROM_SCALE
        for segment, line in self.lines(np.flatnonzero(self.is_shown), 1):
            tone = colours[0 if content.has_paths else content.colouring.shade[segment]]
            width = max(float(thickness[segment]), 1)
            yield Line(line, tone, width)
            if has_tips:
                heading = complex(self.outward(np.array([2 * segment + 1]))[0])
                tip = complex(*line[-1]) + heading * (0.8 * width + 1)
                head = _arrowhead(tip, heading, width + 1, width / 2 + 1.2)
                yield Line(head, tone, 0, fill=tone)

    def walks(self) -> Iterator[Mark]:
        paths = sum(light.form == "path" for light in self.content.lights)
        lane = max(2.6, 1.4 * self.line_width / max(paths, 3))
        seen = {"path": 0, "gene": 0, "leg": 0}
        for light in self.content.lights:
            if light.form == "glow" or not len(light.steps):
                continue
            number = seen[light.form]
            seen[light.form] += 1
            beside, width = {
                "path": (lane * (number - (paths - 1) / 2), lane - 0.4),
                "gene": (self.line_width / 2 + 8 + 6 * ((number + 1) % 2), 3),
                "leg": (0, max(0.6 * self.line_width, 3.5)),
            }[light.form]
            line = _thinned(self.trimmed_walk(light), max(abs(beside), 2.5))
            heading = np.gradient(line)
            heading /= np.maximum(np.abs(heading), 1e-9)
            line, tone = line - 1j * beside * heading, self.colour(light.colour)
            yield Line(_pairs(line), tone, width)
            if light.form == "gene":
                yield Line(
                    _arrowhead(line[-1] + 8 * heading[-1], heading[-1], 9, 5), "", 0, fill=tone
                )
                middle = len(line) // 2
                yield from self.texts.beside(
                    line[middle], heading[middle], 5, light.label, 14, tone, over_lines=True
                )

    def labels(self) -> Iterator[Mark]:
        yield from self.ticks()
        segments, start = self.content.segments, self.layout.start
        if len(segments) > _MOST_NAMED:
            return
        longest_first = np.argsort(-segments.bases, kind="stable")
        for segment in longest_first[self.is_shown[longest_first]].tolist():
            line = self.points[start[segment] : start[segment + 1]]
            before, after = (
                line[(len(line) - 1) // 2],
                line[min((len(line) + 1) // 2, len(line) - 1)],
            )
            heading = (after - before) / abs(after - before) if after != before else 1
            name, ink = segments.names[segment], self.colour("ink")
            yield from self.texts.beside(
                (before + after) / 2, heading, self.line_width, name, 12, ink
            )

    def ticks(self) -> Iterator[Mark]:
        """Round positions of the reference."""
        positions, bases = self.content.positions, self.content.segments.bases
        if positions is None:
            return
        step = round_step(_TICK_SPACING * self.layout.bases_per_unit / self.scale)
        firsts, tone = -(-positions.first // step) * step, self.colour("muted")
        has_tick = (positions.chrom >= 0) & (firsts < positions.first + bases) & self.is_shown
        for segment in np.flatnonzero(has_tick).tolist():
            line = self.walk(np.array([2 * segment + positions.is_reversed[segment]]))
            first, chrom = int(positions.first[segment]), positions.chroms[positions.chrom[segment]]
            for position in range(firsts[segment], first + bases[segment], step):
                piece, part = divmod((position - first + 0.5) / bases[segment] * (len(line) - 1), 1)
                run = line[int(piece) + 1] - line[int(piece)]
                at, heading = line[int(piece)] + part * run, -run / (abs(run) or 1)
                gap, text = self.line_width / 2 + 6, f"{chrom}{position:,}"
                for label in self.texts.beside(at, heading, gap, text, 11, tone):
                    side = math.copysign(gap, ((complex(label.x, label.y) - at) / heading).imag)
                    yield Line(_pairs(np.array([at, at + 1j * side * heading])), tone, 1)
                    yield label

    def lines(
        self, segments: Array, side: float
    ) -> Iterator[tuple[int, list[tuple[float, float]]]]:
        """The lines of these segments. Of the tiny ones, only one in each square of this side."""
        firsts, lasts = self.layout.start[segments], self.layout.start[segments + 1] - 1
        travelled = np.r_[0, np.cumsum(np.abs(np.diff(self.points)))]
        pixels = travelled[lasts] - travelled[firsts]
        is_kept = pixels >= side
        tiny = np.flatnonzero(~is_kept)
        is_kept[tiny[_one_in_each_square(self.points[firsts[tiny]], side)]] = True
        strides = np.maximum(7 * (lasts - firsts) // np.maximum(pixels, 1e-3), 1).astype(np.int64)
        strides = np.where(pixels > 12, np.minimum(strides, (lasts - firsts) // 12 + 1), strides)
        columns = (column[is_kept].tolist() for column in (segments, firsts, lasts, strides))
        for segment, first, last, stride in zip(*columns, strict=True):
            line = [
                *self.points[first : max(last, first + 1) : stride].tolist(),
                self.points.item(last),
            ]
            yield segment, [(at.real, at.imag) for at in line]

    def walk(self, steps: Array) -> Array:
        """The points of these steps in a row. A negative step is one end alone."""
        ends = np.where(steps < 0, ~steps, steps)
        counts = np.where(steps < 0, 1, np.diff(self.layout.start)[ends >> 1])
        within = spans(np.zeros(len(steps), np.int64), counts)
        signs = np.repeat(1 - 2 * (ends & 1), counts)
        return self.points[np.repeat(self.layout.point_at(ends), counts) + signs * within]

    def trimmed_walk(self, light: Light) -> Array:
        line = self.walk(light.steps)
        first, last = np.diff(self.layout.start)[light.steps[[0, -1]] >> 1] - 1
        begin, end = light.trim[0] * first, len(line) - 1 - light.trim[1] * last
        places = np.r_[begin, np.arange(math.ceil(begin), end), end]
        return np.asarray(np.interp(places, np.arange(len(line)), line))

    def outward(self, ends: Array) -> Array:
        """The direction in which each of these ends points away from its segment."""
        if not self.content.segments.is_stranded:
            return np.full(len(ends), -1j)
        at = self.layout.point_at(ends)
        run = self.points[at] - self.points[at + 1 - 2 * (ends & 1)]
        return run / np.maximum(np.abs(run), 1e-9)


def _pairs(points: Array) -> list[tuple[float, float]]:
    return list(zip(points.real.tolist(), points.imag.tolist(), strict=True))


def _thinned(line: Array, spacing: float = 1.5) -> Array:
    """The line's two ends, and between them a point for about every so many pixels."""
    marks = np.r_[0, np.cumsum(np.abs(np.diff(line)))] // spacing
    return np.r_[line[0], line[1:-1][marks[1:-1] != marks[:-2]], line[-1]]


def _one_in_each_square(places: Array, side: float) -> Longs:
    squares = (places.real // side).astype(np.int64) << 32 | (places.imag // side).astype(np.int64)
    return np.sort(np.unique(squares, return_index=True)[1])


def _bezier(a: complex, b: complex, c: complex, d: complex) -> list[complex]:
    shares = (piece / 8 for piece in range(9))
    return [(1 - t) ** 3 * a + 3 * t * (1 - t) * ((1 - t) * b + t * c) + t**3 * d for t in shares]


def _arrowhead(
    tip: complex, heading: complex, length: float, half: float
) -> list[tuple[float, float]]:
    return _pairs(tip - heading * np.array([0, length + 1j * half, length - 1j * half]))
