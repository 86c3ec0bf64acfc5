"""The bubbles of a source: in G, as cycles of G′ₛ, and as a table."""

from __future__ import annotations

from typing import Any

import streamlit as st

from bubbles.algorithms.enumeration.twinning import TwinnedGraph
from bubbles.drawing.mirror import twinned_scene, with_bubble_cycles
from bubbles.ui import widgets
from bubbles.ui.bubble_choice import bubble_table, list_bubbles, row_of, why_no_bubble
from bubbles.ui.components import GAP, fill
from bubbles.ui.picture import picture, session_scene
from bubbles.ui.state import Session


def filters(session: Session) -> dict[str, Any]:
    """The controls that narrow the list, as arguments of ``enumerate_bubbles``."""
    graph, scratch = session.graph, session.scratch
    everywhere = widgets.toggle("All sources", "enumerate.everywhere")
    is_narrowed = scratch.get("target") is not None or session.options.get("enumerate.max_arcs")
    with st.popover("Filter (on)" if is_narrowed else "Filter", key="filter"):
        widgets.vertex_box(
            "Target",
            graph,
            scratch.get("target"),
            lambda vertex: scratch.update(target=vertex),
            key="target",
            placeholder="any",
            width=240,
        )
        most = widgets.number("Most arcs on a leg (0 for any)", "enumerate.max_arcs", 0)
        both = graph.mirror is not None and widgets.toggle("Both strands", "both_strands")
    return {
        "source": None if everywhere else session.source,
        "target": scratch.get("target"),
        "max_arcs": most or None,
        "both_strands": both,
    }


def show(session: Session, source: int, wanted: dict[str, Any]) -> None:
    if session.source != source:
        st.rerun()  # The toolbar names the source too.
    graph = session.graph
    left, right = st.columns(2)
    above = left.container()
    with left:
        found, complete = list_bubbles(graph, **wanted)
    bubble = session.bubble
    row = row_of(found, bubble)
    if row is not None:
        bubble = found[row]
    elif bubble is None or bubble.is_degenerate or bubble.source != source or complete:
        bubble = next((each for each in found if each.source == source), None)
        if bubble is None and wanted["source"] is None and session.scratch.get("listed") != wanted:
            bubble = next(iter(found), None)
    session.scratch.update(listed=wanted, shown=bubble)
    if bubble is not None:
        session.bubble, session.source = bubble, bubble.source
        if bubble.source != source:
            st.rerun()
    scene = session_scene(bubble, [source])
    twinned = twinned_scene(scene, graph.vertex_count, source)
    if bubble is None:
        ends = dict.fromkeys((source, source + graph.vertex_count), "source")
        scene, twinned = scene.styled(ends), twinned.styled(ends)
    else:
        scene = scene.with_bubble(bubble)
        twinned = with_bubble_cycles(twinned, TwinnedGraph(graph, source), bubble)
    with above:
        picture(
            scene,
            "graph",
            title="G",
            hint="Click a vertex to make it the source s.",
            height=fill(GAP, 0.52, 260),
            on_vertex=session.choose_source,
        )
    with left:
        empty = _why_empty(session, wanted) if complete else "None found so far."
        height = fill(GAP if complete else 140, 0.48, 200)
        bubble_table(graph, found, "bubbles", bubble, session.choose_bubble, height, empty)
    with right:
        picture(
            twinned,
            "twinned",
            title="G′ₛ",
            hint="G, and under it a reversed copy: the twins. A bubble is a cycle that goes out "
            "along one leg, swaps to the twin of its target, and returns along the other.",
            on_vertex=lambda vertex: session.choose_source(vertex % graph.vertex_count),
        )


def _why_empty(session: Session, wanted: dict[str, Any]) -> str:
    if wanted["target"] is not None or wanted["max_arcs"]:
        return "No bubble passes the filter. Clear the target, or allow longer legs."
    if wanted["source"] is None:
        return "The graph has no bubble: no two paths that part ever meet again."
    return why_no_bubble(session.graph, wanted["source"])
