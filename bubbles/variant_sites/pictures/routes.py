"""A site's alleles, simplified until they fit one picture.

Small sites inside are closed, and segments that the haplotypes always take in a row become one
*block*. Alleles that then take the same blocks share a *route*. The routes are aligned, so that a
block which is taken again gets a new column, and every route runs from left to right.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np

from bubbles.algorithms.measures import segment_lengths
from bubbles.core.arrays import Array, Flags, offsets_of
from bubbles.variant_sites.carriers import Allele
from bubbles.variant_sites.finder import Sites

MOST_ROUTES = 14
# Sites inside are opened only while the alleles fall into at most so many routes.
_MOST_ROUTES_WHEN_OPENED = MOST_ROUTES // 2
_MOST_OPENED_SITES = 6
_MOST_BLOCKS = 12
_MOST_UNROLLED_COPIES = 3
_LEAST_COLUMNS = 3
# A site inside is opened only if it has this share of the whole site's bases, and a block is drawn
# only if it has this share of the difference between the alleles' lengths.
_LEAST_SHARE = 0.02

_Run = tuple[int, ...]


class Block(NamedTuple):
    """A run of segments, as a route takes it."""

    vertices: _Run
    #: Whether an earlier route, such as the reference's, takes it on the other strand.
    is_reversed: bool = False
    #: How many copies in a row it stands for.
    times: int = 1


class Route(NamedTuple):
    alleles: list[Allele]
    stops: list[int]  #: places in ``Routes.blocks``
    #: For each allele, the step of its walk at which each copy of each block begins.
    entries: list[Array]

    @property
    def crossings(self) -> int:
        return sum(allele.crossings for allele in self.alleles)


class Routes(NamedTuple):
    routes: list[Route]  #: the commonest first
    blocks: list[Block]  #: each before those that follow it on any route
    columns: list[int]  #: of each block
    closed_sites: int  #: how many sites inside are not shown
    has_gaps: bool  #: whether the smallest blocks are left out


def simplified(sites: Sites, row: int, alleles: Sequence[Allele], most_columns: int) -> Routes:
    """The most detailed routes that fit into ``most_columns``, or into three if that is more."""
    inner = np.arange(row + 1, sites.past[row])  # The rows inside a site follow it at once.
    large = sites.largest_first(inner[sites.size[inner] >= _LEAST_SHARE * sites.size[row]])
    least_bases = _LEAST_SHARE * (sites.longest[row] - sites.shortest[row])

    # First close ever more of the sites inside.
    for most_opened in range(min(len(large), _MOST_OPENED_SITES), -1, -1):
        opened = [row]
        for candidate in sorted(large[:most_opened].tolist()):
            if sites.parent[candidate] in opened:
                opened.append(candidate)
        is_shown = np.isin(sites.holder, opened)  # (vertices,)
        view = _View(sites, alleles, is_shown)
        short_runs = [run for run in view.inner_runs() if view.bases[run] < least_bases]
        if short_runs:
            view = _View(sites, alleles, is_shown & ~_in_runs(sites, short_runs))
        closed_sites = len(inner) + 1 - len(opened)
        found = view.aligned(most_columns, closed_sites, has_gaps=bool(short_runs))
        if found and (len(view.routes) <= _MOST_ROUTES_WHEN_OPENED or most_opened == 0):
            return found

    # Then keep ever fewer of the blocks. With none left, the two ends always fit.
    longest_first = sorted(view.inner_runs(), key=lambda run: -view.bases[run])
    for most_kept in range(min(len(longest_first), _MOST_BLOCKS), -1, -1):
        view = _View(sites, alleles, _in_runs(sites, longest_first[:most_kept]))
        if found := view.aligned(max(most_columns, _LEAST_COLUMNS), len(inner), has_gaps=True):
            break
    assert found is not None
    return found


def _in_runs(sites: Sites, runs: list[_Run]) -> Flags:
    """For each vertex, whether one of the runs has its segment."""
    vertices = [vertex for run in runs for vertex in run]
    marked = np.zeros(sites.graph.vertex_count, bool)
    marked[vertices] = True
    marked[sites.mirror[vertices]] = True
    return marked


class _UnalignedRoute(NamedTuple):
    alleles: list[Allele]
    blocks: list[Block]
    entries: list[Array]  #: as in ``Route``


class _View:
    """The alleles' walks over the vertices that are shown, cut into blocks."""

    def __init__(self, sites: Sites, alleles: Sequence[Allele], is_shown: Flags) -> None:
        self._mirror = sites.mirror
        self._lengths = segment_lengths(sites.graph)
        # By the vertices that are shown of a walk: its alleles, and at which steps each has them.
        alleles_by_walk: dict[_Run, list[Allele]] = {}
        steps_by_walk: dict[_Run, list[Array]] = {}
        for allele in alleles:
            vertices = np.array(allele.walk)
            is_kept = is_shown[vertices]  # (steps,)
            is_kept[[0, -1]] = True  # The site's two ends are always drawn.
            steps = np.flatnonzero(is_kept)
            walk = tuple(vertices[steps].tolist())
            alleles_by_walk.setdefault(walk, []).append(allele)
            steps_by_walk.setdefault(walk, []).append(steps)
        links = {link for walk in alleles_by_walk for link in pairwise(walk)}
        links |= {(int(self._mirror[head]), int(self._mirror[tail])) for tail, head in links}
        self._out_degree = Counter(tail for tail, _ in links)

        #: Of each run where it is first taken. They decide what is drawn, and are not printed.
        self.bases: dict[_Run, int] = {}
        self.routes = [
            self._route(walk, alleles_by_walk[walk], steps_by_walk[walk]) for walk in steps_by_walk
        ]
        self.routes.sort(key=lambda route: -sum(allele.crossings for allele in route.alleles))

    def inner_runs(self) -> list[_Run]:
        blocks = (block for route in self.routes for block in route.blocks[1:-1])
        return list(dict.fromkeys(block.vertices for block in blocks))

    def aligned(self, most_columns: int, closed_sites: int, has_gaps: bool) -> Routes | None:
        """The commonest routes in columns, or None if they need too many."""
        drawn = self.routes[:MOST_ROUTES]
        block_lists = [list(_with_counts(route.blocks)) for route in drawn]
        most_copies = max(block.times for blocks in block_lists for block in blocks)
        if most_copies <= _MOST_UNROLLED_COPIES:
            block_lists = [route.blocks for route in drawn]
        if max(map(len, block_lists)) > most_columns:
            return None

        merged: list[Block] = []
        for blocks in sorted(block_lists, key=len, reverse=True):
            merged = _supersequence(merged, blocks)
        routes = [
            Route(route.alleles, _places(merged, blocks), route.entries)
            for route, blocks in zip(drawn, block_lists, strict=True)
        ]
        columns = [0] * len(merged)
        for tail, head in sorted({link for route in routes for link in pairwise(route.stops)}):
            columns[head] = max(columns[head], columns[tail] + 1)
        if columns[-1] >= most_columns:
            return None
        return Routes(routes, merged, columns, closed_sites, has_gaps)

    def _route(self, walk: _Run, alleles: list[Allele], steps: list[Array]) -> _UnalignedRoute:
        cuts = self._cuts(walk)
        bases_before = offsets_of(self._lengths[list(alleles[0].walk)])
        blocks = []
        for first, past in pairwise(cuts):
            run = walk[first:past]
            mirrored = tuple(self._mirror[list(run[::-1])].tolist())
            if mirrored in self.bases:
                blocks.append(Block(mirrored, is_reversed=True))
                continue
            blocks.append(Block(run))
            bases = bases_before[steps[0][past - 1] + 1] - bases_before[steps[0][first]]
            self.bases.setdefault(run, int(bases))
        return _UnalignedRoute(alleles, blocks, [own[cuts[:-1]] for own in steps])

    def _cuts(self, walk: _Run) -> list[int]:
        """Where each block begins, and then the walk's length. Each end is a block of its own."""
        cuts = {0, 1, len(walk) - 1, len(walk)}
        for place, (tail, head) in enumerate(pairwise(walk), 1):
            mirrored_head = int(self._mirror[head])
            forks = self._out_degree[tail] > 1
            joins = self._out_degree[mirrored_head] > 1
            is_hairpin = tail == mirrored_head
            if forks or joins or is_hairpin:
                cuts.add(place)
        return sorted(cuts)


def _with_counts(blocks: list[Block]) -> Iterator[Block]:
    """One block for each row of copies."""
    for block, copies in groupby(blocks):
        yield block._replace(times=len(list(copies)))


def _supersequence(one: list[Block], other: list[Block]) -> list[Block]:
    """A shortest list that has both as subsequences."""
    # common[i][j] is the length of the longest subsequence that one[i:] and other[j:] share.
    common = [[0] * (len(other) + 1) for _ in range(len(one) + 1)]
    for i in reversed(range(len(one))):
        for j in reversed(range(len(other))):
            if one[i] == other[j]:
                common[i][j] = common[i + 1][j + 1] + 1
            else:
                common[i][j] = max(common[i + 1][j], common[i][j + 1])
    merged = []
    i = 0
    j = 0
    while i < len(one) and j < len(other):
        if one[i] == other[j]:
            merged.append(one[i])
            i += 1
            j += 1
        elif common[i + 1][j] >= common[i][j + 1]:
            merged.append(one[i])
            i += 1
        else:
            merged.append(other[j])
            j += 1
    return merged + one[i:] + other[j:]


def _places(merged: list[Block], blocks: list[Block]) -> list[int]:
    """The earliest places at which a subsequence is found."""
    places = []
    first_free = 0
    for block in blocks:
        places.append(merged.index(block, first_free))
        first_free = places[-1] + 1
    return places
