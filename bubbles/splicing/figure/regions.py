"""The figure of a stretch of the genome, to scale: its reads, and the genes that lie there."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import zip_longest
from typing import NamedTuple

from bubbles.core.words import counted, listed
from bubbles.drawing.figure import Figure, footnote, section
from bubbles.formats.annotations.genes import Gene, Span, Transcript
from bubbles.splicing.figure.axis import Axis, GeneWindow, extent_of
from bubbles.splicing.figure.choices import USUAL, FigureChoices, pixels
from bubbles.splicing.figure.forms import chosen_tracks
from bubbles.splicing.figure.genes import (
    axis_sides,
    exons_within,
    has_rows,
    names_width,
    open_figure,
)
from bubbles.splicing.figure.sashimi import Sashimi, Subject
from bubbles.splicing.figure.transcripts import draw_transcript, ends_and_scale, named_row
from bubbles.splicing.genes.forms import overlap
from bubbles.splicing.genes.numbering import ExonNumbers, numbering_transcript
from bubbles.splicing.genes.report import RegionReport

_ARROWS = {"+": "→ ", "-": "← "}


class _Row(NamedTuple):
    gene: Gene
    transcript: Transcript

    @property
    def name(self) -> str:
        """The gene's direction and name, and the transcript's."""
        name = self.transcript.name
        if not name.startswith(self.gene.name):
            name = f"{self.gene.name} {name}"
        return _ARROWS.get(self.gene.strand, "") + name


def region_figure(
    report: RegionReport,
    number_by: Sequence[str] = (),
    choices: FigureChoices = USUAL,
    width: int | None = None,
) -> Figure:
    """Positions grow from left to right. A ``width`` in pixels takes the place of the chosen one.

    Of the panels, it has the title, coverage, junctions and transcripts.
    """
    region, genes, reads = report
    panels = choices.checked().panels
    span = region.first, region.last
    figure = Figure(str(region), width or pixels(choices.width))
    tracks, left_out = chosen_tracks(reads.samples, choices)
    by_gene = [_rows_of(gene, span, number_by) for gene in genes]
    rows = _taken_in_turn(by_gene, choices.transcript_rows) if "transcripts" in panels else []
    sides = axis_sides(figure.width, names_width(tracks, (row.name for row in rows)))
    axis = Axis(GeneWindow(span, exonic=(span,), transcripts=()), 1, *sides)
    names = listed(gene.name for gene in genes) or "no annotated gene"
    size = counted(region.last - region.first + 1, "base")
    open_figure(figure, [f"{size}, both strands · {names}"], panels)
    if has_rows(reads, panels):
        Sashimi(axis, Subject(exons_within(genes, span)), reads, tracks, choices).draw(figure, None)
        footnote(figure, left_out)
    y = figure.height - 6
    if rows:
        total = sum(map(len, by_gene))
        title = "Transcripts" if len(rows) == total else f"{len(rows)} of {total:,} transcripts"
        y = section(figure, title)
    for row in rows:
        y = named_row(figure, axis, row.name, y, "muted")
        numbers = ExonNumbers(row.gene, numbering_transcript(row.gene, number_by))
        draw_transcript(figure, axis, numbers, row.transcript, y, {})
    ends_and_scale(figure, axis, y + 18, (f"{region.first:,}", f"{region.last:,}"))
    return figure


def _rows_of(gene: Gene, span: Span, number_by: Sequence[str]) -> list[_Row]:
    """The gene's transcripts in the span, with the one that numbers its exons first."""
    main = numbering_transcript(gene, number_by)
    shown = [each for each in gene.transcripts if overlap(extent_of(each), span)]
    return [_Row(gene, each) for each in sorted(shown, key=lambda each: each is not main)]


def _taken_in_turn(by_gene: list[list[_Row]], most: int) -> list[_Row]:
    """No gene gets a second row before each has one. A gene's rows stay together."""
    in_turn = [row for turn in zip_longest(*by_gene) for row in turn if row]
    chosen = set(map(id, in_turn[:most]))
    return [row for rows in by_gene for row in rows if id(row) in chosen]
