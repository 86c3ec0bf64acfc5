"""Two short lists of a study's events: one for each gene, and one for each place in a gene."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import groupby

from bubbles.splicing.genes.events import Event
from bubbles.splicing.genes.places import places_of
from bubbles.splicing.genes.ranking import best_of
from bubbles.splicing.genes.study import AnnotationStudy
from bubbles.splicing.tasks import gathered


def one_for_each_gene(study: AnnotationStudy, events: Iterable[Event]) -> Iterator[Event]:
    """The best of these events in each gene, in the order of a completed study's ranking."""
    best = {key: best_of(own) for key, own in groupby(events, lambda event: event.gene.key)}
    for ranked in study.ranking:
        if event := best.get(ranked.gene.key):
            yield study.for_its_gene(event)


def one_for_each_place(events: Iterable[Event]) -> Iterator[Event]:
    """Gene by gene, the most telling first. With samples, an event needs a PSI in one."""
    for (gene_id, _, _), own in groupby(events, lambda event: event.gene.key):
        for place in places_of(gathered(own, f"the number of events in {gene_id}")):
            estimates = place.lead.inclusion.samples.values()
            if not estimates or any(each.psi is not None for each in estimates):
                yield place.lead
