"""Tips: short dead ends, which in an assembly are mostly errors near the end of a read."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from bubbles.core.arrays import Flags, Ints, Longs, ints, longs
from bubbles.core.graph import Adjacency, Graph
from bubbles.core.kernel import kernel

#: A dead end that adds more bases than this to its base is a branch in its own right.
LONGEST_TIP_BASES = 5000
#: So is one of more vertices than this, where lengths are unknown.
LONGEST_TIP = 10


class Tips(NamedTuple):
    """Unbranched dead ends that all point one way."""

    end: Ints  #: each tip's sink, or its source
    base: Ints  #: the vertex that it hangs from
    toward_base: Ints  #: for each vertex of a tip, the next one on the way to the base
    inside: Flags  #: the vertices of all tips
    size: Longs  #: of each tip, in a unit that compares tips with and without known lengths

    def path(self, row: int) -> list[int]:
        """One tip, from its end to its base."""
        path = [int(self.end[row])]
        while path[-1] != self.base[row]:
            path.append(int(self.toward_base[path[-1]]))
        return path


def find_tips(graph: Graph, *, inward: bool = False, most_bases: int = LONGEST_TIP_BASES) -> Tips:
    """Short dead ends that leave a fork, or with ``inward``, that enter a join from a source.

    Where every branch of a fork is a dead end, the longest is the graph's own end and no tip.

    >>> graph = Graph.from_arcs(["sa", "ab", "bt", "ax"])
    >>> graph.names_of(find_tips(graph).path(0))
    ['x', 'a']
    """
    count = graph.vertex_count
    onward, back = (graph.into, graph.out) if inward else (graph.out, graph.into)
    tips = Tips(ints(count), ints(count), ints(count), np.zeros(count, bool), longs(count))
    # Sizes are in tenths of a base, so that a vertex of unknown length is a tenth of the limit.
    sizes = added_bases(graph, inward) * LONGEST_TIP
    sizes[sizes == 0] = most_bases
    found = _collect_tips(onward, back, sizes, most_bases * LONGEST_TIP, longs(count), tips)
    return tips._replace(end=tips.end[:found], base=tips.base[:found], size=tips.size[:found])


def added_bases(graph: Graph, inward: bool) -> Longs:
    """What each vertex adds beyond its overlap toward the base: at least 1, or 0 if unknown."""
    lengths = graph.vertex_data.get("length")
    overlaps = graph.arc_data.get("overlap")
    if not isinstance(lengths, np.ndarray):
        return longs(graph.vertex_count)
    shared = longs(graph.vertex_count)
    if isinstance(overlaps, np.ndarray):  # A vertex of a dead end has only one such arc.
        shared[graph.tails if inward else graph.heads] = np.nan_to_num(overlaps).clip(0, 2**31)
    known = np.nan_to_num(lengths).clip(0, 2**31 - 1).astype(np.int64)
    return np.where(known > 0, np.maximum(known - shared, 1), 0)


@kernel
def _collect_tips(
    onward: Adjacency, back: Adjacency, sizes: Longs, limit: int, length: Longs, tips: Tips
) -> int:
    """Fill in the tips whose vertices' sizes add up to at most ``limit``, and count them.

    ``length`` becomes that of the dead end that starts at a vertex, or stays 0 if none does.
    """
    for end in range(len(length)):
        vertex = end
        size = 0
        onward_arcs = 0  # None leave the end itself, and one leaves each vertex behind it.
        while (
            onward.start[vertex + 1] - onward.start[vertex] == onward_arcs
            and back.start[vertex + 1] - back.start[vertex] == 1
        ):
            size += sizes[vertex]
            onward_arcs = 1
            length[vertex] = size
            tips.toward_base[vertex] = back.vertex[back.start[vertex]]
            vertex = tips.toward_base[vertex]
    found = 0
    for base in range(len(length)):
        longest = -1
        goes_on = False
        for place in range(onward.start[base], onward.start[base + 1]):
            branch = onward.vertex[place]
            if length[branch] == 0:
                goes_on = goes_on or branch != base
            elif longest < 0 or length[branch] > length[longest]:
                longest = branch
        for place in range(onward.start[base], onward.start[base + 1]):
            vertex = onward.vertex[place]
            if 0 < length[vertex] <= limit and (goes_on or vertex != longest):
                tips.size[found] = length[vertex]
                tips.inside[vertex] = True
                while onward.start[vertex] < onward.start[vertex + 1]:
                    vertex = onward.vertex[onward.start[vertex]]
                    tips.inside[vertex] = True
                tips.end[found] = vertex
                tips.base[found] = base
                found += 1
    return found
