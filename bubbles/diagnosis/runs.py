"""The unbranched runs of a graph, each of which can become one segment.

A run never reaches across a place that something else refers to: the end of a path, a jump, or the
end of an rGFA's stable sequence. So every path passes a run whole, and spells the same afterwards.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from bubbles.algorithms.measures import arc_overlaps, segment_lengths
from bubbles.algorithms.segments import Segments
from bubbles.algorithms.strands import mirror_arcs
from bubbles.core import tags
from bubbles.core.arrays import Array, Flags, Ints, Longs, as_ints, ints, longs
from bubbles.core.graph import Graph
from bubbles.core.kernel import kernel
from bubbles.core.texts import StrandedSequences, Texts
from bubbles.core.words import counted
from bubbles.core.work import PYTHON_STEP, spend
from bubbles.diagnosis import overlaps
from bubbles.formats.jumps import find_jumps

_NONE = -1


class Runs(NamedTuple):
    """Run i is ``part[start[i]:start[i + 1]]``. Of a run and its mirror image, one is listed."""

    start: Longs
    part: Ints
    #: For each run, its lowest vertex, whose number the merged one takes.
    heir: Ints
    #: For each part, the arc from the part before it, or −1 at the start of a run.
    arc_in: Ints
    #: Sentences on what merging cannot keep.
    notes: tuple[str, ...] = ()

    @property
    def inner_arcs(self) -> Ints:
        return self.arc_in[self.arc_in != _NONE]


def find_runs(graph: Graph) -> Runs:
    """The longest runs of two vertices or more. A ring keeps the arc into its lowest vertex.

    >>> runs = find_runs(Graph.from_arcs(["ab", "bc", "ca", "xy", "xz"]))
    >>> runs.start.tolist(), runs.part.tolist()
    ([0, 3], [0, 1, 2])
    """
    count = graph.vertex_count
    spend(count + graph.arc_count)
    arcs = np.flatnonzero(_can_be_merged(graph))
    following = ints(count, _NONE)
    following[graph.tails[arcs]] = graph.heads[arcs]
    preceding = ints(count, _NONE)
    preceding[graph.heads[arcs]] = graph.tails[arcs]
    runs = Runs(longs(count + 1), ints(count), ints(count), ints(0))
    is_taken = np.zeros(count, bool)
    found = _collect_runs(
        following, preceding, mirror_or_self(graph), is_taken, runs.start, runs.part, runs.heir
    )
    start = runs.start[: found + 1]
    part = runs.part[: start[-1]]
    # Each part but the last has one arc, which is the first in its row.
    arc_in = np.roll(graph.out.start[part], 1)
    arc_in[start[:-1]] = _NONE
    runs = Runs(start, part, runs.heir[:found], arc_in)
    return runs._replace(notes=tuple(_notes(graph, runs)))


def mirror_or_self(graph: Graph) -> Ints:
    """Each vertex's other strand, or itself in a graph without strands."""
    return as_ints(np.arange(graph.vertex_count)) if graph.mirror is None else graph.mirror


def on_both_strands(graph: Graph, vertices: Ints) -> Array:
    return vertices if graph.mirror is None else np.r_[vertices, graph.mirror[vertices]]


def vertex_lengths(graph: Graph) -> Longs:
    """The bases of each vertex, or 0 if they are unknown."""
    return segment_lengths(graph) if "length" in graph.vertex_data else _sequence_lengths(graph)


def _sequence_lengths(graph: Graph) -> Longs:
    column = graph.vertex_data.get("sequence")
    if isinstance(column, StrandedSequences):
        return np.repeat(column.forward.lengths(), 2)
    return column.lengths() if isinstance(column, Texts) else longs(graph.vertex_count)


def _can_be_merged(graph: Graph) -> Flags:
    """The arcs that may lie inside a run. An arc and its mirror get the same answer."""
    tails = graph.tails
    heads = graph.heads
    mirror = mirror_or_self(graph)
    can_merge = (graph.out_degrees[tails] == 1) & (graph.in_degrees[heads] == 1) & (tails != heads)
    if graph.mirror is not None:
        is_own_mirror = mirror == np.arange(graph.vertex_count)
        can_merge &= (mirror[tails] != heads) & ~is_own_mirror[tails] & ~is_own_mirror[heads]
    # Bases that are known would be lost in a segment with some that are not.
    for is_known in vertex_lengths(graph) > 0, _sequence_lengths(graph) > 0:
        can_merge &= is_known[tails] == is_known[heads]
    lengths = vertex_lengths(graph)
    can_merge &= (arc_overlaps(graph) <= np.minimum(lengths[tails], lengths[heads])) | (
        lengths[tails] == 0
    )
    can_merge &= _continues_stable_sequence(graph)
    jumps = find_jumps(graph)
    can_merge &= ~np.isin(tails, np.r_[jumps.tail, mirror[jumps.head]])
    can_merge &= ~_would_change_a_path(graph, can_merge)
    if graph.mirror is not None:
        arcs = np.flatnonzero(can_merge)
        can_merge[arcs] = can_merge[mirror_arcs(graph, arcs)]
    return can_merge


def _continues_stable_sequence(graph: Graph) -> Flags:
    """In an rGFA, the arcs whose head follows their tail on one sequence. Elsewhere, all arcs."""
    if graph.mirror is None or not {"SN", "SO"} <= set(tags.tag_names(graph)):
        return np.ones(graph.arc_count, bool)
    offset = tags.tag_numbers(graph, "SO")
    _, sequence = np.unique(list(tags.tag_texts(graph, "SN")), return_inverse=True)
    is_reversed = Segments(graph).entry % 2 == 1
    tails = graph.tails
    heads = graph.heads
    earlier = np.where(is_reversed[tails], heads, tails)
    later = np.where(is_reversed[tails], tails, heads)
    follows = offset[earlier] + vertex_lengths(graph)[earlier] == offset[later]
    follows &= (sequence[tails] == sequence[heads]) & (is_reversed[tails] == is_reversed[heads])
    return follows | (np.isnan(offset[tails]) & np.isnan(offset[heads]))


def _would_change_a_path(graph: Graph, can_merge: Flags) -> Flags:
    """The arcs beside which a path starts, ends or breaks, and those that it takes inexactly."""
    count = graph.vertex_count
    following = ints(count, _NONE)
    following[graph.tails[can_merge]] = graph.heads[can_merge]
    is_first = np.zeros(count, bool)
    is_last = np.zeros(count, bool)
    is_passed = np.zeros(count, bool)  # whether a path goes on from a vertex by such an arc
    for path in graph.paths.values():
        spend(len(path))
        goes_on = following[path[:-1]] == path[1:]
        is_passed[path[:-1][goes_on]] = True
        is_last[path[:-1][~goes_on]] = True
        is_first[path[1:][~goes_on]] = True
        is_first[path[:1]] = True
        is_last[path[-1:]] = True
    would_change = is_last[graph.tails] | is_first[graph.heads]
    if graph.mirror is not None and graph.paths:
        # The two strands spell an inexact overlap differently, and one segment can hold only one.
        taken = np.flatnonzero(can_merge & is_passed[graph.tails])
        would_change[taken] |= _are_inexact(graph, taken)
    return would_change


def _are_inexact(graph: Graph, arcs: Array) -> Flags:
    """Whether the tail of each arc fails to end with just the bases that its head starts with."""
    shared = arc_overlaps(graph)[arcs]
    is_inexact = shared != arc_overlaps(graph)[mirror_arcs(graph, arcs)]
    sequences = graph.vertex_data.get("sequence")
    if sequences is None:
        return is_inexact
    for row in np.flatnonzero(shared).tolist():
        spend(PYTHON_STEP)
        tail = str(sequences[int(graph.tails[arcs[row]])])
        head = str(sequences[int(graph.heads[arcs[row]])])
        is_inexact[row] |= not tail.endswith(head[: shared[row]])
    return is_inexact


def _notes(graph: Graph, runs: Runs) -> Iterator[str]:
    inner = runs.inner_arcs
    is_inexact = overlaps.mismatched(graph)[inner]
    if isinstance(cigars := graph.arc_data.get("cigar"), Texts):
        is_inexact |= (cigars.lengths()[inner] > 0) & (arc_overlaps(graph)[inner] > 0)
    if is_inexact.any():
        inexact = counted(int(is_inexact.sum()), "overlap")
        yield f"In {inexact} whose two sides differ, the bases of the earlier segment stay."
    if (records := tags.raw_column(graph.vertex_data, tags.RECORDS)) is not None:
        texts = records.take(on_both_strands(graph, runs.part))
        lines = [line for text in texts for line in text.split("\n") if line]
        if lost := sum(not line.startswith("J\t") for line in lines):
            yield f"Leaves out {counted(lost, 'line')} of GFA with a place on a merged segment."


@kernel
def _collect_runs(
    following: Ints,
    preceding: Ints,
    mirror: Ints,
    is_taken: Flags,
    start: Longs,
    part: Ints,
    heir: Ints,
) -> int:
    """Fill the last three arrays with the run through each vertex in turn, and count the runs."""
    found = 0
    filled = 0
    for lowest in range(len(following)):
        if is_taken[lowest] or (following[lowest] == _NONE and preceding[lowest] == _NONE):
            continue
        vertex = lowest
        while preceding[vertex] != _NONE:
            vertex = preceding[vertex]
            if vertex == lowest:
                break
        while vertex != _NONE and not is_taken[vertex]:
            is_taken[vertex] = True
            is_taken[mirror[vertex]] = True
            part[filled] = vertex
            filled += 1
            vertex = following[vertex]
        heir[found] = lowest
        found += 1
        start[found] = filled
    return found
