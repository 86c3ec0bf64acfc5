"""The page for an annotation: a list of genes or events, beside the view of what is chosen."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

import pandas as pd
import streamlit as st

from bubbles.core.regions import Region, parse_region
from bubbles.formats.annotations.genes import Gene
from bubbles.formats.annotations.splice_graph import graph_of
from bubbles.splicing.figure.saved import SavedFigure
from bubbles.splicing.genes.events import Event
from bubbles.splicing.genes.other_tools import Matches
from bubbles.splicing.genes.ranking import Ranked
from bubbles.splicing.genes.study import AnnotationStudy
from bubbles.splicing.genes.wording import Wording
from bubbles.splicing.selection import Selection
from bubbles.ui import jobs, state
from bubbles.ui.chrome import Slot
from bubbles.ui.components import fill
from bubbles.ui.option_words import for_splicing
from bubbles.ui.pages.splicing import (
    CAPTION_HEIGHT,
    ROW_HEIGHT,
    event_tables,
    event_views,
    figure_menu,
    gene_events,
    opening,
    other_tools,
    settings,
)
from bubbles.ui.pages.splicing.event_views import Context
from bubbles.ui.pages.splicing.export_menu import EventGraph, decompose_button, export_menu
from bubbles.ui.pages.splicing.gene_choice import GeneChoice, Offer, gene_box, offer_of
from bubbles.ui.pages.splicing.state import (
    GENE,
    LIST,
    RANKED,
    REGION,
    WHOLE_GENE,
    choose_event,
    gene_key,
)
from bubbles.ui.text import plain
from bubbles.ui.widgets.previews import ShownRows
from bubbles.ui.widgets.table import Rows, table

#: With fewer genes, the box of genes shows them all at a glance, and the page opens on the first.
LEAST_TO_OPEN_ON = 5


def ranking_of(study: AnnotationStudy, selection: Selection) -> Sequence[Ranked]:
    """There is none without a contrast, or if a search or a filter could hide a gene's best."""
    if study.samples.sides and selection == Selection() and len(study.ranking) > 1:
        return study.ranking
    return ()


def gene_button(event: Event) -> None:
    """It leads from the ranking to the list of the open event's gene."""
    st.button(
        plain(f"Events of {event.gene.name}"),
        key="splicing-to-gene",
        on_click=choose_event,
        args=[gene_key(event.gene), event.gene, event.id],
    )


def row_of(ranking: Sequence[Ranked], gene: Gene) -> int | None:
    return next((row for row, each in enumerate(ranking) if each.gene.key == gene.key), None)


def show_ranking(
    ranking: Sequence[Ranked], selected: int | None, number_by: Sequence[str], height: str
) -> None:
    def page(start: int, stop: int) -> pd.DataFrame:
        """A label needs its gene's exon numbers, so only the rows on view get one."""
        rows = ranking[start:stop]
        events = [each.event for each in rows]
        wordings = {event.gene.key: Wording(event.gene, number_by) for event in events}

        def first_name(event: Event) -> str:
            return wordings[event.gene.key].form_names(event)[0]

        labels = [
            wordings[event.gene.key].label(event) + event_tables.doubt_of(event.inclusion)
            for event in events
        ]
        columns = {
            "Gene": [each.gene.name for each in rows],
            "Best event": labels,
            "ΔPSI": event_tables.changes(events, first_name),
            "Gene’s q": event_tables.rounded([each.gene_q for each in rows]),
        }
        return pd.DataFrame(columns)

    def pick(row: int) -> None:
        choose_event(RANKED, ranking[row].gene, ranking[row].event_id)

    table(Rows(len(ranking), page), "genes", selected=selected, on_pick=pick, height=height)


# The pixels that the progress of a job takes above a list.
_PROGRESS_HEIGHT = 78
_PAUSE_HEIGHT = 104


class _Picked(NamedTuple):
    """What the list holds, and what is chosen in it."""

    #: The value of ``GENE`` that is on view.
    listed: str
    gene: Gene
    event: Event | None
    #: The events that the list stands for, which can be saved.
    listing: jobs.Listing[Event]
    #: Those that a click in the figure can lead to.
    neighbours: Sequence[Event] = ()
    #: The rows on view and the event of each row, if their figures can be sent ahead.
    rows: tuple[ShownRows, Sequence[Event]] | None = None


def show(
    study: AnnotationStudy, selection: Selection, menus: settings.Menus, reserved: int
) -> None:
    """``reserved`` pixels of the window are taken."""
    wanted = SavedFigure.of(state.current().options)
    region = _region_in(selection.search)
    left, right = st.columns([2, 1], gap="small")
    with left:
        matches = _matches(study)
        event_id = wanted.event
        if matches and not event_id and not selection.search:
            event_id = _first_reported(study, matches)
        offer = jobs.require("Searching", offer_of, study, selection.search, budgeted=False)
    context = Context(study, matches, wanted.number_by, reserved + ROW_HEIGHT)
    if not offer.genes:
        if region:
            right.info(plain(f"The annotation has no gene at {region}."))
            with left:
                _show_view(context, None, region, menus)
        else:
            left.info(plain(_no_match(study, selection.search)))
        return
    with right:
        boxes = st.container(horizontal=True, vertical_alignment="center", key="splicing-boxes")
        if study.samples.names and (whole := event_tables.completed(study)):
            offer = jobs.require("Searching", offer_of, whole, selection.search)
            context = context._replace(study=whole)
        picked = _show_list(context, selection, offer, event_id, boxes)
    with left:
        # Some faults, such as a group's 3′ bias, show only when all genes are measured.
        known = set(study.notes)
        taken = opening.show_notes([note for note in context.study.notes if note not in known])
        context = context._replace(reserved=context.reserved + taken)
        if picked.event or picked.listing.complete:
            _show_view(context, picked, region, menus)


def _region_in(search: str) -> Region | None:
    """A single position finds the genes there, and is no stretch to draw."""
    region = parse_region(search, spaced=True)
    return region if region and region.first < region.last else None


def _matches(study: AnnotationStudy) -> Matches | None:
    if not study.has_results:
        return None
    return jobs.require("Matching rows", other_tools.sorted_matches, study, budgeted=False)


def _first_reported(study: AnnotationStudy, matches: Matches) -> str:
    label = "Reading the rows' genes"
    return jobs.require(
        label, other_tools.first_event, study, matches, cache_key=study, budgeted=False
    )


def _show_list(
    context: Context, selection: Selection, offer: Offer, event_id: str, boxes: Slot
) -> _Picked:
    ranking = ranking_of(context.study, selection)
    wanted = str(state.current().options.get(GENE) or "")
    has_chosen = bool(wanted or event_id or context.matches)
    if not has_chosen and len(ranking) >= LEAST_TO_OPEN_ON:
        wanted = RANKED
    if wanted == RANKED and ranking and not event_id:
        event_id = ranking[0].event_id
    with boxes:
        choice = gene_box(offer, wanted, event_id, len(ranking))
    if choice.key == RANKED:
        return _show_ranking(context, ranking, choice, event_id, boxes)
    return _show_events(context, selection, choice, event_id, boxes)


def _show_ranking(
    context: Context, ranking: Sequence[Ranked], choice: GeneChoice, event_id: str, boxes: Slot
) -> _Picked:
    study, _, number_by, reserved = context
    row = row_of(ranking, choice.genes[0]) or 0
    event = ranking[row].event
    choice = choice._replace(genes=[ranking[row].gene])
    found = gene_events.events_of(study, Selection(), choice, number_by)
    # A click in the figure may have led from the gene's best event to another.
    event = next((each for each in found.listing.items if each.id == event_id), event)
    with boxes:
        gene_button(event)
    reserved += CAPTION_HEIGHT + 4
    if not found.listing.complete:
        reserved += _PAUSE_HEIGHT
    st.caption(plain(study.test_summary))
    show_ranking(ranking, row, number_by, fill(reserved, least=200))
    listing = jobs.Listing([each.event for each in ranking], True)
    return _Picked(RANKED, event.gene, event, listing, found.plainest_first)


def _show_events(
    context: Context, selection: Selection, choice: GeneChoice, event_id: str, boxes: Slot
) -> _Picked:
    study, matches, number_by, reserved = context
    found = gene_events.events_of(study, selection, choice, number_by)
    chosen = found.find(event_id)
    place, event = chosen or (None, None)
    why_empty = ""
    if found.listing.complete and not event:
        key = study, selection, choice.key
        reason = jobs.require(
            "Looking", selection.why_empty, study, genes=choice.genes, cache_key=key
        )
        why_empty = for_splicing(reason)
    names = {other_tools.ROWS: other_tools.list_name(matches)} if matches else {}
    names |= gene_events.list_names(found, place)
    which = next(iter(names))
    if len(names) > 1:
        with boxes:
            which = settings.choice_box("List", LIST, names, width=130)
    is_measuring = bool(study.samples.names) and not study.is_complete
    if is_measuring:
        reserved += _PROGRESS_HEIGHT
    if not found.listing.complete:
        reserved += _PAUSE_HEIGHT
    if settings.is_filtered(selection):
        st.caption(settings.FILTER_IS_ON)
        reserved += CAPTION_HEIGHT
    height = fill(reserved, least=200)
    rows = None
    if matches and which == other_tools.ROWS:
        other_tools.show_rows(matches, event, height)
    else:
        rows = gene_events.show_list(study, choice.key, found, chosen, which, height, why_empty)
    if is_measuring or not found.listing.complete:
        rows = None  # The list is about to change.
    gene = event.gene if event else study.joined(choice.genes[0])
    return _Picked(choice.key, gene, event, found.listing, found.plainest_first, rows)


def _show_view(
    context: Context, picked: _Picked | None, region: Region | None, menus: settings.Menus
) -> None:
    """Nothing is ``picked`` only in a region without a gene."""
    gene = picked.gene if picked else None
    event = picked.event if picked else None
    row = st.container(
        horizontal=True, horizontal_alignment="distribute", vertical_alignment="center"
    )
    with row:
        view = event_views.view_box(context, gene, event, region)
        beside = st.container(horizontal=True, vertical_alignment="center")
        if picked:
            with st.container(horizontal=True, width="content"):
                _ways_out(context, picked)
    if menus.shows_choices:
        drawn = figure_menu.Drawn(gene, None if view == WHOLE_GENE else event)
        if view == REGION:
            drawn = figure_menu.Drawn(region=region)
        with menus.choices:
            figure_menu.show(context.study, drawn, partial(_hold, picked, drawn))
    if view == REGION and region:
        event_views.show_region(context, region)
    elif view == "Unmatched" and context.matches:
        other_tools.show_unmatched(context.matches, context.reserved)
    elif view == WHOLE_GENE and picked:
        event_views.show_gene(context, picked.gene)
    elif view == "Exons" and gene:
        event_views.show_exons(context, gene)
    elif picked and event:
        event_views.show_event(context, event, view, picked.listed, picked.neighbours, beside)
        if view == "Figure" and picked.rows:
            event_views.send_figures(context.study, event.gene, *picked.rows, context.number_by)


def _hold(picked: _Picked | None, drawn: figure_menu.Drawn) -> None:
    """Once the user shapes a figure, the ranking must not take it away."""
    if picked and drawn.event:
        choose_event(picked.listed, picked.gene, drawn.event.id)
    elif picked:
        state.current().options[GENE] = picked.listed


def _ways_out(context: Context, picked: _Picked) -> None:
    event = picked.event
    name = f"{picked.gene.name} splice graph"
    graph = EventGraph(graph_of([picked.gene]), name, event.bubble if event else None)
    if event:
        method = partial(event_views.method_for_button, context.study, event, context.number_by)
        decompose_button(graph, method)
    export_menu(context.study, picked.listing, graph)


def _no_match(study: AnnotationStudy, search: str) -> str:
    gene = study.genes[0]
    place = f"{gene.chromosome}:{gene.span[0]}-{gene.span[1]}"
    return (
        f"No gene matches “{search}”. Try a name such as {gene.name}, a place such as {place}, "
        "an event's ID or SUPPA's, or some bases."
    )
