"""The kinds of splicing that an event holds, whatever its type."""

from __future__ import annotations

from bubbles.biology.options import KINDS
from bubbles.biology.splicing.forms import Form, holds, overlap, retained_introns
from bubbles.formats.annotations.splice_graph import LEAF, ROOT

# A filter finds at least the events whose label names its kind.
_PHRASES = {
    " skipped": "skipping",
    "alternative donor": "donor",
    "alternative acceptor": "acceptor",
    "mutually exclusive": "exclusive",
    " in place of ": "exclusive",
}
_CLASSES = {"A5": "donor", "A3": "acceptor"}


def kinds_of(forms: tuple[Form, Form], label: str, classes: set[str]) -> tuple[str, ...]:
    """``classes`` are the event's type, and those of the SUPPA patterns that it holds."""
    held = {kind for phrase, kind in _PHRASES.items() if phrase in label}
    held.update(kind for name, kind in _CLASSES.items() if name in classes)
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
