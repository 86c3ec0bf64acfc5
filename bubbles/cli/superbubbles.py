"""``bubbles superbubbles``."""

from __future__ import annotations

import click

from bubbles.cli.inputs import GraphFile, graph_input
from bubbles.cli.options import both_strands_option, count_option, format_option, output_option
from bubbles.cli.output import results_to
from bubbles.formats.records import write_line

_HEADER = "entrance", "exit", "size", "weak", "depth", "hairpin"
_ROWS_AT_ONCE = 1 << 15


@click.command("superbubbles")
@click.option("--weak", is_flag=True, help="Add those with an arc from exit to entrance.")
@click.option(
    "--min-size",
    type=click.IntRange(min=0),
    default=2,
    metavar="N",
    help="Only those of at least N vertices, ends included.",
)
@click.option("--outermost", is_flag=True, help="Only those inside no other.")
@count_option
@both_strands_option
@format_option("tsv", "jsonl")
@output_option
@graph_input
def command(
    graph_file: GraphFile,
    weak: bool,
    min_size: int,
    outermost: bool,
    count: bool,
    both_strands: bool,
    output_format: str,
    output: str | None,
) -> None:
    """List superbubbles, with their sizes and nesting.

    A superbubble is a minimal acyclic part that is entered only at its entrance and left only at
    its exit, and in which every vertex lies on a path between the two. Each comes before those
    inside it.
    """
    from bubbles.algorithms.superbubbles.scan import find_superbubbles
    from bubbles.formats.record_columns import ColumnWriter

    with results_to(output, [graph_file.path]) as stream:
        graph = graph_file.read(lean=True).graph
        found = find_superbubbles(graph, weak=weak, both_strands=both_strands)
        found = found.filtered(min_size=min_size, outermost=outermost)
        if count:
            write_line(stream, str(len(found)))
            return
        writer = ColumnWriter(stream, output_format, _HEADER, graph.names)
        for first in range(0, len(found), _ROWS_AT_ONCE):
            rows = slice(first, first + _ROWS_AT_ONCE)
            writer.write(
                {
                    "entrance": writer.names(found.entrance[rows]),
                    "exit": writer.names(found.exit[rows]),
                    "size": writer.numbers(found.size[rows]),
                    "weak": writer.flags(found.weak[rows]),
                    "depth": writer.numbers(found.depth[rows]),
                    "hairpin": writer.flags(found.hairpin[rows]),
                }
            )
