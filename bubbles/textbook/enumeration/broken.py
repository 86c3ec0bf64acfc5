"""Four tempting changes to CYCLE, each of which breaks it.

The figures and propositions are those of Birmelé et al. (2012).
https://doi.org/10.1007/978-3-642-34109-0_13
"""

from __future__ import annotations

from bubbles.textbook.enumeration.broken_story import BrokenStory
from bubbles.textbook.enumeration.search import CycleSearch
from bubbles.textbook.enumeration.variables import VertexStatus
from bubbles.textbook.steps import CodeLine, altered
from bubbles.textbook.trace import Halt, Procedure


class BrokenSearch(CycleSearch):
    """CYCLE in parts that a variant can replace, and without the invariants that it may break."""

    tell: BrokenStory
    #: The status of a twin that its swap arc may enter.
    swappable = VertexStatus.TWINNED

    def cycle(self, v: int) -> Procedure[bool]:
        if v in self.stack:
            yield self.tell.pushed_twice(v)
            raise Halt
        self.stack.append(v)
        self.status[v] = VertexStatus.BLOCKED
        yield self.tell.pushed(v)
        found = yield from self.explore(v)
        if found:
            yield self.tell.succeeded(v)
            yield self.unblock(v)
        else:
            yield from self.give_up(v)
        self.stack.pop()
        yield self.tell.popped(v, found)
        return found

    def explore(self, v: int) -> Procedure[bool]:
        yield from self.mark_twin(v)
        onwards = yield from self.follow_arcs(v)
        back = yield from self.follow_swap(v)
        return onwards or back

    def mark_twin(self, v: int) -> Procedure[None]:
        if self.has_swap(v):
            if self.status[v + self.n] is VertexStatus.FREE:
                self.status[v + self.n] = VertexStatus.TWINNED
            yield self.tell.marked_twin(v)

    def follow_arcs(self, v: int) -> Procedure[bool]:
        found = False
        for w in self.successors[v]:
            if w != v + self.n:
                found |= yield from self.follow(v, w)
        return found

    def follow(self, v: int, w: int) -> Procedure[bool]:
        if w == self.goal:
            yield from self.output()
            return True
        if self.status[w] is not VertexStatus.FREE:
            yield self.tell.passed_over(v, w)
            return False
        yield self.tell.followed(v, w)
        return (yield self.cycle(w))

    def follow_swap(self, v: int) -> Procedure[bool]:
        if not self.has_swap(v):
            return False
        if self.status[v + self.n] is not self.swappable:
            yield self.tell.passed_over(v, v + self.n)
            return False
        yield self.tell.swapped(v)
        return (yield self.cycle(v + self.n))

    def give_up(self, v: int) -> Procedure[None]:
        for w in self.successors[v]:
            if v not in self.waiting[w]:
                self.waiting[w].append(v)
        yield self.tell.waited(v)

    def output(self) -> Procedure[None]:
        out, back = self.legs()
        if shared := [v for v in out[1:-1] if v in back]:
            yield self.tell.closed()
            yield self.tell.overlapping(out, back, shared)
        else:
            yield from super().output()

    def check_unblocking(self, v: int) -> None:
        """A variant can free a vertex that is on the stack. Its run stops at the second push."""


class TwinFirst(BrokenSearch):
    """Take the swap arc before the other arcs (Fig. 3b)."""

    code = (
        *CycleSearch.code[:3],
        CodeLine("swap", "  if v̅ is twinned: CYCLE(v̅); if now free, twin it", altered=True),
        *CycleSearch.code[3:6],
        CodeLine("untwin", "  if v̅ is twinned: free it", altered=True),
        *CycleSearch.code[7:],
    )

    def explore(self, v: int) -> Procedure[bool]:
        yield from self.mark_twin(v)
        back = yield from self.follow_swap(v)
        if back:
            yield from self.mark_twin(v)
        onwards = yield from self.follow_arcs(v)
        if self.has_swap(v) and self.status[v + self.n] is VertexStatus.TWINNED:
            self.status[v + self.n] = VertexStatus.FREE
            yield self.tell.untwinned(v)
        return back or onwards


class NoBlocking(BrokenSearch):
    """Plain backtracking: a vertex is free again as soon as it leaves the stack."""

    code = altered(CycleSearch.code, wait="  else: free v all the same")

    def give_up(self, v: int) -> Procedure[None]:
        self.status[v] = VertexStatus.FREE
        yield self.tell.forgot(v)


class NoTwinning(BrokenSearch):
    """Johnson's search on G′ₛ as it stands. It lists every cycle through s, twin-free or not."""

    swappable = VertexStatus.FREE
    code = altered(
        CycleSearch.code,
        twin="  leave v̅ as it is",
        swap="  if v has a swap arc and v̅ is free: CYCLE(v̅)",
        fold="  keep them if disjoint, and the first is the earlier",
    )

    def mark_twin(self, v: int) -> Procedure[None]:
        if self.has_swap(v):
            yield self.tell.left_untwinned(v)


class Pruned(BrokenSearch):
    """Prune the search by Proposition 2, which loses no bubble only as a filter on the output."""

    code = altered(
        CycleSearch.code,
        **{"pass": "  for each non-swap arc that Proposition 2 allows:"},
        fold="  keep them, unless they are one arc",
    )

    def follow(self, v: int, w: int) -> Procedure[bool]:
        just_swapped = v >= self.n and self.stack[-2] == v - self.n
        if just_swapped and self.stack[-3] <= w - self.n:
            yield self.tell.pruned(v, w)
            return False
        return (yield from super().follow(v, w))

    def is_duplicate(self, out: list[int], back: list[int]) -> bool:
        return False
