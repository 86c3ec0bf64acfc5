"""``bubbles enumerate``."""

from __future__ import annotations

from typing import TYPE_CHECKING

import click

from bubbles.cli.inputs import GraphFile, graph_input
from bubbles.cli.options import (
    both_strands_option,
    count_option,
    format_option,
    limit_option,
    output_option,
    workers_options,
)
from bubbles.cli.output import results_to

if TYPE_CHECKING:
    from bubbles.core.parallel import Workers


@click.command("enumerate")
@click.option("--source", metavar="V", help="Only the bubbles from this vertex.")
@click.option("--target", metavar="V", help="Only the bubbles to this vertex.")
@click.option(
    "--max-arcs", type=click.IntRange(min=1), metavar="N", help="At most N arcs on each leg."
)
@click.option(
    "--max-bases",
    type=click.IntRange(min=0),
    metavar="N",
    help="At most N bases on each leg, strictly between the ends.",
)
@click.option(
    "--ends",
    is_flag=True,
    help="A row for each source and target, with its number of bubbles and its shortest one.",
)
@limit_option
@count_option
@both_strands_option
@format_option("tsv", "jsonl")
@output_option
@workers_options
@graph_input
def command(
    graph_file: GraphFile,
    source: str | None,
    target: str | None,
    max_arcs: int | None,
    max_bases: int | None,
    ends: bool,
    limit: int | None,
    count: bool,
    both_strands: bool,
    output_format: str,
    output: str | None,
    workers: Workers,
) -> None:
    """List every bubble once, as it is found.

    A bubble is two paths from a source to a target that share no other vertex. There can be
    exponentially many. --count and --ends sum them up without listing them, and --source,
    --target, --max-arcs, --max-bases and --limit narrow the list.
    """
    from bubbles.algorithms.bubble_stream import Detail
    from bubbles.algorithms.enumeration.listing import BubbleFilter, bubble_batches
    from bubbles.cli.bubble_lists import write_bubble_count, write_bubbles, write_ends

    if ends and (max_arcs is not None or max_bases is not None):
        raise click.UsageError(
            "--ends covers bubbles of every length. Leave out --max-arcs and --max-bases."
        )
    with results_to(output, [graph_file.path]) as stream:
        needs_lengths = max_bases is not None or (ends and not count)
        graph = graph_file.read(lean=not needs_lengths, keeps_tags=False).graph
        wanted = BubbleFilter(
            source=None if source is None else graph.vertex(source),
            target=None if target is None else graph.vertex(target),
            max_arcs=max_arcs,
            both_strands=both_strands,
            max_bases=max_bases,
        )
        if ends:
            write_ends(stream, output_format, graph, wanted, workers, limit, only_count=count)
        elif count:
            write_bubble_count(stream, graph, wanted, workers, limit)
        else:
            batches = bubble_batches(graph, wanted, Detail.LEGS, workers)
            write_bubbles(stream, output_format, graph, batches, limit)
