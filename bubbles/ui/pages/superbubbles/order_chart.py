"""The DFS order: a thin overview of all of it, and a stretch of it in detail."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import streamlit as st

from bubbles.algorithms.superbubbles.scan import Superbubbles
from bubbles.drawing import intervals
from bubbles.drawing.intervals import MOST_COLUMNS, OVERVIEW_CELLS, Window, Windows
from bubbles.ui import jobs
from bubbles.ui.components import STATIC, mount
from bubbles.ui.state import Session
from bubbles.ui.widgets.picture import picture
from bubbles.ui.widgets.previews import TitledScene

#: The key of the picture, and the pixels that it and the overview take.
ORDER = "order"
CHART_HEIGHT = 272
OVERVIEW_HEIGHT = 26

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

    def move(to: Windows) -> None:
        page.moved_to = to
        page.moved_with = session.superbubble

    def on_click(id: int) -> None:
        kind, number = intervals.meaning_of(id)
        if kind == "gap":
            is_first = number < windows[0].start
            edge = windows[0].start if is_first else number - 1
            move((intervals.window_from(parts, edge, -1 if is_first else 1),))
            return
        if kind == "superbubble":
            on_row(number)
        else:
            on_vertex(int(found.order[number]))
        # Nothing moves under the pointer, if all of the new selection is in view.
        ends = found.position[list(session.superbubble or session.focus)].tolist()
        if len(windows) == 1 and all(end in range(*windows[0]) for end in ends):
            move(windows)

    _show_overview(found, windows, row, move)
    shown = _titled(found, windows, row)
    picture(shown, ORDER, height=CHART_HEIGHT, width_share=1, on_vertex=on_click)


def _titled(found: Superbubbles, windows: Windows, row: int | None) -> TitledScene:
    return TitledScene(intervals.interval_scene(found, windows, row), "The DFS order", _HINT)


def _opening_windows(session: Session, found: Superbubbles, row: int | None) -> Windows:
    if row is not None:
        start = int(found.start[row])
        return intervals.windows_around(found.partition, start, int(found.size[row]))
    position = 0 if session.source is None else int(found.position[session.source])
    return intervals.windows_around(found.partition, position, 1)


def _show_overview(
    found: Superbubbles, windows: Windows, row: int | None, move: Callable[[Windows], None]
) -> None:
    total = len(found.order)

    def on_event(event: dict[str, Any]) -> None:
        first, last = sorted(min(max(int(end), 0), total - 1) for end in event["range"])
        if _FEWEST_COLUMNS <= last - first + 1 <= MOST_COLUMNS:
            move((Window(first, last + 1),))
        else:
            move(intervals.windows_around(found.partition, (first + last) // 2, 1))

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
