"""Reasons to doubt an event's PSI that its counts alone do not show.

Each doubt names other supports that the two forms might have. If those would move PSI far enough,
the event gets a note, and its interval reaches as far as that other PSI.
"""

from __future__ import annotations

from bisect import bisect_left
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from math import inf
from operator import add
from statistics import median
from typing import NamedTuple, TypeAlias

from bubbles.core.words import listed
from bubbles.formats.annotations.genes import Gene, Span
from bubbles.splicing.alignments.by_gene import boundaries_of
from bubbles.splicing.genes.counts import Reads
from bubbles.splicing.genes.evidence import GeneEvidence
from bubbles.splicing.genes.forms import Form, retained_introns
from bubbles.splicing.statistics.inclusion import Support

Forms: TypeAlias = tuple[Form, Form]

# A doubt is told if it rests on so many reads, and would move PSI by so much.
_LEAST_READS = 10
_LEAST_SHIFT = 0.1
# Aligners of long reads misplace a splice site by up to about so many bases.
_WOBBLE = 6
# Coverage is uneven, but seldom falls this many times below that of the neighbouring reads.
_FAR_BELOW = 10
_SAMPLES_NAMED = 3


class _Rival(NamedTuple):
    """The supports that the forms would have in one sample, if a doubt were borne out."""

    sample: int
    first: float
    second: float
    #: The reads that the doubt is about, and all of their kind at the event.
    doubted: int = 0
    among: int = 0


class _Doubt(NamedTuple):
    rivals: Callable[[Forms, Sequence[Support]], Iterator[_Rival]]
    #: It goes on from "In SAMPLES, ", and may hold the fields ``doubted`` and ``among``.
    sentence: str
    #: If it would move PSI by this much, no PSI is given.
    unknown_from: float = inf


class GeneDoubts:
    """Weighs the events of one gene."""

    def __init__(self, gene: Gene, evidence: GeneEvidence, samples: Sequence[str]) -> None:
        self._evidence = evidence
        self._samples = samples
        self._zeros = [0] * len(samples)
        #: How many of the gene's transcripts have each intron.
        self._holders = Counter(intron for each in gene.transcripts for intron in each.introns)
        self._gapped: dict[tuple[int, tuple[Span, ...]], dict[int, float]] = {}
        self._doubts = [
            _Doubt(
                self._with_dropped,
                "{doubted:,} of {among:,} junction reads here were dropped, as mapping to several "
                "places or poorly. --multimappers and --min-mapq choose which count.",
            ),
            _Doubt(
                self._without_unsure,
                "{doubted:,} of {among:,} junction reads here have a mapping quality of 0, and may "
                "belong elsewhere. --min-mapq 1 drops them.",
            ),
            _Doubt(
                self._with_near_misses,
                "{doubted:,} reads miss a junction of this event by a few bases, as long reads "
                "often do. They count for neither form.",
                unknown_from=0.5,
            ),
            _Doubt(
                self._by_interiors,
                "reads enter the retained intron, but most of it is not covered.",
            ),
            _Doubt(
                self._by_deep_junctions,
                "a form has one junction with few or no reads, though its others have many.",
            ),
        ]

    def weigh(self, forms: Forms, supports: Sequence[Support]) -> tuple[list[Support], list[str]]:
        """The supports, with wider bounds where they are in doubt, and sentences that say why."""
        weighed = list(supports)
        sentences = []
        # Nothing more need be said of a sample whose PSI could be anything.
        settled: set[int] = set()
        for faulty, sentence in self._faults(forms, supports):
            for sample in faulty:
                weighed[sample] = _widened(weighed[sample], shift=None)
            settled.update(faulty)
            sentences.append(self._in(faulty, sentence))
        for doubt in self._doubts:
            told = []
            for rival in doubt.rivals(forms, supports):
                sample = rival.sample
                shift = _shift(supports[sample], rival)
                if sample in settled or (shift is not None and abs(shift) < _LEAST_SHIFT):
                    continue
                told.append(rival)
                weighed[sample] = _widened(weighed[sample], shift)
                if shift is not None and abs(shift) >= doubt.unknown_from:
                    weighed[sample] = weighed[sample]._replace(first=None, second=None)
                    settled.add(sample)
            if told:
                sentence = doubt.sentence.format(
                    doubted=sum(rival.doubted for rival in told),
                    among=sum(rival.among for rival in told),
                )
                sentences.append(self._in([rival.sample for rival in told], sentence))
        return weighed, sentences

    def _faults(self, forms: Forms, supports: Sequence[Support]) -> Iterator[tuple[list[int], str]]:
        """Faults of whole samples. If no sample has a PSI, the event's note says why already."""
        evidence = self._evidence
        if not evidence.misfit_samples and not evidence.wrong_strand_samples:
            return
        if not any(support.replicate for support in supports):
            return
        if evidence.misfit_samples:
            yield list(evidence.misfit_samples), "the reads do not fit the annotation."
        # A junction whose tag gives its strand is counted whatever the library's type is.
        is_flipped = any(not evidence.flipped.isdisjoint(form.introns) for form in forms)
        if evidence.wrong_strand_samples and (is_flipped or any(retained_introns(forms))):
            sentence = "reads are taken for those of the other strand, and do not count."
            yield list(evidence.wrong_strand_samples), sentence

    def _in(self, samples: list[int], sentence: str) -> str:
        if len(samples) > _SAMPLES_NAMED:
            return f"In {len(samples):,} samples, {sentence}"
        return f"In {listed(self._samples[sample] for sample in samples)}, {sentence}"

    def _with_dropped(self, forms: Forms, supports: Sequence[Support]) -> Iterator[_Rival]:
        return self._with_more(forms, supports, self._evidence.dropped)

    def _with_near_misses(self, forms: Forms, supports: Sequence[Support]) -> Iterator[_Rival]:
        return self._with_more(forms, supports, self._near_misses)

    def _with_more(
        self, forms: Forms, supports: Sequence[Support], more: Reads
    ) -> Iterator[_Rival]:
        """As if the junctions had these reads too. A form grows as its weakest junction does."""
        for sample, doubted in self._samples_with(forms, supports, more):
            levels = []
            among = doubted
            for form, level in zip(forms, supports[sample][:2], strict=True):
                own = self._column(self._evidence.junctions, form, sample)
                added = self._column(more, form, sample)
                weakest = min(own, default=0)
                gain = min(map(add, own, added), default=0) - weakest
                share = min(1, (level or 0) / weakest) if weakest else 1
                levels.append((level or 0) + share * gain)
                among += sum(own)
            yield _Rival(sample, levels[0], levels[1], doubted, among)

    def _without_unsure(self, forms: Forms, supports: Sequence[Support]) -> Iterator[_Rival]:
        for sample, doubted in self._samples_with(forms, supports, self._evidence.unsure):
            levels = []
            among = 0
            for form, level in zip(forms, supports[sample][:2], strict=True):
                own = sum(self._column(self._evidence.junctions, form, sample))
                unsure = sum(self._column(self._evidence.unsure, form, sample))
                levels.append((level or 0) * (1 - unsure / max(own, 1)))
                among += own
            yield _Rival(sample, levels[0], levels[1], doubted, among)

    def _by_interiors(self, forms: Forms, supports: Sequence[Support]) -> Iterator[_Rival]:
        """A retained intron has as many reads in its middle as across its edges."""
        evidence = self._evidence
        for side, introns in enumerate(retained_introns(forms) if evidence.interiors else ()):
            for sample in _countable(supports) if introns else ():
                depths = []
                for intron in filter(evidence.interiors.__contains__, introns):
                    depth = median(evidence.interiors[intron][sample])
                    edges = min(evidence.unspliced[at][sample] for at in boundaries_of(intron))
                    if edges >= _LEAST_READS and _FAR_BELOW * depth < edges:
                        depths.append(depth)
                if depths and min(depths) < (supports[sample][side] or 0):
                    yield _with_level(sample, supports[sample], side, min(depths))

    def _by_deep_junctions(self, forms: Forms, supports: Sequence[Support]) -> Iterator[_Rival]:
        for side, form in enumerate(forms):
            if len(form.introns) > 1:
                for sample, level in self._levels_past_a_gap(form).items():
                    support = supports[sample]
                    if None not in support[:2] and level > (support[side] or 0):
                        yield _with_level(sample, support, side, level)

    def _levels_past_a_gap(self, form: Form) -> dict[int, float]:
        """By sample, the reads of a form's own junctions, where just one of all has far fewer.

        Junctions that other transcripts share say nothing of the form. Nor is there a gap where
        the reads leave by a junction that the annotation lacks.
        """
        key = len(form.transcripts), tuple(form.introns)
        if key in self._gapped:
            return self._gapped[key]
        levels = self._gapped[key] = {}
        is_own = [self._holders[intron] == len(form.transcripts) for intron in form.introns]
        rows = [self._evidence.junctions.get(intron, self._zeros) for intron in form.introns]
        for sample, reads in enumerate(zip(*rows, strict=True) if any(is_own) else ()):
            weakest, next_weakest = sorted(reads)[:2]
            if next_weakest < _LEAST_READS or _FAR_BELOW * weakest >= next_weakest:
                continue
            gap = reads.index(weakest)
            own = [count for at, count in enumerate(reads) if is_own[at] and at != gap]
            leaving = self._unannotated_at(form.introns[gap], sample)
            if own and 2 * leaving < median(own):
                levels[sample] = median(own)
        return levels

    def _unannotated_at(self, intron: Span, sample: int) -> int:
        """The reads of the junctions that the gene lacks and that share an end with this one."""
        return sum(
            reads[sample]
            for other, reads in self._evidence.junctions.items()
            if other not in self._holders and (other[0] == intron[0] or other[1] == intron[1])
        )

    @cached_property
    def _near_misses(self) -> Reads:
        """For each intron, the reads of the unannotated junctions that lie nearest to it."""
        introns = sorted(self._holders)
        misses: Reads = {}
        for (first, last), reads in self._evidence.junctions.items():
            if (first, last) in self._holders:
                continue
            begin = bisect_left(introns, (first - _WOBBLE,))
            end = bisect_left(introns, (first + _WOBBLE + 1,))
            near = [
                (abs(intron[0] - first) + abs(intron[1] - last), intron)
                for intron in introns[begin:end]
                if abs(intron[1] - last) <= _WOBBLE
            ]
            if near:
                _, nearest = min(near)
                misses[nearest] = list(map(add, misses.get(nearest, self._zeros), reads))
        return misses

    def _samples_with(
        self, forms: Forms, supports: Sequence[Support], reads: Reads
    ) -> Iterator[tuple[int, int]]:
        """Each sample that has enough of these reads at the forms' junctions, and how many."""
        rows = [reads[intron] for form in forms for intron in form.introns if intron in reads]
        for sample in _countable(supports) if rows else ():
            total = sum(row[sample] for row in rows)
            if total >= _LEAST_READS:
                yield sample, total

    def _column(self, reads: Reads, form: Form, sample: int) -> list[int]:
        return [reads.get(intron, self._zeros)[sample] for intron in form.introns]


def _countable(supports: Sequence[Support]) -> list[int]:
    return [sample for sample, support in enumerate(supports) if None not in support[:2]]


def _with_level(sample: int, support: Support, side: int, level: float) -> _Rival:
    if side == 0:
        return _Rival(sample, level, support.second or 0)
    return _Rival(sample, support.first or 0, level)


def _shift(support: Support, rival: _Rival) -> float | None:
    """How far the rival's PSI lies above the estimate. None if only one of them has reads."""
    total = rival.first + rival.second
    if support.replicate and total:
        return rival.first / total - support.replicate.psi
    return None if support.replicate or total else 0


def _widened(support: Support, shift: float | None) -> Support:
    """Without a shift, any PSI is possible."""
    if not support.replicate:
        return support
    if shift is None:
        return support._replace(below=1, above=1)
    return support._replace(below=max(support.below, -shift), above=max(support.above, shift))
