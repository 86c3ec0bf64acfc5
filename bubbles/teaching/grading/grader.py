"""Trying a program on graph after graph, and shrinking the first that it gets wrong."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from bubbles.core.graph import Graph
from bubbles.core.work import progress
from bubbles.teaching.grading.graphs import DELAY, Trial, trials
from bubbles.teaching.grading.program import Arcs, ProgramRun
from bubbles.teaching.grading.tasks import UNREADABLE, Fault, Task


class Failure(NamedTuple):
    arcs: Arcs
    outcome: ProgramRun
    #: Empty if the program did not end well.
    faults: list[Fault]
    #: A broken variant that gives the program's output on every small graph, or "".
    variant: str = ""
    #: Whether the graph is a test of delay. Those are too large to shrink.
    is_large: bool = False

    @property
    def kind(self) -> str:
        """``wrong``, ``format``, ``slow``, or the program's mishap."""
        if self.is_large and self.outcome.mishap == "hang":
            return "slow"
        if self.outcome.mishap:
            return self.outcome.mishap
        return "format" if any(fault.kind == UNREADABLE for fault in self.faults) else "wrong"


class Part(NamedTuple):
    """How the program did on one kind of graph."""

    name: str
    passed: int
    graphs: int


class Grade(NamedTuple):
    #: How many graphs were answered rightly, and how many there are.
    passed: int
    total: int
    failure: Failure | None
    #: Empty unless the program was scored on every graph.
    parts: Sequence[Part] = ()


class Grader:
    def __init__(self, task: Task[Any], run: Callable[[Arcs], ProgramRun]) -> None:
        self.task = task
        self.run = run
        #: The program runs once on each graph.
        self.outcomes: dict[Arcs, ProgramRun] = {}

    def grade(
        self, seed: int, random_graphs: int, *, score: bool = False, delay: bool = False
    ) -> Grade:
        """Stop at the first failure, unless a ``score`` is wanted. ``delay`` adds large graphs."""
        small = trials(self.task.traps, self.task.most_vertices, seed, random_graphs)
        every = list(small)
        if delay:
            every += [Trial(DELAY, arcs) for arcs in self.task.large_graphs()]
        passed: Counter[str] = Counter()
        first = None
        for done, trial in enumerate(every):
            progress("graphs", done, len(every))
            failure = self.failure_on(trial.arcs)
            if failure is None:
                passed[trial.kind] += 1
                continue
            first = first or failure._replace(is_large=trial.kind == DELAY)
            if not score:
                break
        if first and not first.is_large:
            first = self.shrunk(first)
            first = first._replace(variant=self.variant_like(first.arcs, small))
        sizes = Counter(trial.kind for trial in every)
        parts = [Part(kind, passed[kind], size) for kind, size in sizes.items()] if score else []
        return Grade(passed.total(), len(every), first, parts)

    def outcome_on(self, arcs: Arcs) -> ProgramRun:
        if arcs not in self.outcomes:
            self.outcomes[arcs] = self.run(arcs)
        return self.outcomes[arcs]

    def failure_on(self, arcs: Arcs) -> Failure | None:
        outcome = self.outcome_on(arcs)
        if outcome.mishap:
            return Failure(arcs, outcome, [])
        faults = self.task.faults(Graph.from_arcs(arcs), outcome.lines)
        return Failure(arcs, outcome, faults) if faults else None

    def shrunk(self, failure: Failure) -> Failure:
        """Remove arcs, many at a time and then singly, until the program passes without any one.

        The rest keep their names and their order, on which a fault may depend. The last arc stays,
        because no program is asked to read an empty file.
        """
        width = max(1, len(failure.arcs) // 2)
        while len(failure.arcs) > 1:
            progress("shrinking", len(self.outcomes), None)
            if smaller := self.failure_without(failure.arcs, width):
                failure = smaller
            elif width == 1:
                break
            else:
                width //= 2
        return failure

    def failure_without(self, arcs: Arcs, width: int) -> Failure | None:
        """The first failure on these arcs less ``width`` of them in a row."""
        for start in range(0, len(arcs), width):
            rest = arcs[:start] + arcs[start + width :]
            if rest and (failure := self.failure_on(rest)):
                return failure
        return None

    def variant_like(self, failing: Arcs, small: Sequence[Trial]) -> str:
        """The broken variant that answers as the program does on all these graphs, or "".

        Many wrong programs agree with one on a few graphs, so the rest are run to tell.
        """
        graphs = [failing, *(trial.arcs for trial in small)]
        for variant in self.task.variants:
            if all(self.agrees(variant, arcs) for arcs in graphs):
                return variant
        return ""

    def agrees(self, variant: str, arcs: Arcs) -> bool:
        task = self.task
        graph = Graph.from_arcs(arcs)
        results = task.variant_results(graph, variant)
        if results is None:
            return True  # Where it breaks down, the variant has no one answer.
        outcome = self.outcome_on(arcs)
        if outcome.mishap:
            return False
        lines = [task.line(graph, result) for result in results]
        return set(task.faults(graph, lines)) == set(task.faults(graph, outcome.lines))
