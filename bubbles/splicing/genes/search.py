"""Finding genes: those that a typed search means, and one with reads to open on."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain
from typing import NamedTuple

from bubbles.core.regions import parse_region
from bubbles.core.work import progress
from bubbles.formats.annotations.genes import Gene, Span, genes_named
from bubbles.splicing.alignments.files import WHOLE_CHROMOSOME
from bubbles.splicing.chromosomes import ChromosomeNames
from bubbles.splicing.genes.events import Event
from bubbles.splicing.genes.forms import overlap
from bubbles.splicing.genes.overlaps import GenesByPlace
from bubbles.splicing.genes.places import forms_seen
from bubbles.splicing.genes.study import AnnotationStudy
from bubbles.splicing.typed_sequence import both_strands

_PATTERN_ID = re.compile(r"(?:.*;)?((?:SE|A5|A3|MX|RI|AF|AL):(.+?):(\d{1,18})[-:][\d:-]+:[-+.])")
_EVENT_ID = re.compile(r"(.+);E\d+")
_BASES = re.compile(r"[ACGTUN]{6,}", re.IGNORECASE)


class Hits(NamedTuple):
    """Where to look for a search's events, and which of them it means."""

    genes: Sequence[Gene]
    holds: Callable[[Event], bool] = lambda event: True


def find_genes(study: AnnotationStudy, search: str) -> Hits:
    text = search.strip()
    if not text:
        return Hits(study.genes)
    # An ID or a place comes first, since looking for a transcript's name reads the whole file.
    located = _located(study, text)
    if located and located.genes:
        return located
    if named := _named(study, text):
        return Hits(named)
    if located:
        return located
    part = text.casefold()
    alike = [
        gene for gene in study.genes if part in gene.name.casefold() or part in gene.id.casefold()
    ]
    if alike or not _BASES.fullmatch(text):
        return Hits(alike)
    return _with_bases(study, both_strands(text))


def place_in(search: str) -> tuple[str, Span] | None:
    """The chromosome and the stretch that a search gives, by themselves or in an ID of SUPPA."""
    if found := _PATTERN_ID.fullmatch(search.strip()):
        return found[2], (int(found[3]), int(found[3]))
    if region := parse_region(search, spaced=True):
        return region.chrom, (region.first, region.last)
    return None


def gene_in(search: str) -> str:
    """The name that a search gives, by itself or in an event's ID."""
    found = _EVENT_ID.fullmatch(search.strip())
    return found[1] if found else search.strip()


def _named(study: AnnotationStudy, name: str) -> list[Gene]:
    return study.genes_by_name.get(name) or genes_named(study.genes, name)


def _located(study: AnnotationStudy, text: str) -> Hits | None:
    if found := _EVENT_ID.fullmatch(text):
        number = text[found.end(1) :]
        return Hits(_named(study, found[1]), lambda event: event.id.endswith(number))
    if not (place := place_in(text)):
        return None
    genes = _genes_at(study, *place)
    if found := _PATTERN_ID.fullmatch(text):
        ending = f";{found[1]}"
        return Hits(genes, lambda event: any(name.endswith(ending) for name in event.suppa_ids))
    return Hits(genes, lambda event: overlap(event.span, place[1]) > 0)


def _with_bases(study: AnnotationStudy, strands: tuple[str, str]) -> Hits:
    """The events that have these bases in a form, on either strand."""

    def has_bases(sequences: Iterable[str]) -> bool:
        return any(strand in bases for bases in sequences for strand in strands)

    def spelled(gene: Gene) -> Iterator[str]:
        for transcript in study.joined(gene).transcripts:
            yield study.genome.spell(gene, transcript.exons[:: gene.direction])

    genome = study.genome
    genes = [gene for gene in study.genes if genome.covers(gene) and has_bases(spelled(gene))]
    return Hits(genes, lambda event: has_bases(study.sequences(event)))


def _genes_at(study: AnnotationStudy, chromosome: str, span: Span) -> list[Gene]:
    name = ChromosomeNames(study.annotation).find(chromosome)
    return [gene for gene in study.genes if gene.chromosome == name and overlap(gene.span, span)]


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
    counts = study.evidence.counts
    aligned = study.evidence.aligned
    if counts:
        yield from (gene for gene in genes if any(True for _ in counts.within(gene)))
    indexed = [file for file in aligned.files if file.index] if aligned else []
    for file in indexed[:1]:
        names = ChromosomeNames(study.annotation)
        by_place = GenesByPlace(genes)
        for name in file.chromosomes:
            if own := names.find(name):
                junctions = file.count_within(name, WHOLE_CHROMOSOME, _READS_SAMPLED).junctions
                for intron in junctions.take((-junctions.counted).argsort(kind="stable")).introns():
                    yield from by_place.overlapping(own, intron)
