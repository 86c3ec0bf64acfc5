"""What an event does to the reading frame."""

from __future__ import annotations

from typing import NamedTuple

from bubbles.core.words import counted
from bubbles.formats.annotations.genes import Gene, Span
from bubbles.formats.annotations.splice_graph import LEAF, ROOT
from bubbles.splicing.genes.forms import Form, overlap


class FrameEffect(NamedTuple):
    #: ``kept``, ``shifted``, ``noncoding``, or ``ends`` when the forms start or end apart.
    effect: str
    sentence: str


def frame_by_length(difference: int) -> FrameEffect:
    """
    >>> frame_by_length(87).sentence
    'The forms differ by 87 bases, a multiple of 3: the reading frame is kept.'
    """
    if not difference:
        return FrameEffect("kept", "The forms are equally long: the reading frame is kept.")
    differ = f"The forms differ by {counted(abs(difference), 'base')}"
    if difference % 3:
        return FrameEffect(
            "shifted", f"{differ}, not a multiple of 3: the reading frame is shifted."
        )
    return FrameEffect("kept", f"{differ}, a multiple of 3: the reading frame is kept.")


def frame_of(gene: Gene, forms: tuple[Form, Form]) -> FrameEffect:
    sites = forms[0].sites
    if sites[0] == ROOT or sites[-1] == LEAF:
        end = "start" if sites[0] == ROOT else "end"
        return FrameEffect("ends", f"The forms {end} at different places, so no frame is compared.")
    by_length = frame_by_length(forms[0].length - forms[1].length)
    own = [each.coding for form in forms for each in form.transcripts if each.coding]
    coding = own or [each.coding for each in gene.transcripts if each.coding]
    if not coding:
        caveat = (
            "No form is known to code: the gene has no annotated coding sequence, "
            "so this holds only if it codes."
        )
        return FrameEffect(by_length.effect, f"{by_length.sentence} {caveat}")
    inner = [site.position for form in forms for site in form.sites[1:-1]]
    changed: Span = min(inner), max(inner)
    if not any(overlap(span, changed) for span in coding):
        return FrameEffect(
            "noncoding", "It lies outside the coding sequence, whose frame is untouched."
        )
    if not own:
        caveat = "No form is known to code: only other transcripts have a coding sequence."
        return FrameEffect(by_length.effect, f"{by_length.sentence} {caveat}")
    starts, stops = zip(*(span[:: gene.direction] for span in own), strict=True)
    for codon, positions in ("start", starts), ("stop", stops):
        if any(changed[0] <= position <= changed[1] for position in positions):
            return FrameEffect(by_length.effect, f"{by_length.sentence} It holds a {codon} codon.")
    return by_length
