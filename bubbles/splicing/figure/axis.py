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
_LONGEST_FLANK = 400
_KEPT_OF_FLANK = 250
# The window goes on so far past its outer exons, which leaves room for arcs that leave it.
_MARGIN_BASES = 60
# Further transcripts may add as many exonic bases as the leading ones have, or else this many.
_SPARE_BASES = 800
# An intron's pixels grow with the logarithm of its length. One at the window's end is a stub.
_LEAST_INTRON_PIXELS = 24
_PIXELS_A_DOUBLING = 4.5
_STUB_PIXELS = 42
# The introns together take at most this share of the width.
_MOST_INTRONIC = 0.52


class GeneWindow(NamedTuple):
    span: Span
    #: The stretches that are drawn to scale: all exons of ``transcripts`` within the span.
    exonic: tuple[Span, ...]
    #: The leading transcripts, and then the others that fit.
    transcripts: tuple[Transcript, ...]


def leading_transcripts(forms: Sequence[Form], numbered: Transcript) -> list[Transcript]:
    """The one that numbers the exons, and one of each form that it does not follow."""

    def merit(transcript: Transcript) -> tuple[bool, int]:
        return not transcript.is_new, len(transcript.exons)

    others = [form for form in forms if numbered not in form.transcripts]
    return [numbered, *(max(form.transcripts, key=merit) for form in others)]


def window_around(
    gene: Gene, span: Span, leading: Sequence[Transcript], neighbours: int
) -> GeneWindow:
    """The span, the exons that it ends in, and so many more on each side."""
    exons = merged((exon for transcript in leading for exon in transcript.exons), gap=1)
    high = _reach(exons, span[1], neighbours)
    # Going down is going up among the negated positions.
    negated = [(-end, -start) for start, end in reversed(exons)]
    low = -_reach(negated, -span[0], neighbours)
    return window_of(gene, (max(low, gene.span[0]), min(high, gene.span[1])), leading)


def window_of(gene: Gene, span: Span, leading: Sequence[Transcript]) -> GeneWindow:
    """A transcript that retains a long intron would squeeze all exons, so it is left out."""
    exonic = covered((exon for transcript in leading for exon in transcript.exons), span)
    most_bases = _bases(exonic) + max(_bases(exonic), _SPARE_BASES)
    fitting = list(leading)
    for transcript in gene.transcripts:
        if transcript in leading or not overlap(extent_of(transcript), span):
            continue
        wider = covered([*exonic, *transcript.exons], span)
        if _bases(wider) <= most_bases:
            exonic = wider
            fitting.append(transcript)
    return GeneWindow(span, exonic, tuple(fitting))


def extent_of(transcript: Transcript) -> Span:
    return transcript.exons[0][0], transcript.exons[-1][1]


def _reach(exons: Sequence[Span], edge: int, neighbours: int) -> int:
    """Where the window ends, going up from ``edge``."""
    onward = [(max(start, edge), end) for start, end in exons if end >= edge]
    for start, end in onward[: neighbours + 1]:
        if end - start > _LONGEST_FLANK:
            return start + _KEPT_OF_FLANK
        edge = end
    for start, _ in onward:
        if start > edge:  # The margin stops short of the next exon.
            return min(edge + _MARGIN_BASES, start - 1)
    return edge + _MARGIN_BASES


def covered(exons: Iterable[Span], span: Span) -> tuple[Span, ...]:
    """What the exons cover within the span."""
    return merged((common(exon, span) for exon in exons if overlap(exon, span)), gap=1)


def common(one: Span, other: Span) -> Span:
    """What two overlapping spans share."""
    return max(one[0], other[0]), min(one[1], other[1])


def _bases(spans: Iterable[Span]) -> int:
    return sum(end - start + 1 for start, end in spans)


class Axis:
    """Lays a window between two x. ``direction`` is 1 if positions grow to the right, else -1."""

    def __init__(self, window: GeneWindow, direction: int, left: float, right: float) -> None:
        self.window = window.span
        self.exonic = window.exonic
        self.transcripts = window.transcripts
        self.direction = direction
        self.left = left
        self.right = right
        # An edge is the place just before the base of that number. The n + 1 edges, in genome
        # order, cut the window into n pieces, each of which is exonic or not.
        spans = [*self.exonic, self.window]
        self._edges = sorted({edge for start, end in spans for edge in (start, end + 1)})
        exon_starts = {start for start, _ in self.exonic}
        is_exon = np.array([edge in exon_starts for edge in self._edges[:-1]])  # Shape (n,).
        as_introns = [self._intron_pixels(*piece) for piece in pairwise(self._edges)]
        intron_pixels = np.where(is_exon, 0.0, as_introns)
        if intron_pixels.any():
            intron_pixels *= min(1, _MOST_INTRONIC * (right - left) / intron_pixels.sum())
        exon_bases = np.where(is_exon, np.diff(self._edges), 0)
        #: The pixels of one exonic base.
        self.scale = float((right - left - intron_pixels.sum()) / max(exon_bases.sum(), 1))
        offsets = np.concatenate([[0], np.cumsum(intron_pixels + self.scale * exon_bases)])
        #: The x of each edge: shape (n + 1,).
        self._places = left + offsets if direction > 0 else right - offsets

    def shows(self, span: Span) -> bool:
        return holds(self.window, span)

    def ends(self, span: Span) -> tuple[float, float]:
        """Left and right, cut to the window."""
        one, other = np.interp([span[0], span[1] + 1], self._edges, self._places).tolist()
        return min(one, other), max(one, other)

    def cuts(self, span: Span) -> tuple[bool, bool]:
        """Whether the span leaves the window on the left, and on the right."""
        below = span[0] < self.window[0]
        above = span[1] > self.window[1]
        return (below, above) if self.direction > 0 else (above, below)

    def place(self, site: Site) -> float:
        left, right = self.ends((site.position, site.position))
        return left if site.opens_exon else right

    def after(self, base: int) -> float:
        """The x between a base and the next one of the genome."""
        left, right = self.ends((base, base))
        return right if self.direction > 0 else left

    def columns(self, width: float) -> tuple[NDArray[np.int64], NDArray[np.float64]]:
        """Cuts the window into columns of whole bases, about so wide, and none across an edge.

        Gives the bounds of the columns in genome order: as offsets into the window, and as x.
        """
        steps = np.linspace(self.left, self.right, int((self.right - self.left) / width) + 1)
        from_left = slice(None, None, self.direction)
        nearest = np.interp(steps, self._places[from_left], self._edges[from_left]).round()
        bounds = np.union1d(nearest, self._edges).astype(np.int64)
        return bounds - self.window[0], np.interp(bounds, self._edges, self._places)

    def _intron_pixels(self, start: int, stop: int) -> float:
        if start == self._edges[0] or stop == self._edges[-1]:
            return _STUB_PIXELS
        return _LEAST_INTRON_PIXELS + _PIXELS_A_DOUBLING * log2(stop - start)
