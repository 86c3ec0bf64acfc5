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


class Crossing(NamedTuple):
    """The reads across a junction, or across a boundary of a retained intron."""

    #: The intron, or the two bases at the boundary.
    span: Span
    #: The form that has it, if either does.
    side: int | None
    #: The reads per sample in each row.
    means: list[float]
    is_new: bool = False
    is_unspliced: bool = False

    def text(self, row: int) -> str:
        count = mean_text(self.means[row])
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
            means = _means(junctions.get(span), tracks)
            found.append(Crossing(span, side_of.get(span), means, span not in reads.annotated))
    if min_reads is None:
        min_reads = _FAINTEST * max((max(each.means) for each in found), default=0)
    others = [each for each in found if each.side is None and any(each.means)]
    strong = [each for each in others if max(each.means) >= min_reads]
    strong.sort(key=lambda each: -max(each.means))
    del strong[_MOST_OTHER_JUNCTIONS:]
    own = [each for each in found if each.side is not None]
    for base, counts in unspliced.items():
        span = base, base + 1
        side = _side_with_exon_over(span, forms)
        own.append(Crossing(span, side, _means(counts, tracks), is_unspliced=True))
    return strong + own, len(others) - len(strong)


def _means(counts: Sequence[int] | None, tracks: Sequence[Track]) -> list[float]:
    if not counts:
        return [0] * len(tracks)
    return [sum(counts[place] for place in track.places) / len(track.places) for track in tracks]


def _side_with_exon_over(span: Span, forms: Sequence[Form]) -> int | None:
    for side, form in enumerate(forms):
        if any(holds(exon, span) for exon in form.exons):
            return side
    return None
