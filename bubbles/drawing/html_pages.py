"""Pages of HTML that need no network: one that runs a module, and one that is made for paper."""

from __future__ import annotations

import re
from collections.abc import Mapping
from pathlib import Path

from bubbles.core.version import SOFTWARE
from bubbles.core.words import OVERLINE
from bubbles.drawing import palette
from bubbles.drawing.javascript import bundle
from bubbles.drawing.palette import FONT
from bubbles.drawing.svg import xml_text

#: An offline page may run what it holds, and fetch nothing.
POLICY = (
    "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data: blob:"
)
_PAPER_POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:"


def offline_page(title: str, entry: Path, data: str, style: str = "", language: str = "en") -> str:
    """A page that calls the default export of ``entry`` with ``data``, from ``script_json``."""
    return page_of_script(title, f"{bundle(entry)}.default({data});", style, language)


def page_of_script(title: str, script: str, style: str, language: str = "en") -> str:
    light, dark = (
        "background:{paper};color:{ink}".format_map(colours) for colours in palette.COLOURS.values()
    )
    stylesheet = f"""body {{ margin: 0; {light} }}
@media (prefers-color-scheme: dark) {{ body {{ {dark} }} }}
{style}
"""
    body = f'<script type="module">{script}</script>\n'
    return _page(title, body, stylesheet, language, POLICY)


PRINT_STYLESHEET = Path(__file__).with_name("static") / "print.css"
_OVERLINED = re.compile(f"(?:.{OVERLINE})+")


def printable_page(parts: Mapping[str, str]) -> str:
    """Each part is HTML under its heading, and starts on a new sheet of paper."""
    body = "".join(
        f"<article><h1>{text_html(heading)}</h1>{part}</article>\n"
        for heading, part in parts.items()
    )
    title = next(iter(parts), "")
    return paper_page(title, f"<main>{body}</main>", PRINT_STYLESHEET.read_text("utf-8"))


def paper_page(title: str, body: str, stylesheet: str, language: str = "en") -> str:
    """A page with no script, around some HTML."""
    return _page(title, body, stylesheet, language, _PAPER_POLICY)


def _page(title: str, body: str, stylesheet: str, language: str, policy: str) -> str:
    return f"""<!doctype html>
<html lang="{xml_text(language)}">
<head>
<meta charset="utf-8">
<meta name="generator" content="{SOFTWARE}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="{policy}">
<link rel="icon" href="data:,">
<title>{xml_text(title)}</title>
<style>
body {{ font-family: {FONT} }}
{stylesheet}</style>
</head>
<body>
{body}</body>
</html>
"""


def text_html(text: str) -> str:
    """Any text as HTML. Overlines become lines, since fonts set them badly on tall letters.

    >>> text_html("<a̅")
    '&lt;<span class="twin">a</span>'
    """
    pieces = _OVERLINED.split(text)
    twins = (xml_text(name.replace(OVERLINE, "")) for name in _OVERLINED.findall(text))
    barred = [*(f'<span class="twin">{name}</span>' for name in twins), ""]
    return "".join(xml_text(piece) + bar for piece, bar in zip(pieces, barred, strict=True))
