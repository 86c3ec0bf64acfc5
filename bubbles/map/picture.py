"""A map as lines, polygons and texts, for the SVG and PNG writers."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator

import numpy as np

from bubbles.algorithms.segments import segments_at
from bubbles.core.arrays import Array
from bubbles.drawing.marks import Artwork, Line, Mark
from bubbles.drawing.palette import Theme, colour, mix
from bubbles.map import measures
from bubbles.map.areas import Areas, ends_of
from bubbles.map.colours import widths
from bubbles.map.content import MapContent
from bubbles.map.legend import Labels, legend_marks, round_step, shown_names
from bubbles.map.projection import TINY, Projection, one_in_each_square, thinned

_WIDEST_LINE = 10
_MOST_LINKS = 30_000
_MOST_NAMED = 120
_CURVE_PIECES = 8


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
    pixels = painter.pixels
    legend, bottom = legend_marks(
        content, theme, pixels.scale, painter.note, pixels.width, pixels.height
    )
    return Artwork(marks + legend, 0, 0, pixels.width, bottom, colour("paper", theme))


class _Painter:
    def __init__(self, content: MapContent, theme: Theme) -> None:
        self.content = content
        self.layout = content.layout
        self.theme = theme
        self.pixels = Projection(content)
        self.scale = self.pixels.scale
        self.line_width = _line_width(content, self.scale)
        coverage = content.segments.numbers("coverage")
        self.is_shown = np.ones(len(content.segments), bool)
        if coverage is not None and content.least_coverage:
            self.is_shown = ~(coverage < content.least_coverage)  # An unknown one stays.
        #: Filled by ``areas``, to be drawn over the segments.
        self.beads_in_front: list[Mark] = []
        #: What the picture leaves out.
        self.note = ""
        self.labels = Labels(self.pixels.width, self.pixels.height, self.pixels.points)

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
                outline = _pairs(thinned(self.pixels.walk(steps)))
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
        points = self.pixels.points[np.where(areas.step < 0, self.layout.point_at(ends), middles)]
        places = np.column_stack([points.real, points.imag])  # (steps, 2)
        low = np.minimum.reduceat(places, areas.start[:-1])  # (areas, 2)
        high = np.maximum.reduceat(places, areas.start[:-1])
        return (high - low).max(axis=1), (low + high) @ np.array([0.5, 0.5j])

    def _beads(self, areas: Areas, folded: Array, centres: Array) -> Iterator[Mark]:
        """The round beads. Those with corners are rarer, and are kept for the front."""
        has_corners = np.array([kind.corners > 0 for kind in areas.kinds])[areas.kind[folded]]
        for group in folded[~has_corners], folded[has_corners]:
            apart = group[one_in_each_square(centres[group], measures.BEAD_SPACING)]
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
        for _, line in self.pixels.lines(segments, 2):
            yield Line(line, tint, width)

    def links(self) -> Iterator[Mark]:
        is_stranded = self.content.segments.is_stranded
        from_ends, to_ends = self._drawn_links()
        tails = self.pixels.place_of(from_ends)  # (links,)
        heads = self.pixels.place_of(to_ends)
        lengths = np.abs(heads - tails)
        inked_share = lengths.sum() / (self.pixels.width * self.pixels.height)
        opacity = min(max(0.08 / (inked_share or TINY), 0.06), 1)
        tone = self.colour("line")

        # The handles of each curve. A link from an end to itself makes a small loop.
        reach = np.zeros(len(lengths))
        if is_stranded:
            reach = np.minimum(measures.CURVE_SHARE * lengths, measures.LONGEST_CURVE * self.scale)
        is_loop = lengths == 0
        leaving = self.pixels.outward(from_ends)
        leaving = np.where(is_loop, leaving * (2.4 + 1.4j) * self.scale, leaving * reach)
        arriving = self.pixels.outward(to_ends)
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
        lengths = np.abs(
            self.pixels.place_of(segments.link_to) - self.pixels.place_of(segments.link_from)
        )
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
        for places in self.pixels.place_of(ends[self.is_shown[segments_at(ends)].all(axis=1)]):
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
        for segment, line in self.pixels.lines(np.flatnonzero(self.is_shown), 1):
            tone = grey or tones[content.colouring.shade[segment]]
            width = max(float(thickness[segment]), 1)
            yield Line(line, tone, width)
            if has_points:
                heading = complex(self.pixels.outward(np.array([2 * segment + 1]))[0])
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
            line = thinned(self.pixels.trimmed_walk(light), max(abs(beside), measures.FINEST_WALK))
            heading = np.gradient(line)
            heading /= np.maximum(np.abs(heading), TINY)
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
            line = self.pixels.points[start[segment] : start[segment + 1]]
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
            line = self.pixels.walk(np.array([2 * segment + positions.is_reversed[segment]]))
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


def _pairs(points: Array) -> list[tuple[float, float]]:
    return list(zip(points.real.tolist(), points.imag.tolist(), strict=True))


def _bezier(a: complex, b: complex, c: complex, d: complex) -> list[complex]:
    shares = (piece / _CURVE_PIECES for piece in range(_CURVE_PIECES + 1))
    return [(1 - t) ** 3 * a + 3 * t * (1 - t) * ((1 - t) * b + t * c) + t**3 * d for t in shares]


def _arrowhead(
    tip: complex, heading: complex, length: float, half_width: float
) -> list[tuple[float, float]]:
    corners = np.array([0, length + 1j * half_width, length - 1j * half_width])
    return _pairs(tip - heading * corners)
