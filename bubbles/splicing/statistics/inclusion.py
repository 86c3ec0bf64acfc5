"""Percent spliced in (PSI): the share of the first of two forms, in samples and in groups."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from bubbles.core.errors import OptionError
from bubbles.core.words import listed
from bubbles.splicing.options import SINGLE, EventOptions
from bubbles.splicing.statistics.contrasts import Comparison, Contrast
from bubbles.splicing.statistics.replicates import Replicate, interval, level


def pairing_column(columns: Mapping[str, Mapping[str, str]], wanted: str) -> Mapping[str, str]:
    """Each sample's cell in a column of the table of groups, whose heading may differ in case."""
    if not columns:
        raise OptionError("--paired-by names a column of a table of groups. Give that table.")
    for heading in sorted(columns, key=lambda heading: heading != wanted):
        if heading.casefold() == wanted.casefold():
            return columns[heading]
    headings = listed(map(repr, columns))
    raise OptionError(
        f"The table of groups has no column {wanted!r} to pair by. It has {headings}."
    )


def pairs_of(
    names: Sequence[str], sides: Sequence[tuple[str, Sequence[int]]], cells: Mapping[str, str]
) -> tuple[tuple[int, int], ...]:
    """The places of the two samples, one of each side, that have the same cell.

    >>> pairs_of("abcd", [("A", [0, 1]), ("B", [2, 3])], {"a": "x", "b": "y", "c": "y", "d": "x"})
    ((0, 3), (1, 2))
    """
    before, after = (_places_by_cell(names, *side, cells) for side in sides)
    pairs = tuple((place, after[cell]) for cell, place in before.items() if cell in after)
    if not pairs:
        (one, _), (other, _) = sides
        raise OptionError(
            f"No sample of {one} has the same value as a sample of {other} in the column that "
            "--paired-by names. Name the column that says whose each sample is, such as donor."
        )
    return pairs


def _places_by_cell(
    names: Sequence[str], group: str, places: Sequence[int], cells: Mapping[str, str]
) -> dict[str, int]:
    found: dict[str, int] = {}
    for place in places:
        cell = cells.get(names[place])
        if cell in found:
            raise OptionError(
                f"{names[found[cell]]} and {names[place]} of {group} both have {cell!r} in the "
                "column that --paired-by names. A pair has one sample of each group."
            )
        if cell is not None:
            found[cell] = place
    return found


UNKNOWN = "unknown"
#: Where PSI values this far apart explain the reads equally well, the event is marked.
AMBIGUOUS = 0.2
_FIELDS = ("psi", "psi_low", "psi_high", "first", "second")
CONTRAST_COLUMNS = ("contrast_delta", "p_value", "q_value")
# A note names so many samples, and counts more.
_SAMPLES_NAMED = 3


class Support(NamedTuple):
    """The reads of each form in one sample. None stands for a form that cannot be counted."""

    first: float | None
    second: float | None
    #: How far below and above their PSI others lie that explain the reads as well.
    below: float = 0
    above: float = 0

    @property
    def replicate(self) -> Replicate | None:
        if self.first is None or self.second is None:
            return None
        reads = self.first + self.second
        return Replicate(self.first / reads, reads) if reads else None

    @property
    def is_ambiguous(self) -> bool:
        return self.below + self.above > AMBIGUOUS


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

    @property
    def replicate(self) -> Replicate | None:
        return Support(self.first, self.second).replicate

    def fields(self) -> dict[str, float | None]:
        return {name: _rounded(value) for name, value in zip(_FIELDS, self, strict=True)}


class Samples(NamedTuple):
    names: tuple[str, ...] = ()
    #: The places in ``names`` of each group's samples.
    groups: tuple[tuple[str, tuple[int, ...]], ...] = ()
    #: The same for the two sides of a contrast, or nothing without one.
    sides: tuple[tuple[str, tuple[int, ...]], ...] = ()
    test: str = SINGLE
    #: The places of the two samples of each pair, or None if the samples are independent.
    pairs: tuple[tuple[int, int], ...] | None = None
    #: How unevenly each sample's reads cover a transcript. With none, they count as even.
    unevenness: tuple[float, ...] = ()

    def grouped(self, group_of: Mapping[str, str]) -> Samples:
        members: dict[str, list[int]] = {group: [] for group in group_of.values()}
        for place, name in enumerate(self.names):
            if name in group_of:
                members[group_of[name]].append(place)
        groups = tuple((group, tuple(places)) for group, places in members.items() if places)
        return Samples(self.names, groups)

    def contrasted(self, contrast: Sequence[str] | None) -> Samples:
        """Each side is a group, or else a sample."""
        if contrast is None:
            return self._replace(sides=())
        if not self.names:
            raise OptionError("A contrast compares samples. Give alignments, counts or reads.")
        known: dict[str, tuple[int, ...]] = {name: (at,) for at, name in enumerate(self.names)}
        known |= dict(self.groups)
        for name in contrast:
            if name in known:
                continue
            if self.groups:
                choices = f"The groups are {listed(group for group, _ in self.groups)}."
            else:
                choices = f"Give a table of groups, or name two of {listed(self.names)}."
            raise OptionError(f"There is no group {name!r} to contrast. {choices}")
        if set(known[contrast[0]]) & set(known[contrast[1]]):
            raise OptionError("The two sides of the contrast share a sample. Name two groups.")
        return self._replace(sides=tuple((name, known[name]) for name in contrast))

    def tested(self, options: EventOptions, columns: Mapping[str, Mapping[str, str]]) -> Samples:
        """With the options' test and pairs. ``columns`` are those of the table of groups."""
        pairs = None
        if self.sides and options.paired_by is not None:
            pairs = pairs_of(self.names, self.sides, pairing_column(columns, options.paired_by))
        return self._replace(test=options.test, pairs=pairs)

    @property
    def comparison(self) -> Comparison | None:
        if not self.sides:
            return None
        (_, before), (_, after) = self.sides
        return Comparison(before, after, self.test, self.pairs)

    @property
    def contrast_note(self) -> str:
        """What the test cannot know for lack of replicates or of partners."""
        if self.pairs is not None:
            return self._note_on_pairs(self.pairs)
        alone = [name for name, places in self.sides if len(places) == 1]
        if len(alone) == 2:
            return (
                f"{alone[0]} and {alone[1]} have no replicates, so a difference cannot be told "
                "from the scatter between samples. There is a ΔPSI, but no p-value or q-value."
            )
        if alone:
            return (
                f"{alone[0]} has no replicates, so its scatter is unknown. "
                "The test takes it to be that of the other group."
            )
        return ""

    def _note_on_pairs(self, pairs: Sequence[tuple[int, int]]) -> str:
        if len(pairs) == 1:
            return "One pair cannot show the scatter between pairs. There is no p-value or q-value."
        paired = {place for pair in pairs for place in pair}
        places = [place for _, own in self.sides for place in own]
        if single := [self.names[place] for place in places if place not in paired]:
            return f"The test leaves out the samples without a partner: {listed(single)}."
        return ""

    @property
    def group_of(self) -> dict[str, str]:
        return {self.names[place]: group for group, places in self.groups for place in places}

    @property
    def columns(self) -> list[str]:
        """The keys of :meth:`Inclusion.cells` that hold the levels and the support."""
        if not self.names:
            return []
        columns = ["support"]
        if len(self.groups) > 1:
            columns.append("delta_psi")
        columns += [f"group_{field}:{group}" for group, _ in self.groups for field in _FIELDS]
        columns += [f"{field}:{name}" for name in self.names for field in _FIELDS]
        return columns

    @property
    def last_columns(self) -> list[str]:
        """Its other keys, which come at the end of a table."""
        if not self.names:
            return []
        return ["psi_note", *CONTRAST_COLUMNS] if self.sides else ["psi_note"]

    @property
    def columns_in_words(self) -> list[str]:
        """The contrast in words, which follows all other columns."""
        return ["change", "test_note"] if self.sides else []


class Inclusion(NamedTuple):
    samples: dict[str, Estimate]
    groups: dict[str, Estimate]
    #: Why a PSI is unknown or in doubt, in whole sentences.
    note: str = ""
    contrast: Contrast | None = None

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
        return {
            **self._totals(),
            "samples": {name: estimate.fields() for name, estimate in self.samples.items()},
            "groups": {name: estimate.fields() for name, estimate in self.groups.items()},
            **self._last_fields(),
        }

    def cells(self, unknown: str | None = UNKNOWN) -> dict[str, Any]:
        """Flat, for a table."""
        cells = self._totals()
        for prefix, estimates in ("group_", self.groups), ("", self.samples):
            for name, estimate in estimates.items():
                for field, value in estimate.fields().items():
                    cells[f"{prefix}{field}:{name}"] = value
        cells |= self._last_fields()
        return {key: unknown if value is None else value for key, value in cells.items()}

    def _totals(self) -> dict[str, Any]:
        return {"support": _rounded(self.support), "delta_psi": _rounded(self.delta)}

    def _last_fields(self) -> dict[str, Any]:
        fields: dict[str, Any] = {"psi_note": self.note}
        if self.contrast is not None:
            fields["contrast_delta"] = _rounded(self.contrast.delta)
            fields["p_value"] = rounded_probability(self.contrast.p)
            fields["q_value"] = rounded_probability(self.contrast.q)
            fields["test_note"] = self.contrast.note
        return fields


NOT_MEASURED = Inclusion({}, {})


def measure(
    samples: Samples, supports: Sequence[Support], note: str = "", ends_apart: bool = False
) -> Inclusion:
    """From the forms' support in each sample.

    >>> cells = measure(Samples(("a", "b")), [Support(30, 10), Support(0, 0)]).cells()
    >>> cells["psi:a"], cells["psi:b"]
    (0.75, 'unknown')
    """

    def estimate_of(places: Sequence[int]) -> Estimate:
        unevenness = 0.0
        if samples.unevenness:
            unevenness = math.fsum(samples.unevenness[at] for at in places) / len(places)
        return estimate([supports[at] for at in places], unevenness, ends_apart)

    contrast = None
    if comparison := samples.comparison:
        contrast = comparison.contrast([each.replicate for each in supports])
    return Inclusion(
        {name: estimate_of([place]) for place, name in enumerate(samples.names)},
        {group: estimate_of(places) for group, places in samples.groups},
        note,
        contrast,
    )


def estimate(
    supports: Sequence[Support], unevenness: float = 0, ends_apart: bool = False
) -> Estimate:
    """For one sample, or for the replicates of a group, whose support adds up."""
    first = _total(each.first for each in supports)
    second = _total(each.second for each in supports)
    replicates = _replicates(supports)
    if not replicates:
        return Estimate(None, None, None, first, second)
    low, high = interval(replicates, unevenness, ends_apart)
    known = [each for each in supports if each.replicate]
    low -= sum(each.below for each in known) / len(known)
    high += sum(each.above for each in known) / len(known)
    return Estimate(level(replicates), max(0.0, low), min(1.0, high), first, second)


def ambiguity_note(samples: Samples, ambiguous: Sequence[bool], cause: str) -> str:
    """The sentence for an event whose forms the reads of these samples cannot tell apart."""
    names = [name for name, is_so in zip(samples.names, ambiguous, strict=True) if is_so]
    if not names:
        return ""
    if len(names) == len(samples.names):
        where = ""
    elif len(names) <= _SAMPLES_NAMED:
        where = f" in {listed(names)}"
    else:
        where = f" in {len(names)} samples"
    return f"The reads cannot tell the two forms apart{where}: {cause}."


def _replicates(supports: Iterable[Support]) -> list[Replicate]:
    return [replicate for each in supports if (replicate := each.replicate)]


def _total(values: Iterable[float | None]) -> float | None:
    known = [value for value in values if value is not None]
    return sum(known) if known else None


def rounded_probability(value: float | None) -> float | None:
    return None if value is None else float(f"{value:.6g}")


def _rounded(value: float | None) -> float | None:
    if value is None:
        return None
    value = round(value, 4) + 0  # Adding turns -0.0 into 0.0.
    return int(value) if value > 1 and value == int(value) else value
