"""How all panels show an event's two forms: their colours and signs, and their shares as PSI."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from bubbles.core.errors import OptionError
from bubbles.core.words import listed
from bubbles.drawing.figure import MARGIN, Figure, box, clipped, dot, width_of, write
from bubbles.drawing.marks import Line, Mark
from bubbles.splicing.figure.choices import FigureChoices
from bubbles.splicing.statistics.inclusion import UNKNOWN, Estimate, Inclusion, Samples

FORM_COLOURS = ("blue", "orange")


def form_sign(side: int, x: float, y: float) -> Line:
    """A full dot for the first form and a ring for the second, so neither rests on colour."""
    return dot(x, y, 3.6, FORM_COLOURS[side], "paper" if side else None)


def form_key(figure: Figure, names: Sequence[str]) -> None:
    """Beneath the heading, or at the top of a figure without one."""
    room = figure.width - 2 * MARGIN
    x, y = float(MARGIN), figure.height + 6 if figure.marks else 16
    for side, name in enumerate(names):
        text = clipped(name, room - 34, 13)
        if x + 34 + width_of(text, 13) > MARGIN + room:
            x, y = MARGIN, y + 18
        stroke = Line([(x, y), (x + 26, y)], FORM_COLOURS[side], 3)
        figure.marks += stroke, form_sign(side, x + 13, y), write(text, x + 34, y, 13)
        x += 62 + width_of(text, 13)
    figure.height = y + 14


# With no rows chosen, hundreds of samples would give a figure that nobody can read.
_MOST_UNCHOSEN = 24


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


def chosen_tracks(
    samples: Samples, inclusion: Inclusion, choices: FigureChoices
) -> tuple[list[Track], str]:
    """The chosen groups and samples, and a sentence if some are left out unasked.

    A name that both a group and a sample have means the group.
    """
    names = choices.rows
    usual = tracks_of(samples, inclusion)
    alone = tracks_of(Samples(samples.names), inclusion)
    known = {track.name: track for track in (*alone, *reversed(usual))}
    for name in names:
        if name not in known:
            offered = listed(dict.fromkeys(track.name for track in (*usual, *alone))) or "none"
            raise OptionError(f"There is no group or sample {name!r}. There are: {offered}.")
    tracks = [known[name] for name in dict.fromkeys(names)] or usual
    if choices.each_sample:
        tracks = [alone[at] for at in dict.fromkeys(at for track in tracks for at in track.places)]
    if names or choices.each_sample or len(tracks) <= _MOST_UNCHOSEN:
        return tracks, ""
    return tracks[
        :_MOST_UNCHOSEN
    ], f"These are {_MOST_UNCHOSEN} of {len(tracks):,} rows. Choose any."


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
