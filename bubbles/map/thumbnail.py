"""A map so small that it only shows where something lies. It suits light and dark paper."""

from __future__ import annotations

import io

import numpy as np
from PIL import Image, ImageDraw

from bubbles.algorithms.segments import Segments
from bubbles.core.arrays import Array, Ints
from bubbles.drawing.palette import colour
from bubbles.map.layout.whole import MapLayout

_WIDTH = 264
_HEIGHT = 156
_MARGIN = 14
_MOST_LINKS = 3000
_LINK_OPACITY = 110
_OPAQUE = 255
_MARK_RADIUS = 2.5
_RING_RADIUS = 12
# Stands for a length of 0 in a division.
_TINY = 1e-9


def thumbnail(segments: Segments, layout: MapLayout) -> Image.Image:
    pixels = _pixels(layout, layout.points)  # (points, 2)
    ink = np.zeros((_HEIGHT, _WIDTH), np.uint8)
    some = slice(None, None, len(segments.link_from) // _MOST_LINKS + 1)
    tails = pixels[layout.point_at(segments.link_from[some])]  # (links, 2)
    heads = pixels[layout.point_at(segments.link_to[some])]
    mask = Image.fromarray(ink)
    pen = ImageDraw.Draw(mask)
    for line in np.hstack([tails, heads]).tolist():
        pen.line(line, _LINK_OPACITY)
    ink = np.array(mask)
    for right, down in (0, 0), (0, 1), (1, 0), (1, 1):
        ink[pixels[:, 1] + down, pixels[:, 0] + right] = _OPAQUE
    image = Image.new("RGBA", mask.size, colour("line"))
    image.putalpha(Image.fromarray(ink))
    return image


def located(ground: Image.Image, layout: MapLayout, steps: Ints) -> bytes:
    """The thumbnail as PNG, with these steps marked, and a ring around the first."""
    image = ground.copy()
    tone = colour("vermilion")
    pen = ImageDraw.Draw(image)
    pixels = _pixels(layout, layout.points_of(steps))
    for pixel in np.unique(pixels, axis=0).tolist():
        pen.circle(pixel, _MARK_RADIUS, tone)
    pen.circle(pixels[0].tolist(), _RING_RADIUS, outline=tone, width=3)
    stream = io.BytesIO()
    image.save(stream, "PNG", compress_level=1)
    return stream.getvalue()


def _pixels(layout: MapLayout, points: Array) -> Array:
    size = np.maximum(layout.size, _TINY)
    room = np.array([_WIDTH, _HEIGHT])
    scale = ((room - 2 * _MARGIN) / size).min()
    return ((points - size / 2) * scale + room / 2).astype(np.int64)
