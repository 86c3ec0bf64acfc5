"""The narration of the Sung graph, and of what it gets wrong."""

from __future__ import annotations

from bubbles.core.graph import Graph
from bubbles.core.words import listed
from bubbles.textbook.definitions import is_weak_superbubbloid, leak
from bubbles.textbook.searching import Successors, successors_of
from bubbles.textbook.steps import Step, StepEvent
from bubbles.textbook.story import agreeing
from bubbles.textbook.superbubbles.story import SuperbubbleStory
from bubbles.textbook.superbubbles.terms import ORIGIN, SINK, Superbubble
from bubbles.textbook.trace import Trace


class SungStory(SuperbubbleStory):
    title = "The Sung graph"
    events = (*SuperbubbleStory.events, StepEvent("fault", "fault", "fault"))

    def __init__(self, graph: Graph) -> None:
        super().__init__(graph)
        self.names |= {v + 2 * self.n: f"{self.names[v]}″" for v in range(self.n)}

    def rooted_anywhere(self, root: int) -> Step:
        self.join(ORIGIN, root)
        self.light(root)
        return self.step(
            "root",
            f"The search starts at {self.names[root]} only because it comes first, though it may "
            "lie inside a superbubble.",
        )

    def doubled(self, dag: Successors) -> Step:
        arcs = [(u, v) for u, heads in dag.items() for v in heads]
        self.open_part("two copies of the component", [*dag, SINK], arcs)
        self.explain_others("It is one of two copies of a vertex, and the search has not seen it.")
        for tail, head in arcs:
            if tail == ORIGIN or head == SINK:
                self.join(tail, head)
        return self.step(
            "replace",
            "The Sung graph is two copies, with each back arc leading from the first to the "
            "second; only the first keeps the arcs in, and only the second the arcs out.",
        )

    def found(self, interval: list[int], superbubble: Superbubble) -> Step:
        step = super().found(interval, superbubble)
        successors = successors_of(self.graph)
        if is_weak_superbubbloid(successors, *superbubble[:3]):
            return step
        fault = "in G its vertices hold a cycle, which the copies have unrolled"
        if arc := leak(successors, *superbubble[:3]):
            fault = f"G has the arc {self.path(arc)}, which this copy lacks"
        ends = self.pair(superbubble.entrance, superbubble.exit)
        return step._replace(
            sentence=f"{ends} is reported, but it is a false positive: {fault}.", event="fault"
        )

    def ended(self) -> Step:
        count = f"{len(self.superbubbles):,} {agreeing(self.superbubbles, 'was', 'were')}"
        sentence = f"Every part has been scanned, and {count} reported."
        return super().ended()._replace(sentence=sentence)


def cost(true: Trace, broken: Trace) -> str:
    """What the Sung graph gets wrong on this graph."""
    story = true.story
    assert isinstance(story, SuperbubbleStory)

    def only_in(one: Trace, other: Trace) -> str:
        known = set(other.outputs)
        extra = [] if other.is_cut else [found for found in one.outputs if found not in known]
        return listed(story.pair(found.entrance, found.exit) for found in extra)

    costs = []
    if false := only_in(broken, true):
        costs.append(f"It wrongly reports {false}.")
    if missed := only_in(true, broken):
        costs.append(f"It misses {missed}.")
    return " ".join(costs)
