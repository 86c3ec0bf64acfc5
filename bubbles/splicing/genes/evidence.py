"""All that a study's files say of its genes: reads across junctions and boundaries, or TPM."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from math import isnan
from typing import Any, NamedTuple, TypeVar

import numpy as np

from bubbles.core.arrays import Array, Longs, longs
from bubbles.formats.annotations.genes import Annotation, Gene, Span
from bubbles.splicing.alignments.by_gene import AlignedReads, GeneCounts
from bubbles.splicing.genes.counts import JunctionCounts, Reads, is_opposite
from bubbles.splicing.genes.sample_checks import SampleCheck, SampleChecker
from bubbles.splicing.inputs.abundances import Abundances

Key = TypeVar("Key")
#: For each sample, the places of the files' samples that make it up.
Members = Sequence[Sequence[int]]


class GeneEvidence(NamedTuple):
    """Each list has an entry for each sample."""

    junctions: Reads
    #: The fragments that run on past a splice site, by the last base before it.
    unspliced: Mapping[int, list[int]] = {}
    #: Whether a sample has alignments, and so a count of unspliced fragments.
    aligned: Sequence[bool] = ()
    #: By the transcript's ID. It is NaN in a sample that has none for the transcript.
    abundances: Mapping[str, list[float]] = {}
    #: Whether a sample has abundances in place of reads.
    quantified: Sequence[bool] = ()
    #: The introns that have reads which are known to be of the other strand.
    flipped: frozenset[Span] = frozenset()
    #: The junctions' reads that the rules dropped, and those that count though they may map
    #: elsewhere. Only junctions that have such reads are listed.
    dropped: Reads = {}  # noqa: RUF012 - nothing changes it
    unsure: Reads = {}  # noqa: RUF012
    #: For each intron that reads run into from both sides: samples × probes of its coverage.
    interiors: Mapping[Span, list[list[int]]] = {}
    #: The places of the samples that do not fit the annotation, and of those on the wrong strand.
    misfit_samples: Sequence[int] = ()
    wrong_strand_samples: Sequence[int] = ()
    #: For an intron or a transcript's ID, the places of the samples whose table has a gap there.
    gaps: Mapping[Span | str, list[int]] = {}


class Coverage(NamedTuple):
    #: Whether each sample has alignments.
    samples: list[bool]
    #: The fragments over each base of a stretch of the gene, with a row for each sample.
    depth: Callable[[Span], Longs]


class Evidence:
    """``samples`` are those of the junction tables, then the alignments, then the abundances."""

    def __init__(
        self,
        samples: Sequence[str] = (),
        counts: JunctionCounts | None = None,
        aligned: AlignedReads | None = None,
        abundances: Sequence[Abundances] = (),
    ) -> None:
        self.samples = tuple(samples)
        self.counts = counts
        self.aligned = aligned
        #: One for each sample that has reads, once :meth:`check` has run.
        self.checks: list[SampleCheck] = []
        self._misfits: set[int] = set()
        self._on_wrong_strand: set[int] = set()
        self._abundances = [_ByBareName(table) for table in abundances]
        first_aligned = len(counts.samples) if counts else 0
        #: The places of the samples that have alignments.
        self._aligned = range(first_aligned, first_aligned + len(aligned.files if aligned else ()))

    @property
    def has_reads(self) -> bool:
        return self._aligned.stop > 0

    def check(self, annotation: Annotation, named: Sequence[Gene] = ()) -> None:
        """Compare each sample's reads with the genes that are named, or else with all."""
        checker = SampleChecker(annotation, named)
        self.checks = []
        if self.counts:
            self.checks += checker.check_tables(self.counts, self.samples[: self._aligned.start])
        if self.aligned:
            names = [self.samples[place] for place in self._aligned]
            self.checks += checker.check_alignments(self.aligned, names)
        checks = list(enumerate(self.checks))
        self._misfits = {place for place, check in checks if check.is_misfit}
        self._on_wrong_strand = {place for place, check in checks if check.has_wrong_strand}

    def of(self, gene: Gene, members: Members) -> GeneEvidence:
        #: The reads across each intron, in each of the files' samples.
        rows: dict[Span, Longs] = {}
        flipped: set[Span] = set()
        for (first, last, strand), reads in self.counts.within(gene) if self.counts else ():
            if not is_opposite(strand, gene):
                row = rows.setdefault((first, last), longs(len(self.samples)))
                row[: len(reads)] += reads
            elif reads.any():
                flipped.add((first, last))
        evidence = GeneEvidence(
            junctions={},
            aligned=self._are_aligned(members),
            quantified=self.are_quantified(members),
            misfit_samples=_samples_with(self._misfits, members),
            wrong_strand_samples=_samples_with(self._on_wrong_strand, members),
        )
        if self.aligned:
            counts = self.aligned.of(gene)
            for intron, reads in self._with_reads(counts.introns, counts.counted).items():
                rows[intron] = rows[intron] + reads if intron in rows else reads
            flipped |= counts.flipped
            evidence = self._with_alignments(evidence, counts, members)
        levels = {
            each.id: np.concatenate([np.zeros(self._aligned.stop), *self._levels_of(each.id)])
            for each in (gene.transcripts if self._abundances else ())
        }
        return evidence._replace(
            junctions=_by_sample(rows, members),
            abundances=_by_sample(levels, members),
            flipped=frozenset(flipped),
            gaps={key: _samples_with(own, members) for key, own in self._gaps(gene).items()},
        )

    def are_quantified(self, members: Members) -> list[bool]:
        """Whether each sample has abundances in place of reads."""
        return [min(places) >= self._aligned.stop for places in members]

    def _gaps(self, gene: Gene) -> dict[Span | str, set[int]]:
        """The places of the files' samples that lack a value, for each intron or transcript."""
        gaps: dict[Span | str, set[int]] = {}
        for (first, last, strand), lacks in self.counts.gaps_within(gene) if self.counts else ():
            if not is_opposite(strand, gene):
                gaps.setdefault((first, last), set()).update(np.flatnonzero(lacks).tolist())
        first_sample = self._aligned.stop
        for table in self._abundances:
            for transcript in gene.transcripts:
                if places := table.gaps_of(transcript.id):
                    gaps.setdefault(transcript.id, set()).update(first_sample + at for at in places)
            first_sample += table.sample_count
        return gaps

    def library_sizes(self, members: Members) -> list[int | None]:
        """The mapped alignments of each sample, or None if it is not made of alignments."""
        files = self.aligned.samples if self.aligned else []
        return [
            sum(files[place - self._aligned.start].library_size for place in places)
            if is_aligned
            else None
            for places, is_aligned in zip(members, self._are_aligned(members), strict=True)
        ]

    def coverage(self, gene: Gene, members: Members) -> Coverage | None:
        if (aligned := self.aligned) is None:
            return None

        def depth(span: Span) -> Longs:
            return _summed(self._widened(aligned.depth(gene, span).T), members).T

        return Coverage(self._are_aligned(members), depth)

    def _with_alignments(
        self, evidence: GeneEvidence, counts: GeneCounts, members: Members
    ) -> GeneEvidence:
        unspliced = _summed(self._widened(counts.unspliced), members)
        interiors = _summed(self._widened(counts.interiors), members).transpose(0, 2, 1)
        return evidence._replace(
            unspliced=dict(zip(counts.boundaries, unspliced.tolist(), strict=True)),
            interiors=dict(zip(counts.entered, interiors.tolist(), strict=True)),
            dropped=_by_sample(self._with_reads(counts.introns, counts.dropped), members),
            unsure=_by_sample(self._with_reads(counts.introns, counts.unsure), members),
        )

    def _with_reads(self, introns: list[Span], reads: Longs) -> dict[Span, Longs]:
        """From introns × files of alignments, the rows that are not all zero."""
        widened = self._widened(reads)
        return {introns[row]: widened[row] for row in np.flatnonzero(reads.any(axis=1)).tolist()}

    def _are_aligned(self, members: Members) -> list[bool]:
        return [all(place in self._aligned for place in places) for places in members]

    def _widened(self, values: Array) -> Array:
        """From a last axis of the files of alignments, to one of all ``samples``."""
        widened = np.zeros((*values.shape[:-1], len(self.samples)), values.dtype)
        widened[..., self._aligned.start : self._aligned.stop] = values
        return widened

    def _levels_of(self, transcript: str) -> list[list[float]]:
        return [table.of(transcript) for table in self._abundances]


def names_a_transcript(names: Iterable[str], genes: Iterable[Gene]) -> bool:
    bare = set(map(_bare, names))
    return any(_bare(each.id) in bare for gene in genes for each in gene.transcripts)


class _ByBareName:
    """Tables and annotations differ in whether an ID has its version, or GFF3's prefix."""

    def __init__(self, table: Abundances) -> None:
        self._exact = table.levels
        self.sample_count = len(table.samples)
        self._missing = [np.nan] * self.sample_count
        self._bare = {_bare(name): levels for name, levels in table.levels.items()}

    def of(self, transcript: str) -> list[float]:
        return self._exact.get(transcript) or self._bare.get(_bare(transcript), self._missing)

    def gaps_of(self, transcript: str) -> list[int]:
        """The samples without a value in the transcript's row. One with no row has no gaps."""
        levels = self.of(transcript)
        if levels is self._missing:
            return []
        return [place for place, level in enumerate(levels) if isnan(level)]


def _bare(transcript: str) -> str:
    """Only an accession has a version: the last 1 of STRG.1234.1 is the transcript's number."""
    return re.sub(
        r"^(?:transcript|rna)[:-]|(?<=[A-Z_]\d{6})\.\d+$|(?<=\d{9})\.\d+$", "", transcript
    )


def _samples_with(chosen: set[int], members: Members) -> list[int]:
    """The samples that have a member among these of the files' samples."""
    return [sample for sample, places in enumerate(members) if not chosen.isdisjoint(places)]


def _by_sample(rows: Mapping[Key, Array], members: Members) -> dict[Key, list[Any]]:
    if not rows:
        return {}
    return dict(zip(rows, _summed(np.array(list(rows.values())), members).tolist(), strict=True))


def _summed(values: Array, members: Members) -> Array:
    """From a last axis of the files' samples, to one of the samples that they make up."""
    places = [place for own in members for place in own]
    if len(places) == len(members):
        return values[..., places]
    return np.stack([values[..., list(own)].sum(axis=-1) for own in members], axis=-1)
