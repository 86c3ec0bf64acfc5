"""Sparse matrices in Matrix Market's coordinate form. Vertices are named from 1."""

from __future__ import annotations

import math

import numpy as np

from bubbles.core.words import counted
from bubbles.formats.builder import Builder, Parsed, last_line_may_be_cut
from bubbles.formats.options import ReadOptions
from bubbles.formats.report import Kind, shown
from bubbles.formats.source import Source


def read(source: Source, options: ReadOptions) -> Parsed:
    banner = source.head.lstrip().partition("\n")[0].lower().split()
    if banner[:3] != ["%%matrixmarket", "matrix", "coordinate"]:
        remedy = "Its first line must start with %%MatrixMarket matrix coordinate."
        raise source.error("this is not a sparse Matrix Market file", remedy, 1)
    builder = Builder(source, options)
    add = builder.arc if banner[4:] in ([], ["general"]) else builder.edge
    size = promised = None
    count = 0
    weights: list[float] = []
    with last_line_may_be_cut(source):
        for line, text in source.lines():
            fields = text.split()
            if not fields or fields[0].startswith("%"):
                continue
            numbers = [int(field) for field in fields[:3] if field.isdecimal() and len(field) < 16]
            if size is None:
                if len(numbers) != 3 or numbers[0] != numbers[1]:
                    remedy = "It must give the rows, as many columns, and the number of entries."
                    raise source.error(f"the size {shown(text)} is not square", remedy, line)
                size, promised = numbers[0], numbers[2]
                continue
            is_entry = len(fields) > 1 and fields[0].isdecimal() and fields[1].isdecimal()
            if (
                not is_entry
                or len(numbers) < 2
                or not 1 <= min(numbers[:2]) <= max(numbers[:2]) <= size
            ):
                remedy = f"It must start with a row and a column from 1 to {size}."
                raise source.error(f"{shown(text)} is not an entry", remedy, line)
            count += 1
            values = [_value(field, source, line) for field in fields[2:4]]
            if any(values) or not values:
                added = add(str(numbers[0]), str(numbers[1]), line) or 1
                weight = values[0] if len(values) == 1 else math.nan
                weights += [weight, -weight if "skew-symmetric" in banner else weight][:added]
                builder.label(added, fields[2:4])
    if promised is not None and promised != count:
        message = f"The file counts {promised:,} entries, but lists {count:,}."
        source.notes.add(Kind.COUNT_MISMATCH, message)
    if size is not None and size > len(builder.numbers):
        idle = counted(size - len(builder.numbers), "vertex", "vertices")
        message = f"Left out, for having no arc: {idle}."
        source.notes.add(Kind.LEFT_OUT, message)
    is_weighted = not options.lean and not np.isnan(weights).all()
    return builder.finish({"weight": np.array(weights)} if is_weighted else None)


def _value(text: str, source: Source, line: int) -> float:
    """Fortran writes an exponent with a D."""
    try:
        return float(text.lower().replace("d", "e"))
    except ValueError:
        message = f"The value {shown(text)} is no number. The entry is an arc without a weight."
        source.notes.add(Kind.UNREAD_WEIGHT, message, line)
        return math.nan
