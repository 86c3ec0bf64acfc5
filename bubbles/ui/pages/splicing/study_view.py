"""The Events view of a study that has been read, from an annotation or from a de Bruijn graph."""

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
from bubbles.splicing.figure.sequences import leg_names, sequence_figure
from bubbles.splicing.inputs.opening import Study
from bubbles.splicing.options import EventOptions
from bubbles.splicing.selection import Selection
from bubbles.ui import jobs, state
from bubbles.ui.chrome import Slot
from bubbles.ui.components import fill
from bubbles.ui.option_words import for_splicing
from bubbles.ui.pages.splicing import (
    CAPTION_HEIGHT,
    FIGURE,
    ROW_HEIGHT,
    event_tables,
    genes,
    opening,
    settings,
)
from bubbles.ui.pages.splicing.export_menu import EventGraph, decompose_button, export_menu
from bubbles.ui.pages.splicing.state import PANEL
from bubbles.ui.text import plain
from bubbles.ui.widgets.figure import card_width, show_figure
from bubbles.ui.widgets.picture import picture
from bubbles.ui.widgets.previews import TitledScene, send_previews
from bubbles.ui.widgets.table import table

_GRAPH = "event-graph"
_NEIGHBOURS = 4
_LONGEST_LEG = 11
_TALLEST_FIGURE = 374
_TYPES = {"0a": "SNP", "0b": "SNPs", "1": "splicing", "2": "repeat", "3": "indel", "4": "other"}
_SUPPORT = "the count of the k-mers that only the leg has."
_COMPARISON = (
    "Splicing counts KisSplice's type 1. Shared and missed compare with its bounded search, "
    "which cannot list the highly branching events."
)


def _show_sequence_events(study: SequenceStudy, selection: Selection, reserved: int) -> None:
    """``reserved`` pixels of the window are taken."""
    left, right = st.columns([2, 1], gap="small")
    with right:
        if study.samples.sides:
            study = event_tables.completed(study) or study
        found = jobs.collect("Finding events", Selection.events, selection, study)
        events = sorted(found.items, key=_interest)
        options = state.current().options
        ids = [event.id for event in events]
        place = ids.index(options[saved.EVENT]) if options.get(saved.EVENT) in ids else 0
        taken = reserved if found.complete else reserved + 2 * ROW_HEIGHT
        if settings.is_filtered(selection):
            st.caption(settings.FILTER_IS_ON)
            taken += CAPTION_HEIGHT
        shown = table(
            _rows(study, events),
            "events",
            selected=place,
            on_pick=lambda row: options.update({saved.EVENT: ids[row]}),
            height=fill(taken, least=240),
            empty="No events.",
        )
    event = events[place] if events else None
    name = f"{basename(study.name)}, k = {study.k}"
    graph = EventGraph(study.graph, name, event.bubble if event else None)
    with left:
        with st.container(horizontal=True, vertical_alignment="center"):
            view = _view_box(study) if event else None
            unitigs = counted(study.graph.vertex_count // 2, "unitig")
            st.caption(f"{unitigs}, k = {study.k}", width="stretch")
            if event:
                decompose_button(graph)
            export_menu(study, found, graph)
        if event and view:
            _inspect(study, event, view, reserved + ROW_HEIGHT)
        elif found.complete:
            reason = jobs.require("Looking for the reason", Selection.why_empty, selection, study)
            st.info(plain(for_splicing(reason)))
        if view == "Figure" and found.complete:
            width = card_width(FIGURE)
            send_previews(shown, lambda row: _pictures(study, events[row]), study, width)


def _interest(event: SequenceEvent) -> tuple[bool, float, float]:
    """Splicing first, and of that what differs between groups."""
    inclusion = event.inclusion
    is_splicing = event.type == "1"
    delta = (inclusion.delta or 0) if is_splicing and inclusion.differs else 0
    return not is_splicing, -delta, -inclusion.support


def _rows(study: SequenceStudy, events: Sequence[SequenceEvent]) -> pd.DataFrame:
    labels = []
    for event in events:
        label = event.label.removeprefix("alternative splicing: ")
        if event.highly_branching:
            label += " (highly branching)"
        labels.append(label + event_tables.doubt_of(event.inclusion))
    types = [_TYPES[event.type] for event in events]
    numbers = event_tables.list_numbers(study, events, lambda event: leg_names(event)[0])
    return pd.DataFrame({"Event": labels, "Type": types, **numbers})


def _view_box(study: SequenceStudy) -> str:
    views = {name: name for name in ("Figure", "Samples", "Details", "Generators")}
    if not study.samples.names:
        del views["Samples"]
    return settings.choice_box("Show", PANEL, views, width=180)


def _inspect(study: SequenceStudy, event: SequenceEvent, view: str, reserved: int) -> None:
    if view == "Samples":
        event_tables.sample_table(study, event, leg_names(event), _SUPPORT, reserved)
    elif view == "Details":
        event_tables.detail_table(study, event, fill(reserved))
    elif view == "Generators":
        if rows := jobs.run("Comparing the generators", SequenceStudy.comparison, study):
            headings = {name: name.replace("_", " ").capitalize() for name in rows[0]}
            room = fill(reserved + 2 * CAPTION_HEIGHT)
            table(pd.DataFrame(rows).rename(columns=headings), "generators", height=room)
            st.caption(_COMPARISON)
    else:
        draw = partial(sequence_figure, event, study.samples, study.k)
        figure = draw(width=card_width(FIGURE))
        height = min(round(1.03 * figure.height), _TALLEST_FIGURE)
        show_figure(figure, draw, event.id, f"{height}px", key=FIGURE)
        picture(_scene(study, event), _GRAPH, height=fill(reserved + height + 16, least=200))


def _pictures(study: SequenceStudy, event: SequenceEvent) -> dict[str, TitledScene | Figure]:
    figure = sequence_figure(event, study.samples, study.k, width=card_width(FIGURE))
    return {f"{FIGURE}-figure": figure, _GRAPH: _scene(study, event)}


def _scene(study: SequenceStudy, event: SequenceEvent) -> TitledScene:
    around, bridges = outline(event.bubble.legs, _LONGEST_LEG)
    # Beside a gap, the neighbours would be the very unitigs that were left out.
    shown = around if bridges else part_around(study.graph, around, len(around) + _NEIGHBOURS)
    scene = part_scene(study.graph, sorted(shown), bridges=bridges)
    return TitledScene(replace(scene, notice="").with_bubble(event.bubble), "Its unitigs")


def show(
    study: Study, options: EventOptions, finders: Slot, menus: settings.Menus, reserved: int
) -> None:
    """``finders`` takes the search and the contrast. ``reserved`` pixels of height are taken."""
    study = settings.as_chosen(study, options)
    with finders:
        search = settings.search_box(study)
        settings.contrast_box(study)
    with menus.filter:
        selection = settings.filter_menu(study, search)
    study = settings.paired(study)
    with jobs.on_failure(opening.leave_out_damaged):
        if study.kind == "annotation":
            genes.show(study, selection, menus, reserved)
        else:
            menus.choices.caption("The figure of a de Bruijn graph's event has no choices here.")
            _show_sequence_events(study, selection, reserved)
