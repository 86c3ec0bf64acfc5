"""Runs a student's program on graphs, shrinks its failure, and reports on it."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from bubbles.core.graph import Graph
from bubbles.core.words import clipped, counted
from bubbles.core.work import progress
from bubbles.teaching.grading.graphs import trials
from bubbles.teaching.grading.program import Arcs, ProgramRun, edge_list
from bubbles.teaching.grading.tasks import Fault, Task
from bubbles.textbook.catalogue import Options, variant_named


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
        self.task, self.run = task, run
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
            graph, task = Graph.from_arcs(arcs), self.task
            lines = [task.line(graph, result) for result in task.variant_results(graph, variant)]
            faults = (set(task.faults(graph, each)) for each in (lines, outcome.lines))
            return not outcome.mishap and next(faults) == next(faults)

        return all(agrees(*tried) for tried in reversed(self.outcomes.items()))


_VERBS = {"": "is wrong", "crash": "crashes", "hang": "hangs", "flood": "prints too much"}
_MOST_FAULTS = 10
_LONGEST_QUOTE, _LONGEST_REASON = 160, 600


def summary(grade: Grade) -> str:
    if grade.failure is None:
        return f"Passed: the program is right on all {grade.total} graphs."
    verb = _VERBS[grade.failure.outcome.mishap]
    return f"Failed: the program {verb} on a graph of {counted(len(grade.failure.arcs), 'arc')}."


def commented_edge_list(algorithm: str, grade: Grade) -> str:
    """Empty if the program has passed."""
    if grade.failure is None:
        return ""
    comments = summary(grade), *_explanation(algorithm, grade.failure)
    return "".join(f"# {comment}\n" for comment in comments) + edge_list(grade.failure.arcs)


def record(algorithm: str, grade: Grade) -> dict[str, Any]:
    fields = {"passed": not grade.failure, "graphs": grade.total, "graphs_passed": grade.passed}
    if (failure := grade.failure) is None:
        return fields | {"message": summary(grade)}
    return fields | {
        "message": summary(grade),
        "failure": failure.outcome.mishap or "wrong",
        "arcs": failure.arcs,
        "faults": [
            {"kind": kind, "line": line, "reason": reason}
            for kind, line, reason, _ in failure.faults
        ],
        "variant": failure.variant or None,
        "explanation": list(_explanation(algorithm, failure)),
    }


def player_html(algorithm: str, failure: Failure) -> str:
    """The true run on the failing graph, beside the variant that the program behaves like."""
    from bubbles.teaching.player.page import to_html
    from bubbles.teaching.player.show import prepare

    source = next((fault.start for fault in failure.faults if fault.start is not None), None)
    graph = Graph.from_arcs(failure.arcs)
    return to_html(prepare(graph, algorithm, Options(source), failure.variant))


def _explanation(algorithm: str, failure: Failure) -> Iterator[str]:
    if failure.outcome.mishap:
        sentence, *errors = failure.outcome.details
        yield sentence
        if errors:
            yield "Its standard error ends with:"
        yield from (f"  > {_quoted(line, _LONGEST_QUOTE)}" for line in errors)
    for kind, line, reason, _ in failure.faults[:_MOST_FAULTS]:
        yield f"{kind.capitalize()}: {_quoted(line, _LONGEST_QUOTE)}"
        yield f"  Why: {_quoted(reason, _LONGEST_REASON)}"
    if (more := len(failure.faults) - _MOST_FAULTS) > 0:
        yield f"There {'is' if more == 1 else 'are'} {counted(more, 'more fault')}."
    if failure.variant:
        title = variant_named(algorithm, failure.variant).title
        yield f"On every graph tried, it answers as the broken variant {failure.variant} ({title})."
    if len(failure.arcs) > 1:
        yield "Without any one of these arcs, the program is right."


def _quoted(text: str, most: int) -> str:
    """A program's own text, made fit for one line of a comment and for a terminal."""
    text = "".join(letter if letter.isprintable() else " " for letter in text)
    return clipped(text, most, head=most)
