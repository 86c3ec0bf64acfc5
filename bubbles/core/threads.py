"""Use a second core for independent steps of one analysis. Kernels and numpy release the GIL."""

from __future__ import annotations

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

from bubbles.core.kernel import COMPILE_FROM

A = TypeVar("A")
B = TypeVar("B")


def side_by_side(one: Callable[[], A], other: Callable[[], B], size: int) -> tuple[A, B]:
    """The results of both. For work of a large ``size``, the other runs on a second thread.

    Only the first then reports its progress, and can be paused or cancelled.

    >>> side_by_side(lambda: 1, lambda: 2, size=10**6)
    (1, 2)
    """
    if size < COMPILE_FROM:
        return one(), other()
    with ThreadPoolExecutor(1) as pool:
        pending = pool.submit(other)
        return one(), pending.result()
