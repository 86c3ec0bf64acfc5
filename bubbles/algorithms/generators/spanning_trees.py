"""Grow one spanning tree by depth-first, breadth-first or scan-first search.

Successors are taken in input order. A vertex is *covered* when an earlier root reaches it, and so
is all that it reaches. A tree therefore has its new vertices on top, and subtrees of covered ones
hanging from them. A non-tree arc closes a bubble with a new source unless it stays in one such
subtree. So each of those, and each new vertex, is a *piece* with its own mark.

Acuña et al. (2021), A family of tree-based generators for bubbles in directed graphs.
https://doi.org/10.7155/jgaa.00572
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from bubbles.core.arrays import ABSENT, Array, Ints, Longs, ints, longs
from bubbles.core.generator_methods import TREE_METHODS
from bubbles.core.graph import Adjacency
from bubbles.core.kernel import kernel_helper

_DFS, _SFS = TREE_METHODS.index("dfs"), TREE_METHODS.index("sfs")
# A priority holds its vertex in its lowest bits.
_VERTEX_BITS = 31
_VERTEX_MASK = (1 << _VERTEX_BITS) - 1


class Ground(NamedTuple):
    """What every tree's search reads."""

    out: Adjacency  #: the successors of each vertex
    method: int  #: an index into ``TREE_METHODS``
    priority: Longs  #: of each vertex in a scan-first search, and empty otherwise
    roots: Ints  #: the root of each tree
    tree_of: Ints  #: the first tree that holds each vertex


class Growth(NamedTuple):
    """One tree at a time. Marks only rise, so that nothing is cleared between trees."""

    marks_used: Longs  #: one number: the highest mark given so far
    mark: Ints  #: each vertex's piece; one below the root's means that this tree lacks the vertex
    order: Ints  #: the tree's vertices, in the order met
    parent: Ints  #: of each vertex in the tree, and ``ABSENT`` for the root
    place: Ints  #: the next arc that a depth-first search follows from each vertex
    heap: Longs  #: the priorities of the vertices that are marked and not yet scanned


def new_growth(count: int) -> Growth:
    return Growth(
        marks_used=longs(1),
        mark=ints(count),
        order=ints(count),
        parent=ints(count),
        place=ints(count),
        heap=longs(count),
    )


def scan_priorities(seed: int, vertices: Array) -> Longs:
    """Scan-first search scans the marked vertex of least priority: a hash of seed and vertex.

    Unlike a stream of random numbers, it does not change a tree when part of a search is skipped.
    """
    salt = _splitmix(np.array([seed % 2**64], np.uint64))
    hashed = _splitmix(salt + vertices.astype(np.uint64)) >> np.uint64(_VERTEX_BITS + 1)
    return hashed.astype(np.int64) << _VERTEX_BITS | vertices


def _splitmix(values: Array) -> Array:
    """The hash SplitMix64."""
    values = (values + np.uint64(1)) * np.uint64(0x9E3779B97F4A7C15)
    for shift, factor in (30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB):
        values = (values ^ values >> np.uint64(shift)) * np.uint64(factor)
    return values ^ values >> np.uint64(31)


@kernel_helper
def grow(ground: Ground, growth: Growth, tree: int, shallow: bool) -> tuple[int, int, int]:
    """Search from a root, and return the vertices met, the bubbles kept and the arcs followed.

    With ``shallow``, covered vertices are leaves.
    """
    root = ground.roots[tree]
    growth.marks_used[0] += 1
    growth.mark[root] = growth.marks_used[0]
    growth.order[0] = root
    growth.parent[root] = ABSENT
    if ground.method == _DFS:
        return _depth_first(ground, growth, tree, shallow)
    return _scan_first(ground, growth, tree, shallow)


@kernel_helper
def _adopt(growth: Growth, tail: int, head: int, tail_is_new: bool, count: int) -> None:
    if tail_is_new:
        growth.marks_used[0] += 1
        growth.mark[head] = growth.marks_used[0]
    else:
        growth.mark[head] = growth.mark[tail]
    growth.order[count] = head
    growth.parent[head] = tail


@kernel_helper
def _depth_first(ground: Ground, growth: Growth, tree: int, shallow: bool) -> tuple[int, int, int]:
    out = ground.out
    mark = growth.mark
    tail = ground.roots[tree]
    base = mark[tail]
    arc = out.start[tail]
    count = 1
    kept = 0
    work = 0
    while tail != ABSENT:
        is_new = ground.tree_of[tail] >= tree
        end = out.start[tail + 1]
        child = ABSENT
        while arc < end and child == ABSENT and (is_new or not shallow):
            head = out.vertex[arc]
            arc += 1
            work += 1
            if mark[head] < base:
                child = head
            else:
                kept += is_new or mark[head] != mark[tail]
        if child != ABSENT:
            _adopt(growth, tail, child, is_new, count)
            count += 1
            growth.place[tail] = arc
            tail = child
            arc = out.start[child]
        else:
            tail = growth.parent[tail]
            arc = growth.place[tail] if tail != ABSENT else 0
    return count, kept, work


@kernel_helper
def _scan_first(ground: Ground, growth: Growth, tree: int, shallow: bool) -> tuple[int, int, int]:
    """Breadth-first search is the scan-first search that scans vertices in the order marked."""
    out = ground.out
    mark = growth.mark
    base = growth.marks_used[0]
    by_priority = ground.method == _SFS
    if by_priority:
        growth.heap[0] = ground.priority[ground.roots[tree]]
    scanned = 0
    count = 1
    kept = 0
    work = 0
    while scanned < count:
        if by_priority:
            tail = _pop(growth.heap, count - scanned) & _VERTEX_MASK
        else:
            tail = growth.order[scanned]
        scanned += 1
        is_new = ground.tree_of[tail] >= tree
        if is_new or not shallow:
            for arc in range(out.start[tail], out.start[tail + 1]):
                head = out.vertex[arc]
                work += 1
                if mark[head] >= base:
                    kept += is_new or mark[head] != mark[tail]
                else:
                    _adopt(growth, tail, head, is_new, count)
                    if by_priority:
                        _push(growth.heap, count - scanned, ground.priority[head])
                    count += 1
    return count, kept, work


@kernel_helper
def _push(heap: Longs, size: int, key: int) -> None:
    place = size
    while place and heap[(place - 1) >> 1] > key:
        heap[place] = heap[(place - 1) >> 1]
        place = (place - 1) >> 1
    heap[place] = key


@kernel_helper
def _pop(heap: Longs, size: int) -> int:
    least = heap[0]
    key = heap[size - 1]
    place = 0
    while 2 * place + 1 < size - 1:
        child = 2 * place + 1
        child += heap[child + 1] < heap[child]
        if heap[child] >= key:
            break
        heap[place] = heap[child]
        place = child
    heap[place] = key
    return least
