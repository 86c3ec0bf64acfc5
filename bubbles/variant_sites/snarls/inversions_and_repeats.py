"""Which snarls hold an inversion or a repeat, in time linear in the graph however deep they nest.

Each snarl is searched once, after those inside it. Of those, the search needs to know only whether
a walk can pass through, and whether it can turn round and leave by the end where it came in.

A vertex's *reach* says from which ends of its snarl a walk can come to it: 1 for the start, and 2
for the end. The reaches of its two strands make up its *signature*, a number below 16. A snarl
passes the set of its signatures to its parent, which translates them into its own ends.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from bubbles.algorithms.components import strong_labels
from bubbles.core.arrays import Bytes, Flags, Ints, as_ints, ints
from bubbles.core.graph import Adjacency, group_by
from bubbles.core.kernel import kernel, kernel_helper
from bubbles.variant_sites.snarls.nesting import Snarls

_FROM_START, _FROM_END, _THROUGH = 1, 2, 4
# Both strands are reached from both ends.
_INVERTED = 1 << 15
# A vertex lies on a walk from start to end if the start reaches it, and the end its mirror.
_ON_A_WALK = sum(1 << signature for signature in range(16) if signature & 9 == 9)


class _Tree(NamedTuple):
    start: Ints  #: of each snarl
    end: Ints  #: of each snarl
    parent: Ints  #: of each snarl, or −1
    entered: Ints  #: for each vertex, the snarl that a walk enters after it, or −1
    mirror: Ints  #: each vertex's other strand


class _Searches(NamedTuple):
    reach: Bytes  #: for each vertex, within the innermost snarl around it
    #: For each snarl, ``_THROUGH`` and the ends at which a walk can turn round.
    passes: Bytes
    tails: Ints  #: of the steps that the searches took, in which a whole inner snarl is one step
    heads: Ints  #: of those steps
    queue: Ints  #: the vertices that the current search has reached


def inversions_and_repeats(
    snarls: Snarls, ultrabubble: Flags, wanted: Flags
) -> tuple[Flags, Flags]:
    """Whether walks from start to end can take a segment on either strand, and one twice.

    Inside a ``wanted`` row, every row must be wanted too, or be an ultrabubble.
    """
    graph, rows = snarls.graph, as_ints(np.flatnonzero(wanted)[::-1])
    if not len(rows):
        return wanted, wanted
    count = graph.vertex_count
    tree = _Tree(snarls.start, snarls.end, snarls.parent, snarls.entered, snarls.mirror)
    room = 2 * (graph.arc_count + 2 * count)
    passes = (ultrabubble * _THROUGH).astype(np.uint8)
    searches = _Searches(np.zeros(count, np.uint8), passes, ints(room), ints(room), ints(count + 1))
    steps = _search_each(graph.out, tree, rows, searches)

    vertices = np.flatnonzero(searches.reach)
    number = ints(count)
    number[vertices] = np.arange(len(vertices))
    tails, heads = number[searches.tails[:steps]], number[searches.heads[:steps]]
    label = strong_labels(group_by(len(vertices), tails, heads)[0])
    on_cycle = tails[label[tails] == label[heads]]

    signatures = searches.reach[vertices] | searches.reach[snarls.mirror[vertices]] << 2
    present, cyclic = ints(len(snarls)), ints(len(snarls))
    for sets, chosen in (present, slice(None)), (cyclic, on_cycle):
        np.bitwise_or.at(sets, snarls.holder[vertices[chosen]], 1 << as_ints(signatures[chosen]))
        _pass_up(tree, rows, searches.reach, sets)
    return wanted & (present & _INVERTED != 0), wanted & (cyclic & _ON_A_WALK != 0)


@kernel_helper
def _successor(out: Adjacency, tree: _Tree, passes: Bytes, inner: int, tail: int, way: int) -> int:
    """Where an arc leads, or with an ``inner`` snarl, its way 0 (through) or 1 (back), or −1."""
    if inner < 0:
        return out.vertex[way]
    forwards = tail == tree.start[inner]
    if way == 1:
        return tree.mirror[tail] if passes[inner] & (_FROM_START if forwards else _FROM_END) else -1
    if passes[inner] & _THROUGH:
        return tree.end[inner] if forwards else tree.mirror[tree.start[inner]]
    return -1


@kernel
def _search_each(out: Adjacency, tree: _Tree, rows: Ints, searches: _Searches) -> int:
    """Search each row breadth first from both of its ends, and return the number of steps."""
    steps = 0
    for row in rows:
        for side in range(_FROM_START, _FROM_END + 1):
            origin = tree.start[row] if side == _FROM_START else tree.mirror[tree.end[row]]
            searches.queue[0] = origin
            done, queued = 0, 1
            while done < queued:
                tail = searches.queue[done]
                inner = tree.entered[tail] if done else -1
                first = out.start[tail] if inner < 0 else 0
                for way in range(first, out.start[tail + 1] if inner < 0 else 2):
                    head = _successor(out, tree, searches.passes, inner, tail, way)
                    if head < 0:
                        continue
                    if tree.entered[tree.mirror[head]] == row:
                        searches.passes[row] |= side if head == tree.mirror[origin] else _THROUGH
                        continue
                    if done:
                        searches.tails[steps], searches.heads[steps] = tail, head
                        steps += 1
                    if not searches.reach[head] & side:
                        searches.reach[head] |= side
                        searches.queue[queued] = head
                        queued += 1
                done += 1
    return steps


@kernel
def _pass_up(tree: _Tree, rows: Ints, reach: Bytes, sets: Ints) -> None:
    """Add each row's signatures to its parent's, as they are seen from the parent's ends."""
    for row in rows:
        if tree.parent[row] < 0:
            continue
        by_start, by_end = reach[tree.start[row]], reach[tree.mirror[tree.end[row]]]
        for signature in range(16):
            if sets[row] >> signature & 1:
                own = (by_start if signature & 1 else 0) | (by_end if signature & 2 else 0)
                other = (by_start if signature & 4 else 0) | (by_end if signature & 8 else 0)
                sets[tree.parent[row]] |= 1 << (own | other << 2)
