"""Exercises as a sheet to print, with the answers on pages of their own."""

from __future__ import annotations

from collections.abc import Sequence

from bubbles.drawing.html_pages import figure_html, printable_page, text_html
from bubbles.exercises.exercise import Collect, Exercise, with_answer_styles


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
