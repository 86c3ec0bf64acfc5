"""Lengths and overlaps as arrays, whether or not the file gives them."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from weakref import WeakKeyDictionary

import numpy as np

from bubbles.algorithms.nucleotides import bases_of
from bubbles.core.arrays import Ints, Longs, as_ints, ints, longs
from bubbles.core.graph import Graph, find_arcs

_LENGTHS: WeakKeyDictionary[Graph, Longs] = WeakKeyDictionary()


def segment_lengths(graph: Graph) -> Longs:
    """The bases of each vertex, or 0 where that is unknown. Treat the array as read-only."""
    if graph not in _LENGTHS:
        column = graph.vertex_data.get("length")
        lengths = column if isinstance(column, np.ndarray) else longs(graph.vertex_count)
        if (
            lengths.dtype != np.int64
            or lengths.min(initial=0) < 0
            or not lengths.flags.c_contiguous
        ):
            lengths = np.nan_to_num(lengths).clip(0).astype(np.int64)
        if (bases := bases_of(graph)) is not None:
            # Kernels make room for letters by these lengths, so a sequence overrules the column.
            letters = np.diff(bases.offsets)[:, None]
            by_text = lengths.reshape(-1, 1 + bases.stranded)
            if ((letters > 0) & (letters != by_text)).any():
                lengths = np.where(letters > 0, letters, by_text).ravel()
        _LENGTHS[graph] = lengths
    return _LENGTHS[graph]


def has_overlaps(graph: Graph) -> bool:
    return "overlap" in graph.arc_data and bool((np.asarray(graph.arc_data["overlap"]) > 0).any())


def arc_overlaps(graph: Graph) -> Ints:
    """The bases that the two ends of each arc share. An unknown overlap counts as none."""
    if not has_overlaps(graph):
        return ints(graph.arc_count)
    return as_ints(np.maximum(np.asarray(graph.arc_data["overlap"]), 0))


def overlaps_along(graph: Graph, walk: Ints) -> Ints:
    """The overlap between each step of a walk and the next."""
    if not has_overlaps(graph) or len(walk) < 2:
        return ints(max(len(walk) - 1, 0))
    arcs = find_arcs(graph, walk[:-1], walk[1:])
    return np.where(arcs < 0, 0, arc_overlaps(graph)[arcs])


def bases_between_ends(graph: Graph, path: Sequence[int]) -> int:
    """What a path spells between its first and last vertex. It is negative if those overlap."""
    inner = int(segment_lengths(graph)[list(path[1:-1])].sum())
    if not has_overlaps(graph):
        return inner
    overlaps = np.asarray(graph.arc_data["overlap"])
    return inner - sum(max(int(overlaps[graph.arc(*arc)]), 0) for arc in pairwise(path))
