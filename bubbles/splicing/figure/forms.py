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
#: The colour of what belongs to neither form, or to both.
NEUTRAL = "line"
# In the key, the room of a form's stroke before its name, and the gap after the name.
_STROKE_ROOM = 34
_KEY_GAP = 28
# With no rows chosen, hundreds of samples would give a figure that nobody can read.
_MOST_UNCHOSEN = 24


def colour_of(side: int | None) -> str:
    """``side`` is 0 for the first form, 1 for the second, and None for neither."""
    return NEUTRAL if side is None else FORM_COLOURS[side]


def form_sign(side: int, x: float, y: float) -> Line:
    """A full dot for the first form and a ring for the second, so neither rests on colour."""
    return dot(x, y, 3.6, FORM_COLOURS[side], "paper" if side else None)


def form_key(figure: Figure, names: Sequence[str]) -> None:
    """Beneath the heading, or at the top of a figure without one."""
    room = figure.width - 2 * MARGIN
    x = float(MARGIN)
    y = figure.height + 6 if figure.marks else 16
    for side, name in enumerate(names):
        text = clipped(name, room - _STROKE_ROOM, 13)
        if x + _STROKE_ROOM + width_of(text, 13) > MARGIN + room:
            x = MARGIN
            y += 18
        figure.marks.append(Line([(x, y), (x + 26, y)], FORM_COLOURS[side], 3))
        figure.marks.append(form_sign(side, x + 13, y))
        figure.marks.append(write(text, x + _STROKE_ROOM, y, 13))
        x += _STROKE_ROOM + _KEY_GAP + width_of(text, 13)
    figure.height = y + 14


class Track(NamedTuple):
    """A row of a figure: a group, or one sample."""

    name: str
    #: Those of its samples among all samples.
    places: tuple[int, ...]
    is_group: bool = False

    def estimate(self, inclusion: Inclusion) -> Estimate:
        return inclusion.groups[self.name] if self.is_group else inclusion.samples[self.name]


def chosen_tracks(samples: Samples, choices: FigureChoices) -> tuple[list[Track], str]:
    """The chosen groups and samples, and a sentence if some are left out unasked.

    A name that both a group and a sample have means the group.
    """
    groups = [Track(name, places, is_group=True) for name, places in samples.groups]
    alone = [Track(name, (place,)) for place, name in enumerate(samples.names)]
    grouped = samples.group_of
    usual = groups + [track for track in alone if track.name not in grouped]
    known = {track.name: track for track in (*alone, *groups)}
    for name in choices.rows:
        if name not in known:
            offered = listed(dict.fromkeys(track.name for track in (*usual, *alone))) or "none"
            raise OptionError(f"There is no group or sample {name!r}. There are: {offered}.")
    tracks = [known[name] for name in dict.fromkeys(choices.rows)] or usual
    if choices.each_sample:
        places = dict.fromkeys(place for track in tracks for place in track.places)
        return [alone[place] for place in places], ""
    if choices.rows or len(tracks) <= _MOST_UNCHOSEN:
        return tracks, ""
    remark = f"These are {_MOST_UNCHOSEN} of {len(tracks):,} rows. Choose any."
    return tracks[:_MOST_UNCHOSEN], remark


def percent(estimate: Estimate) -> str:
    """
    >>> percent(Estimate(0.75, 0.598, 0.858, 30, 10))
    '75% (60–86)'
    """
    psi, low, high, *_ = estimate
    if psi is None or low is None or high is None:
        return UNKNOWN
    return f"{psi:.0%} ({100 * low:.0f}–{100 * high:.0f})"


def share_bar(
    track: Track, inclusion: Inclusion, left: float, right: float, y: float
) -> Iterator[Mark]:
    """The two forms' shares of a bar, and beneath it the 95% interval and each sample's dot."""
    psi, low, high, *_ = track.estimate(inclusion)
    if psi is None or low is None or high is None:
        yield Line([(left, y), (right, y)], NEUTRAL, 1, dash=(2, 4))
        return

    def at(share: float) -> float:
        return left + (right - left) * share

    yield box(left, at(psi), y, 10, FORM_COLOURS[0])
    yield box(at(psi), right, y, 10, FORM_COLOURS[1])
    if track.is_group:
        estimates = list(inclusion.samples.values())
        for place in track.places:
            if (own_psi := estimates[place].psi) is not None:
                yield dot(at(own_psi), y + 17, 1.6, "muted")
    yield Line([(at(low), y + 10), (at(high), y + 10)], "ink", 1.2)
    for end in (low, high):
        yield Line([(at(end), y + 8), (at(end), y + 12)], "ink", 1.2)
