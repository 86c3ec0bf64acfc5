"""The words on the picture of a map: its labels, its legend and its scale bar."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from bubbles.algorithms.segments import Segments
from bubbles.core.arrays import Array
from bubbles.core.labels import distinct_labels, label_column
from bubbles.core.texts import Texts
from bubbles.core.words import clipped, size_words
from bubbles.diagnosis.amounts import exact_number
from bubbles.drawing.layout import text_width
from bubbles.drawing.marks import Line, Mark, Text
from bubbles.drawing.palette import Theme, colour, mix
from bubbles.map import measures
from bubbles.map.colours import Colouring
from bubbles.map.content import MapContent

_MARGIN = 28
_ROW_HEIGHT = 24
_FONT_SIZE = 14
_ENTRY_GAP = 12
_SHADE_WIDTH = 4


class _Entry(NamedTuple):
    """One entry of the legend."""

    text: str
    #: Drawn from the origin to the right, before the text.
    symbol: tuple[Line, ...] = ()
    symbol_width: float = 0


class Labels:
    """Places texts so that none covers another, nor any of the map's points."""

    def __init__(self, width: int, height: int, points: Array) -> None:
        self._width = width
        self._height = height
        self._is_inked = np.zeros((height + 1, width + 1), bool)
        self._is_inked[points.imag.astype(np.int64), points.real.astype(np.int64)] = True
        #: The middle and half the width of each text so far.
        self._taken: list[tuple[complex, float]] = []

    def beside(
        self,
        place: complex,
        heading: complex,
        gap: float,
        text: str,
        size: float,
        ink: str,
        *,
        over_lines: bool = False,
    ) -> Iterator[Text]:
        """The text to the left of a line's heading, or else to its right, if there is room."""
        text = _shortened(text)
        half_width = text_width(text, size) / 2
        half_height = size / 2 + 1
        reach = gap + 2 + abs(heading.imag) * half_width + abs(heading.real) * half_height
        for side in 1, -1:
            at = complex(place - 1j * side * reach * heading)
            if self._has_room(at, half_width, half_height, over_lines):
                self._taken.append((at, half_width))
                yield Text(text, at.real, at.imag, size, ink)
                return

    def _has_room(
        self, at: complex, half_width: float, half_height: float, over_lines: bool
    ) -> bool:
        fits_across = half_width < at.real < self._width - half_width
        fits_down = half_height < at.imag < self._height - half_height
        if not (fits_across and fits_down):
            return False
        rows = slice(int(at.imag - half_height), int(at.imag + half_height) + 1)
        columns = slice(int(at.real - half_width), int(at.real + half_width) + 1)
        if not over_lines and self._is_inked[rows, columns].any():
            return False
        return not any(
            abs((other - at).real) < half_width + other_half_width
            and abs((other - at).imag) < 2 * half_height
            for other, other_half_width in self._taken
        )


def round_step(least: float) -> int:
    """The least of 1, 2, 5, 10, 20, … that reaches a number.

    >>> round_step(0.2), round_step(3), round_step(501)
    (1, 5, 1000)
    """
    power = 10 ** math.floor(math.log10(max(least, 1)))
    return next(factor * power for factor in (1, 2, 5, 10) if factor * power >= least)


def legend_marks(
    content: MapContent, theme: Theme, scale: float, note: str, width: float, top: float
) -> tuple[list[Mark], float]:
    """The legend in rows below ``top``, and where it ends. ``scale`` is in pixels a unit."""
    entries = list(_entries(content, theme, scale))
    if note:
        entries.append(_Entry(note))
    marks: list[Mark] = []
    x = float(_MARGIN)
    y = top + 4
    for text, symbol, symbol_width in entries:
        if symbol:
            text = _shortened(text)
        needed = symbol_width + text_width(text, _FONT_SIZE)
        if x > _MARGIN and x + needed > width - _MARGIN:
            x = _MARGIN
            y += _ROW_HEIGHT
        for line in symbol:
            marks.append(line._replace(points=[(x + dx, y + dy) for dx, dy in line.points]))
        ink = colour("muted", theme)
        marks.append(Text(text, x + symbol_width, y, _FONT_SIZE, ink, centred=False))
        x += needed + _ENTRY_GAP
    return marks, y + _ROW_HEIGHT


def _entries(content: MapContent, theme: Theme, scale: float) -> Iterator[_Entry]:
    if content.layout.bases_per_unit:
        yield _scale_bar(content.layout.bases_per_unit, theme, scale)
    if content.colouring.title and not content.has_paths:
        yield from _colour_entries(content.colouring, theme)
    if len(content.layout.jumps):
        dashes = _stroke("muted", theme, measures.JUMP_WIDTH)._replace(dash=measures.JUMP_DASHES)
        yield _Entry("jump", (dashes,), 23)
    areas = content.areas.at_level(content.level)
    for number in np.unique(areas.kind).tolist():
        kind = areas.kinds[number]
        tint = 1 if kind.corners else measures.BEAD_TINT
        fill = mix(colour("paper", theme), colour(kind.colour, theme), tint)
        yield _Entry(kind.name, (Line(kind.bead(6, 0, 6), fill, 0, fill=fill),), 18)
    named = {"gene" if light.form == "gene" else light.label: light for light in content.lights}
    for text, light in named.items():
        thickness = 9 if light.form == "glow" else 4
        yield _Entry(text, (_stroke(light.colour, theme, thickness),), 25)
    if content.least_coverage:
        yield _Entry(f"Coverage below {exact_number(content.least_coverage)} is hidden.")


def _scale_bar(bases_per_unit: float, theme: Theme, scale: float) -> _Entry:
    bases = round_step(measures.SHORTEST_SCALE_BAR * bases_per_unit / scale)
    pixels = bases / bases_per_unit * scale
    bar = Line([(0, -4), (0, 2), (pixels, 2), (pixels, -4)], colour("muted", theme), 1.5)
    return _Entry(f"{size_words(bases, is_round=True)}  ", (bar,), pixels + 7)


def _colour_entries(colouring: Colouring, theme: Theme) -> Iterator[_Entry]:
    if colouring.scale:
        low, high = colouring.scale
        shades = tuple(
            Line([(_SHADE_WIDTH * place, 0), (_SHADE_WIDTH * (place + 1), 0)], hue, 7)
            for place, hue in enumerate(colouring.colours[:-1])  # The last is for the unknown.
        )
        yield _Entry(f"{colouring.title}: {low}")
        yield _Entry(high, shades, _SHADE_WIDTH * len(shades) + 10)
    else:
        yield _Entry(f"{colouring.title}:")
    for text, name in colouring.legend:
        yield _Entry(text, (_stroke(name, theme),), 23)


def _stroke(name: str, theme: Theme, thickness: float = 4) -> Line:
    return Line([(2, 0), (16, 0)], colour(name, theme), thickness)


def _shortened(text: str) -> str:
    return clipped(text, measures.LONGEST_LABEL, head=measures.LONGEST_LABEL)


def shown_names(segments: Segments) -> Texts:
    """What each segment is called on the map: its label if the file gives labels, or its name."""
    if label_column(segments.graph) is None or segments.is_stranded:
        return segments.names
    return distinct_labels(segments.graph)
