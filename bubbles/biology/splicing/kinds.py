"""The kinds of splicing that an event holds, whatever its type."""

from __future__ import annotations

from bubbles.biology.options import KINDS
from bubbles.biology.splicing.forms import Form, retained_introns
from bubbles.formats.annotations.splice_graph import LEAF, ROOT

# A label names all that differs between two forms, so the kinds follow it and never contradict it.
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
    if any(retained_introns(forms)):
        held.add("retention")
    if forms[0].sites[0] == ROOT:
        held.add("first")
    if forms[0].sites[-1] == LEAF:
        held.add("last")
    return tuple(kind for kind in KINDS if kind in held)
