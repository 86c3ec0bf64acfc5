"""A map's layout in the pixels of a picture. A place is the complex number x + iy.

Of the lines that are smaller than a pixel, one in each pixel stands for the rest, so a picture has
a bounded size however large the graph is.
"""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from bubbles.algorithms.segments import segments_at
from bubbles.core.arrays import Array, Longs, spans
from bubbles.map.areas import ends_of
from bubbles.map.content import Light, MapContent

WIDTH = 1400
HEIGHT = 820
_MARGIN = 28
# A gene's band and its name lie beside the segments.
_MARGIN_FOR_GENES = 46
_NARROWEST = 560
_LARGEST_SCALE = 22
# A line keeps a point for every so many pixels, and a longer one at least this many pieces.
_POINT_SPACING = 7
_FEWEST_PIECES = 12
#: Stands for a length of 0 in a division.
TINY = 1e-9


class Projection:
    def __init__(self, content: MapContent) -> None:
        self.layout = content.layout
        self._is_stranded = content.segments.is_stranded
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

    def lines(
        self, segments: Array, side: float
    ) -> Iterator[tuple[int, list[tuple[float, float]]]]:
        """The lines of these segments. Of the tiny ones, only one in each square of this side."""
        firsts = self.layout.start[segments]
        lasts = self.layout.start[segments + 1] - 1
        travelled = np.r_[0, np.cumsum(np.abs(np.diff(self.points)))]  # (points,)
        pixels = travelled[lasts] - travelled[firsts]
        is_kept = pixels >= side
        tiny = np.flatnonzero(~is_kept)
        is_kept[tiny[one_in_each_square(self.points[firsts[tiny]], side)]] = True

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

    def place_of(self, ends: Array) -> Array:
        return self.points[self.layout.point_at(ends)]

    def walk(self, steps: Array) -> Array:
        """The points of these steps in a row. A negative step is one end alone."""
        ends = ends_of(steps)
        counts = np.where(steps < 0, 1, np.diff(self.layout.start)[segments_at(ends)])
        within = spans(np.zeros(len(steps), np.int64), counts)  # (points,)
        direction = np.repeat(_inward(ends), counts)
        return self.points[np.repeat(self.layout.point_at(ends), counts) + direction * within]

    def trimmed_walk(self, light: Light) -> Array:
        line = self.walk(light.steps)
        outer_segments = segments_at(light.steps[[0, -1]])
        first_pieces, last_pieces = np.diff(self.layout.start)[outer_segments] - 1
        begin = light.trim[0] * first_pieces
        end = len(line) - 1 - light.trim[1] * last_pieces
        places = np.r_[begin, np.arange(math.ceil(begin), end), end]
        return np.asarray(np.interp(places, np.arange(len(line)), line))

    def outward(self, ends: Array) -> Array:
        """The direction in which each of these ends points away from its segment."""
        if not self._is_stranded:
            return np.full(len(ends), -1j)
        at = self.layout.point_at(ends)
        chord = self.points[at] - self.points[at + _inward(ends)]
        return chord / np.maximum(np.abs(chord), TINY)


def _inward(ends: Array) -> Array:
    """1 where a segment's points follow this end's, and −1 where they come before it."""
    return np.where(ends & 1, -1, 1)


def thinned(line: Array, spacing: float = 1.5) -> Array:
    """The line's two ends, and between them a point for about every so many pixels."""
    stretch = np.r_[0, np.cumsum(np.abs(np.diff(line)))] // spacing  # (points,)
    opens_stretch = stretch[1:-1] != stretch[:-2]
    return np.r_[line[0], line[1:-1][opens_stretch], line[-1]]


def one_in_each_square(places: Array, side: float) -> Longs:
    """The numbers of those places that are the first in their square of a grid."""
    columns = (places.real // side).astype(np.int64)
    rows = (places.imag // side).astype(np.int64)
    _, firsts = np.unique(columns << 32 | rows, return_index=True)
    return np.sort(firsts)
