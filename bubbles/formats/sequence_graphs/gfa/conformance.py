"""What the GFA specification asks of each line, and the lines that break it.

The rules are those of GFA 1.2 and GFA 2.0, at https://github.com/GFA-spec/GFA-spec.

People check a file because another program refused it. Lines of a type that the specification
does not define are allowed, and are not looked at.
"""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from bubbles.core import tags
from bubbles.core.graph import Graph, find_arcs
from bubbles.core.words import counted
from bubbles.formats.builder import Parsed
from bubbles.formats.report import Kind, Note, shown
from bubbles.formats.source import Source


class _Field(NamedTuple):
    title: str
    pattern: str
    #: Completes the sentence "It must be …".
    rule: str


class LineRule(NamedTuple):
    fields: tuple[_Field, ...]
    #: The tags whose type the specification fixes, such as ``LN:i``.
    tags: tuple[str, ...] = ()


def _name(title: str) -> _Field:
    rule = "printable ASCII without blanks, '+,' or '-,', and not start with * or ="
    return _Field(title, r"(?![*=])(?:[!-*,.-~]|[+-](?!,))++", rule)


def _number(title: str, pattern: str = "[0-9]+", rule: str = "a whole number") -> _Field:
    return _Field(title, pattern, rule)


_CIGAR = r"(?:[0-9]+[MIDNSHPX=])+"
_GAP_OR_CIGAR = rf"(?:{_CIGAR}|[-+]?[0-9]+J|\.)"
_FLOAT = r"[-+]?(?:[0-9]++(?:\.[0-9]+)?|\.[0-9]+)(?:[eE][-+]?[0-9]+)?"
_END = _name("segment name"), _Field("strand", "[+-]", "+ or -")
_OVERLAP = _Field("overlap", rf"\*|{_CIGAR}", "a CIGAR string such as 0M, or *")
VERSION1 = {
    "H": LineRule((), ("VN:Z",)),
    "S": LineRule(
        (_name("name"), _Field("sequence", r"\*|[A-Za-z=.]++", "letters, or *")),
        ("LN:i", "RC:i", "FC:i", "KC:i", "SH:H", "UR:Z"),
    ),
    "L": LineRule((*_END, *_END, _OVERLAP), ("MQ:i", "NM:i", "RC:i", "FC:i", "KC:i", "ID:Z")),
    "C": LineRule((*_END, *_END, _number("position"), _OVERLAP), ("RC:i", "NM:i", "ID:Z")),
    "J": LineRule(
        (*_END, *_END, _number("distance", r"\*|[-+]?[0-9]+", "a whole number, or *")), ("SC:i",)
    ),
    "P": LineRule(
        (
            _name("name"),
            _Field("list of steps", r"[!-~]++(?<=[+-])", "like 1+,2- with no blank or last comma"),
            _Field(
                "list of overlaps",
                rf"\*|{_GAP_OR_CIGAR}(?:,{_GAP_OR_CIGAR})*+",
                "CIGAR strings with commas between them, or *",
            ),
        )
    ),
    "W": LineRule(
        (
            _name("sample"),
            _number("haplotype"),
            _name("sequence name"),
            _number("start", r"\*|[0-9]+", "a whole number, or *"),
            _number("end", r"\*|[0-9]+", "a whole number, or *"),
            _Field("walk", r"(?:[<>][!-;=?-~]++)++", "like >1<2"),
        )
    ),
}
_ID = _Field("name", "[!-~]++", "printable ASCII without blanks")
_REFERENCE = _Field("reference", "[!-~]{2,}+(?<=[+-])", "a name followed by + or -")
_POSITIONS = (_number("position", r"-?[0-9]+\$?", "a whole number, perhaps followed by $"),) * 4
_ALIGNMENT = _Field(
    "alignment",
    r"\*|(?:[0-9]+[MDIP])+|-?[0-9]+(?:,-?[0-9]+)*",
    "a CIGAR string of M, D, I and P, a trace, or *",
)
VERSION2 = {
    "H": LineRule((), ("VN:Z", "TS:i")),
    "S": LineRule((_ID, _number("length"), _ID._replace(title="sequence"))),
    "E": LineRule((_ID, _REFERENCE, _REFERENCE, *_POSITIONS, _ALIGNMENT)),
    "F": LineRule((_ID, _REFERENCE, *_POSITIONS, _ALIGNMENT)),
    "G": LineRule(
        (
            _ID,
            _REFERENCE,
            _REFERENCE,
            _number("distance", "-?[0-9]+"),
            _number("variance", r"\*|-?[0-9]+", "a whole number, or *"),
        )
    ),
    "O": LineRule(
        (_ID, _Field("list of steps", "(?:[!-~]{2,}+(?<=[+-]) ?)++(?<! )", "like 1+ 2-"))
    ),
    "U": LineRule((_ID, _Field("list of names", "[!-~]++(?: [!-~]++)*+", "like 1 2"))),
}
#: For each type of tag, the pattern of its value and that pattern in words.
VALUES = {
    "A": ("[!-~]", "one character"),
    "i": ("[-+]?[0-9]+", "a whole number"),
    "f": (_FLOAT, "a number"),
    "Z": ("[ -~]+", "printable ASCII text"),
    "J": ("[ -~]+", "JSON in printable ASCII"),
    "H": ("[0-9A-F]+", "upper-case hexadecimal digits"),
    "B": (f"[cCsSiIf](?:,{_FLOAT})+", "a type and numbers, such as i,1,2"),
}
TAG_NAME = "[A-Za-z][A-Za-z0-9]"

_MOST_TAGS = 100
_DIGITS_AS_ZERO = bytes.maketrans(b"123456789", b"0" * 9)
_IS_VERSION2 = re.compile(r"^(?:S\t[^\t\n]*\t[0-9]+\t|E\t)", re.MULTILINE)


def note_nonconforming(source: Source, parsed: Parsed) -> None:
    """Add one note for each line that breaks the specification."""
    records = VERSION2 if _IS_VERSION2.search(source.head) else VERSION1
    faults: defaultdict[int, list[str]] = defaultdict(list)
    if records is VERSION1:
        for line, fault in _path_faults(parsed):
            faults[line].append(fault)
    for line, text in _doubtful_lines(source, records):
        found = [*_line_faults(text, records), *faults.pop(line, [])]
        if found:
            source.notes.add(Kind.NONCONFORMING, " ".join(found), line)
    notes = (Note(Kind.NONCONFORMING, " ".join(faults[line]), line) for line in sorted(faults))
    source.notes.add_many(Kind.NONCONFORMING, len(faults), notes)
    if source.has_carriage_returns:
        message = "Lines end with a carriage return, as on Windows, which some programs refuse."
        source.notes.add(Kind.UNDERSTOOD, message)


def _doubtful_lines(source: Source, records: dict[str, LineRule]) -> Iterator[tuple[int, str]]:
    """All lines of a known type but those that one pattern shows to be right."""
    sound = "|".join(_sound_line(kind, record) for kind, record in records.items())
    kinds = "".join(records)
    doubtful = re.compile(rf"\n(?!(?:{sound})\n)(?P<line>[ \t]*[{kinds}](?:[ \t].*)?)(?=\n)")
    line = 0
    for chunk in source.chunks():
        # No rule tells one digit from another, and without them most lines of a chunk are equal.
        lines = chunk.translate(_DIGITS_AS_ZERO).split(b"\n")
        if not doubtful.search(b"\n".join([b"", *set(lines), b""]).decode()):
            line += len(lines) - 1
            continue
        text = "\n" + chunk.decode()
        place = 0
        for found in doubtful.finditer(text):
            line += text.count("\n", place, found.start("line"))
            place = found.start("line")
            yield line, found["line"]
        line += text.count("\n", place) - 1


def _sound_line(kind: str, record: LineRule) -> str:
    fields = "".join(rf"\t(?:{field.pattern})" for field in record.fields)
    if kind == "P":  # A pattern cannot count its overlaps.
        fields += r"(?<=\*)"
    mistyped = "".join(f"(?!{tag[:3]}[^{tag[3]}])" for tag in record.tags)
    name = rf"(?P<{kind}>{TAG_NAME}):(?!.*\t(?P={kind}):)"
    value = "|".join(f"{letter}:(?:{pattern})" for letter, (pattern, _) in VALUES.items())
    return rf"{kind}{fields}(?:\t{mistyped}{name}(?:{value}))*"


def _line_faults(text: str, records: dict[str, LineRule]) -> Iterator[str]:
    if text[0].isspace():
        yield "The line starts with a blank."
        text = text.lstrip()
    record = records[text[0]]
    needed = len(record.fields)
    kind, *fields = text.rstrip("\t").split("\t")
    if len(kind) > 1 or len(fields) < min(needed, len(text.split()) - 1):
        yield "Blanks stand where a tab should."
        kind, *fields = text.split()
    if text.endswith("\t") and len(fields) >= needed:
        yield "The line ends with a tab."
    for field, given in zip(record.fields, fields, strict=False):
        if not re.fullmatch(field.pattern, given):
            yield f"The {field.title} {shown(given, 30)} must be {field.rule}."
    if len(fields) < needed:
        missing = record.fields[len(fields)]
        yield f"The {kind} line lacks its {missing.title}, which must be {missing.rule}."
    elif kind == "P" and fields[2] != "*":
        steps = len(re.findall("[+-](?:[,;]|$)", fields[1]))
        overlaps = fields[2].count(",") + 1
        if overlaps != steps - 1:
            wanted = counted(steps - 1, "overlap")
            yield f"A path of {counted(steps, 'step')} needs {wanted}, not {overlaps:,}."
    yield from _tag_faults(fields[needed:], record)


def _tag_faults(fields: list[str], record: LineRule) -> Iterator[str]:
    fixed = {tag[:2]: tag[3] for tag in record.tags}
    seen = set()
    for field in fields[:_MOST_TAGS]:
        name = field[:2]
        letter = field[3:4]
        quoted = shown(field, 30)
        if not field:
            yield "Two tabs stand in a row."
        elif not re.match(f"{TAG_NAME}:.:", field):
            yield f"{quoted} is no tag. A tag has the form XX:Z:text."
        elif letter not in VALUES:
            yield f"The tag {quoted} has the type {letter}, which is none of {', '.join(VALUES)}."
        elif fixed.get(name, letter) != letter:
            yield f"The tag {quoted} must have the type {fixed[name]}."
        elif not re.fullmatch(VALUES[letter][0], field[5:]):
            yield f"The value of the tag {quoted} must be {VALUES[letter][1]}."
        elif name in seen:
            yield f"The tag {name} is given twice."
        seen.add(name)


def _path_faults(parsed: Parsed) -> Iterator[tuple[int, str]]:
    """The faults that only the graph shows, each with its line."""
    graph = parsed.graph
    lines = parsed.path_lines or {}
    ranges: defaultdict[tuple[str, ...], list[tuple[int, int, int]]] = defaultdict(list)
    for name, line in lines.items():
        walk = tags.walk_of(graph, name)
        if walk is None:
            if f"{name}+" in graph.names:
                yield line, f"The path has the name of a segment, {shown(name, 30)}."
        elif walk.start is not None and walk.end is not None:
            ranges[walk[:3]].append((walk.start, walk.end, line))
            spelled = _bases_spelled(graph, name)
            if spelled not in (None, walk.end - walk.start):
                claim = f"its start and end are {walk.end - walk.start:,} apart"
                yield line, f"The walk spells {spelled:,} bases, but {claim}."
    for parts in ranges.values():
        for (_, end, earlier), (start, _, line) in pairwise(sorted(parts)):
            if start < end:
                yield line, f"The walk's range overlaps that of its sequence on line {earlier}."


def _bases_spelled(graph: Graph, path: str) -> int | None:
    steps = graph.paths[path]
    lengths = graph.vertex_data.get("length")
    if not isinstance(lengths, np.ndarray) or not lengths[steps].all():
        return None
    total = int(lengths[steps].sum())
    overlaps = graph.arc_data.get("overlap")
    if isinstance(overlaps, np.ndarray) and overlaps.any():
        arcs = find_arcs(graph, steps[:-1], steps[1:])
        total -= int(overlaps[arcs[arcs >= 0]].sum())
    return total
