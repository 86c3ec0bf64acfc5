"""The papers' definitions as tests, for the procedures to assert."""

from __future__ import annotations

from collections.abc import Set
from graphlib import CycleError, TopologicalSorter

from bubbles.core.bubble import Bubble
from bubbles.core.errors import NotABubbleError
from bubbles.textbook.searching import Successors


def is_bubble(bubble: Bubble[int]) -> bool:
    """Whether the legs are two paths that share only their ends, or one cycle."""
    try:
        Bubble.checked(*bubble.legs)
    except NotABubbleError:
        return False
    return True


def is_weak_superbubbloid(successors: Successors, s: int, t: int, inside: Set[int]) -> bool:
    """Definition 3 of Gärtner, Müller and Stadler (2018), for these vertices from s to t.

    https://doi.org/10.1186/s13015-018-0134-3
    """
    arcs = {(u, v) for u in inside for v in successors[u] if v in inside} - {(t, s)}
    # Without a cycle, s reaches all if all others have an arc in. Likewise all reach t.
    if {v for _, v in arcs} != inside - {s} or {u for u, _ in arcs} != inside - {t}:
        return False
    try:
        TopologicalSorter(
            {u: [v for v in successors[u] if (u, v) in arcs] for u in inside}
        ).prepare()
    except CycleError:
        return False
    return leak(successors, s, t, inside) is None


def leak(successors: Successors, s: int, t: int, inside: Set[int]) -> tuple[int, int] | None:
    """An arc that enters these vertices elsewhere than at s, or leaves elsewhere than at t."""
    for u, heads in successors.items():
        for v in heads:
            if (u in inside) != (v in inside) and u != t and v != s:
                return u, v
    return None
