"""Writes sites in the format that is asked for, and their alleles as FASTA."""

from __future__ import annotations

from typing import IO

from bubbles.algorithms.measures import has_overlaps
from bubbles.core.arrays import Array
from bubbles.core.errors import OptionError
from bubbles.core.words import counted, listed
from bubbles.variant_sites.carriers import Allele, alleles_of
from bubbles.variant_sites.files import PLACED_FORMATS, SITE_FORMATS
from bubbles.variant_sites.files.bed import write_bed
from bubbles.variant_sites.files.names import encoded
from bubbles.variant_sites.files.table import write_jsonl, write_tsv
from bubbles.variant_sites.files.vcf import write_vcf
from bubbles.variant_sites.files.vcf_records import why_not_on_genome
from bubbles.variant_sites.finder import Sites


def write_fasta(sites: Sites, rows: Array, stream: IO[bytes]) -> list[str]:
    written = set()
    for allele in alleles_of(sites, rows):
        if allele.sequence is not None:
            written.add(allele.row)
            stream.write(f">{_title(sites, allele)}\n{allele.sequence}\n".encode())
    if left_out := len(rows) - len(written):
        reason = "with a segment that has no sequence, or with no walk from start to end"
        return [f"Left out: {counted(left_out, 'site')} {reason}."]
    return []


def _title(sites: Sites, allele: Allele) -> str:
    names = sites.graph.names
    row = allele.row
    name = encoded(f"{names[sites.start[row]]}_{names[sites.end[row]]}_{allele.number}")
    words = [name, f"kind={sites.kind_of(row)}", f"length={allele.length}"]
    if sites.on_reference[row] and (region := sites.region(row)):
        words.append(f"position={encoded(region.chrom)}:{region.first}-{region.last}")
    if allele.is_reference:
        words.append("reference")
    if allele.carriers:
        words.append(f"carriers={','.join(map(encoded, allele.carriers))}")
    return " ".join(words)


def write_sites(
    sites: Sites, rows: Array, stream: IO[bytes], format_name: str, *, on_genome: bool = False
) -> list[str]:
    """Write these rows, and return sentences on what had to be left out or assumed.

    If the graph cannot give the format at all, nothing is written, and the error says why.
    ``on_genome`` gives a VCF or a BED the genome's own names and positions.
    """
    if format_name not in SITE_FORMATS:
        raise OptionError(
            f"Sites are written as {listed(SITE_FORMATS, 'or')}, not {format_name!r}."
        )
    if reason := why_not_writable(sites, format_name, on_genome=on_genome):
        raise OptionError(reason)
    match format_name:
        case "tsv":
            return write_tsv(sites, rows, stream)
        case "jsonl":
            return write_jsonl(sites, rows, stream)
        case "bed":
            return write_bed(sites, rows, stream, on_genome=on_genome)
        case "vcf":
            return write_vcf(sites, rows, stream, on_genome=on_genome)
    return write_fasta(sites, rows, stream)


def why_not_writable(sites: Sites, format_name: str, *, on_genome: bool = False) -> str:
    """What the graph lacks for a format, and what can be had instead. Empty if it lacks nothing."""
    graph = sites.graph
    title = format_name.upper()
    instead = "TSV and JSON Lines list the sites without them."
    if on_genome and format_name not in PLACED_FORMATS:
        return f"Only VCF and BED are written on the genome, and this is {title}."
    if format_name in PLACED_FORMATS:
        if sites.reference is None:
            reason = "no reference is chosen" if graph.paths else "it has no paths or rGFA tags"
            return f"{title} needs positions, and the graph has none, since {reason}. {instead}"
        if (sites.reference.starts < 0).all():
            return f"{title} needs positions, and the segments' lengths are unknown. {instead}"
        if on_genome and (reason := why_not_on_genome(sites.reference)):
            return reason
    if format_name in ("vcf", "fasta") and "sequence" not in graph.vertex_data:
        return f"{title} needs sequences, and the graph's segments have none. {instead}"
    if format_name == "vcf" and has_overlaps(graph):
        return (
            "VCF needs a graph whose links have no overlaps, so that a base lies in one segment. "
            "BED gives this graph's positions, and FASTA its alleles."
        )
    return ""
