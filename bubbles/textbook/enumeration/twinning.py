"""Building G′ₛ, the graph whose twin-free cycles through s are the bubbles from s.

Birmelé et al. (2012), Efficient bubble enumeration in directed graphs, Section 3.
https://doi.org/10.1007/978-3-642-34109-0_13
"""

from __future__ import annotations

from bubbles.core.graph import Graph
from bubbles.textbook.enumeration.twinning_story import TwinningStory
from bubbles.textbook.searching import Successors, successors_of
from bubbles.textbook.steps import listing
from bubbles.textbook.trace import Procedure

CODE = listing("""
    start   | BUILD(G, s)
    copy    |   give each vertex v a twin v̅
    reverse |   for each arc u → v: add v̅ → u̅
    remove  |   remove the arcs into s, and out of s̅
    swap    |   for each v but s: add the swap arc v → v̅
    close   |   add the arc s̅ → s
    end     |   this is G′ₛ
""")


def build_twinned(graph: Graph, s: int, tell: TwinningStory) -> Procedure[Successors]:
    """The successors in G′ₛ, with each swap arc last. The twin of v is v + n."""
    n = graph.vertex_count
    successors = successors_of(graph)
    yield tell.began(CODE)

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

    # So every cycle through s takes just one swap arc.
    into_s = [u for u in successors if s in successors[u]]
    back_to_g = [u for u in range(n, 2 * n) if any(v < n for v in successors[u])]
    assert into_s == back_to_g == [s + n], "only s̅ → s enters s, and only it leaves the twins"
    yield tell.ended(successors)
    return successors
