"""Each gene's best event, for a short list of the genes that are worth a look."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from bubbles.formats.annotations.genes import Gene, GeneKey
from bubbles.splicing.genes.events import Event, GeneTest, numbered_forms
from bubbles.splicing.genes.forms import Form, is_at_an_end
from bubbles.splicing.genes.other_tools import NumberedForms
from bubbles.splicing.genes.support import GeneSupport
from bubbles.splicing.options import SINGLE
from bubbles.splicing.statistics.contrasts import LEAST_OF_RARER_FORM, Screen
from bubbles.splicing.statistics.differences import Trial
from bubbles.splicing.statistics.inclusion import Inclusion, Samples
from bubbles.splicing.statistics.significance import QValues, combined

#: Events are equally telling if their p-values are at most so many times the lowest.
EQUALLY_TELLING = 2


class Ranked(NamedTuple):
    #: As the study lists it, so without new junctions.
    gene: Gene
    event: Event

    @property
    def event_id(self) -> str:
        return self.event.id

    @property
    def delta(self) -> float | None:
        """The contrast's signed difference, or without one the range over the groups."""
        inclusion = self.event.inclusion
        return inclusion.contrast.delta if inclusion.contrast else inclusion.delta

    @property
    def q(self) -> float | None:
        """That of the event."""
        contrast = self.event.inclusion.contrast
        return contrast.q if contrast else None

    @property
    def gene_p(self) -> float | None:
        """None if the gene has no event that can be tested."""
        return self.event.gene_test.p if self.event.gene_test else None

    @property
    def gene_q(self) -> float | None:
        return self.event.gene_test.q if self.event.gene_test else None


class Complexity(NamedTuple):
    """Of two events, the one with the lesser is the simpler."""

    is_at_an_end: bool
    sites: int

    @classmethod
    def of(cls, forms: tuple[Form, Form]) -> Complexity:
        return cls(is_at_an_end(forms), len(forms[0].sites) + len(forms[1].sites))


class GeneSurvey(NamedTuple):
    """What the first pass keeps of a gene. Events are given by their numbers."""

    key: GeneKey
    trials: dict[int, Trial]
    complexities: dict[int, Complexity]
    #: If none can be tested: the most telling of those that have reads.
    untested: int | None


def survey_of(gene: Gene, support: GeneSupport, samples: Samples) -> GeneSurvey:
    comparison = samples.comparison
    # Only the single test takes an event of which one form has no reads.
    least = 0 if comparison is not None and comparison.test == SINGLE else LEAST_OF_RARER_FORM
    trials = {}
    complexities = {}
    untested = []
    for number, forms in numbered_forms(gene):
        trial = None
        if comparison and support.may_have(least, forms):
            supports, _ = support.supports(forms)
            trial = comparison.trial([each.replicate for each in supports])
        if isinstance(trial, Trial):
            trials[number] = trial._replace(
                leverage=support.leverage(forms), dispersions=support.dispersions(forms, supports)
            )
            complexities[number] = Complexity.of(forms)
        elif not trials:
            untested.append((number, forms))
    if trials:
        return GeneSurvey(gene.key, trials, complexities, None)
    return GeneSurvey(gene.key, {}, {}, _most_telling(untested, support))


def _most_telling(events: NumberedForms, support: GeneSupport) -> int | None:
    """Among the events whose forms may both have reads, or else the first with any."""
    merits = {}
    others = []
    for number, forms in events:
        if not support.may_have(1, forms):
            others.append((number, forms))
        elif (inclusion := support.inclusion(forms)).support:
            merits[number] = _merit(inclusion)
    if merits:
        return min(merits, key=merits.__getitem__)
    return next((number for number, forms in others if support.inclusion(forms).support), None)


def best_numbers(surveys: Iterable[GeneSurvey], screen: Screen) -> dict[GeneKey, int]:
    """The number of the best event of each gene that has reads."""
    best = {}
    for key, trials, complexities, untested in surveys:
        if trials:
            best[key] = _simplest({n: screen.p_values[key, n] for n in trials}, complexities)
        elif untested is not None:
            best[key] = untested
    return best


def best_of(events: Iterable[Event]) -> Event | None:
    """The best of some events of one gene, if any of them was tested."""
    tested = {}
    p_values = {}
    for event in events:
        if event.inclusion.contrast and event.inclusion.contrast.p is not None:
            tested[event.number] = event
            p_values[event.number] = event.inclusion.contrast.p
    if not tested:
        return None
    complexities = {number: Complexity.of(event.forms) for number, event in tested.items()}
    return tested[_simplest(p_values, complexities)]


def _simplest(p_values: Mapping[int, float], complexities: Mapping[int, Complexity]) -> int:
    """Among the events that are equally telling."""
    limit = EQUALLY_TELLING * min(p_values.values())
    telling = [number for number, p in p_values.items() if p <= limit]
    return min(telling, key=lambda number: (complexities[number], p_values[number], number))


def gene_tests(surveys: Iterable[GeneSurvey], screen: Screen) -> dict[GeneKey, GeneTest]:
    p_values = {
        survey.key: combined(screen.p_values[survey.key, number] for number in survey.trials)
        for survey in surveys
        if survey.trials
    }
    q_values = QValues(p_values.values())
    return {key: GeneTest(p, q_values.of(p)) for key, p in p_values.items()}


def best_first(ranked: Sequence[Ranked]) -> list[Ranked]:
    """By the genes' p-values. Those that could not be tested come last."""

    def order(each: Ranked) -> tuple[bool, float, tuple[float, float]]:
        return each.gene_p is None, each.gene_p or 0, _merit(each.event.inclusion)

    return sorted(ranked, key=order)


def _merit(inclusion: Inclusion) -> tuple[float, float]:
    """Lowest first: by the size of the difference, and then by support."""
    if inclusion.contrast:
        size = abs(inclusion.contrast.delta or 0)
    elif inclusion.differs:
        size = inclusion.delta or 0
    else:
        size = 0
    return -size, -inclusion.support
