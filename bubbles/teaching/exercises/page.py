"""Exercises as a page that marks them, and as a sheet to print."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from pathlib import Path

from bubbles.drawing.html_pages import offline_page, printable_page, text_html
from bubbles.drawing.javascript import script_json
from bubbles.teaching.exercises.exercise import Collect, Exercise, Problem, with_answer_styles
from bubbles.teaching.player import page as player_page
from bubbles.teaching.player.printing import code_html, figure_html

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
        parts["Exercises"] = _sections(exercises, task_html)
    if answers:
        parts["Answers"] = _sections(exercises, answer_html)
    return printable_page(parts)


def _sections(exercises: Sequence[Exercise], body: Callable[[Problem], str]) -> str:
    return "".join(
        f"<section><h2>{number}. {text_html(exercise.title)} <small>{exercise.origin}</small></h2>"
        f"{body(exercise.problem)}</section>"
        for number, exercise in enumerate(exercises, 1)
    )


def task_html(problem: Problem) -> str:
    figures = "".join(figure_html(scene, caption) for caption, scene in problem.figures)
    picture = figure_html(problem.scene)
    if problem.code:
        picture = f'<div class="beside">{picture}{code_html(problem.code)}</div>'
    # An answer of several parts gets more room, but never so much as to tell how many there are.
    lines = '<div class="lines"></div>' * (3 if isinstance(problem.response, Collect) else 1)
    return f'<p>{text_html(problem.task)}</p><div class="figures">{figures}</div>{picture}{lines}'


def answer_html(problem: Problem) -> str:
    answer, *reasons = map(text_html, problem.solution)
    words = "".join(f"<p>{text}</p>" for text in (f"<b>{answer}</b>", *reasons))
    picture = figure_html(problem.solution_marks.over(with_answer_styles(problem.scene)))
    return f'<div class="beside"><div>{words}</div>{picture}</div>'
