"""The genes of one region, from an annotation that has a tabix index."""

from __future__ import annotations

import gzip
import os
import struct
import zlib
from collections.abc import Sequence
from typing import Any, NamedTuple

from bubbles.core.errors import BubblesError
from bubbles.formats import htslib
from bubbles.formats.annotations import gff3, gtf
from bubbles.formats.annotations.genes import Annotation, Gene, Span, bare_chromosome
from bubbles.formats.annotations.index.lines import ATTRIBUTES, END, KIND, START
from bubbles.formats.bin_index import BinIndex
from bubbles.formats.source import Source

# Lines are read this far beyond the genes' own lines, in case those understate their genes.
_MARGIN = 1_000_000
_LAST_POSITION = 2**31 - 1
# Where each kind of index gives the columns of chromosome, start and end, and what GFF has there.
_COLUMNS_AT = {b"TBI\1": 12, b"CSI\1": 20}
_GFF_COLUMNS = (1, 4, 5)


class _GeneLine(NamedTuple):
    start: int
    end: int
    attributes: str


def read_region(
    source: Source, dialect: str, chromosome: str, span: Span, indexes: Sequence[Source] = ()
) -> Annotation | None:
    """The whole of each gene that overlaps the region, or None if an index cannot give that.

    Only a gene's own line says how far the gene reaches, so a file needs those.
    """
    index = htslib.index_of(source, (".tbi", ".csi"), indexes) if source.path else None
    if dialect not in ("gtf", "gff3") or not index or not _is_usable(source, index):
        return None
    paths = htslib.LocalPaths()
    try:
        with htslib.pysam().TabixFile(paths.of(source), index=paths.of(index)) as file:
            wanted = bare_chromosome(chromosome)
            alike = [name for name in file.contigs if bare_chromosome(name) == wanted]
            return _genes_at(file, dialect, alike[0], span) if len(alike) == 1 else None
    except (OSError, ValueError, BubblesError):
        return None  # Reading it all will say what is wrong, and on which line.


def _is_usable(source: Source, index: Source) -> bool:
    """An index that is older than its file may be that of other content."""
    if not (source.path and index.path and source.compression == "gzip" and htslib.has_pysam()):
        return False
    try:
        with gzip.open(index.path) as stream:
            start = stream.read(32)
        columns = struct.unpack_from("<3i", start, _COLUMNS_AT[start[:4]])
        if BinIndex.read(index) is None:  # One that is cut off can end htslib's whole process.
            return False
    except (OSError, EOFError, KeyError, struct.error, zlib.error, BubblesError):
        return False
    return columns == _GFF_COLUMNS and os.path.getmtime(index.path) >= os.path.getmtime(source.path)


def _genes_at(file: Any, dialect: str, chromosome: str, span: Span) -> Annotation | None:
    def lines_within(low: int, high: int) -> list[str]:
        return list(file.fetch(chromosome, max(0, low - 1), min(high, _LAST_POSITION)))

    rows = [line.split("\t") for line in lines_within(*span)]
    gene_lines = [
        _GeneLine(int(row[START]), int(row[END]), row[ATTRIBUTES])
        for row in rows
        if len(row) > ATTRIBUTES and gff3.is_gene(row[KIND].strip().lower())
    ]
    if not gene_lines:
        return None
    low = min(span[0], *(line.start for line in gene_lines))
    high = max(span[1], *(line.end for line in gene_lines))
    lines = lines_within(low - _MARGIN, high + _MARGIN)
    excerpt = Source.from_bytes("\n".join([*lines, ""]).encode(), chromosome)
    annotation = (gtf if dialect == "gtf" else gff3).parse(excerpt)
    genes = tuple(
        gene for gene in annotation.genes if gene.span[0] <= span[1] and span[0] <= gene.span[1]
    )

    def is_covered(gene: Gene) -> bool:
        start, end = gene.span
        return any(
            line.start <= start and end <= line.end and gene.id in line.attributes
            for line in gene_lines
        )

    if not genes or excerpt.notes.warnings() or not all(map(is_covered, genes)):
        return None
    return annotation._replace(genes=genes, is_whole=False)
