"""The support of an event's two forms, where other transcripts may share their junctions.

Each count is taken as Poisson, with the sum of the transcripts that have that junction as its
mean. The fit is by expectation-maximisation, as in Shepp and Vardi (1982),
https://doi.org/10.1109/TMI.1982.4307558.

A form's support is the abundance of the transcripts that follow it, fitted to the junctions at the
event. Coverage changes along a gene, so junctions elsewhere only settle what those leave open.
"""

from __future__ import annotations

import random
from collections.abc import Sequence
from functools import cache, cached_property
from math import exp, isnan
from typing import NamedTuple, TypeAlias

import numpy as np

from bubbles.core.arrays import Array
from bubbles.core.work import PYTHON_STEP, spend
from bubbles.formats.annotations.genes import Gene, Span
from bubbles.splicing.alignments.by_gene import boundaries_of
from bubbles.splicing.genes.evidence import GeneEvidence
from bubbles.splicing.genes.forms import Form, retained_introns, span_of
from bubbles.splicing.statistics.inclusion import (
    AMBIGUOUS,
    Inclusion,
    Samples,
    Support,
    ambiguity_note,
    measure,
)

_UNEVEN_STARTS = 16
# In an uneven start, a transcript has up to e⁵ times more or less than in the even one.
_SPREAD = 5


def fit(has: Array, counts: Array, start: Array, rounds: int) -> Array:
    """``has`` is junctions × transcripts, and ``counts`` junctions × samples.

    ``start`` and the result are transcripts × starts × samples. Transcripts that the counts cannot
    tell apart keep the proportions of the start, and one without a junction keeps its value.

    >>> has = np.array([[1.0, 0], [1, 1]])
    >>> fit(has, np.array([[30.0], [40]]), np.ones((2, 1, 1)), 200).round().ravel().tolist()
    [30.0, 10.0]
    """
    junctions = has.sum(axis=0)
    seen = junctions > 0
    has, fitted = has[:, seen], start.copy()
    shares = has.T / junctions[seen, None]
    levels, targets = start[seen].reshape(has.shape[1], -1), np.tile(counts, start.shape[1])
    for _ in range(rounds):
        levels *= shares @ (targets / (has @ levels + 1e-12))
    spend(rounds * (20 * PYTHON_STEP + has.size * targets.shape[1] // 10))
    fitted[seen] = levels.reshape(-1, *start.shape[1:])
    return fitted


@cache
def starts(transcripts: int) -> Array:
    """The even start, then uneven ones. Where fits from those differ, the counts leave it open."""
    draw = random.Random(0)
    rows = [
        [exp(_SPREAD * (2 * draw.random() - 1)) for _ in range(_UNEVEN_STARTS // 2)]
        for _ in range(transcripts)
    ]
    return np.array([[1, *row, *(1 / value for value in row)] for row in rows])[:, :, None]


_ROUNDS_AT_EVENT, _ROUNDS_IN_GENE = 40, 100
# Every transcript starts the fit at the event with this share of the gene, so that none is ruled
# out by reads elsewhere.
_FLOOR = 0.001
# The mean of two junctions stands until one has nine times the reads of the other.
_MOST_OVER_WEAKEST = 5
# Doubt about a form with less support than this is no greater than that of sampling.
_FEW_READS = 5
_NO_SUPPORT = Support(0, 0)

#: An intron, or the last base before a boundary that reads cross unspliced.
Feature: TypeAlias = Span | int


class _Fit(NamedTuple):
    """The features at an event, and the transcripts' abundances that they give."""

    rows: dict[Feature, int]
    #: Features × transcripts, and features × samples.
    has: Array
    counts: Array
    #: Transcripts × starts × samples: from the whole gene's fits, and from these features alone.
    informed: Array
    alone: Array


class GeneSupport:
    """Measures the events of one gene."""

    def __init__(self, gene: Gene, evidence: GeneEvidence, samples: Samples) -> None:
        self._evidence, self._samples = evidence, samples
        # In an order of their own, so that the order of a file's lines cannot change a result.
        self._transcripts = sorted(gene.transcripts, key=lambda each: (each.exons, each.id))
        self._columns = {id(each): at for at, each in enumerate(self._transcripts)}
        self._holders: dict[Span, list[int]] = {}
        for column, transcript in enumerate(self._transcripts):
            for intron in transcript.introns:
                self._holders.setdefault(intron, []).append(column)
        self._fits: dict[tuple[Feature, ...], _Fit] = {}
        self._zeros = [0] * len(samples.names)

    def inclusion(self, forms: tuple[Form, Form]) -> Inclusion:
        evidence, size = self._evidence, len(self._samples.names)
        aligned, quantified = (
            evidence.aligned or [False] * size,
            evidence.quantified or [False] * size,
        )
        by_junctions = self._supports(forms, ([], []))
        retained = self._boundaries(forms) if any(aligned) else ([], [])
        by_alignments = self._supports(forms, retained) if any(retained) else by_junctions
        supports = [
            self._from_abundances(forms, at)
            if quantified[at]
            else (by_alignments if aligned[at] else by_junctions)[at]
            for at in range(size)
        ]
        return measure(self._samples, supports, self._note(forms, supports, quantified))

    def _boundaries(self, forms: tuple[Form, Form]) -> tuple[list[int], list[int]]:
        """For each form, the edges of the introns that it retains."""
        first, second = (
            [at for intron in introns for at in boundaries_of(intron)]
            for introns in retained_introns(forms)
        )
        are_counted = all(at in self._evidence.unspliced for at in first + second)
        return (first, second) if are_counted else ([], [])

    def _supports(
        self, forms: tuple[Form, Form], boundaries: tuple[list[int], list[int]]
    ) -> list[Support]:
        features: list[list[Feature]] = [
            [*form.introns, *own] for form, own in zip(forms, boundaries, strict=True)
        ]
        if not any(any(self._reads(each)) for own in features for each in own):
            return [Support(0 if features[0] else None, 0 if features[1] else None)] * len(
                self._zeros
            )
        low, high = span_of(forms)
        near = [(a, b) for a, b in self._holders if a <= high + 1 and low - 1 <= b]
        fitted = self._fit((*near, *sorted({*boundaries[0], *boundaries[1]})))
        informed, alone = zip(
            *(self._levels(form, own, fitted) for form, own in zip(forms, features, strict=True)),
            strict=True,
        )
        first, second = (levels[0].round(6).tolist() for levels in informed)
        if not all(features):
            return [
                Support(one if features[0] else None, other if features[1] else None)
                for one, other in zip(first, second, strict=True)
            ]
        return list(map(_judged, first, second, *_doubts(informed, alone)))

    def _levels(self, form: Form, features: list[Feature], fitted: _Fit) -> tuple[Array, Array]:
        """The form's support from each start, with the whole gene's help and without."""
        columns = [self._columns[id(transcript)] for transcript in form.transcripts]
        informed, alone = fitted.informed[columns].sum(axis=0), fitted.alone[columns].sum(axis=0)
        if not features:
            return informed, alone
        rows = [fitted.rows[feature] for feature in features]
        counts = fitted.counts[rows]
        weakest = counts.min(axis=0)
        if fitted.has[rows].sum() > len(rows) * len(columns):
            return np.minimum(informed, weakest), np.minimum(alone, weakest)
        # No other transcript has any of its features, but unannotated junctions may lead to them.
        own = (counts.sum(axis=0) - self._strays(form)) / len(rows)
        level = np.broadcast_to(own.clip(weakest, _MOST_OVER_WEAKEST * weakest), informed.shape)
        return level, level

    def _strays(self, form: Form) -> Array:
        """The reads of unannotated junctions at the splice sites inside the form."""
        inner = {site.position for site in form.sites[1:-1]}
        rows = [reads for (a, b), reads in self._unannotated if a - 1 in inner or b + 1 in inner]
        return np.sum([self._zeros, *rows], axis=0)

    @cached_property
    def _unannotated(self) -> list[tuple[Span, list[int]]]:
        return [pair for pair in self._evidence.junctions.items() if pair[0] not in self._holders]

    def _fit(self, features: tuple[Feature, ...]) -> _Fit:
        if features not in self._fits:
            has, counts = self._matrices(features)
            start = np.concatenate([self._gene_fit, self._starts], axis=1)
            informed, alone = np.split(fit(has, counts, start, _ROUNDS_AT_EVENT), 2, axis=1)
            rows = {feature: row for row, feature in enumerate(features)}
            self._fits[features] = _Fit(rows, has, counts, informed, alone)
        return self._fits[features]

    @cached_property
    def _starts(self) -> Array:
        """Scaled, so that a transcript without a junction weighs about as much as another."""
        _, counts = self._matrices(list(self._holders))
        return starts(len(self._transcripts)) * (counts.max(axis=0) + 1) / len(self._transcripts)

    @cached_property
    def _gene_fit(self) -> Array:
        levels = fit(*self._matrices(list(self._holders)), self._starts, _ROUNDS_IN_GENE)
        return levels + _FLOOR * self._starts[:, :1].sum(axis=0)

    def _matrices(self, features: Sequence[Feature]) -> tuple[Array, Array]:
        has = np.zeros((len(features), len(self._transcripts)))
        for row, feature in enumerate(features):
            if isinstance(feature, int):
                has[row] = [
                    any(start <= feature < end for start, end in transcript.exons)
                    for transcript in self._transcripts
                ]
            else:
                has[row, self._holders[feature]] = 1
        return has, np.array([self._reads(feature) for feature in features], float)

    def _reads(self, feature: Feature) -> list[int]:
        if isinstance(feature, int):
            return self._evidence.unspliced[feature]
        return self._evidence.junctions.get(feature, self._zeros)

    def _from_abundances(self, forms: tuple[Form, Form], sample: int) -> Support:
        def total(form: Form) -> float | None:
            rows = (self._evidence.abundances.get(each.id) for each in form.transcripts)
            known = [row[sample] for row in rows if row and not isnan(row[sample])]
            return sum(known) if known else None

        return Support(total(forms[0]), total(forms[1]))

    def _note(
        self, forms: tuple[Form, Form], supports: list[Support], quantified: Sequence[bool]
    ) -> str:
        ambiguous = [each.is_ambiguous for each in supports]
        notes = [
            ambiguity_note(self._samples, ambiguous, "other transcripts share their junctions")
        ]
        for side, ordinal in enumerate(["first", "second"]):
            lacking = {
                is_quantified
                for each, is_quantified in zip(supports, quantified, strict=True)
                if each[side] is None and not each.is_ambiguous
            }
            if True in lacking:
                notes.append(f"The abundances list no transcript of the {ordinal} form.")
            if False in lacking:
                remedy = " Alignments can." * bool(retained_introns(forms)[side])
                notes.append(
                    f"The {ordinal} form has no junction of its own, "
                    f"so junction reads cannot count it.{remedy}"
                )
        if all(each[:2] == _NO_SUPPORT[:2] for each in supports):
            notes.append(self._why_no_support(forms, all(quantified)))
        return " ".join(filter(None, notes))

    def _why_no_support(self, forms: tuple[Form, Form], is_quantified: bool) -> str:
        introns = [*forms[0].introns, *forms[1].introns]
        if is_quantified:
            return "No transcript of either form is expressed."
        if any(any(self._reads(intron)) for intron in introns):
            return "The reads here follow other forms: neither of these has any of its own."
        if not self._evidence.flipped.isdisjoint(introns):
            return "The junctions match on the other strand, so their reads do not count."
        return "No read crosses a junction of either form."


def _doubts(informed: Sequence[Array], alone: Sequence[Array]) -> tuple[list[float], ...]:
    """For each sample: the range of PSI that the whole gene allows, and how far below and above
    the estimate the junctions at the event would allow it."""

    def shares(first: Array, second: Array) -> Array:
        # A fit that leaves both forms nearly empty says nothing of their shares: it is drawn to
        # the estimate.
        lacking = np.maximum(_FEW_READS - first - second, 0)
        return (first + lacking * psi) / (first + second + lacking)

    psi = informed[0][0] / np.maximum(informed[0][0] + informed[1][0], 1e-12)
    in_gene = shares(*informed)
    either = np.concatenate([in_gene, shares(*alone)])
    doubts = np.ptp(in_gene, axis=0), psi - either.min(axis=0), either.max(axis=0) - psi
    return tuple(np.maximum(doubt, 0).round(6).tolist() for doubt in doubts)


def _judged(first: float, second: float, spread: float, below: float, above: float) -> Support:
    if spread > AMBIGUOUS:
        return Support(None, None, below, above)
    # Less than a read is what the fit has not yet taken from forms that others explain.
    return Support(first, second, below, above) if first + second >= 0.5 else _NO_SUPPORT
