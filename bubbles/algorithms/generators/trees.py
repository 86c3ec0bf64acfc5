"""Bubble generators from spanning trees (Acuña et al. 2021).

Each vertex of the source set, in vertex order, roots a tree over everything that it reaches. Each
non-tree arc closes one bubble, which is dropped if an earlier tree holds its source. The bubbles
come tree by tree, by the tail's order of discovery, then in the order of its successors.

Acuña et al. (2021), A family of tree-based generators for bubbles in directed graphs.
https://doi.org/10.7155/jgaa.00572
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property, lru_cache, partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from bubbles.algorithms.bubble_stream import (
    CLOSING_ARC,
    COUNT,
    END,
    FIELDS,
    FIRST_ARCS,
    LEGS,
    SECOND_ARCS,
    SOURCE,
    UNIT,
    Batch,
    Detail,
    ResumableSearch,
    Sink,
    has_room,
    tally,
)
from bubbles.algorithms.components import source_set
from bubbles.algorithms.generators.base import (
    Generator,
    RootedTree,
    SpanningTree,
    branching_vertices,
    close_bubble,
    hang,
)
from bubbles.algorithms.generators.depth_first_size import depth_first_count
from bubbles.algorithms.generators.spanning_trees import (
    Ground,
    Growth,
    grow,
    new_growth,
    scan_priorities,
)
from bubbles.core.arrays import ABSENT, Flags, Ints, Longs, ints, longs
from bubbles.core.bubble import Bubble
from bubbles.core.generator_methods import TREE_METHODS
from bubbles.core.graph import Graph
from bubbles.core.kernel import kernel, kernel_helper
from bubbles.core.parallel import HERE, Workers
from bubbles.core.work import progress, spend

_SIZE, _INDEX, _ARC, _CURSOR_FIELDS = range(2, 6)
_CACHED_TREES = 8


class _Forest(NamedTuple):
    """Every vertex as a new one, in the first tree that holds it."""

    ground: Ground  #: the graph and its roots
    parent: Ints  #: of each vertex, and ``ABSENT`` for a root
    depth: Ints  #: the number of arcs from its root to each vertex
    jump: Ints  #: an ancestor, spaced so that any other is a logarithmic number of jumps away
    #: For each tree, whether all its arcs into covered ground share a head. Nothing beyond counts.
    shallow: Flags
    is_branching: Flags  #: whether each vertex has several arcs in or out


class _Harvest(NamedTuple):
    cursor: Longs  #: the current tree, its size once grown, and the vertex and arc to look at next
    growth: Growth  #: that tree, as its search left it
    tree: RootedTree  #: the same, with the depths that spelling a bubble needs
    anchor: Ints  #: the lowest new vertex at or above each vertex


class TreeGenerator(Generator):
    """The generator of one search method. On a flow graph it has m − n + 1 bubbles.

    >>> list(TreeGenerator(Graph.from_arcs(["sa", "st", "at", "ts"]), "dfs"))
    [Bubble((0, 1, 2), (0, 2)), Bubble((0,), (0, 1, 2, 0))]
    """

    def __init__(self, graph: Graph, method: str, seed: int = 0) -> None:
        progress("spanning trees")
        spend(4 * (graph.vertex_count + graph.arc_count))
        self.graph = graph
        self.method = method
        self.seed = seed
        self.label = f"sfs:{seed}" if method == "sfs" else method
        self.roots = source_set(graph)
        count = graph.vertex_count
        #: The first tree that holds each vertex. It starts out past the last tree.
        self.tree_of = ints(count, count)
        #: The vertex's parent in that tree, and ``ABSENT`` for a root.
        self.parent = ints(count)
        priority = scan_priorities(seed, np.arange(count)) if method == "sfs" else longs(0)
        self._forest = _Forest(
            Ground(graph.out, TREE_METHODS.index(method), priority, self.roots, self.tree_of),
            self.parent,
            ints(count),
            ints(count),
            np.zeros(len(self.roots), bool),
            branching_vertices(graph),
        )
        _plant(self._forest, new_growth(count))
        #: The whole tree of the root with this index.
        self.spanning_tree = lru_cache(_CACHED_TREES)(partial(_spanning_tree, self._forest.ground))

    def batches(self, detail: Detail, workers: Workers = HERE) -> Iterator[Batch]:
        if detail == Detail.COUNT and self.method == "dfs" and not self._forest.shallow.all():
            return depth_first_count(self.graph, self._forest.ground).batches(detail, workers)
        return self.search.batches(detail, workers)

    @property
    def search(self) -> ResumableSearch:
        sizes = len(self.roots), "roots", self.graph.vertex_count, self.graph.arc_count
        return ResumableSearch(_harvest, self._forest, _new_harvest, *sizes)

    def __contains__(self, bubble: Bubble[int]) -> bool:
        parent = self.tree_for(bubble).parent.data
        arcs = (arc for leg in bubble.legs for arc in pairwise(leg))
        return sum(parent[head] != tail for tail, head in arcs) == 1

    def tree_for(self, bubble: Bubble[int]) -> SpanningTree:
        """The first tree that holds the bubble's source, and so all of the bubble."""
        return self.spanning_tree(int(self.tree_of[bubble.source]))

    @property
    def closing_arcs(self) -> Ints:
        """The non-tree arc of each bubble."""
        return self._records[:, CLOSING_ARC]

    @property
    def sources(self) -> Ints:
        """The source of each bubble."""
        return self._records[:, SOURCE]

    def lengths(self) -> tuple[Ints, Ints]:
        """For each bubble, the arcs of its tree leg, and of the leg with its non-tree arc."""
        return self._records[:, FIRST_ARCS], self._records[:, SECOND_ARCS]

    def bubble(self, row: int) -> Bubble[int]:
        """Spell one bubble: the tree paths to the ends of its arc, from where they part."""
        arc = self.closing_arcs[row]
        tail, head = int(self.graph.tails[arc]), int(self.graph.heads[arc])
        tree = self.spanning_tree(int(self.tree_of[self.sources[row]]))
        to_head, to_tail = tree.paths_from_ancestor(head, tail)
        return Bubble(to_head, [*to_tail, head])

    @cached_property
    def _records(self) -> Ints:
        tables = [batch.records for batch in self.batches(Detail.LENGTHS)]
        return np.concatenate([ints(0).reshape(0, FIELDS), *tables])


def _spanning_tree(ground: Ground, index: int) -> SpanningTree:
    growth = new_growth(len(ground.tree_of))
    size = _grow_whole(ground, growth, index)
    spend(4 * size)
    return SpanningTree.of(growth.order[:size], growth.parent)


def _new_harvest(forest: _Forest) -> _Harvest:
    count = len(forest.parent)
    growth = new_growth(count)
    names = np.arange(count, dtype=np.int32)
    tree = RootedTree(growth.parent, ints(count), ints(count), forest.is_branching, names)
    return _Harvest(longs(_CURSOR_FIELDS), growth, tree, ints(count))


@kernel
def _plant(forest: _Forest, growth: Growth) -> None:
    """Give every vertex to the first tree that reaches it. No search enters covered ground."""
    ground = forest.ground
    depth = forest.depth
    jump = forest.jump
    for tree in range(len(ground.roots)):
        size, _, _ = grow(ground, growth, tree, True)
        covered = 0
        for index in range(size):
            vertex = growth.order[index]
            parent = growth.parent[vertex]
            if ground.tree_of[vertex] < tree:
                covered += 1
                continue
            ground.tree_of[vertex] = tree
            forest.parent[vertex] = parent
            jump[vertex] = vertex
            if parent != ABSENT:
                depth[vertex] = depth[parent] + 1
                above = jump[parent]
                even = depth[parent] - depth[above] == depth[above] - depth[jump[above]]
                jump[vertex] = jump[above] if even else parent
        forest.shallow[tree] = covered <= 1


@kernel
def _grow_whole(ground: Ground, growth: Growth, tree: int) -> int:
    """Grow a tree over all that its root reaches, covered or not, and return its size."""
    return grow(ground, growth, tree, False)[0]


@kernel
def _harvest(forest: _Forest, state: _Harvest, sink: Sink, quota: int) -> int:
    """Grow each tree in turn, and record the bubble of each non-tree arc that is kept.

    The cursor always names the first arc that has not been looked at, so a call can end anywhere.
    """
    ground = forest.ground
    growth = state.growth
    cursor = state.cursor
    out = ground.out
    work = 0
    while work < quota and cursor[UNIT] < cursor[END] and has_room(sink):
        tree = cursor[UNIT]
        if cursor[_SIZE] == 0:
            size, kept, followed = grow(ground, growth, tree, forest.shallow[tree])
            work += size + followed
            if sink.detail == COUNT or kept == 0:
                tally(sink, kept)
                cursor[UNIT] += 1
                continue
            _measure(ground, state, tree, size)
            cursor[_SIZE] = size
            cursor[_INDEX] = 0
            cursor[_ARC] = out.start[growth.order[0]]
        tail = growth.order[cursor[_INDEX]]
        arc = cursor[_ARC]
        is_new = ground.tree_of[tail] == tree
        work += 1
        if arc < out.start[tail + 1] and (is_new or not forest.shallow[tree]):
            cursor[_ARC] += 1
            head = out.vertex[arc]
            if growth.parent[head] != tail and (is_new or growth.mark[head] != growth.mark[tail]):
                top = _common_ancestor(forest, state.anchor[tail], state.anchor[head])
                work += close_bubble(sink, state.tree, top, tail, head, arc, sink.detail == LEGS)
        elif cursor[_INDEX] + 1 < cursor[_SIZE]:
            cursor[_INDEX] += 1
            cursor[_ARC] = out.start[growth.order[cursor[_INDEX]]]
        else:
            cursor[_SIZE] = 0
            cursor[UNIT] += 1
    return work


@kernel_helper
def _measure(ground: Ground, state: _Harvest, tree: int, size: int) -> None:
    """Fill in the depths and anchors of the tree that has just been grown."""
    state.anchor[state.growth.order[0]] = state.growth.order[0]
    for index in range(1, size):
        vertex = state.growth.order[index]
        parent = state.growth.parent[vertex]
        hang(state.tree, vertex, parent)
        state.anchor[vertex] = vertex if ground.tree_of[vertex] == tree else state.anchor[parent]


@kernel_helper
def _common_ancestor(forest: _Forest, one: int, other: int) -> int:
    parent = forest.parent
    depth = forest.depth
    jump = forest.jump
    if depth[one] < depth[other]:
        one, other = other, one
    while depth[one] > depth[other]:
        one = jump[one] if depth[jump[one]] >= depth[other] else parent[one]
    while one != other:
        if jump[one] == jump[other]:
            one, other = parent[one], parent[other]
        else:
            one, other = jump[one], jump[other]
    return one
