"""The areas that a map marks: superbubbles at each threshold of coverage, or sites by kind."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from bubbles.algorithms.generators.trees import TreeGenerator
from bubbles.algorithms.segments import Segments
from bubbles.algorithms.superbubbles.outer_legs import outer_legs
from bubbles.algorithms.superbubbles.scan import Superbubbles, find_superbubbles
from bubbles.core.arrays import Array, Ints, Longs, as_ints, ints, offsets_of, spans
from bubbles.core.graph import Graph
from bubbles.map.coverage_curve import covered_parts, thresholds

# Deeper superbubbles lie in shaded ones already, and would make the outlines quadratic.
_DEEPEST_SHADED = 6


class AreaKind(NamedTuple):
    name: str
    colour: str
    #: The corners of the bead into which a small area is folded, or 0 for a round one.
    corners: int = 0

    def bead(self, x: float, y: float, radius: float) -> list[tuple[float, float]]:
        angles = np.linspace(0, 2 * np.pi, self.corners or 20, endpoint=False)
        return [(x + radius * math.sin(angle), y - radius * math.cos(angle)) for angle in angles]


class Areas(NamedTuple):
    """Area i has the steps ``step[start[i]:start[i + 1]]``.

    A step of 0 or more is the end by which a segment is entered, and ``~end`` is one end alone.
    The steps of a closed area go round its outline. Those of any other are its two inner ends,
    and then the segments that lie directly in it.
    """

    kinds: tuple[AreaKind, ...]
    kind: Array
    is_closed: Array
    entrance: Ints  #: a vertex
    exit: Ints
    #: Bit k is set if the area exists at the k-th threshold of coverage.
    levels: Array
    start: Longs
    step: Ints

    def steps_of(self, area: int) -> Ints:
        return self.step[self.start[area] : self.start[area + 1]]

    def take(self, rows: Array) -> Areas:
        sizes = np.diff(self.start)[rows]
        columns = self.kind, self.is_closed, self.entrance, self.exit, self.levels
        kind, is_closed, entrance, exit_, levels = (column[rows] for column in columns)
        steps = offsets_of(sizes), self.step[spans(self.start[rows], sizes)]
        return Areas(self.kinds, kind, is_closed, entrance, exit_, levels, *steps)


class CoverageCurve(NamedTuple):
    """For each threshold, what is left when all below it is hidden."""

    thresholds: list[float]
    #: Those with an interior, of one strand.
    superbubbles: list[int]
    #: The size of the depth-first tree generator.
    generator: list[int]


def superbubble_areas(segments: Segments, least_coverage: float = 0) -> Areas:
    if not least_coverage:
        return _outlined(segments, segments.graph, np.arange(segments.graph.vertex_count))
    return _outlined(segments, *next(covered_parts(segments.graph, [least_coverage]))[1:])


def areas_by_coverage(segments: Segments, also: float = 0) -> tuple[Areas, CoverageCurve | None]:
    """The superbubbles of all thresholds, each once, and their curve if the graph has coverage.

    ``also`` is a threshold that the curve must have.
    """
    curve = CoverageCurve(sorted({0.0, also, *thresholds(segments)}), [], [])
    if len(curve.thresholds) == 1:
        return superbubble_areas(segments), None
    known = None
    for levels, part, vertices in covered_parts(segments.graph, curve.thresholds):
        areas = _outlined(segments, part, vertices)
        curve.superbubbles.extend([len(areas.kind)] * len(levels))
        curve.generator.extend([TreeGenerator(part, "dfs").count()] * len(levels))
        areas = areas._replace(levels=areas.levels * np.uint32(sum(1 << k for k in levels)))
        known = areas if known is None else _merged(known, areas)
    assert known is not None
    return known, curve


def joined(first: Areas, second: Areas) -> Areas:
    """The areas of both, which have the same kinds."""
    starts = np.r_[first.start, first.start[-1] + second.start[1:]]
    columns = (np.r_[one, other] for one, other in zip(first[1:6], second[1:6], strict=True))
    kind, is_closed, entrance, exit_, levels = columns
    steps = np.r_[first.step, second.step]
    return Areas(first.kinds, kind, is_closed, entrance, exit_, levels, starts, steps)


def outlines(segments: Segments, found: Superbubbles, rows: Array, vertices: Array) -> Areas:
    """These superbubbles of a part of the graph, whose vertex v is the graph's ``vertices[v]``."""
    entry = segments.entry[vertices]
    is_shaded = found.depth[rows] <= _DEEPEST_SHADED
    legs = outer_legs(found, rows[is_shaded], np.maximum(segments.bases, 1)[entry >> 1])
    sizes = np.zeros((len(rows), 2), np.int64)
    sizes[is_shaded] = np.diff(legs.start).reshape(-1, 2)
    # Each leg follows its own first corner. The second leg is walked backwards.
    corners = offsets_of(sizes.ravel() + 1)
    step = ints(int(corners[-1]))
    step[corners[:-1:2]] = ~(entry[found.entrance[rows]] ^ 1)
    step[corners[1::2]] = ~entry[found.exit[rows]]
    leg = np.repeat(np.arange(sizes.size), sizes.ravel())
    place, is_back = np.arange(len(leg)) - offsets_of(sizes.ravel())[leg], as_ints(leg & 1)
    places = np.where(is_back, corners[leg + 1] - 1 - place, corners[leg] + 1 + place)
    step[places] = entry[legs.vertex] ^ is_back
    ends = as_ints(vertices[found.entrance[rows]]), as_ints(vertices[found.exit[rows]])
    every = np.ones(len(rows), np.uint32)
    kinds = (AreaKind("superbubble", "sky"),)
    return Areas(kinds, np.zeros(len(rows), np.uint8), every > 0, *ends, every, corners[::2], step)


def _outlined(segments: Segments, part: Graph, vertices: Array) -> Areas:
    found = find_superbubbles(part)
    return outlines(segments, found, np.flatnonzero(found.size > 2), vertices)


def _merged(known: Areas, more: Areas) -> Areas:
    both = joined(known, more)
    if not len(both.kind):
        return both
    # Outlines are told apart by a sum of their scrambled steps, which wraps round at 64 bits.
    scrambled = both.step.astype(np.int64).view(np.uint64) * np.uint64(0x9E3779B97F4A7C15)
    scrambled = (scrambled ^ scrambled >> np.uint64(29)) * np.uint64(0xBF58476D1CE4E5B9)
    keys = np.add.reduceat(scrambled, both.start[:-1])
    _, firsts, same = np.unique(keys, return_index=True, return_inverse=True)
    levels = np.zeros(len(firsts), np.uint32)
    np.bitwise_or.at(levels, same, both.levels)
    return both.take(firsts)._replace(levels=levels)
