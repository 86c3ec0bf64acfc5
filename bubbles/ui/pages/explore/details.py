"""What is known of the chosen segment, superbubble or site, and where it leads."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from html import escape
from typing import Literal

import numpy as np
import streamlit as st

from bubbles.core import tags
from bubbles.core.graph import Graph
from bubbles.core.words import clipped, counted, listed
from bubbles.diagnosis.amounts import short_number, size_text
from bubbles.diagnosis.merging import PARTS_TAG
from bubbles.formats.sequence_graphs.fasta import segments_fasta
from bubbles.ui import chrome, jobs
from bubbles.ui.pages.explore.lists import go_to_area
from bubbles.ui.text import file_name, plain
from bubbles.ui.widgets.map.selection import MapSelection
from bubbles.ui.widgets.map.settings import MapSettings
from bubbles.ui.widgets.sites.reference import current_reference, current_sites

_ALGORITHMS = "Enumerate", "Generators", "Decompose", "Superbubbles", "Check"
_MOST_BASES_SHOWN = 1000
_MOST_LISTED = 60
_LONGEST_VALUE = 300
_LONGEST_UNSCROLLED = 50


def show_details(selection: MapSelection) -> None:
    session = selection.session
    settings = MapSettings(selection.session)
    title, facts = _description(selection)
    with st.container(key="details", gap="xsmall"):
        if title:
            st.markdown(f"**{plain(title)}**")
        with st.container(horizontal=True, gap="xsmall"):
            if not settings.is_exact:
                look: Literal["primary", "secondary"] = "primary" if title else "secondary"
                st.button("Exact drawing", type=look, on_click=settings.show_exactly, args=(True,))
            elif settings.fits_exactly:
                st.button("Show the map", on_click=settings.show_exactly, args=(False,))
            if title:
                with st.popover("Go to", key="explore-algorithms"):
                    for page in _ALGORITHMS:
                        chrome.link_to(page, page)
        if not title:
            one = selection.segments.nouns[0]
            where = "in the picture" if settings.is_exact else "or a shaded bubble on the map"
            st.caption(f"Click a {one} {where}, or pick a row above.")
        if selection.vertex is not None:
            _area_button(selection)
        rows = "".join(
            f"<dt>{escape(name)}</dt><dd{_tab_stop(text)}>{escape(text)}</dd>"
            for name, text in facts
        )
        if rows:
            st.html(f'<dl class="facts">{rows}</dl>')
        if selection.vertex is not None and "sequence" in session.graph.vertex_data:
            _sequence(selection, selection.vertex)


def _tab_stop(text: str) -> str:
    """A long text scrolls in its box, so the keyboard must be able to reach it."""
    return ' tabindex="0"' if len(text) > _LONGEST_UNSCROLLED else ""


def _description(selection: MapSelection) -> tuple[str, list[tuple[str, str]]]:
    session = selection.session
    segments = selection.segments
    graph = session.graph
    sites = selection.sites
    if session.bubble is not None:
        source, target = graph.names_of([session.bubble.source, session.bubble.target])
        return f"Bubble from {source} to {target}", []
    if selection.vertex is not None:
        segment = int(segments.of([selection.vertex])[0])
        title = f"{segments.nouns[0].capitalize()} {segments.names[segment]}"
        return title, list(_segment_facts(selection, segment))
    is_inside = np.zeros(graph.vertex_count, bool)
    if sites is not None and (row := selection.site) is not None:
        is_inside[sites.interior(row)] = True
        facts = [("Ends", listed(graph.names_of(session.focus)))]
        if region := sites.region(row):
            facts.append(("At", str(region.shortened())))
        title = sites.describe(row)
        return title[0].upper() + title[1:], [
            *facts,
            ("Inside", size_text(graph, is_inside)),
            ("Depth", f"{sites.depth[row]}, in chain {sites.chain[row]}"),
        ]
    names = graph.names_of(session.focus)
    if (row := selection.superbubble) is not None:
        found = selection.folding.superbubbles
        is_inside[found.vertices(row)[1:-1]] = True
        facts = [("Inside", size_text(graph, is_inside)), ("Depth", str(found.depth[row]))]
        placed = current_sites(session) if current_reference(session) else None
        if placed is not None and (
            region := placed.region_between(found.entrance[row], found.exit[row])
        ):
            facts.insert(0, ("At", str(region.shortened())))
        return f"Superbubble ⟨{', '.join(names)}⟩", facts
    return f"Between {listed(names)}" if len(names) == 2 else listed(names), []


def _segment_facts(selection: MapSelection, segment: int) -> Iterator[tuple[str, str]]:
    segments = selection.segments
    graph = selection.session.graph
    vertex = int(segments.vertex[segment])
    coverage = segments.numbers("coverage")
    if segments.bases[segment]:
        yield "Length", counted(int(segments.bases[segment]), "base")
    if coverage is not None and np.isfinite(coverage[segment]):
        yield "Coverage", short_number(coverage[segment])
    reference = current_reference(selection.session)
    if reference is not None and (region := reference.region_of(vertex)):
        yield "At", str(region.shortened())
    word = "Links" if segments.is_stranded else "Arcs"
    for side, others in ("from", graph.into.of(vertex)), ("to", graph.out.of(vertex)):
        yield f"{word} {side}", _some(graph.names_of(others[:_MOST_LISTED]), len(others))
    if (
        graph.paths
        and (names := jobs.run("Following paths", _paths_through, graph, vertex)) is not None
    ):
        yield counted(len(names), "path"), _some(names[:_MOST_LISTED], len(names))
    for name, value in tags.segment_tags(graph, vertex).items():
        yield (
            "Made of" if name == PARTS_TAG else name,
            clipped(value, _LONGEST_VALUE, head=_LONGEST_VALUE),
        )


def _some(names: list[str], count: int) -> str:
    more = f" and {count - len(names):,} more" if count > len(names) else ""
    return ", ".join(names) + more or "none"


def _paths_through(graph: Graph, vertex: int) -> list[str]:
    other = vertex if graph.mirror is None else graph.mirror[vertex]
    return [name for name, path in graph.paths.items() if vertex in path or other in path]


def _area_button(selection: MapSelection) -> None:
    """Leads from a segment to the site or the superbubble that holds it."""
    graph = selection.session.graph
    sites = selection.sites
    ends = selection.session.superbubble
    if sites is not None and (row := selection.site) is not None:
        label = f"In a site: {sites.describe(row)}"
        ends = (sites.start[row], sites.end[row])
    elif ends is not None:
        label = f"In the superbubble ⟨{', '.join(graph.names_of(ends))}⟩"
    else:
        return
    args = selection, *ends
    st.button(plain(label), key="explore-around", type="tertiary", on_click=go_to_area, args=args)


def _sequence(selection: MapSelection, vertex: int) -> None:
    segments = selection.segments
    segment = int(segments.of([vertex])[0])
    bases = str(segments.graph.vertex_data["sequence"][int(segments.vertex[segment])])
    if not bases:
        return
    shown = clipped(bases, _MOST_BASES_SHOWN, head=_MOST_BASES_SHOWN)
    st.html(f'<p class="bases"{_tab_stop(shown)}>{escape(shown)}</p>')
    st.download_button(
        "Sequence as FASTA",
        partial(segments_fasta, segments.graph, [vertex]),
        file_name(selection.session.name, "-segment.fa"),
        on_click="ignore",
        type="tertiary",
    )
