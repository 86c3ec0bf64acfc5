"""The picture of the Graph page: a small graph with a bubble lit, or the map of a big one."""

from __future__ import annotations

from bubbles.drawing.graphs import is_drawn_whole
from bubbles.ui import samples
from bubbles.ui.bubble_choice import start_with_a_bubble, why_no_bubble
from bubbles.ui.map.figure import show_map
from bubbles.ui.map.selection import current_selection
from bubbles.ui.picture import picture, session_scene
from bubbles.ui.state import Session


def show(session: Session, height: str) -> None:
    if is_drawn_whole(session.graph):
        _show_with_a_bubble(session, height)
    else:
        show_map(current_selection(session), height, title=_title(session))


def _title(session: Session) -> str:
    if session.sample:
        return samples.sample(session.sample).title
    return f"{session.name}, repaired" if session.is_repaired else session.name


def _show_with_a_bubble(session: Session, height: str) -> None:
    graph, source = session.graph, session.source
    has_searched = start_with_a_bubble(session)
    sample = samples.sample(session.sample) if session.sample else None
    scene = session_scene(session.bubble).with_bubble(session.bubble)
    hint = sample.teaches if sample else "Click a vertex to light a bubble that starts there."
    if session.bubble is None and source is not None:
        scene = scene.styled({source: "source"})
        is_its_point = sample and sample.source == graph.names[source]
        if has_searched and not is_its_point:
            hint = why_no_bubble(graph, source)
    title = _title(session)
    picture(scene, "graph", title=title, hint=hint, height=height, on_vertex=session.choose_source)
