"""Titles that tell the events of a list apart, where their labels are alike."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Sequence

from bubbles.biology.splicing.events import Event
from bubbles.biology.splicing.forms import holds
from bubbles.biology.splicing.numbering import ExonNumbers
from bubbles.formats.annotations.splice_graph import ACCEPTOR, DONOR, Site


def titles_of(events: Sequence[Event], *, with_genes: bool = False) -> list[str]:
    """Each label, with as few details as make it the only one of its kind."""
    titles = [
        f"{event.gene.name}: " * with_genes + event.label + " (new)" * event.is_new
        for event in events
    ]
    details: list[Callable[[Event], str]] = [_Neighbours().of, _lengths, _place, _number]
    for detail in details:
        alike: dict[str, list[int]] = defaultdict(list)
        for place, title in enumerate(titles):
            alike[title].append(place)
        for places in (places for places in alike.values() if len(places) > 1):
            added = [detail(events[place]) for place in places]
            if len(set(added)) > 1:
                for place, text in zip(places, added, strict=True):
                    titles[place] += text
    return titles


class _Neighbours:
    """The exons that an event lies between."""

    def __init__(self) -> None:
        self._numbers: dict[int, ExonNumbers] = {}

    def of(self, event: Event) -> str:
        source, *_, target = event.forms[0].sites
        before = self._exon_at(event, source) if source.kind == DONOR else None
        after = self._exon_at(event, target) if target.kind == ACCEPTOR else None
        if before and after:
            return f" between exons {before} and {after}"
        return f" after exon {before}" if before else f" before exon {after}" if after else ""

    def _exon_at(self, event: Event, site: Site) -> str:
        if id(event.gene) not in self._numbers:
            self._numbers[id(event.gene)] = ExonNumbers(event.gene)
        exons = event.forms[0].transcripts[0].exons
        exon = next(exon for exon in exons if holds(exon, (site.position, site.position)))
        return self._numbers[id(event.gene)].of(exon)


def _lengths(event: Event) -> str:
    lengths = [f"{form.length:,}" for form in event.forms if form.length]
    return f" ({' or '.join(lengths) or 0} bases)"


def _place(event: Event) -> str:
    return " at {:,}–{:,}".format(*event.span)


def _number(event: Event) -> str:
    return f" [E{event.number}]"
