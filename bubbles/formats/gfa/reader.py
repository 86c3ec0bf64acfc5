"""Any GFA file, line by line."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import NamedTuple

from bubbles.formats.builder import Parsed, last_line_may_be_cut
from bubbles.formats.doubling import STRANDS
from bubbles.formats.gfa.tags import measures_in
from bubbles.formats.gfa.version2 import EdgesAndGroups
from bubbles.formats.options import ReadOptions
from bubbles.formats.overlaps import UNKNOWN, cigar_overlap
from bubbles.formats.report import Kind, shown
from bubbles.formats.source import Source
from bubbles.formats.stranded import StrandedBuilder

_FORMS = {
    "S": "a name, and a sequence or *",
    "L": "a segment, + or -, a segment, + or -, and an overlap such as 0M",
    "P": "a name, and steps such as 1+,2-",
    "W": "a sample, a haplotype, a sequence name, a start, an end, and a walk such as >1<2",
    "E": "a name or *, two segments that end in + or -, and four positions",
    "O": "a name or *, and steps such as 1+ 2-",
}
_NOT_ARCS = {
    "C": "A containment (C line)",
    "J": "A jump (J line)",
    "G": "A gap (G line)",
    "F": "A fragment (F line)",
    "U": "A set (U line)",
}
_STEP = re.compile(r"(.+?)([+-])(?:,|\Z)")
_JUMP = re.compile(r"(?<=[+-]);")
_WALK_STEP = re.compile(r"([<>])([^<>]+)")
_BASES = re.compile(r"[A-Za-z=.]*")


class PathText(NamedTuple):
    name: str
    steps: str
    is_walk: bool
    line: int


class Reader:
    def __init__(self, source: Source, options: ReadOptions) -> None:
        self.source, self.notes, self.lean = source, source.notes, options.lean
        self.builder = StrandedBuilder(source, options)
        self.version2 = EdgesAndGroups(self.builder)
        # Lines come in any order, so paths wait for the end: as text, which is smaller.
        self.paths: list[PathText] = []
        self._records: dict[str, Callable[[list[str], int], None]] = {
            "S": self._segment,
            "L": self._link,
            "P": self._path,
            "W": self._walk,
            "E": self.version2.edge,
            "O": self.version2.group,
        }

    def read(self) -> Parsed:
        with last_line_may_be_cut(self.source):
            for line, text in self.source.lines():
                self.record(text, line)
        self.version2.finish()
        if not self.builder.numbers and self.notes.count(Kind.UNREAD):
            raise self.source.error("this holds no GFA segments", "Check --input-format.")
        for name, steps, is_walk, line in self.paths:
            if is_walk:
                walk = [(segment, int(sign == "<")) for sign, segment in _WALK_STEP.findall(steps)]
                self.builder.path(name, [walk], line)
            else:
                runs = [_STEP.findall(run) for run in _JUMP.split(steps) if run != "*"]
                self.builder.path(name, [[(n, STRANDS[s]) for n, s in run] for run in runs], line)
        return self.builder.finish()

    def record(self, text: str, line: int) -> None:
        fields = _fields(text)
        try:
            self._records.get(fields[0], self._other)(fields, line)
        except (IndexError, KeyError):
            cause = f"the {fields[0]} line {shown(text)} is incomplete or malformed"
            raise self.source.error(cause, f"It needs {_FORMS[fields[0]]}.", line) from None

    def _segment(self, fields: list[str], line: int) -> None:
        # GFA 2 puts a length before the sequence.
        place = 3 if fields[2].isdecimal() and len(fields) > 3 else 2
        name, bases = fields[1], fields[place]
        if not name:
            raise IndexError
        if place == 3:
            self.version2.lengths.setdefault(name, int(fields[2][:15]))
        if self.lean:
            self.builder.segment(name, line)
            return
        if bases == "*":
            bases = ""
        elif not (bases.isascii() and bases.isalpha()) and not _BASES.fullmatch(bases):
            message = f"The sequence {shown(bases)} is not made of letters, and was left out."
            self.notes.add(Kind.UNREAD, message, line, [f"{name}+"])
            bases = ""
        if len(fields) == 3:
            self.builder.segment(name, line, bases)
            return
        measures = measures_in(fields[place + 1 :])
        # GFA 2's length is only a hint for drawing, so it need not agree with the sequence.
        if place == 3 and not bases and not measures.length:
            measures = measures._replace(length=self.version2.lengths[name])
        self.builder.segment(name, line, bases, measures)

    def _link(self, fields: list[str], line: int) -> None:
        tail, head = (fields[1], STRANDS[fields[2]]), (fields[3], STRANDS[fields[4]])
        if not fields[1] or not fields[3]:
            raise IndexError
        cigar = (fields[5] if len(fields) > 5 and not self.lean else "") or "*"
        overlap = cigar_overlap(cigar)
        if overlap is None:
            message = f"The overlap {shown(cigar)} is no CIGAR string, and counts as unknown."
            self.notes.add(Kind.UNREAD, message, line)
        self.builder.link(tail, head, line, overlap or UNKNOWN)

    def _path(self, fields: list[str], line: int) -> None:
        if not self.lean:
            steps = fields[2].rstrip(",")
            if steps not in ("", "*") and steps[-1] not in STRANDS:
                raise KeyError
            self.paths.append(PathText(fields[1], steps, False, line))

    def _walk(self, fields: list[str], line: int) -> None:
        if not self.lean:
            steps = fields[6]
            if steps != "*" and (steps[0] not in "<>" or steps[-1] in "<>"):
                raise KeyError
            interval = "" if fields[4] in ("*", "0") else f":{fields[4]}-{fields[5]}"
            self.paths.append(PathText("#".join(fields[1:4]) + interval, steps, True, line))

    def _other(self, fields: list[str], line: int) -> None:
        kind = fields[0]
        if kind == "H" or kind.startswith("#") or not any(fields):
            return
        if kind == "G":
            self.version2.gap(fields)
        if kind in _NOT_ARCS:
            self.notes.add(Kind.LEFT_OUT, f"{_NOT_ARCS[kind]} is no arc, and was left out.", line)
        elif len(kind) == 1 and kind.isalpha() and kind not in "sl":
            self.notes.add(Kind.LEFT_OUT, f"A line of unknown type {kind} was left out.", line)
        else:
            message = f"The line that starts with {shown(kind)} is no GFA record, and was left out."
            self.notes.add(Kind.UNREAD, message, line)


def _fields(text: str) -> list[str]:
    if text[1:2] == "\t" and " " not in text:
        return text.split("\t")
    text = text.lstrip()
    if text[1:2] == "\t":
        return [field.strip(" ") for field in text.split("\t")]
    # Copying from a web page or a terminal turns tabs into spaces.
    fields = text.split() or [""]
    return [*fields[:2], " ".join(fields[2:])] if fields[0] == "O" else fields
