"""Repairs by kind of finding, what they change in words, and the report that follows them."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import islice
from typing import NamedTuple

import numpy as np

from bubbles.algorithms.superbubbles.scan import Superbubbles
from bubbles.core.errors import OptionError
from bubbles.core.graph import Graph
from bubbles.core.words import counted, listed
from bubbles.diagnosis import amounts
from bubbles.diagnosis.checks import content, shape
from bubbles.diagnosis.checks.findings import Subject
from bubbles.diagnosis.repairs import Preview, Repair, Repaired, low_coverage, preview_repair
from bubbles.diagnosis.tips import LONGEST_TIP_BASES
from bubbles.diagnosis.wording import pair_text
from bubbles.formats.report import Report, shown

_CHECKS = {
    content.SIMILAR_NAMES.kind: content.similar_names,
    content.SELF_LOOP.kind: content.self_loops,
    shape.TIP.kind: shape.tips,
    shape.IDLE_ARC.kind: shape.idle_arcs,
}
LOW_COVERAGE = "low-coverage"
_LISTED = 5


class Outcome(NamedTuple):
    preview: Preview
    message: str


def repair_kind(
    graph: Graph,
    kind: str,
    *,
    longest_tip: int = LONGEST_TIP_BASES,
    least_coverage: float | None = None,
) -> Outcome:
    """Repair every finding of one kind, or drop what has a low coverage, in a copy.

    >>> repair_kind(Graph.from_arcs(["sa", "st", "at", "aa"]), "self-loop").message
    'Drop 1 self-loop. Gains 1 superbubble: ⟨s, t⟩. Loses no superbubble.'
    """
    if longest_tip < 1:
        raise OptionError(f"The longest tip must have 1 base or more, not {longest_tip}.")
    if kind == LOW_COVERAGE:
        if least_coverage is None:
            raise OptionError(f"The repair {kind} needs the least coverage to keep.")
        repair = low_coverage(graph, least_coverage)
    elif kind in _CHECKS:
        findings = _CHECKS[kind](Subject(graph, None, most_cases=0, longest_tip=longest_tip))
        repairs = (finding.repair for finding in findings)
        if (found := next(repairs, None)) is None:
            unchanged = preview_repair(graph, Repair(""))
            return Outcome(unchanged, f"There is no {kind} finding to repair.")
        repair = found
    else:
        kinds = ", ".join([*_CHECKS, LOW_COVERAGE])
        raise OptionError(f"No repair is named {kind!r}. Choose from: {kinds}.")
    preview = preview_repair(graph, repair)
    return Outcome(preview, " ".join([f"{repair.label}.", *preview_lines(graph, preview)]))


def carried_over(report: Report | None, repaired: Repaired) -> Report | None:
    """The report, with its line numbers following the vertices and arcs through a repair."""
    if report is None:
        return None
    vertex_lines = report.vertex_lines
    arc_lines = report.arc_lines
    return report._replace(
        vertex_lines=None if vertex_lines is None else vertex_lines[repaired.vertices],
        arc_lines=None if arc_lines is None else arc_lines[repaired.arcs],
    )


def preview_lines(graph: Graph, preview: Preview) -> list[str]:
    """What a repair removes, where that is more than its label says, and then what it changes."""
    has_content = graph.mirror is not None or preview.bases_lost is not None or graph.paths
    return [
        *([_removal(graph, preview)] if has_content else []),
        _listed("Gains", preview.repaired.graph, preview.gained),
        _listed("Loses", graph, preview.lost),
    ]


def _removal(graph: Graph, preview: Preview) -> str:
    segments, links, total = amounts.sizes(graph)
    kept_segments, kept_links, _ = amounts.sizes(preview.repaired.graph)
    parts = [
        amounts.segment_count(graph, segments - kept_segments),
        amounts.link_count(graph, links - kept_links),
    ]
    if preview.bases_lost is not None:
        parts.append(counted(preview.bases_lost, "base"))
        if preview.bases_lost and total:
            share = np.format_float_positional(
                100 * preview.bases_lost / total, 2, False, False, "-"
            )
            parts[-1] += f" ({share}% of all)"
    elif graph.mirror is not None and kept_segments < segments:
        parts.append("an unknown number of bases")
    parts.append(counted(len(preview.paths_lost), "path"))
    paths = f": {_first_few(map(shown, preview.paths_lost))}" if preview.paths_lost else "."
    return f"Removes {listed(parts)}{paths}"


def _listed(verb: str, graph: Graph, found: Superbubbles) -> str:
    """Single arcs are left out: they come and go wherever a vertex loses a neighbour."""
    found = found.select(~amounts.single_arcs(found))
    if not len(found):
        return f"{verb} no superbubble."
    rows = (-found.size).argsort(kind="stable")
    pairs = (pair_text(graph, found.entrance[row], found.exit[row]) for row in rows)
    return f"{verb} {counted(len(found), 'superbubble')}: {_first_few(pairs)}"


def _first_few(items: Iterable[str]) -> str:
    first = list(islice(items, _LISTED + 1))
    return ", ".join(first[:_LISTED]) + (", …" if len(first) > _LISTED else ".")
