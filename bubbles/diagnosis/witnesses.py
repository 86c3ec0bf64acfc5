"""The conditions of the definition of a superbubble that a pair of vertices breaks.

A vertex is *ahead* if the entrance reaches it without passing the exit, and *behind* if it reaches
the exit without passing the entrance. What is both lies *between* the two.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from bubbles.core.arrays import Array, Flags, Ints, spans
from bubbles.core.graph import Graph
from bubbles.diagnosis.reach import Reach, first_cycle, reach

#: How many witnesses of one kind are kept, the nearest first.
MOST_WITNESSES = 5


class Reason(NamedTuple):
    kind: str
    vertices: tuple[int, ...]
    #: How many witnesses of this kind there are. Only one cycle is looked for.
    total: int = 1
    #: A path that shows how the witness hangs together with the pair.
    route: tuple[int, ...] = ()

    @property
    def arc(self) -> tuple[int, int] | None:
        """An arc without which this witness would be gone."""
        if self.kind == "cycle":
            return self.vertices[-1], self.vertices[0]
        if self.kind in ("enters", "leaves", "weak"):
            return self.vertices[0], self.vertices[1]
        return None


class Witnesses(NamedTuple):
    reasons: tuple[Reason, ...]
    between: Ints  #: nearest to the entrance first


def witnesses(graph: Graph, entrance: int, exit_: int, own_exit: int | None) -> Witnesses:
    """Some witnesses of each kind. ``own_exit`` ends the superbubble that ``entrance`` opens."""
    ahead = reach(graph.out, entrance, barrier=exit_)
    behind = reach(graph.into, exit_, barrier=entrance)
    is_between = ahead.flags & behind.flags
    between = ahead.order[is_between[ahead.order]]
    back_arc = graph.arc(exit_, entrance)

    reasons = [] if len(between) else [Reason("unreachable", (entrance, exit_))]
    reasons += _tips(graph, ahead, exit_)
    leaving = graph.arcs_from(between[between != exit_])
    reasons += _arcs("leaves", graph, leaving[behind.parent[graph.heads[leaving]] < 0])
    inner = between[between != entrance]
    entering = graph.into_arcs[spans(graph.into.start[inner], graph.in_degrees[inner])]
    reasons += _arcs("enters", graph, entering[ahead.parent[graph.tails[entering]] < 0])
    # A cycle between the two says more than one that a leak leads to.
    cycle = _cycle(graph, is_between, back_arc, ahead)
    if not cycle and len(between) < len(ahead.order):
        cycle = _cycle(graph, ahead.flags, back_arc, ahead)
    if cycle:
        reasons.append(Reason("cycle", tuple(cycle), route=tuple(ahead.path_to(cycle[0]))))
    if back_arc is not None:
        reasons.append(Reason("weak", (exit_, entrance)))
    if own_exit is not None and own_exit != exit_ and is_between[own_exit]:
        reasons.append(Reason("not-minimal", (own_exit,), route=tuple(ahead.path_to(own_exit))))
    return Witnesses(tuple(reasons), between)


def _tips(graph: Graph, ahead: Reach, exit_: int) -> Iterator[Reason]:
    tips = ahead.order[(graph.out_degrees[ahead.order] == 0) & (ahead.order != exit_)]
    for tip in tips[:MOST_WITNESSES].tolist():
        yield Reason("tip", (tip,), len(tips), tuple(ahead.path_to(tip)))


def _arcs(kind: str, graph: Graph, arcs: Array) -> Iterator[Reason]:
    for arc in arcs[:MOST_WITNESSES]:
        yield Reason(kind, (int(graph.tails[arc]), int(graph.heads[arc])), len(arcs))


def _cycle(graph: Graph, inside: Flags, back_arc: int | None, ahead: Reach) -> list[int]:
    arcs = inside[graph.tails] & inside[graph.heads]
    if back_arc is not None:
        arcs[back_arc] = False
    return first_cycle(graph, arcs, ahead.order) if np.any(arcs) else []
