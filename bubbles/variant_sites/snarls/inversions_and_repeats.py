"""Which snarls hold an inversion or a repeat, in time linear in the graph however deep they nest.

Each snarl is searched once, after those inside it. Of those, the search needs to know only whether
a walk can pass through, and whether it can turn round and leave by the end where it came in.

A vertex's *reach* is two bits, which say from which ends of its snarl a walk can come to it. Its
*signature* is four bits: its own reach, and above that its mirror's. A set of signatures is 16
bits. A snarl passes its set to its parent, which translates it into its own ends.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from bubbles.algorithms.components import strong_labels
from bubbles.core.arrays import Array, Bytes, Flags, Ints, as_ints, ints
from bubbles.core.graph import Adjacency, group_by
from bubbles.core.kernel import kernel, kernel_helper
from bubbles.variant_sites.snarls.tree import NO_ROW, Snarls

_FROM_START = 1
_FROM_END = 2
_THROUGH = 4
_MIRROR_SHIFT = 2
_SIGNATURE_COUNT = 16
# A vertex lies on a walk from start to end if the start reaches it, and the end its mirror.
_ON_A_WALK = _FROM_START | _FROM_END << _MIRROR_SHIFT
_SET_ON_A_WALK = sum(
    1 << signature for signature in range(_SIGNATURE_COUNT) if signature & _ON_A_WALK == _ON_A_WALK
)
# Both strands are reached from both ends, so all four bits are set.
_SET_INVERTED = 1 << (_SIGNATURE_COUNT - 1)

# The two ways to pass an inner snarl are through it, which is way 0, and back out of it.
_WAY_BACK = 1
_WAY_COUNT = 2
_NOWHERE = -1


class _Tree(NamedTuple):
    start: Ints  #: of each snarl
    end: Ints  #: of each snarl
    parent: Ints  #: of each snarl, or NO_ROW
    entered: Ints  #: for each vertex, the snarl that a walk enters after it, or NO_ROW
    mirror: Ints  #: each vertex's other strand


class _Searches(NamedTuple):
    reach: Bytes  #: for each vertex, within the innermost snarl around it
    #: For each snarl, ``_THROUGH`` and the ends at which a walk can turn round.
    passes: Bytes
    tails: Ints  #: of the steps that the searches took, in which a whole inner snarl is one step
    heads: Ints  #: of those steps
    queue: Ints  #: the vertices that the current search has reached


def inversions_and_repeats(
    snarls: Snarls, is_ultrabubble: Flags, is_wanted: Flags
) -> tuple[Flags, Flags]:
    """Whether walks from start to end can take a segment on either strand, and one twice.

    Inside a wanted row, every row must be wanted too, or be an ultrabubble.
    """
    inner_first = as_ints(np.flatnonzero(is_wanted)[::-1])
    if not len(inner_first):
        return is_wanted, is_wanted
    graph = snarls.graph
    tree = _Tree(snarls.start, snarls.end, snarls.parent, snarls.entered, snarls.mirror)
    # Each of the two searches of a snarl takes an arc, or a way past an inner snarl, at most once.
    most_steps = 2 * (graph.arc_count + _WAY_COUNT * graph.vertex_count)
    searches = _Searches(
        reach=np.zeros(graph.vertex_count, np.uint8),
        passes=np.where(is_ultrabubble, _THROUGH, 0).astype(np.uint8),
        tails=ints(most_steps),
        heads=ints(most_steps),
        queue=ints(graph.vertex_count + 1),
    )
    step_count = _search_each(graph.out, tree, inner_first, searches)

    def signature_sets(vertices: Array) -> Ints:
        """For each row, the set of the signatures of those of the vertices that lie inside it."""
        reach = searches.reach
        signatures = reach[vertices] | reach[snarls.mirror[vertices]] << _MIRROR_SHIFT
        sets = ints(len(snarls))
        np.bitwise_or.at(sets, snarls.holder[vertices], 1 << as_ints(signatures))
        _pass_up(tree, inner_first, reach, sets)
        return sets

    reached = np.flatnonzero(searches.reach)
    on_cycle = _on_cycles(reached, searches, step_count)
    inverts = signature_sets(reached) & _SET_INVERTED != 0
    repeats = signature_sets(on_cycle) & _SET_ON_A_WALK != 0
    return is_wanted & inverts, is_wanted & repeats


def _on_cycles(reached: Array, searches: _Searches, step_count: int) -> Array:
    """Those of the reached vertices that the searches' steps lead back to."""
    number = ints(len(searches.reach))  # For each reached vertex, its place among them.
    number[reached] = np.arange(len(reached))
    tails = number[searches.tails[:step_count]]
    heads = number[searches.heads[:step_count]]
    component = strong_labels(group_by(len(reached), tails, heads)[0])
    return reached[tails[component[tails] == component[heads]]]


@kernel_helper
def _past_inner(tree: _Tree, passes: Bytes, tail: int, way: int) -> int:
    """Where a way through or back out of the snarl after ``tail`` leads, if there is one."""
    inner = tree.entered[tail]
    forwards = tail == tree.start[inner]
    if way == _WAY_BACK:
        side = _FROM_START if forwards else _FROM_END
        return tree.mirror[tail] if passes[inner] & side else _NOWHERE
    if passes[inner] & _THROUGH:
        return tree.end[inner] if forwards else tree.mirror[tree.start[inner]]
    return _NOWHERE


@kernel
def _search_each(out: Adjacency, tree: _Tree, rows: Ints, searches: _Searches) -> int:
    """Search each row breadth first from both of its ends, and return the number of steps."""
    steps = 0
    for row in rows:
        for side in range(_FROM_START, _FROM_END + 1):
            origin = tree.start[row] if side == _FROM_START else tree.mirror[tree.end[row]]
            searches.queue[0] = origin
            done = 0
            queued = 1
            while done < queued:
                tail = searches.queue[done]
                is_inside = done > 0
                skips_inner = is_inside and tree.entered[tail] != NO_ROW
                first_arc = out.start[tail]
                for way in range(_WAY_COUNT if skips_inner else out.start[tail + 1] - first_arc):
                    if skips_inner:
                        head = _past_inner(tree, searches.passes, tail, way)
                    else:
                        head = out.vertex[first_arc + way]
                    if head == _NOWHERE:
                        continue
                    if tree.entered[tree.mirror[head]] == row:  # The walk leaves the snarl.
                        searches.passes[row] |= side if head == tree.mirror[origin] else _THROUGH
                        continue
                    if is_inside:
                        searches.tails[steps] = tail
                        searches.heads[steps] = head
                        steps += 1
                    if not searches.reach[head] & side:
                        searches.reach[head] |= side
                        searches.queue[queued] = head
                        queued += 1
                done += 1
    return steps


@kernel_helper
def _seen_from_parent(reach: int, by_start: int, by_end: int) -> int:
    """A reach within a snarl as one within its parent, given the reaches of the snarl's ends."""
    outer = 0
    if reach & _FROM_START:
        outer |= by_start
    if reach & _FROM_END:
        outer |= by_end
    return outer


@kernel
def _pass_up(tree: _Tree, rows: Ints, reach: Bytes, sets: Ints) -> None:
    """Add each row's signatures to its parent's, as they are seen from the parent's ends."""
    for row in rows:
        if tree.parent[row] == NO_ROW:
            continue
        by_start = reach[tree.start[row]]
        by_end = reach[tree.mirror[tree.end[row]]]
        for signature in range(_SIGNATURE_COUNT):
            if sets[row] >> signature & 1:
                own = _seen_from_parent(signature, by_start, by_end)
                mirrors = _seen_from_parent(signature >> _MIRROR_SHIFT, by_start, by_end)
                sets[tree.parent[row]] |= 1 << (own | mirrors << _MIRROR_SHIFT)
