"""The stretch of a gene that a figure shows, and the transcripts that it can draw to scale."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from bubbles.biology.splicing.forms import Form, overlap
from bubbles.formats.annotations.genes import Gene, Span, Transcript, merged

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
