"""Terms are explained before they are used, and every cited result can be opened."""

import re
from pathlib import Path

import pytest

from bubbles.teaching.course.page import by_slug
from bubbles.teaching.course.reader import built_in_lessons
from bubbles.teaching.player.show import prepare
from bubbles.textbook.catalogue import ALGORITHMS, Options
from bubbles.textbook.glossary import common_terms, paper_of, papers
from bubbles.ui.pages.lessons.saved_stops import take_saved_place
from tests.textbook.runs import sample_graphs

CITED = re.compile(r"(?:Lemma|Theorem|Proposition|Corollary|Definition|Remark) \d+")


def terms_in(text, paper):
    """The headings of the terms in a text, found as glossary.js finds them."""
    terms = [*common_terms(), *(papers()[paper].terms if paper else ())]
    headings = {form.lower(): term.forms[0] for term in terms for form in term.forms}
    choice = "|".join(map(re.escape, sorted(headings, key=len, reverse=True)))
    return {
        headings[form] for form in re.findall(rf"(?<![\w-])(?:{choice})(?![\w-])", text.lower())
    }


def test_every_term_is_explained_before_it_is_used():
    """A term is explained where it is bold. Italics name the lessons, and are passed over."""
    explained = set()
    for lesson in built_in_lessons():
        for stop in lesson.stops:
            pieces = [piece for paragraph in stop.text for piece in paragraph.pieces]
            bold = [terms_in(piece.text, lesson.paper) for piece in pieces if piece.bold]
            assert all(bold), f"A bold word of {stop.title!r} is not in the glossary."
            assert not (bold and stop.run), f"{stop.title!r} gives a definition in a run."
            explained.update(*bold)
            used = terms_in("".join(p.text for p in pieces if not p.italic), lesson.paper)
            assert {t for t in used - explained if not CITED.fullmatch(t)} == set(), stop.title


def test_every_result_that_a_stop_cites_has_its_statement():
    for lesson in built_in_lessons():
        text = " ".join(paragraph.text for stop in lesson.stops for paragraph in stop.text)
        assert set(CITED.findall(text)) <= terms_in(text, lesson.paper)


@pytest.mark.parametrize("name", ALGORITHMS)
def test_every_result_that_a_run_cites_has_its_statement(name):
    algorithm = ALGORITHMS[name]
    for method in ["dfs", "sp"] if "method" in algorithm.takes else ["dfs"]:
        for variant, sample in [
            *((variant, entry.sample) for variant, entry in algorithm.variants.items()),
            *(("", sample) for sample in ("ladder", "cyclic_components", "twin_first")),
        ]:
            show = prepare(sample_graphs()[sample], name, Options(method=method), variant)
            text = " ".join({step.sentence for step in show.traces[-1].steps})
            assert set(CITED.findall(text)) <= terms_in(text, paper_of(name, method))


def test_a_stop_saved_by_its_number_still_exists():
    lessons = by_slug(built_in_lessons())
    for lesson in list(lessons.values())[1:]:
        for number in range(10):
            place = take_saved_place(
                {"lessons.paper": lesson.title, f"lessons.{lesson.title}": number}, None
            )
            slug, stop = re.fullmatch("#lesson=(.*)&stop=(.*)", place).groups()
            assert stop in [each.slug for each in lessons[slug].stops]
    options = {"lessons.paper": "Gone", "other": 1}
    assert [take_saved_place(options, None) for _ in range(2)] == ["#lesson=1", ""]


def test_a_released_stop_keeps_its_name_and_its_number():
    lessons = by_slug(built_in_lessons())
    lines = Path(__file__).with_name("released_stops.txt").read_text("utf-8").splitlines()[1:]
    for lesson, number, stop in map(str.split, lines):
        assert lessons[lesson].stop_numbers()[stop] == int(number)
    assert len(lines) == 63


def test_no_line_or_panel_on_show_uses_a_term_before_its_stop():
    explained = set()
    for lesson in built_in_lessons():
        for stop in lesson.stops:
            pieces = [piece for paragraph in stop.text for piece in paragraph.pieces]
            explained.update(*(terms_in(p.text, lesson.paper) for p in pieces if p.bold))
            if run := stop.run:
                story = run.show.traces[-1].story
                lines = run.lines or range(1, len(story.code) + 1)
                words = [story.code[number - 1].text for number in lines]
                words += [panel.title for panel in story.panels if panel.name in run.panels]
                early = terms_in(" ".join(words), lesson.paper) - explained
                assert not [term for term in early if not CITED.fullmatch(term)], stop.title
