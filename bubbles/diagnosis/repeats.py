"""Repeats that an assembler has collapsed into one segment, and how many copies they have.

Several ways lead into a repeat, and several lead out. The stretch between two haplotype bubbles
looks the same, so superbubbles count as part of a repeat and not as its ends. And a walk must be
able to come back to a repeat, on either strand.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from bubbles.algorithms.components import strong_components
from bubbles.algorithms.measures import arc_overlaps
from bubbles.algorithms.segments import Segments
from bubbles.algorithms.superbubbles.scan import Superbubbles
from bubbles.core.arrays import Array, Flags, Ints, as_ints, ints, offsets_of
from bubbles.core.graph import Adjacency, Graph, find_arcs
from bubbles.core.kernel import kernel
from bubbles.diagnosis.runs import vertex_lengths

#: A repeat has at least this many times the coverage of one copy.
LEAST_COPIES = 1.5
# A neighbour below this share of one copy's coverage is an error, and no way in or out.
_ERROR_SHARE = 0.3
# What holds more of its component's bases than this is a circle with a small bubble.
_LARGEST_SHARE = 0.9
# The other strand of a repeat is looked for among this many of the nearest vertices.
_NEAREST = 500
_NONE = -1


class Repeat(NamedTuple):
    #: In order, with the ends of its superbubbles but not what lies in them.
    vertices: Ints
    #: 0 if unknown, as where it holds a bubble.
    bases: int
    #: NaN if unknown, as is the next.
    coverage: float
    #: The coverage of one copy in its component.
    single_coverage: float
    #: How many ways lead in, or out if those are more.
    ways: int

    @property
    def copies(self) -> int | None:
        ratio = self.coverage / self.single_coverage
        return math.floor(ratio + 0.5) if math.isfinite(ratio) else None


def find_repeats(graph: Graph, found: Superbubbles) -> list[Repeat]:
    """The repeats of a sequence graph with these superbubbles, the longest first.

    A graph with paths but no coverage is a pangenome, whose repeats are sites.
    """
    if graph.mirror is None or (graph.paths and "coverage" not in graph.vertex_data):
        return []
    segments = Segments(graph)
    chains = _between_join_and_fork(segments, found)
    if not chains:
        return []
    coverage = np.full(graph.vertex_count, math.nan)
    if (known := segments.numbers("coverage")) is not None:
        coverage = known[segments.entry >> 1]
    lengths = vertex_lengths(graph)
    single = _single_coverage(segments, coverage, lengths, np.concatenate(chains))
    component_bases = np.bincount(segments.components, segments.bases)
    most_bases = _LARGEST_SHARE * component_bases[segments.components[segments.entry >> 1]]
    is_error = coverage < _ERROR_SHARE * single
    ways_in = _arcs_in_from(graph, ~is_error)
    # Without coverage, only neighbours that have no other way prove that there are copies.
    forced_ways_in = _arcs_in_from(graph, graph.out_degrees == 1)

    repeats = []
    for chain in chains:
        own = float(np.average(coverage[chain], weights=np.maximum(lengths[chain], 1)))
        one_copy = float(single[chain[0]])
        counted = forced_ways_in if math.isnan(own + one_copy) else ways_in
        # The ways out of its end are the ways into its other strand.
        ways = int(counted[chain[0]]), int(counted[graph.mirror[chain[-1]]])
        is_too_low = own < LEAST_COPIES * one_copy
        if min(ways) > 1 and not is_too_low and lengths[chain].sum() <= most_bases[chain[0]]:
            repeats.append(Repeat(chain, 0, own, one_copy, max(ways)))
    can_return = _can_return(graph, repeats)
    repeats = _with_bases(graph, [repeats[row] for row in np.flatnonzero(can_return)], lengths)
    return sorted(repeats, key=lambda repeat: -lengths[repeat.vertices].sum())


def _arcs_in_from(graph: Graph, is_counted: Flags) -> Array:
    return np.bincount(graph.heads[is_counted[graph.tails]], minlength=graph.vertex_count)


def _between_join_and_fork(segments: Segments, found: Superbubbles) -> list[Ints]:
    """The chains of superbubbles that start at a join and end at a fork, on one strand.

    A single arc is a superbubble too, and a vertex alone is a chain.
    """
    graph = segments.graph
    mirror = graph.mirror
    assert mirror is not None
    following = _next_in_chain(segments, found)
    # A superbubble has no cycle, so what lies inside one is passed once.
    can_start = (graph.in_degrees > 1) & ~_inside(graph, found)
    can_start[following[following != _NONE]] = False
    is_fork = graph.out_degrees > 1
    chains = []
    for first in np.flatnonzero(can_start & (is_fork | (following != _NONE))).tolist():
        chain = [first]
        while following[chain[-1]] != _NONE:
            chain.append(following[chain[-1]])
        if is_fork[chain[-1]] and first <= mirror[chain[-1]]:
            chains.append(as_ints(chain))
    return chains


def _next_in_chain(segments: Segments, found: Superbubbles) -> Ints:
    """The exit of the superbubble that each vertex opens, on both strands, or ``_NONE``."""
    mirror = segments.graph.mirror
    assert mirror is not None
    is_step = ~found.hairpin
    following = ints(len(mirror), _NONE)
    following[found.entrance[is_step]] = found.exit[is_step]
    following[mirror[found.exit[is_step]]] = mirror[found.entrance[is_step]]
    # The two stretches between the copies of a circle's only repeat look like its only bubble.
    entrances = found.entrance[is_step & (found.size > 2) & (found.depth == 0)]
    components = segments.components[segments.of(entrances)]
    for entrance in entrances[np.bincount(components)[components] == 1].tolist():
        vertex = following[entrance]
        while vertex not in (_NONE, entrance):
            vertex = following[vertex]
        if vertex == entrance:
            following[mirror[following[entrance]]] = _NONE
            following[entrance] = _NONE
    return following


def _inside(graph: Graph, found: Superbubbles) -> Flags:
    """The vertices in the interior of a superbubble that is no hairpin, on both strands."""
    is_plain = ~found.hairpin
    changes = ints(len(found.order) + 1)
    np.add.at(changes, found.start[is_plain] + 1, 1)
    np.add.at(changes, (found.start + found.size - 1)[is_plain], -1)
    is_inside = np.cumsum(changes)[found.position] > 0
    return is_inside | is_inside[graph.mirror]


def _single_coverage(segments: Segments, coverage: Array, lengths: Array, suspects: Array) -> Array:
    """For each vertex, the coverage of one copy in its component, or NaN.

    That is the median over the read bases outside what may be repeats. Errors make many segments,
    but hold few of the reads.
    """
    own = coverage[segments.vertex]  # (segments,)
    is_counted = np.isfinite(own) & (own > 0)
    is_counted[segments.of(suspects)] = False
    counted = np.flatnonzero(is_counted)
    counted = counted[np.lexsort((own[counted], segments.components[counted]))]
    weights = own[counted] * np.maximum(lengths[segments.vertex[counted]], 1)
    components = segments.components[counted]
    totals = np.bincount(components, weights, minlength=int(segments.components.max()) + 1)
    bounds = offsets_of(np.bincount(components, minlength=len(totals)))
    # Each component's shares add up to 1, so a deep one costs the next no precision.
    shares = np.r_[0, np.cumsum(weights / totals[components])]
    has_any = totals > 0
    middles = np.searchsorted(shares[1:], shares[bounds[:-1]][has_any] + 0.5)
    medians = np.full(len(totals), math.nan)
    medians[has_any] = own[counted[middles]]
    return medians[segments.components[segments.entry >> 1]]


def _can_return(graph: Graph, repeats: list[Repeat]) -> Flags:
    """Whether each lies on a cycle, or leads to its own other strand from one of its ends."""
    if not repeats:
        return np.zeros(0, bool)
    assert graph.mirror is not None
    firsts = as_ints([repeat.vertices[0] for repeat in repeats])
    lasts = as_ints([repeat.vertices[-1] for repeat in repeats])
    label = strong_components(graph)
    can_return = (np.bincount(label)[label[lasts]] > 1) | (find_arcs(graph, lasts, firsts) >= 0)
    for ends in lasts, graph.mirror[firsts]:
        met_by = ints(graph.vertex_count, _NONE)
        search = _mark_turning.sized(_NEAREST * len(ends))
        search(graph.out, graph.mirror, ends, met_by, ints(_NEAREST), can_return)
    return can_return


def _with_bases(graph: Graph, repeats: list[Repeat], lengths: Array) -> list[Repeat]:
    overlaps = arc_overlaps(graph)
    degrees = graph.out_degrees
    measured = []
    for repeat in repeats:
        before_last = repeat.vertices[:-1]
        bases = 0
        if (degrees[before_last] == 1).all() and lengths[repeat.vertices].all():
            bases = lengths[repeat.vertices].sum() - overlaps[graph.out.start[before_last]].sum()
        measured.append(repeat._replace(bases=max(int(bases), 0)))
    return measured


@kernel
def _mark_turning(
    out: Adjacency, mirror: Ints, starts: Ints, met_by: Ints, queue: Ints, turns: Flags
) -> None:
    """Mark the starts that reach their mirror before the queue is full."""
    for row in range(len(starts)):
        queue[0] = starts[row]
        done = 0
        queued = 1
        while done < queued and not turns[row]:
            vertex = queue[done]
            done += 1
            first = out.start[vertex]
            for arc in range(first, min(out.start[vertex + 1], first + len(queue))):
                head = out.vertex[arc]
                if head == mirror[starts[row]]:
                    turns[row] = True
                if met_by[head] != row and queued < len(queue):
                    met_by[head] = row
                    queue[queued] = head
                    queued += 1
