"""Load a kernel as machine code, which is compiled once and then kept on disk.

Importing numba and loading its own cache takes longer than analysing a million vertices. So numba
is imported only to compile, and later runs load the object file with llvmlite alone.
"""

from __future__ import annotations

import ctypes
import sys
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from typing import Any

import llvmlite.binding as llvm
import numpy as np

from bubbles.core import kernel_cache
from bubbles.core.kernel_layouts import Layout

_ENTRY = "bubbles_kernel"
_SCALARS = {"int": ctypes.c_int64, "float": ctypes.c_double}
# An engine owns the memory of its code, so it must live as long as the process.
_engines: list[Any] = []


def load(function: Callable[..., Any], layouts: Layout) -> Callable[..., int]:
    """The kernel as a C function, which takes its arguments flattened."""
    path = kernel_cache.path_of(function, layouts)
    code = kernel_cache.read(path)
    if code is None:
        _announce_compiling()
        code = object_code(function, layouts)
        with suppress(OSError):  # Without a place to write, each run compiles for itself.
            kernel_cache.write(path, code)
    engine = llvm.create_mcjit_compiler(llvm.parse_assembly(""), _machine())
    engine.add_object_file(llvm.ObjectFileRef.from_data(code))
    engine.finalize_object()
    _engines.append(engine)
    prototype = ctypes.CFUNCTYPE(ctypes.c_int64, *_c_types((tuple, layouts)))
    return prototype(engine.get_function_address(_ENTRY))


def object_code(function: Callable[..., Any], layouts: Layout) -> bytes:
    from bubbles.core.compiler import compile_kernel

    helpers = kernel_cache.helpers_of(function)
    return _machine().emit_object(compile_kernel(function, helpers, layouts, _ENTRY))


@cache
def _announce_compiling() -> None:
    if sys.stderr is not None and sys.stderr.isatty():
        print(
            "Compiling, which takes some seconds. `bubbles compile` does all of it in advance.",
            file=sys.stderr,
        )


def _c_types(layout: Layout) -> list[Any]:
    if isinstance(layout, np.dtype):
        return [ctypes.c_void_p, ctypes.c_int64]
    if isinstance(layout, tuple):
        return [c_type for field in layout[1] for c_type in _c_types(field)]
    return [_SCALARS[layout]]


def _machine() -> Any:
    """The architecture's plainest processor, so that the code also runs on every other."""
    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    target = llvm.Target.from_triple(llvm.get_process_triple())
    return target.create_target_machine(opt=3, jit=True)
