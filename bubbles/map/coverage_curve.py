"""How many bubbles are left as segments of low coverage are taken away.

Sequencing errors make bubbles and tips of low coverage, so the counts fall steeply until the
threshold has passed them, and then level off.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from decimal import ROUND_DOWN, Context
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from bubbles.algorithms.segments import Segments
from bubbles.core.arrays import Ints, as_ints
from bubbles.core.graph import Graph
from bubbles.core.work import progress

#: With one more of the user's own, a bit for each fits in 32.
MOST_THRESHOLDS = 31
# The bulk of a graph's bases have a coverage between these quantiles.
_BULK = 0.05, 0.99
_LARGE_COMPONENT = 1000
# Coverage spans much if its high end is this many times the typical one, or the low end.
_WIDE_ABOVE_TYPICAL = 10
_WIDE_IN_ALL = 100


def thresholds(segments: Segments) -> list[float]:
    """Rising coverages, from 0. Empty if there is nothing to hide.

    >>> graph = Graph.from_arrays("abc", [], [], vertex_data={"coverage": np.array([1, 30, 2.5])})
    >>> thresholds(Segments(graph))
    [0.0, 2.5, 30.0]
    """
    coverage = segments.numbers("coverage")
    if coverage is None:
        return []
    known = np.sort(coverage[np.isfinite(coverage) & (coverage >= 0)])
    steps = np.unique(known)[1:]
    if not len(steps):
        return []
    if len(steps) < MOST_THRESHOLDS:
        steps = np.array([_shortest_between(*pair) for pair in pairwise(np.unique(known).tolist())])
    else:
        # Errors lie below the usual coverage, so that is where most steps go.
        highest = max(float(np.quantile(known, 0.9)), 2 * typical_coverage(segments), steps[0])
        spread = np.geomspace(max(steps[0], highest / 200), highest, MOST_THRESHOLDS - 1)
        steps = np.array([float(f"{step:.2g}") for step in spread])
    return [0.0, *np.unique(steps[(steps > known[0]) & (steps <= known[-1])]).tolist()]


def _shortest_between(low: float, high: float) -> float:
    """A number above ``low`` that is ``high`` cut to few digits. It hides just what ``high`` would.

    >>> _shortest_between(2, 12.3456), _shortest_between(12.34, 12.3456)
    (12.3, 12.345)
    """
    for digits in range(3, 17):
        cut = float(Context(digits, ROUND_DOWN).create_decimal(repr(high)))
        if cut > low:
            return cut
    return high


def wide_range(segments: Segments) -> tuple[float, float] | None:
    """The low and the high coverage, if they lie as far apart as in a metagenome.

    A few short segments do not count, since errors and collapsed repeats make those anywhere.
    """
    coverage = segments.numbers("coverage")
    typical = typical_coverage(segments)
    if coverage is None or not typical:
        return None
    is_known = np.isfinite(coverage) & (coverage > 0)
    known = coverage[is_known]
    bases = np.maximum(segments.bases[is_known], 1)
    low, high = np.quantile(known, _BULK, weights=bases, method="inverted_cdf").tolist()
    # An organelle or a plasmid is a tiny share of all bases, but it is a component of its own.
    components = segments.components[is_known]
    component_bases = np.bincount(components, bases)
    is_large = component_bases >= _LARGE_COMPONENT
    means = np.bincount(components, bases * known)[is_large] / component_bases[is_large]
    high = float(means.max(initial=high))
    is_wide = high > _WIDE_ABOVE_TYPICAL * typical or high > _WIDE_IN_ALL * low
    return (low, high) if is_wide and low > 0 and np.isfinite(high) else None


def typical_coverage(segments: Segments) -> float:
    """The coverage of the median base, or 0 if no segment has any."""
    coverage = segments.numbers("coverage")
    if coverage is None:
        return 0.0
    is_known = np.isfinite(coverage) & (coverage > 0)
    if not is_known.any():
        return 0.0
    weights = np.maximum(segments.bases[is_known], 1)
    return float(np.quantile(coverage[is_known], 0.5, weights=weights, method="inverted_cdf"))


class CoveredPart(NamedTuple):
    #: The places of the thresholds that leave this part.
    levels: list[int]
    #: Without its columns and paths.
    graph: Graph
    #: The number that each of its vertices has in the whole graph.
    vertices: Ints


def covered_parts(graph: Graph, steps: list[float]) -> Iterator[CoveredPart]:
    """What is left at each of these rising thresholds. A vertex of unknown coverage stays."""
    coverage = np.nan_to_num(np.asarray(graph.vertex_data["coverage"], float), nan=np.inf)
    if graph.mirror is not None:
        coverage = np.minimum(coverage, coverage[graph.mirror])
    bare = Graph(graph.names, graph.out, graph.input_order)
    below = np.searchsorted(np.sort(coverage), steps)
    hidden = np.where(np.greater(steps, 0), below, 0)  # (thresholds,) in vertices
    for count in np.unique(hidden):
        levels = np.flatnonzero(hidden == count).tolist()
        progress("thresholds", levels[0], len(steps))
        is_kept = (coverage >= steps[levels[0]]) | (count == 0)
        kept = as_ints(np.flatnonzero(is_kept))
        part = bare.subgraph(kept)
        if graph.mirror is not None:
            part = replace(part, mirror=as_ints(np.cumsum(is_kept) - 1)[graph.mirror[kept]])
        yield CoveredPart(levels, part, kept)
