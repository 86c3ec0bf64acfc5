"""The sites of a sequence graph: as a table or a chart, with their filter and downloads."""

from __future__ import annotations

import csv
import io
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import pandas as pd
import streamlit as st

from bubbles.core.arrays import Array
from bubbles.core.errors import OptionError
from bubbles.core.regions import Region, contig_of
from bubbles.core.words import counted
from bubbles.ui import jobs
from bubbles.ui.pages.explore.lists import area_table, go_to_area
from bubbles.ui.pages.explore.state import LOOK, MODE, ExploreState
from bubbles.ui.state import Session
from bubbles.ui.text import file_name, plain, spreadsheet_tsv
from bubbles.ui.widgets import controls
from bubbles.ui.widgets.controls import bound
from bubbles.ui.widgets.figure import live_chart
from bubbles.ui.widgets.map.element import ListedAreas
from bubbles.ui.widgets.map.selection import MapSelection
from bubbles.ui.widgets.map.settings import MapSettings
from bubbles.ui.widgets.sites.reference import current_genes, current_reference
from bubbles.ui.widgets.table import Rows
from bubbles.variant_sites.files import PLACED_FORMATS
from bubbles.variant_sites.files.writing import why_not_writable, write_sites
from bubbles.variant_sites.finder import Sites
from bubbles.variant_sites.gene_spans import locate
from bubbles.variant_sites.kinds import KINDS
from bubbles.variant_sites.legs import LegSupport
from bubbles.variant_sites.pictures.overview import SiteAxis, axis_of, chromosomes, site_chart
from bubbles.variant_sites.selection import select_sites, why_none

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


SUPERBUBBLES_VIEW = "superbubbles.view"
_CHART_HEIGHT = 200
_MOST_LEGS = 3
_ORDERS = {"size": "Largest first", "position": "In order"}
_FORMATS = {"tsv": "TSV", "bed": "BED", "vcf": "VCF", "fasta": "FASTA"}


def adopt_sites_view(session: Session, *, is_link: bool = False) -> bool:
    """Show sites here if saved options ask for them on the Superbubbles page, and say if so.

    Version 1.0 had them there, and by default for a graph with a reference. Its links name no
    view in that case, while later ones always do.
    """
    view = session.options.get(SUPERBUBBLES_VIEW)
    is_asked = view == "Sites"
    if is_asked:
        del session.options[SUPERBUBBLES_VIEW]
    if session.graph.mirror is None:
        return False
    if is_asked or (is_link and view is None and current_reference(session) is not None):
        if len(session.focus) == 2:
            session.bubble = None
        turn_to_sites(session)
        return True
    return False


def turn_to_sites(session: Session) -> None:
    """Set the Explore page to show the chosen site."""
    settings = MapSettings(session)
    settings.choose_mark("sites")
    settings.show_exactly(False)
    settings.fly_to_selection()
    session.options[MODE] = LOOK
    session.page_state(ExploreState).find = ""


def site_controls(selection: MapSelection, sites: Sites) -> Array:
    """The filter and the download. Returns the sites that pass, at the place in Find if any."""
    session = selection.session
    with st.popover("Filter", key="filter"):
        filters = _filters(sites)
        by_size = controls.switch("Order", "sites.order", _ORDERS) == "size"
    rows = jobs.require("Filtering", _listed, sites, filters, _found(session, sites), by_size)
    _download_menu(session, sites, rows)
    page = session.page_state(ExploreState)
    if not page.has_opened and not session.focus and len(rows):
        # The page opens on the largest site, under the whole map.
        largest = rows[np.argmax(sites.longest[rows])]
        selection.choose_area(int(sites.start[largest]), int(sites.end[largest]))
        MapSettings(session).stay()
    page.has_opened = True
    return rows


def site_table(selection: MapSelection, sites: Sites, rows: Array, height: str) -> ListedAreas:
    support = jobs.require("Counting the legs", LegSupport, sites)
    page = partial(_site_rows, sites, support, rows)
    row = selection.site
    return area_table(
        selection,
        "sites",
        (sites.start[rows], sites.end[rows]),
        Rows(len(rows), partial(page, False), partial(page, True)),
        None if row is None else (int(sites.start[row]), int(sites.end[row])),
        height,
        "No site passes the filter." if len(sites) else why_none(sites),
    )


def show_chart(selection: MapSelection, sites: Sites, rows: Array) -> None:
    """The same sites by position and size, in place of their table."""
    chart = ReferenceChart(selection.session, sites, rows, selection.site)
    with st.container(gap=None):
        with st.container(key="strip-chart", horizontal=True, vertical_alignment="center"):
            chart.show_buttons()
        chart.show(
            _CHART_HEIGHT, lambda row: go_to_area(selection, sites.start[row], sites.end[row])
        )


def _found(session: Session, sites: Sites) -> Region | None:
    text = session.page_state(ExploreState).find.strip()
    if not text or sites.reference is None or text in session.graph.paths:
        return None
    try:
        return locate(sites.reference, current_genes(session), text)
    except OptionError:  # The list of hits says why.
        return None


class _Filters(NamedTuple):
    kind: str
    min_length: int
    min_change: int
    outermost: bool


def _listed(sites: Sites, filters: _Filters, region: Region | None, by_size: bool) -> Array:
    return select_sites(
        sites,
        kinds=[filters.kind] if filters.kind in KINDS else [],
        region=region,
        min_length=filters.min_length,
        min_change=filters.min_change,
        outermost=filters.outermost,
        largest=len(sites) if by_size else None,
    )


def _filters(sites: Sites) -> _Filters:
    counts = np.bincount(sites.kind, minlength=len(KINDS)).tolist()
    kinds = {kind: f"{kind} ({n:,})" for kind, n in zip(KINDS, counts, strict=True) if n}
    return _Filters(
        kind=controls.switch("Kind", "sites.kind", {"all": "All kinds"} | kinds),
        min_length=controls.number("Least bases of the longest allele", "sites.min_length", 0),
        min_change=controls.number("Least bases gained or lost", "sites.min_change", 0),
        outermost=controls.toggle("Only the outermost", "sites.outermost"),
    )


def _sites_file(sites: Sites, rows: Array, format_name: str) -> bytes:
    stream = io.BytesIO()
    write_sites(sites, np.sort(rows), stream, format_name, on_genome=format_name in PLACED_FORMATS)
    if format_name != "tsv":
        return stream.getvalue()
    text = io.StringIO(stream.getvalue().decode(errors="replace"), newline="")
    return spreadsheet_tsv(csv.reader(text, "excel-tab")).encode()


def _download_menu(session: Session, sites: Sites, rows: Array) -> None:
    menu = st.popover("Download", key="download-sites", on_change="rerun")
    if not menu.open:
        return

    with menu, st.container(width=340):
        st.caption(f"The {counted(len(rows), 'site')} in the table")
        for name, title in _FORMATS.items():
            reason = why_not_writable(sites, name, on_genome=name in PLACED_FORMATS)
            file = file_name(session.name, f"-sites.{name}")
            make = partial(_sites_file, sites, rows, name)
            st.download_button(title, make, file, on_click="ignore", disabled=bool(reason))
            if reason:
                st.caption(plain(reason))


def _site_rows(
    sites: Sites, support: LegSupport, listed: Array, whole: bool, start: int, stop: int
) -> pd.DataFrame:
    rows = listed[start:stop]
    graph = sites.graph
    columns: dict[str, object] = {"Kind": [sites.kind_of(row) for row in rows]}
    if sites.on_reference.any():
        columns["Position"] = [_position(sites, row, whole) for row in rows]
    elif not whole:
        columns["Start"] = graph.names_of(sites.start[rows])
    for title, lengths in ("Shortest", sites.shortest[rows]), ("Longest", sites.longest[rows]):
        columns[title] = pd.arrays.IntegerArray(lengths, lengths < 0)
    columns["Change"] = pd.arrays.IntegerArray(sites.length_change[rows], sites.shortest[rows] < 0)
    legs = support.of(rows)
    if legs.coverage is not None:
        columns["Coverage"] = _by_leg(legs.coverage, legs.bounds, whole)
    # On the page, there is room for only one measure of support.
    if legs.crossings is not None and (whole or legs.coverage is None):
        columns["Paths" if whole else "Paths by leg"] = _by_leg(legs.crossings, legs.bounds, whole)
    if whole:  # On the page, the panel of the chosen site has these.
        columns["Start"] = graph.names_of(sites.start[rows])
        columns["End"] = graph.names_of(sites.end[rows])
        columns["Depth"] = sites.depth[rows]
        columns["Chain"] = sites.chain[rows]
    return pd.DataFrame(columns)


def _by_leg(values: Array, bounds: Array, whole: bool) -> list[str]:
    """For each site, the values of its legs in one cell."""
    texts = ["–" if np.isnan(value) else f"{round(value, 1):g}" for value in values.tolist()]
    cells = []
    for first, past in pairwise(bounds):
        own = texts[first:past]
        if whole:
            cells.append("/".join(own))
            continue
        if len(own) > _MOST_LEGS:
            own = [*own[:_MOST_LEGS], "…"]
        cells.append("\u2060/\u2060".join(own))  # Word joiners keep the numbers on one line.
    return cells


def _position(sites: Sites, row: int, whole: bool) -> str:
    """In the table, the first base. The site's picture names a lone chromosome."""
    region = sites.region(row)
    if region is None or sites.reference is None:
        return ""
    text = str(region if whole else region.shortened()._replace(last=region.first))
    if not whole and len(sites.reference.pieces) == 1:
        text = f"{region.first:,}"
    return text if sites.on_reference[row] else f"in\u00a0{text}"
