"""List every non-degenerate bubble, once each and lazily (Birmelé et al. 2012).

Birmelé et al. (2012), Efficient bubble enumeration in directed graphs.
https://doi.org/10.1007/978-3-642-34109-0_13
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from bubbles.algorithms.blocks import Blocks, split_into_blocks
from bubbles.algorithms.bubble_stream import Batch, Detail, ResumableSearch, bubbles_of
from bubbles.algorithms.enumeration.blocking import blocking_search, new_blocking
from bubbles.algorithms.enumeration.distances import no_weights, unmeasured, weights_in_bases
from bubbles.algorithms.enumeration.first_arcs import Scope
from bubbles.algorithms.enumeration.look_ahead import guided_search, new_guided
from bubbles.algorithms.enumeration.steering import no_steering, steering_to
from bubbles.algorithms.measures import segment_lengths
from bubbles.algorithms.ordered_blocks import OrderedBlocks
from bubbles.algorithms.superbubbles.scan import find_superbubbles
from bubbles.core.arrays import ABSENT, Flags, Ints, as_ints, ints
from bubbles.core.bubble import Bubble
from bubbles.core.errors import OptionError
from bubbles.core.graph import Graph
from bubbles.core.parallel import HERE, Workers
from bubbles.core.words import vertex_name
from bubbles.core.work import progress

# Kernels add to a bound, and must stay within 63 bits.
_MOST_BASES = 2**61


class BubbleFilter(NamedTuple):
    """Which bubbles are wanted. The bounds hold for each leg."""

    source: int | None = None
    target: int | None = None
    max_arcs: int | None = None
    #: Otherwise, of a mirror pair that the filter admits, only that with the earlier source counts.
    both_strands: bool = False
    #: The most bases strictly between the ends.
    max_bases: int | None = None

    @property
    def admits_every_image(self) -> bool:
        """Whether each bubble's mirror image passes too. Otherwise only a hairpin's does."""
        return self.source is None and self.target is None


ALL_BUBBLES = BubbleFilter()


class Prepared(NamedTuple):
    """What every search of one graph starts from."""

    blocks: Blocks
    exits: Ints  #: the exit of the superbubble that each vertex opens, or ``ABSENT``


_preparations: WeakKeyDictionary[Graph, Prepared] = WeakKeyDictionary()


def enumerate_bubbles(
    graph: Graph,
    *,
    source: int | None = None,
    target: int | None = None,
    max_arcs: int | None = None,
    both_strands: bool = False,
    max_bases: int | None = None,
) -> Iterator[Bubble[int]]:
    """Yield the bubbles by source, in vertex order, each with its earlier first arc in leg 0.

    >>> list(enumerate_bubbles(Graph.from_arcs(["sa", "st", "at"])))
    [Bubble((0, 1, 2), (0, 2))]
    """
    wanted = BubbleFilter(source, target, max_arcs, both_strands, max_bases)
    return bubbles_of(bubble_batches(graph, wanted, Detail.LEGS))


def bubble_batches(
    graph: Graph, wanted: BubbleFilter, detail: Detail, workers: Workers = HERE
) -> Iterator[Batch]:
    """The same list in arrays. A filter that makes no sense is refused before the first batch."""
    search = search_of(graph, scope_of(graph, wanted))
    if wanted.target is None or wanted.max_arcs is None:
        return search.batches(detail, workers)
    return _steered_when_stuck(graph, search, detail, workers)


def _steered_when_stuck(
    graph: Graph, search: ResumableSearch, detail: Detail, workers: Workers
) -> Iterator[Batch]:
    """A table can cost more than the whole list, so it waits for a quota that finds no bubble.

    The steered search then starts again, and passes over what has been listed.
    """
    listed = 0
    for batch, _, done in search.steps(detail, workers):
        if batch.count == 0 and done < search.units:
            break
        listed += batch.count
        yield batch
    else:
        return
    scope = search.ground
    ordered = OrderedBlocks(graph, prepared(graph).blocks)
    scope = scope._replace(steering=steering_to(ordered, scope.target, scope.max_arcs))
    for batch in replace(search, ground=scope).batches(detail, workers):
        repeated = min(listed, batch.count)
        listed -= repeated
        yield batch.after(repeated)


def search_of(graph: Graph, scope: Scope) -> ResumableSearch:
    sizes = len(scope.sources), "sources", graph.vertex_count, graph.arc_count
    is_bounded = scope.max_arcs < graph.vertex_count or scope.max_bases != ABSENT
    if scope.target == ABSENT and not is_bounded:
        return ResumableSearch(blocking_search, scope, new_blocking, *sizes)
    return ResumableSearch(guided_search, scope, new_guided, *sizes)


def scope_of(graph: Graph, wanted: BubbleFilter) -> Scope:
    _check_bounds(graph, wanted)
    blocks, exits = prepared(graph)
    mirror = None if wanted.both_strands else graph.mirror
    is_source = possible_sources(blocks, wanted)
    if mirror is not None and wanted.admits_every_image:
        is_source &= _precedes_an_image(blocks, mirror)
    sources = as_ints(np.flatnonzero(is_source))
    return Scope(
        out=blocks.out,
        into=blocks.into,
        vertex=blocks.vertex,
        sources=sources,
        exits=exits,
        mirror=ints(0) if mirror is None else mirror,
        drops_images=np.full(len(blocks.vertex), mirror is not None),
        admits_every_image=int(wanted.admits_every_image),
        target=ABSENT if wanted.target is None else int(wanted.target),
        max_arcs=min(wanted.max_arcs or graph.vertex_count, graph.vertex_count),
        max_bases=ABSENT if wanted.max_bases is None else min(wanted.max_bases, _MOST_BASES),
        weights=no_weights() if wanted.max_bases is None else weights_in_bases(graph, blocks),
        steering=no_steering(),
    )


def possible_sources(blocks: Blocks, wanted: BubbleFilter) -> Flags:
    """The copies that fork, in a block in which the wanted target joins."""
    is_source = np.diff(blocks.out.start) >= 2
    if wanted.source is not None:
        is_source &= blocks.vertex == wanted.source
    if wanted.target is not None:
        is_target = blocks.vertex == wanted.target
        joins = is_target & (np.diff(blocks.into.start) >= 2)
        is_source &= np.isin(blocks.block, blocks.block[joins]) & ~is_target
    return is_source


def _precedes_an_image(blocks: Blocks, mirror: Ints) -> Flags:
    """The copies that come no later than the other strand of some join of their block."""
    joins = np.flatnonzero(np.diff(blocks.into.start) >= 2)
    latest = ints(int(blocks.block.max(initial=0)) + 1, ABSENT)
    np.maximum.at(latest, blocks.block[joins], mirror[blocks.vertex[joins]])
    return blocks.vertex <= latest[blocks.block]


def knows_lengths(graph: Graph) -> bool:
    """Whether every leg can be measured in bases."""
    has_some = bool(segment_lengths(graph).any())
    return has_some and not len(unmeasured(graph, prepared(graph).blocks))


def _check_bounds(graph: Graph, wanted: BubbleFilter) -> None:
    if wanted.max_arcs is not None and wanted.max_arcs < 1:
        raise OptionError(
            f"A leg has at least one arc, so a bound of {wanted.max_arcs} admits none."
        )
    if wanted.max_bases is None:
        return
    if wanted.max_bases < 0:
        raise OptionError(f"A bound in bases must be 0 or more, not {wanted.max_bases}.")
    if not knows_lengths(graph):
        if segment_lengths(graph).any():
            first = int(unmeasured(graph, prepared(graph).blocks)[0])
            cause = f"the length of {vertex_name(graph, first)} is unknown"
        else:
            cause = "this graph gives no lengths"
        raise OptionError(f"Legs cannot be bounded in bases, because {cause}. Bound their arcs.")


def prepared(graph: Graph) -> Prepared:
    """Computed once, and kept with the graph."""
    if graph not in _preparations:
        # Blocks alone would leave a circular chain of small bubbles in one piece.
        found = find_superbubbles(graph, weak=True, both_strands=True)
        exits = ints(graph.vertex_count, ABSENT)
        exits[found.entrance] = found.exit
        progress("blocks")
        _preparations[graph] = Prepared(split_into_blocks(graph), exits)
    return _preparations[graph]
