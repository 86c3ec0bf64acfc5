"""The list of a gene's events: one for each place, those at one place, or all."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import pandas as pd

from bubbles.formats.annotations.genes import Gene, GeneKey
from bubbles.splicing.genes.events import Event
from bubbles.splicing.genes.legs import COMPLEX
from bubbles.splicing.genes.places import EventPlace, places_of
from bubbles.splicing.genes.study import AnnotationStudy
from bubbles.splicing.genes.wording import Wording, titles_of
from bubbles.splicing.selection import Selection
from bubbles.ui import jobs
from bubbles.ui.pages.splicing import event_tables
from bubbles.ui.pages.splicing.gene_choice import GeneChoice
from bubbles.ui.pages.splicing.state import ALL, choose_event, gene_key
from bubbles.ui.widgets.previews import ShownRows
from bubbles.ui.widgets.table import table

# The values of the option LIST.
BY_PLACE = "places"
HERE = "here"
EVERY = "all"
_NUMEROUS_TYPES = "AF", "AL", COMPLEX


@dataclass(frozen=True)
class GeneEvents:
    #: In the command line's order.
    listing: jobs.Listing[Event]
    places: list[EventPlace]
    number_by: Sequence[str]
    has_several_genes: bool
    _wordings: dict[GeneKey, Wording] = field(default_factory=dict)
    _first_names: dict[str, str] = field(default_factory=dict)

    @cached_property
    def lead_titles(self) -> dict[str, str]:
        """By the event's ID, with what tells it from the other leads."""
        return self._titles([place.lead for place in self.places])

    @cached_property
    def titles(self) -> dict[str, str]:
        """By the event's ID, with what tells it from all other events."""
        return self._titles(self.listing.items)

    @cached_property
    def plainest_first(self) -> list[Event]:
        leads = [place.lead for place in self.places]
        return leads + [event for place in self.places for event in place.others]

    def first_name(self, event: Event) -> str:
        """That of the form whose share PSI is."""
        if event.id not in self._first_names:
            if event.gene.key not in self._wordings:
                self._wordings[event.gene.key] = Wording(event.gene, self.number_by)
            self._first_names[event.id] = self._wordings[event.gene.key].form_names(event)[0]
        return self._first_names[event.id]

    def _titles(self, events: Sequence[Event]) -> dict[str, str]:
        titles = titles_of(events, self.number_by, with_genes=self.has_several_genes)
        return {event.id: title for event, title in zip(events, titles, strict=True)}

    def find(self, event_id: str) -> tuple[EventPlace, Event] | None:
        """This event with its place, or else the most telling."""
        for place in self.places:
            for event in place.events:
                if event.id == event_id:
                    return place, event
        return (self.places[0], self.places[0].lead) if self.places else None


def events_of(
    study: AnnotationStudy, selection: Selection, choice: GeneChoice, number_by: tuple[str, ...]
) -> GeneEvents:
    """The events so far."""
    genes = choice.genes
    asked = study, selection, ALL if choice.key == ALL else gene_key(genes[0])
    found = jobs.collect("Finding events", _events, study, selection, genes, cache_key=asked)
    key = *asked, len(found.items), found.complete, number_by
    return jobs.require("Sorting events", _sorted, found, len(genes), number_by, cache_key=key)


def list_names(found: GeneEvents, place: EventPlace | None) -> dict[str, str]:
    names = {BY_PLACE: "By place"}
    if place and len(found.places) < len(found.listing.items):
        names[HERE] = f"Here: {len(place.events):,}"
        names[EVERY] = f"All: {len(found.listing.items):,}"
    return names


def show_list(
    study: AnnotationStudy,
    listed: str,
    found: GeneEvents,
    chosen: tuple[EventPlace, Event] | None,
    which: str,
    height: str,
    empty: str,
) -> tuple[ShownRows, Sequence[Event]]:
    """Gives the rows on show, and the event of every row. ``listed`` is the value of ``GENE``."""
    place, marked = chosen or (None, None)
    if which == HERE and place:
        events = place.events
    elif which == EVERY:
        events = [event for each in found.places for event in each.events]
    else:
        events = [each.lead for each in found.places]
        marked = place.lead if place else None
    titles = found.lead_titles if which == BY_PLACE else found.titles
    columns: dict[str, object] = {
        "Event": [titles[event.id] + event_tables.doubt_of(event.inclusion) for event in events]
    }
    has_room = not study.samples.sides  # A contrast's columns are wide.
    if has_room:
        columns["Type"] = [event.type for event in events]
    columns |= event_tables.list_numbers(study, events, found.first_name)
    if which == BY_PLACE and has_room and any(each.others for each in found.places):
        columns["More"] = pd.array([len(each.others) or None for each in found.places], "Int64")
    shown = table(
        pd.DataFrame(columns),
        "events",
        selected=next((row for row, event in enumerate(events) if event is marked), None),
        on_pick=lambda row: choose_event(listed, events[row].gene, events[row].id),
        height=height,
        empty=empty,
    )
    return shown, events


def _events(study: AnnotationStudy, selection: Selection, genes: Sequence[Gene]) -> Iterator[Event]:
    """A gene's simple inner events first: the others are many more, and could use up the budget."""
    wanted = selection.types or study.types
    inner = tuple(kind for kind in wanted if kind not in _NUMEROUS_TYPES)
    others = tuple(kind for kind in wanted if kind in _NUMEROUS_TYPES)
    turns = [inner, others] if len(genes) == 1 else [inner + others]
    for types in filter(None, turns):
        yield from selection._replace(types=types).events(study, genes=genes)


def _sorted(found: jobs.Listing[Event], gene_count: int, number_by: Sequence[str]) -> GeneEvents:
    items = list(found.items)
    if gene_count == 1:
        items.sort(key=lambda event: event.number)
    return GeneEvents(found._replace(items=items), places_of(items), number_by, gene_count > 1)
