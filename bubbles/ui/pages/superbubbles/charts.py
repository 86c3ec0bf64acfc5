"""The charts of the DFS order and of the sites along the reference, and the stretch in view."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from bubbles.algorithms.superbubbles.scan import Superbubbles
from bubbles.core.arrays import Array
from bubbles.core.regions import Region, contig_of
from bubbles.drawing.intervals import DETAILED, MOST_LEVELS, Window, interval_chart
from bubbles.ui import jobs
from bubbles.ui.state import Session
from bubbles.ui.widgets.controls import bound
from bubbles.ui.widgets.figure import live_chart
from bubbles.ui.widgets.sites.reference import current_genes
from bubbles.variant_sites.finder import Sites
from bubbles.variant_sites.pictures.overview import SiteAxis, axis_of, chromosomes, site_chart


@dataclass
class SuperbubblesState:
    #: The stretch of the DFS order that is in view, once the user has moved it.
    window: Window | None = None
    #: The vertex last clicked that lies in no superbubble.
    outside: int | None = None
    #: The stretch of the reference that is in view, and the site that was chosen when it was set.
    stretch: Region | None = None
    stretch_site: int | None = None
    #: The text in Find, the place that the list of sites is cut to, and what went wrong.
    asked: str = ""
    found: Region | None = None
    remark: str = ""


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


_NARROWEST = 20


class ReferenceChart:
    """It shows the chosen site's chromosome, unless the user has turned to another since."""

    def __init__(self, session: Session, sites: Sites, rows: Array, selected: int | None) -> None:
        self._session = session
        self._sites = sites
        self._selected = selected
        self._state = session.page_state(SuperbubblesState)
        self._chroms = chromosomes(sites)
        own = None if selected is None else sites.region(selected)
        window = self._state.stretch
        if window and window.chrom not in (self._chroms or [""]):
            window = None
        is_moved = self._state.stretch_site == selected
        if window and own and not is_moved and not _overlap(own, window):
            window = None
        chrom = (window or own or Region(next(iter(self._chroms), ""), 0, 0)).chrom
        self._axis: SiteAxis = axis_of(sites, rows, chrom or None)
        self._window = window or self._axis.whole

    def show_buttons(self) -> None:
        window = self._window
        whole = self._axis.whole
        if len(self._chroms) > 1:
            st.selectbox(
                "Chromosome",
                self._chroms,
                format_func=contig_of,
                label_visibility="collapsed",
                width=130,
                **bound("chromosome", whole.chrom, self._turn_to),
            )
        width = window.last - window.first + 1
        middle = (window.first + window.last) / 2
        own = None if self._selected is None else self._sites.region(self._selected)
        closer = (own.first + own.last) / 2 if own and _overlap(own, window) else middle
        for label, to, size, is_off in (
            ("Zoom in", closer, width / 4, width <= _NARROWEST),
            ("Zoom out", middle, width * 4, window == whole),
            ("All", middle, float("inf"), window == whole),
        ):
            st.button(label, type="tertiary", on_click=self._move, args=(to, size), disabled=is_off)

    def show(self, height: int, on_site: Callable[[int], object]) -> None:
        def on_point(point: object) -> None:
            if isinstance(point, list) and point[-1:] and point[-1] in range(len(self._sites)):
                on_site(int(point[-1]))

        def on_zoom(low: float, high: float) -> None:
            self._move((low + high) / 2, high - low)

        genes = current_genes(self._session)
        figure = site_chart(self._sites, self._axis, self._window, genes, self._selected)
        live_chart(figure, "site-chart", height, on_point, on_zoom, [])

    def _turn_to(self, chrom: str) -> None:
        self._state.stretch = axis_of(self._sites, self._axis.rows[:0], chrom).whole
        self._state.stretch_site = self._selected

    def _move(self, middle: float, width: float) -> None:
        self._state.stretch = _stretch_around(self._axis.whole, middle, width)
        self._state.stretch_site = self._selected


def _stretch_around(whole: Region, middle: float, width: float) -> Region:
    size = round(min(max(width, _NARROWEST), whole.last - whole.first + 1))
    first = min(max(round(middle - size / 2), whole.first), whole.last - size + 1)
    return Region(whole.chrom, first, first + size - 1)


def _overlap(site: Region, window: Region) -> bool:
    return (
        site.chrom == window.chrom and site.first <= window.last and window.first <= site.last + 1
    )
