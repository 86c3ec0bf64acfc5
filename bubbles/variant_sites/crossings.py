"""Where walks cross sites: from start to end, or from the mirrored end to the mirrored start."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from bubbles.algorithms.measures import has_overlaps, overlaps_along, segment_lengths
from bubbles.core.arrays import Array, Flags, Ints, Longs, as_ints, ints, longs, offsets_of
from bubbles.core.kernel import kernel
from bubbles.core.work import spend
from bubbles.variant_sites.snarls.tree import NO_ROW, Snarls

_NOT_ENTERED = -1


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


class _Ends(NamedTuple):
    entered: Ints  #: for each vertex, the row that a walk enters after it, or NO_ROW
    mirror: Ints  #: each vertex's other strand
    start: Ints  #: of each row
    is_wanted: Flags  #: whether each row's crossings are kept


class _Entries(NamedTuple):
    """For each row, where a walk last entered it."""

    step: Ints  #: or _NOT_ENTERED, once the walk has left again
    bases: Longs  #: how many the walk had spelled after that step


def find_crossings(
    snarls: Snarls, walks: Walks, is_wanted: Flags | None = None
) -> tuple[Crossings, Ints]:
    """The crossings of the wanted rows, by default of all, and a count of every row's by leg.

    A leg is known by the vertex that follows its site's start.
    """
    graph = snarls.graph
    most = len(walks.steps)  # A step completes at most one crossing.
    spend(most)
    if is_wanted is None:
        is_wanted = np.ones(len(snarls), bool)
    ends = _Ends(snarls.entered, snarls.mirror, snarls.start, is_wanted)
    overlaps = overlaps_along(graph, walks.steps) if has_overlaps(graph) else ints(0)
    entries = _Entries(ints(len(snarls), _NOT_ENTERED), longs(len(snarls)))
    found = Crossings(ints(most), ints(most), ints(most), longs(most))
    by_leg = ints(graph.vertex_count)
    count = _follow(walks, ends, segment_lengths(graph), overlaps, entries, found, by_leg)
    return found.take(slice(count)), by_leg


@kernel
def _follow(
    walks: Walks,
    ends: _Ends,
    lengths: Longs,
    overlaps: Ints,
    entries: _Entries,
    found: Crossings,
    by_leg: Ints,
) -> int:
    """Follow each walk, and return how many crossings were kept. ``overlaps`` may be empty."""
    count = 0
    for walk in range(len(walks.bounds) - 1):
        begin = walks.bounds[walk]
        spelled = 0
        for step in range(begin, walks.bounds[walk + 1]):
            vertex = walks.steps[step]
            if len(overlaps) and step > begin:
                spelled -= overlaps[step - 1]

            left = ends.entered[ends.mirror[vertex]]
            if left != NO_ROW and entries.step[left] >= begin:
                first = entries.step[left]
                entries.step[left] = _NOT_ENTERED
                turned_back = walks.steps[first] == ends.mirror[vertex]
                if not turned_back:
                    if walks.steps[first] == ends.start[left]:
                        by_leg[walks.steps[first + 1]] += 1
                    else:
                        by_leg[ends.mirror[walks.steps[step - 1]]] += 1
                    if ends.is_wanted[left]:
                        found.row[count] = left
                        found.first[count] = first
                        found.last[count] = step
                        found.bases[count] = spelled - entries.bases[left]
                        count += 1

            spelled += lengths[vertex]
            entered = ends.entered[vertex]
            if entered != NO_ROW:
                entries.step[entered] = step
                entries.bases[entered] = spelled
    return count
