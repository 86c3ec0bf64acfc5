"""The reader's notes as findings."""

from __future__ import annotations

from collections.abc import Iterator

from bubbles.core.graph import Graph
from bubbles.core.words import vertex_name
from bubbles.diagnosis.checks.findings import Case, Finding, Subject, Topic
from bubbles.diagnosis.repairs import Repair
from bubbles.formats.report import Kind, Note

_IF_CUT_OFF = "If it was cut off, its last name may be incomplete and bubbles may be lost."
_PATHS_ONLY = "Bubbles are not affected, but the path cannot show which leg it takes."
_TOPICS = {
    Kind.CUT_OFF: (
        "The file is cut off",
        "Arcs may be missing, so bubbles are lost, and false superbubbles can appear.",
    ),
    Kind.MISSING_SEGMENT: (
        "Links to missing segments",
        "If the name is mistyped, a leg breaks off there and its bubble is lost.",
    ),
    Kind.REPEATED_SEGMENT: (
        "Repeated segment IDs",
        "The links of both meet at one vertex, which can pinch a bubble shut or close a cycle.",
    ),
    Kind.PATH_MISSING_SEGMENT: ("Paths that use missing segments", _PATHS_ONLY),
    Kind.PATH_MISSING_LINK: (
        "Paths that use missing links",
        "A path adds no arc, so a bubble that needs this link is not found.",
    ),
    Kind.REPEATED_PATH: ("Repeated path names", _PATHS_ONLY),
    Kind.UNREAD_PATH: ("Paths that were not read", _PATHS_ONLY),
    Kind.HEADER_AS_ARC: (
        "A header read as an arc",
        "It adds a false arc, which is mostly a false superbubble too.",
    ),
    Kind.COUNT_MISMATCH: (
        "A count that does not match",
        "Lines may be missing, and bubbles with them. Isolated vertices alone change nothing.",
    ),
    Kind.LENGTH_MISMATCH: (
        "Lengths that do not match",
        "The same bubbles are found, but their legs may not have the intended bases.",
    ),
    Kind.OVERLAP_CONFLICT: (
        "Overlaps that disagree",
        "The same bubbles are found, but the lengths of their legs depend on which is right.",
    ),
    Kind.NONCONFORMING: (
        "Lines that break the GFA specification",
        "They are read here, but another program may refuse the file.",
    ),
    Kind.PARALLEL_ARCS: (
        "Parallel arcs that differ",
        "They collapse into one, so the bubble that they form with each other is not found.",
    ),
    Kind.NO_LINKS: ("Unitigs without links", "No bubble can be found without links."),
    Kind.AMBIGUOUS: ("More than one reading", "The other reading gives other arcs and bubbles."),
    Kind.ENCODING: ("A guessed encoding", "Names may look wrong, but the bubbles are the same."),
    Kind.MISSING_COMPANION: (
        "A missing companion file",
        "The same bubbles are found, without the data in that file.",
    ),
    Kind.UNREAD: (
        "Lines that were not understood",
        "Any arc in them is missing from every bubble.",
    ),
    Kind.UNREAD_WEIGHT: ("Doubtful weights", "The arcs are kept, and so are their bubbles."),
    Kind.LEFT_OUT: ("Lines left out", "They are not arcs, so no bubble runs through them."),
    Kind.REPEATED_ARC: (
        "Repeated arcs",
        "Parallel arcs collapse into one, so they do not form a bubble with each other.",
    ),
    Kind.MISSING_MIRROR: (
        "Links without their mirror",
        "With the mirror added, both strands have the same bubbles.",
    ),
    Kind.MAY_BE_CUT_OFF: ("The file may be cut off", _IF_CUT_OFF),
    Kind.NO_FINAL_NEWLINE: ("No line end at the end", _IF_CUT_OFF),
    Kind.UNDERSTOOD: ("How the file was understood", "If this is wrong, so are the arcs."),
}


def reader_findings(subject: Subject) -> Iterator[Finding]:
    if subject.report is None:
        return
    notes = subject.report.notes
    for kind in Kind:
        cases = [_case(subject.graph, note) for note in notes.of(kind)]
        standing = [case for case in cases if case is not None]
        total = notes.count(kind) - (len(cases) - len(standing))
        if standing:
            words = _TOPICS.get(kind, (kind.label, "The graph may not be what the file meant."))
            topic = Topic(kind.label, kind.severity, *words)
            yield from subject.found(topic, total, _varied(standing))


def _varied(cases: list[Case]) -> list[Case]:
    """Each message once before any comes again, so that many gaps do not hide one jump."""
    firsts: dict[str, Case] = {}
    repeats = []
    for case in cases:
        if case.message in firsts:
            repeats.append(case)
        else:
            firsts[case.message] = case
    return [*firsts.values(), *repeats]


def _case(graph: Graph, note: Note) -> Case | None:
    """None if a repair has since removed what the note is about."""
    numbers = [graph.names.find(text) for text in note.vertices]
    vertices = tuple(number for number in numbers if number is not None)
    if len(vertices) < len(numbers):
        return None
    if len(vertices) != 2:
        return Case(note.message, note.line, vertices)
    repair = None
    if note.kind is Kind.MISSING_SEGMENT:  # Readers add those after all that the file defines.
        repair = Repair(f"Remove {vertex_name(graph, max(vertices))}", [max(vertices)])
    elif note.kind is Kind.HEADER_AS_ARC:
        if (arc := graph.arc(*vertices)) is None:
            return None
        unused = [end for end in vertices if graph.in_degrees[end] + graph.out_degrees[end] == 1]
        repair = Repair("Remove the header", unused, [arc])
    return Case(note.message, note.line, vertices, ((vertices[0], vertices[1]),), repair)
