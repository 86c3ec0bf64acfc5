"""Curves for arcs between vertices that the user has placed.

Graphviz can route them too, but takes many seconds over a few hundred scattered vertices. Here an
arc is straight if nothing is in its way, and otherwise the gentlest of some cubic curves that
passes the fewest vertices. It depends on no other arc, so it stays put while others are drawn.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import product

import numpy as np

from bubbles.core.arrays import Array
from bubbles.drawing.scene import ARROW_LENGTH, VERTEX_HEIGHT, Ends, Point

_RADIUS = VERTEX_HEIGHT / 2
_CLEARANCE = 8
_GAP = 3
_APART = 16
_OFFSETS = [0, *(side * far for far in (_APART, 28, 42, 60, 85, 120, 170) for side in (1, -1))]
#: How far a curve's two control points lie to the left of the straight line, the gentlest first.
_BENDS = np.array(
    sorted(product(_OFFSETS, repeat=2), key=lambda b: max(map(abs, b)) + abs(b[0] - b[1])), float
)
# More arcs than this are a thicket however they run.
_MOST_BENT = 400
_TIMES = np.linspace(0, 1, 41)


def routed(
    places: Sequence[Point], widths: Sequence[float], arcs: Sequence[Ends]
) -> list[tuple[Point, ...]]:
    """A curve for each arc, as a scene holds it. It is empty for a loop, and where ends overlap.

    >>> routed([(0, 0), (100, 0)], [34, 34], [(0, 1)])[0][::4]
    ((20.0, 0.0), (80.0, 0.0))
    """
    if len(arcs) > _MOST_BENT:
        return [()] * len(arcs)
    # As complex numbers, points are turned into an arc's own coordinates by one division.
    centres = np.array([complex(*place) for place in places])
    stretches = np.array(widths) / 2 - _RADIUS
    present = set(arcs)
    curves: list[tuple[Point, ...]] = []
    for tail, head in arcs:
        start = centres[tail]
        line = centres[head] - centres[tail]
        if abs(line) < VERTEX_HEIGHT:
            curves.append(())
            continue
        others = np.delete(np.arange(len(centres)), [tail, head])
        bend = _bend(centres[others] - start, stretches[others], line, (head, tail) in present)
        left = -1j * line / abs(line)
        controls = start + line * np.arange(4) / 3 + left * np.array([0, *bend, 0])
        curves.append(_trimmed(controls, stretches[tail], stretches[head]))
    return curves


def _bend(centres: Array, stretches: Array, line: complex, has_opposite: bool) -> Array:
    """The best of the bends for an arc from the origin along ``line``."""
    # A wide vertex counts as three discs.
    wide = stretches > 0
    discs = np.concatenate([centres, *(centres[wide] + s * stretches[wide] for s in (-1, 1))])
    turned = discs / line
    turned = turned[(turned.real > 0) & (turned.real < 1)]
    t = turned.real
    beside = -turned.imag * abs(line)
    bends = _BENDS[_BENDS.min(axis=1) > 0] if has_opposite else _BENDS
    # For each bend and each disc: how far left the curve passes, and its slope there.
    # Both have the shape (bends, discs).
    offsets = bends @ np.array([3 * t * (1 - t) ** 2, 3 * t**2 * (1 - t)])
    slopes = bends @ np.array([3 * (1 - t) * (1 - 3 * t), 3 * t * (2 - 3 * t)]) / abs(line)
    distances = abs(offsets - beside) / np.hypot(1, slopes)
    grazed = (distances < _RADIUS + _CLEARANCE).sum(axis=1)
    crossed = (distances < _RADIUS).sum(axis=1)
    faults = grazed + 4 * crossed
    return bends[faults.argmin()]


def _trimmed(controls: Array, tail_stretch: float, head_stretch: float) -> tuple[Point, ...]:
    """The part of a curve between the rims of its ends, and then the tip of its arrow."""
    points = _blossom(controls, _TIMES, _TIMES, _TIMES)
    from_tail = _beyond_rim(points - controls[0], tail_stretch)
    from_head = _beyond_rim(points[::-1] - controls[3], head_stretch)
    first = float(np.interp(_GAP, from_tail, _TIMES))
    tip, last = 1 - np.interp([_GAP, _GAP + ARROW_LENGTH], from_head, _TIMES)
    if first >= last:
        return ()
    # Three times for each control point of the part, and for the tip: shape (5, 3).
    times = np.array([[first] * (3 - k) + [last] * k for k in range(4)] + [[tip] * 3])
    return tuple(
        (round(z.real, 1), round(z.imag, 1)) for z in _blossom(controls, *times.T).tolist()
    )


def _beyond_rim(points: Array, stretch: float) -> Array:
    """How far a curve that starts at a vertex's centre has got from its rim, at each point."""
    from_spine = np.hypot(np.maximum(abs(points.real) - stretch, 0), points.imag)
    return np.maximum.accumulate(from_spine - _RADIUS)


def _blossom(controls: Array, *times: Array) -> Array:
    """De Casteljau's steps, each at its own time: equal times give points of the curve."""
    points = controls[:, None]
    for time in times:
        points = points[:-1] * (1 - time) + points[1:] * time
    return points[0]
