"""The Enumerate page's table of ends: each source and target, with its count and its shortest."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import pandas as pd
import streamlit as st

from bubbles.algorithms.counting.count import Count, quick_count
from bubbles.algorithms.counting.ends import EndsRow
from bubbles.algorithms.counting.paging import EndsIndex, index_ends
from bubbles.algorithms.enumeration.listing import BubbleFilter, knows_lengths
from bubbles.algorithms.measures import bases_between_ends
from bubbles.core.bubble import Bubble
from bubbles.core.graph import Graph
from bubbles.core.words import all_digits, readable_number, vertex_name
from bubbles.drawing.graphs import is_crowded
from bubbles.ui import jobs
from bubbles.ui.chrome import Slot
from bubbles.ui.components import fill
from bubbles.ui.pages.enumeration import EnumerateState, bubble_picture, picture_switch
from bubbles.ui.state import Session
from bubbles.ui.text import path_text
from bubbles.ui.widgets import controls
from bubbles.ui.widgets.bubble_choice import decompose_button, names_with_labels
from bubbles.ui.widgets.bubble_count import bubble_count, count_figure
from bubbles.ui.widgets.picture import CROWDED_COLUMNS, CROWDED_WIDTH, picture
from bubbles.ui.widgets.previews import TitledScene, send_previews
from bubbles.ui.widgets.table import Rows, table

_FINDING = "Finding the shortest bubbles"
_PICTURE_HINT = "The shortest bubble between these ends. Click a vertex to see its own rows."
_PARTIAL = "This tangle has too many pairs to show at once. Choose a source to see any other rows."
# The height of the figures above the table, and of the note on a partial table, in pixels.
_FIGURES = 62
_NOTE = 60


@dataclass
class EndsState:
    source: int | None = None
    target: int | None = None
    #: The row that was last clicked, and its content. It is None until then.
    chosen: tuple[int, EndsRow] | None = None

    def narrow(self, end: str, vertex: int | None) -> None:
        setattr(self, end, vertex)
        self.chosen = None


def show(session: Session, filter_slot: Slot) -> None:
    graph = session.graph
    page = session.page_state(EndsState)
    with filter_slot, st.container(horizontal=True, width="content"):
        for end, vertex in ("source", page.source), ("target", page.target):
            narrow = partial(page.narrow, end)
            controls.vertex_box(end.title(), graph, vertex, narrow, key=end, placeholder="any")
    wanted = BubbleFilter(page.source, page.target)
    index = jobs.require("Finding the ends", index_ends, graph, wanted)
    if not len(index):
        st.info(_why_empty(wanted))
        return
    number, chosen = page.chosen or (0, jobs.require(_FINDING, index.rows, 0, 1)[0])
    on_show: dict[int, EndsRow] = {}

    def page_frame(start: int, stop: int) -> pd.DataFrame:
        rows = jobs.run(_FINDING, index.rows, start, stop, patience=2) or []
        on_show.update(enumerate(rows, start))
        return _frame(graph, rows)

    def pick(row: int) -> None:
        page.chosen = row, on_show[row]
        session.choose_bubble(on_show[row].shortest)

    # A crowded graph needs the full height, so the row about the chosen ends goes under the table.
    is_tall = is_crowded(graph)
    left, right = st.columns(CROWDED_COLUMNS[::-1] if is_tall else [2, 3])
    with left:
        _show_totals(index)
        if not index.is_complete:
            st.caption(_PARTIAL)
        rows = Rows(len(index), page_frame, lambda *span: _whole_frame(graph, index.rows(*span)))
        taken = _FIGURES * (3 if is_tall else 1) + (0 if index.is_complete else _NOTE)
        shown = table(rows, "ends", selected=number, on_pick=pick, height=fill(taken))
    with left if is_tall else right, st.container(horizontal=True, vertical_alignment="center"):
        _show_pair(graph, chosen)
        key = picture_switch()
        if st.button("List its bubbles", help="All bubbles between these two ends"):
            _go_to_list(session, chosen.shortest)
        decompose_button(session, chosen.shortest)
    with right:
        picture(
            _pictures(graph, key, chosen)[key],
            key,
            height=fill(0 if is_tall else _FIGURES),
            width_share=CROWDED_WIDTH if is_tall else 0.6,
            on_vertex=lambda vertex: page.narrow("source", vertex % graph.vertex_count),
            locator=key == "graph",
        )
    if on_show:
        send_previews(shown, lambda row: _pictures(graph, key, on_show[row]), "ends", key)


def _pictures(graph: Graph, key: str, row: EndsRow) -> dict[str, TitledScene]:
    scene = bubble_picture(graph, key, row.shortest.source, row.shortest)
    return {key: scene._replace(hint=_PICTURE_HINT) if key == "graph" else scene}


def _show_totals(index: EndsIndex) -> None:
    row = st.container()
    total = bubble_count(index.graph, index.wanted)
    pairs = len(index) if index.is_complete else f"at least {len(index):,}"
    figures = {
        "bubble" if total == Count(1, is_exact=True) else "bubbles": count_figure(total),
        "pair of ends" if pairs == 1 else "pairs of ends": pairs,
    }
    with row:
        controls.figures(figures)


def _show_pair(graph: Graph, chosen: EndsRow) -> None:
    """The bubbles between the chosen ends. In a tangle with cycles, only this row is counted."""
    source, target = chosen.shortest.source, chosen.shortest.target
    with st.container(width="stretch"):
        if chosen.bubbles is None:
            count = jobs.latest("Counting", quick_count, graph, BubbleFilter(source, target))
        else:
            count = Count(chosen.bubbles, is_exact=True)
        if count is not None:
            ends = f"from {vertex_name(graph, source)} to {vertex_name(graph, target)}"
            controls.figures({ends: count_figure(count)})


def _go_to_list(session: Session, shortest: Bubble[int]) -> None:
    session.choose_bubble(shortest)
    session.page_state(EnumerateState).target = shortest.target
    for option in "everywhere", "max_arcs", "max_bases":
        session.options.pop(f"enumerate.{option}", None)
    session.options["enumerate.view"] = "Bubbles"
    st.rerun()


def _ends_columns(
    rows: list[EndsRow], names_of: Callable[[list[int]], list[str]]
) -> dict[str, list[str]]:
    return {
        "Source": names_of([row.shortest.source for row in rows]),
        "Target": names_of([row.shortest.target for row in rows]),
    }


def _frame(graph: Graph, rows: list[EndsRow]) -> pd.DataFrame:
    columns = _ends_columns(rows, partial(names_with_labels, graph))
    columns["Bubbles"] = [
        "click to count" if row.bubbles is None else readable_number(row.bubbles) for row in rows
    ]
    if knows_lengths(graph):
        heading = "Shortest, in bases"
        lengths = [[bases_between_ends(graph, leg) for leg in row.shortest.legs] for row in rows]
    else:
        heading = "Shortest, in arcs"
        lengths = [list(row.shortest.lengths) for row in rows]
    columns[heading] = [" and ".join(map(_length_text, legs)) for legs in lengths]
    return pd.DataFrame(columns, dtype=object)


def _length_text(length: int) -> str:
    """A leg has a negative length if its two ends overlap each other."""
    return f"{length:,}" if length >= 0 else f"an overlap of {-length:,}"


def _whole_frame(graph: Graph, rows: list[EndsRow]) -> pd.DataFrame:
    columns = _ends_columns(rows, graph.names_of)
    columns["Bubbles"] = ["" if row.bubbles is None else all_digits(row.bubbles) for row in rows]
    for leg, name in enumerate(("First leg", "Second leg")):
        columns[name] = [path_text(graph, row.shortest.legs[leg], whole=True) for row in rows]
    return pd.DataFrame(columns, dtype=object)


def _why_empty(wanted: BubbleFilter) -> str:
    if wanted.admits_every_image:
        return "The graph has no bubble: no two paths that part ever meet again."
    return "No bubble has these ends. Clear the source or the target."
