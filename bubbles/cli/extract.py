"""``bubbles extract``: write a part of a graph."""

from __future__ import annotations

import click

from bubbles import formats
from bubbles.cli.inputs import GraphFile, graph_input
from bubbles.cli.options import output_option
from bubbles.cli.output import note, results_to
from bubbles.formats.registry import WRITABLE


@click.command("extract")
@graph_input
@click.option(
    "--site", nargs=2, metavar="S T", help="The two ends of a site, and all between them."
)
@click.option(
    "--region",
    metavar="NAME:FROM-TO",
    help="The reference's segments that touch these bases, and the sites between them. "
    "FROM and TO count from 1, and are included.",
)
@click.option("--around", multiple=True, metavar="V", help="This segment or vertex. Repeatable.")
@click.option(
    "--steps",
    type=click.IntRange(min=0),
    metavar="N",
    help="Add all that lies within N links.  [default: 3 with --around, and else 0]",
)
@click.option(
    "--reference",
    metavar="NAME",
    help="The path or sample on which the region lies. By default, one that has the region's NAME.",
)
@click.option(
    "--format",
    "output_format",
    type=click.Choice(WRITABLE),
    help="Write this format, whatever the extension after -o.",
)
@output_option
def command(
    graph_file: GraphFile,
    site: tuple[str, str] | None,
    region: str | None,
    around: tuple[str, ...],
    steps: int | None,
    reference: str | None,
    output_format: str | None,
    output: str | None,
) -> None:
    """Write a site, a region or a neighbourhood as a graph of its own.

    It keeps its tags. Its paths are cut to it, and each piece says where it lies in the whole.
    """
    from bubbles.diagnosis.amounts import graph_size
    from bubbles.formats.destination import compressing, format_for
    from bubbles.variant_sites.extraction import PartChoice, extract_part, missed_reference

    if [site is not None, region is not None, bool(around)].count(True) != 1:
        raise click.UsageError("Give one of --site, --region and --around.")
    if output and output != "-":
        output_format = output_format or format_for(output)
    with results_to(output, [graph_file.path]) as stream:
        graph, report = graph_file.read()
        part = extract_part(graph, PartChoice(site, region, around, steps, reference))
        missed = missed_reference(graph, part, reference)
        chosen = output_format or ("edges" if graph.mirror is None else "gfa")
        with compressing(stream, output or "") as packed:
            formats.write(part, packed, chosen)
    note(f"The part has {graph_size(part)}.")
    if missed is not None:
        note(
            f"Note: {missed} does not pass through the part, so no site in it has a position on "
            f"{missed}. To keep one, extract the parent site, or give more --steps."
        )
    for loss in formats.losses(part, chosen, report):
        note(f"Note: {loss}")
