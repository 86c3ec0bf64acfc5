"""What readers of sequence graphs share: collecting segments, links and paths one by one."""

from __future__ import annotations

from array import array

import numpy as np

from bubbles.core import limits, work
from bubbles.core.arrays import Ints, as_ints, offsets_of
from bubbles.core.texts import Texts
from bubbles.formats import doubling
from bubbles.formats.builder import Parsed
from bubbles.formats.doubling import Details, Draft, Measures
from bubbles.formats.options import ReadOptions
from bubbles.formats.overlaps import UNKNOWN, Overlap
from bubbles.formats.report import Kind, shown
from bubbles.formats.source import Source

#: A segment's name, and 0 or 1 for its strand.
Step = tuple[str, int]
_UNMEASURED = Measures()


class StrandedBuilder:
    def __init__(self, source: Source, options: ReadOptions) -> None:
        self.source, self.lean = source, options.lean
        self.numbers: dict[str, int] = {}
        self._most = limits.VERTICES.value // 2
        # For each segment: the line of its first mention, and that of its definition or 0.
        self._mentioned, self._defined = array("i"), array("i")
        # For each definition, in order.
        self._segments, self._measures = array("i"), array("d")
        self._bases, self._base_counts = bytearray(), array("q")
        # For each link.
        self._tails, self._heads, self._lines = array("i"), array("i"), array("i")
        self._overlap_numbers = array("i")
        self._overlaps: dict[Overlap, int] = {}
        self._paths: dict[str, tuple[Ints, int]] = {}

    def number(self, name: str, line: int) -> int:
        number = self.numbers.get(name)
        if number is None:
            number = self.numbers[name] = len(self.numbers)
            self._mentioned.append(line)
            self._defined.append(0)
            if number >= self._most:
                limits.VERTICES.check(2 * number + 2, "the graph", self.source.name, line)
        return number

    def segment(
        self, name: str, line: int, bases: str = "", measures: Measures = _UNMEASURED
    ) -> None:
        number = self.number(name, line)
        if first := self._defined[number]:
            message = f"Segment {shown(name)} is defined again. The one on line {first} was kept."
            self.source.notes.add(Kind.REPEATED_SEGMENT, message, line, [f"{name}+"])
            return
        self._defined[number] = line
        self._segments.append(number)
        if self.lean:
            return
        if bases and measures.length not in (0, len(bases)):
            self.note_length(name, len(bases), int(measures.length), line)
        self._bases += bases.encode("ascii", "replace")
        self._base_counts.append(len(bases))
        self._measures.extend(measures)

    def note_length(self, name: str, length: int, claimed: int, line: int) -> None:
        message = f"Segment {shown(name)} has {length:,} bases, but claims {claimed:,}."
        self.source.notes.add(Kind.LENGTH_MISMATCH, message, line, [f"{name}+"])

    def link(self, tail: Step, head: Step, line: int, overlap: Overlap = UNKNOWN) -> None:
        self._tails.append(2 * self.number(tail[0], line) + tail[1])
        self._heads.append(2 * self.number(head[0], line) + head[1])
        self._lines.append(line)
        self._overlap_numbers.append(self._overlaps.setdefault(overlap, len(self._overlaps)))

    def path(self, name: str, runs: list[list[Step]], line: int) -> None:
        """Keep a path, in pieces if it jumps between runs. Call it once every segment is known."""
        numbers, notes = self.numbers, self.source.notes
        work.spend(work.PYTHON_STEP * sum(map(len, runs)))
        try:
            pieces = [as_ints([2 * numbers[n] + strand for n, strand in run]) for run in runs]
        except KeyError as missing:
            message = f"Path {shown(name)} uses the missing segment {shown(missing.args[0])}"
            notes.add(Kind.PATH_MISSING_SEGMENT, f"{message}, and was left out.", line)
            return
        if len(pieces) > 1:
            message = f"Path {shown(name)} jumps over gaps, and was kept as {len(pieces)} paths."
            notes.add(Kind.UNDERSTOOD, message, line)
        for place, piece in enumerate(pieces, 1):
            label = f"{name}_{place}" if len(pieces) > 1 else name
            if label in self._paths:
                message = f"Path {shown(label)} is defined again. The first was kept."
                notes.add(Kind.REPEATED_PATH, message, line)
            elif len(piece):
                self._paths[label] = piece, line

    def finish(self, *, lists_mirrors: bool = False, defines_segments: bool = True) -> Parsed:
        columns = map(as_ints, [self._segments, self._tails, self._heads, self._lines])
        segments, tails, heads, lines = columns
        details = None if self.lean else self._details()
        draft = Draft(Texts.of(self.numbers), segments, tails, heads, lines, details)
        return doubling.finish(
            draft, self.source, lists_mirrors=lists_mirrors, defines_segments=defines_segments
        )

    def _details(self) -> Details:
        return Details(
            Texts(np.frombuffer(self._bases, np.uint8), offsets_of(np.asarray(self._base_counts))),
            np.asarray(self._measures).reshape(-1, len(Measures._fields)),
            as_ints(np.where(self._defined, self._defined, self._mentioned)),
            as_ints(self._overlap_numbers),
            list(self._overlaps),
            self._paths,
        )
