"""Build millions of lines of text from arrays, with no Python object for each."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from bubbles.core.arrays import Array, Bytes, Ints, Longs, as_ints, longs, offsets_of
from bubbles.core.kernel import kernel, kernel_helper
from bubbles.core.texts import Texts

_POWERS_OF_TEN = 10 ** np.arange(1, 19, dtype=np.int64)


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
    ends, text = offsets[:-1].copy(), np.empty(offsets[-1], np.uint8)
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


def quoted(text: str, separators: str) -> str:
    """The text as a CSV reader expects it: in quotes only if it would otherwise be split."""
    if text.startswith('"') or any(separator in text for separator in separators):
        return '"' + text.replace('"', '""') + '"'
    return text


class _Packed(NamedTuple):
    data: Bytes  #: the bytes of all texts
    offsets: Longs  #: where each text starts, and then where the last one ends


def _packed(texts: Texts) -> _Packed:
    return _Packed(texts.data, texts.offsets)


@kernel_helper
def _append(texts: _Packed, index: int, text: Bytes, end: int) -> int:
    start, length = texts.offsets[index], texts.offsets[index + 1] - texts.offsets[index]
    if len(text):
        for place in range(length):
            text[end + place] = texts.data[start + place]
    return end + length


@kernel
def _append_field(
    texts: _Packed, indices: Ints, bounds: Longs, marks: _Packed, ends: Longs, text: Bytes
) -> None:
    """Add a field to each line, with the marks before, between and after. ``ends`` moves on."""
    for line in range(len(ends)):
        end = _append(marks, 0, text, ends[line])
        for place in range(bounds[line], bounds[line + 1]):
            if place > bounds[line]:
                end = _append(marks, 1, text, end)
            end = _append(texts, indices[place], text, end)
        ends[line] = _append(marks, 2, text, end)


@kernel
def _write_digits(values: Longs, offsets: Longs, text: Bytes) -> None:
    """Write each number's digits from the right. A sign's place is left as it is."""
    for index in range(len(values)):
        rest = abs(values[index])
        for place in range(offsets[index + 1] - 1, offsets[index] - int(values[index] >= 0), -1):
            text[place] = 48 + rest % 10
            rest //= 10
