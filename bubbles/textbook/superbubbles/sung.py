"""The Sung graph: an earlier way to unroll a component, which errs both ways.

Gärtner, Müller and Stadler (2018), Superbubbles revisited, Definition 7 and Fig. 1.
https://doi.org/10.1186/s13015-018-0134-3
"""

from __future__ import annotations

from bubbles.textbook.searching import Successors
from bubbles.textbook.steps import CodeLine, Ends, Step, altered, listing
from bubbles.textbook.superbubbles.components import Finder
from bubbles.textbook.superbubbles.dag import depth_first, scan
from bubbles.textbook.superbubbles.sung_story import SungStory
from bubbles.textbook.superbubbles.terms import ORIGIN, SINK
from bubbles.textbook.trace import Procedure

_UNROLLING = listing("""
    | DOUBLE: make two copies, without back arcs
    |   each back arc leads from copy 1 to copy 2
    |   arcs from the origin enter copy 1 only,
    |   and arcs to the sink leave copy 2 only
    | FILTER: it holds no vertex twice, and it spans
    |   both copies, or is in copy 1 and was in copy 2
""")


class SungFinder(Finder):
    """The two copies of vertex v, v′ and v″, have the numbers v + n and v + 2n."""

    tell: SungStory
    code = (
        *Finder.code[:4],
        CodeLine("root", "    if the origin has no arc: origin → the first vertex", altered=True),
        Finder.code[8],
        CodeLine("replace", "    if the part is cyclic: DOUBLE it, and DFS anew", altered=True),
        *altered(Finder.code[10:], report="      if FILTER passes ⟨k, exit⟩: output it; POP"),
        *(line._replace(altered=True) for line in _UNROLLING),
    )

    def search_component(self, component: list[int]) -> Procedure[None]:
        graph = self.augmented(component)
        yield self.tell.augmented(graph)
        if graph[ORIGIN]:
            yield self.tell.rooted_at_origin(graph[ORIGIN])
        else:
            graph[ORIGIN] = component[:1]
            yield self.tell.rooted_anywhere(component[0])
        _, back_arcs = yield depth_first(graph, self.tell)
        dag = self.doubled(graph, component, back_arcs)
        yield self.tell.doubled(dag)
        order, _ = yield depth_first(dag, self.tell)
        self.in_second_copy: list[set[int]] = []
        yield scan(dag, order, self.filtered, self.tell)

    def doubled(self, graph: Successors, component: list[int], back_arcs: list[Ends]) -> Successors:
        """Two copies without their back arcs, which lead from the first to the second instead."""
        first, second = self.n, 2 * self.n
        dag: Successors = {ORIGIN: [v + first for v in graph[ORIGIN]]}
        for v in component:
            heads = [w for w in graph[v] if w != SINK]
            dag[v + first] = [w + (second if (v, w) in back_arcs else first) for w in heads]
            dag[v + second] = [w + second for w in heads if (v, w) not in back_arcs]
            if SINK in graph[v] or not dag[v + second]:
                dag[v + second].append(SINK)
        entered = {w for heads in dag.values() for w in heads}
        dag[ORIGIN] += [v + second for v in component if v + second not in entered]
        return dag

    def filtered(self, interval: list[int]) -> Step:
        """Sung filtering. The scan runs backwards, so it meets the second copy first."""
        originals = {v % self.n for v in interval}
        if len(originals) < len(interval):
            return self.tell.set_aside(interval, "it holds both copies of a vertex")
        if interval[0] >= 2 * self.n:
            self.in_second_copy.append(originals)
            return self.tell.set_aside(interval, "it counts only if the first copy has it too")
        if interval[-1] < 2 * self.n and originals not in self.in_second_copy:
            return self.tell.set_aside(interval, "the second copy does not have it")
        return self.tell.found(interval, self.in_graph(interval))
