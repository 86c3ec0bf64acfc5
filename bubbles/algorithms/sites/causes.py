"""The segments that keep one site from being an ultrabubble."""

from __future__ import annotations

import numpy as np

from bubbles.algorithms.components import strong_labels
from bubbles.algorithms.measures import segment_lengths
from bubbles.algorithms.sites.finder import Sites
from bubbles.core.arrays import Array, Ints, as_ints
from bubbles.core.graph import group_by


def causes(sites: Sites, row: int) -> Array:
    """A strand of each segment that is a tip, is inverted or can be taken again, by the kind.

    The longest come first. The time is that of a search of the site.
    """
    graph, kind, inside = sites.graph, sites.kind_of(row), sites.interior(row)
    if kind == "dead-end":
        found = inside[graph.out.start[inside] == graph.out.start[inside + 1]]
    elif kind in ("inversion", "repeat"):
        vertices = np.sort(sites.vertices(row))
        start, end = np.searchsorted(vertices, [sites.start[row], sites.end[row]])
        arcs = graph.arcs_from(np.append(inside, sites.start[row]))
        tails, heads = (
            np.searchsorted(vertices, ends[arcs]) for ends in (graph.tails, graph.heads)
        )
        # With an arc from the end back to the start, the walks between them form one component.
        closed = _components(len(vertices), np.append(tails, end), np.append(heads, start))
        is_found = closed == closed[start]
        if kind == "repeat":
            label = _components(len(vertices), tails, heads)
            is_found &= np.isin(np.arange(len(vertices)), tails[label[tails] == label[heads]])
        else:
            others = np.searchsorted(vertices, sites.mirror[vertices])
            is_found &= is_found[others] & (vertices < vertices[others])
        found = vertices[is_found]
    else:
        found = inside[:0]
    return found[np.argsort(-segment_lengths(graph)[found], kind="stable")]


def _components(count: int, tails: Array, heads: Array) -> Ints:
    return strong_labels(group_by(count, as_ints(tails), as_ints(heads))[0])
