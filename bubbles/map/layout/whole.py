"""The layout of a whole graph, in which each segment is a line as long as its bases call for.

Chains of bubbles are laid out by rule, on ribbons. The ribbons and the remaining segments are the
wires of a skeleton, which the stress layout places. Then the components are put on one page.

Segment i has the ends 2i and 2i + 1, so ``end >> 1`` is an end's segment and ``end ^ 1`` the other
end of that.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from bubbles.algorithms.segments import Segments
from bubbles.core.arrays import Array, Ints, Longs, as_ints, ints, offsets_of, spans
from bubbles.core.work import progress
from bubbles.formats.jumps import find_jumps
from bubbles.map.layout.direction import grid_of
from bubbles.map.layout.packing import packed_on_page
from bubbles.map.layout.ribbons import NO_RIBBON, Reduction, reduce_to_ribbons
from bubbles.map.layout.stress import stress_layout

# Lengths are in the unit of the map, which is the length of a link between two segments.
_MEAN_LENGTH = 6.0
_UNKNOWN_LENGTH = 3.0
_SHORTEST = 1.5
_SHORTEST_RING = 12.0
_ARC_LENGTH = 2.5
_JUMP_LENGTH = 3.0
# All segments are drawn in about this many straight pieces, if their length stays within bounds.
_DRAWN_PIECES = 20_000
_SHORTEST_PIECE = 0.35
_LONGEST_PIECE = 5
_PIECES_OF_A_RING = 8
_ROUNDS = 50
_ROUGH_ROUNDS = 8
# Links at hubs of a higher degree get no longer.
_BUSIEST = 80
_SMOOTHINGS = 32
# Stands for a length of 0 in a division.
_TINY = 1e-9


@dataclass(frozen=True, eq=False)
class MapLayout:
    """Segment i is the line through ``points[start[i]:start[i + 1]]``, from its start to its end.

    A vertex of a graph without strands is one point.
    """

    start: Longs
    points: Array  #: rows of x and y, from 0, with y growing downwards
    #: How many bases one unit of length stands for, or 0 if lengths are unknown.
    bases_per_unit: float
    #: A row for each jump of a GFA file, with the two ends that it joins.
    jumps: Ints = field(default_factory=lambda: np.zeros((0, 2), np.int32))

    @cached_property
    def size(self) -> tuple[float, float]:
        width, height = (float(axis.max(initial=0)) for axis in self.points.T)
        return width, height

    def points_of(self, ends: Array) -> Array:
        """All points of the segments that have these ends."""
        segments = ends >> 1
        firsts = self.start[segments]
        return self.points[spans(firsts, self.start[segments + 1] - firsts)]

    def lines(self) -> Iterator[list[list[float]]]:
        """Each segment's points, as pairs that are rounded for writing."""
        points = self.points.astype(np.float64).round(3)
        return (points[first:stop].tolist() for first, stop in pairwise(self.start.tolist()))

    def point_at(self, ends: Array) -> Array:
        """The number of the point at each of these ends of segments."""
        # A segment's last point comes just before the first point of the next.
        is_last = ends & 1
        return self.start[(ends >> 1) + is_last] - is_last


class _LinkedByJumps(Segments):
    """The same segments with their jumps as further links, which keeps a scaffold in one line."""

    def __init__(self, segments: Segments, jumps: Ints) -> None:
        super().__init__(segments.graph)
        self.link_from = np.r_[self.link_from, jumps[:, 0]]
        self.link_to = np.r_[self.link_to, jumps[:, 1]]


class _Wires(NamedTuple):
    """The lines of the skeleton. Wire i runs through ``node[start[i]:start[i + 1]]``."""

    start: Longs
    node: Ints
    length: Array


def lay_out(segments: Segments, seed: int = 0, *, rough: bool = False) -> MapLayout:
    """The same graph and seed always give the same layout. A ``rough`` one comes sooner."""
    if not len(segments):
        return MapLayout(offsets_of(ints(0)), np.zeros((0, 2), np.float32), 0.0)
    progress("chains of bubbles")
    link_lengths = np.full(len(segments.link_from), 1.0 if segments.is_stranded else _ARC_LENGTH)
    found = find_jumps(segments.graph)
    jumps = np.column_stack([segments.entry[found.tail] ^ 1, segments.entry[found.head]])
    if len(jumps):
        segments = _LinkedByJumps(segments, jumps)
        link_lengths = np.r_[link_lengths, np.full(len(jumps), _JUMP_LENGTH)]
    lengths, bases_per_unit = _drawn_lengths(segments)
    pieces = _pieces_drawn(lengths)  # (segments,)
    start = offsets_of(pieces + 1)
    owner = np.repeat(np.arange(len(segments), dtype=np.int32), pieces + 1)  # (points,)
    piece_length = lengths / np.maximum(pieces, 1)
    along = (np.arange(len(owner)) - start[owner]) * piece_length[owner]  # (points,)
    reduction = reduce_to_ribbons(segments, lengths, link_lengths, owner, along)

    wires, wire_of = _skeleton(segments, lengths, reduction)
    rounds = _ROUGH_ROUNDS if rough else _ROUNDS
    nodes = _placed_nodes(wires, np.random.default_rng(seed % 2**64), rounds)
    _restore_lengths(wires, nodes, len(reduction.ribbons.first))
    places, normals = _on_wires(wires, nodes, wire_of[owner], reduction.along)
    sideways = reduction.across * normals

    progress("packing")
    grid = None if segments.is_stranded else grid_of(segments)
    places = packed_on_page(places + sideways, sideways, segments.components[owner], grid)
    points = np.column_stack([places.real, places.imag])  # (points, 2)
    points -= points.min(axis=0)
    return MapLayout(start, points.astype(np.float32), bases_per_unit, jumps)


def _drawn_lengths(segments: Segments) -> tuple[Array, float]:
    """Each segment's length on the map, and the bases that one unit stands for."""
    if not segments.is_stranded:
        return np.zeros(len(segments)), 0.0
    bases_per_unit = float(segments.bases.mean()) / _MEAN_LENGTH
    if bases_per_unit:
        bases_per_unit = max(bases_per_unit, 1 / _SHORTEST)
        lengths = segments.bases / bases_per_unit
    else:
        lengths = np.full(len(segments), _UNKNOWN_LENGTH)
    closes_ring = (segments.link_from ^ 1) == segments.link_to
    rings = segments.link_from[closes_ring] >> 1
    lengths[rings] = np.maximum(lengths[rings], _SHORTEST_RING)
    return np.maximum(lengths, _SHORTEST), bases_per_unit


def _pieces_drawn(lengths: Array) -> Longs:
    """In how many straight pieces each segment is drawn. A small graph can afford more."""
    piece_length = np.clip(lengths.sum() / _DRAWN_PIECES, _SHORTEST_PIECE, _LONGEST_PIECE)
    return np.ceil(lengths / piece_length).astype(np.int64)


def _skeleton(segments: Segments, lengths: Array, reduction: Reduction) -> tuple[_Wires, Ints]:
    """A wire for each ribbon and then for each segment on none, and each segment's wire."""
    ribbons = reduction.ribbons
    wire_of = reduction.ribbon_of[: len(segments)].copy()
    free = np.flatnonzero(wire_of == NO_RIBBON)
    wire_of[free] = len(ribbons.first) + np.arange(len(free))

    # Wires that meet at an end of a segment share a node. A plain vertex is one node in all.
    ends = np.r_[ribbons.first, 2 * free, ribbons.last, 2 * free + 1]  # (2 * wires,)
    _, outer_nodes = np.unique(ends if segments.is_stranded else ends >> 1, return_inverse=True)
    first_node, last_node = np.split(outer_nodes, 2)  # (wires,) each
    degree = np.bincount(outer_nodes)

    is_link = np.r_[ribbons.has_link & (ribbons.radius == 0), np.zeros(len(free), bool)]
    length = np.r_[ribbons.length, lengths[free]]  # (wires,)
    # A link is longer where many meet, which loosens a tangle.
    crowding = np.clip(degree[first_node] + degree[last_node] - 4, 1, _BUSIEST)
    length[is_link] *= np.sqrt(crowding)[is_link]

    pieces = np.maximum(np.round(np.sqrt(length) / 1.1), 1).astype(np.int64)  # (wires,)
    # A ribbon that comes back to its segment needs enough pieces to bend, and so does that.
    returning = np.flatnonzero((ribbons.first >> 1) == (ribbons.last >> 1))
    on_rings = np.r_[returning, wire_of[ribbons.first[returning] >> 1]]
    pieces[on_rings] = np.maximum(pieces[on_rings], np.minimum(length[on_rings], _PIECES_OF_A_RING))
    pieces[is_link] = 1

    start = offsets_of(pieces + 1)
    node = ints(start[-1], -1)
    node[start[:-1]] = first_node
    node[start[1:] - 1] = last_node
    inner = np.flatnonzero(node < 0)
    node[inner] = len(degree) + np.arange(len(inner))
    return _Wires(start, node, length), wire_of


def _placed_nodes(wires: _Wires, rng: np.random.Generator, rounds: int) -> Array:
    """A complex place for each node. Each piece of a wire is an edge of the stress layout."""
    pieces = np.diff(wires.start) - 1
    tails = np.delete(wires.node, wires.start[1:] - 1)  # (all pieces,)
    heads = np.delete(wires.node, wires.start[:-1])
    lengths = np.repeat(np.maximum(wires.length / pieces, 0.01), pieces)
    kept = tails != heads
    count = int(wires.node.max()) + 1
    return stress_layout(count, as_ints(tails[kept]), heads[kept], lengths[kept], rng, rounds)


def _restore_lengths(wires: _Wires, nodes: Array, ribbon_count: int) -> None:
    """A tangle stretches short segments. Restore them, so that only their links are stretched."""
    has_one_piece = np.diff(wires.start[ribbon_count:]) == 2
    short = ribbon_count + np.flatnonzero(has_one_piece)
    firsts = wires.node[wires.start[short]]
    lasts = wires.node[wires.start[short] + 1]
    drawn = nodes[lasts] - nodes[firsts]
    excess = drawn * (1 - wires.length[short] / np.maximum(np.abs(drawn), _TINY)) / 2
    nodes[firsts] += excess
    nodes[lasts] -= excess


def _on_wires(wires: _Wires, nodes: Array, wire: Ints, along: Array) -> tuple[Array, Array]:
    """Points on the Catmull-Rom spline through each wire's nodes, and the normals there.

    Point i lies ``along[i]`` from the start of the wire ``wire[i]``.
    """
    knots = _smoothed(nodes[wires.node], wires.start)
    chords = np.diff(knots)  # from each knot to the next
    slopes = _slopes(knots, chords, wires.start)
    # From knot k on, the spline is knots[k] + slopes[k]·t + squares[k]·t² + cubes[k]·t³.
    squares = 3 * chords - 2 * slopes[:-1] - slopes[1:]
    cubes = slopes[:-1] + slopes[1:] - 2 * chords

    pieces = (np.diff(wires.start) - 1)[wire]  # (points,)
    t = along / np.maximum(wires.length, _TINY)[wire] * pieces
    piece = np.clip(t.astype(np.int64), 0, pieces - 1)
    t -= piece
    knot = wires.start[wire] + piece
    slope = slopes[knot]
    square = squares[knot]
    cube = cubes[knot]
    heading = slope + t * (2 * square + 3 * t * cube)
    normal = 1j * heading / np.maximum(np.abs(heading), _TINY)
    return knots[knot] + t * (slope + t * (square + t * cube)), normal


def _slopes(knots: Array, chords: Array, start: Longs) -> Array:
    """The spline's slope at each knot. At a wire's end, it bends on as it did before."""
    slopes = np.gradient(knots)
    firsts = start[:-1]
    lasts = start[1:] - 1
    is_curved = lasts - firsts > 1
    slopes[firsts] = chords[firsts] + is_curved * (chords[firsts] - slopes[firsts + 1])
    slopes[lasts] = chords[lasts - 1] + is_curved * (chords[lasts - 1] - slopes[lasts - 1])
    return slopes


def _smoothed(knots: Array, start: Longs) -> Array:
    """Take the jitter out of each wire. Damping fourth differences leaves even bends alone."""
    is_inner = np.ones(len(knots), bool)
    is_inner[np.r_[start[:-1], start[:-1] + 1, start[1:] - 2, start[1:] - 1]] = False
    for _ in range(_SMOOTHINGS):
        knots[2:-2] -= is_inner[2:-2] * np.diff(knots, 4) / 16
    return knots
