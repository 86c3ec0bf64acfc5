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
    limit: int | None,
    count: bool,
    both_strands: bool,
    output_format: str,
    output: str | None,
    workers: Workers,
) -> None:
    """List every bubble once, as it is found.

    A bubble is two paths from a source to a target that share no other vertex. There can be
    exponentially many, so bound a large graph with --source, --max-arcs or --limit.
    """
    from bubbles.algorithms.bubble_stream import Detail
    from bubbles.algorithms.enumeration.listing import enumeration
    from bubbles.cli.bubble_lists import write_bubbles, write_count

    with results_to(output, [graph_file.path]) as stream:
        graph = graph_file.read(lean=True).graph
        ends = [None if name is None else graph.vertex(name) for name in (source, target)]
        search = enumeration(graph, ends[0], ends[1], max_arcs, both_strands)
        if count:
            write_count(stream, search.batches(Detail.COUNT, workers), limit)
        else:
            write_bubbles(stream, output_format, graph, search.batches(Detail.LEGS, workers), limit)
