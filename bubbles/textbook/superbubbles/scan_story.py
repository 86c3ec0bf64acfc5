"""The narration of the scan, on the interval chart and the graph at once."""

from __future__ import annotations

import math
from itertools import product

from bubbles.core.graph import Graph
from bubbles.textbook.searching import Successors
from bubbles.textbook.steps import FOCUS, Mark, PanelRow, Step
from bubbles.textbook.story import Story
from bubbles.textbook.superbubbles.terms import ORIGIN, SINK, Exit, Superbubble

HEADINGS = "", "", "vertex", "position", "OutParent", "OutChild", "intervals"
_VERTEX, _POSITION, _PARENT, _CHILD, _BARS = range(2, 7)


def _number(position: float) -> str:
    return {-1: "−1", math.inf: "∞"}.get(position, str(position))


class ScanStory(Story):
    def __init__(self, graph: Graph) -> None:
        super().__init__(graph)
        self.order: list[int] = []
        self.exits: list[Exit] = []
        self.superbubbles: list[Superbubble] = []
        #: The start of each interval found, and the row of its bar.
        self._bars: list[tuple[int, int]] = []

    def chart_vertex(self, v: int, position: int, style: str = "") -> None:
        self.put("chart", ("node", position), Mark("node", position, _VERTEX, self.names[v], style))
        self._cell(position, _POSITION, position)
        self.put(FOCUS, "chart", ("node", position))

    def charted(self, dag: Successors, order: list[int], exits: list[Exit]) -> Step:
        self.dag = dag
        self.order = order
        self.exits = exits
        self._bars = []
        for (k, u), (to, v) in product(enumerate(order), repeat=2):
            if v in dag[u]:
                self.put("chart", ("arch", k, to), Mark("arch", k, _VERTEX, to_column=to))
        return self.step(
            "measure",
            "In this order every arc runs forwards, and every superbubble is an unbroken interval.",
        )

    def measured(self, k: int, out_parent: float, out_child: float) -> Step:
        self._cell(k, _PARENT, out_parent)
        self._cell(k, _CHILD, out_child)
        self._point_at(k)
        self._light_arc(out_parent, k, "leg1")
        self._light_arc(k, out_child, "leg2")
        self.explain(
            self.order[k],
            f"Its OutParent is {_number(out_parent)}, as its earliest parent is "
            f"{self._name(out_parent)}, and its OutChild is {_number(out_child)}, as its latest "
            f"child is {self._name(out_child)}.",
        )
        return self.step(
            "measure",
            f"The earliest parent of {self._name(k)} is {self._name(out_parent)} and its latest "
            f"child is {self._name(out_child)}, so OutParent is {_number(out_parent)} and "
            f"OutChild is {_number(out_child)}.",
        )

    def arrived(self, k: int, out_child: float) -> Step:
        self._point_at(k)
        self._light_arc(k, out_child, "leg2")
        if out_child == k + 1:
            verdict = "its only child is the very next vertex"
        elif out_child == math.inf:
            verdict = "it leads to the sink, so no superbubble can go on past it"
        else:
            verdict = f"its arcs reach as far as {self._name(out_child)}"
        return self.step("scan", f"The scan is at {self._name(k)}, position {k}: {verdict}.")

    def exit_pushed(self, k: int) -> Step:
        self._point_at(k + 1)
        self._show_exits(k)
        self.explain(
            self.order[k + 1],
            f"It is the only child of {self._name(k)}, the vertex before it, and no arc scanned "
            "since has jumped over it.",
        )
        return self.step(
            "push",
            f"{self._name(k + 1)} is pushed as a candidate: an exit is always the only child of "
            "the vertex before it.",
        )

    def exit_discarded(
        self, k: int, popped: Exit, out_child: float, least_below: float | None
    ) -> Step:
        """``least_below`` is the least parent that the new top had before this pop."""
        jump = f"the arc from {self._name(k)} to {self._name(out_child)} jumps over it"
        self.explain(self.order[popped.position], f"It was a candidate exit, but {jump}.")
        folded = ""
        if least_below is not None and popped.least < least_below:
            folded = (
                f" Its least parent, {self._name(popped.least)}, passes to the exit beneath, "
                f"{self._name(self.exits[-1].position)}."
            )
        self._point_at(k)
        self._light_arc(k, out_child, "fault")
        self._unmark(popped.position)
        self._show_exits(k)
        return self.step(
            "discard",
            f"{self._name(popped.position)} is no exit after all: {jump}.{folded}",
            "discard",
            question=f"The scan is at {self._name(k)}. Which exit comes off the stack next?",
            answer=[self.order[popped.position]],
        )

    def tested(self, k: int) -> Step:
        top = self.exits[-1]
        self._point_at(k)
        self._show_exits(k)
        if top.least == k:
            verdict = f"has no way in but from {self._name(k)}, which is therefore its entrance"
        else:
            verdict = f"is entered from {self._name(top.least)}, so {self._name(k)} is no entrance"
        return self.step(
            "test",
            f"The stretch after {self._name(k)}, up to {self._name(top.position)}, {verdict}.",
        )

    def least_lowered(self, k: int) -> Step:
        top = self.exits[-1]
        self._point_at(k)
        self._light_arc(top.least, k, "leg1")
        self._show_exits(k)
        if top.least == -1:
            outlook = "can have no entrance"
        else:
            outlook = f"can have no entrance later than {self._name(top.least)}"
        return self.step(
            "lower",
            f"{self._name(k)} is entered from {self._name(top.least)}, so the exit "
            f"{self._name(top.position)} {outlook}.",
        )

    def found(self, interval: list[int], superbubble: Superbubble) -> Step:
        ends = self.pair(superbubble.entrance, superbubble.exit)
        self.explain(
            interval[-1],
            f"It was reported as the exit of {ends}, when the scan reached its least parent.",
        )
        if superbubble.weak:
            self._show_interval(interval, ends, "weak", "aside")
            back = self.path((superbubble.exit, superbubble.entrance))
            self.arc(interval[-1], interval[0], "hidden")
            self.light_path((interval[-1], interval[0]), "weak")
            sentence = f"{ends} is only a weak superbubble: G has the arc {back}, closing a cycle."
        else:
            self.superbubbles.append(superbubble)
            self._show_interval(interval, ends, f"{len(interval)} vertices", "source")
            sentence = (
                f"{ends} is a superbubble: all paths into this interval come by its entrance, all "
                "paths from there go on to its exit, and no shorter such interval ends there."
            )
        return self.step(
            "report",
            sentence,
            "output",
            question=f"{self.names[interval[0]]} is an entrance. Which vertices are in its "
            "interval, the exit included?",
            answer=interval,
            given=interval[:1],
            output=superbubble,
        )

    def set_aside(self, interval: list[int], reason: str) -> Step:
        ends = self.pair(interval[0], interval[-1])
        self._show_interval(interval, ends, "set aside", "aside")
        self.explain(interval[-1], f"It ends {ends}, which was set aside: {reason}.")
        return self.step("report", f"{ends} is set aside: {reason}.")

    def pair(self, entrance: int, exit: int) -> str:
        return f"⟨{self.names[entrance]}, {self.names[exit]}⟩"

    def _vertex_at(self, position: float) -> int:
        return {-1: ORIGIN, math.inf: SINK}.get(position) or self.order[int(position)]

    def _name(self, position: float) -> str:
        vertex = self._vertex_at(position)
        if vertex in (ORIGIN, SINK):
            return f"the {self.names[vertex]}"
        return self.names[vertex]

    def _cell(self, position: int, row: int, value: float) -> None:
        self.put("chart", ("text", position, row), Mark("text", position, row, _number(value)))

    def _point_at(self, k: int) -> None:
        self.light(self.order[k])
        self.flash(
            "chart", ("pointer",), Mark("column", k, _VERTEX, style="current", to_row=_CHILD)
        )
        self.put(FOCUS, "chart", ("node", k))

    def _light_arc(self, tail: float, head: float, style: str) -> None:
        self.light_path((self._vertex_at(tail), self._vertex_at(head)), style)
        if tail >= 0 and head < math.inf:
            arch = Mark("arch", int(tail), _VERTEX, style=style, to_column=int(head))
            self.flash("chart", ("lit", style), arch)

    def _unmark(self, position: int) -> None:
        self.vertex(self.order[position], "scanned")
        self.chart_vertex(self.order[position], position)

    def _show_exits(self, k: int) -> None:
        rows = [PanelRow(self._name(e.position), _number(e.least), "exit") for e in self.exits]
        self.show_rows("exits", rows)
        if self.exits:
            top = self.exits[-1].position
            self.vertex(self.order[top], "exit")
            self.chart_vertex(self.order[top], top, "exit")
            self.flash("chart", ("open",), Mark("bar", k, 0, style="waiting", to_column=top))
        self.put(FOCUS, "chart", ("node", k))

    def _show_interval(self, interval: list[int], ends: str, detail: str, style: str) -> None:
        first = self.order.index(interval[0])
        last = first + len(interval) - 1
        self._unmark(last)
        self._show_exits(first)
        row = max((row + 1 for start, row in self._bars if start < last), default=_BARS)
        self._bars.append((first, row))
        self.put("chart", ("bar", first), Mark("bar", first, row, style=style, to_column=last))
        self.append("found", PanelRow(ends, detail, style))
        self.light(*interval[1:-1], style="interior")
        self.light(interval[0], style="entrance")
        self.light(interval[-1], style="exit")
        for u in interval[:-1]:
            for v in self.dag[u]:
                self.light_path((u, v), "leg1")
