"""Lessons as the data of ``<bubble-course>``."""

from __future__ import annotations

import json
from collections.abc import Sequence
from typing import Any

from bubbles.core.work import PYTHON_STEP, spend
from bubbles.course.lesson import CuedRun, Lesson, StillPicture, Stop, slug_of
from bubbles.course.prose import Phrase
from bubbles.drawing.javascript import script_json
from bubbles.drawing.player.payload import payload as player_payload


def payload(lessons: Sequence[Lesson]) -> str:
    """JSON that is safe inside a ``<script>`` element."""
    return script_json([_lesson(*named) for named in by_slug(lessons).items()])


def by_slug(lessons: Sequence[Lesson]) -> dict[str, Lesson]:
    """Each lesson under its name in an address."""
    named: dict[str, Lesson] = {}
    for lesson in lessons:
        named[slug_of(lesson.title, named)] = lesson
    return named


def _lesson(slug: str, lesson: Lesson) -> dict[str, Any]:
    return {
        "title": lesson.title,
        "slug": slug,
        "paper": lesson.paper,
        "credit": lesson.credit,
        "terms": lesson.terms,
        "stops": [_stop(stop) for stop in lesson.stops],
    }


def _stop(stop: Stop) -> dict[str, Any]:
    spend(PYTHON_STEP * 1000)  # A run is laid out only here, so a job must be able to pause.
    return {
        "title": stop.title,
        "slug": stop.slug,
        "text": [
            {"isItem": paragraph.is_item, "pieces": [_piece(piece) for piece in paragraph.pieces]}
            for paragraph in stop.text
        ],
        "pictures": [_picture(picture) for picture in stop.pictures],
        "run": stop.run and _run(stop.run),
        "exercises": [exercise.to_json() for exercise in stop.exercises],
    }


def _piece(piece: Phrase) -> dict[str, Any]:
    lights = {
        index: {"vertices": vertices, "arcs": [f"{tail}>{head}" for tail, head in arcs]}
        for index, (vertices, arcs) in (piece.lights or {}).items()
    }
    return {name: value for name, value in (piece._asdict() | {"lights": lights}).items() if value}


def _picture(picture: StillPicture) -> dict[str, Any]:
    scene = picture.scene and picture.scene.to_json()
    return {"caption": picture.caption, "scene": scene, **picture.views}


def _run(run: CuedRun) -> dict[str, Any]:
    cue = {"step": run.step, "ask": run.ask, "predict": run.predict}
    return {"show": json.loads(player_payload(run.show)), "cue": cue, "algorithm": run.algorithm}
