"""``bubbles convert``: write a graph in another format, or its sequences as FASTA."""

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
    type=click.Choice([*WRITABLE, "fasta"]),
    help="Write this format, whatever OUT's extension.",
)
@click.option("--paths", is_flag=True, help="As FASTA, write the paths and not the segments.")
def command(graph_file: GraphFile, out: str, output_format: str | None, paths: bool) -> None:
    """Write the graph in another format, or its sequences as FASTA.

    OUT's extension chooses it, and may be followed by .gz, .bz2, .xz or .zst. With - for OUT, an
    edge list goes to standard output. What the format cannot hold is said on standard error.
    """
    from bubbles.formats.destination import format_for, names_fasta

    if output_format is None:
        is_fasta = names_fasta(out) or (paths and out == "-")
        output_format = "fasta" if is_fasta else format_for(out)
    if paths and output_format != "fasta":
        raise click.UsageError("--paths goes with FASTA. Name OUT as in paths.fasta.")
    with results_to(out, [graph_file.path]) as stream:
        graph, report = graph_file.read()
        if output_format == "fasta":
            from bubbles.formats.sequence_graphs.fasta import write_paths, write_segments

            losses = write_paths(graph, stream) if paths else write_segments(graph, stream)
        else:
            formats.write(graph, stream, output_format)
            losses = formats.losses(graph, output_format, report)
    for loss in losses:
        note(f"Note: {loss}")
