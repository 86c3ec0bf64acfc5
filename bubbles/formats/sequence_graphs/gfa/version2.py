"""GFA 2's edges and ordered groups, which can be understood only once the whole file is read."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from bubbles.core import limits
from bubbles.core.words import counted, listed
from bubbles.formats.report import Kind, shown
from bubbles.formats.sequence_graphs.doubling import STRANDS
from bubbles.formats.sequence_graphs.gfa.records import joined_tags
from bubbles.formats.sequence_graphs.overlaps import Overlap, cigar_overlap, spanning
from bubbles.formats.sequence_graphs.segment_builder import Step, StrandedBuilder

_POSITION = re.compile(r"\d{1,9}\$?")
# Groups of groups can double at every level. They may add this many steps to those written out.
_SPARE_STEPS = 2_000_000
#: What the reading of GFA 2 does not keep, in the singular and the plural.
_LOSSES = {
    "G": ("gap (G line)", "gaps (G lines)"),
    "F": ("fragment (F line)", "fragments (F lines)"),
    "U": ("set (U line)", "sets (U lines)"),
    "E": ("edge that joins no two ends (E line)", "edges that join no two ends (E lines)"),
    "O": ("group that cannot be spelled (O line)", "groups that cannot be spelled (O lines)"),
    "alignment": ("edge's trace or unequal lengths", "edges' traces or unequal lengths"),
    "group tags": ("group's tags", "groups' tags"),
}


class _Side(NamedTuple):
    """One of an edge's two segments, with the aligned interval on its forward strand."""

    step: Step
    begin: int
    end: int
    is_marked_last: bool


class EdgesAndGroups:
    def __init__(self, builder: StrandedBuilder) -> None:
        self.builder = builder
        self.notes = builder.source.notes
        self._edges: list[tuple[str, _Side, _Side, list[str], int]] = []
        self._groups: list[tuple[str, list[Step], int]] = []
        self._gaps: set[tuple[Step, Step]] = set()
        self._gap_names: set[str] = set()
        #: The steps that each named edge or group stands for.
        self._meanings: dict[str, list[Step]] = {}
        self._steps_allowed = _SPARE_STEPS
        #: The length that each S line of GFA 2 gives.
        self.lengths: dict[str, int] = {}
        self._lost: Counter[str] = Counter()

    @property
    def is_used(self) -> bool:
        """Whether the file is of GFA 2."""
        return bool(self.lengths or self._edges or self._groups)

    def losses(self, other_types: Iterable[str]) -> str:
        """A sentence on what was not kept, given the type of each G, F and U line."""
        counts = self._lost + Counter(other_types)
        lost = [counted(counts[key], *words) for key, words in _LOSSES.items() if counts[key]]
        return f"GFA 2 is read as GFA 1, which leaves out {listed(lost)}." if lost else ""

    def edge(self, fields: list[str], line: int) -> None:
        one = _side(fields[2], fields[4], fields[5])
        other = _side(fields[3], fields[6], fields[7])
        self._edges.append((fields[1], one, other, fields[8:] or ["*"], line))

    def group(self, fields: list[str], line: int) -> None:
        if not self.builder.lean:
            name = f"line_{line}" if fields[1] == "*" else fields[1]
            # gfastats names a gap with no sign. A gap adds no step, so it needs none.
            references = [text for text in fields[2].split() if text not in self._gap_names]
            self._groups.append((name, [_step(text) for text in references], line))
            self._steps_allowed += 2 * len(self._groups[-1][1])
            if any(fields[3:]):
                self._lost["group tags"] += 1

    def gap(self, fields: list[str]) -> None:
        if len(fields) > 3 and all(
            len(field) > 1 and field[-1] in STRANDS for field in fields[2:4]
        ):
            before = _step(fields[2])
            after = _step(fields[3])
            self._gaps |= {(before, after), (_flipped(after), _flipped(before))}
            self._gap_names.add(fields[1])

    def finish(self) -> None:
        joined = sum(self._join(*edge) for edge in self._edges)
        if self._edges and not joined:
            message = "No E line joins the ends of two segments, so none of them became an arc."
            self.notes.add(Kind.UNREAD, message, self._edges[0][-1])
        # A group may use one that is defined later, so those that can't be spelled yet wait.
        waiting = self._groups
        for _ in range(limits.NESTING.value):
            count = len(waiting)
            waiting = [group for group in waiting if not self._spell(*group)]
            if len(waiting) == count:
                break
        self._lost.update(E=len(self._edges) - joined, O=len(waiting))
        for name, steps, line in waiting:
            unknown = next((step[0] for step in steps if not self._knows(step[0])), name)
            message = (
                f"Group {shown(name)} uses {shown(unknown)}, which is no segment, edge or path"
            )
            self.notes.add(Kind.UNREAD, f"{message}. The group was left out.", line)

    def _join(self, name: str, one: _Side, other: _Side, rest: list[str], line: int) -> bool:
        """Add the link that an edge makes, if it aligns one strand's end to the other's start."""
        alignment, *tags = rest
        starts_one, ends_one = self._tips(one)
        starts_other, ends_other = self._tips(other)
        # One segment may lie within the other and reach its end. That is a containment too.
        is_contained = (starts_one and ends_one) != (starts_other and ends_other)
        if ends_one and starts_other and not is_contained:
            tail, head = one.step, other.step
        elif ends_other and starts_one and not is_contained:
            # The mirror of other → one, so that the alignment still reads from one to other.
            tail, head = _flipped(one.step), _flipped(other.step)
            alignment = "".join(reversed(re.findall(r"\d+\D|\*", alignment)))
        else:
            message = "An edge (E line) that does not join two ends is no arc, and was left out."
            self.notes.add(Kind.LEFT_OUT, message, line)
            return False
        lengths = other.end - other.begin, one.end - one.begin
        given = None if alignment.isdecimal() else cigar_overlap(alignment)  # A number is a trace.
        if given is None or alignment == "*":
            overlap = spanning(*lengths)
            if any(overlap.cigars) or rest[0] not in ("*", ""):
                self._lost["alignment"] += 1
        else:
            overlap = Overlap(lengths, given.cigars)
        if name != "*" and not any(tag.startswith("ID:") for tag in tags):
            tags.append(f"ID:Z:{name}")
        fields = joined_tags([overlap.cigars[0] or f"{lengths[0]}M", *tags])
        self.builder.link(tail, head, line, overlap, fields)
        if name != "*":
            forward = tail == one.step
            self._meanings[name] = [one.step, other.step] if forward else [other.step, one.step]
        return True

    def _tips(self, side: _Side) -> tuple[bool, bool]:
        """Whether the interval touches the start, and the end, of the strand."""
        name, strand = side.step
        left = side.begin == 0
        # The $ is required, but often forgotten.
        right = side.is_marked_last or side.end == self.lengths.get(name)
        return (right, left) if strand else (left, right)

    def _knows(self, name: str) -> bool:
        return name in self.builder.numbers or name in self._meanings or name in self._gap_names

    def _spell(self, name: str, references: list[Step], line: int) -> bool:
        if not all(self._knows(reference) for reference, _ in references):
            return False
        steps: list[Step] = []
        was_segment = True
        for reference, strand in references:
            is_segment = reference in self.builder.numbers
            part = [(reference, 0)] if is_segment else self._meanings.get(reference, [])
            if strand:
                part = [_flipped(step) for step in reversed(part)]
            # An edge repeats the segments that stand on either side of it.
            repeats = steps[-1:] == part[:1] and not (is_segment and was_segment)
            steps += part[1:] if repeats else part
            was_segment = is_segment
            self._steps_allowed -= len(part)
            if self._steps_allowed < 0:
                cause = f"groups within groups expand to more than {_SPARE_STEPS:,} steps"
                raise self.builder.source.error(cause, "Write the paths out in full.", line)
        self._meanings.setdefault(name, steps)
        runs: list[list[Step]] = [[]]
        for step in steps:
            if runs[-1] and (runs[-1][-1], step) in self._gaps:
                runs.append([])
            runs[-1].append(step)
        self.builder.path(name, runs, line)
        return True


def as_version1(header: list[str]) -> list[str]:
    """The headers and comments of a GFA 2 file, for the GFA 1 that it becomes."""
    lines = (re.sub(r"\tVN:Z:[^\t]*", "", line) if line[0] == "H" else line for line in header)
    return ["H\tVN:Z:1.0", *(line for line in lines if line != "H")]


def _step(reference: str) -> Step:
    if len(reference) < 2:
        raise KeyError(reference)
    return reference[:-1], STRANDS[reference[-1]]


def _flipped(step: Step) -> Step:
    return step[0], step[1] ^ 1


def _side(reference: str, begin: str, end: str) -> _Side:
    if not (_POSITION.fullmatch(begin) and _POSITION.fullmatch(end)):
        raise KeyError(reference)
    first, last = int(begin.rstrip("$")), int(end.rstrip("$"))
    if first > last:
        raise KeyError(reference)
    return _Side(_step(reference), first, last, end.endswith("$"))
