"""The tree of snarls under a rooting, listed in the order and direction of the reference.

In a depth-first tree, the edges of one cactus cycle lie on one path from the root, and at most the
last of them is outside the tree. Each forms a snarl with the next. The last and the first form the
snarl that holds the root, which is listed only if the cycle is a ring.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from bubbles.core.arrays import (
    Array,
    Flags,
    Ints,
    Longs,
    as_ints,
    first_places,
    ints,
    longs,
    offsets_of,
)
from bubbles.core.graph import Adjacency, Graph, group_by
from bubbles.core.kernel import kernel
from bubbles.variant_sites.reference import Reference
from bubbles.variant_sites.snarls.cactus import (
    SearchTree,
    SideGraph,
    cactus_cycles,
    cut_labels,
    is_tree_edge,
    search_tree,
)
from bubbles.variant_sites.snarls.rooting import Rooting

_LAST = 2**31 - 1


@dataclass(frozen=True, eq=False)
class Snarls:
    """One row a snarl. The rows inside one follow it at once, and a chain's rows are in order."""

    graph: Graph
    start: Ints
    end: Ints
    parent: Ints  #: the row of the innermost snarl around, or −1
    depth: Ints  #: how many are around
    past: Ints  #: the first later row that is not inside
    chain: Ints  #: numbered from 0, in the order of the rows
    holder: Ints  #: for each vertex, the innermost row that has its segment inside, or −1
    #: For each vertex, a label that it shares with the other ends of its chain's snarls.
    cycle: Ints

    def __len__(self) -> int:
        return len(self.start)

    @property
    def mirror(self) -> Ints:
        assert self.graph.mirror is not None
        return self.graph.mirror

    @cached_property
    def entered(self) -> Ints:
        """For each vertex, the row that a walk enters when it leaves the vertex, or −1."""
        rows = ints(self.graph.vertex_count, -1)
        rows[self.start] = rows[self.mirror[self.end]] = np.arange(len(self))
        return rows

    @cached_property
    def inside(self) -> Longs:
        """How many segments each row has between its ends."""
        return self.total(np.broadcast_to(np.int64(1), self.graph.vertex_count)) // 2

    def total(self, values: Array) -> Longs:
        """For each row, the sum of a whole number over the vertices inside it, on both strands."""
        own = longs(len(self) + 1)  # The last place takes the vertices that no row holds.
        chosen = np.flatnonzero(values) if values.dtype == bool else slice(None)
        np.add.at(own, self.holder[chosen], values[chosen].astype(np.int64, copy=False))
        before = offsets_of(own)
        return before[self.past] - before[: len(self)]

    @cached_property
    def _held(self) -> Adjacency:
        vertices = np.arange(self.graph.vertex_count, dtype=np.int32)
        return group_by(len(self) + 1, self.holder + 1, vertices)[0]

    def interior(self, row: int) -> Ints:
        """Both strands of the segments inside a row."""
        return self._held.vertex[self._held.start[row + 1] : self._held.start[self.past[row] + 1]]

    def vertices(self, row: int) -> Ints:
        """Both strands of a row's segments, from its start to its end."""
        start, end = self.start[row : row + 1], self.end[row : row + 1]
        return np.concatenate(
            [start, self.mirror[start], self.interior(row), self.mirror[end], end]
        )

    def row_of(self, start: int, end: int) -> int | None:
        """The row with these ends, which may be given from either direction."""
        row = int(self.entered[start])
        return row if row >= 0 and start != self.mirror[end] and self._left(end) == row else None

    def _left(self, vertex: int) -> int:
        return int(self.entered[self.mirror[vertex]])

    def around(self, vertex: int) -> list[int]:
        """The rows that have a vertex inside, the innermost first."""
        rows, row = [], int(self.holder[vertex])
        while row >= 0:
            rows.append(row)
            row = int(self.parent[row])
        return rows

    def between(self, vertices: Array) -> Longs:
        """The rows whose two ends are both among the segments of these vertices."""
        marked = np.zeros(self.graph.vertex_count, bool)
        marked[vertices] = marked[self.mirror[vertices]] = True
        return np.flatnonzero(marked[self.start] & marked[self.end])


class _Cycles(NamedTuple):
    """The cactus cycles as lists of vertices that point away from the root."""

    cycle: Ints  #: for each vertex
    first: Ints  #: for each cycle, or −1 if it has no edge in the tree
    last: Ints  #: for each cycle
    following: Ints  #: for each vertex, the next one on its cycle, or −1


def nest(graph: Graph, rooting: Rooting, reference: Reference | None, unlisted: Ints) -> Snarls:
    """The snarls that do not hold a root, but for those that start at an ``unlisted`` vertex."""
    assert graph.mirror is not None
    sides, count = rooting.closed, graph.vertex_count
    tree = search_tree(sides, rooting.roots)
    room = len(sides.node)
    cycles = _Cycles(
        cactus_cycles(sides, cut_labels(sides, tree)),
        ints(room, -1),
        ints(room, -1),
        ints(room, -1),
    )
    _link_cycles(sides, tree, cycles)
    rings = cycles.cycle[rooting.rings]
    rings = rings[cycles.first[rings] != cycles.last[rings]]  # One edge alone bounds no snarl.
    closing = cycles.last[rings]
    cycles.following[closing] = cycles.first[rings]
    # Until the rows are in order, a snarl is known by its start.
    is_start = (cycles.following >= 0) & (cycles.following < count)
    is_start[count:] = is_start[unlisted] = False
    owner, holder = ints(sides.node_count, -1), ints(room, -1)
    listed = closing[is_start[closing]]
    root_of = np.flatnonzero(tree.arrival < 0)
    root_of = root_of[np.argsort(tree.component[root_of])]
    owner[root_of[tree.component[sides.node[listed]]]] = listed
    is_ring = np.zeros(room, bool)
    is_ring[rings] = True
    _find_holders(sides, tree, cycles, is_start, is_ring, owner, holder)

    start = as_ints(np.flatnonzero(is_start))
    end, chain = cycles.following[start], cycles.cycle[start]
    flipped = _runs_backwards(graph, reference, cycles)[chain]
    place = np.where(flipped, -1, 1) * tree.rank[sides.node[start]]
    place[np.searchsorted(start, listed)] = _LAST
    earliest = _earliest(graph, reference, cycles.cycle)
    siblings = as_ints(np.argsort((earliest[chain].astype(np.int64) << 32) + place, kind="stable"))

    index = ints(count + 1, -1)  # The last place turns −1 into itself.
    index[start] = np.arange(len(start))
    order, depth, past = _preorder(index[holder[start]], siblings)
    index[start[order]] = np.arange(len(start))
    start, end, flipped = start[order], end[order], flipped[order]
    return Snarls(
        graph,
        np.where(flipped, graph.mirror[end], start),
        np.where(flipped, graph.mirror[start], end),
        index[holder[start]],
        depth,
        past,
        _numbered_in_order(chain[order], room),
        index[holder[:count]],
        cycles.cycle[:count],
    )


def _runs_backwards(graph: Graph, reference: Reference | None, cycles: _Cycles) -> Flags:
    """Whether each cycle's list runs against the reference, or against the strands around it."""
    assert graph.mirror is not None
    count = graph.vertex_count
    strand, seeds = ints(count), ints(0) if reference is None else reference.steps
    _spread_strands(graph.out, graph.mirror, seeds, strand, ints(count))
    is_listed = cycles.following >= 0
    is_listed[cycles.last[cycles.last >= 0]] = True
    listed = np.flatnonzero(is_listed[:count])
    votes = ints(len(cycles.cycle))
    if reference is not None:
        own = listed[reference.step_of[listed] >= 0]
        np.add.at(votes, cycles.cycle[own], strand[own])
    listed = listed[votes[cycles.cycle[listed]] == 0]
    np.add.at(votes, cycles.cycle[listed], strand[listed])
    return votes < 0


def _earliest(graph: Graph, reference: Reference | None, cycle: Ints) -> Ints:
    """What orders the cycles: their first step on the reference, or else their first segment."""
    steps = ints(0) if reference is None else reference.steps
    return first_places(np.concatenate([cycle[steps], cycle[: graph.vertex_count]]), len(cycle))


def _preorder(parent: Ints, siblings: Ints) -> tuple[Ints, Ints, Ints]:
    """The snarls with each before those inside it, and then the depth and end of each new row."""
    count = len(parent)
    children = group_by(count + 1, parent[siblings] + 1, siblings)[0]
    order, depth, past = ints(count), ints(count), ints(count)
    _walk_down(children, children.start.copy(), ints(count), order, depth, past)
    return order, depth, past


def _numbered_in_order(labels: Ints, count: int) -> Ints:
    first = first_places(labels, count)[labels]
    return as_ints(np.cumsum(first == np.arange(len(labels)))[first] - 1)


@kernel
def _link_cycles(sides: SideGraph, tree: SearchTree, cycles: _Cycles) -> None:
    """List each cycle's tree edges from the root down, and then its edge that leads back up."""
    for here in tree.order:
        vertex = tree.arrival[here]
        if vertex >= 0:
            cycle = cycles.cycle[vertex]
            if cycles.first[cycle] < 0:
                cycles.first[cycle] = vertex
            else:
                cycles.following[cycles.last[cycle]] = vertex
            cycles.last[cycle] = vertex
    for vertex in range(len(sides.node)):
        cycle = cycles.cycle[vertex]
        rises = tree.rank[sides.node[vertex]] < tree.rank[sides.node[sides.mirror[vertex]]]
        if rises and cycles.first[cycle] >= 0 and not is_tree_edge(sides, tree, vertex):
            cycles.following[cycles.last[cycle]] = vertex
            cycles.last[cycle] = vertex


@kernel
def _find_holders(
    sides: SideGraph,
    tree: SearchTree,
    cycles: _Cycles,
    is_start: Flags,
    is_ring: Flags,
    owner: Ints,
    holder: Ints,
) -> None:
    """Give each node (``owner``) and each vertex (``holder``) the innermost snarl around it.

    The roots come with their owners. A cycle lies in the snarl that holds the node above its first
    edge, and so does all that follows an edge at which no snarl starts.
    """
    for here in tree.order:
        vertex = tree.arrival[here]
        if vertex >= 0:
            first = cycles.first[cycles.cycle[vertex]]
            if vertex == first and not is_ring[cycles.cycle[vertex]]:
                holder[first] = owner[tree.parent[here]]
            owner[here] = vertex if is_start[vertex] else holder[first]
    for vertex in range(len(holder)):
        first = cycles.first[cycles.cycle[vertex]]
        holder[vertex] = holder[first] if first >= 0 else owner[sides.node[vertex]]


@kernel
def _spread_strands(out: Adjacency, mirror: Ints, seeds: Ints, strand: Ints, queue: Ints) -> None:
    """Mark one strand of each segment 1 and the other −1, so that links mostly keep the mark.

    The seeds are marked first. A component without any takes the strand of its first vertex.
    """
    queued = done = 0
    for turn in range(len(seeds) + len(strand)):
        seed = seeds[turn] if turn < len(seeds) else turn - len(seeds)
        if strand[seed] == 0:
            strand[seed], strand[mirror[seed]], queue[queued] = 1, -1, seed
            queued += 1
        while done < queued and turn + 1 >= len(seeds):
            for backwards in range(2):
                tail = mirror[queue[done]] if backwards else queue[done]
                for arc in range(out.start[tail], out.start[tail + 1]):
                    vertex = mirror[out.vertex[arc]] if backwards else out.vertex[arc]
                    if strand[vertex] == 0:
                        strand[vertex], strand[mirror[vertex]], queue[queued] = 1, -1, vertex
                        queued += 1
            done += 1


@kernel
def _walk_down(
    children: Adjacency, cursor: Ints, open_rows: Ints, order: Ints, depth: Ints, past: Ints
) -> None:
    """Number the snarls in preorder. Snarl i has row i + 1 of ``children``; row 0 is the top."""
    rows = height = 0
    while height > 0 or cursor[0] < children.start[1]:
        around = order[open_rows[height - 1]] + 1 if height else 0
        if cursor[around] < children.start[around + 1]:
            order[rows], depth[rows] = children.vertex[cursor[around]], height
            cursor[around] += 1
            open_rows[height] = rows
            height += 1
            rows += 1
        else:
            height -= 1
            past[open_rows[height]] = rows
