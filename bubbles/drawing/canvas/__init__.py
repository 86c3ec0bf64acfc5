"""The interactive canvas: the ``<bubble-canvas>`` element, for the app and for offline pages."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from bubbles.core.version import SOFTWARE
from bubbles.drawing import palette
from bubbles.drawing.scene import VERTEX_HEIGHT

FOLDER = Path(__file__).parent


def browser_palette() -> dict[str, Any]:
    """The palette, for JavaScript to import."""
    return {
        "font": palette.FONT,
        "colours": palette.COLOURS,
        "looks": palette.looks({"": palette.PLAIN, **palette.STYLES}),
        "shapes": {name: shape._asdict() for name, shape in palette.SHAPES.items()},
        "vertexHeight": VERTEX_HEIGHT,
    }


def software() -> str:
    return SOFTWARE


def stylesheet() -> str:
    sheets = FOLDER.parent / "static" / "zoom.css", FOLDER / "canvas.css"
    return "\n".join(sheet.read_text("utf-8") for sheet in sheets)
