"""The depth of reads along a row of a sashimi plot, as an area with its scale."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby
from math import floor, log10
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from bubbles.drawing.figure import width_of
from bubbles.drawing.marks import Line, Mark, Text
from bubbles.formats.annotations.genes import Span
from bubbles.splicing.figure.axis import Axis
from bubbles.splicing.figure.forms import FORM_COLOURS, NEUTRAL
from bubbles.splicing.genes.forms import Form

#: For each sample with alignments, by its place, the reads on each base of a window.
Depths: TypeAlias = Mapping[int, NDArray[np.number]]

_OUTSIDE_EXONS = "purple"
_COLUMN_WIDTH = 0.75
_ROUND_TOPS = 1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10


class Profile(NamedTuple):
    """The mean depth of some samples, in narrow columns from left to right."""

    #: The x between the n columns, and at both ends: shape (n + 1,).
    bounds: NDArray[np.float64]
    #: Shape (n,).
    depths: NDArray[np.float64]

    def at(self, x: float) -> float:
        """The higher of the columns on the two sides of ``x``."""
        first, last = np.searchsorted(self.bounds, [x - 0.01, x + 0.01])
        return float(self.depths[max(first - 1, 0) : last].max(initial=0))


def profile_of(axis: Axis, depths: Depths, places: Sequence[int]) -> Profile | None:
    """None unless each of these samples has alignments, since a mean of some would mislead."""
    if not all(place in depths for place in places):
        return None
    offsets, bounds = axis.columns(_COLUMN_WIDTH)
    # For each sample, the sum of the depths in each column: shape (samples, columns).
    sums = [np.add.reduceat(depths[place], offsets[:-1], dtype=float) for place in places]
    means = np.mean(sums, axis=0) / np.diff(offsets)
    return Profile(bounds[:: axis.direction], means[:: axis.direction])


def per_million(depths: Depths, sizes: Sequence[int | None]) -> Depths | None:
    """Each sample's depths for a million of its alignments. None if a size is unknown or 0."""
    scaled = {}
    for place, depth in depths.items():
        size = sizes[place]
        if not size:
            return None
        scaled[place] = depth * (1e6 / size)
    return scaled


def round_top(depth: float, least: float = 1) -> float:
    """The end of a scale that holds this depth.

    >>> round_top(0), round_top(9.5), round_top(231), round_top(0.027, least=0.001)
    (1, 10, 250, 0.03)
    """
    depth = max(depth, least)
    unit = 10 ** floor(log10(depth))
    top = next(round(step * unit, 9) for step in _ROUND_TOPS if step * unit >= depth)
    return int(top) if top == int(top) else top


def area(
    axis: Axis, profile: Profile, tones: Sequence[str], y: float, pixels_a_read: float
) -> Iterator[Mark]:
    """Stands on ``y``. ``tones`` has the colour of each column."""
    heights = np.round(y - profile.depths * pixels_a_read, 1).tolist()
    bounds = profile.bounds.tolist()
    for tone, run in groupby(range(len(tones)), tones.__getitem__):
        outline: list[tuple[float, float]] = []
        for height, level in groupby(run, heights.__getitem__):
            columns = list(level)
            outline.append((bounds[columns[0]], height))
            outline.append((bounds[columns[-1] + 1], height))
        corners = [(outline[0][0], y), *outline, (outline[-1][0], y)]
        opacity = 0.5 if tone == NEUTRAL else 0.8
        yield Line(corners, tone, 0, opacity, fill=tone)
    yield Line([(axis.left, y), (axis.right, y)], NEUTRAL, 0.6)


def tones_by_form(axis: Axis, profile: Profile, forms: Sequence[Form]) -> list[str]:
    """What only one form has as an exon takes that form's colour."""
    in_first, in_second = (_is_in(axis, profile, form.exons) for form in forms)
    own_tones = np.where(in_first, FORM_COLOURS[0], FORM_COLOURS[1])
    return np.where(in_first == in_second, NEUTRAL, own_tones).tolist()


def tones_by_exon(axis: Axis, profile: Profile, exons: Sequence[Span]) -> list[str]:
    """What lies outside these exons stands out, as a retained intron or a cryptic exon does."""
    return np.where(_is_in(axis, profile, exons), NEUTRAL, _OUTSIDE_EXONS).tolist()


def _is_in(axis: Axis, profile: Profile, spans: Sequence[Span]) -> NDArray[np.bool_]:
    """For each column."""
    middles = (profile.bounds[:-1] + profile.bounds[1:]) / 2
    is_in = np.zeros(len(middles), bool)
    for left, right in map(axis.ends, spans):
        is_in |= (left < middles) & (middles < right)
    return is_in


def ruler(x: float, y: float, height: float, top: float) -> Iterator[Mark]:
    """The scale from 0 to ``top``, with its numbers to the left of ``x``."""
    yield Line([(x - 3, y - height), (x, y - height), (x, y), (x - 3, y)], "line", 0.8)
    # Six digits would not fit beside the names.
    label = f"{top:,}" if top < 100_000 else f"{top / 1000:,.0f}k"
    for text, at in (label, y - height), ("0", y):
        yield Text(text, x - 5 - width_of(text, 10) / 2, at, 10, "muted")
