"""The shortest and longest walks through a site, for when no path shows its alleles.

An rGFA or an assembly has no paths, yet each of its links comes from real sequence. As gfatools
does, we take only the walks that go round no loop, so that a repeat counts with one copy.
"""

from __future__ import annotations

import heapq
from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

from bubbles.algorithms.measures import arc_overlaps, segment_lengths
from bubbles.core.arrays import Flags, Longs
from bubbles.core.work import PYTHON_STEP, spend
from bubbles.variant_sites.snarls.tree import NO_ROW, Snarls

#: A next vertex, with the least and the most bases that going there adds.
_Step = tuple[int, int, int]
_StepsFrom = Callable[[int], Iterator[_Step]]
_NO_VERTEX = -1


class _Walk(NamedTuple):
    bases: int  #: after the first vertex, up to the end of the last
    vertices: tuple[int, ...]


class LoopFreeWalks:
    def __init__(self, snarls: Snarls) -> None:
        graph = snarls.graph
        self._snarls = snarls
        # A memoryview yields Python numbers, which are faster here than numpy's.
        self._first_arcs = graph.out.start.data
        self._heads = graph.heads.data
        self._lengths = segment_lengths(graph).clip(1).data
        self._overlaps = arc_overlaps(graph).data

    def examples(self, row: int) -> list[tuple[int, ...]]:
        """The shortest walk along each link out of the start, and the longest walk."""
        start = int(self._snarls.start[row])
        end = int(self._snarls.end[row])
        steps_from = partial(self._links_from, row)
        walks = []
        for head, _, _ in steps_from(start):
            if (rest := _shortest(steps_from, head, end)) is not None:
                walks.append((start, *rest.vertices))
        if walks:
            walks.append(_longest(steps_from, start, end).vertices)
        return list(dict.fromkeys(walks))

    def measure(self, shortest: Longs, longest: Longs, is_measured: Flags) -> None:
        """Fill in the rows that are not yet measured, if a walk crosses them.

        Inner rows come first, so that each is then passed in one step.
        """
        snarls = self._snarls

        def steps_within(row: int, tail: int) -> Iterator[_Step]:
            inner = snarls.entered[tail]
            if inner in (NO_ROW, row) or self._leaves(row, tail):
                yield from self._links_from(row, tail)
            elif is_measured[inner]:
                spend(5 * PYTHON_STEP)
                if tail == snarls.start[inner]:
                    head = int(snarls.end[inner])
                else:
                    head = int(snarls.mirror[snarls.start[inner]])
                own = self._lengths[head]
                yield head, int(shortest[inner]) + own, int(longest[inner]) + own

        for row in reversed((~is_measured).nonzero()[0].tolist()):
            start = int(snarls.start[row])
            end = int(snarls.end[row])
            steps_from = partial(steps_within, row)
            if (least := _shortest(steps_from, start, end)) is not None:
                most = _longest(steps_from, start, end)
                shortest[row] = least.bases - self._lengths[end]
                longest[row] = max(least.bases, most.bases) - self._lengths[end]
                is_measured[row] = True

    def _leaves(self, row: int, vertex: int) -> bool:
        """Whether a walk that has come to this vertex is out of the site."""
        snarls = self._snarls
        return vertex in (snarls.end[row], snarls.mirror[snarls.start[row]])

    def _links_from(self, row: int, tail: int) -> Iterator[_Step]:
        spend(5 * PYTHON_STEP)
        if self._leaves(row, tail):
            return
        for arc in range(self._first_arcs[tail], self._first_arcs[tail + 1]):
            head = self._heads[arc]
            added = self._lengths[head] - self._overlaps[arc]
            yield head, added, added


def _shortest(steps_from: _StepsFrom, start: int, end: int) -> _Walk | None:
    """Dijkstra's search."""
    heap = [(0, start, _NO_VERTEX)]
    before: dict[int, int] = {}
    while heap:
        bases, tail, previous = heapq.heappop(heap)
        if tail in before:
            continue
        before[tail] = previous
        if tail == end:
            return _Walk(bases, _followed(before, end)[::-1])
        for head, least, _ in steps_from(tail):
            heapq.heappush(heap, (bases + least, head, tail))
    return None


def _longest(steps_from: _StepsFrom, start: int, end: int) -> _Walk:
    """The longest walk that takes no back arc of a depth-first search. The end must be in reach."""
    # For each finished vertex that reaches the end, the most bases after it, and the way on.
    bases_after = {end: 0}
    following = {end: _NO_VERTEX}
    seen = {start, end}
    stack = [(start, steps_from(start))]
    while stack:
        tail, untried = stack[-1]
        unseen = next((head for head, _, _ in untried if head not in seen), None)
        if unseen is not None:
            seen.add(unseen)
            stack.append((unseen, steps_from(unseen)))
            continue
        stack.pop()
        ways_on = [
            (most + bases_after[head], head)
            for head, _, most in steps_from(tail)
            if head in bases_after
        ]
        if ways_on:
            bases_after[tail], following[tail] = max(ways_on)
    return _Walk(bases_after[start], _followed(following, start))


def _followed(pointers: dict[int, int], vertex: int) -> tuple[int, ...]:
    vertices = []
    while vertex != _NO_VERTEX:
        vertices.append(vertex)
        vertex = pointers[vertex]
    return tuple(vertices)
