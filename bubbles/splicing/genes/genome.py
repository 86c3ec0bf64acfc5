"""The bases of an annotation's exons, taken from a genome as it streams by."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterable, Sequence

from bubbles.core.errors import InputError
from bubbles.core.texts import reverse_complement
from bubbles.formats.annotations.genes import Annotation, Gene, Span, merged
from bubbles.formats.annotations.splice_graph import ACCEPTOR, DONOR
from bubbles.formats.reads import sequences
from bubbles.formats.source import Source
from bubbles.splicing.chromosomes import ChromosomeNames, some_of
from bubbles.splicing.genes.forms import Form, length_of

# How much of the exon before a donor, or after an acceptor, goes with a form.
FLANK = 30


class Genome:
    """Only the stretches that ``genes`` cover with exons are kept."""

    def __init__(self, source: Source, annotation: Annotation, genes: Iterable[Gene]) -> None:
        self.file = source.name
        wanted: dict[str, list[Span]] = {}
        for gene in genes:
            exons = (exon for transcript in gene.transcripts for exon in transcript.exons)
            wanted.setdefault(gene.chromosome, []).extend(exons)
        names = ChromosomeNames(annotation)
        seen = []
        #: For each chromosome, where the kept stretches start, and their bases.
        self._pieces: dict[str, tuple[list[int], list[str]]] = {}
        self._lengths: dict[str, int] = {}
        for name, bases in sequences(source):
            seen.append(name)
            known = names.find(name)
            if known is not None and known in wanted:
                self._lengths[known] = len(bases)
                spans = merged(wanted[known], gap=1)
                pieces = [bases[start - 1 : end].upper() for start, end in spans]
                self._pieces[known] = [start for start, _ in spans], pieces
        if wanted and not self._pieces:
            cause = f"as a genome, this has {some_of(seen) or 'nothing'}, but the genes are on"
            remedy = "Give the genome that the annotation describes. Give reads without one."
            raise source.error(f"{cause} {some_of(wanted)}", remedy)

    def covers(self, gene: Gene) -> bool:
        return gene.span[1] <= self._lengths.get(gene.chromosome, 0)

    def spell(self, gene: Gene, exons: Sequence[Span]) -> str:
        """These exons, given from 5′ to 3′, joined on the gene's strand."""
        starts, pieces = self._pieces.get(gene.chromosome, ([], []))
        spelled = []
        for start, end in exons:
            at = bisect_right(starts, start) - 1
            bases = pieces[at][start - starts[at] : end - starts[at] + 1] if at >= 0 else ""
            if len(bases) != end - start + 1:
                cause = f"the genome lacks {gene.chromosome}:{start}-{end}, an exon of {gene.name}"
                remedy = "Give the whole genome, in the annotation's assembly, or choose a gene."
                raise InputError(cause, remedy, self.file)
            spelled.append(reverse_complement(bases) if gene.direction < 0 else bases)
        return "".join(spelled)


def flanked(gene: Gene, forms: tuple[Form, Form], flank: int = FLANK) -> list[list[Span]]:
    """Each form's exons from 5′ to 3′, with the same exon ends around both where they part."""
    source, *_, target = forms[0].sites
    exons = [exon for form in forms for each in form.transcripts for exon in each.exons]

    def beside(position: int, outwards: int) -> list[Span]:
        facing = 0 if outwards > 0 else 1
        shortest = min(length_of(exon) for exon in exons if exon[facing] == position)
        size = min(flank, shortest)
        far = position + outwards * (size - 1)
        return [(min(position, far), max(position, far))]

    before = beside(source.position, -gene.direction) if source.kind == DONOR else []
    after = beside(target.position, gene.direction) if target.kind == ACCEPTOR else []
    return [[*before, *form.exons, *after] for form in forms]
