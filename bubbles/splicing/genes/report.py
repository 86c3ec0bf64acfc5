"""All that a study holds about an event, a gene or a region, gathered for its figure."""

from __future__ import annotations

from collections.abc import Callable, Container, Iterable, Iterator, Mapping, Sequence
from itertools import groupby
from typing import NamedTuple

from bubbles.core.arrays import Longs
from bubbles.core.errors import OptionError
from bubbles.core.regions import Region
from bubbles.core.words import counted
from bubbles.formats.annotations.genes import Gene, Span, Transcript
from bubbles.splicing.chromosomes import ChromosomeNames, some_of
from bubbles.splicing.genes.counts import Reads
from bubbles.splicing.genes.events import Event
from bubbles.splicing.genes.evidence import Coverage
from bubbles.splicing.genes.other_tools import Reported
from bubbles.splicing.genes.overlaps import GenesByPlace
from bubbles.splicing.genes.study import AnnotationStudy
from bubbles.splicing.genes.wording import Wording
from bubbles.splicing.statistics.inclusion import UNKNOWN, Samples
from bubbles.splicing.statistics.sentences import (
    caveats_of,
    contrast_words,
    p_and_q_suffix,
    signed_percent,
)

_MOST_TOOL_ROWS = 3
_MOST_TOOL_SAMPLES = 12
#: The depth of every base is held for each sample. The longest human genes fit.
MOST_REGION_BASES = 3_000_000
_LAST_POSITION = 2**31 - 1
# A junction may end so far outside a region and its genes, and is still drawn.
_REGION_MARGIN = 50_000


class ReadReport(NamedTuple):
    """The reads in a gene or a region. Each list has an entry for each sample."""

    samples: Samples = Samples()
    #: The reads across each junction. None if no file counts reads.
    junctions: Mapping[Span, Sequence[int]] | None = None
    #: The introns of the annotation. Any other junction is new.
    annotated: Container[Span] = ()
    coverage: Coverage | None = None
    #: Gives the alignments of each sample, or None where they are unknown. It may read the files.
    library_sizes: Callable[[], Sequence[int | None]] = tuple
    #: For a junction, the places of the samples whose count is missing. ``junctions`` has 0 there.
    gaps: Mapping[Span, Sequence[int]] = {}
    #: The places of the samples that have only abundances, and so no count at all.
    without_reads: Sequence[int] = ()

    def counts_across(self, junction: Span) -> list[int | None]:
        """Each sample's reads, or None where they are unknown."""
        counts = (self.junctions or {}).get(junction) or [0] * len(self.samples.names)
        unknown = {*self.without_reads, *self.gaps.get(junction, ())}
        return [None if place in unknown else count for place, count in enumerate(counts)]

    def where_aligned(self, counts: Sequence[int]) -> list[int | None]:
        """Counts that only alignments give, with None for each sample that has none."""
        if self.coverage is None:
            return list(counts)
        pairs = zip(counts, self.coverage.samples, strict=True)
        return [count if is_aligned else None for count, is_aligned in pairs]

    def depths(self, window: Span) -> dict[int, Longs]:
        """For each sample with alignments, by its place, the reads on each base of the window."""
        if self.coverage is None:
            return {}
        rows = self.coverage.depth(window)
        return {place: rows[place] for place, has in enumerate(self.coverage.samples) if has}


class EventReport(NamedTuple):
    wording: Wording
    reads: ReadReport = ReadReport()
    #: The reads that run unspliced from this base to the next, at the ends of a retained intron.
    unspliced: Mapping[int, Sequence[int]] = {}
    #: Sentences on the contrast, and on what other tools report.
    findings: Sequence[str] = ()
    #: Sentences on what the numbers cannot say.
    caveats: Sequence[str] = ()


class RegionReport(NamedTuple):
    #: With the annotation's name for the chromosome.
    region: Region
    #: Those that overlap it, on either strand, from left to right.
    genes: Sequence[Gene]
    reads: ReadReport


def report_on(study: AnnotationStudy, event: Event, number_by: Sequence[str] = ()) -> EventReport:
    wording = Wording(event.gene, number_by or study.options.numbering)
    names = wording.form_names(event)
    findings = [
        *contrast_words(study.samples, event.inclusion, names[0]),
        *_tool_words(event.reported, names),
    ]
    return EventReport(
        wording,
        reads_in_gene(study, event.gene),
        study.unspliced(event),
        findings,
        caveats_of(study.samples, event.inclusion, names),
    )


def reads_in_gene(study: AnnotationStudy, gene: Gene) -> ReadReport:
    """Without the introns of overlapping genes, which would look like new junctions of this one."""
    junctions = None
    if study.counts:
        own = {intron for transcript in gene.transcripts for intron in transcript.introns}
        own.update(study.unannotated(gene))
        junctions = {span: reads for span, reads in study.reads(gene).items() if span in own}
    return _read_report(study, gene, junctions, _annotated_introns([gene]))


def _read_report(
    study: AnnotationStudy, gene: Gene, junctions: Reads | None, annotated: Container[Span]
) -> ReadReport:
    return ReadReport(
        samples=study.samples,
        junctions=junctions,
        annotated=annotated,
        coverage=study.coverage(gene),
        library_sizes=study.library_sizes,
        gaps=study.missing_counts(gene) if study.counts else {},
        without_reads=study.without_reads(),
    )


def report_on_region(study: AnnotationStudy, region: Region) -> RegionReport:
    """The reads of both strands."""
    region = _checked(study, region)
    by_place = GenesByPlace(study.annotation.genes)
    genes = by_place.overlapping(region.chrom, (region.first, region.last))
    genes.sort(key=lambda gene: gene.span)
    first = max(min([region.first, *(gene.span[0] for gene in genes)]) - _REGION_MARGIN, 1)
    last = max([region.last, *(gene.span[1] for gene in genes)]) + _REGION_MARGIN
    # Reads are counted gene by gene, so the stretch stands in as a gene of unknown strand.
    name = str(Region(region.chrom, first, last))
    stretch = Gene(name, name, region.chrom, ".", (Transcript(name, name, ((first, last),)),))
    junctions = study.reads(stretch) if study.counts else None
    reads = _read_report(study, stretch, junctions, _annotated_introns(genes))
    return RegionReport(region, genes, reads)


def _checked(study: AnnotationStudy, region: Region) -> Region:
    names = ChromosomeNames(study.annotation)
    chromosome = names.find(region.chrom)
    if chromosome is None:
        raise OptionError(
            f"The annotation has no chromosome {region.chrom!r}. It has {some_of(names.names)}."
        )
    if not 1 <= region.first < region.last <= _LAST_POSITION:
        raise OptionError(
            f"{region} is no stretch of a chromosome. Give its first and last base, "
            f"counted from 1, as in {chromosome}:1,000-5,000."
        )
    if region.last - region.first >= MOST_REGION_BASES:
        raise OptionError(
            f"{region} is too long to draw. Give at most {MOST_REGION_BASES:,} bases."
        )
    return region._replace(chrom=chromosome)


def _annotated_introns(genes: Iterable[Gene]) -> set[Span]:
    transcripts = (each for gene in genes for each in gene.transcripts if not each.is_new)
    return {intron for transcript in transcripts for intron in transcript.introns}


def _tool_words(reported: Sequence[Reported], names: Sequence[str]) -> Iterator[str]:
    for row, form in reported[:_MOST_TOOL_ROWS]:
        said = list(_levels(row.psi))
        if row.delta is not None:
            said.append(f"ΔPSI, {row.delta_meaning}: {signed_percent(row.delta)} points")
        numbers = "; ".join(said) + p_and_q_suffix(row.p, row.q)
        yield f"{row.tool}, on “{names[form]}”: {numbers}"
    if more := len(reported[_MOST_TOOL_ROWS:]):
        yield f"Other tools have {counted(more, 'more row')} for this event."


def _levels(levels: Mapping[str, float | None]) -> Iterator[str]:
    """Replicates, whose labels differ only after a comma, are named together.

    >>> list(_levels({"a, replicate 1": 0.5, "a, replicate 2": None, "b": 1}))
    ['PSI in a: 50%, unknown', 'in b: 100%']
    """
    shown = list(levels.items())[:_MOST_TOOL_SAMPLES]
    for place, (name, own) in enumerate(groupby(shown, lambda pair: pair[0].partition(",")[0])):
        shares = ", ".join(UNKNOWN if psi is None else f"{psi:.0%}" for _, psi in own)
        yield f"PSI in {name}: {shares}" if place == 0 else f"in {name}: {shares}"
    if len(levels) > len(shown):
        yield f"and in {len(levels) - len(shown):,} more"
