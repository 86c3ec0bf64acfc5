"""The shortest-path generator (Acuña et al. 2017).

Paths compare by length, then lexicographically in vertex order. For each source s and arc u → t,
the shortest path to t and the shortest path to u followed by that arc are a bubble if they part at
s, or if t = s. A cycle can arise from several of its vertices, and is listed from one.

Self-loops come first, then the rest by source. A search stays inside one block, and keeps nothing.

Acuña et al. (2017), On bubble generators in directed graphs.
https://doi.org/10.1007/978-3-319-68705-6_2
"""

from __future__ import annotations

import threading
from collections.abc import Iterator
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from bubbles.algorithms.blocks import Blocks, split_into_blocks
from bubbles.algorithms.bubble_stream import (
    BRANCHING,
    CLOSING_ARC,
    COUNT,
    END,
    FIELDS,
    FIRST_ARCS,
    LEGS,
    OFFSET,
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
from bubbles.algorithms.components import strong_labels
from bubbles.algorithms.generators.base import (
    Generator,
    RootedTree,
    SeenBubbles,
    SpanningTree,
    branching_vertices,
    close_bubble,
    hang,
)
from bubbles.core.arrays import ABSENT, Flags, Ints, Longs, as_ints, ints, longs
from bubbles.core.bubble import Bubble
from bubbles.core.graph import Adjacency, Graph, group_by
from bubbles.core.kernel import kernel
from bubbles.core.parallel import HERE, Workers
from bubbles.core.work import progress, spend

_READ, _QUEUED, _ARC, _CURSOR_FIELDS = range(2, 6)


class _Sources(NamedTuple):
    blocks: Blocks  #: the graph in blocks, with successors in vertex order
    sources: Ints  #: the copies from which a bubble can start
    is_branching: Flags  #: whether each copy's vertex has several arcs in or out


class _Search(NamedTuple):
    cursor: Longs  #: the current source, the queue's two ends, and the next arc to look at
    tree: RootedTree  #: the shortest paths found so far from that source
    queue: Ints  #: the vertices that it has reached, in the order met
    branch: Ints  #: 1 + the second vertex of the path to each vertex, or 0 if not reached


class ShortestPathGenerator(Generator):
    """Up to n·m bubbles, so they are streamed.

    >>> ShortestPathGenerator(Graph.from_arcs(["sa", "st", "at", "ts"])).count()
    3
    """

    label = "sp"

    def __init__(self, graph: Graph) -> None:
        self.graph = graph
        self._thread_arrays = threading.local()

    def batches(self, detail: Detail, workers: Workers = HERE) -> Iterator[Batch]:
        yield self._self_loops()
        # Each arc closes at most one cycle, so remembering the cycles takes linear space.
        cycles = SeenBubbles()
        for batch in self._search.batches(detail, workers):
            yield cycles.new_rows(batch, np.flatnonzero(batch.records[:, FIRST_ARCS] == 0).tolist())

    def __contains__(self, bubble: Bubble[int]) -> bool:
        if not bubble.is_degenerate:
            short, long = sorted(bubble.legs, key=lambda leg: (len(leg), leg))
            return self._is_shortest(short) and self._is_shortest(long[:-1])
        ring = bubble.legs[1][:-1]
        starts = set(ring)
        while starts:
            turn = ring.index(starts.pop())
            path = ring[turn:] + ring[:turn]
            shortest = self.path(path[0], path[-1])
            if shortest == path:
                return True
            # A rotation that qualifies must cut the stretch that the chord bypasses.
            chord = first_chord(bubble, shortest)
            starts &= set(path[path.index(chord[0]) + 1 : path.index(chord[-1]) + 1])
        return False

    def path(self, source: int, target: int) -> tuple[int, ...]:
        """The shortest path to a vertex that the source reaches."""
        # One pair of arrays for each thread: a short path must not cost the size of the graph.
        if not hasattr(self._thread_arrays, "arrays"):
            self._thread_arrays.arrays = (
                ints(self.graph.vertex_count),
                ints(self.graph.vertex_count),
            )
        parent, queue = self._thread_arrays.arrays
        reached = _search_until(self._sorted_successors, source, target, parent, queue)
        path = [target]
        above = parent.data
        while path[-1] != source:
            path.append(above[path[-1]] - 1)
        parent[queue[:reached]] = 0
        spend(4 * reached)
        return tuple(reversed(path))

    def spanning_tree(self, source: int) -> SpanningTree:
        """The shortest paths from the source to all that it reaches."""
        parent, order = ints(self.graph.vertex_count), ints(self.graph.vertex_count)
        reached = _search_until(self._sorted_successors, source, ABSENT, parent, order)
        parent -= 1
        parent[source] = ABSENT
        return SpanningTree.of(order[:reached], parent)

    def _is_shortest(self, path: tuple[int, ...]) -> bool:
        return self.path(path[0], path[-1]) == path

    @cached_property
    def _is_branching(self) -> Flags:
        return branching_vertices(self.graph)

    @cached_property
    def _sorted_successors(self) -> Adjacency:
        graph = self.graph
        return group_by(graph.vertex_count, graph.into.vertex, graph.heads[graph.into_arcs])[0]

    @cached_property
    def _search(self) -> ResumableSearch:
        progress("blocks")
        blocks = split_into_blocks(self.graph, sort_successors=True)
        ground = _Sources(blocks, _useful_sources(blocks), self._is_branching[blocks.vertex])
        sizes = len(ground.sources), "sources", self.graph.vertex_count, self.graph.arc_count
        return ResumableSearch(_search_each_source, ground, _new_search, *sizes)

    def _self_loops(self) -> Batch:
        loops = np.flatnonzero(self.graph.tails == self.graph.heads)
        vertices = self.graph.heads[loops]
        records = np.zeros((len(loops), FIELDS), np.int32)
        records[:, SECOND_ARCS] = 1
        records[:, OFFSET] = 3 * np.arange(len(loops))
        records[:, SOURCE] = vertices
        records[:, CLOSING_ARC] = loops
        records[:, BRANCHING] = self._is_branching[vertices]
        return Batch(len(loops), records, np.repeat(vertices, 3))


def first_chord(bubble: Bubble[int], path: tuple[int, ...]) -> tuple[int, ...]:
    """The first stretch on which a path between two vertices of the bubble leaves it."""
    members = set(bubble.vertices)
    # Not `bubble.arcs`, which every node of a decomposition would then keep.
    arcs = {arc for leg in bubble.legs for arc in pairwise(leg)}
    meetings = pairwise(step for step, vertex in enumerate(path) if vertex in members)
    return next(path[i : j + 1] for i, j in meetings if (path[i], path[i + 1]) not in arcs)


def _useful_sources(blocks: Blocks) -> Ints:
    """Forks; joins that lie on a cycle; and one vertex of each block that is a plain ring."""
    forks = np.diff(blocks.out.start) > 1
    joins = np.diff(blocks.into.start) > 1
    component = strong_labels(blocks.out)
    on_cycle = np.bincount(component)[component] > 1
    useful = forks | joins & on_cycle
    in_ring = np.flatnonzero(np.bincount(blocks.block, weights=forks)[blocks.block] == 0)
    useful[in_ring[np.unique(blocks.block[in_ring], return_index=True)[1]]] = True
    return as_ints(np.flatnonzero(useful))


def _new_search(ground: _Sources) -> _Search:
    names = ground.blocks.vertex
    count = len(names)
    tree = RootedTree(ints(count), ints(count), ints(count), ground.is_branching, names)
    return _Search(longs(_CURSOR_FIELDS), tree, ints(count), ints(count))


@kernel
def _search_each_source(ground: _Sources, state: _Search, sink: Sink, quota: int) -> int:
    """Search breadth-first from each source. An arc between two branches closes a bubble.

    Successors are in vertex order, so the first path found to a vertex is the least of the
    shortest. ``branch`` is all zero between two sources.
    """
    cursor, tree, queue, branch = state
    out = ground.blocks.out
    work = 0
    while work < quota and cursor[UNIT] < cursor[END]:
        source = ground.sources[cursor[UNIT]]
        if cursor[_QUEUED] == 0:
            queue[0] = source
            branch[source] = source + 1
            tree.depth[source] = tree.branching[source] = 0
            cursor[_READ] = 0
            cursor[_QUEUED] = 1
            cursor[_ARC] = 0
        read = cursor[_READ]
        queued = cursor[_QUEUED]
        skipped = cursor[_ARC]
        unrecorded = 0
        while read < queued:
            tail = queue[read]
            for arc in range(out.start[tail] + skipped, out.start[tail + 1]):
                head = out.vertex[arc]
                work += 1
                if branch[head] == 0:
                    branch[head] = branch[tail] if read else head + 1
                    tree.parent[head] = tail
                    queue[queued] = head
                    hang(tree, head, tail)
                    queued += 1
                elif sink.detail == COUNT and head != source:
                    unrecorded += branch[head] != branch[tail]
                elif branch[head] != branch[tail]:
                    if not has_room(sink):
                        tally(sink, unrecorded)
                        cursor[_READ] = read
                        cursor[_QUEUED] = queued
                        cursor[_ARC] = arc - out.start[tail]
                        return work
                    # A cycle is always spelled, to tell whether it has been met before.
                    spelled = sink.detail == LEGS or head == source
                    closing = ground.blocks.arc[arc]
                    work += close_bubble(sink, tree, source, tail, head, closing, spelled)
            read = read + 1
            skipped = 0
        tally(sink, unrecorded)
        for index in range(queued):
            branch[queue[index]] = 0
        cursor[_QUEUED] = 0
        cursor[UNIT] += 1
    return work


@kernel
def _search_until(out: Adjacency, source: int, target: int, parent: Ints, queue: Ints) -> int:
    """Search breadth-first, storing 1 + each parent, and return how many were reached."""
    queue[0] = source
    parent[source] = source + 1
    read = 0
    queued = 1
    while read < queued and (target == ABSENT or parent[target] == 0):
        tail = queue[read]
        read += 1
        for arc in range(out.start[tail], out.start[tail + 1]):
            if parent[out.vertex[arc]] == 0:
                parent[out.vertex[arc]] = tail + 1
                queue[queued] = out.vertex[arc]
                queued += 1
    return queued
