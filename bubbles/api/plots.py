"""The figure of the reads in a gene or a region."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING

from bubbles.api.events import File, Names, study_of
from bubbles.core.errors import OptionError
from bubbles.splicing.figure.choices import USUAL, FigureChoices
from bubbles.splicing.options import EventOptions

if TYPE_CHECKING:
    from bubbles.drawing.figure import Figure


def draw_reads(
    *files: File,
    gene: str | None = None,
    region: str | None = None,
    rows: Names = USUAL.rows,
    each_sample: bool = False,
    panels: Names = USUAL.panels,
    scale: str = USUAL.scale,
    min_reads: float | None = None,
    transcript_rows: int = USUAL.transcript_rows,
    width: float = USUAL.width,
    coverage_height: float = USUAL.coverage_height,
    number_by: Names = (),
    groups: Mapping[str, str] | None = None,
    group_by: str | None = None,
    strandedness: str = "unstranded",
    join_overlapping: bool = False,
    samples: Names = (),
    min_mapq: int = 0,
    multimappers: bool = False,
    encoding: str | None = None,
    delimiter: str | None = None,
    sheet: str | None = None,
) -> Figure:
    """The coverage and junctions of a gene or a region, whether or not it has an event.

    A notebook shows the figure. It has ``save(path)``, ``to_svg()``, ``to_png()`` and ``to_pdf()``.
    The files, and the keywords from ``number_by`` on, are those of :func:`find_events`.

    Args:
        gene: The name or ID of a gene. It is drawn from 5′ to 3′, with its introns shrunk.
        region: In place of a gene, a stretch such as ``"chr1:1,000-5,000"``. It is drawn to scale.
        rows: The groups and samples to draw, from the top, rather than each group.
        each_sample: Give each sample of a group a row of its own.
        panels: The parts of the figure to draw.
        scale: The scale of the coverage: ``shared`` by all rows, each row's ``own``, or per
            million alignments of each sample's ``library``.
        min_reads: The reads per sample that a junction needs to be drawn.
        transcript_rows: The most transcripts to draw.
        width: The figure's width in millimetres.
        coverage_height: The height of a row of coverage in millimetres.

    >>> files = "sample_graphs/splicing/genes.gtf", "sample_graphs/splicing/junction_counts.tsv"
    >>> draw_reads(*files, region="chrS:700-2,000").description
    'chrS:700–2,000'
    """
    from bubbles.splicing.figure.plots import plot_gene, plot_region

    if (gene is None) == (region is None):
        raise OptionError("Give either a gene or a region.")
    choices = FigureChoices(
        rows=_names(rows),
        each_sample=each_sample,
        panels=_names(panels),
        scale=scale,
        min_reads=min_reads,
        transcript_rows=transcript_rows,
        width=width,
        coverage_height=coverage_height,
    ).checked()
    options = EventOptions(
        numbering=_names(number_by),
        group_by=group_by,
        strandedness=strandedness,
        join_overlapping=join_overlapping,
        samples=_names(samples),
        min_mapq=min_mapq,
        multimappers=multimappers,
        encoding=encoding,
        delimiter=delimiter,
        sheet=sheet,
    )
    study = study_of(files, options, groups, on_demand=True)
    if gene is not None:
        return plot_gene(study, gene, choices)
    return plot_region(study, str(region), choices)


def _names(given: Names) -> tuple[str, ...]:
    return (given,) if isinstance(given, str) else tuple(given)
