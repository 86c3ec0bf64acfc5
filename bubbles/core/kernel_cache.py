"""Machine code on disk, under names that change with anything that the code depends on."""

from __future__ import annotations

import atexit
import hashlib
import os
import platform
import sys
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path
from types import FunctionType, ModuleType
from typing import Any

from bubbles.core.files import written_whole
from bubbles.core.kernel_layouts import Layout

_DIGEST_BYTES = hashlib.sha256().digest_size
_USED = "used"


def folder() -> Path:
    if chosen := os.environ.get("BUBBLES_CACHE"):
        return Path(chosen)
    return Path(os.environ.get("XDG_CACHE_HOME") or _home() / ".cache") / "bubble-explorer"


def has_lasted() -> bool:
    """Whether an earlier run has left its mark, so that code kept now is likely to be reused."""
    if os.path.exists(folder() / _USED):
        return True
    _mark_at_exit()
    return False


def mark_as_used() -> None:
    with suppress(OSError):
        write(folder() / _USED, b"")


def path_of(function: Callable[..., Any], layouts: Layout) -> Path:
    import llvmlite

    facts = function.__qualname__, _field_names(layouts), llvmlite.__version__
    digest = hashlib.sha256(repr((facts, sys.platform, platform.machine())).encode())
    digest.update(Path(__file__).with_name("compiler.py").read_bytes())
    for part in function, *helpers_of(function):
        digest.update(_module_source(part.__module__))
        # Constants are compiled in, and may come from another module.
        constants = [value for value in _named_in(part) if isinstance(value, int | float)]
        digest.update(repr(constants).encode())
    return folder() / f"{function.__name__}-{digest.hexdigest()[:24]}.o"


def read(path: Path) -> bytes | None:
    """The code, or None if the file is missing or damaged."""
    try:
        content = path.read_bytes()
    except OSError:
        return None
    digest, code = content[:_DIGEST_BYTES], content[_DIGEST_BYTES:]
    return code if hashlib.sha256(code).digest() == digest else None


def prepare_folder() -> None:
    # Others may read it, since a container image is seldom run by the user who built it.
    folder().mkdir(parents=True, exist_ok=True, mode=0o755)


def write(path: Path, code: bytes) -> None:
    prepare_folder()
    with written_whole(path) as file:
        file.write(hashlib.sha256(code).digest() + code)


def helpers_of(function: Callable[..., Any]) -> list[Callable[..., Any]]:
    """The kernel helpers that a function calls, directly or through others."""
    found = [function]
    for caller in found:
        for value in _named_in(caller):
            is_helper = isinstance(value, FunctionType) and hasattr(value, "is_kernel_helper")
            if is_helper and value not in found:
                found.append(value)
    return found[1:]


def _named_in(function: Callable[..., Any]) -> Iterator[Any]:
    """The global values that a function names, as ``VALUE`` or as ``module.VALUE``."""
    names = function.__code__.co_names
    for value in map(function.__globals__.get, names):
        yield from map(vars(value).get, names) if isinstance(value, ModuleType) else [value]


def _field_names(layout: Layout) -> Any:
    if isinstance(layout, tuple):
        return [_field_names(part) for part in layout]
    return getattr(layout, "_fields", None) or str(layout)


@cache
def _module_source(module: str) -> bytes:
    return Path(str(sys.modules[module].__file__)).read_bytes()


@cache
def _mark_at_exit() -> None:
    atexit.register(mark_as_used)


def _home() -> Path:
    try:
        return Path.home()
    except RuntimeError:  # A container's user may have none, and then nothing is kept.
        return Path(os.devnull)
