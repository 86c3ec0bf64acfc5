"""Decompose a bubble into generator bubbles, so that every step is a bubble too.

Over a **tree generator** (Acuña et al. 2021, Theorem 3), take the first tree that holds the
bubble's source, anew at every node. Call a vertex a *top* if its tree arc is not in the bubble.
Following the tree upwards from a top either meets the bubble, which gives a chord, or does not.

- With two legs, try the last top of leg 0, or of leg 1 if leg 0 has none but the source. All that
  follows it on the leg lies below it, so its chord cannot run backwards. Then try the source.
- In a cycle, try every top, in order from the source.
- With no chord, the first two tops tried are entered from their lowest common ancestor.

Over the **shortest-path generator** (Acuña et al. 2017, Lemmas 1 and 3), the chord is the first
stretch on which a shortest path leaves the bubble: that to the target if it is no leg, and
otherwise that to the last vertex but one of the other leg. A cycle is a leaf if any rotation is.

Acuña et al. (2017), On bubble generators in directed graphs.
https://doi.org/10.1007/978-3-319-68705-6_2
Acuña et al. (2021), A family of tree-based generators for bubbles in directed graphs.
https://doi.org/10.7155/jgaa.00572
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from bubbles.algorithms.generators.base import Generator, SpanningTree
from bubbles.algorithms.generators.shortest_paths import ShortestPathGenerator, first_chord
from bubbles.algorithms.generators.trees import TreeGenerator
from bubbles.core.bubble import Bubble
from bubbles.core.decomposition import Decomposition
from bubbles.core.errors import OptionError
from bubbles.core.work import PYTHON_STEP, spend

Path = tuple[int, ...]


class _Split(NamedTuple):
    case: str
    chords: tuple[Path, ...]
    first: Bubble[int]
    second: Bubble[int]


def decompose(generator: Generator, bubble: Bubble[int]) -> Decomposition[int]:
    """The decomposition tree of a bubble of the generator's graph.

    >>> from bubbles.core.graph import Graph
    >>> generator = TreeGenerator(Graph.from_arcs(["st", "sa", "at", "sb", "bt"]), "bfs")
    >>> decompose(generator, Bubble([0, 2, 1], [0, 3, 1])).leaves()
    [Bubble((0, 1), (0, 2, 1)), Bubble((0, 1), (0, 3, 1))]
    """
    root = Decomposition(bubble)
    waiting = [root]
    while waiting:
        node = waiting.pop()
        spend(PYTHON_STEP * (50 + 5 * sum(node.bubble.lengths)))
        if split := _split(generator, node.bubble):
            node.case = split.case
            node.chords = split.chords
            node.children = Decomposition(split.first), Decomposition(split.second)
            waiting += node.children
    return root


def _split(generator: Generator, bubble: Bubble[int]) -> _Split | None:
    if isinstance(generator, TreeGenerator):
        return None if bubble in generator else _tree_split(generator.tree_for(bubble), bubble)
    if isinstance(generator, ShortestPathGenerator):
        return _shortest_path_split(generator, bubble)
    raise OptionError("A bubble is decomposed over one generator, not over a union.")


def _tree_split(tree: SpanningTree, bubble: Bubble[int]) -> _Split:
    parent = tree.parent.data
    depth = tree.depth.data
    tops = [[head for tail, head in pairwise(leg) if parent[head] != tail] for leg in bubble.legs]
    if bubble.is_degenerate:
        candidates = tops[1]
    else:
        entered_by_tree = parent[bubble.target] in (leg[-2] for leg in bubble.legs)
        if entered_by_tree:
            tops = [[top for top in leg if top != bubble.target] for leg in tops]
        candidates = [(tops[0] or tops[1])[-1], bubble.source]
    members = set(bubble.vertices)
    highest = min(depth[vertex] for vertex in members)
    for top in candidates:
        climb = [top]
        while depth[climb[-1]] > highest:
            climb.append(parent[climb[-1]])
            if climb[-1] in members:
                return _by_chord(bubble, tuple(reversed(climb)))
    one, other = tree.paths_from_ancestor(candidates[0], candidates[1])
    return _by_entries(bubble, tuple(one), tuple(other))


def _shortest_path_split(generator: ShortestPathGenerator, bubble: Bubble[int]) -> _Split | None:
    if bubble.is_degenerate and bubble in generator:
        return None
    shortest = generator.path(bubble.source, bubble.target)
    if shortest in bubble.legs:
        other = bubble.legs[bubble.legs[0] == shortest]
        shortest = generator.path(bubble.source, other[-2])
        if shortest == other[:-1]:
            return None
    return _by_chord(bubble, first_chord(bubble, shortest))


def _by_chord(bubble: Bubble[int], chord: Path) -> _Split:
    start = chord[0]
    end = chord[-1]
    if bubble.is_degenerate:
        ring = bubble.legs[1]
        if ring.index(start) > ring.index(end, 1):
            ring = _rotated(ring, start)
        return _bypass("cycle", ring, ring[:1], chord)
    for leg, other in bubble.legs, bubble.legs[::-1]:
        if start in leg and end in leg[leg.index(start) :]:
            return _bypass("along", leg, other, chord)
    leg, other = bubble.legs
    if start not in leg or end not in other:
        leg, other = other, leg
    leaves, joins = leg.index(start), other.index(end)
    before = Bubble(leg[:leaves] + chord, other[: joins + 1])
    return _Split("across", (chord,), before, Bubble(leg[leaves:], chord + other[joins + 1 :]))


def _bypass(case: str, leg: Path, other: Path, chord: Path) -> _Split:
    leaves = leg.index(chord[0])
    joins = leg.index(chord[-1], 1)
    rest = Bubble(leg[:leaves] + chord + leg[joins + 1 :], other)
    return _Split(case, (chord,), Bubble(chord, leg[leaves : joins + 1]), rest)


def _by_entries(bubble: Bubble[int], one: Path, other: Path) -> _Split:
    """Split by two paths from one ancestor. With two legs, ``other`` ends at the source."""
    if bubble.is_degenerate:
        ring = _rotated(bubble.legs[1], other[-1])
        middle = ring.index(one[-1])
        second = Bubble(one + ring[middle + 1 :], other)
        return _Split("entries", (one, other), Bubble(other + ring[1 : middle + 1], one), second)
    leg, opposite = bubble.legs if one[-1] in bubble.legs[0] else bubble.legs[::-1]
    middle = leg.index(one[-1])
    second = Bubble(one + leg[middle + 1 :], other + opposite[1:])
    return _Split("entries", (one, other), Bubble(other + leg[1 : middle + 1], one), second)


def _rotated(ring: Sequence[int], first: int) -> Path:
    turn = ring.index(first)
    return (*ring[turn:-1], *ring[: turn + 1])
