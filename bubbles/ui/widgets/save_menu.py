"""The Save menu: the whole graph or a part of it. Each file is made on the click."""

from __future__ import annotations

import io
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import IO, Any

import numpy as np
import streamlit as st

from bubbles import formats
from bubbles.algorithms.strands import mirror_arcs
from bubbles.algorithms.superbubbles.scan import Superbubbles
from bubbles.core.bubble import Bubble
from bubbles.core.graph import Graph
from bubbles.core.words import listed, vertex_name
from bubbles.diagnosis.amounts import graph_size
from bubbles.formats import registry, workspace
from bubbles.formats.sequence_graphs.bandage import colour_csv
from bubbles.formats.sequence_graphs.fasta import (
    has_sequences,
    legs_fasta,
    write_paths,
    write_segments,
)
from bubbles.ui import jobs, links, state
from bubbles.ui.state import Session
from bubbles.ui.text import file_name, plain, spreadsheet_cell
from bubbles.ui.widgets import controls
from bubbles.ui.widgets.sites.reference import chosen_site, current_reference, current_sites
from bubbles.variant_sites.extraction import STEPS_AROUND, PartChoice, extract_part

_WHOLE = "Whole graph"
_REGION = "Region"
_AROUND = "Neighbourhood"
_SPELLED_ONLY = "Any whose sequence the file does not give is left out."


@dataclass
class PartControls:
    """They start anew with each graph, so that nobody saves a part unawares."""

    kind: str = _WHOLE
    region: str = ""
    #: How many links further a site or a region reaches, and how far a neighbourhood does.
    margin: int = 0
    radius: int = STEPS_AROUND

    def bound(self, field: str) -> dict[str, Any]:
        return controls.bound(f"part-{field}", getattr(self, field), partial(setattr, self, field))


def graph_to_save(session: Session) -> Graph | None:
    """Show the controls, and give the open graph or its chosen part. None until there is one."""
    graph = session.graph
    controls = session.page_state(PartControls)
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


# CSV is not among them: a graph file must keep a name such as =1+1, which a spreadsheet would run.
_FORMATS = {"edges": "Edge list", "gfa": "GFA", "dot": "DOT", "graphml": "GraphML", "json": "JSON"}


def save_menu(session: Session) -> None:
    """Every way to take away what is open: a link, a workspace, the graph or a part, a bubble."""
    menu = st.popover("Save", key="save", on_change="rerun")
    if not menu.open:
        return
    with menu, st.container(width=440):
        _show_link(session)
        _save_workspace(session)
        chosen = _save_graph(session)
        if session.bubble is not None:
            _save_bubble(session, session.bubble, chosen)


def save_colours(graph: Graph, superbubbles: Superbubbles) -> None:
    _button(
        "Colours for Bandage",
        file_name(state.current().name, "-colours.csv"),
        lambda: colour_csv(graph, superbubbles, spreadsheet_cell),
        "Load it in Bandage as CSV data. Each segment has the colour of its innermost superbubble.",
    )


def bubble_subgraph(graph: Graph, bubble: Bubble[int], *, both_strands: bool = False) -> Graph:
    """With ``both_strands``, a link keeps its tags from whichever strand the file gave it."""
    vertices = np.array(bubble.vertices)
    arcs = np.array([graph.arc(*ends) for ends in bubble.arcs])
    if both_strands and graph.mirror is not None:
        vertices = np.union1d(vertices, graph.mirror[vertices])
        arcs = np.r_[arcs, mirror_arcs(graph, arcs)]
    is_kept = np.zeros(graph.arc_count, np.bool_)
    is_kept[arcs] = True
    return graph.subgraph(vertices, is_kept)


def _show_link(session: Session) -> None:
    if (address := links.address_of(session)) is None:
        st.caption("This graph is too big for a link. Share it as a workspace.")
        return
    with st.container(key="link", gap="xxsmall"):
        st.caption("A link to this page, with its graph and selection")
        st.code(address, language=None)


def _save_workspace(session: Session) -> None:
    make = partial(workspace.to_bytes, session.graph, session.view())
    with st.container(horizontal=True, vertical_alignment="center"):
        _button("Workspace", file_name(session.name, workspace.SUFFIX), make)
        st.caption("The graph, layout, options and selection.  \nUpload it on the Graph page.")


def _save_graph(session: Session) -> str:
    """The choice of a part and a format, what that cannot hold, and the download.

    Returns the format.
    """
    graph = graph_to_save(session)
    suited = "edges" if session.graph.mirror is None else "gfa"
    chosen = controls.switch("Format", "save.format", _FORMATS, suited)
    if graph is None:
        return chosen
    lost = jobs.run("Comparing with the format", formats.losses, graph, chosen, budgeted=False)
    if lost is not None:
        unread = session.reading.report.losses() if session.reading else []
        st.caption(plain(" ".join(unread + lost) or "This format holds all of the graph."))
    is_part = graph is not session.graph
    # Under its old name, a part or a repaired graph could be saved over the original.
    ending = ""
    if is_part:
        ending = "-part"
    elif session.is_repaired:
        ending = "-repaired"
    with st.container(horizontal=True):
        _button(
            "Download the part" if is_part else "Download the graph",
            file_name(session.name, ending + registry.named(chosen).suffixes[0]),
            partial(formats.to_bytes, graph, chosen),
        )
        if has_sequences(graph):
            name = file_name(session.name, f"{ending}-segments.fa")
            _button(
                "Segments as FASTA", name, partial(_fasta, write_segments, graph), _SPELLED_ONLY
            )
            if graph.paths:
                name = file_name(session.name, f"{ending}-paths.fa")
                _button("Paths as FASTA", name, partial(_fasta, write_paths, graph), _SPELLED_ONLY)
    return chosen


def _fasta(write: Callable[[Graph, IO[bytes]], list[str]], graph: Graph) -> bytes:
    stream = io.BytesIO()
    write(graph, stream)
    return stream.getvalue()


def _save_bubble(session: Session, bubble: Bubble[int], chosen: str) -> None:
    """The bubble as a graph of its own in the chosen format, and its legs as FASTA."""
    graph = session.graph
    sequences = graph.vertex_data.get("sequence")
    has_bases = sequences is not None and all(sequences[vertex] for vertex in bubble.vertices)
    with st.container(horizontal=True):
        _button(
            "Bubble as a subgraph",
            file_name(session.name, "-bubble" + registry.named(chosen).suffixes[0]),
            lambda: formats.to_bytes(
                bubble_subgraph(graph, bubble, both_strands=chosen == "gfa"), chosen
            ),
            f"Its vertices and arcs alone: {_FORMATS[chosen]}",
        )
        _button(
            "Legs as FASTA",
            file_name(session.name, "-legs.fa"),
            (lambda: legs_fasta(graph, bubble)) if has_bases else None,
            None if has_bases else "Not every vertex of this bubble has a sequence.",
        )


def _button(
    label: str, name: str, make: Callable[[], bytes | str] | None, help: str | None = None
) -> None:
    key = f"save-{label}"
    st.download_button(
        label, make or b"", name, key=key, help=help, on_click="ignore", disabled=make is None
    )
