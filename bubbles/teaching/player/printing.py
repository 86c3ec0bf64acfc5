"""Pictures and pseudo-code as HTML for paper."""

from __future__ import annotations

from collections.abc import Container, Sequence

from bubbles.drawing.html_pages import text_html
from bubbles.drawing.scene import Scene
from bubbles.drawing.svg import to_svg, xml_text
from bubbles.teaching.player.describing import described
from bubbles.textbook.steps import CodeLine


def picture_html(scene: Scene) -> str:
    """A scene, with its text for a screen reader."""
    return f'<div role="img" aria-label="{xml_text(described(scene))}">{to_svg(scene)}</div>'


def figure_html(scene: Scene, caption: str = "") -> str:
    return captioned(picture_html(scene), caption)


def captioned(html: str, caption: str) -> str:
    heading = f"<figcaption>{text_html(caption)}</figcaption>" if caption else ""
    return f"<figure>{heading}{html}</figure>"


def code_html(code: Sequence[CodeLine], numbers: Container[int] | None = None) -> str:
    """Numbered pseudo-code, whole or only the lines with these numbers, from 1."""
    items = []
    for number, line in enumerate(code, 1):
        if numbers is None or number in numbers:
            text = text_html(line.text)
            items.append(f'<li value="{number}">{f"<u>{text}</u>" if line.altered else text}</li>')
    return f'<ol class="code">{"".join(items)}</ol>' if items else ""
