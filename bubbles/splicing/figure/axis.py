"""The stretch of a gene that a figure shows, laid out from 5′ to 3′ with the introns shrunk."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import pairwise
from math import log2
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from bubbles.formats.annotations.genes import Gene, Span, Transcript, merged
from bubbles.formats.annotations.splice_graph import Site
from bubbles.splicing.genes.forms import Form, holds, overlap

# An exon beside the event is cut short if it is longer than this, as a last exon often is.
_LONGEST_FLANK, _KEPT_OF_FLANK = 400, 250
# The window goes on so far past its outer exons, which leaves room for arcs that leave it.
_MARGIN_BASES = 60
# Further transcripts may add as many exonic bases as the leading ones have, or else this many.
_SPARE_BASES = 800


class GeneWindow(NamedTuple):
    span: Span
    #: The stretches that are drawn to scale: all exons of ``transcripts`` within the span.
    exonic: tuple[Span, ...]
    #: The leading transcripts, and then the others that fit.
    transcripts: tuple[Transcript, ...]


def leading_transcripts(forms: Sequence[Form], numbered: Transcript) -> list[Transcript]:
    """The one that numbers the exons, and one of each form that it does not follow."""
    others = [form.transcripts for form in forms if numbered not in form.transcripts]
    return [numbered, *(max(own, key=lambda t: (not t.is_new, len(t.exons))) for own in others)]


def window_around(
    gene: Gene, span: Span, leading: Sequence[Transcript], neighbours: int
) -> GeneWindow:
    """The span, the exons that it ends in, and so many more on each side."""
    exons = merged((exon for transcript in leading for exon in transcript.exons), gap=1)
    mirrored = [(-end, -start) for start, end in reversed(exons)]
    low, high = -_reach(mirrored, -span[0], neighbours), _reach(exons, span[1], neighbours)
    return window_of(gene, (max(low, gene.span[0]), min(high, gene.span[1])), leading)


def window_of(gene: Gene, span: Span, leading: Sequence[Transcript]) -> GeneWindow:
    """A transcript that retains a long intron would squeeze all exons, so it is left out."""
    exonic = _cut((exon for transcript in leading for exon in transcript.exons), span)
    most = _bases(exonic) + max(_bases(exonic), _SPARE_BASES)
    fitting = list(leading)
    for transcript in gene.transcripts:
        extent = transcript.exons[0][0], transcript.exons[-1][1]
        if transcript in leading or not overlap(extent, span):
            continue
        if _bases(wider := _cut([*exonic, *transcript.exons], span)) <= most:
            exonic = wider
            fitting.append(transcript)
    return GeneWindow(span, exonic, tuple(fitting))


def _reach(exons: Sequence[Span], edge: int, neighbours: int) -> int:
    """Where the window ends, going up from ``edge``."""
    onward = [(max(start, edge), end) for start, end in exons if end >= edge]
    for start, end in onward[: neighbours + 1]:
        if end - start > _LONGEST_FLANK:
            return start + _KEPT_OF_FLANK
        edge = end
    beyond = [start - 1 for start, _ in onward if start > edge]
    return min([edge + _MARGIN_BASES, *beyond[:1]])


def _cut(exons: Iterable[Span], span: Span) -> tuple[Span, ...]:
    low, high = span
    return merged(((max(a, low), min(b, high)) for a, b in exons if a <= high and low <= b), gap=1)


def _bases(spans: Iterable[Span]) -> int:
    return sum(end - start + 1 for start, end in spans)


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
