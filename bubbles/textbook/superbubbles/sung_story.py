"""The narration of the Sung graph, and of what it gets wrong."""

from __future__ import annotations

from bubbles.core.graph import Graph
from bubbles.core.words import listed
from bubbles.textbook.searching import Successors
from bubbles.textbook.steps import Event, Step
from bubbles.textbook.story import altered
from bubbles.textbook.superbubbles.components import Superbubble
from bubbles.textbook.superbubbles.dag import SINK, SOURCE
from bubbles.textbook.superbubbles.story import SuperbubbleStory
from bubbles.textbook.trace import Trace


class SungStory(SuperbubbleStory):
    title = "The Sung graph"
    code = altered(
        SuperbubbleStory.code,
        root="    root at the source, or else anywhere",
        replace="    copy it; back arcs lead into the copy",
        report="        output ⟨k, exit⟩ once; pop the exit",
    )
    events = (*SuperbubbleStory.events, Event("fault", "fault", "fault"))

    def __init__(self, graph: Graph) -> None:
        super().__init__(graph)
        self.names |= {v + 2 * self.n: f"{self.names[v]}″" for v in range(self.n)}

    def rooted_anywhere(self, root: int) -> Step:
        self.join(SOURCE, root)
        self.light(root)
        return self.step(
            "root",
            f"The search starts at {self.names[root]} only because it comes first, though it may "
            "lie inside a superbubble.",
        )

    def doubled(self, dag: Successors) -> Step:
        arcs = [(u, v) for u, heads in dag.items() for v in heads]
        self.open_part("two copies of the component", [*dag, SINK], arcs)
        for tail, head in arcs:
            if tail == SOURCE or head == SINK:
                self.join(tail, head)
        return self.step(
            "replace",
            "The Sung graph is two copies, with each back arc leading from the first to the "
            "second; only the first keeps the arcs in, and only the second the arcs out.",
        )

    def found(self, interval: list[int], superbubble: Superbubble) -> Step:
        step = super().found(interval, superbubble)
        inside = superbubble.vertices
        leaks = (
            (u, v)
            for u, v in self.graph.arcs()
            if (u in inside and v not in inside and u != superbubble.exit)
            or (v in inside and u not in inside and v != superbubble.entrance)
        )
        if (leak := next(leaks, None)) is None:
            return step
        ends = self.pair(superbubble.entrance, superbubble.exit)
        return step._replace(
            sentence=f"{ends} is reported, but it is a false positive: G has the arc "
            f"{self.path(leak)}, which this copy lacks.",
            event="fault",
        )

    def ended(self) -> Step:
        sentence = f"Every part has been scanned, and {len(self.superbubbles)} were reported."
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
