"""One line a site, as TSV or JSON Lines."""

from __future__ import annotations

import json
from collections.abc import Iterator
from functools import partial
from typing import IO

import numpy as np

from bubbles.algorithms.sites.finder import Sites
from bubbles.algorithms.sites.kinds import KINDS
from bubbles.algorithms.sites.legs import LegSupport
from bubbles.core.arrays import Array, Flags, offsets_of
from bubbles.core.joining import Field, decimal_field, joined, number_texts
from bubbles.core.texts import Texts
from bubbles.core.threads import side_by_side
from bubbles.core.words import counted, quoted_cell
from bubbles.core.work import progress
from bubbles.formats.site_files.names import are_harmless, escaped

COLUMNS = (
    *("start", "end", "kind", "ultrabubble", "parent", "depth", "chain", "inside"),
    *("shortest", "longest", "chrom", "first", "last", "on_reference"),
    *("legs", "coverage", "crossings"),
)
_ROWS_AT_ONCE = 1 << 16

#: The parts of one column's cells.
Cell = list[Field | Texts | str]


class _Tsv:
    """How a TSV writes each type of cell."""

    null, quote, opening, closing, between = "", "", "", "", ","

    def __init__(self, names: Texts) -> None:
        self._is_plain = are_harmless(names)
        self.names = self._items = names
        if not self._is_plain:
            self.names = Texts.of(map(self.text, names))
            self._items = Texts.of(quoted_cell(name, ",\r\n") for name in names)

    def text(self, text: str) -> str:
        return quoted_cell(text, "\t\r\n")

    def name_lists(self, vertices: Array, bounds: Array) -> Field:
        lists = Field(self._items, vertices, bounds)
        return lists if self._is_plain else Field(Texts.of(map(self.text, joined([lists]))))

    def line(self, cells: list[Cell]) -> Cell:
        ends = ["\t"] * (len(cells) - 1) + ["\n"]
        return [part for cell, end in zip(cells, ends, strict=True) for part in (*cell, end)]


class _Json:
    null, quote, opening, closing, between = "null", '"', "[", "]", ", "

    def __init__(self, names: Texts) -> None:
        self.names = escaped(names, self.text)

    def text(self, text: str) -> str:
        return json.dumps(text, ensure_ascii=False)[1:-1]

    def name_lists(self, vertices: Array, bounds: Array) -> Field:
        return Field(joined(['"', Field(self.names, vertices), '"']), None, bounds, self.between)

    def line(self, cells: list[Cell]) -> Cell:
        keys = [f'{", " if place else "{"}"{name}": ' for place, name in enumerate(COLUMNS)]
        return [*(p for key, cell in zip(keys, cells, strict=True) for p in (key, *cell)), "}\n"]


def write_tsv(sites: Sites, rows: Array, stream: IO[bytes]) -> list[str]:
    stream.write(("\t".join(COLUMNS) + "\n").encode())
    return _write(sites, rows, stream, _Tsv(sites.graph.names))


def write_jsonl(sites: Sites, rows: Array, stream: IO[bytes]) -> list[str]:
    return _write(sites, rows, stream, _Json(sites.graph.names))


def _write(sites: Sites, rows: Array, stream: IO[bytes], style: _Tsv | _Json) -> list[str]:
    support, _ = side_by_side(lambda: LegSupport(sites), lambda: sites.inside, len(sites))
    pieces = sites.reference.pieces if sites.reference else ()
    chroms = [style.quote + style.text(piece.chrom) + style.quote for piece in pieces]
    chrom_texts = Texts.of([style.null, *chroms])

    def lines(part: Array) -> Texts:
        return joined(style.line(list(_cells(sites, part, style, support, chrom_texts))))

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


def _cells(
    sites: Sites, rows: Array, style: _Tsv | _Json, support: LegSupport, chroms: Texts
) -> Iterator[Cell]:
    """The cells of each of ``COLUMNS``."""

    def flags(values: Flags) -> Cell:
        return [Field.choice(["false", "true"], values[rows])]

    def either(known: Flags, present: str, absent: str = "") -> Cell:
        return [Field.choice([absent, present], known)] if present or absent else []

    def numbers(values: Array, known: Flags) -> Cell:
        return [
            Field.where(known, number_texts(values[rows[known]])),
            *either(known, "", style.null),
        ]

    for ends in sites.start, sites.end:
        yield [style.quote, Field(style.names, ends[rows]), style.quote]
    yield [style.quote, Field.choice(KINDS, sites.kind[rows]), style.quote]
    yield flags(sites.ultrabubble)
    nested = sites.parent[rows] >= 0
    parents = sites.parent[rows[nested]]
    ends = np.column_stack([sites.start[parents], sites.end[parents]]).ravel()
    yield [
        *either(nested, style.opening, style.null),
        style.name_lists(ends, offsets_of(2 * nested)),
        *either(nested, style.closing),
    ]
    for counts in sites.depth, sites.chain, sites.inside:
        yield [number_texts(counts[rows])]
    for lengths in sites.shortest, sites.longest:
        yield numbers(lengths, lengths[rows] >= 0)
    yield [Field(chroms, sites.piece[rows] + 1)]
    for positions in sites.first, sites.last:
        yield numbers(positions, sites.piece[rows] >= 0)
    yield flags(sites.on_reference)
    legs = support.of(rows)
    yield [style.opening, style.name_lists(legs.vertex, legs.bounds), style.closing]
    for field in (
        None if legs.coverage is None else decimal_field(legs.coverage, style.null, legs.bounds),
        None if legs.crossings is None else Field(number_texts(legs.crossings), None, legs.bounds),
    ):
        if field is None:
            yield [style.null]
        else:
            yield [style.opening, field._replace(between=style.between), style.closing]
