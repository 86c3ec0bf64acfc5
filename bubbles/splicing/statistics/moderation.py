"""Differences whose variance borrows strength from all events.

A few replicates say little of their scatter. So each event's own is drawn towards the one that
the study's events usually have, as in Smyth (2004), https://doi.org/10.2202/1544-6115.1027.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.special import chdtri, fdtri

from bubbles.core.arrays import Array
from bubbles.splicing.statistics.differences import Difference, Trial

# The usual scatter counts as much as so many degrees of freedom of an event's own. It is the more,
# the more alike the events scatter, as judged by the share of them that scatter most.
_LEAST_PRIOR_FREEDOM = 2
_MOST_PRIOR_FREEDOM = 20
_TAIL = 0.1
# The usual scatter is a standard deviation of log odds, and is sought from 0 to this.
_MOST_SCATTER = 16.0
_BISECTIONS = 24


class _Fit(NamedTuple):
    """Each array has an entry for each event."""

    sizes: Array
    variances: Array
    #: The weighted sum of the squared deviations from each group's mean.
    residuals: Array


class _Observations:
    """Those of all events in one row. The event in place e has the groups 2e and 2e + 1."""

    def __init__(self, trials: Sequence[Trial]) -> None:
        groups = [group for trial in trials for group in (trial.before, trial.after)]
        sizes = np.array([len(group) for group in groups])
        # Each of these four has an entry for each observation.
        self._groups = np.repeat(np.arange(len(groups)), sizes)
        self._angles = np.array([each.angle for group in groups for each in group])
        self._sampling = np.array([each.sampling for group in groups for each in group])
        self._sampling *= np.array([trial.dispersion for trial in trials])[self._groups // 2]
        psi = np.array([trial.mean_psi for trial in trials])[self._groups // 2]
        # The variance of the angle, where that of the log odds is 1.
        self._unit_variance = psi * (1 - psi) / 4
        #: For each event.
        self.freedom = np.maximum(sizes - 1, 0).reshape(-1, 2).sum(axis=1)

    def fit(self, scatter: float) -> _Fit:
        weights = 1 / (self._sampling + scatter**2 * self._unit_variance)
        totals = self._by_group(weights)
        # Pairs leave the first group empty. Its mean is then exactly 0.
        variances = np.divide(1, totals, out=np.zeros_like(totals), where=totals > 0)
        means = self._by_group(weights * self._angles) * variances
        residuals = self._by_group(weights * (self._angles - means[self._groups]) ** 2)
        return _Fit(
            sizes=means[1::2] - means[::2],
            variances=variances[::2] + variances[1::2],
            residuals=residuals[::2] + residuals[1::2],
        )

    def _by_group(self, values: Array) -> Array:
        return np.bincount(self._groups, values, minlength=2 * len(self.freedom))


def moderated_differences(trials: Sequence[Trial]) -> list[Difference]:
    observations = _Observations(trials)
    fit = observations.fit(_usual_scatter(observations))
    prior = _prior_freedom(fit.residuals, observations.freedom)
    freedom = prior + observations.freedom
    variances = fit.variances * (prior + fit.residuals) / freedom
    return list(map(Difference, fit.sizes.tolist(), variances.tolist(), freedom.tolist()))


def _prior_freedom(residuals: Array, freedom: Array) -> int:
    """The highest at which no more events lie in the tail of their F distribution than should."""
    distinct, places = np.unique(freedom, return_inverse=True)
    for prior in range(_MOST_PRIOR_FREEDOM, _LEAST_PRIOR_FREEDOM, -1):
        limits = distinct * fdtri(distinct, prior, 1 - _TAIL)
        if np.mean(residuals > limits[places]) <= _TAIL:
            return prior
    return _LEAST_PRIOR_FREEDOM


def _usual_scatter(observations: _Observations) -> float:
    """The one at which half of the events' residuals exceed the median of their χ² distribution."""
    medians = chdtri(observations.freedom, 0.5)
    low = 0.0
    high = _MOST_SCATTER
    for _ in range(_BISECTIONS):
        middle = (low + high) / 2
        if np.mean(observations.fit(middle).residuals > medians) > 0.5:
            low = middle
        else:
            high = middle
    return low
