"""Sparse matrices in Matrix Market's coordinate form. Vertices are named from 1."""

from __future__ import annotations

import math

import numpy as np

from bubbles.core.words import counted
from bubbles.formats.builder import Builder, Parsed, last_line_may_be_cut
from bubbles.formats.options import ReadOptions
from bubbles.formats.report import Kind, shown
from bubbles.formats.source import Source

_MOST_DIGITS = 15


def read(source: Source, options: ReadOptions) -> Parsed:
    banner = source.head.lstrip().partition("\n")[0].lower().split()
    if banner[:3] != ["%%matrixmarket", "matrix", "coordinate"]:
        remedy = "Its first line must start with %%MatrixMarket matrix coordinate."
        raise source.error("this is not a sparse Matrix Market file", remedy, 1)
    is_symmetric = banner[4:] not in ([], ["general"])
    builder = Builder(source, options)
    size: int | None = None
    stated_count = entry_count = 0
    weights: list[float] = []
    with last_line_may_be_cut(source):
        for line, text in source.lines():
            fields = text.split()
            if not fields or fields[0].startswith("%"):
                continue
            if size is None:
                size, stated_count = _size_and_count(source, text, line)
                continue
            tail, head = _row_and_column(source, text, size, line)
            entry_count += 1
            # A pattern has no value, and a complex number has two.
            values = [_value(field, source, line) for field in fields[2:4]]
            if values and not any(values):
                continue
            if is_symmetric:
                arc_count = builder.edge(tail, head, line)
            else:
                builder.arc(tail, head, line)
                arc_count = 1
            builder.label(arc_count, fields[2:4])
            weight = values[0] if len(values) == 1 else math.nan
            weights.append(weight)
            if arc_count == 2:
                weights.append(-weight if "skew-symmetric" in banner else weight)

    if stated_count != entry_count:
        message = f"The file counts {stated_count:,} entries, but lists {entry_count:,}."
        source.notes.add(Kind.COUNT_MISMATCH, message)
    if size is not None and size > len(builder.numbers):
        idle = counted(size - len(builder.numbers), "vertex", "vertices")
        source.notes.add(Kind.LEFT_OUT, f"Left out, for having no arc: {idle}.")
    is_weighted = not options.lean and not np.isnan(weights).all()
    return builder.finish({"weight": np.array(weights)} if is_weighted else None)


def _whole_numbers(fields: list[str]) -> list[int]:
    return [int(field) for field in fields if field.isdecimal() and len(field) <= _MOST_DIGITS]


def _size_and_count(source: Source, text: str, line: int) -> tuple[int, int]:
    match _whole_numbers(text.split()[:3]):
        case [rows, columns, entries] if rows == columns:
            return rows, entries
    remedy = "It must give the rows, as many columns, and the number of entries."
    raise source.error(f"the size {shown(text)} is not square", remedy, line)


def _row_and_column(source: Source, text: str, size: int, line: int) -> tuple[str, str]:
    match _whole_numbers(text.split()[:2]):
        case [row, column] if 1 <= row <= size and 1 <= column <= size:
            return str(row), str(column)
    remedy = f"It must start with a row and a column from 1 to {size}."
    raise source.error(f"{shown(text)} is not an entry", remedy, line)


def _value(text: str, source: Source, line: int) -> float:
    """Fortran writes an exponent with a D."""
    try:
        return float(text.lower().replace("d", "e"))
    except ValueError:
        message = f"The value {shown(text)} is no number. The entry is an arc without a weight."
        source.notes.add(Kind.UNREAD_WEIGHT, message, line)
        return math.nan
