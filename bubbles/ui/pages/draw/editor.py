"""The editor on a page with its counts, and what is offered for a graph that is too big."""

from __future__ import annotations

import streamlit as st

from bubbles.algorithms.example_bubbles import example_bubbles
from bubbles.algorithms.superbubbles.scan import find_superbubbles
from bubbles.core.bubble import Bubble
from bubbles.core.graph import Graph
from bubbles.core.labels import label_of
from bubbles.core.words import counted
from bubbles.diagnosis.amounts import single_arcs
from bubbles.drawing.graphs import part_scene
from bubbles.drawing.wrapping import fitted
from bubbles.ui import jobs
from bubbles.ui.components import component, define_element, fill
from bubbles.ui.pages.draw import STATIC
from bubbles.ui.pages.draw.drawings import DrawingLibrary
from bubbles.ui.pages.draw.sketch import DRAWN_ARCS, most_vertices
from bubbles.ui.state import Session
from bubbles.ui.text import file_name
from bubbles.ui.widgets import controls
from bubbles.ui.widgets.bubble_count import bubble_count, count_figure
from bubbles.ui.widgets.picture import picture, session_scene

_ROW_BELOW = 58
# The pixels that the board has on a laptop.
_BOARD = 940, 490


def bubble_to_light(session: Session) -> Bubble[int] | None:
    """The selected bubble or a short one, so that a bubble lights up once it is closed."""
    if session.bubble is not None:
        return session.bubble
    return next(iter(jobs.run("Looking for a bubble", example_bubbles, session.graph) or []), None)


def show_editor(session: Session, library: DrawingLibrary, lit: Bubble[int] | None) -> None:
    with library.lock:
        drawing = library.editable_of(session)
        graph = drawing.graph
        sketch = drawing.sketch
        data = {
            "address": {"library": library.id, "token": drawing.token, "history": drawing.history},
            "heard": library.heard,
            "text": drawing.text,
            "typed": drawing.typed,
            "remarks": [remark._asdict() for remark in drawing.remarks[:1]],
            "most": {"vertices": most_vertices(), "arcs": DRAWN_ARCS.value},
            "height": fill(_ROW_BELOW, least=400),
        }
    vertices = range(graph.vertex_count)
    labels = [_name_and_label(graph, vertex) for vertex in vertices]
    scene = fitted(part_scene(graph, vertices, positions=sketch.positions, labels=labels), _BOARD)
    data["sketch"] = sketch.to_json(scene.with_bubble(lit if graph is session.graph else None))
    define_element("bubble-editor", STATIC / "editor.js", STATIC / "editor.css")
    component(STATIC / "mount.js")(key="editor", data=data)


def _name_and_label(graph: Graph, vertex: int) -> str:
    """The edge list beside the board has the names, so a label cannot stand alone."""
    name = graph.names[vertex]
    label = label_of(graph, vertex)
    return name if label == name else f"{name}: {label}"


def offer_part(session: Session, library: DrawingLibrary) -> None:
    graph = session.graph
    scene = session_scene(session.bubble)
    shown = [vertex.id for vertex in scene.vertices]

    def edit_part() -> None:
        vertices = set(shown)
        if graph.mirror is not None:
            vertices.update(graph.mirror[shown].tolist())
        name = f"{file_name(session.name, '')} (part)"
        library.start(session, graph.subgraph(sorted(vertices)), name)

    with st.container(key="notice-too-big", horizontal=True, vertical_alignment="center"):
        st.markdown(
            f"This graph has {counted(graph.vertex_count, 'vertex', 'vertices')} and "
            f"{counted(graph.arc_count, 'arc')}. The editor holds up to {most_vertices():,} and "
            f"{DRAWN_ARCS.value:,}, so it can take a copy of the part below.",
            width="stretch",
        )
        st.button("Edit this part", on_click=edit_part)
    picture(
        scene.with_bubble(session.bubble),
        "part",
        hint="Click a vertex to see the part around it.",
        height=fill(_ROW_BELOW + 4),
        width_share=1,
        on_vertex=session.choose_source,
    )


_WAITING = "…"


def show_counts(session: Session) -> None:
    graph = session.graph
    figures = st.container(width="content")
    superbubbles = jobs.run("Finding superbubbles", find_superbubbles, graph)
    singles = 0 if superbubbles is None else int(single_arcs(superbubbles).sum())
    bubbles = count_figure(bubble_count(graph))
    counts: dict[str, int | str | controls.Abridged] = {
        "vertex": graph.vertex_count,
        "arc": graph.arc_count,
        "bubble": bubbles,
        "superbubble": _WAITING if superbubbles is None else len(superbubbles) - singles,
    }
    if singles:
        counts["single arc"] = singles
    with figures:
        controls.counts(counts)
