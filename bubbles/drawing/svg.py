"""A scene as SVG, with text that stays text."""

from __future__ import annotations

import re
from html import escape

from bubbles.core.version import SOFTWARE
from bubbles.drawing.marks import Artwork, Line, Mark, sheet_of
from bubbles.drawing.palette import FONT, Theme
from bubbles.drawing.scene import Scene

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def to_svg(scene: Scene, theme: Theme = "light") -> str:
    return sheet_svg(sheet_of(scene, theme))


def sheet_svg(artwork: Artwork) -> str:
    marks, left, top, width, height, paper = artwork
    size = f'width="{width:.0f}" height="{height:.0f}"'
    return "\n".join(
        [
            f'<svg xmlns="http://www.w3.org/2000/svg" {size} '
            f'viewBox="{left:.0f} {top:.0f} {width:.0f} {height:.0f}" '
            f'font-family="{escape(FONT)}" stroke-linecap="round" stroke-linejoin="round">',
            f'<rect x="{left:.0f}" y="{top:.0f}" {size} fill="{paper}"/>',
            *map(_element, marks),
            f"<metadata>{SOFTWARE}</metadata>",
            "</svg>",
        ]
    )


def thumbnail(scene: Scene) -> str:
    """The shape of a scene as a small SVG without text, in the colour of the text around it."""
    left, top, right, bottom = scene.bounds()
    size = max((right - left) / 110, (bottom - top) / 56, 2.6)
    places = {vertex.id: f"{vertex.x:.0f},{vertex.y:.0f}" for vertex in scene.vertices}
    arcs = ""
    for arc in scene.arcs:
        points = [f"{x:.0f},{y:.0f}" for x, y in arc.curve[:-1]]
        bend = f"L{points[0]}C{' '.join(points[1:])}" if points else ""
        arcs += f"M{places[arc.tail]}{bend}L{places[arc.head]}"
    dots = "".join(f"M{place}h0" for place in places.values())
    box = (left + right) / 2 - 55 * size, (top + bottom) / 2 - 28 * size, 110 * size, 56 * size
    return (
        f'<svg viewBox="{" ".join(f"{side:.0f}" for side in box)}" aria-hidden="true" fill="none" '
        'stroke="currentColor" stroke-linecap="round" stroke-linejoin="round">'
        f'<path d="{arcs}" stroke-width="{1.1 * size:.1f}" opacity="0.55"/>'
        f'<path d="{dots}" stroke-width="{5.5 * size:.1f}"/></svg>'
    )


def xml_text(text: str) -> str:
    """Any text, made fit for an element or an attribute."""
    return escape(_NOT_IN_XML.sub("\ufffd", text))


def _element(mark: Mark) -> str:
    opacity = f' opacity="{mark.opacity:g}"' if mark.opacity < 1 else ""
    if isinstance(mark, Line):
        points = " ".join(f"{x:.1f},{y:.1f}" for x, y in mark.points)
        dash = f' stroke-dasharray="{" ".join(map(str, mark.dash))}"' if mark.dash else ""
        return (
            f'<{"polygon" if mark.fill else "polyline"} points="{points}" '
            f'fill="{xml_text(mark.fill or "none")}" stroke="{xml_text(mark.colour)}" '
            f'stroke-width="{mark.width:.3g}"{dash}{opacity}/>'
        )
    if not mark.text:
        return ""
    anchor = ' text-anchor="middle"' if mark.centred else ""
    overline = ' text-decoration="overline"' if mark.overlined else ""
    return (
        f'<text x="{mark.x:.1f}" y="{mark.y + mark.size * 0.33:.1f}" font-size="{mark.size:g}" '
        f'fill="{mark.colour}"{anchor}{overline}{opacity}>{xml_text(mark.text)}</text>'
    )
