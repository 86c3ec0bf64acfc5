"""Findings about single vertices and arcs: self-loops, look-alike names and overlaps."""

from __future__ import annotations

from collections.abc import Iterator
from unicodedata import normalize

import numpy as np

from bubbles.algorithms.strands import one_strand, one_strand_of_arcs
from bubbles.core.arrays import Array, Flags
from bubbles.core.graph import Graph
from bubbles.core.words import counted, vertex_name
from bubbles.diagnosis import overlaps
from bubbles.diagnosis.amounts import longest_first, spoken
from bubbles.diagnosis.checks.findings import Case, Finding, Subject, Topic
from bubbles.diagnosis.look_alikes import first_alike
from bubbles.diagnosis.repairs import Repair, arc_removal
from bubbles.diagnosis.structure import is_two_way
from bubbles.diagnosis.wording import path_text
from bubbles.formats.report import shown

SIMILAR_NAMES = Topic(
    "similar-names",
    "warning",
    "Names that look alike",
    "They are different vertices. If one was meant, a leg breaks off there.",
)
SELF_LOOP = Topic(
    "self-loop",
    "warning",
    "Self-loops",
    "A self-loop on any vertex of a superbubble, its ends included, disqualifies it.",
    is_usual_in_sequences=True,
)
OVERLAP = Topic(
    "overlap-mismatch",
    "warning",
    "Overlaps that do not match",
    "The link stays an arc. If its strand or segment is wrong, so are the bubbles through it.",
)
TWO_WAY = Topic(
    "two-way",
    "warning",
    "An undirected graph",
    "Every edge is a cycle of two arcs, so there are no superbubbles.",
)
_BASES_SHOWN = 24


def similar_names(subject: Subject) -> Iterator[Finding]:
    graph = subject.graph
    first = first_alike(graph.names)
    later = one_strand(graph, first != np.arange(graph.vertex_count))
    mergeable = later[_adds_no_bases(graph, later, first[later])]

    def case(vertex: int) -> Case:
        like = int(first[vertex])
        names = shown(graph.names[vertex]), shown(graph.names[like])
        line = subject.vertex_line(like)
        place = f" (line {line})" if line else ""
        look_equal = normalize("NFC", graph.names[vertex]) == normalize("NFC", graph.names[like])
        how = "how an accent is encoded" if look_equal else "case, spacing or leading zeros"
        message = f"{names[0]} and {names[1]}{place} differ only in {how}."
        repair: Repair | None = Repair(
            "Merge {} into {}".format(*names), merged=[vertex], into=[like]
        )
        if vertex not in mergeable:
            message = f"{message} Each has bases of its own."
            repair = None
        return Case(message, subject.vertex_line(vertex), (vertex, like), repair=repair)

    label = f"Merge {counted(len(mergeable), 'name')}"
    everything = Repair(label, merged=mergeable, into=first[mergeable]) if len(mergeable) else None
    return subject.found(SIMILAR_NAMES, len(later), map(case, map(int, later)), everything)


def _adds_no_bases(graph: Graph, merged: Array, into: Array) -> Flags:
    """Whether each vertex has no bases, or the same as the one that it would be merged into."""
    lengths = graph.vertex_data.get("length")
    sequences = graph.vertex_data.get("sequence")
    if not isinstance(lengths, np.ndarray):
        return np.ones(len(merged), bool)
    is_safe = ~(lengths[merged] > 0)
    if sequences is not None:
        for row in np.flatnonzero(~is_safe & (lengths[merged] == lengths[into])):
            own = str(sequences[merged[row]]).upper()
            is_safe[row] = bool(own) and own == str(sequences[into[row]]).upper()
    return is_safe


def self_loops(subject: Subject) -> Iterator[Finding]:
    graph = subject.graph
    loops = one_strand_of_arcs(graph, (graph.tails == graph.heads) & ~subject.on_rings[graph.tails])
    loops = loops[longest_first(graph, graph.tails[loops])]

    def case(arc: int) -> Case:
        ends = subject.ends(arc)
        vertex = vertex_name(graph, ends[0])
        repair = Repair(f"Drop the self-loop on {vertex}", removed_arcs=[arc])
        meaning = "" if graph.mirror is None else ": it can follow itself, as a tandem repeat does"
        return Case(
            f"{vertex} has a self-loop{meaning}.", subject.arc_line(arc), ends[:1], (ends,), repair
        )

    everything = Repair(f"Drop {counted(len(loops), 'self-loop')}", removed_arcs=loops)
    return subject.found(SELF_LOOP, len(loops), map(case, loops), everything)


def bad_overlaps(subject: Subject) -> Iterator[Finding]:
    graph = subject.graph
    if "overlap" not in graph.arc_data:
        return iter(())
    too_long = overlaps.too_long(graph)
    arcs = one_strand_of_arcs(graph, too_long | overlaps.mismatched(graph))

    def case(arc: int) -> Case:
        tail, head = ends = subject.ends(arc)
        size = int(graph.arc_data["overlap"][arc])
        message = f"The overlap of {counted(size, 'base')} on {path_text(graph, ends)} "
        if too_long[arc]:
            message += "is longer than one of the two segments."
        else:
            sequences = graph.vertex_data["sequence"]
            bases = str(sequences[tail])[-size:], str(sequences[head])[:size]
            message += "does not match: {} against {}.".format(
                *(shown(text, _BASES_SHOWN) for text in bases)
            )
        return Case(message, subject.arc_line(arc), ends, (ends,), arc_removal(graph, *ends))

    return subject.found(OVERLAP, len(arcs), map(case, arcs))


def two_way(subject: Subject) -> Iterator[Finding]:
    graph = subject.graph
    edges = np.flatnonzero(graph.tails < graph.heads)
    if len(edges) > 1 and is_two_way(graph):
        ends = subject.ends(edges[0])
        message = "Every arc has its reverse, as if each edge were written in both directions."
        case = Case(spoken(graph, message), subject.arc_line(edges[0]), ends, (ends, ends[::-1]))
        yield from subject.found(TWO_WAY, 1, [case])
