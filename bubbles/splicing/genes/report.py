"""All that a study holds about one event, gathered for its figure and put into words."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby
from typing import NamedTuple

from bubbles.core.arrays import Longs
from bubbles.core.words import counted
from bubbles.formats.annotations.genes import Gene, Span
from bubbles.splicing.genes.events import Event
from bubbles.splicing.genes.evidence import Coverage
from bubbles.splicing.genes.other_tools import Reported
from bubbles.splicing.genes.study import AnnotationStudy
from bubbles.splicing.genes.wording import Wording
from bubbles.splicing.statistics.inclusion import UNKNOWN, Samples
from bubbles.splicing.statistics.sentences import caveats_of, contrast_words, p_and_q, points

_MOST_TOOL_ROWS, _MOST_TOOL_SAMPLES = 3, 12


class EventReport(NamedTuple):
    wording: Wording
    samples: Samples = Samples()
    #: The reads of each sample across each junction of the gene. None if no file counts reads.
    reads: Mapping[Span, Sequence[int]] | None = None
    #: Those that run unspliced from this base to the next, at the ends of a retained intron.
    unspliced: Mapping[int, Sequence[int]] = {}
    coverage: Coverage | None = None
    #: Sentences on the contrast, and on what other tools report.
    findings: Sequence[str] = ()
    #: Sentences on what the numbers cannot say.
    caveats: Sequence[str] = ()

    def depths(self, window: Span) -> dict[int, Longs]:
        """For each sample with alignments, by its place, the reads on each base of the window."""
        if self.coverage is None:
            return {}
        rows = self.coverage.depth(window)
        return {place: rows[place] for place, has in enumerate(self.coverage.samples) if has}


def report_on(study: AnnotationStudy, event: Event, number_by: Sequence[str] = ()) -> EventReport:
    wording = Wording(event.gene, number_by or study.options.numbering)
    names = wording.form_names(event)
    findings = [
        *contrast_words(study.samples, event.inclusion, names[0]),
        *_tool_words(event.reported, names),
    ]
    return EventReport(
        wording,
        study.samples,
        _own_reads(study, event.gene) if study.counts else None,
        study.unspliced(event),
        study.coverage(event.gene),
        findings,
        caveats_of(study.samples, event.inclusion, names),
    )


def _own_reads(study: AnnotationStudy, gene: Gene) -> dict[Span, list[int]]:
    """Without the introns of overlapping genes, which would look like new junctions of this one."""
    own = {intron for transcript in gene.transcripts for intron in transcript.introns}
    own.update(study.unannotated(gene))
    return {intron: reads for intron, reads in study.reads(gene).items() if intron in own}


def _tool_words(reported: Sequence[Reported], names: Sequence[str]) -> Iterator[str]:
    for row, form in reported[:_MOST_TOOL_ROWS]:
        said = list(_levels(row.psi))
        if row.delta is not None:
            said.append(f"ΔPSI, {row.delta_meaning}: {points(row.delta)} points")
        yield f"{row.tool}, on “{names[form]}”: {'; '.join(said)}{p_and_q(row.p, row.q)}"
    if more := len(reported[_MOST_TOOL_ROWS:]):
        yield f"Other tools have {counted(more, 'more row')} for this event."


def _levels(levels: Mapping[str, float | None]) -> Iterator[str]:
    """Replicates, whose labels differ only after a comma, are named together.

    >>> list(_levels({"a, replicate 1": 0.5, "a, replicate 2": None, "b": 1}))
    ['PSI in a: 50%, unknown', 'in b: 100%']
    """
    shown = list(levels.items())[:_MOST_TOOL_SAMPLES]
    for place, (name, own) in enumerate(groupby(shown, lambda pair: pair[0].partition(",")[0])):
        shares = ", ".join(UNKNOWN if psi is None else f"{psi:.0%}" for _, psi in own)
        yield f"{'PSI ' * (place == 0)}in {name}: {shares}"
    if len(levels) > len(shown):
        yield f"and in {len(levels) - len(shown):,} more"
