"""Ultrabubbles, and the lengths of the walks through them.

The ultrabubbles are the weak superbubbles that are no hairpins, so the superbubble scan finds them
and puts each in topological order. A walk reaches the inside of one only by its entrance. So one
sweep from the outermost entrance measures all that nest, as differences.

A *place* is an index into that order.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from bubbles.algorithms.measures import arc_overlaps, has_overlaps, segment_lengths
from bubbles.algorithms.superbubbles.scan import Superbubbles, find_superbubbles
from bubbles.core.arrays import Array, Flags, Ints, Longs, ints, longs, offsets_of, spans
from bubbles.core.graph import Adjacency, Graph
from bubbles.core.kernel import kernel
from bubbles.variant_sites.snarls.tree import NO_ROW
from bubbles.variant_sites.spelling import base_counts, letters_of, spelled_vertices

#: More bases than any walk has.
FAR = 1 << 62
_ENDS = 2


class WalkLengths(NamedTuple):
    """For each ultrabubble, the bases strictly between its ends. Below 0, the ends overlap."""

    shortest: Longs
    longest: Longs
    is_indel: Flags  #: whether it has an empty allele and one other


class _Distances(NamedTuple):
    """For each place, the bases of the walks that come before it."""

    least: Longs  #: over all walks from the outermost entrance
    most: Longs  #: over the same walks
    #: At an exit, the least over the walks that take more than one link from the entrance.
    least_indirect: Longs
    arcs: Ints  #: how many arcs lead to the place


class _Order(NamedTuple):
    vertex: Ints  #: at each place
    place: Ints  #: of each vertex
    row: Ints  #: for each vertex, the ultrabubble that it is the entrance of, or NO_ROW


class Ultrabubbles:
    """Every ultrabubble, in both directions."""

    def __init__(self, graph: Graph) -> None:
        found = find_superbubbles(graph, weak=True, both_strands=True)
        if found.hairpin.any():
            found = found.select(~found.hairpin)
        self._graph = graph
        self._found: Superbubbles = found
        self._row = ints(graph.vertex_count, NO_ROW)  # By the entrance.
        self._row[found.entrance] = np.arange(len(found))

    def trivial_entrances(self) -> Ints:
        return self._found.entrance[self._found.size == _ENDS]

    def has_entrance(self, vertices: Ints) -> Flags:
        """Whether each snarl with one of these starts is an ultrabubble."""
        return self._row[vertices] != NO_ROW

    def interior(self) -> Flags:
        """The vertices that lie inside some ultrabubble."""
        found = self._found
        is_outermost = found.parent < 0
        places = spans(found.start[is_outermost] + 1, found.size[is_outermost] - _ENDS)
        marked = np.zeros(self._graph.vertex_count, bool)
        marked[found.order[places]] = True
        return marked

    def on_cycle(self) -> Flags:
        """The vertices that a walk can return to, which the scan has had to find too."""
        return self._found.partition.part > 0

    def measure(self, starts: Ints) -> WalkLengths:
        """Of the ultrabubbles with these starts. A segment of unknown length counts as one base."""
        found = self._found
        lengths = segment_lengths(self._graph)
        if not lengths.all():
            lengths = lengths.clip(1)
        rows = self._row[starts]
        distances = self._distances(rows, lengths)
        entrance_place = found.start[rows]
        exit_place = entrance_place + found.size[rows] - 1

        least_to_inside = distances.least[entrance_place] + lengths[starts]
        shortest = distances.least[exit_place] - least_to_inside
        longest = distances.most[exit_place] - distances.most[entrance_place] - lengths[starts]

        # With as many arcs as vertices, an ultrabubble is two legs that never branch.
        arcs_up_to = np.cumsum(distances.arcs, out=distances.arcs)
        has_two_walks = arcs_up_to[exit_place] - arcs_up_to[entrance_place] == found.size[rows]
        has_empty = (shortest <= 0) & (longest > shortest)
        is_indel = has_empty & has_two_walks
        if not has_overlaps(self._graph):
            # Several walks beside the empty one are still one allele, if they spell the same.
            shortest_other = distances.least_indirect[exit_place] - least_to_inside
            doubtful = np.flatnonzero(has_empty & ~has_two_walks & (shortest_other == longest))
            is_indel[doubtful] = self._spell_alike(
                rows[doubtful], longest[doubtful], distances.least
            )
        return WalkLengths(shortest, longest, is_indel)

    def _distances(self, rows: Ints, lengths: Longs) -> _Distances:
        """Sweep the outermost ultrabubbles that are, or hold, one of these rows."""
        found = self._found
        outermost = np.flatnonzero(found.parent < 0)
        is_needed = np.zeros(len(outermost), bool)
        is_needed[np.searchsorted(outermost, rows, "right") - 1] = True
        needed = outermost[is_needed]
        firsts = found.start[needed]
        lasts = firsts + found.size[needed] - 1
        count = len(found.order)
        distances = _Distances(longs(count), longs(count), longs(count), ints(count))
        order = _Order(found.order, found.position, self._row)
        overlaps = arc_overlaps(self._graph)
        _sweep(self._graph.out, overlaps, lengths, order, firsts, lasts, distances)
        return distances

    def _spell_alike(self, rows: Ints, lengths: Longs, bases_before: Longs) -> Array:
        """Whether all walks that are not empty spell one text, given that they have one length.

        Each segment then has one offset in that text. All write their letters there, and then
        check that no other has written something else.
        """
        found = self._found
        letters = letters_of(self._graph)
        if letters is None or not len(rows):
            return np.zeros(len(rows), bool)
        first_inside = found.start[rows] + 1
        inside_count = found.size[rows] - _ENDS

        # For each vertex inside:
        places = spans(first_inside, inside_count)
        vertices = found.order[places]
        site = np.repeat(np.arange(len(rows)), inside_count)
        letter_count = base_counts(letters, vertices)
        offset = bases_before[places] - bases_before[first_inside][site]

        # For each of their letters:
        targets = spans(offsets_of(lengths)[site] + offset, letter_count)
        own = spelled_vertices(letters, vertices).data
        texts = np.zeros(lengths.sum(), np.uint8)
        texts[targets] = own

        is_alike = np.ones(len(rows), bool)
        is_alike[np.repeat(site, letter_count)[texts[targets] != own]] = False
        is_alike[site[letter_count == 0]] = False
        return is_alike


@kernel
def _sweep(
    out: Adjacency,
    overlaps: Ints,
    lengths: Longs,
    order: _Order,
    firsts: Ints,
    lasts: Ints,
    distances: _Distances,
) -> None:
    """Relax the arcs of each outermost ultrabubble in topological order."""
    for outermost in range(len(firsts)):
        last = lasts[outermost]
        for here in range(firsts[outermost], last):
            tail = order.vertex[here]
            for arc in range(out.start[tail], out.start[tail + 1]):
                head = out.vertex[arc]
                # The vertex at which a circular genome is cut has a second place, as an exit.
                there = last if head == order.vertex[last] else order.place[head]
                if distances.arcs[there] == 0:
                    distances.least[there] = FAR
                    distances.least_indirect[there] = FAR
                    distances.most[there] = -FAR
                distances.arcs[there] += 1
                added = lengths[tail] - overlaps[arc]
                least = distances.least[here] + added
                distances.least[there] = min(distances.least[there], least)
                distances.most[there] = max(distances.most[there], distances.most[here] + added)
                if order.row[tail] == NO_ROW:
                    distances.least_indirect[there] = min(distances.least_indirect[there], least)
