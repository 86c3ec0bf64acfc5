"""The legs of sites, which are the links out of each start, and how well each is supported."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from bubbles.algorithms.measures import segment_lengths
from bubbles.core.arrays import Array, Floats, Ints, Longs, offsets_of
from bubbles.core.kernel import kernel
from bubbles.variant_sites.finder import Sites
from bubbles.variant_sites.snarls.tree import NO_ROW


class Legs(NamedTuple):
    bounds: Longs  #: site i has the legs from ``bounds[i]`` up to ``bounds[i + 1]``
    vertex: Ints  #: where the link leads
    #: The mean coverage of the bases that all walks along the leg share, which are those of its
    #: first chain. It is NaN for a leg with no segment, and None if the file gives no coverage.
    coverage: Array | None
    crossings: Ints | None  #: how many of the paths' crossings take it; None without paths


class LegSupport:
    def __init__(self, sites: Sites) -> None:
        self._sites = sites
        self._chain_coverage = _chain_coverage(sites)

    def of(self, rows: Array) -> Legs:
        sites = self._sites
        graph = sites.graph
        starts = sites.start[rows]
        counts = graph.out.start[starts + 1] - graph.out.start[starts]
        vertex = graph.heads[graph.arcs_from(starts)]
        coverage = None
        if self._chain_coverage is not None:
            is_inside = sites.holder[vertex] == np.repeat(rows, counts)
            coverage = np.where(is_inside, self._chain_coverage[sites.cycle[vertex]], np.nan)
        crossings = sites.crossings_by_leg[vertex] if graph.paths else None
        return Legs(offsets_of(counts), vertex, coverage, crossings)


def _chain_coverage(sites: Sites) -> Array | None:
    """For each label of ``Sites.cycle``, the mean coverage of its segments' bases, or NaN."""
    graph = sites.graph
    if "coverage" not in graph.vertex_data:
        return None
    coverage = np.ascontiguousarray(graph.vertex_data["coverage"], float)
    covered_bases = np.zeros(sites.cycle.max(initial=0) + 1)
    bases = np.zeros(len(covered_bases))
    _add_up_chains(
        sites.cycle, sites.holder, coverage, segment_lengths(graph), covered_bases, bases
    )
    with np.errstate(invalid="ignore"):
        return np.divide(covered_bases, bases, out=covered_bases)


@kernel
def _add_up_chains(
    cycle: Ints,
    holder: Ints,
    coverage: Floats,
    lengths: Longs,
    covered_bases: Floats,
    bases: Floats,
) -> None:
    """Sum over each chain's vertices that lie in a site and have a coverage."""
    for vertex in range(len(cycle)):
        if holder[vertex] != NO_ROW and not math.isnan(coverage[vertex]):
            own = max(lengths[vertex], 1)
            covered_bases[cycle[vertex]] += coverage[vertex] * own
            bases[cycle[vertex]] += own
