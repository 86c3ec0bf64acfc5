"""The test between two groups: which events it takes, and their p-values and q-values."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from math import sqrt
from typing import NamedTuple

from bubbles.splicing.options import MODERATED, SINGLE
from bubbles.splicing.statistics.differences import Difference, Observation, Trial, own_difference
from bubbles.splicing.statistics.replicates import Replicate, level
from bubbles.splicing.statistics.significance import QValues

#: The moderated test takes the samples with this much support, and the events whose rarer form
#: has this much in those samples together.
LEAST_SUPPORT = 5
LEAST_OF_RARER_FORM = 10
#: The usual scatter is unsteady if it comes from fewer events.
LEAST_EVENTS = 100
# The standard deviation, in kilobases, of how far the forms' junctions lie apart: beyond what their
# own transcripts show, since the annotation may lack some, and where others share the junctions.
_DOUBT_OF_DISTANCE = 0.35
_UNKNOWN_DISTANCE = 2
_PAIRED = "; its samples are paired"


class Contrast(NamedTuple):
    """The second group's PSI less the first's. Each number is None where it cannot be had."""

    delta: float | None = None
    p: float | None = None
    q: float | None = None
    #: A few words on what p rests on, or on why there is none.
    note: str = ""


class Comparison(NamedTuple):
    """Which samples are compared, and how. Samples are given by their places."""

    before: tuple[int, ...]
    after: tuple[int, ...]
    test: str = SINGLE
    #: A sample of each side for each pair, or None if the samples are independent.
    pairs: tuple[tuple[int, int], ...] | None = None

    def contrast(self, replicates: Sequence[Replicate | None]) -> Contrast:
        """From one event alone. ``replicates`` has None for each sample whose PSI is unknown.

        >>> Comparison((0,), (1,)).contrast([Replicate(0.25, 100), Replicate(0.75, 100)])
        Contrast(delta=0.5, p=None, q=None, note='not tested: too few replicates have reads')
        """
        delta = self.delta(replicates)
        trial = self.trial(replicates)
        if isinstance(trial, str):
            return Contrast(delta, note=f"not tested: {trial}")
        note = "tested alone" if self.test == SINGLE else "tested alone, without the other events"
        if self.pairs is not None:
            note += _PAIRED
        return Contrast(delta, own_difference(trial.before, trial.after).p, note=note)

    def delta(self, replicates: Sequence[Replicate | None]) -> float | None:
        before = _known(replicates, self.before)
        after = _known(replicates, self.after)
        return level(after) - level(before) if before and after else None

    def trial(self, replicates: Sequence[Replicate | None]) -> Trial | str:
        """The event as the test takes it, or else the reason why it cannot be tested."""
        if self.test == MODERATED:
            replicates = [
                each if each and each.reads >= LEAST_SUPPORT else None for each in replicates
            ]
        before, after = self._usable(replicates)
        if not self._are_enough(len(before), len(after)):
            return "too few replicates have reads"
        both = before + after
        first = sum(each.psi * each.reads for each in both)
        second = sum(each.reads for each in both) - first
        if self.test == MODERATED and round(min(first, second), 6) < LEAST_OF_RARER_FORM:
            return f"one form has fewer than {LEAST_OF_RARER_FORM} reads"
        mean_psi = sum(each.psi for each in both) / len(both)
        if self.pairs is not None:
            return Trial([], list(map(Observation.of_pair, before, after)), mean_psi)
        return Trial(list(map(Observation.of, before)), list(map(Observation.of, after)), mean_psi)

    def _usable(
        self, replicates: Sequence[Replicate | None]
    ) -> tuple[list[Replicate], list[Replicate]]:
        """Those of each side that have a PSI. Of pairs, both samples need one."""
        if self.pairs is None:
            return _known(replicates, self.before), _known(replicates, self.after)
        whole = [pair for pair in self.pairs if all(replicates[place] for place in pair)]
        before = _known(replicates, [one for one, _ in whole])
        after = _known(replicates, [other for _, other in whole])
        return before, after

    def _are_enough(self, before: int, after: int) -> bool:
        if self.pairs is not None:
            return before >= 2
        if not before or not after or before + after < 3:
            return False
        if self.test == SINGLE:
            return True
        # One sample stands for its group only if the group has no other.
        return before >= min(2, len(self.before)) and after >= min(2, len(self.after))


def _known(replicates: Sequence[Replicate | None], places: Sequence[int]) -> list[Replicate]:
    return [replicate for place in places if (replicate := replicates[place])]


class Screen:
    """The test of all events of a study, each under a key of the study's choice.

    ``bias`` is the second group's slope of coverage less the first's, per kilobase.
    """

    def __init__(self, test: str, trials: Mapping[Hashable, Trial], bias: float = 0) -> None:
        if test == MODERATED and len(trials) >= LEAST_EVENTS:
            from bubbles.splicing.statistics.moderation import moderated_differences

            differences = moderated_differences(list(trials.values()))
            self.note = f"tested together with {len(trials) - 1:,} other events"
        else:
            differences = [own_difference(each.before, each.after) for each in trials.values()]
            self.note = "tested alone"
            if test == MODERATED:
                self.note += f", since fewer than {LEAST_EVENTS} events vary"
        if any(not trial.before for trial in trials.values()):
            self.note += _PAIRED
        self.p_values: dict[Hashable, float] = {}
        for (key, trial), difference in zip(trials.items(), differences, strict=True):
            if test == MODERATED:
                difference = _beyond_bias(difference, trial, bias)
            self.p_values[key] = difference.p
        self._q_values = QValues(self.p_values.values())

    def applied(self, key: Hashable, contrast: Contrast | None) -> Contrast | None:
        """An event's contrast, with the p-value and the q-value that it has here."""
        if contrast is None or key not in self.p_values:
            return contrast
        p = self.p_values[key]
        return Contrast(contrast.delta, p, self._q_values.of(p), self.note)


def _beyond_bias(difference: Difference, trial: Trial, bias: float) -> Difference:
    """The part of a difference that the groups' unequal 3′ bias cannot explain."""
    # The bias moves the log odds by its product with the distance, and the angle by this much.
    per_kilobase = bias * sqrt(trial.mean_psi * (1 - trial.mean_psi)) / 2
    shifts = [0, *(per_kilobase * distance for distance in trial.leverage or ())]
    explained = min(max(difference.size, min(shifts)), max(shifts))
    doubt = _DOUBT_OF_DISTANCE if trial.leverage else _UNKNOWN_DISTANCE
    variance = difference.variance + (per_kilobase * doubt) ** 2
    return Difference(difference.size - explained, variance, difference.freedom)
