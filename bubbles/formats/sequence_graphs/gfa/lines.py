"""Where the names and fields lie in a chunk of GFA 1, found by a kernel."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from bubbles.core.arrays import Bytes, Ints, Longs
from bubbles.core.kernel import LARGE, kernel, kernel_helper
from bubbles.formats.numbering import BLANK, NEWLINE, TAB, line_ends

#: The kinds of line: one with nothing to read; a plain S line; a plain L line; any other.
IDLE, SEGMENT, LINK, OTHER = range(4)
#: The role of a name that an S line defines. That of a link's end is its strand, 0 or 1.
DEFINED = 2
# Stands for a place, where a line is not plain.
_NOT_PLAIN = -1
_S, _L, _E, _O, _M = b"SLEOM"
_HASH, _STAR, _PLUS, _MINUS = b"#*+-"
_A, _Z = b"az"
_ZERO, _NINE = b"09"
# The bit that makes a letter lower case.
_LOWER_CASE = 32
_MOST_DIGITS = 9


class Lines(NamedTuple):
    data: Bytes  #: the chunk
    ends: Longs  #: the place of each line's line feed
    kinds: Bytes  #: each line's kind
    field_starts: Ints  #: where the field after a line's names starts: a sequence or an overlap
    field_ends: Ints  #: where that field ends
    name_starts: Ints  #: where each name of the plain S and L lines starts
    name_ends: Ints  #: where it ends
    roles: Bytes  #: each name's strand, or ``DEFINED``

    def text(self, row: int) -> str:
        start = self.ends[row - 1] + 1 if row else 0
        return str(self.data[start : self.ends[row]].data, "utf-8")


def lines_in(chunk: bytes, *, wants_fields: bool, is_checked: bool = False) -> Lines:
    """In a chunk that ``is_checked``, every S and L line counts as plain."""
    data = np.frombuffer(chunk, np.uint8)
    ends = line_ends(data)
    kinds = np.empty(len(ends), np.uint8)
    field_starts, field_ends = np.empty((2, len(ends)), np.int32)
    # A line has at most two names.
    roles = np.empty(2 * len(ends), np.uint8)
    starts, stops = np.empty((2, 2 * len(ends)), np.int32)
    lines = Lines(data, ends, kinds, field_starts, field_ends, starts, stops, roles)
    count = _find_names.sized(LARGE)(lines, wants_fields, is_checked)
    return lines._replace(name_starts=starts[:count], name_ends=stops[:count], roles=roles[:count])


@kernel_helper
def _name(lines: Lines, start: int, index: int, is_checked: int) -> int:
    """Record the name that starts here, and give the place after its tab."""
    data = lines.data
    end = start
    while data[end] > BLANK or (is_checked and data[end] != TAB and data[end] != NEWLINE):
        end += 1
    lines.name_starts[index] = start
    lines.name_ends[index] = end
    return end + 1 if end > start and data[end] == TAB else _NOT_PLAIN


@kernel_helper
def _link_end(lines: Lines, start: int, index: int, is_checked: int) -> int:
    """Record a name and its strand, and give the place of the next field."""
    data = lines.data
    place = _name(lines, start, index, is_checked)
    if place == _NOT_PLAIN or (data[place] != _PLUS and data[place] != _MINUS):
        return _NOT_PLAIN
    lines.roles[index] = 1 if data[place] == _MINUS else 0
    if data[place + 1] == NEWLINE:
        return place + 1
    return place + 2 if data[place + 1] == TAB else _NOT_PLAIN


@kernel_helper
def _field_end(data: Bytes, start: int, kind: int, is_checked: int) -> int:
    """Where a field ends. A plain one is ``*``, letters, or an overlap such as ``30M``."""
    place = start
    if data[place] == _STAR:
        place += 1
    elif kind == SEGMENT:
        while _A <= (data[place] | _LOWER_CASE) <= _Z:
            place += 1
    else:
        while _ZERO <= data[place] <= _NINE and place < start + _MOST_DIGITS:
            place += 1
        if place > start and data[place] == _M:
            place += 1
    while data[place] != TAB and data[place] != NEWLINE:
        if not is_checked:
            return _NOT_PLAIN
        place += 1
    return place


@kernel_helper
def _is_idle(data: Bytes, start: int, wants_fields: int) -> bool:
    first = data[start]
    if wants_fields:
        return first == NEWLINE
    if (first == NEWLINE) | (first == _HASH):
        return True
    if data[start + 1] != TAB or not _A <= first + _LOWER_CASE <= _Z:
        return False
    return (first != _S) & (first != _L) & (first != _E) & (first != _O)


@kernel
def _find_names(lines: Lines, wants_fields: int, is_checked: int) -> int:
    """Fill in each line's kind and the names of the plain ones, and count those names."""
    data = lines.data
    count = 0
    for row in range(len(lines.ends)):
        start = lines.ends[row - 1] + 1 if row else 0
        first = data[start]
        if _is_idle(data, start, wants_fields):
            lines.kinds[row] = IDLE
            continue
        kind = OTHER
        place = _NOT_PLAIN
        if first == _S and data[start + 1] == TAB:
            kind = SEGMENT
            place = _name(lines, start + 2, count, is_checked)
            lines.roles[count] = DEFINED
        elif first == _L and data[start + 1] == TAB:
            kind = LINK
            place = _link_end(lines, start + 2, count, is_checked)
            if place != _NOT_PLAIN:
                place = _link_end(lines, place, count + 1, is_checked)
        if place != _NOT_PLAIN and wants_fields:
            lines.field_starts[row] = place
            place = _field_end(data, place, kind, is_checked)
            lines.field_ends[row] = place
        if place == _NOT_PLAIN:
            lines.kinds[row] = OTHER
        else:
            lines.kinds[row] = kind
            count += 1 if kind == SEGMENT else 2
    return count
