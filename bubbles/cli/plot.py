"""``bubbles plot``: the figure of a splicing event, or of the reads in a gene or a region."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, Any

import click
from click.core import ParameterSource

from bubbles.cli.output import note, results_to
from bubbles.cli.study import input_paths, open_quietly, say_what_was_read, study_options
from bubbles.splicing.figure.choices import PANELS, RANGES, SCALES, USUAL, WINDOWS, FigureChoices

if TYPE_CHECKING:
    from bubbles.splicing.figure.saved import SavedFigure
    from bubbles.splicing.inputs.opening import Study


def _number(name: str, metavar: str, text: str) -> Any:
    kind = click.IntRange if name == "transcript_rows" else click.FloatRange
    return click.option(
        f"--{name.replace('_', '-')}",
        type=kind(*RANGES[name]),
        default=getattr(USUAL, name),
        show_default=True,
        metavar=metavar,
        help=text,
    )


@click.command("plot")
@click.option("--event", metavar="ID", help="The event's ID or SUPPA's, or a gene for its best.")
@click.option("--region", metavar="CHROM:FROM-TO", help="Draw the reads there, and no event.")
@click.option(
    "-o", "--output", required=True, metavar="FILE", help="Write here: an .svg, .png or .pdf file."
)
@click.option(
    "--format",
    "output_format",
    type=click.Choice(["svg", "png", "pdf"]),
    help="Needed only with -o -.",
)
@click.option(
    "--choices",
    "saved_file",
    metavar="FILE",
    help="Take the event, contrast and choices that the Splicing page has saved. Options win.",
)
@click.option(
    "--row",
    "rows",
    multiple=True,
    metavar="NAME",
    help="Draw this group or sample. May be repeated.",
)
@click.option("--each-sample", is_flag=True, help="Give each sample of a group a row of its own.")
@click.option(
    "--panel",
    "panels",
    type=click.Choice(list(PANELS)),
    multiple=True,
    default=USUAL.panels,
    help="Draw this panel. May be repeated. The default is all.",
)
@click.option(
    "--window",
    type=click.Choice(list(WINDOWS)),
    default=USUAL.window,
    help="The stretch to draw. The default is the whole gene if it is small, and else the event.",
)
@click.option(
    "--scale",
    type=click.Choice(list(SCALES)),
    default=USUAL.scale,
    show_default=True,
    help="The scale of coverage: shared by the rows, their own, or per million alignments.",
)
@_number("min_reads", "X", "The reads per sample that a junction outside the event needs.")
@_number("transcript_rows", "N", "The most transcripts to draw.")
@_number("width", "MM", "The figure's width. Its text keeps its size.")
@_number("coverage_height", "MM", "The height of each row's coverage.")
@click.option("--theme", type=click.Choice(["light", "dark"]), default="light", show_default=True)
@click.option(
    "--with-q", is_flag=True, help="Give the contrast's q-value, for which all genes are read."
)
@study_options
def command(
    event: str | None,
    region: str | None,
    output: str,
    output_format: str | None,
    saved_file: str | None,
    theme: Any,
    with_q: bool,
    **given: Any,
) -> None:
    """Draw an event, or the coverage and junctions of a gene or a region.

    Give one of --event, --gene and --region. FILE is as for `bubbles events`. Of indexed
    alignments, only what is drawn is read.
    """
    from bubbles.drawing.figure import FORMATS
    from bubbles.drawing.saving import format_of
    from bubbles.splicing.figure.plots import plot, plot_gene, plot_region

    chosen_format = output_format or format_of(output, FORMATS)
    saved = _read_saved(saved_file) if saved_file else None
    if saved and not event and region is None:
        event = saved.event
    genes = given["genes"]
    _check_subject(event, genes, region, with_q)
    context = click.get_current_context()
    typed = {
        name: value
        for name, value in given.items()
        if context.get_parameter_source(name) is not ParameterSource.DEFAULT
    }
    choices = (saved.choices if saved else USUAL)._replace(
        **{name: typed[name] for name in FigureChoices._fields if name in typed}
    )
    with results_to(output, [*input_paths(given), saved_file]) as stream:
        if not event:
            given["genes"] = ()  # Only with its neighbours is it known which junctions are new.
        # A q-value rests on all genes. Otherwise only the event's is read.
        open_study = partial(open_quietly, on_demand=True, search="" if with_q else event or "")
        study = _as_saved(open_study, saved, given, typed) if saved else open_study(given)
        say_what_was_read(study)
        if event:
            figure = plot(study, event, choices, with_q=with_q, remark=note)
        elif region is not None:
            figure = plot_region(study, region, choices)
        else:
            figure = plot_gene(study, genes[0], choices)
        stream.write(figure.to_bytes(chosen_format, theme))


def _check_subject(
    event: str | None, genes: tuple[str, ...], region: str | None, with_q: bool
) -> None:
    """Beside an event, --gene only narrows the genes that are read."""
    if region is not None and (event or genes):
        raise click.UsageError("Give --region without --event and --gene.")
    if event:
        return
    if region is None and not genes:
        raise click.UsageError("Give --event, --gene or --region, or saved --choices.")
    if len(genes) > 1:
        raise click.UsageError("A figure has one --gene. For neighbouring genes, give --region.")
    if with_q:
        raise click.UsageError("A q-value belongs to an event. Give --event, or drop --with-q.")


def _read_saved(path: str) -> SavedFigure:
    from bubbles import formats
    from bubbles.splicing.figure.saved import SavedFigure

    view = formats.read(path, formats.ReadOptions("workspace")).report.view
    return SavedFigure.of(view.options if view else {})


def _as_saved(
    open_study: Callable[[dict[str, Any]], Study],
    saved: SavedFigure,
    given: dict[str, Any],
    typed: dict[str, Any],
) -> Study:
    """The samples get their saved names and groups before the contrast can name those."""
    kept = {
        "new_junctions": saved.new_junctions,
        "new_retentions": saved.new_retentions,
        "strandedness": saved.strandedness,
        "min_mapq": saved.min_mapq,
        "multimappers": saved.multimappers,
        "join_overlapping": saved.join_overlapping,
        "numbering": saved.number_by,
        "contrast": saved.contrast,
        "test": saved.test,
        "paired_by": saved.paired_by,
        "samples": saved.samples,
        "encoding": saved.encoding,
        "sheet": saved.sheet,
    }
    given = given | {name: value for name, value in kept.items() if value and name not in typed}
    study = open_study(given | {"contrast": None, "paired_by": None})
    if "groups" in typed or "group_by" in typed:
        saved = saved._replace(groups={})
    options = study.options._replace(contrast=given["contrast"], paired_by=given["paired_by"])
    return study.adjusted(options, saved.groups_in(study), saved.names)
