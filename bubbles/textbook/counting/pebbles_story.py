"""The narration of the sweep with two pebbles."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TypeAlias

from bubbles.core.graph import Graph
from bubbles.core.words import counted, listed, readable_number
from bubbles.textbook.steps import NOTE, CodeLine, Ends, Meaning, Panel, PanelRow, Step, StepEvent
from bubbles.textbook.story import Story, agreeing

#: W: the number of begun bubbles for each two places of the pebbles, the one behind first.
Begun: TypeAlias = Mapping[Ends, int]


def _bubbles(count: int, kind: str = "") -> str:
    return f"{readable_number(count)} {kind}{'bubble' if count == 1 else 'bubbles'}"


class PebbleStory(Story):
    title = "Counting with two pebbles"
    panels = (
        Panel("order", "Order", "chips", empty="not chosen yet"),
        Panel("begun", "W: begun bubbles, by their pebbles", "table", "code", empty="none"),
        Panel("total", "Bubbles, by target", "table", empty="none yet"),
    )
    events = (
        StepEvent("output", "meeting", "target"),
        StepEvent("begin", "beginning", "source"),
    )
    meanings: tuple[Meaning, ...] = (
        Meaning("leg1", "one pebble"),
        Meaning("leg2", "the other pebble"),
        Meaning("scanned", "passed", "lies behind the sweep."),
    )

    def __init__(self, graph: Graph) -> None:
        super().__init__(graph)
        self._order: Sequence[int] = ()
        self._is_exact = True
        self._additions = 0

    def began(self, code: tuple[CodeLine, ...]) -> Step:
        self.code = code
        self.open_graph()
        self.explain_others("The sweep has not come to it yet.")
        return self.step(
            "start",
            "This sweep, which is not from the four papers, counts bubbles without listing them. "
            "A pebble marks the tip of each leg, and W counts the begun bubbles for each two tips.",
        )

    def ordered(self, order: Sequence[int]) -> Step:
        self._order = order
        self._show_order(None)
        return self.step(
            "order",
            "A depth-first search orders the vertices. Every arc leads forwards in this order, "
            "unless it closes a cycle.",
        )

    def dropped(self, arcs: Sequence[Ends]) -> Step:
        self.meanings += (Meaning("removed", "dropped"),)
        for tail, head in arcs:
            self.arc(tail, head, "removed")
        # No bubble with two legs holds a self-loop.
        self._is_exact = all(tail == head for tail, head in arcs)
        effect = "no leg could take it" if self._is_exact else "the total is only a lower bound"
        closes = agreeing(arcs, "closes a cycle and is", "close cycles and are")
        return self.step("drop", f"{listed(map(self.path, arcs))} {closes} dropped: {effect}.")

    def reached(self, v: int, begun: Begun) -> Step:
        place = self._order.index(v)
        if place:
            self._pass(self._order[place - 1])
        self._show_order(v)
        self._show_begun(begun)
        self.light(v)
        self.explain(v, "The sweep is here. Every pebble stands on this vertex or a later one.")
        waiting = sum(count for (behind, _), count in begun.items() if behind == v)
        if waiting:
            state = f"{_bubbles(waiting, 'begun ')} {'has' if waiting == 1 else 'have'} a pebble"
        else:
            state = "no pebble stands"
        return self.step("vertex", f"The sweep comes to {self.names[v]}, where {state} now.")

    def met(self, v: int, count: int, total: int, begun: Begun) -> Step:
        name = self.names[v]
        self.light(v, style="target")
        self.put(NOTE, v, readable_number(count))
        self._show_begun(begun, (v, v))
        self.append("total", PanelRow(f"target {name}", readable_number(count)))
        return self.step(
            "meet",
            f"Both pebbles of {_bubbles(count)} are on {name}, so {name} is "
            f"{'its' if count == 1 else 'their'} target. The total is {readable_number(total)}.",
            "output",
        )

    def moved(self, v: int, w: int, x: int, reached: Ends, begun: Begun) -> Step:
        self._additions += 1
        self.light_path((v, x), "leg1")
        self.light(w, style="leg2")
        self.light(x, style="target" if x == w else "leg1")
        self._show_begun(begun, reached)
        behind = self.names[v]
        ahead = self.names[w]
        is_first_move = x == next(head for head in self.graph.successors(v) if head != v)
        tips = self.listed(sorted((v, w)))
        return self.step(
            "move",
            f"The pebble on {behind} is behind that on {ahead}, so it moves, to {self.names[x]}: "
            f"{self._entry(reached)} gains the {readable_number(begun[v, w])} of "
            f"{self._entry((v, w))}, and is {readable_number(begun[reached])}.",
            question=f"Pebbles stand on {tips}. Which one moves?" if is_first_move else "",
            answer=[v] if is_first_move else [],
        )

    def begun_at(self, v: int, tips: Ends, begun: Begun) -> Step:
        self._additions += 1
        self.light(v, style="source")
        for tip, style in zip(tips, ("leg1", "leg2"), strict=True):
            self.light_path((v, tip), style)
            self.light(tip, style=style)
        self._show_begun(begun, tips)
        return self.step(
            "begin",
            f"A bubble may begin at {self.names[v]}, with its pebbles on {self.listed(tips)}: "
            f"{self._entry(tips)} gains 1, and is {readable_number(begun[tips])}.",
            "begin",
        )

    def ended(self, total: int) -> Step:
        if self._order:
            self._pass(self._order[-1])
        self._show_order(None)
        self._show_begun({})
        found = _bubbles(total) if self._is_exact else f"at least {_bubbles(total)}"
        strands = "" if self.graph.mirror is None else " on its two strands"
        return self.step(
            "end",
            f"The graph has {found}{strands}. That took {counted(self._additions, 'addition')} "
            "to W, and no bubble was listed.",
            output=total,
        )

    def _pass(self, v: int) -> None:
        self.vertex(v, "scanned")
        self.explain(v, "The sweep has passed it, and no pebble can come back to it.")

    def _entry(self, tips: Ends) -> str:
        return f"W{{{self.names[tips[0]]}, {self.names[tips[1]]}}}"

    def _show_order(self, here: int | None) -> None:
        rows = (PanelRow(self.names[v], style="stack" if v == here else "") for v in self._order)
        self.show_rows("order", rows)

    def _show_begun(self, begun: Begun, changed: Ends | None = None) -> None:
        rows = (
            PanelRow(self._entry(tips), readable_number(count), "stack" if tips == changed else "")
            for tips, count in begun.items()
        )
        self.show_rows("begun", rows)
