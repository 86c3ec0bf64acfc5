"""Put the components on one page: lay each on its side, fold the long ones, and pack them."""

from __future__ import annotations

import math

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from bubbles.core.arrays import Array, Ints, offsets_of
from bubbles.core.work import spend

#: The page's width over its height.
ASPECT = 1.75
_LEAST_MARGIN = 4.0
_MARGIN_SHARE = 0.012
# Only a component this many times longer than it is thick is folded.
_FOLDED_FROM = 4.8
# Less will do if only a few loops make it thick.
_THIN_FOLDED_FROM, _THIN_SHARE = 3.2, 0.2
_ROW_SPACING = 1.15
_COLUMNS = 400
# Components past this many, or below this share of the largest, stand in plain rows.
_MOST_FITTED, _SMALL_SHARE = 120, 0.04


def arranged(places: Array, sideways: Array, component: Ints) -> Array:
    """The points, which are complex numbers, with their components apart and the largest first.

    ``sideways`` is the part of each place by which it lies beside its wire. Folding only turns
    that part, so that it never presses the legs of a bubble together.
    """
    order = np.argsort(component, kind="stable")
    sizes = np.bincount(component)
    starts = offsets_of(sizes)
    points = places[order]
    points -= np.repeat(np.add.reduceat(points, starts[:-1]) / sizes, sizes)
    turn = np.repeat(_turns_onto_sides(points, starts[:-1]), sizes)
    points *= turn
    _fold_long_ones(points, sideways[order] * turn, starts)
    corner, extent = _boxes(points, starts[:-1])
    points += np.repeat(_packed(extent) - corner, sizes)
    places = np.empty_like(points)
    places[order] = points
    return places


def _turns_onto_sides(points: Array, starts: Array) -> Array:
    """What turns each centred component to lie along x, with its first segment on the left."""
    turn = np.exp(-0.5j * np.angle(np.add.reduceat(points * points, starts)))
    turn[(points[starts] * turn).real > 0] *= -1
    return turn


def _boxes(points: Array, starts: Array) -> tuple[Array, Array]:
    low, high = (
        pick.reduceat(points.real, starts) + 1j * pick.reduceat(points.imag, starts)
        for pick in (np.minimum, np.maximum)
    )
    return low, high - low


def _margin(extent: Array) -> float:
    area = ((extent.real + _LEAST_MARGIN) * (extent.imag + _LEAST_MARGIN)).sum()
    # Thousands of small components must not spend the page on their margins.
    share = min(_MARGIN_SHARE, 0.35 / math.sqrt(len(extent)))
    return max(_LEAST_MARGIN, share * math.sqrt(ASPECT * area))


def _page_width(extent: Array) -> float:
    margin = _margin(extent)
    return math.sqrt(ASPECT * ((extent.real + margin) * (extent.imag + margin)).sum())


def _fold_long_ones(points: Array, sideways: Array, starts: Array) -> None:
    extent = _boxes(points, starts[:-1])[1]
    straight = {}
    for index in np.flatnonzero(extent.real > _page_width(extent) / 2).tolist():
        line = _straightened(points[starts[index] : starts[index + 1]])
        length = np.ptp(line.real)
        pitch = max(_ROW_SPACING * np.ptp(line.imag) + _LEAST_MARGIN, 0.6 * math.sqrt(length))
        is_thin = np.std(line.imag) < _THIN_SHARE * pitch
        if length > (_THIN_FOLDED_FROM if is_thin else _FOLDED_FROM) * pitch:
            straight[index], extent[index] = line, length + 1j * pitch
    width = _page_width(extent)
    for index, line in straight.items():
        if (rows := round(extent[index].real / width + 0.1)) > 1:
            own = slice(starts[index], starts[index + 1])
            points[own] = _folded(line - sideways[own], sideways[own], rows, extent[index].imag)


def _straightened(points: Array) -> Array:
    """The points without the slow bends of their middle line, and with x starting from 0."""
    x = points.real - points.real.min()
    width = max(6 * math.sqrt(x.max()), x.max() / len(x), 1)
    bins = (x / width).astype(np.int64)
    counts = np.bincount(bins)
    filled = counts > 0
    centre_x, centre_y = (np.bincount(bins, v)[filled] / counts[filled] for v in (x, points.imag))
    for centre in (centre_x, centre_y) * 2:
        centre[1:-1] = (centre[:-2] + 2 * centre[1:-1] + centre[2:]) / 4
    y = points.imag - np.interp(x, centre_x, centre_y)
    return x + 1j * (y - (y.min() + y.max()) / 2)


def _folded(line: Array, sideways: Array, rows: int, pitch: float) -> Array:
    """Wind a line along x into rows that are joined by half circles."""
    radius = pitch / 2
    turn = math.pi * radius
    run = (line.real.max() - (rows - 1) * turn) / rows
    row = np.clip(line.real // (run + turn), 0, rows - 1)
    along = line.real - row * (run + turn)
    angle = np.maximum(along - run, 0) / radius
    is_back = row % 2 == 1
    beside = np.where(is_back, -line.imag, line.imag)
    x = np.minimum(along, run) + (radius - beside) * np.sin(angle)
    y = row * pitch + radius - (radius - beside) * np.cos(angle)
    heading = np.where(is_back, -np.exp(-1j * angle), np.exp(1j * angle))
    return np.where(is_back, run - x, x) + 1j * y + sideways * heading


def _packed(extent: Array) -> Array:
    """The corner of each box. A large one drops into the highest place, and the rest form rows."""
    order = np.argsort(-np.abs(extent).round(1), kind="stable")
    sizes, margin = np.abs(extent[order]), _margin(extent)
    count = min(int(np.count_nonzero(sizes >= _SMALL_SHARE * sizes[0])), _MOST_FITTED)
    large = extent[order[:count]] + 1.5 * margin * (1 + 1j)
    small = extent[order[count:]] + max(margin / 2, _LEAST_MARGIN) * (1 + 1j)

    def corners_at(width: float) -> Array:
        corners = _dropped(large, width)
        far = corners + large
        below = _in_rows(small, max(far.real.max(), 0.9 * width)) if len(small) else small
        return np.r_[corners, below + 1j * far.imag.max()]

    widths = np.maximum(_page_width(extent) * np.linspace(0.9, 1.5, 9), large.real.max())
    tries = map(corners_at, np.unique(widths).tolist())
    places = np.empty_like(extent)
    places[order] = min(tries, key=lambda corners: _page_size(corners + extent[order]))
    return places


def _page_size(far_corners: Array) -> float:
    return max(far_corners.real.max(), ASPECT * far_corners.imag.max())


def _dropped(boxes: Array, width: float) -> Array:
    column = width / _COLUMNS
    skyline, corners = np.zeros(_COLUMNS), np.empty_like(boxes)
    windows: dict[int, Array] = {}
    spend(_COLUMNS * len(boxes))
    for index, box in enumerate(boxes.tolist()):
        span = min(math.ceil(box.real / column), _COLUMNS)
        if span not in windows:
            windows[span] = sliding_window_view(skyline, span)
        tops = windows[span].max(axis=1)
        first = int(tops.argmin())
        corners[index] = first * column + 1j * tops[first]
        skyline[first : first + span] = tops[first] + box.imag
    return corners


def _in_rows(boxes: Array, width: float) -> Array:
    left = np.cumsum(boxes.real) - boxes.real
    is_first = np.r_[True, np.diff(left // width) > 0]
    row, firsts = np.cumsum(is_first) - 1, np.flatnonzero(is_first)
    heights = np.maximum.reduceat(boxes.imag, firsts)
    return left - left[firsts][row] + 1j * (np.cumsum(heights) - heights)[row]
