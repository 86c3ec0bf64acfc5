"""A size that no generator of a graph can go below.

A constrained sum is a sum of arc sets over GF(2). So every generator spans the same space, that of
all bubbles, and has at least as many bubbles as that space has dimensions.
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from bubbles.algorithms.bubble_stream import Batch, Detail
from bubbles.algorithms.components import weak_components
from bubbles.algorithms.generators.trees import TreeGenerator
from bubbles.core.arrays import ABSENT, Ints, ints, offsets_of
from bubbles.core.graph import Graph, find_arcs
from bubbles.core.work import PYTHON_STEP, progress, spend

# The work after which the bound is given up, and what each arc adds to that: about a second.
_MOST_WORK = 200_000_000
_MOST_WORK_AN_ARC = 200
# Adding two vectors takes one more step of Python for so many bits.
_BITS_A_STEP = 4000


def generator_lower_bound(graph: Graph) -> int | None:
    """The rank of a generator over GF(2), or None where that would take long.

    Give each vertex to the first tree that holds it. A non-tree arc inside one of those parts
    closes a bubble that has no other, which adds 1 to the rank. Only the arcs that cross from one
    part into another are left to eliminate over, and a flow graph has none.

    >>> generator_lower_bound(Graph.from_arcs(["xa", "xb", "ya", "yb", "at", "bt"]))
    2
    """
    generator = TreeGenerator(graph, "bfs")
    progress("a lower bound")
    crosses = generator.tree_of[graph.tails] != generator.tree_of[graph.heads]
    crossings = int(np.count_nonzero(crosses))
    trees = len(generator.roots)
    inside = graph.arc_count - crossings - (graph.vertex_count - trees)
    components = int(weak_components(graph).max(initial=ABSENT)) + 1
    # The rank is at most that of all cycles, whatever their directions.
    most = crossings - (trees - components)
    if most == 0:
        return inside

    bit_of_arc = ints(graph.arc_count, ABSENT)
    bit_of_arc[crosses] = np.arange(crossings)
    #: Independent vectors, by their highest bit.
    basis: dict[int, int] = {}
    work_left = _MOST_WORK + _MOST_WORK_AN_ARC * graph.arc_count
    steps_a_sum = 1 + crossings // _BITS_A_STEP
    for batch, work, _ in generator.search.steps(Detail.LEGS):
        work_left -= work + PYTHON_STEP // 5 * len(batch.vertices)
        for vector in _vectors(generator, batch, bit_of_arc):
            sums = 10
            while vector and (known := basis.get(vector.bit_length())):
                vector ^= known
                sums += 1
            if vector:
                basis[vector.bit_length()] = vector
            if len(basis) == most:
                return inside + most
            work_left -= PYTHON_STEP * steps_a_sum * sums
            spend(PYTHON_STEP * steps_a_sum * sums)
            if work_left < 0:
                return None
        if work_left < 0:
            return None
    return inside + len(basis)


def _vectors(generator: TreeGenerator, batch: Batch, bit_of_arc: Ints) -> Iterator[int]:
    """The crossing arcs of each bubble that has some, as the bits of a number."""
    found_rows = []
    found_bits = []
    for leg in (0, 1):
        vertices, sizes = batch.leg_column(leg)
        parts = generator.tree_of[vertices]
        rows = np.repeat(np.arange(len(sizes)), sizes)
        steps = np.flatnonzero((parts[:-1] != parts[1:]) & (rows[:-1] == rows[1:]))
        found_rows.append(rows[steps])
        found_bits.append(
            bit_of_arc[find_arcs(generator.graph, vertices[steps], vertices[steps + 1])]
        )
    rows = np.concatenate(found_rows)
    bits = np.concatenate(found_bits)[np.argsort(rows, kind="stable")]
    sizes = np.bincount(rows)
    starts = offsets_of(sizes)[:-1]
    # Thousands of bubbles can share their crossings, so repeats go while they are still in arrays.
    for size in np.unique(sizes[sizes > 0]).tolist():
        table = bits[starts[sizes == size, None] + np.arange(size)]
        table = table[np.lexsort(table.T)]
        is_new = np.r_[True, (table[1:] != table[:-1]).any(axis=1)]
        for crossings in table[is_new].tolist():
            yield sum(1 << bit for bit in crossings)
