"""The chart of the sites along the reference, and the stretch in view."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import streamlit as st

from bubbles.core.arrays import Array
from bubbles.core.regions import Region, contig_of
from bubbles.ui.state import Session
from bubbles.ui.widgets.controls import bound
from bubbles.ui.widgets.figure import live_chart
from bubbles.ui.widgets.sites.reference import current_genes
from bubbles.variant_sites.finder import Sites
from bubbles.variant_sites.pictures.overview import SiteAxis, axis_of, chromosomes, site_chart

_NARROWEST = 20


@dataclass
class _ChartState:
    #: The stretch of the reference that is in view, and the site that was chosen when it was set.
    stretch: Region | None = None
    stretch_site: int | None = None


class ReferenceChart:
    """It shows the chosen site's chromosome, unless the user has turned to another since."""

    def __init__(self, session: Session, sites: Sites, rows: Array, selected: int | None) -> None:
        self._session = session
        self._sites = sites
        self._selected = selected
        self._state = session.page_state(_ChartState)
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
        # Beside the map, the legend takes two rows, which would cover the title.
        figure.update_layout(
            legend={"x": 0, "xanchor": "left", "y": 0, "yanchor": "bottom", "yref": "container"},
            margin={"b": 76},
        )
        live_chart(figure, "site-chart", height, on_point, on_zoom)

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
