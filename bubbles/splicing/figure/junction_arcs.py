"""Where the arcs of a sashimi plot go, so that each has room for its count at its top."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from itertools import count, islice, pairwise
from math import copysign
from typing import NamedTuple, TypeVar

from bubbles.drawing.scene import Point

Key = TypeVar("Key")

ABOVE = 1
BELOW = -1
#: Half the height that a label keeps clear.
LABEL_REACH = 5.5
# An arc rises at least the first, and more than the second only to make room for a label.
_LOWEST = 8
_HIGHEST_AT_EASE = 26
# A label on an arc must leave so much of it to be seen. Otherwise it stands clear of the top.
_SEEN = 24
_LIFT = 8
# So many free places are tried for one where no curve runs through a label.
_TRIES = 40
# The straight pieces of a whole curve.
_STEPS = 20


class Wish(NamedTuple):
    """What is settled about an arc before it gets its height."""

    left: float
    right: float
    label_width: float
    #: ``ABOVE`` or ``BELOW`` the exons. An arc with neither goes where it fits.
    side: int | None
    #: Whether it leaves the window on the left, and on the right. There it ends at its top.
    cuts: tuple[bool, bool] = False, False

    @property
    def label_x(self) -> float:
        if self.cuts == (True, False):
            return self.left + self.label_width / 2 + 6
        if self.cuts == (False, True):
            return self.right - self.label_width / 2 - 6
        return (self.left + self.right) / 2


class JunctionArc(NamedTuple):
    wish: Wish
    #: Negative below the exons.
    rise: float

    def points(self, y: float, feet: tuple[float, float] | None = None) -> list[Point]:
        """The curve whose top lies ``rise`` above ``y``. ``feet`` are the heights of its ends."""
        left = self.wish.left
        right = self.wish.right
        cut_left, cut_right = self.wish.cuts
        top = y - self.rise
        if cut_left and cut_right:
            return [(left, top), (right, top)]
        start = left
        width = right - left
        steps = range(_STEPS + 1)
        # A cut arc is half of one that is twice as wide.
        if cut_left:
            start -= width
            width *= 2
            steps = steps[_STEPS // 2 :]
        elif cut_right:
            width *= 2
            steps = steps[: _STEPS // 2 + 1]
        left_foot, right_foot = feet or (y, y)
        points = []
        for step in steps:
            t = step / _STEPS
            foot = left_foot if t < 0.5 else right_foot
            # x eases in and out, so the curve leaves its feet upright. The height is a parabola.
            x = start + width * t * t * (3 - 2 * t)
            points.append((x, top + (foot - top) * (1 - 2 * t) ** 2))
        return points

    @property
    def label_rise(self) -> float:
        if self.wish.right - self.wish.left < self.wish.label_width + _SEEN:
            return self.rise + copysign(_LIFT, self.rise)
        return self.rise


def arranged(wishes: Mapping[Key, Wish], room: float = 0) -> dict[Key, JunctionArc]:
    """Short arcs first, each as low as the others let it be. Labels never overlap.

    An arc rises as far as its label needs, and at need it passes behind another's label. With
    ``room`` on each side of the exons, long arcs start higher.

    >>> arcs = arranged({"long": Wish(0, 120, 20, ABOVE), "short": Wish(30, 90, 20, ABOVE)})
    >>> arcs["short"].rise, arcs["long"].rise
    (8, 19)
    """
    placed: dict[Key, JunctionArc] = {}
    for key, wish in sorted(wishes.items(), key=lambda item: item[1].right - item[1].left):
        near = [arc for arc in placed.values() if _are_near(wish, arc.wish)]
        free = (
            arc for arc in _choices(wish, room) if not any(_clash(arc, other) for other in near)
        )
        tried = list(islice(free, _TRIES))
        clear = (arc for arc in tried if not any(_cross(arc, other) for other in near))
        placed[key] = next(clear, tried[0])
    return placed


def _choices(wish: Wish, room: float) -> Iterator[JunctionArc]:
    natural = min((wish.right - wish.left) / 3, room, _HIGHEST_AT_EASE)
    for rise in count(max(_LOWEST, int(natural))):
        for side in (ABOVE, BELOW) if wish.side is None else (wish.side,):
            yield JunctionArc(wish, side * rise)


def _are_near(one: Wish, other: Wish) -> bool:
    low, high = _extent(one)
    other_low, other_high = _extent(other)
    return low < other_high and other_low < high


def _extent(wish: Wish) -> tuple[float, float]:
    reach = wish.label_width / 2 + 2
    return min(wish.left, wish.label_x - reach), max(wish.right, wish.label_x + reach)


def _clashes(arc: JunctionArc, others: list[JunctionArc]) -> bool:
    return any(_clash(arc, other) for other in others)


def _clash(one: JunctionArc, other: JunctionArc) -> bool:
    """Whether their labels overlap."""
    across = abs(one.wish.label_x - other.wish.label_x)
    upwards = abs(one.label_rise - other.label_rise)
    least_across = (one.wish.label_width + other.wish.label_width) / 2 + 4
    return upwards < 2 * LABEL_REACH and across < least_across


def _cross(one: JunctionArc, other: JunctionArc) -> bool:
    """Whether either curve runs through the other's label."""
    are_on_one_side = one.rise * other.rise > 0
    return are_on_one_side and (_runs_through(one, other) or _runs_through(other, one))


def _runs_through(curve: JunctionArc, labelled: JunctionArc) -> bool:
    reach = labelled.wish.label_width / 2 + 2
    left = labelled.wish.label_x - reach
    right = labelled.wish.label_x + reach
    y = -labelled.label_rise
    if curve.wish.right < left or right < curve.wish.left:
        return False
    return any(
        x0 <= right and left <= x1 and min(y0, y1) - LABEL_REACH < y < max(y0, y1) + LABEL_REACH
        for (x0, y0), (x1, y1) in pairwise(curve.points(0))
    )
