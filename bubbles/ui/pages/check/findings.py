"""What was read, the list of findings, and the chosen one in the picture."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd
import streamlit as st

from bubbles.core.graph import Graph
from bubbles.diagnosis.amounts import spoken
from bubbles.diagnosis.checks.checkup import Checkup, check_graph, origin, summary, tally
from bubbles.diagnosis.checks.findings import Case, Finding
from bubbles.diagnosis.checks.shape import DENSE_BLOCK
from bubbles.diagnosis.scenes import case_scene
from bubbles.formats.report import EXAMPLES
from bubbles.ui import jobs
from bubbles.ui.components import fill
from bubbles.ui.option_words import for_check
from bubbles.ui.pages.check import repairs
from bubbles.ui.pages.check.state import CheckState
from bubbles.ui.pages.graph.summary import is_shown_as_map
from bubbles.ui.state import Session
from bubbles.ui.text import and_more, plain
from bubbles.ui.widgets import controls
from bubbles.ui.widgets.bubble_count import bubble_count, count_figure
from bubbles.ui.widgets.picture import picture
from bubbles.ui.widgets.table import table

_FEW_CASES = 3
_BADGES = {"error": "red", "warning": "orange", "info": "gray"}


def finding_controls(graph: Graph) -> tuple[bool, bool]:
    """Whether to look for idle arcs, and whether to list many cases of each kind."""
    about = "Find the arcs on no bubble and no cycle. This can take more than linear time."
    more = f"List up to {EXAMPLES} cases of each kind, not {_FEW_CASES}."
    return (
        controls.toggle(spoken(graph, "Idle arcs"), "check.idle", help=spoken(graph, about)),
        controls.toggle("More cases", "check.more", help=more),
    )


def show_findings(session: Session, idle_arcs: bool, more_cases: bool) -> None:
    graph = session.graph
    report = repairs.current_report(session)
    options = {"idle_arcs": idle_arcs, "most_cases": EXAMPLES if more_cases else _FEW_CASES}
    key = graph.fingerprint, report and report.notes, *options.values()
    checkup = jobs.require(
        "Checking the graph", check_graph, graph, report, cache_key=key, **options
    )
    rows = [(finding, case) for finding in checkup.findings for case in finding.cases]
    page = session.page_state(CheckState)
    row = next((row for row, (_, case) in enumerate(rows) if case[:2] == page.case), 0)

    def pick(picked: int) -> None:
        case = rows[picked][1]
        page.case = case.message, case.line
        session.focus = case.vertices or session.focus

    left, right = st.columns([3, 2])
    with left:
        case = rows[row][1] if rows else Case("")
        is_fault = bool(rows) and rows[row][0].topic.severity != "info"
        extent = np.array(case.vertices, int) if case.extent is None else case.extent
        scene = case_scene(graph, case, session.positions, is_fault=is_fault)
        if is_shown_as_map(graph):  # Even if all is drawn here, the finding leads to the map.
            scene = replace(scene, part_of=graph)
        picture(
            scene,
            "check",
            title=summary(checkup),
            on_map=(rows[row][0].topic.title, extent) if len(extent) else None,
            hint=spoken(graph, "Click an arc to preview its removal."),
            on_arc=partial(repairs.offer_arc_removal, session),
        )
    with right:
        read_as = f" · read as {plain(origin(report))}" if report else ""
        st.markdown(f"**{tally(checkup)}**{read_as}")
        has_coverage = "coverage" in graph.vertex_data
        if has_coverage:
            st.caption("Low coverage is not listed here. **Repair on the map** can drop it.")
        table(
            _frame(checkup),
            "findings",
            selected=row,
            on_pick=pick,
            height=fill(276 if has_coverage else 240, least=220),
            empty="Nothing looks wrong.",
        )
        if rows:
            _details(session, *rows[row])


def _frame(checkup: Checkup) -> pd.DataFrame:
    rows = []
    for finding in checkup.findings:
        more = finding.total - len(finding.cases)
        for case in finding.cases:
            ending = and_more(more) if case is finding.cases[-1] else ""
            message = for_check(case.message) + ending
            rows.append((finding.topic.severity, case.line or None, message))
    frame = pd.DataFrame(rows, columns=["Severity", "Line", "Finding"]).astype({"Line": "Int64"})
    # A drawing, a random graph and some formats have no lines.
    return frame if frame["Line"].notna().any() else frame.drop(columns="Line")


def _details(session: Session, finding: Finding, case: Case) -> None:
    topic = finding.topic
    with st.container(border=True):
        badge = f":{_BADGES[topic.severity]}-badge[{topic.severity}]"
        st.markdown(f"{badge} **{topic.title}**  \n{plain(for_check(topic.effect))}")
        if topic.kind == DENSE_BLOCK.kind:
            count = count_figure(bubble_count(session.graph))
            controls.figures({"bubbles in the whole graph": count})
        repairs.offer_buttons(session, case.repair, finding.repair if finding.total > 1 else None)
