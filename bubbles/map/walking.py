"""A walk that grows by clicks on the map, where one line stands for both strands of a segment."""

from __future__ import annotations

from collections.abc import Sequence

from bubbles.algorithms.nucleotides import bases_of
from bubbles.algorithms.segments import Segments
from bubbles.algorithms.walks import ways_on
from bubbles.core.arrays import Ints, as_ints
from bubbles.core.errors import OptionError
from bubbles.core.graph import Graph
from bubbles.core.words import clipped

_LONGEST_NAME = 60


def extended(segments: Segments, walk: Sequence[int], segment: int) -> list[int]:
    """The walk with one more step, into a segment. If both strands would do, it is read forwards.

    A first click does not say which way the walk runs, so the second may turn it round.

    >>> graph = Graph.from_arrays(["a+", "a-", "b+", "b-"], [0, 3], [2, 1], mirror=[1, 0, 3, 2])
    >>> graph.names_of(extended(Segments(graph), [2], 0))
    ['b-', 'a-']
    """
    graph = segments.graph
    forward = int(segments.vertex[segment])
    if not walk:
        return [forward]
    strands = [forward]
    starts = [list(walk)]
    if graph.mirror is not None:
        strands.append(int(graph.mirror[forward]))
        if len(walk) == 1:
            starts.append([int(graph.mirror[walk[0]])])
    for start in starts:
        for vertex in strands:
            if graph.arc(start[-1], vertex) is not None:
                return [*start, vertex]
    name = clipped(segments.names[segment], _LONGEST_NAME)
    raise OptionError(f"The walk cannot go on to {name}. {ways_on(graph, walk[-1])}")


def have_sequences(graph: Graph, vertices: Sequence[int] | Ints) -> bool:
    """Whether all these vertices can be spelled."""
    bases = bases_of(graph)
    if bases is None:
        return False
    texts = as_ints(vertices) >> bases.stranded
    return bool((bases.offsets[texts + 1] > bases.offsets[texts]).all())
