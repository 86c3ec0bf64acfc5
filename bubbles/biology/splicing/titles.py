"""Titles that tell the events of a list apart, where their labels are alike."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Sequence

from bubbles.biology.splicing.events import Event
from bubbles.biology.splicing.forms import holds
from bubbles.biology.splicing.numbering import ExonNumbers
from bubbles.biology.splicing.wording import Wording
from bubbles.formats.annotations.splice_graph import ACCEPTOR, DONOR, Site


def titles_of(
    events: Sequence[Event], number_by: Sequence[str] = (), *, with_genes: bool = False
) -> list[str]:
    """Each label, with as few details as make it the only one of its kind.

    Exons have the numbers of a transcript: one in ``number_by``, or else their gene's usual one.
    """
    genes = {id(event.gene): event.gene for event in events}
    wordings = {key: Wording(gene, number_by) for key, gene in genes.items()}
    titles = [
        f"{event.gene.name}: " * with_genes
        + wordings[id(event.gene)].label(event)
        + " (new)" * event.is_new
        for event in events
    ]

    def neighbours(event: Event) -> str:
        return _neighbours(event, wordings[id(event.gene)].numbers)

    details: list[Callable[[Event], str]] = [neighbours, _lengths, _place, _number]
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


def _neighbours(event: Event, numbers: ExonNumbers) -> str:
    """The exons that an event lies between."""

    def exon_at(site: Site) -> str:
        exons = event.forms[0].transcripts[0].exons
        return numbers.of(next(exon for exon in exons if holds(exon, (site.position,) * 2)))

    source, *_, target = event.forms[0].sites
    before = exon_at(source) if source.kind == DONOR else None
    after = exon_at(target) if target.kind == ACCEPTOR else None
    if before and after:
        return f" between exons {before} and {after}"
    return f" after exon {before}" if before else f" before exon {after}" if after else ""


def _lengths(event: Event) -> str:
    lengths = [f"{form.length:,}" for form in event.forms if form.length]
    return f" ({' or '.join(lengths) or 0} bases)"


def _place(event: Event) -> str:
    return " at {:,}–{:,}".format(*event.span)


def _number(event: Event) -> str:
    return f" [E{event.number}]"
