"""For one target in an acyclic block: how few arcs two legs need to get there without meeting.

This is the sweep with two pebbles of :mod:`bubbles.algorithms.counting.sweep`, run backwards. With
its table, a search for a target within a bound on arcs never enters a dead end.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from bubbles.algorithms.allowance import Allowance, TooWideError
from bubbles.algorithms.ordered_blocks import Block, OrderedBlocks
from bubbles.core.arrays import ABSENT, Ints, Longs, as_ints, ints, longs
from bubbles.core.kernel import kernel_helper

_COPY_BITS = 32


class Steering(NamedTuple):
    """Each entry is one way to finish from two copies, which no other way beats on both legs."""

    place: Ints  #: of each copy in its block's order, or ``ABSENT`` if the block has no table
    pairs: Longs  #: of each entry, ascending: the copy behind, and in the low bits the one ahead
    arcs_behind: Ints  #: how many more arcs the leg that is behind takes
    arcs_ahead: Ints


def no_steering() -> Steering:
    return Steering(ints(0), longs(0), ints(0), ints(0))


def steering_to(ordered: OrderedBlocks, target: int, max_arcs: int) -> Steering:
    """The tables of the acyclic blocks that hold the target, if they fit the limit on memory."""
    place = ints(len(ordered.blocks.vertex), ABSENT)
    tables = [np.zeros((0, 3), np.int64)]
    for number in ordered.blocks.block[ordered.blocks.vertex == target].tolist():
        if ordered.is_acyclic[number]:
            block = ordered.block(number, both_strands=True)
            copies = ordered.copies(number).astype(np.int64)
            with suppress(TooWideError):
                ways = np.fromiter(_ways(block, block.place[target], max_arcs), (np.int32, 4))
                pairs = copies[ways[:, 0]] << _COPY_BITS | copies[ways[:, 1]]
                tables.append(np.column_stack([pairs, ways[:, 2:]]))
                place[copies] = np.arange(len(copies))
    table = np.concatenate(tables)
    table = table[np.argsort(table[:, 0])]
    return Steering(place, table[:, 0].copy(), as_ints(table[:, 1]), as_ints(table[:, 2]))


def _ways(block: Block, target: int, max_arcs: int) -> Iterator[tuple[int, int, int, int]]:
    """The place behind, the place ahead, and the arcs that each leg needs from there."""
    predecessors: list[list[int]] = [[] for _ in range(len(block))]
    for tail, head in block.arcs():
        predecessors[head].append(tail)
    needs: defaultdict[int, defaultdict[int, set[tuple[int, int]]]]
    needs = defaultdict(lambda: defaultdict(set))
    needs[target][target].add((0, 0))
    allowance = Allowance()
    entries = 0

    def step_back(moving: int, staying: int, arcs: list[tuple[int, int]]) -> None:
        longer = [(own + 1, other) for own, other in arcs if own < max_arcs]
        # The pebble ahead got there by an arc from no further on than the one behind.
        earliest = predecessors[staying][0] if predecessors[staying] else staying
        for before in predecessors[moving]:
            if longer and earliest <= before < staying:
                needs[before][staying].update(longer)
            allowance.take(len(longer) + 1, 1, lambda: entries + _size(needs))

    for behind in range(target, -1, -1):
        for ahead, found in needs.pop(behind, {}).items():
            best = _unbeaten(found)
            entries += len(best)
            yield from ((behind, ahead, *arcs) for arcs in best)
            step_back(behind, ahead, best)
            step_back(ahead, behind, [(other, own) for own, other in best])


def _size(needs: defaultdict[int, defaultdict[int, set[tuple[int, int]]]]) -> int:
    return sum(len(found) for row in needs.values() for found in row.values())


def _unbeaten(pairs: set[tuple[int, int]]) -> list[tuple[int, int]]:
    best: list[tuple[int, int]] = []
    for pair in sorted(pairs):
        if not best or pair[1] < best[-1][1]:
            best.append(pair)
    return best


@kernel_helper
def is_steered(steering: Steering, copy: int) -> bool:
    return len(steering.place) > 0 and steering.place[copy] != ABSENT


@kernel_helper
def can_finish(
    steering: Steering, behind: int, ahead: int, most_behind: int, most_ahead: int
) -> bool:
    """Whether legs that stand on these copies can meet at the target within so many more arcs."""
    pair = behind << _COPY_BITS | ahead
    entry = 0
    past = len(steering.pairs)
    while entry < past:
        middle = (entry + past) // 2
        if steering.pairs[middle] < pair:
            entry = middle + 1
        else:
            past = middle
    while entry < len(steering.pairs) and steering.pairs[entry] == pair:
        if steering.arcs_behind[entry] <= most_behind and steering.arcs_ahead[entry] <= most_ahead:
            return True
        entry += 1
    return False
