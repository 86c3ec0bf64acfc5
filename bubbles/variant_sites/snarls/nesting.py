"""Builds the tree of snarls under a rooting, in the order and direction of the reference.

In a depth-first tree, the edges of one cactus cycle lie on one path from the root, and at most the
last of them is outside the tree. Each forms a snarl with the next. The last and the first form the
snarl that holds the root, which is listed only if the cycle is a ring.

Until the rows are in order, a snarl is known by the vertex at which it starts. Arrays "for each
vertex" here also cover the made-up edges of the rooting, which come after the graph's own.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from bubbles.core.arrays import Flags, Ints, as_ints, first_places, ints
from bubbles.core.graph import Adjacency, Graph, group_by
from bubbles.core.kernel import kernel
from bubbles.variant_sites.reference import Reference
from bubbles.variant_sites.snarls.cactus import (
    NONE,
    SearchTree,
    SideGraph,
    cactus_cycles,
    cut_labels,
    is_tree_edge,
    search_tree,
)
from bubbles.variant_sites.snarls.rooting import Rooting
from bubbles.variant_sites.snarls.tree import NO_ROW, Snarls

_LAST_IN_CHAIN = 2**31 - 1
_FORWARD = 1
_BACKWARD = -1
_UNDECIDED = 0


class _Cycles(NamedTuple):
    """The cactus cycles as lists of vertices that point away from the root."""

    cycle: Ints  #: for each vertex
    first: Ints  #: for each cycle, or NONE if it has no edge in the tree
    last: Ints  #: for each cycle
    following: Ints  #: for each vertex, the next one on its cycle, or NONE


def nest(graph: Graph, rooting: Rooting, reference: Reference | None, unlisted: Ints) -> Snarls:
    """The snarls that do not hold a root, but for those that start at an ``unlisted`` vertex."""
    assert graph.mirror is not None
    sides = rooting.closed
    own_count = graph.vertex_count
    tree = search_tree(sides, rooting.roots)
    cycles = _linked_cycles(sides, tree)
    rings = _close_rings(cycles, rooting)

    is_start = (cycles.following != NONE) & (cycles.following < own_count)
    is_start[own_count:] = False
    is_start[unlisted] = False
    # The snarl that closes a ring holds its component's root.
    closing = cycles.last[rings]
    closing = closing[is_start[closing]]
    holder = _holders(sides, tree, cycles, is_start, rings, closing)

    # From here on, arrays have an entry for each snarl.
    start = as_ints(np.flatnonzero(is_start))
    end = cycles.following[start]
    chain = cycles.cycle[start]
    is_flipped = _runs_backwards(graph, reference, cycles)[chain]
    rank = tree.rank[sides.node[start]].astype(np.int64)
    place_in_chain = np.where(is_flipped, -rank, rank)
    place_in_chain[np.searchsorted(start, closing)] = _LAST_IN_CHAIN
    place_of_chain = _earliest(graph, reference, cycles.cycle)[chain].astype(np.int64)
    # One key of two halves sorts faster than two keys.
    siblings = as_ints(np.argsort((place_of_chain << 32) + place_in_chain, kind="stable"))

    row_at = ints(own_count + 1, NO_ROW)  # By the start. NONE indexes the added last place.
    row_at[start] = np.arange(len(start))
    order, depth, past = _preorder(row_at[holder[start]], siblings)
    start = start[order]
    end = end[order]
    is_flipped = is_flipped[order]
    row_at[start] = np.arange(len(start))
    return Snarls(
        graph,
        start=np.where(is_flipped, graph.mirror[end], start),
        end=np.where(is_flipped, graph.mirror[start], end),
        parent=row_at[holder[start]],
        depth=depth,
        past=past,
        chain=_numbered_in_order(chain[order], len(sides.node)),
        holder=row_at[holder[:own_count]],
        cycle=cycles.cycle[:own_count],
    )


def _linked_cycles(sides: SideGraph, tree: SearchTree) -> _Cycles:
    count = len(sides.node)  # A cycle is named by a vertex, so this bounds both.
    cycles = _Cycles(
        cycle=cactus_cycles(sides, cut_labels(sides, tree)),
        first=ints(count, NONE),
        last=ints(count, NONE),
        following=ints(count, NONE),
    )
    _link_cycles(sides, tree, cycles)
    return cycles


def _close_rings(cycles: _Cycles, rooting: Rooting) -> Ints:
    """Let each ring's first edge follow its last, and return those cycles."""
    rings = cycles.cycle[rooting.rings]
    rings = rings[cycles.first[rings] != cycles.last[rings]]  # One edge alone bounds no snarl.
    cycles.following[cycles.last[rings]] = cycles.first[rings]
    return rings


def _holders(
    sides: SideGraph, tree: SearchTree, cycles: _Cycles, is_start: Flags, rings: Ints, closing: Ints
) -> Ints:
    """For each vertex, the start of the innermost snarl around it, or NONE."""
    roots = np.flatnonzero(tree.arrival == NONE)
    root_of_component = roots[np.argsort(tree.component[roots])]
    node_holder = ints(sides.node_count, NONE)
    node_holder[root_of_component[tree.component[sides.node[closing]]]] = closing
    is_ring = np.zeros(len(sides.node), bool)  # For each cycle.
    is_ring[rings] = True
    holder = ints(len(sides.node), NONE)
    _find_holders(sides, tree, cycles, is_start, is_ring, node_holder, holder)
    return holder


def _runs_backwards(graph: Graph, reference: Reference | None, cycles: _Cycles) -> Flags:
    """Whether each cycle's list runs against the reference, or against the strands around it."""
    assert graph.mirror is not None
    count = graph.vertex_count
    direction = ints(count, _UNDECIDED)
    seeds = ints(0) if reference is None else reference.steps
    _spread_directions(graph.out, graph.mirror, seeds, direction, ints(count))

    is_listed = cycles.following != NONE
    is_listed[cycles.last[cycles.last != NONE]] = True
    listed = np.flatnonzero(is_listed[:count])
    votes = ints(len(cycles.cycle))  # For each cycle.
    if reference is not None:
        voters = listed[reference.is_taken[listed]]
        np.add.at(votes, cycles.cycle[voters], direction[voters])
    # Where the reference does not decide, all of the cycle's vertices vote.
    voters = listed[votes[cycles.cycle[listed]] == 0]
    np.add.at(votes, cycles.cycle[voters], direction[voters])
    return votes < 0


def _earliest(graph: Graph, reference: Reference | None, cycle: Ints) -> Ints:
    """What orders the cycles: their first step on the reference, or else their first segment."""
    steps = ints(0) if reference is None else reference.steps
    return first_places(np.concatenate([cycle[steps], cycle[: graph.vertex_count]]), len(cycle))


def _preorder(parent: Ints, siblings: Ints) -> tuple[Ints, Ints, Ints]:
    """The snarls with each before those inside it, and then ``depth`` and ``past`` of each row."""
    count = len(parent)
    children, _ = group_by(count + 1, parent[siblings] + 1, siblings)
    order = ints(count)
    depth = ints(count)
    past = ints(count)
    _walk_down(children, children.start.copy(), ints(count), order, depth, past)
    return order, depth, past


def _numbered_in_order(labels: Ints, label_count: int) -> Ints:
    """The labels replaced by 0, 1, 2, … in the order in which they first occur."""
    first = first_places(labels, label_count)[labels]
    is_first = first == np.arange(len(labels))
    return as_ints(np.cumsum(is_first)[first] - 1)


@kernel
def _link_cycles(sides: SideGraph, tree: SearchTree, cycles: _Cycles) -> None:
    """List each cycle's tree edges from the root down, and then its edge that leads back up."""
    for here in tree.order:
        vertex = tree.arrival[here]
        if vertex != NONE:
            cycle = cycles.cycle[vertex]
            if cycles.first[cycle] == NONE:
                cycles.first[cycle] = vertex
            else:
                cycles.following[cycles.last[cycle]] = vertex
            cycles.last[cycle] = vertex
    for vertex in range(len(sides.node)):
        cycle = cycles.cycle[vertex]
        rises = tree.rank[sides.node[vertex]] < tree.rank[sides.node[sides.mirror[vertex]]]
        if rises and cycles.first[cycle] != NONE and not is_tree_edge(sides, tree, vertex):
            cycles.following[cycles.last[cycle]] = vertex
            cycles.last[cycle] = vertex


@kernel
def _find_holders(
    sides: SideGraph,
    tree: SearchTree,
    cycles: _Cycles,
    is_start: Flags,
    is_ring: Flags,
    node_holder: Ints,
    holder: Ints,
) -> None:
    """Give each node and each vertex the innermost snarl around it. The roots come with theirs.

    A cycle lies in the snarl that holds the node above its first edge, and so does all that follows
    an edge at which no snarl starts.
    """
    for here in tree.order:
        vertex = tree.arrival[here]
        if vertex != NONE:
            first = cycles.first[cycles.cycle[vertex]]
            if vertex == first and not is_ring[cycles.cycle[vertex]]:
                holder[first] = node_holder[tree.parent[here]]
            node_holder[here] = vertex if is_start[vertex] else holder[first]
    for vertex in range(len(holder)):
        first = cycles.first[cycles.cycle[vertex]]
        holder[vertex] = node_holder[sides.node[vertex]] if first == NONE else holder[first]


@kernel
def _spread_directions(
    out: Adjacency, mirror: Ints, seeds: Ints, direction: Ints, queue: Ints
) -> None:
    """Call one strand of each segment forward, so that links mostly join forward strands.

    All seeds are forward, and are queued before the search begins. A component without any takes
    the strand of its first vertex.
    """
    queued = 0
    done = 0
    for turn in range(len(seeds) + len(direction)):
        seed = seeds[turn] if turn < len(seeds) else turn - len(seeds)
        if direction[seed] == _UNDECIDED:
            direction[seed] = _FORWARD
            direction[mirror[seed]] = _BACKWARD
            queue[queued] = seed
            queued += 1
        while done < queued and turn + 1 >= len(seeds):
            # The predecessors of a vertex are the mirrors of its mirror's successors.
            for backwards in range(2):
                tail = mirror[queue[done]] if backwards else queue[done]
                for arc in range(out.start[tail], out.start[tail + 1]):
                    vertex = mirror[out.vertex[arc]] if backwards else out.vertex[arc]
                    if direction[vertex] == _UNDECIDED:
                        direction[vertex] = _FORWARD
                        direction[mirror[vertex]] = _BACKWARD
                        queue[queued] = vertex
                        queued += 1
            done += 1


@kernel
def _walk_down(
    children: Adjacency, cursor: Ints, open_rows: Ints, order: Ints, depth: Ints, past: Ints
) -> None:
    """Number the snarls in preorder. Group i + 1 has the children of snarl i, and 0 the top."""
    rows = 0
    height = 0
    while height > 0 or cursor[0] < children.start[1]:
        group = order[open_rows[height - 1]] + 1 if height else 0
        if cursor[group] < children.start[group + 1]:
            order[rows] = children.vertex[cursor[group]]
            depth[rows] = height
            cursor[group] += 1
            open_rows[height] = rows
            height += 1
            rows += 1
        else:
            height -= 1
            past[open_rows[height]] = rows
