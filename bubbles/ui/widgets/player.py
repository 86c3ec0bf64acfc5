"""The player on a page. It plays in the browser, and comes back here only for runs and files."""

from __future__ import annotations

import secrets
from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

import streamlit as st

from bubbles.core.bubble import Bubble
from bubbles.core.graph import Graph
from bubbles.drawing.palette import Theme
from bubbles.drawing.scene import Point
from bubbles.teaching.player import files, film
from bubbles.teaching.player.choices import is_playable
from bubbles.teaching.player.page import FOLDER as PLAYER_FOLDER
from bubbles.teaching.player.page import payload
from bubbles.teaching.player.show import Show, prepare
from bubbles.textbook.catalogue import Options, algorithm_named
from bubbles.ui import jobs, links, state
from bubbles.ui.components import STATIC, component, define_element, fill, save_file, sent_by
from bubbles.ui.text import file_name

_KEY = "player"
_NO_LINK = "This graph is too big for a link. Share the offline file instead."


class Loaded(NamedTuple):
    show: Show
    payload: str
    #: The browser keeps its step for as long as this stays the same.
    identity: str


@dataclass
class _FileRequest:
    """The file that the user has asked the player for, until it is handed over."""

    #: That of the show. None while nothing is asked for.
    identity: str | None = None
    kind: str = ""
    step: int = 0


def show_player(
    graph: Graph,
    algorithm: str,
    *,
    source: int | None = None,
    method: str = "dfs",
    seed: int = 0,
    bubble: Bubble[int] | None = None,
) -> None:
    """Step through an algorithm, with tabs for its related runs and broken variants."""
    session, entry = state.current(), algorithm_named(algorithm)
    option = f"{algorithm}.run"
    labels = {name: algorithm_named(name).label for name in (algorithm, *entry.related)}
    labels |= {name: variant.title for name, variant in entry.variants.items()}
    chosen = str(session.options.get(option))
    chosen = chosen if chosen in labels else algorithm
    variant = chosen if chosen in entry.variants else ""
    tabs = [
        {
            "name": name,
            "label": label,
            "isBroken": name in entry.variants,
            "current": name == chosen,
        }
        for name, label in labels.items()
    ]

    def on_request(kind: str, name: str) -> None:
        if kind == "tab" and name in labels:
            session.options[option] = name
        elif kind == "example" and variant:
            session.open_sample(entry.variants[variant].sample)

    if source is None and not is_playable(graph):
        source = session.source  # The part to play lies around it.
    options = Options(source, method, seed, bubble)
    played, placed = algorithm if variant else chosen, dict(session.positions)
    if loaded := jobs.run(
        "Tracing the algorithm", _loaded, graph, played, options, variant, placed
    ):
        _play(loaded, tabs if len(tabs) > 1 else [], on_request)


def define_player() -> None:
    define_element("bubble-player", PLAYER_FOLDER / "player.js")


def _play(
    loaded: Loaded, tabs: list[dict[str, Any]], on_request: Callable[[str, str], None]
) -> None:
    session = state.current()
    request, link = session.page_state(_FileRequest), session.page_state(links.LinkedStep)
    linked_step, link.step = link.step, None

    def deliver() -> None:
        match sent_by(_KEY).get("request"):
            case {"kind": "file", "name": "html" | "gif" | "table" as kind, "step": int(step)}:
                request.identity, request.kind, request.step = loaded.identity, kind, step
            case {"kind": str(kind), "name": str(name)}:
                on_request(kind, name)

    is_short = loaded.show.length <= film.MOST_FRAMES
    film_label = "The run" if is_short else f"Up to {film.MOST_FRAMES} steps from here"
    with st.container():
        _offer_file(loaded, session.name, request)
    data = {
        "identity": loaded.identity,
        "show": loaded.payload,
        "step": linked_step,
        "height": fill(least=540),
        "tabs": tabs,
        "files": [
            {"name": "html", "label": "The player as offline HTML"},
            {"name": "gif", "label": f"{film_label} as GIF"},
            {"name": "table", "label": f"{film_label} as a table to print"},
        ],
        "link": links.token_of(session),
        "refusal": _NO_LINK,
    }
    define_player()
    component(STATIC / "player.js")(key=_KEY, data=data, on_request_change=deliver)


def _loaded(
    graph: Graph, algorithm: str, options: Options, variant: str, positions: Mapping[int, Point]
) -> Loaded:
    show = prepare(graph, algorithm, options, variant, positions)
    return Loaded(show, payload(show), secrets.token_hex(8))


def _offer_file(loaded: Loaded, graph_name: str, request: _FileRequest) -> None:
    """Make the file that the user has asked for, and hand it to the browser."""
    identity, kind, step = request.identity, request.kind, request.step
    if identity != loaded.identity:
        return
    show = loaded.show
    theme: Theme = "dark" if st.context.theme.type == "dark" else "light"
    if kind != "html" and show.length <= film.MOST_FRAMES:
        step = 0
    key: Hashable = identity, kind, step, theme
    content = jobs.run(
        "Making the file", files.render, show, kind, step, None, theme, cache_key=key
    )
    if content is not None:
        request.identity = None
        save_file(
            file_name(graph_name, "-table.html" if kind == "table" else f"-steps.{kind}"), content
        )
