"""The narration of the shortest-path generator."""

from __future__ import annotations

from collections.abc import Sequence

from bubbles.core.bubble import Bubble
from bubbles.core.words import counted
from bubbles.textbook.searching import Tree, tree_path
from bubbles.textbook.steps import NOTE, CodeLine, Meaning, Panel, PanelRow, Step, StepEvent
from bubbles.textbook.story import Story, agreeing


class ShortestPathStory(Story):
    title = "The shortest-path generator"
    panels = (
        Panel("verdicts", "Arcs from this source", "table", "code", empty="none judged yet"),
        Panel("bubbles", "Generator", "table", empty="none yet"),
    )
    events = (
        StepEvent("output", "output", "source"),
        StepEvent("reject", "rejection", "blocked"),
        StepEvent("source", "source", "stack"),
    )
    meanings = (
        Meaning("source", "source", "is the source of this search."),
        Meaning(
            "scanned",
            "reached",
            "is in the tree of shortest paths; the number above is its distance.",
        ),
        Meaning("branch", "tree arc"),
        Meaning("kept", "kept"),
        Meaning("removed", "rejected"),
    )
    size = 0

    def began(self, code: tuple[CodeLine, ...]) -> Step:
        self.code = code
        self.open_graph()
        self.explain_others("No search has started yet. Each vertex will be the source of one.")
        return self.step(
            "start",
            "A bubble is a sum of two smaller ones unless one leg is the shortest path and the "
            "other is one too, up to its last arc; so a source and that arc fix each generator "
            "bubble.",
        )

    def source_taken(self, s: int) -> Step:
        self.clear_picture()
        self.clear("verdicts")
        self.vertex(s, "source")
        self.explain(s, "Any vertex may be the source of a bubble, so each has its turn.")
        self.explain_others(f"The search from {self.names[s]} has found no path to it.")
        self.light(s)
        if self.graph.successors(s):
            sentence = "is the next source, and one search finds all its shortest paths."
        else:
            sentence = "has no arc out, so it is the source of no bubble."
        return self.step("source", f"{self.names[s]} {sentence}", "source")

    def level_reached(self, tree: Tree, level: list[int], distance: int) -> Step:
        for v in level:
            self.vertex(v, "scanned")
            self.arc(tree_path(tree, v)[-2], v, "branch")
            self.put(NOTE, v, str(distance))
            self.explain(v, self._why_at(tree, v))
        self.light(*level)
        away = f"{counted(distance, 'arc')} from {self.names[next(iter(tree))]}"
        return self.step(
            "level",
            f"{self.listed(level)} {agreeing(level, 'is', 'are')} {away}; of equally short paths, "
            "the first in vertex order counts.",
            question=f"Which vertices are {away}, and no nearer?" if distance == 2 else "",
            answer=level if distance == 2 else [],
        )

    def tree_arcs_rejected(self, tree: Tree) -> Step:
        self.append("verdicts", PanelRow(counted(len(tree) - 1, "tree arc"), "p = q", "aside"))
        return self.step(
            "tree",
            f"No tree arc gives a bubble from {self.names[next(iter(tree))]}: "
            "the shortest path to its end would be both legs.",
        )

    def compared(self, shortest: Sequence[int], other: Sequence[int]) -> Step:
        self._light(shortest, other)
        return self.step(
            "compare",
            f"The arc {self.path(other[-2:])} gives a second way to {self.names[other[-1]]}: "
            f"q is {self.path(other)}, and the shortest path p is {self.path(shortest)}.",
        )

    def overlapping(self, shortest: Sequence[int], other: Sequence[int]) -> Step:
        shared = [vertex for vertex in shortest[1:] if vertex in other[:-1]]
        fault = (
            f"p and q both pass through {self.listed(shared)}, and legs may share only their ends"
        )
        if shortest[-1] in shared:
            fault = f"q runs through all of p, and so visits {self.names[shortest[-1]]} twice"
        self._light(shortest, other)
        self.light(*shared, style="fault")
        self._judge(other, "legs overlap")
        return self.step(
            "overlap",
            f"{self.path(other[-2:])} is rejected: {fault}.",
            "reject",
            question=self._question(),
            answer=shared,
        )

    def repeated(self, cycle: Bubble[int]) -> Step:
        self.light_bubble(cycle)
        self._judge(cycle.legs[1], "known cycle")
        return self.step(
            "repeat",
            f"The cycle {self.legs(cycle)} is rejected: it was kept from an earlier source.",
            "reject",
        )

    def kept(self, bubble: Bubble[int]) -> Step:
        self.size += 1
        self.light_bubble(bubble)
        self._judge(bubble.legs[1], "")
        self.append("bubbles", PanelRow(self.legs(bubble), f"bubble {self.size}", "source"))
        if bubble.is_degenerate:
            reason = "the arc returns to the source, and closes a cycle not seen before"
        else:
            reason = "p and q part at the source, and meet only at the target"
        return self.step(
            "keep",
            f"{self.legs(bubble)} is kept: {reason}.",
            "output",
            question="" if bubble.is_degenerate else self._question(),
            output=bubble,
        )

    def ended(self) -> Step:
        self.clear_picture()
        self.clear("verdicts")
        self.explain_others("Every vertex has had its turn as the source, so no tree is on show.")
        n, m = self.graph.vertex_count, self.graph.arc_count
        return self.step(
            "",
            f"The generator holds {counted(self.size, 'bubble')}; with one at most for each "
            f"source and arc, it could not pass n·m = {n * m:,}.",
        )

    def _why_at(self, tree: Tree, v: int) -> str:
        path = tree_path(tree, v)
        parents = [u for u in self.graph.predecessors(v) if u in tree and u != path[-2]]
        rivals = [u for u in parents if len(tree_path(tree, u)) == len(path) - 1]
        if not rivals:
            return f"Its shortest path is {self.path(path)}."
        return (
            f"{self.path(path)} counts as its shortest path: the way through "
            f"{self.listed(rivals, 'or')} is as short, but comes later in vertex order."
        )

    def _question(self) -> str:
        return "Which vertices, if any, lie on p after its start and on q before its end?"

    def _light(self, shortest: Sequence[int], other: Sequence[int]) -> None:
        self.light_path(shortest, "leg1")
        self.light_path(other, "leg2")

    def _judge(self, other: Sequence[int], fault: str) -> None:
        self.arc(other[-2], other[-1], "removed" if fault else "kept")
        row = PanelRow(self.path(other[-2:]), fault or "kept", "aside" if fault else "source")
        self.append("verdicts", row)
