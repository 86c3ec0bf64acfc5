"""One numbering of exons for a whole gene, so that a label and a figure mean the same exon."""

from __future__ import annotations

from bubbles.biology.splicing.forms import overlap
from bubbles.formats.annotations.genes import Gene, Span


class ExonNumbers:
    """Numbers from 5′ to 3′. Exons that overlap share one, and new exons get a letter: ``4a``."""

    def __init__(self, gene: Gene) -> None:
        self.direction = gene.direction
        known = [transcript for transcript in gene.transcripts if not transcript.is_new]
        cores: list[Span] = []
        # Inner exons first: outer ones are often fragments, and two could split one exon.
        _add_apart(cores, {exon for each in known for exon in each.exons[1:-1]})
        _add_apart(cores, {exon for each in known if each.introns for exon in each.exons})
        _add_apart(cores, {exon for each in known for exon in each.exons})
        annotated = set(cores)
        _add_apart(cores, {exon for each in gene.transcripts for exon in each.exons})
        #: The stretch that stands for each numbered exon, from 5′ to 3′.
        self.cores: dict[Span, str] = {}
        number = letters = 0
        for core in sorted(cores, reverse=gene.direction < 0):
            number, letters = (number + 1, 0) if core in annotated else (number, letters + 1)
            self.cores[core] = f"{number}{_letters(letters)}"
        self._names: dict[Span, str] = {}

    def of(self, exon: Span) -> str:
        if exon not in self._names:
            self._names[exon] = self.cores[max(self.cores, key=lambda core: overlap(core, exon))]
        return self._names[exon]

    def in_order(self, exons: list[Span]) -> list[str]:
        return [self.of(exon) for exon in sorted(exons, reverse=self.direction < 0)]


def _add_apart(cores: list[Span], exons: set[Span]) -> None:
    """As many more exons as can be without overlap. One that retains an intron never wins."""
    for exon in sorted(exons, key=lambda exon: (exon[1], exon[0])):
        if not any(exon[0] <= end and start <= exon[1] for start, end in cores):
            cores.append(exon)


def _letters(count: int) -> str:
    """Nothing for 0, then a to z, aa to zz, and so on."""
    return chr(ord("a") + (count - 1) % 26) * ((count + 25) // 26)
