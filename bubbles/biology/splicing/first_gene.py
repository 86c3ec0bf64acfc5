"""A gene with reads to open on, found without reading or parsing all the genes before it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import chain

from bubbles.biology.splicing.chromosomes import ChromosomeNames
from bubbles.biology.splicing.overlaps import GenesByPlace
from bubbles.biology.splicing.places import forms_seen
from bubbles.biology.splicing.study import AnnotationStudy
from bubbles.core.work import progress
from bubbles.formats.annotations.genes import Gene

# So many reads from the start of each chromosome show where to look first.
_READS_SAMPLED = 5000


def gene_with_reads(study: AnnotationStudy, genes: Sequence[Gene]) -> Gene | None:
    """One of these genes that has an event with reads, if any has."""
    if not study.samples.names:
        return None
    tried: set[int] = set()
    for gene in chain(_likely(study, genes), genes):
        if id(gene) in tried or len(gene.transcripts) < 2:
            continue
        progress("genes without reads", len(tried), len(genes))
        tried.add(id(gene))
        may_have_reads = not study.counts or study.reads(gene)
        if may_have_reads and any(map(forms_seen, study.events(genes=[gene]))):
            return gene
    return None


def _likely(study: AnnotationStudy, genes: Sequence[Gene]) -> Iterator[Gene]:
    """Genes in which a file has junctions. Files are often cut down to a few genes."""
    counts, aligned = study.evidence.counts, study.evidence.aligned
    if counts:
        yield from (gene for gene in genes if any(True for _ in counts.within(gene)))
    indexed = [file for file in aligned.files if file.index] if aligned else []
    for file in indexed[:1]:
        names, by_place = ChromosomeNames(study.annotation), GenesByPlace(genes)
        for name in file.chromosomes:
            if own := names.find(name):
                sampled = file.count_within(name, (1, 2**31), _READS_SAMPLED)
                for junction, _ in sampled.junctions.most_common():
                    yield from by_place.overlapping(own, (junction.first, junction.last))
