"""Spelling a walk: it is clicked or typed, step by step, and saved as FASTA."""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from functools import partial

import numpy as np
import pandas as pd
import streamlit as st

from bubbles.algorithms import walks
from bubbles.algorithms.segments import Segments
from bubbles.core.arrays import as_ints
from bubbles.core.errors import OptionError
from bubbles.core.graph import Graph
from bubbles.core.words import counted, vertex_name
from bubbles.diagnosis.amounts import short_number, spoken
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
class _Walk:
    steps: list[int] = field(default_factory=list)
    #: A text that is no walk. It stays in the box, to be mended.
    refused: str = ""
    #: Why the last text or click could not be taken.
    fault: str = ""
    #: Whether a walk that closes is spelled as a circle.
    is_circular: bool = True

    def take(self, steps: list[int]) -> None:
        self.steps = steps
        self.refused = ""
        self.fault = ""

    def read(self, graph: Graph, text: str) -> None:
        try:
            self.take(walks.parse_walk(graph, text) if text.strip() else [])
        except OptionError as error:
            self.take([])
            self.refused = text
            self.fault = str(error)

    def go_to(self, segments: Segments, segment: int) -> None:
        try:
            self.take(extended(segments, self.steps, segment))
        except OptionError as error:
            self.fault = str(error)


def side_panel(selection: MapSelection) -> None:
    session = selection.session
    graph = session.graph
    walk = session.page_state(_Walk)
    text = walk.refused or ",".join(graph.names_of(walk.steps))
    st.text_input(
        "Steps of the walk",
        placeholder="1+,2-,3+" if selection.segments.is_stranded else "a,b,c",
        **controls.bound("explore-walk", text, partial(walk.read, graph)),
    )
    if walk.fault:
        st.warning(plain(walk.fault))
    if not walk.steps:
        st.caption(spoken(graph, "Click a vertex on the map to start there, or type the steps."))
        return
    with st.container(border=True, gap="xsmall", key="walk-summary"):
        _summary(session, walk)
    _ways_on(selection.segments, walk)


def main_picture(selection: MapSelection) -> None:
    segments = selection.segments
    walk = selection.session.page_state(_Walk)
    lights = []
    if walk.steps:
        light = Light("walk", "vermilion", "leg", segments.entry[as_ints(walk.steps)])
        if walk.is_circular and walks.closes(segments.graph, walk.steps):
            # It goes on to its first step again, of which all is left out.
            light = light._replace(steps=np.append(light.steps, light.steps[0]), trim=(0, 1))
        lights.append(light)
        if heads := walks.next_steps(segments.graph, walk.steps):
            lights.append(glow(segments, "can come next", heads, "yellow"))
    hint = spoken(
        segments.graph, "Click one vertex after another. Scroll to zoom, and drag to pan."
    )
    show_map(selection, fill(), tool=MapTool(hint, lights, partial(walk.go_to, segments)))


def _summary(session: Session, walk: _Walk) -> None:
    graph = session.graph
    steps = walk.steps
    closes = walks.closes(graph, steps)
    circular = closes and walk.is_circular
    bases = walks.walk_length(graph, steps, circular=circular)
    size = counted(len(steps), "step")
    if bases is not None:
        size += f" and {counted(bases, 'base')}"
    st.markdown(f"**{'A circle' if circular else 'A walk'} of {size}**")
    if closes:
        st.toggle(
            "Close it into a circle",
            help=spoken(graph, "There is an arc from the last step back to the first."),
            **controls.bound("walk-circular", circular, partial(setattr, walk, "is_circular")),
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
        st.button("Back", help="Take back the last step.", on_click=walk.take, args=(steps[:-1],))
        st.button("Clear", type="tertiary", on_click=walk.take, args=([],))
    if not can_be_spelled:
        st.caption(spoken(graph, "It cannot be spelled, since a vertex on it has no sequence."))
        return
    for note in doubtful_overlaps(graph, steps, circular=circular):
        st.caption(plain(note))


def _ways_on(segments: Segments, walk: _Walk) -> None:
    """A row for each link from the walk's end. A click takes it."""
    graph = segments.graph
    steps = walk.steps
    heads = walks.next_steps(graph, steps)
    own = segments.of(heads)
    taken = segments.of(steps).tolist()
    columns: dict[str, object] = {"Go on to": graph.names_of(heads)}
    if segments.bases.any():
        columns["Bases"] = segments.bases[own]
    if (coverage := segments.numbers("coverage")) is not None:
        known = coverage[own].tolist()
        columns["Coverage"] = [short_number(each) if math.isfinite(each) else "" for each in known]
    columns["Passed"] = [f"{taken.count(segment)}×" for segment in own.tolist()]
    table(
        pd.DataFrame(columns),
        "ways-on",
        selected=None,
        on_pick=lambda row: walk.take([*steps, heads[row]]),
        height=fill(300, least=150),
        empty=spoken(graph, "No arc leads on from ") + f"{vertex_name(graph, steps[-1])}.",
    )
