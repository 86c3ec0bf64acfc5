"""What surrounds every page: navigation, the toolbar, and the choice of graph."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from functools import cache
from typing import ParamSpec

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from bubbles.core.errors import BubblesError
from bubbles.core.version import SOFTWARE
from bubbles.ui import links, requests, samples, server, state
from bubbles.ui.components import STATIC, component, load_canvas
from bubbles.ui.pages.draw import browser_storage
from bubbles.ui.pages.graph import loading
from bubbles.ui.server import compiling, housekeeping, visitors
from bubbles.ui.server.runner import RUNNER
from bubbles.ui.text import plain
from bubbles.ui.widgets import save_menu
from bubbles.ui.widgets.controls import bound

P = ParamSpec("P")
Slot = DeltaGenerator

PAGES = (
    "Graph",
    "Draw",
    "Explore",
    "Check",
    "Enumerate",
    "Generators",
    "Decompose",
    "Superbubbles",
    "Splicing",
    "Lessons",
)
_is_serving = ContextVar("is_serving", default=False)


@dataclass
class _Arrival:
    is_new: bool = True


def run() -> None:
    """Draw the navigation, and below it the page that the address names."""
    compiling.start_in_background()  # Under `streamlit run`, this is the first chance.
    housekeeping.start()
    visitors.current()
    st.set_page_config(
        "Bubble Explorer", _static("icon.svg"), "wide", menu_items={"About": SOFTWARE}
    )
    st.logo(_static("icon.svg"), size="large")
    pages = [_page(name) for name in PAGES if (server.HOME / "pages" / f"{name}.py").exists()]
    # The first page answers at "/", so its own name needs a second, unlisted entry.
    alias = st.Page(server.HOME / "pages" / "Graph.py", url_path="Graph", visibility="hidden")
    page = st.navigation([*pages, alias], position="top")
    st.html(f"<style>{_static('app.css')}</style>")
    load_canvas()
    component(STATIC / "navigation.js")(key="define-navigation")
    with _serving("page", numbered=0):
        if state.visit_state(_Arrival).is_new:
            _arrive(is_home=page is pages[0])
        browser_storage.keep()
        if page.title != "Graph":
            loading.finish_upload()
        page.run()


def live(view: Callable[P, None], *args: P.args, **kwargs: P.kwargs) -> None:
    """Show a view whose clicks rerun it alone. What depends on them elsewhere needs a slot."""
    numbered = state.current().numbered

    @st.fragment
    def alone() -> None:
        with _serving(view.__name__, numbered):
            view(*args, **kwargs)

    alone()


def slot() -> Slot:
    """A place in the toolbar for a control that a live view draws."""
    return st.container(width="content")


def enter() -> state.Session:
    """Every page calls this first. A deep link on a cold server runs a page without app.py."""
    if not _is_serving.get():
        run()
        st.stop()
    return state.current()


def go_to(page: str) -> None:
    """Leave for another page, such as ``"Decompose"``. Call it from a page, not a callback."""
    st.switch_page(_page(page))


def link_to(page: str, label: str) -> None:
    st.page_link(_page(page), label=label)


@contextmanager
def toolbar(title: str, about: str | None = None, *, graph: bool = True) -> Iterator[None]:
    """A page's first row: its title, the controls made in this block, and the choice of graph.

    ``about`` is Markdown behind a help mark beside the title. With the graph comes its Save menu.
    """
    with st.container(key="toolbar", horizontal=True, vertical_alignment="center"):
        st.subheader(title, anchor=False, help=about, width="content")
        controls = st.container(key="controls", horizontal=True, vertical_alignment="center")
        if graph:
            _graph_box()
            save_menu.save_menu(state.current())
    with controls:
        yield


@contextmanager
def _serving(name: str, numbered: int) -> Iterator[None]:
    state.current().numbered = numbered
    token = _is_serving.set(True)
    try:
        with RUNNER.serving_page(), requests.answering(name):
            try:
                yield
            except BubblesError as error:
                st.error(plain(error))
    finally:
        _is_serving.reset(token)


def _arrive(is_home: bool) -> None:
    """Follow the link that a visit opens with. Later ones are the player's own notes.

    Without one, a server that was given only files for the Splicing page opens on that page.
    """
    state.visit_state(_Arrival).is_new = False
    if "link" in st.query_params:
        links.follow()
    elif is_home and server.SPLICING_FILES and not server.GRAPHS:
        go_to("Splicing")


def _graph_box() -> None:
    session = state.current()
    given = {name: (reading.graph, reading) for name, reading in server.GRAPHS.items()}
    own = given | session.recent
    labels = {f"own:{name}": name for name in own}
    labels |= {f"sample:{sample.stem}": sample.title for sample in samples.catalogue()}

    def choose(choice: str) -> None:
        kind, _, name = choice.partition(":")
        if kind == "sample":
            session.open_sample(name)
        elif name in own:
            session.open(own[name][0], name, own[name][1])

    shown = f"sample:{session.sample}" if session.sample else f"own:{session.name}"
    with st.container(key="labelled-graph", width="content"):
        st.selectbox(
            "Graph",
            list(labels),
            format_func=labels.__getitem__,
            width=250,
            **bound("graph-box", shown, choose),
        )


def _page(name: str) -> st.Page:
    first = name == PAGES[0]
    path = server.HOME / "pages" / f"{name}.py"
    return st.Page(path, title=name, url_path="home" if first else name, default=first)


@cache
def _static(name: str) -> str:
    return (STATIC / name).read_text(encoding="utf-8")
