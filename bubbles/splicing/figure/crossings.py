"""The counts of reads that a sashimi plot draws: across junctions, and across an intron's ends."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from bubbles.formats.annotations.genes import Span
from bubbles.splicing.figure.forms import Track
from bubbles.splicing.genes.forms import Form, holds, overlap
from bubbles.splicing.genes.report import ReadReport

# Unless the user sets a number, a junction outside the event needs this share of the strongest.
_FAINTEST = 0.02
_MOST_OTHER_JUNCTIONS = 60
UNKNOWN_COUNT = "?"


class Crossing(NamedTuple):
    """The reads across a junction, or across a boundary of a retained intron."""

    #: The intron, or the two bases at the boundary.
    span: Span
    #: The form that has it, if either does.
    side: int | None
    #: The reads per sample in each row, or None where no sample has a count.
    means: list[float | None]
    is_new: bool = False
    is_unspliced: bool = False
    #: Whether some row's mean is that of only the samples which have a count.
    is_partial: bool = False

    @property
    def strongest(self) -> float:
        return max(mean or 0 for mean in self.means)

    def text(self, row: int) -> str:
        mean = self.means[row]
        count = UNKNOWN_COUNT if mean is None else mean_text(mean)
        return f"{count} new" if self.is_new else count


def mean_text(mean: float) -> str:
    """
    >>> [mean_text(mean) for mean in (1234.6, 7, 7.25, 0.01)]
    ['1,235', '7', '7.2', '<0.1']
    """
    if mean >= 10 or mean == int(mean):
        return f"{mean:,.0f}"
    return f"{mean:.1f}" if mean >= 0.05 else "<0.1"


def chosen_crossings(
    reads: ReadReport,
    unspliced: Mapping[int, Sequence[int]],
    window: Span,
    forms: Sequence[Form],
    tracks: Sequence[Track],
    min_reads: float | None,
) -> tuple[list[Crossing], int]:
    """The strongest others in the window and then the forms' own; and how many are too weak.

    ``unspliced`` has the reads that run on from a base to the next, at a retained intron's ends.
    """
    junctions = reads.junctions or {}
    side_of = {intron: side for side, form in enumerate(forms) for intron in form.introns}
    found = []
    for span in sorted({*junctions, *side_of}):
        if overlap(span, window):
            crossing = _crossing(span, side_of.get(span), reads.counts_across(span), tracks)
            found.append(crossing._replace(is_new=span not in reads.annotated))
    if min_reads is None:
        min_reads = _FAINTEST * max((each.strongest for each in found), default=0)

    def may_be_strong(crossing: Crossing) -> bool:
        """To leave out an annotated junction whose count is missing would say that it is weak."""
        return not crossing.is_new and crossing.span in reads.gaps and None in crossing.means

    others = [each for each in found if each.side is None]
    others = [each for each in others if each.strongest or may_be_strong(each)]
    strong = [each for each in others if each.strongest >= min_reads or may_be_strong(each)]
    strong.sort(key=lambda each: -each.strongest)
    del strong[_MOST_OTHER_JUNCTIONS:]
    own = [each for each in found if each.side is not None]
    for base, counts in unspliced.items():
        span = base, base + 1
        side = _side_with_exon_over(span, forms)
        crossing = _crossing(span, side, reads.where_aligned(counts), tracks)
        own.append(crossing._replace(is_unspliced=True))
    return strong + own, len(others) - len(strong)


def _crossing(
    span: Span, side: int | None, counts: Sequence[int | None], tracks: Sequence[Track]
) -> Crossing:
    """``counts`` has each sample's reads, or None where they are unknown."""
    means: list[float | None] = []
    is_partial = False
    for track in tracks:
        own = [counts[place] for place in track.places]
        known = [count for count in own if count is not None]
        means.append(sum(known) / len(known) if known else None)
        is_partial |= 0 < len(known) < len(own)
    return Crossing(span, side, means, is_partial=is_partial)


def _side_with_exon_over(span: Span, forms: Sequence[Form]) -> int | None:
    for side, form in enumerate(forms):
        if any(holds(exon, span) for exon in form.exons):
            return side
    return None
