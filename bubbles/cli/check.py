"""``bubbles check``: what was read, and what looks wrong."""

from __future__ import annotations

from typing import TYPE_CHECKING

import click

from bubbles.cli.inputs import GraphFile, graph_input
from bubbles.cli.options import format_option, output_option
from bubbles.cli.output import note, results_to
from bubbles.core.files import refuse_to_replace, written_whole
from bubbles.formats.records import write_line, write_records

if TYPE_CHECKING:
    from bubbles.core.graph import Graph
    from bubbles.formats.report import Report

_COLUMNS = "severity", "kind", "line", "count", "message", "effect"


@click.command("check")
@graph_input
@click.option(
    "--idle-arcs",
    is_flag=True,
    help="Also find the arcs on no bubble and no cycle. This can take more than linear time.",
)
@click.option(
    "--max-cases",
    type=click.IntRange(min=1),
    default=10,
    show_default=True,
    metavar="N",
    help="List this many cases of each kind of finding. The rest are counted.",
)
@click.option(
    "--drop",
    multiple=True,
    metavar="V",
    help="Remove this segment or vertex, before any repair. Repeatable, or a list with commas.",
)
@click.option(
    "--keep",
    multiple=True,
    metavar="V",
    help="Remove all but these, which are named as for --drop.",
)
@click.option(
    "--repair",
    "repairs",
    type=click.Choice(
        ["similar-names", "self-loop", "tip", "idle-arc", "low-coverage", "pop", "merge"]
    ),
    multiple=True,
    help="Repair all cases of this kind in a copy, say what that changes, and check the copy. "
    "pop keeps the best-covered way through each small superbubble, and merge joins unbranched "
    "runs. Repairs run in the order given.",
)
@click.option(
    "--max-tip",
    type=click.IntRange(1, 2**31),
    metavar="BASES",
    help="A dead end is a tip if it adds at most this many bases.  [default: 5000]",
)
@click.option(
    "--min-coverage",
    type=click.FloatRange(min=0),
    metavar="X",
    help="For the repair low-coverage, which it implies: drop the segments that lie below X.",
)
@click.option(
    "--max-pop",
    type=click.IntRange(0, 2**53),
    metavar="BASES",
    help="Pop a bubble only if no way has more bases between its ends.  [default: 1000]",
)
@click.option(
    "--pop-haplotypes",
    is_flag=True,
    help="Also pop a bubble whose second way has half the best one's coverage or more.",
)
@click.option(
    "--save",
    metavar="OUT",
    help="Write the graph, after any repairs, in the format that OUT names, or as FASTA.",
)
@click.option(
    "--fail-on",
    type=click.Choice(["error", "warning"]),
    help="Exit with status 1 if a finding is at least this grave.",
)
@format_option("text", "tsv", "jsonl")
@output_option
def command(
    graph_file: GraphFile,
    idle_arcs: bool,
    max_cases: int,
    drop: tuple[str, ...],
    keep: tuple[str, ...],
    repairs: tuple[str, ...],
    max_tip: int | None,
    min_coverage: float | None,
    max_pop: int | None,
    pop_haplotypes: bool,
    save: str | None,
    fail_on: str | None,
    output_format: str,
    output: str | None,
) -> None:
    """Say what was read from FILE, and what looks wrong.

    Findings come by severity, each with its line and what it does to bubbles. FILE never changes.
    """
    from bubbles.diagnosis.checks.checkup import check_graph, checkup_lines, checkup_record
    from bubbles.diagnosis.checks.repairing import (
        DROP,
        KEEP,
        LOW_COVERAGE,
        POP,
        RepairOptions,
        carried_over,
        repair_kind,
        vertices_named,
    )
    from bubbles.diagnosis.popping import LONGEST_POPPED
    from bubbles.diagnosis.tips import LONGEST_TIP_BASES

    if min_coverage is None and LOW_COVERAGE in repairs:
        raise click.UsageError(f"--repair {LOW_COVERAGE} needs --min-coverage.")
    if min_coverage is not None and LOW_COVERAGE not in repairs:
        repairs = LOW_COVERAGE, *repairs
    if (max_pop is not None or pop_haplotypes) and POP not in repairs:
        raise click.UsageError(f"--max-pop and --pop-haplotypes need --repair {POP}.")
    if drop and keep:
        raise click.UsageError("Give --drop or --keep, but not both.")
    if drop or keep:
        repairs = DROP if drop else KEEP, *repairs
    longest_tip = max_tip or LONGEST_TIP_BASES
    with results_to(output, [graph_file.path]) as stream:
        graph, original = graph_file.read_for_check()
        report: Report | None = original
        options = RepairOptions(
            longest_tip=longest_tip,
            least_coverage=min_coverage,
            longest_popped=LONGEST_POPPED if max_pop is None else max_pop,
            pops_haplotypes=pop_haplotypes,
            vertices=vertices_named(graph, drop or keep),
        )
        for kind in repairs:
            preview, message = repair_kind(graph, kind, options)
            graph, report = preview.repaired.graph, carried_over(report, preview.repaired)
            note(message)
        if save is not None:
            _save(graph, original, save, graph_file.path)
        checkup = check_graph(
            graph, report, idle_arcs=idle_arcs, most_cases=max_cases, longest_tip=longest_tip
        )
        if output_format == "text":
            write_line(stream, "\n".join(checkup_lines(checkup)))
        else:
            record = checkup_record(checkup)
            rows = record["findings"] if output_format == "tsv" else [record]
            write_records(stream, output_format, _COLUMNS, rows)
            if any(finding.total > len(finding.cases) for finding in checkup.findings):
                note("Some kinds of finding have more cases than are listed: see their count.")
    if fail_on and any(
        finding.topic.severity in ("error", fail_on) for finding in checkup.findings
    ):
        raise click.ClickException(f"The check found a fault at least as grave as: {fail_on}.")


def _save(graph: Graph, report: Report, path: str, original: str) -> None:
    from bubbles import formats
    from bubbles.formats.destination import compressing, format_for, names_fasta
    from bubbles.formats.sequence_graphs.fasta import write_segments

    chosen = None if names_fasta(path) else format_for(path)
    refuse_to_replace(original, path)
    with written_whole(path) as stream, compressing(stream, path) as packed:
        if chosen is None:
            losses = write_segments(graph, packed)
        else:
            formats.write(graph, packed, chosen)
            losses = formats.losses(graph, chosen, report)
    for loss in losses:
        note(f"Note: {loss}")
