"""The files and options that make a study of splicing, for every command that opens one."""

from __future__ import annotations

import csv
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import click

from bubbles.cli.inputs import parallel_arcs_option
from bubbles.cli.output import note
from bubbles.core.errors import OptionError
from bubbles.core.generator_methods import METHODS
from bubbles.splicing.options import (
    ALIGNMENT_FORMATS,
    DEFAULT_K,
    GRAPH_FORMATS,
    SEQUENCE_FORMATS,
    STRANDEDNESS,
    TESTS,
    EventOptions,
)

if TYPE_CHECKING:
    from bubbles.splicing.inputs.opening import Study

Command = Callable[..., None]

_DEFAULTS = EventOptions()
_INPUT_FORMATS = ("gtf", "gff3", "bed", *SEQUENCE_FORMATS, *GRAPH_FORMATS, *ALIGNMENT_FORMATS)


def _count_option(*names: str, least: int, text: str, default: int | None = None) -> Any:
    kind = click.IntRange(min=least)
    return click.option(
        *names, type=kind, default=default, show_default=True, metavar="N", help=text
    )


def _names(context: Any, option: Any, text: str | None) -> tuple[str, ...]:
    """Parted by commas. A name that holds one stands in quotes."""
    try:
        names = next(csv.reader([text or ""], skipinitialspace=True), [])
    except csv.Error:
        raise click.BadParameter("Give names with commas between them, on one line.") from None
    if text is not None and not any(name.strip() for name in names):
        raise click.BadParameter("Give names with commas between them.")
    return tuple(name.strip() for name in names)


def _two_names(context: Any, option: Any, text: str | None) -> tuple[str, ...] | None:
    if text is None:
        return None
    names = _names(context, option, text)
    if len(names) != 2:
        raise click.BadParameter("Give two groups with a comma between them, as in ctrl,kd.")
    return names


_OPTIONS = (
    click.argument("files", nargs=-1, required=True, metavar="FILE..."),
    click.option(
        "--gene", "genes", multiple=True, metavar="G", help="Only this gene, by name or ID."
    ),
    click.option(
        "--junctions", multiple=True, metavar="FILE", help="Read this as counts of junctions."
    ),
    click.option(
        "--samples",
        metavar="A,B,...",
        callback=_names,
        help="The samples to use. A column that would be left out may be among them.",
    ),
    click.option("--groups", metavar="FILE", help="A table of samples and their groups."),
    click.option("--group-by", metavar="COLUMN", help="The column of that table to group by."),
    click.option(
        "--contrast",
        metavar="A,B",
        callback=_two_names,
        help="Test group B against group A. The difference is B less A.",
    ),
    click.option(
        "--test",
        type=click.Choice(list(TESTS)),
        default=_DEFAULTS.test,
        show_default=True,
        help="Borrow strength from all events that vary, or test every event alone.",
    ),
    click.option(
        "--paired-by", metavar="COLUMN", help="The column of the groups that pairs the samples."
    ),
    click.option("--genome", metavar="FILE", help="The annotation's genome, as FASTA."),
    click.option(
        "--strandedness",
        type=click.Choice(STRANDEDNESS),
        default=_DEFAULTS.strandedness,
        show_default=True,
        help="The library's type. With reverse, as in dUTP, first reads oppose their transcript.",
    ),
    _count_option(
        "--min-mapq",
        least=0,
        default=0,
        text="Count only alignments of this mapping quality or more.",
    ),
    click.option(
        "--multimappers",
        is_flag=True,
        help="Also count reads that map to several places, each at its primary alignment.",
    ),
    click.option(
        "--join-overlapping", is_flag=True, help="Make one gene of transcripts whose exons overlap."
    ),
    click.option(
        "--number-by",
        "numbering",
        multiple=True,
        metavar="TRANSCRIPT",
        help="Number its gene's exons as in this transcript.",
    ),
    _count_option(
        "--new-junctions", least=1, text="Add unannotated junctions that have N reads or more."
    ),
    click.option(
        "--new-retentions", is_flag=True, help="Add unannotated retained introns that reads cover."
    ),
    click.option(
        "-k", type=int, help=f"The length of k-mers.  [default: {DEFAULT_K}, or the graph's]"
    ),
    _count_option(
        "--min-count", least=1, default=_DEFAULTS.min_count, text="Leave out rarer k-mers."
    ),
    click.option(
        "--min-relative-coverage",
        type=float,
        default=_DEFAULTS.min_relative_coverage,
        show_default=True,
        metavar="X",
        help="Drop an arc whose head has less than this share of its tail's successors' coverage.",
    ),
    _count_option(
        "--max-branching",
        least=0,
        default=_DEFAULTS.max_branching,
        text="The most branching vertices inside a leg.",
    ),
    _count_option(
        "--min-length", least=0, text="The least bases of the shorter leg, rather than 2k-8."
    ),
    _count_option(
        "--max-length", least=1, text="The most bases of the shorter leg, rather than 2k+1."
    ),
    click.option(
        "--method",
        "methods",
        type=click.Choice(METHODS),
        multiple=True,
        help="Find events in this generator, with no branching limit. Several give the union.",
    ),
    click.option(
        "--seed",
        "seeds",
        type=int,
        multiple=True,
        default=[0],
        metavar="N",
        help="Each seed of sfs.",
    ),
    click.option(
        "--input-format",
        type=click.Choice(_INPUT_FORMATS, case_sensitive=False),
        help="The format of the first FILE, rather than detect it.",
    ),
    click.option("--encoding", metavar="NAME", help="The files' encoding, such as cp1252."),
    click.option(
        "--delimiter", metavar="MARK", help="What parts the cells of the tables that have it."
    ),
    click.option("--sheet", metavar="NAME", help="The sheet of each workbook, by name or number."),
    # Every command that reads a graph takes it, though a sequence graph has nothing to split.
    parallel_arcs_option,
)


def study_options(command: Command) -> Command:
    """Add FILE... and the options. The command passes them on, as one dict, to those below."""
    for option in reversed(_OPTIONS):
        command = option(command)
    return command


def input_paths(given: dict[str, Any]) -> list[str]:
    """Every file that the study reads, with the indexes that may lie beside them."""
    named = [*given["files"], *given["junctions"], given["groups"], given["genome"]]
    paths = [path for path in named if path is not None]
    stems = {stem for path in paths for stem in (path, path.rpartition(".")[0])}
    return [
        *paths,
        *(stem + suffix for stem in stems for suffix in (".bai", ".csi", ".crai", ".tbi")),
    ]


def open_from(given: dict[str, Any], on_demand: bool = False, search: str = "") -> Study:
    """Read the files, and say what was read.

    Give ``on_demand`` if only a few of the annotation's genes will be used, and ``search`` if
    those are the ones that it finds.
    """
    study = open_quietly(given, on_demand, search)
    say_what_was_read(study)
    return study


def open_quietly(given: dict[str, Any], on_demand: bool = False, search: str = "") -> Study:
    """For a caller that settles the groups first, and then calls :func:`say_what_was_read`."""
    from bubbles.formats.source import Source
    from bubbles.splicing.inputs.opening import open_study
    from bubbles.splicing.inputs.roles import Inputs

    options = EventOptions(**{name: given[name] for name in EventOptions._fields})

    def opened(*paths: str | None) -> list[Source]:
        return [Source.with_options(path, options.reading) for path in paths if path is not None]

    inputs = Inputs.of(opened(*given["files"]), given["input_format"])
    if given["genome"] and not inputs.annotations:
        raise OptionError("A genome goes with an annotation. Give one, or leave out --genome.")
    inputs.add("junctions", opened(*given["junctions"]))
    inputs.add("tables", opened(given["groups"]))
    inputs.add("sequences", opened(given["genome"]))
    return open_study(inputs, options, on_demand=on_demand, search=search)


def say_what_was_read(study: Study) -> None:
    """The record of the inputs, and a warning of all that was doubtful in them."""
    from bubbles.splicing.inputs.record import record_of

    for line in record_of(study).lines():
        note(line)
    for sentence in filter(None, [*study.notes, study.samples.contrast_note]):
        note(f"Warning: {sentence}")
