"""``bubbles convert``: write a graph in another format."""

from __future__ import annotations

import click

from bubbles import formats
from bubbles.cli.inputs import GraphFile, graph_input
from bubbles.cli.output import note, results_to
from bubbles.formats.registry import WRITABLE


@click.command("convert")
@graph_input
@click.argument("out")
@click.option(
    "--format",
    "output_format",
    type=click.Choice(WRITABLE),
    help="Write this format, whatever OUT's extension.",
)
def command(graph_file: GraphFile, out: str, output_format: str | None) -> None:
    """Write the graph in another format.

    OUT's extension chooses it, and may be followed by .gz, .bz2, .xz or .zst. With - for OUT, an
    edge list goes to standard output. What the format cannot hold is said on standard error.
    """
    from bubbles.formats.destination import compressing, format_for

    chosen = output_format or format_for(out)
    with results_to(out, [graph_file.path]) as stream:
        graph, report = graph_file.read()
        with compressing(stream, out) as packed:
            formats.write(graph, packed, chosen)
    for loss in formats.losses(graph, chosen, report):
        note(f"Note: {loss}")
