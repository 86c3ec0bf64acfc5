"""The first look at the open graph: its picture, a few numbers, and its largest components."""

from __future__ import annotations

import numpy as np
import pandas as pd
import streamlit as st

from bubbles.algorithms.components import strong_components
from bubbles.algorithms.segments import Segments, summarise
from bubbles.algorithms.superbubbles.scan import find_superbubbles
from bubbles.core.arrays import first_places
from bubbles.core.graph import Graph
from bubbles.core.words import size_words
from bubbles.diagnosis.amounts import single_arcs
from bubbles.drawing.graphs import WHOLE, is_drawn_whole
from bubbles.map.content import glow
from bubbles.ui import jobs, samples
from bubbles.ui.state import Session
from bubbles.ui.widgets import controls
from bubbles.ui.widgets.bubble_choice import start_with_a_bubble, why_no_bubble
from bubbles.ui.widgets.bubble_count import bubble_count, count_figure
from bubbles.ui.widgets.map.element import show_map
from bubbles.ui.widgets.map.layers import current_segments
from bubbles.ui.widgets.map.selection import current_selection, highlight
from bubbles.ui.widgets.picture import picture, session_scene
from bubbles.ui.widgets.previews import TitledScene
from bubbles.ui.widgets.table import Rows, table

# The place of the bubbles among the figures, until they are counted.
_BUBBLES = "bubbles"


def show_figures(session: Session) -> None:
    if figures := jobs.run("Summing up", _figures, current_segments(session)):
        row = st.container()
        count = count_figure(bubble_count(session.graph))
        shown = {**figures, _BUBBLES: count}
        if count == 1:
            shown = {"bubble" if name == _BUBBLES else name: shown[name] for name in shown}
        with row:
            controls.figures(shown)


def show_components(session: Session, height: str, *, can_light: bool) -> None:
    """The largest first. If the map is on show, a click lights one there."""
    segments = current_segments(session)
    rows = jobs.run("Measuring the components", _components, segments)
    if rows is None:
        return
    one = segments.nouns[0]

    def page(start: int, stop: int) -> pd.DataFrame:
        some = rows.iloc[start:stop]
        names = list(segments.names.take(some["first"].array))
        return some.assign(first=names).rename(columns={"first": f"Component with {one}"})

    def light(row: int) -> None:
        vertices = segments.vertex[segments.components == rows.index[row]]
        session.bubble = None
        session.superbubble = None
        session.choose_source(int(vertices[0]))
        highlight(session, glow(segments, "component", vertices, "yellow"))

    chosen = segments.components[segments.of(session.focus[:1])]
    table(
        Rows(len(rows), page),
        "components",
        selected=rows.index.get_loc(chosen[0]) if len(chosen) and can_light else None,
        on_pick=light if can_light else None,
        height=height,
    )


def _figures(segments: Segments) -> dict[str, int | str]:
    graph = segments.graph
    summary = summarise(segments)
    figures: dict[str, int | str] = {}

    def add(count: int, noun: str, plural: str = "") -> None:
        figures[noun if count == 1 else plural or f"{noun}s"] = count

    add(summary.segments, *segments.nouns)
    add(summary.links, "link" if segments.is_stranded else "arc")
    if segments.is_stranded and summary.bases and summary.n50:
        add(summary.bases, "base")
        figures["N50"] = size_words(summary.n50)
    figures[_BUBBLES] = ""
    is_single = single_arcs(find_superbubbles(graph))
    add(int(np.count_nonzero(~is_single)), "superbubble")
    if is_single.any():
        add(int(is_single.sum()), "single link" if segments.is_stranded else "single arc")
    add(summary.components, "component")
    if segments.is_stranded:
        add(summary.circular_contigs, "circular contig")
        add(summary.dead_ends, "dead end")
        if graph.paths:
            add(len(graph.paths), "path")
        return figures
    figures["with no arc in"] = int((graph.in_degrees == 0).sum())
    figures["with no arc out"] = int((graph.out_degrees == 0).sum())
    strong = strong_components(graph)
    cyclic = len(np.unique(strong[graph.tails][strong[graph.tails] == strong[graph.heads]]))
    add(cyclic, "cyclic part" if cyclic else "cycle")
    return figures


def _components(segments: Segments) -> pd.DataFrame:
    """A row for each component, whose index is the component's number."""
    labels = segments.components
    sizes = np.bincount(labels)
    columns = {"first": first_places(labels, len(sizes)), segments.nouns[1].capitalize(): sizes}
    if segments.bases.any():
        columns["Bases"] = np.bincount(labels, segments.bases).astype(np.int64)
    frame = pd.DataFrame(columns)
    return frame.sort_values(frame.columns[-1], ascending=False, kind="stable")


def is_shown_as_map(graph: Graph) -> bool:
    """The map tells more of an assembly at first sight, even of one that could be drawn exactly."""
    is_assembly = graph.mirror is not None and graph.vertex_count > WHOLE
    return is_assembly or not is_drawn_whole(graph)


def show(session: Session, height: str) -> None:
    if is_shown_as_map(session.graph):
        show_map(current_selection(session), height, title=_title(session))
    else:
        _show_with_a_bubble(session, height)


def _title(session: Session) -> str:
    if session.sample:
        return samples.sample(session.sample).title
    return f"{session.name}, repaired" if session.is_repaired else session.name


def _show_with_a_bubble(session: Session, height: str) -> None:
    graph = session.graph
    source = session.source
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
    shown = TitledScene(scene, title, hint)
    picture(shown, "graph", height=height, width_share=2 / 3, on_vertex=session.choose_source)
