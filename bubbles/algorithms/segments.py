"""A graph as its user counts it: one segment for both strands, and one link for both arcs."""

from __future__ import annotations

from functools import cached_property
from typing import NamedTuple

import numpy as np

from bubbles.algorithms.components import weak_labels
from bubbles.core.arrays import Array, Ints, Longs, as_ints, ints, longs, offsets_of, spans
from bubbles.core.graph import Graph, group_by
from bubbles.core.texts import Texts

_PLUS, _MINUS = b"+-"


def segments_at(ends: Array) -> Array:
    """The segment to which each end belongs."""
    return ends >> 1


def opposite_ends(ends: Array) -> Array:
    """The other end of each end's segment."""
    return ends ^ 1


class Segments:
    """Segment i starts at the end 2i, and finishes at the end 2i + 1. A link joins two ends.

    In a graph that is not doubled, each vertex is a segment and each arc a link.

    >>> graph = Graph.from_arrays(["a+", "a-", "b+", "b-"], [0, 2], [3, 1], mirror=[1, 0, 3, 2])
    >>> segments = Segments(graph)
    >>> list(segments.names), segments.link_from.tolist(), segments.link_to.tolist()
    (['a', 'b'], [1], [3])
    """

    def __init__(self, graph: Graph) -> None:
        self.graph = graph
        vertices = np.arange(graph.vertex_count, dtype=np.int32)
        mirror = vertices if graph.mirror is None else graph.mirror
        first = vertices[vertices <= mirror]
        is_minus = (self._last_bytes[first] == _MINUS) & (self._last_bytes[mirror[first]] == _PLUS)
        #: For each segment, the vertex that reads it forwards.
        self.vertex: Ints = np.where(is_minus, mirror[first], first)
        #: For each vertex, the end by which it enters its segment. It leaves by ``entry ^ 1``.
        self.entry = ints(graph.vertex_count)
        self.entry[mirror[self.vertex]] = np.arange(1, 2 * len(first), 2)
        self.entry[self.vertex] = np.arange(0, 2 * len(first), 2)
        leaving = self.entry[graph.tails] ^ 1
        entering = self.entry[graph.heads]
        is_own_mirror = mirror == vertices
        kept = (leaving <= entering) | is_own_mirror[graph.tails] | is_own_mirror[graph.heads]
        self.link_from: Ints = leaving[kept]
        self.link_to: Ints = entering[kept]

    def __len__(self) -> int:
        return len(self.vertex)

    @property
    def is_stranded(self) -> bool:
        return self.graph.mirror is not None

    @property
    def nouns(self) -> tuple[str, str]:
        """What the user calls one, and several."""
        return ("segment", "segments") if self.is_stranded else ("vertex", "vertices")

    def of(self, vertices: Array | list[int] | tuple[int, ...]) -> Ints:
        """The segment of each of these vertices."""
        return self.entry[as_ints(vertices)] >> 1

    def vertices_entering(self, ends: Array) -> Ints:
        """The vertex that enters its segment by each of these ends."""
        forwards = self.vertex[ends >> 1]
        mirror = self.graph.mirror
        return forwards if mirror is None else np.where(ends & 1, mirror[forwards], forwards)

    @cached_property
    def names(self) -> Texts:
        """The names without their strands."""
        names = self.graph.names
        if self.graph.mirror is None:
            return names
        last, other = (self._last_bytes[v] for v in (self.vertex, self.graph.mirror[self.vertex]))
        lengths = names.lengths()[self.vertex] - ((last == _PLUS) & (other == _MINUS))
        return Texts(names.data[spans(names.offsets[self.vertex], lengths)], offsets_of(lengths))

    @cached_property
    def bases(self) -> Longs:
        """Each segment's length, or 0 if it is unknown."""
        lengths = self.numbers("length")
        if lengths is None:
            return longs(len(self))
        return np.where((lengths > 0) & (lengths < 2**53), lengths, 0).astype(np.int64)

    def numbers(self, column: str) -> Array | None:
        """A numeric column of the vertices, with one float a segment."""
        values = self.graph.vertex_data.get(column)
        if not isinstance(values, np.ndarray) or values.dtype.kind not in "iuf":
            return None
        return values[self.vertex].astype(np.float64)

    @cached_property
    def degrees(self) -> Longs:
        """How many links each end has."""
        return np.bincount(np.r_[self.link_from, self.link_to], minlength=2 * len(self))

    @cached_property
    def components(self) -> Ints:
        """Each segment's connected component, numbered by first segment."""
        return weak_labels(group_by(len(self), self.link_from >> 1, self.link_to >> 1)[0])

    @cached_property
    def _last_bytes(self) -> Array:
        names = self.graph.names
        last = np.zeros(len(names), np.uint8)
        has_bytes = names.lengths() > 0
        last[has_bytes] = names.data[names.offsets[1:][has_bytes] - 1]
        return last


class Summary(NamedTuple):
    segments: int
    links: int
    #: The sum of the segments' lengths, overlaps included. None if the file gives no length.
    bases: int | None
    n50: int | None
    components: int
    #: Components that are one unbranched ring, of one segment or several.
    circular_contigs: int
    #: Ends of segments that have no link.
    dead_ends: int


def summarise(segments: Segments) -> Summary:
    components = segments.components
    degrees = segments.degrees
    count = int(components.max(initial=-1)) + 1
    not_rings = np.unique(components[np.flatnonzero(degrees != 1) >> 1])
    bases = int(segments.bases.sum())
    return Summary(
        len(segments),
        len(segments.link_from),
        bases or None,
        n50(segments.bases) if bases else None,
        count,
        count - len(not_rings),
        int(np.count_nonzero(degrees == 0)),
    )


def n50(lengths: Array) -> int:
    """The greatest length such that segments at least that long hold half of all bases.

    >>> n50(np.array([2, 3, 4, 9]))
    9
    """
    falling = np.sort(lengths)[::-1]
    totals = np.cumsum(falling)
    return int(falling[np.searchsorted(2 * totals, totals[-1])])
