"""Findings about segments that a genome holds several times, or on either strand."""

from __future__ import annotations

import math
from collections.abc import Iterator
from itertools import pairwise

from bubbles.algorithms.superbubbles.scan import Superbubbles
from bubbles.core.graph import Graph
from bubbles.core.words import counted, vertex_name
from bubbles.diagnosis.amounts import short_number
from bubbles.diagnosis.checks.findings import MOST_SHOWN, Case, Finding, Subject, Topic
from bubbles.diagnosis.repeats import Repeat, find_repeats
from bubbles.diagnosis.wording import path_text
from bubbles.variant_sites.accounts import inversions

REPEAT = Topic(
    "repeat",
    "info",
    "Repeats",
    "The graph does not say which way in goes with which way out. A walk that spells the genome "
    "passes a repeat once for each copy.",
)
INVERSION = Topic(
    "inversion",
    "info",
    "Inversions",
    "An inversion is no superbubble, since it holds both strands of a segment. It is listed among "
    "the sites.",
)


def repeats(subject: Subject, superbubbles: Superbubbles) -> Iterator[Finding]:
    def case(repeat: Repeat) -> Case:
        shown = tuple(repeat.vertices[:MOST_SHOWN].tolist())
        message = _repeat_message(subject.graph, repeat)
        line = subject.vertex_line(shown[0])
        arcs = tuple(arc for arc in pairwise(shown) if subject.graph.arc(*arc) is not None)
        return Case(message, line, shown, arcs, extent=repeat.vertices)

    found = find_repeats(subject.graph, superbubbles)
    return subject.found(REPEAT, len(found), map(case, found))


def inverted_segments(subject: Subject) -> Iterator[Finding]:
    total, accounts = inversions(subject.graph, subject.components)
    cases = (
        Case(
            account.message,
            subject.vertex_line(account.segments[0]),
            (*account.segments[: MOST_SHOWN - 2].tolist(), account.start, account.end),
            extent=account.segments,
        )
        for account in accounts
    )
    return subject.found(INVERSION, total, cases)


def _repeat_message(graph: Graph, repeat: Repeat) -> str:
    steps = repeat.vertices.tolist()
    if any(graph.arc(*ends) is None for ends in pairwise(steps)):  # A bubble lies between.
        ends = vertex_name(graph, steps[0]), vertex_name(graph, steps[-1])
        name = f"The stretch from {ends[0]} to {ends[1]}"
    elif len(steps) > 1:
        name = path_text(graph, steps)
    else:
        name = vertex_name(graph, steps[0]).removesuffix("+")
    size = f" of {counted(repeat.bases, 'base')}" if repeat.bases else ""
    if repeat.copies is None:
        missing = "Its coverage" if math.isnan(repeat.coverage) else "The coverage of one copy"
        return (
            f"{name} looks like a repeat{size}: {repeat.ways} ways lead through it. "
            f"{missing} is unknown, and so is the number of copies."
        )
    return (
        f"{name} is a repeat{size}. Its coverage of {short_number(repeat.coverage)} suggests "
        f"{repeat.copies:,} copies, since one has about {short_number(repeat.single_coverage)}."
    )
