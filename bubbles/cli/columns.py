"""Write millions of rows from arrays, with no Python object for each."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Any, BinaryIO, NamedTuple

import numpy as np

from bubbles.cli.rows import write_line, write_rows
from bubbles.core.arrays import Array, Bytes, Flags, Ints, Longs, as_ints, offsets_of
from bubbles.core.joining import Field, joined
from bubbles.core.texts import Texts

_NEEDS_ESCAPE = np.zeros(256, bool)
_NEEDS_ESCAPE[[*range(32), *b'"\\,']] = True
_BOOLEANS = Texts.of(["false", "true"])


class Cells(NamedTuple):
    """One column: row i holds the ``texts`` at ``indices[bounds[i]:bounds[i + 1]]``."""

    kind: str
    texts: Texts
    indices: Ints
    bounds: Longs

    @classmethod
    def single(cls, kind: str, texts: Texts, indices: Array) -> Cells:
        return cls(kind, texts, as_ints(indices), np.arange(len(indices) + 1))

    @classmethod
    def names(cls, names: Texts, vertices: Ints) -> Cells:
        return cls.single("name", names, vertices)

    @classmethod
    def paths(cls, names: Texts, vertices: Ints, sizes: Array) -> Cells:
        return cls("path", names, vertices, offsets_of(sizes))

    @classmethod
    def flags(cls, flags: Flags) -> Cells:
        return cls.single("flag", _BOOLEANS, flags)

    @classmethod
    def numbers(cls, numbers: Ints) -> Cells:
        distinct, indices = np.unique(numbers, return_inverse=True)
        return cls.single("number", Texts.of(map(str, distinct.tolist())), indices)

    def values(self) -> list[Any]:
        texts = list(self.texts.take(self.indices))
        if self.kind == "path":
            return [texts[start:end] for start, end in pairwise(self.bounds.tolist())]
        if self.kind == "flag":
            return [text == "true" for text in texts]
        return list(map(int, texts)) if self.kind == "number" else texts


# What stands before, between and after the texts of a cell in JSON.
_JSON = {"name": ('"', "", '"'), "path": ('["', '", "', '"]')}


class ColumnWriter:
    """TSV or JSON Lines, the same as :func:`write_records` gives.

    The columns ``leg1`` and ``leg2`` are one field in JSON, ``legs``.
    """

    def __init__(
        self, stream: BinaryIO, output_format: str, header: Sequence[str], names: Texts
    ) -> None:
        self._stream, self._format, self._header = stream, output_format, header
        self._names_are_plain = not _NEEDS_ESCAPE[names.data].any()
        if output_format == "tsv":
            write_line(stream, "\t".join(header))

    def write(self, columns: Mapping[str, Cells]) -> None:
        if self._names_are_plain:
            self._stream.write(self._joined([columns[name] for name in self._header]).data)
        else:
            rows = zip(*(columns[name].values() for name in self._header), strict=True)
            write_rows(self._stream, self._format, self._header, map(self._record, rows))
        self._stream.flush()

    def _record(self, row: Sequence[Any]) -> dict[str, Any]:
        record: dict[str, Any] = {}
        for name, value in zip(self._header, row, strict=True):
            if self._format == "jsonl" and name in ("leg1", "leg2"):
                record.setdefault("legs", []).append(value)
            else:
                record[name] = value
        return record

    def _punctuation(self, name: str, kind: str) -> tuple[str, str, str]:
        is_last = name == self._header[-1]
        if self._format == "tsv":
            return "", ",", "\n" if is_last else "\t"
        before, between, after = _JSON.get(kind, ("", "", ""))
        key = {"leg1": '"legs": [', "leg2": ""}.get(name, f'"{name}": ')
        opening = "{" if name == self._header[0] else ""
        closing = ("]" if name == "leg2" else "") + ("}\n" if is_last else ", ")
        return opening + key + before, between, after + closing

    def _joined(self, columns: Sequence[Cells]) -> Bytes:
        parts: list[Field | str] = []
        for name, cells in zip(self._header, columns, strict=True):
            before, between, after = self._punctuation(name, cells.kind)
            parts += before, Field(cells.texts, cells.indices, cells.bounds, between), after
        return joined(parts).data
