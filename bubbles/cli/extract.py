"""``bubbles extract``: write a part of a graph, or what a walk spells."""

from __future__ import annotations

import click

from bubbles import formats
from bubbles.cli.inputs import GraphFile, graph_input
from bubbles.cli.options import output_option
from bubbles.cli.output import note, results_to
from bubbles.core.words import counted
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
@click.option("--walk", metavar="1+,2-,3+", help="What these steps spell, as FASTA.")
@click.option("--circular", is_flag=True, help="Close the walk, and spell one round of it.")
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
    type=click.Choice([*WRITABLE, "fasta"]),
    help="Write this format, whatever the extension after -o.",
)
@output_option
def command(
    graph_file: GraphFile,
    site: tuple[str, str] | None,
    region: str | None,
    around: tuple[str, ...],
    walk: str | None,
    circular: bool,
    steps: int | None,
    reference: str | None,
    output_format: str | None,
    output: str | None,
) -> None:
    """Write a site, a region or a neighbourhood as a graph of its own, or a walk as FASTA.

    A part keeps its tags. Its paths are cut to it, and each piece says where it lies in the whole.
    """
    from bubbles.diagnosis.amounts import graph_size
    from bubbles.formats.destination import format_for, names_fasta
    from bubbles.formats.sequence_graphs.fasta import write_segments
    from bubbles.variant_sites.extraction import PartChoice, extract_part, missed_reference

    if [site is not None, region is not None, bool(around), walk is not None].count(True) != 1:
        raise click.UsageError("Give one of --site, --region, --around and --walk.")
    if circular and walk is None:
        raise click.UsageError("--circular goes with --walk.")
    if output_format is None and output and output != "-":
        output_format = "fasta" if names_fasta(output) else format_for(output)
    if walk is not None:
        if output_format not in (None, "fasta"):
            raise click.UsageError("A walk is written as FASTA. Name the file as in walk.fasta.")
        if steps is not None or reference is not None:
            raise click.UsageError("--steps and --reference do not go with --walk.")
        _write_walk(graph_file, walk, circular, output)
        return

    with results_to(output, [graph_file.path]) as stream:
        graph, report = graph_file.read()
        part = extract_part(graph, PartChoice(site, region, around, steps, reference))
        missed = missed_reference(graph, part, reference)
        chosen = output_format or ("edges" if graph.mirror is None else "gfa")
        if chosen == "fasta":
            losses = write_segments(part, stream)
        else:
            formats.write(part, stream, chosen)
            losses = formats.losses(part, chosen, report)
    note(f"The part has {graph_size(part)}.")
    if missed is not None:
        note(
            f"Note: {missed} does not pass through the part, so no site in it has a position on "
            f"{missed}. To keep one, extract the parent site, or give more --steps."
        )
    for loss in losses:
        note(f"Note: {loss}")


def _write_walk(graph_file: GraphFile, text: str, circular: bool, output: str | None) -> None:
    from bubbles.algorithms.walks import closes, parse_walk, walk_length, ways_on
    from bubbles.formats.sequence_graphs.fasta import write_walk

    with results_to(output, [graph_file.path]) as stream:
        graph = graph_file.read(keeps_tags=False).graph
        walk = parse_walk(graph, text)
        doubts = write_walk(graph, walk, stream, circular=circular)
    bases = counted(walk_length(graph, walk, circular=circular) or 0, "base")
    if circular:
        note(f"The circle has {bases}.")
    else:
        note(f"The walk spells {bases}. {ways_on(graph, walk[-1])}")
        if closes(graph, walk):
            note("A link leads back to its first step, so --circular can close it.")
    for doubt in doubts:
        note(f"Note: {doubt}")
