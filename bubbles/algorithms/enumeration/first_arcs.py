"""What the two enumerating searches share: the row of sources, and the first-arc rule.

For each source s and each arc s → a in turn, a search grows the first leg from a. The second leg
must leave s by a later arc, so each bubble is met once.

Both keep one path: s, the first leg up to the target at ``turn``, then the twins of the second leg
from the target back to its second vertex. Vertices are copies, as in :class:`Blocks`.
"""

from __future__ import annotations

from typing import NamedTuple

from bubbles.algorithms.bubble_stream import COUNT, UNIT, Sink, record, tally
from bubbles.core.arrays import ABSENT, Ints, Longs, ints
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
    #: The exit of the superbubble that each source opens, or ``ABSENT``. No leg runs past that.
    stop: Ints
    #: Empty unless mirror images are to be left out.
    mirror: Ints
    #: Whether the mirror image of every bubble is in the scope, not only that of a hairpin.
    symmetric: int
    target: int  #: the only vertex at which a bubble may end, or ``ABSENT`` for any
    max_arcs: int  #: the most arcs that a leg may have


class SourceReach(NamedTuple):
    """The vertices that a leg from the current source can hold."""

    members: Ints  #: those vertices, the nearest first
    level: Ints  #: 1 + the distance from the source, or 0 outside the region
    rank: Ints  #: which arc of the source leads here, or 0


def new_region(scope: Scope) -> SourceReach:
    return SourceReach(*(ints(len(scope.vertex)) for _ in SourceReach._fields))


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
    stop = scope.stop[cursor[UNIT]]
    region.members[0] = source
    region.level[source] = 1
    read = 0
    size = 1
    work = 1
    while read < size:
        tail = region.members[read]
        read += 1
        if region.level[tail] <= scope.max_arcs and scope.vertex[tail] != stop:
            for arc in range(out.start[tail], out.start[tail + 1]):
                head = out.vertex[arc]
                work += 1
                if region.level[head] == 0:
                    region.level[head] = region.level[tail] + 1
                    region.members[size] = head
                    size += 1
    for arc in range(out.start[source], out.start[source + 1]):
        region.rank[out.vertex[arc]] = arc - out.start[source] + 1
    cursor[REGION_SIZE] = size
    return work


@kernel_helper
def report(scope: Scope, sink: Sink, path: Ints, turn: int, depth: int) -> int:
    """Hand over the bubble that the path closes, unless its mirror image stands for it."""
    if len(scope.mirror) and not _stands_for_its_pair(scope, path, turn, depth):
        return 1
    if sink.detail == COUNT:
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
    # The image with the earlier source stays, so whatever is left out has been listed already.
    source = scope.vertex[path[0]]
    image_source = scope.mirror[scope.vertex[path[turn]]]
    if source != image_source:
        return source < image_source or not scope.symmetric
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
