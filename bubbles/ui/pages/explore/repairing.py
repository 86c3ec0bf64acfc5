"""Repairs on the map: of the segments that the user selects, and of the whole graph."""

from __future__ import annotations

from dataclasses import dataclass
from functools import partial

import numpy as np
import streamlit as st

from bubbles.algorithms.segments import Segments
from bubbles.core.arrays import as_ints
from bubbles.diagnosis.amounts import graph_size, size_text, spoken
from bubbles.diagnosis.checks.repairing import (
    LOW_COVERAGE,
    MERGE,
    POP,
    TIP,
    RepairOptions,
    repair_of_kind,
)
from bubbles.diagnosis.popping import LONGEST_POPPED
from bubbles.diagnosis.repairs import Repair, changes_nothing, dropping, keeping_only
from bubbles.diagnosis.tips import LONGEST_TIP_BASES
from bubbles.formats.sequence_graphs.fasta import segments_fasta
from bubbles.map.content import repair_lights
from bubbles.map.walking import have_sequences
from bubbles.ui import jobs
from bubbles.ui.components import fill
from bubbles.ui.pages.check import repairs
from bubbles.ui.state import Session
from bubbles.ui.text import file_name, plain
from bubbles.ui.widgets import controls
from bubbles.ui.widgets.map.element import Choosing, MapTool, show_map
from bubbles.ui.widgets.map.selection import MapSelection
from bubbles.ui.widgets.map.settings import MapSettings

_NOTHING_TO_DO = {
    TIP: "No tip to clip",
    POP: "No bubble to pop",
    LOW_COVERAGE: "Drag the slider to drop low coverage",
    MERGE: "No run to merge",
}
_ABOUT = {
    TIP: "A tip is a short dead end, mostly an error near the end of a read.",
    POP: "Keep only the best-covered way through each small superbubble.",
    LOW_COVERAGE: "Drop what the slider under the map hides.",
    MERGE: "Join each unbranched run into one piece, with overlaps counted once.",
}


@dataclass
class _Cleared:
    #: How often the selection was cleared here, which the map must be told.
    times: int = 0


def _select(session: Session, segments: Segments, chosen: list[int]) -> None:
    session.selected = tuple(segments.vertex[as_ints(chosen)].tolist())


def _clear(session: Session) -> None:
    session.selected = ()
    session.page_state(_Cleared).times += 1


def _selected_segments(session: Session, segments: Segments) -> list[int]:
    return list(dict.fromkeys(segments.of(as_ints(session.selected)).tolist()))


def side_panel(selection: MapSelection) -> None:
    """The preview of the repair on offer, or else the repairs that can be asked for."""
    session = selection.session
    if (repair := repairs.offered(session)) is not None:
        repairs.offer_card(session, repair)
        return
    _selection_card(session, selection.segments)
    with st.container(border=True, gap="xsmall", key="whole-repairs"):
        st.markdown(f"**The whole graph** has {graph_size(session.graph)}.")
        buttons = st.container(gap="xsmall")
        with st.container(horizontal=True, gap="xsmall"):
            options = _options_menu(session)
            repairs.undo_button(session)
        with buttons:
            _repair_buttons(session, selection.segments, options)


def main_picture(selection: MapSelection) -> None:
    session = selection.session
    segments = selection.segments
    if (repair := repairs.offered(session)) is not None:
        lights = repair_lights(segments, repair)
        tool = MapTool("Nothing has changed yet.", lights, flight=repair.label)
    else:
        turn = f"{session.opened_count} {session.page_state(_Cleared).times}"
        chosen = _selected_segments(session, segments)
        hint = "Click or drag to select. Scroll to zoom, and drag with Shift to pan."
        tool = MapTool(hint, choosing=Choosing(chosen, turn, partial(_select, session, segments)))
    show_map(selection, fill(), tool=tool)


def _selection_card(session: Session, segments: Segments) -> None:
    graph = session.graph
    with st.container(border=True, gap="xsmall", key="selected-segments"):
        if not session.selected:
            st.markdown("**Nothing is selected.**")
            st.caption(spoken(graph, "Click vertices on the map, or drag a box over them."))
            return
        vertices = segments.vertex[as_ints(_selected_segments(session, segments))]
        is_selected = np.zeros(graph.vertex_count, bool)
        is_selected[vertices] = True
        st.markdown(f"**Selected:** {size_text(graph, is_selected)}.")
        with st.container(horizontal=True, gap="xsmall"):
            st.button("Drop", on_click=lambda: repairs.offer(session, dropping(graph, vertices)))
            st.button(
                "Keep only", on_click=lambda: repairs.offer(session, keeping_only(graph, vertices))
            )
            if have_sequences(graph, vertices):
                st.download_button(
                    "FASTA",
                    partial(segments_fasta, graph, vertices.tolist()),
                    file_name(session.name, "-segments.fa"),
                    on_click="ignore",
                )
            st.button("Clear", type="tertiary", on_click=_clear, args=(session,))


def _options_menu(session: Session) -> RepairOptions:
    with st.popover("Limits", key="repair-limits"):
        longest_tip = controls.number("Most bases of a tip", "repair.tip", LONGEST_TIP_BASES, 1)
        longest_popped = controls.number("Most bases of a bubble", "repair.pop", LONGEST_POPPED)
        pops_haplotypes = controls.toggle(
            "Pop haplotypes too",
            "repair.haplotypes",
            help="Also pop where the second way has half the best one's coverage or more.",
        )
    least_coverage = MapSettings(session).least_coverage
    return RepairOptions(longest_tip, least_coverage, longest_popped, pops_haplotypes)


def _repair_buttons(session: Session, segments: Segments, options: RepairOptions) -> None:
    """In the order in which an assembly is mostly cleaned. Each says how much it would change."""
    has_coverage = segments.numbers("coverage") is not None
    kinds = [TIP, POP, LOW_COVERAGE, MERGE] if has_coverage else [TIP, MERGE]
    for kind in kinds:
        # Only one repair depends on the slider, so the others are not sought anew as it moves.
        own = options if kind == LOW_COVERAGE else options._replace(least_coverage=None)
        repair = jobs.run("Looking for repairs", repair_of_kind, session.graph, kind, own)
        if repair is not None:
            _repair_button(session, kind, repair)


def _repair_button(session: Session, kind: str, repair: Repair) -> None:
    is_idle = changes_nothing(repair)
    st.button(
        _NOTHING_TO_DO[kind] if is_idle else plain(repair.label),
        key=f"repair-{kind}",
        help=_ABOUT[kind],
        disabled=is_idle,
        on_click=repairs.offer,
        args=(session, repair),
        width="stretch",
    )
    if is_idle and repair.notes:
        st.caption(plain(" ".join(repair.notes)))
