"""The ``<bubble-course>`` element: its data, its styles, and the static pages that hold one."""

from __future__ import annotations

import base64
import json
import zlib
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from bubbles.core.work import PYTHON_STEP, spend
from bubbles.drawing import palette
from bubbles.drawing.html_pages import offline_page
from bubbles.drawing.javascript import script_json
from bubbles.teaching.course.lesson import CuedRun, Lesson, StillPicture, Stop, slug_of
from bubbles.teaching.course.notes import lesson_notes, notes_html
from bubbles.teaching.course.prose import Paragraph, Phrase
from bubbles.teaching.exercises.page import sheet_html
from bubbles.teaching.player.page import FOLDER as PLAYER_FOLDER
from bubbles.teaching.player.page import payload as player_payload
from bubbles.teaching.player.printing import described
from bubbles.teaching.player.scenes import arc_key

FOLDER = Path(__file__).with_name("static")


def static_pages(lessons: Sequence[Lesson], title: str) -> dict[str, str]:
    """The pages of a course by their paths: the course, its notes, and its sheets of exercises."""
    style = ":root { color-scheme: light dark } bubble-course { height: 100dvh }"
    language = lessons[0].language
    pages = {
        "index.html": offline_page(title, FOLDER / "page.js", payload(lessons), style, language),
        "notes.html": notes_html(lessons, title),
    }
    # Sheets go by numbers, because not every title makes a name that every file system takes.
    for number, lesson in enumerate(lessons, 1):
        stop_numbers = lesson.stop_numbers()
        for stop in lesson.stops:
            if stop.exercises:
                name = f"sheets/lesson-{number}-stop-{stop_numbers[stop.slug]}.html"
                pages[name] = sheet_html(stop.exercises)
    return pages


def stylesheet() -> str:
    """The element's CSS, for its JavaScript to import."""
    light = palette.line_colours("light")
    dark = palette.line_colours("dark")
    colours = "".join(f"--{name}:light-dark({light[name]},{dark[name]});" for name in light)
    shared = PLAYER_FOLDER / "glossary.css", PLAYER_FOLDER / "presenting.css"
    sheets = *shared, FOLDER / "course.css", FOLDER / "pictures.css"
    return "\n".join([f":host {{{colours}}}", *(sheet.read_text("utf-8") for sheet in sheets)])


def payload(lessons: Sequence[Lesson]) -> str:
    """JSON that is safe inside a ``<script>`` element."""
    named = enumerate(by_slug(lessons).items(), 1)
    return script_json([_lesson(number, slug, lesson) for number, (slug, lesson) in named])


def by_slug(lessons: Sequence[Lesson]) -> dict[str, Lesson]:
    """Each lesson under its name in an address."""
    named: dict[str, Lesson] = {}
    for lesson in lessons:
        named[slug_of(lesson.title, named)] = lesson
    return named


def _lesson(number: int, slug: str, lesson: Lesson) -> dict[str, Any]:
    stop_numbers = lesson.stop_numbers()
    return {
        "title": lesson.title,
        "slug": slug,
        "paper": lesson.paper,
        "credit": lesson.credit,
        "terms": lesson.terms,
        "stops": [_stop(stop, stop_numbers[stop.slug]) for stop in lesson.stops],
        "language": lesson.language,
        "notes": _deflated(lesson_notes(number, lesson)),
    }


def _deflated(text: str) -> str:
    """The figures of the notes would else be half of the page. printing.js unpacks them."""
    return base64.b64encode(zlib.compress(text.encode(errors="replace"))).decode()


def _stop(stop: Stop, number: int) -> dict[str, Any]:
    spend(PYTHON_STEP * 1000)  # A run is laid out only here, so a job must be able to pause.
    return {
        "title": stop.title,
        "slug": stop.slug,
        "number": number,
        "text": [_paragraph(paragraph) for paragraph in (*stop.text, *stop.on_screen)],
        "pictures": [_picture(picture) for picture in stop.pictures],
        "run": stop.run and _run(stop.run),
        "exercises": [exercise.to_json() for exercise in stop.exercises],
    }


def _paragraph(paragraph: Paragraph) -> dict[str, Any]:
    pieces = [_piece(piece) for piece in paragraph.pieces]
    return {"isItem": paragraph.is_item, "number": paragraph.number, "pieces": pieces}


def _piece(piece: Phrase) -> dict[str, Any]:
    lights = {
        index: {"vertices": vertices, "arcs": list(map(arc_key, arcs))}
        for index, (vertices, arcs) in (piece.lights or {}).items()
    }
    fields = piece._asdict() | {"lights": lights, "named": None}
    return {name: value for name, value in fields.items() if value}


def _picture(picture: StillPicture) -> dict[str, Any]:
    scene = picture.scene and picture.scene.to_json()
    description = picture.scene and described(picture.scene)
    return {"caption": picture.caption, "scene": scene, "description": description, **picture.views}


def _run(run: CuedRun) -> dict[str, Any]:
    cue = {"step": run.step, "ask": run.ask, "predict": run.predict}
    return {
        "show": json.loads(player_payload(run.show)),
        "cue": cue,
        "excerpt": {"panels": run.panels, "lines": run.lines},
        "algorithm": run.algorithm,
    }
