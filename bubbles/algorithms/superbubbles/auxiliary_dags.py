"""The partition of a digraph into components, and their auxiliary DAGs (Gärtner et al. 2018).

Part 0 is the acyclic residue, and may be empty. The other parts are the strongly connected
components that hold a cycle, in the order of their first vertices. Each superbubble lies in one.

A part's DAG has an artificial source and sink. An arc from or to another part, and each back arc
of the depth-first search, is replaced by one from the source and one to the sink. The search must
start outside every superbubble or at an entrance, so its roots depend on the part's kind:

- ``acyclic`` and ``entered`` (the paper's case A): the successors of the artificial source, from
  the last vertex to the first, so that the reverse postorder begins with the first;
- ``source`` (case B): the first successor within the part of the first vertex with an arc out;
- ``circular`` (case C): a vertex that is interior to no superbubble. It is split: the arcs into it
  lead to a copy with no successors. The paper's Sung graph can miss superbubbles here.

All DAGs lie end to end in one order, so that one scan serves them all.

Gärtner, Müller and Stadler (2018), Superbubbles revisited.
https://doi.org/10.1186/s13015-018-0134-3
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from bubbles.algorithms.components import strong_components
from bubbles.core.arrays import ABSENT, Bytes, Ints, as_ints, ints, offsets_of
from bubbles.core.graph import Adjacency, Graph
from bubbles.core.kernel import kernel, kernel_helper

KINDS = ("acyclic", "entered", "source", "circular")
_ACYCLIC, _ENTERED, _SOURCE, _CIRCULAR = range(4)

#: The positions of the artificial source and sink: the paper's −1 and ∞.
SOURCE = -1
SINK = 2**31 - 1

_HAS_PREDECESSOR = 1
_IS_ENTERED = 2
_UNNUMBERED_CYCLE = -1


class AuxiliaryDag(NamedTuple):
    """One part's DAG. Its vertices are places in ``order``, and ``SOURCE`` and ``SINK``."""

    order: Ints
    tails: Ints
    heads: Ints
    out_parent: Ints
    out_child: Ints


@dataclass(frozen=True, eq=False)
class Partition:
    graph: Graph
    part: Ints  #: of each vertex
    kinds: Bytes  #: of each part, as an index into ``KINDS``
    starts: Ints  #: part i takes the positions ``starts[i]`` to ``starts[i + 1] − 1``
    order: Ints  #: the vertex at each position; a split vertex stands twice
    position: Ints  #: the first position of each vertex
    copies: Ints  #: for each part, the position of its split vertex's copy, or ``ABSENT``
    out_parent: Ints  #: for each position, the least position with an arc to it
    out_child: Ints  #: for each position, the greatest position that it has an arc to

    @property
    def count(self) -> int:
        return len(self.kinds)

    def kind(self, part: int) -> str:
        return KINDS[self.kinds[part]]

    def vertices(self, part: int) -> Ints:
        """The part's vertices, each once, in reverse postorder."""
        positions = np.arange(self.starts[part], self.starts[part + 1])
        return self.order[positions[positions != self.copies[part]]]

    def dag(self, part: int) -> AuxiliaryDag:
        first = int(self.starts[part])
        end = int(self.starts[part + 1])
        arcs = self.graph.arcs_from(self.vertices(part))
        arcs = arcs[self.part[self.graph.heads[arcs]] == part]
        tails = self.position[self.graph.tails[arcs]] - first
        heads = self.position[self.graph.heads[arcs]] - first
        if self.kinds[part] == _CIRCULAR:
            heads[(heads == 0) & (tails != 0)] = self.copies[part] - first
        forward = tails < heads
        out_parent, out_child = self.out_parent[first:end], self.out_child[first:end]
        fed, drained = np.flatnonzero(out_parent == SOURCE), np.flatnonzero(out_child == SINK)
        return AuxiliaryDag(
            self.order[first:end],
            as_ints(np.concatenate([ints(len(fed), SOURCE), tails[forward], drained])),
            as_ints(np.concatenate([fed, heads[forward], ints(len(drained), SINK)])),
            np.where(out_parent == SOURCE, SOURCE, out_parent - first),
            np.where(out_child == SINK, SINK, out_child - first),
        )


class _Parts(NamedTuple):
    of_vertex: Ints  #: the part of each vertex
    kind: Bytes  #: of each part, as an index into ``KINDS``
    root: Ints  #: for the parts that no arc enters
    copy: Ints  #: the position of a circular part's copy of its split vertex, or ``ABSENT``


class _Chain(NamedTuple):
    """Scratch space for splitting circular parts. Zero means "not yet"."""

    parent: Ints  #: 1 + the vertex from which the search for a cycle reached each one
    step: Ints  #: the place on the cycle
    owner: Ints  #: 1 + the vertex of the cycle that reached each one first
    cycle: Ints  #: a shortest cycle through the part's first vertex
    queue: Ints  #: the vertices that a search has yet to go on from


def partition(graph: Graph) -> Partition:
    """Partition the graph and order each part's auxiliary DAG, in linear time.

    >>> parts = partition(Graph.from_arcs(["sa", "ab", "ba", "xy", "yx"]))
    >>> [parts.kind(part) for part in range(parts.count)]
    ['acyclic', 'entered', 'circular']
    """
    count = graph.vertex_count
    out = graph.out
    part = strong_components(graph)
    part_count = _number_parts(out, part, ints(count))
    kinds = np.full(part_count, _CIRCULAR, np.uint8)
    parts = _Parts(part, kinds, ints(part_count, ABSENT), ints(part_count, ABSENT))
    flags = np.zeros(count, np.uint8)
    sizes = ints(part_count)
    _classify(out, parts, flags, sizes)
    circular = parts.kind == _CIRCULAR
    if circular.any():
        _choose_splits(out, parts, _Chain(*(ints(count + 1) for _ in _Chain._fields)))
    starts = as_ints(offsets_of(sizes + circular))
    order = ints(int(starts[-1]))
    position = ints(count, ABSENT)
    _order_parts(out, parts, flags, starts[1:].copy(), order, position, ints(count), ints(count))
    out_parent, out_child = ints(len(order), SINK), ints(len(order), SINK)
    _extreme_neighbours(out, parts, starts, position, out_parent, out_child)
    return Partition(graph, part, kinds, starts, order, position, parts.copy, out_parent, out_child)


@kernel
def _number_parts(out: Adjacency, label: Ints, number: Ints) -> int:
    """Turn labels of strong components into parts, and return how many there are."""
    for tail in range(len(label)):
        for arc in range(out.start[tail], out.start[tail + 1]):
            if label[out.vertex[arc]] == label[tail]:
                number[label[tail]] = _UNNUMBERED_CYCLE
    count = 1
    for vertex in range(len(label)):
        if number[label[vertex]] == _UNNUMBERED_CYCLE:
            number[label[vertex]] = count
            count += 1
        label[vertex] = number[label[vertex]]
    return count


@kernel
def _classify(out: Adjacency, parts: _Parts, flags: Bytes, sizes: Ints) -> None:
    """Find each part's size, kind and root, and how each vertex is entered.

    A part starts out as circular. An arc out makes it a source, and an arc in makes it entered.
    """
    part, kind, root, _ = parts
    for tail in range(len(part)):
        own = part[tail]
        sizes[own] += 1
        inside = ABSENT
        leaves = False
        for arc in range(out.start[tail], out.start[tail + 1]):
            head = out.vertex[arc]
            if part[head] == own:
                flags[head] |= _HAS_PREDECESSOR
                if inside == ABSENT:
                    inside = head
            else:
                flags[head] |= _IS_ENTERED
                kind[part[head]] = _ENTERED
                leaves = True
        if root[own] == ABSENT:
            root[own] = tail
        if leaves and kind[own] == _CIRCULAR:
            kind[own] = _SOURCE
            root[own] = inside
    kind[0] = _ACYCLIC


@kernel
def _choose_splits(out: Adjacency, parts: _Parts, chain: _Chain) -> None:
    """Make the root of each circular part a vertex that is interior to no superbubble."""
    for part in range(len(parts.kind)):
        if parts.kind[part] == _CIRCULAR:
            length = _trace_cycle(out, parts.root[part], chain)
            parts.root[part] = _outside_superbubbles(out, parts.root[part], length, chain)


@kernel_helper
def _trace_cycle(out: Adjacency, first: int, chain: _Chain) -> int:
    """Number a shortest cycle through ``first`` from 0, and return its length; loops aside."""
    chain.queue[0] = first
    read = 0
    queued = 1
    last = first
    while read < queued and last == first:
        tail = chain.queue[read]
        read += 1
        for arc in range(out.start[tail], out.start[tail + 1]):
            head = out.vertex[arc]
            if head == first:
                last = tail
            elif chain.parent[head] == 0:
                chain.parent[head] = tail + 1
                chain.queue[queued] = head
                queued += 1
    length = 1
    vertex = last
    while vertex != first:
        length += 1
        vertex = chain.parent[vertex] - 1
    chain.cycle[0] = first
    for step in range(length - 1, 0, -1):
        chain.cycle[step] = last
        chain.step[last] = step
        last = chain.parent[last] - 1
    return length


@kernel_helper
def _outside_superbubbles(out: Adjacency, first: int, length: int, chain: _Chain) -> int:
    """A vertex that is interior to no superbubble.

    The vertices on every cycle through ``first`` form a chain, and each owns what it reaches before
    the next. If a superbubble holds ``first``, its entrance is in the chain and has a way round
    ``first``. So take the first owner with an arc into an earlier one's ground, else ``first``.
    """
    furthest = 0
    owner = first
    for step in range(length):
        if step == furthest:
            owner = chain.cycle[step]
        chain.queue[0] = chain.cycle[step]
        chain.owner[chain.cycle[step]] = owner + 1
        queued = 1
        while queued:
            queued -= 1
            tail = chain.queue[queued]
            for arc in range(out.start[tail], out.start[tail + 1]):
                head = out.vertex[arc]
                if head == first:
                    if tail != first:
                        furthest = length
                elif chain.step[head] > step:
                    furthest = max(furthest, chain.step[head])
                elif chain.owner[head] == 0:
                    chain.owner[head] = owner + 1
                    chain.queue[queued] = head
                    queued += 1
                elif chain.owner[head] != owner + 1:
                    return owner
    return first


@kernel
def _order_parts(
    out: Adjacency,
    parts: _Parts,
    flags: Bytes,
    unfilled: Ints,
    order: Ints,
    position: Ints,
    path: Ints,
    place: Ints,
) -> None:
    """Search each part depth-first, and fill its stretch of ``order`` from the end."""
    part = parts.of_vertex
    for root in range(len(part) - 1, -1, -1):
        own = part[root]
        if parts.kind[own] >= _SOURCE:
            is_root = root == parts.root[own]
        else:
            is_root = flags[root] != _HAS_PREDECESSOR
        if not is_root or position[root] != ABSENT:
            continue
        depth = 0
        path[0] = root
        place[0] = out.start[root]
        position[root] = 0
        while depth >= 0:
            tail, arc = path[depth], place[depth]
            if arc < out.start[tail + 1]:
                place[depth] = arc + 1
                head = out.vertex[arc]
                if position[head] == ABSENT and part[head] == own:
                    depth += 1
                    path[depth] = head
                    place[depth] = out.start[head]
                    position[head] = 0
                elif head == root and parts.kind[own] == _CIRCULAR and parts.copy[own] == ABSENT:
                    unfilled[own] -= 1
                    parts.copy[own] = unfilled[own]
                    order[unfilled[own]] = root
            else:
                unfilled[own] -= 1
                position[tail] = unfilled[own]
                order[unfilled[own]] = tail
                depth -= 1


@kernel
def _extreme_neighbours(
    out: Adjacency, parts: _Parts, starts: Ints, position: Ints, out_parent: Ints, out_child: Ints
) -> None:
    """OutParent and OutChild. An arc that the DAG lacks counts as one to sink and from source."""
    for tail in range(len(position)):
        own = parts.of_vertex[tail]
        here = position[tail]
        first = starts[own]
        end = starts[own + 1]
        furthest = ABSENT
        for arc in range(out.start[tail], out.start[tail + 1]):
            there = position[out.vertex[arc]]
            if there == first and parts.kind[own] == _CIRCULAR:
                there = parts.copy[own]
            if here < there < end and out.vertex[arc] != tail:
                furthest = max(furthest, there)
                out_parent[there] = min(out_parent[there], here)
            else:
                furthest = SINK
                out_parent[there] = SOURCE
        if furthest != ABSENT:
            out_child[here] = furthest
    for here in range(len(out_parent)):
        if out_parent[here] == SINK:
            out_parent[here] = SOURCE
