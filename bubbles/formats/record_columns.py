"""Millions of records as TSV or JSON Lines, from arrays and with no Python object for each."""

from __future__ import annotations

import json
from collections.abc import Mapping, Sequence
from typing import IO, TypeAlias

import numpy as np

from bubbles.core.arrays import Array, Flags, Longs
from bubbles.core.text_lines import Field, decimal_field, joined, number_texts
from bubbles.core.texts import Texts
from bubbles.core.words import quoted_cell
from bubbles.formats.records import CELL_BREAKS, ITEM_BREAKS, tsv_line, write_line

#: The cells of one column, as the parts that ``joined`` puts one after the other in each row.
Cells: TypeAlias = list[Field | Texts | str]

# For each byte, whether either format may have to quote or escape a name that holds it.
_IS_SPECIAL = np.zeros(256, bool)
_IS_SPECIAL[[*range(32), *b'"\\,']] = True


class ColumnWriter:
    """Writes what ``records.write_records`` would, from whole columns.

    Each method that is named after a type makes one column, and :meth:`write` takes them all.
    ``names`` are those of the graph's vertices.

    >>> import io
    >>> stream = io.BytesIO()
    >>> writer = ColumnWriter(stream, "jsonl", ["exit", "size"], Texts.of("st"))
    >>> writer.write({"exit": writer.names(np.array([1])), "size": writer.numbers(np.array([3]))})
    >>> stream.getvalue()
    b'{"exit": "t", "size": 3}\\n'
    """

    def __init__(
        self, stream: IO[bytes], output_format: str, header: Sequence[str], names: Texts
    ) -> None:
        self.is_json = output_format == "jsonl"
        self._stream = stream
        self._header = header
        self._null = "null" if self.is_json else ""
        self._quote = '"' if self.is_json else ""
        self._names = names
        #: The names as the items of a list.
        self._items = names
        self._names_are_plain = not _IS_SPECIAL[names.data].any()
        if not self._names_are_plain:
            self._names = Texts.of(map(self._escaped, names))
            self._items = self._names
            if not self.is_json:
                self._items = Texts.of(quoted_cell(name, ITEM_BREAKS) for name in names)
        if not self.is_json:
            write_line(stream, tsv_line(header))

    def write(self, columns: Mapping[str, Cells]) -> None:
        self._stream.write(self.lines(columns).data.data)
        self._stream.flush()

    def lines(self, columns: Mapping[str, Cells]) -> Texts:
        """One text a row, each with its line's end."""
        parts: Cells = ["{"] if self.is_json else []
        for place, name in enumerate(self._header):
            if place > 0:
                parts.append(", " if self.is_json else "\t")
            if self.is_json:
                parts.append(f'"{name}": ')
            parts += columns[name]
        parts.append("}\n" if self.is_json else "\n")
        return joined(parts)

    def nulls(self) -> Cells:
        return [self._null]

    def flags(self, flags: Flags) -> Cells:
        return [Field.choice(["false", "true"], flags)]

    def numbers(self, numbers: Array, known: Flags | None = None) -> Cells:
        """Whole numbers. A row that is not ``known`` has a null."""
        if known is None:
            return [number_texts(numbers)]
        cells: Cells = [Field.where(known, number_texts(numbers[known]))]
        if self.is_json:
            cells.append(Field.choice([self._null, ""], known))
        return cells

    def words(self, choices: Sequence[str | None], indices: Array) -> Cells:
        """For each row the choice at its index. None is a null."""
        texts = [
            self._null if choice is None else self._quote + self._escaped(choice) + self._quote
            for choice in choices
        ]
        return [Field.choice(texts, indices)]

    def names(self, vertices: Array) -> Cells:
        return [self._quote, Field(self._names, vertices), self._quote]

    def name_lists(self, vertices: Array, bounds: Longs, *, empty_is_null: bool = False) -> Cells:
        """Row i lists ``vertices[bounds[i]:bounds[i + 1]]``."""
        if not self.is_json:
            lists = Field(self._items, vertices, bounds)
            if self._names_are_plain:
                return [lists]
            return [Texts.of(map(self._escaped, joined([lists])))]
        lists = Field(self._items, vertices, bounds, '", "')
        is_filled = np.diff(bounds) > 0
        if is_filled.all():
            return ['["', lists, '"]']
        empty = self._null if empty_is_null else "[]"
        return [Field.choice([empty, '["'], is_filled), lists, Field.choice(["", '"]'], is_filled)]

    def number_lists(self, numbers: Array, bounds: Longs) -> Cells:
        """Row i lists the whole ``numbers[bounds[i]:bounds[i + 1]]``."""
        return self._listed(Field(number_texts(numbers), None, bounds))

    def decimal_lists(self, numbers: Array, bounds: Longs) -> Cells:
        """The same for numbers to six digits, of which a NaN is a null."""
        return self._listed(decimal_field(numbers, self._null, bounds))

    def legs(self, first: Cells, second: Cells) -> dict[str, Cells]:
        """Two lists of names: the columns ``leg1`` and ``leg2``, or in JSON the field ``legs``."""
        if self.is_json:
            return {"legs": ["[", *first, ", ", *second, "]"]}
        return {"leg1": first, "leg2": second}

    def _listed(self, lists: Field) -> Cells:
        if self.is_json:
            return ["[", lists._replace(between=", "), "]"]
        return [lists]

    def _escaped(self, text: str) -> str:
        """A cell of TSV, or what stands between the quotes in JSON."""
        if self.is_json:
            return json.dumps(text, ensure_ascii=False)[1:-1]
        return quoted_cell(text, CELL_BREAKS)
