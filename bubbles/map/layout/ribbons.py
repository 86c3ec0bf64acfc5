"""Lay out chains of bubbles by rule, on straight ribbons.

This is the series-parallel reduction of Valdes, Tarjan and Lawler (1982, doi:10.1137/0211023), on
the ends of segments. Each link starts as a ribbon. A segment with one ribbon at each end joins the
two in series, and ribbons between the same two ends are laid side by side, as the legs of a bubble.
Ribbons that leave one end and lead nowhere are laid side by side too, as the prongs of a fork.
What cannot be reduced is left to the stress layout, which then bends each ribbon as one line.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from bubbles.algorithms.segments import Segments
from bubbles.core.arrays import Flags, Floats, Ints, Longs, as_ints, ints
from bubbles.core.kernel import kernel, kernel_helper
from bubbles.core.work import spend

# The distance between the legs of the smallest bubble. All lengths on the map are in this unit.
_GAP = 2.0
_MOST_ROUNDS = 16
_MOST_LANES = 12
# Legs that differ by more than both of these are not laid side by side, and so become a loop.
_SLACK, _SLACK_SHARE = 8.0, 0.3


class Ribbons(NamedTuple):
    first: Ints  #: the end at which a ribbon starts
    last: Ints  #: the end at which it finishes
    length: Floats  #: in the unit of the map
    radius: Floats  #: how far it reaches to either side
    has_link: Flags  #: whether a bare link runs down its whole middle


class Reduction(NamedTuple):
    ribbons: Ribbons
    ribbon_of: Ints  #: for each segment its ribbon, or −1 if it lies on none
    along: Floats  #: for each point, how far it is from the start of its ribbon, or else segment
    across: Floats  #: for each point, how far it lies beside the ribbon's middle


class _Moves(NamedTuple):
    """For each old ribbon and then each segment, its place on a new ribbon."""

    ribbon: Ints  #: the new ribbon, or −1
    offset: Floats  #: where on the new ribbon its own start lies
    sign: Floats  #: 1 if it points the way of the new ribbon, and else −1


def reduce_to_ribbons(
    segments: Segments, lengths: Floats, link_length: float, owner: Ints, along: Floats
) -> Reduction:
    """Point i lies ``along[i]`` from the start of the segment ``owner[i]``.

    A dead end gets a link of no length to the start of a stub. Stubs are further segments, of no
    length, numbered after the real ones.
    """
    dead = as_ints(np.flatnonzero(segments.degrees == 0))
    stubs = as_ints(2 * (len(segments) + np.arange(len(dead))))
    lengths = np.r_[lengths, np.zeros(len(dead))]
    link_lengths = np.r_[np.full(len(segments.link_from), link_length), np.zeros(len(dead))]
    ends = np.r_[segments.link_from, dead], np.r_[segments.link_to, stubs]
    ribbons = Ribbons(*ends, link_lengths, np.zeros(len(ends[0])), np.ones(len(ends[0]), bool))
    state = Reduction(ribbons, ints(len(lengths), -1), along.copy(), np.zeros(len(along)))
    for _ in range(_MOST_ROUNDS):
        spend(8 * len(owner))
        state = _in_series(state, lengths, owner)
        count = len(state.ribbons.first)
        state = _side_by_side(state, owner, 2 * len(segments))
        if len(state.ribbons.first) == count:
            return state
    return _in_series(state, lengths, owner)


def _in_series(state: Reduction, lengths: Floats, owner: Ints) -> Reduction:
    old, count = state.ribbons, len(state.ribbons.first)
    ends = np.r_[old.first, old.last]
    at_end = ints(2 * len(lengths), -1)
    at_end[ends] = np.tile(np.arange(count), 2)
    at_end[np.bincount(ends, minlength=len(at_end)) != 1] = -1
    is_inner = (at_end[0::2] >= 0) & (at_end[1::2] >= 0)
    size = count + len(lengths)
    moves = _Moves(ints(size, -1), np.zeros(size), np.ones(size))
    new = Ribbons(ints(count), ints(count), np.zeros(count), np.zeros(count), old.has_link.copy())
    joined = _join_in_series(old, lengths, at_end, is_inner, moves, new)
    part = np.where(state.ribbon_of >= 0, state.ribbon_of, count + np.arange(len(lengths)))
    sign = moves.sign[part][owner]
    along = moves.offset[part][owner] + sign * state.along
    ribbons = Ribbons._make(column[:joined] for column in new)
    return Reduction(ribbons, moves.ribbon[part], along, sign * state.across)


def _side_by_side(state: Reduction, owner: Ints, first_stub: int) -> Reduction:
    old = state.ribbons
    if not len(old.first):
        return state
    low, high = np.minimum(old.first, old.last), np.maximum(old.first, old.last)
    far = np.minimum(high, first_stub)
    order = np.lexsort((-old.length, ~old.has_link, low.astype(np.int64) << 32 | far))
    starts = _group_starts(low[order], far[order], old.length[order], old.radius[order], first_stub)
    sizes, leader = np.diff(np.r_[starts, len(order)]), order[starts]
    group = ints(len(order))
    group[order] = np.repeat(np.arange(len(starts)), sizes)
    is_fork = far[leader] == first_stub
    longest = np.maximum.reduceat(old.length[order], starts)
    # Long legs bow further apart, so that a bubble keeps its shape at any scale.
    gaps = np.maximum(_GAP, 0.45 * np.where(is_fork[group], old.length, longest[group]) ** 0.85)
    is_central = old.has_link[leader] | (sizes % 2 == 1)
    second = old.length[order[np.minimum(starts + 1, len(order) - 1)]]
    is_central |= is_fork & (second < (1 - _SLACK_SHARE) * longest)
    lane, radius = np.zeros(len(order)), np.zeros(len(starts))
    groups = as_ints(order), as_ints(np.r_[starts, len(order)])
    _choose_lanes(old.radius, *groups, is_central, gaps, lane, radius)
    length = np.where((sizes > 1) & ~is_fork, np.maximum(longest, 1.5 * radius), longest)
    first = np.where(sizes > 1, low[leader], old.first[leader])
    last = np.where(sizes > 1, high[leader], old.last[leader])

    points = np.flatnonzero(np.r_[sizes[group] > 1, False][state.ribbon_of][owner])
    leg = state.ribbon_of[owner[points]]
    is_ahead, own, is_prong = (old.first == low)[leg], old.length[leg], is_fork[group][leg]
    along = np.where(is_ahead, state.along[points], own - state.along[points])
    whole = np.where(is_prong, 2 * own, length[group][leg])
    along += np.where(is_prong, 0, (whole - own) / 2)
    bow = np.maximum(1 - (2 * along / whole - 1) ** 2, 0) ** 0.75
    state.along[points] = along
    state.across[points] = np.where(is_ahead, 1, -1) * state.across[points] + lane[leg] * bow
    ribbons = Ribbons(first, last, length, radius, old.has_link[leader])
    return state._replace(ribbons=ribbons, ribbon_of=np.r_[group, ints(1, -1)][state.ribbon_of])


def _group_starts(low: Ints, high: Ints, length: Floats, radius: Floats, first_stub: int) -> Longs:
    """Where each run of sorted ribbons starts that makes a fork, or a bubble of even legs."""
    is_start = np.r_[True, (low[1:] != low[:-1]) | (high[1:] != high[:-1])]
    starts = np.flatnonzero(is_start)
    longest, shortest = np.maximum.reduceat(length, starts), np.minimum.reduceat(length, starts)
    is_uneven = longest - shortest > np.maximum(_SLACK, _SLACK_SHARE * longest)
    is_uneven &= high[starts] < first_stub
    is_crowded = np.diff(np.r_[starts, len(low)]) > _MOST_LANES
    # Forks of forks would make a bushy tree one ribbon, far wider than it is long.
    is_crowded |= (high[starts] == first_stub) & (3 * np.add.reduceat(radius, starts) > longest)
    return np.flatnonzero(
        is_start | (is_uneven | is_crowded)[np.cumsum(is_start) - 1] | (low == high)
    )


@kernel_helper
def _move(moves: _Moves, part: int, ribbon: int, at: float, size: float, ahead: bool) -> None:
    moves.ribbon[part] = ribbon
    moves.offset[part] = at if ahead else at + size
    moves.sign[part] = 1.0 if ahead else -1.0


@kernel
def _join_in_series(
    old: Ribbons, lengths: Floats, at_end: Ints, is_inner: Flags, moves: _Moves, new: Ribbons
) -> int:
    """Walk each run of ribbons and inner segments, and return the number of runs.

    The first pass starts at ends of segments that stay. What it leaves are rings, of which the
    second pass keeps one segment each.
    """
    count, joined = len(old.first), 0
    for turn in range(2 * count):
        ribbon = turn % count
        if moves.ribbon[ribbon] >= 0:
            continue
        if turn >= count:
            is_inner[old.first[ribbon] >> 1] = False
        end = old.last[ribbon] if is_inner[old.first[ribbon] >> 1] else old.first[ribbon]
        if is_inner[end >> 1]:
            continue
        new.first[joined], new.has_link[joined] = end, old.has_link[ribbon]
        length = 0.0
        while True:
            ahead = old.first[ribbon] == end
            _move(moves, ribbon, joined, length, old.length[ribbon], ahead)
            length += old.length[ribbon]
            new.radius[joined] = max(new.radius[joined], old.radius[ribbon])
            end = old.last[ribbon] if ahead else old.first[ribbon]
            if not is_inner[end >> 1]:
                break
            _move(moves, count + (end >> 1), joined, length, lengths[end >> 1], end & 1 == 0)
            length += lengths[end >> 1]
            new.has_link[joined] = False
            end ^= 1
            ribbon = at_end[end]
        new.last[joined], new.length[joined] = end, length
        joined += 1
    return joined


@kernel
def _choose_lanes(
    radii: Floats,
    order: Ints,
    starts: Ints,
    is_central: Flags,
    gaps: Floats,
    lane: Floats,
    out: Floats,
) -> None:
    """Stack each group's ribbons on its emptier side, and write its radius to ``out``.

    If ``is_central``, the first stays in the middle, as a bare link must, which cannot bow.
    """
    for group in range(len(out)):
        first, stop = starts[group], starts[group + 1]
        above = below = -gaps[order[first]] / 2
        if is_central[group]:
            above = below = radii[order[first]]
            first += 1
        for place in range(first, stop):
            ribbon = order[place]
            if above <= below:
                lane[ribbon] = -(above + gaps[ribbon] + radii[ribbon])
                above += gaps[ribbon] + 2 * radii[ribbon]
            else:
                lane[ribbon] = below + gaps[ribbon] + radii[ribbon]
                below += gaps[ribbon] + 2 * radii[ribbon]
        out[group] = max(above, below)
