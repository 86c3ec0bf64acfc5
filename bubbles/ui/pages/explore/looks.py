"""The choice of colours and of a path to light, and their effect on the scene."""

from __future__ import annotations

from functools import partial
from typing import Any

import streamlit as st

from bubbles.algorithms.components import strong_components
from bubbles.algorithms.path_legs import Leg, both_strands
from bubbles.drawing.folded import coloured_by_column, coloured_by_label, with_walks
from bubbles.drawing.scene import Scene
from bubbles.ui import jobs, widgets
from bubbles.ui.pages.explore.tour import Tour
from bubbles.ui.state import Session

_MOST_LISTED_PATHS = 2000
_COLOUR = "explore.colour"
_WEAK, _STRONG = "component", "strong component"


def look_controls(session: Session) -> None:
    graph = session.graph
    _box("Colour", _colourings(session), 235, session.options, _COLOUR)
    if len(graph.paths) > _MOST_LISTED_PATHS:
        text_box(session, "Path", "its name", 250)
    elif graph.paths:
        _box("Path", list(graph.paths), 250, session.scratch, "explore.Path")


def text_box(session: Session, label: str, placeholder: str, width: int) -> str:
    text = str(session.scratch.get(f"explore.{label}", ""))
    keep = partial(session.scratch.__setitem__, f"explore.{label}")
    with st.container(key=f"labelled-{label}", width="content"):
        bound = widgets.bound(f"explore-typed-{label}", text, keep)
        st.text_input(label, placeholder=placeholder, width=width, **bound)
    return text


def decorated(tour: Tour, legs: list[Leg], scene: Scene) -> Scene:
    """The chosen legs, the path over them, and colours over both. Walks keep their thick lines."""
    session, folding, view = tour.session, tour.folding, tour.view
    graph, colour = folding.graph, session.options.get(_COLOUR)
    if session.bubble is not None:
        for leg, style in zip(session.bubble.legs, ("leg1", "leg2"), strict=True):
            scene = with_walks(scene, folding, view, [leg], style)
    elif tour.leg < len(legs):
        scene = with_walks(scene, folding, view, [legs[tour.leg].vertices], "way")
    if (path := graph.paths.get(session.scratch.get("explore.Path", ""))) is not None:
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


def _box(label: str, choices: list[str], width: int, kept: dict[str, Any], name: str) -> None:
    """A choice, or none, that is kept as ``kept[name]``."""
    value = kept.get(name) if kept.get(name) in choices else None
    bound = widgets.bound(f"explore-{label}", value, partial(kept.__setitem__, name))
    with st.container(key=f"labelled-{label}", width="content"):
        st.selectbox(label, choices, None, placeholder="none", width=width, **bound)
