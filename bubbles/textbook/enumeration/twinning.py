"""Building G′ₛ, the graph whose cycles through s are the bubbles from s (Section 3)."""

from __future__ import annotations

from typing import TYPE_CHECKING

from bubbles.core.graph import Graph
from bubbles.textbook.searching import Successors, successors_of
from bubbles.textbook.trace import Procedure

if TYPE_CHECKING:
    from bubbles.textbook.enumeration.twinning_story import TwinningStory


def build_twinned(graph: Graph, s: int, tell: TwinningStory) -> Procedure[Successors]:
    """The successors in G′ₛ, with each swap arc last. The twin of v is v + n."""
    n = graph.vertex_count
    successors = successors_of(graph)
    yield tell.began()

    for v in range(n):
        successors[v + n] = []
        yield tell.copied(v)

    for u, v in graph.arcs():
        successors[v + n].append(u + n)
        yield tell.reversed(u, v)

    for u in graph.predecessors(s):
        successors[u].remove(s)
        successors[s + n].remove(u + n)
        yield tell.removed(u)
    if not graph.predecessors(s):
        yield tell.nothing_to_remove()

    for v in range(n):
        if v != s:
            successors[v].append(v + n)
            yield tell.swap_added(v)

    successors[s + n].append(s)
    yield tell.closed()
    yield tell.ended(successors)
    return successors
