"""Where to root the snarl tree of each component.

Snarls overlap: a plain SNP has three, of which two are inside out. Leaving out every snarl that
holds a chosen root leaves a family that nests. The root is the end of the heaviest run of bridges,
or in a circular genome a node on its heaviest cycle. A segment weighs its bases, and those on the
reference outweigh all others.

Each run of bridges is then closed by a made-up edge, which turns it into one more cactus cycle.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from bubbles.algorithms.measures import segment_lengths
from bubbles.core.arrays import Array, Flags, Ints, Longs, as_ints, first_places, ints, longs
from bubbles.core.graph import Graph
from bubbles.core.kernel import kernel
from bubbles.variant_sites.reference import Reference
from bubbles.variant_sites.snarls.cactus import (
    SearchTree,
    SideGraph,
    cactus_cycles,
    cut_labels,
    search_tree,
)


class Rooting(NamedTuple):
    closed: SideGraph  #: with an edge from the first to the last node of each run of bridges
    roots: Ints  #: nodes, at most one a component
    rings: Ints  #: a vertex on each cycle that is a root, and so has no outside


class _Runs(NamedTuple):
    """For each bridge, as the vertex that leads away from the root."""

    weight: Longs  #: of the heaviest run that begins with it
    last_node: Ints  #: where that run ends
    is_first: Flags  #: whether no run from nearer the root goes on with it


class RootChooser:
    def __init__(self, graph: Graph, reference: Reference | None) -> None:
        self._sides, self._reference = SideGraph.of(graph), reference
        tree = search_tree(self._sides, ints(0))
        self.is_bridge: Flags = cut_labels(self._sides, tree) == 0
        self._bridges = np.flatnonzero(self.is_bridge)
        self._component = tree.component[self._sides.node]
        self._count = int(tree.component.max(initial=-1)) + 1
        self._weight = np.maximum(segment_lengths(graph), 1)
        #: For each component, whether the reference takes two bridges, so that it is no ring.
        self.is_linear: Flags = np.zeros(self._count, bool)
        if reference is not None:
            on_reference, total = reference.step_of >= 0, int(self._weight.sum())
            factor = max(1, min(total, 2**62 // total))
            np.multiply(self._weight, factor, out=self._weight, where=on_reference)
            followed = self._component[self.is_bridge & on_reference]
            self.is_linear = np.bincount(followed, minlength=self._count) > 2  # Strands count.
        self._run_ends = self._farthest_nodes(tree)
        del tree
        self._runs, self._tree = self._runs_from(self._run_ends[self._run_ends >= 0])

    def in_bridged_component(self) -> Flags:
        return (self._run_ends >= 0)[self._component]

    def rings(self, barred: Flags, on_cycle: Flags) -> Ints:
        """A vertex on the heaviest cycle of each component where that outweighs the bridges.

        The cycle has no ``barred`` vertex. Only the vertices that a walk can return to, which
        ``on_cycle`` marks, add to its weight: the two legs of a bubble make no circular genome.
        """
        is_free = ~(barred | self.is_bridge | self.is_linear[self._component])
        is_free &= on_cycle | ~self.in_bridged_component()
        free = np.flatnonzero(is_free)
        if not len(free):
            return ints(0)
        cycle = cactus_cycles(self._sides, cut_labels(self._sides, self._tree))
        weight, run_weight = longs(len(cycle)), longs(self._count, -1)
        np.add.at(weight, cycle[free], self._weight[free] * on_cycle[free])
        np.maximum.at(run_weight, self._component[self._bridges], self._runs.weight[self._bridges])
        if self._reference is not None:  # A ring begins where the reference does.
            free = np.concatenate([self._reference.steps[is_free[self._reference.steps]], free])
        free = free[weight[cycle[free]] // 2 > run_weight[self._component[free]]]
        return as_ints(free[_heaviest(self._component[free], weight[cycle[free]], self._count)])

    def rooting(self, rings: Ints) -> Rooting:
        """Root on these rings, and the other components on their heaviest runs."""
        roots = self._run_ends.copy()
        runs, tree = self._runs, self._tree
        leaves_runs = (roots[self._component[rings]] >= 0).any()
        roots[self._component[rings]] = self._sides.node[self._sides.mirror[rings]]
        roots = roots[roots >= 0]
        if leaves_runs:
            runs, tree = self._runs_from(roots)
        firsts = np.flatnonzero(runs.is_first)
        closed = self._sides.with_edges(
            tree.parent[self._sides.node[firsts]], runs.last_node[firsts]
        )
        return Rooting(closed, roots, rings)

    def _farthest_nodes(self, tree: SearchTree) -> Ints:
        """For each component, −1 or the node behind the most weight of bridges.

        In a tree, the farthest place from anywhere is an end of a longest path.
        """
        distance = longs(len(tree.order))
        _add_up_bridges(tree, self.is_bridge, self._weight, distance)
        nodes = self._sides.node[self._bridges]
        nodes = nodes[tree.arrival[nodes] == self._bridges]
        nodes = nodes[_heaviest(tree.component[nodes], distance[nodes], self._count)]
        farthest = ints(self._count, -1)
        farthest[tree.component[nodes]] = nodes
        return farthest

    def _runs_from(self, roots: Ints) -> tuple[_Runs, SearchTree]:
        tree, count = search_tree(self._sides, roots), len(self.is_bridge)
        runs = _Runs(longs(count), ints(count), np.zeros(count, bool))
        _join_runs(tree, self.is_bridge, self._weight, ints(len(tree.order), -1), runs)
        return runs, tree


def _heaviest(groups: Ints, weights: Longs, count: int) -> Array:
    """The place of the first greatest weight in each group that has any."""
    most = longs(count, -1)
    np.maximum.at(most, groups, weights)
    places = np.flatnonzero(weights == most[groups])
    first = first_places(groups[places], count)
    return places[first[first < len(places)]]


@kernel
def _add_up_bridges(tree: SearchTree, is_bridge: Flags, weight: Longs, distance: Longs) -> None:
    """Give each node the weight of the bridges between it and its root."""
    for here in tree.order:
        vertex = tree.arrival[here]
        if vertex >= 0:
            distance[here] = distance[tree.parent[here]]
            if is_bridge[vertex]:
                distance[here] += weight[vertex]


@kernel
def _join_runs(tree: SearchTree, is_bridge: Flags, weight: Longs, best: Ints, runs: _Runs) -> None:
    """Let each bridge go on with the heaviest run that leaves the part which it leads to.

    ``best`` holds, for each node, that run's first bridge among those seen below it so far.
    """
    for rank in range(len(tree.order) - 1, -1, -1):
        here = tree.order[rank]
        vertex, found = tree.arrival[here], best[here]
        if vertex < 0:
            continue
        if is_bridge[vertex]:
            runs.weight[vertex], runs.last_node[vertex] = weight[vertex], here
            runs.is_first[vertex] = True
            if found >= 0:
                runs.weight[vertex] += runs.weight[found]
                runs.last_node[vertex], runs.is_first[found] = runs.last_node[found], False
            found = vertex
        rival = best[tree.parent[here]]
        if found >= 0 and (
            rival < 0
            or runs.weight[found] > runs.weight[rival]
            or (runs.weight[found] == runs.weight[rival] and found < rival)
        ):
            best[tree.parent[here]] = found
