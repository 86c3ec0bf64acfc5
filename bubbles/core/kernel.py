"""Kernels: one source that runs as plain Python on small inputs and compiled on large ones.

A kernel takes integers, floats, one-dimensional contiguous arrays and NamedTuples of those, and
returns an integer or nothing. To mean the same in both modes, it

- only indexes its arrays and takes their ``len``: no slices, no methods, no allocation, no raise;
- keeps integers within 63 bits, and stores only values that fit the array's type;
- calls only builtins such as ``min`` and ``range``, and functions marked :func:`kernel_helper`.

Its annotations name the exact type of every array, as ``Ints`` or ``Ints | Longs`` do, because
``bubbles compile`` makes machine code from them.

Compiled code checks no bounds, releases the GIL and cannot be interrupted. So a kernel that can
take more than linear time keeps its state in arrays, and returns after a quota of work.
"""

from __future__ import annotations

import os
import sys
import threading
import warnings
from collections.abc import Callable
from contextlib import suppress
from enum import Enum, auto
from functools import update_wrapper
from typing import Any, ClassVar, Generic, ParamSpec, TypeVar

import numpy as np

from bubbles.core.errors import SlowKernelWarning, in_one_line
from bubbles.core.kernel_layouts import Layout, flatten

P = ParamSpec("P")
Function = TypeVar("Function", bound=Callable[..., Any])

#: Below this many array elements, plain Python ends sooner than loading machine code would.
COMPILE_FROM = 30_000
#: Below this many it ends sooner than compiling would, which counts on a machine's first run.
FIRST_RUN_COMPILE_FROM = 600_000
#: A size for work that is known to repay compiling.
LARGE = sys.maxsize


class _Backend(Enum):
    """The ways to run a large kernel, the best first."""

    OBJECT_FILE = auto()
    NJIT = auto()
    PYTHON = auto()


def kernel_helper(function: Function) -> Function:
    """Mark a function that kernels call. It follows their rules, and may return a tuple."""
    vars(function)["is_kernel_helper"] = True
    return function


def compiles(size: int) -> bool:
    """Whether work of this size runs compiled. ``BUBBLES_KERNELS`` forces one mode."""
    mode = os.environ.get("BUBBLES_KERNELS")
    if mode == "plain" or Kernel.backend is _Backend.PYTHON:
        return False
    if mode == "compiled" or size >= FIRST_RUN_COMPILE_FROM:
        return True
    if size < COMPILE_FROM:
        return False
    from bubbles.core.kernel_cache import has_lasted

    return has_lasted()


class Kernel(Generic[P]):
    """A callable that picks its mode by its longest array, or by :meth:`sized`."""

    #: The best way that has not failed in this process.
    backend: ClassVar[_Backend] = _Backend.OBJECT_FILE
    _loading: ClassVar[threading.Lock] = threading.Lock()

    def __init__(self, function: Callable[P, int | None]) -> None:
        self.function = function
        #: What runs each layout of arguments, given them as they are and flattened.
        self._loaded: dict[Layout, Callable[[Any, Any], int]] = {}
        update_wrapper(self, function)

    def __call__(self, *args: P.args, **kwargs: P.kwargs) -> int:
        return self.sized(_longest(args))(*args, **kwargs)

    def __reduce__(self) -> str:
        return self.function.__qualname__  # A worker finds the kernel by its name.

    @property
    def has_run_compiled(self) -> bool:
        return bool(self._loaded)

    def sized(self, size: int) -> Callable[P, int]:
        """The kernel, for work of a size that its arrays do not show."""
        return self._compiled if compiles(size) else self._plain

    def is_cached(self, *args: P.args, **kwargs: P.kwargs) -> bool:
        """Whether its machine code for these arguments is on disk."""
        from bubbles.core.kernel_cache import path_of

        try:
            return path_of(self.function, flatten(args, [])[1]).exists()
        except (ImportError, OSError):
            return False

    def _plain(self, *args: Any, **_: Any) -> int:
        function: Callable[..., int | None] = self.function
        return function(*map(_viewed, args)) or 0

    def _compiled(self, *args: Any, **_: Any) -> int:
        words: list[int | float] = []
        layouts = flatten(args, words)[1]
        if layouts not in self._loaded:
            with self._loading:
                if layouts not in self._loaded:
                    self._loaded[layouts] = self._load(layouts, args)
        return self._loaded[layouts](args, words)

    def _load(self, layouts: Layout, args: tuple[Any, ...]) -> Callable[[Any, Any], int]:
        """Try each backend in turn. A release of numba or llvmlite can break them in any way."""
        best = Kernel.backend
        failure = None
        if best is _Backend.OBJECT_FILE:
            try:
                from bubbles.core.native import load

                entry = load(self.function, layouts)
                return lambda _, words: entry(*words)
            except Exception as error:
                failure = error
        run = self._plain
        Kernel.backend = _Backend.PYTHON
        if best is not _Backend.PYTHON:
            with suppress(Exception):
                run = _with_njit(self.function, args)
                Kernel.backend = _Backend.NJIT
        if failure is not None:
            _warn(failure)
        return lambda given, _: run(*given) or 0


def kernel(function: Callable[P, int | None]) -> Kernel[P]:
    """Make a kernel of a function. Call it with positional arguments."""
    return Kernel(function)


def _with_njit(function: Callable[..., Any], args: tuple[Any, ...]) -> Any:
    """The function compiled through numba's public interface alone, anew in each process."""
    import numba
    from numba.extending import register_jitable

    from bubbles.core.kernel_cache import helpers_of

    for helper in helpers_of(function):
        register_jitable(error_model="numpy")(helper)
    compiled = numba.njit(nogil=True, error_model="numpy")(function)
    compiled.compile(tuple(map(numba.typeof, args)))  # This fails now if numba is switched off.
    return compiled


def _warn(failure: Exception) -> None:
    cause = in_one_line(failure)
    instead = (
        "Each run compiles them anew, which takes some seconds"
        if Kernel.backend is _Backend.NJIT
        else "They run as plain Python, which is far slower on large inputs"
    )
    message = (
        f"The kernels cannot be compiled as usual ({cause}). {instead}. "
        "The results are the same. Check that numba is installed, and switched on."
    )
    warnings.warn(message, SlowKernelWarning, stacklevel=1)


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
