"""``bubbles sites``."""

from __future__ import annotations

import click

from bubbles.cli.inputs import GraphFile, graph_input
from bubbles.cli.options import count_option, output_option
from bubbles.cli.output import note, results_to
from bubbles.formats.records import write_line, write_records
from bubbles.variant_sites.files import PLACED_FORMATS, SITE_FORMATS, format_of_name
from bubbles.variant_sites.kinds import KINDS


@click.command("sites")
@click.option(
    "--reference",
    metavar="NAME",
    help="The path or sample that gives positions, or the start of several paths' names. "
    "By default one is proposed, and '' takes none.",
)
@click.option("--trivial", is_flag=True, help="Add the sites that are a single link.")
@click.option(
    "--kind", "kinds", type=click.Choice(KINDS), multiple=True, help="Only those of this kind."
)
@click.option("--region", metavar="NAME:FROM-TO", help="Only those that touch these bases.")
@click.option(
    "--min-length",
    type=click.IntRange(min=0),
    default=0,
    metavar="N",
    help="Only those with an allele of at least N bases.",
)
@click.option(
    "--min-change",
    type=click.IntRange(min=0),
    default=0,
    metavar="N",
    help="Only those with an allele at least N bases longer or shorter than the reference's. "
    "50 gives the structural insertions and deletions, whatever their kind.",
)
@click.option("--outermost", is_flag=True, help="Only those inside no other.")
@click.option(
    "--largest",
    type=click.IntRange(min=0),
    metavar="N",
    help="Only the N with the longest alleles.",
)
@click.option("--alleles", is_flag=True, help="List each site's alleles and their carriers.")
@count_option
@click.option(
    "--format",
    "output_format",
    type=click.Choice(SITE_FORMATS),
    help="How to write the results. By default as the name after -o suggests, or else as TSV.",
)
@click.option(
    "--on-genome",
    is_flag=True,
    help="Make a VCF or BED fit the genome's FASTA: CHROM is the bare chromosome, POS counts "
    "along it, and samples have no ranges in their names.",
)
@output_option
@graph_input
def command(
    graph_file: GraphFile,
    reference: str | None,
    trivial: bool,
    kinds: tuple[str, ...],
    region: str | None,
    min_length: int,
    min_change: int,
    outermost: bool,
    largest: int | None,
    alleles: bool,
    count: bool,
    output_format: str | None,
    on_genome: bool,
    output: str | None,
) -> None:
    """List the variant sites of a sequence graph, with their kinds, positions and alleles.

    A site is a snarl: a part that two segments cut off from the rest. Unlike a superbubble, it may
    hold an inversion, a repeat or a dead end. Each comes before those inside it.
    """
    from bubbles.variant_sites.files.writing import write_sites
    from bubbles.variant_sites.finder import find_sites
    from bubbles.variant_sites.selection import reference_and_region, select_sites, why_none

    output_format = output_format or format_of_name(output or "") or "tsv"
    if alleles and output_format not in ("tsv", "jsonl"):
        raise click.UsageError(
            "--alleles is written as tsv or jsonl. VCF and FASTA always hold them."
        )
    if on_genome and output_format not in PLACED_FORMATS:
        raise click.UsageError("--on-genome goes with --format vcf or bed.")
    with results_to(output, [graph_file.path]) as stream:
        graph = graph_file.read(keeps_tags=False).graph
        chosen, place = reference_and_region(graph, reference, region)
        sites = find_sites(graph, chosen, trivial=trivial)
        rows = select_sites(
            sites,
            kinds=kinds,
            region=place,
            min_length=min_length,
            min_change=min_change,
            outermost=outermost,
            largest=largest,
        )
        if count:
            write_line(stream, str(len(rows)))
            return
        remarks = [] if len(rows) else [why_none(sites)]
        if alleles:
            from bubbles.variant_sites.carriers import ALLELE_COLUMNS, allele_rows

            write_records(stream, output_format, ALLELE_COLUMNS, allele_rows(sites, rows))
        else:
            remarks += write_sites(sites, rows, stream, output_format, on_genome=on_genome)
    if chosen is not None and reference is None and graph.paths:
        note(_proposal_note(chosen.name))
    for remark in remarks:
        note(remark)


def _proposal_note(reference: str) -> str:
    from bubbles.variant_sites.path_names import is_scaffold

    if is_scaffold(reference):
        return (
            f"Positions are on {reference}, which is only a scaffold of this assembly, and no "
            "reference. --reference chooses another path, and --reference '' none."
        )
    return f"Positions are on {reference}. --reference chooses another path or sample."
