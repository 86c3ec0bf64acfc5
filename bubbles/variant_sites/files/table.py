"""One line a site, as TSV or JSON Lines."""

from __future__ import annotations

import json
from typing import IO

import numpy as np

from bubbles.core.arrays import Array, Flags, Longs, offsets_of
from bubbles.core.text_lines import Field, decimal_field, joined, number_texts
from bubbles.core.texts import Texts
from bubbles.core.words import counted, quoted_cell
from bubbles.core.work import progress
from bubbles.variant_sites.files.names import are_harmless, escaped
from bubbles.variant_sites.finder import NO_PIECE, Sites
from bubbles.variant_sites.kinds import KINDS
from bubbles.variant_sites.legs import LegSupport
from bubbles.variant_sites.reference import UNKNOWN
from bubbles.variant_sites.snarls.tree import NO_ROW

COLUMNS = (
    "start",
    "end",
    "kind",
    "ultrabubble",
    "parent",
    "depth",
    "chain",
    "inside",
    "shortest",
    "longest",
    "chrom",
    "first",
    "last",
    "on_reference",
    "legs",
    "coverage",
    "crossings",
    "length_change",
)
_ROWS_AT_ONCE = 1 << 15

#: What the cells of one column are made of, for ``joined``.
_Parts = list[Field | Texts | str]


class _TsvStyle:
    """How a TSV writes each type of cell."""

    null = ""
    quote = ""
    list_start = ""
    list_end = ""
    between = ","

    def __init__(self, names: Texts) -> None:
        self._is_plain = are_harmless(names)
        #: Each vertex's name as a whole cell.
        self.names = names
        self._list_items = names
        if not self._is_plain:
            self.names = Texts.of(map(self.text, names))
            self._list_items = Texts.of(quoted_cell(name, ",\r\n") for name in names)

    def text(self, text: str) -> str:
        return quoted_cell(text, "\t\r\n")

    def name_lists(self, vertices: Array, bounds: Longs) -> Field:
        lists = Field(self._list_items, vertices, bounds)
        if self._is_plain:
            return lists
        return Field(Texts.of(map(self.text, joined([lists]))))

    def line(self, cells: dict[str, _Parts]) -> _Parts:
        parts: _Parts = []
        for column in COLUMNS:
            parts += cells[column]
            parts.append("\n" if column == COLUMNS[-1] else "\t")
        return parts


class _JsonStyle:
    """How JSON Lines writes each type of cell."""

    null = "null"
    quote = '"'
    list_start = "["
    list_end = "]"
    between = ", "

    def __init__(self, names: Texts) -> None:
        self.names = escaped(names, self.text)

    def text(self, text: str) -> str:
        return json.dumps(text, ensure_ascii=False)[1:-1]

    def name_lists(self, vertices: Array, bounds: Longs) -> Field:
        quoted = joined([self.quote, Field(self.names, vertices), self.quote])
        return Field(quoted, None, bounds, self.between)

    def line(self, cells: dict[str, _Parts]) -> _Parts:
        parts: _Parts = ["{"]
        for column in COLUMNS:
            parts += [f'"{column}": ', *cells[column]]
            parts.append("}\n" if column == COLUMNS[-1] else ", ")
        return parts


def write_tsv(sites: Sites, rows: Array, stream: IO[bytes]) -> list[str]:
    stream.write(("\t".join(COLUMNS) + "\n").encode())
    return _write(sites, rows, stream, _TsvStyle(sites.graph.names))


def write_jsonl(sites: Sites, rows: Array, stream: IO[bytes]) -> list[str]:
    return _write(sites, rows, stream, _JsonStyle(sites.graph.names))


def _write(
    sites: Sites, rows: Array, stream: IO[bytes], style: _TsvStyle | _JsonStyle
) -> list[str]:
    table = _Table(sites, style)
    for first in range(0, len(rows), _ROWS_AT_ONCE):
        progress("writing", first, len(rows))
        cells = table.cells(rows[first : first + _ROWS_AT_ONCE])
        stream.write(joined(style.line(cells)).data.data)
    if unknown := int((sites.shortest[rows] == UNKNOWN).sum()):
        return [
            f"The allele lengths of {counted(unknown, 'site')} are unknown. They need the lengths "
            "of the segments, and where a site is no ultrabubble, a path that crosses it."
        ]
    return []


class _Table:
    def __init__(self, sites: Sites, style: _TsvStyle | _JsonStyle) -> None:
        self._sites = sites
        self._style = style
        self._support = LegSupport(sites)
        pieces = sites.reference.pieces if sites.reference else ()
        chroms = [style.quote + style.text(piece.chrom) + style.quote for piece in pieces]
        self._null_and_chroms = Texts.of([style.null, *chroms])

    def cells(self, rows: Array) -> dict[str, _Parts]:
        """Each of ``COLUMNS``, for these rows."""
        sites = self._sites
        style = self._style
        has_lengths = sites.shortest[rows] != UNKNOWN
        has_position = sites.piece[rows] != NO_PIECE
        legs = self._support.of(rows)
        cells: dict[str, _Parts] = {
            "start": self._quoted(Field(style.names, sites.start[rows])),
            "end": self._quoted(Field(style.names, sites.end[rows])),
            "kind": self._quoted(Field.choice(KINDS, sites.kind[rows])),
            "ultrabubble": _booleans(sites.ultrabubble[rows]),
            "parent": self._parents(rows),
            "depth": [number_texts(sites.depth[rows])],
            "chain": [number_texts(sites.chain[rows])],
            "inside": [number_texts(sites.inside[rows])],
            "shortest": self._numbers(sites.shortest[rows], has_lengths),
            "longest": self._numbers(sites.longest[rows], has_lengths),
            "chrom": [Field(self._null_and_chroms, sites.piece[rows] - NO_PIECE)],
            "first": self._numbers(sites.first[rows], has_position),
            "last": self._numbers(sites.last[rows], has_position),
            "on_reference": _booleans(sites.on_reference[rows]),
            "legs": self._list(style.name_lists(legs.vertex, legs.bounds)),
            "coverage": [style.null],
            "crossings": [style.null],
            "length_change": self._numbers(sites.length_change[rows], has_lengths),
        }
        if legs.coverage is not None:
            coverages = decimal_field(legs.coverage, style.null, legs.bounds)
            cells["coverage"] = self._list(coverages._replace(between=style.between))
        if legs.crossings is not None:
            crossings = Field(number_texts(legs.crossings), None, legs.bounds, style.between)
            cells["crossings"] = self._list(crossings)
        return cells

    def _quoted(self, field: Field) -> _Parts:
        return [self._style.quote, field, self._style.quote]

    def _list(self, items: Field) -> _Parts:
        return [self._style.list_start, items, self._style.list_end]

    def _numbers(self, values: Array, is_known: Flags) -> _Parts:
        return self._or_null(number_texts(values[is_known]), is_known)

    def _parents(self, rows: Array) -> _Parts:
        sites = self._sites
        is_nested = sites.parent[rows] != NO_ROW
        parents = sites.parent[rows[is_nested]]
        ends = np.column_stack([sites.start[parents], sites.end[parents]]).ravel()
        pairs = self._style.name_lists(ends, offsets_of(np.full(len(parents), 2)))
        return self._or_null(joined(self._list(pairs)), is_nested)

    def _or_null(self, texts: Texts, is_known: Flags) -> _Parts:
        """The texts, in order, in the known cells, and null in the others."""
        parts: _Parts = [Field.where(is_known, texts)]
        if self._style.null:
            parts.append(Field.choice([self._style.null, ""], is_known))
        return parts


def _booleans(values: Flags) -> _Parts:
    return [Field.choice(["false", "true"], values)]
