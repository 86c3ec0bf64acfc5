"""The narration of the search for superbubbles: the parts, their DAGs and the depth-first order."""

from __future__ import annotations

from bubbles.core.graph import Graph
from bubbles.core.words import counted, listed
from bubbles.textbook.searching import Successors
from bubbles.textbook.steps import NOTE, CodeLine, Meaning, Panel, Step, StepEvent
from bubbles.textbook.superbubbles.scan_story import HEADINGS, ScanStory
from bubbles.textbook.superbubbles.terms import ORIGIN, SINK

_PART_STYLES = "part1", "part2", "part3"
_ARTIFICIAL = {
    ORIGIN: "It lies before all positions, so what it leads to can only be an entrance.",
    SINK: "It lies after all positions, so what leads to it can only be an exit.",
}


class SuperbubbleStory(ScanStory):
    title = "Superbubbles"
    panels = (
        Panel("chart", "The order", "diagram", "graph", "no order yet", headings=HEADINGS),
        Panel("exits", "Stack of exits, each with its least parent", "chips"),
        Panel("found", "Superbubbles", "table", empty="none yet", compared=True),
    )
    events: tuple[StepEvent, ...] = (
        StepEvent("output", "output", "source"),
        StepEvent("discard", "discarded exit", "blocked"),
        StepEvent("part", "part", "stack"),
    )
    meanings = (
        Meaning("artificial", "artificial", "stands for all that lies outside this part."),
        Meaning("stack", "on the DFS path", "is on the path of the depth-first search."),
        Meaning("scanned", "numbered", "is finished; the number above is its position."),
        Meaning("exit", "exit or candidate", "is on the stack of exits, waiting for an entrance."),
        Meaning("entrance", "entrance", "is the entrance of a superbubble."),
        Meaning("removed", "back arc"),
    )

    def __init__(self, graph: Graph) -> None:
        super().__init__(graph)
        self.n = graph.vertex_count
        self.names |= {v + self.n: f"{self.names[v]}′" for v in range(self.n)}
        self.names |= {ORIGIN: "origin", SINK: "sink"}
        self.part_count = self.parts_opened = 0

    def began(self, code: tuple[CodeLine, ...]) -> Step:
        self.code = code
        self.open_graph()
        self.explain_others("No cyclic component found so far holds it.")
        return self.step(
            "parts",
            "A cycle that takes one arc of a superbubble must pass its entrance and its exit, so a "
            "superbubble lies within one cyclic component, or wholly outside them (Theorem 1).",
        )

    def component_found(self, component: list[int]) -> Step:
        self.part_count += 1
        for v in component:
            self.vertex(v, _PART_STYLES[self.part_count % len(_PART_STYLES)])
            self.put(NOTE, v, f"C{self.part_count}")
            self.explain(
                v, f"It is in C{self.part_count}, all of which it reaches and is reached by."
            )
        self.light(*component)
        reason = "reach each other, so they form" if len(component) > 1 else "has a loop, so it is"
        return self.step(
            "parts", f"{self.listed(component)} {reason} the cyclic component C{self.part_count}."
        )

    def residue_found(self, residue: list[int]) -> Step:
        self.light(*residue)
        self.explain_others("No cycle passes through it, so it belongs to the acyclic rest.")
        if len(residue) == self.n:
            return self.step("parts", "No vertex lies on a cycle, so G is a single acyclic part.")
        return self.step(
            "parts", f"No cycle passes through {self.listed(residue)}: that is the acyclic rest."
        )

    def part_opened(self, part: list[int], is_cyclic: bool) -> Step:
        self.parts_opened += is_cyclic
        title = f"component C{self.parts_opened}" if is_cyclic else "the acyclic part"
        arcs = [(u, v) for u in part for v in self.graph.successors(u) if v in part]
        self.open_part(title, part, arcs)
        return self.step(
            "augment",
            f"The search takes up {title} alone, with its "
            f"{counted(len(part), 'vertex', 'vertices')}.",
            "part",
        )

    def open_part(self, title: str, vertices: list[int], arcs: list[tuple[int, int]]) -> None:
        self.open_stage(title[0].upper() + title[1:], vertices, arcs)
        self.clear("chart", "exits")
        self.explain_others("The depth-first search has not seen it yet.")

    def augmented(self, graph: Successors) -> Step:
        entries = graph[ORIGIN]
        exits = [v for v in graph if SINK in graph[v]]
        for v in entries:
            self.join(ORIGIN, v)
        for v in exits:
            self.join(v, SINK)
        joined = []
        if entries:
            joined.append(f"an artificial origin leads to {self.listed(entries)}")
        if exits:
            joined.append(f"an artificial sink follows {self.listed(exits)}")
        if not joined:
            return self.step("augment", "No arc enters or leaves this component: it is circular.")
        return self.step(
            "augment",
            f"To keep track of where paths come in or begin, and go out or end, "
            f"{', and '.join(joined)}.",
        )

    def rooted_at_origin(self, entries: list[int]) -> Step:
        self.light(ORIGIN)
        return self.step(
            "root",
            f"The search can start at the origin: {self.listed(entries)} can be entered from "
            "outside, which no interior vertex or exit can.",
        )

    def rooted_after(self, leaving: int, root: int) -> Step:
        self.join(ORIGIN, root)
        self.light(root)
        return self.step(
            "root",
            f"Nothing enters the component, but an arc leaves it at {self.names[leaving]}, so the "
            f"successor {self.names[root]} is neither an interior vertex nor an exit, and is a "
            "safe root.",
        )

    def cut_open(self, root: int, graph: Successors) -> Step:
        copy = root + self.n
        self.vertex(copy, "")
        self.explain(copy, f"It takes over the arcs into {self.names[root]}, to open the circle.")
        for v in graph:
            if copy in graph[v]:
                self.arc(v, root, "hidden")
                self.arc(v, copy, "")
        self.join(ORIGIN, root)
        self.join(copy, SINK)
        self.light(root, copy)
        return self.step(
            "cut",
            f"{self.names[root]} is interior to no superbubble, so the circle is cut open there: "
            f"the arcs into it now end at a copy, {self.names[copy]}.",
        )

    def entered(self, parent: int, v: int) -> Step:
        self.vertex(v, "stack")
        self.explain(
            v, f"The search came from {self.names[parent]}, and is not done with its arcs."
        )
        self.arc(parent, v, "branch")
        self.light(v)
        return self.step(
            "search",
            f"The depth-first search goes from {self.names[parent]} to {self.names[v]}, "
            "which it has not seen.",
        )

    def back_arc_met(self, v: int, w: int) -> Step:
        self.arc(v, w, "removed")
        self.light_path((v, w))
        return self.step(
            "search",
            f"{self.path((v, w))} is a back arc: {self.names[w]} is still on the search path, "
            "so the arc closes a cycle.",
        )

    def finished(self, v: int, position: int) -> Step:
        self.vertex(v, "scanned")
        self.put(NOTE, v, str(position))
        self.explain(
            v,
            "Positions are given out from the last to the first, as the search leaves each vertex.",
        )
        self.light(v)
        self.chart_vertex(v, position)
        return self.step(
            "search",
            f"{self.names[v]} has no unseen successor left, so it takes position {position}, "
            "the last one free.",
        )

    def back_arc_replaced(self, u: int, v: int) -> Step:
        self.arc(u, v, "hidden")
        self.light_path((u, v), "removed")
        self.join(u, SINK)
        self.join(ORIGIN, v)
        return self.step(
            "replace",
            f"{self.path((u, v))} gives way to {self.path((u, SINK))} and "
            f"{self.path((ORIGIN, v))}: the cycle is gone, but the way out and the way in remain.",
        )

    def ended(self) -> Step:
        self.show_stage(0)
        self.clear("chart", "exits")
        for found in self.superbubbles:
            self.light(*found.vertices, style="interior")
        self.light(*(found.exit for found in self.superbubbles), style="exit")
        self.light(*(found.entrance for found in self.superbubbles), style="entrance")
        for found in self.superbubbles:
            self.put(NOTE, found.entrance, self.pair(found.entrance, found.exit))
        self._explain_results()
        return self.step(
            "",
            f"Every part has been scanned: G has {counted(len(self.superbubbles), 'superbubble')}.",
        )

    def _explain_results(self) -> None:
        self.explain_others("No interval that was reported as a superbubble holds it.")
        roles: dict[int, list[str]] = {}
        for found in self.superbubbles:
            ends = {found.entrance: "the entrance of", found.exit: "the exit of"}
            for v in found.vertices:
                pair = self.pair(found.entrance, found.exit)
                roles.setdefault(v, []).append(f"{ends.get(v, 'interior to')} {pair}")
        for v, parts in roles.items():
            self.explain(v, f"The scan found it to be {listed(parts)}.")

    def join(self, tail: int, head: int) -> None:
        """Show an arc from the origin or to the sink."""
        end = ORIGIN if tail == ORIGIN else SINK
        self.vertex(end, "artificial")
        self.explain(end, _ARTIFICIAL[end])
        self.arc(tail, head, "artificial")
        self.light_path((tail, head))
