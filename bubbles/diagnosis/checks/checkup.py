"""Run every check, and give the result as the record that commands and the public API share."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, NamedTuple

from bubbles.algorithms.superbubbles.scan import find_superbubbles
from bubbles.core.errors import OptionError
from bubbles.core.graph import Graph
from bubbles.core.words import counted
from bubbles.core.work import progress, spend
from bubbles.diagnosis import amounts
from bubbles.diagnosis.checks import content, rearranged, shape
from bubbles.diagnosis.checks.findings import SEVERITIES, Finding, Subject
from bubbles.diagnosis.checks.reading import reader_findings
from bubbles.diagnosis.tips import LONGEST_TIP_BASES
from bubbles.formats import registry
from bubbles.formats.report import Report

MOST_CASES = 10


class Checkup(NamedTuple):
    graph: Graph
    report: Report | None
    superbubbles: int
    #: The gravest first.
    findings: tuple[Finding, ...]
    #: How many of the superbubbles are single arcs.
    single_arcs: int


def check_graph(
    graph: Graph,
    report: Report | None = None,
    *,
    idle_arcs: bool = False,
    most_cases: int = MOST_CASES,
    longest_tip: int = LONGEST_TIP_BASES,
) -> Checkup:
    """Check a graph, in linear time unless ``idle_arcs`` are asked for.

    >>> checkup = check_graph(Graph.from_arcs(["sa", "sb", "at", "bt", "aa"]))
    >>> [(finding.topic.kind, finding.total) for finding in checkup.findings]
    [('self-loop', 1), ('source', 1), ('sink', 1)]
    """
    if most_cases < 1:
        raise OptionError(f"The number of cases to list must be 1 or more, not {most_cases}.")
    subject = Subject(graph, report, most_cases, longest_tip)
    found = find_superbubbles(graph, weak=True)
    checks = [
        lambda subject: rearranged.repeats(subject, found),
        rearranged.inverted_segments,
        reader_findings,
        content.similar_names,
        content.self_loops,
        content.bad_overlaps,
        content.two_way,
        shape.idle_arcs,
        shape.tips,
        lambda subject: shape.weak_superbubbles(subject, found),
        shape.cycles,
        shape.dense_blocks,
        shape.hubs,
        shape.components,
        shape.sources_and_sinks,
    ]
    if not idle_arcs:
        checks.remove(shape.idle_arcs)
    findings: list[Finding] = []
    for done, check in enumerate(checks):
        progress("checks", done, len(checks))
        spend(graph.vertex_count + graph.arc_count)
        findings += check(subject)
    findings.sort(key=lambda finding: SEVERITIES.index(finding.topic.severity))
    singles = int((amounts.single_arcs(found) & ~found.weak).sum())
    return Checkup(graph, report, int((~found.weak).sum()), tuple(findings), singles)


def origin(report: Report) -> str:
    """What the file was read as."""
    how = [registry.named(report.format).title, report.encoding, report.compression]
    return ", ".join(filter(None, how))


def summary(checkup: Checkup) -> str:
    """What was read, in one line."""
    graph = checkup.graph
    found = amounts.superbubble_count(graph, checkup.superbubbles, checkup.single_arcs)
    return f"{amounts.graph_size(graph)}, {found}"


def tally(checkup: Checkup) -> str:
    """How many cases there are of each severity, listed or not."""
    totals = dict.fromkeys(SEVERITIES, 0)
    for finding in checkup.findings:
        totals[finding.topic.severity] += finding.total
    errors, warnings, others = totals.values()
    return f"{counted(errors, 'error')}, {counted(warnings, 'warning')}, {others:,} info"


def checkup_record(checkup: Checkup) -> dict[str, Any]:
    """The result with names for numbers and a row for each case, ready for JSON."""
    graph = checkup.graph
    report = checkup.report
    segments, links, bases = (None, None, None) if graph.mirror is None else amounts.sizes(graph)
    return {
        "file": report and report.file,
        "format": report and report.format,
        "encoding": report and report.encoding,
        "compression": report and report.compression,
        "vertices": graph.vertex_count,
        "arcs": graph.arc_count,
        "doubled": graph.mirror is not None,
        "paths": len(graph.paths),
        "superbubbles": checkup.superbubbles,
        "findings": [
            {
                "severity": topic.severity,
                "kind": topic.kind,
                "line": case.line,
                "message": case.message,
                "effect": topic.effect,
                "count": total,
                "vertices": graph.names_of(case.vertices),
                "arcs": [graph.names_of(arc) for arc in case.arcs],
            }
            for topic, total, cases, _ in checkup.findings
            for case in cases
        ],
        "single_arcs": checkup.single_arcs,
        "segments": segments,
        "links": links,
        "bases": bases,
    }


def checkup_lines(checkup: Checkup) -> Iterator[str]:
    if checkup.report is not None:
        yield f"{checkup.report.file}: {origin(checkup.report)}"
    yield summary(checkup)
    for topic, total, cases, repair in checkup.findings:
        yield ""
        yield f"{topic.severity}: {topic.title} [{topic.kind}]"
        for case in cases:
            yield f"  line {case.line}: {case.message}" if case.line else f"  {case.message}"
        if total > len(cases):
            yield f"  … and {total - len(cases):,} more."
        yield f"  Effect: {topic.effect}"
        if repair is not None:
            yield f"  Try: --repair {topic.kind}"
    yield ""
    yield tally(checkup)
