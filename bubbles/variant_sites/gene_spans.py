"""Where genes lie, from a BED, GTF or GFF3 file that is given beside a graph."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple
from urllib.parse import unquote

from bubbles.core.regions import Region
from bubbles.formats.annotations import read_annotation
from bubbles.formats.annotations.columns import checked_strand, features, is_remark, whole_number
from bubbles.formats.source import Source, plain_name
from bubbles.formats.tables.data_table import Table, bed_rows, without_total_rows
from bubbles.variant_sites.reference import Reference

_NAME_KEYS = ("gene_name", "Name", "gene", "gene_symbol")
_ID_KEYS = ("gene_id", "ID")
_ATTRIBUTE = re.compile(r'(\w+)(?:=([^;]*)| +"([^"]*)"| +([^;]*))')


class GeneSpan(NamedTuple):
    name: str
    id: str
    region: Region
    strand: str  #: ``+``, ``-``, or ``.`` when unknown


def read_gene_spans(source: Source) -> list[GeneSpan]:
    r"""The rows of a BED file, or the genes of an annotation, from their first to their last base.

    >>> read_gene_spans(Source.from_bytes(b"chr6\t99\t200\tC4A\n", "genes.bed"))
    [GeneSpan(name='C4A', id='C4A', region=Region(chrom='chr6', first=100, last=200), strand='.')]
    """
    first = next((line for line in source.head.splitlines() if not is_remark(line)), "")
    if not first:
        raise source.error("the file holds no genes", "Give a BED, GTF or GFF3 file.")
    if re.match(r"\s*\S+\s+\d+\s+\d+(\s|$)", first) or source.plain_name.lower().endswith(".bed"):
        return list(_bed_rows(source))
    return list(_gene_lines(source)) or [
        GeneSpan(gene.name, gene.id, Region(gene.chromosome, *gene.span), gene.strand)
        for gene in read_annotation(source).genes
    ]


def gene_files_among(names: Sequence[str]) -> list[str]:
    """Those of some files that seem to hold genes, if a GFA file is among them too.

    >>> gene_files_among(["c4.gfa", "genes.BED.gz"]), gene_files_among(["genes.gtf"])
    (['genes.BED.gz'], [])
    """
    plain = {name: plain_name(name).lower() for name in names}
    if not any(name.endswith((".gfa", ".gfa1", ".gfa2", ".rgfa")) for name in plain.values()):
        return []
    return [name for name in names if plain[name].endswith((".bed", ".gtf", ".gff", ".gff3"))]


def genes_as_bed(genes: Iterable[GeneSpan]) -> str:
    return "".join(
        f"{chrom}\t{first - 1}\t{last}\t{' '.join(name.split())}\t0\t{strand}\n"
        for name, _, (chrom, first, last), strand in genes
    )


def placed_genes(genes: Iterable[GeneSpan], reference: Reference) -> list[GeneSpan]:
    """The genes that have a base on the reference, under its name for their chromosome."""
    placed = []
    for gene in genes:
        for piece in reference.pieces_on(gene.region.chrom):
            chrom, first, last = reference.covered[piece]
            if first <= gene.region.last and gene.region.first <= last:
                placed.append(gene._replace(region=gene.region._replace(chrom=chrom)))
                break
    return placed


def genes_called(genes: Iterable[GeneSpan], text: str) -> list[GeneSpan]:
    """The genes with this name or ID, in any case, and with or without the ID's version."""
    wanted = text.strip().casefold()
    return [
        gene
        for gene in genes
        if wanted in map(str.casefold, (gene.name, gene.id, re.sub(r"\.\d+$", "", gene.id)))
    ]


def locate(reference: Reference, genes: Iterable[GeneSpan], text: str) -> Region | None:
    """The place of a gene, a position or a range, or None if the text is none of them."""
    called = genes_called(genes, text)
    return called[0].region if called else reference.locate(text)


def _bed_rows(source: Source) -> Iterator[GeneSpan]:
    for line, row in without_total_rows(source, bed_rows(Table(source))):
        if len(row) < 3:
            remedy = "A BED line needs a chromosome, a start and an end."
            raise source.error(f"the line has {len(row)} of 3 columns", remedy, line)
        padded = [*row, "", "", ""]  # The name, the score and the strand may be missing.
        chrom, start, end, name, _score, strand = padded[:6]
        before = whole_number(source, start, "start", line)
        last = whole_number(source, end, "end", line)
        if before > last:
            remedy = "The start is at most the end, on both strands."
            raise source.error(f"the row runs from {before} to {last}", remedy, line)
        region = Region(chrom, before + 1, last)
        name = str(region) if name in ("", ".") else name
        yield GeneSpan(name, name, region, checked_strand(source, strand or ".", line))


def _gene_lines(source: Source) -> Iterator[GeneSpan]:
    for _, chrom, kind, span, strand, text in features(source):
        if kind.endswith("gene"):
            values = {
                key: (unquote(gff3) or quoted or bare).strip()
                for key, gff3, quoted, bare in _ATTRIBUTE.findall(text)
            }
            region = Region(chrom, min(span), max(span))
            known = next(filter(None, map(values.get, _ID_KEYS)), str(region))
            name = next(filter(None, map(values.get, _NAME_KEYS)), known)
            yield GeneSpan(name, known, region, strand)
