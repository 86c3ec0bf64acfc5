"""What replicates say together: a group's level of PSI, and its interval."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache
from math import sqrt
from typing import NamedTuple

#: A replicate with this much support has its full weight, and a deeper one has no more.
FULL_WEIGHT = 20
_Z = 1.959964  # 95% of a normal distribution lies within so many standard deviations.
NEARLY_ZERO = 1e-12
_LEAST_TRIALS = 1e-9
# The variance of PSI's log odds, in units of that of a junction's log count. Two lone junctions
# would give 2. Neighbours show less unevenness than there is, and shared junctions add to it.
_UNEVEN_LOG_ODDS = 4
# Coverage fades towards a transcript's ends, so forms that end apart are never known better.
_MOST_TRIALS_AT_ENDS = 12


class Replicate(NamedTuple):
    psi: float
    #: The support of both forms together.
    reads: float


def level(replicates: Sequence[Replicate]) -> float:
    """The mean PSI. Only a replicate with few reads counts for less than the others.

    >>> round(level([Replicate(0.1, 100)] * 3 + [Replicate(0.9, 1000)]), 3)
    0.3
    """
    return min(
        1.0,
        weighted(
            [each.psi for each in replicates], weights_of([each.reads for each in replicates])
        ),
    )


def interval(
    replicates: Sequence[Replicate], unevenness: float = 0, ends_apart: bool = False
) -> tuple[float, float]:
    """The level's 95% interval: Wilson's for the reads, widened to Student's for their scatter.

    Uneven coverage, and forms that start or end apart, give errors that are the same in every
    replicate. So they limit the number of trials, however many reads or replicates there are.
    """
    psi = level(replicates)
    weights = weights_of([each.reads for each in replicates])
    squares = [weight * weight for weight in weights]
    trials = 1 / sum(square / each.reads for square, each in zip(squares, replicates, strict=True))
    if len(replicates) > 1:
        concentration = sum(squares)
        scatter = weighted([(each.psi - psi) ** 2 for each in replicates], weights)
        variance = scatter * concentration / max(1 - concentration, NEARLY_ZERO)
        if variance > NEARLY_ZERO:
            widening = (_t_quantile(len(replicates) - 1) / _Z) ** 2
            trials = min(trials, psi * (1 - psi) / (variance * widening))
    trials = max(trials, _LEAST_TRIALS)
    smoothed = (psi * trials + 0.5) / (trials + 1)  # A PSI of 0 or 1 is uneven too.
    error = _UNEVEN_LOG_ODDS * unevenness**2 * smoothed * (1 - smoothed)
    if ends_apart:
        error += 1 / _MOST_TRIALS_AT_ENDS
    return wilson_interval(psi, trials / (1 + error * trials))


def wilson_interval(psi: float, trials: float) -> tuple[float, float]:
    centre = psi + _Z**2 / (2 * trials)
    reach = _Z * sqrt(psi * (1 - psi) / trials + _Z**2 / (4 * trials**2))
    scale = 1 + _Z**2 / trials
    low = max(0.0, (centre - reach) / scale)
    high = min(1.0, (centre + reach) / scale)
    return min(psi, low), max(psi, high)


def weights_of(reads: Sequence[float]) -> list[float]:
    weights = [min(own, FULL_WEIGHT) for own in reads]
    total = sum(weights)
    return [weight / total for weight in weights]


def weighted(values: Sequence[float], weights: Sequence[float]) -> float:
    return sum(value * weight for value, weight in zip(values, weights, strict=True))


@cache
def _t_quantile(freedom: int) -> float:
    from scipy.special import stdtrit

    return float(stdtrit(freedom, 0.975))
