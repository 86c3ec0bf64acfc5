"""One record an allele, for the command's and the API's table of alleles."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from bubbles.algorithms.sites.carriers import alleles_of
from bubbles.algorithms.sites.finder import Sites
from bubbles.core.arrays import Array

ALLELE_COLUMNS = (
    *("start", "end", "kind", "chrom", "first", "last", "allele", "reference", "length", "copies"),
    *("crossings", "frequency", "carriers", "sequence", "walk"),
)


def allele_rows(sites: Sites, rows: Array) -> Iterator[dict[str, Any]]:
    for allele in alleles_of(sites, rows):
        walk, kind = sites.graph.names_of(allele.walk), sites.kind_of(allele.row)
        values = (
            *(walk[0], walk[-1], kind, *(sites.region(allele.row) or [None] * 3)),
            *(allele.number, allele.is_reference, allele.length),
            *(allele.copies if kind == "repeat" else None, allele.crossings),
            None if allele.frequency is None else round(allele.frequency, 6),
            *(list(allele.carriers), allele.sequence, walk),
        )
        yield dict(zip(ALLELE_COLUMNS, values, strict=True))
