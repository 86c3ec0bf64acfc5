"""The haplotypes of a site as bands through its legs, as wide as their number.

The picture is like a sequence tube map, but draws each copy of a repeat anew,
so that the copies can be counted.
"""

from __future__ import annotations

from collections.abc import Container, Sequence
from itertools import pairwise
from statistics import mean
from string import ascii_uppercase
from typing import NamedTuple

from bubbles.core.words import counted, listed, size_words
from bubbles.drawing.figure import (
    MARGIN,
    WIDTH,
    Figure,
    PointerArea,
    box,
    clipped,
    footnote,
    heading,
    width_of,
    write,
)
from bubbles.drawing.marks import Line, Text
from bubbles.drawing.scene import Point
from bubbles.variant_sites.carriers import Allele
from bubbles.variant_sites.finder import Sites
from bubbles.variant_sites.pictures.box_labels import box_labels
from bubbles.variant_sites.pictures.routes import Block, Route, Routes, simplified

_COLOURS = ("blue", "orange", "green", "purple", "sky", "vermilion", "yellow")
# Widths, in pixels.
_LEAST_COLUMN = 56
_WIDEST_BOX = 84
_LEAD = 20  # Of a band, before the first box and after the last.
# Heights, in pixels.
_ALL_BANDS = 66
_WIDEST_BAND = 16
_THINNEST_BAND = 1.5
_THINNEST_LETTERED_BAND = 9
_LEAST_BOX = 18
_PADDING = 3
_NAME_ROOM = 16
_LANE_GAP = 4
_TEXT_SIZE = 11
_LEAST_TEXT_SIZE = 8
_NAME_SIZE = 10
# The share of a column's width that its boxes take.
_BOX_SHARE = 0.62
_CURVE_STEPS = 14


class TubeMap(NamedTuple):
    figure: Figure
    #: The letter of the band that shows each allele, by the allele's number.
    bands: dict[int, str]


class _Columns(NamedTuple):
    middles: list[float]
    half_box: float  #: half the width of a box

    @classmethod
    def across(cls, room: float, count: int) -> _Columns:
        half_box = min(_WIDEST_BOX, _BOX_SHARE * room / count) / 2
        first = MARGIN + _LEAD + half_box
        reach = room - 2 * half_box
        return cls([first + reach * column / (count - 1) for column in range(count)], half_box)

    @property
    def spacing(self) -> float:
        return self.middles[1] - self.middles[0]


class _Box(NamedTuple):
    y: float  #: of its middle
    height: float


class _Lane(NamedTuple):
    """The routes that pass one column side by side."""

    stop: int | None  #: the block that they take, or None for a route that passes the column by
    routes: list[int]


class _Stacks(NamedTuple):
    """Heights are measured from the middle of the picture's tubes."""

    bands: list[list[float]]  #: for each route, the middle of its band in each column
    boxes: dict[int, _Box]  #: for each block
    height: float


def tube_map(
    sites: Sites, row: int, alleles: Sequence[Allele], width: int = WIDTH, lit: Container[int] = ()
) -> TubeMap:
    """The bands of the alleles numbered in ``lit`` stand out. A band's region has its letter."""
    title = site_title(sites, row)
    figure = Figure(f"The haplotypes through the {title}", width)
    heading(figure, title, [_summary(sites, row, alleles)])
    if not alleles:
        footnote(figure, "No walk leads from its start to its end.")
        return TubeMap(figure, {})
    room = width - 2 * (MARGIN + _LEAD)
    found = simplified(sites, row, alleles, room // _LEAST_COLUMN)
    columns = _Columns.across(room, found.columns[-1] + 1)
    band_widths = _band_widths(found.routes)
    stacks = _stacks(found, band_widths)
    middle = figure.height + stacks.height / 2
    is_repeat = sites.kind_of(row) == "repeat"

    half = columns.half_box
    for stop, (y, height) in stacks.boxes.items():
        x = columns.middles[found.columns[stop]]
        figure.marks.append(box(x - half, x + half, middle + y, height, "panel"))

    is_lit = [any(allele.number in lit for allele in route.alleles) for route in found.routes]
    bands: dict[int, str] = {}
    for number, route in enumerate(found.routes):
        letter = ascii_uppercase[number]
        centre = _centre_line(columns, [middle + y for y in stacks.bands[number]])
        is_faded = any(is_lit) and not is_lit[number]
        _draw_band(figure, number, centre, band_widths[number], is_faded)
        figure.regions.append(PointerArea(letter, centre, _tooltip(letter, route, is_repeat)))
        bands |= {allele.number: letter for allele in route.alleles}

    labels = box_labels(sites.graph, found)
    for stop, (y, height) in stacks.boxes.items():
        at = columns.middles[found.columns[stop]], middle + y
        _draw_outline(figure, sites, found.blocks[stop], at, half, height)
        _draw_label(figure, labels[stop], at, columns.spacing)

    figure.height += stacks.height + 10
    _legend(figure, found.routes, is_repeat)
    footnote(figure, _remarks(found, alleles))
    figure.height += 4
    return TubeMap(figure, bands)


def site_title(sites: Sites, row: int) -> str:
    """Such as "6.4 kb deletion at chr6:31,984,684–31,991,051"."""
    words = sites.describe(row)
    if (region := sites.region(row)) is not None:
        words += f" {'at' if sites.on_reference[row] else 'within'} {region.shortened()}"
    return words[0].upper() + words[1:]


def _carriers(alleles: Sequence[Allele]) -> list[str]:
    return list(dict.fromkeys(carrier for allele in alleles for carrier in allele.carriers))


def _summary(sites: Sites, row: int, alleles: Sequence[Allele]) -> str:
    start, end = sites.graph.names_of([sites.start[row], sites.end[row]])
    text = f"From {start} to {end}, with {counted(int(sites.inside[row]), 'segment')} inside."
    if carriers := _carriers(alleles):
        text += f" {counted(len(alleles), 'allele')} in {counted(len(carriers), 'haplotype')}."
    return text


def _colour(number: int) -> str:
    return _COLOURS[number] if number < len(_COLOURS) else "line"


def _band_widths(routes: Sequence[Route]) -> list[float]:
    weights = [max(route.crossings, 1) for route in routes]
    unit = min(_ALL_BANDS / sum(weights), _WIDEST_BAND)
    return [max(unit * weight, _THINNEST_BAND) for weight in weights]


def _stacks(found: Routes, band_widths: Sequence[float]) -> _Stacks:
    """Stack each column's boxes, and the bands that pass them by."""
    bands: list[list[float]] = [[] for _ in found.routes]
    boxes = {}
    tallest = 0.0
    for column in range(found.columns[-1] + 1):
        top = 0.0
        middles = {}  # Of each route's band, from the top of the stack.
        column_boxes = {}
        for lane in _lanes(found, column):
            filled = sum(band_widths[route] for route in lane.routes)
            height = filled
            gap = _LANE_GAP
            if lane.stop is not None:
                height = max(filled + 2 * _PADDING, _LEAST_BOX)
                gap = _NAME_ROOM
                column_boxes[lane.stop] = _Box(top + height / 2, height)
            y = top + (height - filled) / 2
            for route in lane.routes:
                middles[route] = y + band_widths[route] / 2
                y += band_widths[route]
            top += height + gap

        for route, y in middles.items():
            bands[route].append(y - top / 2)
        for stop, (y, height) in column_boxes.items():
            boxes[stop] = _Box(y - top / 2, height)
        tallest = max(tallest, top)
    return _Stacks(bands, boxes, tallest)


def _lanes(found: Routes, column: int) -> list[_Lane]:
    """From top to bottom. Routes that begin alike lie side by side, and so cross less."""
    order = sorted(range(len(found.routes)), key=lambda route: found.routes[route].stops)
    lanes: list[_Lane] = []
    for route in order:
        stops = found.routes[route].stops
        stop = next((stop for stop in stops if found.columns[stop] == column), None)
        shared = [lane for lane in lanes if stop is not None and lane.stop == stop]
        if shared:
            shared[0].routes.append(route)
        else:
            lanes.append(_Lane(stop, [route]))
    return sorted(lanes, key=lambda lane: mean(map(order.index, lane.routes)))


def _centre_line(columns: _Columns, ys: Sequence[float]) -> list[Point]:
    """Level through each column, and an S between two."""
    xs, half = columns
    points = [(xs[0] - half - _LEAD, ys[0])]
    for (left, y), (right, next_y) in pairwise(zip(xs, ys, strict=True)):
        for step in range(_CURVE_STEPS + 1):
            along = step / _CURVE_STEPS
            eased = along * along * (3 - 2 * along)
            x = left + half + (right - left - 2 * half) * along
            points.append((x, y + (next_y - y) * eased))
    points.append((xs[-1] + half + _LEAD, ys[-1]))
    return points


def _draw_band(
    figure: Figure, number: int, centre: list[Point], width: float, is_faded: bool
) -> None:
    outline = [(x, y - width / 2) for x, y in centre]
    outline += [(x, y + width / 2) for x, y in reversed(centre)]
    colour = _colour(number)
    figure.marks.append(Line(outline, colour, 0, 0.3 if is_faded else 0.9, fill=colour))
    if width >= _THINNEST_LETTERED_BAND:
        _, y = centre[0]
        figure.marks.append(Text(ascii_uppercase[number], MARGIN - 7, y, _TEXT_SIZE, "muted"))


def _draw_outline(
    figure: Figure, sites: Sites, block: Block, at: Point, half: float, height: float
) -> None:
    """The edge of a box, and under it the names of its first and last segment."""
    x, y = at
    corners = box(x - half, x + half, y, height, "muted").points
    dash = (4, 3) if block.is_reversed else ()
    figure.marks.append(Line([*corners, corners[0]], "muted", 1.2, dash=dash))
    vertices = list(block.vertices)
    if block.is_reversed:
        vertices = sites.mirror[vertices[::-1]].tolist()
    named = vertices if len(vertices) == 1 else [vertices[0], vertices[-1]]
    name = clipped("…".join(sites.graph.names_of(named)), 3.1 * half, _NAME_SIZE)
    figure.marks.append(Text(name, x, y + height / 2 + 7, _NAME_SIZE, "muted"))


def _draw_label(figure: Figure, label: str, at: Point, room: float) -> None:
    """A label may be wider than its box, and shrinks before it would touch its neighbour."""
    if not label:
        return
    x, y = at
    size = _TEXT_SIZE
    while size > _LEAST_TEXT_SIZE and width_of(label, size) + 2 * _PADDING > room:
        size -= 1
    reach = width_of(label, size) / 2 + _PADDING
    figure.marks.append(box(x - reach, x + reach, y, 13, "paper", 0.9))
    figure.marks.append(Text(label, x, y, size, "ink"))


def _route_words(route: Route, is_repeat: bool) -> str:
    words = []
    if carriers := _carriers(route.alleles):
        haplotypes = counted(len(carriers), "haplotype")
        if route.crossings > len(carriers):
            haplotypes += f" ({route.crossings:,} times)"
        words.append(haplotypes)
    if lengths := [allele.length for allele in route.alleles if allele.length is not None]:
        least = size_words(min(lengths))
        most = size_words(max(lengths))
        words.append(most if least == most else f"{least} to {most}")
    if is_repeat:
        copies = sorted({allele.copies for allele in route.alleles})
        most = counted(copies[-1], "copy", "copies")
        words.append(most if len(copies) == 1 else f"{copies[0]} to {most}")
    if any(allele.is_reference for allele in route.alleles):
        words.append("reference")
    return ", ".join(words)


def _tooltip(letter: str, route: Route, is_repeat: bool) -> str:
    carriers = listed(_carriers(route.alleles))
    return f"{letter}: {_route_words(route, is_repeat)}\n{carriers}".strip()


def _legend(figure: Figure, routes: Sequence[Route], is_repeat: bool) -> None:
    coloured = routes[: len(_COLOURS)]
    entries = [
        f"{ascii_uppercase[number]}: {_route_words(route, is_repeat)}"
        for number, route in enumerate(coloured)
    ]
    if len(routes) > len(coloured):
        entries.append(counted(len(routes) - len(coloured), "rarer route"))
    x = float(MARGIN)
    y = figure.height
    for number, entry in enumerate(entries):
        width = 16 + width_of(entry, _TEXT_SIZE)
        if x > MARGIN and x + width > figure.width - MARGIN:
            x = MARGIN
            y += 15
        figure.marks.append(box(x, x + 11, y, 9, _colour(number)))
        figure.marks.append(write(entry, x + 15, y, _TEXT_SIZE))
        x += width + 12
    figure.height = y + 14


def _remarks(found: Routes, alleles: Sequence[Allele]) -> str:
    crossings = sum(allele.crossings for allele in alleles)
    undrawn = len(alleles) - sum(len(route.alleles) for route in found.routes)
    remarks = []
    if not crossings:
        remarks.append("No path crosses it. Drawn are its longest walk, and each leg's shortest.")
    if crossings > len(_carriers(alleles)):
        remarks.append("A band widens each time that a haplotype takes it.")
    if found.closed_sites:
        remarks.append(f"The boxes hold {counted(found.closed_sites, 'smaller site')}.")
    if found.has_gaps:
        remarks.append("Pieces too short to draw count with the box beside them.")
    if any(block.times > 1 for block in found.blocks):
        remarks.append("A length before × is that from one copy to the next.")
    if any(block.is_reversed for block in found.blocks):
        remarks.append("A dashed box is read backwards.")
    if undrawn:
        remarks.append(f"Not drawn: {counted(undrawn, 'rare allele')}.")
    return " ".join(remarks)
