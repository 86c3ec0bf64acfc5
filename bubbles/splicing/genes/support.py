"""The support of an event's two forms, where other transcripts may share their junctions.

A form's support is the abundance of the transcripts that follow it, fitted to the junctions at the
event. Coverage changes along a gene, so junctions elsewhere only settle what those leave open.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property
from math import isnan
from statistics import fmean
from typing import NamedTuple, TypeAlias

import numpy as np

from bubbles.core.arrays import Array
from bubbles.core.words import listed
from bubbles.formats.annotations.genes import Gene, Span
from bubbles.splicing.alignments.by_gene import boundaries_of
from bubbles.splicing.genes.bias import kilobases_from_end
from bubbles.splicing.genes.doubts import GeneDoubts
from bubbles.splicing.genes.evidence import GeneEvidence
from bubbles.splicing.genes.forms import Form, is_at_an_end, overlap, retained_introns, span_of
from bubbles.splicing.statistics.abundance_fit import fit, starts
from bubbles.splicing.statistics.differences import Leverage
from bubbles.splicing.statistics.inclusion import (
    AMBIGUOUS,
    Inclusion,
    Samples,
    Support,
    ambiguity_note,
    measure,
)
from bubbles.splicing.statistics.replicates import NEARLY_ZERO

_ROUNDS_AT_EVENT = 40
_ROUNDS_IN_GENE = 100
# Every transcript starts the fit at the event with this share of the gene, so that none is ruled
# out by reads elsewhere.
_FLOOR = 0.001
# The mean of two junctions stands until one has nine times the reads of the other.
_MOST_OVER_WEAKEST = 5
# Doubt about a form with less support than this is no greater than that of sampling.
_FEW_READS = 5
# Less support than this is what the fit has not yet taken from forms that others explain.
_LEAST_SUPPORT = 0.5
_MOST_DISPERSION = 10
# So much of PSI may be RNA that is not spliced yet.
_UNSPLICED_SHARE = 0.02
# Results are rounded, so that the last bits of a sum cannot change them.
_DECIMALS = 6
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


class _Levels(NamedTuple):
    """A form's support, as starts × samples. The first start is the even one."""

    #: With the whole gene's help, and from the features at the event alone.
    informed: Array
    alone: Array

    @property
    def estimates(self) -> list[float]:
        return list(self.informed[0].round(_DECIMALS).tolist())


class GeneSupport:
    """Measures the events of one gene."""

    def __init__(self, gene: Gene, evidence: GeneEvidence, samples: Samples) -> None:
        self._gene = gene
        self._evidence = evidence
        self._samples = samples
        self._doubts = GeneDoubts(gene, evidence, samples.names)
        # In an order of their own, so that the order of a file's lines cannot change a result.
        self._transcripts = sorted(gene.transcripts, key=lambda each: (each.exons, each.id))
        self._columns = {id(each): column for column, each in enumerate(self._transcripts)}
        #: The columns of the transcripts that have each intron.
        self._holders: dict[Span, list[int]] = {}
        for column, transcript in enumerate(self._transcripts):
            for intron in transcript.introns:
                self._holders.setdefault(intron, []).append(column)
        self._fits: dict[tuple[Feature, ...], _Fit] = {}
        self._zeros = [0] * len(samples.names)
        self._is_aligned = evidence.aligned or [False] * len(samples.names)
        self._is_quantified = evidence.quantified or [False] * len(samples.names)

    def inclusion(self, forms: tuple[Form, Form]) -> Inclusion:
        supports, sentences = self.supports(forms)
        return measure(self._samples, supports, " ".join(sentences), is_at_an_end(forms))

    def supports(self, forms: tuple[Form, Form]) -> tuple[list[Support], list[str]]:
        """The forms' support in each sample, and sentences on why it is unknown or in doubt."""
        by_junctions = self._from_features(forms, ([], []))
        by_alignments = by_junctions
        if any(self._is_aligned) and any(boundaries := self._boundaries(forms)):
            by_alignments = self._from_features(forms, boundaries)
        with_gaps = self._samples_with_gaps(forms)
        supports = []
        for sample in range(len(self._samples.names)):
            if sample in with_gaps:
                supports.append(Support(None, None))
            elif self._is_quantified[sample]:
                supports.append(self._from_abundances(forms, sample))
            elif self._is_aligned[sample]:
                supports.append(by_alignments[sample])
            else:
                supports.append(by_junctions[sample])
        sentences = list(self._notes(forms, supports, with_gaps))
        if by_alignments is not by_junctions:
            supports = self._allowing_for_unspliced(supports, boundaries)
        weighed, doubts = self._doubts.weigh(forms, supports)
        return weighed, [*sentences, *doubts]

    def may_have(self, least: float, forms: tuple[Form, Form]) -> bool:
        """False only if a form has less support than this in all samples. It needs no fit."""
        if not least or any(self._is_quantified):
            return True
        if any(self._most_support(form) < least for form in forms if form.introns):
            return False
        return all(self._features(forms))

    def _most_support(self, form: Form) -> float:
        """In all samples together, as the junctions of a form that has some allow it."""
        weakest = sum(map(min, zip(*map(self._reads, form.introns), strict=True)))
        is_shared = any(len(self._holders[each]) > len(form.transcripts) for each in form.introns)
        return weakest if is_shared else _MOST_OVER_WEAKEST * weakest

    def leverage(self, forms: tuple[Form, Form]) -> Leverage | None:
        """None unless the forms can be counted by junctions that are their own."""
        features = self._features(forms)
        if not all(features) or not self._are_private(forms):
            return None
        first, second = map(self._kilobases_from_end, forms, features)
        return Leverage(min(first) - max(second), max(first) - min(second))

    def dispersions(self, forms: tuple[Form, Form], supports: list[Support]) -> tuple[float, float]:
        """How much noisier each form's support is than a count of its own reads would be."""
        counted = [
            (sample, each.first, each.second)
            for sample, each in enumerate(supports)
            if each.replicate and not self._is_quantified[sample]
        ]
        if not counted:
            return 1, 1
        samples, *levels = zip(*counted, strict=True)
        first, second = (
            self._dispersion(form, features, list(samples), fmean(own))
            for form, features, own in zip(forms, self._features(forms), levels, strict=True)
        )
        return first, second

    def _dispersion(
        self, form: Form, features: list[Feature], samples: list[int], support: float
    ) -> float:
        """A form with no feature of its own has a share of others' reads, but all their noise."""
        has, counts = self._matrices(features)
        if (has.sum(axis=1) == len(form.transcripts)).any():
            return 1
        weakest = counts[:, samples].mean(axis=1).min()
        return float(np.clip((weakest + 1) / (support + 1), 1, _MOST_DISPERSION))

    def _kilobases_from_end(self, form: Form, features: list[Feature]) -> list[float]:
        """Of each feature, in each transcript of the form."""
        positions = [each if isinstance(each, int) else each[0] for each in features]
        return [
            kilobases_from_end(self._gene, transcript, position)
            for transcript in form.transcripts
            for position in positions
        ]

    def _are_private(self, forms: tuple[Form, Form]) -> bool:
        """Whether each form with junctions has one that only its own transcripts have."""
        return all(
            any(len(self._holders[intron]) == len(form.transcripts) for intron in form.introns)
            for form in forms
            if form.introns
        )

    def _features(self, forms: tuple[Form, Form]) -> tuple[list[Feature], list[Feature]]:
        """All that counts each form, in a sample with alignments."""
        first, second = self._boundaries(forms)
        return [*forms[0].introns, *first], [*forms[1].introns, *second]

    def _allowing_for_unspliced(
        self, supports: list[Support], boundaries: tuple[list[int], list[int]]
    ) -> list[Support]:
        """Unprocessed RNA looks like a retained intron, so the form that retains may be rarer."""
        below = _UNSPLICED_SHARE if boundaries[0] else 0
        above = _UNSPLICED_SHARE if boundaries[1] else 0
        return [
            each._replace(below=each.below + below, above=each.above + above) if aligned else each
            for each, aligned in zip(supports, self._is_aligned, strict=True)
        ]

    def _samples_with_gaps(self, forms: tuple[Form, Form]) -> set[int]:
        """Those whose table lacks a value that the forms' support rests on."""
        gaps = self._evidence.gaps
        if not gaps:
            return set()
        needed: list[Span | str] = [each.id for form in forms for each in form.transcripts]
        for form in forms:
            needed += form.introns
            if any(len(self._holders[intron]) > len(form.transcripts) for intron in form.introns):
                # The other junctions here settle whose reads the shared ones are.
                low, high = span_of(forms)
                needed += [each for each in self._holders if overlap(each, (low - 1, high + 1))]
        return {sample for key in needed for sample in gaps.get(key, ())}

    def _boundaries(self, forms: tuple[Form, Form]) -> tuple[list[int], list[int]]:
        """For each form, the edges of the introns that it retains."""
        first, second = (
            [edge for intron in introns for edge in boundaries_of(intron)]
            for introns in retained_introns(forms)
        )
        are_counted = all(edge in self._evidence.unspliced for edge in first + second)
        return (first, second) if are_counted else ([], [])

    def _from_features(
        self, forms: tuple[Form, Form], boundaries: tuple[list[int], list[int]]
    ) -> list[Support]:
        """A form with no feature cannot be counted."""
        of_first: list[Feature] = [*forms[0].introns, *boundaries[0]]
        of_second: list[Feature] = [*forms[1].introns, *boundaries[1]]
        if not any(any(self._reads(feature)) for feature in of_first + of_second):
            unread = Support(0 if of_first else None, 0 if of_second else None)
            return [unread] * len(self._samples.names)
        low, high = span_of(forms)
        near = [intron for intron in self._holders if overlap(intron, (low - 1, high + 1))]
        fitted = self._fit((*near, *sorted({*boundaries[0], *boundaries[1]})))
        if not of_first:
            second = self._levels(forms[1], of_second, fitted)
            return [Support(None, reads) for reads in second.estimates]
        first = self._levels(forms[0], of_first, fitted)
        if not of_second:
            return [Support(reads, None) for reads in first.estimates]
        return _with_doubts(first, self._levels(forms[1], of_second, fitted))

    def _levels(self, form: Form, features: list[Feature], fitted: _Fit) -> _Levels:
        columns = [self._columns[id(transcript)] for transcript in form.transcripts]
        rows = [fitted.rows[feature] for feature in features]
        counts = fitted.counts[rows]  # Features × samples.
        weakest = counts.min(axis=0)
        is_shared = fitted.has[rows].sum() > len(rows) * len(columns)
        if is_shared:
            informed = fitted.informed[columns].sum(axis=0)
            alone = fitted.alone[columns].sum(axis=0)
            return _Levels(np.minimum(informed, weakest), np.minimum(alone, weakest))
        # No other transcript has any of its features, but unannotated junctions may lead to them.
        mean = (counts.sum(axis=0) - self._strays(form)) / len(rows)
        level = mean.clip(weakest, _MOST_OVER_WEAKEST * weakest)
        from_each_start = np.broadcast_to(level, fitted.informed.shape[1:])
        return _Levels(from_each_start, from_each_start)

    def _strays(self, form: Form) -> Array:
        """The reads of unannotated junctions at the splice sites inside the form."""
        inner = {site.position for site in form.sites[1:-1]}
        rows = [
            reads
            for (first, last), reads in self._unannotated
            if first - 1 in inner or last + 1 in inner
        ]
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
        """Which transcript has which feature, and each feature's reads in each sample."""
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

    def _notes(
        self, forms: tuple[Form, Form], supports: list[Support], with_gaps: set[int]
    ) -> Iterator[str]:
        if with_gaps:
            names = listed(self._samples.names[sample] for sample in sorted(with_gaps))
            yield f"The table lacks a value that is needed here, so PSI is unknown in {names}."
        ambiguous = [each.is_ambiguous for each in supports]
        if any(ambiguous):
            cause = "other transcripts share their junctions"
            yield ambiguity_note(self._samples, ambiguous, cause)
        elif is_at_an_end(forms) and not self._are_private(forms):
            kinds = zip(supports, self._is_quantified, strict=True)
            if any(each.replicate and not is_quantified for each, is_quantified in kinds):
                yield (
                    "This PSI is rough: the forms start or end apart, "
                    "and other transcripts have every junction of one of them."
                )
        for side, ordinal in enumerate(["first", "second"]):
            uncounted = [
                sample
                for sample, support in enumerate(supports)
                if support[side] is None and not ambiguous[sample] and sample not in with_gaps
            ]
            if any(self._is_quantified[sample] for sample in uncounted):
                yield f"The abundances list no transcript of the {ordinal} form."
            if not all(self._is_quantified[sample] for sample in uncounted):
                yield (
                    f"The {ordinal} form has no junction of its own, "
                    "so junction reads cannot count it."
                )
                if retained_introns(forms)[side]:
                    yield "Alignments can."
        if all(each.first == each.second == 0 for each in supports):
            yield self._why_no_support(forms)

    def _why_no_support(self, forms: tuple[Form, Form]) -> str:
        introns = [*forms[0].introns, *forms[1].introns]
        if all(self._is_quantified):
            return "No transcript of either form is expressed."
        if any(any(self._reads(intron)) for intron in introns):
            return "The reads here follow other forms: neither of these has any of its own."
        if not self._evidence.flipped.isdisjoint(introns):
            return "The junctions match on the other strand, so their reads do not count."
        return "No read crosses a junction of either form."


def _with_doubts(first: _Levels, second: _Levels) -> list[Support]:
    """Each sample's support, with how far fits from other starts put PSI below and above it."""
    psi = first.informed[0] / np.maximum(first.informed[0] + second.informed[0], NEARLY_ZERO)
    in_gene = _shares(first.informed, second.informed, psi)  # Starts × samples.
    in_any_fit = np.concatenate([in_gene, _shares(first.alone, second.alone, psi)])
    ranges = [np.ptp(in_gene, axis=0), psi - in_any_fit.min(axis=0), in_any_fit.max(axis=0) - psi]
    spreads, belows, aboves = np.maximum(ranges, 0).round(_DECIMALS).tolist()
    return list(map(_judged, first.estimates, second.estimates, spreads, belows, aboves))


def _shares(first: Array, second: Array, estimate: Array) -> Array:
    """A fit that leaves both forms nearly empty says little, so it is drawn to the estimate."""
    lacking = np.maximum(_FEW_READS - first - second, 0)
    return (first + lacking * estimate) / (first + second + lacking)


def _judged(first: float, second: float, spread: float, below: float, above: float) -> Support:
    """``spread`` is the range of PSI that the whole gene's junctions allow."""
    if spread > AMBIGUOUS:
        return Support(None, None, below, above)
    if first + second < _LEAST_SUPPORT:
        return _NO_SUPPORT
    return Support(first, second, below, above)
