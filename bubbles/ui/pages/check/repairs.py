"""Offering a repair, showing what it would change, applying it and taking it back."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import partial
from typing import NamedTuple

import streamlit as st

from bubbles.core.graph import Graph
from bubbles.diagnosis.checks.repairing import carried_over, preview_lines
from bubbles.diagnosis.repairs import Preview, Repair, arc_removal, preview_repair
from bubbles.drawing.diagnosis import preview_scene
from bubbles.formats.report import Report
from bubbles.ui import jobs
from bubbles.ui.picture import picture
from bubbles.ui.state import Session
from bubbles.ui.text import plain

# Each step keeps a whole graph, so together they may hold only this many vertices and arcs.
_MOST_KEPT = 20_000_000


class _Step(NamedTuple):
    """A repair, and what was open before it."""

    label: str
    graph: Graph
    report: Report | None
    sample: str | None


@dataclass
class _Bench:
    """The report that fits the present graph, the way back, and the repair on offer."""

    report: Report | None
    undone_by: list[_Step] = field(default_factory=list)
    offered: Repair | None = None
    #: Keys the offered repair's preview in the cache.
    ticket: object = None


def _bench(session: Session) -> _Bench:
    reading = session.reading
    report = reading.report if reading and not session.is_repaired else None
    return session.scratch.setdefault("check.repairs", _Bench(report))


def current_report(session: Session) -> Report | None:
    """The file's report, unless the graph has been edited on another page since."""
    return _bench(session).report


def offer(session: Session, repair: Repair | None) -> None:
    bench = _bench(session)
    bench.offered, bench.ticket = repair, object()


def offer_arc_removal(session: Session, tail: int, head: int) -> None:
    if session.graph.arc(tail, head) is not None:
        offer(session, arc_removal(session.graph, tail, head))


def offer_buttons(session: Session, *repairs: Repair | None) -> None:
    with st.container(horizontal=True):
        for place, repair in enumerate(filter(None, repairs)):
            label, click = plain(f"Preview: {repair.label}"), partial(offer, session, repair)
            st.button(label, key=f"offer-{place}", on_click=click)


def undo_button(session: Session) -> None:
    steps, reading = _bench(session).undone_by, session.reading
    if steps:
        step, label = steps[-1], "Undo"
    elif reading and session.is_repaired:
        step = _Step("every change", reading.graph, reading.report, None)
        label = "Back to the original"
    else:
        return
    st.button(label, help=plain(f"Take back: {step.label}"), on_click=_undo, args=(session, step))


def show_offer(session: Session) -> bool:
    """Show the preview of the repair on offer, in place of the page. False if there is none."""
    bench = _bench(session)
    if (repair := bench.offered) is None:
        return False
    graph = session.graph
    left, right = st.columns([3, 2])
    with right, st.container(border=True):
        st.markdown(f"**{plain(repair.label)}?**")
        preview = jobs.run(
            "Trying the repair", preview_repair, graph, repair, cache_key=bench.ticket
        )
        if preview:
            st.markdown("  \n".join(map(plain, preview_lines(graph, preview))))
        strands = "Both strands change alike. " if graph.mirror is not None else ""
        st.caption(
            f"{strands}Every page then shows the repaired graph, and **Save** writes it. "
            "Your file never changes."
        )
        with st.container(horizontal=True):
            if preview:
                st.button("Apply", type="primary", on_click=_apply, args=(session, repair, preview))
            st.button("Leave as it is", on_click=offer, args=(session, None))
    if preview:
        with left:
            scene = preview_scene(graph, repair, preview, session.positions)
            picture(scene, "check", title="Preview", hint="Nothing has changed yet.")
    return True


def _apply(session: Session, repair: Repair, preview: Preview) -> None:
    bench = _bench(session)
    if bench.offered is not repair:  # A second click, before the page was drawn again.
        return
    steps = [*bench.undone_by, _Step(repair.label, session.graph, bench.report, session.sample)]
    most = max(_MOST_KEPT // (session.graph.vertex_count + session.graph.arc_count + 1), 1)
    report = carried_over(bench.report, preview.repaired)
    _change(session, preview.repaired.graph, _Bench(report, steps[-most:]))


def _undo(session: Session, step: _Step) -> None:
    _change(session, step.graph, _Bench(step.report, _bench(session).undone_by[:-1]))
    if step.sample is not None:
        session.sample = step.sample
        session.recent.pop(session.name, None)


def _change(session: Session, graph: Graph, bench: _Bench) -> None:
    question = session.scratch.get("check.question")
    session.edit(graph)
    session.scratch["check.repairs"] = bench
    if question is not None:
        session.scratch["check.question"] = question
