"""The shortest and longest walks through a site, for when no path shows its alleles.

An rGFA or an assembly has no paths, yet each of its links comes from real sequence. As gfatools
does, we take only the walks that go round no loop, so that a repeat counts with one copy.
"""

from __future__ import annotations

import heapq
from collections.abc import Callable, Iterator
from typing import NamedTuple

from bubbles.algorithms.measures import arc_overlaps, segment_lengths
from bubbles.core.arrays import Flags, Longs
from bubbles.core.work import PYTHON_STEP, spend
from bubbles.variant_sites.snarls.nesting import Snarls

#: Yields each next vertex, with the least and the most bases that going there adds.
Steps = Callable[[int], Iterator[tuple[int, int, int]]]


class _Way(NamedTuple):
    bases: int  #: after the first vertex, up to the end of the last
    vertices: tuple[int, ...]


class LoopFreeWalks:
    def __init__(self, snarls: Snarls) -> None:
        self._snarls = snarls
        # A memoryview yields Python numbers, which are faster here than numpy's.
        self._starts, self._heads = snarls.graph.out.start.data, snarls.graph.heads.data
        self._lengths = segment_lengths(snarls.graph).clip(1).data
        self._overlaps = arc_overlaps(snarls.graph).data

    def examples(self, row: int) -> list[tuple[int, ...]]:
        """The shortest walk along each link out of the start, and the longest walk."""
        start, end = int(self._snarls.start[row]), int(self._snarls.end[row])
        steps = self._steps_in(row, lambda tail: None)
        ways = (_shortest(steps, head, end) for head, _, _ in steps(start))
        walks = [(start, *way.vertices) for way in ways if way is not None]
        return list(dict.fromkeys([*walks, _longest(steps, start, end).vertices])) if walks else []

    def measure(self, shortest: Longs, longest: Longs, is_measured: Flags) -> None:
        """Fill in the rows that are not yet measured, if a walk crosses them.

        Inner rows come first, so that each is then passed in one step.
        """
        snarls = self._snarls
        for row in reversed((~is_measured).nonzero()[0].tolist()):

            def through(tail: int, row: int = row) -> list[tuple[int, int, int]] | None:
                inner = snarls.entered[tail]
                if inner < 0 or inner == row:
                    return None
                forwards = tail == snarls.start[inner]
                head = int(snarls.end[inner] if forwards else snarls.mirror[snarls.start[inner]])
                least, most = (
                    int(each[inner]) + self._lengths[head] for each in (shortest, longest)
                )
                return [(head, least, most)] if is_measured[inner] else []

            steps = self._steps_in(row, through)
            start, end = int(snarls.start[row]), int(snarls.end[row])
            if (way := _shortest(steps, start, end)) is not None:
                shortest[row], is_measured[row] = way.bases - self._lengths[end], True
                longest[row] = (
                    max(way.bases, _longest(steps, start, end).bases) - self._lengths[end]
                )

    def _steps_in(
        self, row: int, shortcuts: Callable[[int], list[tuple[int, int, int]] | None]
    ) -> Steps:
        exits = int(self._snarls.end[row]), int(self._snarls.mirror[self._snarls.start[row]])

        def steps(tail: int) -> Iterator[tuple[int, int, int]]:
            spend(5 * PYTHON_STEP)
            if tail in exits:
                return
            if (known := shortcuts(tail)) is not None:
                yield from known
                return
            for arc in range(self._starts[tail], self._starts[tail + 1]):
                added = self._lengths[self._heads[arc]] - self._overlaps[arc]
                yield self._heads[arc], added, added

        return steps


def _shortest(steps: Steps, start: int, end: int) -> _Way | None:
    """Dijkstra's search."""
    heap, before = [(0, start, -1)], dict[int, int]()
    while heap:
        bases, tail, previous = heapq.heappop(heap)
        if tail not in before:
            before[tail] = previous
            if tail == end:
                return _Way(bases, _followed(before, end)[::-1])
            for head, least, _ in steps(tail):
                heapq.heappush(heap, (bases + least, head, tail))
    return None


def _longest(steps: Steps, start: int, end: int) -> _Way:
    """The longest walk that takes no back arc of a depth-first search. The end must be in reach."""
    # For each finished vertex that reaches the end, the most bases after it, and the way on.
    onward, after = {end: 0}, {end: -1}
    stack, seen = [(start, steps(start))], {start, end}
    while stack:
        tail, untried = stack[-1]
        head = next((head for head, _, _ in untried if head not in seen), None)
        if head is not None:
            seen.add(head)
            stack.append((head, steps(head)))
            continue
        stack.pop()
        if ways := [(most + onward[head], head) for head, _, most in steps(tail) if head in onward]:
            onward[tail], after[tail] = max(ways)
    return _Way(onward[start], _followed(after, start))


def _followed(pointers: dict[int, int], vertex: int) -> tuple[int, ...]:
    vertices = []
    while vertex >= 0:
        vertices.append(vertex)
        vertex = pointers[vertex]
    return tuple(vertices)
