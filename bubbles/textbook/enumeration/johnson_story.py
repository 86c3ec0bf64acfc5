"""The narration of Johnson's search, where it differs from that of CYCLE."""

from __future__ import annotations

from bubbles.core.bubble import Bubble
from bubbles.core.graph import Graph
from bubbles.core.words import counted
from bubbles.textbook.enumeration.search_story import SearchStory
from bubbles.textbook.enumeration.variables import Variables
from bubbles.textbook.searching import Successors
from bubbles.textbook.steps import CodeLine, Step

_STYLES_OF_TWINS = "twinned", "swap", "swapped", "closing"


class JohnsonStory(SearchStory):
    title = "Johnson's search"
    meanings = tuple(m for m in SearchStory.meanings if m.style not in _STYLES_OF_TWINS)
    advice = "Start from a vertex on fewer cycles, or remove some arcs."

    def __init__(
        self, graph: Graph, source: int, successors: Successors, variables: Variables
    ) -> None:
        super().__init__(graph, source, successors, variables)
        self.goal = source
        self.panels = tuple(panel for panel in self.panels if panel.name != "gap")
        self.probe = self.blocked_probe()._replace(
            cut_off="Every path from {vertex} back to {goal} runs into {walls}."
        )

    def began(self, code: tuple[CodeLine, ...]) -> Step:
        self.code = code
        stage = self.open_graph()
        stage.vertices |= dict.fromkeys(stage.vertices, "free") | {self.goal: "goal"}
        self.explain(self.goal, "The search starts here too, and lists the cycles through it.")
        self._explain_free()
        self._look(0)
        self.light(self.goal)
        name = self.names[self.goal]
        return self.step(
            "start",
            f"A cycle through {name} is a path from {name} with one more arc back to it, so {name} "
            "is both the start and the goal; all vertices start free.",
        )

    def listed_cycle(self) -> Step:
        ring = [*self.stack, self.goal]
        cycle = Bubble([self.goal], ring)
        self.cycles += 1
        self._look(1)
        self.light_path(ring, "cycle")
        self.light(self.goal)
        self._log_cycle(self.legs(cycle), f"cycle {self.cycles}", "source")
        return self.step(
            "output",
            f"{self.names[self.stack[-1]]} leads back to the goal {self.names[self.goal]}, "
            f"which closes the cycle {self.path(ring)}.",
            "output",
            output=cycle,
        )

    def ended(self) -> Step:
        name = self.names[self.goal]
        return self.step(
            "", f"Every way out of {name} has been tried: it is on {counted(self.cycles, 'cycle')}."
        )

    def _look(self, arcs: int) -> None:
        self._look_since_cycle(arcs)

    def _path_name(self, v: int) -> str:
        return "path"

    def _restyle(self, v: int) -> None:
        if v != self.goal:
            super()._restyle(v)
