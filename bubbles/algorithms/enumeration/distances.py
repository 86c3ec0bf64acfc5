"""The lengths of legs in bases, and the queue of Dijkstra's search, as kernels use them.

A leg's length is the bases strictly between its ends, which overlaps can make negative. So an arc
*weighs* the bases of its tail that lie before its head, which is never negative. A leg then weighs
its length plus that of its source.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from bubbles.algorithms.blocks import Blocks
from bubbles.algorithms.measures import arc_overlaps, segment_lengths
from bubbles.core.arrays import ABSENT, Ints, Longs, ints, longs
from bubbles.core.graph import Graph
from bubbles.core.kernel import kernel_helper

_QUEUED, _SEARCHES, _COUNTERS = range(3)


class Weights(NamedTuple):
    out: Longs  #: of the arc at each place of ``Blocks.out``
    into: Longs  #: of the arc at each place of ``Blocks.into``
    own: Longs  #: the bases of each copy


def no_weights() -> Weights:
    return Weights(longs(0), longs(0), longs(0))


def unmeasured(graph: Graph, blocks: Blocks) -> Ints:
    """The vertices that can lie inside a leg, and whose length is unknown."""
    can_be_passed = (np.diff(blocks.out.start) > 0) & (np.diff(blocks.into.start) > 0)
    inner = blocks.vertex[can_be_passed]
    return inner[segment_lengths(graph)[inner] == 0]


def weights_in_bases(graph: Graph, blocks: Blocks) -> Weights:
    """An overlap counts for no more than either of its segments."""
    overlaps = arc_overlaps(graph)
    lengths = segment_lengths(graph)
    # The length of a leg's end cancels out, so any will do that holds the overlaps.
    lengths = np.where(lengths > 0, lengths, overlaps.max(initial=0))
    shared = np.minimum(overlaps, np.minimum(lengths[graph.tails], lengths[graph.heads]))
    of_arc = lengths[graph.tails] - shared
    return Weights(of_arc[blocks.arc], of_arc[blocks.into_arc], lengths[blocks.vertex])


def weights_in_arcs(blocks: Blocks) -> Weights:
    ones = longs(len(blocks.arc), 1)
    return Weights(ones, ones, longs(len(blocks.vertex)))


class Frontier(NamedTuple):
    """One of Dijkstra's searches at a time. Nothing is cleared between two."""

    counters: Longs  #: the size of the heap, and the number of the current search
    heap_distances: Longs
    heap_nodes: Ints
    search: Longs  #: for each node, the last search that reached it
    distance: Longs  #: the least found so far, for each node that is reached
    came_from: Ints  #: the node before it on that way


def new_frontier(nodes: int, arcs: int) -> Frontier:
    room = nodes + arcs + 1
    return Frontier(
        longs(_COUNTERS), longs(room), ints(room), longs(nodes), longs(nodes), ints(nodes)
    )


@kernel_helper
def begin(frontier: Frontier) -> None:
    frontier.counters[_QUEUED] = 0
    frontier.counters[_SEARCHES] += 1


@kernel_helper
def is_reached(frontier: Frontier, node: int) -> bool:
    return frontier.search[node] == frontier.counters[_SEARCHES]


@kernel_helper
def offer(frontier: Frontier, node: int, distance: int, came_from: int) -> None:
    """Queue the node, unless a way to it is known that is no longer."""
    if is_reached(frontier, node) and frontier.distance[node] <= distance:
        return
    frontier.search[node] = frontier.counters[_SEARCHES]
    frontier.distance[node] = distance
    frontier.came_from[node] = came_from
    distances = frontier.heap_distances
    nodes = frontier.heap_nodes
    place = frontier.counters[_QUEUED]
    frontier.counters[_QUEUED] += 1
    while place and distances[(place - 1) // 2] > distance:
        above = (place - 1) // 2
        distances[place] = distances[above]
        nodes[place] = nodes[above]
        place = above
    distances[place] = distance
    nodes[place] = node


@kernel_helper
def take_nearest(frontier: Frontier) -> int:
    """The next node, whose distance is then final, or ``ABSENT`` at the end."""
    distances = frontier.heap_distances
    nodes = frontier.heap_nodes
    while frontier.counters[_QUEUED]:
        nearest = nodes[0]
        is_current = distances[0] == frontier.distance[nearest]
        last = frontier.counters[_QUEUED] - 1
        frontier.counters[_QUEUED] = last
        place = 0
        while 2 * place + 1 < last:
            child = 2 * place + 1
            if distances[child + 1] < distances[child]:
                child += 1
            if distances[child] >= distances[last]:
                break
            distances[place] = distances[child]
            nodes[place] = nodes[child]
            place = child
        distances[place] = distances[last]
        nodes[place] = nodes[last]
        if is_current:
            return nearest
    return ABSENT
