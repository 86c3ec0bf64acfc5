"""What a program is asked to list, and how each way of getting that wrong is explained."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Sequence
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
from bubbles.teaching.grading.graphs import BUBBLE_TRAPS, SUPERBUBBLE_TRAPS
from bubbles.textbook.catalogue import Options, run

Result = TypeVar("Result")


class Fault(NamedTuple):
    #: "missing", "extra" or "repeated".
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
    #: What a line should hold.
    form: str

    def faults(self, graph: Graph, lines: Sequence[str]) -> list[Fault]:
        """All that is wrong with these lines as the answer for this graph."""
        right = self.results(graph)
        faults = []
        given: Counter[Result] = Counter()
        for line in lines:
            try:
                given[self.read(graph, line)] += 1
            except BubblesError as error:
                faults.append(Fault("extra", line, str(error)))

        def add(kind: str, result: Result, reason: str) -> None:
            faults.append(Fault(kind, self.line(graph, result), reason, self.start(result)))

        for result in right:
            if result not in given:
                add("missing", result, self.why(graph, result))
        for result, count in given.items():
            if result not in right:
                add("extra", result, self.why(graph, result))
            elif count > 1:
                add("repeated", result, f"It is listed {count} times, and all but one are extra.")
        return list(dict.fromkeys(faults))

    def read(self, graph: Graph, line: str) -> Result:
        words = line.split()
        if len(words) != 2 or set(graph.names).isdisjoint(line.replace(",", " ").split()):
            raise _WrongLineError(
                f"A line should hold {self.form}, with the graph's own names and nothing else. "
                "Print any other text to standard error."
            )
        return self.result_of(graph, *words)

    @abstractmethod
    def results(self, graph: Graph) -> list[Result]:
        """The right answer."""

    @abstractmethod
    def variant_results(self, graph: Graph, variant: str) -> list[Result]: ...

    @abstractmethod
    def result_of(self, graph: Graph, first: str, second: str) -> Result:
        """What the two words of a line stand for."""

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
    form = "two legs, such as s,a,t s,t"

    def results(self, graph: Graph) -> list[Bubble[int]]:
        return list(enumerate_bubbles(graph))

    def variant_results(self, graph: Graph, variant: str) -> list[Bubble[int]]:
        sources = range(graph.vertex_count)
        return [b for s in sources for b in run(graph, self.algorithm, Options(s), variant).outputs]

    def result_of(self, graph: Graph, first: str, second: str) -> Bubble[int]:
        return bubble_in(graph, first.split(","), second.split(","))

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
    form = "an entrance and an exit, such as s t"

    def results(self, graph: Graph) -> list[tuple[int, int]]:
        found = find_superbubbles(graph)
        return list(zip(found.entrance.tolist(), found.exit.tolist(), strict=True))

    def variant_results(self, graph: Graph, variant: str) -> list[tuple[int, int]]:
        outputs = run(graph, self.algorithm, Options(), variant).outputs
        return [(found.entrance, found.exit) for found in outputs if not found.weak]

    def result_of(self, graph: Graph, first: str, second: str) -> tuple[int, int]:
        if first == second:
            raise _WrongLineError("The entrance and the exit of a superbubble must differ.")
        return graph.vertex(first), graph.vertex(second)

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
