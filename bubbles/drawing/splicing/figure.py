"""The former home of :mod:`bubbles.drawing.figure`."""

from bubbles.drawing.figure import (
    MARGIN,
    WIDTH,
    Figure,
    Region,
    box,
    clipped,
    heading,
    width_of,
    wrapped,
    write,
)

__all__ = [
    "MARGIN",
    "WIDTH",
    "Figure",
    "Region",
    "box",
    "clipped",
    "heading",
    "width_of",
    "wrapped",
    "write",
]
