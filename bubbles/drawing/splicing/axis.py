"""A window of a gene laid out from 5′ to 3′: all exons on one scale, and the introns shrunk."""

from __future__ import annotations

from itertools import pairwise
from math import log2

import numpy as np
from numpy.typing import NDArray

from bubbles.biology.splicing.forms import holds
from bubbles.drawing.splicing.window import GeneWindow
from bubbles.formats.annotations.genes import Span
from bubbles.formats.annotations.splice_graph import Site

# An intron's width grows with the logarithm of its length. One at the window's end is a stub.
_LEAST_INTRON, _INTRON_A_DOUBLING, _STUB = 24, 4.5, 42
# The introns together take at most this share of the width.
_MOST_INTRONIC = 0.52


class Axis:
    """Lays a window between two x. ``direction`` is the gene's."""

    def __init__(self, window: GeneWindow, direction: int, left: float, right: float) -> None:
        self.window, self.exonic, self.transcripts = window
        self.left, self.right, self.direction = left, right, direction
        # An edge is the place just before the base of that number.
        spans = [*self.exonic, self.window]
        self._edges = sorted({edge for start, end in spans for edge in (start, end + 1)})
        starts = {start for start, _ in self.exonic}
        is_exon = np.array([edge in starts for edge in self._edges[:-1]])
        widths = np.array([self._intron_width(a, b) for a, b in pairwise(self._edges)]) * ~is_exon
        if widths.any():
            widths *= min(1, _MOST_INTRONIC * (right - left) / widths.sum())
        bases = np.diff(self._edges) * is_exon
        #: The pixels of one exonic base.
        self.scale = float((right - left - widths.sum()) / max(bases.sum(), 1))
        ends = np.concatenate([[0], np.cumsum(widths + self.scale * bases)])
        self._places = left + ends if direction > 0 else right - ends

    def shows(self, span: Span) -> bool:
        return holds(self.window, span)

    def ends(self, span: Span) -> tuple[float, float]:
        """Left and right, cut to the window."""
        one, other = np.interp([span[0], span[1] + 1], self._edges, self._places).tolist()
        return min(one, other), max(one, other)

    def cuts(self, span: Span) -> tuple[bool, bool]:
        """Whether the span leaves the window on the left, and on the right."""
        low, high = span[0] < self.window[0], span[1] > self.window[1]
        return (low, high) if self.direction > 0 else (high, low)

    def place(self, site: Site) -> float:
        return self.ends((site.position, site.position))[0 if site.opens_exon else 1]

    def columns(self, width: float) -> tuple[NDArray[np.int64], NDArray[np.float64]]:
        """Cuts the window into columns of whole bases, about so wide, and none across an edge.

        Gives the bounds of the columns in genome order: as offsets into the window, and as x.
        """
        steps = np.linspace(self.left, self.right, int((self.right - self.left) / width) + 1)
        order = slice(None, None, self.direction)
        near = np.interp(steps, self._places[order], self._edges[order]).round()
        bounds = np.union1d(near, self._edges).astype(np.int64)
        return bounds - self.window[0], np.interp(bounds, self._edges, self._places)

    def _intron_width(self, start: int, stop: int) -> float:
        if start == self._edges[0] or stop == self._edges[-1]:
            return _STUB
        return _LEAST_INTRON + _INTRON_A_DOUBLING * log2(stop - start)
