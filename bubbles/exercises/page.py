"""The ``<bubble-exercise>`` element, and the offline page that holds one."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

from bubbles.drawing.html_pages import offline_page
from bubbles.drawing.javascript import script_json
from bubbles.drawing.player import page as player_page
from bubbles.exercises.exercise import Exercise

FOLDER = Path(__file__).with_name("static")


def page_html(exercises: Sequence[Exercise]) -> str:
    """One file that sets the exercises and marks them, with no network."""
    data = script_json([exercise.to_json() for exercise in exercises])
    return offline_page("Exercises", FOLDER / "page.js", data, "bubble-exercise { height: 100vh }")


def stylesheet() -> str:
    """The element's CSS, for its JavaScript to import. Buttons and colours are the player's."""
    return player_page.stylesheet() + (FOLDER / "exercise.css").read_text("utf-8")
