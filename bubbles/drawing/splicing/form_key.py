"""The colour and the sign of each of an event's two forms, which all panels share."""

from __future__ import annotations

from collections.abc import Sequence

from bubbles.drawing.figure import MARGIN, Figure, clipped, dot, width_of, write
from bubbles.drawing.marks import Line

FORM_COLOURS = ("blue", "orange")


def form_sign(side: int, x: float, y: float) -> Line:
    """A full dot for the first form and a ring for the second, so neither rests on colour."""
    return dot(x, y, 3.6, FORM_COLOURS[side], "paper" if side else None)


def form_key(figure: Figure, names: Sequence[str]) -> None:
    """Beneath the heading, or at the top of a figure without one."""
    room = figure.width - 2 * MARGIN
    x, y = float(MARGIN), figure.height + 6 if figure.marks else 16
    for side, name in enumerate(names):
        text = clipped(name, room - 34, 13)
        if x + 34 + width_of(text, 13) > MARGIN + room:
            x, y = MARGIN, y + 18
        stroke = Line([(x, y), (x + 26, y)], FORM_COLOURS[side], 3)
        figure.marks += stroke, form_sign(side, x + 13, y), write(text, x + 34, y, 13)
        x += 62 + width_of(text, 13)
    figure.height = y + 14
