"""The difference between two groups in one event, and how sure it is by that event alone.

All is on the scale of the angle asin(√PSI), where sampling n reads has the variance 1 / 4n. The
test is a t-test with a random effect for each replicate, whose variance is estimated by moments,
as in DerSimonian and Laird (1986), https://doi.org/10.1016/0197-2456(86)90046-2.
"""

from __future__ import annotations

from collections.abc import Sequence
from math import asin, sqrt
from typing import NamedTuple

from bubbles.splicing.statistics.replicates import NEARLY_ZERO, Replicate, weighted, weights_of


class Observation(NamedTuple):
    """A replicate's angle, or the difference of the two angles of a pair."""

    angle: float
    #: The variance that sampling the reads gives it.
    sampling: float
    reads: float

    @classmethod
    def of(cls, replicate: Replicate) -> Observation:
        return cls(asin(sqrt(replicate.psi)), 1 / (4 * replicate.reads), replicate.reads)

    @classmethod
    def of_pair(cls, before: Replicate, after: Replicate) -> Observation:
        one = cls.of(before)
        other = cls.of(after)
        reads = min(one.reads, other.reads)
        return cls(other.angle - one.angle, one.sampling + other.sampling, reads)


class Leverage(NamedTuple):
    """How far a difference in 3′ bias can move an event's PSI.

    These are the least and the most kilobases by which the first form's junctions lie further from
    their transcript's 3′ end than the second's.
    """

    least: float
    most: float


class Trial(NamedTuple):
    """An event as the test takes it."""

    #: The replicates of each group. For pairs, ``before`` is empty and ``after`` has their changes.
    before: list[Observation]
    after: list[Observation]
    mean_psi: float
    #: None where other transcripts share the junctions, so that no distance says it.
    leverage: Leverage | None = None
    #: The sampling variance of each form's support, over that of as many reads of its own.
    dispersions: tuple[float, float] = (1, 1)

    @property
    def dispersion(self) -> float:
        """That of PSI, which the rarer form's noise moves most."""
        first, second = self.dispersions
        return first * (1 - self.mean_psi) + second * self.mean_psi


class Difference(NamedTuple):
    """The second group's mean angle less the first's."""

    size: float
    variance: float
    freedom: float

    @property
    def p(self) -> float:
        from scipy.special import stdtr

        return float(2 * stdtr(self.freedom, -abs(self.size) / sqrt(self.variance)))


def own_difference(before: Sequence[Observation], after: Sequence[Observation]) -> Difference:
    """The groups share one scatter, so it takes three replicates in all.

    For pairs, ``before`` is empty and ``after`` has their differences. It takes two pairs.

    >>> pairs = [Observation(angle, 0, 100) for angle in (0.1, 0.2, 0.3)]
    >>> round(own_difference([], pairs).p, 3)
    0.074
    """
    groups = [_Group.of(observations) for observations in (before, after) if observations]
    room = max(sum(group.room for group in groups), NEARLY_ZERO)
    scatter = max(0.0, sum(group.excess for group in groups) / room)
    variance = sum(group.sampling + scatter * group.concentration for group in groups)
    baseline = groups[0].mean if before else 0
    return Difference(groups[-1].mean - baseline, variance, len(before) + len(after) - len(groups))


class _Group(NamedTuple):
    mean: float
    #: The mean's variance is ``sampling``, plus the scatter times ``concentration``.
    sampling: float
    #: The sum of the squared weights, which is 1 / n for n replicates that weigh alike.
    concentration: float
    #: The squared deviations beyond what sampling explains. Their expectation is scatter × room.
    excess: float
    room: float

    @classmethod
    def of(cls, observations: Sequence[Observation]) -> _Group:
        angles, variances, reads = zip(*observations, strict=True)
        weights = weights_of(reads)
        squares = [weight * weight for weight in weights]
        mean = weighted(angles, weights)
        sampling = weighted(variances, squares)
        concentration = sum(squares)
        deviations = weighted([(angle - mean) ** 2 for angle in angles], weights)
        excess = deviations - (weighted(variances, weights) - sampling)
        size = len(observations)
        return cls(mean, sampling, concentration, size * excess, size * (1 - concentration))
