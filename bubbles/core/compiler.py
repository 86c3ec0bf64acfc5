"""Compile a kernel with numba into an LLVM module that needs neither numba nor Python to run."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import llvmlite.binding as llvm
import numba
import numpy as np
from numba.extending import intrinsic, register_jitable
from numba.np.arrayobj import populate_array

# Without numba's runtime, arrays are not reference-counted, and nothing can allocate.
_OPTIONS = {"_nrt": False, "error_model": "numpy"}
_registered: set[Callable[..., Any]] = set()


def compile_kernel(
    function: Callable[..., Any],
    helpers: list[Callable[..., Any]],
    layouts: tuple[Any, ...],
    entry: str,
) -> Any:
    """A module whose C function ``entry`` takes each array as an address and a length."""
    if numba.config.DISABLE_JIT:
        raise RuntimeError("NUMBA_DISABLE_JIT is set")
    for helper in set(helpers) - _registered:
        register_jitable(forceinline=True, **_OPTIONS)(helper)
        _registered.add(helper)
    scope = {"array_at": _array_at, "result": _result, "body": numba.njit(**_OPTIONS)(function)}
    parameters: list[Any] = []
    arguments = ", ".join(_rebuilt(layout, parameters, scope) for layout in layouts)
    names = ", ".join(f"p{number}" for number in range(len(parameters)))
    exec(f"def wrapper({names}): return result(body({arguments}))", scope)
    compiled = numba.cfunc(numba.int64(*parameters), **_OPTIONS)(scope["wrapper"])
    module = llvm.parse_assembly(compiled.inspect_llvm())
    module.get_function(compiled.native_name).name = entry
    _keep_only(module, entry)
    return module


@intrinsic
def _array_at(_typing: Any, address: Any, length: Any) -> tuple[Any, Callable[..., Any]]:
    """Like ``numba.carray``, which cannot be used without numba's runtime."""
    array_type = numba.types.Array(address.dtype, 1, "C")

    def generate(context: Any, builder: Any, _signature: Any, args: Any) -> Any:
        array = context.make_array(array_type)(context, builder)
        size = context.get_abi_sizeof(context.get_data_type(address.dtype))
        step = context.get_constant(numba.intp, size)
        populate_array(array, args[0], [args[1]], [step], step, meminfo=None)
        return array._getvalue()

    return array_type(address, length), generate


@register_jitable(**_OPTIONS)
def _result(value: int | None) -> int:
    if value is None:
        return 0
    return value


def _rebuilt(layout: Any, parameters: list[Any], scope: dict[str, Any]) -> str:
    """Python source that rebuilds one argument from the C parameters, which it appends."""
    first = len(parameters)
    if isinstance(layout, np.dtype):
        parameters += numba.types.CPointer(numba.from_dtype(layout)), numba.int64
        return f"array_at(p{first}, p{first + 1})"
    if isinstance(layout, tuple):
        record, fields = layout
        scope[record.__name__] = record
        return f"{record.__name__}({', '.join(_rebuilt(f, parameters, scope) for f in fields)})"
    parameters.append(numba.float64 if layout == "float" else numba.int64)
    return f"p{first}"


def _keep_only(module: Any, entry: str) -> None:
    """Drop what the entry cannot reach, above all the code that reports Python exceptions."""
    for value in [*module.functions, *module.global_variables]:
        if not value.is_declaration and value.name != entry and not value.name.startswith("llvm."):
            value.linkage = "internal"
    machine = llvm.Target.from_triple(module.triple).create_target_machine()
    builder = llvm.create_pass_builder(machine, llvm.create_pipeline_tuning_options(speed_level=1))
    builder.getModulePassManager().run(module, builder)
    needed = [
        value.name
        for value in [*module.functions, *module.global_variables]
        if value.is_declaration and value.name.lstrip("_").startswith(("numba", "NRT", "Py"))
    ]
    if needed:
        raise TypeError(f"A kernel may not raise or allocate, but this one needs {needed}")
