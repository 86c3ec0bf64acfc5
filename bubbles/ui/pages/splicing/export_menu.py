"""The ways out of the page: saving the listed events, and taking a graph to another page."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from itertools import chain
from typing import Any, NamedTuple

import streamlit as st

from bubbles.core.bubble import Bubble
from bubbles.core.graph import Graph
from bubbles.core.words import counted
from bubbles.splicing import exports
from bubbles.splicing.enclosing import Enclosures
from bubbles.splicing.figure.saved import SavedFigure
from bubbles.splicing.genes.exports import ioe_lines, ioe_of_events
from bubbles.splicing.genes.study import AnnotationStudy
from bubbles.splicing.inputs.opening import Study
from bubbles.ui import chrome, jobs, state
from bubbles.ui.pages.splicing.event_tables import numbered
from bubbles.ui.text import file_name, spreadsheet_tsv
from bubbles.ui.widgets.figure import download

# A filter on the Superbubbles page could hide the one that is meant.
_ALL_SUPERBUBBLES: dict[str, state.Option] = {
    "superbubbles.view": "Intervals",
    "superbubbles.outermost": False,
    "superbubbles.min_size": 2,
}


class EventGraph(NamedTuple):
    """The graph that the open event lies in, and its bubble if an event is open."""

    graph: Graph
    name: str
    bubble: Bubble[int] | None = None

    def open(self) -> state.Session:
        """Make it the graph that all pages show."""
        session = state.current()
        session.open(self.graph, self.name)
        if self.bubble is not None:
            session.choose_bubble(self.bubble)
        return session


def decompose_button(shown: EventGraph, find_method: Callable[[], str] = lambda: "dfs") -> None:
    """``find_method`` gives the generator to decompose over, and is called only at a click."""
    if st.button("Decompose", help="Split this bubble step by step"):
        method = find_method()
        shown.open().options |= {
            "decompose.view": "Tree",
            "generator.method": method,
            "generator.seed": 0,
        }
        chrome.go_to("Decompose")


def export_menu(study: Study, listing: jobs.Listing[Any], shown: EventGraph) -> None:
    menu = st.popover("Save or open", key="save-events", on_change="rerun")
    if not menu.open:
        return
    with menu:
        if listing.items:
            so_far = "" if listing.complete else " so far. There are more"
            st.caption(f"Save the {counted(len(listing.items), 'event')} behind this list{so_far}.")
            with st.container(horizontal=True):
                _downloads(study, listing.items)
        st.caption("Take the graph to the other pages.")
        with st.container(horizontal=True):
            _page_buttons(shown)


def _page_buttons(shown: EventGraph) -> None:
    if st.button("Open graph", help="Use this graph on every page"):
        shown.open()
        chrome.go_to("Graph")
    if shown.bubble is None:
        return
    enclosures = jobs.run("Finding superbubbles", Enclosures, shown.graph)
    around = enclosures.around(shown.bubble) if enclosures else []
    hint = "Show the smallest one around this event" if around else "None encloses this event"
    if st.button("Superbubble", help=hint, disabled=not around):
        session = shown.open()
        session.choose_superbubble(around[0], around[-1])
        session.options |= _ALL_SUPERBUBBLES | {"both_strands": shown.graph.mirror is not None}
        chrome.go_to("Superbubbles")


def _downloads(study: Study, events: Sequence[Any]) -> None:
    def offer(label: str, make: Callable[[], str], why_not: str = "") -> None:
        name = file_name(study.name, f"-events.{label.lower()}")
        download(label, make, name, "text/plain", why_not, kind="secondary")

    worded = study
    why_no_fasta = ""
    why_no_ioe = ""
    if study.kind == "annotation":
        worded = numbered(study, SavedFigure.of(state.current().options).number_by)
        if not _has_bases(study, events):
            why_no_fasta = "Upload the genome of these genes, as FASTA."
    else:
        why_no_ioe = "This format lists transcripts, so it needs an annotation."
    offer("TSV", lambda: _tsv(worded, events))
    offer("BED", lambda: _text(exports.lines(study, events, "bed")))
    offer("FASTA", lambda: _text(exports.lines(study, events, "fasta")), why_no_fasta)
    offer("ioe", lambda: _text(ioe_lines(ioe_of_events(events))), why_no_ioe)


def _has_bases(study: AnnotationStudy, events: Sequence[Any]) -> bool:
    if not study.has_genome:
        return False
    genome = jobs.run("Reading the genome", getattr, study, "genome", budgeted=False)
    return genome is not None and all(genome.covers(event.gene) for event in events)


def _text(lines: Iterable[str]) -> str:
    return "".join(f"{line}\n" for line in lines)


def _tsv(study: Study, events: Sequence[Any]) -> str:
    def cell(value: Any) -> Any:
        return ",".join(map(str, value)) if isinstance(value, list) else value

    # The events of the ranking stand for their genes.
    by_gene = study.kind == "annotation" and events[0].gene_test is not None
    columns = exports.columns(study, by_gene)
    rows = (exports.row(study, event) for event in events)
    cells = ([cell(row[column]) for column in columns] for row in rows)
    return spreadsheet_tsv(chain([columns], cells))
