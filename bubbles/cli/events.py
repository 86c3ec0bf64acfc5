"""``bubbles events``: splicing and variant events."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Any, BinaryIO

import click

from bubbles.biology.options import (
    ANNOTATION_TYPES,
    DEFAULT_K,
    GRAPH_FORMATS,
    SEQUENCE_FORMATS,
    SEQUENCE_TYPES,
    EventOptions,
)
from bubbles.cli.options import format_option, output_option, workers_options
from bubbles.cli.output import note, results_to
from bubbles.cli.rows import write_line, write_records
from bubbles.core.errors import OptionError
from bubbles.core.methods import METHODS

if TYPE_CHECKING:
    from bubbles.biology.inputs import Study
    from bubbles.biology.selection import Selection
    from bubbles.core.parallel import Workers

_DEFAULTS = EventOptions()
_INPUT_FORMATS = ("gtf", "gff3", "bed", *SEQUENCE_FORMATS, *GRAPH_FORMATS)


def _whole(*names: str, least: int, text: str, default: int | None = None) -> Any:
    kind = click.IntRange(min=least)
    return click.option(
        *names, type=kind, default=default, show_default=True, metavar="N", help=text
    )


@click.command("events")
@click.argument("files", nargs=-1, required=True, metavar="FILE...")
@click.option("--gene", "genes", multiple=True, metavar="G", help="Only this gene, by name or ID.")
@click.option(
    "--junctions", multiple=True, metavar="FILE", help="STAR's SJ.out.tab, or a table of counts."
)
@click.option("--groups", metavar="FILE", help="A table of samples and their groups.")
@click.option("--genome", metavar="FILE", help="The annotation's genome, for --format fasta.")
@_whole("--new-junctions", least=1, text="Add unannotated junctions that have N reads or more.")
@click.option("-k", type=int, help=f"The length of k-mers.  [default: {DEFAULT_K}, or the graph's]")
@_whole("--min-count", least=1, default=_DEFAULTS.min_count, text="Leave out rarer k-mers.")
@click.option(
    "--min-relative-coverage",
    type=float,
    default=_DEFAULTS.min_relative_coverage,
    show_default=True,
    metavar="X",
    help="Drop an arc whose head has less than this share of its tail's successors' coverage.",
)
@_whole(
    "--max-branching",
    least=0,
    default=_DEFAULTS.max_branching,
    text="The most branching vertices inside a leg.",
)
@_whole("--min-length", least=0, text="The least bases of the shorter leg, rather than 2k-8.")
@_whole("--max-length", least=1, text="The most bases of the shorter leg, rather than 2k+1.")
@click.option(
    "--method",
    "methods",
    type=click.Choice(METHODS),
    multiple=True,
    help="Find events in this generator, with no branching limit. Several give the union.",
)
@click.option(
    "--seed", "seeds", type=int, multiple=True, default=[0], metavar="N", help="Each seed of sfs."
)
@click.option("--compare", is_flag=True, help="Count the events of each generator and union.")
@click.option(
    "--type",
    "types",
    type=click.Choice([*ANNOTATION_TYPES, *SEQUENCE_TYPES]),
    multiple=True,
    help="Only events of this type.",
)
@click.option(
    "--min-support",
    type=click.FloatRange(min=0),
    default=0,
    metavar="X",
    help="Only events whose two forms have this much support, in all samples together.",
)
@click.option("--find", default="", metavar="TEXT", help="A place, an event's ID or a sequence.")
@click.option("--count", is_flag=True, help="Print only how many events there are.")
@click.option(
    "--input-format",
    type=click.Choice(_INPUT_FORMATS, case_sensitive=False),
    help="The format of the first FILE, rather than detect it.",
)
@click.option("--encoding", metavar="NAME", help="The files' encoding, such as cp1252.")
@format_option("tsv", "jsonl", "ioe", "bed", "fasta")
@output_option
@workers_options
def command(
    files: tuple[str, ...],
    output: str | None,
    output_format: str,
    workers: Workers,
    **given: Any,
) -> None:
    """List splicing and variant events, from an annotation, reads or a de Bruijn graph.

    FILE is GTF, GFF3 or BED12; or FASTA or FASTQ, one file a sample; or a graph of KisSplice
    (its .edges) or BCALM, or GFA. Junction counts, a table of groups and a genome can follow an
    annotation as further FILEs: the content of each says what it is.
    """
    from bubbles.biology.selection import Selection

    inputs = *files, *given["junctions"], given["groups"], given["genome"]
    with results_to(output, inputs) as stream:
        study = _study(files, given)
        for sentence in study.notes:
            note(f"Warning: {sentence}")
        if given["compare"]:
            _compare(stream, study, output_format, workers)
            return
        selection = Selection(given["find"], given["types"], given["min_support"])
        if not _list(stream, study, selection, None if given["count"] else output_format, workers):
            note(f"No events. {selection.why_empty(study, output_format == 'ioe')}")


def _study(files: tuple[str, ...], given: dict[str, Any]) -> Study:
    from bubbles.biology.inputs import Inputs, open_study
    from bubbles.formats.source import Source

    def opened(*paths: str | None) -> list[Source]:
        return [Source.from_path(path, given["encoding"]) for path in paths if path is not None]

    inputs = Inputs.of(opened(*files), given["input_format"])
    if given["genome"] and not inputs.annotations:
        raise OptionError("A genome goes with an annotation. Give one, or leave out --genome.")
    inputs.junctions += opened(*given["junctions"])
    inputs.tables += opened(given["groups"])
    inputs.sequences += opened(given["genome"])
    return open_study(inputs, EventOptions(**{name: given[name] for name in EventOptions._fields}))


def _compare(stream: BinaryIO, study: Study, output_format: str, workers: Workers) -> None:
    from bubbles.biology.assembly.study import COMPARISON_COLUMNS

    if study.kind != "sequences" or output_format not in ("tsv", "jsonl"):
        raise OptionError("--compare takes reads or a de Bruijn graph, and writes tsv or jsonl.")
    write_records(stream, output_format, COMPARISON_COLUMNS, study.comparison(workers))


def _list(
    stream: BinaryIO,
    study: Study,
    selection: Selection,
    output_format: str | None,
    workers: Workers,
) -> int:
    """Write the events, or with no format their number, and return that number."""
    from bubbles.biology import exports

    listed = 0

    def counted(items: Iterable[Any]) -> Iterator[Any]:
        nonlocal listed
        for listed, item in enumerate(items, 1):  # noqa: B007 - the count is the point
            yield item

    if output_format == "ioe":
        from bubbles.biology.splicing.exports import ioe_lines

        lines = ioe_lines(counted(selection.ioe_rows(study, workers)))
    else:
        events = counted(selection.events(study, workers))
        if output_format is None:
            lines = iter([str(sum(1 for _ in events))])
        elif output_format in ("bed", "fasta"):
            lines = exports.lines(study, events, output_format)
        else:
            describe = exports.record if output_format == "jsonl" else exports.row
            write_records(
                stream, output_format, study.columns, (describe(study, e) for e in events)
            )
            return listed
    for line in lines:
        write_line(stream, line)
    return listed
