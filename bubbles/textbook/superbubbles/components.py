"""From any digraph to DAGs that have the same superbubbles (Algorithm 1)."""

from __future__ import annotations

from itertools import pairwise
from typing import TYPE_CHECKING, NamedTuple

from bubbles.textbook.searching import Successors, breadth_first, strong_components
from bubbles.textbook.steps import Step
from bubbles.textbook.superbubbles.dag import SINK, SOURCE, depth_first, scan
from bubbles.textbook.trace import Procedure

if TYPE_CHECKING:
    from bubbles.textbook.superbubbles.story import SuperbubbleStory


class Superbubble(NamedTuple):
    entrance: int
    exit: int
    vertices: frozenset[int]
    weak: bool


class Finder:
    """Every superbubble, weak ones included. A copy of vertex v has the number v + n."""

    def __init__(self, successors: Successors, tell: SuperbubbleStory) -> None:
        self.successors, self.tell = successors, tell
        self.n = len(successors)

    def run(self) -> Procedure[None]:
        yield self.tell.began()
        cyclic, residue = [], []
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
        order, _ = yield depth_first(dag, self.tell)
        yield scan(dag, order, self.report, self.tell)

    def search_component(self, component: list[int]) -> Procedure[None]:
        dag = self.augmented(component)
        yield self.tell.augmented(dag)
        yield self.give_root(dag, component)
        order, back_arcs = yield depth_first(dag, self.tell)
        for u, v in back_arcs:
            dag[u].remove(v)
            dag[u].append(SINK)
            dag[SOURCE].append(v)
            yield self.tell.back_arc_replaced(u, v)
        yield scan(dag, order, self.report, self.tell)

    def augmented(self, part: list[int]) -> Successors:
        """The part, with an artificial source and sink for the rest (Definition 5)."""
        inside = set(part)
        graph: Successors = {SOURCE: []}
        for v in part:
            tails = {u for u, heads in self.successors.items() if v in heads}
            if not tails or not tails <= inside:
                graph[SOURCE].append(v)
            graph[v] = [w for w in self.successors[v] if w in inside]
            if not graph[v] or graph[v] != self.successors[v]:
                graph[v].append(SINK)
        return graph

    def give_root(self, graph: Successors, component: list[int]) -> Step:
        """Let the search start where it cuts no superbubble in two."""
        if graph[SOURCE]:
            return self.tell.rooted_at_source(graph[SOURCE])
        if leaving := [v for v in component if SINK in graph[v]]:
            graph[SOURCE] = graph[leaving[0]][:1]
            return self.tell.rooted_after(leaving[0], graph[SOURCE][0])
        root = self.outside_superbubbles(component[0])
        for v in component:
            graph[v] = [root + self.n if w == root else w for w in graph[v]]
        graph[SOURCE], graph[root + self.n] = [root], [SINK]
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
        entrance, *_, exit = (v % self.n for v in interval)
        if entrance == exit:
            return self.tell.set_aside(interval, "its two ends are halves of one vertex")
        vertices = frozenset(v % self.n for v in interval)
        weak = entrance in self.successors[exit]
        return self.tell.found(interval, Superbubble(entrance, exit, vertices, weak))
