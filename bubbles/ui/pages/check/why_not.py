"""Pick one vertex or two, and see why they are or are not a superbubble."""

from __future__ import annotations

from collections import Counter
from functools import partial

import numpy as np
import pandas as pd
import streamlit as st

from bubbles.core.bubble import Bubble
from bubbles.core.graph import Graph
from bubbles.diagnosis import wording
from bubbles.diagnosis.explain import Explainer, Verdict
from bubbles.diagnosis.repairs import Repair, arc_removal, tip_clipping
from bubbles.diagnosis.scenes import two_paths_scene, verdict_scene
from bubbles.diagnosis.tips import find_tips
from bubbles.diagnosis.witnesses import Reason
from bubbles.ui import chrome, jobs
from bubbles.ui.pages.check import repairs
from bubbles.ui.pages.check.state import CheckState, Question
from bubbles.ui.pages.explore.site_list import turn_to_sites
from bubbles.ui.state import Session
from bubbles.ui.text import and_more, plain
from bubbles.ui.widgets import controls
from bubbles.ui.widgets.picture import picture
from bubbles.ui.widgets.sites.reference import choose_site, current_reference
from bubbles.ui.widgets.table import table


def _ask(session: Session, entrance: int | None, exit_: int | None, is_half: bool = False) -> None:
    if entrance is None:
        return
    names = session.graph.names
    session.choose_source(entrance)
    exit_name = None
    if exit_ is not None and exit_ != entrance:
        # As the focus, the pair goes into links and workspaces.
        exit_name = names[exit_]
        session.focus = (entrance, exit_)
    page = session.page_state(CheckState)
    page.question = Question(names[entrance], exit_name, names[entrance], is_half)
    page.reason = 0
    repairs.offer(session, None)


def _question(session: Session) -> tuple[Question, int, int | None]:
    """The open question, or a new one about the selection, and its two vertices."""
    graph = session.graph
    names = session.graph.names
    source = None if session.source is None else names[session.source]
    page = session.page_state(CheckState)
    question = page.question
    if question is None or question.source != source or question.entrance not in names:
        entrance = session.source
        exit_ = None
        for pair in session.superbubble or (), session.focus:
            if len(pair) == 2 and pair[0] == entrance != pair[1]:
                exit_ = names[pair[1]]
        if entrance is None:
            entrance = int(np.argmax(graph.out_degrees > 1))
        question = page.question = Question(names[entrance], exit_, source)
        page.reason = 0
    exit_number = None if question.exit is None else names.find(question.exit)
    return question, graph.vertex(question.entrance), exit_number


def question_controls(session: Session) -> None:
    graph = session.graph
    if graph.vertex_count:
        _, entrance, exit_ = _question(session)
        from_vertex = partial(_ask, session, exit_=exit_)
        controls.vertex_box("From", graph, entrance, from_vertex, key="why-from")
        to_vertex = partial(_ask, session, entrance)
        controls.vertex_box("To", graph, exit_, to_vertex, key="why-to", placeholder="nearest")


def show_why_not(session: Session) -> None:
    graph = session.graph
    if not graph.vertex_count:
        st.info("The graph is empty, so there is no vertex to ask about.")
        return
    question, entrance, exit_ = _question(session)
    reference = current_reference(session)
    explainer = jobs.require(
        "Finding superbubbles", Explainer, graph, reference.name if reference else ""
    )
    verdict = jobs.require("Looking for witnesses", explainer.explain, entrance, exit_)
    # The rows are the reasons, or the superbubble itself, and then the two paths.
    reasons: list[Reason | None] = [*verdict.reasons] or [None]
    page = session.page_state(CheckState)
    row = page.reason
    shows_paths = row >= len(reasons)
    reason = None if shows_paths else reasons[row]

    def click(vertex: int) -> None:
        if question.is_half:
            _ask(session, entrance, vertex)
        else:
            _ask(session, vertex, None, is_half=True)

    left, right = st.columns([3, 2])
    with left:
        picture(
            two_paths_scene(graph, verdict, session.positions)
            if shows_paths
            else verdict_scene(graph, verdict, reason, session.positions),
            "check",
            hint="Now click the exit." if question.is_half else "Click an entrance, then an exit.",
            on_vertex=click,
            on_arc=partial(repairs.offer_arc_removal, session),
        )
    with right:
        say = st.success if verdict.is_superbubble else st.warning
        headline = plain(wording.headline(graph, verdict))
        say(f"**{plain(verdict.site.message)}** {headline}" if verdict.site else f"**{headline}**")
        pick = partial(setattr, page, "reason")
        table(_frame(graph, verdict), "reasons", selected=row, on_pick=pick, height=380)
        for hint in wording.hints(graph, verdict):
            st.caption(plain(hint))
        with st.container(horizontal=True):
            _next_steps(session, explainer, verdict, reason, shows_paths)


def _frame(graph: Graph, verdict: Verdict) -> pd.DataFrame:
    rows: list[tuple[str, str]] = []
    listed = Counter(reason.kind for reason in verdict.reasons)
    last = {reason.kind: reason for reason in verdict.reasons}
    for reason in verdict.reasons:
        more = reason.total - listed[reason.kind] if reason is last[reason.kind] else 0
        rows.append((reason.kind, wording.reason_text(graph, verdict, reason) + and_more(more)))
    holds = "No arc leaks in or out, there is no cycle, and no exit is nearer."
    rows = rows or [("superbubble", holds)]
    if verdict.exit is not None:
        rows.append(("two paths", wording.two_paths_text(graph, verdict)))
    return pd.DataFrame(rows, columns=["Kind", "Witness"])


def _next_steps(
    session: Session, explainer: Explainer, verdict: Verdict, reason: Reason | None, on_paths: bool
) -> None:
    graph = session.graph
    if verdict.site is not None and st.button("See its alleles"):
        choose_site(session, verdict.site.start, verdict.site.end)
        turn_to_sites(session)
        chrome.go_to("Explore")
    if verdict.meant is not None:
        label = f"Ask about {wording.pair_text(graph, *verdict.meant)}"
        st.button(plain(label), on_click=_ask, args=(session, *verdict.meant))
    if reason is not None:
        repairs.offer_buttons(session, _repair(graph, reason))
    if verdict.asked is not None and len(verdict.between) == 2 and verdict.is_superbubble:
        for miss in jobs.require("Looking further", _misses, explainer, verdict.asked):
            assert miss.exit is not None
            label = f"Nearest miss: {wording.pair_text(graph, miss.entrance, miss.exit)}"
            st.button(plain(label), on_click=_ask, args=(session, miss.entrance, miss.exit))
    if on_paths and verdict.two_paths.kind == "bubble" and st.button("Decompose this bubble"):
        session.choose_bubble(Bubble(*verdict.two_paths.paths))
        chrome.go_to("Decompose")


def _misses(explainer: Explainer, vertex: int) -> list[Verdict]:
    """The nearest miss, if any. It is a list, since a job's None means "not yet"."""
    return list(filter(None, [explainer.nearest_miss(vertex)]))


def _repair(graph: Graph, reason: Reason) -> Repair | None:
    if reason.arc is not None:
        return arc_removal(graph, *reason.arc)
    if reason.kind == "tip":
        tips = jobs.require("Finding tips", find_tips, graph)
        for row in np.flatnonzero(tips.end == reason.vertices[0]):
            return tip_clipping(graph, tips.path(int(row)))
    return None
