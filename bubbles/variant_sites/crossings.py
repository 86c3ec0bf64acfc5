"""Where walks cross sites: from start to end, or from the mirrored end to the mirrored start."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from bubbles.algorithms.measures import has_overlaps, overlaps_along, segment_lengths
from bubbles.core.arrays import Array, Flags, Ints, Longs, as_ints, ints, longs, offsets_of
from bubbles.core.kernel import kernel
from bubbles.core.work import spend
from bubbles.variant_sites.snarls.nesting import Snarls


class Walks(NamedTuple):
    """Walk i is ``steps[bounds[i]:bounds[i + 1]]``."""

    steps: Ints  #: the vertices of all walks
    bounds: Longs  #: where each walk begins, and then where the last one ends

    @classmethod
    def of(cls, walks: Sequence[Ints]) -> Walks:
        sizes = np.array([len(walk) for walk in walks], np.int64)
        return cls(np.concatenate([ints(0), *walks]), offsets_of(sizes))

    def walk_of(self, steps: Array) -> Ints:
        return as_ints(np.searchsorted(self.bounds, steps, "right") - 1)


class Crossings(NamedTuple):
    """One entry a crossing, in the order in which the walks complete them."""

    row: Ints  #: of the site
    first: Ints  #: the step at which the walk comes to one end
    last: Ints  #: the step at the other end
    bases: Longs  #: strictly between the ends; below 0, the ends overlap

    def take(self, chosen: Array | slice) -> Crossings:
        columns: list[Array] = [column[chosen] for column in self]
        return Crossings(*columns)


def find_crossings(
    snarls: Snarls, walks: Walks, wanted: Flags | None = None
) -> tuple[Crossings, Ints]:
    """The crossings of the wanted rows, by default of all, and a count of every row's by leg.

    A leg is known by the vertex that follows its site's start.
    """
    graph, room = snarls.graph, len(walks.steps)
    spend(room)
    overlaps = overlaps_along(graph, walks.steps) if has_overlaps(graph) else ints(0)
    found = Crossings(ints(room), ints(room), ints(room), longs(room))
    wanted = np.ones(len(snarls), bool) if wanted is None else wanted
    by_leg = ints(graph.vertex_count)
    count = _follow(
        walks,
        _Ends(snarls.entered, snarls.mirror, snarls.start, wanted),
        segment_lengths(graph),
        overlaps,
        ints(len(snarls), -1),
        longs(len(snarls)),
        found,
        by_leg,
    )
    return found.take(slice(count)), by_leg


class _Ends(NamedTuple):
    entered: Ints  #: for each vertex, the row that a walk enters after it, or −1
    mirror: Ints  #: each vertex's other strand
    start: Ints  #: of each row
    wanted: Flags  #: whether each row's crossings are kept


@kernel
def _follow(
    walks: Walks,
    ends: _Ends,
    lengths: Longs,
    overlaps: Ints,
    entered_at: Ints,
    entered_after: Longs,
    found: Crossings,
    by_leg: Ints,
) -> int:
    """Follow each walk, keeping for each row the step and the base at which it was last entered."""
    count = 0
    for walk in range(len(walks.bounds) - 1):
        begin, spelled = walks.bounds[walk], 0
        for step in range(begin, walks.bounds[walk + 1]):
            vertex = walks.steps[step]
            if len(overlaps) and step > begin:
                spelled -= overlaps[step - 1]
            row = ends.entered[ends.mirror[vertex]]
            if row >= 0 and entered_at[row] >= begin:
                first, entered_at[row] = entered_at[row], -1
                if walks.steps[first] != ends.mirror[vertex]:
                    forwards = walks.steps[first] == ends.start[row]
                    leg = walks.steps[first + 1] if forwards else ends.mirror[walks.steps[step - 1]]
                    by_leg[leg] += 1
                    if ends.wanted[row]:
                        found.row[count], found.first[count], found.last[count] = row, first, step
                        found.bases[count] = spelled - entered_after[row]
                        count += 1
            spelled += lengths[vertex]
            row = ends.entered[vertex]
            if row >= 0:
                entered_at[row], entered_after[row] = step, spelled
    return count
