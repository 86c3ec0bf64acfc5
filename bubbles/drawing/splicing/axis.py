"""A stretch of a gene laid out from 5′ to 3′, with its introns shrunk."""

from __future__ import annotations

from itertools import accumulate, pairwise
from math import log2

import numpy as np

from bubbles.biology.splicing.forms import holds, overlap
from bubbles.formats.annotations.genes import Gene, Span, merged
from bubbles.formats.annotations.splice_graph import Site

# Stretches of exon are to scale up to this length, and shrunk beyond it.
_TO_SCALE = 200
# Sites a few bases apart must still be told apart.
_LEAST = 26
# Around a focus, exons shrink to this share. Within it, introns grow to make room for counts.
_ASIDE, _WIDENED = 0.4, 1.3


class Axis:
    """Lays ``window`` between two x. The ``focus``, if any, gets more than its share."""

    def __init__(
        self, gene: Gene, window: Span, left: float, right: float, focus: Span | None = None
    ) -> None:
        self._focus = focus
        self.window, self.left, self.right, self.direction = window, left, right, gene.direction
        exons = {e for each in gene.transcripts for e in each.exons if overlap(e, window)}
        #: What is exon in any transcript.
        self.exonic = merged(exons, gap=1)
        # An edge is the place just before the base of that number.
        edges = {edge for start, end in [*exons, window] for edge in (start, end + 1)}
        self._edges = sorted(edge for edge in edges if window[0] <= edge <= window[1] + 1)
        ends = [0, *accumulate(self._weight(a, b) for a, b in pairwise(self._edges))]
        shares = np.array(ends) / ends[-1]
        self._places = left + (right - left) * (shares if gene.direction > 0 else 1 - shares)

    def shows(self, span: Span) -> bool:
        return holds(self.window, span)

    def ends(self, span: Span) -> tuple[float, float]:
        """Left and right, cut to the window."""
        one, other = np.interp([span[0], span[1] + 1], self._edges, self._places).tolist()
        return min(one, other), max(one, other)

    def place(self, site: Site) -> float:
        return self.ends((site.position, site.position))[0 if site.opens_exon else 1]

    def _weight(self, start: int, stop: int) -> float:
        length = stop - start
        is_within = self._focus is not None and holds(self._focus, (start, stop - 1))
        if not any(holds(exon, (start, start)) for exon in self.exonic):
            return (_LEAST + 5 * log2(length)) * (_WIDENED if is_within else 1)
        weight = _TO_SCALE + 25 * log2(length / _TO_SCALE) if length > _TO_SCALE else length
        return max(weight * (_ASIDE if self._focus and not is_within else 1), _LEAST)
