"""One leg of an event: a way to splice a stretch of a gene."""

from __future__ import annotations

from itertools import pairwise
from typing import NamedTuple

from bubbles.formats.annotations.genes import Span, Transcript
from bubbles.formats.annotations.splice_graph import DONOR, LEAF, ROOT, Site


class Form(NamedTuple):
    #: From the event's source to its target, so from 5′ to 3′.
    sites: tuple[Site, ...]
    #: Those that follow the whole leg.
    transcripts: tuple[Transcript, ...]
    #: The exons and the introns between source and target, from 5′ to 3′.
    exons: list[Span]
    introns: list[Span]
    #: The bases of its exons.
    length: int

    @classmethod
    def of(cls, sites: tuple[Site, ...], transcripts: tuple[Transcript, ...]) -> Form:
        exons = []
        introns = []
        for tail, head in pairwise(sites):
            low, high = sorted([tail.position, head.position])
            if tail.opens_exon:
                exons.append((low, high))
            elif tail.kind == DONOR:
                introns.append((low + 1, high - 1))
        return cls(sites, transcripts, exons, introns, sum(map(length_of, exons)))

    @property
    def is_new(self) -> bool:
        """Whether it takes a junction that the annotation lacks."""
        return self.transcripts[0].is_new  # A gene lists its made-up transcripts last.


def span_of(forms: tuple[Form, Form]) -> Span:
    """From an event's source to its target, or to the outermost sites where it has none."""
    outer = (site for form in forms for site in (*form.sites[:2], *form.sites[-2:]))
    positions = [site.position for site in outer if site.position]
    return min(positions), max(positions)


def retained_introns(forms: tuple[Form, Form]) -> tuple[list[Span], list[Span]]:
    """For each form, the other's introns that lie inside one of its exons."""
    first, second = forms
    return _inside_exons(second.introns, first), _inside_exons(first.introns, second)


def _inside_exons(introns: list[Span], form: Form) -> list[Span]:
    return [
        (first, last)
        for first, last in introns
        for start, end in form.exons
        if start < first and last < end
    ]


def is_at_an_end(forms: tuple[Form, Form]) -> bool:
    """Whether the forms start or end at different places."""
    sites = forms[0].sites
    return sites[0] == ROOT or sites[-1] == LEAF


def length_of(span: Span) -> int:
    return span[1] - span[0] + 1


def between(one: Span, other: Span) -> Span:
    """From the edge of one exon to the facing edge of the other."""
    return min(one[1], other[1]), max(one[0], other[0])


def overlap(one: Span, other: Span) -> int:
    """The number of bases that two spans share."""
    return max(0, min(one[1], other[1]) - max(one[0], other[0]) + 1)


def holds(outer: Span, inner: Span) -> bool:
    return outer[0] <= inner[0] and inner[1] <= outer[1]
