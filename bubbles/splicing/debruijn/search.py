"""KisSplice's search for bubbles, in one biconnected block at a time.

It lists the bubbles with one short leg, and few branching vertices on each leg.
See Sacomoto et al. (2012), https://doi.org/10.1186/1471-2105-13-S6-S5.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple, TypeAlias

import numpy as np

from bubbles.algorithms.blocks import block_labels
from bubbles.core.arrays import Array, as_ints
from bubbles.core.work import PYTHON_STEP, spend
from bubbles.splicing.debruijn.unitigs import Unitigs

Leg: TypeAlias = tuple[int, ...]
Legs: TypeAlias = tuple[Leg, Leg]

# The smallest bubble has three links, each with its mirror.
_LEAST_ARCS = 6
_REPORT_EVERY = 1024


def arcs_by_block(unitigs: Unitigs) -> list[Array]:
    """The arcs of each block that is big enough for a bubble, in the order of the graph."""
    graph = unitigs.graph
    unitig = as_ints(np.minimum(np.arange(graph.vertex_count), unitigs.mirror))
    labels = block_labels(graph.vertex_count, unitig[graph.tails], unitig[graph.heads])
    arcs = np.flatnonzero(labels >= 0)  # A link of a unitig to itself is in no block.
    sizes = np.bincount(labels[arcs])
    arcs = arcs[sizes[labels[arcs]] >= _LEAST_ARCS]
    if not len(arcs):
        return []
    arcs = arcs[np.argsort(labels[arcs], kind="stable")]
    blocks = np.split(arcs, np.flatnonzero(np.diff(labels[arcs])) + 1)
    return sorted(blocks, key=lambda block: block[0])


class Block:
    """One biconnected block of unitigs, with its SNP pairs merged."""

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
                before = self.mirror[behind[0]]
                after = successors[0]
                if (before, vertex) < (self.mirror[after], self.mirror[vertex]):
                    alike[before, after, self.kmers[vertex]].append(vertex)
        for (before, after, _), vertices in alike.items():
            if len(vertices) == 2:  # KisSplice leaves three or four alleles apart.
                yield (before, vertices[0], after), (before, vertices[1], after)

    def _merge(self, before: int, kept: int, dropped: int) -> None:
        self.allele[kept] = dropped
        self.successors[before].remove(dropped)
        del self.successors[dropped]


class Bounds(NamedTuple):
    """The least and most bases of the shorter leg, and the most branching vertices inside a leg."""

    min_length: int
    max_length: int
    max_branching: int


class _Hop(NamedTuple):
    """The way from one branching vertex to the next, which is its last vertex."""

    vertices: Leg
    #: The k-mers before that last vertex.
    kmers: int


class _Path(NamedTuple):
    hops: tuple[_Hop, ...]
    length: int
    #: Both strands of the branching vertices inside. Paths that share a unitig share one of these.
    inside: frozenset[int]


def bounded_bubbles(block: Block, bounds: Bounds) -> Iterator[Legs]:
    """Each bubble within the bounds, on one strand. It uses no unitig twice."""
    search = _BoundedSearch(block, bounds)
    for source, successors in block.successors.items():
        if len(successors) > 1:
            yield from search.bubbles_from(source)


class _BoundedSearch:
    def __init__(self, block: Block, bounds: Bounds) -> None:
        self.block = block
        self.bounds = bounds
        self.hops = {
            vertex: [hop for head in block.successors[vertex] if (hop := self._hop_from(head))]
            for vertex in block.branching
        }

    def bubbles_from(self, source: int) -> Iterator[Legs]:
        mirror = self.block.mirror
        short: dict[int, list[_Path]] = defaultdict(list)
        for target, path in self._paths(source, None):
            # The mirror image starts at the target's mirror, and only one of the two is listed.
            is_target = source < mirror[target] and len(self.hops[mirror[target]]) > 1
            if is_target and path.length >= self.bounds.min_length:
                short[target].append(path)
        if not short:
            return
        for target, long in self._paths(source, self._hops_to(list(short))):
            partners = short.get(target, ())
            spend(PYTHON_STEP * len(partners))
            for path in partners:
                is_shorter = path.length < long.length or (
                    path.length == long.length and path.hops > long.hops
                )
                if is_shorter and path.inside.isdisjoint(long.inside):
                    yield _leg_of(source, long), _leg_of(source, path)

    def _paths(self, source: int, hops_left: dict[int, int] | None) -> Iterator[tuple[int, _Path]]:
        """Paths with few branching vertices: the short ones, or those that can meet a target."""
        mirror = self.block.mirror
        kmers = self.block.kmers
        bounds = self.bounds
        stack = [(source, _Path((), self.block.unitigs.k + 1, frozenset()))]
        steps = 0
        while stack:
            vertex, path = stack.pop()
            steps += 1
            if steps % _REPORT_EVERY == 0:
                spend(10 * PYTHON_STEP * _REPORT_EVERY)
            spare = bounds.max_branching - len(path.hops)
            for hop in self.hops[vertex]:
                end = hop.vertices[-1]
                length = path.length + hop.kmers
                if hops_left is None:
                    is_hopeless = length > bounds.max_length
                else:
                    is_hopeless = hops_left.get(end, spare + 1) > spare
                if is_hopeless or end in path.inside or source in (end, mirror[end]):
                    continue
                hops = (*path.hops, hop)
                yield end, _Path(hops, length, path.inside)
                if spare:
                    inside = path.inside | {end, mirror[end]}
                    stack.append((end, _Path(hops, length + kmers[end], inside)))

    def _hops_to(self, targets: list[int]) -> dict[int, int]:
        """The fewest hops from each vertex to a target, as far as a leg can reach."""
        mirror = self.block.mirror
        distance = dict.fromkeys(targets, 0)
        queue = list(targets)
        for vertex in queue:
            if distance[vertex] < self.bounds.max_branching:
                for hop in self.hops[mirror[vertex]]:
                    if (before := mirror[hop.vertices[-1]]) not in distance:
                        distance[before] = distance[vertex] + 1
                        queue.append(before)
        spend(5 * PYTHON_STEP * len(queue))
        return distance

    def _hop_from(self, head: int) -> _Hop | None:
        """None at a dead end."""
        vertices = [head]
        kmers = 0
        while vertices[-1] not in self.block.branching:
            if not (successors := self.block.successors[vertices[-1]]):
                return None
            kmers += self.block.kmers[vertices[-1]]
            vertices.append(successors[0])
        return _Hop(tuple(vertices), kmers)


def _leg_of(source: int, path: _Path) -> Leg:
    return (source, *(vertex for hop in path.hops for vertex in hop.vertices))
