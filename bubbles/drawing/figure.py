"""A figure that is drawn once, in the palette's names, and shown or saved in either theme."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Sequence
from math import cos, pi, sin
from typing import NamedTuple

from bubbles.drawing.layout import text_width
from bubbles.drawing.marks import Artwork, Line, Mark, Text
from bubbles.drawing.palette import Theme, colour
from bubbles.drawing.saving import as_bytes, format_of, save_picture
from bubbles.drawing.scene import Point
from bubbles.drawing.svg import sheet_svg

#: The usual width of a figure, and the least that one can be laid out for.
WIDTH = 860
LEAST_WIDTH = 300
NARROW_BELOW = 560
MARGIN = 16
#: The kinds of file that a figure is saved as.
FORMATS = "svg", "png", "pdf"
# Print wants 300 dots an inch, and the figure is laid out at 96.
_PRINT_SCALE = 300 / 96
# `text_width` errs on the wide side, which would show in text that is aligned to the right.
_TIGHT = 0.88
# The page puts its Export button beside the title.
_CORNER = 70
_LAST_CYRILLIC = "\u052f"


class PointerArea(NamedTuple):
    """A stroke that answers to the pointer. Those with one key light up together."""

    key: str
    points: Sequence[Point]
    tooltip: str


class Figure:
    """Displays in a notebook, and saves as SVG, PNG or PDF."""

    def __init__(self, description: str, width: int = WIDTH) -> None:
        self.description = description
        self.width = width
        self.marks: list[Mark] = []
        self.regions: list[PointerArea] = []
        self.height = 0.0

    @property
    def is_narrow(self) -> bool:
        """Whether names must stand above their rows rather than beside them."""
        return self.width < NARROW_BELOW

    def lost_letters(self) -> str:
        """A sentence on the names that a PNG would garble, or nothing."""
        texts = [mark.text for mark in self.marks if isinstance(mark, Text)]
        if not any(letter > _LAST_CYRILLIC and letter.isalpha() for letter in "".join(texts)):
            return ""  # Most figures need not wait for the typeface to load.
        from bubbles.drawing.typeface import has_letter, lost_letters

        return lost_letters(texts, "PNG", has_letter)

    def to_svg(self, theme: Theme = "light") -> str:
        return sheet_svg(self._artwork(theme))

    def to_png(self, theme: Theme = "light") -> bytes:
        from bubbles.drawing.png import image_png, to_image

        image = to_image(self._artwork(theme), _PRINT_SCALE)
        # A huge figure gets fewer dots, and must still print at its size.
        dots_an_inch = round(96 * image.width / self.width)
        return image_png(image, dpi=(dots_an_inch, dots_an_inch))

    def to_pdf(self, theme: Theme = "light") -> bytes:
        from bubbles.drawing.pdf import artwork_pdf

        return artwork_pdf(self._artwork(theme), self.description)

    def to_bytes(self, format: str, theme: Theme = "light") -> bytes:
        """In one of ``FORMATS``."""
        if format == "svg":
            return as_bytes(self.to_svg(theme))
        return {"png": self.to_png, "pdf": self.to_pdf}[format](theme)

    def save(self, path: str | os.PathLike[str]) -> None:
        save_picture(path, self.to_bytes(format_of(path, FORMATS)))

    def _repr_svg_(self) -> str:
        return self.to_svg()

    def _artwork(self, theme: Theme) -> Artwork:
        marks: list[Mark] = []
        for mark in self.marks:
            mark = mark._replace(colour=colour(mark.colour, theme))
            if isinstance(mark, Line) and mark.fill:
                mark = mark._replace(fill=colour(mark.fill, theme))
            marks.append(mark)
        return Artwork(marks, 0, 0, self.width, self.height, colour("paper", theme))


def write(text: str, x: float, y: float, size: float = 12, tone: str = "ink") -> Text:
    """Text that starts at ``x``."""
    return Text(text, x, y, size, tone, centred=False)


def width_of(text: str, size: float) -> float:
    return _TIGHT * text_width(text, size)


def clipped(text: str, room: float, size: float = 12) -> str:
    kept = text[: int(room)]
    while kept and width_of(kept, size) > room:
        kept = kept[:-1]
    return text if kept == text else f"{kept[:-1]}…"


def wrapped(text: str, room: float, size: float) -> list[str]:
    lines = [""]
    for word in filter(None, re.split(r"[^\S\xa0]+", text)):
        if lines[-1] and width_of(f"{lines[-1]} {word}", size) > room:
            lines.append("")
        lines[-1] = f"{lines[-1]} {word}".strip()
    return [clipped(line, room, size) for line in lines]


def box(left: float, right: float, y: float, height: float, tone: str, opacity: float = 1) -> Line:
    """A filled rectangle, centred on ``y``."""
    top = y - height / 2
    bottom = y + height / 2
    corners = (left, top), (right, top), (right, bottom), (left, bottom)
    return Line(corners, tone, 0, opacity, fill=tone)


def dot(x: float, y: float, radius: float, tone: str, fill: str | None = None) -> Line:
    rim = [(x + radius * cos(pi * n / 8), y + radius * sin(pi * n / 8)) for n in range(16)]
    return Line(rim, tone, 1.2, fill=fill or tone)


def arch(left: float, right: float, y: float, rise: float) -> list[Point]:
    """A curve from left to right whose middle lies ``rise`` above ``y``."""
    steps = (step / 20 for step in range(21))
    return [
        (left + (right - left) * t * t * (3 - 2 * t), y - 4 * rise * t * (1 - t)) for t in steps
    ]


def heading(figure: Figure, title: str, lines: Iterable[str], caveats: Iterable[str] = ()) -> None:
    """The title, some lines in small print, and the caveats."""
    room = figure.width - 2 * MARGIN
    y = 4.0
    for line in _title_lines(title, room - _CORNER, most=4 if figure.is_narrow else 2):
        y += 20
        figure.marks.append(write(line, MARGIN, y, 17))
    y += 3
    for text in lines:
        for line in wrapped(text, room, 12):
            y += 16
            figure.marks.append(write(line, MARGIN, y, 12, "muted"))
    for caveat in caveats:
        figure.marks += _warning_sign(MARGIN + 6, y + 17)
        for line in wrapped(caveat, room - 18, 12):
            y += 16
            figure.marks.append(write(line, MARGIN + 18, y, 12))
    figure.height = y + 14


def _title_lines(title: str, room: float, most: int) -> list[str]:
    lines = wrapped(title, room, 17) if title else []
    if len(lines) > most:
        lines[most - 1 :] = [clipped(" ".join(lines[most - 1 :]), room, 17)]
    return lines


def _warning_sign(x: float, y: float) -> list[Mark]:
    corners = (x, y - 6), (x + 6, y + 4.5), (x - 6, y + 4.5)
    strokes = [(x, y - 2.2), (x, y + 0.8)], [(x, y + 2.9), (x, y + 3)]
    return [
        Line(corners, "vermilion", 1, fill="vermilion"),
        *(Line(stroke, "paper", 1.3) for stroke in strokes),
    ]


def section(figure: Figure, title: str, kept_free: float = 0) -> float:
    """A rule and a panel's name beneath what is there. Gives the height of the name's last line.

    The name stays so far from the right margin.
    """
    y = figure.height
    figure.marks.append(Line([(MARGIN, y), (figure.width - MARGIN, y)], "rule", 1))
    y -= 2
    for line in wrapped(title, figure.width - 2 * MARGIN - kept_free, 11):
        y += 14
        figure.marks.append(write(line, MARGIN, y, 11, "muted"))
    return y


def footnote(figure: Figure, text: str) -> None:
    if not text:
        return
    for line in wrapped(text, figure.width - 2 * MARGIN, 10):
        figure.marks.append(write(line, MARGIN, figure.height + 3, 10, "muted"))
        figure.height += 13
