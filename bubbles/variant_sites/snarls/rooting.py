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
    BRIDGE_LABEL,
    NONE,
    SearchTree,
    SideGraph,
    cactus_cycles,
    cut_labels,
    search_tree,
)

_MOST_TOTAL_WEIGHT = 2**62
_BELOW_ANY_WEIGHT = -1


class Rooting(NamedTuple):
    closed: SideGraph  #: with an edge from the first to the last node of each run of bridges
    roots: Ints  #: nodes, at most one a component
    rings: Ints  #: a vertex on each cycle that is a root, and so has no outside


class _BridgeRuns(NamedTuple):
    """An entry for each vertex. Only that of a bridge which leads away from the root is used."""

    weight: Longs  #: of the heaviest run that begins with it
    last_node: Ints  #: where that run ends
    is_first: Flags  #: whether no run from nearer the root goes on with it


class RootChooser:
    def __init__(self, graph: Graph, reference: Reference | None) -> None:
        self._sides = SideGraph.of(graph)
        self._reference = reference
        tree = search_tree(self._sides, roots=ints(0))
        #: For each vertex, whether its segment is a bridge.
        self.is_bridge: Flags = cut_labels(self._sides, tree) == BRIDGE_LABEL
        self._bridges = np.flatnonzero(self.is_bridge)
        self._component = tree.component[self._sides.node]  # For each vertex.
        self._component_count = int(tree.component.max(initial=NONE)) + 1
        self._weight = _weights(graph, reference)
        #: For each component, whether the reference takes two bridges with a fork between them.
        self.is_linear: Flags = np.zeros(self._component_count, bool)
        if reference is not None:
            self.is_linear = self._unbranched_runs(self.is_bridge & reference.is_taken) >= 2
        self._run_ends = self._farthest_nodes(tree)
        del tree  # Its memory serves the next tree.
        self._runs, self._tree = self._runs_from(self._run_ends[self._run_ends != NONE])

    def in_bridged_component(self) -> Flags:
        """For each vertex, whether its component has a bridge."""
        has_bridge = self._run_ends != NONE
        return has_bridge[self._component]

    def rings(self, barred: Flags, on_cycle: Flags) -> Ints:
        """A vertex on the heaviest cycle of each component where that outweighs the bridges.

        The cycle has no ``barred`` vertex. Only the vertices that a walk can return to, which
        ``on_cycle`` marks, add to its weight: the two legs of a bubble make no circular genome.
        """
        is_candidate = ~(barred | self.is_bridge | self.is_linear[self._component])
        is_candidate &= on_cycle | ~self.in_bridged_component()
        candidates = np.flatnonzero(is_candidate)
        if not len(candidates):
            return ints(0)

        cycle = cactus_cycles(self._sides, cut_labels(self._sides, self._tree))
        cycle_weight = longs(len(cycle))  # Over both strands.
        weighed = candidates[on_cycle[candidates]]
        np.add.at(cycle_weight, cycle[weighed], self._weight[weighed])
        run_weight = longs(self._component_count, _BELOW_ANY_WEIGHT)
        np.maximum.at(run_weight, self._component[self._bridges], self._runs.weight[self._bridges])

        if self._reference is not None:  # A ring begins where the reference does.
            steps = self._reference.steps
            candidates = np.concatenate([steps[is_candidate[steps]], candidates])
        outweighs = cycle_weight[cycle[candidates]] // 2 > run_weight[self._component[candidates]]
        candidates = candidates[outweighs]
        heaviest = _heaviest(
            self._component[candidates], cycle_weight[cycle[candidates]], self._component_count
        )
        return as_ints(candidates[heaviest])

    def rooting(self, rings: Ints) -> Rooting:
        """Root on these rings, and the other components on their heaviest runs."""
        root_of_component = self._run_ends.copy()
        moves_a_root = (root_of_component[self._component[rings]] != NONE).any()
        root_of_component[self._component[rings]] = self._sides.node[self._sides.mirror[rings]]
        roots = root_of_component[root_of_component != NONE]
        if moves_a_root:
            runs, tree = self._runs_from(roots)
        else:
            runs = self._runs
            tree = self._tree
        first_bridges = np.flatnonzero(runs.is_first)
        first_nodes = tree.parent[self._sides.node[first_bridges]]
        closed = self._sides.with_edges(first_nodes, runs.last_node[first_bridges])
        return Rooting(closed, roots, rings)

    def _unbranched_runs(self, is_chosen: Flags) -> Array:
        """For each component, how many unbranched runs these bridges make."""
        start, vertex = self._sides.leaving
        rows_of_two = start[:-1][np.diff(start) == 2]
        one = vertex[rows_of_two]
        other = vertex[rows_of_two + 1]
        joints = self._component[one[is_chosen[one] & is_chosen[other]]]
        strands = np.bincount(self._component[is_chosen], minlength=self._component_count)
        return strands // 2 - np.bincount(joints, minlength=self._component_count)

    def _farthest_nodes(self, tree: SearchTree) -> Ints:
        """For each component, the node behind the most weight of bridges, or NONE.

        In a tree, the farthest place from anywhere is an end of a longest path.
        """
        distance = longs(self._sides.node_count)
        _add_up_bridges(tree, self.is_bridge, self._weight, distance)
        nodes = self._sides.node[self._bridges]
        nodes = nodes[tree.arrival[nodes] == self._bridges]
        nodes = nodes[_heaviest(tree.component[nodes], distance[nodes], self._component_count)]
        farthest = ints(self._component_count, NONE)
        farthest[tree.component[nodes]] = nodes
        return farthest

    def _runs_from(self, roots: Ints) -> tuple[_BridgeRuns, SearchTree]:
        tree = search_tree(self._sides, roots)
        vertex_count = len(self.is_bridge)
        runs = _BridgeRuns(longs(vertex_count), ints(vertex_count), np.zeros(vertex_count, bool))
        _join_runs(tree, self.is_bridge, self._weight, ints(self._sides.node_count, NONE), runs)
        return runs, tree


def _weights(graph: Graph, reference: Reference | None) -> Longs:
    """For each vertex, its bases. On the reference they count as often as 64 bits allow."""
    weight = np.maximum(segment_lengths(graph), 1)
    if reference is not None:
        total = int(weight.sum())
        factor = max(1, min(total, _MOST_TOTAL_WEIGHT // total))
        np.multiply(weight, factor, out=weight, where=reference.is_taken)
    return weight


def _heaviest(groups: Ints, weights: Longs, group_count: int) -> Array:
    """The place of the first greatest weight in each group that has any."""
    most = longs(group_count, _BELOW_ANY_WEIGHT)
    np.maximum.at(most, groups, weights)
    places = np.flatnonzero(weights == most[groups])
    first = first_places(groups[places], group_count)
    return places[first[first < len(places)]]


@kernel
def _add_up_bridges(tree: SearchTree, is_bridge: Flags, weight: Longs, distance: Longs) -> None:
    """Give each node the weight of the bridges between it and its root."""
    for here in tree.order:
        vertex = tree.arrival[here]
        if vertex != NONE:
            distance[here] = distance[tree.parent[here]]
            if is_bridge[vertex]:
                distance[here] += weight[vertex]


@kernel
def _join_runs(
    tree: SearchTree, is_bridge: Flags, weight: Longs, best: Ints, runs: _BridgeRuns
) -> None:
    """Let each bridge go on with the heaviest run that leaves the part which it leads to.

    ``best`` holds, for each node, that run's first bridge among those seen below it so far.
    """
    for rank in range(len(tree.order) - 1, -1, -1):
        here = tree.order[rank]
        vertex = tree.arrival[here]
        if vertex == NONE:
            continue
        found = best[here]
        if is_bridge[vertex]:
            runs.weight[vertex] = weight[vertex]
            runs.last_node[vertex] = here
            runs.is_first[vertex] = True
            if found != NONE:
                runs.weight[vertex] += runs.weight[found]
                runs.last_node[vertex] = runs.last_node[found]
                runs.is_first[found] = False
            found = vertex
        if found == NONE:
            continue
        rival = best[tree.parent[here]]
        if (
            rival == NONE
            or runs.weight[found] > runs.weight[rival]
            or (runs.weight[found] == runs.weight[rival] and found < rival)
        ):
            best[tree.parent[here]] = found
