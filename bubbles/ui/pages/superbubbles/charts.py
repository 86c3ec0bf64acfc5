"""The chart of the DFS order, and the stretch in view."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from bubbles.algorithms.superbubbles.scan import Superbubbles
from bubbles.drawing.intervals import DETAILED, MOST_LEVELS, Window, interval_chart
from bubbles.ui import jobs
from bubbles.ui.state import Session
from bubbles.ui.widgets.figure import live_chart


@dataclass
class SuperbubblesState:
    #: The stretch of the DFS order that is in view, once the user has moved it.
    window: Window | None = None
    #: The vertex last clicked that lies in no superbubble.
    outside: int | None = None


CHART_HEIGHT = 236
_NEAR = (
    "Every superbubble is an interval. OutParent is a vertex's earliest predecessor, and OutChild "
    "its latest successor. Dotted arcs count as −1 and ∞."
)
_FAR = "Drag over a stretch, or click a bar, to zoom in as far as vertices and arcs."


def show_chart(
    session: Session,
    found: Superbubbles,
    row: int | None,
    on_row: Callable[[int], None],
    on_vertex: Callable[[int], None],
    strip: DeltaGenerator,
) -> None:
    """``strip`` is the row above the chart, which takes its caption and its buttons."""
    window = _window(session, found)
    total = len(found.order)

    def on_zoom(low: float, high: float) -> None:
        _move(session, found, (low + high + 1) / 2, high - low + 1)

    def on_point(point: tuple[str, int, int]) -> None:
        kind, one, other = point
        if kind == "window":
            _move(session, found, (one + other) / 2, max(other - one, DETAILED // 2))
        else:
            (on_row if kind == "superbubble" else on_vertex)(int(one))

    with strip:
        about = _NEAR if window.width <= DETAILED else _FAR
        st.caption(f"**The DFS order.** {about}", width="stretch")
        if total > DETAILED // 2:
            _move_buttons(session, found, row)
    # In a small graph nothing is aggregated, so one figure serves every selection.
    kept = row if total > DETAILED or found.depth.max(initial=0) >= MOST_LEVELS else None
    figure = jobs.require("Plotting", interval_chart, found, window, kept)
    live_chart(figure, "intervals", CHART_HEIGHT, on_point, on_zoom, ["superbubble", row, row])


def bring_into_window(session: Session, found: Superbubbles, start: int, size: int) -> None:
    """Move to these positions, unless they are in view and large enough to see."""
    window = _window(session, found)
    is_inside = window.start <= start and start + size <= window.stop
    if not is_inside or window.width > max(DETAILED, 4 * size):
        width = max(DETAILED // 2, size + 2 if size < DETAILED - 2 else 1.2 * size)
        _move(session, found, start + size / 2, width)


def _move_buttons(session: Session, found: Superbubbles, row: int | None) -> None:
    window = _window(session, found)
    total = len(found.order)
    middle = closer = (window.start + window.stop) / 2
    if row is not None and window.start <= found.start[row] < window.stop:
        closer = float(found.start[row])
    for label, to, width, is_off in (
        ("Earlier", middle - window.width * 0.75, window.width, window.start == 0),
        ("Later", middle + window.width * 0.75, window.width, window.stop == total),
        ("Zoom in", closer, window.width / 4, window.width <= DETAILED // 4),
        ("Zoom out", middle, window.width * 4, window.width == total),
        ("All", middle, total, window.width == total),
    ):
        args = session, found, to, width
        st.button(label, type="tertiary", on_click=_move, args=args, disabled=is_off)


def _window(session: Session, found: Superbubbles) -> Window:
    if window := session.page_state(SuperbubblesState).window:
        return window
    stop = len(found.order)
    if found.partition.graph.mirror is not None and stop > DETAILED and len(found):
        # With one strand listed, the stretch of the other would be blank.
        stop = max(int((found.start + found.size).max()), DETAILED)
    return Window(0, stop)


def _move(session: Session, found: Superbubbles, middle: float, width: float) -> None:
    session.page_state(SuperbubblesState).window = Window.around(middle, width, len(found.order))
