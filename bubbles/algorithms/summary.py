"""A sequence graph in a few numbers, counted on one strand."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from bubbles.algorithms.segments import Segments
from bubbles.core.arrays import Array


class Summary(NamedTuple):
    segments: int
    links: int
    #: The sum of the segments' lengths, overlaps included. None if the file gives no length.
    bases: int | None
    n50: int | None
    components: int
    #: Components that are one unbranched ring, of one segment or several.
    circular_contigs: int
    #: Ends of segments that have no link.
    dead_ends: int


def summarise(segments: Segments) -> Summary:
    components, degrees = segments.components, segments.degrees
    count = int(components.max(initial=-1)) + 1
    not_rings = np.unique(components[np.flatnonzero(degrees != 1) >> 1])
    bases = int(segments.bases.sum())
    return Summary(
        len(segments),
        len(segments.link_from),
        bases or None,
        n50(segments.bases) if bases else None,
        count,
        count - len(not_rings),
        int(np.count_nonzero(degrees == 0)),
    )


def n50(lengths: Array) -> int:
    """The greatest length such that segments at least that long hold half of all bases.

    >>> n50(np.array([2, 3, 4, 9]))
    9
    """
    falling = np.sort(lengths)[::-1]
    totals = np.cumsum(falling)
    return int(falling[np.searchsorted(2 * totals, totals[-1])])
