"""The count of one block by a table: the sweep if it is acyclic, and else elimination.

Where one of each mirror pair is wanted, halving would be wrong, since a bubble can be its own
mirror image. Those bubbles are counted apart, on the block folded in half.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections import defaultdict
from contextlib import suppress

import numpy as np

from bubbles.algorithms.allowance import Allowance, OutOfWorkError, TooWideError
from bubbles.algorithms.counting import elimination
from bubbles.algorithms.counting.elimination import Edge, Order
from bubbles.algorithms.counting.sweep import most_additions, sweep, sweep_by_lengths
from bubbles.algorithms.ordered_blocks import Block
from bubbles.core.work import PYTHON_STEP

# A lower bound is the best of the depth-first orders from at most this many roots.
_ROOTS = 12
_STEPS_TO_REORDER = 5
# A block of so few vertices is quicker to search than to eliminate, unless it is narrow.
_MOST_IN_SMALL_BLOCK = 12
_WIDEST_SMALL_BLOCK = 5


class Table(ABC):
    """A way to count the bubbles of a block. A source or target of None stands for any place."""

    block: Block
    cost: int  #: about how many units of work it takes

    def rows(self, source: int | None, target: int | None, allowance: Allowance) -> int:
        """How many bubbles with these ends are listed."""
        total = self._bubbles(source, target, allowance)
        mirror = self.block.mirror
        if mirror is None:
            return total
        # A bubble is left out only if its image has the wanted ends too.
        if source is not None and target is not None:
            if target != mirror[source]:
                return total
            paired = total
        elif source is not None:
            paired = self._bubbles(source, mirror[source], allowance)
        elif target is not None:
            source = mirror[target]
            paired = self._bubbles(source, target, allowance)
        else:
            paired = total
        if paired == 0:
            return total
        return total - (paired - self._own_images(mirror, source, allowance)) // 2

    @abstractmethod
    def _bubbles(self, source: int | None, target: int | None, allowance: Allowance) -> int:
        """The count on both strands."""

    @abstractmethod
    def _own_images(self, mirror: list[int], source: int | None, allowance: Allowance) -> int:
        """How many bubbles are their own mirror image. Each ends at its source's other strand."""


def table_for(block: Block, max_arcs: int | None) -> Table | None:
    """None if only a search can count this block."""
    if any(place == other for place, other in enumerate(block.mirror or ())):
        return None  # Folding in half needs two strands of every segment.
    if max_arcs is not None and max_arcs >= len(block) - 1:
        max_arcs = None
    if block.is_acyclic:
        return _Sweep(block, max_arcs)
    if max_arcs is not None or elimination.is_surely_wide(block.tails, block.heads):
        return None
    order = elimination.least_fill_order(_edges(block, None, None))
    if order is None:
        return None
    width = max(len(around) for _, around in order)
    is_small_and_dense = len(block) <= _MOST_IN_SMALL_BLOCK and width > _WIDEST_SMALL_BLOCK
    return None if is_small_and_dense else _Elimination(block, order)


class _Sweep(Table):
    def __init__(self, block: Block, max_arcs: int | None) -> None:
        self.block = block
        if max_arcs is not None and max_arcs >= _longest_path(block):
            max_arcs = None
        self._max_arcs = max_arcs
        additions = most_additions(len(block), block.tails, block.heads)
        self.cost = PYTHON_STEP * additions * (max_arcs or 1)

    def _bubbles(self, source: int | None, target: int | None, allowance: Allowance) -> int:
        successors = self.block.successors
        if target is not None:
            successors = [[v for v in heads if v <= target] for heads in successors[: target + 1]]
        if self._max_arcs is None:
            counts = sweep(successors, source, allowance)
        else:
            most_arcs = _most_arcs(successors, target, self._max_arcs)
            found = sweep_by_lengths(successors, source, most_arcs, allowance)
            counts = ((end, sum(lengths.values())) for end, lengths in found)
        return sum(count for end, count in counts if target in (None, end))

    def _own_images(self, mirror: list[int], source: int | None, allowance: Allowance) -> int:
        """Sweep the half of the block that holds the earlier strand of each segment.

        Both legs leave that half by links that are their own mirror, and meet in one common sink.
        Or they leave by the two arcs of one link, and meet in a sink for that link.
        """
        common_sink = len(mirror)
        sinks: dict[tuple[int, int], int] = {}
        half: defaultdict[int, list[int]] = defaultdict(list)
        for tail, head in self.block.arcs():
            if head < mirror[head]:
                half[tail].append(head)
            elif tail < mirror[tail] and head == mirror[tail]:
                half[tail].append(common_sink)
            elif tail < mirror[tail]:
                link = min(tail, mirror[head]), max(tail, mirror[head])
                half[tail].append(sinks.setdefault(link, common_sink + 1 + len(sinks)))
        successors = [sorted(half[place]) for place in range(common_sink + 1 + len(sinks))]
        if self._max_arcs is None:
            return sum(n for end, n in sweep(successors, source, allowance) if end >= common_sink)
        total = 0
        most_arcs = [self._max_arcs] * len(successors)
        for end, lengths in sweep_by_lengths(successors, source, most_arcs, allowance):
            if end >= common_sink:
                for halves, count in lengths.items():
                    longest = 2 * max(halves) - 1 if end == common_sink else sum(halves) - 1
                    if longest <= self._max_arcs:
                        total += count
        return total


def _longest_path(block: Block) -> int:
    arcs_to = [0] * len(block)
    for tail, head in block.arcs():
        arcs_to[head] = max(arcs_to[head], arcs_to[tail] + 1)
    return max(arcs_to)


def _most_arcs(successors: list[list[int]], target: int | None, max_arcs: int) -> list[int]:
    """For each place, how many arcs a leg may have there, and still end within the bound."""
    most = [max_arcs] * len(successors)
    if target is not None:
        for place in reversed(range(target)):
            most[place] = max((most[head] - 1 for head in successors[place]), default=0)
    return most


class _Elimination(Table):
    def __init__(self, block: Block, order: Order) -> None:
        self.block = block
        self._order = order
        self.cost = PYTHON_STEP * elimination.likely_steps(order)

    def _bubbles(self, source: int | None, target: int | None, allowance: Allowance) -> int:
        turns = elimination.SOURCE_TURN | elimination.TARGET_TURN
        edges = _edges(self.block, source, target)
        return elimination.count_cycles(edges, self._order, turns, allowance)

    def _own_images(self, mirror: list[int], source: int | None, allowance: Allowance) -> int:
        """With one vertex for both strands of a segment, they are the cycles with one turn.

        A link that is its own mirror leads to one extra vertex, which never counts as a turn.
        """

        def end_leaving(place: int) -> tuple[int, int]:
            is_forward = place < mirror[place]
            if source in (None, place):
                side = elimination.RIGHT if is_forward else elimination.LEFT
            else:
                side = elimination.STRAIGHT_OUT if is_forward else elimination.STRAIGHT_IN
            return min(place, mirror[place]), side

        edges = []
        for tail, head in self.block.arcs():
            if tail == mirror[head]:
                edges.append(Edge(*end_leaving(tail), len(mirror), elimination.ANYWHERE))
            elif tail < mirror[head]:
                edges.append(Edge(*end_leaving(tail), *end_leaving(mirror[head])))
        order = elimination.least_fill_order(edges)
        if order is None:
            raise TooWideError
        return elimination.count_cycles(edges, order, elimination.SOURCE_TURN, allowance)


def _edges(block: Block, source: int | None, target: int | None) -> list[Edge]:
    """The arcs, with sides that allow a turn only at the wanted ends."""
    edges = []
    for tail, head in block.arcs():
        leaving = elimination.OUT if source in (None, tail) else elimination.STRAIGHT_OUT
        entering = elimination.IN if target in (None, head) else elimination.STRAIGHT_IN
        edges.append(Edge(tail, leaving, head, entering))
    return edges


def lower_bound(
    block: Block, source: int | None, target: int | None, max_arcs: int | None, work: int
) -> int:
    """At least this many bubbles are listed between these vertices of the graph.

    It is the count of an acyclic part of the block, which is narrow enough for about ``work``.
    """
    if source is None:
        roots = np.unique(np.linspace(0, len(block) - 1, _ROOTS).astype(int)).tolist()
    else:
        roots = [block.place[source]]
    allowance = Allowance(2 * work)
    best = 0
    with suppress(TooWideError, OutOfWorkError):
        for root in roots:
            part = _narrowed(block.searched_from(root), work // (max_arcs or 1))
            table = _Sweep(part, max_arcs)
            ends = [None if end is None else part.place[end] for end in (source, target)]
            best = max(best, table.rows(ends[0], ends[1], allowance))
            # Ordering a large block costs more than its sweep, so both are paid for.
            allowance.work_left -= _STEPS_TO_REORDER * PYTHON_STEP * len(block.tails)
            if allowance.work_left < table.cost:
                break
    return best if block.mirror is None else (best + 1) // 2


def _narrowed(block: Block, work: int) -> Block:
    """Drop the arcs that lead back, and then the longest ones, until a sweep takes ``work``."""
    spans = block.heads - block.tails
    longest = len(block)
    while True:
        part = block.keeping((spans > 0) & (spans <= longest))
        if longest <= 2 or PYTHON_STEP * most_additions(len(part), part.tails, part.heads) <= work:
            return part
        longest = 2 * longest // 3
