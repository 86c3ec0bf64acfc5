"""The Explore page below its toolbar."""

from __future__ import annotations

import streamlit as st

from bubbles.ui.components import fill
from bubbles.ui.pages.explore import lists, repairing, walking
from bubbles.ui.pages.explore.details import show_details
from bubbles.ui.pages.explore.exact import show_exact
from bubbles.ui.pages.explore.finding import hit_table
from bubbles.ui.pages.explore.state import LOOK, REPAIR, ExploreState
from bubbles.ui.state import Session
from bubbles.ui.widgets import controls
from bubbles.ui.widgets.map.element import show_map
from bubbles.ui.widgets.map.selection import MapSelection, current_selection
from bubbles.ui.widgets.map.settings import MapSettings
from bubbles.ui.widgets.sites.panel import site_panel

_SHARES = 2.75, 1
_MARKS = {"superbubbles": "Superbubbles", "sites": "Sites"}
# About the pixels that a laptop gives the exact drawing, and the share that it keeps above a panel.
_ROOM = (960, 480)
_SHARE_ABOVE_PANEL = 0.56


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
    page = session.page_state(ExploreState)
    settings = MapSettings(session)
    main, side = st.columns(_SHARES)
    with side:
        selection = current_selection(session)
        listed = None
        height = fill(share=0.42, least=170)
        if page.find.strip():
            hit_table(selection, height)
        else:
            if selection.segments.is_stranded:
                _mark_switch(selection)
                height = fill(110, share=0.42, least=170)
            if selection.sites is None:
                listed = lists.superbubble_table(selection, height)
            else:
                listed = lists.site_table(selection, selection.sites, height)
        show_details(selection)
    with main:
        site = selection.site
        legs = lists.chosen_legs(session) if site is None else []
        # The picture makes room for what was asked for, and not for what lies around a segment.
        share = _SHARE_ABOVE_PANEL if selection.vertex is None and (legs or site is not None) else 1
        if settings.is_exact:
            way = legs[page.leg].vertices if page.leg < len(legs) else ()
            show_exact(selection, fill(54, share, 260), (_ROOM[0], int(share * _ROOM[1])), way)
        else:
            show_map(selection, fill(0, share), listed=listed, is_explored=True)
        if selection.sites is not None and site is not None:
            site_panel(session, selection.sites, site)
        elif legs:
            lists.leg_table(session, legs)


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
