"""Any GFA file, line by line."""

from __future__ import annotations

from dataclasses import replace

from bubbles.core import tags
from bubbles.core.graph import Graph
from bubbles.formats.builder import Parsed, last_line_may_be_cut
from bubbles.formats.options import ReadOptions
from bubbles.formats.report import Kind
from bubbles.formats.sequence_graphs.contents import measures_in
from bubbles.formats.sequence_graphs.doubling import STRANDS
from bubbles.formats.sequence_graphs.gfa.paths import PathText
from bubbles.formats.sequence_graphs.gfa.records import (
    OtherLines,
    checked_fields,
    joined_tags,
    link_fields,
    malformed,
    sequence_place,
)
from bubbles.formats.sequence_graphs.gfa.version2 import EdgesAndGroups, as_version1
from bubbles.formats.sequence_graphs.overlaps import UNKNOWN, cigar_overlap
from bubbles.formats.sequence_graphs.segment_builder import StrandedBuilder
from bubbles.formats.source import Source

_MOST_DIGITS = 15


class Reader:
    def __init__(self, source: Source, options: ReadOptions) -> None:
        self.source = source
        self.lean = options.lean
        self.builder = StrandedBuilder(source, options)
        self.version2 = EdgesAndGroups(self.builder)
        self.paths: list[PathText] = []
        self.others = OtherLines()
        #: The lines that only GFA 2 defines. In a file of GFA 1 they are merely unknown.
        self.of_version2: list[tuple[list[str], str, int]] = []

    def read(self) -> Parsed:
        with last_line_may_be_cut(self.source):
            for line, text in self.source.lines():
                self._record(text, line)
        self.version2.finish()
        if not self.builder.numbers and self.source.notes.count(Kind.UNREAD):
            raise self.source.error("this holds no GFA segments", "Check --input-format.")
        for path in self.paths:
            self.builder.path(path.name, path.runs(), path.line, path.data)
        parsed = self.builder.finish()
        return parsed if self.lean else parsed._replace(graph=self._with_other_lines(parsed.graph))

    def _with_other_lines(self, graph: Graph) -> Graph:
        if self.version2.is_used:
            self.others.header = as_version1(self.others.header)
            if lost := self.version2.losses(fields[0] for fields, _, _ in self.of_version2):
                graph = replace(graph, facts={tags.LEFT_OUT: lost})
        else:
            for record in self.of_version2:
                self.others.add(*record)
        self.others.note_unknown_types(self.source.notes)
        return self.others.attached_to(graph)

    def _record(self, text: str, line: int) -> None:
        fields = checked_fields(self.source, text, line, self.lean)
        kind = fields[0]
        if kind == "S":
            self._segment(fields, line)
        elif kind == "L":
            tail = fields[1], STRANDS[fields[2]]
            head = fields[3], STRANDS[fields[4]]
            overlap = cigar_overlap(fields[5]) or UNKNOWN
            self.builder.link(tail, head, line, overlap, link_fields(fields[5:]))
        elif kind in ("E", "O"):
            add = self.version2.edge if kind == "E" else self.version2.group
            try:
                add(fields, line)
            except (IndexError, KeyError):
                raise malformed(self.source, text, line) from None
        elif self.lean:
            return
        elif kind in ("P", "W") and not (path := PathText.of(fields, line)).is_empty:
            self.paths.append(path)
        elif kind in ("G", "F", "U"):
            self.of_version2.append((fields, text, line))
            if kind == "G":
                self.version2.gap(fields)
        else:
            self.others.add(fields, text, line)

    def _segment(self, fields: list[str], line: int) -> None:
        name = fields[1]
        place = sequence_place(fields)
        is_version2 = place == 3
        if is_version2:
            self.version2.lengths.setdefault(name, int(fields[2][:_MOST_DIGITS]))
        bases = "" if fields[place] == "*" else fields[place]
        if self.lean or len(fields) == 3:
            self.builder.segment(name, line, bases)
            return
        given = fields[place + 1 :]
        measures = measures_in(given)
        # GFA 2's length is only a hint for drawing, so it need not agree with the sequence.
        if is_version2 and not bases and not measures.length:
            measures = measures._replace(length=self.version2.lengths[name])
            given = [f"LN:i:{measures.length}", *(tag for tag in given if tag[:3] != "LN:")]
        self.builder.segment(name, line, bases, measures, joined_tags(given))
