"""One HTML file that runs a module and needs no network."""

from __future__ import annotations

from pathlib import Path

from bubbles.drawing import palette
from bubbles.drawing.javascript import bundle
from bubbles.drawing.svg import xml_text

#: An offline page may run what it holds, and fetch nothing.
POLICY = (
    "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data: blob:"
)


def offline_page(title: str, entry: Path, data: str, style: str = "") -> str:
    """A page that calls the default export of ``entry`` with ``data``, from ``script_json``."""
    return page_of_script(title, f"{bundle(entry)}.default({data});", style)


def page_of_script(title: str, script: str, style: str) -> str:
    light, dark = (
        "background:{paper};color:{ink}".format_map(colours) for colours in palette.COLOURS.values()
    )
    return f"""<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="{POLICY}">
<link rel="icon" href="data:,">
<title>{xml_text(title)}</title>
<style>
body {{ margin: 0; font-family: {palette.FONT}; {light} }}
@media (prefers-color-scheme: dark) {{ body {{ {dark} }} }}
{style}
</style>
</head>
<body>
<script type="module">{script}</script>
</body>
</html>
"""
