"""The list of events beside a figure: choosing one, saving all, and taking one to another page."""

from __future__ import annotations

import csv
import io
from collections.abc import Callable, Iterable, Sequence
from typing import Any

import pandas as pd
import streamlit as st

from bubbles.biology import exports
from bubbles.biology.enclosing import Enclosures
from bubbles.biology.inclusion import UNKNOWN, Estimate
from bubbles.biology.inputs import Study
from bubbles.biology.splicing.exports import ioe_lines, ioe_of_events
from bubbles.biology.splicing.study import AnnotationStudy
from bubbles.core.bubble import Bubble
from bubbles.core.graph import Graph
from bubbles.core.words import counted
from bubbles.ui import frame, jobs, state
from bubbles.ui.components import fill
from bubbles.ui.pages.splicing.figure import download
from bubbles.ui.table import table
from bubbles.ui.text import file_name, plain, spreadsheet_cell

_TEXT = "text/plain"
_ALL_SUPERBUBBLES: dict[str, state.Option] = {
    "superbubbles.view": "Intervals",
    "superbubbles.outermost": False,
    "superbubbles.min_size": 2,
}
_INTERVAL = (
    "The interval is Wilson's. A group pools its samples, and its interval widens as they disagree."
)


def chosen_event(events: Sequence[Any]) -> int:
    """The place of the selected event. At first that is the first."""
    saved = state.current().options.get("splicing.event")
    return next((place for place, event in enumerate(events) if event.id == saved), 0)


def choose_event(event: Any) -> None:
    state.current().options["splicing.event"] = event.id


def event_table(rows: pd.DataFrame, events: Sequence[Any], height: str, empty: str = "") -> None:
    table(
        rows,
        "events",
        selected=chosen_event(events),
        on_pick=lambda place: choose_event(events[place]),
        height=height,
        empty=empty,
    )


def support_columns(study: Study, events: Sequence[Any]) -> dict[str, Any]:
    columns: dict[str, Any] = {}
    if study.samples.names:
        columns["Support"] = [round(event.inclusion.support) for event in events]
    if len(study.samples.groups) > 1:
        deltas = [event.inclusion.delta for event in events]
        columns["ΔPSI"] = pd.array([None if d is None else round(100 * d) for d in deltas], "Int64")
    return columns


def sample_table(
    study: Study, event: Any, names: Sequence[str], support: str, reserved: int
) -> None:
    """Each group and sample. ``names`` are the forms', and ``support`` says what I and S are."""
    samples, groups = event.inclusion
    group_of = study.samples.group_of
    named = [(f"{group}, pooled", estimate) for group, estimate in groups.items()]
    named += [(f"{name} ({group})", samples[name]) for name, group in group_of.items()]
    named += [(name, estimate) for name, estimate in samples.items() if name not in group_of]
    rows = [(name, each.first, each.second, *_percentages(each)) for name, each in named]
    headings = "Sample", "I", "S", "PSI", "95% interval"
    table(pd.DataFrame(rows, columns=headings), "inclusion", height=fill(reserved + 82))
    forms = f"I is for “{names[0]}” and S for “{names[1]}”"
    st.caption(plain(f"PSI = I / (I + S). {forms}: {support} {_INTERVAL}"))


def _percentages(estimate: Estimate) -> tuple[str, str]:
    psi, low, high, *_ = estimate
    if psi is None or low is None or high is None:
        return UNKNOWN, ""
    return f"{psi:.1%}", f"{100 * low:.1f}–{high:.1%}"


def detail_table(study: Study, event: Any, height: str) -> None:
    cells = study.cells(event)
    rows = [
        (name.replace("_", " ").replace("suppa ids", "SUPPA's IDs"), cells[name])
        for name in study.columns
        if name in cells
    ]
    texts = [(name, ", ".join(map(str, v)) if isinstance(v, list) else v) for name, v in rows]
    table(pd.DataFrame(texts, columns=["Field", "Value"]), "details", height=height)


def page_buttons(
    graph: Graph, name: str, bubble: Bubble[int] | None = None, method: str = "dfs"
) -> None:
    """Each makes the event's graph the one that all pages show, and goes to a page."""
    session = state.current()

    def opened() -> None:
        session.open(graph, name)
        if bubble is not None:
            session.choose_bubble(bubble)

    with st.container(horizontal=True, gap="small"):
        if st.button("Open graph", help="Use this graph on every page"):
            opened()
            frame.go_to("Graph")
        if bubble is None:
            return
        enclosures = jobs.run("Finding superbubbles", Enclosures, graph)
        around = enclosures.around(bubble) if enclosures else []
        hint = "Show the smallest one around this event" if around else "None encloses this event"
        if st.button("Superbubble", help=hint, disabled=not around):
            opened()
            session.choose_superbubble(around[0], around[-1])
            # A filter there, or the choice of one strand, could hide it.
            session.options |= _ALL_SUPERBUBBLES | {"both_strands": graph.mirror is not None}
            frame.go_to("Superbubbles")
        if st.button("Decompose", help="Split this bubble step by step"):
            opened()
            session.options |= {
                "decompose.view": "Tree",
                "generator.method": method,
                "generator.seed": 0,
            }
            frame.go_to("Decompose")


def export_menu(study: Study, events: Sequence[Any], is_complete: bool) -> None:
    no_bases = no_transcripts = ""
    if not isinstance(study, AnnotationStudy):
        no_transcripts = "This format lists transcripts, so it needs an annotation."
    elif not study.has_genome or not all(study.genome.covers(event.gene) for event in events):
        no_bases = "Add the genome of these genes, as FASTA, under Files."

    def text(lines: Iterable[str]) -> str:
        return "".join(f"{line}\n" for line in lines)

    def offer(label: str, make: Callable[[], str], why_not: str = "") -> None:
        download(label, make, file_name(study.name, f"-events.{label.lower()}"), _TEXT, why_not)

    with st.popover("Save events", disabled=not events):
        so_far = "" if is_complete else " so far. There are more"
        st.caption(f"The {counted(len(events), 'event')} listed{so_far}.")
        offer("TSV", lambda: _tsv(study, events))
        offer("BED", lambda: text(exports.lines(study, events, "bed")))
        offer("FASTA", lambda: text(exports.lines(study, events, "fasta")), no_bases)
        offer("ioe", lambda: text(ioe_lines(ioe_of_events(events))), no_transcripts)


def _tsv(study: Study, events: Iterable[Any]) -> str:
    def cell(value: Any) -> Any:
        if isinstance(value, list):
            value = ",".join(map(str, value))
        # A strand's lone sign is no formula.
        return value if value in ("+", "-") else spreadsheet_cell(value)

    stream = io.StringIO()
    writer, columns = csv.writer(stream, "excel-tab", lineterminator="\n"), study.columns
    writer.writerow(columns)
    for event in events:
        row = exports.row(study, event)
        writer.writerow(cell(row[column]) for column in columns)
    return stream.getvalue()
