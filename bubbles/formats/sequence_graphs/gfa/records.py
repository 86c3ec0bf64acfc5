"""One line of GFA as checked fields, and the lines that are only kept for writing."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from dataclasses import replace

import numpy as np

from bubbles.core import tags
from bubbles.core.arrays import longs, offsets_of
from bubbles.core.errors import InputError
from bubbles.core.graph import Graph
from bubbles.core.texts import Texts
from bubbles.core.words import counted
from bubbles.formats.builder import WholeLineError
from bubbles.formats.report import Kind, Notes, shown
from bubbles.formats.sequence_graphs.doubling import STRANDS
from bubbles.formats.sequence_graphs.overlaps import cigar_overlap
from bubbles.formats.source import Source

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
_TAG = re.compile(r"[A-Za-z]\w:[AifZJHB]:")
_BASES = re.compile(r"[A-Za-z=.]*")


def checked_fields(source: Source, text: str, line: int, lean: bool) -> list[str]:
    """The line's fields, of which the first is its type. What is left out is noted.

    A sequence or an overlap that cannot be read becomes ``*``, unless the reading is lean.

    >>> checked_fields(Source.from_bytes(b"", "g.gfa"), "L 1 + 2 -", 1, False)
    ['L', '1', '+', '2', '-', '*']
    """
    fields = _split(text)
    kind = fields[0]
    if kind not in _FORMS:
        _note_left_out(source, fields, line)
    elif not _is_well_formed(fields, lean):
        if not _is_well_formed(text.split(), lean=False):
            raise malformed(source, text, line)
        if not source.salvage:
            spaced = shown(text.replace("\t", " "))
            cause = f"blanks stand where a tab should in the {kind} line {spaced}"
            raise WholeLineError(cause, "Part all its fields by tabs.", source.name, line)
        return checked_fields(source, "\t".join(text.split()), line, lean)
    elif kind == "S" and not lean:
        _check_sequence(source, fields, line)
    elif kind == "L" and lean:
        fields[5:] = ["*"]
    elif kind == "L":
        if len(fields) == 5 or _TAG.match(fields[5]):
            fields.insert(5, "*")
        fields[5] = _checked_cigar(source, fields[5], line)
    return fields


def joined_tags(fields: list[str]) -> str:
    """Tags as they are kept: without the empty fields that stray tabs make."""
    return "\t".join(filter(None, fields))


def link_fields(fields: list[str]) -> str:
    """A checked overlap and its tags as they are kept, with a bare length as a CIGAR string.

    >>> link_fields(["3:3", "RC:i:2", ""]).split()
    ['3M', 'RC:i:2']
    """
    cigar = fields[0] or "*"
    if cigar[-1].isdecimal() and (overlap := cigar_overlap(cigar)) and not any(overlap.cigars):
        cigar = f"{overlap.lengths[0]}M"
    return cigar if len(fields) == 1 else joined_tags([cigar, *fields[1:]])


def is_unknown_type(kind: str) -> bool:
    """Whether this is a type of record, but none of GFA's. ``s`` and ``l`` are rather slips."""
    return len(kind) == 1 and kind.isalpha() and kind not in "HSLPWEOCJGFUsl"


def sequence_place(fields: list[str]) -> int:
    """Which field of an S line holds the sequence: GFA 2 puts a length before it."""
    return 3 if fields[2].isdecimal() and len(fields) > 3 else 2


def malformed(source: Source, text: str, line: int) -> InputError:
    kind = text.lstrip()[0]
    spaced = text.replace("\t", " ")
    cause = f"the {kind} line {shown(spaced)} is incomplete or malformed"
    return source.error(cause, f"It needs {_FORMS[kind]}.", line)


def _split(text: str) -> list[str]:
    if text[1:2] == "\t" and " " not in text:
        return text.split("\t")
    text = text.lstrip()
    if text[1:2] == "\t":
        return [field.strip(" ") for field in text.split("\t")]
    # Copying from a web page or a terminal turns tabs into spaces.
    fields = text.split() or [""]
    return [*fields[:2], " ".join(fields[2:])] if fields[0] == "O" else fields


def _is_well_formed(fields: list[str], lean: bool) -> bool:
    """A lean reading does not look at paths. Edges and groups are checked as they are parsed."""
    match fields:
        case ["S", name, _, *_]:
            return bool(name)
        case ["L", tail, "+" | "-", head, "+" | "-", *_]:
            return bool(tail and head)
        case ["P" | "W", *_] if lean:
            return True
        case ["P", _, steps, *_]:
            return steps.rstrip(",") in ("", "*") or steps.rstrip(",")[-1] in STRANDS
        case ["W", _, _, _, _, _, walk, *_]:
            return walk == "*" or (walk.startswith(("<", ">")) and walk[-1] not in "<>")
    return fields[0] in ("E", "O")


def _check_sequence(source: Source, fields: list[str], line: int) -> None:
    place = sequence_place(fields)
    bases = fields[place]
    if not (bases == "*" or (bases.isascii() and bases.isalpha()) or _BASES.fullmatch(bases)):
        message = f"The sequence {shown(bases)} is not made of letters, and was left out."
        source.notes.add(Kind.UNREAD, message, line, [f"{fields[1]}+"])
        fields[place] = "*"


def _checked_cigar(source: Source, cigar: str, line: int) -> str:
    if cigar and cigar_overlap(cigar) is None:
        message = f"The overlap {shown(cigar)} is no CIGAR string, and counts as unknown."
        source.notes.add(Kind.UNREAD, message, line)
        return "*"
    return cigar or "*"


def _note_left_out(source: Source, fields: list[str], line: int) -> None:
    kind = fields[0]
    add = source.notes.add
    if kind == "H" or kind.startswith("#") or not any(fields):
        return
    if kind in _NOT_ARCS:
        add(Kind.LEFT_OUT, f"{_NOT_ARCS[kind]} is no arc, and was left out.", line)
    elif not is_unknown_type(kind):
        message = f"The line that starts with {shown(kind)} is no GFA record, and was left out."
        add(Kind.UNREAD, message, line)


class OtherLines:
    def __init__(self) -> None:
        #: Headers and comments.
        self.header: list[str] = []
        #: The rest, by their second field, which mostly names a segment. There can be millions.
        self._by_owner: defaultdict[str, bytearray] = defaultdict(bytearray)
        self._counts: Counter[str] = Counter()
        self._first_lines: dict[str, int] = {}
        self._has_packed_walks = False

    def add(self, fields: list[str], text: str, line: int) -> None:
        kind = fields[0]
        if not any(fields):
            return
        if kind.startswith("#"):
            self.header.append(text.lstrip())
        elif kind == "H":
            self.header.append("\t".join(filter(None, fields)))
        else:
            kept = text
            owner = fields[1] if len(fields) > 1 else ""
            if kind in ("C", "J"):
                kept = "\t".join(fields).rstrip("\t")
            elif kind in ("P", "W"):
                kept = "\t".join(fields)
                owner = ""
            self._by_owner[owner] += f"{kept}\n".encode()
            if is_unknown_type(kind):
                self._counts[kind] += 1
                self._first_lines.setdefault(kind, line)
            if kind == "Z" and len(fields) > 6 and fields[6].startswith((">", "<")):
                self._has_packed_walks = True

    def note_unknown_types(self, notes: Notes) -> None:
        """One note for each type, since hifiasm writes such a line for every read."""
        for kind, count in self._counts.items():
            what = f"unknown type {kind}"
            if kind == "A":
                what = "type A, for the reads in each unitig,"
            message = (
                f"{counted(count, 'line')} of {what} {'was' if count == 1 else 'were'} "
                "left out of the graph, and kept for saving as GFA."
            )
            notes.add(Kind.LEFT_OUT, message, self._first_lines[kind])
        if self._has_packed_walks:
            message = (
                "The Z lines hold compressed walks, which are not read as paths. "
                "To see those haplotypes, write the file with W lines."
            )
            notes.add(Kind.UNREAD_PATH, message, self._first_lines["Z"])

    def attached_to(self, graph: Graph) -> Graph:
        """The graph with each line at the segment that it names, or else among its facts."""
        unowned = []
        owned = {}
        for name, lines in self._by_owner.items():
            del lines[-1]  # The last line feed.
            if (vertex := graph.names.find(f"{name}+")) is None:
                unowned.append(lines.decode())
            else:
                owned[vertex] = lines
        columns = dict(graph.vertex_data)
        if owned:
            lengths = longs(graph.vertex_count)
            lengths[list(owned)] = list(map(len, owned.values()))
            data = b"".join(owned[vertex] for vertex in sorted(owned))
            columns[tags.RECORDS] = Texts(np.frombuffer(data, np.uint8), offsets_of(lengths))
        facts = {**graph.facts, tags.HEADER: "\n".join(self.header + unowned)}
        return replace(graph, vertex_data=columns, facts=facts)
