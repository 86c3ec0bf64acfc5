"""Links whose stated overlap the two sequences do not bear out."""

from __future__ import annotations

import numpy as np

from bubbles.algorithms.nucleotides import Bases, base_at, base_count, bases_of
from bubbles.core.arrays import Flags, Ints, as_ints
from bubbles.core.graph import Graph
from bubbles.core.kernel import kernel
from bubbles.core.texts import Texts

#: Of a longer overlap only this many bases are compared, so that the time stays linear.
COMPARED = 1000


def too_long(graph: Graph) -> Flags:
    """The arcs whose overlap is longer than one of their ends."""
    if "length" not in graph.vertex_data:
        return np.zeros(graph.arc_count, bool)
    overlaps = _plain_overlaps(graph)
    lengths = np.asarray(graph.vertex_data["length"])
    ends = lengths[graph.tails], lengths[graph.heads]
    return ((ends[0] > 0) & (overlaps > ends[0])) | ((ends[1] > 0) & (overlaps > ends[1]))


def mismatched(graph: Graph) -> Flags:
    """The arcs whose tail does not end with the bases that their head begins with."""
    differs = np.zeros(graph.arc_count, bool)
    sequences = bases_of(graph)
    if sequences is not None and (overlaps := _plain_overlaps(graph)).any():
        work = int(np.minimum(overlaps, COMPARED).sum())
        _compare.sized(work)(sequences, graph.tails, graph.heads, overlaps, differs)
    return differs


def _plain_overlaps(graph: Graph) -> Ints:
    """The overlaps, with 0 for those that are alignments with gaps."""
    overlaps = np.maximum(graph.arc_data.get("overlap", np.zeros(graph.arc_count)), 0)
    if isinstance(cigars := graph.arc_data.get("cigar"), Texts):
        overlaps[cigars.lengths() > 0] = 0
    return as_ints(overlaps)


@kernel
def _compare(sequences: Bases, tails: Ints, heads: Ints, overlaps: Ints, differs: Flags) -> None:
    """Mark each arc whose two ends have different bases somewhere in their overlap."""
    for arc in range(len(tails)):
        start = base_count(sequences, tails[arc]) - overlaps[arc]
        if start >= 0 and base_count(sequences, heads[arc]) >= overlaps[arc]:
            for step in range(min(overlaps[arc], COMPARED)):
                # From both ends in turn, so that an arc and its mirror compare the same bases.
                place = step // 2 if step % 2 else overlaps[arc] - 1 - step // 2
                one = base_at(sequences, tails[arc], start + place)
                other = base_at(sequences, heads[arc], place)
                if one and other and one != other:
                    differs[arc] = True
                    break
