"""Generators from spanning trees.

Acuña et al. (2021), A family of tree-based generators for bubbles in directed graphs, Section 4.
https://doi.org/10.7155/jgaa.00572

A root component is a strongly connected component that no arc enters. One vertex of each is the
root set, which the paper calls the source set.
"""

from __future__ import annotations

from bubbles.core.bubble import Bubble
from bubbles.textbook.definitions import is_bubble
from bubbles.textbook.generators.trees_story import TreeStory
from bubbles.textbook.searching import Successors, Tree, strong_components, tree_path
from bubbles.textbook.steps import listing
from bubbles.textbook.trace import Procedure

Path = tuple[int, ...]

_ROOTS = """
    start  | GENERATOR(G)
    root   |   take a root from each root component
    plant  |   for each root r: start a tree at r, GROW(r)
    grown  |     all that the tree holds is now covered
"""
_DEPTH_FIRST = """
    visit  | GROW(u)
           |   for each arc u → v:
    join   |     if v is new to the tree: add u → v, GROW(v)
    meet   |     else: CLOSE(u → v)
    leave  |   u is done
"""
_SCAN_FIRST = """
           | GROW(r)
           |   put r on the frontier; until that is empty:
    visit  |     take {} vertex u off the frontier
           |     for each arc u → v:
    join   |       if v is new to the tree: add u → v,
           |         and put v on the frontier
    meet   |       else: CLOSE(u → v)
"""
_CLOSING = """
           | CLOSE(u → v)
           |   w is the lowest common ancestor of u and v
           |   the tree paths from w and u → v are a bubble
    drop   |   if w is covered: drop it
    keep   |   else: output it
"""
CODE = {
    "dfs": listing(_ROOTS + _DEPTH_FIRST + _CLOSING),
    "bfs": listing(_ROOTS + _SCAN_FIRST.format("the oldest") + _CLOSING),
    "sfs": listing(_ROOTS + _SCAN_FIRST.format("a random") + _CLOSING),
}


class TreeGenerator:
    """One tree for each root, over all that it reaches. Each non-tree arc closes a bubble."""

    def __init__(self, successors: Successors, method: str, seed: int, tell: TreeStory) -> None:
        self.successors = successors
        self.method = method
        self.seed = seed
        self.tell = tell
        self.covered: set[int] = set()
        #: How many bubbles the tree in hand has closed, whether kept or dropped.
        self.closed = 0

    def run(self) -> Procedure[list[Tree]]:
        yield self.tell.began(CODE[self.method])
        roots = []
        for component in root_components(self.successors):
            roots.append(component[0])
            yield self.tell.root_chosen(component)
        trees = []
        for root in roots:
            tree: Tree = {root: None}
            self.closed = 0
            yield self.tell.planted(root, self.covered)
            if self.method == "dfs":
                yield self.depth_first(tree, root)
            else:
                yield self.scan_first(tree, root)
            m, n = sum(len(self.successors[u]) for u in tree), len(tree)
            assert self.closed == m - n + 1, "Theorem 1: a flow graph gives m − n + 1 bubbles"
            self.covered.update(tree)
            trees.append(tree)
            yield self.tell.grown(tree)
        assert self.covered == self.successors.keys(), "the root set reaches every vertex"
        yield self.tell.ended(len(roots))
        return trees

    def depth_first(self, tree: Tree, u: int) -> Procedure[None]:
        yield self.tell.visited(u)
        for v in self.successors[u]:
            if (yield from self.follow(tree, u, v)):
                yield self.depth_first(tree, v)
        yield self.tell.left(u)

    def scan_first(self, tree: Tree, root: int) -> Procedure[None]:
        """Breadth-first search is the scan-first search that takes the oldest vertex."""
        frontier = [root]
        while frontier:
            u = frontier[0] if self.method == "bfs" else min(frontier, key=self.priority)
            frontier.remove(u)
            yield self.tell.scanned(u)
            for v in self.successors[u]:
                if (yield from self.follow(tree, u, v)):
                    frontier.append(v)

    def follow(self, tree: Tree, u: int, v: int) -> Procedure[bool]:
        """Let the arc u → v join the tree or close a bubble, and say whether it joined."""
        if v not in tree:
            tree[v] = u
            yield self.tell.joined(u, v)
            return True
        yield self.tell.met(u, v)
        to_v, to_u = paths_from_ancestor(tree, v, u)
        bubble = Bubble(to_v, (*to_u, v))
        assert is_bubble(bubble), "Section 4: each non-tree arc closes a bubble"
        self.closed += 1
        if bubble.source in self.covered:
            yield self.tell.dropped(bubble)
        else:
            yield self.tell.kept(bubble)
        return False

    def priority(self, vertex: int) -> tuple[int, int]:
        """A seeded stand-in for a random choice."""
        return _scrambled(_scrambled(self.seed) + vertex) >> 32, vertex


def root_components(successors: Successors) -> list[list[int]]:
    """The strongly connected components that no arc enters."""

    def is_entered(component: set[int]) -> bool:
        return any(not component.isdisjoint(successors[u]) for u in successors.keys() - component)

    return [part for part in strong_components(successors) if not is_entered(set(part))]


def paths_from_ancestor(tree: Tree, one: int, other: int) -> tuple[Path, Path]:
    """The tree paths from the lowest common ancestor of two vertices down to each."""
    left, right = tree_path(tree, one), tree_path(tree, other)
    shared = len(set(left) & set(right))
    return left[shared - 1 :], right[shared - 1 :]


def _scrambled(number: int) -> int:
    """SplitMix64."""
    number = (number + 1) * 0x9E3779B97F4A7C15 % 2**64
    number = (number ^ number >> 30) * 0xBF58476D1CE4E5B9 % 2**64
    number = (number ^ number >> 27) * 0x94D049BB133111EB % 2**64
    return number ^ number >> 31
