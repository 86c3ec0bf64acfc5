"""Offering a repair, showing what it would change, applying it and taking it back."""

from __future__ import annotations

from functools import partial

import streamlit as st

from bubbles.core.graph import Graph
from bubbles.diagnosis.checks.repairing import carried_over, preview_lines
from bubbles.diagnosis.repairs import Preview, Repair, arc_removal, low_coverage, preview_repair
from bubbles.diagnosis.scenes import preview_scene
from bubbles.formats.report import Report
from bubbles.ui import chrome, jobs
from bubbles.ui.pages.check.state import CheckState, RepairStep
from bubbles.ui.state import Session
from bubbles.ui.text import plain
from bubbles.ui.widgets.picture import picture

# Each step keeps a whole graph, so together they may hold only this many vertices and arcs.
_MOST_KEPT = 20_000_000


def current_report(session: Session) -> Report | None:
    """The file's report, unless the graph has been edited on another page since."""
    if session.reading and not session.is_repaired:
        return session.reading.report
    return session.page_state(CheckState).carried_report


def offer(session: Session, repair: Repair | None) -> None:
    page = session.page_state(CheckState)
    page.offered = repair
    page.ticket = object()


def offer_arc_removal(session: Session, tail: int, head: int) -> None:
    if session.graph.arc(tail, head) is not None:
        offer(session, arc_removal(session.graph, tail, head))


def offer_low_coverage(session: Session, least: float) -> None:
    """Go to the preview of dropping what lies below a coverage, from any page."""
    offer(session, low_coverage(session.graph, least))
    chrome.go_to("Check")


def offer_buttons(session: Session, *repairs: Repair | None) -> None:
    with st.container(horizontal=True):
        for place, repair in enumerate(filter(None, repairs)):
            label = plain(f"Preview: {repair.label}")
            click = partial(offer, session, repair)
            st.button(label, key=f"offer-{place}", on_click=click)


def undo_button(session: Session) -> None:
    steps = session.page_state(CheckState).applied
    reading = session.reading
    if steps:
        step = steps[-1]
        label = "Undo"
    elif reading and session.is_repaired:
        step = RepairStep("every change", reading.graph, reading.report, None)
        label = "Back to the original"
    else:
        return
    st.button(label, help=plain(f"Take back: {step.label}"), on_click=_undo, args=(session, step))


def offered(session: Session) -> Repair | None:
    return session.page_state(CheckState).offered


def show_offer(session: Session) -> bool:
    """Show the preview of the repair on offer, in place of the page. False if there is none."""
    if (repair := offered(session)) is None:
        return False
    left, right = st.columns([3, 2])
    with right:
        preview = offer_card(session, repair)
    if preview:
        with left:
            scene = preview_scene(session.graph, repair, preview, session.positions)
            picture(scene, "check", title="Preview", hint="Nothing has changed yet.")
    return True


def offer_card(session: Session, repair: Repair) -> Preview | None:
    """Say what the repair on offer would change, and ask. None until that is known."""
    graph = session.graph
    ticket = session.page_state(CheckState).ticket
    with st.container(border=True, key="repair-offer"):
        st.markdown(f"**{plain(repair.label)}?**")
        preview = jobs.run("Trying the repair", preview_repair, graph, repair, cache_key=ticket)
        if preview:
            st.markdown("  \n".join(map(plain, preview_lines(graph, repair, preview))))
        strands = "Both strands change alike. " if graph.mirror is not None else ""
        st.caption(
            f"{strands}Every page then shows the repaired graph, and **Save** writes it. "
            "Your file never changes."
        )
        with st.container(horizontal=True):
            if preview:
                st.button("Apply", type="primary", on_click=_apply, args=(session, repair, preview))
            st.button("Leave as it is", on_click=offer, args=(session, None))
    return preview


def _apply(session: Session, repair: Repair, preview: Preview) -> None:
    page = session.page_state(CheckState)
    if page.offered is not repair:  # A second click, before the page was drawn again.
        return
    steps = [
        *page.applied,
        RepairStep(repair.label, session.graph, current_report(session), session.sample),
    ]
    most = max(_MOST_KEPT // (session.graph.vertex_count + session.graph.arc_count + 1), 1)
    report = carried_over(current_report(session), preview.repaired)
    _change(session, preview.repaired.graph, report, steps[-most:])


def _undo(session: Session, step: RepairStep) -> None:
    _change(session, step.graph, step.report, session.page_state(CheckState).applied[:-1])
    if step.sample is not None:
        session.sample = step.sample
        session.recent.pop(session.name, None)


def _change(
    session: Session, graph: Graph, report: Report | None, applied: list[RepairStep]
) -> None:
    question = session.page_state(CheckState).question
    session.edit(graph)
    page = session.page_state(CheckState)
    page.carried_report = report
    page.applied = applied
    page.question = question
