"""Trying a program on graph after graph, and shrinking the first that it gets wrong."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

from bubbles.core.graph import Graph
from bubbles.core.work import progress
from bubbles.teaching.grading.graphs import trials
from bubbles.teaching.grading.program import Arcs, ProgramRun
from bubbles.teaching.grading.tasks import Fault, Task


class Failure(NamedTuple):
    arcs: Arcs
    outcome: ProgramRun
    #: Empty if the program did not end well.
    faults: list[Fault]
    #: A broken variant that gives the program's output on every graph tried, or "".
    variant: str = ""


class Grade(NamedTuple):
    #: How many graphs were answered rightly before any failure, and how many there are.
    passed: int
    total: int
    failure: Failure | None


class Grader:
    def __init__(self, task: Task[Any], run: Callable[[Arcs], ProgramRun]) -> None:
        self.task = task
        self.run = run
        #: The program runs once on each graph.
        self.outcomes: dict[Arcs, ProgramRun] = {}

    def grade(self, seed: int, random_graphs: int) -> Grade:
        graphs = trials(self.task.traps, self.task.most_vertices, seed, random_graphs)
        for passed, arcs in enumerate(graphs):
            progress("graphs", passed, len(graphs))
            if failure := self.failure_on(arcs):
                failure = self.shrunk(failure)
                variant = next(filter(self.behaves_like, self.task.variants), "")
                return Grade(passed, len(graphs), failure._replace(variant=variant))
        return Grade(len(graphs), len(graphs), None)

    def failure_on(self, arcs: Arcs) -> Failure | None:
        if arcs not in self.outcomes:
            self.outcomes[arcs] = self.run(arcs)
        outcome = self.outcomes[arcs]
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
        while len(arcs := failure.arcs) > 1:
            progress("shrinking", len(self.outcomes), None)
            rests = (arcs[:at] + arcs[at + width :] for at in range(0, len(arcs), width))
            if smaller := next(filter(None, map(self.failure_on, filter(None, rests))), None):
                failure = smaller
            elif width == 1:
                break
            else:
                width //= 2
        return failure

    def behaves_like(self, variant: str) -> bool:
        def agrees(arcs: Arcs, outcome: ProgramRun) -> bool:
            if outcome.mishap:
                return False
            task = self.task
            graph = Graph.from_arcs(arcs)
            lines = [task.line(graph, result) for result in task.variant_results(graph, variant)]
            return set(task.faults(graph, lines)) == set(task.faults(graph, outcome.lines))

        return all(agrees(*tried) for tried in reversed(self.outcomes.items()))
