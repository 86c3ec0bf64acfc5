"""Lessons as one article to read and print. It needs no script."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from pathlib import Path

from bubbles.drawing.html_pages import PRINT_STYLESHEET, paper_page, text_html
from bubbles.teaching.course.lesson import CuedRun, Lesson, Stop
from bubbles.teaching.course.note_figures import pictures_html, run_html
from bubbles.teaching.course.prose import Paragraph, Phrase
from bubbles.teaching.exercises.page import answer_html, task_html
from bubbles.teaching.player.printing import code_html
from bubbles.textbook import catalogue
from bubbles.textbook.glossary import Term, common_terms, papers
from bubbles.textbook.story import Story

_STYLESHEET = Path(__file__).with_name("static") / "notes.css"
#: The algorithms that search the graph which ``twinned`` builds.
_ON_TWINS = "enumerate", "once"


def stylesheet() -> str:
    """The CSS of the notes, which the course's JavaScript imports too."""
    return PRINT_STYLESHEET.read_text("utf-8") + _STYLESHEET.read_text("utf-8")


def notes_html(lessons: Sequence[Lesson], title: str) -> str:
    """The contents, each lesson with its pseudo-code, then the answers and the glossary."""
    numbered = list(enumerate(lessons, 1))
    answers = "".join(_answers(number, lesson) for number, lesson in numbered)
    glossary = _glossary(lessons)
    parts = [
        f"<h1>{text_html(title)}</h1>",
        _contents(lessons, has_answers=bool(answers), has_glossary=bool(glossary)),
        *(_lesson(number, lesson) for number, lesson in numbered),
        _appendix("answers", "Answers", answers),
        _appendix("glossary", "Glossary", glossary),
    ]
    body = f'<main><article class="notes">{"".join(parts)}</article></main>'
    return paper_page(title, body, stylesheet(), lessons[0].language)


def lesson_notes(number: int, lesson: Lesson) -> str:
    """One lesson with its answers, for a browser to print in place of the stop on show."""
    answers = _appendix("answers", "Answers", _answers(number, lesson))
    return f'<article class="notes">{_lesson(number, lesson)}{answers}</article>'


def _contents(lessons: Sequence[Lesson], has_answers: bool, has_glossary: bool) -> str:
    def item(anchor: str, words: str, inner: str = "") -> str:
        return f'<li><a href="#{anchor}">{text_html(words)}</a>{inner}</li>'

    items = []
    for number, lesson in enumerate(lessons, 1):
        stops = [
            item(f"stop-{number}-{place}", f"{number}.{place} {stop.title}")
            for place, stop in enumerate(lesson.stops, 1)
        ]
        inner = f'<ul lang="{lesson.language}">{"".join(stops)}</ul>'
        items.append(item(f"lesson-{number}", f"{number} {lesson.title}", inner))
    if has_answers:
        items.append(item("answers", "Answers"))
    if has_glossary:
        items.append(item("glossary", "Glossary"))
    return f'<nav aria-label="Contents"><h2 lang="en">Contents</h2><ul>{"".join(items)}</ul></nav>'


def _appendix(anchor: str, heading: str, html: str) -> str:
    if not html:
        return ""
    return f'<div class="part" id="{anchor}" lang="en"><h2>{heading}</h2>{html}</div>\n'


def _lesson(number: int, lesson: Lesson) -> str:
    credit = f"<p><cite>{text_html(lesson.credit)}</cite></p>" if lesson.credit else ""
    stops = "".join(_stop(number, place, stop) for place, stop in enumerate(lesson.stops, 1))
    return (
        f'<div class="part" id="lesson-{number}" lang="{lesson.language}">'
        f"<h2>{number} {text_html(lesson.title)}</h2>{credit}{stops}{_listings(lesson)}</div>\n"
    )


def _stop(number: int, place: int, stop: Stop) -> str:
    """A heading stays on one page with its text and its picture, or with its first exercise."""
    heading = f'<h3 id="stop-{number}-{place}">{number}.{place} {text_html(stop.title)}</h3>'
    blocks = [
        f'<div lang="en"><h4>Exercise {number}.{place}.{count}</h4>{task_html(each.problem)}</div>'
        for count, each in enumerate(stop.exercises, 1)
    ]
    if stop.run:
        blocks = run_html(stop.run)
    first, *rest = blocks or [pictures_html(stop.pictures)]
    return "".join(
        f"<section>{block}</section>\n" for block in (heading + _prose(stop.text) + first, *rest)
    )


def _answers(number: int, lesson: Lesson) -> str:
    return "".join(
        f"<section><h3>Exercise {number}.{place}.{count}</h3>{answer_html(each.problem)}</section>"
        for place, stop in enumerate(lesson.stops, 1)
        for count, each in enumerate(stop.exercises, 1)
    )


def _prose(paragraphs: Sequence[Paragraph]) -> str:
    html = ""
    for tag, group in groupby(paragraphs, key=_tag_of):
        items = list(group)
        texts = ["".join(map(_phrase, item.pieces)) for item in items]
        if tag == "p":
            html += "".join(f"<p>{text}</p>" for text in texts)
        else:
            start = f' start="{items[0].number}"' if tag == "ol" else ""
            html += f"<{tag}{start}>{''.join(f'<li>{text}</li>' for text in texts)}</{tag}>"
    return html


def _tag_of(paragraph: Paragraph) -> str:
    if not paragraph.is_item:
        return "p"
    return "ul" if paragraph.number is None else "ol"


def _phrase(phrase: Phrase) -> str:
    html = text_html(phrase.text)
    for tag, is_set in ("code", phrase.code), ("b", phrase.bold), ("i", phrase.italic):
        if is_set:
            html = f"<{tag}>{html}</{tag}>"
    if phrase.named:
        html += f' <span class="named">({text_html(phrase.named)})</span>'
    return html


def _listings(lesson: Lesson) -> str:
    """A stop may show only some lines, so each algorithm of a lesson stands whole at its end."""
    runs = [stop.run for stop in lesson.stops if stop.run]
    listings = {story.title: story.code for run in runs for story in _stories(run)}
    return "".join(
        f'<section lang="en"><h3>Pseudo-code: {text_html(title)}</h3>{code_html(code)}</section>'
        for title, code in listings.items()
    )


def _stories(run: CuedRun) -> Iterator[Story]:
    if run.algorithm in _ON_TWINS:
        yield catalogue.run(
            run.graph.graph, "twinned", run.options._replace(source=0), most=1
        ).story
    yield run.show.traces[0].story


def _glossary(lessons: Sequence[Lesson]) -> str:
    """The common terms that the lessons use, then for each lesson its own and its paper's."""
    html = _terms(_used(common_terms(), lessons))
    for number, lesson in enumerate(lessons, 1):
        cited = _used(papers()[lesson.paper].terms, [lesson]) if lesson.paper else []
        if cited or lesson.terms:
            html += f"<h3>In lesson {number}, {text_html(lesson.title)}</h3>"
            html += _terms(cited) + _terms(lesson.terms, lesson.language)
    return html


def _used(terms: Iterable[Term], lessons: Sequence[Lesson]) -> list[Term]:
    """Those that occur in these lessons' texts, tasks or pseudo-code, and are not redefined."""
    texts = []
    for stop in (stop for lesson in lessons for stop in lesson.stops):
        texts += [paragraph.text for paragraph in stop.text]
        texts += [exercise.problem.task for exercise in stop.exercises]
        if stop.run:
            texts += [line.text for line in stop.run.show.traces[0].story.code]
    text = " ".join(texts)
    own = {form.lower() for lesson in lessons for term in lesson.terms for form in term.forms}

    def is_used(form: str) -> bool:
        pattern = rf"(?<![\w-]){re.escape(form)}(?![\w-])"
        return form.lower() not in own and bool(re.search(pattern, text, re.IGNORECASE))

    return [term for term in terms if any(map(is_used, term.forms))]


def _terms(terms: Sequence[Term], language: str = "en") -> str:
    entries = "".join(
        f"<div><dt>{text_html(term.forms[0])}</dt><dd>{text_html(term.meaning)}</dd></div>"
        for term in sorted(terms, key=lambda term: term.forms[0].casefold())
    )
    return f'<dl lang="{language}">{entries}</dl>' if entries else ""
