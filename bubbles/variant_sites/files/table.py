"""One line a site, as TSV or JSON Lines."""

from __future__ import annotations

from functools import partial
from typing import IO

import numpy as np

from bubbles.core.arrays import Array, offsets_of
from bubbles.core.texts import Texts
from bubbles.core.threads import side_by_side
from bubbles.core.words import counted
from bubbles.core.work import progress
from bubbles.formats.record_columns import Cells, ColumnWriter
from bubbles.variant_sites.finder import Sites
from bubbles.variant_sites.kinds import KINDS
from bubbles.variant_sites.legs import LegSupport

COLUMNS = (
    *("start", "end", "kind", "ultrabubble", "parent", "depth", "chain", "inside"),
    *("shortest", "longest", "chrom", "first", "last", "on_reference"),
    *("legs", "coverage", "crossings"),
)
_ROWS_AT_ONCE = 1 << 16


def write_tsv(sites: Sites, rows: Array, stream: IO[bytes]) -> list[str]:
    return _write(sites, rows, stream, "tsv")


def write_jsonl(sites: Sites, rows: Array, stream: IO[bytes]) -> list[str]:
    return _write(sites, rows, stream, "jsonl")


def _write(sites: Sites, rows: Array, stream: IO[bytes], output_format: str) -> list[str]:
    writer = ColumnWriter(stream, output_format, COLUMNS, sites.graph.names)
    support, _ = side_by_side(lambda: LegSupport(sites), lambda: sites.inside, len(sites))

    def lines(part: Array) -> Texts:
        return writer.lines(_columns(writer, sites, part, support))

    for first in range(0, len(rows), _ROWS_AT_ONCE):
        progress("writing", first, len(rows))
        one, other = np.array_split(rows[first : first + _ROWS_AT_ONCE], 2)
        for half in side_by_side(partial(lines, one), partial(lines, other), 2 * len(one)):
            stream.write(half.data.data)
    if unknown := int((sites.shortest[rows] < 0).sum()):
        return [
            f"The allele lengths of {counted(unknown, 'site')} are unknown. They need the lengths "
            "of the segments, and where a site is no ultrabubble, a path that crosses it."
        ]
    return []


def _columns(
    writer: ColumnWriter, sites: Sites, rows: Array, support: LegSupport
) -> dict[str, Cells]:
    is_nested = sites.parent[rows] >= 0
    parents = sites.parent[rows[is_nested]]
    # The start and the end of each parent in turn: shape (2 × nested sites,).
    parent_ends = np.column_stack([sites.start[parents], sites.end[parents]]).ravel()
    pieces = sites.reference.pieces if sites.reference else ()
    # A site off the reference has the piece -1, which one step up is the null.
    chroms = [None, *(piece.chrom for piece in pieces)]
    is_placed = sites.piece[rows] >= 0
    legs = support.of(rows)
    columns = {
        "start": writer.names(sites.start[rows]),
        "end": writer.names(sites.end[rows]),
        "kind": writer.words(KINDS, sites.kind[rows]),
        "ultrabubble": writer.flags(sites.ultrabubble[rows]),
        "parent": writer.name_lists(parent_ends, offsets_of(2 * is_nested), empty_is_null=True),
        "depth": writer.numbers(sites.depth[rows]),
        "chain": writer.numbers(sites.chain[rows]),
        "inside": writer.numbers(sites.inside[rows]),
        "shortest": writer.numbers(sites.shortest[rows], sites.shortest[rows] >= 0),
        "longest": writer.numbers(sites.longest[rows], sites.longest[rows] >= 0),
        "chrom": writer.words(chroms, sites.piece[rows] + 1),
        "first": writer.numbers(sites.first[rows], is_placed),
        "last": writer.numbers(sites.last[rows], is_placed),
        "on_reference": writer.flags(sites.on_reference[rows]),
        "legs": writer.name_lists(legs.vertex, legs.bounds),
        "coverage": writer.nulls(),
        "crossings": writer.nulls(),
    }
    if legs.coverage is not None:
        columns["coverage"] = writer.decimal_lists(legs.coverage, legs.bounds)
    if legs.crossings is not None:
        columns["crossings"] = writer.number_lists(legs.crossings, legs.bounds)
    return columns
