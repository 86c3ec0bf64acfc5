"""PSI as a row of a chart: the estimate, its interval, and the samples behind it."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from bubbles.biology.inclusion import UNKNOWN, Estimate, Inclusion, Samples
from bubbles.drawing.marks import Line, Mark
from bubbles.drawing.splicing.figure import FORM_COLOURS, box, dot


class Track(NamedTuple):
    """A group, or a sample that is in none."""

    name: str
    places: tuple[int, ...]
    estimate: Estimate
    members: tuple[Estimate, ...] = ()


def tracks_of(samples: Samples, inclusion: Inclusion) -> list[Track]:
    by_place = list(inclusion.samples.values())
    tracks = [
        Track(name, places, inclusion.groups[name], tuple(by_place[at] for at in places))
        for name, places in samples.groups
    ]
    grouped = samples.group_of
    return tracks + [
        Track(name, (place,), by_place[place])
        for place, name in enumerate(samples.names)
        if name not in grouped
    ]


def percent(estimate: Estimate) -> str:
    """
    >>> percent(Estimate(0.75, 0.598, 0.858, 30, 10))
    '75% (60–86)'
    """
    psi, low, high, *_ = estimate
    if psi is None or low is None or high is None:
        return UNKNOWN
    return f"{psi:.0%} ({100 * low:.0f}–{100 * high:.0f})"


def share_bar(track: Track, left: float, right: float, y: float) -> Iterator[Mark]:
    """The two forms' shares of a bar, and beneath it the 95% interval and each sample's dot."""
    psi, low, high, *_ = track.estimate
    if psi is None or low is None or high is None:
        yield Line([(left, y), (right, y)], "line", 1, dash=(2, 4))
        return

    def at(share: float) -> float:
        return left + (right - left) * share

    yield box(left, at(psi), y, 10, FORM_COLOURS[0])
    yield box(at(psi), right, y, 10, FORM_COLOURS[1])
    for member in track.members:
        if member.psi is not None:
            yield dot(at(member.psi), y + 17, 1.6, "muted")
    yield Line([(at(low), y + 10), (at(high), y + 10)], "ink", 1.2)
    for end in (low, high):
        yield Line([(at(end), y + 8), (at(end), y + 12)], "ink", 1.2)
