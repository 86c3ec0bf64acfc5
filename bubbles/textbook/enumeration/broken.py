"""Three tempting changes to CYCLE, each of which breaks it."""

from __future__ import annotations

from typing import TYPE_CHECKING

from bubbles.textbook.enumeration.search import CycleSearch, Status
from bubbles.textbook.trace import Halt, Procedure

if TYPE_CHECKING:
    from bubbles.textbook.enumeration.broken_story import BrokenStory


class Broken(CycleSearch):
    """A variant can free a vertex that is still on the stack. It then stops, and says so."""

    tell: BrokenStory

    def cycle(self, v: int) -> Procedure[bool]:
        if v in self.stack:
            yield self.tell.pushed_twice(v)
            raise Halt
        return (yield from super().cycle(v))


class TwinFirst(Broken):
    """Take the swap arc before the other arcs (Fig. 3b)."""

    def explore(self, v: int) -> Procedure[bool]:
        yield from self.mark_twin(v)
        back = yield from self.follow_swap(v)
        if back:
            yield from self.mark_twin(v)
        onwards = yield from self.follow_arcs(v)
        if self.has_swap(v) and self.status[v + self.n] is Status.TWINNED:
            self.status[v + self.n] = Status.FREE
            yield self.tell.untwinned(v)
        return back or onwards


class NoBlocking(Broken):
    """Plain backtracking: a vertex is free again as soon as it leaves the stack."""

    def give_up(self, v: int) -> Procedure[None]:
        self.status[v] = Status.FREE
        yield self.tell.forgot(v)


class Pruned(Broken):
    """Use Proposition 2 to prune the search, where it is safe only as a filter on the output."""

    def follow(self, v: int, w: int) -> Procedure[bool]:
        just_swapped = v >= self.n and self.stack[-2] == v - self.n
        if just_swapped and self.stack[-3] <= w - self.n:
            yield self.tell.pruned(v, w)
            return False
        return (yield from super().follow(v, w))

    def is_duplicate(self, out: list[int], back: list[int]) -> bool:
        return False
