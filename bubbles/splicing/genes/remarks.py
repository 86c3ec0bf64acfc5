"""What a list of events leaves out: rows of other tools without an event, and deep junctions."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from bubbles.core.words import counted
from bubbles.formats.annotations.genes import Gene, Span
from bubbles.splicing.genes.forms import overlap
from bubbles.splicing.genes.other_tools import NO_GENE, Matches
from bubbles.splicing.genes.search import find_genes
from bubbles.splicing.genes.study import AnnotationStudy

UNMATCHED_COLUMNS = ("file", "line", "tool", "id", "gene", "reason")
_ROWS_NAMED = 100
_ROWS_OUTSIDE_GENES_NAMED = 10
_JUNCTIONS_NAMED = 10
# Hints take a second look at each gene, which a long list should not wait for.
_MOST_GENES_HINTED = 500
_HINTS = 3
# A junction is worth a hint if one sample has so many reads of it, and this share of the reads of
# the deepest junction at that place.
_TELLING_READS = 10
_TELLING_SHARE = 0.2
# Ordinary samples retain many introns in a tenth or a fifth of their transcripts.
_TELLING_RETENTION = 1 / 3


def unmatched_records(matches: Matches) -> Iterator[dict[str, Any]]:
    for row, reason in matches.unmatched:
        cells = row.file, row.line, row.tool, row.id, row.gene, reason
        yield dict(zip(UNMATCHED_COLUMNS, cells, strict=True))


def match_summary(matches: Matches, with_rows: bool = True) -> Iterator[str]:
    """The counts, and then the first unmatched rows. Those that lie in a gene come first."""
    total = len(matches.matched) + len(matches.unmatched)
    inside = [pair for pair in matches.unmatched if pair[1] != NO_GENE]
    outside = [pair for pair in matches.unmatched if pair[1] == NO_GENE]
    summary = (
        f"Of {counted(total, 'row')} from other tools, {len(matches.matched):,} matched an event"
    )
    if not matches.unmatched:
        yield f"{summary}."
        return
    where = f", of which {len(outside):,} lie in no gene of the annotation" if outside else ""
    yield f"{summary} and {len(matches.unmatched):,} did not{where}."
    if with_rows:
        named = [*inside, *outside[:_ROWS_OUTSIDE_GENES_NAMED]][:_ROWS_NAMED]
        for row, reason in named:
            yield f"{row.file}, line {row.line}: {row.id} of {row.gene} is unmatched. {reason}"
        if more := len(matches.unmatched) - len(named):
            yield f"--unmatched FILE lists these and {more:,} more."


def unplaced_junctions(study: AnnotationStudy, search: str = "") -> Iterator[str]:
    """The junctions that have the reads to be added, and that fit no transcript."""
    if (least := study.options.new_junctions) is None:
        return
    left_out = study.left_out_junctions(find_genes(study, search).genes)
    deep = [(reads, place) for reads, place in left_out if reads >= least]
    for reads, place in deep[:_JUNCTIONS_NAMED]:
        yield (
            f"The junction {place} has {reads:,} reads, but could not be placed: "
            "it ends far from every exon, and no other junction closes a new one."
        )
    if deep[_JUNCTIONS_NAMED:]:
        yield f"{counted(len(deep) - _JUNCTIONS_NAMED, 'more junction')} could not be placed."


def hints(study: AnnotationStudy, search: str = "") -> Iterator[str]:
    """The junctions and retentions that a few genes lack, and the options that would add them."""
    if not study.counts or any(check.is_misfit for check in study.evidence.checks):
        return
    genes = find_genes(study, search).genes
    if len(genes) > _MOST_GENES_HINTED:
        return
    # The reason for an empty list names its deepest junction already.
    if study.options.new_junctions is None and not study.why_empty(genes):
        found = [pair for gene in genes for pair in _telling_junctions(study, gene)]
        found.sort(key=lambda pair: -pair[0])
        for reads, place in found[:_HINTS]:
            yield (
                f"The unannotated junction {place} has {reads:,} reads. "
                f"--new-junctions {_TELLING_READS} adds it."
            )
        if len(found) > _HINTS:
            yield f"It also adds {counted(len(found) - _HINTS, 'more such junction')}."
    if study.evidence.aligned and not study.options.new_retentions:
        places = [
            _place(gene, intron)
            for gene in genes
            for intron in study.unannotated_retentions(gene, _TELLING_RETENTION)
        ]
        for place in places[:_HINTS]:
            yield f"Reads retain the intron {place}. --new-retentions adds it."
        if len(places) > _HINTS:
            yield f"It also adds {counted(len(places) - _HINTS, 'more retained intron')}."


def _telling_junctions(study: AnnotationStudy, gene: Gene) -> Iterator[tuple[int, str]]:
    """The reads and place of each unannotated junction that rivals the others in some sample."""
    deep = {own: total for own, total in study.unannotated(gene).items() if total >= _TELLING_READS}
    reads = study.reads(gene) if deep else {}
    for intron, total in deep.items():
        overlapping = [own for other, own in reads.items() if overlap(intron, other)]
        deepest = map(max, zip(*overlapping, strict=True))
        pairs = zip(reads[intron], deepest, strict=True)
        if any(own >= max(_TELLING_READS, _TELLING_SHARE * most) for own, most in pairs):
            yield total, _place(gene, intron)


def _place(gene: Gene, intron: Span) -> str:
    return f"{gene.chromosome}:{intron[0]}-{intron[1]} in {gene.name}"
