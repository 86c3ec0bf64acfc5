"""The size of the depth-first generator, without searching covered ground root by root.

Call the covered vertices that a tree's new ones lead to its *heads*, in the order met. Depth-first
search gives each head all that it reaches and no earlier head does, so the pieces (see
:mod:`.spanning_trees`) follow from reachability alone. One bit stands for "reached by this head
or an earlier one of its tree", and one pass over the condensation then serves 62 heads at once.

Acuña et al. (2021), A family of tree-based generators for bubbles in directed graphs.
https://doi.org/10.7155/jgaa.00572
"""

from __future__ import annotations

from typing import NamedTuple

from bubbles.algorithms.bubble_stream import END, UNIT, ResumableSearch, Sink, tally
from bubbles.algorithms.components import strong_labels
from bubbles.algorithms.generators.spanning_trees import Ground, Growth, grow, new_growth
from bubbles.core.arrays import Ints, Longs, ints, longs
from bubbles.core.graph import Adjacency, Graph, group_by
from bubbles.core.kernel import kernel, kernel_helper

_LANES = 62


class _Condensed(NamedTuple):
    ground: Ground  #: the graph and its roots
    component: Ints  #: the strong component of each vertex
    between: Adjacency  #: one entry for each arc between two components


class _Lanes(NamedTuple):
    cursor: Longs  #: the next root, and the end of the roots to do
    growth: Growth  #: the tree that is being grown
    heads: Ints  #: the component of each lane's head
    reached: Longs  #: for each component, the lanes that reach it
    postorder: Ints  #: the components that the heads reach, each after all that it leads to
    path: Ints  #: the stack of the search that finds them
    place: Ints  #: 1 + the next arc to follow, or 0 if not met


def depth_first_count(graph: Graph, ground: Ground) -> ResumableSearch:
    """A search that only counts."""
    component = strong_labels(graph.out)
    tails, heads = component[graph.tails], component[graph.heads]
    between, _ = group_by(graph.vertex_count, tails[tails != heads], heads[tails != heads])
    sizes = len(ground.roots), "roots", graph.vertex_count, graph.arc_count
    return ResumableSearch(_count, _Condensed(ground, component, between), _new_lanes, *sizes)


def _new_lanes(condensed: _Condensed) -> _Lanes:
    count = len(condensed.component)
    return _Lanes(
        cursor=longs(END + 1),
        growth=new_growth(count),
        heads=ints(_LANES),
        reached=longs(count),
        postorder=ints(count),
        path=ints(count),
        place=ints(count),
    )


@kernel
def _count(condensed: _Condensed, state: _Lanes, sink: Sink, quota: int) -> int:
    """Search each tree's new vertices, give its heads a lane each, and count when lanes run out.

    Every lane is counted before a call returns, so ``reached`` is all zero between calls.
    """
    ground = condensed.ground
    cursor = state.cursor
    order = state.growth.order
    work = used = firsts = 0
    while work < quota and cursor[UNIT] < cursor[END]:
        tree = cursor[UNIT]
        cursor[UNIT] += 1
        size, kept, followed = grow(ground, state.growth, tree, True)
        heads = 0
        for index in range(size):
            heads += ground.tree_of[order[index]] < tree
        if heads > _LANES:
            size, kept, followed = grow(ground, state.growth, tree, False)
        elif heads > 1:
            if used + heads > _LANES:
                work += _count_beyond_heads(condensed.between, state, sink, used, firsts)
                used = firsts = 0
            firsts |= 1 << used
            end = used + heads
            for index in range(size):
                if ground.tree_of[order[index]] < tree:
                    state.heads[used] = condensed.component[order[index]]
                    state.reached[state.heads[used]] |= (1 << end) - (1 << used)
                    used += 1
        tally(sink, kept)
        work += size + followed
    return work + _count_beyond_heads(condensed.between, state, sink, used, firsts)


@kernel_helper
def _count_beyond_heads(
    between: Adjacency, state: _Lanes, sink: Sink, used: int, firsts: int
) -> int:
    """Count the bubbles that the shallow searches could not see, and return the work.

    ``firsts`` marks the first lane of each tree.
    """
    reached = state.reached
    size = _postorder(between, state, used)
    work = 0
    for index in range(size - 1, -1, -1):
        tail = state.postorder[index]
        for arc in range(between.start[tail], between.start[tail + 1]):
            reached[between.vertex[arc]] |= reached[tail]
            work += 3
        reached[tail] &= ~(reached[tail] << 1) | firsts  # Of each tree, the piece that holds it.
    bubbles = 0
    for lane in range(used):  # A head in an earlier piece has no tree arc after all.
        bubbles += 1 - (reached[state.heads[lane]] >> lane & 1)
    for index in range(size - 1, -1, -1):
        tail = state.postorder[index]
        for arc in range(between.start[tail], between.start[tail + 1]):
            crossing = reached[tail] & ~reached[between.vertex[arc]]
            while crossing:
                crossing &= crossing - 1
                bubbles += 1
        reached[tail] = state.place[tail] = 0
    tally(sink, bubbles)
    return work + size


@kernel_helper
def _postorder(between: Adjacency, state: _Lanes, used: int) -> int:
    path = state.path
    place = state.place
    size = 0
    for lane in range(used):
        path[0] = state.heads[lane]
        if place[path[0]]:
            continue
        depth = 0
        while depth >= 0:
            tail = path[depth]
            arc = max(place[tail] - 1, between.start[tail])
            place[tail] = arc + 2
            if arc == between.start[tail + 1]:
                state.postorder[size] = tail
                size += 1
                depth -= 1
            elif place[between.vertex[arc]] == 0:
                depth += 1
                path[depth] = between.vertex[arc]
    return size
