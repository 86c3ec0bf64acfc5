"""How much work and memory the tables of one count may take."""

from __future__ import annotations

from collections.abc import Callable
from math import inf

from bubbles.core import limits
from bubbles.core.work import PYTHON_STEP, spend

_MOST_STEPS_BETWEEN_CHECKS = 50_000
# Memory is measured before the steps since the last check can have filled this share of it.
_SHARE_BETWEEN_CHECKS = 0.1
_ENTRY_BYTES = 300


class TooWideError(Exception):
    """The tables need more memory than the limit allows, so this method is of no use."""


class OutOfWorkError(Exception):
    """The tables need more work than was allowed this time."""


class Allowance:
    """Reports the work of a table, and stops it at ``work`` units or at the limit on memory."""

    def __init__(self, work: float = inf) -> None:
        self.work_left = work
        self._most_bytes = limits.COUNT_BYTES.value
        self._steps = 0
        self._check_at = min(
            _MOST_STEPS_BETWEEN_CHECKS, _SHARE_BETWEEN_CHECKS * self._most_bytes / _ENTRY_BYTES
        )

    def take(self, steps: int, count: int, entries: Callable[[], int]) -> None:
        """Account for steps that add at most one entry each.

        ``entries`` tells how many the tables hold, and ``count`` is a typical value of one.
        """
        self._steps += steps
        if self._steps < self._check_at:
            return
        work = self._steps * PYTHON_STEP
        self._steps = 0
        self.work_left -= work
        spend(work)
        if entries() * (_ENTRY_BYTES + count.bit_length() // 7) > self._most_bytes:
            raise TooWideError
        if self.work_left < 0:
            raise OutOfWorkError
