"""``bubbles generator``."""

from __future__ import annotations

from typing import TYPE_CHECKING

import click

from bubbles.cli.inputs import GraphFile, graph_input
from bubbles.cli.options import (
    count_option,
    format_option,
    limit_option,
    output_option,
    workers_options,
)
from bubbles.cli.output import results_to
from bubbles.core.generator_methods import METHODS
from bubbles.formats.records import write_records

if TYPE_CHECKING:
    from bubbles.core.parallel import Workers


@click.command("generator")
@click.option(
    "--method",
    "methods",
    type=click.Choice(METHODS),
    multiple=True,
    default=["dfs"],
    show_default=True,
    help="Depth-first, breadth-first or scan-first trees, or shortest paths. Repeat for a union.",
)
@click.option(
    "--seed",
    "seeds",
    type=int,
    multiple=True,
    default=[0],
    metavar="N",
    show_default=True,
    help="The seed of scan-first search. Repeat for a union.",
)
@limit_option
@count_option
@click.option("--stats", is_flag=True, help="Print sizes and mean leg lengths instead of the list.")
@format_option("tsv", "jsonl")
@output_option
@workers_options
@graph_input
def command(
    graph_file: GraphFile,
    methods: tuple[str, ...],
    seeds: tuple[int, ...],
    limit: int | None,
    count: bool,
    stats: bool,
    output_format: str,
    output: str | None,
    workers: Workers,
) -> None:
    """List a few bubbles whose sums give all the others.

    The list includes cycles, each with the legs s and s,…,s.
    """
    from bubbles.algorithms.bubble_stream import Detail
    from bubbles.algorithms.generators.methods import build_generators, statistics_rows, union
    from bubbles.cli.bubble_lists import write_bubbles, write_count

    if stats and (count or limit is not None):
        raise click.UsageError("--stats covers whole generators. Leave out --count and --limit.")
    with results_to(output, [graph_file.path]) as stream:
        graph = graph_file.read(lean=True).graph
        generators = build_generators(graph, methods, seeds)
        if stats:
            rows = statistics_rows(generators, workers)
            write_records(stream, output_format, list(rows[0]), rows)
        elif count:
            write_count(stream, union(generators).batches(Detail.COUNT, workers), limit)
        else:
            batches = union(generators).batches(Detail.LEGS, workers)
            write_bubbles(stream, output_format, graph, batches, limit)
