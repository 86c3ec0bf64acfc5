"""The words on the picture of a map: its labels, its legend and its scale bar."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from bubbles.core.arrays import Array
from bubbles.core.words import clipped, size_words
from bubbles.drawing.layout import text_width
from bubbles.drawing.marks import Line, Mark, Text
from bubbles.drawing.palette import Theme, colour, mix
from bubbles.map.colours import figure
from bubbles.map.content import MapContent

_LEFT, _ROW, _SIZE = 28, 24, 14
_LONGEST_TEXT = 40


class Labels:
    """Places texts so that none covers another, nor any of the map's points."""

    def __init__(self, width: int, height: int, points: Array) -> None:
        self._width, self._height = width, height
        self._is_inked = np.zeros((height + 1, width + 1), bool)
        self._is_inked[points.imag.astype(np.int64), points.real.astype(np.int64)] = True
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
        across, down = text_width(text, size) / 2, size / 2 + 1
        reach = gap + 2 + abs(heading.imag) * across + abs(heading.real) * down
        for side in 1, -1:
            at = complex(place - 1j * side * reach * heading)
            fits = across < at.real < self._width - across and down < at.imag < self._height - down
            rows = slice(int(at.imag - down), int(at.imag + down) + 1)
            columns = slice(int(at.real - across), int(at.real + across) + 1)
            if not fits or (self._is_inked[rows, columns].any() and not over_lines):
                continue
            if not any(
                abs((other - at).real) < across + half and abs((other - at).imag) < 2 * down
                for other, half in self._taken
            ):
                self._taken.append((at, across))
                yield Text(text, at.real, at.imag, size, ink)
                return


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
    marks: list[Mark] = []
    x, y = float(_LEFT), top + 4
    for symbols, room, text in [*_entries(content, theme, scale), *[([], 0, note)] * bool(note)]:
        text = _shortened(text) if symbols else text
        needed = room + text_width(text, _SIZE)
        if x > _LEFT and x + needed > width - _LEFT:
            x, y = _LEFT, y + _ROW
        for line in symbols:
            marks.append(line._replace(points=[(x + dx, y + dy) for dx, dy in line.points]))
        marks.append(Text(text, x + room, y, _SIZE, colour("muted", theme), centred=False))
        x += needed + 12
    return marks, y + _ROW


def _entries(
    content: MapContent, theme: Theme, scale: float
) -> Iterator[tuple[list[Line], float, str]]:
    """Each entry's symbol around the origin, the width of that, and its text."""

    def stroke(name: str, thickness: float = 4) -> list[Line]:
        return [Line([(2, 0), (16, 0)], colour(name, theme), thickness)]

    if content.layout.bases_per_unit:
        bases = round_step(50 * content.layout.bases_per_unit / scale)
        pixels = bases / content.layout.bases_per_unit * scale
        bar = Line([(0, -4), (0, 2), (pixels, 2), (pixels, -4)], colour("muted", theme), 1.5)
        yield [bar], pixels + 7, f"{size_words(bases, is_round=True)}  "
    colouring = content.colouring
    if colouring.title and not content.has_paths:
        yield [], 0, " ".join([f"{colouring.title}:", *colouring.scale[:1]])
        if colouring.scale:
            ramp = colouring.colours[:-1]
            shades = [Line([(4 * i, 0), (4 * i + 4, 0)], hue, 7) for i, hue in enumerate(ramp)]
            yield shades, 4 * len(ramp) + 10, colouring.scale[1]
        yield from ((stroke(name), 23, text) for text, name in colouring.legend)
    areas = content.areas
    for number in np.unique(areas.kind[areas.levels >> content.level & 1 > 0]).tolist():
        kind = areas.kinds[number]
        fill = mix(colour("paper", theme), colour(kind.colour, theme), 1 if kind.corners else 0.5)
        yield [Line(kind.bead(6, 0, 6), fill, 0, fill=fill)], 18, kind.name
    named = {"gene" if light.form == "gene" else light.label: light for light in content.lights}
    for text, light in named.items():
        yield stroke(light.colour, 9 if light.form == "glow" else 4), 25, text
    if content.least_coverage:
        yield [], 0, f"Coverage below {figure(content.least_coverage)} is hidden."


def _shortened(text: str) -> str:
    return clipped(text, _LONGEST_TEXT, head=_LONGEST_TEXT)
