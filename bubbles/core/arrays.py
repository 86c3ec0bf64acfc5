"""Array types, and the few whole-array operations that several layers need."""

from __future__ import annotations

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Ints: TypeAlias = NDArray[np.int32]
Longs: TypeAlias = NDArray[np.int64]
Bytes: TypeAlias = NDArray[np.uint8]
Flags: TypeAlias = NDArray[np.bool_]
Floats: TypeAlias = NDArray[np.float64]
Array: TypeAlias = NDArray[Any]

#: Stands where the number of a vertex, an arc or a row is expected, and there is none.
ABSENT = -1


def ints(count: int, fill: int = 0) -> Ints:
    """A new array. Zeros cost no memory until they are written."""
    return np.full(count, fill, np.int32) if fill else np.zeros(count, np.int32)


def longs(count: int, fill: int = 0) -> Longs:
    return np.full(count, fill, np.int64) if fill else np.zeros(count, np.int64)


def as_ints(values: Any) -> Ints:
    return np.ascontiguousarray(values, dtype=np.int32)


def offsets_of(lengths: Array) -> Longs:
    """Where each of a row of pieces starts, and then where the last one ends."""
    offsets = longs(len(lengths) + 1)
    np.cumsum(lengths, out=offsets[1:])
    return offsets


def first_places(labels: Array, count: int) -> Ints:
    """Where each of the labels 0 … count − 1 first occurs, or ``len(labels)`` if it does not.

    >>> first_places(np.array([2, 0, 2]), 3).tolist()
    [1, 3, 0]
    """
    first = ints(count, len(labels))
    np.minimum.at(first, labels, np.arange(len(labels), dtype=np.int32))
    return first


def spans(starts: Array, lengths: Array) -> Longs:
    """The ranges ``start .. start + length``, one after another.

    >>> spans(np.array([5, 0]), np.array([2, 3])).tolist()
    [5, 6, 0, 1, 2]
    """
    offsets = offsets_of(lengths)
    return np.repeat(starts - offsets[:-1], lengths) + np.arange(offsets[-1])
