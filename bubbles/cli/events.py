"""``bubbles events``: splicing and variant events."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Any, BinaryIO

import click

from bubbles.cli.options import format_option, output_option, workers_options
from bubbles.cli.output import note, results_to
from bubbles.cli.study import input_paths, open_from, study_options
from bubbles.core.errors import OptionError
from bubbles.formats.records import write_line, write_records
from bubbles.splicing.options import ANNOTATION_TYPES, KINDS, SEQUENCE_TYPES

if TYPE_CHECKING:
    from bubbles.core.parallel import Workers
    from bubbles.splicing.genes.study import AnnotationStudy
    from bubbles.splicing.inputs.opening import Study
    from bubbles.splicing.selection import Selection


@click.command("events")
@study_options
@click.option("--compare", is_flag=True, help="Count the events of each generator and union.")
@click.option(
    "--transcripts",
    metavar="FASTA",
    help="Known transcripts. An event of sequences is true if each leg occurs in one.",
)
@click.option(
    "--type",
    "types",
    type=click.Choice([*ANNOTATION_TYPES, *SEQUENCE_TYPES]),
    multiple=True,
    help="Only events of this type.",
)
@click.option(
    "--kind",
    "kinds",
    type=click.Choice(list(KINDS)),
    multiple=True,
    help="Only events that hold this kind of splicing, whatever their type.",
)
@click.option(
    "--min-support",
    type=click.FloatRange(min=0),
    default=0,
    metavar="X",
    help="Only events whose two forms have this much support, in all samples together.",
)
@click.option("--find", default="", metavar="TEXT", help="A place, an event's ID or a sequence.")
@click.option(
    "--by-gene", is_flag=True, help="With --contrast: each gene's best event, lowest p first."
)
@click.option("--by-place", is_flag=True, help="Only the simplest event at each place of a gene.")
@click.option("--count", is_flag=True, help="Print only how many events there are.")
@click.option(
    "--unmatched", metavar="FILE", help="Write the rows of other tools that match no event here."
)
@format_option("tsv", "jsonl", "ioe", "bed", "fasta")
@output_option
@workers_options
def command(output: str | None, output_format: str, workers: Workers, **given: Any) -> None:
    """List splicing and variant events, from an annotation, reads or a de Bruijn graph.

    FILE is GTF, GFF3 or BED12; or FASTA or FASTQ, one file a sample; or a graph of KisSplice
    (its .edges) or BCALM, or GFA. With an annotation come any of these: BAM, CRAM or SAM; junction
    counts; results of rMATS, SUPPA or Salmon; a table of groups; and a genome. The content of each
    file says what it is.
    """
    from bubbles.splicing.selection import Selection

    inputs = [*input_paths(given), given["transcripts"]]
    with results_to(output, inputs) as stream:
        study = _with_transcripts(open_from(given, search=given["find"]), given)
        said = study.notes
        if given["compare"]:
            _compare(stream, study, output_format, workers)
            return
        if given["unmatched"] and not (study.kind == "annotation" and study.has_results):
            raise OptionError("--unmatched lists rows of rMATS or SUPPA. Give such a table.")
        selection = Selection(
            search=given["find"],
            types=given["types"],
            min_support=given["min_support"],
            kinds=given["kinds"],
            by_gene=given["by_gene"],
            by_place=given["by_place"],
        )
        written_as = None if given["count"] else output_format
        study = selection.prepared(study, workers, with_levels=written_as in ("tsv", "jsonl"))
        if study.kind == "annotation":
            _say_biases(study)
        said = _warn_of_more(study, said)
        if not _list(stream, study, selection, written_as, workers):
            note(f"No events. {selection.why_empty(study, output_format == 'ioe')}")
        _warn_of_more(study, said)
        if study.kind == "annotation":
            if selection.by_gene:
                note(study.test_summary)
            uses_bases = output_format == "fasta" or bool(given["find"])
            _remark(study, given["find"], uses_bases, given["unmatched"], [*inputs, output])


def _warn_of_more(study: Study, said: list[str]) -> list[str]:
    """Reading genes may add to the study's notes. Returns all that has been said."""
    for sentence in study.notes:
        if sentence not in said:
            note(f"Warning: {sentence}")
    return study.notes


def _say_biases(study: AnnotationStudy) -> None:
    """The last line of the record of inputs, which had to wait for the reads."""
    if any(bias.slope is not None for bias in study.biases.values()):
        each = ", ".join(f"{sample} {bias.words}" for sample, bias in study.biases.items())
        note(f"Coverage away from the 3′ end: {each}")


def _with_transcripts(study: Study, given: dict[str, Any]) -> Study:
    if given["transcripts"] is None:
        return study
    from bubbles.formats.source import Source

    if study.kind != "sequences":
        raise OptionError("--transcripts checks the events of reads or of a de Bruijn graph.")
    return study.checked_against(Source.from_path(given["transcripts"], given["encoding"]))


def _compare(stream: BinaryIO, study: Study, output_format: str, workers: Workers) -> None:
    if study.kind != "sequences" or output_format not in ("tsv", "jsonl"):
        raise OptionError("--compare takes reads or a de Bruijn graph, and writes tsv or jsonl.")
    rows = study.comparison(workers)
    write_records(stream, output_format, list(rows[0]), rows)


def _remark(
    study: AnnotationStudy,
    search: str,
    uses_bases: bool,
    unmatched: str | None,
    taken: list[str | None],
) -> None:
    """Say what the list has not used. ``taken`` are the paths that must not be written to."""
    from bubbles.splicing.genes import remarks

    for use in study.files:
        if use.role == "sequences" and not uses_bases:
            note(f"{use.name} was taken for the genome, which only --format fasta and --find use.")
    for sentence in remarks.unplaced_junctions(study, search):
        note(f"Warning: {sentence}")
    for sentence in remarks.hints(study, search):
        note(sentence)
    if study.has_results:
        matches = study.matches()
        for sentence in remarks.match_summary(matches, with_rows=unmatched is None):
            note(sentence)
        if unmatched is not None:
            with results_to(unmatched, taken) as stream:
                records = remarks.unmatched_records(matches)
                write_records(stream, "tsv", remarks.UNMATCHED_COLUMNS, records)


def _list(
    stream: BinaryIO,
    study: Study,
    selection: Selection,
    output_format: str | None,
    workers: Workers,
) -> int:
    """Write the events, or with no format their number, and return that number."""
    from bubbles.splicing import exports

    listed = 0

    def counted(items: Iterable[Any]) -> Iterator[Any]:
        nonlocal listed
        for item in items:
            listed += 1
            yield item

    if output_format == "ioe":
        from bubbles.splicing.genes.exports import ioe_lines

        lines = ioe_lines(counted(selection.ioe_rows(study, workers)))
    else:
        events = counted(selection.events(study, workers))
        if output_format is None:
            lines = iter([str(sum(1 for _ in events))])
        elif output_format in ("bed", "fasta"):
            lines = exports.lines(study, events, output_format)
        else:
            describe = exports.record if output_format == "jsonl" else exports.row
            records = (describe(study, event) for event in events)
            columns = exports.columns(study, selection.by_gene)
            write_records(stream, output_format, columns, records)
            return listed
    for line in lines:
        write_line(stream, line)
    return listed
