"""From the p-values of many events to q-values, and to one p-value for a gene."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterable
from itertools import accumulate

#: A q-value below this is called significant.
SIGNIFICANT = 0.05


class QValues:
    """Those of Benjamini and Hochberg (1995), https://doi.org/10.1111/j.2517-6161.1995.tb02031.x.

    >>> QValues([0.01, 0.04, 0.03, 0.5]).of(0.01)
    0.04
    """

    def __init__(self, p_values: Iterable[float]) -> None:
        self._p = sorted(p_values)
        self._q = list(accumulate(reversed(_scaled_by_rank(self._p)), min))[::-1]

    def of(self, p: float) -> float:
        """For one of the p-values."""
        return max(p, self._q[bisect_left(self._p, p)])


def combined(p_values: Iterable[float]) -> float:
    """The p-value that any of these events has changed, by Simes' rule.

    It holds for events that restate each other, and an event that is repeated costs nothing.

    >>> combined([0.01, 0.5]), combined([0.01, 0.01])
    (0.02, 0.01)
    """
    return min(_scaled_by_rank(sorted(p_values)))


def _scaled_by_rank(ascending: list[float]) -> list[float]:
    return [p * len(ascending) / rank for rank, p in enumerate(ascending, 1)]
