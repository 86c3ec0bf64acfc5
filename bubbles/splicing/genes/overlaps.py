"""The genes at a place."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from bubbles.core.arrays import Array
from bubbles.formats.annotations.genes import Gene, Span


class GenesByPlace:
    def __init__(self, genes: Iterable[Gene]) -> None:
        self._genes: dict[str, list[Gene]] = {}
        self._spans: dict[str, Array] = {}
        for gene in genes:
            self._genes.setdefault(gene.chromosome, []).append(gene)

    def overlapping(self, chromosome: str, span: Span) -> list[Gene]:
        """On either strand, in the annotation's order."""
        if chromosome not in self._genes:
            return []
        genes = self._genes[chromosome]
        starts, ends = self._spans_on(chromosome)
        return [genes[at] for at in np.flatnonzero((starts <= span[1]) & (span[0] <= ends))]

    def hold(self, chromosome: str, firsts: Array, lasts: Array) -> Array:
        """For each of some stretches, whether a gene reaches beyond both its ends."""
        if chromosome not in self._genes:
            return np.zeros(len(firsts), bool)
        starts, ends = self._spans_on(chromosome)
        order = np.argsort(starts)
        # How far the first 0, 1, 2, … genes reach.
        reach = np.append(0, np.maximum.accumulate(ends[order]))
        return reach[starts[order].searchsorted(firsts)] > lasts

    def _spans_on(self, chromosome: str) -> Array:
        """A row of the genes' first bases, and one of their last."""
        if chromosome not in self._spans:
            self._spans[chromosome] = np.array([g.span for g in self._genes[chromosome]]).T.copy()
        return self._spans[chromosome]
