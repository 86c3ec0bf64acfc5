"""Superbubbles of a DAG: a depth-first order, and one scan of it.

Gärtner, Müller and Stadler (2018), Superbubbles revisited, Algorithm 2.
https://doi.org/10.1186/s13015-018-0134-3

OutParent is the position of a vertex's earliest parent, and OutChild that of its latest child. The
origin counts as −1 and the sink as ∞, so neither is ever inside an interval.
"""

from __future__ import annotations

import math
from collections.abc import Callable

from bubbles.textbook.searching import Successors
from bubbles.textbook.steps import Ends, Step
from bubbles.textbook.superbubbles.story import SuperbubbleStory
from bubbles.textbook.superbubbles.terms import ORIGIN, SINK, Exit
from bubbles.textbook.trace import Procedure

#: The end of the pseudo-code, whose start is in ``components.py``.
SCAN = """
    measure | SCAN: note each OutParent and OutChild
    scan    |   for k from the last position down:
    push    |     if OutChild(k) = k + 1: push k + 1 as an exit,
            |       with OutParent(k + 1) as its least parent
    discard |     while the top exit is before OutChild(k): POP
    test    |     if the top exit's least parent is k:
    report  |       output ⟨k, exit⟩, weak if G has exit → k; POP
    lower   |     lower the top's least parent to OutParent(k)
            | POP: take the top exit off, and lower the
            |   new top's least parent to that of the old
"""


def depth_first(
    successors: Successors, tell: SuperbubbleStory
) -> Procedure[tuple[list[int], list[Ends]]]:
    """The reverse postorder of a search from the origin, and its back arcs."""
    order: list[int] = []
    path: list[int] = [ORIGIN]
    back_arcs: list[Ends] = []

    def visit(v: int) -> Procedure[None]:
        yield tell.entered(path[-1], v)
        path.append(v)
        for w in successors[v]:
            if w in path:
                back_arcs.append((v, w))
                yield tell.back_arc_met(v, w)
            elif w != SINK and w not in order:
                yield visit(w)
        order.insert(0, path.pop())
        yield tell.finished(v, position=len(successors) - 1 - len(order))

    # Last root first, so that the order begins with the first.
    for root in reversed(successors[ORIGIN]):
        if root not in order:
            yield visit(root)
    return order, back_arcs


def scan(
    dag: Successors, order: list[int], report: Callable[[list[int]], Step], tell: SuperbubbleStory
) -> Procedure[None]:
    """Call ``report`` with the vertices of each superbubble, from entrance to exit."""
    position = {ORIGIN: -1, SINK: math.inf} | {v: k for k, v in enumerate(order)}
    out_parent = [min(position[u] for u in dag if v in dag[u]) for v in order]
    out_child = [max(position[w] for w in dag[v]) for v in order]
    assert all(position[u] < position[v] for u in dag for v in dag[u]), "the order is topological"
    exits: list[Exit] = []

    def pop() -> Exit:
        popped = exits.pop()
        if exits:
            exits[-1].least = min(exits[-1].least, popped.least)
        return popped

    yield tell.charted(dag, order, exits)
    for k in range(len(order)):
        yield tell.measured(k, out_parent[k], out_child[k])

    for k in reversed(range(len(order))):
        yield tell.arrived(k, out_child[k])
        if out_child[k] == k + 1:
            exits.append(Exit(k + 1, out_parent[k + 1]))
            yield tell.exit_pushed(k)
        while exits and exits[-1].position < out_child[k]:
            least_below = exits[-2].least if len(exits) > 1 else None
            yield tell.exit_discarded(k, pop(), out_child[k], least_below)
        if exits:
            t = exits[-1].position
            assert exits[-1].least == min(out_parent[k + 1 : t + 1]), "Equations 4 and 5"
            assert max(out_child[k:t]) == t, "Theorem 2, (F2): no arc jumps over the top exit"
            yield tell.tested(k)
            if exits[-1].least == k:  # Theorem 2, (F1).
                pop()
                yield report(order[k : t + 1])
        if exits and out_parent[k] < exits[-1].least:
            exits[-1].least = out_parent[k]
            yield tell.least_lowered(k)
