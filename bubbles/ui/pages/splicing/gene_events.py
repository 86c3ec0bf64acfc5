"""The list of a gene's events: one for each place, those at one place, or all."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import pandas as pd

from bubbles.formats.annotations.genes import Gene
from bubbles.splicing.figure import saved
from bubbles.splicing.genes.events import Event
from bubbles.splicing.genes.legs import COMPLEX
from bubbles.splicing.genes.places import EventPlace, places_of
from bubbles.splicing.genes.study import AnnotationStudy
from bubbles.splicing.genes.wording import titles_of
from bubbles.splicing.selection import Selection
from bubbles.ui import jobs, state
from bubbles.ui.pages.splicing import event_list
from bubbles.ui.pages.splicing.gene_choice import ALL, gene_key
from bubbles.ui.pages.splicing.state import GENE
from bubbles.ui.widgets.previews import ShownRows
from bubbles.ui.widgets.table import table

BY_PLACE, HERE, EVERY = "places", "here", "all"
_NUMEROUS_TYPES = "AF", "AL", COMPLEX


@dataclass(frozen=True)
class GeneEvents:
    #: In the command line's order.
    listing: jobs.Listing[Event]
    places: list[EventPlace]
    number_by: Sequence[str]
    has_several_genes: bool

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

    def _titles(self, events: Sequence[Event]) -> dict[str, str]:
        titles = titles_of(events, self.number_by, with_genes=self.has_several_genes)
        return {event.id: title for event, title in zip(events, titles, strict=True)}

    def find(self, event_id: str) -> tuple[EventPlace, Event] | None:
        """This event with its place, or else the most telling."""
        pairs = ((place, event) for place in self.places for event in place.events)
        first = (self.places[0], self.places[0].lead) if self.places else None
        return next((pair for pair in pairs if pair[1].id == event_id), first)


def events_of(
    study: AnnotationStudy,
    selection: Selection,
    choice: str,
    genes: Sequence[Gene],
    number_by: tuple[str, ...],
) -> GeneEvents:
    """The events so far. ``choice`` stands for the genes."""
    asked = study, selection, choice
    found = jobs.collect("Finding events", _events, study, selection, genes, cache_key=asked)
    key = *asked, len(found.items), found.complete, number_by
    return jobs.require("Sorting events", _sorted, found, len(genes), number_by, cache_key=key)


def choose_event(gene: Gene, event_id: str) -> None:
    """The gene stays too, even if the ranking then puts another first."""
    options = state.current().options
    options[saved.EVENT] = event_id
    if options.get(GENE) != ALL:
        options[GENE] = gene_key(gene)


def list_names(found: GeneEvents, place: EventPlace | None) -> dict[str, str]:
    names = {BY_PLACE: "By place"}
    if place and len(found.places) < len(found.listing.items):
        names |= {HERE: f"Here: {len(place.events):,}", EVERY: f"All: {len(found.listing.items):,}"}
    return names


def show_list(
    study: AnnotationStudy,
    found: GeneEvents,
    chosen: tuple[EventPlace, Event] | None,
    which: str,
    height: str,
    empty: str,
) -> tuple[ShownRows, Sequence[Event]]:
    """Gives the rows on show, and the event of every row."""
    marked = chosen[1] if chosen else None
    if which == HERE and chosen:
        events = chosen[0].events
    elif which == EVERY:
        events = [event for place in found.places for event in place.events]
    else:
        events, marked = [place.lead for place in found.places], chosen[0].lead if chosen else None
    titles = found.lead_titles if which == BY_PLACE else found.titles
    columns: dict[str, object] = {
        "Event": [titles[event.id] + _remark(event) for event in events],
        "Type": [event.type for event in events],
    }
    if study.samples.sides:
        del columns["Type"]  # The q-value needs its room.
    columns |= event_list.support_columns(study, events)
    if which == BY_PLACE and any(place.others for place in found.places):
        columns["More"] = pd.array([len(each.others) or None for each in found.places], "Int64")
    shown = table(
        pd.DataFrame(columns),
        "events",
        selected=next((row for row, event in enumerate(events) if event is marked), None),
        on_pick=lambda row: choose_event(events[row].gene, events[row].id),
        height=height,
        empty=empty,
    )
    return shown, events


def _events(study: AnnotationStudy, selection: Selection, genes: Sequence[Gene]) -> Iterator[Event]:
    """A gene's simple inner events first: the others are many more, and could use up the budget."""
    wanted = selection.types or study.types
    inner = tuple(kind for kind in wanted if kind not in _NUMEROUS_TYPES)
    others = tuple(kind for kind in wanted if kind in _NUMEROUS_TYPES)
    for types in filter(None, [inner, others] if len(genes) == 1 else [inner + others]):
        yield from selection._replace(types=types).events(study, genes=genes)


def _sorted(found: jobs.Listing[Event], genes: int, number_by: Sequence[str]) -> GeneEvents:
    items = sorted(found.items, key=lambda event: event.number * (genes == 1))
    return GeneEvents(found._replace(items=items), places_of(items), number_by, genes > 1)


def _remark(event: Event) -> str:
    """A few words for the caveats that the figure spells out."""
    sentence = event.frame.sentence
    remarks = [f"{c} codon" for c in ("start", "stop") if f"holds a {c} codon" in sentence]
    remarks += ["not known to code"] * ("known to code" in sentence)
    return "".join(f" · {remark}" for remark in remarks) + event_list.doubt_of(event.inclusion)
