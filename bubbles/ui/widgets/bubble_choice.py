"""What several views need: a bubble to start from, a table of bubbles, the choice of method."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial

import pandas as pd
import streamlit as st

from bubbles.algorithms.bubble_stream import PackedBubbles
from bubbles.algorithms.enumeration.listing import BubbleFilter
from bubbles.algorithms.example_bubbles import bubbles_to_list, example_bubbles
from bubbles.algorithms.strands import is_hairpin
from bubbles.core.bubble import Bubble
from bubbles.core.graph import Graph
from bubbles.drawing.graphs import is_drawn_whole
from bubbles.ui import chrome, jobs
from bubbles.ui.requests import end_page
from bubbles.ui.state import Session
from bubbles.ui.text import name_with_label, path_text
from bubbles.ui.widgets import controls
from bubbles.ui.widgets.previews import ShownRows
from bubbles.ui.widgets.table import Rows, table

STEP_THROUGH = "Step through"
METHODS = {"dfs": "DFS", "bfs": "BFS", "sfs": "Scan-first", "sp": "Shortest paths"}


def start_with_a_bubble(session: Session) -> bool:
    """With none selected, select a short bubble, from the source if one is chosen.

    Returns whether the search for one has ended.
    """
    if session.bubble is not None:
        return True
    found = jobs.run("Looking for a bubble", example_bubbles, session.graph, session.source)
    if found:
        session.bubble = found[0]
        session.source = found[0].source
        session.focus = session.focus or (session.source,)
    return found is not None


def start_with_a_source(session: Session) -> None:
    if session.source is None and start_with_a_bubble(session) and session.source is None:
        session.choose_source(0)


def starting_source(session: Session) -> int:
    """The chosen source, or else a telling one. The page ends here until that is found."""
    start_with_a_source(session)
    if session.source is None:
        end_page()
    return session.source


def source_control(graph: Graph, source: int, on_change: Callable[[int], object]) -> None:
    def choose(vertex: int | None) -> None:
        if vertex is not None:
            on_change(vertex)

    controls.vertex_box("Source", graph, source, choose, key="source")


def stop_if_empty(session: Session) -> None:
    if not session.graph.vertex_count:
        st.info("This graph has no vertices yet.")
        chrome.link_to("Graph", "Choose another graph")
        end_page()


def list_bubbles(graph: Graph, wanted: BubbleFilter) -> jobs.BubbleListing:
    """In the order of the search, which the player shows; but in a big graph, short ones first."""
    is_big = not is_drawn_whole(graph)
    return jobs.collect_bubbles(
        "Listing bubbles", bubbles_to_list, graph, wanted, short_first=is_big
    )


def why_no_bubble(graph: Graph, source: int) -> str:
    name = graph.names[source]
    ways = len(set(graph.successors(source)) - {source})
    if ways < 2:
        return f"No bubble starts at {name}: it has {'one way' if ways else 'no way'} on, not two."
    return f"No bubble starts at {name}: the paths that part there never meet again."


def method_controls() -> tuple[str, int]:
    method = controls.switch("Method", "generator.method", METHODS)
    return method, seed_control() if method == "sfs" else 0


def seed_control() -> int:
    with st.container(key="labelled-seed", width="content"):
        return controls.number("Seed", "generator.seed", 0, width=110)


def decompose_button(session: Session, bubble: Bubble[int] | None) -> None:
    """Leads to the decomposition of the bubble on show."""
    if st.button("Decompose it"):
        if bubble is not None:
            session.choose_bubble(bubble)
        session.options.pop("decompose.view", None)
        chrome.go_to("Decompose")


def names_with_labels(graph: Graph, vertices: Sequence[int]) -> list[str]:
    return [name_with_label(graph, vertex) for vertex in vertices]


def bubble_table(
    graph: Graph,
    bubbles: PackedBubbles,
    key: str,
    selected: Bubble[int] | None,
    on_pick: Callable[[Bubble[int]], object],
    height: str,
    empty: str = "The graph has no bubble.",
) -> ShownRows:
    rows = partial(_bubble_rows, graph, bubbles)
    return table(
        Rows(len(bubbles), partial(rows, False), partial(rows, True)),
        key,
        selected=bubbles.row_of(selected),
        # A paused list is emptied when it expires, and then starts again.
        on_pick=lambda row: row < len(bubbles) and on_pick(bubbles[row]),
        height=height,
        empty=empty,
    )


def _bubble_rows(
    graph: Graph, bubbles: Sequence[Bubble[int]], whole: bool, start: int, stop: int
) -> pd.DataFrame:
    chosen = bubbles[start:stop]
    columns: dict[str, Sequence[object]] = {}
    if whole:
        columns["Source"] = graph.names_of([bubble.source for bubble in chosen])
        columns["Target"] = graph.names_of([bubble.target for bubble in chosen])
    for leg, name in enumerate(("First leg", "Second leg")):
        columns[name] = [path_text(graph, bubble.legs[leg], whole) for bubble in chosen]
    if whole:
        columns["Arcs"] = list(map(_lengths_of, chosen))
        columns["Kind"] = [_kind_of(graph, bubble) for bubble in chosen]
    else:
        columns["Arcs"] = [_lengths_and_kind(graph, bubble) for bubble in chosen]
    return pd.DataFrame(columns, dtype=object)


def _lengths_of(bubble: Bubble[int]) -> str:
    return "{:,} and {:,}".format(*bubble.lengths)


def _lengths_and_kind(graph: Graph, bubble: Bubble[int]) -> str:
    """Few bubbles are of a special kind, so on the page it gets no column of its own."""
    if bubble.is_degenerate:
        return f"{sum(bubble.lengths):,}, cycle"
    lengths = _lengths_of(bubble).replace(" ", "\N{NO-BREAK SPACE}")
    return ", ".join(filter(None, [lengths, _kind_of(graph, bubble)]))


def _kind_of(graph: Graph, bubble: Bubble[int]) -> str:
    if bubble.is_degenerate:
        return "cycle"
    return "hairpin" if is_hairpin(graph, bubble) else ""
