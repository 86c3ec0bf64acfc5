"""Any GFA file, line by line."""

from __future__ import annotations

import math
import re
from collections.abc import Callable

from bubbles.formats.builder import Parsed, last_line_may_be_cut
from bubbles.formats.gfa.tags import tag_numbers
from bubbles.formats.gfa.version2 import EdgesAndGroups
from bubbles.formats.options import ReadOptions
from bubbles.formats.overlaps import UNKNOWN, cigar_overlap
from bubbles.formats.report import Kind, shown
from bubbles.formats.source import Source
from bubbles.formats.stranded import STRANDS, StrandedBuilder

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
_STEP = re.compile(r"(.+?)([+-])(?:,|$)")
_JUMP = re.compile(r"(?<=[+-]);")
_WALK_STEP = re.compile(r"([<>])([^<>]+)")
_BASES = re.compile(r"[A-Za-z=.]*")


class Reader:
    def __init__(self, source: Source, options: ReadOptions) -> None:
        self.source, self.notes, self.lean = source, source.notes, options.lean
        self.builder = StrandedBuilder(source, options)
        self.version2 = EdgesAndGroups(self.builder)
        # Lines come in any order, so paths wait for the end: as text, which is smaller.
        self._paths: list[tuple[str, str, str, int]] = []

    def read(self) -> Parsed:
        records: dict[str, Callable[[list[str], int], None]] = {
            "S": self._segment,
            "L": self._link,
            "P": self._path,
            "W": self._walk,
            "E": self.version2.edge,
            "O": self.version2.group,
        }
        with last_line_may_be_cut(self.source):
            for line, text in self.source.lines():
                fields = _fields(text)
                try:
                    records.get(fields[0], self._other)(fields, line)
                except (IndexError, KeyError):
                    cause = f"the {fields[0]} line {shown(text)} is incomplete or malformed"
                    raise self.source.error(cause, f"It needs {_FORMS[fields[0]]}.", line) from None
        self.version2.finish()
        if not self.builder.numbers and self.notes.count(Kind.UNREAD):
            raise self.source.error("this holds no GFA segments", "Check --input-format.")
        for kind, name, steps, line in self._paths:
            if kind == "W":
                walk = [(segment, int(sign == "<")) for sign, segment in _WALK_STEP.findall(steps)]
                self.builder.path(name, [walk], line)
            else:
                runs = [_STEP.findall(run) for run in _JUMP.split(steps)]
                self.builder.path(name, [[(n, STRANDS[s]) for n, s in run] for run in runs], line)
        return self.builder.finish()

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
        tags = tag_numbers(fields[place + 1 :])
        # That length is only a hint for drawing, so it need not agree with the sequence.
        hint = self.version2.lengths[name] if place == 3 and not bases else 0
        length = int(tags.get("LN", hint))
        depth = next((tags[tag] for tag in ("DP", "dp", "km", "rd") if tag in tags), math.nan)
        if math.isnan(depth) and (size := len(bases) or length) and "KC" not in tags:
            depth = tags.get("RC", tags.get("FC", math.nan)) / size
        self.builder.segment(name, line, bases, length, depth, tags.get("KC", math.nan))

    def _link(self, fields: list[str], line: int) -> None:
        tail_strand, head_strand = STRANDS[fields[2]], STRANDS[fields[4]]
        if not fields[1] or not fields[3]:
            raise IndexError
        cigar = (fields[5] if len(fields) > 5 and not self.lean else "") or "*"
        overlap = cigar_overlap(cigar)
        if overlap is None:
            message = f"The overlap {shown(cigar)} is no CIGAR string, and counts as unknown."
            self.notes.add(Kind.UNREAD, message, line)
        tail = 2 * self.builder.number(fields[1], line) + tail_strand
        head = 2 * self.builder.number(fields[3], line) + head_strand
        self.builder.link(tail, head, line, overlap or UNKNOWN)

    def _path(self, fields: list[str], line: int) -> None:
        if not self.lean:
            steps = fields[2].rstrip(",")
            if steps not in ("", "*") and steps[-1] not in STRANDS:
                raise KeyError
            self._paths.append(("P", fields[1], steps, line))

    def _walk(self, fields: list[str], line: int) -> None:
        if not self.lean:
            steps = fields[6]
            if steps != "*" and (steps[0] not in "<>" or steps[-1] in "<>"):
                raise KeyError
            interval = "" if fields[4] in ("*", "0") else f":{fields[4]}-{fields[5]}"
            self._paths.append(("W", "#".join(fields[1:4]) + interval, steps, line))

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
