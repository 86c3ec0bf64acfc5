"""What a list of events leaves out: rows of other tools without an event, and deep junctions."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from bubbles.core.words import counted
from bubbles.splicing.genes.other_tools import NO_GENE, Matches
from bubbles.splicing.genes.search import find_genes
from bubbles.splicing.genes.study import AnnotationStudy

UNMATCHED_COLUMNS = ("file", "line", "tool", "id", "gene", "reason")
_ROWS_NAMED = 100
_ROWS_OUTSIDE_GENES_NAMED = 10
_JUNCTIONS_NAMED = 10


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
