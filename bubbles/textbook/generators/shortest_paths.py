"""The shortest-path generator (Acuña et al. 2017, Remark 3)."""

from __future__ import annotations

from typing import TYPE_CHECKING

from bubbles.core.bubble import Bubble
from bubbles.textbook.searching import Successors, Tree, breadth_first, tree_path
from bubbles.textbook.trace import Procedure

if TYPE_CHECKING:
    from bubbles.textbook.generators.shortest_paths_story import ShortestPathStory


def shortest_path_tree(successors: Successors, s: int) -> Tree:
    """Among paths of one length, the first in vertex order counts as the shortest."""
    return breadth_first({u: sorted(heads) for u, heads in successors.items()}, s)


def shortest_path_generator(successors: Successors, tell: ShortestPathStory) -> Procedure[None]:
    yield tell.began()
    cycles: set[Bubble[int]] = set()
    for s in successors:
        yield tell.source_taken(s)
        if successors[s]:
            yield bubbles_from(successors, s, cycles, tell)
    yield tell.ended()


def bubbles_from(
    successors: Successors, s: int, cycles: set[Bubble[int]], tell: ShortestPathStory
) -> Procedure[None]:
    tree = shortest_path_tree(successors, s)
    level, distance = [s], 0
    while level := [v for v, parent in tree.items() if parent in level]:
        distance += 1
        yield tell.level_reached(tree, level, distance)
    yield tell.tree_arcs_rejected(tree)

    other_arcs = [(u, t) for u in tree for t in successors[u] if tree[t] != u]
    for u, t in other_arcs:
        shortest, detour = tree_path(tree, t), (*tree_path(tree, u), t)
        yield tell.compared(shortest, detour)
        if t != s and shortest[1] == detour[1]:
            yield tell.overlapping(shortest, detour)
        elif (bubble := Bubble(shortest, detour)) in cycles:
            yield tell.repeated(bubble)
        else:
            if bubble.is_degenerate:
                cycles.add(bubble)
            yield tell.kept(bubble)
