"""Numbers for a gene's exons: those of one transcript, or numbers that run through the gene."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Sequence
from string import ascii_lowercase

from bubbles.formats.annotations.genes import Gene, Span, Transcript, genes_named
from bubbles.splicing.genes.forms import length_of, overlap


def numbering_transcript(gene: Gene, wanted: Sequence[str] = ()) -> Transcript:
    """The first of ``wanted`` that the gene has, by name or ID.

    Otherwise it is the MANE or canonical transcript, else the one with the longest coding sequence,
    else the longest.
    """
    known = [transcript for transcript in gene.transcripts if not transcript.is_new]
    for name in wanted:
        if found := transcript_named(known, name):
            return found

    def merit(transcript: Transcript) -> tuple[int, int, int]:
        coding = 0
        if transcript.coding:
            coding = sum(overlap(exon, transcript.coding) for exon in transcript.exons)
        return transcript.standing, coding, sum(map(length_of, transcript.exons))

    return max(known, key=merit)


def transcript_named(transcripts: Sequence[Transcript], name: str) -> Transcript | None:
    """Names match as those of genes do: exactly, or else apart from case, prefix and version."""
    alone = [Gene(each.id, each.name, "", ".", (each,)) for each in transcripts]
    return next((gene.transcripts[0] for gene in genes_named(alone, name)), None)


class ExonNumbers:
    """Numbers from 5′ to 3′. Exons that overlap share one.

    With a ``transcript`` they are its own, and an exon that it lacks is named after its place:
    ``8a`` follows its exon 8, and ``0a`` precedes its first. Without one, every annotated exon
    has a number, and only new exons have a letter.
    """

    def __init__(self, gene: Gene, transcript: Transcript | None = None) -> None:
        self.direction = gene.direction
        self.transcript = transcript
        known = [each for each in gene.transcripts if not each.is_new]
        cores: list[Span] = list(transcript.exons) if transcript else []
        # Inner exons first: outer ones are often fragments, and two could split one exon.
        _add_apart(cores, {exon for each in known for exon in each.exons[1:-1]})
        _add_apart(cores, {exon for each in known if each.introns for exon in each.exons})
        _add_apart(cores, {exon for each in known for exon in each.exons})
        counted = set(transcript.exons if transcript else cores)
        _add_apart(cores, {exon for each in gene.transcripts for exon in each.exons})
        #: The stretch that stands for each numbered exon, from 5′ to 3′.
        self.cores: dict[Span, str] = {}
        number = letters = 0
        for core in sorted(cores, reverse=gene.direction < 0):
            if core in counted:
                number += 1
                letters = 0
            else:
                letters += 1
            self.cores[core] = f"{number}{_letters(letters)}"
        self._names = dict(self.cores)

    def of(self, exon: Span) -> str:
        if exon not in self._names:
            self._names[exon] = self.cores[max(self.cores, key=lambda core: overlap(core, exon))]
        return self._names[exon]

    def lies_within_exon(self, before: Span, after: Span) -> bool:
        """Whether the intron between two exons is a part of one exon of the transcript."""
        return self.transcript is not None and self.of(before) == self.of(after)

    def in_order(self, exons: list[Span]) -> list[str]:
        return [self.of(exon) for exon in sorted(exons, reverse=self.direction < 0)]


def _add_apart(cores: list[Span], exons: set[Span]) -> None:
    """As many more exons as can be without overlap. One that retains an intron never wins."""
    for exon in sorted(exons, key=lambda exon: (exon[1], exon[0])):
        # The cores are in order and apart, so only the last that starts by its end can overlap.
        place = bisect_left(cores, (exon[1] + 1,))
        if not place or cores[place - 1][1] < exon[0]:
            cores.insert(place, exon)


def _letters(count: int) -> str:
    """Nothing for 0, then a to z, aa to zz, and so on."""
    rounds, place = divmod(count - 1, len(ascii_lowercase))
    return ascii_lowercase[place] * (rounds + 1)
