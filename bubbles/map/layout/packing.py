"""Put the components on one page: lay each on its side, wind the long ones up, and pack them.

A point is the complex number x + iy, and the extent of a box is width + i·height.
"""

from __future__ import annotations

import math

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from bubbles.core.arrays import Array, Flags, Ints, offsets_of
from bubbles.core.work import spend
from bubbles.map.layout.direction import NO_COLUMN, Grid, in_columns

#: The page's width over its height.
ASPECT = 1.75
_LEAST_MARGIN = 4.0
# A margin is this share of the page's width, but those of one row together take about the second.
_MARGIN_SHARE = 0.012
_ROW_MARGINS_SHARE = 0.35
# The gap beside a large and beside a small component, in margins.
_LARGE_GAP = 1.5
_SMALL_GAP = 0.5
# Only a component this many times longer than it is thick is wound into rows.
_WOUND_FROM = 4.8
# Every other row runs to the left, so a directed graph stays in one for as long as it can be read.
_MOST_COLUMNS_IN_A_ROW = 50
# Less will do if only a few loops make it thick: if its spread is below this share of a row.
_THIN_WOUND_FROM = 3.2
_THIN_SHARE = 0.2
# A row's height is this many times its component's thickness, or the root of its length if more.
_ROW_SPACING = 1.15
_ROW_HEIGHT_PER_ROOT = 0.6
# Added to the number of rows before rounding, so that it is rounded up from 0.4 on.
_ROUNDING_BIAS = 0.1
# The middle line is averaged over stretches of this many times the root of the length.
_STRETCH_PER_ROOT = 6
_SMOOTHING_PASSES = 2
# The page's width is cut into this many columns, on which the large components come to rest.
_COLUMNS = 400
# Components past this many, or below this share of the largest, stand in plain rows.
_MOST_FITTED = 120
_SMALL_SHARE = 0.04
# Those rows take at least this share of the page's width.
_LEAST_ROW_SHARE = 0.9
# The widths that are tried, as shares of that of a page without gaps.
_WIDTH_SHARES = np.linspace(0.9, 1.5, 9)
_WIDTH_AND_HEIGHT = 1 + 1j


def packed_on_page(places: Array, sideways: Array, component: Ints, grid: Grid | None) -> Array:
    """The points, with their components apart and the largest first.

    Each array has an entry for each point. ``sideways`` is a point's offset from the line along
    which it was laid out. Winding only turns that offset, so that it never presses the legs of a
    bubble together. ``grid`` gives the points of a graph without strands their columns.
    """
    order = np.argsort(component, kind="stable")
    sizes = np.bincount(component)  # (components,)
    bounds = offsets_of(sizes)  # (components + 1,)
    starts = bounds[:-1]
    points = places[order]  # (points,), component by component
    centres = np.add.reduceat(points, starts) / sizes
    points -= np.repeat(centres, sizes)
    rotation = np.repeat(_rotations_onto_sides(points, starts), sizes)
    points *= rotation
    may_wind = np.ones(len(sizes), bool)
    if grid is not None:
        points = in_columns(points, grid.take(order), component[order])
        last_column = np.maximum.reduceat(grid.column[order], starts)
        may_wind = (last_column == NO_COLUMN) | (last_column > _MOST_COLUMNS_IN_A_ROW)
    _wind_long_ones(points, sideways[order] * rotation, bounds, may_wind)
    corner, extent = _boxes(points, starts)
    points += np.repeat(_packed_corners(extent) - corner, sizes)
    moved = np.empty_like(points)
    moved[order] = points
    return moved


def _rotations_onto_sides(points: Array, starts: Array) -> Array:
    """What turns each centred component to lie along x, with its first segment on the left."""
    # Squaring doubles a point's angle, so the two ends of the long axis add up and don't cancel.
    doubled_angle = np.angle(np.add.reduceat(points * points, starts))
    rotation = np.exp(-0.5j * doubled_angle)
    starts_on_right = (points[starts] * rotation).real > 0
    rotation[starts_on_right] *= -1
    return rotation


def _boxes(points: Array, starts: Array) -> tuple[Array, Array]:
    """The top left corner and the extent of each component."""
    low = np.minimum.reduceat(points.real, starts) + 1j * np.minimum.reduceat(points.imag, starts)
    high = np.maximum.reduceat(points.real, starts) + 1j * np.maximum.reduceat(points.imag, starts)
    return low, high - low


def _area(extent: Array, margin: float) -> float:
    return ((extent.real + margin) * (extent.imag + margin)).sum()


def _margin(extent: Array) -> float:
    # Thousands of small components must not spend the page on their margins.
    share = min(_MARGIN_SHARE, _ROW_MARGINS_SHARE / math.sqrt(len(extent)))
    return max(_LEAST_MARGIN, share * math.sqrt(ASPECT * _area(extent, _LEAST_MARGIN)))


def _page_width(extent: Array) -> float:
    """The width of a page that these boxes and their margins would fill without gaps."""
    return math.sqrt(ASPECT * _area(extent, _margin(extent)))


def _wind_long_ones(points: Array, sideways: Array, bounds: Array, may_wind: Flags) -> None:
    """Change the points of each component that is too long for the page."""
    _, extent = _boxes(points, bounds[:-1])
    straightened: dict[int, Array] = {}  # The points of each component that may be wound.
    for component in np.flatnonzero(may_wind & (extent.real > _page_width(extent) / 2)).tolist():
        line = _straightened(points[bounds[component] : bounds[component + 1]])
        length = np.ptp(line.real)
        needed_height = _ROW_SPACING * np.ptp(line.imag) + _LEAST_MARGIN
        row_height = max(needed_height, _ROW_HEIGHT_PER_ROOT * math.sqrt(length))
        is_thin = np.std(line.imag) < _THIN_SHARE * row_height
        wound_from = _THIN_WOUND_FROM if is_thin else _WOUND_FROM
        if length > wound_from * row_height:
            straightened[component] = line
            extent[component] = length + 1j * row_height
    width = _page_width(extent)
    for component, line in straightened.items():
        rows = round(extent[component].real / width + _ROUNDING_BIAS)
        if rows > 1:
            own = slice(bounds[component], bounds[component + 1])
            points[own] = _wound(line - sideways[own], sideways[own], rows, extent[component].imag)


def _straightened(points: Array) -> Array:
    """The points without the slow bends of their middle line, and with x starting from 0."""
    x = points.real - points.real.min()
    bin_width = max(_STRETCH_PER_ROOT * math.sqrt(x.max()), x.max() / len(x), 1)
    bins = (x / bin_width).astype(np.int64)  # (points,)
    middle_x = _smoothed_means(bins, x)  # (bins that hold a point,)
    middle_y = _smoothed_means(bins, points.imag)
    y = points.imag - np.interp(x, middle_x, middle_y)
    return x + 1j * (y - (y.min() + y.max()) / 2)


def _smoothed_means(bins: Array, values: Array) -> Array:
    counts = np.bincount(bins)
    is_filled = counts > 0
    means = np.bincount(bins, values)[is_filled] / counts[is_filled]
    for _ in range(_SMOOTHING_PASSES):
        means[1:-1] = (means[:-2] + 2 * means[1:-1] + means[2:]) / 4
    return means


def _wound(line: Array, sideways: Array, rows: int, row_height: float) -> Array:
    """Wind a line along x into rows that are joined by half circles."""
    radius = row_height / 2
    bend_length = math.pi * radius
    row_length = (line.real.max() - (rows - 1) * bend_length) / rows
    row = np.clip(line.real // (row_length + bend_length), 0, rows - 1)
    along = line.real - row * (row_length + bend_length)
    angle = np.maximum(along - row_length, 0) / radius  # 0 until the bend begins
    runs_left = row % 2 == 1
    beside = np.where(runs_left, -line.imag, line.imag)
    x = np.minimum(along, row_length) + (radius - beside) * np.sin(angle)
    y = row * row_height + radius - (radius - beside) * np.cos(angle)
    heading = np.where(runs_left, -np.exp(-1j * angle), np.exp(1j * angle))
    return np.where(runs_left, row_length - x, x) + 1j * y + sideways * heading


def _packed_corners(extent: Array) -> Array:
    """The corner of each box. A large one drops into the highest place, and the rest form rows."""
    # Rounding keeps boxes of nearly one size in their order.
    order = np.argsort(-np.abs(extent).round(1), kind="stable")
    diagonals = np.abs(extent[order])
    margin = _margin(extent)
    large_count = min(int(np.count_nonzero(diagonals >= _SMALL_SHARE * diagonals[0])), _MOST_FITTED)
    large = extent[order[:large_count]] + _LARGE_GAP * margin * _WIDTH_AND_HEIGHT
    small = (
        extent[order[large_count:]] + max(_SMALL_GAP * margin, _LEAST_MARGIN) * _WIDTH_AND_HEIGHT
    )

    def corners_at(width: float) -> Array:
        corners = _dropped(large, width)
        if not len(small):
            return corners
        far_corners = corners + large
        in_rows = _in_rows(small, max(far_corners.real.max(), _LEAST_ROW_SHARE * width))
        return np.r_[corners, in_rows + 1j * far_corners.imag.max()]

    def page_size(corners: Array) -> float:
        far_corners = corners + extent[order]
        return max(far_corners.real.max(), ASPECT * far_corners.imag.max())

    widths = np.maximum(_page_width(extent) * _WIDTH_SHARES, large.real.max())
    best = np.empty_like(extent)
    best[order] = min(map(corners_at, np.unique(widths).tolist()), key=page_size)
    return best


def _dropped(boxes: Array, width: float) -> Array:
    """The corner of each box, when each in turn takes the free place that is nearest to the top."""
    column_width = width / _COLUMNS
    skyline = np.zeros(_COLUMNS)  # How far down each column is filled.
    corners = np.empty_like(boxes)
    windows: dict[int, Array] = {}  # Views of the skyline, which follow its changes.
    spend(_COLUMNS * len(boxes))
    for index, box in enumerate(boxes.tolist()):
        columns = min(math.ceil(box.real / column_width), _COLUMNS)
        if columns not in windows:
            windows[columns] = sliding_window_view(skyline, columns)
        tops = windows[columns].max(axis=1)  # (columns at which the box can begin,)
        first = int(tops.argmin())
        corners[index] = first * column_width + 1j * tops[first]
        skyline[first : first + columns] = tops[first] + box.imag
    return corners


def _in_rows(boxes: Array, width: float) -> Array:
    """The corner of each box, when they are set like the words of a paragraph."""
    left = np.cumsum(boxes.real) - boxes.real  # as if all stood in one row
    opens_row = np.r_[True, np.diff(left // width) > 0]
    row = np.cumsum(opens_row) - 1  # (boxes,)
    firsts = np.flatnonzero(opens_row)  # (rows,)
    heights = np.maximum.reduceat(boxes.imag, firsts)
    tops = np.cumsum(heights) - heights
    return left - left[firsts][row] + 1j * tops[row]
