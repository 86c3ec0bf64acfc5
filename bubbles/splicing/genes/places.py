"""A gene's events grouped by place, since most of them restate one exon in other company."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise
from typing import NamedTuple, TypeAlias

from bubbles.formats.annotations.genes import Span
from bubbles.formats.annotations.splice_graph import LEAF, ROOT
from bubbles.splicing.genes.events import Event
from bubbles.splicing.genes.forms import Form, between, holds, is_at_an_end, length_of, overlap
from bubbles.splicing.genes.legs import COMPLEX
from bubbles.splicing.genes.numbering import ExonNumbers
from bubbles.splicing.statistics.significance import SIGNIFICANT

#: One thing in which two forms differ: its kind, and the number of its exon.
Difference: TypeAlias = tuple[str, str]

# A form counts as seen with so many reads in all samples.
_LEAST_READS = 2
# A lead's rarer form may be stray reads if another event's at its place has this many times more.
_STRAY_BELOW = 10


class EventPlace(NamedTuple):
    #: The simplest event here that the reads support.
    lead: Event
    #: Those that only combine what the leads of this and other places say, simplest first.
    others: list[Event]

    @property
    def events(self) -> list[Event]:
        return [self.lead, *self.others]


def places_of(events: Sequence[Event]) -> list[EventPlace]:
    """The most telling first. The events of one gene must follow each other."""
    genes = groupby(events, lambda event: id(event.gene))
    places = [place for _, own in genes for place in _places_in_gene(list(own))]
    return sorted(places, key=lambda place: _most_telling_first(place.lead))


def forms_seen(event: Event) -> int:
    """How many of its two forms have reads. It is at least 1 if any sample has a PSI."""
    totals = _reads_of_forms(event)
    seen = sum(total >= _LEAST_READS for total in totals)
    return max(seen, 1) if any(totals) else 0


def _reads_of_forms(event: Event) -> tuple[float, float]:
    measured = [each for each in event.inclusion.samples.values() if each.psi is not None]
    first = sum(each.first or 0 for each in measured)
    second = sum(each.second or 0 for each in measured)
    return first, second


def _places_in_gene(events: list[Event]) -> list[EventPlace]:
    """From the simplest on, an event leads a place if it shows a difference that no lead has."""
    numbers = ExonNumbers(events[0].gene)
    places: list[EventPlace] = []
    place_of: dict[Difference, int] = {}
    for event in sorted(events, key=_plainest_first):
        differences = set(_differences(event, numbers)) or {("sites", event.label)}
        new = differences - place_of.keys()
        if not new and _outdoes(event, [places[place_of[each]].lead for each in differences]):
            new = differences
        if new:
            place_of |= dict.fromkeys(new, len(places))
            places.append(EventPlace(event, []))
        else:
            # The last place has the least support, so this event adds most there.
            places[max(place_of[each] for each in differences)].others.append(event)
    return places


def _outdoes(event: Event, leads: list[Event]) -> bool:
    """Whether these simpler events would hide it: it alone changes, or they rest on stray reads."""
    if _changes(event) and not any(map(_changes, leads)):
        return True
    rarer = max(_LEAST_READS, *(min(_reads_of_forms(lead)) for lead in leads))
    return min(_reads_of_forms(event)) > _STRAY_BELOW * rarer


def _changes(event: Event) -> bool:
    contrast = event.inclusion.contrast
    if contrast is None or contrast.p is None:
        return False
    return (contrast.p if contrast.q is None else contrast.q) < SIGNIFICANT


def _plainest_first(event: Event) -> tuple[int, bool, int, float, int]:
    sites = sum(len(form.sites) for form in event.forms)
    is_doubtful = bool(event.inclusion.note)
    return -forms_seen(event), is_doubtful, sites, -event.inclusion.support, event.number


def _most_telling_first(event: Event) -> tuple[float, ...]:
    """Events with reads first, and of those the largest sure difference. Ends come last."""
    inclusion = event.inclusion
    at_an_end = is_at_an_end(event.forms)
    if inclusion.contrast is None or inclusion.contrast.p is None:
        is_sure = inclusion.differs and not at_an_end
        p = 1.0
    else:
        is_sure = _changes(event)
        p = inclusion.contrast.p
    delta = inclusion.contrast.delta if inclusion.contrast else inclusion.delta
    size = abs(delta or 0)
    return (
        -forms_seen(event),
        -size if is_sure else 0,
        at_an_end,
        p,
        -size,
        at_an_end and event.type == COMPLEX,
        event.number,
    )


def _differences(event: Event, numbers: ExonNumbers) -> Iterator[Difference]:
    """Forms that start or end apart are known by that alone, whatever else they differ in."""
    for form, other in (event.forms, event.forms[::-1]):
        if form.sites[0] == ROOT:
            yield "start", numbers.of(form.exons[0])
        if form.sites[-1] == LEAF:
            yield "end", numbers.of(form.exons[-1])
        if not is_at_an_end(event.forms):
            yield from _inner_differences(form, other, numbers)


def _inner_differences(form: Form, other: Form, numbers: ExonNumbers) -> Iterator[Difference]:
    """The introns and exons of ``form`` that the other lacks, and the edges that it moves."""
    for before, after in pairwise(form.exons):
        if any(holds(exon, between(before, after)) for exon in other.exons):
            yield "retention", numbers.of(before)
    for exon in form.exons:
        partners = _overlapping(other.exons, exon)
        if not partners:
            yield "exon", numbers.of(exon)
        elif len(partners) == 1 and len(_overlapping(form.exons, partners[0])) == 1:
            partner = partners[0]
            number = numbers.of(min(exon, partner, key=length_of))
            if exon[0] != partner[0]:
                yield "low edge", number
            if exon[1] != partner[1]:
                yield "high edge", number


def _overlapping(exons: list[Span], span: Span) -> list[Span]:
    return [exon for exon in exons if overlap(exon, span)]
