"""The types of a kernel's arguments. Machine code is made for one such layout at a time."""

from __future__ import annotations

from collections.abc import Callable
from itertools import product
from types import UnionType
from typing import Any, Union, get_args, get_origin, get_type_hints

import numpy as np

#: "int", "float", an array's dtype, or a NamedTuple class with the layouts of its fields.
Layout = Any


def flatten(value: Any, words: list[int | float]) -> Layout:
    """Append the value to ``words`` as C arguments, and return its layout."""
    if isinstance(value, np.ndarray):
        if value.ndim != 1 or not value.flags.c_contiguous:
            raise TypeError("A kernel takes only one-dimensional contiguous arrays")
        words += value.ctypes.data, len(value)
        return value.dtype
    if isinstance(value, tuple):
        return type(value), tuple(flatten(field, words) for field in value)
    if isinstance(value, float):
        words.append(value)
        return "float"
    words.append(int(value))
    return "int"


def declared_layouts(annotated: Callable[..., Any]) -> list[tuple[Layout, ...]]:
    """Every way to call a kernel, or to fill a NamedTuple, that its annotations admit.

    >>> from bubbles.core.arrays import Ints, Longs
    >>> def total(values: Ints | Longs, start: int) -> int: ...
    >>> declared_layouts(total)
    [(dtype('int32'), 'int'), (dtype('int64'), 'int')]
    """
    hints = get_type_hints(annotated)
    hints.pop("return", None)
    try:
        return list(product(*map(_admitted, hints.values())))
    except TypeError as error:
        raise TypeError(f"{annotated.__module__}.{annotated.__name__}: {error}") from None


def _admitted(hint: Any) -> list[Layout]:
    if hint in (int, bool, float):
        return ["float" if hint is float else "int"]
    if get_origin(hint) in (Union, UnionType):
        return [layout for choice in get_args(hint) for layout in _admitted(choice)]
    if hasattr(hint, "_fields"):
        return [(hint, fields) for fields in declared_layouts(hint)]
    while get_args(hint):  # However numpy spells an array's type, the element's comes last.
        hint = get_args(hint)[-1]
    if not (isinstance(hint, type) and issubclass(hint, np.generic)):
        raise TypeError(f"{hint} names no exact type. Write Ints, or Ints | Longs, for example.")
    return [np.dtype(hint)]
