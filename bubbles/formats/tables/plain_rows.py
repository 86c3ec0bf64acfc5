"""Where the names lie in a chunk of an edge list, found by a kernel.

It knows the rows that programs write, and comments and blanks are tidied away for it. At any other
row it raises :class:`GiveUp`.
"""

from __future__ import annotations

import re
import string
from typing import NamedTuple

import numpy as np

from bubbles.core.arrays import Bytes, Ints, Longs, ints
from bubbles.core.kernel import LARGE, kernel, kernel_helper
from bubbles.formats.numbering import BLANK, TAB, GiveUp, line_ends
from bubbles.formats.tables import cells
from bubbles.formats.tables.edge_layout import Layout

_QUOTE, _APOSTROPHE, _HASH, _PERCENT, _SLASH, _OPEN, _CLOSE, _SEMICOLON = b"\"'#%/{};"
_MARKUP = sum(1 << byte - BLANK for byte in b"'#%/,;")
_LOWER_CASE = 32
_DECLARATION = np.frombuffer(b"# vertex: ", np.uint8)
_SUBTLE = re.compile(r"[^\S\0-\x7f]|“")
_COMMENT = re.compile(rb"(?m)^#.*")
_IDLE_LINE = re.compile(
    r"\n(?:[ \t,;]++(?=\n)|[ \t]*+(?:%|//|#(?![^\S\n]*+(?i:vertex)[^\S\n]*+:)).*)"
)
_COMMENTED_ROW = re.compile(r"""(\n[ \t]*+[^\n"'“#%/{]++)(?<=[ \t])# .*""")
_END_BLANKS = re.compile(r"(?<![ \t])[ \t]++\n")
_PLAIN_BYTES = f"{string.ascii_letters}{string.digits}_.:+-\t\n".encode()
_GIVE_UP, _EMPTY, _FOUND = -1, 0, 1


class _Shape(NamedTuple):
    delimiter: int  #: the byte that parts the cells
    tail: int  #: the column of the tail, from 0
    head: int  #: the column of the head
    width: int  #: the most cells that a row may have
    skip_lines: int  #: how many lines at the top are not looked at
    first_line: int  #: the line on which the arcs start
    declaration: Bytes  #: how a comment starts that declares a vertex


class _Names(NamedTuple):
    """Two names for each row. A declaration has its name twice, and its line negated."""

    starts: Ints  #: where each name starts
    ends: Ints  #: where it ends
    lines: Ints  #: each row's line


class PlainRows:
    """The rows of a chunk that starts on ``line``."""

    def __init__(self, chunk: bytes, line: int, table: Layout, skip_lines: int) -> None:
        self._line, self._has_arrows = line, table.delimiter == cells.ARROW
        delimiter, width = (TAB, 2) if self._has_arrows else (ord(table.delimiter), table.width)
        self._shape = _Shape(
            delimiter, table.tail, table.head, width, skip_lines, table.first_line, _DECLARATION
        )
        try:
            self.names = self._scan(chunk)
        except GiveUp:
            self.names = self._scan(_tidied(chunk, table.first_line - line, table.delimiter))

    def with_column(self, column: int) -> _Names:
        """The same rows, with this column in the place of the heads."""
        return self._names(self._shape._replace(head=column))

    def has_tail(self, name: str) -> bool:
        wanted = name.encode()
        starts, ends = self.names.starts[0::2], self.names.ends[0::2]
        starts = starts[ends - starts == len(wanted)]
        for place, byte in enumerate(wanted):
            starts = starts[self.data[starts + place] == byte]
        return len(starts) > 0

    def _scan(self, chunk: bytes) -> _Names:
        if not chunk.isascii() and _SUBTLE.search(chunk.decode()):
            raise GiveUp
        self.data = np.frombuffer(_with_tabs(chunk) if self._has_arrows else chunk, np.uint8)
        self.ends = line_ends(self.data)
        return self._names(self._shape)

    def _names(self, shape: _Shape) -> _Names:
        size = len(self.ends)
        names = _Names(ints(2 * size), ints(2 * size), ints(size))
        count = _find_names.sized(LARGE)(self.data, self.ends, self._line, shape, names)
        if count == _GIVE_UP:
            raise GiveUp
        return _Names(names.starts[: 2 * count], names.ends[: 2 * count], names.lines[:count])


def _tidied(chunk: bytes, top_lines: int, delimiter: str) -> bytes:
    """The same lines, emptied of titles, of comments that declare nothing, and of blanks."""
    *top, rest = chunk.decode().split("\n", max(top_lines, 0))
    text = "\n".join(["", *(line if cells.is_comment(line) else "" for line in top), rest])
    text = _COMMENTED_ROW.sub(r"\1", _IDLE_LINE.sub("\n", text))
    if delimiter != "\t":
        text = re.sub(r"\n[ \t]++", "\n", _END_BLANKS.sub("\n", text))
    return text[1:].encode()


def _with_tabs(chunk: bytes) -> bytes:
    """Rows of ``a -> b`` as rows of a table, if they hold nothing but that."""
    tabbed = chunk.replace(b" -> ", b"\t").replace(b"->", b"\t")
    rows = _COMMENT.sub(b"", tabbed) if b"#" in chunk else tabbed
    if rows.translate(None, _PLAIN_BYTES) or b"\t\n" in rows or b"\t" in chunk or b"--" in chunk:
        raise GiveUp
    return tabbed


@kernel_helper
def _may_be_markup(byte: int) -> bool:
    """Whether a cell that starts so may be a comment, a quote, a dictionary or an empty row."""
    return byte == _OPEN or (BLANK <= byte <= _SEMICOLON and _MARKUP >> (byte - BLANK) & 1 == 1)


@kernel_helper
def _cell(data: Bytes, start: int, end: int, delimiter: int) -> tuple[int, int, int]:
    """Where a cell's text starts and ends, and where its delimiter is: or −1, for a hard cell."""
    first = data[start]
    if first == _QUOTE:
        stop = start + 1
        while stop < end and data[stop] != _QUOTE:
            stop += 1
        after = data[stop + 1] if stop + 1 < end else delimiter
        is_closed = after == delimiter or (delimiter == BLANK and after == TAB)
        is_plain = is_closed and not _may_be_markup(data[start + 1])
        return start + 1, stop, stop + 1 if stop < end and is_plain else -1
    if first != delimiter and _may_be_markup(first):
        return start, start, -1
    place = start
    while True:
        while data[place] > _HASH and data[place] != delimiter:
            place += 1
        byte = data[place]
        if place == end or byte == delimiter or (byte == TAB and delimiter == BLANK):
            break
        may_be_comment = byte == BLANK and (data[place + 1] == _HASH) | (data[place + 1] == _SLASH)
        if byte < BLANK or byte == _QUOTE or may_be_comment:
            return start, start, -1
        place += 1
    stop = place
    while stop > start and data[stop - 1] == BLANK:
        stop -= 1
    return start, stop, place


@kernel_helper
def _is_dictionary(data: Bytes, start: int, end: int) -> bool:
    if data[start] != _OPEN or data[end - 1] != _CLOSE:
        return False
    place = start
    while place < end and data[place] != _QUOTE:
        place += 1
    return place == end and (end - start == 2 or data[start + 1] == _APOSTROPHE)


@kernel_helper
def _row(data: Bytes, place: int, end: int, shape: _Shape, names: _Names, row: int) -> int:
    column = filled = found = 0
    while True:
        while data[place] == BLANK or (data[place] == TAB and shape.delimiter == BLANK):
            place += 1
        if place == end or (column > 1 and _is_dictionary(data, place, end)):
            filled += place < end
            break
        start, stop, place = _cell(data, place, end, shape.delimiter)
        if place < 0 or (stop > start and column >= shape.width):
            return _GIVE_UP
        filled += stop > start
        if stop > start and (column == shape.tail) | (column == shape.head):
            name = 2 * row + (column == shape.head)
            names.starts[name], names.ends[name] = start, stop
            found += 1
        if place == end:
            break
        place, column = place + 1, column + 1
    if not filled:
        return _EMPTY
    return _FOUND if found == 2 else _GIVE_UP


@kernel_helper
def _comment(data: Bytes, start: int, end: int, shape: _Shape, names: _Names, row: int) -> int:
    place = start + 1
    while place < end and data[place] <= BLANK:
        place += 1
    for letter in range(2, 8):  # "vertex"
        if data[start] != _HASH or data[place] | _LOWER_CASE != shape.declaration[letter]:
            return _EMPTY
        place += 1
    place = start
    for byte in shape.declaration:
        if data[place] != byte:
            return _GIVE_UP
        place += 1
    first, stop, after = _cell(data, place, end, shape.delimiter)
    if after != end or stop == first or data[place] == BLANK:
        return _GIVE_UP
    for name in range(2 * row, 2 * row + 2):
        names.starts[name], names.ends[name] = first, stop
    return _FOUND


@kernel
def _find_names(data: Bytes, ends: Longs, line: int, shape: _Shape, names: _Names) -> int:
    """Fill in the names of rows and declarations, and count them. Give up at any odd line."""
    count = 0
    for index in range(len(ends)):
        start, number = ends[index - 1] + 1 if index else 0, line + index
        if number <= shape.skip_lines:
            continue
        if data[start] == _HASH or data[start] == _PERCENT:
            outcome = _comment(data, start, ends[index], shape, names, count)
            names.lines[count] = -number
        elif number < shape.first_line:
            outcome = _GIVE_UP if _is_indented_comment(data, start, ends[index]) else _EMPTY
        else:
            outcome = _row(data, start, ends[index], shape, names, count)
            names.lines[count] = number
        if outcome == _GIVE_UP:
            return _GIVE_UP
        count += outcome
    return count


@kernel_helper
def _is_indented_comment(data: Bytes, place: int, end: int) -> bool:
    while place < end and data[place] <= BLANK:
        place += 1
    return data[place] == _HASH
