"""How many bubbles are left as segments of low coverage are taken away.

Sequencing errors make bubbles and tips of low coverage, so the counts fall steeply until the
threshold has passed them, and then level off.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from bubbles.algorithms.segments import Segments
from bubbles.core.arrays import Array, Ints, as_ints
from bubbles.core.graph import Graph
from bubbles.core.work import progress

#: With one more of the user's own, a bit for each fits in 32.
MOST_THRESHOLDS = 31


def thresholds(segments: Segments) -> list[float]:
    """Rising coverages, from 0, each of which hides more. Empty if there is nothing to hide.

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
    if len(steps) >= MOST_THRESHOLDS:
        # Errors lie below the usual coverage, so that is where most steps go.
        highest = max(float(np.quantile(known, 0.9)), 2 * typical_coverage(segments), steps[0])
        spread = np.geomspace(max(steps[0], highest / 200), highest, MOST_THRESHOLDS - 1)
        steps = np.array([float(f"{step:.2g}") for step in spread])
    hidden, firsts = np.unique(np.searchsorted(known, steps), return_index=True)
    return [0.0, *steps[firsts][(hidden > 0) & (hidden < len(known))].tolist()]


def typical_coverage(segments: Segments) -> float:
    """The coverage of the median base, or 0 if no segment has any."""
    coverage = segments.numbers("coverage")
    if coverage is None or not (is_known := np.isfinite(coverage) & (coverage > 0)).any():
        return 0.0
    weights = np.maximum(segments.bases[is_known], 1)
    return float(np.quantile(coverage[is_known], 0.5, weights=weights, method="inverted_cdf"))


def covered_parts(graph: Graph, steps: list[float]) -> Iterator[tuple[Graph, Ints]]:
    """For each threshold, the graph that is left, without its data, and its vertices' old numbers.

    A vertex of unknown coverage always stays.
    """
    coverage: Array = np.asarray(graph.vertex_data["coverage"])
    bare = Graph(graph.names, graph.out, graph.input_order)
    for done, step in enumerate(steps):
        progress("thresholds", done, len(steps))
        is_kept = ~(coverage < step) if step else np.ones(graph.vertex_count, bool)
        if graph.mirror is not None:
            is_kept &= is_kept[graph.mirror]
        kept = as_ints(np.flatnonzero(is_kept))
        part = bare.subgraph(kept)
        if graph.mirror is not None:
            part = replace(part, mirror=as_ints(np.cumsum(is_kept) - 1)[graph.mirror[kept]])
        yield part, kept
