"""Two bubbles whose sum is a bubble, to show what a sum is."""

from __future__ import annotations

from collections.abc import Sequence

from bubbles.algorithms.generators.sums import UndefinedSumError, bubble_sum
from bubbles.core.bubble import Bubble


def addend_for(one: Bubble[int], others: Sequence[Bubble[int]]) -> Bubble[int] | None:
    """The smallest of the others that has a sum with this bubble.

    >>> apart = Bubble([3, 4, 5], [3, 5])
    >>> beside = Bubble([0, 2, 3], [0, 3])
    >>> addend_for(Bubble([0, 1, 3], [0, 3]), [apart, beside]) == beside
    True
    """
    arcs = one.arcs
    for other in sorted(others, key=lambda bubble: sum(bubble.lengths)):
        if other == one or arcs.isdisjoint(other.arcs):
            continue
        try:
            bubble_sum(one, other)
        except UndefinedSumError:
            continue
        return other
    return None
