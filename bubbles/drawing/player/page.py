"""The ``<bubble-player>`` element, and the offline page that holds one."""

from __future__ import annotations

from functools import cache
from pathlib import Path

from bubbles.drawing import palette
from bubbles.drawing.canvas import offline_page, script_json
from bubbles.drawing.player.payload import payload
from bubbles.drawing.player.show import Show
from bubbles.drawing.player.styles import STYLES

_FOLDER = Path(__file__).with_name("static")
_SHEETS = "layout", "controls", "parts"
_SCRIPTS = (
    "dom",
    "run",
    "picture",
    "pane",
    "panels",
    "diagram",
    "plot",
    "why",
    "quiz",
    "timeline",
    "header",
    "keys",
    "screen",
    "player",
)


@cache
def player_script() -> str:
    """JavaScript that defines ``<bubble-player>``. Making one needs ``<bubble-canvas>``."""
    stylesheet = "\n".join([*(_read(f"{name}.css") for name in _SHEETS), *_colour_rules()])
    return "\n".join(
        [
            'if (!customElements.get("bubble-player")) {',
            f"const STYLESHEET = {script_json(stylesheet)};",
            f"const LOOKS = {script_json(palette.looks(STYLES))};",
            *(_read(f"{name}.js") for name in _SCRIPTS),
            "}",
        ]
    )


def to_html(show: Show, step: int = 0) -> str:
    """One file that plays the show with no network, opening at ``step``."""
    script = (
        f"{player_script()}\n"
        'const player = document.body.appendChild(document.createElement("bubble-player"));\n'
        f"player.load({payload(show)});\n"
        f"player.seek({show.check_step(step)});"
    )
    return offline_page(show.title, script, "bubble-player { height: 100vh }")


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


def _read(name: str) -> str:
    return (_FOLDER / name).read_text(encoding="utf-8")
