"""Decomposing a bubble over a generator, so that every node of the tree is a bubble.

Acuña et al. (2021), A family of tree-based generators for bubbles in directed graphs, Theorem 3.
https://doi.org/10.7155/jgaa.00572

Acuña et al. (2017), On bubble generators in directed graphs, Section 4.
https://doi.org/10.1007/978-3-319-68705-6_2
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from itertools import pairwise

from bubbles.core.bubble import Bubble
from bubbles.textbook.definitions import is_bubble
from bubbles.textbook.generators.chords import Path, Split, by_chord, by_entries, ring_from
from bubbles.textbook.generators.decomposition_story import (
    DecompositionStory,
    OverPathsStory,
    OverTreesStory,
)
from bubbles.textbook.generators.shortest_paths import shortest_path_tree
from bubbles.textbook.generators.trees import paths_from_ancestor
from bubbles.textbook.searching import Successors, Tree, tree_path
from bubbles.textbook.steps import CodeLine, Ends, listing
from bubbles.textbook.trace import Procedure

_SPLITTING = """
    along   |   if the chord's ends x, y lie in that order on a leg:
            |     B′ is the chord, and that leg from x to y
    cycle   |   else if B is a cycle:
            |     B′ is the chord, and the cycle from x to y
    across  |   else: B′ is the chord, one leg up to x,
            |     and the other leg up to y
"""
_RECURSION = """
    half    |   B″ is B Δ B′, so that B = B′ Δ B″
    take    |   DECOMPOSE(B′), and DECOMPOSE(B″)
"""


class Decomposer(ABC):
    tell: DecompositionStory
    code: tuple[CodeLine, ...]

    def run(self, bubble: Bubble[int] | None) -> Procedure[None]:
        yield self.tell.began(self.code, bubble)
        if bubble is not None:
            yield self.decompose(bubble)
            yield self.tell.ended(bubble)

    def decompose(self, bubble: Bubble[int]) -> Procedure[None]:
        split = yield from self.split(bubble)
        if split is None:
            return
        one, other = split.halves
        assert is_bubble(one) and is_bubble(other), "every node of the tree is a bubble"
        assert one.arcs ^ other.arcs == bubble.arcs, "a node is the sum of its children"
        yield self.tell.split(bubble, split)
        for number, half in enumerate(split.halves):
            yield self.tell.half_shown(number, half, split)
        for half in split.halves:
            yield self.tell.taken_up(half)
            yield self.decompose(half)

    @abstractmethod
    def split(self, bubble: Bubble[int]) -> Procedure[Split | None]:
        """Two bubbles whose sum this is, or None if it is in the generator."""


class OverTrees(Decomposer):
    """Theorem 3 of Acuña et al. (2021): a chord of tree arcs shares out the non-tree arcs."""

    tell: OverTreesStory
    code = listing(
        """
        start   | DECOMPOSE(B)
        count   |   take the first tree that holds B's source
        leaf    |   if B has just one non-tree arc: output B; stop
        from    |   find a leg with a vertex, past the source, that no
                |     tree arc of B enters: y is its last such vertex
        trace   |   climb from y; if that meets B, first at x,
                |     then the tree path from x to y is a chord
                |   if not, try B's source as y (in a cycle, try
                |     each vertex that no tree arc of B enters)
        """
        + _SPLITTING
        + """
        entries |   with no chord, take the first two y that were tried:
                |     B′ is their tree paths, from where those part,
                |     and B's path from the second y to the first
        """
        + _RECURSION
    )

    def __init__(self, trees: list[Tree], tell: OverTreesStory) -> None:
        self.trees = trees
        self.tell = tell

    def split(self, bubble: Bubble[int]) -> Procedure[Split | None]:
        tree = next(tree for tree in self.trees if bubble.source in tree)
        non_tree = non_tree_arcs(bubble, tree)
        yield self.tell.counted(bubble, tree, non_tree)
        if len(non_tree) == 1:
            yield self.tell.leaf(bubble, "it is the bubble that its one non-tree arc closes")
            return None
        starts = self.starts(bubble, tree)
        for start in starts:
            if chord := (yield from self.climb(bubble, tree, start)):
                split = by_chord(bubble, chord)
                break
        else:
            split = by_entries(bubble, *paths_from_ancestor(tree, starts[0], starts[1]))
        one, other = (non_tree_arcs(half, tree) for half in split.halves)
        assert one and other, "Proposition 3: each half has fewer non-tree arcs"
        assert sorted(one + other) == sorted(non_tree), "Theorem 3: the halves share them out"
        return split

    def starts(self, bubble: Bubble[int], tree: Tree) -> list[int]:
        """Where to look for a chord's end: vertices whose tree arc is not in the bubble.

        On a leg only the last will do, for a chord to an earlier one might run backwards.
        """
        one, other = (
            [v for v in leg[1:] if (tree[v], v) not in bubble.arcs] for leg in bubble.legs
        )
        return other if bubble.is_degenerate else [(one or other)[-1], bubble.source]

    def climb(self, bubble: Bubble[int], tree: Tree, start: int) -> Procedure[Path | None]:
        """Follow the tree upwards until it meets the bubble again."""
        yield self.tell.climb_began(bubble, start)
        chord: Path = (start,)
        while (parent := tree[chord[0]]) is not None:
            chord = (parent, *chord)
            yield self.tell.climbed(bubble, chord)
            if parent in bubble.vertices:
                return chord
        yield self.tell.climb_failed(chord)
        return None


class OverShortestPaths(Decomposer):
    """Lemmas 1 and 3 of Acuña et al. (2017): a shortest path that leaves the bubble is a chord."""

    tell: OverPathsStory
    code = listing(
        """
        start   | DECOMPOSE(B), from s to t
        ring    |   if B is a cycle, made of a shortest path and
                |     one arc back: output B; stop
        target  |   p is the shortest path from s to t
                |   if p is a leg, and the other leg ends with u → t:
        other   |     let p be the shortest path from s to u
        leaf    |     if p lies on that other leg: output B; stop
        trace   |   p first leaves B at x, and next meets it at y:
                |     that stretch of p is a chord
        """
        + _SPLITTING
        + _RECURSION
    )

    def __init__(self, successors: Successors, tell: OverPathsStory) -> None:
        self.successors = successors
        self.tell = tell
        self.trees: dict[int, Tree] = {}

    def split(self, bubble: Bubble[int]) -> Procedure[Split | None]:
        if bubble.is_degenerate:
            for start in bubble.legs[1][:-1]:
                if self.is_shortest(ring_from(bubble, start)[:-1]):
                    yield self.tell.shortest_cycle(bubble, start)
                    return None
        path = self.shortest(bubble.source, bubble.target)
        yield self.tell.path_to_target(bubble, path)
        is_short = path in bubble.legs
        if is_short:
            (other,) = (leg for leg in bubble.legs if leg != path)
            path = self.shortest(bubble.source, other[-2])
            yield self.tell.path_to_last_but_one(bubble, path, other)
            if path == other[:-1]:
                yield self.tell.leaf(bubble, "both conditions of Theorem 1 hold")
                return None
        split = by_chord(bubble, (yield from self.trace(bubble, path)))
        short = [any(map(self.is_shortest, half.legs)) for half in split.halves]
        assert any(short), "Lemma 1: one half is short"
        assert all(short) or not is_short, "Lemma 3: both halves of a short bubble are short"
        return split

    def trace(self, bubble: Bubble[int], path: Path) -> Procedure[Path]:
        """The first stretch on which the path is off the bubble."""
        start = next(k for k, arc in enumerate(pairwise(path)) if arc not in bubble.arcs)
        end = start + 1
        yield self.tell.traced(bubble, path[start : end + 1])
        while path[end] not in bubble.vertices:
            end += 1
            yield self.tell.traced(bubble, path[start : end + 1])
        return path[start : end + 1]

    def shortest(self, source: int, target: int) -> Path:
        if source not in self.trees:
            self.trees[source] = shortest_path_tree(self.successors, source)
        return tree_path(self.trees[source], target)

    def is_shortest(self, path: Path) -> bool:
        return path == self.shortest(path[0], path[-1])


def non_tree_arcs(bubble: Bubble[int], tree: Tree) -> list[Ends]:
    return [(u, v) for leg in bubble.legs for u, v in pairwise(leg) if tree[v] != u]
