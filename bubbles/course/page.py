"""The ``<bubble-course>`` element, and the offline page that holds one."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

from bubbles.course.lesson import Lesson
from bubbles.course.payload import payload
from bubbles.drawing import palette
from bubbles.drawing.offline import offline_page
from bubbles.drawing.player.page import FOLDER as PLAYER_FOLDER

FOLDER = Path(__file__).with_name("static")


def to_html(lessons: Sequence[Lesson], title: str) -> str:
    """One file that shows the lessons with no server and no network."""
    style = ":root { color-scheme: light dark } bubble-course { height: 100vh }"
    return offline_page(title, FOLDER / "page.js", payload(lessons), style)


def stylesheet() -> str:
    """The element's CSS, for its JavaScript to import."""
    light, dark = palette.COLOURS["light"], palette.COLOURS["dark"]
    colours = "".join(f"--{name}:light-dark({light[name]},{dark[name]});" for name in light)
    sheets = PLAYER_FOLDER / "glossary.css", FOLDER / "course.css", FOLDER / "pictures.css"
    return "\n".join([f":host {{{colours}}}", *(sheet.read_text("utf-8") for sheet in sheets)])
