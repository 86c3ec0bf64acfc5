"""Events among the bubbles of generators (Acuña et al. 2021), which know no branching limit."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from bubbles.algorithms.generators.methods import build_generators
from bubbles.core.graph import Graph
from bubbles.core.work import PYTHON_STEP, spend
from bubbles.splicing.debruijn.search import Block, Bounds, Legs


def generator_bubbles(
    block: Block, bounds: Bounds, methods: Sequence[str], seeds: Sequence[int]
) -> Iterator[Legs]:
    """The block's generator bubbles that pass KisSplice's rules but for the branching limit.

    Each comes once, on the strand and with the order of legs that the bounded search gives.
    """
    if not block.branching:
        return
    vertices = list(block.successors)
    number = {vertex: place for place, vertex in enumerate(vertices)}
    arcs = [(number[tail], number[head]) for tail in vertices for head in block.successors[tail]]
    graph = Graph.from_arrays(map(str, vertices), *zip(*arcs, strict=True))
    seen: set[Legs] = set()
    for generator in build_generators(graph, methods, seeds):
        for bubble in generator:
            # Each vertex inside a leg adds a base or more.
            if bubble.is_degenerate or block.unitigs.k + min(bubble.lengths) > bounds.max_length:
                spend(10 * PYTHON_STEP)
                continue
            spend(5 * PYTHON_STEP * sum(bubble.lengths))
            one, other = bubble.map(vertices.__getitem__).legs
            if block.mirror[one[-1]] < one[0]:
                one, other = block.mirrored((one, other))
            long, short = sorted([one, other], key=lambda leg: (-block.length(leg), leg))
            is_short = bounds.min_length <= block.length(short) <= bounds.max_length
            if is_short and (long, short) not in seen and not block.repeats_a_unitig((long, short)):
                seen.add((long, short))
                yield long, short
