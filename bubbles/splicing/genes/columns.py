"""What a table says of an annotation's event, but for its support."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from bubbles.formats.annotations.genes import Gene
from bubbles.splicing.genes.events import Event
from bubbles.splicing.genes.wording import Wording

COLUMNS = (
    "id",
    "gene",
    "gene_name",
    "chromosome",
    "start",
    "end",
    "strand",
    "type",
    "code",
    "label",
    "first_form",
    "second_form",
    "first_transcripts",
    "second_transcripts",
    "length_difference",
    "frame",
    "new",
    "suppa_ids",
)
#: These follow the samples' columns, whose places scripts rely on.
ADDED_COLUMNS = ("kinds", "frame_note", "transcript", "transcript_label")


class EventFields:
    """``numbering`` names the transcripts whose exon numbers ``transcript_label`` uses."""

    def __init__(self, numbering: Sequence[str]) -> None:
        self._numbering = numbering
        self._last: tuple[Gene, Wording] | None = None

    def of(self, event: Event) -> dict[str, Any]:
        gene = event.gene
        first, second = event.forms
        start, end = event.span
        legs = [[site.name for site in form.sites] for form in event.forms]
        wording = self._wording(gene)
        return {
            "id": event.id,
            "gene": gene.id,
            "gene_name": gene.name,
            "chromosome": gene.chromosome,
            "start": start,
            "end": end,
            "strand": gene.strand,
            "type": event.type,
            "code": event.code,
            "label": event.label,
            "first_form": event.form_names[0],
            "second_form": event.form_names[1],
            "first_transcripts": [transcript.id for transcript in first.transcripts],
            "second_transcripts": [transcript.id for transcript in second.transcripts],
            "length_difference": first.length - second.length,
            "frame": event.frame.effect,
            "new": event.is_new,
            "suppa_ids": list(event.suppa_ids),
            "source": legs[0][0],
            "target": legs[0][-1],
            "legs": legs,
            "kinds": list(event.kinds),
            "frame_note": event.frame.sentence,
            "transcript": wording.transcript.id,
            "transcript_label": wording.label(event),
        }

    def _wording(self, gene: Gene) -> Wording:
        """Events come gene by gene, so the last gene's is kept."""
        last = self._last
        if last is None or last[0] is not gene:
            last = self._last = gene, Wording(gene, self._numbering)
        return last[1]
