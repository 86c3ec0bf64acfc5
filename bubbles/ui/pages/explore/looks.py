"""The choice of colours and of a path to light, and their effect on the scene."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any

import streamlit as st

from bubbles.algorithms.components import strong_components
from bubbles.algorithms.path_legs import Leg, both_strands
from bubbles.drawing.folded import coloured_by_column, coloured_by_label, with_walks
from bubbles.drawing.scene import Scene
from bubbles.ui import jobs, widgets
from bubbles.ui.pages.explore.tour import ExploreState, Tour
from bubbles.ui.state import Session

_MOST_LISTED_PATHS = 2000
_COLOUR = "explore.colour"
_WEAK, _STRONG = "component", "strong component"


def look_controls(session: Session) -> None:
    graph, page, options = session.graph, session.page_state(ExploreState), session.options
    _box(
        "Colour",
        _colourings(session),
        235,
        options.get(_COLOUR),
        partial(options.__setitem__, _COLOUR),
    )
    choose_path = partial(setattr, page, "path")
    if len(graph.paths) > _MOST_LISTED_PATHS:
        _text_box("Path", "its name", 250, page.path or "", choose_path)
    elif graph.paths:
        _box("Path", list(graph.paths), 250, page.path, choose_path)


def find_box(session: Session, placeholder: str) -> str:
    page = session.page_state(ExploreState)
    _text_box("Find", placeholder, 250, page.find, partial(setattr, page, "find"))
    return page.find


def _text_box(
    label: str, placeholder: str, width: int, text: str, keep: Callable[[str], object]
) -> None:
    with st.container(key=f"labelled-{label}", width="content"):
        bound = widgets.bound(f"explore-typed-{label}", text, keep)
        st.text_input(label, placeholder=placeholder, width=width, **bound)


def decorated(tour: Tour, legs: list[Leg], scene: Scene) -> Scene:
    """The chosen legs, the path over them, and colours over both. Walks keep their thick lines."""
    session, folding, view = tour.session, tour.folding, tour.view
    graph, colour = folding.graph, session.options.get(_COLOUR)
    if session.bubble is not None:
        for leg, style in zip(session.bubble.legs, ("leg1", "leg2"), strict=True):
            scene = with_walks(scene, folding, view, [leg], style)
    elif tour.leg < len(legs):
        scene = with_walks(scene, folding, view, [legs[tour.leg].vertices], "way")
    if (path := graph.paths.get(session.page_state(ExploreState).path or "")) is not None:
        scene = with_walks(scene, folding, view, both_strands(graph, path), "path")
    if colour == _WEAK:
        return coloured_by_label(scene, folding, view, folding.components, _WEAK)
    if colour == _STRONG:
        labels = jobs.require("Finding strong components", strong_components, graph)
        return coloured_by_label(scene, folding, view, labels, _STRONG)
    if colour in _colourings(session):
        return coloured_by_column(scene, folding, view, str(colour))
    return scene


def _colourings(session: Session) -> list[str]:
    columns = session.graph.vertex_data
    amounts = [name for name in columns if name.partition(":")[0] in ("coverage", "length")]
    return [*amounts, _WEAK, _STRONG]


def _box(
    label: str, choices: list[str], width: int, value: object, keep: Callable[[Any], object]
) -> None:
    """One of the choices, or none."""
    bound = widgets.bound(f"explore-{label}", value if value in choices else None, keep)
    with st.container(key=f"labelled-{label}", width="content"):
        st.selectbox(label, choices, None, placeholder="none", width=width, **bound)
