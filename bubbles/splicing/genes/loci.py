"""The work on a batch of genes, which needs no study and so can be sent to a worker."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from bubbles.formats.annotations.genes import Gene, GeneKey
from bubbles.splicing.genes.events import Event, find_events, numbered_forms
from bubbles.splicing.genes.evidence import GeneEvidence
from bubbles.splicing.genes.other_tools import assigned
from bubbles.splicing.genes.ranking import GeneSurvey, survey_of
from bubbles.splicing.genes.support import GeneSupport
from bubbles.splicing.inputs.tool_results import ToolRow
from bubbles.splicing.statistics.inclusion import Samples
from bubbles.splicing.tasks import gathered


class Locus(NamedTuple):
    """A gene, with any new transcripts joined to it, and what the files say of it."""

    gene: Gene
    evidence: GeneEvidence
    rows: Sequence[ToolRow] = ()


def events_in(asked: tuple[Samples, Sequence[str]], loci: Iterable[Locus]) -> Iterable[Event]:
    samples, types = asked
    for locus in loci:
        yield from _measured(locus, samples, find_events(locus.gene, types))


def numbered_events(
    asked: tuple[Samples, Mapping[GeneKey, int]], loci: Iterable[Locus]
) -> list[Event]:
    """One event of each gene."""
    samples, numbers = asked
    events: list[Event] = []
    for locus in loci:
        events += _measured(locus, samples, find_events(locus.gene, only=numbers[locus.gene.key]))
    return events


def _measured(locus: Locus, samples: Samples, events: Iterable[Event]) -> Iterator[Event]:
    """With all that the files say of them."""
    gene, evidence, rows = locus
    support = GeneSupport(gene, evidence, samples) if samples.names else None
    reported = assigned(rows, numbered_forms(gene)) if rows else {}
    for event in events:
        if support:
            event = event._replace(inclusion=support.inclusion(event.forms))
        if event.number in reported:
            event = event._replace(reported=tuple(reported[event.number]))
        yield event


def gathered_events(asked: tuple[Samples, Sequence[str]], loci: Iterable[Locus]) -> Iterable[Event]:
    """A worker hands back all of a task's events at once."""
    loci = list(loci)
    return gathered(events_in(asked, loci), f"the number of events in {loci[-1].gene.name}")


def surveys_of(samples: Samples, loci: Iterable[Locus]) -> list[GeneSurvey]:
    """Of the genes that have reads."""
    surveys = []
    for gene, evidence, _ in loci:
        counts = [*evidence.junctions.values(), *evidence.unspliced.values()]
        if evidence.abundances or any(map(any, counts)):
            surveys.append(survey_of(gene, GeneSupport(gene, evidence, samples), samples))
    return surveys
