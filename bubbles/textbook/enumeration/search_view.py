"""What CYCLE and UNBLOCK look like: the picture of G′ₛ, and the panels beside it."""

from __future__ import annotations

from typing import NamedTuple

from bubbles.core.bubble import Bubble
from bubbles.core.graph import Graph
from bubbles.textbook.enumeration.twinning_story import MirroredStory
from bubbles.textbook.enumeration.variables import Variables, VertexStatus
from bubbles.textbook.searching import Successors
from bubbles.textbook.steps import (
    FOCUS,
    GLIDE,
    Mark,
    Panel,
    PanelRow,
)

# Theorem 2: between two cycles, no arc is looked at more often than this.
LOOKS_PER_ARC = 5


class _Call(NamedTuple):
    number: int
    row: int


def gap_panel(bound: int, caption: str) -> Panel:
    return Panel(
        "gap", "Arcs looked at since the last bubble", "plot", "code", bound=(bound, caption)
    )


class SearchView(MirroredStory):
    def __init__(
        self, graph: Graph, source: int, successors: Successors, variables: Variables
    ) -> None:
        super().__init__(graph, source)
        self.successors = successors
        self.status = variables.status
        self.waiting = variables.waiting
        self.stack = variables.stack
        self.bound = LOOKS_PER_ARC * sum(map(len, successors.values()))
        #: Looks at arcs: since the last cycle, in the longest such stretch, and in all.
        self.delay = self.longest_delay = self.work = 0
        #: The same since the last bubble. Four-cycles and duplicates do not end such a stretch.
        self.gap = self.longest_gap = 0
        self._calls: list[_Call] = []
        self._call_count = self._last_row = 0
        self.panels = (
            Panel(
                "delay",
                "Arcs looked at since the last cycle",
                "plot",
                "code",
                bound=(self.bound, f"the bound between cycles ({LOOKS_PER_ARC} × arcs)"),
                compared=True,
            ),
            gap_panel(self.bound, "the bound that holds only between cycles"),
            Panel("stack", "Stack", "chips"),
            Panel("waiting", "B-lists: who waits for whom", "table", empty="nobody waits"),
            Panel("calls", "Recursion tree", "diagram", empty="no call yet"),
            Panel("cycles", "Cycles found", "table", empty="none yet", compared=True),
        )

    def _open(self) -> None:
        arcs = [(v, w) for v, heads in self.successors.items() for w in heads]
        stage = self.open_stage("", self.successors, arcs)
        stage.mirrors = {v + self.n: v for v in range(self.n)}
        stage.vertices |= dict.fromkeys(range(self.n), "free")
        stage.vertices |= dict.fromkeys(stage.mirrors, "twin free") | {self.goal: "goal"}
        stage.arcs |= {(v, w): "swap" for v, w in arcs if w == v + self.n}
        self.explain(self.goal, f"Its one arc leads home to {self.names[self.source]}.")
        self._explain_free()
        self._look(0)

    def _explain_free(self) -> None:
        self.explain_others("The search has not tried it yet, or has freed it since it last did.")

    def _reason(self, v: int) -> str | None:
        status = self.status[v]
        if v not in self.stack:
            if status is VertexStatus.TWINNED:
                return f"Otherwise both legs could pass through {self.names[self.twin(v)]}."
            return "Its last call found no cycle." if status is VertexStatus.BLOCKED else None
        if status is not VertexStatus.BLOCKED:
            return "Its call is over, and another path may find a way through it."
        if v == self.source:
            return "Every path of this search starts here."
        before = self.stack[self.stack.index(v) - 1]
        return f"The search came to it from {self.names[before]}, and has not yet gone back."

    def _restyle(self, v: int) -> None:
        status = self.status[v]
        self.explain(v, self._reason(v))
        if v in self.stack:
            self.vertex(v, "stack" if status is VertexStatus.BLOCKED else "leaving")
        else:
            self.vertex(v, None if status is VertexStatus.FREE else status.value)

    def _restyle_arc(self, v: int, w: int) -> None:
        style = None
        if w in self.stack[1:] and self.stack[self.stack.index(w) - 1] == v:
            style = "swapped" if w == v + self.n else "walked"
        elif v in self.waiting[w]:
            style = "waits" if self.status[v] is VertexStatus.BLOCKED else "waits faded"
        self.arc(v, w, style)

    def _show_move(self, v: int) -> None:
        """Show that v has just been pushed or popped."""
        pushed = self.stack[-1:] == [v]
        below = self.stack[:-1] if pushed else self.stack
        self.put("stack", len(below), PanelRow(self.names[v], style="stack") if pushed else None)
        self.put(FOCUS, "stack", len(self.stack) - 1)
        self._restyle(v)
        self.light(v)
        if below:
            self._restyle_arc(below[-1], v)

    def _show_waiting(self, v: int, w: int) -> None:
        self._restyle_arc(v, w)
        waiters = self.path(self.waiting[w], ", ")
        self.put("waiting", w, PanelRow(f"B({self.names[w]})", waiters) if waiters else None)
        self.put(FOCUS, "waiting", w)

    def _open_call(self, v: int) -> None:
        call = _Call(self._call_count, self._last_row)
        if self._calls:
            caller = self._calls[-1]
            column = len(self._calls)
            if caller.number != call.number - 1:  # Only a first child stays in its caller's row.
                self._last_row += 1
                call = call._replace(row=self._last_row)
            link = Mark("link", column - 1, caller.row, to_column=column, to_row=call.row)
            self.put("calls", (call.number, "link"), link)
        self._call_count += 1
        self._calls.append(call)
        self._show_call(v, "stack")

    def _close_call(self, v: int, style: str) -> None:
        self._show_call(v, style)
        self._calls.pop()

    def _show_call(self, v: int, style: str) -> None:
        number, row = self._calls[-1]
        node = Mark("node", len(self._calls) - 1, row, self.names[v], style)
        self.put("calls", (number, "node"), node)
        self.put(FOCUS, "calls", (number, "node"))

    def _look(self, arcs: int) -> None:
        self._look_since_cycle(arcs)
        self._look_since_bubble(arcs)

    def _look_since_bubble(self, arcs: int) -> None:
        self.gap += arcs
        self.longest_gap = max(self.longest_gap, self.gap)
        self.put("gap", 0, self.gap)

    def _look_since_cycle(self, arcs: int) -> None:
        self.work += arcs
        self.delay += arcs
        self.longest_delay = max(self.longest_delay, self.delay)
        self.put("delay", 0, self.delay)

    def _look_at(self, v: int, w: int) -> None:
        self._look(1)
        self.light_path((v, w), "looked")
        self.light(w)

    def _light_cycle(self) -> None:
        self.light_path([v for v in self.stack if v < self.n], "leg1")
        self.light_path([*(v for v in self.stack if v >= self.n), self.goal], "leg2")
        self.light_path((self.goal, self.source), "closing")

    def _fold(self, bubble: Bubble[int]) -> None:
        back = bubble.legs[1]
        self.light_path([self.twin(v) for v in reversed(back)], "leg2")
        self.light_bubble(bubble)
        self.light(*back[1:-1], style="second")
        for v in back[1:]:
            self.flash(GLIDE, v, self.twin(v))

    def _log_cycle(self, text: str, detail: str, style: str) -> None:
        self.append("cycles", PanelRow(text, detail, style))
        self.delay = 0
        self._look(0)
