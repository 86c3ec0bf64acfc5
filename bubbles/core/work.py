"""How long work reports to whoever started it.

Every loop that can run long calls :func:`spend`. The caller's :class:`Meter` may then draw a
progress bar, wait until a user raises the budget, or raise to cancel. With no meter it is free.
A unit of work is one visit of a vertex or an arc in a compiled kernel: a few nanoseconds.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Protocol

# What one step of interpreted Python costs, in units.
PYTHON_STEP = 50


class Meter(Protocol):
    def spend(self, units: int) -> None: ...

    def progress(self, stage: str, done: int, total: int | None) -> None: ...


_meter: ContextVar[Meter | None] = ContextVar("meter", default=None)


@contextmanager
def metered(meter: Meter) -> Iterator[None]:
    """Send the reports of all work in this block, on this thread, to ``meter``."""
    token = _meter.set(meter)
    try:
        yield
    finally:
        _meter.reset(token)


def spend(units: int) -> None:
    if (meter := _meter.get()) is not None:
        meter.spend(units)


def progress(stage: str, done: int = 0, total: int | None = None) -> None:
    """Say how far a stage has come, as in ``progress("sources", 3, 10)``."""
    if (meter := _meter.get()) is not None:
        meter.progress(stage, done, total)
