"""The guided tours of ``lessons.toml``, and the page that walks through one."""

from __future__ import annotations

import re
import tomllib
from collections.abc import Sequence
from functools import cache
from html import escape
from pathlib import Path
from typing import NamedTuple

import streamlit as st

from bubbles.core.graph import Graph
from bubbles.drawing.player.choices import options_by_name
from bubbles.drawing.player.show import Show
from bubbles.textbook.catalogue import Options
from bubbles.ui import frame, player, samples, state
from bubbles.ui.bubble_choice import STEP_THROUGH
from bubbles.ui.pages.lessons import STATIC
from bubbles.ui.widgets import bound

LESSON_OPTION = "lessons.paper"
_GUIDE_HEIGHT = 64
_PAGES = {"generator": "Generators", "decompose": "Decompose", "superbubbles": "Superbubbles"}


class Stop(NamedTuple):
    title: str
    text: str
    sample: str
    algorithm: str = "enumerate"
    method: str = "dfs"
    legs: Sequence[str] = ()
    variant: str = ""
    at: str = ""
    ask: str = ""
    predict: bool = False

    @property
    def graph(self) -> Graph:
        return samples.read(samples.sample(self.sample)).graph

    @property
    def options(self) -> Options:
        source = samples.sample(self.sample).source or None
        return options_by_name(self.graph, source, self.method, 0, [x.split() for x in self.legs])

    @property
    def page(self) -> str:
        """The page that runs this stop's algorithm on any graph."""
        return _PAGES.get(self.algorithm, "Enumerate")

    def cue(self, show: Show) -> player.Cue:
        trace = show.traces[-1]
        step = next(index for index, step in enumerate(trace.steps) if self.at in step.sentence)
        vertices = {name: vertex for vertex, name in trace.story.names.items()}
        return player.Cue(step, vertices[self.ask] if self.ask else None, self.predict, self.title)


class Lesson(NamedTuple):
    title: str
    paper: str
    stops: tuple[Stop, ...]


@cache
def lessons() -> dict[str, Lesson]:
    entries = tomllib.loads(Path(__file__).with_name("lessons.toml").read_text(encoding="utf-8"))
    return {
        entry["title"]: Lesson(
            entry["title"], entry["paper"], tuple(Stop(**s) for s in entry["stop"])
        )
        for entry in entries["lesson"]
    }


def stop_controls(session: state.Session, lesson: Lesson) -> int:
    """The toolbar's way through a lesson. It returns the number of the stop, from 0."""
    option, last = f"lessons.{lesson.title}", len(lesson.stops) - 1
    saved = session.options.get(option)
    number = saved if type(saved) is int and 0 <= saved <= last else 0

    def go(to: int) -> None:
        session.options[option] = to

    st.space("stretch")
    st.selectbox(
        "Stop",
        range(last + 1),
        format_func=lambda n: f"{n + 1} of {last + 1} · {lesson.stops[n].title}",
        label_visibility="collapsed",
        width=370,
        **bound(f"stop-{lesson.title}", number, go),
    )
    ways = _ways(lesson, number)
    onward = "Next lesson" if "Next lesson" in ways else "Continue"
    for label in "Back", onward:
        st.button(
            label,
            on_click=session.options.update,
            args=(ways.get(label, {}),),
            disabled=label not in ways,
            type="primary" if label == onward else "secondary",
        )
    stop = lesson.stops[number]
    if st.button("Try it", help=f"Open this run on the {stop.page} page"):
        _try(session, stop)
    return number


def _ways(lesson: Lesson, number: int) -> dict[str, dict[str, state.Option]]:
    """The ways back and on from a stop, each with the options that it sets."""
    option, titles = f"lessons.{lesson.title}", list(lessons())
    ways: dict[str, dict[str, state.Option]] = {"Back": {option: number - 1}} if number else {}
    if number + 1 < len(lesson.stops):
        ways["Continue"] = {option: number + 1}
    elif later := titles[titles.index(lesson.title) + 1 :]:
        ways["Next lesson"] = {LESSON_OPTION: later[0], f"lessons.{later[0]}": 0}
    return ways


def _try(session: state.Session, stop: Stop) -> None:
    session.open_sample(stop.sample)
    if bubble := stop.options.bubble:
        session.choose_bubble(bubble)
    algorithm = "enumerate" if stop.page == "Enumerate" else stop.algorithm
    session.options |= {
        f"{stop.page.lower()}.view": STEP_THROUGH,
        f"{algorithm}.run": stop.variant or stop.algorithm,
        "generator.method": stop.method,
        "generator.seed": 0,
    }
    frame.go_to(stop.page)


def _guide(lesson: Lesson, stop: Stop) -> str:
    """Our own text as HTML, with twins' overlines drawn, since fonts set them badly."""
    text = re.sub(r"(.)\u0305", r'<span class="barred">\1</span>', escape(stop.text))
    text = re.sub(r"\*\*(.+?)\*\*", r"<b>\1</b>", text)
    text = re.sub(r"⟨.+?⟩", lambda pair: pair[0].replace(" ", "&nbsp;"), text)
    style = (STATIC / "lessons.css").read_text(encoding="utf-8")
    authors = escape(lesson.paper[: lesson.paper.index(")") + 1])
    cite = f'<cite title="{escape(lesson.paper)}">{authors}</cite>'
    return f'<style>{style}</style><p class="guide">{text} {cite}</p>'


def show_stop(session: state.Session, lesson: Lesson, number: int) -> None:
    """Play a stop. The user's own graph stays open on the other pages."""
    stop, ways = lesson.stops[number], _ways(lesson, number)
    st.html(_guide(lesson, stop))
    if loaded := player.load(stop.graph, stop.algorithm, stop.options, stop.variant):
        linked = state.Session(stop.graph, "", options=session.options)
        linked.open_sample(stop.sample)
        player.play(
            loaded,
            linked,
            cue=stop.cue(loaded.show),
            guide={"text": stop.text, "ways": list(ways)},
            on_request=lambda _, label: session.options.update(ways.get(label, {})),
            reserved=_GUIDE_HEIGHT,
        )
