"""One leg of an event: a way to splice a stretch of a gene."""

from __future__ import annotations

from itertools import pairwise
from typing import NamedTuple

from bubbles.formats.annotations.genes import Span, Transcript
from bubbles.formats.annotations.splice_graph import DONOR, Site


class Form(NamedTuple):
    #: From the event's source to its target, so from 5′ to 3′.
    sites: tuple[Site, ...]
    #: Those that follow the whole leg.
    transcripts: tuple[Transcript, ...]

    @property
    def exons(self) -> list[Span]:
        """The exons between source and target, from 5′ to 3′."""
        return [_span(tail, head) for tail, head in pairwise(self.sites) if tail.opens_exon]

    @property
    def introns(self) -> list[Span]:
        edges = (_span(tail, head) for tail, head in pairwise(self.sites) if tail.kind == DONOR)
        return [(before + 1, after - 1) for before, after in edges]

    @property
    def length(self) -> int:
        """The bases of its exons."""
        return sum(end - start + 1 for start, end in self.exons)

    @property
    def is_new(self) -> bool:
        """Whether it takes a junction that the annotation lacks."""
        return all(transcript.is_new for transcript in self.transcripts)


def overlap(one: Span, other: Span) -> int:
    """The number of bases that two spans share."""
    return max(0, min(one[1], other[1]) - max(one[0], other[0]) + 1)


def holds(outer: Span, inner: Span) -> bool:
    return outer[0] <= inner[0] and inner[1] <= outer[1]


def _span(tail: Site, head: Site) -> Span:
    return min(tail.position, head.position), max(tail.position, head.position)
