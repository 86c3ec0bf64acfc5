"""The notes hold the whole course, and need no script."""

import re
from html import escape
from pathlib import Path

import pytest

from bubbles.drawing.html_pages import text_html
from bubbles.formats.source import Source
from bubbles.teaching.course.notes import notes_html
from bubbles.teaching.course.reader import built_in_lessons, read_lesson
from bubbles.textbook.catalogue import Options, run
from tests.graphs import parse

LESSON = Path(__file__).with_name("lesson.toml")


@pytest.fixture(scope="module")
def notes():
    return notes_html(built_in_lessons(), "Lessons")


def test_the_contents_lead_to_every_stop_and_its_words(notes):
    stops = [stop for lesson in built_in_lessons() for stop in lesson.stops]
    anchors = re.findall(r'href="#([^"]+)"', notes)
    assert sorted(anchors) == sorted(re.findall(r' id="([^"]+)"', notes))
    assert sum(anchor.startswith("stop-") for anchor in anchors) == len(stops)
    for piece in (piece for stop in stops for each in stop.text for piece in each.pieces):
        assert text_html(piece.text) in notes
    assert "<script" not in notes and "→ key" not in notes


def test_words_that_would_light_something_name_it(notes):
    assert 'the chord <span class="named">(a → f)</span>' in notes
    assert 's → a → f → t <span class="named">' not in notes


def test_every_answer_comes_after_all_tasks(notes):
    tasks, answers = notes.split('id="answers"')
    for stop in (stop for lesson in built_in_lessons() for stop in lesson.stops):
        for problem in (exercise.problem for exercise in stop.exercises):
            answer = f"<b>{text_html(problem.solution[0])}</b>"
            assert text_html(problem.task) in tasks and answer in answers and answer not in tasks


@pytest.mark.parametrize(
    ("algorithm", "method"),
    [
        *((name, "dfs") for name in ("twinned", "johnson", "enumerate", "once", "superbubbles")),
        *((name, method) for name in ("generator", "decompose") for method in ("sp", "sfs")),
    ],
)
def test_each_listing_stands_whole(notes, algorithm, method):
    """``tests/textbook/test_listings.py`` follows these lines literally on random graphs."""
    code = run(parse("s>t"), algorithm, Options(0, method)).story.code
    lines = (f'<li value="{n}">{text_html(line.text)}</li>' for n, line in enumerate(code, 1))
    assert "".join(lines) in notes


def test_every_picture_has_its_text_and_every_cited_result_its_statement(notes):
    assert notes.count("<svg") == len(re.findall(r'role="img" aria-label="[^"]{10}', notes))
    lessons, glossary = notes.split('id="glossary"')
    for cited in re.findall(r"\(((?:Lemma|Theorem|Proposition|Corollary) \d+)\)", lessons):
        assert f"<dt>{cited}</dt>" in glossary


def test_a_lessons_text_stays_text():
    attack = "<img src=x onerror=alert(1)>"
    text = LESSON.read_text("utf-8")
    for harmless in "Mine", "Here", "A bubble", "An arc", "One", "between", "inside":
        text = text.replace(harmless, attack)
    notes = notes_html([read_lesson(Source.from_bytes(text.encode(), "my.toml"))], attack)
    assert "<img" not in notes and notes.count(escape(attack)) > 7
