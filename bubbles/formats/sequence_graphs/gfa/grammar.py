"""What the GFA specification asks of each type of line.

The rules are those of GFA 1.2 and GFA 2.0, at https://github.com/GFA-spec/GFA-spec.
"""

from __future__ import annotations

from typing import NamedTuple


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
