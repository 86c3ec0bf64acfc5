"""The shortest-path generator: the bubbles that meet both conditions of Theorem 1.

Acuña et al. (2017), On bubble generators in directed graphs, Remark 3.
https://doi.org/10.1007/978-3-319-68705-6_2
"""

from __future__ import annotations

from bubbles.core.bubble import Bubble
from bubbles.textbook.definitions import is_bubble
from bubbles.textbook.generators.shortest_paths_story import ShortestPathStory
from bubbles.textbook.searching import Successors, Tree, breadth_first, tree_path
from bubbles.textbook.steps import listing
from bubbles.textbook.trace import Procedure

CODE = listing("""
    start   | GENERATOR(G)
    source  |   for each vertex s:
    level   |     grow the tree of the shortest paths from s
    tree    |     for each other arc u → t, with u in the tree:
    compare |       p is the tree path to t
            |       q is the tree path to u, and then u → t
    overlap |       if p and q begin with the same arc: reject
    repeat  |       else if q is a cycle already output: reject
    keep    |       else: output the bubble (p, q)
""")


def shortest_path_tree(successors: Successors, s: int) -> Tree:
    """Among paths of one length, the first in vertex order counts as the shortest."""
    return breadth_first({u: sorted(heads) for u, heads in successors.items()}, s)


def shortest_path_generator(successors: Successors, tell: ShortestPathStory) -> Procedure[None]:
    yield tell.began(CODE)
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
    level = [s]
    distance = 0
    while level := [v for v, parent in tree.items() if parent in level]:
        distance += 1
        yield tell.level_reached(tree, level, distance)
    yield tell.tree_arcs_rejected(tree)

    other_arcs = [(u, t) for u in tree for t in successors[u] if tree[t] != u]
    for u, t in other_arcs:
        p, q = tree_path(tree, t), (*tree_path(tree, u), t)
        bubble = Bubble(p, q)
        assert (len(p), p) < (len(q), q), "Theorem 1: the shortest path is the shorter leg"
        yield tell.compared(p, q)
        if p[:2] == q[:2]:
            yield tell.overlapping(p, q)
        elif bubble in cycles:
            yield tell.repeated(bubble)
        else:
            assert is_bubble(bubble), "two tree paths that part at the root never meet again"
            if bubble.is_degenerate:
                cycles.add(bubble)
            yield tell.kept(bubble)
