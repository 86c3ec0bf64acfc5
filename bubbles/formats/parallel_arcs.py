"""Arcs that a file gives more than once. A graph has no parallel arcs, so they merge or are split.

In some files each arc is a thing of its own, as a contig is in Flye's drawing of its repeat graph.
Two of them between the same vertices are then a bubble, which merging would hide.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Container, Iterator, Mapping
from typing import NamedTuple

import numpy as np

from bubbles.core.arrays import Array, Ints, as_ints

_REMEDY = "Give --parallel-arcs split to put a vertex on each, which makes them a bubble."
DIFFERING = f"is given again with other labels or attributes, and counts once. {_REMEDY}"


class SplitArcs(NamedTuple):
    """The arcs after a split: ``origins`` has the arc of the file that each comes from."""

    tails: Ints
    heads: Ints
    origins: Array


def groups_of(tails: Ints, heads: Ints) -> tuple[Array, Array]:
    """For each arc, the first with the same ends, and how many have them."""
    keys = tails.astype(np.int64) << 32 | heads
    _, firsts, group, sizes = np.unique(keys, True, True, True)
    return firsts[group], sizes[group]


def differing(tails: Ints, heads: Ints, labels: Mapping[int, object]) -> list[int]:
    """The arcs whose label is not that of the first arc with the same ends."""
    first, _ = groups_of(tails, heads)
    later = np.flatnonzero(first != np.arange(len(first))).tolist()
    return [arc for arc in later if labels.get(arc) != labels.get(int(first[arc]))]


def split(tails: Ints, heads: Ints, middle_of: Callable[[int], int]) -> SplitArcs:
    """Lead each arc that has a parallel one through the vertex that ``middle_of`` gives it."""
    is_parallel = groups_of(tails, heads)[1] > 1
    origins = np.repeat(np.arange(len(tails)), 1 + is_parallel)
    tails, heads = tails[origins], heads[origins]
    first_halves = np.flatnonzero(origins[:-1] == origins[1:])
    middles = as_ints([middle_of(arc) for arc in origins[first_halves].tolist()])
    heads[first_halves] = tails[first_halves + 1] = middles
    return SplitArcs(tails, heads, origins)


class MiddleNames:
    """Names for the new vertices: an arc's own title if that is free, or else ``tail>head:2``."""

    def __init__(self, taken: Container[str]) -> None:
        self._taken = taken
        self._counts: Counter[tuple[str, str]] = Counter()

    def name(self, tail: str, head: str, title: str) -> str:
        return next(name for name in self._choices(tail, head, title) if name not in self._taken)

    def _choices(self, tail: str, head: str, title: str) -> Iterator[str]:
        if title:
            yield title
        while True:
            self._counts[tail, head] += 1
            yield f"{tail}>{head}:{self._counts[tail, head]}"
