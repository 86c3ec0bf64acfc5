"""A map as lines, polygons and texts, for the SVG and PNG writers.

Of the lines that are smaller than a pixel, one in each pixel stands for the rest, so a picture has
a bounded size however large the graph is. A place is the complex number x + iy, in pixels.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator

import numpy as np

from bubbles.algorithms.segments import segments_at
from bubbles.core.arrays import Array, Longs, spans
from bubbles.drawing.marks import Artwork, Line, Mark
from bubbles.drawing.palette import Theme, colour, mix
from bubbles.map import measures
from bubbles.map.areas import Areas, ends_of
from bubbles.map.colours import widths
from bubbles.map.content import Light, MapContent
from bubbles.map.legend import Labels, legend_marks, round_step, shown_names

WIDTH = 1400
HEIGHT = 820
_MARGIN = 28
# A gene's band and its name lie beside the segments.
_MARGIN_FOR_GENES = 46
_NARROWEST = 560
_LARGEST_SCALE = 22
_WIDEST_LINE = 10
_MOST_LINKS = 30_000
_MOST_NAMED = 120
# A line keeps a point for every so many pixels, and a longer one at least this many pieces.
_POINT_SPACING = 7
_FEWEST_PIECES = 12
_CURVE_PIECES = 8
# Stands for a length of 0 in a division.
_TINY = 1e-9


def map_artwork(content: MapContent, theme: Theme = "light") -> Artwork:
    painter = _Painter(content, theme)
    marks = [
        *painter.areas(),
        *painter.links(),
        *painter.jumps(),
        *painter.glows(),
        *painter.segments(),
        *painter.beads_in_front,
        *painter.walks(),
        *painter.ticks(),
        *painter.names(),
    ]
    legend, bottom = legend_marks(
        content, theme, painter.scale, painter.note, painter.width, painter.height
    )
    return Artwork(marks + legend, 0, 0, painter.width, bottom, colour("paper", theme))


class _Painter:
    def __init__(self, content: MapContent, theme: Theme) -> None:
        self.content = content
        self.layout = content.layout
        self.theme = theme
        across, down = content.layout.size
        #: Pixels for one unit of the layout.
        self.scale = min(
            (WIDTH - 2 * _MARGIN) / (across or 1),
            (HEIGHT - 2 * _MARGIN) / (down or 1),
            _LARGEST_SCALE,
        )
        self.width = max(math.ceil(across * self.scale + 2 * _MARGIN), _NARROWEST)
        has_genes = any(light.form == "gene" for light in content.lights)
        margin_down = _MARGIN_FOR_GENES if has_genes else _MARGIN
        self.height = math.ceil(down * self.scale + 2 * margin_down)
        corner = (self.width - across * self.scale) / 2 + 1j * margin_down
        #: The place of every point of the layout.
        self.points = self.layout.points @ np.array([1, 1j]) * self.scale + corner
        self.line_width = _line_width(content, self.scale)
        coverage = content.segments.numbers("coverage")
        self.is_shown = np.ones(len(content.segments), bool)
        if coverage is not None and content.least_coverage:
            self.is_shown = ~(coverage < content.least_coverage)  # An unknown one stays.
        #: Filled by ``areas``, to be drawn over the segments.
        self.beads_in_front: list[Mark] = []
        #: What the picture leaves out.
        self.note = ""
        self.labels = Labels(self.width, self.height, self.points)

    def colour(self, name: str, tint: float = 1) -> str:
        return mix(colour("paper", self.theme), colour(name, self.theme), tint)

    def areas(self) -> Iterator[Mark]:
        areas = self.content.areas.at_level(self.content.level)
        if not len(areas.kind):
            return
        extent, centres = self._measured(areas)
        largest_first = np.argsort(-extent, kind="stable")
        is_open = extent[largest_first] >= measures.FOLDED_BELOW
        for area in largest_first[is_open].tolist():
            kind = areas.kinds[areas.kind[area]]
            steps = areas.steps_of(area)
            if areas.is_closed[area]:
                fill = self.colour(kind.colour)
                outline = _pairs(_thinned(self._walk(steps)))
                yield Line(outline, fill, 0, measures.AREA_OPACITY, fill=fill)
            else:
                tint = self.colour(kind.colour, measures.HALO_TINT)
                yield from self._halo(segments_at(steps[steps >= 0]), tint)
        yield from self._beads(areas, largest_first[~is_open], centres)

    def _measured(self, areas: Areas) -> tuple[Array, Array]:
        """The longer side and the centre of the box around each area."""
        ends = ends_of(areas.step)
        start = self.layout.start
        middles = start[segments_at(ends)] + np.diff(start)[segments_at(ends)] // 2
        points = self.points[np.where(areas.step < 0, self.layout.point_at(ends), middles)]
        places = np.column_stack([points.real, points.imag])  # (steps, 2)
        low = np.minimum.reduceat(places, areas.start[:-1])  # (areas, 2)
        high = np.maximum.reduceat(places, areas.start[:-1])
        return (high - low).max(axis=1), (low + high) @ np.array([0.5, 0.5j])

    def _beads(self, areas: Areas, folded: Array, centres: Array) -> Iterator[Mark]:
        """The round beads. Those with corners are rarer, and are kept for the front."""
        has_corners = np.array([kind.corners > 0 for kind in areas.kinds])[areas.kind[folded]]
        for group in folded[~has_corners], folded[has_corners]:
            apart = group[_one_in_each_square(centres[group], measures.BEAD_SPACING)]
            for area in apart.tolist():
                kind = areas.kinds[areas.kind[area]]
                at = centres[area]
                if kind.corners:
                    bead = kind.bead(at.real, at.imag, 4)
                    self.beads_in_front.append(Line(bead, "", 0, fill=self.colour(kind.colour)))
                else:
                    tint = self.colour(kind.colour, measures.BEAD_TINT)
                    width = self.line_width + 2 * measures.BEAD_RIM
                    yield Line([(at.real, at.imag)] * 2, tint, width)

    def _halo(self, segments: Array, tint: str) -> Iterator[Mark]:
        width = measures.HALO_FACTOR * self.line_width + measures.HALO_MARGIN
        for _, line in self._lines(segments, 2):
            yield Line(line, tint, width)

    def links(self) -> Iterator[Mark]:
        is_stranded = self.content.segments.is_stranded
        from_ends, to_ends = self._drawn_links()
        tails = self._place_of(from_ends)  # (links,)
        heads = self._place_of(to_ends)
        lengths = np.abs(heads - tails)
        inked_share = lengths.sum() / (self.width * self.height)
        opacity = min(max(0.08 / (inked_share or _TINY), 0.06), 1)
        tone = self.colour("line")

        # The handles of each curve. A link from an end to itself makes a small loop.
        reach = np.zeros(len(lengths))
        if is_stranded:
            reach = np.minimum(measures.CURVE_SHARE * lengths, measures.LONGEST_CURVE * self.scale)
        is_loop = lengths == 0
        leaving = self._outward(from_ends)
        leaving = np.where(is_loop, leaving * (2.4 + 1.4j) * self.scale, leaving * reach)
        arriving = self._outward(to_ends)
        arriving = np.where(is_loop, arriving * (2.4 - 1.4j) * self.scale, arriving * reach)

        has_heads = (
            not is_stranded and self.scale >= measures.ARROWS_FROM_SCALE and inked_share < 0.5
        )
        curves = np.column_stack([tails, leaving, arriving, heads])  # (links, 4)
        for tail, out, into, head in curves.tolist():
            curve = _bezier(tail, tail + out, head + into, head) if abs(out) > 2.5 else [tail, head]
            yield Line([(at.real, at.imag) for at in curve], tone, 1, opacity)
            if has_heads and abs(head - tail) > measures.SHORTEST_ARROW:
                heading = (head - tail) / abs(head - tail)
                tip = head - heading * (self.line_width / 2 + 1)
                yield Line(_arrowhead(tip, heading, 7, 2.8), tone, 0, opacity, fill=tone)

    def _drawn_links(self) -> tuple[Array, Array]:
        """The two ends of each link that can be seen, or of an even sample if they are too many."""
        segments = self.content.segments
        lengths = np.abs(self._place_of(segments.link_to) - self._place_of(segments.link_from))
        is_shown = self.is_shown[segments_at(segments.link_from)]  # (links,)
        is_shown &= self.is_shown[segments_at(segments.link_to)]
        is_seen_loop = (lengths == 0) & (self.scale > 2)
        links = np.flatnonzero(is_shown & ((lengths > measures.SHORTEST_LINK) | is_seen_loop))
        stride = len(links) // _MOST_LINKS + 1
        if stride > 1:
            links = links[::stride]
            noun = "link" if segments.is_stranded else "arc"
            self.note = f"One {noun} in {stride} is drawn."
        return segments.link_from[links], segments.link_to[links]

    def jumps(self) -> Iterator[Mark]:
        ends = self.layout.jumps
        tone = self.colour("muted")
        for places in self._place_of(ends[self.is_shown[segments_at(ends)].all(axis=1)]):
            if abs(places[1] - places[0]) > measures.SHORTEST_LINK:
                yield Line(_pairs(places), tone, measures.JUMP_WIDTH, dash=measures.JUMP_DASHES)

    def glows(self) -> Iterator[Mark]:
        for light in self.content.lights:
            if light.form == "glow":
                tint = self.colour(light.colour, measures.GLOW_TINT)
                yield from self._halo(segments_at(light.steps), tint)

    def segments(self) -> Iterator[Mark]:
        content = self.content
        thickness = widths(content.segments) * (self.line_width / measures.TYPICAL_WIDTH)
        tones = [self.colour(name) for name in content.colouring.colours]
        grey = self.colour("rule") if content.has_paths else None
        has_points = content.segments.is_stranded and self.scale >= measures.ARROWS_FROM_SCALE
        for segment, line in self._lines(np.flatnonzero(self.is_shown), 1):
            tone = grey or tones[content.colouring.shade[segment]]
            width = max(float(thickness[segment]), 1)
            yield Line(line, tone, width)
            if has_points:
                heading = complex(self._outward(np.array([2 * segment + 1]))[0])
                tip = complex(*line[-1]) + heading * (0.8 * width + 1)
                head = _arrowhead(tip, heading, width + 1, width / 2 + 1.2)
                yield Line(head, tone, 0, fill=tone)

    def walks(self) -> Iterator[Mark]:
        drawn: Counter[str] = Counter()
        for light in self.content.lights:
            if light.form == "glow" or not len(light.steps):
                continue
            beside, width = self._lane(light.form, drawn[light.form])
            drawn[light.form] += 1
            line = _thinned(self._trimmed_walk(light), max(abs(beside), measures.FINEST_WALK))
            heading = np.gradient(line)
            heading /= np.maximum(np.abs(heading), _TINY)
            line = line - 1j * beside * heading
            tone = self.colour(light.colour)
            yield Line(_pairs(line), tone, width)
            if light.form == "gene":
                tip = line[-1] + 8 * heading[-1]
                yield Line(_arrowhead(tip, heading[-1], 9, 5), "", 0, fill=tone)
                middle = len(line) // 2
                yield from self.labels.beside(
                    line[middle], heading[middle], 5, light.label, 14, tone, over_lines=True
                )

    def _lane(self, form: str, number: int) -> tuple[float, float]:
        """How far to the left of its segments a walk runs, and its width."""
        if form == "path":
            paths = sum(light.form == "path" for light in self.content.lights)
            lane = measures.STRIPES_FACTOR * self.line_width / max(paths, measures.FEWEST_STRIPES)
            lane = max(lane, measures.NARROWEST_STRIPE)
            return lane * (number - (paths - 1) / 2), lane - measures.STRIPE_GAP
        if form == "gene":
            lane = measures.GENE_LANE if number % 2 == 0 else 0
            return self.line_width / 2 + measures.GENE_GAP + lane, measures.GENE_WIDTH
        return 0, max(measures.LEG_SHARE * self.line_width, measures.THINNEST_LEG)

    def names(self) -> Iterator[Mark]:
        """The names of a small graph. In a large one, only those that a table labels."""
        segments = self.content.segments
        labels = self.content.colouring.labels
        is_named = self.is_shown
        if len(segments) > _MOST_NAMED:
            if labels is None:
                return
            is_named = is_named & (labels.lengths() > 0)
        start = self.layout.start
        ink = self.colour("ink")
        names = shown_names(segments)
        longest_first = np.argsort(-segments.bases, kind="stable")
        for segment in longest_first[is_named[longest_first]][:_MOST_NAMED].tolist():
            line = self.points[start[segment] : start[segment + 1]]
            before = line[(len(line) - 1) // 2]
            after = line[min((len(line) + 1) // 2, len(line) - 1)]
            heading = (after - before) / abs(after - before) if after != before else 1
            middle = (before + after) / 2
            name = names[segment]
            if labels is not None and labels[segment]:
                name += f" · {labels[segment]}"
            yield from self.labels.beside(middle, heading, self.line_width, name, 12, ink)

    def ticks(self) -> Iterator[Mark]:
        """Round positions of the reference."""
        positions = self.content.positions
        if positions is None:
            return
        bases = self.content.segments.bases
        step = round_step(measures.TICK_SPACING * self.layout.bases_per_unit / self.scale)
        first_tick = (positions.first + step - 1) // step * step  # (segments,)
        has_tick = (positions.chrom >= 0) & (first_tick < positions.first + bases) & self.is_shown
        for segment in np.flatnonzero(has_tick).tolist():
            line = self._walk(np.array([2 * segment + positions.is_reversed[segment]]))
            first = int(positions.first[segment])
            chrom = positions.chroms[positions.chrom[segment]]
            for position in range(first_tick[segment], first + bases[segment], step):
                share = (position - first + 0.5) / bases[segment]
                yield from self._tick(line, share, f"{chrom}{position:,}")

    def _tick(self, line: Array, share: float, text: str) -> Iterator[Mark]:
        """A tick at a share of the way along a line, if there is room for its text."""
        piece, part = divmod(share * (len(line) - 1), 1)
        chord = line[int(piece) + 1] - line[int(piece)]
        at = line[int(piece)] + part * chord
        heading = -chord / (abs(chord) or 1)
        gap = self.line_width / 2 + measures.TICK_LENGTH
        tone = self.colour("muted")
        for label in self.labels.beside(at, heading, gap, text, 11, tone):
            towards_label = math.copysign(gap, ((complex(label.x, label.y) - at) / heading).imag)
            yield Line(_pairs(np.array([at, at + 1j * towards_label * heading])), tone, 1)
            yield label

    def _lines(
        self, segments: Array, side: float
    ) -> Iterator[tuple[int, list[tuple[float, float]]]]:
        """The lines of these segments. Of the tiny ones, only one in each square of this side."""
        firsts = self.layout.start[segments]
        lasts = self.layout.start[segments + 1] - 1
        travelled = np.r_[0, np.cumsum(np.abs(np.diff(self.points)))]  # (points,)
        pixels = travelled[lasts] - travelled[firsts]
        is_kept = pixels >= side
        tiny = np.flatnonzero(~is_kept)
        is_kept[tiny[_one_in_each_square(self.points[firsts[tiny]], side)]] = True

        # A line is drawn through every stride-th of its points.
        pieces = lasts - firsts
        strides = np.maximum(_POINT_SPACING * pieces // np.maximum(pixels, 1e-3), 1)
        is_long = pixels > _FEWEST_PIECES
        strides[is_long] = np.minimum(strides, pieces // _FEWEST_PIECES + 1)[is_long]
        rows = np.column_stack([segments, firsts, lasts, strides.astype(np.int64)])
        for segment, first, last, stride in rows[is_kept].tolist():
            line = self.points[first : max(last, first + 1) : stride].tolist()
            line.append(self.points.item(last))
            yield segment, [(at.real, at.imag) for at in line]

    def _place_of(self, ends: Array) -> Array:
        return self.points[self.layout.point_at(ends)]

    def _walk(self, steps: Array) -> Array:
        """The points of these steps in a row. A negative step is one end alone."""
        ends = ends_of(steps)
        counts = np.where(steps < 0, 1, np.diff(self.layout.start)[segments_at(ends)])
        within = spans(np.zeros(len(steps), np.int64), counts)  # (points,)
        direction = np.repeat(_inward(ends), counts)
        return self.points[np.repeat(self.layout.point_at(ends), counts) + direction * within]

    def _trimmed_walk(self, light: Light) -> Array:
        line = self._walk(light.steps)
        outer_segments = segments_at(light.steps[[0, -1]])
        first_pieces, last_pieces = np.diff(self.layout.start)[outer_segments] - 1
        begin = light.trim[0] * first_pieces
        end = len(line) - 1 - light.trim[1] * last_pieces
        places = np.r_[begin, np.arange(math.ceil(begin), end), end]
        return np.asarray(np.interp(places, np.arange(len(line)), line))

    def _outward(self, ends: Array) -> Array:
        """The direction in which each of these ends points away from its segment."""
        if not self.content.segments.is_stranded:
            return np.full(len(ends), -1j)
        at = self.layout.point_at(ends)
        chord = self.points[at] - self.points[at + _inward(ends)]
        return chord / np.maximum(np.abs(chord), _TINY)


def _line_width(content: MapContent, scale: float) -> float:
    """The width of a segment of typical coverage, or of a plain graph's point."""
    count = len(content.segments) or 1
    thickness = measures.SEGMENT_THICKNESS
    if not content.segments.is_stranded:
        across, down = content.layout.size
        spacing = math.sqrt(across * down / count)
        thickness = _clamped(measures.POINT_SHARE * spacing, *measures.POINT_BOUNDS)
    thinnest = measures.THINNEST_LINE - measures.THINNER_BY_DECADE * math.log10(count)
    return _clamped(scale * thickness, _clamped(thinnest, *measures.THINNEST_BOUNDS), _WIDEST_LINE)


def _clamped(value: float, least: float, most: float) -> float:
    return min(max(value, least), most)


def _inward(ends: Array) -> Array:
    """1 where a segment's points follow this end's, and −1 where they come before it."""
    return np.where(ends & 1, -1, 1)


def _pairs(points: Array) -> list[tuple[float, float]]:
    return list(zip(points.real.tolist(), points.imag.tolist(), strict=True))


def _thinned(line: Array, spacing: float = 1.5) -> Array:
    """The line's two ends, and between them a point for about every so many pixels."""
    stretch = np.r_[0, np.cumsum(np.abs(np.diff(line)))] // spacing  # (points,)
    opens_stretch = stretch[1:-1] != stretch[:-2]
    return np.r_[line[0], line[1:-1][opens_stretch], line[-1]]


def _one_in_each_square(places: Array, side: float) -> Longs:
    """The numbers of those places that are the first in their square of a grid."""
    columns = (places.real // side).astype(np.int64)
    rows = (places.imag // side).astype(np.int64)
    _, firsts = np.unique(columns << 32 | rows, return_index=True)
    return np.sort(firsts)


def _bezier(a: complex, b: complex, c: complex, d: complex) -> list[complex]:
    shares = (piece / _CURVE_PIECES for piece in range(_CURVE_PIECES + 1))
    return [(1 - t) ** 3 * a + 3 * t * (1 - t) * ((1 - t) * b + t * c) + t**3 * d for t in shares]


def _arrowhead(
    tip: complex, heading: complex, length: float, half_width: float
) -> list[tuple[float, float]]:
    corners = np.array([0, length + 1j * half_width, length - 1j * half_width])
    return _pairs(tip - heading * corners)
