"""The narration of the shortest-path generator."""

from __future__ import annotations

from collections.abc import Sequence

from bubbles.core.bubble import Bubble
from bubbles.core.words import counted
from bubbles.textbook.searching import Tree, tree_path
from bubbles.textbook.steps import ARC, NOTE, VERTEX, Event, Meaning, Panel, Row, Step, listing
from bubbles.textbook.story import Story
from bubbles.textbook.words import agreeing


class ShortestPathStory(Story):
    title = "The shortest-path generator"
    code = listing("""
        start   | GENERATOR(G)
        source  |   for each vertex s:
        level   |     grow the BFS tree from s
        tree    |     for each arc u → t outside the tree:
        compare |       p is the shortest path to t
                |       q is that to u, and then u → t
        overlap |       if p and q start alike: reject
        repeat  |       if q is a known cycle: reject
        keep    |       else: output (p, q)
    """)
    panels = (
        Panel("verdicts", "Arcs from this source", "table", "code", empty="none judged yet"),
        Panel("bubbles", "Generator", "table", empty="none yet"),
    )
    events = (
        Event("output", "output", "source"),
        Event("reject", "rejection", "blocked"),
        Event("source", "source", "stack"),
    )
    meanings = (
        Meaning("source", "source", "is the source of this search."),
        Meaning("scanned", "reached", "is in the BFS tree; the number above is its distance."),
        Meaning("branch", "tree arc"),
        Meaning("kept", "kept"),
        Meaning("removed", "rejected"),
    )
    size = 0

    def began(self) -> Step:
        self.open_graph()
        return self.step(
            "start",
            "A bubble can be split unless one leg is a shortest path and the other is one too, "
            "up to its last arc; so a source and that last arc fix each generator bubble.",
        )

    def source_taken(self, s: int) -> Step:
        self.clear(VERTEX, ARC, NOTE, "verdicts")
        self.vertex(s, "source")
        self.light(s)
        if self.graph.successors(s):
            sentence = "is the next source, and one breadth-first search gives its shortest paths."
        else:
            sentence = "has no arc out, so it is the source of no bubble."
        return self.step("source", f"{self.names[s]} {sentence}", "source")

    def level_reached(self, tree: Tree, level: list[int], distance: int) -> Step:
        for v in level:
            self.vertex(v, "scanned")
            self.arc(tree_path(tree, v)[-2], v, "branch")
            self.put(NOTE, v, str(distance))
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
        self.append("verdicts", Row(counted(len(tree) - 1, "tree arc"), "p = q", "aside"))
        return self.step(
            "tree",
            f"No tree arc gives a bubble from {self.names[next(iter(tree))]}: "
            "the shortest path to its head would be both legs.",
        )

    def compared(self, shortest: Sequence[int], detour: Sequence[int]) -> Step:
        self._light(shortest, detour)
        return self.step(
            "compare",
            f"The arc {self.path(detour[-2:])} gives a second way to {self.names[detour[-1]]}: "
            f"q is {self.path(detour)}, and the shortest path p is {self.path(shortest)}.",
        )

    def overlapping(self, shortest: Sequence[int], detour: Sequence[int]) -> Step:
        shared = [vertex for vertex in shortest[1:] if vertex in detour[:-1]]
        self._light(shortest, detour)
        self.light(*shared, style="fault")
        self._judge(detour, "legs overlap")
        return self.step(
            "overlap",
            f"{self.path(detour[-2:])} is rejected: p and q both pass through "
            f"{self.listed(shared)}, and legs may share only their ends.",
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
        self.append("bubbles", Row(self.legs(bubble), f"bubble {self.size}", "source"))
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
        self.clear(VERTEX, ARC, NOTE, "verdicts")
        n, m = self.graph.vertex_count, self.graph.arc_count
        return self.step(
            "",
            f"The generator holds {counted(self.size, 'bubble')}; with one at most for each "
            f"source and arc, it could not pass n·m = {n * m:,}.",
        )

    def _question(self) -> str:
        return "Which vertices, if any, keep p and q from being the two legs of a bubble?"

    def _light(self, shortest: Sequence[int], detour: Sequence[int]) -> None:
        self.light_path(shortest, "leg1")
        self.light_path(detour, "leg2")

    def _judge(self, detour: Sequence[int], fault: str) -> None:
        self.arc(detour[-2], detour[-1], "removed" if fault else "kept")
        row = Row(self.path(detour[-2:]), fault or "kept", "aside" if fault else "source")
        self.append("verdicts", row)
