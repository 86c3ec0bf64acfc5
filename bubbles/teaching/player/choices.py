"""What to play: a source or bubble by name, or else a telling one, and a part of a big graph."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from itertools import islice

import numpy as np

from bubbles.algorithms.enumeration.listing import enumerate_bubbles
from bubbles.algorithms.generators.decomposition import decompose
from bubbles.algorithms.generators.methods import build_generator
from bubbles.algorithms.generators.sums import bubble_in
from bubbles.core.bubble import Bubble
from bubbles.core.errors import OptionError
from bubbles.core.graph import Graph
from bubbles.drawing.graphs import part_around
from bubbles.textbook.catalogue import Options, run
from bubbles.textbook.searching import strong_components, successors_of

#: A graph of up to this size is played whole.
MOST_VERTICES = 250
MOST_ARCS = 1000
# The names of a small part can be read at once. The larger serves where it holds no bubble.
_SMALL_PART = 12
_PART = 24
#: So that one vertex with many arcs does not fill a part alone.
_MOST_HEADS = _PART // 3
_CANDIDATES = 12
_FORKS_TRIED = 300
_GLIMPSE_STEPS = 400
_TELLING_LEAVES = 4


def options_by_name(
    graph: Graph, source: str | None, method: str, seed: int, legs: Sequence[Sequence[str]]
) -> Options:
    if len(legs) not in (0, 2):
        raise OptionError(f"A bubble has two legs, not {len(legs)}. Give both, or neither.")
    vertex = None if source is None else graph.vertex(source)
    return Options(vertex, method, seed, bubble_in(graph, *legs) if legs else None)


def is_playable(graph: Graph) -> bool:
    return graph.vertex_count <= MOST_VERTICES and graph.arc_count <= MOST_ARCS


def playable_part(graph: Graph, options: Options) -> tuple[Graph, Options]:
    """A part of a big graph around the chosen source or bubble, and the options in its terms."""
    if options.bubble:
        core = list(options.bubble.vertices)
        if len(core) > MOST_VERTICES:
            raise OptionError(
                f"This bubble has {len(core):,} vertices, and the player shows at most "
                f"{MOST_VERTICES}. Pick a smaller one."
            )
    else:
        source = _small_bubble_source(graph) if options.source is None else options.source
        core = _nearest_from(graph, source)
        if _opens_a_bubble(graph, core[:_SMALL_PART]):
            del core[_SMALL_PART:]
    kept = sorted(part_around(graph, core, max(_SMALL_PART, len(core))))
    number = {vertex: place for place, vertex in enumerate(kept)}
    return graph.subgraph(kept), options._replace(
        source=None if options.source is None else number.get(options.source),
        bubble=options.bubble and options.bubble.map(number.__getitem__),
    )


def telling_source(graph: Graph) -> int | None:
    """A source whose search soon finds a bubble, and best of all unblocks a dead end too."""

    def promise(source: int) -> tuple[bool, bool, int]:
        glimpse = run(graph, "enumerate", Options(source), most=_GLIMPSE_STEPS)
        events = Counter(step.event for step in glimpse.steps)
        return bool(glimpse.outputs), bool(events["cascade"]), len(glimpse.outputs)

    candidates = dict.fromkeys(bubble.source for bubble in _some_bubbles(graph))
    fallback = 0 if graph.vertex_count else None
    return max(candidates, key=promise, default=fallback)


def vertex_on_cycles(graph: Graph) -> int | None:
    """The first vertex of the largest strongly connected component."""
    components = strong_components(successors_of(graph))
    return max(components, key=len)[0] if components else None


def telling_bubble(graph: Graph, options: Options) -> Bubble[int] | None:
    """A short bubble that takes a few splits."""
    generator = build_generator(graph, options.method, options.seed)

    def promise(bubble: Bubble[int]) -> tuple[int, int]:
        leaves = len(decompose(generator, bubble).leaves())
        return min(leaves, _TELLING_LEAVES), -leaves - sum(bubble.lengths)

    candidates = _some_bubbles(graph, options.source) or list(islice(generator, _CANDIDATES))
    return max(candidates, key=promise, default=None)


def _some_bubbles(graph: Graph, preferred: int | None = None) -> list[Bubble[int]]:
    """A few from the preferred source if it has any, and otherwise a few from each of several."""

    def from_source(source: int) -> list[Bubble[int]]:
        return list(islice(enumerate_bubbles(graph, source=source, both_strands=True), _CANDIDATES))

    if preferred is not None and (own := from_source(preferred)):
        return own
    forks = np.flatnonzero(graph.out_degrees > 1).tolist()
    lists = filter(None, map(from_source, forks))
    return [bubble for bubbles in islice(lists, _CANDIDATES) for bubble in bubbles]


def _small_bubble_source(graph: Graph) -> int:
    """One of the first forks whose ways soon meet again, or else the first fork."""
    forks = np.flatnonzero(graph.out_degrees > 1)[:_FORKS_TRIED].tolist()
    for fork in forks:
        if _opens_a_bubble(graph, _nearest_from(graph, fork)):
            return fork
    return forks[0] if forks else 0


def _opens_a_bubble(graph: Graph, vertices: list[int]) -> bool:
    """Whether these vertices hold a bubble from the first of them."""
    return any(enumerate_bubbles(graph.subgraph(vertices), source=0, both_strands=True))


def _nearest_from(graph: Graph, source: int) -> list[int]:
    """The vertices that a source reaches first."""
    found = [source]
    for vertex in found:
        heads = graph.successors(vertex)[:_MOST_HEADS]
        new = [head for head in heads if head not in found]
        found += new[: _PART - len(found)]
    return found
