"""The lists beside the map: superbubbles, and the legs that paths take."""

from __future__ import annotations

from functools import partial

import numpy as np
import pandas as pd
import streamlit as st

from bubbles.algorithms.segments import Segments
from bubbles.algorithms.superbubbles.scan import find_superbubbles
from bubbles.core.arrays import Array, offsets_of
from bubbles.core.graph import Graph
from bubbles.diagnosis.amounts import single_arcs
from bubbles.map.path_legs import TakenLeg, legs_taken
from bubbles.ui import jobs
from bubbles.ui.pages.explore.state import ExploreState
from bubbles.ui.state import Session
from bubbles.ui.text import path_text
from bubbles.ui.widgets.map.element import ListedAreas
from bubbles.ui.widgets.map.selection import MapSelection
from bubbles.ui.widgets.map.settings import MapSettings
from bubbles.ui.widgets.table import Rows, table
from bubbles.variant_sites.finder import Sites

_PATHS_NAMED = 2
_ENDS = "Entrance", "Exit"


def superbubble_table(selection: MapSelection, height: str) -> ListedAreas:
    """Those with an interior, the largest first."""
    graph = selection.session.graph
    rows = jobs.require("Sorting superbubbles", _largest_superbubbles, selection.segments)

    def page(start: int, stop: int) -> pd.DataFrame:
        some = rows.iloc[start:stop]
        names = {end: np.array(graph.names_of(some[end].array), object) for end in _ENDS}
        return some.assign(**names)

    ends = rows["Entrance"].to_numpy(), rows["Exit"].to_numpy()
    chosen = selection.session.superbubble
    empty = "This graph has no superbubble with anything inside. The Check page says why."
    return area_table(
        selection, "largest-superbubbles", ends, Rows(len(rows), page), chosen, height, empty
    )


def site_cells(sites: Sites, row: int) -> tuple[str, str]:
    """What a site is, and where."""
    region = sites.region(row)
    ends = path_text(sites.graph, [int(sites.start[row]), int(sites.end[row])])
    return sites.describe(row), str(region.shortened()) if region else ends


def go_to_area(selection: MapSelection, entrance: int, exit_: int) -> None:
    selection.choose_area(int(entrance), int(exit_))
    selection.session.page_state(ExploreState).leg = 0
    MapSettings(selection.session).fly_to_selection()


def area_table(
    selection: MapSelection,
    key: str,
    ends: tuple[Array, Array],
    rows: Rows,
    chosen: tuple[int, int] | None,
    height: str,
    empty: str,
) -> ListedAreas:
    (entrances, exits) = ends
    mirror = selection.session.graph.mirror
    entrance, exit_ = chosen or (-1, -1)
    is_chosen = (entrances == entrance) & (exits == exit_)
    if mirror is not None:
        is_chosen |= (mirror[exits] == entrance) & (mirror[entrances] == exit_)
    shown = table(
        rows,
        key,
        selected=int(is_chosen.argmax()) if is_chosen.any() else None,
        on_pick=lambda row: go_to_area(selection, entrances[row], exits[row]),
        height=height,
        empty=empty,
    )
    return ListedAreas(shown, [(int(entrances[row]), int(exits[row])) for row in shown.rows])


def _largest_superbubbles(segments: Segments) -> pd.DataFrame:
    found = find_superbubbles(segments.graph)
    found = found.select(~single_arcs(found))
    columns: dict[str, Array] = {"Entrance": found.entrance, "Exit": found.exit}
    if segments.bases.any():
        before = offsets_of(segments.bases[segments.of(found.order)])
        columns["Bases inside"] = before[found.start + found.size - 1] - before[found.start + 1]
    else:
        columns[segments.nouns[1].capitalize()] = found.size
    frame = pd.DataFrame(columns)
    return frame.sort_values(frame.columns[-1], ascending=False, kind="stable")


def chosen_legs(session: Session) -> list[TakenLeg]:
    """The legs of the chosen bubble, or the ways that paths take through the chosen superbubble."""
    graph = session.graph
    bubble = session.bubble
    ends = session.superbubble
    task = partial(jobs.run, "Following paths", legs_taken, graph)
    if graph.paths and bubble is not None and not bubble.is_degenerate:
        return task(bubble.source, bubble.target, bubble.legs) or []
    return (task(*ends) or []) if ends and graph.paths else []


def leg_table(session: Session, legs: list[TakenLeg]) -> None:
    graph = session.graph
    state = session.page_state(ExploreState)

    def page(start: int, stop: int, whole: bool = False) -> pd.DataFrame:
        rows = [_leg_row(graph, leg, whole) for leg in legs[start:stop]]
        return pd.DataFrame(rows, columns=["Leg", "Bases", "Paths", "Taken by"])

    rows = Rows(len(legs), page, partial(page, whole=True))
    table(rows, "legs", selected=state.leg, on_pick=partial(setattr, state, "leg"), height=220)
    if state.leg < len(legs) and len(names := legs[state.leg].paths) > _PATHS_NAMED:
        with st.popover(f"All {len(names):,} paths on this leg"):
            st.text("\n".join(names))


def _leg_row(graph: Graph, leg: TakenLeg, whole: bool) -> tuple[str, int | None, int, str]:
    names = (
        leg.paths if whole or len(leg.paths) <= _PATHS_NAMED else (*leg.paths[:_PATHS_NAMED], "…")
    )
    return path_text(graph, leg.vertices, whole), leg.length, len(leg.paths), ", ".join(names)
