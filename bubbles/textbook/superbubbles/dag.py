"""Superbubbles of a DAG: a depth-first order, and one scan of it (Algorithm 2)."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING

from bubbles.textbook.searching import Successors
from bubbles.textbook.steps import Ends, Step
from bubbles.textbook.trace import Procedure

if TYPE_CHECKING:
    from bubbles.textbook.superbubbles.story import SuperbubbleStory

#: The artificial vertices, which lie before and after all others.
SOURCE, SINK = -1, -2


@dataclass
class Exit:
    """A candidate exit, with the least OutParent met since it was pushed."""

    position: int
    least: float


def depth_first(
    successors: Successors, tell: SuperbubbleStory
) -> Procedure[tuple[list[int], list[Ends]]]:
    """The reverse postorder of a search from the artificial source, and its back arcs."""
    order: list[int] = []
    path: list[int] = [SOURCE]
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
    for root in reversed(successors[SOURCE]):
        if root not in order:
            yield visit(root)
    return order, back_arcs


def scan(
    dag: Successors, order: list[int], report: Callable[[list[int]], Step], tell: SuperbubbleStory
) -> Procedure[None]:
    """Call ``report`` with the vertices of each superbubble, from entrance to exit."""
    position = {SOURCE: -1, SINK: math.inf} | {v: k for k, v in enumerate(order)}
    out_parent = [min(position[u] for u in dag if v in dag[u]) for v in order]
    out_child = [max(position[w] for w in dag[v]) for v in order]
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
            yield tell.exit_discarded(k, pop(), out_child[k])
        if exits:
            yield tell.tested(k)
            if exits[-1].least == k:
                yield report(order[k : pop().position + 1])
        if exits and out_parent[k] < exits[-1].least:
            exits[-1].least = out_parent[k]
            yield tell.least_lowered(k)
