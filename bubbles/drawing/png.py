"""A scene as pixels, drawn with Pillow."""

from __future__ import annotations

import io
import math
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import cycle, pairwise
from typing import Any

from PIL import Image, ImageDraw
from PIL.PngImagePlugin import PngInfo

from bubbles.core.version import SOFTWARE
from bubbles.drawing.marks import Artwork, Line, Text, sheet_of
from bubbles.drawing.palette import Theme
from bubbles.drawing.scene import Point, Scene
from bubbles.drawing.typeface import drawable, has_letter, pillow_font, warn_of_lost_letters

# Pillow does not smooth lines, so the picture is drawn larger and then reduced.
_OVERSAMPLING = 2
_MOST_PIXELS = 12_000_000


def to_png(scene: Scene, theme: Theme = "light", scale: float = 2) -> bytes:
    return image_png(to_image(sheet_of(scene, theme), scale))


def image_png(image: Image.Image, **options: Any) -> bytes:
    """``options`` are those of Pillow's writer of PNG."""
    stream = io.BytesIO()
    texts = PngInfo()
    texts.add_text("Software", SOFTWARE)
    image.save(stream, "PNG", pnginfo=texts, **options)
    return stream.getvalue()


def to_image(artwork: Artwork, scale: float = 2) -> Image.Image:
    """``scale`` pixels for each of the artwork's, or fewer if the image would be huge."""
    warn_of_lost_letters(artwork.texts, "PNG or GIF", has_letter)
    scale = min(scale, math.sqrt(_MOST_PIXELS / (artwork.width * artwork.height)))
    width, height = (math.ceil(side * scale) for side in (artwork.width, artwork.height))
    image = Image.new("RGB", (width * _OVERSAMPLING, height * _OVERSAMPLING), artwork.paper)
    pen = _Pen(ImageDraw.Draw(image, "RGBA"), artwork, scale * _OVERSAMPLING)
    for mark in artwork.marks:
        if isinstance(mark, Line):
            pen.line(mark)
        else:
            pen.text(mark)
    return image.reduce(_OVERSAMPLING)


class _Pen:
    def __init__(self, draw: ImageDraw.ImageDraw, artwork: Artwork, scale: float) -> None:
        self.draw = draw
        self.artwork = artwork
        self.scale = scale

    def place(self, x: float, y: float) -> Point:
        return (x - self.artwork.left) * self.scale, (y - self.artwork.top) * self.scale

    def line(self, mark: Line) -> None:
        points = [self.place(*point) for point in mark.points]
        if mark.fill:
            self.draw.polygon(points, _ink(mark.fill, mark.opacity))
            points += points[:2]
        if not mark.width:
            return
        ink = _ink(mark.colour, mark.opacity)
        width = mark.width * self.scale
        dash = [length * self.scale for length in mark.dash]
        for piece in _dashes(points, dash) if dash else [points]:
            self.draw.line(piece, ink, max(round(width), 1), "curve" if mark.opacity == 1 else None)
            if mark.opacity == 1:
                radius = max(width - 1, 0) / 2
                for x, y in {piece[0], piece[-1]}:
                    self.draw.ellipse((x - radius, y - radius, x + radius, y + radius), ink)

    def text(self, mark: Text) -> None:
        face = pillow_font(max(round(mark.size * self.scale), 1))
        x, y = self.place(mark.x, mark.y + mark.size * 0.33)
        text = drawable(mark.text)
        ink = _ink(mark.colour, mark.opacity)
        anchor = "ms" if mark.centred else "ls"
        self.draw.text((x, y), text, ink, face, anchor)
        if mark.overlined:
            left, top, right, _ = self.draw.textbbox((x, y), text, face, anchor)
            above = top - 2.5 * self.scale
            self.draw.line([(left, above), (right, above)], ink, max(round(self.scale), 1))


@lru_cache(maxsize=1024)
def _ink(colour: str, opacity: float) -> str:
    return f"{colour}{round(opacity * 255):02X}"


def _dashes(points: Sequence[Point], pattern: Sequence[float]) -> Iterator[list[Point]]:
    lengths = cycle(pattern)
    left = next(lengths)
    inked = True
    piece = [points[0]]
    for start, end in pairwise(points):
        while (distance := math.dist(start, end)) > left:
            share = left / distance
            start = start[0] + (end[0] - start[0]) * share, start[1] + (end[1] - start[1]) * share
            if inked:
                yield [*piece, start]
            left = next(lengths)
            inked = not inked
            piece = [start]
        left -= distance
        piece.append(end)
    if inked:
        yield piece
