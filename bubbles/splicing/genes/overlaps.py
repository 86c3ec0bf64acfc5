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
        if not (genes := self._genes.get(chromosome)):
            return []
        if chromosome not in self._spans:
            self._spans[chromosome] = np.array([gene.span for gene in genes]).T.copy()
        starts, ends = self._spans[chromosome]
        return [genes[at] for at in np.flatnonzero((starts <= span[1]) & (span[0] <= ends))]
