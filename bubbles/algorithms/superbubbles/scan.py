"""Superbubbles in linear time (Gärtner, Müller and Stadler 2018).

Gärtner, Müller and Stadler (2018), Superbubbles revisited.
https://doi.org/10.1186/s13015-018-0134-3
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from bubbles.algorithms.superbubbles.auxiliary_dags import Partition, partition
from bubbles.core.arrays import ABSENT, Flags, Ints, ints
from bubbles.core.graph import Adjacency, Graph
from bubbles.core.kernel import kernel
from bubbles.core.work import progress, spend


@dataclass(frozen=True, eq=False)
class Superbubbles:
    """One row a superbubble, in the order of their entrances, so each comes before those inside.

    Row i is the interval of ``size[i]`` positions from ``start[i]`` in ``order``.
    """

    partition: Partition
    start: Ints
    size: Ints  #: vertices, ends included
    weak: Flags  #: whether an arc leads from the exit to the entrance
    depth: Ints  #: how many superbubbles hold this one in their interior
    parent: Ints  #: the row of the innermost of those, or ``ABSENT``

    def __len__(self) -> int:
        return len(self.start)

    @property
    def order(self) -> Ints:
        return self.partition.order

    @property
    def position(self) -> Ints:
        return self.partition.position

    @cached_property
    def entrance(self) -> Ints:
        return self.order[self.start]

    @cached_property
    def exit(self) -> Ints:
        return self.order[self.start + self.size - 1]

    @cached_property
    def hairpin(self) -> Flags:
        """Whether a row runs from a segment to its own other strand."""
        mirror = self.partition.graph.mirror
        return np.zeros(len(self), bool) if mirror is None else mirror[self.entrance] == self.exit

    def vertices(self, row: int) -> Ints:
        """The vertices of one superbubble, from entrance to exit in topological order."""
        return self.order[self.start[row] : self.start[row] + self.size[row]]

    def select(self, mask: Flags) -> Superbubbles:
        """The marked rows. They keep their depth, and ``parent`` is the innermost one kept."""
        start, size = self.start[mask], self.size[mask]
        parent, _ = _nesting(start, size)
        return Superbubbles(self.partition, start, size, self.weak[mask], self.depth[mask], parent)

    def filtered(self, *, min_size: int = 2, outermost: bool = False) -> Superbubbles:
        if min_size <= 2 and not outermost:
            return self
        return self.select((self.size >= min_size) & ((self.depth == 0) | (not outermost)))

    def innermost(self) -> Ints:
        """For each vertex, the innermost row that has it as entrance or interior, or ``ABSENT``."""
        rows = ints(len(self.order))
        _innermost_rows(self.start, self.size, self.parent, rows)
        return rows[self.position]


def find_superbubbles(
    graph: Graph, *, weak: bool = False, both_strands: bool = False
) -> Superbubbles:
    """Find every minimal ⟨s, t⟩ whose vertices are entered only at s, left only at t, and acyclic.

    Each of those vertices lies on a path from s to t. A weak one also has the arc from t to s. Of
    a mirror pair, the one with the earlier entrance stays, and the superbubbles inside it stay on
    its strand.

    >>> graph = Graph.from_arcs(["sa", "sb", "at", "bt", "tu"])
    >>> found = find_superbubbles(graph)
    >>> graph.names_of(found.entrance), graph.names_of(found.exit), found.size.tolist()
    (['s', 't'], ['t', 'u'], [4, 2])
    """
    progress("superbubbles")
    spend(4 * (graph.vertex_count + graph.arc_count))
    parts = partition(graph)
    room = len(parts.order)
    rows = _Rows(ints(room), ints(room), np.zeros(room, bool))
    count = _scan(
        graph.out, parts.order, parts.out_parent, parts.out_child, ints(room), ints(room), rows
    )
    filled = slice(room - count, room)
    start = rows.start[filled]
    size = rows.size[filled]
    is_weak = rows.weak[filled]
    if not weak and is_weak.any():
        start = start[~is_weak]
        size = size[~is_weak]
        is_weak = is_weak[~is_weak]
    parent, depth = _nesting(start, size)
    found = Superbubbles(parts, start, size, is_weak, depth, parent)
    if graph.mirror is None or both_strands:
        return found
    kept = found.entrance <= graph.mirror[found.exit]
    _follow_parents(parent, found.hairpin, kept)
    return found.select(kept)


class _Rows(NamedTuple):
    start: Ints  #: the position of each superbubble's entrance
    size: Ints  #: how many positions it takes, both ends included
    weak: Flags  #: whether an arc leads from its exit to its entrance


def _nesting(start: Ints, size: Ints) -> tuple[Ints, Ints]:
    parent, depth = ints(len(start)), ints(len(start))
    _nest(start, size, parent, depth)
    return parent, depth


@kernel
def _scan(
    out: Adjacency,
    order: Ints,
    out_parent: Ints,
    out_child: Ints,
    exits: Ints,
    least: Ints,
    rows: _Rows,
) -> int:
    """Walk the order backwards, fill ``rows`` from its end, and return how many there are.

    ``exits`` is the stack of positions that can still be an exit, the nearest on top: no arc from
    the current position or a later one jumps over them. ``least`` has, for each, the earliest
    position with an arc into the stretch between it and the exit above it on the stack, or the
    current position for the top one.
    """
    height = count = 0
    for here in range(len(order) - 1, -1, -1):
        if out_child[here] == here + 1:
            exits[height] = here + 1
            least[height] = out_parent[here + 1]
            height += 1
        while height and exits[height - 1] < out_child[here]:
            height -= 1
            if height:
                least[height - 1] = min(least[height - 1], least[height])
        if height and least[height - 1] == here:
            height -= 1
            if height:
                least[height - 1] = min(least[height - 1], here)
            entrance = order[here]
            last = order[exits[height]]
            if entrance != last:  # Otherwise they are the two halves of a split vertex.
                count += 1
                row = len(order) - count
                rows.start[row] = here
                rows.size[row] = exits[height] - here + 1
                for arc in range(out.start[last], out.start[last + 1]):
                    if out.vertex[arc] == entrance:
                        rows.weak[row] = True
        if height:
            least[height - 1] = min(least[height - 1], out_parent[here])
    return count


@kernel
def _nest(start: Ints, size: Ints, parent: Ints, depth: Ints) -> None:
    """Give each row its parent and depth. Rows are sorted by start, and nest or only touch."""
    for row in range(len(start)):
        around = row - 1
        while around != ABSENT and start[around] + size[around] - 1 <= start[row]:
            around = parent[around]
        parent[row] = around
        depth[row] = depth[around] + 1 if around != ABSENT else 0


@kernel
def _follow_parents(parent: Ints, hairpin: Flags, kept: Flags) -> None:
    """Keep a row if its parent is kept, unless that is a hairpin, which holds both strands."""
    for row in range(len(parent)):
        if parent[row] != ABSENT and not hairpin[parent[row]]:
            kept[row] = kept[parent[row]]


@kernel
def _innermost_rows(start: Ints, size: Ints, parent: Ints, rows: Ints) -> None:
    """For each position, the innermost row that holds it other than as its exit, or ``ABSENT``."""
    around = ABSENT
    coming = 0
    for here in range(len(rows)):
        if around != ABSENT and start[around] + size[around] - 1 == here:
            around = parent[around]
        if coming < len(start) and start[coming] == here:
            around = coming
            coming += 1
        rows[here] = around
