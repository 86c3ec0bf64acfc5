"""A grade as an edge list with its explanation in comments, as a record, and as a player."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from bubbles.core.graph import Graph
from bubbles.core.words import clipped, counted
from bubbles.teaching.grading.grader import Failure, Grade
from bubbles.teaching.grading.program import edge_list
from bubbles.textbook.catalogue import Options, variant_named

_VERBS = {"": "is wrong", "crash": "crashes", "hang": "hangs", "flood": "prints too much"}
_MOST_FAULTS = 10
_LONGEST_QUOTE = 160
_LONGEST_REASON = 600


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
