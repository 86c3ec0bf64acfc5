"""The interactive canvas: the ``<bubble-canvas>`` element, for the app and for offline pages."""

from __future__ import annotations

import json
import re
from functools import cache
from html import escape
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from bubbles.drawing import palette
from bubbles.drawing.scene import VERTEX_HEIGHT, Scene

_FOLDER = Path(__file__).parent
_SCRIPTS = "geometry", "pens", "painter", "sheets", "patches", "cursor", "camera", "canvas"
# An offline page may run what it holds, and fetch nothing.
_POLICY = "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:"


@cache
def canvas_script() -> str:
    """JavaScript that defines ``<bubble-canvas>``, pyvis's vis-network included."""
    constants = {
        "font": palette.FONT,
        "colours": palette.COLOURS,
        "looks": palette.looks({"": palette.PLAIN, **palette.STYLES}),
        "shapes": {name: shape._asdict() for name, shape in palette.SHAPES.items()},
        "vertexHeight": VERTEX_HEIGHT,
    }
    return "\n".join(
        [
            'if (!customElements.get("bubble-canvas")) {',
            _vis_network(),
            f";const PALETTE = {script_json(constants)};",
            f"const STYLESHEET = {script_json(_read('canvas.css'))};",
            *(_read(f"{name}.js") for name in _SCRIPTS),
            "}",
        ]
    )


def script_json(data: Any) -> str:
    """JSON that is safe inside a ``<script>`` element, whatever its strings hold."""
    return json.dumps(data, separators=(",", ":")).replace("<", "\\u003c")


def offline_page(title: str, script: str, style: str = "") -> str:
    """One HTML file that needs no network. ``script`` runs once the canvas is defined."""
    light, dark = (
        "background:{paper};color:{ink}".format_map(colours) for colours in palette.COLOURS.values()
    )
    return f"""<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="{_POLICY} blob:">
<link rel="icon" href="data:,">
<title>{escape(title)}</title>
<style>
body {{ margin: 0; font-family: {palette.FONT}; {light} }}
@media (prefers-color-scheme: dark) {{ body {{ {dark} }} }}
{style}
</style>
</head>
<body>
<script type="module">{canvas_script()}</script>
<script type="module">{script}</script>
</body>
</html>
"""


def to_html(scene: Scene, title: str = "Bubble Explorer") -> str:
    """The scene as a pyvis page that pans, zooms and drags offline."""
    script = (
        'const canvas = document.body.appendChild(document.createElement("bubble-canvas"));'
        f"canvas.movable = true; canvas.show({script_json(scene.to_json())});"
    )
    return offline_page(title, script, "bubble-canvas { height: 100vh }")


def _read(name: str) -> str:
    return (_FOLDER / name).read_text(encoding="utf-8")


def _vis_network() -> str:
    # Importing pyvis would load IPython and networkx, only to find a file.
    package = find_spec("pyvis")
    if package is None or package.origin is None:
        raise ModuleNotFoundError("The canvas needs pyvis. Install it with pip.", name="pyvis")
    path = Path(package.origin).parent / "lib" / "vis-9.1.2" / "vis-network.min.js"
    return re.sub(r"//# sourceMappingURL=.*", "", path.read_text(encoding="utf-8"))
