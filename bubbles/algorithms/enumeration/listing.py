"""List every non-degenerate bubble, once each and lazily (Birmelé et al. 2012).

Birmelé et al. (2012), Efficient bubble enumeration in directed graphs.
https://doi.org/10.1007/978-3-642-34109-0_13
"""

from __future__ import annotations

from collections.abc import Iterator
from weakref import WeakKeyDictionary

import numpy as np

from bubbles.algorithms.blocks import Blocks, split_into_blocks
from bubbles.algorithms.bubble_stream import Detail, ResumableSearch, bubbles_of
from bubbles.algorithms.enumeration.blocking import blocking_search, new_blocking
from bubbles.algorithms.enumeration.first_arcs import Scope
from bubbles.algorithms.enumeration.look_ahead import guided_search, new_guided
from bubbles.algorithms.superbubbles.scan import find_superbubbles
from bubbles.core.arrays import ABSENT, Ints, as_ints, ints
from bubbles.core.bubble import Bubble
from bubbles.core.errors import OptionError
from bubbles.core.graph import Graph
from bubbles.core.parallel import HERE, Workers
from bubbles.core.work import progress

_preparations: WeakKeyDictionary[Graph, tuple[Blocks, Ints]] = WeakKeyDictionary()


def enumerate_bubbles(
    graph: Graph,
    *,
    source: int | None = None,
    target: int | None = None,
    max_arcs: int | None = None,
    both_strands: bool = False,
    workers: Workers = HERE,
) -> Iterator[Bubble[int]]:
    """Yield the bubbles by source, in vertex order, each with its earlier first arc in leg 0.

    ``max_arcs`` bounds each leg. Of a mirror pair that the options admit, only the bubble with the
    earlier source is listed, unless ``both_strands`` is set.

    >>> list(enumerate_bubbles(Graph.from_arcs(["sa", "st", "at"])))
    [Bubble((0, 1, 2), (0, 2))]
    """
    search = enumeration(graph, source, target, max_arcs, both_strands)
    return bubbles_of(search.batches(Detail.LEGS, workers))


def count_bubbles(
    graph: Graph,
    *,
    source: int | None = None,
    target: int | None = None,
    max_arcs: int | None = None,
    both_strands: bool = False,
    workers: Workers = HERE,
) -> int:
    """The length of that list, found without spelling any leg."""
    search = enumeration(graph, source, target, max_arcs, both_strands)
    return sum(batch.count for batch in search.batches(Detail.COUNT, workers))


def enumeration(
    graph: Graph, source: int | None, target: int | None, max_arcs: int | None, both_strands: bool
) -> ResumableSearch:
    if max_arcs is not None and max_arcs < 1:
        raise OptionError(f"A leg has at least one arc, so a bound of {max_arcs} admits none.")
    blocks, exits = _prepared(graph)
    wanted = np.diff(blocks.out.start) >= 2
    if source is not None:
        wanted &= blocks.vertex == source
    if target is not None:
        is_target = blocks.vertex == target
        joins = is_target & (np.diff(blocks.into.start) >= 2)
        wanted &= np.isin(blocks.block, blocks.block[joins]) & ~is_target
    sources = as_ints(np.flatnonzero(wanted))
    longest = min(max_arcs or graph.vertex_count, graph.vertex_count)
    scope = Scope(
        out=blocks.out,
        into=blocks.into,
        vertex=blocks.vertex,
        sources=sources,
        stop=exits[blocks.vertex[sources]],
        mirror=ints(0) if graph.mirror is None or both_strands else graph.mirror,
        symmetric=int(source is None and target is None),
        target=ABSENT if target is None else int(target),
        max_arcs=longest,
    )
    sizes = len(sources), "sources", graph.vertex_count, graph.arc_count
    if target is None and longest == graph.vertex_count:
        return ResumableSearch(blocking_search, scope, new_blocking, *sizes)
    return ResumableSearch(guided_search, scope, new_guided, *sizes)


def _prepared(graph: Graph) -> tuple[Blocks, Ints]:
    """The blocks, and the exit that belongs to each entrance. Kept with the graph."""
    if graph not in _preparations:
        # Blocks alone would leave a circular chain of small bubbles in one piece.
        found = find_superbubbles(graph, weak=True, both_strands=True)
        exits = ints(graph.vertex_count, ABSENT)
        exits[found.entrance] = found.exit
        progress("blocks")
        _preparations[graph] = split_into_blocks(graph), exits
    return _preparations[graph]
