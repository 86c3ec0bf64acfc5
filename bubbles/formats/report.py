"""What a reader gives back: the graph, and all that it merged, left out or doubted."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from enum import Enum
from itertools import islice
from typing import TYPE_CHECKING, NamedTuple

from bubbles.core.words import clipped, counted

if TYPE_CHECKING:
    from bubbles.core.arrays import Ints
    from bubbles.core.graph import Graph
    from bubbles.formats.tables.edge_layout import EdgeLayout
    from bubbles.formats.workspace.view import View

EXAMPLES = 100


class Kind(Enum):
    """Every command warns of errors and warnings. Only the check lists the rest."""

    CUT_OFF = "cut-off", "error"
    MISSING_SEGMENT = "missing-segment", "error"
    REPEATED_SEGMENT = "repeated-segment", "error"
    PATH_MISSING_SEGMENT = "path-missing-segment", "error"
    PATH_MISSING_LINK = "path-missing-link", "warning"
    REPEATED_PATH = "repeated-path", "warning"
    UNREAD_PATH = "unread-path", "warning"
    HEADER_AS_ARC = "header-as-arc", "warning"
    COUNT_MISMATCH = "count-mismatch", "warning"
    LENGTH_MISMATCH = "length-mismatch", "warning"
    OVERLAP_CONFLICT = "overlap-conflict", "warning"
    #: Looked for only by the check.
    NONCONFORMING = "nonconforming", "warning"
    PARALLEL_ARCS = "parallel-arcs", "warning"
    NO_LINKS = "no-links", "warning"
    #: A long file, so hardly a typed one, whose last line has no line end.
    MAY_BE_CUT_OFF = "may-be-cut-off", "warning"
    AMBIGUOUS = "ambiguous", "warning"
    ENCODING = "encoding", "warning"
    MISSING_COMPANION = "missing-companion", "warning"
    #: A line that may have been meant as part of the graph.
    UNREAD = "unread", "warning"
    UNREAD_WEIGHT = "unread-weight", "warning"
    #: A line that by its format is no arc: a gap, a jump, a title, an unknown type.
    LEFT_OUT = "left-out", "info"
    REPEATED_ARC = "repeated-arc", "info"
    MISSING_MIRROR = "missing-mirror", "info"
    NO_FINAL_NEWLINE = "no-final-newline", "info"
    #: How something was understood, such as a header.
    UNDERSTOOD = "understood", "info"

    def __init__(self, label: str, severity: str) -> None:
        self.label = label
        self.severity = severity


class Note(NamedTuple):
    kind: Kind
    message: str
    line: int | None = None
    #: The names of the vertices concerned: for an arc, its tail and head.
    vertices: tuple[str, ...] = ()


class Notes:
    """The first ``EXAMPLES`` notes of each kind, and how many there were in all."""

    def __init__(self, file: str) -> None:
        self.file = file
        #: The names of the tags and attributes that were seen, but have no meaning here.
        self.unread_fields: set[str] = set()
        self._examples: dict[Kind, list[Note]] = {}
        self._counts: dict[Kind, int] = {}

    def add(
        self, kind: Kind, message: str, line: int | None = None, vertices: Iterable[str] = ()
    ) -> None:
        self.add_many(kind, 1, [Note(kind, message, line, tuple(vertices))])

    def add_once(self, kind: Kind, message: str, line: int | None = None) -> None:
        """For what is seen anew each time that the file is read."""
        if all(note.message != message for note in self.of(kind)):
            self.add(kind, message, line)

    def add_many(self, kind: Kind, count: int, notes: Iterable[Note]) -> None:
        """Count ``count`` notes, and take from ``notes`` only as many as are kept."""
        if count:
            kept = self._examples.setdefault(kind, [])
            kept += islice(notes, EXAMPLES - len(kept))
            self._counts[kind] = self.count(kind) + count

    def add_all(self, others: Notes) -> None:
        for kind in Kind:
            self.add_many(kind, others.count(kind), others.of(kind))

    def __iter__(self) -> Iterator[Note]:
        return (note for kind in Kind for note in self.of(kind))

    def of(self, kind: Kind) -> list[Note]:
        return self._examples.get(kind, [])

    def count(self, kind: Kind) -> int:
        return self._counts.get(kind, 0)

    def warnings(self) -> list[str]:
        """A sentence, with file and line, for each kind that is more than information."""
        sentences = []
        for kind in Kind:
            if kind.severity == "info":
                continue
            # Each doubt names its own remedy, so none can stand for another.
            examples = self.of(kind) if kind is Kind.AMBIGUOUS else self.of(kind)[:1]
            more = ""
            if others := self.count(kind) - len(examples):
                more = f" There {'is' if others == 1 else 'are'} {others:,} more like it."
            for note in examples:
                place = f"{self.file}, line {note.line}" if note.line else self.file
                sentences.append(f"{place}: {note.message}{more}")
        return sentences


class Report(NamedTuple):
    file: str
    format: str
    encoding: str
    compression: str | None
    notes: Notes
    #: The line that gives each vertex and each arc, where the format has lines. 0 is no line.
    vertex_lines: Ints | None = None
    arc_lines: Ints | None = None
    path_lines: Mapping[str, int] | None = None
    #: How the rows of an edge list were understood.
    table: EdgeLayout | None = None
    #: The layout, options and selection that a workspace holds.
    view: View | None = None

    def losses(self) -> list[str]:
        """A sentence on each part of the file that the reading did not keep."""
        kinds = [Kind.CUT_OFF, Kind.REPEATED_SEGMENT, Kind.PATH_MISSING_SEGMENT, Kind.REPEATED_PATH]
        kinds.append(Kind.UNREAD)
        # The lines of GFA that are no arcs are kept, or are named by the reader of GFA 2.
        if self.format != "gfa":
            kinds.append(Kind.LEFT_OUT)
        lost = []
        if count := sum(map(self.notes.count, kinds)):
            lines = counted(count, "line")
            lost.append(f"Reading left out {lines}, wholly or in part, as the check shows.")
        if fields := ", ".join(sorted(self.notes.unread_fields)):
            lost.append(f"Reading left out the attributes {shown(fields, 200)}.")
        return lost


class Reading(NamedTuple):
    graph: Graph
    report: Report


def shown(text: str, most: int = 60) -> str:
    """A piece of a file as a message quotes it.

    >>> print(shown("ACGT" * 100, 9))
    'ACGTACGT…'
    """
    return repr(clipped(text, most))
