"""Kernels: one source that runs as plain Python on small inputs and compiled on large ones.

A kernel takes integers, floats, one-dimensional contiguous arrays and NamedTuples of those, and
returns an integer or nothing. To mean the same in both modes, it

- only indexes its arrays and takes their ``len``: no slices, no methods, no allocation, no raise;
- keeps integers within 63 bits, and stores only values that fit the array's type;
- calls only builtins such as ``min`` and ``range``, and functions marked :func:`kernel_helper`.

Compiled code checks no bounds, releases the GIL and cannot be interrupted. So a kernel that can
take more than linear time keeps its state in arrays, and returns after a quota of work.
"""

from __future__ import annotations

import os
from collections.abc import Callable
from functools import update_wrapper
from typing import Any, Generic, ParamSpec, TypeVar

import numpy as np

P = ParamSpec("P")
Function = TypeVar("Function", bound=Callable[..., Any])

# Below this many array elements, plain Python ends sooner than loading machine code would.
COMPILE_FROM = 30_000

HELPERS: list[Callable[..., Any]] = []


def kernel_helper(function: Function) -> Function:
    """Mark a function that kernels call. It follows their rules, and may return a tuple."""
    HELPERS.append(function)
    return function


def compiles(size: int) -> bool:
    """Whether work of this size runs compiled. ``BUBBLES_KERNELS`` forces one mode."""
    mode = os.environ.get("BUBBLES_KERNELS")
    return mode == "compiled" or (mode != "plain" and size >= COMPILE_FROM)


class Kernel(Generic[P]):
    """A callable that picks its mode by its longest array, or by :meth:`sized`."""

    def __init__(self, function: Callable[P, int | None]) -> None:
        self.function = function
        self.has_run_compiled = False
        update_wrapper(self, function)

    def __call__(self, *args: P.args, **kwargs: P.kwargs) -> int:
        return self.sized(_longest(args))(*args, **kwargs)

    def __reduce__(self) -> str:
        return self.function.__qualname__  # A worker finds the kernel by its name.

    def sized(self, size: int) -> Callable[P, int]:
        """The kernel, for work of a size that its arrays do not show."""
        return self._compiled if compiles(size) else self._plain

    def is_cached(self, *args: P.args, **kwargs: P.kwargs) -> bool:
        """Whether its machine code for these arguments is on disk."""
        from bubbles.core.native import is_cached

        return is_cached(self.function, *args, **kwargs)

    def _plain(self, *args: P.args, **kwargs: P.kwargs) -> int:
        function: Callable[..., int | None] = self.function
        return function(*map(_viewed, args), **kwargs) or 0

    def _compiled(self, *args: P.args, **kwargs: P.kwargs) -> int:
        from bubbles.core.native import call

        result = call(self.function, *args, **kwargs)
        self.has_run_compiled = True
        return result


def kernel(function: Callable[P, int | None]) -> Kernel[P]:
    """Make a kernel of a function. Call it with positional arguments."""
    return Kernel(function)


def _longest(values: tuple[Any, ...]) -> int:
    sizes = [len(value) for value in values if isinstance(value, np.ndarray)]
    sizes += [_longest(value) for value in values if isinstance(value, tuple)]
    return max(sizes, default=0)


def _viewed(value: Any) -> Any:
    # A memoryview yields Python numbers: faster than numpy scalars, and they cannot overflow.
    if isinstance(value, np.ndarray):
        # An array from another machine may be unaligned, which only a cast view can index.
        return value.data if value.flags.aligned else value.data.cast("B").cast(value.dtype.char)
    if isinstance(value, tuple):
        return type(value)(*map(_viewed, value))
    return value.item() if isinstance(value, np.generic) else value
