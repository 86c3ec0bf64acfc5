"""CYCLE and UNBLOCK (Algorithms 2 and 3): Johnson's search for cycles, with twins."""

from __future__ import annotations

from dataclasses import dataclass, field
from enum import Enum
from typing import TYPE_CHECKING

from bubbles.core.bubble import Bubble
from bubbles.textbook.searching import Successors
from bubbles.textbook.trace import Procedure

if TYPE_CHECKING:
    from bubbles.textbook.enumeration.search_story import SearchStory


class Status(Enum):
    FREE = "free"
    BLOCKED = "blocked"
    TWINNED = "twinned"


@dataclass
class Memory:
    """The paper's three variables."""

    status: dict[int, Status]
    #: ``waiting[w]`` is B(w): the vertices to free when w is freed.
    waiting: dict[int, list[int]]
    stack: list[int] = field(default_factory=list)

    @classmethod
    def fresh(cls, successors: Successors) -> Memory:
        return cls(dict.fromkeys(successors, Status.FREE), {v: [] for v in successors})


class CycleSearch:
    """Every bubble-cycle of G′ₛ, and so every bubble from s.

    The goal s̄ is never pushed, and unlike in the paper it is not marked as twinned: Lemma 1 would
    say nothing if it were.
    """

    def __init__(self, successors: Successors, s: int, memory: Memory, tell: SearchStory) -> None:
        self.successors, self.s, self.tell = successors, s, tell
        self.status, self.waiting, self.stack = memory.status, memory.waiting, memory.stack
        self.n = len(successors) // 2

    def run(self) -> Procedure[None]:
        yield self.tell.began()
        yield self.cycle(self.s)
        yield self.tell.ended()

    def cycle(self, v: int) -> Procedure[bool]:
        """Output every cycle that continues the stack through v, and say whether there was one."""
        self.stack.append(v)
        self.status[v] = Status.BLOCKED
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
            if self.status[v + self.n] is Status.FREE:
                self.status[v + self.n] = Status.TWINNED
            yield self.tell.marked_twin(v)

    def follow_arcs(self, v: int) -> Procedure[bool]:
        found = False
        for w in self.successors[v]:
            if w != v + self.n:
                found |= yield from self.follow(v, w)
        return found

    def follow(self, v: int, w: int) -> Procedure[bool]:
        if w == self.s + self.n:
            yield from self.output()
            return True
        if self.status[w] is not Status.FREE:
            yield self.tell.passed_over(v, w)
            return False
        yield self.tell.followed(v, w)
        return (yield self.cycle(w))

    def follow_swap(self, v: int) -> Procedure[bool]:
        if not self.has_swap(v):
            return False
        if self.status[v + self.n] is not Status.TWINNED:
            yield self.tell.passed_over(v, v + self.n)
            return False
        yield self.tell.swapped(v)
        return (yield self.cycle(v + self.n))

    def give_up(self, v: int) -> Procedure[None]:
        for w in self.successors[v]:
            if v not in self.waiting[w]:
                self.waiting[w].append(v)
        yield self.tell.waited(v)

    def unblock(self, v: int) -> Procedure[None]:
        self.status[v] = Status.FREE
        yield self.tell.freed(v)
        while self.waiting[v]:
            w = self.waiting[v].pop(0)
            yield self.tell.released(v, w)
            if self.status[w] is Status.BLOCKED:
                yield self.unblock(w)

    def output(self) -> Procedure[None]:
        """Fold the cycle on the stack into a bubble, unless it is a four-cycle or a duplicate."""
        out = [v for v in self.stack if v < self.n]
        back = [self.s, *(v - self.n for v in reversed(self.stack) if v >= self.n)]
        yield self.tell.closed()
        if out == back:
            yield self.tell.four_cycle()
        elif self.is_duplicate(out, back):
            yield self.tell.duplicate(Bubble(out, back))
        else:
            yield self.tell.folded(Bubble(out, back))

    def is_duplicate(self, out: list[int], back: list[int]) -> bool:
        """The first-arc rule: of a bubble's two cycles, keep the one that leaves s first."""
        first_arcs = self.successors[self.s]
        return first_arcs.index(out[1]) > first_arcs.index(back[1])

    def has_swap(self, v: int) -> bool:
        return v < self.n and v != self.s
