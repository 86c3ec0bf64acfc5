"""The events of a gene, each with its type, its forms and the kinds of splicing that it holds."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Container, Iterable, Iterator
from typing import NamedTuple

from bubbles.core.bubble import Bubble
from bubbles.core.work import PYTHON_STEP, spend
from bubbles.formats.annotations.genes import Gene, Span
from bubbles.formats.annotations.splice_graph import LEAF, ROOT
from bubbles.splicing.genes.forms import Form, holds, overlap, retained_introns, span_of
from bubbles.splicing.genes.labels import label_of, names_of
from bubbles.splicing.genes.legs import Leg, Legs, TranscriptPaths, code_of, in_order, type_of
from bubbles.splicing.genes.numbering import ExonNumbers
from bubbles.splicing.genes.other_tools import Reported
from bubbles.splicing.genes.suppa import Pattern, class_of, find_patterns
from bubbles.splicing.options import KINDS
from bubbles.splicing.reading_frame import FrameEffect, frame_of
from bubbles.splicing.statistics.inclusion import NOT_MEASURED, Inclusion

# A filter finds at least the events whose label names its kind.
_KIND_OF_PHRASE = {
    " skipped": "skipping",
    "alternative donor": "donor",
    "alternative acceptor": "acceptor",
    "mutually exclusive": "exclusive",
    " in place of ": "exclusive",
}
_KIND_OF_CLASS = {"A5": "donor", "A3": "acceptor"}


class GeneTest(NamedTuple):
    """Whether any event of a gene has changed. The q-value is over all genes that were tested."""

    p: float
    q: float


class Event(NamedTuple):
    gene: Gene
    #: Its place among all events of the gene, from 1.
    number: int
    type: str
    code: str
    label: str
    #: PSI is the share of the first: SUPPA's alternative form, or else the longer one.
    forms: tuple[Form, Form]
    form_names: tuple[str, str]
    #: The legs of the forms, as vertices of the gene's splice graph.
    bubble: Bubble[int]
    suppa_ids: tuple[str, ...]
    frame: FrameEffect
    inclusion: Inclusion = NOT_MEASURED
    #: The rows of other tools' tables that describe it.
    reported: tuple[Reported, ...] = ()
    #: Only where the event stands for its gene.
    gene_test: GeneTest | None = None

    @property
    def id(self) -> str:
        return f"{self.gene.id};E{self.number}"

    @property
    def span(self) -> Span:
        return span_of(self.forms)

    @property
    def kinds(self) -> tuple[str, ...]:
        classes = {class_of(name, self.gene.id) for name in self.suppa_ids}
        return _kinds_of(self.forms, self.label, {self.type, *classes})

    @property
    def is_new(self) -> bool:
        return any(form.is_new for form in self.forms)


def find_events(gene: Gene, types: Container[str] = (), only: int | None = None) -> Iterator[Event]:
    """All events, or those of some types, from 5′ to 3′. Those that need a new junction come last.

    With ``only``, it is just the event of that number.

    >>> from bubbles.formats.annotations.genes import Transcript
    >>> exons = (1, 9), (20, 28), (40, 49)
    >>> transcripts = Transcript("a", "a", exons), Transcript("b", "b", exons[::2])
    >>> [event] = find_events(Gene("g", "g", "1", "+", transcripts))
    >>> event.code, event.label, event.suppa_ids
    ('0,1-2^', 'exon 2 skipped', ('g;SE:1:9-20:28-40:+',))
    """
    if len(gene.transcripts) < 2:
        return
    numbers = None
    patterns: dict[int, list[Pattern]] = defaultdict(list)
    for number, legs in enumerate(_new_ones_last(TranscriptPaths(gene).bubbles()), 1):
        spend(5 * PYTHON_STEP)
        if only is not None and number != only:
            continue
        kind = type_of(legs)
        if types and kind not in types:
            continue
        if numbers is None:  # A gene with no event of these types needs neither.
            numbers = ExonNumbers(gene)
            for pattern in find_patterns(gene):
                patterns[pattern.witness].append(pattern)
        spend(100 * PYTHON_STEP)
        first, second = in_order(kind, legs)
        forms = first.form, second.form
        yield Event(
            gene,
            number,
            kind,
            code_of(legs),
            label_of(forms, numbers),
            forms,
            names_of(kind, forms, numbers),
            Bubble(first.vertices, second.vertices),
            _patterns_held(patterns, first, second),
            frame_of(gene, forms),
        )
        if number == only:
            return


def numbered_forms(gene: Gene) -> Iterator[tuple[int, tuple[Form, Form]]]:
    """The number and the forms of each event, without the work of describing it."""
    for number, legs in enumerate(_new_ones_last(TranscriptPaths(gene).bubbles()), 1):
        spend(20 * PYTHON_STEP)
        first, second = in_order(type_of(legs), legs)
        yield number, (first.form, second.form)


def _new_ones_last(bubbles: Iterable[Legs]) -> Iterator[Legs]:
    """So that new junctions leave the IDs of annotated events as they are."""
    new = []
    for legs in bubbles:
        if legs[0].is_new or legs[1].is_new:
            new.append(legs)
        else:
            yield legs
    yield from new


def _follow(pattern: Pattern, alternative: Leg, other: Leg) -> bool:
    """Whether each leg has a transcript of the pattern's form of that name."""
    return bool(alternative.followers & pattern.alternative and other.followers & pattern.other)


def _patterns_held(patterns: dict[int, list[Pattern]], one: Leg, other: Leg) -> tuple[str, ...]:
    """The patterns by which a transcript on one leg differs, here, from one on the other."""
    held = []
    for site in *one.form.sites[1:-1], *other.form.sites[1:-1]:
        for pattern in patterns.get(site.position, ()):
            if _follow(pattern, one, other) or _follow(pattern, other, one):
                held.append(pattern.id)
    return tuple(dict.fromkeys(held))


def _kinds_of(forms: tuple[Form, Form], label: str, classes: set[str]) -> tuple[str, ...]:
    """``classes`` are the event's type, and those of the SUPPA patterns that it holds."""
    held = {kind for phrase, kind in _KIND_OF_PHRASE.items() if phrase in label}
    held.update(kind for name, kind in _KIND_OF_CLASS.items() if name in classes)
    if "skipping" not in held and (_skips(*forms) or _skips(*forms[::-1])):
        held.add("skipping")
    if any(retained_introns(forms)):
        held.add("retention")
    if forms[0].sites[0] == ROOT:
        held.add("first")
    if forms[0].sites[-1] == LEAF:
        held.add("last")
    return tuple(kind for kind in KINDS if kind in held)


def _skips(form: Form, other: Form) -> bool:
    """Whether a form splices past an exon of the other, from and to exons that both have.

    A label calls that an exchange of exons, if the other form skips another exon further on.
    """
    passing = [each for each in form.introns if any(holds(each, exon) for exon in other.exons)]
    if not passing:
        return False
    shared = {form.sites[0].position, form.sites[-1].position}
    for exon in form.exons:
        if any(overlap(exon, theirs) for theirs in other.exons):
            shared.update(exon)
    return any(first - 1 in shared and last + 1 in shared for first, last in passing)
