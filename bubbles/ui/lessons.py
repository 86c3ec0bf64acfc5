"""The guided tours of ``lessons.toml``, and the page that walks through one."""

from __future__ import annotations

import tomllib
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import NamedTuple

import streamlit as st

from bubbles.core.graph import Graph
from bubbles.drawing.player.choices import options_by_name
from bubbles.drawing.player.show import Show
from bubbles.textbook.catalogue import Options
from bubbles.ui import frame, player, samples, state
from bubbles.ui.widgets import bound

_GUIDE_HEIGHT = 64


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

    def cue(self, show: Show) -> player.Cue:
        trace = show.traces[-1]
        step = next(index for index, step in enumerate(trace.steps) if self.at in step.sentence)
        vertices = {name: vertex for vertex, name in trace.story.names.items()}
        return player.Cue(step, vertices[self.ask] if self.ask else None, self.predict, self.title)


class Lesson(NamedTuple):
    title: str
    paper: str
    #: The page that runs this paper's algorithm on any graph.
    page: str
    stops: tuple[Stop, ...]


@cache
def lessons() -> dict[str, Lesson]:
    entries = tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8"))
    return {
        entry["title"]: Lesson(
            entry["title"], entry["paper"], entry["page"], tuple(Stop(**s) for s in entry["stop"])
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
    st.button("Back", on_click=go, args=(number - 1,), disabled=number == 0)
    st.button("Continue", on_click=go, args=(number + 1,), disabled=number == last, type="primary")
    if st.button("Try it", help=f"Open this graph on the {lesson.page} page"):
        session.open_sample(lesson.stops[number].sample)
        frame.go_to(lesson.page)
    return number


def show_stop(session: state.Session, stop: Stop) -> None:
    """Play a stop. The user's own graph stays open on the other pages."""
    st.markdown(stop.text)
    if loaded := player.load(stop.graph, stop.algorithm, stop.options, stop.variant):
        linked = state.Session(stop.graph, "", options=session.options)
        linked.open_sample(stop.sample)
        player.play(loaded, linked, cue=stop.cue(loaded.show), reserved=_GUIDE_HEIGHT)
