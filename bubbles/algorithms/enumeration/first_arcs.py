"""What the two enumerating searches share: the row of sources, and the first-arc rule.

For each source s and each arc s → a in turn, a search grows the first leg from a. The second leg
must leave s by a later arc, so each bubble is met once.

Both keep one path: s, the first leg up to the target at ``turn``, then the twins of the second leg
from the target back to its second vertex. Vertices are copies, as in :class:`Blocks`.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from bubbles.algorithms.bubble_stream import COUNT, UNIT, Sink, record, tally
from bubbles.algorithms.enumeration.distances import (
    Frontier,
    Weights,
    begin,
    is_reached,
    new_frontier,
    offer,
    take_nearest,
)
from bubbles.algorithms.enumeration.steering import Steering
from bubbles.core.arrays import ABSENT, Flags, Ints, Longs, ints, longs
from bubbles.core.graph import Adjacency
from bubbles.core.kernel import kernel_helper

# The cursor's fields, after UNIT and END. FIRST counts the source's arcs from 1.
FIRST, REGION_SIZE, DEPTH, TURN, TOUCHED, CURSOR_FIELDS = range(2, 8)


class Scope(NamedTuple):
    """What a search reads and never changes."""

    out: Adjacency  #: the successors of each copy
    into: Adjacency  #: its predecessors
    vertex: Ints  #: the graph's vertex behind each copy
    sources: Ints  #: the copies to search from, in order
    #: The exit of the superbubble that each vertex opens, or ``ABSENT``. No leg runs past that.
    exits: Ints
    mirror: Ints  #: the graph's, and empty if no mirror image is left out
    drops_images: Flags  #: for each copy, whether its bubbles yield to their mirror images
    #: Whether the mirror image of every bubble is in the scope, not only that of a hairpin.
    admits_every_image: int
    target: int  #: the only vertex at which a bubble may end, or ``ABSENT`` for any
    max_arcs: int  #: the most arcs that a leg may have
    max_bases: int  #: the most bases that a leg may have between its ends, or ``ABSENT``
    weights: Weights  #: empty unless bases are measured
    steering: Steering  #: empty unless the search for a target within a bound has got stuck


class SourceReach(NamedTuple):
    """The vertices that a leg from the current source can hold."""

    members: Ints  #: those vertices, the nearest first
    level: Ints  #: 1 + the distance from the source, or 0 outside the region
    rank: Ints  #: which arc of the source leads here, or 0
    nearest: Frontier  #: with a bound in bases, the least weight of a path from the source
    useful: Ints  #: the members from which a wanted target can be reached
    is_useful: Flags
    found: Longs  #: if not empty, it counts the bubbles from each copy


def new_region(scope: Scope) -> SourceReach:
    count = len(scope.vertex)
    stranded = count if len(scope.mirror) else 0
    return SourceReach(
        members=ints(count),
        level=ints(count),
        rank=ints(count),
        nearest=frontier_for_bases(scope),
        useful=ints(stranded),
        is_useful=np.zeros(stranded, bool),
        found=longs(0),
    )


def frontier_for_bases(scope: Scope) -> Frontier:
    """It is empty if the scope has no bound in bases."""
    return new_frontier(len(scope.weights.own), len(scope.weights.out))


def skip_to(cursor: Longs, unit: int) -> None:
    """Go on at a source of another block. What the search leaves behind is never seen there."""
    cursor[UNIT] = unit
    cursor[FIRST:CURSOR_FIELDS] = 0


@kernel_helper
def most_weight(scope: Scope, source: int) -> int:
    """What a leg from this source may weigh."""
    return scope.max_bases + scope.weights.own[source]


@kernel_helper
def may_end_at(scope: Scope, source: int, copy: int) -> bool:
    """Whether bubbles between these copies are wanted, and not their mirror images instead."""
    if scope.target != ABSENT:
        return scope.vertex[copy] == scope.target
    if scope.drops_images[source] and scope.admits_every_image:
        # The image with the earlier source stays, so whatever is left out has been listed already.
        return scope.vertex[source] <= scope.mirror[scope.vertex[copy]]
    return True


@kernel_helper
def first_leg_start(scope: Scope, region: SourceReach, cursor: Longs) -> int:
    """The head of the current first arc, or ``ABSENT`` if no wanted bubble can pass through it."""
    head = scope.out.vertex[scope.out.start[scope.sources[cursor[UNIT]]] + cursor[FIRST] - 1]
    return head if region.level[head] else ABSENT


@kernel_helper
def next_first_arc(scope: Scope, region: SourceReach, cursor: Longs) -> int:
    """Go on to the source's next arc, or to the next source with FIRST at 0. Return the work."""
    source = scope.sources[cursor[UNIT]]
    work = _survey(scope, region, cursor) if cursor[FIRST] == 0 else 1
    cursor[FIRST] += 1
    if cursor[FIRST] >= scope.out.start[source + 1] - scope.out.start[source]:
        for index in range(cursor[REGION_SIZE]):
            region.level[region.members[index]] = region.rank[region.members[index]] = 0
        cursor[FIRST] = 0
        cursor[UNIT] += 1
    return work


@kernel_helper
def _survey(scope: Scope, region: SourceReach, cursor: Longs) -> int:
    out = scope.out
    source = scope.sources[cursor[UNIT]]
    stop = scope.exits[scope.vertex[source]]
    in_bases = scope.max_bases != ABSENT
    region.members[0] = source
    region.level[source] = 1
    read = 0
    size = 1
    work = _weigh_paths(scope, region.nearest, source) if in_bases else 1
    while read < size:
        tail = region.members[read]
        read += 1
        if region.level[tail] <= scope.max_arcs and scope.vertex[tail] != stop:
            for arc in range(out.start[tail], out.start[tail + 1]):
                head = out.vertex[arc]
                work += 1
                if region.level[head] == 0 and (not in_bases or is_reached(region.nearest, head)):
                    region.level[head] = region.level[tail] + 1
                    region.members[size] = head
                    size += 1
    for arc in range(out.start[source], out.start[source + 1]):
        if region.level[out.vertex[arc]]:
            region.rank[out.vertex[arc]] = arc - out.start[source] + 1
    cursor[REGION_SIZE] = size
    if scope.drops_images[source] and scope.admits_every_image:
        work += _shut_out_images(scope, region, source, size)
    return work


@kernel_helper
def _weigh_paths(scope: Scope, nearest: Frontier, source: int) -> int:
    """Reach all that lies within the bound in bases, and return the work."""
    most = most_weight(scope, source)
    stop = scope.exits[scope.vertex[source]]
    begin(nearest)
    offer(nearest, source, 0, ABSENT)
    work = 1
    tail = take_nearest(nearest)
    while tail != ABSENT:
        if scope.vertex[tail] != stop:
            for arc in range(scope.out.start[tail], scope.out.start[tail + 1]):
                weight = nearest.distance[tail] + scope.weights.out[arc]
                work += 1
                if weight <= most:
                    offer(nearest, scope.out.vertex[arc], weight, tail)
        tail = take_nearest(nearest)
    return work


@kernel_helper
def _shut_out_images(scope: Scope, region: SourceReach, source: int, size: int) -> int:
    """Take the members out that lead only to mirror images of listed bubbles. Return the work."""
    into = scope.into
    count = 0
    for index in range(1, size):
        member = region.members[index]
        if into.start[member + 1] - into.start[member] >= 2 and may_end_at(scope, source, member):
            region.is_useful[member] = True
            region.useful[count] = member
            count += 1
    read = 0
    work = size
    while read < count:
        head = region.useful[read]
        read += 1
        for arc in range(into.start[head], into.start[head + 1]):
            tail = into.vertex[arc]
            work += 1
            if region.level[tail] > 1 and not region.is_useful[tail]:
                region.is_useful[tail] = True
                region.useful[count] = tail
                count += 1
    for index in range(1, size):
        member = region.members[index]
        if not region.is_useful[member]:
            region.level[member] = 0
        region.is_useful[member] = False
    return work


@kernel_helper
def report(scope: Scope, region: SourceReach, sink: Sink, path: Ints, turn: int, depth: int) -> int:
    """Hand over the bubble that the path closes, unless its mirror image stands for it."""
    source = path[0]
    if scope.drops_images[source] and not _stands_for_its_pair(scope, path, turn, depth):
        return 1
    if sink.detail == COUNT:
        if len(region.found):
            region.found[source] += 1
        tally(sink, 1)
        return 1
    at = record(sink, scope.vertex[path[0]], turn, depth - turn, 0, ABSENT, True)
    for index in range(turn + 1):
        sink.vertices[at + index] = scope.vertex[path[index]]
    sink.vertices[at + turn + 1] = scope.vertex[path[0]]
    for index in range(1, depth - turn + 1):
        sink.vertices[at + turn + 1 + index] = scope.vertex[path[depth + 1 - index]]
    return depth


@kernel_helper
def _stands_for_its_pair(scope: Scope, path: Ints, turn: int, depth: int) -> bool:
    source = scope.vertex[path[0]]
    if source != scope.mirror[scope.vertex[path[turn]]]:
        return True
    # A hairpin and its image have the same ends. Compare their lesser legs, then their greater.
    own = int(_leg_at(scope, path, turn, depth, 0, 1) > _leg_at(scope, path, turn, depth, 1, 1))
    image = int(_leg_at(scope, path, turn, depth, 2, 1) > _leg_at(scope, path, turn, depth, 3, 1))
    for flip in range(2):
        index = 0
        here = source
        while here != scope.vertex[path[turn]]:
            index += 1
            here = _leg_at(scope, path, turn, depth, own ^ flip, index)
            there = _leg_at(scope, path, turn, depth, 2 + (image ^ flip), index)
            if here != there:
                return here < there
    return True


@kernel_helper
def _leg_at(scope: Scope, path: Ints, turn: int, depth: int, leg: int, index: int) -> int:
    """A vertex of the first or second leg (0, 1), or of their mirror images (2, 3)."""
    if leg >= 2:
        index = (turn if leg == 2 else depth - turn) - index
    vertex = scope.vertex[path[depth + 1 - index if leg % 2 and index else index]]
    return scope.mirror[vertex] if leg >= 2 else vertex
