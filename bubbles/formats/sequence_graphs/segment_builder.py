"""What readers of sequence graphs share: collecting segments, links and paths one by one."""

from __future__ import annotations

from array import array

import numpy as np

from bubbles.core import limits, work
from bubbles.core.arrays import Ints, as_ints, offsets_of
from bubbles.core.texts import Texts
from bubbles.formats.builder import Parsed
from bubbles.formats.options import ReadOptions
from bubbles.formats.report import Kind, Notes, shown
from bubbles.formats.sequence_graphs import doubling
from bubbles.formats.sequence_graphs.contents import Details, Measures, SegmentsAndLinks
from bubbles.formats.sequence_graphs.overlaps import UNKNOWN, Overlap
from bubbles.formats.source import Source

#: A segment's name, and 0 or 1 for its strand.
Step = tuple[str, int]
_UNMEASURED = Measures()


class Paths:
    """Named paths, each with its strands and its line."""

    def __init__(self, notes: Notes) -> None:
        self._notes = notes
        self.kept: dict[str, tuple[Ints, int]] = {}
        self.data: dict[str, str] = {}

    def keep(self, name: str, pieces: list[Ints], line: int, data: str = "") -> None:
        """``data`` is the path's line of GFA, with nothing in the field of its steps.

        Each piece of a path that jumps has its place there instead, such as ``2/3``.
        """
        if len(pieces) > 1:
            message = f"Path {shown(name)} jumps over gaps, and was kept as {len(pieces)} paths."
            self._notes.add(Kind.UNDERSTOOD, message, line)
        for place, piece in enumerate(pieces, 1):
            label = f"{name}_{place}" if len(pieces) > 1 else name
            if label in self.kept:
                message = f"Path {shown(label)} is defined again. The first was kept."
                self._notes.add(Kind.REPEATED_PATH, message, line)
            elif len(piece):
                self.kept[label] = piece, line
                if data and len(pieces) > 1:
                    self.data[label] = data.replace("\t\t", f"\t{place}/{len(pieces)}\t", 1)
                elif data and data != f"P\t{name}\t\t*":
                    self.data[label] = data

    def leave_out(self, name: str, segment: str, line: int) -> None:
        message = f"Path {shown(name)} uses the missing segment {shown(segment)}, and was left out."
        self._notes.add(Kind.PATH_MISSING_SEGMENT, message, line)


class StrandedBuilder:
    def __init__(self, source: Source, options: ReadOptions) -> None:
        self.source = source
        self.lean = options.lean
        self.numbers: dict[str, int] = {}
        self._most = limits.VERTICES.value // 2
        # For each definition, in order.
        self._segments = array("i")
        self._definition_lines = array("i")
        self._measures = array("d")
        self._bases = _GrowingTexts()
        self._tags = _GrowingTexts()
        # For each link.
        self._tails = array("i")
        self._heads = array("i")
        self._lines = array("i")
        self._overlap_numbers = array("i")
        self._overlaps: dict[Overlap, int] = {}
        self._link_fields = _GrowingTexts()
        self._paths = Paths(source.notes)

    def number(self, name: str, line: int) -> int:
        number = self.numbers.get(name)
        if number is None:
            number = self.numbers[name] = len(self.numbers)
            if number >= self._most:
                limits.VERTICES.check(2 * number + 2, "the graph", self.source.name, line)
        return number

    def segment(
        self,
        name: str,
        line: int,
        bases: str = "",
        measures: Measures = _UNMEASURED,
        tags: str = "",
    ) -> None:
        self._segments.append(self.number(name, line))
        self._definition_lines.append(line)
        if not self.lean:
            self._bases.append(bases.encode("ascii", "replace"))
            self._measures.extend(measures)
            self._tags.append(tags.encode())

    def link(
        self, tail: Step, head: Step, line: int, overlap: Overlap = UNKNOWN, fields: str = ""
    ) -> None:
        """In a GFA file, every link has ``fields``: its overlap and its tags."""
        self._tails.append(2 * self.number(tail[0], line) + tail[1])
        self._heads.append(2 * self.number(head[0], line) + head[1])
        self._lines.append(line)
        self._overlap_numbers.append(self._overlaps.setdefault(overlap, len(self._overlaps)))
        if fields and not self.lean:
            self._link_fields.append(f"{fields}\n".encode())

    def path(self, name: str, runs: list[list[Step]], line: int, data: str = "") -> None:
        """Keep a path, in pieces if it jumps between runs. Call it once every segment is known."""
        numbers = self.numbers
        work.spend(work.PYTHON_STEP * sum(map(len, runs)))
        try:
            pieces = [as_ints([2 * numbers[n] + strand for n, strand in run]) for run in runs]
        except KeyError as missing:
            self._paths.leave_out(name, missing.args[0], line)
        else:
            self._paths.keep(name, pieces, line, data)

    def finish(self, *, lists_mirrors: bool = False, defines_segments: bool = True) -> Parsed:
        draft = SegmentsAndLinks(
            Texts.of(self.numbers),
            as_ints(self._segments),
            as_ints(self._definition_lines),
            as_ints(self._tails),
            as_ints(self._heads),
            as_ints(self._lines),
            None if self.lean else self._details(),
        )
        return doubling.finish(
            draft, self.source, lists_mirrors=lists_mirrors, defines_segments=defines_segments
        )

    def _details(self) -> Details:
        return Details(
            self._bases.finish(),
            np.asarray(self._measures).reshape(-1, len(Measures._fields)),
            as_ints(self._overlap_numbers),
            list(self._overlaps),
            self._paths.kept,
            self._tags.finish(),
            self._link_fields.finish(),
            self._paths.data,
        )


class _GrowingTexts:
    """Texts that are added one by one, with no Python object kept for any."""

    def __init__(self) -> None:
        self._data = bytearray()
        self._sizes = array("q")

    def append(self, text: bytes) -> None:
        self._data += text
        self._sizes.append(len(text))

    def finish(self) -> Texts:
        return Texts(np.frombuffer(self._data, np.uint8), offsets_of(np.asarray(self._sizes)))
