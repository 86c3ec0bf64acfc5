"""Superbubbles in the graph, in a table and as intervals; and the parts that they are found in."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

import numpy as np
import pandas as pd
import streamlit as st

from bubbles.algorithms.superbubbles import Superbubbles, find_superbubbles
from bubbles.core.arrays import Ints
from bubbles.core.words import counted
from bubbles.drawing import superbubbles as scenes
from bubbles.drawing.graphs import PART
from bubbles.drawing.intervals import DETAILED, MOST_LEVELS, Window, interval_chart
from bubbles.ui import jobs, widgets
from bubbles.ui.chart import live_chart
from bubbles.ui.components import fill
from bubbles.ui.picture import picture, session_scene
from bubbles.ui.state import Session
from bubbles.ui.table import Rows, table

_CHART_HEIGHT = 236
_KINDS = {
    "acyclic": "The vertices that lie on no cycle.",
    "entered": "Strongly connected, and entered from outside: the search starts at the entries.",
    "source": "Strongly connected, with arcs out but none in: the search starts after a way out.",
    "circular": "Strongly connected, with no arc in or out: one vertex is split, to open the ring.",
}


def listed(session: Session) -> tuple[Superbubbles | None, bool]:
    """The filter's controls, then the superbubbles that pass, and whether it leaves some out."""
    graph = session.graph
    with st.popover("Filter", key="filter"):
        weak = widgets.toggle(
            "Include weak ones", "superbubbles.weak", help="With an arc from exit to entrance"
        )
        outermost = widgets.toggle("Only the outermost", "superbubbles.outermost")
        least = widgets.number("Least number of vertices", "superbubbles.min_size", 2, 2)
        both = graph.mirror is not None and widgets.toggle("Both strands", "both_strands")
    label = "Finding superbubbles"
    found = jobs.run(label, find_superbubbles, graph, weak=weak, both_strands=both)
    if found is None:
        return None, False
    kept = jobs.run(label, Superbubbles.filtered, found, min_size=least, outermost=outermost)
    return kept, kept is not None and len(kept) < len(found)


def show_intervals(session: Session, found: Superbubbles, is_filtered: bool) -> None:
    innermost = jobs.require("Nesting", Superbubbles.innermost, found)
    row = _selected_row(session, found, innermost)

    def pick(chosen: int, move: bool = True) -> None:
        session.choose_superbubble(int(found.entrance[chosen]), int(found.exit[chosen]))
        if move:
            _bring_into_window(session, found, int(found.start[chosen]), int(found.size[chosen]))

    def pick_vertex(vertex: int) -> None:
        if (around := _row_at(found, innermost, vertex)) is not None:
            pick(around)
            return
        session.choose_source(vertex)
        session.superbubble, session.scratch["outside"] = None, vertex
        _bring_into_window(session, found, int(found.position[vertex]), 1)

    left, right = st.columns([3, 2])
    height = fill(_CHART_HEIGHT + 48, least=280)
    with left:
        _show_graph(session, found, row, height, pick_vertex)
    with right:
        empty = (
            "None passes the filter."
            if is_filtered
            else "There is no superbubble: between any two vertices lies a tip, a cycle, or an arc "
            "that enters or leaves. The Check page says which, for two that you choose."
        )
        rows = Rows(len(found), partial(_superbubble_rows, found))
        table(rows, "superbubbles", selected=row, on_pick=pick, height=height, empty=empty)
    _show_chart(session, found, row, partial(pick, move=False), pick_vertex)


def show_parts(session: Session, found: Superbubbles) -> None:
    parts = found.partition
    vertex = session.focus[0] if session.focus else int(parts.order[0])
    part = int(parts.part[vertex])
    # The acyclic part comes first, and is left out when it is empty.
    first = int(parts.starts[1] == 0)
    left, right = st.columns([3, 2])
    with left:
        picture(
            scenes.with_part(session_scene(around=[vertex]), parts, part),
            "graph",
            title=f"Part {part:,} of G" if parts.count - first > 1 else "G is one part",
            hint=_KINDS[parts.kind(part)],
            height=fill(10, 0.5, 260),
            on_vertex=session.choose_source,
        )
    with right:
        table(
            Rows(parts.count - first, partial(_part_rows, found, first)),
            "parts",
            selected=part - first,
            on_pick=lambda row: session.choose_source(int(parts.order[parts.starts[row + first]])),
            height=fill(10, 0.5, 260),
        )
    dag = jobs.require("Building the DAG", scenes.auxiliary_graph, parts, part)
    start = int(parts.starts[part])
    picture(
        scenes.auxiliary_scene(dag, start, int(parts.position[vertex]) - start),
        "auxiliary",
        title="Its auxiliary DAG",
        hint="Each arc from or to another part, and each back arc of the search, gives way to arcs "
        "from an artificial source and to an artificial sink. The numbers are the DFS order.",
        height=fill(10, 0.5, 260),
    )


def _row_at(found: Superbubbles, innermost: Ints, vertex: int) -> int | None:
    """The superbubble that a vertex enters or lies in, or else the one that it is the exit of."""
    if innermost[vertex] >= 0:
        return int(innermost[vertex])
    rows = np.flatnonzero(found.exit == vertex)
    return int(rows[0]) if len(rows) else None


def _selected_row(session: Session, found: Superbubbles, innermost: Ints) -> int | None:
    """The selection of any page leads here. With none, a superbubble that is easy to see does."""
    if not len(found) or session.scratch.get("outside", -1) == session.source:
        return None
    for vertex in (*session.focus[:1], *(session.superbubble or ())[:1]):
        if (row := _row_at(found, innermost, vertex)) is not None:
            break
    else:
        row = int(np.argmax((found.size > 2) & (found.size <= PART)))
    session.superbubble = int(found.entrance[row]), int(found.exit[row])
    return row


def _show_graph(
    session: Session,
    found: Superbubbles,
    row: int | None,
    height: str,
    on_vertex: Callable[[int], None],
) -> None:
    names = session.graph.names
    title, hint = counted(len(found), "superbubble"), "Click a vertex to see the one around it."
    if row is not None:
        scene = session_scene(around=scenes.members_to_draw(found, row))
        scene = scenes.with_superbubble(scene, found, row)
        title = f"⟨{names[int(found.entrance[row])]}, {names[int(found.exit[row])]}⟩"
    elif session.source is not None:
        scene = session_scene().styled({session.source: "selected"})
        hint = f"{names[session.source]} lies in none of them."
    else:
        scene = session_scene()
    picture(scene, "graph", title=title, hint=hint, height=height, on_vertex=on_vertex)


def _window(session: Session, found: Superbubbles) -> Window:
    return session.scratch.get("window") or Window(0, len(found.order))


def _bring_into_window(session: Session, found: Superbubbles, start: int, size: int) -> None:
    window, total = _window(session, found), len(found.order)
    is_inside = window.start <= start and start + size <= window.stop
    if not is_inside or window.width > max(DETAILED, 4 * size):
        width = max(DETAILED // 2, size + 2 if size < DETAILED - 2 else 1.2 * size)
        session.scratch["window"] = Window.around(start + size / 2, width, total)


def _show_chart(
    session: Session,
    found: Superbubbles,
    row: int | None,
    on_row: Callable[[int], None],
    on_vertex: Callable[[int], None],
) -> None:
    window, total = _window(session, found), len(found.order)
    middle = (window.start + window.stop) / 2
    is_near = row is not None and window.start <= found.start[row] < window.stop

    def move(to: float, width: float) -> None:
        session.scratch["window"] = Window.around(to, width, total)

    def on_zoom(low: float, high: float) -> None:
        move((low + high + 1) / 2, high - low + 1)

    def on_point(point: tuple[str, int, int]) -> None:
        kind, one, other = point
        if kind == "window":
            move((one + other) / 2, max(other - one, DETAILED // 2))
        else:
            (on_row if kind == "superbubble" else on_vertex)(int(one))

    with st.container(key="strip-order", horizontal=True, vertical_alignment="center"):
        if window.width <= DETAILED:
            about = (
                "Every superbubble is an interval. OutParent is a vertex's earliest predecessor, "
                "and OutChild its latest successor. Dotted arcs count as −1 and ∞."
            )
        else:
            about = "Drag over a stretch, or click a bar, to zoom in as far as vertices and arcs."
        st.caption(f"**The DFS order.** {about}", width="stretch")
        if total > DETAILED // 2:
            closer = float(found.start[row]) if is_near else middle
            for label, to, width, is_off in (
                ("Earlier", middle - window.width * 0.75, window.width, window.start == 0),
                ("Later", middle + window.width * 0.75, window.width, window.stop == total),
                ("Zoom in", closer, window.width / 4, window.width <= DETAILED // 4),
                ("Zoom out", middle, window.width * 4, window.width == total),
                ("All", middle, total, window.width == total),
            ):
                st.button(label, type="tertiary", on_click=move, args=(to, width), disabled=is_off)
    # In a small graph nothing is aggregated, so one figure serves every selection.
    kept = row if total > DETAILED or found.depth.max(initial=0) >= MOST_LEVELS else None
    figure = jobs.require("Plotting", interval_chart, found, window, kept)
    live_chart(figure, "intervals", _CHART_HEIGHT, on_point, on_zoom, ["superbubble", row, row])


def _superbubble_rows(found: Superbubbles, start: int, stop: int) -> pd.DataFrame:
    graph, rows = found.partition.graph, slice(start, stop)
    columns = {
        "Entrance": graph.names_of(found.entrance[rows]),
        "Exit": graph.names_of(found.exit[rows]),
        "Vertices": found.size[rows],
        "Depth": found.depth[rows],
        "Weak": found.weak[rows],
    }
    return pd.DataFrame(
        columns | ({} if graph.mirror is None else {"Hairpin": found.hairpin[rows]})
    )


def _part_rows(found: Superbubbles, first: int, start: int, stop: int) -> pd.DataFrame:
    parts = found.partition
    numbers = np.arange(first + start, first + stop)
    borders = parts.starts[first + start : first + stop + 1]
    return pd.DataFrame(
        {
            "Part": numbers,
            "Kind": [parts.kind(number) for number in numbers.tolist()],
            "First vertex": parts.graph.names_of(parts.order[borders[:-1]]),
            "Vertices": np.diff(borders) - (parts.copies[numbers] >= 0),
            "Superbubbles": np.diff(np.searchsorted(found.start, borders)),
        }
    )
