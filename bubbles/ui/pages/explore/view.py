"""The Explore page below its toolbar."""

from __future__ import annotations

import streamlit as st

from bubbles.core.arrays import Array
from bubbles.map.path_legs import TakenLeg
from bubbles.ui.components import fill
from bubbles.ui.pages.explore import lists, repairing, site_list, walking
from bubbles.ui.pages.explore.details import show_details
from bubbles.ui.pages.explore.exact import show_exact
from bubbles.ui.pages.explore.finding import hit_table
from bubbles.ui.pages.explore.state import LOOK, REPAIR, ExploreState
from bubbles.ui.state import Session
from bubbles.ui.widgets import controls
from bubbles.ui.widgets.map.element import ListedAreas, show_map
from bubbles.ui.widgets.map.selection import MapSelection, current_selection
from bubbles.ui.widgets.map.settings import MapSettings
from bubbles.ui.widgets.sites.panel import send_site_previews, site_panel

_SHARES = 2.75, 1
# Haplotypes and alleles need as much room as the map.
_EVEN_SHARES = 1, 1.05
_MARKS = {"superbubbles": "Superbubbles", "sites": "Sites"}


def show(session: Session, mode: str) -> None:
    if mode == LOOK:
        _show_selection(session)
        return
    tool = repairing if mode == REPAIR else walking
    main, side = st.columns(_SHARES)
    with side:
        selection = current_selection(session)
        tool.side_panel(selection)
    with main:
        tool.main_picture(selection)


def _show_selection(session: Session) -> None:
    """The picture keeps its height. Beside it are one list and, below that, the selection."""
    page = session.page_state(ExploreState)
    settings = MapSettings(session)
    selection = current_selection(session)
    is_wide = selection.sites is not None or bool(session.graph.paths)
    shares = _EVEN_SHARES if is_wide else _SHARES
    main, side = st.columns(shares)
    with side:
        listed, site_rows = _show_list(selection)
        with st.container(key="selection-panel"):
            legs = _show_panel(selection)
    with main:
        if settings.is_exact:
            way = legs[page.leg].vertices if page.leg < len(legs) else ()
            show_exact(selection, shares[0] / sum(shares), way, listed)
        else:
            show_map(selection, fill(), listed=listed, is_explored=True)
    if listed is not None and selection.sites is not None and site_rows is not None:
        send_site_previews(listed.shown, selection.sites, site_rows)


def _show_list(selection: MapSelection) -> tuple[ListedAreas | None, Array | None]:
    """The hits of Find, or else the sites or superbubbles. Also returns the listed sites."""
    sites = selection.sites
    rows = None
    as_chart = False
    height = fill(share=0.42, least=170)
    if selection.segments.is_stranded:
        if sites is not None or selection.session.graph.paths:
            height = fill(share=0.28, least=150)  # Haplotypes or legs are shown below.
        with st.container(key="list-controls", horizontal=True, vertical_alignment="center"):
            _mark_switch(selection)
            if sites is not None:
                rows = site_list.site_controls(selection, sites)
                as_chart = controls.toggle("Chart", "sites.chart")
    if sites is not None and rows is not None and as_chart and len(rows):
        site_list.show_chart(selection, sites, rows)
        if not selection.session.page_state(ExploreState).find.strip():
            return None, None
    if selection.session.page_state(ExploreState).find.strip():
        hit_table(selection, height)
        return None, None
    if sites is None or rows is None:
        return lists.superbubble_table(selection, height), None
    return site_list.site_table(selection, sites, rows, height), rows


def _show_panel(selection: MapSelection) -> list[TakenLeg]:
    """What was asked for comes first: a segment's facts, or a site's haplotypes."""
    session = selection.session
    site = selection.site
    facts_first = site is None or selection.vertex is not None
    if facts_first:
        show_details(selection)
    if selection.sites is not None and site is not None:
        with st.container(key="site-panel"):
            site_panel(session, selection.sites, site)
        if not facts_first:
            show_details(selection)
        return []
    legs = lists.chosen_legs(session)
    if legs:
        lists.leg_table(session, legs)
    return legs


def _mark_switch(selection: MapSelection) -> None:
    settings = MapSettings(selection.session)
    value = "superbubbles" if selection.sites is None else "sites"
    st.segmented_control(
        "Mark",
        list(_MARKS),
        format_func=_MARKS.__getitem__,
        required=True,
        label_visibility="collapsed",
        **controls.bound("explore-mark", value, settings.choose_mark),
    )
