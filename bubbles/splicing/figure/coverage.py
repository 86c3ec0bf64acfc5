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
from bubbles.splicing.figure.axis import Axis
from bubbles.splicing.figure.forms import FORM_COLOURS
from bubbles.splicing.genes.forms import Form

#: For each sample with alignments, by its place, the reads on each base of a window.
Depths: TypeAlias = Mapping[int, NDArray[np.integer]]

_COLUMN_WIDTH = 0.75
_ROUND_TOPS = 1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10


class Profile(NamedTuple):
    """The mean depth of some samples, in narrow columns from left to right."""

    #: The x between the columns, and at both ends.
    bounds: NDArray[np.float64]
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
    sums = [np.add.reduceat(depths[place], offsets[:-1], dtype=np.int64) for place in places]
    means = np.mean(sums, axis=0) / np.diff(offsets)
    return Profile(bounds[:: axis.direction], means[:: axis.direction])


def round_top(depth: float) -> float:
    """The end of a scale that holds this depth.

    >>> round_top(0), round_top(9.5), round_top(231)
    (1, 10, 250)
    """
    unit = 10 ** floor(log10(max(depth, 1)))
    top = next(step * unit for step in _ROUND_TOPS if step * unit >= depth)
    return int(top) if top == int(top) else top


def area(
    axis: Axis, profile: Profile, forms: Sequence[Form], y: float, pixels_a_read: float
) -> Iterator[Mark]:
    """Stands on ``y``. What only one form has as an exon takes that form's colour."""
    middles = (profile.bounds[:-1] + profile.bounds[1:]) / 2
    owners = np.zeros(len(middles), int)
    for side, form in enumerate(forms):
        for left, right in map(axis.ends, form.exons):
            owners[(left < middles) & (middles < right)] |= 1 << side
    tones = "line", *FORM_COLOURS, "line"
    heights = np.round(y - profile.depths * pixels_a_read, 1).tolist()
    bounds = profile.bounds.tolist()
    for tone, run in groupby(range(len(middles)), lambda column: tones[owners[column]]):
        outline: list[tuple[float, float]] = []
        for height, level in groupby(run, heights.__getitem__):
            columns = list(level)
            outline += (bounds[columns[0]], height), (bounds[columns[-1] + 1], height)
        corners = [(outline[0][0], y), *outline, (outline[-1][0], y)]
        yield Line(corners, tone, 0, 0.5 if tone == "line" else 0.8, fill=tone)
    yield Line([(axis.left, y), (axis.right, y)], "line", 0.6)


def ruler(x: float, y: float, height: float, top: float) -> Iterator[Mark]:
    """The scale from 0 to ``top``, with its figures to the left of ``x``."""
    yield Line([(x - 3, y - height), (x, y - height), (x, y), (x - 3, y)], "line", 0.8)
    for text, at in (f"{top:,}", y - height), ("0", y):
        yield Text(text, x - 5 - width_of(text, 10) / 2, at, 10, "muted")
