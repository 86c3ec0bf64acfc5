"""Gene annotations in GTF, GFF3 and BED12, read as genes or as their splice graphs."""

from __future__ import annotations

import re
from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from bubbles.formats.annotations.genes import Annotation
    from bubbles.formats.builder import Parsed
    from bubbles.formats.options import ReadOptions
    from bubbles.formats.source import Source

DIALECTS = ("gtf", "gff3", "bed")


def read_annotation(source: Source, dialect: str | None = None) -> Annotation:
    """The genes of a file. The content shows its dialect, unless one of ``DIALECTS`` is given."""
    chosen = dialect if dialect in DIALECTS else _dialect(source)
    return import_module(f"{__name__}.{chosen}").parse(source)


def read(source: Source, options: ReadOptions) -> Parsed:
    """The splice graph of ``options.gene``, or those of all genes side by side."""
    from bubbles.formats.annotations.splice_graph import graph_of
    from bubbles.formats.builder import Parsed

    annotation = read_annotation(source, options.format)
    return Parsed(graph_of(annotation.named(options.gene) if options.gene else annotation.genes))


def _dialect(source: Source) -> str:
    """Files named ``.gff`` come in both kinds, so the first attribute decides."""
    columns = r"(?:[^\t\n]*+\t){6} *[-+.?] *\t[^\t\n]*+\t|(?:\S++ ++){6}[-+.?] ++[012.] ++"
    ninth_column = rf'^(?=[^#\s])(?:{columns})[ "]*[\w.-]+([ \xa0]+[^= ]|=)'
    unquoted = source.head.replace('"\t', "\t").replace('\t"', "\t")
    if found := re.search(ninth_column, unquoted, re.MULTILINE):
        return "gff3" if found[1] == "=" else "gtf"
    name = source.plain_name.lower()
    if name.endswith(".bed") or re.search(r"^[^#\s]+\s+\d+\s+\d+\s", source.head, re.MULTILINE):
        return "bed"
    return "gff3" if name.endswith((".gff", ".gff3")) or "gff-version 3" in source.head else "gtf"
