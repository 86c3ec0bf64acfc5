"""From any digraph to DAGs whose superbubbles are its weak superbubbles.

Gärtner, Müller and Stadler (2018), Superbubbles revisited, Algorithm 1.
https://doi.org/10.1186/s13015-018-0134-3

For a circular component, which no arc enters or leaves, the paper falls back on the Sung graph.
That can lose a superbubble (see ``sung.py``), so here the component is cut open instead.
"""

from __future__ import annotations

from itertools import pairwise

from bubbles.textbook.definitions import is_weak_superbubbloid
from bubbles.textbook.searching import Successors, breadth_first, strong_components
from bubbles.textbook.steps import Step, listing
from bubbles.textbook.superbubbles.dag import SCAN, depth_first, scan
from bubbles.textbook.superbubbles.story import SuperbubbleStory
from bubbles.textbook.superbubbles.terms import ORIGIN, SINK, Superbubble
from bubbles.textbook.trace import Procedure

_PARTS = """
            | SUPERBUBBLES(G)
    parts   |   for each cyclic component, and the acyclic rest:
    augment |     origin → v if v has no arc in, or one from outside
            |     v → sink if v has no arc out, or one to outside
    root    |     if only the sink has an arc, from some u:
            |       origin → a successor of u in this part
    cut     |     if neither has: cut the part open at an r that is
            |       interior to no superbubble; skip ⟨r, r′⟩ later
    search  |     DFS from the origin; number in reverse postorder
    replace |     back arc u → v: make it u → sink, origin → v
            |     SCAN
"""


class Finder:
    """Every superbubble, weak ones included. A copy of vertex v has the number v + n."""

    code = listing(_PARTS + SCAN)

    def __init__(self, successors: Successors, tell: SuperbubbleStory) -> None:
        self.successors = successors
        self.tell = tell
        self.n = len(successors)

    def run(self) -> Procedure[None]:
        yield self.tell.began(self.code)
        cyclic = []
        residue = []
        for component in strong_components(self.successors):
            if len(component) > 1 or component[0] in self.successors[component[0]]:
                cyclic.append(component)
                yield self.tell.component_found(component)
            else:
                residue += component
        if residue:
            yield self.tell.residue_found(residue)
            yield self.tell.part_opened(residue, is_cyclic=False)
            yield self.search_residue(residue)
        for component in cyclic:
            yield self.tell.part_opened(component, is_cyclic=True)
            yield self.search_component(component)
        yield self.tell.ended()

    def search_residue(self, residue: list[int]) -> Procedure[None]:
        dag = self.augmented(residue)
        yield self.tell.augmented(dag)
        order, back_arcs = yield depth_first(dag, self.tell)
        assert not back_arcs, "the vertices on no cycle form a DAG"
        yield scan(dag, order, self.report, self.tell)

    def search_component(self, component: list[int]) -> Procedure[None]:
        dag = self.augmented(component)
        yield self.tell.augmented(dag)
        yield self.give_root(dag, component)
        order, back_arcs = yield depth_first(dag, self.tell)
        for u, v in back_arcs:
            dag[u].remove(v)
            dag[u].append(SINK)
            dag[ORIGIN].append(v)
            yield self.tell.back_arc_replaced(u, v)
        yield scan(dag, order, self.report, self.tell)

    def augmented(self, part: list[int]) -> Successors:
        """The part, with an origin and a sink that stand for the rest (Definition 5)."""
        inside = set(part)
        graph: Successors = {ORIGIN: []}
        for v in part:
            tails = {u for u, heads in self.successors.items() if v in heads}
            if not tails or not tails <= inside:
                graph[ORIGIN].append(v)
            graph[v] = [w for w in self.successors[v] if w in inside]
            if not graph[v] or graph[v] != self.successors[v]:
                graph[v].append(SINK)
        return graph

    def give_root(self, graph: Successors, component: list[int]) -> Step:
        """Let the search start where it cuts no superbubble in two."""
        if graph[ORIGIN]:
            return self.tell.rooted_at_origin(graph[ORIGIN])
        if leaving := [v for v in component if SINK in graph[v]]:
            graph[ORIGIN] = graph[leaving[0]][:1]
            return self.tell.rooted_after(leaving[0], graph[ORIGIN][0])
        root = self.outside_superbubbles(component[0])
        for v in component:
            graph[v] = [root + self.n if w == root else w for w in graph[v]]
        graph[ORIGIN] = [root]
        graph[root + self.n] = [SINK]
        return self.tell.cut_open(root, graph)

    def outside_superbubbles(self, r: int) -> int:
        """In a component with no arc in or out, a vertex that is interior to no superbubble.

        The vertices on every cycle through r form a chain, and each owns what it reaches before the
        next. If a superbubble holds r, its entrance is the first owner that gets round r.
        """
        reach = breadth_first(self.successors, r)
        chain = [r, *(v for v in reach if v != r and not self.has_cycle(r, avoiding=v))]
        owned: set[int] = set()
        for owner, following in pairwise([*chain, r]):
            ground = breadth_first(self.successors, owner, avoiding={following, r})
            if not owned.isdisjoint(ground):
                return owner
            owned.update(ground)
        return r

    def has_cycle(self, r: int, avoiding: int) -> bool:
        reach = breadth_first(self.successors, r, {avoiding})
        return any(r in self.successors[v] for v in reach if v != r)

    def report(self, interval: list[int]) -> Step:
        """A superbubble of a DAG, in terms of the graph."""
        if interval[0] + self.n == interval[-1]:
            return self.tell.set_aside(interval, "its two ends are halves of one vertex")
        found = self.in_graph(interval)
        assert is_weak_superbubbloid(self.successors, *found[:3]), "Lemma 10: it is one in G too"
        return self.tell.found(interval, found)

    def in_graph(self, interval: list[int]) -> Superbubble:
        vertices = [v % self.n for v in interval]
        entrance, exit = vertices[0], vertices[-1]
        return Superbubble(entrance, exit, frozenset(vertices), entrance in self.successors[exit])
