"""Percent spliced in (PSI): the share of the first of two forms, in samples and in groups."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from math import sqrt
from typing import Any, NamedTuple

_Z = 1.959964  # 95% of a normal distribution lies within so many standard deviations.
UNKNOWN = "unknown"
_FIELDS = ("psi", "psi_low", "psi_high", "first", "second")


class Estimate(NamedTuple):
    """PSI as a fraction with its 95% interval, or None when unknown, and each form's support."""

    psi: float | None
    low: float | None
    high: float | None
    first: float | None
    second: float | None

    @property
    def support(self) -> float:
        return (self.first or 0) + (self.second or 0)


class Samples(NamedTuple):
    names: tuple[str, ...] = ()
    #: The places in ``names`` of each group's samples.
    groups: tuple[tuple[str, tuple[int, ...]], ...] = ()

    def grouped(self, group_of: Mapping[str, str]) -> Samples:
        members: dict[str, list[int]] = {group: [] for group in group_of.values()}
        for place, name in enumerate(self.names):
            if name in group_of:
                members[group_of[name]].append(place)
        groups = tuple((group, tuple(places)) for group, places in members.items() if places)
        return Samples(self.names, groups)

    @property
    def group_of(self) -> dict[str, str]:
        return {self.names[place]: group for group, places in self.groups for place in places}

    @property
    def columns(self) -> list[str]:
        """The keys of :meth:`Inclusion.cells`."""
        if not self.names:
            return []
        return [
            "support",
            *(["delta_psi"] if len(self.groups) > 1 else []),
            *(f"group_{field}:{group}" for group, _ in self.groups for field in _FIELDS),
            *(f"{field}:{name}" for name in self.names for field in _FIELDS),
        ]


class Inclusion(NamedTuple):
    samples: dict[str, Estimate]
    groups: dict[str, Estimate]

    @property
    def support(self) -> float:
        return sum(estimate.support for estimate in self.samples.values())

    @property
    def delta(self) -> float | None:
        """The highest PSI of a group less the lowest."""
        known = [estimate.psi for estimate in self.groups.values() if estimate.psi is not None]
        return max(known) - min(known) if len(known) > 1 else None

    @property
    def differs(self) -> bool:
        """Whether the intervals of two groups lie apart."""
        lows = [estimate.low for estimate in self.groups.values() if estimate.low is not None]
        highs = [estimate.high for estimate in self.groups.values() if estimate.high is not None]
        return bool(lows) and max(lows) > min(highs)

    def fields(self) -> dict[str, Any]:
        """Nested, for JSON."""
        if not self.samples:
            return {}
        samples, groups = (
            {
                name: dict(zip(_FIELDS, map(_rounded, row), strict=True))
                for name, row in rows.items()
            }
            for rows in self
        )
        totals = {"support": _rounded(self.support), "delta_psi": _rounded(self.delta)}
        return {**totals, "samples": samples, "groups": groups}

    def cells(self, unknown: str | None = UNKNOWN) -> dict[str, Any]:
        """Flat, for a table."""
        values = {"support": self.support, "delta_psi": self.delta}
        for prefix, rows in ("group_", self.groups), ("", self.samples):
            for name, row in rows.items():
                values |= {f"{prefix}{f}:{name}": v for f, v in zip(_FIELDS, row, strict=True)}
        return {key: unknown if v is None else _rounded(v) for key, v in values.items()}


NOT_MEASURED = Inclusion({}, {})


def measure(
    samples: Samples, first: Sequence[float] | None, second: Sequence[float] | None
) -> Inclusion:
    """From each form's support in each sample. None stands for a form that cannot be counted.

    >>> measure(Samples(("a", "b")), [30, 0], [10, 0]).cells()["psi:a"]
    0.75
    >>> measure(Samples(("a", "b")), [30, 0], [10, 0]).cells()["psi:b"]
    'unknown'
    """

    def over(places: Sequence[int]) -> Estimate:
        ones, others = (None if f is None else [f[at] for at in places] for f in (first, second))
        if ones is None or others is None:
            return Estimate(
                None, None, None, *(None if f is None else sum(f) for f in (ones, others))
            )
        return pooled(ones, others)

    return Inclusion(
        {name: over([place]) for place, name in enumerate(samples.names)},
        {group: over(places) for group, places in samples.groups},
    )


def pooled(first: Sequence[float], second: Sequence[float]) -> Estimate:
    """PSI = I / (I + S) over some samples, with Wilson's interval for I + S trials.

    Replicates that scatter more than reads alone would make them count for fewer trials: the
    number is divided by Pearson's χ² per degree of freedom, as in a quasi-binomial model.
    """
    ones, others = sum(first), sum(second)
    if not ones + others:
        return Estimate(None, None, None, ones, others)
    psi = ones / (ones + others)
    covered = [(one, one + other) for one, other in zip(first, second, strict=True) if one + other]
    trials = ones + others
    if len(covered) > 1 and 0 < psi < 1:
        scatter = sum((one - psi * n) ** 2 / (n * psi * (1 - psi)) for one, n in covered)
        trials /= max(1.0, scatter / (len(covered) - 1))
    centre = psi + _Z**2 / (2 * trials)
    reach = _Z * sqrt(psi * (1 - psi) / trials + _Z**2 / (4 * trials**2))
    scale = 1 + _Z**2 / trials
    low, high = max(0.0, (centre - reach) / scale), min(1.0, (centre + reach) / scale)
    return Estimate(psi, min(low, psi), max(high, psi), ones, others)


def _rounded(value: float | None) -> float | None:
    if value is None:
        return None
    return int(value) if value > 1 and value == int(value) else round(value, 4)
