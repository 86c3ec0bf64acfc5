"""A gene's events in words, with the exon numbers of one named transcript."""

from __future__ import annotations

from collections.abc import Sequence

from bubbles.biology.splicing.events import Event
from bubbles.biology.splicing.labels import label_of, names_of
from bubbles.biology.splicing.numbering import ExonNumbers, numbering_transcript
from bubbles.formats.annotations.genes import Gene


class Wording:
    """``wanted`` names transcripts to number by. Those of other genes are passed over.

    >>> from bubbles.biology.splicing.events import find_events
    >>> from bubbles.formats.annotations.genes import Transcript
    >>> exons = (1, 9), (20, 28), (40, 49)
    >>> transcripts = Transcript("a", "a", exons), Transcript("b", "b", exons[::2])
    >>> [event] = find_events(gene := Gene("g", "g", "1", "+", transcripts))
    >>> Wording(gene).label(event), Wording(gene, ["b"]).label(event)
    ('exon 2 skipped', 'exon 1a skipped')
    """

    def __init__(self, gene: Gene, wanted: Sequence[str] = ()) -> None:
        self.transcript = numbering_transcript(gene, wanted)
        self.numbers = ExonNumbers(gene, self.transcript)

    def label(self, event: Event) -> str:
        return label_of(event.forms, self.numbers)

    def form_names(self, event: Event) -> tuple[str, str]:
        return names_of(event.type, event.forms, self.numbers)
