"""Spelling a walk: it is clicked or typed, step by step, and saved as FASTA."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd
import streamlit as st

from bubbles.algorithms import walks
from bubbles.algorithms.segments import Segments
from bubbles.core.arrays import as_ints
from bubbles.core.errors import OptionError
from bubbles.core.words import counted, vertex_name
from bubbles.diagnosis.amounts import spoken
from bubbles.formats.sequence_graphs.fasta import doubtful_overlaps, walk_fasta
from bubbles.map.content import Light, glow
from bubbles.map.walking import extended, have_sequences
from bubbles.ui.components import fill
from bubbles.ui.state import Session
from bubbles.ui.text import file_name, plain
from bubbles.ui.widgets import controls
from bubbles.ui.widgets.map.element import MapTool, show_map
from bubbles.ui.widgets.map.selection import MapSelection
from bubbles.ui.widgets.table import table


@dataclass
class _WalkState:
    """The steps themselves are the session's, so that a workspace keeps them."""

    #: A text that is no walk. It stays in the box, to be mended.
    refused: str = ""
    #: Why the last text or click could not be taken.
    fault: str = ""
    #: The text that gave the walk, unless it was clicked since. The map flies to a typed walk.
    typed: str = ""
    #: Whether a walk that closes is spelled as a circle.
    is_circular: bool = True


def _take(session: Session, steps: Sequence[int]) -> None:
    session.walk = tuple(steps)
    page = session.page_state(_WalkState)
    page.refused = ""
    page.fault = ""
    page.typed = ""


def _read(session: Session, text: str) -> None:
    page = session.page_state(_WalkState)
    try:
        _take(session, walks.parse_walk(session.graph, text) if text.strip() else [])
        page.typed = text
    except OptionError as error:
        _take(session, [])
        page.refused = text
        page.fault = str(error)


def _go_to(session: Session, segments: Segments, segment: int) -> None:
    try:
        _take(session, extended(segments, list(session.walk), segment))
    except OptionError as error:
        session.page_state(_WalkState).fault = str(error)


def side_panel(selection: MapSelection) -> None:
    session = selection.session
    graph = session.graph
    page = session.page_state(_WalkState)
    text = page.refused or ",".join(graph.names_of(session.walk))
    st.text_input(
        "Steps of the walk",
        placeholder="1+,2-,3+" if selection.segments.is_stranded else "a,b,c",
        **controls.bound("explore-walk", text, partial(_read, session)),
    )
    if page.fault:
        st.warning(plain(page.fault))
    if not session.walk:
        st.caption(spoken(graph, "Click a vertex on the map to start there, or type the steps."))
        return
    with st.container(border=True, gap="xsmall", key="walk-summary"):
        _summary(session, page)
    _ways_on(session, selection.segments)


def main_picture(selection: MapSelection) -> None:
    segments = selection.segments
    session = selection.session
    page = session.page_state(_WalkState)
    lights = []
    if session.walk:
        light = Light("walk", "vermilion", "leg", segments.entry[as_ints(session.walk)])
        if page.is_circular and walks.closes(segments.graph, session.walk):
            # It goes on to its first step again, of which all is left out.
            light = light._replace(steps=np.append(light.steps, light.steps[0]), trim=(0, 1))
        lights.append(light)
        if heads := walks.next_steps(segments.graph, session.walk):
            lights.append(glow(segments, "can come next", heads, "yellow"))
    hint = spoken(
        segments.graph, "Click one vertex after another. Scroll to zoom, and drag to pan."
    )
    tool = MapTool(hint, lights, partial(_go_to, session, segments), flight=page.typed)
    show_map(selection, fill(), tool=tool)


def _summary(session: Session, page: _WalkState) -> None:
    graph = session.graph
    steps = list(session.walk)
    closes = walks.closes(graph, steps)
    circular = closes and page.is_circular
    bases = walks.walk_length(graph, steps, circular=circular)
    size = counted(len(steps), "step")
    if bases is not None:
        size += f" and {counted(bases, 'base')}"
    st.markdown(f"**{'A circle' if circular else 'A walk'} of {size}**")
    if closes:
        st.toggle(
            "Close it into a circle",
            help=spoken(graph, "There is an arc from the last step back to the first."),
            **controls.bound("walk-circular", circular, partial(setattr, page, "is_circular")),
        )
    can_be_spelled = have_sequences(graph, steps)
    with st.container(horizontal=True, gap="xsmall"):
        if can_be_spelled:
            st.download_button(
                "Walk as FASTA",
                partial(walk_fasta, graph, steps, circular=circular),
                file_name(session.name, "-walk.fa"),
                on_click="ignore",
                type="primary",
            )
        st.button(
            "Back", help="Take back the last step.", on_click=_take, args=(session, steps[:-1])
        )
        st.button("Clear", type="tertiary", on_click=_take, args=(session, []))
    if not can_be_spelled:
        st.caption(spoken(graph, "It cannot be spelled, since a vertex on it has no sequence."))
        return
    for note in doubtful_overlaps(graph, steps, circular=circular):
        st.caption(plain(note))


def _ways_on(session: Session, segments: Segments) -> None:
    """A row for each link from the walk's end. A click takes it."""
    graph = segments.graph
    steps = list(session.walk)
    heads = walks.next_steps(graph, steps)
    if not heads:
        st.caption(
            plain(spoken(graph, "No arc leads on from ") + f"{vertex_name(graph, steps[-1])}.")
        )
        return
    own = segments.of(heads)
    taken = segments.of(steps).tolist()
    columns: dict[str, object] = {"Go on to": graph.names_of(heads)}
    if segments.bases.any():
        columns["Bases"] = segments.bases[own]
    if (coverage := segments.numbers("coverage")) is not None:
        columns["Coverage"] = coverage[own]
    columns["Passed"] = [taken.count(segment) for segment in own.tolist()]
    table(
        pd.DataFrame(columns),
        "ways-on",
        selected=None,
        on_pick=lambda row: _take(session, [*steps, heads[row]]),
        height=fill(300, least=150),
    )
