"""Build millions of lines of text from arrays, with no Python object for each."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from bubbles.core.arrays import Array, Bytes, Ints, Longs, as_ints, longs, offsets_of
from bubbles.core.kernel import kernel, kernel_helper
from bubbles.core.texts import Texts

_POWERS_OF_TEN = 10 ** np.arange(1, 19, dtype=np.int64)
_ZERO = ord("0")


class Field(NamedTuple):
    """A part of every line: line i holds the ``texts`` at ``indices[bounds[i]:bounds[i + 1]]``."""

    texts: Texts
    #: None takes the texts in their order.
    indices: Array | None = None
    #: None takes one index a line.
    bounds: Longs | None = None
    between: str = ","

    @classmethod
    def choice(cls, texts: Sequence[str], indices: Array) -> Field:
        return cls(Texts.of(texts), indices)

    @classmethod
    def where(cls, present: Array, texts: Texts) -> Field:
        """One of the texts, in order, for each line that is marked, and nothing for the others."""
        return cls(texts, None, offsets_of(present))


def joined(parts: Sequence[Field | Texts | str]) -> Texts:
    """One text a line. A string stands in every line, and ``Texts`` has one text for each.

    >>> letters = Field(Texts.of("abc"), np.array([2, 0, 1]), np.array([0, 2, 3]), "+")
    >>> list(joined([number_texts(np.array([7, -20])), ": ", letters, "."]))
    ['7: c+a.', '-20: b.']
    """
    columns: list[tuple[_Packed, Ints, Longs, _Packed]] = []
    before = ""
    for place, part in enumerate(parts):
        if isinstance(part, str):
            before += part
            continue
        field = Field(part) if isinstance(part, Texts) else part
        indices = np.arange(len(field.texts)) if field.indices is None else field.indices
        bounds = np.arange(len(indices) + 1) if field.bounds is None else field.bounds
        rest = [each for each in parts[place + 1 :] if isinstance(each, str)]
        after = "".join(rest) if place + 1 + len(rest) == len(parts) else ""
        marks = _packed(Texts.of([before, field.between, after]))
        columns.append((_packed(field.texts), as_ints(indices), bounds, marks))
        before = ""
    # The first pass only measures the lines, and the second fills them in.
    ends = longs(len(columns[0][2]) - 1)
    for column in columns:
        _append_field.sized(8 * len(column[1]))(*column, ends, np.zeros(0, np.uint8))
    offsets = offsets_of(ends)
    ends = offsets[:-1].copy()
    text = np.empty(offsets[-1], np.uint8)
    for column in columns:
        _append_field.sized(len(text) // 4)(*column, ends, text)
    return Texts(text, offsets)


def number_texts(numbers: Array) -> Texts:
    """Whole numbers in decimal."""
    values = np.ascontiguousarray(numbers, np.int64)
    sizes = np.searchsorted(_POWERS_OF_TEN, np.abs(values), "right") + 1 + (values < 0)
    offsets = offsets_of(sizes)
    text = np.full(offsets[-1], ord("-"), np.uint8)
    _write_digits.sized(2 * len(text))(values, offsets, text)
    return Texts(text, offsets)


def decimal_field(numbers: Array, missing: str, bounds: Longs | None = None) -> Field:
    """Numbers to six digits, with ``missing`` in place of NaN."""
    distinct, indices = np.unique(numbers, return_inverse=True)
    texts = [missing if value != value else f"{value:.6g}" for value in distinct.tolist()]
    return Field(Texts.of(texts), indices, bounds)


class _Packed(NamedTuple):
    data: Bytes  #: the bytes of all texts
    offsets: Longs  #: where each text starts, and then where the last one ends


def _packed(texts: Texts) -> _Packed:
    return _Packed(texts.data, texts.offsets)


@kernel_helper
def _append(data: Bytes, start: int, past: int, text: Bytes, end: int) -> int:
    """Copy some bytes, and give the new end. An empty ``text`` takes none, and so measures."""
    while start < past and end < len(text):
        text[end] = data[start]
        start = start + 1
        end = end + 1
    return end + past - start


@kernel
def _append_field(
    texts: _Packed, indices: Ints, bounds: Longs, marks: _Packed, ends: Longs, text: Bytes
) -> None:
    """Add a field to each line, with the marks before, between and after, and move ``ends`` on."""
    between = marks.offsets[1]
    after = marks.offsets[2]
    past = marks.offsets[3]
    for line in range(len(ends)):
        end = _append(marks.data, 0, between, text, ends[line])
        first = bounds[line]
        for place in range(first, bounds[line + 1]):
            if place > first:
                end = _append(marks.data, between, after, text, end)
            index = indices[place]
            end = _append(texts.data, texts.offsets[index], texts.offsets[index + 1], text, end)
        ends[line] = _append(marks.data, after, past, text, end)


@kernel
def _write_digits(values: Longs, offsets: Longs, text: Bytes) -> None:
    """Write each number's digits from the right. A sign's place is left as it is."""
    for index in range(len(values)):
        rest = abs(values[index])
        for place in range(offsets[index + 1] - 1, offsets[index] - int(values[index] >= 0), -1):
            text[place] = _ZERO + rest % 10
            rest //= 10
