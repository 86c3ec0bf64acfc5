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
from bubbles.diagnosis.popping import LONGEST_POPPED
from bubbles.diagnosis.repairs import (
    Numbers,
    Preview,
    Repair,
    Repaired,
    bubble_popping,
    changes_nothing,
    dropping,
    keeping_only,
    low_coverage,
    preview_repair,
    run_merging,
)
from bubbles.diagnosis.tips import LONGEST_TIP_BASES
from bubbles.diagnosis.wording import pair_text
from bubbles.formats.report import Report, shown

_CHECKS = {
    content.SIMILAR_NAMES.kind: content.similar_names,
    content.SELF_LOOP.kind: content.self_loops,
    shape.TIP.kind: shape.tips,
    shape.IDLE_ARC.kind: shape.idle_arcs,
}
TIP = shape.TIP.kind
LOW_COVERAGE = "low-coverage"
POP = "pop"
MERGE = "merge"
DROP = "drop"
KEEP = "keep"
KINDS = *_CHECKS, LOW_COVERAGE, POP, MERGE, DROP, KEEP
_LISTED = 5


class RepairOptions(NamedTuple):
    """Each option bears on one kind of repair."""

    longest_tip: int = LONGEST_TIP_BASES
    least_coverage: float | None = None
    longest_popped: int = LONGEST_POPPED
    pops_haplotypes: bool = False
    #: Those to drop, or to keep alone.
    vertices: Numbers | None = None


class Outcome(NamedTuple):
    preview: Preview
    message: str


def repair_of_kind(graph: Graph, kind: str, options: RepairOptions) -> Repair:
    """The repair of every case of one kind. It may change nothing."""
    if options.longest_tip < 1:
        raise OptionError(f"The longest tip must have 1 base or more, not {options.longest_tip}.")
    if kind == LOW_COVERAGE:
        if options.least_coverage is None:
            raise OptionError(f"The repair {kind} needs the least coverage to keep.")
        return low_coverage(graph, options.least_coverage)
    if kind == POP:
        return bubble_popping(graph, options.longest_popped, haplotypes=options.pops_haplotypes)
    if kind == MERGE:
        return run_merging(graph)
    if kind in (DROP, KEEP):
        if options.vertices is None:
            raise OptionError(f"The repair {kind} needs the vertices to {kind}.")
        return (dropping if kind == DROP else keeping_only)(graph, options.vertices)
    if kind not in _CHECKS:
        raise OptionError(f"No repair is named {kind!r}. Choose from: {', '.join(KINDS)}.")
    subject = Subject(graph, None, most_cases=0, longest_tip=options.longest_tip)
    finding = next(_CHECKS[kind](subject), None)
    return finding.repair if finding and finding.repair else Repair("")


def nothing_to_repair(kind: str, repair: Repair) -> str | None:
    """Why a repair of this kind changes nothing, or None if its label says so or it does."""
    if not changes_nothing(repair):
        return None
    if kind == POP:
        return " ".join(["There is no bubble to pop.", *repair.notes])
    if kind == MERGE:
        return "There is no unbranched run to merge."
    return f"There is no {kind} finding to repair." if kind in _CHECKS else None


def repair_kind(graph: Graph, kind: str, options: RepairOptions | None = None) -> Outcome:
    """Make one kind of repair in a copy, and say what it changes.

    >>> repair_kind(Graph.from_arcs(["sa", "st", "at", "aa"]), "self-loop").message
    'Drop 1 self-loop. Gains 1 superbubble: ⟨s, t⟩. Loses no superbubble.'
    """
    repair = repair_of_kind(graph, kind, options or RepairOptions())
    preview = preview_repair(graph, repair)
    lines = [f"{repair.label}.", *preview_lines(graph, repair, preview)]
    return Outcome(preview, nothing_to_repair(kind, repair) or " ".join(lines))


def vertices_named(graph: Graph, names: Iterable[str]) -> list[int]:
    """A segment needs no strand, and a text that names nothing may be a list with commas.

    >>> vertices_named(Graph.from_arcs([("a", "b,c"), ("b", "c")]), ["b,c", "c,a"])
    [1, 3, 0]
    """

    def find(name: str) -> int | None:
        forward = None if graph.mirror is None else graph.names.find(f"{name}+")
        return graph.names.find(name) if forward is None else forward

    vertices = []
    for text in names:
        for name in text.split(",") if find(text) is None else [text]:
            vertex = find(name)
            vertices.append(graph.vertex(name) if vertex is None else vertex)
    return vertices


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


def preview_lines(graph: Graph, repair: Repair, preview: Preview) -> list[str]:
    """What a repair removes, where that is more than its label says, and then what it changes."""
    lines = []
    if graph.mirror is not None or preview.bases_lost is not None or graph.paths:
        merged = "Every base and every path stays, and an overlap counts once."
        lines.append(_removal(graph, preview) if repair.runs is None else merged)
    return [
        *lines,
        *repair.notes,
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
            percent = 100 * preview.bases_lost / total
            share = np.format_float_positional(percent, 2, unique=False, fractional=False, trim="-")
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
