"""The ``<bubble-player>`` element, and the offline page that holds one."""

from __future__ import annotations

from pathlib import Path

from bubbles.drawing import palette
from bubbles.drawing.html_pages import offline_page
from bubbles.drawing.player.payload import payload
from bubbles.drawing.player.show import Show
from bubbles.drawing.player.styles import STYLES
from bubbles.textbook.glossary import common_terms, papers

FOLDER = Path(__file__).with_name("static")


def to_html(show: Show, step: int = 0) -> str:
    """One file that plays the show with no network, opening at ``step``."""
    data = f'{{"show":{payload(show)},"step":{show.check_step(step)}}}'
    return offline_page(show.title, FOLDER / "page.js", data, "bubble-player { height: 100vh }")


def stylesheet() -> str:
    """The player's CSS, for its JavaScript to import."""
    names = "layout", "presenting", "controls", "parts", "glossary"
    sheets = (FOLDER / f"{name}.css" for name in names)
    return "\n".join([*(sheet.read_text("utf-8") for sheet in sheets), *_colour_rules()])


def looks() -> dict[palette.Theme, dict[str, palette.Look]]:
    """The looks that the player adds to the palette, for its JavaScript to import."""
    return palette.looks(STYLES)


def glossary() -> dict[str, object]:
    """The terms and the papers' results, for the player's JavaScript to import."""
    return {"terms": common_terms(), "papers": papers()}


def _colour_rules() -> list[str]:
    """The palette as CSS, so that the panels have the graph's colours."""
    rules = []
    for theme, looks in palette.looks(palette.STYLES | STYLES).items():
        colours = "".join(f"--{name}:{value};" for name, value in palette.COLOURS[theme].items())
        rules.append(f':host([theme="{theme}"]) {{{colours}}}')
        rules += [
            f':host([theme="{theme}"]) [data-look~="{name}"] '
            f"{{--colour:{look['colour']};--fill:{look['fill']}}}"
            for name, look in looks.items()
            if "colour" in look
        ]
    return rules
