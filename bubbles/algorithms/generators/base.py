"""What every bubble generator offers: its bubbles, its size and its statistics."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from hashlib import blake2b
from typing import NamedTuple

import numpy as np

from bubbles.algorithms.bubble_stream import (
    BRANCHING,
    FIRST_ARCS,
    SECOND_ARCS,
    Batch,
    Detail,
    Sink,
    bubbles_of,
    record,
)
from bubbles.core.arrays import Flags, Ints, ints
from bubbles.core.bubble import Bubble
from bubbles.core.graph import Graph
from bubbles.core.kernel import kernel, kernel_helper
from bubbles.core.parallel import HERE, Workers
from bubbles.core.work import PYTHON_STEP, spend

#: A bubble is branching with more than this many vertices of in- or out-degree above one.
MOST_BRANCHING = 5


@dataclass(frozen=True)
class Statistics:
    """Table 1 of Acuña et al. (2021). Lengths are in arcs, and a cycle's short leg has none."""

    size: int
    non_degenerate: int
    degenerate: int
    mean_long: float
    mean_short: float
    branching: int
    long_lengths: dict[int, int]  #: how many bubbles have a longer leg of each length
    short_lengths: dict[int, int]

    def row(self) -> dict[str, int | float]:
        """The single numbers, by name."""
        return {name: value for name, value in vars(self).items() if not isinstance(value, dict)}


class Generator(ABC):
    """A set of bubbles from which constrained sums give every bubble of ``graph``."""

    graph: Graph
    label: str  #: the method, with its seed if it has one

    @abstractmethod
    def batches(self, detail: Detail, workers: Workers = HERE) -> Iterator[Batch]: ...

    @abstractmethod
    def __contains__(self, bubble: Bubble[int]) -> bool:
        """Whether this bubble of the graph is in the generator."""

    def __iter__(self) -> Iterator[Bubble[int]]:
        return bubbles_of(self.batches(Detail.LEGS))

    def count(self, workers: Workers = HERE) -> int:
        return sum(batch.count for batch in self.batches(Detail.COUNT, workers))

    def statistics(self, workers: Workers = HERE) -> Statistics:
        long: Counter[int] = Counter()
        short: Counter[int] = Counter()
        branching = 0
        for batch in self.batches(Detail.LENGTHS, workers):
            legs = batch.records[:, FIRST_ARCS], batch.records[:, SECOND_ARCS]
            for counter, lengths in (long, np.maximum(*legs)), (short, np.minimum(*legs)):
                counts = np.bincount(lengths)
                met = np.flatnonzero(counts)
                counter.update(dict(zip(met.tolist(), counts[met].tolist(), strict=True)))
            branching += int((batch.records[:, BRANCHING] > MOST_BRANCHING).sum())
        size = long.total()
        return Statistics(
            size=size,
            non_degenerate=size - short[0],
            degenerate=short[0],
            mean_long=_mean(long),
            mean_short=_mean(short),
            branching=branching,
            long_lengths=dict(sorted(long.items())),
            short_lengths=dict(sorted(short.items())),
        )


def _mean(counts: Counter[int]) -> float:
    return sum(length * count for length, count in counts.items()) / (counts.total() or 1)


def branching_vertices(graph: Graph) -> Flags:
    return (graph.out_degrees > 1) | (np.bincount(graph.heads, minlength=graph.vertex_count) > 1)


class SpanningTree(NamedTuple):
    """One root's whole tree. The arrays mean something only for the vertices in ``order``."""

    order: Ints
    parent: Ints  #: of each vertex in the tree, and ``ABSENT`` for the root
    depth: Ints  #: the number of arcs from the root to each of them

    @classmethod
    def of(cls, order: Ints, parent: Ints) -> SpanningTree:
        tree = cls(order, parent, ints(len(parent)))
        _fill_depths(tree)
        return tree

    def paths_from_ancestor(self, one: int, other: int) -> tuple[list[int], list[int]]:
        """The tree paths from the lowest common ancestor of two vertices down to each."""
        parent = self.parent.data
        depth = self.depth.data
        left = [one]
        right = [other]
        while left[-1] != right[-1]:
            deeper = left if depth[left[-1]] >= depth[right[-1]] else right
            deeper.append(parent[deeper[-1]])
        return left[::-1], right[::-1]


@kernel
def _fill_depths(tree: SpanningTree) -> None:
    """Give each vertex its depth. In ``order``, a parent comes before its children."""
    for index in range(1, len(tree.order)):
        tree.depth[tree.order[index]] = tree.depth[tree.parent[tree.order[index]]] + 1


class RootedTree(NamedTuple):
    parent: Ints  #: of each vertex in the tree
    depth: Ints  #: the number of arcs from the root to each of them
    branching: Ints  #: how many branching vertices lie strictly above each vertex
    is_branching: Flags  #: whether each vertex has several arcs in or out
    name: Ints  #: the graph's vertex behind each of the tree's


@kernel_helper
def hang(tree: RootedTree, vertex: int, parent: int) -> None:
    tree.depth[vertex] = tree.depth[parent] + 1
    tree.branching[vertex] = tree.branching[parent] + tree.is_branching[parent]


@kernel_helper
def close_bubble(
    sink: Sink, tree: RootedTree, top: int, tail: int, head: int, arc: int, spelled: bool
) -> int:
    """Record the bubble of a non-tree arc under its ends' lowest common ancestor. Return the work.

    Leg 0 is the tree path to the head, and leg 1 ends with the arc.
    """
    first = tree.depth[head] - tree.depth[top]
    second = tree.depth[tail] - tree.depth[top] + 1
    branching = tree.branching[tail] + tree.branching[head] - 2 * tree.branching[top]
    branching += int(tree.is_branching[tail]) + tree.is_branching[head] - tree.is_branching[top]
    at = record(sink, tree.name[top], first, second, branching, arc, spelled)
    if not spelled:
        return 1
    sink.vertices[at + first + second + 1] = tree.name[head]
    for index in range(at + first, at - 1, -1):
        sink.vertices[index] = tree.name[head]
        head = tree.parent[head]
    for index in range(at + first + second, at + first, -1):
        sink.vertices[index] = tree.name[tail]
        tail = tree.parent[tail]
    return first + second


class SeenBubbles:
    """Remembers bubbles by a 128-bit hash, since their legs can be as long as the graph."""

    def __init__(self) -> None:
        self._seen: set[bytes] = set()

    def new_rows(self, batch: Batch, rows: Iterable[int], *, remember: bool = True) -> Batch:
        """The batch without those of ``rows`` that were met before."""
        kept = np.ones(len(batch.records), bool)
        for row in rows:
            key = blake2b(_canonical(*batch.legs(row)), digest_size=16).digest()
            kept[row] = key not in self._seen
            if remember:
                self._seen.add(key)
            spend(40 * PYTHON_STEP)
        return batch.keep(kept)


def _canonical(one: Ints, other: Ints) -> bytes:
    """The same bytes for either order of two legs, and for every rotation of a cycle."""
    if len(one) == 1:
        least = other.argmin()
        return other[least:-1].tobytes() + other[:least].tobytes()
    if one[1] > other[1]:
        one, other = other, one
    return one.tobytes() + other.tobytes()
