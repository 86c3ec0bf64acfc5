"""The narration of CYCLE and UNBLOCK."""

from __future__ import annotations

from bubbles.core.bubble import Bubble
from bubbles.core.graph import Graph
from bubbles.core.words import counted, listed
from bubbles.textbook.enumeration.search_view import SearchView
from bubbles.textbook.enumeration.variables import Variables, VertexStatus
from bubbles.textbook.searching import Successors
from bubbles.textbook.steps import CodeLine, Meaning, Probe, Step, StepEvent
from bubbles.textbook.story import agreeing

_STATES = {"stack": "on the stack", "leaving": "on the stack", "twinned": "twinned"}


class SearchStory(SearchView):
    title = "CYCLE and UNBLOCK"
    events: tuple[StepEvent, ...] = (
        StepEvent("output", "output", "source"),
        StepEvent("block", "block", "blocked"),
        StepEvent("unblock", "unblock", "stack"),
        StepEvent("cascade", "cascade", "twinned"),
    )
    meanings: tuple[Meaning, ...] = (
        Meaning("free", "free", "is free: the search may enter it."),
        Meaning(
            "stack", "on the stack", "is on the stack, and blocked so that no path repeats it."
        ),
        Meaning("leaving", "", "has been freed, and is about to leave the stack."),
        Meaning("blocked", "blocked", "is blocked, though it is off the stack."),
        Meaning(
            "twinned",
            "twinned",
            "is twinned: its twin is on the first leg, so only the swap arc may enter it.",
        ),
        Meaning("goal", "goal", "is the goal: a path that reaches it closes a cycle."),
        Meaning("waits", "waits for"),
        Meaning("swap", "swap arc"),
        Meaning("swapped", "swap arc taken"),
        Meaning("closing", "closes the cycle"),
    )
    advice = "Pick a source that reaches less, or remove some arcs."

    def __init__(
        self, graph: Graph, source: int, successors: Successors, variables: Variables
    ) -> None:
        super().__init__(graph, source, successors, variables)
        self.cycles = 0
        self.bubbles: set[Bubble[int]] = set()
        self._freed_by: int | None = None
        self._asked_who_is_freed = False
        self.probe = self.blocked_probe()

    def blocked_probe(self) -> Probe:
        return Probe(
            "blocked",
            tuple(_STATES.items()),
            self.goal,
            cut_off="Every path from {vertex} to {goal} runs into {walls}: that is Lemma 1.",
            dead_end="No path at all leads from {vertex} to {goal}, so nothing will free it.",
            escaped="Lemma 1 has failed: {path} avoids the stack and all twinned vertices.",
            release="It is freed when UNBLOCK runs on one of those, and passes down the B-lists.",
        )

    def began(self, code: tuple[CodeLine, ...]) -> Step:
        self.code = code
        self._open()
        self.light(self.source)
        return self.step(
            "start",
            f"A bubble from {self.names[self.source]} is a path out through G, one swap arc, and "
            f"a path back through the twins to {self.names[self.goal]}; all vertices start free.",
        )

    def pushed(self, v: int) -> Step:
        self._show_move(v)
        self._open_call(v)
        return self.step(
            "push", f"{self.names[v]} goes on the stack and is blocked, so that no path repeats it."
        )

    def marked_twin(self, v: int) -> Step:
        twin = self.twin(v)
        self._restyle(twin)
        self.light(twin)
        if self.status[twin] is VertexStatus.TWINNED:
            sentence = (
                f"is twinned: {self.names[v]} is on the first leg, so the second must avoid it."
            )
        else:
            sentence = (
                "is already blocked, and stays so: marking it twinned would let the search into "
                "a known dead end."
            )
        return self.step("twin", f"{self.names[twin]} {sentence}")

    def followed(self, v: int, w: int) -> Step:
        self._look_at(v, w)
        free = [u for u in self.successors[v] if self.status[u] is VertexStatus.FREE]
        asks = free == [w] and len(self.successors[v]) > 1
        return self.step(
            "follow",
            f"{self.names[w]} is free, so the {self._path_name(v)} goes on along "
            f"{self.path((v, w))}.",
            question=self._who_is_next(v) if asks else "",
            answer=[w] if asks else [],
        )

    def swapped(self, v: int) -> Step:
        twin = self.twin(v)
        self._look_at(v, twin)
        asks = all(self.status[w] is not VertexStatus.FREE for w in self.successors[v])
        return self.step(
            "swap",
            f"{self._before_swap(v)}, so the search swaps to {self.names[twin]} and seeks a way "
            f"back, with {self.names[v]} as the target.",
            question=self._who_is_next(v) if asks else "",
            answer=[twin] if asks else [],
        )

    def passed_over(self, v: int, w: int) -> Step:
        self._look_at(v, w)
        if w in self.stack:
            reason = "is on the stack, and a path may not repeat a vertex"
        elif self.status[w] is VertexStatus.TWINNED:
            reason = f"is twinned, and both legs would pass through {self.names[self.twin(w)]}"
        else:
            reason = "is still blocked, since nothing that made it a dead end has changed"
        return self.step(
            "swap" if w == v + self.n else "pass",
            f"{self.path((v, w))} is passed over: {self.names[w]} {reason}.",
        )

    def closed(self) -> Step:
        cycle = [*self.stack, self.goal, self.source]
        self._look(1)
        self._light_cycle()
        self.light(self.goal)
        self.cycles += 1
        return self.step(
            "output",
            f"{self.names[self.stack[-1]]} leads to the goal {self.names[self.goal]}, "
            f"which closes the cycle {self.path(cycle)}.",
        )

    def four_cycle(self) -> Step:
        self._light_cycle()
        self._log_cycle(self.path([*self.stack, self.goal], " "), "four-cycle", "aside")
        return self.step(
            "fold",
            f"This four-cycle is set aside, since both legs are the one arc "
            f"{self.path(self.stack[:2])}, but it still counts as success for unblocking.",
            "output",
        )

    def duplicate(self, bubble: Bubble[int]) -> Step:
        out, back = bubble.legs
        self._fold(bubble)
        self._log_cycle(self.legs(bubble), "duplicate", "aside")
        return self.step(
            "fold",
            f"{self.legs(bubble)} is set aside as a duplicate: a bubble is reported by its cycle "
            f"that starts with the earlier arc, {self.path(back[:2])}, not {self.path(out[:2])}.",
            "output",
        )

    def folded(self, bubble: Bubble[int]) -> Step:
        self._fold(bubble)
        self.bubbles.add(bubble)
        self.gap = 0
        self._log_cycle(self.legs(bubble), f"bubble {len(self.bubbles)}", "source")
        return self.step(
            "fold",
            f"Folded back onto G, the twins give the second leg: the bubble {self.legs(bubble)}, "
            f"with target {self.names[bubble.target]}.",
            "output",
            output=bubble,
        )

    def waited(self, v: int) -> Step:
        heads = self.successors[v]
        self._look(len(heads))
        self.light(v)
        for w in heads:
            self._show_waiting(v, w)
        failed = f"CYCLE({self.names[v]}) found no cycle"
        if not heads:
            return self.step("wait", f"{failed}, and with no arc out it has nobody to wait for.")
        lists = listed(f"B({self.names[w]})" for w in heads)
        return self.step(
            "wait",
            f"{failed}, so {self.names[v]} joins {lists}: it is worth another try only once "
            f"{self.listed(heads, 'or')} is freed.",
            question=f"{failed}. Which vertices will {self.names[v]} wait for?",
            answer=heads,
        )

    def succeeded(self, v: int) -> Step:
        self.light(v)
        self._freed_by = None
        return self.step(
            "succeed",
            f"CYCLE({self.names[v]}) led to a cycle, so {self.names[v]} is no dead end, "
            "and UNBLOCK will open it to other paths.",
        )

    def freed(self, v: int) -> Step:
        name = self.names[v]
        question = ""
        if self._freed_by is None:
            self._asked_who_is_freed = bool(self._dead_ends())
            if self._asked_who_is_freed:
                question = f"UNBLOCK({name}) starts. Which vertices are freed now? {name} is one."
            sentence = f"{name} is freed, and {self._who_waits(v)}."
        else:
            sentence = (
                f"{name} is free again: through {self.names[self._freed_by]}, "
                f"it may now have a way to {self.names[self.goal]}."
            )
        self._restyle(v)
        self.light(v, style="freed")
        for w in self.successors[v]:
            self._restyle_arc(v, w)
        return self.step(
            "free",
            sentence,
            "unblock",
            question=question,
            answer=[v] if self._asked_who_is_freed else [],
            given=[v] if question else [],
        )

    def released(self, v: int, w: int) -> Step:
        self._look(1)
        self._show_waiting(w, v)
        self.light_path((w, v), "releasing")
        self.light(w)
        self._freed_by = v
        taken = f"{self.names[w]} comes off B({self.names[v]})"
        if self.status[w] is not VertexStatus.BLOCKED:
            return self.step("release", f"{taken}, but it is free already, so nothing spreads.")
        sentence = f"{taken}: it is blocked, so the unblocking spreads to it."
        return self.step("release", sentence, "cascade")

    def popped(self, v: int, found: bool) -> Step:
        self._show_move(v)
        stays = self.status[v] is VertexStatus.BLOCKED
        self._close_call(v, "source" if found else "blocked")
        name = self.names[v]
        if not stays:
            return self.step("pop", f"{name} leaves the stack free, so other paths may use it.")
        return self.step(
            "pop", f"{name} leaves the stack but stays blocked: {self._why(v)}.", "block"
        )

    def ended(self) -> Step:
        source = self.names[self.source]
        if self.bubbles:
            outcome = f"{counted(self.cycles, 'cycle')} gave {counted(len(self.bubbles), 'bubble')}"
        else:
            outcome = "no two of them meet again, so it is the source of no bubble"
        sentence = f"Every way out of {source} has been tried: {outcome}."
        if self.longest_gap > self.bound:
            sentence += (
                f" It looked at {self.longest_gap:,} arcs in a row with no new bubble, since the "
                f"bound of {self.bound:,} holds only between cycles."
            )
        return self.step("", sentence)

    # Reasons.

    def _why(self, v: int) -> str:
        """Why no arc out of v helps."""
        heads = [w for w in self.successors[v] if w != v]
        if not heads:
            return "no arc leads on from it"
        by_state: dict[str, list[int]] = {}
        for w in heads:
            state = "on the stack" if w in self.stack else self.status[w].value
            by_state.setdefault(state, []).append(w)
        if len(by_state) == 1:
            ways = agreeing(heads, "way on, {}, is", "ways on, {}, are").format(self.listed(heads))
            return f"its only {ways} {next(iter(by_state))}"
        return "of its ways on, " + listed(
            f"{self.listed(group)} {agreeing(group, 'is', 'are')} {state}"
            for state, group in by_state.items()
        )

    def _who_waits(self, v: int) -> str:
        if blocked := [w for w in self.waiting[v] if self.status[w] is VertexStatus.BLOCKED]:
            return (
                f"{self.listed(blocked)} {agreeing(blocked, 'has', 'have')} been waiting for that"
            )
        if self.waiting[v]:
            return f"B({self.names[v]}) still lists {self.listed(self.waiting[v])}"
        return f"nobody waits in B({self.names[v]})"

    def _path_name(self, v: int) -> str:
        return "first leg" if v < self.n else "second leg"

    def _before_swap(self, v: int) -> str:
        if len(self.successors[v]) == 1:
            return f"No other arc leads on from {self.names[v]}"
        return f"Every other arc out of {self.names[v]} has been tried"

    def _who_is_next(self, v: int) -> str:
        return f"The search is at {self.names[v]}. Which vertex goes on the stack next?"

    def _dead_ends(self) -> set[int]:
        blocked = {v for v, status in self.status.items() if status is VertexStatus.BLOCKED}
        return blocked.difference(self.stack)
