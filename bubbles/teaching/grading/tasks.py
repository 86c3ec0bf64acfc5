"""What a program is asked to list, and how each way of getting that wrong is explained."""

from __future__ import annotations

import re
from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Sequence, Set
from typing import Any, Generic, NamedTuple, TypeVar

from bubbles.algorithms.enumeration.listing import enumerate_bubbles
from bubbles.algorithms.generators.sums import bubble_in
from bubbles.algorithms.superbubbles.scan import find_superbubbles
from bubbles.core.bubble import Bubble
from bubbles.core.errors import BubblesError
from bubbles.core.graph import Graph
from bubbles.core.words import listed
from bubbles.diagnosis.explain import Explainer
from bubbles.diagnosis.wording import headline, pair_text, path_text, reason_text
from bubbles.teaching.grading.graphs import (
    BUBBLE_TRAPS,
    SUPERBUBBLE_TRAPS,
    deep_nests,
    diamond_chains,
)
from bubbles.teaching.grading.program import Arcs
from bubbles.textbook.catalogue import Options, run
from bubbles.textbook.enumeration.broken_story import BrokenStory

Result = TypeVar("Result")

UNREADABLE = "unreadable"
#: How many faults a report spells out.
MOST_TOLD = 10
_ARROW = re.compile(r"\s*(?:->|→)\s*")
_BRACKETS = "()[]<>⟨⟩ "


class Fault(NamedTuple):
    #: "missing", "extra", "repeated" or "unreadable".
    kind: str
    #: The line that the program has written, or should have.
    line: str
    reason: str
    #: The vertex from which the result starts, if it is one of the graph's.
    start: int | None = None


class _WrongLineError(BubblesError):
    """A line that names nothing that could be a result."""


class Task(ABC, Generic[Result]):
    #: Its name in the player's catalogue.
    algorithm: str
    traps: Sequence[str]
    #: Graphs stay so small that a search by the definition has time too.
    most_vertices: int
    #: The player's broken variants that give wrong results.
    variants: Sequence[str]
    #: Why a program that is right may still run out of time on the large graphs.
    why_slow: str
    #: What a line should hold.
    form: str

    def faults(self, graph: Graph, lines: Sequence[str]) -> list[Fault]:
        """All that is wrong with these lines as the answer for this graph.

        If a line cannot be read, nothing else is judged, since that line may hold what is missing.
        """
        names = set(graph.names)
        if unreadable := [line for line in lines if not self.is_readable(line, names)]:
            reason = (
                f"A line should hold {self.form}, with the graph's own names and nothing else. "
                "Print any other text to standard error."
            )
            return [Fault(UNREADABLE, line, reason) for line in dict.fromkeys(unreadable)]
        is_small = graph.vertex_count <= self.most_vertices
        faults = []
        given: Counter[Result] = Counter()
        for line in lines:
            try:
                given[self.result_of(graph, *self.parts_of(line))] += 1
            except BubblesError as error:
                faults.append(Fault("extra", line, str(error)))

        def add(kind: str, result: Result, reason: str = "") -> None:
            # On a large graph each reason takes a search of its own.
            if not reason and (is_small or len(faults) < MOST_TOLD):
                reason = self.why(graph, result)
            faults.append(Fault(kind, self.line(graph, result), reason, self.start(result)))

        right = dict.fromkeys(self.results(graph))
        for result in right:
            if result not in given:
                add("missing", result)
        for result, count in given.items():
            if result not in right:
                add("extra", result)
            elif count > 1:
                add("repeated", result, f"It is listed {count} times, and all but one are extra.")
        return list(dict.fromkeys(faults))

    def is_readable(self, line: str, names: Set[str]) -> bool:
        """Whether a line has the form of a result, and names some vertex."""
        parts = self.parts_of(line)
        return len(parts) == 2 and not names.isdisjoint([*parts[0], *parts[1]])

    @abstractmethod
    def parts_of(self, line: str) -> list[list[str]]:
        """The names in each part of a line. A result has two parts."""

    @abstractmethod
    def large_graphs(self) -> list[Arcs]:
        """Graphs on which a right but naive program runs out of time."""

    @abstractmethod
    def results(self, graph: Graph) -> list[Result]:
        """The right answer."""

    @abstractmethod
    def variant_results(self, graph: Graph, variant: str) -> list[Result] | None:
        """What a broken variant lists, or None if it breaks down on this graph."""

    @abstractmethod
    def result_of(self, graph: Graph, first: list[str], second: list[str]) -> Result:
        """What the two parts of a line stand for."""

    @abstractmethod
    def line(self, graph: Graph, result: Result) -> str: ...

    @abstractmethod
    def start(self, result: Result) -> int: ...

    @abstractmethod
    def why(self, graph: Graph, result: Result) -> str:
        """Why it belongs in the answer, or does not."""


class BubbleTask(Task[Bubble[int]]):
    algorithm = "enumerate"
    traps = BUBBLE_TRAPS
    most_vertices = 8
    variants = "twin-first", "pruning"
    form = "two legs, such as s,a,t s,t or (s a t, s t)"
    why_slow = (
        "This graph has few bubbles, but exponentially many paths. A search that does not keep "
        "dead ends blocked tries them all."
    )

    def parts_of(self, line: str) -> list[list[str]]:
        """
        >>> lines = "s,a,t s,t", "(s a t, s t)", "s->a->t s->t", "s → a → t, s → t"
        >>> {str(BubbleTask().parts_of(line)) for line in lines}
        {"[['s', 'a', 't'], ['s', 't']]"}
        """
        text = line.strip(_BRACKETS)
        if _ARROW.search(text):
            legs = _ARROW.sub("→", text).replace(",", " ").split()
            return [leg.split("→") for leg in legs]
        words = text.split()
        if len(words) == 2 and all("," in word for word in words):
            return [word.rstrip(",").split(",") for word in words]
        paths = [path.split() for path in text.split(",")]
        if len(paths) == 2 and min(map(len, paths)) > 1:
            return paths
        return [word.split(",") for word in words] if "," in text else []

    def large_graphs(self) -> list[Arcs]:
        return diamond_chains()

    def results(self, graph: Graph) -> list[Bubble[int]]:
        return list(enumerate_bubbles(graph))

    def variant_results(self, graph: Graph, variant: str) -> list[Bubble[int]] | None:
        found = []
        for source in range(graph.vertex_count):
            trace = run(graph, self.algorithm, Options(source), variant)
            assert isinstance(trace.story, BrokenStory)
            # Programs with the same fault differ in whether they print legs that overlap.
            if trace.is_cut or trace.story.is_corrupt or trace.story.overlaps:
                return None
            found += trace.outputs
        return found

    def result_of(self, graph: Graph, first: list[str], second: list[str]) -> Bubble[int]:
        return bubble_in(graph, first, second)

    def line(self, graph: Graph, result: Bubble[int]) -> str:
        return " ".join(",".join(graph.names_of(leg)) for leg in result.legs)

    def start(self, result: Bubble[int]) -> int:
        return result.source

    def why(self, graph: Graph, result: Bubble[int]) -> str:
        if result.is_degenerate:
            return "It is a cycle. A bubble's target must differ from its source."
        legs = listed(path_text(graph, leg) for leg in result.legs)
        return f"It is a bubble: the paths {legs} share only their ends."


class SuperbubbleTask(Task[tuple[int, int]]):
    algorithm = "superbubbles"
    traps = SUPERBUBBLE_TRAPS
    most_vertices = 11
    variants = ("sung",)
    form = "an entrance and an exit, such as s t or ⟨s, t⟩"
    why_slow = (
        "This graph has hundreds of superbubbles inside each other. A method that searches each "
        "of them anew is not linear."
    )

    def parts_of(self, line: str) -> list[list[str]]:
        text = _ARROW.sub(" ", line.strip(_BRACKETS)).replace(",", " ")
        return [[name] for name in text.split()]

    def large_graphs(self) -> list[Arcs]:
        return deep_nests()

    def results(self, graph: Graph) -> list[tuple[int, int]]:
        found = find_superbubbles(graph)
        return list(zip(found.entrance.tolist(), found.exit.tolist(), strict=True))

    def variant_results(self, graph: Graph, variant: str) -> list[tuple[int, int]]:
        outputs = run(graph, self.algorithm, Options(), variant).outputs
        return [(found.entrance, found.exit) for found in outputs if not found.weak]

    def result_of(self, graph: Graph, first: list[str], second: list[str]) -> tuple[int, int]:
        if first == second:
            raise _WrongLineError("The entrance and the exit of a superbubble must differ.")
        return graph.vertex(first[0]), graph.vertex(second[0])

    def line(self, graph: Graph, result: tuple[int, int]) -> str:
        return " ".join(graph.names_of(result))

    def start(self, result: tuple[int, int]) -> int:
        return result[0]

    def why(self, graph: Graph, result: tuple[int, int]) -> str:
        verdict = Explainer(graph).pair(*result)
        if verdict.reasons:
            reasons = (reason_text(graph, verdict, reason) for reason in verdict.reasons)
            return " ".join([headline(graph, verdict), *reasons])
        s, t = graph.names_of(result)
        return (
            f"{pair_text(graph, *result)} is a superbubble: "
            f"{listed(graph.names_of(verdict.between))} lie on paths from {s} to {t} and hold no "
            f"cycle, no arc enters them but at {s} or leaves but at {t}, and no exit is nearer."
        )


TASKS: dict[str, Task[Any]] = {task.algorithm: task for task in (SuperbubbleTask(), BubbleTask())}
