"""The figures under a drawing. A dense one is counted only so far, unless the user asks."""

from __future__ import annotations

import streamlit as st

from bubbles.algorithms.bubble_stream import Detail
from bubbles.algorithms.enumeration.listing import count_bubbles, enumeration
from bubbles.algorithms.superbubbles.scan import find_superbubbles
from bubbles.core.graph import Graph
from bubbles.diagnosis.amounts import single_arcs
from bubbles.ui import jobs, widgets
from bubbles.ui.pages.draw.state import DrawState
from bubbles.ui.state import Session

_MOST_COUNTED_UNASKED = 100_000
_WAITING = "…"


def show_counts(session: Session) -> None:
    graph = session.graph
    figures = st.container(width="content")
    superbubbles = jobs.run("Finding superbubbles", find_superbubbles, graph)
    singles = 0 if superbubbles is None else int(single_arcs(superbubbles).sum())
    bubbles = _bubble_figure(session)
    counts: dict[str, int | str] = {
        "vertex": graph.vertex_count,
        "arc": graph.arc_count,
        "bubble": bubbles,
        "superbubble": _WAITING if superbubbles is None else len(superbubbles) - singles,
    }
    if singles:
        counts["single arc"] = singles
    with figures:
        widgets.counts(counts)


def _bubble_figure(session: Session) -> int | str:
    count = jobs.run("Counting bubbles", _count_some, session.graph, _MOST_COUNTED_UNASKED)
    if count is None or count <= _MOST_COUNTED_UNASKED:
        return _WAITING if count is None else count
    page = session.page_state(DrawState)
    if not page.counts_all:
        st.button("Count them all", on_click=setattr, args=(page, "counts_all", True))
    elif count := jobs.run("Counting all bubbles", count_bubbles, session.graph):
        return count
    return f"over {_MOST_COUNTED_UNASKED:,}"


def _count_some(graph: Graph, most: int) -> int:
    """The number of bubbles, or some number above ``most`` if there are more."""
    count = 0
    for batch in enumeration(graph, None, None, None, False).batches(Detail.COUNT):
        count += batch.count
        if count > most:
            break
    return count
