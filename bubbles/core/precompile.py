"""Compile every kernel of the package before any is needed."""

from __future__ import annotations

import re
from collections.abc import Iterator
from importlib import import_module
from pathlib import Path
from typing import Any

from bubbles.core import kernel_cache
from bubbles.core.errors import BubblesError, in_one_line
from bubbles.core.kernel import Kernel
from bubbles.core.kernel_layouts import Layout, declared_layouts
from bubbles.core.parallel import HERE, Workers
from bubbles.core.work import progress

_PACKAGE = Path(__file__).parents[1]
# A graph is read before it is analysed, so the app needs these packages' kernels first.
_FIRST = "core", "formats", "algorithms"


def all_kernels() -> Iterator[Kernel[Any]]:
    """Only the modules that hold a kernel are imported, which spares the app's libraries."""
    paths = sorted(path.relative_to(_PACKAGE) for path in _PACKAGE.rglob("*.py"))
    for path in sorted(paths, key=lambda path: (*_FIRST, path.parts[0]).index(path.parts[0])):
        if re.search(rb"^@kernel\b", (_PACKAGE / path).read_bytes(), re.MULTILINE):
            name = ".".join((_PACKAGE.name, *path.with_suffix("").parts)).removesuffix(".__init__")
            for value in vars(import_module(name)).values():
                if isinstance(value, Kernel) and value.function.__module__ == name:
                    yield value


def compile_all(workers: Workers = HERE) -> tuple[int, int]:
    """Fill the cache. Returns how many kernels were compiled, and how many there are."""
    wanted = [(each, form) for each in all_kernels() for form in declared_layouts(each.function)]
    try:
        paths = [kernel_cache.path_of(each.function, form) for each, form in wanted]
    except ImportError as error:
        raise _cannot_compile(error) from error
    missing = {
        path: task for path, task in zip(paths, wanted, strict=True) if not kernel_cache.read(path)
    }
    if missing:
        kernel_cache.prepare_folder()  # A folder that cannot be made is reported before the work.
    codes = workers.map(_object_code, None, missing.values())
    for done, (path, code) in enumerate(zip(missing, codes, strict=True), 1):
        kernel_cache.write(path, code)
        progress("kernels", done, len(missing))
    kernel_cache.mark_as_used()
    return len(missing), len(wanted)


def _object_code(_: None, task: tuple[Kernel[Any], Layout]) -> bytes:
    try:
        from bubbles.core.native import object_code

        return object_code(task[0].function, task[1])
    except Exception as error:  # A release of numba or llvmlite can fail in any way.
        raise _cannot_compile(error) from error


def _cannot_compile(error: Exception) -> BubblesError:
    cause = in_one_line(error)
    return BubblesError(
        f"The kernels cannot be compiled ({cause}). Check that numba is installed, and switched "
        "on. The other commands work without it, but slowly on large inputs."
    )
