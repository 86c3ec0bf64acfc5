"""The page for reads and de Bruijn graphs: one bubble, beside the list of the others."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from os.path import basename

import pandas as pd
import streamlit as st

from bubbles.core.words import counted
from bubbles.drawing.figure import Figure
from bubbles.drawing.graphs import outline, part_around, part_scene
from bubbles.splicing.debruijn.events import SequenceEvent
from bubbles.splicing.debruijn.study import SequenceStudy
from bubbles.splicing.figure import saved
from bubbles.splicing.figure.sequences import sequence_figure
from bubbles.splicing.selection import Selection
from bubbles.ui import jobs, state
from bubbles.ui.components import fill
from bubbles.ui.pages.splicing import FIGURE, event_list, settings
from bubbles.ui.text import plain
from bubbles.ui.widgets import controls
from bubbles.ui.widgets.figure import card_width, show_figure
from bubbles.ui.widgets.picture import picture
from bubbles.ui.widgets.previews import TitledScene, send_previews
from bubbles.ui.widgets.table import table

_GRAPH = "event-graph"
_ROW = 52
_NEIGHBOURS, _LONGEST_LEG = 4, 11
_TALLEST_FIGURE = 374
_TYPES = {"0a": "SNP", "0b": "SNPs", "1": "splicing", "2": "repeat", "3": "indel", "4": "other"}
_SUPPORT = "the count of the k-mers that only the leg has."
_COMPARISON = (
    "Splicing counts KisSplice's type 1. Shared and missed compare with its bounded search, "
    "which cannot list the highly branching events."
)


def show(study: SequenceStudy, selection: Selection, reserved: int) -> jobs.Listing[SequenceEvent]:
    """Gives the events that are listed. ``reserved`` pixels of the window are taken."""
    left, right = st.columns([2, 1], gap="small")
    with right:
        has_box = settings.contrast_box(study)
        if study.samples.sides:
            study = event_list.completed(study) or study
        found = jobs.collect("Finding events", Selection.events, selection, study)
        events = sorted(found.items, key=_interest)
        options = state.current().options
        ids = [event.id for event in events]
        place = next((at for at, each in enumerate(ids) if each == options.get(saved.EVENT)), 0)
        shown = table(
            _rows(study, events),
            "events",
            selected=place,
            on_pick=lambda row: options.update({saved.EVENT: ids[row]}),
            height=fill(reserved + _ROW * (has_box + (1 if found.complete else 3)), least=240),
            empty="No events.",
        )
        event = events[place] if events else None
        name = f"{basename(study.name)}, k = {study.k}"
        event_list.page_buttons(study.graph, name, event.bubble if event else None)
    with left:
        if event is not None:
            if _inspect(study, event, reserved) == "Figure" and found.complete:
                inputs = study, card_width(FIGURE)
                send_previews(shown, lambda row: _pictures(study, events[row]), *inputs)
        elif found.complete:
            st.info(
                plain(jobs.require("Looking for the reason", Selection.why_empty, selection, study))
            )
    return found


def _interest(event: SequenceEvent) -> tuple[bool, float, float]:
    """Splicing first, and of that what differs between groups."""
    inclusion, is_splicing = event.inclusion, event.type == "1"
    delta = (inclusion.delta or 0) if is_splicing and inclusion.differs else 0
    return not is_splicing, -delta, -inclusion.support


def _rows(study: SequenceStudy, events: Sequence[SequenceEvent]) -> pd.DataFrame:
    labels = [
        event.label.removeprefix("alternative splicing: ")
        + " (highly branching)" * event.highly_branching
        + event_list.doubt_of(event.inclusion)
        for event in events
    ]
    types = [_TYPES[event.type] for event in events]
    return pd.DataFrame(
        {"Event": labels, "Type": types, **event_list.support_columns(study, events)}
    )


def _inspect(study: SequenceStudy, event: SequenceEvent, reserved: int) -> str:
    """Gives the name of the view."""
    views = ["Figure", *(["Samples"] if study.samples.names else []), "Details", "Generators"]
    with st.container(horizontal=True, vertical_alignment="center"):
        view = controls.switch("Show", "splicing.panel", views)
        st.caption(f"{counted(study.graph.vertex_count // 2, 'unitig')}, k = {study.k}")
    if view == "Samples":
        event_list.sample_table(
            study, event, ("longer leg", "shorter leg"), _SUPPORT, reserved + _ROW
        )
    elif view == "Details":
        event_list.detail_table(study, event, fill(reserved + _ROW))
    elif view == "Generators":
        if rows := jobs.run("Comparing the generators", SequenceStudy.comparison, study):
            frame = pd.DataFrame(rows).rename(columns=lambda c: c.replace("_", " ").capitalize())
            table(frame, "generators", height=fill(reserved + 2 * _ROW + 10))
            st.caption(_COMPARISON)
    else:
        draw = partial(sequence_figure, event, study.samples, study.k)
        figure = draw(width=card_width(FIGURE))
        height = min(round(1.03 * figure.height), _TALLEST_FIGURE)
        show_figure(figure, draw, event.id, f"{height}px", key=FIGURE)
        rest = fill(reserved + _ROW + height + 16, least=200)
        picture(_scene(study, event), _GRAPH, height=rest)
    return view


def _pictures(study: SequenceStudy, event: SequenceEvent) -> dict[str, TitledScene | Figure]:
    figure = sequence_figure(event, study.samples, study.k, width=card_width(FIGURE))
    return {f"{FIGURE}-figure": figure, _GRAPH: _scene(study, event)}


def _scene(study: SequenceStudy, event: SequenceEvent) -> TitledScene:
    around, bridges = outline(event.bubble.legs, _LONGEST_LEG)
    # Beside a gap, the neighbours would be the very unitigs that were left out.
    shown = around if bridges else part_around(study.graph, around, len(around) + _NEIGHBOURS)
    scene = part_scene(study.graph, sorted(shown), bridges=bridges)
    return TitledScene(replace(scene, notice="").with_bubble(event.bubble), "Its unitigs")
