"""Ultrabubbles, and the lengths of the walks through them.

The ultrabubbles are the weak superbubbles that are no hairpins, so the superbubble scan finds them
and puts each in topological order. A walk reaches the inside of one only by its entrance. So one
sweep from the outermost entrance measures all that nest, as differences.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from bubbles.algorithms.measures import arc_overlaps, has_overlaps, segment_lengths
from bubbles.algorithms.superbubbles.scan import Superbubbles, find_superbubbles
from bubbles.core.arrays import Array, Flags, Ints, Longs, ints, longs, offsets_of, spans
from bubbles.core.graph import Adjacency, Graph
from bubbles.core.kernel import kernel
from bubbles.variant_sites.spelling import base_counts, letters_of, spelled_vertices

_FAR = 1 << 62


class _Distances(NamedTuple):
    """For each place in the superbubbles' order, the bases of the walks that come before it."""

    least: Longs  #: over all walks from the outermost entrance
    most: Longs  #: over the same walks
    #: At an exit, the least over the walks that take more than one link from the entrance.
    least_indirect: Longs
    arcs: Ints  #: how many arcs lead to the place


class Ultrabubbles:
    """Every ultrabubble, in both directions."""

    def __init__(self, graph: Graph) -> None:
        self._graph = graph
        found = find_superbubbles(graph, weak=True, both_strands=True)
        self._found: Superbubbles = found.select(~found.hairpin) if found.hairpin.any() else found
        self._row = ints(graph.vertex_count, -1)
        self._row[self._found.entrance] = np.arange(len(self._found))

    def trivial_entrances(self) -> Ints:
        return self._found.entrance[self._found.size == 2]

    def has_entrance(self, vertices: Ints) -> Flags:
        """Whether each snarl with one of these starts is an ultrabubble."""
        return self._row[vertices] >= 0

    def interior(self) -> Flags:
        """The vertices that lie inside some ultrabubble."""
        found = self._found
        outermost = found.parent < 0
        marked = np.zeros(self._graph.vertex_count, bool)
        marked[found.order[spans(found.start[outermost] + 1, found.size[outermost] - 2)]] = True
        return marked

    def on_cycle(self) -> Flags:
        """The vertices that a walk can return to, which the scan has had to find too."""
        return self._found.partition.part > 0

    def measure(self, starts: Ints) -> tuple[Longs, Longs, Flags]:
        """The shortest and longest allele of each, and whether it has an empty one and one other.

        A segment of unknown length counts as one base.
        """
        found, graph = self._found, self._graph
        lengths, room = segment_lengths(graph), len(found.order)
        lengths = lengths if lengths.all() else lengths.clip(1)
        rows = self._row[starts]
        first, last = found.start[rows], found.start[rows] + found.size[rows] - 1
        outermost = np.flatnonzero(found.parent < 0)
        is_needed = np.zeros(len(outermost), bool)
        is_needed[np.searchsorted(outermost, rows, "right") - 1] = True
        firsts = found.start[outermost[is_needed]]
        lasts = firsts + found.size[outermost[is_needed]] - 1
        far = _Distances(longs(room), longs(room), longs(room), ints(room))
        order = _Order(found.order, found.position, self._row)
        _sweep(graph.out, arc_overlaps(graph), lengths, order, firsts, lasts, far)

        shortest = far.least[last] - far.least[first] - lengths[starts]
        longest = far.most[last] - far.most[first] - lengths[starts]
        arcs = np.cumsum(far.arcs, out=far.arcs)
        has_two_walks = arcs[last] - arcs[first] == found.size[rows]
        has_empty = (shortest <= 0) & (longest > shortest)
        is_indel = has_empty & has_two_walks
        if not has_overlaps(graph):
            others = far.least_indirect[last] - far.least[first] - lengths[starts]
            alike = np.flatnonzero(has_empty & ~has_two_walks & (others == longest))
            is_indel[alike] = self._spell_alike(rows[alike], longest[alike], far.least)
        return shortest, longest, is_indel

    def _spell_alike(self, rows: Ints, lengths: Longs, before: Longs) -> Array:
        """Whether all walks that are not empty spell one text, given that they have one length.

        Each segment then has one place in that text. All write their letters there, and check them.
        """
        found, letters = self._found, letters_of(self._graph)
        if letters is None or not len(rows):
            return np.zeros(len(rows), bool)
        first, sizes = found.start[rows] + 1, found.size[rows] - 2
        places, site = spans(first, sizes), np.repeat(np.arange(len(rows)), sizes)
        counts = base_counts(letters, found.order[places])
        begins = offsets_of(lengths)[site] + before[places] - before[first][site]
        targets, own = spans(begins, counts), spelled_vertices(letters, found.order[places]).data
        text = np.zeros(lengths.sum(), np.uint8)
        text[targets] = own
        doubtful = np.append(np.repeat(site, counts)[text[targets] != own], site[counts == 0])
        return np.bincount(doubtful, minlength=len(rows)) == 0


class _Order(NamedTuple):
    vertex: Ints  #: at each place
    place: Ints  #: of each vertex
    row: Ints  #: for each vertex, the ultrabubble that it is the entrance of, or −1


@kernel
def _sweep(
    out: Adjacency,
    overlaps: Ints,
    lengths: Longs,
    order: _Order,
    firsts: Ints,
    lasts: Ints,
    far: _Distances,
) -> None:
    """Relax the arcs of each outermost ultrabubble in topological order."""
    for outermost in range(len(firsts)):
        first, last = firsts[outermost], lasts[outermost]
        for here in range(first, last):
            tail = order.vertex[here]
            for arc in range(out.start[tail], out.start[tail + 1]):
                head = out.vertex[arc]
                # The vertex at which a circular genome is cut has a second place, as an exit.
                there = last if head == order.vertex[last] else order.place[head]
                added = lengths[tail] - overlaps[arc]
                if far.arcs[there] == 0:
                    far.least[there] = far.least_indirect[there] = _FAR
                    far.most[there] = -_FAR
                far.least[there] = min(far.least[there], far.least[here] + added)
                far.most[there] = max(far.most[there], far.most[here] + added)
                far.arcs[there] += 1
                if order.row[tail] < 0:
                    least = min(far.least_indirect[there], far.least[here] + added)
                    far.least_indirect[there] = least
