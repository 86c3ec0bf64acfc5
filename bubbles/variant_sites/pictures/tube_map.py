"""The haplotypes of a site as bands through its legs, as wide as their number.

The picture is like a sequence tube map, but draws each copy of a repeat anew,
so that the copies can be counted.
"""

from __future__ import annotations

from collections.abc import Container, Sequence
from itertools import pairwise
from string import ascii_uppercase
from typing import NamedTuple

from bubbles.core.texts import reverse_complement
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
from bubbles.variant_sites.pictures.routes import Route, Routes, SegmentRun, simplified

_COLOURS = ("blue", "orange", "green", "purple", "sky", "vermilion", "yellow")
_LEAST_COLUMN, _WIDEST_BLOCK, _LEAD = 56, 84, 20
_ALL_BANDS, _WIDEST_BAND, _THINNEST_BAND = 66, 16, 1.5
_LEAST_BLOCK, _PADDING, _NAME_ROOM, _LANE_GAP = 18, 3, 16, 4
_LONGEST_SPELLED = 7


class TubeMap(NamedTuple):
    figure: Figure
    #: The letter of the band that shows each allele, by the allele's number.
    bands: dict[int, str]


class _Placed(NamedTuple):
    #: For each route, the middle of its band in each column.
    bands: list[list[float]]
    #: For each block that a route takes, its middle and its height.
    blocks: dict[int, tuple[float, float]]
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
    widths = _band_widths(found.routes)
    placed = _placed(found, widths)
    count = found.columns[-1] + 1
    half = min(_WIDEST_BLOCK, 0.62 * room / count) / 2
    xs = [MARGIN + _LEAD + half + (room - 2 * half) * n / (count - 1) for n in range(count)]
    middle = figure.height + placed.height / 2

    is_lit = [any(allele.number in lit for allele in route.alleles) for route in found.routes]
    for stop, (y, height) in placed.blocks.items():
        x = xs[found.columns[stop]]
        figure.marks.append(box(x - half, x + half, middle + y, height, "panel"))
    for number, route in enumerate(found.routes):
        centre = _centre_line(xs, half, [middle + y for y in placed.bands[number]])
        outline = [(x, y - widths[number] / 2) for x, y in centre]
        outline += [(x, y + widths[number] / 2) for x, y in reversed(centre)]
        opacity, letter = 0.9 if is_lit[number] or not any(is_lit) else 0.3, ascii_uppercase[number]
        figure.marks.append(Line(outline, _colour(number), 0, opacity, fill=_colour(number)))
        if widths[number] >= 9:
            figure.marks.append(Text(letter, MARGIN - 7, centre[0][1], 11, "muted"))
        figure.regions.append(PointerArea(letter, centre, _tooltip(sites, row, letter, route)))
    for stop, (y, height) in placed.blocks.items():
        x, block = xs[found.columns[stop]], found.blocks[stop]
        _draw_block(
            figure, sites, block, found.bases[block.vertices], (x, middle + y), half, height
        )
    figure.height += placed.height + 10
    _legend(figure, sites, row, found.routes)
    footnote(figure, _remarks(found, alleles))
    figure.height += 4
    letters = zip(ascii_uppercase, found.routes, strict=False)
    return TubeMap(figure, {each.number: letter for letter, r in letters for each in r.alleles})


def site_title(sites: Sites, row: int) -> str:
    """Such as "6.4 kb deletion at chr6:31,984,684–31,991,051"."""
    words, region = sites.describe(row), sites.region(row)
    if region is not None:
        words += f" {'at' if sites.on_reference[row] else 'within'} {region.shortened()}"
    return words[0].upper() + words[1:]


def _summary(sites: Sites, row: int, alleles: Sequence[Allele]) -> str:
    start, end = sites.graph.names_of([sites.start[row], sites.end[row]])
    text = f"From {start} to {end}, with {counted(int(sites.inside[row]), 'segment')} inside."
    if carriers := {carrier for allele in alleles for carrier in allele.carriers}:
        text += f" {counted(len(alleles), 'allele')} in {counted(len(carriers), 'haplotype')}."
    return text


def _colour(number: int) -> str:
    return _COLOURS[number] if number < len(_COLOURS) else "line"


def _band_widths(routes: Sequence[Route]) -> list[float]:
    weights = [max(route.crossings, 1) for route in routes]
    unit = min(_ALL_BANDS / sum(weights), _WIDEST_BAND)
    return [max(unit * weight, _THINNEST_BAND) for weight in weights]


def _placed(found: Routes, widths: Sequence[float]) -> _Placed:
    """Stack each column's blocks, and the bands that pass them by, around the height 0."""
    # Routes that begin alike lie side by side, and so cross less.
    order = sorted(range(len(widths)), key=lambda number: found.routes[number].stops)
    bands: list[list[float]] = [[] for _ in widths]
    blocks, tallest = {}, 0.0
    stops = [{found.columns[stop]: stop for stop in route.stops} for route in found.routes]
    for column in range(found.columns[-1] + 1):
        lanes: dict[int, list[int]] = {}  # A route that passes by is a lane of its own, below 0.
        for number in order:
            lanes.setdefault(stops[number].get(column, -1 - number), []).append(number)
        by_rank = sorted(lanes, key=lambda key: sum(map(order.index, lanes[key])) / len(lanes[key]))
        filled = {key: sum(widths[number] for number in lanes[key]) for key in lanes}
        sizes = {k: max(v + 2 * _PADDING, _LEAST_BLOCK) if k >= 0 else v for k, v in filled.items()}
        gaps = {key: _NAME_ROOM if key >= 0 else _LANE_GAP for key in lanes}
        height = sum(sizes.values()) + sum(gaps.values())
        top, tallest = -height / 2, max(tallest, height)
        for key in by_rank:
            if key >= 0:
                blocks[key] = top + sizes[key] / 2, sizes[key]
            y = top + (sizes[key] - filled[key]) / 2
            for number in lanes[key]:
                bands[number].append(y + widths[number] / 2)
                y += widths[number]
            top += sizes[key] + gaps[key]
    return _Placed(bands, blocks, tallest)


def _centre_line(xs: Sequence[float], half: float, ys: Sequence[float]) -> list[Point]:
    """Level through each column, and an S between two."""
    points = [(xs[0] - half - _LEAD, ys[0])]
    for (left, y), (right, next_y) in pairwise(zip(xs, ys, strict=True)):
        for t in (step / 14 for step in range(15)):
            x = left + half + (right - left - 2 * half) * t
            points.append((x, y + (next_y - y) * t * t * (3 - 2 * t)))
    return [*points, (xs[-1] + half + _LEAD, ys[-1])]


def _draw_block(
    figure: Figure,
    sites: Sites,
    block: SegmentRun,
    bases: int,
    at: Point,
    half: float,
    height: float,
) -> None:
    (x, y), graph = at, sites.graph
    vertices = list(block.vertices)
    if block.is_reversed:
        vertices = sites.mirror[vertices[::-1]].tolist()
    corners = box(x - half, x + half, y, height, "muted").points
    dash = (4, 3) if block.is_reversed else ()
    figure.marks.append(Line([*corners, corners[0]], "muted", 1.2, dash=dash))
    label = size_words(bases) if bases else ""
    sequences = graph.vertex_data.get("sequence")
    if sequences is not None and len(vertices) == 1 and 0 < bases <= _LONGEST_SPELLED:
        text = str(sequences[block.vertices[0]]).upper()
        label = (reverse_complement(text) if block.is_reversed else text) or label
    label = ("← " * block.is_reversed + label + f" ×{block.times}" * (block.times > 1)).strip()
    if label:
        reach = width_of(label, 11) / 2 + 3
        figure.marks += box(x - reach, x + reach, y, 13, "paper", 0.9), Text(label, x, y, 11, "ink")
    names = graph.names_of([vertices[0], *vertices[1:][-1:]])
    name = clipped("…".join(names), 3.1 * half, 10)
    figure.marks.append(Text(name, x, y + height / 2 + 7, 10, "muted"))


def _route_words(sites: Sites, row: int, route: Route) -> str:
    lengths = sorted(allele.length for allele in route.alleles if allele.length is not None)
    carriers = {carrier for allele in route.alleles for carrier in allele.carriers}
    words = [counted(len(carriers), "haplotype")] if carriers else []
    if route.crossings > len(carriers):
        words[0] += f" ({route.crossings:,} times)"
    if lengths:
        words.append(" to ".join(dict.fromkeys(map(size_words, [lengths[0], lengths[-1]]))))
    if sites.kind_of(row) == "repeat":
        copies = sorted({allele.copies for allele in route.alleles})
        most = counted(copies[-1], "copy", "copies")
        words.append(most if len(copies) == 1 else f"{copies[0]} to {most}")
    return ", ".join(words + ["reference"] * any(each.is_reference for each in route.alleles))


def _tooltip(sites: Sites, row: int, letter: str, route: Route) -> str:
    carriers = dict.fromkeys(carrier for allele in route.alleles for carrier in allele.carriers)
    return f"{letter}: {_route_words(sites, row, route)}\n{listed(carriers)}".strip()


def _legend(figure: Figure, sites: Sites, row: int, routes: Sequence[Route]) -> None:
    entries = [
        f"{letter}: {_route_words(sites, row, route)}"
        for letter, route in zip(ascii_uppercase, routes[: len(_COLOURS)], strict=False)
    ]
    if rest := routes[len(_COLOURS) :]:
        entries.append(counted(len(rest), "rarer route"))
    x, y = float(MARGIN), figure.height
    for number, entry in enumerate(entries):
        size = 16 + width_of(entry, 11)
        if x > MARGIN and x + size > figure.width - MARGIN:
            x, y = MARGIN, y + 15
        figure.marks += box(x, x + 11, y, 9, _colour(number)), write(entry, x + 15, y, 11)
        x += size + 12
    figure.height = y + 14


def _remarks(found: Routes, alleles: Sequence[Allele]) -> str:
    crossings = sum(allele.crossings for allele in alleles)
    undrawn = len(alleles) - sum(len(route.alleles) for route in found.routes)
    remarks = {
        "No path crosses it. Drawn are its longest walk, and each leg's shortest.": not crossings,
        "A band widens each time that a haplotype takes it.": crossings
        > len({carrier for allele in alleles for carrier in allele.carriers}),
        f"The boxes hold {counted(found.closed_sites, 'smaller site')}.": found.closed_sites,
        "The shortest pieces are left out.": found.has_gaps,
        "A dashed box is read backwards.": any(block.is_reversed for block in found.blocks),
        f"Not drawn: {counted(undrawn, 'rare allele')}.": undrawn,
    }
    return " ".join(remark for remark, applies in remarks.items() if applies)
