"""A small map in the corner of a picture that draws only a part of the graph."""

from __future__ import annotations

import base64

import streamlit as st

from bubbles.core.arrays import Array
from bubbles.drawing.scene import Scene
from bubbles.map.content import glow
from bubbles.map.thumbnail import located, thumbnail
from bubbles.ui import chrome, jobs
from bubbles.ui.pages.explore.state import LOOK, MODE
from bubbles.ui.state import Session
from bubbles.ui.widgets.map import layers
from bubbles.ui.widgets.map.selection import highlight
from bubbles.ui.widgets.map.settings import MapSettings

# These styles mark what surrounds a picture's subject.
_BACKGROUND = {"", "faded", "aside", "tree"}


def show_locator(
    session: Session, scene: Scene, key: str, label: str, extent: Array | None
) -> None:
    """Show where the scene lies. A click opens the map, with ``extent`` or its subject lit."""
    segments = layers.current_segments(session)
    layout = layers.layout_if_ready(session, segments)
    drawn = [vertex for vertex in scene.vertices if 0 <= vertex.id < session.graph.vertex_count]
    styled = [vertex for vertex in drawn if set(vertex.style.split()) - _BACKGROUND]
    lit = [vertex.id for vertex in styled or drawn] if extent is None else extent.tolist()
    light = glow(segments, "found" if extent is None else label, lit, "vermilion")
    with st.container(key=f"locator-{key}", width="content", gap=None):
        if layout is not None and lit:
            ground = jobs.if_ready(thumbnail, segments, layout)
            if ground is not None:
                image = base64.b64encode(located(ground, layout, light.steps)).decode()
                st.html(f'<img alt="Where this part lies" src="data:image/png;base64,{image}">')
        if lit and st.button("Show on the map", key=f"locate-{key}", type="tertiary"):
            # A chosen bubble, superbubble or site is lit anyway, and has its details shown.
            chosen = (
                session.focus
                if session.bubble is None
                else (session.bubble.source, session.bubble.target)
            )
            if extent is not None or len(chosen) != 2 or not {*chosen} <= {*lit}:
                session.bubble = session.superbubble = None
                session.choose_source(lit[0])
                highlight(session, light)
            settings = MapSettings(session)
            settings.fly_to_selection()
            settings.show_exactly(False)
            session.options[MODE] = LOOK
            chrome.go_to("Explore")
