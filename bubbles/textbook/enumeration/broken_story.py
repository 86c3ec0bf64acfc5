"""The narration of the broken variants of CYCLE, and of what each costs."""

from __future__ import annotations

from bubbles.core.bubble import Bubble
from bubbles.core.words import counted, listed
from bubbles.textbook.enumeration.search_story import SearchStory
from bubbles.textbook.enumeration.variables import VertexStatus
from bubbles.textbook.searching import breadth_first, tree_path
from bubbles.textbook.steps import Meaning, Step, StepEvent
from bubbles.textbook.trace import Trace

_NAMED_LOSSES = 3
_OPEN_WAY = Meaning("open", "open way home")


class BrokenStory(SearchStory):
    events = (*SearchStory.events, StepEvent("fault", "fault", "fault"))
    is_corrupt = False
    #: How many cycles have folded into legs that overlap.
    overlaps = 0

    def passed_over(self, v: int, w: int) -> Step:
        way = self._open_way(w)
        if not way:
            return super().passed_over(v, w)
        self._look_at(v, w)
        self.light_path(way, "open")
        return self.step(
            "swap" if w == v + self.n else "pass",
            f"{self.path((v, w))} is passed over because {self.names[w]} is blocked, yet "
            f"{self.path(way)} is open: Lemma 1 has failed, and a cycle is lost.",
            "fault",
        )

    def duplicate(self, bubble: Bubble[int]) -> Step:
        step = super().duplicate(bubble)
        if bubble in self.bubbles:
            return step
        return step._replace(
            sentence=f"{self.legs(bubble)} is set aside as a duplicate, but the cycle that should "
            "have reported it was lost, and so the bubble is too.",
            event="fault",
        )

    def pushed_twice(self, v: int) -> Step:
        self.is_corrupt = True
        self.light(v, style="fault")
        return self.step(
            "push",
            f"{self.names[v]} was freed while on the stack and would now be pushed twice: "
            "the stack is no longer a path, so the run stops here.",
            "fault",
        )

    def untwinned(self, v: int) -> Step:
        twin = self.twin(v)
        self._restyle(twin)
        self.light(twin)
        waiters = [w for w in self.waiting[twin] if self.status[w] is VertexStatus.BLOCKED]
        rest = "here nobody was waiting for it"
        if waiters:
            rest = f"{self.listed(waiters)}, in B({self.names[twin]}), will not hear of it"
        return self.step("untwin", f"{self.names[twin]} is untwinned with no UNBLOCK: {rest}.")

    def left_untwinned(self, v: int) -> Step:
        self.light(self.twin(v))
        return self.step(
            "twin",
            f"{self.names[self.twin(v)]} is not twinned, so nothing tells the second leg that "
            f"{self.names[v]} is taken.",
        )

    def overlapping(self, out: list[int], back: list[int], shared: list[int]) -> Step:
        legs = self.legs(Bubble(out, back))
        self.overlaps += 1
        self._light_cycle()
        self.light(*shared, *map(self.twin, shared), style="wrong")
        self._log_cycle(legs, "legs overlap", "blocked")
        return self.step(
            "fold",
            f"{legs} is no bubble: both legs pass through {self.listed(shared)}.",
            "fault",
        )

    def forgot(self, v: int) -> Step:
        self._restyle(v)
        self.light(v)
        return self.step(
            "wait",
            f"CYCLE({self.names[v]}) found no cycle, but {self.names[v]} is freed all the same, "
            "so the next path to reach it must try all its ways again.",
        )

    def pruned(self, v: int, w: int) -> Step:
        self._look_at(v, w)
        before, after = self.names[self.stack[-3]], self.names[self.twin(w)]
        return self.step(
            "pass",
            f"{self.path((v, w))} is pruned, since the swap predecessor {before} does not come "
            f"after {after} in the vertex order, and the search cannot tell that from a dead end.",
        )

    def ended(self) -> Step:
        source = self.names[self.source]
        bubbles = counted(len(self.bubbles), "bubble")
        return self.step("", f"This variant's search from {source} is over, with {bubbles} found.")

    def _why(self, v: int) -> str:
        if any(self.status[w] is VertexStatus.FREE for w in self.successors[v]):
            return "it has a free way on, but this variant did not take it"
        return super()._why(v)

    def _open_way(self, v: int) -> tuple[int, ...]:
        """A path from a blocked vertex to the goal that Lemma 1 forbids, if there is one."""
        walls = {w for w, status in self.status.items() if status is VertexStatus.TWINNED}
        walls.update(self.stack)
        if v in walls:
            return ()
        tree = breadth_first(self.successors, v, walls)
        return tree_path(tree, self.goal) if self.goal in tree else ()


class TwinFirstStory(BrokenStory):
    title = "Twin first"
    meanings = (*SearchStory.meanings, _OPEN_WAY)

    def _before_swap(self, v: int) -> str:
        return f"This variant tries the twin before any other arc out of {self.names[v]}"


class NoBlockingStory(BrokenStory):
    title = "No blocking"


class NoTwinningStory(BrokenStory):
    title = "No twinning"
    meanings = tuple(meaning for meaning in SearchStory.meanings if meaning.style != "twinned")


class PrunedStory(BrokenStory):
    title = "Pruning by Proposition 2"
    meanings = (*SearchStory.meanings, _OPEN_WAY)


def cost(true: Trace, broken: Trace) -> str:
    """What the variant loses on this graph."""
    right = true.story
    wrong = broken.story
    assert isinstance(right, SearchStory) and isinstance(wrong, BrokenStory)
    costs = []
    if wrong.is_corrupt:
        costs.append("It corrupts the stack, and has to be stopped.")
    if not broken.is_cut:
        found: set[Bubble[int]] = set(broken.outputs)
        if lost := [bubble for bubble in true.outputs if bubble not in found]:
            total = len(true.outputs)
            share = f"{len(lost):,} of {total:,} bubbles" if total > 1 else "the only bubble"
            more = ", and more" if len(lost) > _NAMED_LOSSES else ""
            named = listed(map(right.legs, lost[:_NAMED_LOSSES]))
            costs.append(f"It loses {share}: {named}{more}.")
    if wrong.overlaps:
        at_least = "at least " if broken.is_cut else ""
        costs.append(
            f"It lists {at_least}{counted(wrong.overlaps, 'cycle')} whose legs "
            "overlap, where twinning lists none."
        )
    if isinstance(wrong, NoBlockingStory) and wrong.work > right.work:
        over = "over " if broken.is_cut else ""
        costs.append(
            f"It looks at {over}{wrong.work:,} arcs where blocking needs "
            f"{right.work:,}, and at up to {wrong.longest_delay:,} between two cycles, "
            f"against a bound of {right.bound:,}."
        )
    return " ".join(costs)
