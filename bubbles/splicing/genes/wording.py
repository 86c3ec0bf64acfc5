"""A gene's events in words, with one transcript's exon numbers, and titles that tell them apart."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Sequence

from bubbles.formats.annotations.genes import Gene
from bubbles.formats.annotations.splice_graph import ACCEPTOR, DONOR, Site
from bubbles.splicing.genes.events import Event
from bubbles.splicing.genes.labels import label_of, names_of
from bubbles.splicing.genes.numbering import ExonNumbers, numbering_transcript


class Wording:
    """``wanted`` names transcripts to number by. Those of other genes are passed over.

    >>> from bubbles.splicing.genes.events import find_events
    >>> from bubbles.formats.annotations.genes import Transcript
    >>> exons = (1, 9), (20, 28), (40, 49)
    >>> transcripts = Transcript("a", "a", exons), Transcript("b", "b", exons[::2])
    >>> [event] = find_events(gene := Gene("g", "g", "1", "+", transcripts))
    >>> Wording(gene).label(event), Wording(gene, ["b"]).label(event)
    ('exon 2 skipped', 'exon 1a skipped')
    """

    def __init__(self, gene: Gene, wanted: Sequence[str] = ()) -> None:
        self.transcript = numbering_transcript(gene, wanted)
        self.numbers = ExonNumbers(gene, self.transcript)

    def label(self, event: Event) -> str:
        return label_of(event.forms, self.numbers)

    def form_names(self, event: Event) -> tuple[str, str]:
        return names_of(event.type, event.forms, self.numbers)


def titles_of(
    events: Sequence[Event], number_by: Sequence[str] = (), *, with_genes: bool = False
) -> list[str]:
    """Each label, with as few details as make it the only one of its kind.

    Exons have the numbers of a transcript: one in ``number_by``, or else their gene's usual one.
    """
    genes = {id(event.gene): event.gene for event in events}
    wordings = {key: Wording(gene, number_by) for key, gene in genes.items()}
    titles = []
    for event in events:
        title = wordings[id(event.gene)].label(event)
        if with_genes:
            title = f"{event.gene.name}: {title}"
        if event.is_new:
            title += " (new)"
        titles.append(title)

    def neighbours(event: Event) -> str:
        return _neighbours(event, wordings[id(event.gene)].numbers)

    details: list[Callable[[Event], str]] = [neighbours, _lengths, _place, _number]
    for detail in details:
        alike: dict[str, list[int]] = defaultdict(list)
        for place, title in enumerate(titles):
            alike[title].append(place)
        for places in alike.values():
            if len(places) == 1:
                continue
            added = [detail(events[place]) for place in places]
            if len(set(added)) > 1:
                for place, text in zip(places, added, strict=True):
                    titles[place] += text
    return titles


def _neighbours(event: Event, numbers: ExonNumbers) -> str:
    """The exons that an event lies between."""

    def exon_at(site: Site) -> str:
        exons = event.forms[0].transcripts[0].exons
        return numbers.of(next(exon for exon in exons if exon[0] <= site.position <= exon[1]))

    source, *_, target = event.forms[0].sites
    before = exon_at(source) if source.kind == DONOR else None
    after = exon_at(target) if target.kind == ACCEPTOR else None
    if before and after:
        return f" between exons {before} and {after}"
    if before:
        return f" after exon {before}"
    if after:
        return f" before exon {after}"
    return ""


def _lengths(event: Event) -> str:
    lengths = [f"{form.length:,}" for form in event.forms if form.length]
    return f" ({' or '.join(lengths) or 0} bases)"


def _place(event: Event) -> str:
    return " at {:,}–{:,}".format(*event.span)


def _number(event: Event) -> str:
    return f" [E{event.number}]"
