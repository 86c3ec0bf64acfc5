"""The course in the app. It comes back from the browser only for files, or to try a run."""

from __future__ import annotations

import base64
import secrets
from dataclasses import dataclass
from functools import cache
from typing import Any, NamedTuple

import streamlit as st

from bubbles.core import limits
from bubbles.core.errors import BubblesError
from bubbles.formats.source import Source
from bubbles.teaching.course.lesson import CuedRun, Lesson, Stop
from bubbles.teaching.course.notes import notes_html
from bubbles.teaching.course.page import FOLDER, by_slug, payload
from bubbles.teaching.course.reader import built_in_lessons, read_lesson
from bubbles.teaching.exercises.page import FOLDER as EXERCISE_FOLDER
from bubbles.teaching.exercises.page import sheet_html
from bubbles.ui import chrome, jobs, server, state
from bubbles.ui.components import define_element, fill, mount, save_file
from bubbles.ui.links import LinkedStep
from bubbles.ui.option_words import for_upload
from bubbles.ui.pages.lessons import STATIC
from bubbles.ui.pages.lessons.saved_stops import take_saved_place
from bubbles.ui.text import plain
from bubbles.ui.widgets.bubble_choice import STEP_THROUGH
from bubbles.ui.widgets.player import define_player

#: The page that runs each algorithm on any graph, and the algorithm whose tab it is there.
_PAGES = {
    "enumerate": ("Enumerate", "enumerate"),
    "twinned": ("Enumerate", "enumerate"),
    "once": ("Enumerate", "enumerate"),
    "count": ("Enumerate", "enumerate"),
    "generator": ("Generators", "generator"),
    "decompose": ("Decompose", "decompose"),
    "superbubbles": ("Superbubbles", "superbubbles"),
}
#: The pixels of a toolbar. This page has none, since the course has its own top row.
_TOOLBAR_HEIGHT = 56
_LONGEST_NAME = 200


class _Course(NamedTuple):
    lessons: list[Lesson]
    #: By the slugs of their lessons and their own.
    stops: dict[tuple[str, str], Stop]
    payload: str
    #: The browser loads the lessons anew when this changes.
    identity: str


@dataclass
class _LessonsState:
    """It outlasts a change of graph, unlike the state of other pages."""

    #: The name and the bytes of the visitor's file, until it has been read.
    unread: tuple[str, bytes] | None = None
    #: The course with the last file that could be read.
    with_own: _Course | None = None
    #: Why the latest file could not.
    mistake: str = ""
    #: The stop whose run is wanted on its own page, and the one whose sheet is wanted.
    to_try: Stop | None = None
    to_print: Stop | None = None
    wants_notes: bool = False


def show_course(session: state.Session) -> None:
    page = state.visit_state(_LessonsState)
    # Messages have a place of their own, so that the course keeps its place when one appears.
    with st.container():
        if page.unread and (read := jobs.run("Reading the lesson", _read, *page.unread)):
            page.unread = None
            if isinstance(read, str):
                page.mistake = read
            else:
                page.mistake = ""
                page.with_own = read
        if page.mistake:
            with st.container(horizontal=True, vertical_alignment="center"):
                st.error(plain(page.mistake))
                st.button("Dismiss", on_click=setattr, args=(page, "mistake", ""))
        course = page.with_own or _served()
        for warning in course.lessons[-1].warnings if page.with_own else ():
            st.warning(plain(for_upload(warning)))
        if page.wants_notes:
            page.wants_notes = False
            save_file("notes.html", notes_html(course.lessons, "Lessons").encode())
        to_try = page.to_try
        to_print = page.to_print
        page.to_try = None
        page.to_print = None
        if to_print:
            save_file(f"{to_print.slug}.html", sheet_html(to_print.exercises).encode())
    if to_try and to_try.run and to_try.run.algorithm in _PAGES:
        _try(session, to_try.run)

    def on_event(event: dict[str, Any]) -> None:
        match event:
            case {"kind": "try", "lesson": str(lesson), "stop": str(stop)}:
                page.to_try = course.stops.get((lesson, stop))
            case {"kind": "sheet", "lesson": str(lesson), "stop": str(stop)}:
                page.to_print = course.stops.get((lesson, stop))
            case {"kind": "notes"}:
                page.wants_notes = True
            case {"kind": "open", "name": str(name), "content": str(content)}:
                page.unread = name[:_LONGEST_NAME], _decoded(content)

    link = session.page_state(LinkedStep)
    wanted = take_saved_place(session.options, link.step)
    link.step = None
    data = {
        "lessons": course.payload,
        "identity": course.identity,
        "own": page.with_own is not None,
        "wanted": wanted,
        "first": f"#lesson={len(built_in_lessons()) + 1}" if server.LESSONS else "",
        "triable": list(_PAGES),
        "mostBytes": limits.LESSON_BYTES.value,
        "height": fill(-_TOOLBAR_HEIGHT, least=600),
    }
    define_player()
    define_element("bubble-exercise", EXERCISE_FOLDER / "exercise.js")
    define_element("bubble-course", FOLDER / "course.js")
    mount(STATIC / "lessons.js", "course", data, on_event)


def _course_of(*own: Lesson) -> _Course:
    lessons = [*built_in_lessons(), *server.LESSONS, *own]
    named = by_slug(lessons).items()
    stops = {(slug, stop.slug): stop for slug, lesson in named for stop in lesson.stops}
    return _Course(lessons, stops, payload(lessons), secrets.token_hex(8))


@cache
def _served() -> _Course:
    return _course_of()


def _read(name: str, content: bytes) -> _Course | str:
    """The course with this lesson as its last, or what is wrong with the file."""
    try:
        limits.LESSON_BYTES.check(len(content), "the lesson", name)
        return _course_of(read_lesson(Source.from_bytes(content, name)))
    except BubblesError as error:
        return for_upload(str(error))


def _decoded(content: str) -> bytes:
    try:
        return base64.b64decode(content)
    except ValueError:
        return b""


def _try(session: state.Session, run: CuedRun) -> None:
    """Open a stop's graph, with its run at the same step, on the algorithm's own page."""
    page, tabbed = _PAGES[run.algorithm]
    session.open(run.graph.graph, f"{run.graph.name} (lesson)")
    session.positions = dict(run.graph.positions)
    if run.options.bubble:
        session.choose_bubble(run.options.bubble)
    elif run.options.source is not None:
        session.choose_source(run.options.source)
    session.options |= {
        f"{page.lower()}.view": STEP_THROUGH,
        f"{tabbed}.run": run.variant or run.algorithm,
        "generator.method": run.options.method,
        "generator.seed": run.options.seed,
    }
    session.page_state(LinkedStep).step = run.step
    chrome.go_to(page)
