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
from bubbles.drawing.graphs import closeup, is_crowded, is_drawn_whole
from bubbles.drawing.mirror import twinned_scene, with_bubble_cycles
from bubbles.drawing.scene import Scene
from bubbles.drawing.wrapping import fitted_scale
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
from bubbles.ui.widgets.picture import (
    CROWDED_COLUMNS,
    CROWDED_WIDTH,
    picture,
    session_scene,
)
from bubbles.ui.widgets.previews import Pictures, ShownRows, TitledScene, send_previews

VIEWS = (STEP_THROUGH, "Bubbles", "Ends")


@dataclass
class EnumerateState:
    #: The target that the list is narrowed to.
    target: int | None = None
    #: The source that was last chosen on this page. It stays on show even if it has no bubble.
    chosen_source: int | None = None


_PICTURES = {"graph": "G", "twinned": "G′ₛ"}
_FIGURE_HEIGHT = 62
_PAUSE_HEIGHT = 75
_GRAPH_SHARE = 0.52
# G′ₛ has twice the vertices of G. It is drawn whole if it has this scale in the largest panel.
_LEAST_TWINNED_SCALE = 0.42
_LARGEST_PANEL = 840, 550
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
    has_one_picture = is_crowded(graph)
    left, right = st.columns(CROWDED_COLUMNS if has_one_picture else 2)
    above_list = (right if has_one_picture else left).container()
    with right if has_one_picture else left:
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
    is_cut = len(found) > 0 and not complete
    keys = list(_PICTURES)

    def show_count() -> None:
        if is_cut and (count := jobs.latest("Counting", quick_count, graph, bubble_filter)):
            controls.figures({"bubbles in the whole list": count_figure(count)})

    def show_picture(key: str, height: str, width_share: float) -> None:
        picture(
            bubble_picture(graph, key, source, bubble),
            key,
            height=height,
            width_share=width_share,
            on_vertex=lambda vertex: choose_source(vertex % graph.vertex_count),
            locator=key == "graph",
        )

    def show_list(height: str) -> ShownRows:
        empty = _why_empty(session, source, wanted) if complete else "None found so far."
        return bubble_table(graph, found, "bubbles", bubble, session.choose_bubble, height, empty)

    if has_one_picture:
        with above_list, st.container(horizontal=True, vertical_alignment="center"):
            keys = [picture_switch()]
            show_count()
        with left:
            show_picture(keys[0], fill(), CROWDED_WIDTH)
        with right:
            shown = show_list(fill(_FIGURE_HEIGHT + (0 if complete else _PAUSE_HEIGHT)))
    else:
        with above_list:
            show_picture("graph", fill(GAP, _GRAPH_SHARE, 260), 0.5)
        with left:
            shown = show_list(fill(GAP if complete else 140, 1 - _GRAPH_SHARE, 180))
        with right:
            with st.container():
                show_count()
            show_picture("twinned", fill(_FIGURE_HEIGHT if is_cut else 0), 0.5)

    def preview(row: int) -> Pictures:
        return {key: bubble_picture(graph, key, found[row].source, found[row]) for key in keys}

    send_previews(shown, preview, "enumerate", *keys)


def picture_switch() -> str:
    """Chooses between G and G′ₛ where only one has room. Gives the picture's key."""
    return controls.switch("Picture", "enumerate.picture", _PICTURES)


def bubble_picture(graph: Graph, key: str, source: int, bubble: Bubble[int] | None) -> TitledScene:
    """The bubble in G if the key is ``"graph"``, and else its two cycles in G′ₛ."""
    scene = session_scene(bubble, [source])
    if key == "graph":
        scene = scene.with_bubble(bubble) if bubble else scene.styled({source: "source"})
        return TitledScene(scene, "G", "Click a vertex to make it the source s.")
    scene = twinned_scene(scene, graph.vertex_count, source)
    if _is_too_large(graph, scene):
        scene = twinned_scene(closeup(graph, source, bubble), graph.vertex_count, source)
    if bubble is None:
        scene = scene.styled(dict.fromkeys((source, source + graph.vertex_count), "source"))
    else:
        scene = with_bubble_cycles(scene, TwinnedGraph(graph, source), bubble)
    return TitledScene(scene, "G′ₛ", _TWINNED_HINT)


def _is_too_large(graph: Graph, twinned: Scene) -> bool:
    return is_crowded(graph) and fitted_scale(twinned, _LARGEST_PANEL) < _LEAST_TWINNED_SCALE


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
