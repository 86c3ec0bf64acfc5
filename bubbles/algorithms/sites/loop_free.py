"""The lengths of the walks through a site that is no ultrabubble, where no path shows its alleles.

An rGFA has no paths, yet each of its links comes from some assembly. As gfatools does, we then
measure the walks that go round no loop, so that a repeat counts with one copy.
"""

from __future__ import annotations

import heapq
from collections.abc import Callable, Iterator

from bubbles.algorithms.sites.measures import arc_overlaps, segment_lengths
from bubbles.algorithms.sites.nesting import Snarls
from bubbles.core.arrays import Flags, Longs
from bubbles.core.work import PYTHON_STEP, spend

#: Yields each next vertex, with the least and the most bases between this one and that.
Steps = Callable[[int], Iterator[tuple[int, int, int]]]


def measure_loop_free(snarls: Snarls, shortest: Longs, longest: Longs, is_measured: Flags) -> None:
    """Fill in the rows that are not yet measured, if a walk crosses them. Inner rows come first."""
    graph, mirror, entered = snarls.graph, snarls.mirror, snarls.entered
    lengths, overlaps = segment_lengths(graph).tolist(), arc_overlaps(graph)

    def steps_in(row: int) -> Steps:
        def steps(tail: int) -> Iterator[tuple[int, int, int]]:
            spend(10 * PYTHON_STEP)
            inner = entered[tail]
            if entered[mirror[tail]] == row:
                return
            if inner < 0 or inner == row:
                for arc in range(graph.out.start[tail], graph.out.start[tail + 1]):
                    yield int(graph.heads[arc]), -int(overlaps[arc]), -int(overlaps[arc])
            elif is_measured[inner]:
                forwards = tail == snarls.start[inner]
                head = snarls.end[inner] if forwards else mirror[snarls.start[inner]]
                yield int(head), int(shortest[inner]), int(longest[inner])

        return steps

    for row in reversed((~is_measured).nonzero()[0].tolist()):
        start, end = int(snarls.start[row]), int(snarls.end[row])
        least = _shortest(steps_in(row), lengths, start, end)
        if least is not None:
            shortest[row], is_measured[row] = least, True
            longest[row] = max(least, _longest(steps_in(row), lengths, start, end))


def _shortest(steps: Steps, lengths: list[int], start: int, end: int) -> int | None:
    """Dijkstra's search, by the bases up to the last one of each vertex."""
    heap, settled = [(0, start)], set()
    while heap:
        bases, tail = heapq.heappop(heap)
        if tail == end:
            return bases - lengths[end]
        if tail not in settled:
            settled.add(tail)
            for head, least, _ in steps(tail):
                heapq.heappush(heap, (bases + least + lengths[head], head))
    return None


def _longest(steps: Steps, lengths: list[int], start: int, end: int) -> int:
    """The longest walk that takes no back arc of a depth-first search."""
    onward = {end: 0}  # For each finished vertex that reaches the end, the most bases after it.
    stack, seen = [(start, steps(start))], {start, end}
    while stack:
        tail, untried = stack[-1]
        head = next((head for head, _, _ in untried if head not in seen), None)
        if head is not None:
            seen.add(head)
            stack.append((head, steps(head)))
            continue
        stack.pop()
        ways = [most + lengths[to] + onward[to] for to, _, most in steps(tail) if to in onward]
        if ways:
            onward[tail] = max(ways)
    return onward[start] - lengths[end]
