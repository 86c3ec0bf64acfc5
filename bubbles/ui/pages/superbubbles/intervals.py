"""Superbubbles in the graph, in a table and as intervals, with one selection for all three."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import nullcontext
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
import streamlit as st

from bubbles.algorithms.superbubbles.scan import Superbubbles, find_superbubbles
from bubbles.core.arrays import Array, Ints
from bubbles.core.labels import label_of
from bubbles.diagnosis.amounts import single_arcs, superbubble_count
from bubbles.drawing import intervals
from bubbles.drawing import superbubbles as scenes
from bubbles.drawing.graphs import PART, is_crowded
from bubbles.drawing.intervals import (
    MOST_COLUMNS,
    OVERVIEW_CELLS,
    USUAL_WIDTH,
    Window,
    Windows,
    superbubble_name,
)
from bubbles.ui import jobs
from bubbles.ui.components import GAP, STATIC, fill, mount
from bubbles.ui.state import Session
from bubbles.ui.widgets import controls
from bubbles.ui.widgets.bubble_choice import names_with_labels
from bubbles.ui.widgets.picture import picture, session_scene
from bubbles.ui.widgets.previews import Pictures, TitledScene, send_previews
from bubbles.ui.widgets.sites.reference import current_reference, current_sites
from bubbles.ui.widgets.table import Rows, Sorting, table
from bubbles.variant_sites.finder import Sites
from bubbles.variant_sites.pictures.tube_map import site_title

#: The key of the picture, and the pixels that it and the overview take.
ORDER = "order"
CHART_HEIGHT = 272
OVERVIEW_HEIGHT = 26

# Beside a crowded graph, the order is this high, and its stretch this wide.
_HEIGHT_BESIDE = 320
_WIDTH_BESIDE = 500
_FEWEST_COLUMNS = 8
_HINT = (
    "Every superbubble is an interval. OutParent is a vertex's earliest predecessor, and OutChild "
    "its latest successor."
)


@dataclass
class SuperbubblesState:
    #: Where the user has moved in the order. It holds until another superbubble is selected.
    moved_to: Windows = ()
    moved_with: tuple[int, int] | None = None
    #: The vertex last clicked that lies in no superbubble.
    outside: int | None = None


def order_picture(session: Session, found: Superbubbles, row: int | None) -> TitledScene:
    """The picture that opens when this row is selected."""
    return _titled(found, _opening_windows(session, found, row), row)


def show_order(
    session: Session,
    found: Superbubbles,
    row: int | None,
    on_row: Callable[[int], None],
    on_vertex: Callable[[int], None],
) -> None:
    page = session.page_state(SuperbubblesState)
    if page.moved_with != session.superbubble:
        page.moved_to = ()
    windows = page.moved_to or _opening_windows(session, found, row)
    parts = found.partition
    room = _room(session)

    def move(to: Windows) -> None:
        page.moved_to = to
        page.moved_with = session.superbubble

    def on_click(id: int) -> None:
        kind, number = intervals.meaning_of(id)
        if kind == "gap":
            is_first = number < windows[0].start
            edge = windows[0].start if is_first else number - 1
            move((intervals.window_from(parts, edge, -1 if is_first else 1, room),))
            return
        if kind == "superbubble":
            on_row(number)
        else:
            on_vertex(int(found.order[number]))
        # Nothing moves under the pointer, if all of the new selection is in view.
        ends = found.position[list(session.superbubble or session.focus)].tolist()
        if len(windows) == 1 and all(end in range(*windows[0]) for end in ends):
            move(windows)

    _show_overview(found, windows, row, room, move)
    shown = _titled(found, windows, row)
    height = CHART_HEIGHT if room == USUAL_WIDTH else _HEIGHT_BESIDE
    picture(shown, ORDER, height=height, on_vertex=on_click)


def _room(session: Session) -> float:
    return _WIDTH_BESIDE if is_crowded(session.graph) else USUAL_WIDTH


def _titled(found: Superbubbles, windows: Windows, row: int | None) -> TitledScene:
    return TitledScene(intervals.interval_scene(found, windows, row), "The DFS order", _HINT)


def _opening_windows(session: Session, found: Superbubbles, row: int | None) -> Windows:
    room = _room(session)
    if row is not None:
        start = int(found.start[row])
        return intervals.windows_around(found.partition, start, int(found.size[row]), room)
    position = 0 if session.source is None else int(found.position[session.source])
    return intervals.windows_around(found.partition, position, 1, room)


def _show_overview(
    found: Superbubbles,
    windows: Windows,
    row: int | None,
    room: float,
    move: Callable[[Windows], None],
) -> None:
    total = len(found.order)

    def on_event(event: dict[str, Any]) -> None:
        first, last = sorted(min(max(int(end), 0), total - 1) for end in event["range"])
        if _FEWEST_COLUMNS <= last - first + 1 <= MOST_COLUMNS:
            move((Window(first, last + 1),))
        else:
            move(intervals.windows_around(found.partition, (first + last) // 2, 1, room))

    data = {
        "total": total,
        "cells": min(total, OVERVIEW_CELLS),
        "marks": jobs.require("Plotting", intervals.overview, found),
        "windows": windows,
        "selected": None if row is None else [int(found.start[row]), int(found.size[row])],
        "height": OVERVIEW_HEIGHT,
    }
    st.html(STATIC / "order_overview.css")
    mount(STATIC / "order_overview.js", "order-overview", data, on_event)


def listed(session: Session) -> tuple[Superbubbles | None, bool]:
    """The filter's controls, then the superbubbles that pass, and whether it leaves some out."""
    graph = session.graph
    with st.popover("Filter", key="filter"):
        weak = controls.toggle(
            "Include weak ones", "superbubbles.weak", help="With an arc from exit to entrance"
        )
        outermost = controls.toggle("Only the outermost", "superbubbles.outermost")
        least = controls.number("Least number of vertices", "superbubbles.min_size", 2, 2)
        both = graph.mirror is not None and controls.toggle("Both strands", "both_strands")
    label = "Finding superbubbles"
    found = jobs.run(label, find_superbubbles, graph, weak=weak, both_strands=both)
    if found is None:
        return None, False
    kept = jobs.run(label, Superbubbles.filtered, found, min_size=least, outermost=outermost)
    return kept, kept is not None and len(kept) < len(found)


def show_intervals(session: Session, found: Superbubbles, is_filtered: bool) -> None:
    innermost = jobs.require("Nesting", Superbubbles.innermost, found)
    row = _selected_row(session, found, innermost)
    sites = current_sites(session) if current_reference(session) else None

    def pick(chosen: int) -> None:
        session.choose_superbubble(int(found.entrance[chosen]), int(found.exit[chosen]))
        session.page_state(SuperbubblesState).moved_to = ()

    def pick_vertex(vertex: int) -> None:
        if (around := _row_at(found, innermost, vertex)) is not None:
            pick(around)
            return
        session.choose_source(vertex)
        session.superbubble = None
        session.page_state(SuperbubblesState).outside = vertex
        session.page_state(SuperbubblesState).moved_to = ()

    left, right = st.columns([3, 2])
    # A crowded graph needs the full height, so the order goes under the table.
    is_tall = is_crowded(session.graph)
    height = fill(CHART_HEIGHT + OVERVIEW_HEIGHT + GAP, least=280)
    if is_tall:
        height = fill(_HEIGHT_BESIDE + OVERVIEW_HEIGHT + GAP, least=180)
    with left:
        scene = _picture_of(session, found, sites, row)
        picture(scene, "graph", height=fill() if is_tall else height, on_vertex=pick_vertex)
    with right:
        empty = (
            "None passes the filter."
            if is_filtered
            else "There is no superbubble: between any two vertices lies a tip, a cycle, or an arc "
            "that enters or leaves. The Check page says which, for two that you choose."
        )
        rows = _rows(found, sites)
        shown = table(rows, "superbubbles", selected=row, on_pick=pick, height=height, empty=empty)
    with right if is_tall else nullcontext():
        show_order(session, found, row, pick, pick_vertex)

    def preview(chosen: int) -> Pictures:
        graph = _picture_of(session, found, sites, chosen)
        return {"graph": graph, ORDER: order_picture(session, found, chosen)}

    send_previews(shown, preview)


def _row_at(found: Superbubbles, innermost: Ints, vertex: int) -> int | None:
    """The superbubble that a vertex enters or lies in, or else the one that it is the exit of."""
    if innermost[vertex] >= 0:
        return int(innermost[vertex])
    rows = np.flatnonzero(found.exit == vertex)
    return int(rows[0]) if len(rows) else None


def _selected_row(session: Session, found: Superbubbles, innermost: Ints) -> int | None:
    """The selection of any page leads here. With none, a superbubble that is easy to see does."""
    outside = session.page_state(SuperbubblesState).outside
    if not len(found) or (outside is not None and outside == session.source):
        return None
    for vertex in (*session.focus[:1], *(session.superbubble or ())[:1]):
        if (row := _row_at(found, innermost, vertex)) is not None:
            break
    else:
        row = int(np.argmax((found.size > 2) & (found.size <= PART)))
    session.superbubble = int(found.entrance[row]), int(found.exit[row])
    return row


def _picture_of(
    session: Session, found: Superbubbles, sites: Sites | None, row: int | None
) -> TitledScene:
    title = superbubble_count(session.graph, len(found), int(single_arcs(found).sum()))
    hint = "Click a vertex to see the superbubble around it."
    if row is not None:
        scene = session_scene(around=scenes.members_to_draw(found, row))
        scene = scenes.with_superbubble(scene, found, row)
        title = superbubble_name(found, row)
        if sites and (site := sites.row_of(found.entrance[row], found.exit[row])) is not None:
            title += f": {site_title(sites, site)}"
    elif session.source is not None:
        scene = session_scene().styled({session.source: "selected"})
        hint = f"{label_of(session.graph, session.source)} lies in none of them."
    else:
        scene = session_scene()
    return TitledScene(scene, title, hint)


def _rows(found: Superbubbles, sites: Sites | None) -> Rows:
    shown = partial(_frame, found, sites, False)
    return Rows(
        len(found),
        lambda start, stop: shown(slice(start, stop)),
        lambda start, stop: _frame(found, sites, True, slice(start, stop)),
        Sorting({"Vertices": found.size, "Depth": found.depth}, shown),
    )


def _frame(
    found: Superbubbles, sites: Sites | None, whole: bool, rows: slice | Array
) -> pd.DataFrame:
    graph = found.partition.graph
    columns: dict[str, object] = {
        "Entrance": names_with_labels(graph, found.entrance[rows].tolist()),
        "Exit": names_with_labels(graph, found.exit[rows].tolist()),
    }
    if sites is not None:
        regions = map(sites.region_between, found.entrance[rows], found.exit[rows])
        columns["Position"] = [str(region.shortened()) if region else "" for region in regions]
    columns["Vertices"] = found.size[rows]
    columns["Depth"] = found.depth[rows]
    # On the page, a column that says "no" throughout only takes room.
    if whole or found.weak.any():
        columns["Weak"] = found.weak[rows]
    if graph.mirror is not None and (whole or found.hairpin.any()):
        columns["Hairpin"] = found.hairpin[rows]
    return pd.DataFrame(columns)
