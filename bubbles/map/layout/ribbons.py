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

NO_RIBBON = -1
# The distance between the legs of the smallest bubble, in the unit of the map.
_GAP = 2.0
_MOST_ROUNDS = 16
_MOST_LANES = 12
# Legs that differ by more than both of these are not laid side by side, and so become a loop.
_SLACK = 8.0
_SLACK_SHARE = 0.3


class Ribbons(NamedTuple):
    first: Ints  #: the end at which a ribbon starts
    last: Ints  #: the end at which it finishes
    length: Floats  #: in the unit of the map
    radius: Floats  #: how far it reaches to either side
    has_link: Flags  #: whether a bare link runs down its whole middle


class Reduction(NamedTuple):
    ribbons: Ribbons
    ribbon_of: Ints  #: for each segment its ribbon, or ``NO_RIBBON``
    along: Floats  #: for each point, how far it is from the start of its ribbon, or else segment
    across: Floats  #: for each point, how far it lies beside the ribbon's middle


class _Moves(NamedTuple):
    """For each old ribbon and then each segment, its place on a new ribbon."""

    ribbon: Ints  #: the new ribbon, or ``NO_RIBBON``
    offset: Floats  #: where on the new ribbon its own start lies
    sign: Floats  #: 1 if it points the way of the new ribbon, and else −1


class _Bundles(NamedTuple):
    """Ribbons that will lie side by side. Bundle i is ``order[starts[i]:][:sizes[i]]``."""

    order: Longs  #: in each bundle a bare link comes first, and then the longest
    starts: Longs
    sizes: Longs
    is_fork: Flags  #: whether its ribbons lead nowhere
    of_ribbon: Ints


def reduce_to_ribbons(
    segments: Segments, lengths: Floats, link_lengths: Floats, owner: Ints, along: Floats
) -> Reduction:
    """Point i lies ``along[i]`` from the start of the segment ``owner[i]``.

    A dead end gets a link of no length to the start of a stub. Stubs are further segments, of no
    length, numbered after the real ones.
    """
    dead_ends = as_ints(np.flatnonzero(segments.degrees == 0))
    stub_ends = as_ints(2 * (len(segments) + np.arange(len(dead_ends))))
    lengths = np.r_[lengths, np.zeros(len(dead_ends))]  # (segments + stubs,)
    count = len(segments.link_from) + len(dead_ends)
    ribbons = Ribbons(
        first=np.r_[segments.link_from, dead_ends],
        last=np.r_[segments.link_to, stub_ends],
        length=np.r_[link_lengths, np.zeros(len(dead_ends))],
        radius=np.zeros(count),
        has_link=np.ones(count, bool),
    )
    state = Reduction(ribbons, ints(len(lengths), NO_RIBBON), along.copy(), np.zeros(len(along)))
    for _ in range(_MOST_ROUNDS):
        spend(8 * len(owner))
        state = _in_series(state, lengths, owner)
        count = len(state.ribbons.first)
        state = _side_by_side(state, owner, first_stub=2 * len(segments))
        if len(state.ribbons.first) == count:
            return state
    return _in_series(state, lengths, owner)


def _in_series(state: Reduction, lengths: Floats, owner: Ints) -> Reduction:
    """Join the ribbons on the two sides of each segment that has just one at each end."""
    old = state.ribbons
    count = len(old.first)
    ends = np.r_[old.first, old.last]
    only_ribbon = ints(2 * len(lengths), NO_RIBBON)  # (ends of segments,)
    only_ribbon[ends] = np.tile(np.arange(count), 2)
    only_ribbon[np.bincount(ends, minlength=len(only_ribbon)) != 1] = NO_RIBBON
    is_inner = (only_ribbon[0::2] != NO_RIBBON) & (only_ribbon[1::2] != NO_RIBBON)  # (segments,)

    parts = count + len(lengths)
    moves = _Moves(ints(parts, NO_RIBBON), np.zeros(parts), np.ones(parts))
    new = Ribbons(ints(count), ints(count), np.zeros(count), np.zeros(count), old.has_link.copy())
    joined = _join_in_series(old, lengths, only_ribbon, is_inner, moves, new)

    # A segment on a ribbon moves with that, and any other moves by itself.
    own_part = count + np.arange(len(lengths))
    part = np.where(state.ribbon_of != NO_RIBBON, state.ribbon_of, own_part)  # (segments,)
    sign = moves.sign[part][owner]  # (points,)
    along = moves.offset[part][owner] + sign * state.along
    ribbons = Ribbons._make(column[:joined] for column in new)
    return Reduction(ribbons, moves.ribbon[part], along, sign * state.across)


def _side_by_side(state: Reduction, owner: Ints, first_stub: int) -> Reduction:
    """Make one ribbon of the legs of each bubble, and of the prongs of each fork."""
    old = state.ribbons
    if not len(old.first):
        return state
    low = np.minimum(old.first, old.last)
    high = np.maximum(old.first, old.last)
    bundles = _bundled(old, low, high, first_stub)
    leader = bundles.order[bundles.starts]  # (bundles,)
    longest = np.maximum.reduceat(old.length[bundles.order], bundles.starts)
    lane, radius = _lanes(old, bundles, longest)
    has_several = bundles.sizes > 1
    is_bubble = has_several & ~bundles.is_fork
    new = Ribbons(
        first=np.where(has_several, low[leader], old.first[leader]),
        last=np.where(has_several, high[leader], old.last[leader]),
        length=np.where(is_bubble, np.maximum(longest, 1.5 * radius), longest),
        radius=radius,
        has_link=old.has_link[leader],
    )
    is_on_ribbon = state.ribbon_of != NO_RIBBON  # (segments,)
    ribbon_of = ints(len(is_on_ribbon), NO_RIBBON)
    ribbon_of[is_on_ribbon] = bundles.of_ribbon[state.ribbon_of[is_on_ribbon]]

    # The points of each leg move to the middle of the new ribbon, and bow out into their lane.
    is_moved = is_on_ribbon & has_several[ribbon_of]
    points = np.flatnonzero(is_moved[owner])
    leg = state.ribbon_of[owner[points]]  # (moved points,), as are all below
    bundle = bundles.of_ribbon[leg]
    runs_forwards = old.first[leg] == low[leg]
    is_prong = bundles.is_fork[bundle]
    leg_length = old.length[leg]
    along = np.where(runs_forwards, state.along[points], leg_length - state.along[points])
    # A prong is the first half of a bow.
    bow_length = np.where(is_prong, 2 * leg_length, new.length[bundle])
    along += np.where(is_prong, 0, (bow_length - leg_length) / 2)
    bow = np.maximum(1 - (2 * along / bow_length - 1) ** 2, 0) ** 0.75
    state.along[points] = along
    state.across[points] = np.where(runs_forwards, 1, -1) * state.across[points] + lane[leg] * bow
    return state._replace(ribbons=new, ribbon_of=ribbon_of)


def _bundled(ribbons: Ribbons, low: Ints, high: Ints, first_stub: int) -> _Bundles:
    """Group the ribbons that make a fork, or a bubble of even legs. Each other stays alone."""
    high = np.minimum(high, first_stub)  # All stubs count as one end.
    both_ends = low.astype(np.int64) << 32 | high
    order = np.lexsort((-ribbons.length, ~ribbons.has_link, both_ends))
    low = low[order]
    high = high[order]
    opens_group = np.r_[True, np.diff(both_ends[order]) != 0]  # (ribbons,)

    groups = np.flatnonzero(opens_group)
    is_fork = high[groups] == first_stub
    longest = np.maximum.reduceat(ribbons.length[order], groups)
    shortest = np.minimum.reduceat(ribbons.length[order], groups)
    is_uneven = ~is_fork & (longest - shortest > np.maximum(_SLACK, _SLACK_SHARE * longest))
    is_crowded = np.diff(np.r_[groups, len(order)]) > _MOST_LANES
    # Forks of forks would make a bushy tree one ribbon, far wider than it is long.
    is_bushy = is_fork & (3 * np.add.reduceat(ribbons.radius[order], groups) > longest)
    stays_alone = (is_uneven | is_crowded | is_bushy)[np.cumsum(opens_group) - 1]  # (ribbons,)

    starts = np.flatnonzero(opens_group | stays_alone | (low == high))
    sizes = np.diff(np.r_[starts, len(order)])
    of_ribbon = ints(len(order))
    of_ribbon[order] = np.repeat(np.arange(len(starts)), sizes)
    return _Bundles(order, starts, sizes, high[starts] == first_stub, of_ribbon)


def _lanes(ribbons: Ribbons, bundles: _Bundles, longest: Floats) -> tuple[Floats, Floats]:
    """How far each ribbon bows out from its bundle's middle, and the radius of each bundle."""
    order, starts, sizes, is_fork, of_ribbon = bundles
    # Long legs bow further apart, so that a bubble keeps its shape at any scale.
    spanned = np.where(is_fork[of_ribbon], ribbons.length, longest[of_ribbon])  # (ribbons,)
    gaps = np.maximum(_GAP, 0.45 * spanned**0.85)
    second_length = ribbons.length[order[np.minimum(starts + 1, len(order) - 1)]]  # (bundles,)
    has_trunk = is_fork & (second_length < (1 - _SLACK_SHARE) * longest)
    is_central = ribbons.has_link[order[starts]] | (sizes % 2 == 1) | has_trunk
    lane = np.zeros(len(order))
    radius = np.zeros(len(starts))
    bounds = as_ints(np.r_[starts, len(order)])
    _choose_lanes(ribbons.radius, as_ints(order), bounds, is_central, gaps, lane, radius)
    return lane, radius


@kernel_helper
def _move(moves: _Moves, part: int, ribbon: int, at: float, size: float, forwards: bool) -> None:
    moves.ribbon[part] = ribbon
    moves.offset[part] = at if forwards else at + size
    moves.sign[part] = 1.0 if forwards else -1.0


@kernel
def _join_in_series(
    old: Ribbons, lengths: Floats, only_ribbon: Ints, is_inner: Flags, moves: _Moves, new: Ribbons
) -> int:
    """Walk each run of ribbons and inner segments, and return the number of runs.

    The first pass starts at ends of segments that stay. What it leaves are rings, of which the
    second pass keeps one segment each.
    """
    count = len(old.first)
    joined = 0
    for visit in range(2 * count):
        ribbon = visit % count
        if moves.ribbon[ribbon] != NO_RIBBON:
            continue
        if visit >= count:
            is_inner[old.first[ribbon] >> 1] = False
        end = old.last[ribbon] if is_inner[old.first[ribbon] >> 1] else old.first[ribbon]
        if is_inner[end >> 1]:
            continue
        new.first[joined] = end
        new.has_link[joined] = old.has_link[ribbon]
        length = 0.0
        while True:
            forwards = old.first[ribbon] == end
            _move(moves, ribbon, joined, length, old.length[ribbon], forwards)
            length += old.length[ribbon]
            new.radius[joined] = max(new.radius[joined], old.radius[ribbon])
            end = old.last[ribbon] if forwards else old.first[ribbon]
            segment = end >> 1
            if not is_inner[segment]:
                break
            _move(moves, count + segment, joined, length, lengths[segment], end % 2 == 0)
            length += lengths[segment]
            new.has_link[joined] = False
            end ^= 1
            ribbon = only_ribbon[end]
        new.last[joined] = end
        new.length[joined] = length
        joined += 1
    return joined


@kernel
def _choose_lanes(
    radii: Floats,
    order: Ints,
    bounds: Ints,
    is_central: Flags,
    gaps: Floats,
    lane: Floats,
    bundle_radius: Floats,
) -> None:
    """Stack each bundle's ribbons on its emptier side, and fill the last two arrays.

    If ``is_central``, the first stays in the middle, as a bare link must, which cannot bow.
    """
    for bundle in range(len(bundle_radius)):
        first = bounds[bundle]
        above = below = -gaps[order[first]] / 2
        if is_central[bundle]:
            above = below = radii[order[first]]
            first += 1
        for place in range(first, bounds[bundle + 1]):
            ribbon = order[place]
            if above <= below:
                lane[ribbon] = -(above + gaps[ribbon] + radii[ribbon])
                above += gaps[ribbon] + 2 * radii[ribbon]
            else:
                lane[ribbon] = below + gaps[ribbon] + radii[ribbon]
                below += gaps[ribbon] + 2 * radii[ribbon]
        bundle_radius[bundle] = max(above, below)
