"""Clicking out a bubble on the graph, one vertex at a time."""

from __future__ import annotations

from collections.abc import Callable

import streamlit as st

from bubbles.core.bubble import Bubble
from bubbles.ui.components import GAP, fill
from bubbles.ui.pages.decompose.state import DecomposeState, Tracing
from bubbles.ui.picture import picture, session_scene
from bubbles.ui.previews import TitledScene
from bubbles.ui.state import Session
from bubbles.ui.text import plain


def traced_picture(
    session: Session,
    shown: TitledScene,
    share: float,
    on_bubble: Callable[[Bubble[int]], object],
) -> None:
    """Show a picture, until a click on a vertex starts a bubble of the user's own."""
    page = session.page_state(DecomposeState)
    tracing = page.tracing

    def finish(bubble: Bubble[int] | None) -> None:
        page.tracing = None
        if bubble is not None:
            on_bubble(bubble)

    def click(vertex: int) -> None:
        if tracing is None:
            page.tracing = Tracing(session.graph, [vertex])
        elif isinstance(outcome := tracing.click(vertex), str):
            st.toast(plain(outcome))
        elif outcome is not None:
            finish(outcome)

    height = fill(GAP if share < 1 else 0, share, 260)
    picture(
        shown if tracing is None else _progress(tracing), "graph", height=height, on_vertex=click
    )
    if tracing is None:
        return
    with st.container(horizontal=True):
        st.button("Cancel", on_click=finish, args=(None,))
        if tracing.can_close_cycle:
            st.button("Close it as a cycle", on_click=finish, args=(tracing.cycle(),))


def _progress(tracing: Tracing) -> TitledScene:
    source, ahead = tracing.first[0], tracing.next_vertices()[:20]
    scene = session_scene(around=dict.fromkeys([*ahead, *tracing.leg[::-1], *tracing.first]))
    for leg, style in ((tracing.first, "leg1"), (tracing.second, "leg2")):
        scene = scene.with_path(leg, style).styled(dict.fromkeys(leg[1:], style))
    scene = scene.styled(
        {source: "source"}
        | dict.fromkeys(tracing.leg[-1:], "source current" if len(tracing.leg) == 1 else "current"),
        notes=dict.fromkeys(ahead, "next?"),
    )
    if tracing.second:
        return TitledScene(
            scene, "Second leg", "Click on along the arcs until you meet the first leg."
        )
    name = tracing.graph.names[source]
    return TitledScene(
        scene,
        "First leg",
        f"Click on along the arcs. Then click {name} to start the second leg.",
    )
