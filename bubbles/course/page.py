"""The ``<bubble-course>`` element, and the static pages that hold one."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

from bubbles.course.lesson import Lesson
from bubbles.course.payload import payload
from bubbles.drawing import palette
from bubbles.drawing.html_pages import offline_page
from bubbles.drawing.player.page import FOLDER as PLAYER_FOLDER
from bubbles.exercises.sheet import sheet_html

FOLDER = Path(__file__).with_name("static")


def static_pages(lessons: Sequence[Lesson], title: str) -> dict[str, str]:
    """The pages of a course by their paths: index.html, and a sheet for each stop of exercises."""
    style = ":root { color-scheme: light dark } bubble-course { height: 100vh }"
    pages = {"index.html": offline_page(title, FOLDER / "page.js", payload(lessons), style)}
    # Sheets go by numbers, because not every title makes a name that every file system takes.
    for number, lesson in enumerate(lessons, 1):
        for place, stop in enumerate(lesson.stops, 1):
            if stop.exercises:
                pages[f"sheets/lesson-{number}-stop-{place}.html"] = sheet_html(stop.exercises)
    return pages


def stylesheet() -> str:
    """The element's CSS, for its JavaScript to import."""
    light, dark = palette.COLOURS["light"], palette.COLOURS["dark"]
    colours = "".join(f"--{name}:light-dark({light[name]},{dark[name]});" for name in light)
    shared = PLAYER_FOLDER / "glossary.css", PLAYER_FOLDER / "presenting.css"
    sheets = *shared, FOLDER / "course.css", FOLDER / "pictures.css"
    return "\n".join([f":host {{{colours}}}", *(sheet.read_text("utf-8") for sheet in sheets)])
