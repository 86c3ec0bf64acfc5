"""What replicates say together: a group's level, and whether two groups differ.

The test is a t-test with a random effect for each replicate, whose variance is estimated by
moments, as in DerSimonian and Laird (1986), https://doi.org/10.1016/0197-2456(86)90046-2.
The q-values are those of Benjamini and Hochberg (1995),
https://doi.org/10.1111/j.2517-6161.1995.tb02031.x.
"""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterable, Sequence
from functools import cache
from itertools import accumulate
from math import asin, sqrt
from typing import NamedTuple

MODEL = (
    "Two-sided t-test on the arcsine square root of each replicate's PSI, whose variance is that "
    "of sampling its reads plus the scatter between replicates; q is Benjamini–Hochberg's."
)
#: A replicate with this much support has its full weight, and a deeper one has no more.
FULL_WEIGHT = 20
_Z = 1.959964  # 95% of a normal distribution lies within so many standard deviations.
_NEARLY_ZERO = 1e-12
_LEAST_TRIALS = 1e-9
# Another machine may round the last digits of the same p-value otherwise.
_ROUNDING = 1e-9


class Replicate(NamedTuple):
    psi: float
    #: The support of both forms together.
    reads: float


class Contrast(NamedTuple):
    """The second group's PSI less the first's. Each field is None where it cannot be had."""

    delta: float | None = None
    p: float | None = None
    q: float | None = None


def level(replicates: Sequence[Replicate]) -> float:
    """The mean PSI. Only a replicate with few reads counts for less than the others.

    >>> round(level([Replicate(0.1, 100)] * 3 + [Replicate(0.9, 1000)]), 3)
    0.3
    """
    return min(1.0, _mean([each.psi for each in replicates], _weights(replicates)))


def interval(replicates: Sequence[Replicate]) -> tuple[float, float]:
    """The level's 95% interval: Wilson's for the reads, widened to Student's for their scatter."""
    psi = level(replicates)
    weights = _weights(replicates)
    squares = [weight * weight for weight in weights]
    trials = 1 / sum(square / each.reads for square, each in zip(squares, replicates, strict=True))
    if len(replicates) > 1:
        concentration = sum(squares)
        scatter = _mean([(each.psi - psi) ** 2 for each in replicates], weights)
        variance = scatter * concentration / max(1 - concentration, _NEARLY_ZERO)
        if variance > _NEARLY_ZERO:
            widening = (_t_quantile(len(replicates) - 1) / _Z) ** 2
            trials = min(trials, psi * (1 - psi) / (variance * widening))
    return wilson_interval(psi, max(trials, _LEAST_TRIALS))


def wilson_interval(psi: float, trials: float) -> tuple[float, float]:
    centre = psi + _Z**2 / (2 * trials)
    reach = _Z * sqrt(psi * (1 - psi) / trials + _Z**2 / (4 * trials**2))
    scale = 1 + _Z**2 / trials
    low = max(0.0, (centre - reach) / scale)
    high = min(1.0, (centre + reach) / scale)
    return min(psi, low), max(psi, high)


def compare(one: Sequence[Replicate], other: Sequence[Replicate]) -> Contrast:
    """The groups share one scatter, so a p-value takes three replicates in all.

    >>> compare([Replicate(0.25, 100)], [Replicate(0.75, 100)])
    Contrast(delta=0.5, p=None, q=None)
    """
    if not one or not other:
        return Contrast()
    delta = level(other) - level(one)
    freedom = len(one) + len(other) - 2
    if not freedom:
        return Contrast(delta)
    before = _Angles.of(one)
    after = _Angles.of(other)
    room = max(before.room + after.room, _NEARLY_ZERO)
    scatter = max(0.0, (before.excess + after.excess) / room)
    variance = sum(each.sampling + scatter * each.concentration for each in (before, after))
    from scipy.special import stdtr

    t = abs(after.mean - before.mean) / sqrt(variance)
    return Contrast(delta, float(2 * stdtr(freedom, -t)))


class _Angles(NamedTuple):
    """A group on the scale asin(√PSI), where sampling n reads has the variance 1 / 4n."""

    mean: float
    #: The mean's variance is ``sampling``, plus the scatter times ``concentration``.
    sampling: float
    #: The sum of the squared weights, which is 1 / n for n replicates that weigh alike.
    concentration: float
    #: The squared deviations beyond what sampling explains. Their expectation is scatter × room.
    excess: float
    room: float

    @classmethod
    def of(cls, replicates: Sequence[Replicate]) -> _Angles:
        angles = [asin(sqrt(each.psi)) for each in replicates]
        variances = [1 / (4 * each.reads) for each in replicates]
        weights = _weights(replicates)
        squares = [weight * weight for weight in weights]
        mean = _mean(angles, weights)
        sampling = _mean(variances, squares)
        concentration = sum(squares)
        deviations = _mean([(angle - mean) ** 2 for angle in angles], weights)
        excess = deviations - (_mean(variances, weights) - sampling)
        size = len(replicates)
        return cls(mean, sampling, concentration, size * excess, size * (1 - concentration))


class QValues:
    """For the p-values of all tested events.

    >>> QValues([0.01, 0.04, 0.03, 0.5]).of(0.01)
    0.04
    """

    def __init__(self, p_values: Iterable[float]) -> None:
        self._p = sorted(p_values)
        scaled = [p * len(self._p) / rank for rank, p in enumerate(self._p, 1)]
        self._q = list(accumulate(reversed(scaled), min))[::-1]

    def __len__(self) -> int:
        return len(self._p)

    def of(self, p: float | None) -> float | None:
        if p is None or not self._p:
            return None
        place = bisect_left(self._p, p * (1 - _ROUNDING))
        return max(p, self._q[min(place, len(self._q) - 1)])


def _weights(replicates: Sequence[Replicate]) -> list[float]:
    weights = [min(each.reads, FULL_WEIGHT) for each in replicates]
    total = sum(weights)
    return [weight / total for weight in weights]


def _mean(values: Sequence[float], weights: Sequence[float]) -> float:
    return sum(value * weight for value, weight in zip(values, weights, strict=True))


@cache
def _t_quantile(freedom: int) -> float:
    from scipy.special import stdtrit

    return float(stdtrit(freedom, 0.975))
