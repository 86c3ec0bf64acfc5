"""Ways to get a graph that need no file: the gallery of samples, and seeded random graphs."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache

import streamlit as st

from bubbles.algorithms.random_graphs import RANDOM_KINDS, random_graph
from bubbles.drawing.graphs import graph_scene
from bubbles.drawing.svg import thumbnail
from bubbles.ui import jobs, samples
from bubbles.ui.components import fill, mount
from bubbles.ui.pages.graph import STATIC
from bubbles.ui.state import Session
from bubbles.ui.widgets import controls


@dataclass
class GraphState:
    #: The name of the random graph that the user has asked for.
    wanted_random: str | None = None
    #: Whether the open graph is a random one, which then follows its controls.
    is_random: bool = False


_LARGEST_RANDOM = 100_000


def gallery(session: Session) -> None:
    data = {"samples": _tiles(), "chosen": session.sample, "height": fill(50)}
    stems = [sample.stem for sample in samples.catalogue()]

    def on_event(event: dict[str, object]) -> None:
        if event.get("stem") in stems:
            session.open_sample(str(event["stem"]))

    mount(STATIC / "gallery.js", "gallery", data, on_event)


def random_graphs(session: Session) -> None:
    """The graph follows the controls. The same three values always give the same graph."""
    kind = controls.switch("Kind", "random.kind", list(RANDOM_KINDS))
    size = controls.number("Vertices", "random.size", 10, 3, _LARGEST_RANDOM)
    seed = controls.number("Seed", "random.seed", 1)
    st.caption("The same kind, size and seed always give the same graph.")
    name = f"{kind}, {size:,} vertices, seed {seed}"
    page = session.page_state(GraphState)

    def ask() -> None:
        page.wanted_random = name

    st.button("Make this graph", type="primary", disabled=session.name == name, on_click=ask)
    follows = page.wanted_random == name or page.is_random
    if follows and session.name != name:
        graph = jobs.run("Making the graph", random_graph, kind, size, seed)
        if graph is not None:
            if page.is_random:
                session.recent.pop(session.name, None)
            session.open(graph, name)
            session.page_state(GraphState).is_random = True
            st.rerun()


@cache
def _tiles() -> list[dict[str, str]]:
    return [
        sample._asdict()
        | {"stem": sample.stem, "drawing": thumbnail(graph_scene(samples.read(sample).graph))}
        for sample in samples.catalogue()
    ]
