"""The page for an annotation: one event of one gene, beside the list of the others."""

from __future__ import annotations

from functools import partial

import streamlit as st

from bubbles.formats.annotations.genes import Gene
from bubbles.formats.annotations.splice_graph import graph_of
from bubbles.splicing.figure.genes import gene_figure
from bubbles.splicing.figure.saved import SavedFigure
from bubbles.splicing.genes.events import Event
from bubbles.splicing.genes.other_tools import Matches
from bubbles.splicing.genes.study import AnnotationStudy
from bubbles.splicing.genes.wording import Wording
from bubbles.splicing.selection import Selection
from bubbles.ui import jobs, state
from bubbles.ui.components import fill
from bubbles.ui.pages.splicing import (
    FIGURE,
    event_list,
    event_views,
    gene_events,
    other_tools,
    settings,
)
from bubbles.ui.pages.splicing.event_views import CAPTION, ROW
from bubbles.ui.pages.splicing.gene_choice import gene_box, offer_of
from bubbles.ui.pages.splicing.opening import in_page_words
from bubbles.ui.text import plain
from bubbles.ui.widgets import controls
from bubbles.ui.widgets.figure import card_width, show_figure


def show(study: AnnotationStudy, selection: Selection, reserved: int) -> jobs.Listing[Event]:
    """Gives the events that are listed. ``reserved`` pixels of the window are taken."""
    wanted = SavedFigure.of(state.current().options)
    left, right = st.columns([2, 1], gap="small")
    with left:
        matches, event_id = None, wanted.event
        if study.has_results:
            matches = jobs.require(
                "Matching rows", other_tools.sorted_matches, study, budgeted=False
            )
        if matches and not event_id and not selection.search:
            arguments = "Reading the rows' genes", other_tools.first_event, study, matches
            event_id = jobs.require(*arguments, cache_key=study, budgeted=False)
        offer = jobs.require("Searching", offer_of, study, selection.search, budgeted=False)
        if not offer.genes:
            st.info(plain(_no_match(study, selection.search)))
            return jobs.Listing([], True)
    with right:
        boxes, lists, buttons = st.container(), st.container(), st.container()
        if study.samples.names and (whole := event_list.completed(study)):
            study = whole
            offer = jobs.require("Searching", offer_of, study, selection.search)
    with boxes:
        choice, genes = gene_box(offer, event_id)
        taken: float = 3 + settings.contrast_box(study)
    with lists:
        found = gene_events.events_of(study, selection, choice, genes, wanted.number_by)
        listing, chosen = found.listing, found.find(event_id)
        empty = ""
        if listing.complete and not chosen:
            key = study, selection, choice
            empty = jobs.require("Looking", selection.why_empty, study, genes=genes, cache_key=key)
            empty = in_page_words(empty)
        names = {other_tools.ROWS: other_tools.list_name(matches)} if matches else {}
        names |= gene_events.list_names(found, chosen[0] if chosen else None)
        which = (
            controls.switch("List", "splicing.list", names) if len(names) > 1 else next(iter(names))
        )
        is_ranking = bool(study.samples.names) and not study.is_complete
        taken += 2 * (not listing.complete) + 1.5 * is_ranking - (len(names) == 1)
        has_delta = which != other_tools.ROWS and event_list.has_delta(study)
        height = fill(reserved + round(ROW * taken) + CAPTION * has_delta, least=200)
        listed = None
        if matches and which == other_tools.ROWS:
            other_tools.show_rows(matches, chosen[1] if chosen else None, height)
        else:
            listed = gene_events.show_list(study, found, chosen, which, height, empty)
        if has_delta:
            st.caption("ΔPSI is of each event's blue form, such as the included exon.")
    if chosen:
        event = chosen[1]
        with left:
            view = event_views.show(
                study, event, found.plainest_first, matches, wanted.number_by, reserved
            )
        with buttons:
            event_list.page_buttons(
                graph_of([event.gene]),
                _name(event.gene),
                event.bubble,
                partial(event_views.method_for_button, study, event, wanted.number_by),
            )
        if listed and view == "Figure" and listing.complete and not is_ranking:
            event_views.send_figures(study, event.gene, *listed, wanted.number_by)
    elif listing.complete:
        gene = study.joined(genes[0])
        with left:
            _show_gene(gene, Wording(gene, wanted.number_by), empty, matches, reserved)
        with buttons:
            event_list.page_buttons(graph_of([gene]), _name(gene))
    return listing


def _show_gene(
    gene: Gene, wording: Wording, reason: str, matches: Matches | None, reserved: int
) -> None:
    """A gene without an event. The rows that match none must still be within reach."""
    if matches and controls.switch("Show", "splicing.panel", ["Figure", "Unmatched"]) != "Figure":
        other_tools.show_unmatched(matches, reserved + ROW)
        return
    draw = partial(gene_figure, gene, wording, reason)
    show_figure(
        draw(card_width(FIGURE)), draw, gene.name, fill(reserved + ROW * bool(matches)), key=FIGURE
    )


def _name(gene: Gene) -> str:
    return f"{gene.name} splice graph"


def _no_match(study: AnnotationStudy, search: str) -> str:
    gene = study.genes[0]
    place = f"{gene.chromosome}:{gene.span[0]}-{gene.span[1]}"
    return (
        f"No gene matches “{search}”. Try a name such as {gene.name}, a place such as {place}, "
        "an event's ID or SUPPA's, or some bases."
    )
