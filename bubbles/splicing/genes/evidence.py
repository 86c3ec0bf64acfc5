"""All that a study's files say of its genes: reads across junctions and boundaries, or TPM."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple, TypeVar

import numpy as np

from bubbles.core.arrays import Array, Longs
from bubbles.formats.annotations.genes import Gene, Span
from bubbles.splicing.alignments.by_gene import AlignedReads
from bubbles.splicing.genes.counts import JunctionCounts, Reads, Stranded, is_opposite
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
        self.samples, self.counts, self.aligned = tuple(samples), counts, aligned
        self._abundances = [_ByBareName(table) for table in abundances]
        counted = len(counts.samples) if counts else 0
        self._aligned = range(counted, counted + len(aligned.files if aligned else ()))

    @property
    def has_reads(self) -> bool:
        return self._aligned.stop > 0

    def of(self, gene: Gene, members: Members) -> GeneEvidence:
        rows: dict[Span, Longs] = {}
        flipped: set[Span] = set()

        def add(junctions: Iterable[tuple[Stranded, Longs]], column: int) -> None:
            for (first, last, strand), reads in junctions:
                if not is_opposite(strand, gene):
                    row = rows.setdefault((first, last), np.zeros(len(self.samples), np.int64))
                    row[column : column + len(reads)] += reads
                elif reads.any():
                    flipped.add((first, last))

        unspliced = {}
        if self.counts:
            add(self.counts.within(gene), 0)
        if self.aligned:
            junctions, boundaries, across = self.aligned.of(gene)
            add(junctions.within(gene.span), self._aligned.start)
            unspliced = _by_sample(boundaries.tolist(), self._widened(across), members)
        levels = {
            each.id: np.concatenate([np.zeros(self._aligned.stop), *self._levels_of(each.id)])
            for each in (gene.transcripts if self._abundances else ())
        }
        return GeneEvidence(
            _by_sample(list(rows), np.array(list(rows.values())), members),
            unspliced,
            self._are_aligned(members),
            _by_sample(list(levels), np.array(list(levels.values())), members),
            [min(places) >= self._aligned.stop for places in members],
            frozenset(flipped),
        )

    def coverage(self, gene: Gene, members: Members) -> Coverage | None:
        if (aligned := self.aligned) is None:
            return None

        def depth(span: Span) -> Longs:
            return _summed(self._widened(aligned.depth(gene, span).T), members).T

        return Coverage(self._are_aligned(members), depth)

    def _are_aligned(self, members: Members) -> list[bool]:
        return [all(place in self._aligned for place in places) for places in members]

    def _widened(self, columns: Array) -> Array:
        """From a column for each file of alignments, to one for each of ``samples``."""
        return np.pad(
            columns, [(0, 0), (self._aligned.start, len(self.samples) - self._aligned.stop)]
        )

    def _levels_of(self, transcript: str) -> list[list[float]]:
        return [table.of(transcript) for table in self._abundances]


def names_a_transcript(names: Iterable[str], genes: Iterable[Gene]) -> bool:
    bare = set(map(_bare, names))
    return any(_bare(each.id) in bare for gene in genes for each in gene.transcripts)


class _ByBareName:
    """Tables and annotations differ in whether an ID has its version, or GFF3's prefix."""

    def __init__(self, table: Abundances) -> None:
        self._exact, self._missing = table.levels, [np.nan] * len(table.samples)
        self._bare = {_bare(name): levels for name, levels in table.levels.items()}

    def of(self, transcript: str) -> list[float]:
        return self._exact.get(transcript) or self._bare.get(_bare(transcript), self._missing)


def _bare(transcript: str) -> str:
    """Only an accession has a version: the last 1 of STRG.1234.1 is the transcript's number."""
    return re.sub(
        r"^(?:transcript|rna)[:-]|(?<=[A-Z_]\d{6})\.\d+$|(?<=\d{9})\.\d+$", "", transcript
    )


def _by_sample(keys: list[Key], rows: Array, members: Members) -> dict[Key, list[Any]]:
    return dict(zip(keys, _summed(rows, members).tolist(), strict=True)) if keys else {}


def _summed(rows: Array, members: Members) -> Array:
    if len(members) == rows.shape[1]:
        return rows
    return np.stack([rows[:, list(places)].sum(axis=1) for places in members], axis=1)
