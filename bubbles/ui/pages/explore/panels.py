"""The lists below the folded picture: superbubbles, search hits, and the legs that paths take."""

from __future__ import annotations

from functools import partial

import numpy as np
import pandas as pd
import streamlit as st

from bubbles.algorithms.folding import Folding
from bubbles.algorithms.lookup import MOST_HITS, SHORTEST_SEQUENCE, Hit, search
from bubbles.algorithms.path_legs import Leg, legs_taken
from bubbles.core.arrays import Array
from bubbles.core.graph import Graph
from bubbles.ui import jobs
from bubbles.ui.pages.explore.tour import ExploreState, Tour
from bubbles.ui.table import Rows, table
from bubbles.ui.text import path_text

_PATHS_NAMED = 2


def superbubble_table(tour: Tour, height: str) -> None:
    graph, found = tour.folding.graph, tour.folding.superbubbles
    rows = jobs.require("Sorting superbubbles", _largest_first, tour.folding)

    def page(start: int, stop: int) -> pd.DataFrame:
        some = rows[start:stop]
        return pd.DataFrame(
            {
                "Entrance": graph.names_of(found.entrance[some]),
                "Exit": graph.names_of(found.exit[some]),
                "Vertices": found.size[some],
                "Depth": found.depth[some],
            }
        )

    chosen = np.flatnonzero(rows == tour.chosen_row())
    table(
        Rows(len(rows), page),
        "largest-superbubbles",
        selected=int(chosen[0]) if len(chosen) else None,
        on_pick=lambda place: tour.show_row(int(rows[place])),
        height=height,
        empty="This graph has no superbubble to fold. The Check page says why.",
    )


def _largest_first(folding: Folding) -> Array:
    found, mirror = folding.superbubbles, folding.graph.mirror
    rows = np.argsort(-found.size, kind="stable")
    return rows if mirror is None else rows[found.entrance[rows] <= mirror[found.exit[rows]]]


def find_hits(tour: Tour, text: str) -> list[Hit] | None:
    """The hits for this text. When it is new, the picture moves to the first."""
    hits = jobs.run("Searching", search, tour.folding.graph, text)
    page = tour.session.page_state(ExploreState)
    if hits is not None and page.searched != text:
        page.searched = text
        if hits:
            tour.show_hit(hits[0].vertices)
    return hits


def hit_table(tour: Tour, hits: list[Hit], height: str) -> None:
    graph = tour.folding.graph
    found = [path_text(graph, hit.vertices) for hit in hits]
    how = [
        "name" if hit.offset is None else f"sequence, from base {hit.offset + 1:,}" for hit in hits
    ]
    empty = "No name holds this text."
    if "sequence" in graph.vertex_data:
        empty += f" No walk spells it: a sequence has {SHORTEST_SEQUENCE} or more of A, C, G and T."
    heading = f"The first {MOST_HITS} hits" if len(hits) == MOST_HITS else "Found"
    table(
        pd.DataFrame({heading: found, "By": how}),
        "hits",
        selected=next((row for row, hit in enumerate(hits) if hit.vertices == tour.hit), None),
        on_pick=lambda row: tour.show_hit(hits[row].vertices),
        height=height,
        empty=empty,
    )


def chosen_legs(tour: Tour) -> list[Leg]:
    """The legs of the chosen bubble, or the ways that paths take through the chosen superbubble."""
    graph, bubble, ends = tour.folding.graph, tour.session.bubble, tour.session.superbubble
    task = partial(jobs.run, "Following paths", legs_taken, graph)
    if bubble is not None and not bubble.is_degenerate:
        return task(bubble.source, bubble.target, bubble.legs) or []
    return (task(*ends) or []) if ends and graph.paths else []


def leg_table(tour: Tour, legs: list[Leg], height: str) -> None:
    graph = tour.folding.graph
    empty = "Choose a superbubble, to see which paths take which leg."
    if tour.session.superbubble is not None:
        empty = "No path runs from this entrance to its exit."

    def page(start: int, stop: int, whole: bool = False) -> pd.DataFrame:
        rows = [_leg_row(graph, leg, whole) for leg in legs[start:stop]]
        return pd.DataFrame(rows, columns=["Leg", "Bases", "Paths", "Taken by"])

    table(
        Rows(len(legs), page, partial(page, whole=True)),
        "legs",
        selected=tour.leg,
        on_pick=partial(setattr, tour, "leg"),
        height=height,
        empty=empty,
    )


def _leg_row(graph: Graph, leg: Leg, whole: bool) -> tuple[str, int | None, int, str]:
    names = (
        leg.paths if whole or len(leg.paths) <= _PATHS_NAMED else (*leg.paths[:_PATHS_NAMED], "…")
    )
    return path_text(graph, leg.vertices, whole), leg.length, len(leg.paths), ", ".join(names)


def path_names(leg: Leg) -> None:
    """The names that the table leaves out."""
    if len(leg.paths) > _PATHS_NAMED:
        st.space("stretch")
        with st.popover(f"All {len(leg.paths):,} paths on this leg"):
            st.text("\n".join(leg.paths))
