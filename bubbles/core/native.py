"""Run a kernel as machine code, which is compiled once and then kept on disk.

Importing numba and loading its own cache takes longer than analysing a million vertices. So numba
is imported only to compile, and later runs load the object file with llvmlite alone.
"""

from __future__ import annotations

import ctypes
import hashlib
import os
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import llvmlite
import llvmlite.binding as llvm
import numpy as np

from bubbles.core.files import written_whole
from bubbles.core.kernel import HELPERS

# An argument's layout: "int", "float", an array's dtype, or a NamedTuple class and its fields'.
Layout = Any

ENTRY = "bubbles_kernel"
_SCALARS = {"int": ctypes.c_int64, "float": ctypes.c_double}
_DIGEST_BYTES = hashlib.sha256().digest_size
_loaded: dict[tuple[Callable[..., Any], Layout], tuple[Any, Callable[..., int]]] = {}
_loading = threading.Lock()


def call(function: Callable[..., Any], *args: Any) -> int:
    words: list[int | float] = []
    key = function, tuple(_flatten(value, words) for value in args)
    if key not in _loaded:
        with _loading:
            if key not in _loaded:
                _loaded[key] = _load(*key)
    return _loaded[key][1](*words)


def is_cached(function: Callable[..., Any], *args: Any) -> bool:
    """Whether this call would need no compiling."""
    return _cache_path(function, tuple(_flatten(value, []) for value in args)).exists()


def cache_folder() -> Path:
    if chosen := os.environ.get("BUBBLES_CACHE"):
        return Path(chosen)
    return Path(os.environ.get("XDG_CACHE_HOME") or _home() / ".cache") / "bubble-explorer"


def _home() -> Path:
    try:
        return Path.home()
    except RuntimeError:  # A container's user may have none, and then nothing is kept.
        return Path(os.devnull)


def _flatten(value: Any, words: list[int | float]) -> Layout:
    """Append the value as C arguments, and return its layout."""
    if isinstance(value, np.ndarray):
        if value.ndim != 1 or not value.flags.c_contiguous:
            raise TypeError("A kernel takes only one-dimensional contiguous arrays")
        words += value.ctypes.data, len(value)
        return value.dtype
    if isinstance(value, tuple):
        return type(value), tuple(_flatten(field, words) for field in value)
    if isinstance(value, float):
        words.append(value)
        return "float"
    words.append(int(value))
    return "int"


def _c_types(layout: Layout) -> list[Any]:
    if isinstance(layout, np.dtype):
        return [ctypes.c_void_p, ctypes.c_int64]
    if isinstance(layout, tuple):
        return [c_type for field in layout[1] for c_type in _c_types(field)]
    return [_SCALARS[layout]]


def _load(function: Callable[..., Any], layouts: Layout) -> tuple[Any, Callable[..., int]]:
    """The entry point, with the engine that must outlive it."""
    path = _cache_path(function, layouts)
    code = _read_cached(path)
    if code is None:
        from bubbles.core.compiler import compile_kernel

        code = _machine().emit_object(compile_kernel(function, layouts, ENTRY))
        with suppress(OSError):  # Without a place to write, each run compiles for itself.
            path.parent.mkdir(parents=True, exist_ok=True, mode=0o700)
            with written_whole(path) as file:
                file.write(hashlib.sha256(code).digest() + code)
    engine = llvm.create_mcjit_compiler(llvm.parse_assembly(""), _machine())
    engine.add_object_file(llvm.ObjectFileRef.from_data(code))
    engine.finalize_object()
    prototype = ctypes.CFUNCTYPE(ctypes.c_int64, *_c_types((tuple, layouts)))
    return engine, prototype(engine.get_function_address(ENTRY))


def _cache_path(function: Callable[..., Any], layouts: Layout) -> Path:
    return cache_folder() / f"{function.__name__}-{_version(function, layouts)}.o"


def _read_cached(path: Path) -> bytes | None:
    try:
        content = path.read_bytes()
    except OSError:
        return None
    digest, code = content[:_DIGEST_BYTES], content[_DIGEST_BYTES:]
    return code if hashlib.sha256(code).digest() == digest else None


def _version(function: Callable[..., Any], layouts: Layout) -> str:
    """A hash of all that the machine code depends on."""
    facts = function.__qualname__, _field_names(layouts), llvmlite.__version__, _processor()
    digest = hashlib.sha256(repr(facts).encode())
    digest.update(Path(__file__).with_name("compiler.py").read_bytes())
    for part in _with_helpers(function):
        digest.update(_module_source(part.__module__))
        # Constants are compiled in, and may come from another module.
        used = [part.__globals__.get(name) for name in part.__code__.co_names]
        digest.update(repr([value for value in used if isinstance(value, int | float)]).encode())
    return digest.hexdigest()[:24]


def _field_names(layout: Layout) -> Any:
    if isinstance(layout, tuple):
        return [_field_names(part) for part in layout]
    return getattr(layout, "_fields", None) or str(layout)


def _with_helpers(function: Callable[..., Any]) -> list[Callable[..., Any]]:
    found = [function]
    for caller in found:
        for name in caller.__code__.co_names:
            value = caller.__globals__.get(name)
            if callable(value) and value in HELPERS and value not in found:
                found.append(value)
    return found


@cache
def _module_source(module: str) -> bytes:
    return Path(str(sys.modules[module].__file__)).read_bytes()


@cache
def _processor() -> tuple[str, str]:
    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    try:
        features = llvm.get_host_cpu_features().flatten()
    except RuntimeError:  # LLVM cannot list them on every system.
        features = ""
    return llvm.get_host_cpu_name(), features


def _machine() -> Any:
    name, features = _processor()
    target = llvm.Target.from_triple(llvm.get_process_triple())
    return target.create_target_machine(cpu=name, features=features, opt=3, jit=True)
