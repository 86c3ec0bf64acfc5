"""The legs of sites, which are the links out of each start, and how well each is supported."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from bubbles.algorithms.measures import segment_lengths
from bubbles.core.arrays import Array, Ints, Longs, offsets_of
from bubbles.variant_sites.finder import Sites


class Legs(NamedTuple):
    bounds: Longs  #: site i has the legs from ``bounds[i]`` up to ``bounds[i + 1]``
    vertex: Ints  #: where the link leads
    #: The mean depth over the bases that all walks along the leg share, which are those of its
    #: first chain. It is NaN for a leg with no segment, and None if the file gives no depth.
    coverage: Array | None
    crossings: Ints | None  #: how many of the paths' crossings take it; None without paths


class LegSupport:
    def __init__(self, sites: Sites) -> None:
        self._sites, graph = sites, sites.graph
        self._depth = None
        if "coverage" in graph.vertex_data:
            depth = np.asarray(graph.vertex_data["coverage"], float)
            known = np.flatnonzero(~np.isnan(depth) & (sites.holder >= 0))
            cycle, weight = sites.cycle[known], segment_lengths(graph)[known].clip(1)
            count = sites.cycle.max(initial=0) + 1
            with np.errstate(invalid="ignore"):
                total = np.bincount(cycle, depth[known] * weight, count)
                self._depth = total / np.bincount(cycle, weight, count)

    def of(self, rows: Array) -> Legs:
        sites, graph = self._sites, self._sites.graph
        starts = sites.start[rows]
        counts = graph.out.start[starts + 1] - graph.out.start[starts]
        vertex = graph.heads[graph.arcs_from(starts)]
        is_inside = sites.holder[vertex] == np.repeat(rows, counts)
        return Legs(
            offsets_of(counts),
            vertex,
            None
            if self._depth is None
            else np.where(is_inside, self._depth[sites.cycle[vertex]], np.nan),
            sites.crossings_by_leg[vertex] if graph.paths else None,
        )
