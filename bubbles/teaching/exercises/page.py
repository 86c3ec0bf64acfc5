"""Exercises as a page that marks them, and as a sheet to print."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

from bubbles.drawing.html_pages import figure_html, offline_page, printable_page, text_html
from bubbles.drawing.javascript import script_json
from bubbles.teaching.exercises.exercise import Collect, Exercise, with_answer_styles
from bubbles.teaching.player import page as player_page

FOLDER = Path(__file__).with_name("static")


def page_html(exercises: Sequence[Exercise]) -> str:
    """One file that sets the exercises and marks them, with no network."""
    data = script_json([exercise.to_json() for exercise in exercises])
    return offline_page("Exercises", FOLDER / "page.js", data, "bubble-exercise { height: 100vh }")


def stylesheet() -> str:
    """The element's CSS, for its JavaScript to import. Buttons and colours are the player's."""
    return player_page.stylesheet() + (FOLDER / "exercise.css").read_text("utf-8")


def sheet_html(exercises: Sequence[Exercise], *, tasks: bool = True, answers: bool = True) -> str:
    """The tasks, and then the answers from a new page on. Either can be left out."""
    parts = {}
    if tasks:
        parts["Exercises"] = "".join(_task(*each) for each in enumerate(exercises, 1))
    if answers:
        parts["Answers"] = "".join(_answer(*each) for each in enumerate(exercises, 1))
    return printable_page(parts)


def _task(number: int, exercise: Exercise) -> str:
    problem = exercise.problem
    given = "".join(figure_html(scene, caption) for caption, scene in problem.figures)
    # An answer of several parts gets more room, but never so much as to tell how many there are.
    lines = '<div class="lines"></div>' * (3 if isinstance(problem.response, Collect) else 1)
    return (
        f"<section>{_heading(number, exercise)}<p>{text_html(problem.task)}</p>"
        f'<div class="figures">{given}</div>{figure_html(problem.scene)}{lines}</section>'
    )


def _answer(number: int, exercise: Exercise) -> str:
    problem = exercise.problem
    answer, *reasons = map(text_html, problem.solution)
    picture = figure_html(problem.solution_marks.over(with_answer_styles(problem.scene)))
    return (
        f'<section>{_heading(number, exercise)}<div class="beside"><div><p><b>{answer}</b></p>'
        f"{''.join(f'<p>{reason}</p>' for reason in reasons)}</div>{picture}</div></section>"
    )


def _heading(number: int, exercise: Exercise) -> str:
    return f"<h2>{number}. {text_html(exercise.title)} <small>seed {exercise.seed}</small></h2>"
