"""The list of events beside a figure: choosing one, saving all, and taking one to another page."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from itertools import chain
from typing import Any, TypeVar

import pandas as pd
import streamlit as st

from bubbles.core.bubble import Bubble
from bubbles.core.graph import Graph
from bubbles.core.words import counted
from bubbles.splicing import exports
from bubbles.splicing.debruijn.study import SequenceStudy
from bubbles.splicing.enclosing import Enclosures
from bubbles.splicing.figure.saved import SavedFigure
from bubbles.splicing.genes.exports import ioe_lines, ioe_of_events
from bubbles.splicing.genes.study import AnnotationStudy
from bubbles.splicing.inputs.opening import Study
from bubbles.splicing.statistics.inclusion import UNKNOWN, Estimate, Inclusion
from bubbles.splicing.statistics.sentences import caveats_of, contrast_words, probability
from bubbles.ui import chrome, jobs, state
from bubbles.ui.components import fill
from bubbles.ui.text import file_name, plain, spreadsheet_tsv
from bubbles.ui.widgets.figure import download
from bubbles.ui.widgets.table import table

AnyStudy = TypeVar("AnyStudy", AnnotationStudy, SequenceStudy)

_TEXT = "text/plain"
_ALL_SUPERBUBBLES: dict[str, state.Option] = {
    "superbubbles.view": "Intervals",
    "superbubbles.outermost": False,
    "superbubbles.min_size": 2,
}
_CAPTION = 82
#: A few words for each of the notes on PSI, by a phrase in it.
_DOUBTS = {
    "cannot tell": "⚠\xa0forms not told apart",
    "other strand": "reads on the other strand",
    "no junction of its own": "not countable",
    "No read": "no\xa0reads",
}


def completed(study: AnyStudy) -> AnyStudy | None:
    """The study with its q-values and ranking, or None while a job is still reading the rest."""
    return jobs.latest("Measuring all events", type(study).completed, study)


def numbered(study: AnnotationStudy, number_by: tuple[str, ...]) -> AnnotationStudy:
    """For the wording of its tables only: it has no q-values of its own."""
    return study.adjusted(study.options._replace(numbering=number_by), study.samples.group_of)


def has_delta(study: Study) -> bool:
    return bool(study.samples.sides) or len(study.samples.groups) > 1


def support_columns(study: Study, events: Sequence[Any]) -> dict[str, Any]:
    columns: dict[str, Any] = {}
    inclusions = [event.inclusion for event in events]
    if study.samples.names:
        columns["Support"] = [round(each.support) for each in inclusions]
    if has_delta(study):
        deltas = [each.contrast.delta if each.contrast else each.delta for each in inclusions]
        columns["ΔPSI"] = pd.array([None if d is None else round(100 * d) for d in deltas], "Int64")
    if study.samples.sides:
        name = "q" if study.is_complete else "p"
        values = (getattr(each.contrast, name) if each.contrast else None for each in inclusions)
        columns[name] = pd.array([v and float(probability(v)) for v in values], "Float64")
    return columns


def doubt_of(inclusion: Inclusion) -> str:
    """A few words for a list, where the figure has a whole caveat."""
    if not inclusion.note:
        return ""
    found = (words for sign, words in _DOUBTS.items() if sign in inclusion.note)
    return f" · {next(found, 'PSI unknown')}"


def sample_table(
    study: Study, event: Any, names: Sequence[str], support: str, reserved: int
) -> None:
    """Each group and sample. ``names`` are the forms', and ``support`` says what I and S are."""
    samples, groups = event.inclusion.samples, event.inclusion.groups
    group_of = study.samples.group_of
    named = [(f"{group}, all", estimate) for group, estimate in groups.items()]
    named += [(f"{name} ({group})", samples[name]) for name, group in group_of.items()]
    named += [(name, estimate) for name, estimate in samples.items() if name not in group_of]
    rows = [(name, each.first, each.second, *_percentages(each)) for name, each in named]
    headings = "Sample", "I", "S", f"PSI: % “{names[0]}”", "95% interval"
    table(pd.DataFrame(rows, columns=headings), "inclusion", height=fill(reserved + _CAPTION))
    said = [
        *(f"{words}." for words in contrast_words(study.samples, event.inclusion, names[0])),
        *caveats_of(study.samples, event.inclusion, names),
        f"PSI = I / (I + S). I is for “{names[0]}” and S for “{names[1]}”: {support}",
        *["A group's PSI is the mean of its replicates', not that of their sum."] * bool(groups),
    ]
    st.caption(plain(" ".join(said)))


def _percentages(estimate: Estimate) -> tuple[str, str]:
    psi, low, high, *_ = estimate
    if psi is None or low is None or high is None:
        return UNKNOWN, ""
    return f"{psi:.1%}", f"{100 * low:.1f}–{high:.1%}"


def detail_table(study: Study, event: Any, height: str) -> None:
    cells = study.cells(event) | {
        name: value for name, value in event.inclusion.cells().items() if name in study.last_columns
    }
    rows = [
        (name.replace("_", " ").replace("suppa ids", "SUPPA's IDs"), cells[name])
        for name in study.columns
        if name in cells
    ]
    texts = [(name, ", ".join(map(str, v)) if isinstance(v, list) else v) for name, v in rows]
    table(pd.DataFrame(texts, columns=["Field", "Value"]), "details", height=height)


def page_buttons(
    graph: Graph,
    name: str,
    bubble: Bubble[int] | None = None,
    find_method: Callable[[], str] = lambda: "dfs",
) -> None:
    """Each makes the event's graph the one that all pages show, and goes to a page.

    ``find_method`` gives the generator to decompose over, and is called only for that button.
    """
    session = state.current()

    def opened() -> None:
        session.open(graph, name)
        if bubble is not None:
            session.choose_bubble(bubble)

    with st.container(horizontal=True, gap="small"):
        if st.button("Open graph", help="Use this graph on every page"):
            opened()
            chrome.go_to("Graph")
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
            chrome.go_to("Superbubbles")
        if st.button("Decompose", help="Split this bubble step by step"):
            method = find_method()
            opened()
            session.options |= {
                "decompose.view": "Tree",
                "generator.method": method,
                "generator.seed": 0,
            }
            chrome.go_to("Decompose")


def export_menu(study: Study, events: Sequence[Any], is_complete: bool) -> None:
    menu = st.popover("Save events", disabled=not events, key="save-events", on_change="rerun")
    if not menu.open:
        return

    def text(lines: Iterable[str]) -> str:
        return "".join(f"{line}\n" for line in lines)

    def offer(label: str, make: Callable[[], str], why_not: str = "") -> None:
        download(label, make, file_name(study.name, f"-events.{label.lower()}"), _TEXT, why_not)

    with menu:
        so_far = "" if is_complete else " so far. There are more"
        st.caption(f"The {counted(len(events), 'event')} of this list, at all places{so_far}.")
        worded, no_bases, no_transcripts = study, "", ""
        if study.kind == "annotation":
            worded = numbered(study, SavedFigure.of(state.current().options).number_by)
            if not _has_bases(study, events):
                no_bases = "Upload the genome of these genes, as FASTA."
        else:
            no_transcripts = "This format lists transcripts, so it needs an annotation."
        offer("TSV", lambda: _tsv(worded, events))
        offer("BED", lambda: text(exports.lines(study, events, "bed")))
        offer("FASTA", lambda: text(exports.lines(study, events, "fasta")), no_bases)
        offer("ioe", lambda: text(ioe_lines(ioe_of_events(events))), no_transcripts)


def _has_bases(study: AnnotationStudy, events: Sequence[Any]) -> bool:
    if not study.has_genome:
        return False
    genome = jobs.run("Reading the genome", getattr, study, "genome", budgeted=False)
    return genome is not None and all(genome.covers(event.gene) for event in events)


def _tsv(study: Study, events: Iterable[Any]) -> str:
    def cell(value: Any) -> Any:
        return ",".join(map(str, value)) if isinstance(value, list) else value

    columns, rows = study.columns, (exports.row(study, event) for event in events)
    cells = ([cell(row[column]) for column in columns] for row in rows)
    return spreadsheet_tsv(chain([columns], cells))
