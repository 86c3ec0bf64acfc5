"""The narration of the search that meets each bubble once, where it differs from that of CYCLE."""

from __future__ import annotations

from collections.abc import Collection

from bubbles.core.graph import Graph
from bubbles.textbook.enumeration.search_story import SearchStory
from bubbles.textbook.enumeration.search_view import LOOKS_PER_ARC, gap_panel
from bubbles.textbook.enumeration.variables import Variables
from bubbles.textbook.searching import Successors
from bubbles.textbook.steps import CodeLine, Step, StepEvent

# Two bubbles in a row may come from different first arcs. Theorem 2 bounds the end of the one
# search. Until its first cycle the next one frees nothing, so it looks at each arc at most twice.
_LOOKS_BETWEEN_BUBBLES = LOOKS_PER_ARC + 2


class OnceStory(SearchStory):
    title = "Each bubble once"
    events = (*SearchStory.events, StepEvent("first", "first arc", "leg2"))

    def __init__(
        self, graph: Graph, source: int, successors: Successors, variables: Variables
    ) -> None:
        super().__init__(graph, source, successors, variables)
        self.bound = _LOOKS_BETWEEN_BUBBLES * sum(map(len, successors.values()))
        gap = gap_panel(self.bound, f"a linear bound ({_LOOKS_BETWEEN_BUBBLES} × arcs)")
        self.panels = (gap, *(panel for panel in self.panels if panel.kind != "plot"))

    def began(self, code: tuple[CodeLine, ...]) -> Step:
        return super().began(code)._replace(line="begin")

    def source_pushed(self) -> Step:
        return self.pushed(self.source)._replace(line="begin")

    def surveyed(self, useful: Collection[int], looks: int) -> Step:
        self._look(looks)
        ends = [a for a in self.successors[self.source] if a in useful]
        for a in ends:
            self.light_path((self.source, a), "looked")
        found = f"those to {self.listed(ends)}" if ends else "none does"
        if len(ends) == 1:
            found = f"only {self.path((self.source, ends[0]))}"
        return self.step(
            "turn",
            f"One pass over G finds which arcs out of {self.names[self.source]} start a path that "
            f"meets one from a later arc: {found}.",
        )

    def way_home_removed(self, a: int) -> Step:
        arc = self.twin(a), self.goal
        self.arc(*arc, "hidden")
        self.light_path(arc, "removed")
        self.light(a)
        return self.step(
            "remove",
            f"It is the turn of {self.path((self.source, a))}. {self.path(arc)} is removed, so "
            "that the way home can use only a later arc.",
            "first",
        )

    def skipped(self, a: int) -> Step:
        self._look_at(self.source, a)
        return self.step(
            "skip",
            f"{self.path((self.source, a))} is skipped: no path from {self.names[a]} meets one "
            "from a later arc, so it starts no new bubble.",
        )

    def started_afresh(self, a: int) -> Step:
        self.clear("waiting")
        for v, heads in self.successors.items():
            if v != self.goal:
                self._restyle(v)
            for w in heads:
                self._restyle_arc(v, w)
        return self.step(
            "afresh",
            f"The search for {self.path((self.source, a))} starts afresh: all but "
            f"{self.names[self.source]} are free, and nobody waits.",
        )

    def first_arc_taken(self, a: int) -> Step:
        self._look_at(self.source, a)
        return self.step("first", f"The first leg begins with {self.path((self.source, a))}.")

    def _look(self, arcs: int) -> None:
        self._look_since_bubble(arcs)
