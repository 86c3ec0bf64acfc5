"""The interactive canvas: the ``<bubble-canvas>`` element, for the app and for offline pages."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from bubbles.drawing import palette
from bubbles.drawing.javascript import script_json
from bubbles.drawing.offline import offline_page
from bubbles.drawing.scene import VERTEX_HEIGHT, Scene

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


def stylesheet() -> str:
    return (FOLDER / "canvas.css").read_text(encoding="utf-8")


def to_html(scene: Scene, title: str = "Bubble Explorer") -> str:
    """The scene as a page that pans, zooms and drags offline."""
    data = script_json(scene.to_json())
    return offline_page(title, FOLDER / "page.js", data, "bubble-canvas { height: 100vh }")
