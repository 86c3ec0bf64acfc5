"""One biconnected block of unitigs, with its SNP pairs merged: where a search for events runs."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from typing import TypeAlias

import numpy as np

from bubbles.algorithms.blocks import block_labels
from bubbles.biology.assembly.unitigs import Unitigs
from bubbles.core.arrays import Array, as_ints
from bubbles.core.work import PYTHON_STEP, spend

Leg: TypeAlias = tuple[int, ...]
Legs: TypeAlias = tuple[Leg, Leg]

# The smallest bubble has three links, each with its mirror.
_LEAST_ARCS = 6


def arcs_by_block(unitigs: Unitigs) -> list[Array]:
    """The arcs of each block that is big enough for a bubble, in the order of the graph."""
    graph = unitigs.graph
    unitig = as_ints(np.minimum(np.arange(graph.vertex_count), unitigs.mirror))
    labels = block_labels(graph.vertex_count, unitig[graph.tails], unitig[graph.heads])
    arcs = np.flatnonzero((labels >= 0) & (np.bincount(labels + 1)[labels + 1] >= _LEAST_ARCS))
    arcs = arcs[np.argsort(labels[arcs], kind="stable")]
    blocks = np.split(arcs, np.flatnonzero(np.diff(labels[arcs])) + 1) if len(arcs) else []
    return sorted(blocks, key=lambda block: block[0])


class Block:
    def __init__(self, unitigs: Unitigs, arcs: Array) -> None:
        spend(10 * PYTHON_STEP * len(arcs))
        tails, heads = unitigs.graph.tails[arcs], unitigs.graph.heads[arcs]
        vertices = as_ints(sorted({*tails.tolist(), *heads.tolist()}))
        self.unitigs = unitigs
        self.mirror = dict(zip(vertices.tolist(), unitigs.mirror[vertices].tolist(), strict=True))
        self.kmers = dict(zip(self.mirror, unitigs.kmers[vertices].tolist(), strict=True))
        self.successors: dict[int, list[int]] = {vertex: [] for vertex in self.mirror}
        for tail, head in zip(tails.tolist(), heads.tolist(), strict=True):
            self.successors[tail].append(head)
        #: The other allele of each vertex that stands for a SNP pair.
        self.allele: dict[int, int] = {}
        #: The bubble of each SNP pair, on one strand.
        self.snps: list[Legs] = list(self._snp_pairs())
        for (before, kept, after), (_, dropped, _) in self.snps:
            self._merge(before, kept, dropped)
            self._merge(self.mirror[after], self.mirror[kept], self.mirror[dropped])
        self.branching = {
            end
            for vertex, successors in self.successors.items()
            if len(successors) > 1
            for end in (vertex, self.mirror[vertex])
        }

    def length(self, leg: Leg) -> int:
        """The bases of the source's last k-mer, the interior, and the target's first k-mer."""
        return self.unitigs.k + 1 + sum(self.kmers[vertex] for vertex in leg[1:-1])

    def branchings(self, leg: Leg) -> int:
        return sum(vertex in self.branching for vertex in leg[1:-1])

    def mirrored(self, legs: Legs) -> Legs:
        one, other = (tuple(self.mirror[vertex] for vertex in reversed(leg)) for leg in legs)
        return one, other

    def repeats_a_unitig(self, legs: Legs) -> bool:
        vertices = legs[0] + legs[1][1:-1]
        return len({min(vertex, self.mirror[vertex]) for vertex in vertices}) < len(vertices)

    def _snp_pairs(self) -> Iterator[Legs]:
        """Equally long unitigs with the same single predecessor and the same single successor."""
        alike: dict[tuple[int, int, int], list[int]] = defaultdict(list)
        for vertex, successors in self.successors.items():
            behind = self.successors[self.mirror[vertex]]
            if len(successors) == len(behind) == 1:
                before, after = self.mirror[behind[0]], successors[0]
                if (before, vertex) < (self.mirror[after], self.mirror[vertex]):
                    alike[before, after, self.kmers[vertex]].append(vertex)
        for (before, after, _), vertices in alike.items():
            if len(vertices) == 2:  # KisSplice leaves three or four alleles apart.
                yield (before, vertices[0], after), (before, vertices[1], after)

    def _merge(self, before: int, kept: int, dropped: int) -> None:
        self.allele[kept] = dropped
        self.successors[before].remove(dropped)
        del self.successors[dropped]
