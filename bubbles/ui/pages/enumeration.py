"""The Enumerate page: the bubbles of a source in G, as cycles of G′ₛ, and as a table."""

from __future__ import annotations

from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import streamlit as st

from bubbles.algorithms.counting.count import quick_count
from bubbles.algorithms.enumeration.listing import BubbleFilter
from bubbles.algorithms.enumeration.twinning import TwinnedGraph
from bubbles.algorithms.measures import segment_lengths
from bubbles.core.bubble import Bubble
from bubbles.core.graph import Graph
from bubbles.drawing.graphs import is_drawn_whole
from bubbles.drawing.mirror import twinned_scene, with_bubble_cycles
from bubbles.ui import jobs
from bubbles.ui.chrome import Slot
from bubbles.ui.components import GAP, fill
from bubbles.ui.jobs import BubbleListing
from bubbles.ui.requests import end_page
from bubbles.ui.server.runner import FIRST_RESULTS
from bubbles.ui.state import Session
from bubbles.ui.widgets import controls
from bubbles.ui.widgets.bubble_choice import (
    STEP_THROUGH,
    bubble_table,
    decompose_button,
    list_bubbles,
    source_control,
    starting_source,
    why_no_bubble,
)
from bubbles.ui.widgets.bubble_count import bubble_count, count_figure
from bubbles.ui.widgets.picture import height_share, picture, session_scene
from bubbles.ui.widgets.previews import TitledScene, send_previews

VIEWS = (STEP_THROUGH, "Bubbles", "Ends")


@dataclass
class EnumerateState:
    #: The target that the list is narrowed to.
    target: int | None = None
    #: The source that was last chosen on this page. It stays on show even if it has no bubble.
    chosen_source: int | None = None


_FIGURE_HEIGHT = 62
_TWINNED_HINT = (
    "G, and under it a reversed copy: the twins. A bubble is a cycle that goes out along one leg, "
    "swaps to the twin of its target, and returns along the other."
)


class Filters(NamedTuple):
    all_sources: bool
    target: int | None
    max_arcs: int | None
    both_strands: bool
    max_bases: int | None


def opening_view(session: Session) -> str:
    """The table of ends if a list cannot hold the bubbles, and the player for a small graph."""
    if (chosen := session.options.get("enumerate.view")) in VIEWS:
        return str(chosen)
    count = bubble_count(session.graph)
    if count is None:
        end_page()
    if count.number > FIRST_RESULTS or not count.is_exact:
        return "Ends"
    return STEP_THROUGH if is_drawn_whole(session.graph) else "Bubbles"


def filters(session: Session) -> Filters:
    """The controls that narrow the list."""
    graph, page = session.graph, session.page_state(EnumerateState)
    everywhere = controls.toggle("All sources", "enumerate.everywhere")
    has_lengths = bool(segment_lengths(graph).any())
    is_narrowed = (
        page.target is not None
        or session.options.get("enumerate.max_arcs")
        or (has_lengths and session.options.get("enumerate.max_bases"))
    )
    with st.popover("Filter (on)" if is_narrowed else "Filter", key="filter"):
        narrow = partial(setattr, page, "target")
        controls.vertex_box(
            "Target", graph, page.target, narrow, key="target", placeholder="any", width=240
        )
        most = controls.number("Most arcs on a leg (0 for any)", "enumerate.max_arcs", 0)
        bases = 0
        if has_lengths:
            bases = controls.number("Most bases on a leg (0 for any)", "enumerate.max_bases", 0)
        both = graph.mirror is not None and controls.toggle("Both strands", "both_strands")
    return Filters(everywhere, page.target, most or None, both, bases or None)


def show(session: Session, wanted: Filters, source_slot: Slot, button_slot: Slot) -> None:
    graph, page = session.graph, session.page_state(EnumerateState)

    def choose_source(vertex: int) -> None:
        page.chosen_source = vertex
        session.choose_source(vertex)

    source = starting_source(session)
    left, right = st.columns(2)
    above = left.container()
    with left:
        bubble_filter = BubbleFilter(None if wanted.all_sources else source, *wanted[1:])
        listing = list_bubbles(graph, bubble_filter)
    found, complete = listing
    bubble = _bubble_on_show(session.bubble, source, listing)
    if bubble is None and wanted.all_sources and source != page.chosen_source:
        bubble = next(iter(found), None)
    source = source if bubble is None else bubble.source
    with source_slot:
        source_control(graph, source, choose_source)
    with button_slot:
        decompose_button(session, bubble)
    pictures = bubble_pictures(graph, source, bubble)
    share = height_share(0.52)
    with above:
        height = fill(GAP, share, 260)
        picture(pictures["graph"], "graph", height=height, width_share=0.5, on_vertex=choose_source)
    with left:
        empty = _why_empty(session, source, wanted) if complete else "None found so far."
        height = fill(GAP if complete else 140, 1 - share, 180)
        shown = bubble_table(graph, found, "bubbles", bubble, session.choose_bubble, height, empty)
    is_cut = len(found) > 0 and not complete
    with right:
        with st.container():
            if is_cut and (count := jobs.latest("Counting", quick_count, graph, bubble_filter)):
                controls.figures({"bubbles in the whole list": count_figure(count)})
        picture(
            pictures["twinned"],
            "twinned",
            height=fill(_FIGURE_HEIGHT) if is_cut else None,
            width_share=0.5,
            on_vertex=lambda vertex: choose_source(vertex % graph.vertex_count),
            locator=False,  # The picture of G has one.
        )
    send_previews(
        shown, lambda row: bubble_pictures(graph, found[row].source, found[row]), "enumerate"
    )


def bubble_pictures(
    graph: Graph, source: int, bubble: Bubble[int] | None
) -> dict[str, TitledScene]:
    scene = session_scene(bubble, [source])
    twinned = twinned_scene(scene, graph.vertex_count, source)
    if bubble is None:
        ends = dict.fromkeys((source, source + graph.vertex_count), "source")
        scene, twinned = scene.styled(ends), twinned.styled(ends)
    else:
        scene = scene.with_bubble(bubble)
        twinned = with_bubble_cycles(twinned, TwinnedGraph(graph, source), bubble)
    return {
        "graph": TitledScene(scene, "G", "Click a vertex to make it the source s."),
        "twinned": TitledScene(twinned, "G′ₛ", _TWINNED_HINT),
    }


def _bubble_on_show(
    chosen: Bubble[int] | None, source: int, listing: BubbleListing
) -> Bubble[int] | None:
    """The chosen bubble if the list has it or may yet reach it, and else the source's first."""
    found, complete = listing
    if (row := found.row_of(chosen)) is not None:
        return found[row]
    if chosen and not chosen.is_degenerate and chosen.source == source and not complete:
        return chosen
    return found.first_from(source)


def _why_empty(session: Session, source: int, wanted: Filters) -> str:
    if wanted.target is not None or wanted.max_arcs or wanted.max_bases:
        return "No bubble passes the filter. Clear the target, or allow longer legs."
    if wanted.all_sources:
        return "The graph has no bubble: no two paths that part ever meet again."
    return why_no_bubble(session.graph, source)
