"""Each bubble from s once, with linear delay from one bubble to the next.

CYCLE meets each bubble as two cycles, and its bound on the delay holds between cycles. All the
cycles that leave s by one arc can be duplicates, so a filter on the output can stay silent for
exponentially long. Here the duplicates are never walked: CYCLE starts afresh for each first arc,
and the way home must use a later one. This is not in the paper.
"""

from __future__ import annotations

from bubbles.textbook.enumeration.once_story import OnceStory
from bubbles.textbook.enumeration.search import CycleSearch
from bubbles.textbook.enumeration.variables import VertexStatus
from bubbles.textbook.steps import listing
from bubbles.textbook.trace import Procedure


class OnceSearch(CycleSearch):
    tell: OnceStory
    code = (
        *listing("""
            begin  | BUBBLES(s): push s, and block it
            turn   |   for each arc s → a, in order:
            remove |     remove the arc a̅ → s̅ for good
            skip   |     if in G, without s, no path from a meets
                   |       one from a later arc's end: skip a
            afresh |     else: free all but s, empty all B-lists,
            first  |       and call CYCLE(a)
        """),
        *CycleSearch.code[:-2],
        *listing("fold | OUTPUT: fold the cycle into two legs"),
    )

    def run(self) -> Procedure[None]:
        s = self.s
        tell = self.tell
        yield tell.began(self.code)
        self.stack.append(s)
        self.status[s] = VertexStatus.BLOCKED
        yield tell.source_pushed()
        useful, looks = self.useful_first_arcs()
        yield tell.surveyed(useful, looks)
        for a in self.successors[s]:
            self.successors[a + self.n].remove(self.goal)
            yield tell.way_home_removed(a)
            if a not in useful:
                yield tell.skipped(a)
                continue
            self.start_afresh()
            yield tell.started_afresh(a)
            yield tell.first_arc_taken(a)
            found = yield self.cycle(a)
            assert found, "a first arc that is not skipped starts a bubble"
        yield tell.ended()

    def useful_first_arcs(self) -> tuple[set[int], int]:
        """The ends of the arcs out of s that start a bubble with a later arc, and the work done.

        Without this, many first arcs in a row could each cost a whole search and give nothing.
        One pass finds them all: from the last arc to the first, mark all that each one reaches.
        """
        useful = set()
        marked_by: dict[int, int] = {}
        looks = 0
        for a in reversed(self.successors[self.s]):
            heads = [a]
            for w in heads:
                looks += 1
                if w not in marked_by:
                    marked_by[w] = a
                    heads += [v for v in self.successors[w] if v < self.n]
                elif marked_by[w] != a:
                    useful.add(a)
        return useful, looks

    def start_afresh(self) -> None:
        for v in self.successors:
            self.waiting[v].clear()
            if v != self.s:
                self.status[v] = VertexStatus.FREE
        self.freed_since_output.clear()

    def output(self) -> Procedure[None]:
        out, back = self.legs()
        assert out != back and not self.is_duplicate(out, back), "every cycle is a new bubble"
        yield from super().output()
