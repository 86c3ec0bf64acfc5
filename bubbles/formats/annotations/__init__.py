"""Gene annotations in GTF, GFF3 and BED12, read as genes or as their splice graphs."""

from __future__ import annotations

import re
from collections.abc import Sequence
from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from bubbles.formats.annotations.genes import Annotation
    from bubbles.formats.builder import Parsed
    from bubbles.formats.options import ReadOptions
    from bubbles.formats.source import Source

DIALECTS = ("gtf", "gff3", "bed")
# A smaller file is parsed as soon as it could be listed or searched.
_LARGE_FROM_BYTES = 1 << 18


def read_annotation(source: Source, dialect: str | None = None) -> Annotation:
    """The genes of a file. The content shows its dialect, unless one of ``DIALECTS`` is given."""
    return import_module(f"{__name__}.{dialect_of(source, dialect)}").parse(source)


def read_on_demand(source: Source, dialect: str | None = None) -> Annotation:
    """The same genes. In a large file, each one's transcripts are parsed when first used."""
    if source.size >= _LARGE_FROM_BYTES:
        from bubbles.formats.annotations.index.listing import list_genes

        if annotation := list_genes(source, dialect_of(source, dialect)):
            return annotation
    return read_annotation(source, dialect)


def read_named(source: Source, dialect: str | None, names: Sequence[str]) -> Annotation | None:
    """Only the genes with these exact names or IDs, if a search of a large file finds them."""
    if source.size < _LARGE_FROM_BYTES:
        return None
    from bubbles.formats.annotations.index.search import search_genes

    return search_genes(source, dialect_of(source, dialect), names)


def read(source: Source, options: ReadOptions) -> Parsed:
    """The splice graph of ``options.gene``, or those of all genes side by side."""
    from bubbles.formats.annotations.splice_graph import graph_of
    from bubbles.formats.builder import Parsed

    if gene := options.gene:
        found = read_named(source, options.format, [gene]) or read_on_demand(source, options.format)
        return Parsed(graph_of(found.named(gene)))
    return Parsed(graph_of(read_annotation(source, options.format).genes))


def dialect_of(source: Source, given: str | None = None) -> str:
    """Files named ``.gff`` come in both kinds, so the first attribute decides."""
    if given in DIALECTS:
        return given
    columns = r"(?:[^\t\n]*+\t){6} *[-+.?] *\t[^\t\n]*+\t|(?:\S++ ++){6}[-+.?] ++[012.] ++"
    ninth_column = rf'^(?=[^#\s])(?:{columns})[ "]*[\w.-]+([ \xa0]+[^= ]|=)'
    unquoted = source.head.replace('"\t', "\t").replace('\t"', "\t")
    if found := re.search(ninth_column, unquoted, re.MULTILINE):
        return "gff3" if found[1] == "=" else "gtf"
    name = source.plain_name.lower()
    if name.endswith(".bed") or re.search(r"^[^#\s]+\s+\d+\s+\d+\s", source.head, re.MULTILINE):
        return "bed"
    return "gff3" if name.endswith((".gff", ".gff3")) or "gff-version 3" in source.head else "gtf"
