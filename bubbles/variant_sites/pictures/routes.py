"""A site's alleles, simplified until they fit one picture.

Small sites inside are closed, and segments that the haplotypes always take in a row become one
block. Alleles that then take the same blocks share a route. The routes are aligned, so that a block
which is taken again gets a new column, and every route runs from left to right.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np

from bubbles.algorithms.measures import segment_lengths
from bubbles.core.arrays import Flags, offsets_of
from bubbles.variant_sites.carriers import Allele
from bubbles.variant_sites.finder import Sites

MOST_ROUTES = 14
_MOST_OPENED, _MOST_BLOCKS, _MOST_UNROLLED = 6, 12, 3
# A site inside is opened only if it has this share of the whole site's bases, and a block is drawn
# only if it has this share of the difference between the alleles' lengths.
_LEAST_SHARE = 0.02


class SegmentRun(NamedTuple):
    """A run of segments, as a route takes it."""

    vertices: tuple[int, ...]
    #: Whether an earlier route, such as the reference's, takes it on the other strand.
    is_reversed: bool = False
    times: int = 1


class Route(NamedTuple):
    alleles: list[Allele]
    stops: list[int]  #: places in ``Routes.blocks``

    @property
    def crossings(self) -> int:
        return sum(allele.crossings for allele in self.alleles)


class Routes(NamedTuple):
    routes: list[Route]  #: the commonest first
    blocks: list[SegmentRun]  #: each before those that follow it on any route
    columns: list[int]  #: of each block
    bases: dict[tuple[int, ...], int]  #: of each run of segments, where it is first taken
    closed_sites: int  #: how many sites inside are not shown
    has_gaps: bool  #: whether the smallest blocks are left out


def simplified(sites: Sites, row: int, alleles: Sequence[Allele], most_columns: int) -> Routes:
    """The most detailed routes that take at most so many columns, but at least three."""
    inner = np.arange(row + 1, sites.past[row])
    large = sites.largest_first(inner[sites.size[inner] >= _LEAST_SHARE * sites.size[row]])
    least_bases = _LEAST_SHARE * (sites.longest[row] - sites.shortest[row])
    for count in range(min(len(large), _MOST_OPENED), -1, -1):
        opened = [row]
        for candidate in sorted(large[:count].tolist()):
            opened += [candidate] * (sites.parent[candidate] in opened)
        is_shown = np.isin(sites.holder, opened)
        cut = _Cut(sites, alleles, is_shown)
        slight = [v for run in cut.inner_runs() if cut.bases[run] < least_bases for v in run]
        if slight:
            is_shown[slight] = is_shown[sites.mirror[slight]] = False
            cut = _Cut(sites, alleles, is_shown)
        found = cut.aligned(most_columns, len(inner) + 1 - len(opened), bool(slight))
        if found and (len(cut.routes) <= MOST_ROUTES // 2 or not count):
            return found
    by_size = sorted(cut.inner_runs(), key=lambda run: -cut.bases[run])
    for count in range(min(len(by_size), _MOST_BLOCKS), -1, -1):
        kept = [vertex for run in by_size[:count] for vertex in run]
        is_shown[:] = False
        is_shown[kept] = is_shown[sites.mirror[kept]] = True
        if found := _Cut(sites, alleles, is_shown).aligned(max(most_columns, 3), len(inner), True):
            break
    assert found is not None
    return found


class _Cut:
    """The alleles' walks over the vertices that are shown, cut into blocks."""

    def __init__(self, sites: Sites, alleles: Sequence[Allele], is_shown: Flags) -> None:
        self._mirror = sites.mirror
        lengths = segment_lengths(sites.graph)
        takers: dict[tuple[int, ...], list[Allele]] = {}
        spans: dict[tuple[int, ...], tuple[list[int], list[int]]] = {}
        for allele in alleles:
            walk = np.array(allele.walk)
            places = np.flatnonzero(np.r_[True, is_shown[walk[1:-1]], True])
            shown, before = tuple(walk[places].tolist()), offsets_of(lengths[walk])
            takers.setdefault(shown, []).append(allele)
            spans.setdefault(shown, (before[places].tolist(), before[places + 1].tolist()))
        steps = {step for walk in takers for step in pairwise(walk)}
        steps |= {(int(self._mirror[head]), int(self._mirror[tail])) for tail, head in steps}
        self._ways_on = Counter(tail for tail, _ in steps)
        self.bases: dict[tuple[int, ...], int] = {}
        self.routes = [(takers[walk], list(self._blocks(walk, *spans[walk]))) for walk in takers]
        self.routes.sort(key=lambda route: -sum(allele.crossings for allele in route[0]))

    def inner_runs(self) -> list[tuple[int, ...]]:
        blocks = (block for _, route in self.routes for block in route[1:-1])
        return list(dict.fromkeys(block.vertices for block in blocks))

    def _blocks(
        self, walk: tuple[int, ...], firsts: list[int], lasts: list[int]
    ) -> Iterator[SegmentRun]:
        cuts = {0, 1, len(walk) - 1, len(walk)}
        for place, (tail, head) in enumerate(pairwise(walk), 1):
            back = int(self._mirror[head])
            if self._ways_on[tail] > 1 or self._ways_on[back] > 1 or tail == back:
                cuts.add(place)
        for first, past in pairwise(sorted(cuts)):
            run = walk[first:past]
            mirrored = tuple(self._mirror[list(run[::-1])].tolist())
            if mirrored in self.bases:
                yield SegmentRun(mirrored, True)
            else:
                self.bases.setdefault(run, lasts[past - 1] - firsts[first])
                yield SegmentRun(run)

    def aligned(self, most_columns: int, closed_sites: int, has_gaps: bool) -> Routes | None:
        """The commonest routes in columns, or None if they need too many."""
        drawn = self.routes[:MOST_ROUTES]
        runs = [[(block, len([*same])) for block, same in groupby(blocks)] for _, blocks in drawn]
        sequences = [blocks for _, blocks in drawn]
        if max(times for route in runs for _, times in route) > _MOST_UNROLLED:
            sequences = [[block._replace(times=times) for block, times in each] for each in runs]
        if max(map(len, sequences)) > most_columns:
            return None
        merged: list[SegmentRun] = []
        for sequence in sorted(sequences, key=len, reverse=True):
            merged = _supersequence(merged, sequence)
        routes = [
            Route(alleles, _places(merged, sequence))
            for (alleles, _), sequence in zip(drawn, sequences, strict=True)
        ]
        columns = [0] * len(merged)
        for tail, head in sorted({step for route in routes for step in pairwise(route.stops)}):
            columns[head] = max(columns[head], columns[tail] + 1)
        if columns[-1] >= most_columns:
            return None
        return Routes(routes, merged, columns, self.bases, closed_sites, has_gaps)


def _supersequence(one: list[SegmentRun], other: list[SegmentRun]) -> list[SegmentRun]:
    """A shortest list that has both as subsequences."""
    common = [[0] * (len(other) + 1) for _ in range(len(one) + 1)]
    for i in reversed(range(len(one))):
        for j in reversed(range(len(other))):
            is_same = one[i] == other[j]
            common[i][j] = max(common[i + 1][j], common[i][j + 1], common[i + 1][j + 1] + is_same)
    merged, i, j = [], 0, 0
    while i < len(one) and j < len(other):
        takes_one = one[i] == other[j] or common[i + 1][j] >= common[i][j + 1]
        takes_other = one[i] == other[j] or not takes_one
        merged.append(one[i] if takes_one else other[j])
        i, j = i + takes_one, j + takes_other
    return merged + one[i:] + other[j:]


def _places(merged: list[SegmentRun], sequence: list[SegmentRun]) -> list[int]:
    """The earliest places at which a subsequence is found."""
    places = [-1]
    for block in sequence:
        places.append(merged.index(block, places[-1] + 1))
    return places[1:]
