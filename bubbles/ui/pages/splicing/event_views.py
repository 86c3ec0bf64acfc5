"""What the page shows of an annotated event, of its whole gene, or of a region."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Hashable, Sequence
from functools import partial
from typing import Any, NamedTuple

import pandas as pd
import streamlit as st

from bubbles.core.regions import Region
from bubbles.core.words import counted
from bubbles.drawing.figure import Figure
from bubbles.formats.annotations.genes import Gene, Span
from bubbles.splicing.figure.choices import USUAL, FigureChoices, pixels
from bubbles.splicing.figure.genes import event_figure, gene_figure, parts_figure
from bubbles.splicing.figure.regions import region_figure
from bubbles.splicing.figure.transcripts import key_of, numbering_words
from bubbles.splicing.genes.decomposition import Parts, decompositions
from bubbles.splicing.genes.events import Event
from bubbles.splicing.genes.other_tools import Matches
from bubbles.splicing.genes.report import EventReport, reads_in_gene, report_on, report_on_region
from bubbles.splicing.genes.study import AnnotationStudy
from bubbles.splicing.genes.wording import Wording
from bubbles.ui import jobs, state
from bubbles.ui.chrome import Slot
from bubbles.ui.components import fill
from bubbles.ui.option_words import for_splicing
from bubbles.ui.pages.splicing import (
    CAPTION_HEIGHT,
    FIGURE,
    event_tables,
    figure_menu,
    other_tools,
    settings,
)
from bubbles.ui.pages.splicing.state import PANEL, REGION, WHOLE_GENE, choose_event
from bubbles.ui.text import plain
from bubbles.ui.widgets import controls
from bubbles.ui.widgets.figure import card_width, show_figure
from bubbles.ui.widgets.previews import ShownRows, send_previews
from bubbles.ui.widgets.table import table

# The Decompose button needs the result within the run that its click starts.
_PATIENCE_SECONDS = 15
_METHODS = {"dfs": "DFS", "bfs": "BFS", "sfs": "scan-first", "sp": "shortest-path"}
_SUPPORT = "the reads that follow the form, fitted to the junctions at the event."


class Context(NamedTuple):
    """What all views need."""

    study: AnnotationStudy
    matches: Matches | None
    number_by: tuple[str, ...]
    #: The pixels of the window's height that are taken.
    reserved: int


def view_box(
    context: Context, gene: Gene | None, event: Event | None, region: Region | None
) -> str:
    """The choice among the views that there are. The first is the usual one."""
    views = {}
    if event:
        views["Figure"] = "The event"
    if region:
        views[REGION] = "The region"
    if gene:
        views[WHOLE_GENE] = "The whole gene"
    if event and context.study.samples.names:
        views["Samples"] = "Samples"
    if gene:
        views["Exons"] = "Exons"
    if event:
        views |= {"Decomposition": "Decomposition", "Details": "Details"}
    if event and context.matches:
        views["Tools"] = "Tools"
    if context.matches:
        views["Unmatched"] = f"Unmatched: {len(context.matches.unmatched):,}"
    return settings.choice_box("Show", PANEL, views, width=180)


def show_region(context: Context, region: Region) -> None:
    study, _, number_by, reserved = context
    key = study, region
    report = jobs.require(
        "Reading the region", report_on_region, study, region, cache_key=key, budgeted=False
    )
    draw = partial(region_figure, report, number_by)
    _show_drawn(study, draw, (*key, number_by), str(report.region), reserved)


def show_gene(context: Context, gene: Gene) -> None:
    study, _, number_by, reserved = context
    key = study, gene.key
    reads = jobs.require("Reading the gene", reads_in_gene, study, gene, cache_key=key)
    draw = partial(gene_figure, gene, Wording(gene, number_by), reads)
    _show_drawn(study, draw, (*key, number_by), gene.name, reserved)


def show_event(
    context: Context,
    event: Event,
    view: str,
    listed: str,
    neighbours: Sequence[Event],
    beside: Slot,
) -> None:
    """A click in the figure leads to one of the ``neighbours``. ``beside`` is beside the box.

    ``listed`` is the value of ``GENE``.
    """
    study, _, number_by, reserved = context
    key = study, event.gene.key, event.number, number_by
    report = jobs.require("Reading the gene", _report_on, study, event, number_by, cache_key=key)
    names = report.wording.form_names(event)
    title = f"{event.gene.name} {report.wording.label(event)}"
    if view == "Samples":
        event_tables.sample_table(study, event, names, _SUPPORT, reserved)
    elif view == "Details":
        event_tables.detail_table(event_tables.numbered(study, number_by), event, fill(reserved))
    elif view == "Tools":
        other_tools.show_beside_ours(study, event, names, reserved)
    elif view == "Decomposition":
        parts, ways = chosen_parts(study, event, number_by)
        with beside:
            _generator_box(event, parts.method)
        draw = partial(parts_figure, event, report.wording, parts, _summary(parts, ways))
        show_figure(draw(card_width(FIGURE)), draw, f"{title} parts", fill(reserved), key=FIGURE)
    else:
        beside.caption(_hint(report, event.gene))
        users = _events_by_region([each for each in neighbours if each.gene.key == event.gene.key])
        _show_drawn(
            study,
            partial(event_figure, event, report),
            key,
            title,
            reserved,
            pickable=users,
            on_pick=partial(_pick_next, listed, event, users),
            pick_hint="Click for the next event here",
        )


def _show_drawn(
    study: AnnotationStudy,
    draw: Callable[..., Figure],
    key: tuple[Hashable, ...],
    name: str,
    reserved: int,
    **clicks: Any,
) -> None:
    """``draw`` takes the choices and a width in pixels. ``key`` stands for all else in it."""
    choices = figure_menu.current_choices(study)
    width = _width(choices)
    # Scaling by the library's size may read whole files, so it has no budget.
    figure = jobs.require(
        "Drawing", _drawn, draw, choices, width, cache_key=(*key, choices, width), budgeted=False
    )
    show_figure(figure, partial(draw, choices), name, fill(reserved), key=FIGURE, **clicks)


def _drawn(draw: Callable[..., Figure], choices: FigureChoices, width: int) -> Figure:
    return draw(choices, width)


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
        report = _report_on(study, event, number_by)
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


def show_exons(context: Context, gene: Gene) -> None:
    wording = Wording(gene, context.number_by)
    uses = Counter(exon for transcript in gene.transcripts for exon in transcript.exons)
    own = wording.transcript
    numbers = wording.numbers
    rows = [
        (numbers.of(exon), gene.chromosome, *exon, exon[1] - exon[0] + 1, count, exon in own.exons)
        for exon, count in sorted(uses.items(), reverse=gene.direction < 0)
    ]
    headings = "Exon", "Chromosome", "Start", "End", "Bases", "Transcripts", f"In {own.name}"
    height = fill(context.reserved + CAPTION_HEIGHT)
    table(pd.DataFrame(rows, columns=headings), "exons", height=height)
    st.caption(
        plain(f"Exons are {numbering_words(numbers)}. Positions count from 1, with both ends.")
    )


def _report_on(study: AnnotationStudy, event: Event, number_by: Sequence[str]) -> EventReport:
    report = report_on(study, event, number_by)
    return report._replace(caveats=[for_splicing(caveat) for caveat in report.caveats])


def _events_by_region(events: Sequence[Event]) -> dict[str, list[Event]]:
    users: dict[tuple[str, Span], list[Event]] = {}
    for event in events:
        for form in event.forms:
            for kind, spans in ("exon", form.exons), ("intron", form.introns):
                for span in spans:
                    users.setdefault((kind, span), []).append(event)
    return {key_of(*region): own for region, own in users.items()}


def _pick_next(listed: str, event: Event, users: dict[str, list[Event]], region: str) -> None:
    here = [each.id for each in users[region]]
    after = here.index(event.id) + 1 if event.id in here else 0
    choose_event(listed, event.gene, here[after % len(here)])


def _hint(report: EventReport, gene: Gene) -> str:
    joined = {intron for transcript in gene.transcripts for intron in transcript.introns}
    reads = report.reads.junctions or {}
    if others := sum(any(counts) for intron, counts in reads.items() if intron not in joined):
        return f"Settings can add {counted(others, 'unannotated junction')}."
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
    summary = f"The sum of {len(parts.leaves)} bubbles of {generator}: arcs that two share cancel."
    if any(leaf.type is None for leaf in parts.leaves):
        summary += " A bubble is not annotated when no transcript follows one of its legs."
    return summary
