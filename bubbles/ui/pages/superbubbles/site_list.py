"""The sites of a sequence graph: along the reference, in a table, and the chosen one's alleles."""

from __future__ import annotations

import csv
import io
from functools import partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import pandas as pd
import streamlit as st

from bubbles.core.arrays import Array
from bubbles.core.errors import BubblesError, OptionError
from bubbles.core.regions import Region
from bubbles.core.words import counted
from bubbles.ui import jobs
from bubbles.ui.components import fill
from bubbles.ui.pages.superbubbles.reference_chart import ReferenceChart, SitesState
from bubbles.ui.state import Session
from bubbles.ui.text import file_name, plain, spreadsheet_tsv
from bubbles.ui.widgets import controls
from bubbles.ui.widgets.sites.panel import send_site_previews, site_panel
from bubbles.ui.widgets.sites.reference import choose_site, chosen_site, current_genes
from bubbles.ui.widgets.table import Rows, table
from bubbles.variant_sites.files import PLACED_FORMATS
from bubbles.variant_sites.files.writing import why_not_writable, write_sites
from bubbles.variant_sites.finder import Sites
from bubbles.variant_sites.gene_spans import locate
from bubbles.variant_sites.kinds import KINDS
from bubbles.variant_sites.legs import LegSupport
from bubbles.variant_sites.selection import select_sites, why_none
from bubbles.variant_sites.snarls.tree import NO_ROW

_CHART_HEIGHT = 150
_MOST_LEGS = 3
_ORDERS = {"size": "Largest first", "position": "In order"}
_FORMATS = {"tsv": "TSV", "bed": "BED", "vcf": "VCF", "fasta": "FASTA"}


def show_sites(session: Session, sites: Sites) -> None:
    if not len(sites):
        st.info(why_none(sites))
        return
    state = session.page_state(SitesState)
    with st.container(key="strip-sites", horizontal=True, vertical_alignment="center"):
        _find_box(session, sites)
        filters = _filter_menu(sites)
        by_size = controls.switch("Order", "sites.order", _ORDERS) == "size"
        everywhere = jobs.require("Filtering", _listed, sites, filters, None, by_size)
        rows = jobs.require("Filtering", _listed, sites, filters, state.found, by_size)
        row = chosen_site(session, sites)
        if row is None and len(rows):
            row = int(rows[np.argmax(sites.longest[rows])])
        _download_menu(session, sites, rows)
        where = f" at {state.found.shortened()}" if state.found else ""
        st.caption(plain(state.remark or counted(len(rows), "site") + where), width="stretch")
        chart = ReferenceChart(session, sites, everywhere, row)
        chart.show_buttons()

    def pick(chosen: int) -> None:
        choose_site(session, sites.start[chosen], sites.end[chosen])

    chart.show(_CHART_HEIGHT, pick)
    left, right = st.columns([3, 2])
    with right:
        support = jobs.require("Counting the legs", LegSupport, sites)
        page = partial(_site_rows, sites, support, rows)
        shown = table(
            Rows(len(rows), partial(page, False), partial(page, True)),
            "sites",
            selected=next(iter(np.flatnonzero(rows == row).tolist()), None),
            on_pick=lambda place: pick(rows[place]),
            height=fill(_CHART_HEIGHT + 72, least=300),
            empty="No site passes the filter.",
        )
    if row is not None:
        with left:
            site_panel(session, sites, row)
        send_site_previews(shown, sites, rows)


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


def _filter_menu(sites: Sites) -> _Filters:
    counts = np.bincount(sites.kind, minlength=len(KINDS)).tolist()
    kinds = {kind: f"{kind} ({n:,})" for kind, n in zip(KINDS, counts, strict=True) if n}
    with st.popover("Filter", key="filter"):
        return _Filters(
            kind=controls.switch("Kind", "sites.kind", {"all": "All kinds"} | kinds),
            min_length=controls.number("Least bases of the longest allele", "sites.min_length", 0),
            min_change=controls.number("Least bases gained or lost", "sites.min_change", 0),
            outermost=controls.toggle("Only the outermost", "sites.outermost"),
        )


def _find_box(session: Session, sites: Sites) -> None:
    state = session.page_state(SitesState)

    def find(text: str) -> None:
        state.asked = text
        state.found = None
        state.remark = ""
        try:
            if text.strip():
                _find(session, sites, text.strip())
        except BubblesError as error:
            state.remark = str(error)

    hint = "Segment" if sites.reference is None else "Position, gene or segment"
    with st.container(key="labelled-find-site", width="content"):
        st.text_input(
            "Find", placeholder=hint, width=250, **controls.bound("find-site", state.asked, find)
        )


def _find(session: Session, sites: Sites, text: str) -> None:
    """Choose the largest site at a place, or the innermost one at a segment."""
    state = session.page_state(SitesState)
    graph = sites.graph
    name = next((each for each in (text, f"{text}+") if each in graph.names), None)
    if name is not None:
        vertex = graph.vertex(name)
        rows = [sites.holder[vertex], sites.entered[vertex], sites.entered[sites.mirror[vertex]]]
        rows = [row for row in rows if row != NO_ROW]
        where = name
    elif sites.reference and (region := locate(sites.reference, current_genes(session), text)):
        rows = sites.at(region).tolist()
        where = str(region.shortened())
        state.found = region if rows else None
        state.stretch = None
        if not rows and (rows := sites.nearest(region)):
            state.remark = f"No site is at {where}. This is the nearest."
    else:
        raise OptionError(f"No segment, gene or position is called {text!r}.")
    if not rows:
        raise OptionError(f"No site is at {where}.")
    choose_site(session, sites.start[rows[0]], sites.end[rows[0]])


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
    for title, lengths in ("Shortest", sites.shortest[rows]), ("Longest", sites.longest[rows]):
        columns[title] = pd.arrays.IntegerArray(lengths, lengths < 0)
    columns["Change"] = pd.arrays.IntegerArray(sites.length_change[rows], sites.shortest[rows] < 0)
    legs = support.of(rows)
    if legs.coverage is not None:
        columns["Coverage"] = _by_leg(legs.coverage, legs.bounds, whole)
    # On the page, there is room for only one measure of support.
    if legs.crossings is not None and (whole or legs.coverage is None):
        columns["Paths"] = _by_leg(legs.crossings, legs.bounds, whole)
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
    """In the table, the first base. The chart above it names a lone chromosome."""
    region = sites.region(row)
    if region is None or sites.reference is None:
        return ""
    text = str(region if whole else region.shortened()._replace(last=region.first))
    if not whole and len(sites.reference.pieces) == 1:
        text = f"{region.first:,}"
    return text if sites.on_reference[row] else f"in\u00a0{text}"
