"""Where the arcs of a sashimi plot go, so that each has room for its count at its top."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from itertools import pairwise
from math import copysign
from typing import NamedTuple, TypeVar

from bubbles.drawing.scene import Point
from bubbles.drawing.splicing.figure import arch

Key = TypeVar("Key")

ABOVE, BELOW = 1, -1
#: Half the height that a label keeps clear.
LABEL_REACH = 5.5
_LOWEST, _HIGHEST = 8, 60
# A label on an arc must leave so much of it to be seen. Otherwise it stands clear of the top.
_SEEN, _LIFT = 24, 8


class Wish(NamedTuple):
    left: float
    right: float
    label_width: float
    #: ``ABOVE`` or ``BELOW`` the exons. An arc with neither goes where it fits, if anywhere.
    side: int | None

    @property
    def middle(self) -> float:
        return (self.left + self.right) / 2


class Arc(NamedTuple):
    wish: Wish
    #: Negative below the exons.
    rise: float
    is_labelled: bool = True

    def points(self, y: float) -> list[Point]:
        return arch(self.wish.left, self.wish.right, y, self.rise)

    @property
    def label_rise(self) -> float:
        is_short = self.wish.right - self.wish.left < self.wish.label_width + _SEEN
        return self.rise + copysign(_LIFT * is_short, self.rise)


def arranged(wishes: Mapping[Key, Wish], room: float = 0) -> dict[Key, Arc]:
    """Short arcs first, each as low as the others let it be. Labels never overlap.

    An arc with a side is always placed: at need it passes behind a label, or loses its own.
    With ``room`` for a row, long arcs start higher.

    >>> arcs = arranged({"long": Wish(0, 120, 20, ABOVE), "short": Wish(30, 90, 20, ABOVE)})
    >>> arcs["short"].rise, arcs["long"].rise
    (8, 19)
    """
    placed: dict[Key, Arc] = {}
    for key, wish in sorted(wishes.items(), key=lambda item: item[1].right - item[1].left):
        near = [arc for arc in placed.values() if arc.is_labelled and _are_near(wish, arc.wish)]
        apart = [
            arc for arc in _choices(wish, room) if not any(_clash(arc, other) for other in near)
        ]
        clear = (arc for arc in apart if not any(_cross(arc, other) for other in near))
        if best := next(clear, None):
            placed[key] = best
        elif wish.side is not None:
            placed[key] = apart[0] if apart else Arc(wish, wish.side * _LOWEST, is_labelled=False)
    return placed


def _choices(wish: Wish, room: float) -> Iterator[Arc]:
    natural = min((wish.right - wish.left) / 3, (room - 25) / 2, _HIGHEST / 2)
    for rise in range(max(_LOWEST, int(natural)), _HIGHEST):
        for side in (ABOVE, BELOW) if wish.side is None else (wish.side,):
            yield Arc(wish, side * rise)


def _are_near(one: Wish, other: Wish) -> bool:
    widths = (max(each.right - each.left, each.label_width + 4) for each in (one, other))
    return abs(one.middle - other.middle) < sum(widths) / 2


def _clash(one: Arc, other: Arc) -> bool:
    """Whether their labels overlap."""
    return (
        abs(one.label_rise - other.label_rise) < 2 * LABEL_REACH
        and abs(one.wish.middle - other.wish.middle)
        < (one.wish.label_width + other.wish.label_width) / 2 + 4
    )


def _cross(one: Arc, other: Arc) -> bool:
    """Whether either curve runs through the other's label."""
    return one.rise * other.rise > 0 and (_runs_through(one, other) or _runs_through(other, one))


def _runs_through(curve: Arc, labelled: Arc) -> bool:
    middle, reach, y = labelled.wish.middle, labelled.wish.label_width / 2 + 2, -labelled.label_rise
    return any(
        x0 <= middle + reach
        and middle - reach <= x1
        and min(y0, y1) - LABEL_REACH < y < max(y0, y1) + LABEL_REACH
        for (x0, y0), (x1, y1) in pairwise(curve.points(0))
    )
