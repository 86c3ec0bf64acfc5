"""The choice in the Save menu between the whole graph and a site, a region or a neighbourhood."""

from __future__ import annotations

from dataclasses import dataclass
from functools import partial
from typing import Any

import streamlit as st

from bubbles.core.graph import Graph
from bubbles.core.words import listed, vertex_name
from bubbles.diagnosis.amounts import graph_size
from bubbles.ui import jobs, widgets
from bubbles.ui.sites.choice import chosen_site, current_sites
from bubbles.ui.sites.reference import current_reference
from bubbles.ui.state import Session
from bubbles.ui.text import plain
from bubbles.variant_sites.extraction import STEPS_AROUND, PartChoice, extract_part

_WHOLE, _REGION, _AROUND = "Whole graph", "Region", "Neighbourhood"


@dataclass
class PartControls:
    """They start anew with each graph, so that nobody saves a part unawares."""

    kind: str = _WHOLE
    region: str = ""
    #: How many links further a site or a region reaches, and how far a neighbourhood does.
    margin: int = 0
    radius: int = STEPS_AROUND

    def bound(self, field: str) -> dict[str, Any]:
        return widgets.bound(f"part-{field}", getattr(self, field), partial(setattr, self, field))


def graph_to_save(session: Session) -> Graph | None:
    """Show the controls, and give the open graph or its chosen part. None until there is one."""
    graph, controls = session.graph, session.page_state(PartControls)
    reference = None if graph.mirror is None else current_reference(session)
    site = "Superbubble" if graph.mirror is None else "Site"
    kinds = [_WHOLE, site, *([_REGION] if reference else []), _AROUND]
    if controls.kind not in kinds:
        controls.kind = _WHOLE
    st.segmented_control(
        "What to save", kinds, required=True, label_visibility="collapsed", **controls.bound("kind")
    )
    if controls.kind == _WHOLE:
        return graph
    with st.container(horizontal=True):
        if controls.kind == _REGION and reference:
            example = str(reference.covered[0].shortened())
            st.text_input(
                plain(f"Region on {reference.name}"),
                placeholder=example,
                **controls.bound("region"),
            )
        steps = "radius" if controls.kind == _AROUND else "margin"
        st.number_input("Links further out", 0, 10**6, width=130, **controls.bound(steps))

    if controls.kind == _REGION and reference:
        if not controls.region.strip():
            return None
        choice = PartChoice(region=controls.region, steps=controls.margin, reference=reference.name)
        title = controls.region
    elif controls.kind == _AROUND:
        centres = session.focus or (() if session.source is None else (session.source,))
        if not centres:
            st.caption("First click what it should lie around, in any picture of the graph.")
            return None
        choice = PartChoice(around=tuple(graph.names_of(centres)), steps=controls.radius)
        title = f"Around {listed(vertex_name(graph, vertex) for vertex in centres)}"
    elif ends := _site_ends(session):
        choice = PartChoice(
            site=(graph.names[ends[0]], graph.names[ends[1]]), steps=controls.margin
        )
        title = f"From {vertex_name(graph, ends[0])} to {vertex_name(graph, ends[1])}"
    else:
        st.caption(f"First choose a {site.lower()}, on the Superbubbles or the Explore page.")
        return None
    part = jobs.run("Cutting out the part", extract_part, graph, choice, budgeted=False)
    if part is not None:
        st.caption(plain(f"{title}: {graph_size(part)}."))
    return part


def _site_ends(session: Session) -> tuple[int, int] | None:
    """The site that was last chosen, or else the one around the vertex that was."""
    if session.superbubble and session.focus in ((), session.superbubble):
        return session.superbubble
    sites = current_sites(session)
    if sites is None or (row := chosen_site(session, sites)) is None:
        return session.superbubble
    return int(sites.start[row]), int(sites.end[row])
