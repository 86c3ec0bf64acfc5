"""The narration of building G′ₛ."""

from __future__ import annotations

from bubbles.core.graph import Graph
from bubbles.core.words import counted, overlined
from bubbles.textbook.searching import Successors
from bubbles.textbook.steps import GLIDE, CodeLine, Meaning, Panel, PanelRow, Step, StepEvent
from bubbles.textbook.story import Story


class MirroredStory(Story):
    """A story set on G and its mirror image."""

    def __init__(self, graph: Graph, source: int) -> None:
        super().__init__(graph)
        self.n = graph.vertex_count
        self.source = source
        self.goal = source + self.n
        self.names |= {v + self.n: overlined(self.names[v]) for v in range(self.n)}

    def twin(self, vertex: int) -> int:
        return (vertex + self.n) % (2 * self.n)


class TwinningStory(MirroredStory):
    title = "Building G′ₛ"
    panels = (Panel("size", "Arcs of G′ₛ", "table", "code"),)
    events = (StepEvent("phase", "phase", "leg1"),)
    meanings = (
        Meaning("source", "source", "is the source: every bubble sought starts here."),
        Meaning("twin", "twin", "is a twin. Among the twins, every arc of G runs backwards."),
        Meaning("swap", "swap arc"),
        Meaning("removed", "removed"),
    )

    def __init__(self, graph: Graph, source: int) -> None:
        super().__init__(graph, source)
        self.counts: dict[str, int] = {}
        self.line = ""

    def began(self, code: tuple[CodeLine, ...]) -> Step:
        self.code = code
        self.open_graph().mirrors = {v + self.n: v for v in range(self.n)}
        self.vertex(self.source, "source")
        self.explain(self.source, "No leg returns to its source, so it keeps no arc in from G.")
        self.explain_others("It is a vertex of G, where a bubble's first leg is walked forwards.")
        self._count("arcs of G", self.graph.arc_count)
        return self.step(
            "start",
            f"A bubble from {self.names[self.source]} is two paths that meet only at their ends; "
            "walked out along one and back along the other, it would be a cycle.",
        )

    def copied(self, v: int) -> Step:
        self.vertex(self.twin(v), "twin")
        self.light(self.twin(v))
        self.flash(GLIDE, self.twin(v), v)
        name = self.names[v]
        twin = self.names[self.twin(v)]
        self.explain(self.twin(v), f"It stands for {name} on the way back from a target.")
        return self._phase("copy", f"{name} gets a twin, {twin}, to stand for it on the way back.")

    def reversed(self, u: int, v: int) -> Step:
        mirrored = self.twin(v), self.twin(u)
        self.arc(*mirrored, "")
        self.light_path((u, v))
        self.light_path(mirrored)
        self._count("reversed arcs", 1)
        first_of_v = u == self.graph.predecessors(v)[0]
        asks = first_of_v and len(self.graph.predecessors(v)) == 1
        return self._phase(
            "reverse",
            f"{self.path((u, v))} is copied backwards, as {self.path(mirrored)}: "
            "the second leg will be walked from its target to its source.",
            f"Where will the arc out of {self.names[mirrored[0]]} lead?" if asks else "",
            mirrored[1:] if asks else (),
        )

    def removed(self, u: int) -> Step:
        arcs = (u, self.source), (self.goal, self.twin(u))
        for arc in arcs:
            self.arc(*arc, "hidden")
            self.light_path(arc, "removed")
        self._count("removed", -2)
        return self._phase(
            "remove",
            f"{self.path(arcs[0])} and {self.path(arcs[1])} are removed: no leg returns to the "
            f"source, and every cycle through {self.names[self.source]} must now pass "
            f"{self.names[self.goal]}.",
        )

    def nothing_to_remove(self) -> Step:
        self.light(self.source, self.goal)
        return self._phase(
            "remove",
            f"No arc enters {self.names[self.source]}, so there is none to remove: "
            "such an arc could close a cycle that never visits the twins.",
        )

    def swap_added(self, v: int) -> Step:
        arc = v, self.twin(v)
        self.arc(*arc, "swap")
        self.light_path(arc, "swapped")
        self._count("swap arcs", 1)
        self.explain(v, "It has a swap arc, because any vertex but the source may be a target.")
        return self._phase(
            "swap",
            f"The swap arc {self.path(arc)} lets a path turn back here, "
            f"which makes {self.names[v]} the target of its bubble.",
        )

    def closed(self) -> Step:
        arc = self.goal, self.source
        self.arc(*arc, "")
        self.light_path(arc)
        self._count("closing arc", 1)
        self.explain(self.goal, "Every way back ends here, and one arc closes the cycle.")
        return self._phase(
            "close",
            f"{self.path(arc)} closes the cycles through {self.names[self.source]}, and as the "
            "only way from the twins back to G, it leaves each of them just one swap arc.",
            f"One arc is missing, out of {self.names[self.goal]}. Where does it lead?",
            (self.source,),
        )

    def ended(self, successors: Successors) -> Step:
        arcs = counted(sum(map(len, successors.values())), "arc")
        return self.step(
            "end",
            f"G′ₛ has {len(successors)} vertices and {arcs}, and each bubble from "
            f"{self.names[self.source]} is two cycles in it: one for each leg that can go first.",
            output=successors,
        )

    def _phase(
        self, line: str, sentence: str, question: str = "", answer: tuple[int, ...] = ()
    ) -> Step:
        event = "phase" if line != self.line else ""
        self.line = line
        return self.step(line, sentence, event, question=question, answer=answer)

    def _count(self, kind: str, more: int) -> None:
        self.counts[kind] = self.counts.get(kind, 0) + more
        self.show_rows("size", (PanelRow(name, str(count)) for name, count in self.counts.items()))
