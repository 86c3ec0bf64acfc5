"""CYCLE and UNBLOCK: every bubble from a source s, with linear delay between cycles.

Birmelé et al. (2012), Efficient bubble enumeration in directed graphs, Algorithms 2 and 3.
https://doi.org/10.1007/978-3-642-34109-0_13

The search runs on G′ₛ, which ``twinning.py`` builds. There a bubble is a cycle that leaves s along
one leg, takes the swap arc t → t̅ at the target, and returns to the goal s̅ along the twins of the
other leg. The twin of v has the number v + n.

It keeps three variables: the stack, which is the path so far; a status for each vertex, which is
free, blocked or twinned; and for each vertex w the list B(w) of those that wait for w to be freed.

Two things differ from the paper. CYCLE(s) does not mark s̅ as twinned, because Lemma 1 would then
say nothing. And of a bubble's two cycles, OUTPUT keeps one by its first arc, not by Proposition 2.
Either filter can leave a long silence between two bubbles, which ``once.py`` avoids.
"""

from __future__ import annotations

from bubbles.core.bubble import Bubble
from bubbles.textbook.enumeration.search_story import SearchStory
from bubbles.textbook.enumeration.variables import Variables, VertexStatus
from bubbles.textbook.searching import Successors
from bubbles.textbook.steps import listing
from bubbles.textbook.trace import Procedure


class CycleSearch:
    """The comments give the line numbers of the paper's Algorithms 2 and 3."""

    code = listing("""
        start   | CYCLE(v)
        push    |   push v, and block it
        twin    |   if v has a swap arc and v̅ is free: twin v̅
        pass    |   for each arc v → w but the swap arc:
        output  |     if w is the goal: OUTPUT the cycle
        follow  |     else if w is free: CYCLE(w)
        swap    |   if v̅ is twinned: CYCLE(v̅)
        succeed |   if any call above found a cycle: UNBLOCK(v)
        wait    |   else: add v to B(w), for each v → w
        pop     |   pop v
                | UNBLOCK(v)
        free    |   free v
        release |   empty B(v): UNBLOCK each blocked w in it
                | OUTPUT: fold the cycle into two legs
        fold    |   keep them if the first leaves s by the earlier arc
    """)

    def __init__(
        self, successors: Successors, s: int, variables: Variables, tell: SearchStory
    ) -> None:
        self.successors = successors
        self.s = s
        self.tell = tell
        self.status = variables.status
        self.waiting = variables.waiting
        self.stack = variables.stack
        self.n = len(successors) // 2
        self.goal = s + self.n
        #: Kept only to assert Theorem 2.
        self.freed_since_output: set[int] = set()

    def run(self) -> Procedure[None]:
        yield self.tell.began(self.code)
        yield self.cycle(self.s)
        yield self.tell.ended()

    def cycle(self, v: int) -> Procedure[bool]:
        """Output every cycle that continues the stack through v, and say whether there was one."""
        status = self.status
        tell = self.tell
        twin = v + self.n if self.has_swap(v) else None
        assert v not in self.stack, "Theorem 1: the stack is a path"

        # Lines 1 to 3.
        found = False
        self.stack.append(v)
        status[v] = VertexStatus.BLOCKED
        yield tell.pushed(v)

        # Lines 6 to 8. A twin that is blocked stays blocked (Fig. 3a).
        if twin is not None:
            if status[twin] is VertexStatus.FREE:
                status[twin] = VertexStatus.TWINNED
            yield tell.marked_twin(v)

        # Lines 9 to 15 for a vertex of G, and 24 to 34 for a twin.
        for w in self.successors[v]:
            if w == twin:
                continue
            if w == self.goal:
                self.freed_since_output.clear()
                yield from self.output()
                found = True
            elif status[w] is VertexStatus.FREE:
                yield tell.followed(v, w)
                found |= yield self.cycle(w)
            else:
                yield tell.passed_over(v, w)

        # Lines 16 to 20. The swap arc must come last (Fig. 3b).
        if twin is not None:
            if status[twin] is VertexStatus.TWINNED:
                yield tell.swapped(v)
                found |= yield self.cycle(twin)
            else:
                yield tell.passed_over(v, twin)

        # Lines 36 to 45.
        if found:
            yield tell.succeeded(v)
            yield self.unblock(v)
        else:
            assert self.is_cut_off(v), "Lemma 1: no way from a blocked vertex to the goal is open"
            for w in self.successors[v]:
                if v not in self.waiting[w]:
                    self.waiting[w].append(v)
            yield tell.waited(v)

        # Lines 46 and 47.
        self.stack.pop()
        yield tell.popped(v, found)
        return found

    def unblock(self, v: int) -> Procedure[None]:
        """Free v, and with it all that have been waiting for it (Algorithm 2)."""
        self.check_unblocking(v)
        self.status[v] = VertexStatus.FREE
        yield self.tell.freed(v)
        while self.waiting[v]:
            w = self.waiting[v].pop(0)
            yield self.tell.released(v, w)
            if self.status[w] is VertexStatus.BLOCKED:
                yield self.unblock(w)

    def output(self) -> Procedure[None]:
        """Fold the cycle on the stack into a bubble, unless it is a four-cycle or a duplicate."""
        out, back = self.legs()
        assert set(out[1:-1]).isdisjoint(back), "Theorem 1: the cycle is twin-free"
        yield self.tell.closed()
        if out == back:
            yield self.tell.four_cycle()
        elif self.is_duplicate(out, back):
            yield self.tell.duplicate(Bubble(out, back))
        else:
            yield self.tell.folded(Bubble(out, back))

    def legs(self) -> tuple[list[int], list[int]]:
        """The stack's way out and its way back, each as a path of G from s to the target."""
        out = [v for v in self.stack if v < self.n]
        return out, [self.s, *(v - self.n for v in reversed(self.stack) if v >= self.n)]

    def is_duplicate(self, out: list[int], back: list[int]) -> bool:
        """Each bubble is two cycles (Proposition 1). The one that leaves s first reports it."""
        first_arcs = self.successors[self.s]
        return first_arcs.index(out[1]) > first_arcs.index(back[1])

    def has_swap(self, v: int) -> bool:
        return v < self.n and v != self.s

    # The invariants.

    def is_cut_off(self, v: int) -> bool:
        """Whether every path from v to the goal runs into the stack or a twinned vertex."""
        reached = [v]
        seen = set(self.stack)
        for u in reached:
            if self.goal in self.successors[u]:
                return False
            new = [w for w in self.successors[u] if w not in seen]
            seen.update(new)
            reached += [w for w in new if self.status[w] is not VertexStatus.TWINNED]
        return True

    def check_unblocking(self, v: int) -> None:
        assert v not in self.stack[:-1], "Theorem 1: only the top of the stack is ever freed"
        assert v not in self.freed_since_output, "Theorem 2: a cycle comes between two unblockings"
        self.freed_since_output.add(v)
