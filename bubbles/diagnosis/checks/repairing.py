"""Repairs by kind of finding, what they change in words, and the report that follows them."""

from __future__ import annotations

from typing import NamedTuple

from bubbles.algorithms.superbubbles.scan import Superbubbles
from bubbles.core.errors import OptionError
from bubbles.core.graph import Graph
from bubbles.core.words import counted
from bubbles.diagnosis.checks import content, shape
from bubbles.diagnosis.checks.findings import Subject
from bubbles.diagnosis.repairs import Preview, Repair, Repaired, preview_repair
from bubbles.diagnosis.wording import pair_text
from bubbles.formats.report import Report

_CHECKS = {
    content.SIMILAR_NAMES.kind: content.similar_names,
    content.SELF_LOOP.kind: content.self_loops,
    shape.TIP.kind: shape.tips,
    shape.IDLE_ARC.kind: shape.idle_arcs,
}
_PAIRS_LISTED = 5


class Outcome(NamedTuple):
    preview: Preview
    message: str


def repair_kind(graph: Graph, kind: str) -> Outcome:
    """Repair every finding of one kind, in a copy.

    >>> repair_kind(Graph.from_arcs(["sa", "st", "at", "aa"]), "self-loop").message
    'Drop 1 self-loop. Gains 1 superbubble: ⟨s, t⟩. Loses no superbubble.'
    """
    if kind not in _CHECKS:
        raise OptionError(f"No repair is named {kind!r}. Choose from: {', '.join(_CHECKS)}.")
    repairs = (finding.repair for finding in _CHECKS[kind](Subject(graph, None, most_cases=0)))
    repair = next(repairs, None) or Repair(f"There is no {kind} finding to repair")
    preview = preview_repair(graph, repair)
    return Outcome(preview, " ".join([f"{repair.label}.", *preview_lines(graph, preview)]))


def carried_over(report: Report | None, repaired: Repaired) -> Report | None:
    """The report, with its line numbers following the vertices and arcs through a repair."""
    if report is None:
        return None
    vertex_lines, arc_lines = report.vertex_lines, report.arc_lines
    return report._replace(
        vertex_lines=None if vertex_lines is None else vertex_lines[repaired.vertices],
        arc_lines=None if arc_lines is None else arc_lines[repaired.arcs],
    )


def preview_lines(graph: Graph, preview: Preview) -> list[str]:
    lines = [
        _listed("Gains", preview.repaired.graph, preview.gained),
        _listed("Loses", graph, preview.lost),
    ]
    if preview.paths_lost:
        lines.append(f"Drops {counted(len(preview.paths_lost), 'path')} through removed vertices.")
    return lines


def _listed(verb: str, graph: Graph, found: Superbubbles) -> str:
    if not len(found):
        return f"{verb} no superbubble."
    rows = (-found.size).argsort(kind="stable")[:_PAIRS_LISTED]
    pairs = ", ".join(pair_text(graph, found.entrance[row], found.exit[row]) for row in rows)
    end = ", …" if len(found) > len(rows) else "."
    return f"{verb} {counted(len(found), 'superbubble')}: {pairs}{end}"
