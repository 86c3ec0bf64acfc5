"""The views of one annotated event: its figure, samples, exons, decomposition and details."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from functools import partial

import pandas as pd
import streamlit as st

from bubbles.core.words import counted
from bubbles.drawing.figure import Figure
from bubbles.formats.annotations.genes import Gene, Span
from bubbles.splicing.figure.choices import USUAL, FigureChoices, pixels
from bubbles.splicing.figure.genes import event_figure, parts_figure
from bubbles.splicing.figure.transcripts import key_of, numbering_words
from bubbles.splicing.genes.decomposition import Parts, decompositions
from bubbles.splicing.genes.events import Event
from bubbles.splicing.genes.other_tools import Matches
from bubbles.splicing.genes.report import EventReport, report_on
from bubbles.splicing.genes.study import AnnotationStudy
from bubbles.splicing.genes.wording import Wording
from bubbles.ui import jobs, state
from bubbles.ui.components import fill
from bubbles.ui.pages.splicing import FIGURE, event_list, figure_menu, other_tools
from bubbles.ui.pages.splicing.gene_events import choose_event
from bubbles.ui.text import plain
from bubbles.ui.widgets import controls
from bubbles.ui.widgets.figure import card_width, show_figure
from bubbles.ui.widgets.previews import ShownRows, send_previews
from bubbles.ui.widgets.table import table

ROW, CAPTION = 52, 32
# The Decompose button needs the result within the run that its click starts.
_PATIENCE_SECONDS = 15
_METHODS = {"dfs": "DFS", "bfs": "BFS", "sfs": "scan-first", "sp": "shortest-path"}
_SUPPORT = "the reads that follow the form, fitted to the junctions at the event."


def show(
    study: AnnotationStudy,
    event: Event,
    listed: Sequence[Event],
    matches: Matches | None,
    number_by: tuple[str, ...],
    reserved: int,
) -> str:
    """Gives the name of the view."""
    key = study, event.gene.key, event.number, number_by
    report = jobs.require("Reading the gene", report_on, study, event, number_by, cache_key=key)
    views = {name: name for name in ["Figure", *["Samples"] * bool(study.samples.names), "Exons"]}
    views |= {"Decomposition": "Decomposition", "Details": "Details"}
    if matches:
        views |= {"Tools": "Tools", "Unmatched": f"Unmatched: {len(matches.unmatched):,}"}
    with st.container(horizontal=True, vertical_alignment="center"):
        view = controls.switch("Show", "splicing.panel", views)
        beside = st.container(horizontal=True, vertical_alignment="center")
    wording, reserved = report.wording, reserved + ROW
    names, title = wording.form_names(event), f"{event.gene.name} {wording.label(event)}"
    if view == "Samples":
        event_list.sample_table(study, event, names, _SUPPORT, reserved)
    elif view == "Exons":
        _exon_table(event.gene, wording, reserved)
    elif view == "Details":
        event_list.detail_table(event_list.numbered(study, number_by), event, fill(reserved))
    elif view == "Tools":
        other_tools.show_beside_ours(study, event, names, reserved)
    elif view == "Unmatched" and matches:
        other_tools.show_unmatched(matches, reserved)
    elif view == "Decomposition":
        parts, ways = chosen_parts(study, event, number_by)
        with beside:
            _generator_box(event, parts.method)
        draw = partial(parts_figure, event, wording, parts, _summary(parts, ways))
        show_figure(draw(card_width(FIGURE)), draw, f"{title} parts", fill(reserved), key=FIGURE)
    else:
        with beside:
            figure_menu.show(study, event, wording)
            if not matches:
                st.caption(_hint(report, event.gene))
        choices = figure_menu.current_choices(study)
        width = _width(choices)
        arguments = event, report, choices
        figure = jobs.require(
            "Drawing", event_figure, *arguments, width, cache_key=(*key, choices, width)
        )
        users = _events_by_region([each for each in listed if each.gene is event.gene])
        pick = partial(_pick_next, event, users)
        show_figure(
            figure,
            partial(event_figure, *arguments),
            title,
            fill(reserved),
            pickable=users,
            on_pick=pick,
            pick_hint="Click for the next event here",
            key=FIGURE,
        )
    return view


def send_figures(
    study: AnnotationStudy,
    gene: Gene,
    shown: ShownRows,
    events: Sequence[Event],
    number_by: tuple[str, ...],
) -> None:
    """The previews of this gene's rows. Those of another gene could have to read alignments."""
    choices = figure_menu.current_choices(study)
    width = _width(choices)

    def figures_of(row: int) -> dict[str, Figure]:
        if (event := events[row]).gene is not gene:
            return {}
        report = report_on(study, event, number_by)
        return {f"{FIGURE}-figure": event_figure(event, report, choices, width)}

    send_previews(shown, figures_of, study, gene.key, number_by, choices, width)


def _width(choices: FigureChoices) -> int:
    """A chosen width is shown as it will be saved, unless the window is too narrow for it."""
    return min(card_width(FIGURE), pixels(min(choices.width, USUAL.width)))


def chosen_parts(
    study: AnnotationStudy, event: Event, number_by: tuple[str, ...], patience: float = 0
) -> tuple[Parts, list[Parts]]:
    """Over the chosen generator, which at first is the most telling; and over each of them."""
    key = study, event.gene.key, event.number, number_by
    ways = jobs.require(
        "Decomposing", _decompositions, event, number_by, cache_key=key, patience=patience
    )
    chosen = state.current().options.get("splicing.generator")
    return next((way for way in ways if chosen == f"{way.method} {event.id}"), ways[0]), ways


def method_for_button(study: AnnotationStudy, event: Event, number_by: tuple[str, ...]) -> str:
    return chosen_parts(study, event, number_by, _PATIENCE_SECONDS)[0].method


def _decompositions(event: Event, number_by: Sequence[str]) -> list[Parts]:
    return decompositions(event, Wording(event.gene, number_by).numbers)


def _exon_table(gene: Gene, wording: Wording, reserved: int) -> None:
    uses = Counter(exon for transcript in gene.transcripts for exon in transcript.exons)
    own, numbers = wording.transcript, wording.numbers
    rows = [
        (numbers.of(exon), gene.chromosome, *exon, exon[1] - exon[0] + 1, count, exon in own.exons)
        for exon, count in sorted(uses.items(), reverse=gene.direction < 0)
    ]
    headings = "Exon", "Chromosome", "Start", "End", "Bases", "Transcripts", f"In {own.name}"
    table(pd.DataFrame(rows, columns=headings), "exons", height=fill(reserved + CAPTION))
    st.caption(
        plain(f"Exons are {numbering_words(numbers)}. Positions count from 1, with both ends.")
    )


def _events_by_region(events: Sequence[Event]) -> dict[str, list[Event]]:
    users: dict[tuple[str, Span], list[Event]] = {}
    for event in events:
        for form in event.forms:
            for kind, spans in ("exon", form.exons), ("intron", form.introns):
                for span in spans:
                    users.setdefault((kind, span), []).append(event)
    return {key_of(*region): own for region, own in users.items()}


def _pick_next(event: Event, users: dict[str, list[Event]], region: str) -> None:
    here = [each.id for each in users[region]]
    after = here.index(event.id) + 1 if event.id in here else 0
    choose_event(event.gene, here[after % len(here)])


def _hint(report: EventReport, gene: Gene) -> str:
    joined = {intron for transcript in gene.transcripts for intron in transcript.introns}
    reads = report.reads or {}
    if others := sum(any(counts) for intron, counts in reads.items() if intron not in joined):
        return f"Options can add {counted(others, 'unannotated junction')}."
    return "Click an exon or a junction for its events."


def _generator_box(event: Event, method: str) -> None:
    def choose(new: str) -> None:
        state.current().options["splicing.generator"] = f"{new} {event.id}"

    with st.container(key="labelled-generator", width="content"):
        box = controls.bound("splicing-generator", method, choose)
        st.selectbox(
            "Generator", list(_METHODS), format_func=_METHODS.__getitem__, width=240, **box
        )


def _summary(parts: Parts, ways: list[Parts]) -> str:
    generator = f"the {_METHODS[parts.method]} generator"
    if all(len(way.nodes) == 1 for way in ways):
        return "This event cannot be split: it is itself a bubble of each of the four generators."
    if len(parts.nodes) == 1:
        return f"This event cannot be split over {generator}: it is itself one of its bubbles."
    unnamed = sum(leaf.type is None for leaf in parts.leaves)
    why = " A bubble is not annotated when no transcript follows one of its legs." * (unnamed > 0)
    return (
        f"The sum of {len(parts.leaves)} bubbles of {generator}: arcs that two share cancel.{why}"
    )
