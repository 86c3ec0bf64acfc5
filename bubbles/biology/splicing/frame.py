"""What an event does to the reading frame of its gene's coding sequence."""

from __future__ import annotations

from bubbles.biology.frame import Frame, frame_by_length
from bubbles.biology.splicing.forms import Form, holds, overlap
from bubbles.formats.annotations.genes import Gene, Span
from bubbles.formats.annotations.splice_graph import LEAF, ROOT


def frame_of(gene: Gene, forms: tuple[Form, Form]) -> Frame:
    sites = forms[0].sites
    if sites[0] == ROOT or sites[-1] == LEAF:
        end = "start" if sites[0] == ROOT else "end"
        return Frame("ends", f"The forms {end} at different places, so no frame is compared.")
    by_length = frame_by_length(forms[0].length - forms[1].length)
    own = [each.coding for form in forms for each in form.transcripts if each.coding]
    coding = own or [each.coding for each in gene.transcripts if each.coding]
    if not coding:
        caveat = (
            "No form is known to code: the gene has no annotated coding sequence, "
            "so this holds only if it codes."
        )
        return Frame(by_length.effect, f"{by_length.sentence} {caveat}")
    inner = [site.position for form in forms for site in form.sites[1:-1]]
    changed: Span = min(inner), max(inner)
    if not any(overlap(span, changed) for span in coding):
        return Frame("noncoding", "It lies outside the coding sequence, whose frame is untouched.")
    if not own:
        caveat = "No form is known to code: only other transcripts have a coding sequence."
        return Frame(by_length.effect, f"{by_length.sentence} {caveat}")
    for codon, side in ("start", 0), ("stop", 1):
        if any(holds(changed, (span[:: gene.direction][side],) * 2) for span in own):
            return Frame(by_length.effect, f"{by_length.sentence} It holds a {codon} codon.")
    return by_length
