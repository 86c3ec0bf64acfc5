"""A grade as an edge list with its explanation in comments, as a record, and as a player."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from bubbles.core.graph import Graph
from bubbles.core.words import clipped, counted
from bubbles.teaching.grading.grader import Failure, Grade
from bubbles.teaching.grading.program import edge_list
from bubbles.teaching.grading.tasks import MOST_TOLD, TASKS
from bubbles.textbook.catalogue import Options, variant_named

_VERBS = {
    "wrong": "is wrong",
    "format": "writes its answer in the wrong format",
    "slow": "is too slow",
    "crash": "crashes",
    "hang": "hangs",
    "flood": "prints too much",
}
_LONGEST_QUOTE = 160
_LONGEST_REASON = 600


def summary(grade: Grade) -> str:
    if grade.failure is None:
        return f"Passed: the program is right on all {grade.total} graphs."
    verb = _VERBS[grade.failure.kind]
    return f"Failed: the program {verb} on a graph of {counted(len(grade.failure.arcs), 'arc')}."


def score_sentence(grade: Grade) -> str:
    # Rounded down, so that only a faultless program gets 100%.
    percent = 100 * grade.passed // grade.total
    return f"Score: {percent}%, with {grade.passed} of {grade.total} graphs right."


def commented_edge_list(algorithm: str, grade: Grade) -> str:
    """Any score, and then the failing graph. Empty if the program has passed with no score."""
    comments = []
    if grade.parts:
        comments.append(score_sentence(grade))
        comments += [f"  {part.name}: {part.passed} of {part.graphs}" for part in grade.parts]
    if grade.failure:
        comments += [summary(grade), *_explanation(algorithm, grade.failure)]
    arcs = grade.failure.arcs if grade.failure else ()
    return "".join(f"# {comment}\n" for comment in comments) + edge_list(arcs)


def record(algorithm: str, grade: Grade) -> dict[str, Any]:
    fields: dict[str, Any] = {
        "passed": not grade.failure,
        "graphs": grade.total,
        "graphs_passed": grade.passed,
        "message": summary(grade),
    }
    if failure := grade.failure:
        fields |= {
            "failure": failure.kind,
            "arcs": failure.arcs,
            "faults": [
                {"kind": fault.kind, "line": fault.line, "reason": fault.reason}
                for fault in failure.faults
            ],
            "variant": failure.variant or None,
            "explanation": list(_explanation(algorithm, failure)),
        }
    if grade.parts:
        fields["score"] = grade.passed / grade.total
        fields["parts"] = [part._asdict() for part in grade.parts]
    return fields


def player_html(algorithm: str, failure: Failure) -> str:
    """The true run on the failing graph, beside the variant that the program behaves like."""
    from bubbles.teaching.player.page import to_html
    from bubbles.teaching.player.show import prepare

    source = next((fault.start for fault in failure.faults if fault.start is not None), None)
    graph = Graph.from_arcs(failure.arcs)
    return to_html(prepare(graph, algorithm, Options(source=source), failure.variant))


def _explanation(algorithm: str, failure: Failure) -> Iterator[str]:
    if failure.kind == "slow":
        yield f"It ran out of the time that --timeout allows. {TASKS[algorithm].why_slow}"
    elif failure.outcome.mishap:
        sentence, *error_lines = failure.outcome.details
        yield sentence
        if error_lines:
            yield "Its standard error ends with:"
        yield from (f"  > {_quoted(line, _LONGEST_QUOTE)}" for line in error_lines)
    for fault in failure.faults[:MOST_TOLD]:
        yield f"{fault.kind.capitalize()}: {_quoted(fault.line, _LONGEST_QUOTE)}"
        yield f"  Why: {_quoted(fault.reason, _LONGEST_REASON)}"
    if (more := len(failure.faults) - MOST_TOLD) > 0:
        verb = "is" if more == 1 else "are"
        yield f"There {verb} {counted(more, 'more fault')}."
    if failure.variant:
        title = variant_named(algorithm, failure.variant).title
        yield f"On every graph, it answers as the broken variant {failure.variant} ({title})."
    was_shrunk = not failure.is_large
    if was_shrunk and len(failure.arcs) > 1:
        yield "Without any one of these arcs, the program is right."


def _quoted(text: str, most: int) -> str:
    """A program's own text, made fit for one line of a comment and for a terminal."""
    text = "".join(letter if letter.isprintable() else " " for letter in text)
    return clipped(text, most, head=most)
