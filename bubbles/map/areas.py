"""The areas that a map marks: superbubbles at each threshold of coverage, or sites by kind."""

from __future__ import annotations

import math
from functools import lru_cache, partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from bubbles.algorithms.segments import Segments, opposite_ends, segments_at
from bubbles.algorithms.superbubbles.outer_legs import OuterLegs, outer_legs
from bubbles.algorithms.superbubbles.scan import Superbubbles, find_superbubbles
from bubbles.core.arrays import Array, Ints, Longs, as_ints, ints, offsets_of, spans
from bubbles.core.graph import Graph
from bubbles.map.coverage_curve import covered_parts, thresholds
from bubbles.map.layout.direction import Grid, grid_of
from bubbles.map.layout.untangling import MOST_UNTANGLED

# Deeper superbubbles lie in shaded ones already, and would make the outlines quadratic.
_DEEPEST_SHADED = 6
_CORNERS_OF_A_CIRCLE = 20
# The odd factors of the SplitMix64 hash.
_SCRAMBLERS = np.uint64(0x9E3779B97F4A7C15), np.uint64(0xBF58476D1CE4E5B9)


class AreaKind(NamedTuple):
    name: str
    colour: str
    #: The corners of the bead into which a small area is folded, or 0 for a round one.
    corners: int = 0

    def bead(self, x: float, y: float, radius: float) -> list[tuple[float, float]]:
        angles = np.linspace(0, 2 * np.pi, self.corners or _CORNERS_OF_A_CIRCLE, endpoint=False)
        return [(x + radius * math.sin(angle), y - radius * math.cos(angle)) for angle in angles]


class Areas(NamedTuple):
    """Area i has the steps ``step[start[i]:start[i + 1]]``.

    A step of 0 or more is the end by which a segment is entered, and ``~end`` is one end alone.
    The steps of a closed area go round its outline. Those of any other are its two inner ends,
    and then the segments that lie directly in it.
    """

    kinds: tuple[AreaKind, ...]
    kind: Array  #: a place in ``kinds``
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
        return self._replace(
            kind=self.kind[rows],
            is_closed=self.is_closed[rows],
            entrance=self.entrance[rows],
            exit=self.exit[rows],
            levels=self.levels[rows],
            start=offsets_of(sizes),
            step=self.step[spans(self.start[rows], sizes)],
        )

    def at_level(self, level: int) -> Areas:
        """Those that exist at this threshold of coverage, counted from 0."""
        return self.take(np.flatnonzero((self.levels >> level) & 1))


class CoverageCurve(NamedTuple):
    """For each threshold, what is left when all below it is hidden."""

    thresholds: list[float]
    #: Those with an interior, of one strand.
    superbubbles: list[int]


def ends_of(steps: Array) -> Array:
    """The end that each step enters by, or stands for alone."""
    return np.where(steps < 0, ~steps, steps)


def superbubble_areas(segments: Segments, least_coverage: float = 0) -> Areas:
    graph = segments.graph
    if not least_coverage:
        return _outlined(segments, graph, np.arange(graph.vertex_count))
    part = next(covered_parts(graph, [least_coverage]))
    return _outlined(segments, part.graph, part.vertices)


def areas_by_coverage(segments: Segments, also: float = 0) -> tuple[Areas, CoverageCurve | None]:
    """The superbubbles of all thresholds, each once, and their curve if the graph has coverage.

    ``also`` is a threshold that the curve must have.
    """
    curve = CoverageCurve(sorted({0.0, also, *thresholds(segments)}), [])
    if len(curve.thresholds) == 1:
        return superbubble_areas(segments), None
    known = None
    for levels, part, vertices in covered_parts(segments.graph, curve.thresholds):
        areas = _outlined(segments, part, vertices)
        for _ in levels:
            curve.superbubbles.append(len(areas.kind))
        bits = sum(1 << level for level in levels)
        areas = areas._replace(levels=np.full(len(areas.kind), bits, np.uint32))
        known = areas if known is None else _each_once(joined(known, areas))
    assert known is not None
    return known, curve


def joined(first: Areas, second: Areas) -> Areas:
    """The areas of both, which have the same kinds."""
    return first._replace(
        kind=np.r_[first.kind, second.kind],
        is_closed=np.r_[first.is_closed, second.is_closed],
        entrance=np.r_[first.entrance, second.entrance],
        exit=np.r_[first.exit, second.exit],
        levels=np.r_[first.levels, second.levels],
        start=np.r_[first.start, first.start[-1] + second.start[1:]],
        step=np.r_[first.step, second.step],
    )


def outlines(segments: Segments, found: Superbubbles, rows: Array, vertices: Array) -> Areas:
    """These superbubbles of a part of the graph, whose vertex v is the graph's ``vertices[v]``.

    An outline is the entrance's inner end, one leg, the exit's inner end, and another leg
    backwards. Those of row i are the legs 2i and 2i + 1.
    """
    entry = segments.entry[vertices]
    entrances = found.entrance[rows]
    exits = found.exit[rows]
    is_shaded = found.depth[rows] <= _DEEPEST_SHADED
    bases = np.maximum(segments.bases, 1)[segments_at(entry)]  # (vertices,)
    legs = outer_legs(found, rows[is_shaded], bases)
    if not segments.is_stranded and 0 < len(segments) <= MOST_UNTANGLED:
        legs = _highest_and_lowest(found, rows[is_shaded], _grid(segments).take(vertices), legs)
    leg_sizes = np.zeros(2 * len(rows), np.int64)  # (legs,)
    leg_sizes[np.repeat(is_shaded, 2)] = np.diff(legs.start)

    corners = offsets_of(leg_sizes + 1)  # Where the inner end before each leg stands.
    step = ints(int(corners[-1]))
    step[corners[:-1:2]] = ~opposite_ends(entry[entrances])
    step[corners[1::2]] = ~entry[exits]
    leg = np.repeat(np.arange(len(leg_sizes)), leg_sizes)  # (vertices of all legs,)
    within = np.arange(len(leg)) - offsets_of(leg_sizes)[leg]
    is_backwards = as_ints(leg % 2)
    places = np.where(is_backwards, corners[leg + 1] - 1 - within, corners[leg] + 1 + within)
    step[places] = entry[legs.vertex] ^ is_backwards
    return Areas(
        kinds=(AreaKind("superbubble", "sky"),),
        kind=np.zeros(len(rows), np.uint8),
        is_closed=np.ones(len(rows), bool),
        entrance=as_ints(vertices[entrances]),
        exit=as_ints(vertices[exits]),
        levels=np.ones(len(rows), np.uint32),
        start=corners[::2],
        step=step,
    )


_grid = lru_cache(maxsize=1)(grid_of)


def _highest_and_lowest(found: Superbubbles, rows: Array, grid: Grid, legs: OuterLegs) -> OuterLegs:
    """In place of these legs, where heights are known, the two ways that run round the outside."""
    graph = found.partition.graph

    def slope(tail: int, head: int) -> float:
        climb = grid.height[head] - grid.height[tail]
        return math.atan2(climb, abs(grid.column[head] - grid.column[tail]))

    ways = [legs.vertex[first:past].tolist() for first, past in pairwise(legs.start)]
    for number, row in enumerate(rows.tolist()):
        if np.isnan(grid.height[found.entrance[row]]):
            continue
        for side, outermost in enumerate((min, max)):
            way = [int(found.entrance[row])]
            while way[-1] != found.exit[row]:
                heads = [head for head in graph.successors(way[-1]) if head != way[-1]]
                way.append(outermost(heads, key=partial(slope, way[-1])))
            ways[2 * number + side] = way[1:-1]
    starts = offsets_of(as_ints([len(way) for way in ways]))
    return OuterLegs(starts, as_ints([vertex for way in ways for vertex in way]))


def _outlined(segments: Segments, part: Graph, vertices: Array) -> Areas:
    found = find_superbubbles(part)
    return outlines(segments, found, np.flatnonzero(found.size > 2), vertices)


def _each_once(areas: Areas) -> Areas:
    """One area for each outline, with the levels of all that have it."""
    if not len(areas.kind):
        return areas
    # Outlines are told apart by a sum of their scrambled steps, which wraps round at 64 bits.
    scrambled = areas.step.astype(np.int64).view(np.uint64) * _SCRAMBLERS[0]
    scrambled = (scrambled ^ (scrambled >> np.uint64(29))) * _SCRAMBLERS[1]
    keys = np.add.reduceat(scrambled, areas.start[:-1])
    _, firsts, outline = np.unique(keys, return_index=True, return_inverse=True)
    levels = np.zeros(len(firsts), np.uint32)
    np.bitwise_or.at(levels, outline, areas.levels)
    return areas.take(firsts)._replace(levels=levels)
