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
from bubbles.formats.tables.edge_layout import ARROW, EdgeLayout

_QUOTE = ord('"')
_APOSTROPHE = ord("'")
_HASH = ord("#")
_PERCENT = ord("%")
_SLASH = ord("/")
_OPEN = ord("{")
_CLOSE = ord("}")
_SEMICOLON = ord(";")
# A set of bytes as bits, counted from the blank.
_MARKUP = sum(1 << (byte - BLANK) for byte in b"'#%/,;")
# The bit that makes a letter lower case.
_LOWER_CASE = 32
_DECLARATION = np.frombuffer(b"# vertex: ", np.uint8)
# Where the word "vertex" lies in that.
_WORD_START = 2
_WORD_END = 8
# Blanks and quotes beyond ASCII, which the kernel would take for letters.
_SUBTLE = re.compile(r"[^\S\0-\x7f]|“")
_COMMENT = re.compile(rb"(?m)^#.*")
_IDLE_LINE = re.compile(
    r"\n(?:[ \t,;]++(?=\n)|[ \t]*+(?:%|//|#(?![^\S\n]*+(?i:vertex)[^\S\n]*+:)).*)"
)
_COMMENTED_ROW = re.compile(r"""(\n[ \t]*+[^\n"'“#%/{]++)(?<=[ \t])# .*""")
_END_BLANKS = re.compile(r"(?<![ \t])[ \t]++\n")
_PLAIN_BYTES = f"{string.ascii_letters}{string.digits}_.:+-\t\n".encode()
# What a line gives. The last two are also its number of rows.
_GIVE_UP = -1
_EMPTY = 0
_FOUND = 1


class _RowForm(NamedTuple):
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

    def __init__(self, chunk: bytes, line: int, layout: EdgeLayout, skip_lines: int) -> None:
        self._line = line
        self._has_arrows = layout.delimiter == ARROW
        self._form = _RowForm(
            delimiter=TAB if self._has_arrows else ord(layout.delimiter),
            tail=layout.tail,
            head=layout.head,
            width=2 if self._has_arrows else layout.width,
            skip_lines=skip_lines,
            first_line=layout.first_line,
            declaration=_DECLARATION,
        )
        try:
            self.names = self._scan(chunk)
        except GiveUp:
            self.names = self._scan(_tidied(chunk, layout.first_line - line, layout.delimiter))

    def with_column(self, column: int) -> _Names:
        """The same rows, with this column in the place of the heads."""
        return self._names(self._form._replace(head=column))

    def has_tail(self, name: str) -> bool:
        wanted = name.encode()
        starts = self.names.starts[0::2]
        ends = self.names.ends[0::2]
        starts = starts[ends - starts == len(wanted)]
        for place, byte in enumerate(wanted):
            starts = starts[self.data[starts + place] == byte]
        return len(starts) > 0

    def _scan(self, chunk: bytes) -> _Names:
        if not chunk.isascii() and _SUBTLE.search(chunk.decode()):
            raise GiveUp
        self.data = np.frombuffer(_with_tabs(chunk) if self._has_arrows else chunk, np.uint8)
        self.ends = line_ends(self.data)
        return self._names(self._form)

    def _names(self, form: _RowForm) -> _Names:
        size = len(self.ends)
        names = _Names(ints(2 * size), ints(2 * size), ints(size))
        count = _find_names.sized(LARGE)(self.data, self.ends, self._line, form, names)
        if count == _GIVE_UP:
            raise GiveUp
        return _Names(names.starts[: 2 * count], names.ends[: 2 * count], names.lines[:count])


def _tidied(chunk: bytes, top_lines: int, delimiter: str) -> bytes:
    """The same lines, emptied of titles, of comments that declare nothing, and of blanks."""
    *top, rest = chunk.decode().split("\n", max(top_lines, 0))
    top = [line if cells.is_comment(line) else "" for line in top]
    text = "\n".join(["", *top, rest])  # The patterns find a line by the line feed before it.
    text = _IDLE_LINE.sub("\n", text)
    text = _COMMENTED_ROW.sub(r"\1", text)
    if delimiter != "\t":
        text = _END_BLANKS.sub("\n", text)
        text = re.sub(r"\n[ \t]++", "\n", text)
    return text[1:].encode()


def _with_tabs(chunk: bytes) -> bytes:
    """Rows of ``a -> b`` as rows of a table, if they hold nothing but that."""
    tabbed = chunk.replace(b" -> ", b"\t").replace(b"->", b"\t")
    rows = _COMMENT.sub(b"", tabbed) if b"#" in chunk else tabbed
    has_odd_bytes = bool(rows.translate(None, _PLAIN_BYTES))
    lacks_a_head = b"\t\n" in rows
    if has_odd_bytes or lacks_a_head or b"\t" in chunk or b"--" in chunk:
        raise GiveUp
    return tabbed


@kernel_helper
def _may_be_markup(byte: int) -> bool:
    """Whether a cell that starts so may be a comment, a quote, a dictionary or an empty row."""
    if BLANK <= byte <= _SEMICOLON:
        return (_MARKUP >> (byte - BLANK)) & 1 == 1
    return byte == _OPEN


@kernel_helper
def _cell(data: Bytes, start: int, end: int, delimiter: int) -> tuple[int, int, int]:
    """Where a cell's text starts and ends, and where its delimiter is or else ``_GIVE_UP``."""
    first = data[start]
    if first == _QUOTE:
        stop = start + 1
        while stop < end and data[stop] != _QUOTE:
            stop += 1
        after = data[stop + 1] if stop + 1 < end else delimiter
        is_closed = after == delimiter or (delimiter == BLANK and after == TAB)
        is_plain = is_closed and not _may_be_markup(data[start + 1])
        if stop < end and is_plain:
            return start + 1, stop, stop + 1
        return start + 1, stop, _GIVE_UP
    if first != delimiter and _may_be_markup(first):
        return start, start, _GIVE_UP
    place = start
    while True:
        while data[place] > _HASH and data[place] != delimiter:
            place += 1
        byte = data[place]
        if place == end or byte == delimiter or (byte == TAB and delimiter == BLANK):
            break
        may_be_comment = byte == BLANK and (data[place + 1] == _HASH) | (data[place + 1] == _SLASH)
        if byte < BLANK or byte == _QUOTE or may_be_comment:
            return start, start, _GIVE_UP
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
def _row(data: Bytes, place: int, end: int, form: _RowForm, names: _Names, row: int) -> int:
    """Record the tail and the head of the line from ``place`` to ``end`` as this row."""
    column = 0
    filled_cells = 0
    names_found = 0
    while True:
        while data[place] == BLANK or (data[place] == TAB and form.delimiter == BLANK):
            place += 1
        if place == end or (column > 1 and _is_dictionary(data, place, end)):
            if place < end:
                filled_cells += 1
            break
        start, stop, place = _cell(data, place, end, form.delimiter)
        if place == _GIVE_UP:
            return _GIVE_UP
        if stop > start:
            if column >= form.width:
                return _GIVE_UP
            filled_cells += 1
            if (column == form.tail) | (column == form.head):
                name = 2 * row + 1 if column == form.head else 2 * row
                names.starts[name] = start
                names.ends[name] = stop
                names_found += 1
        if place == end:
            break
        place += 1
        column += 1
    if not filled_cells:
        return _EMPTY
    return _FOUND if names_found == 2 else _GIVE_UP


@kernel_helper
def _comment(data: Bytes, start: int, end: int, form: _RowForm, names: _Names, row: int) -> int:
    """Record the vertex that a comment declares. Only the writer's own spelling is plain."""
    place = start + 1
    while place < end and data[place] <= BLANK:
        place += 1
    for letter in range(_WORD_START, _WORD_END):
        if data[start] != _HASH or (data[place] | _LOWER_CASE) != form.declaration[letter]:
            return _EMPTY
        place += 1
    place = start
    for byte in form.declaration:
        if data[place] != byte:
            return _GIVE_UP
        place += 1
    first, stop, after = _cell(data, place, end, form.delimiter)
    if after != end or stop == first or data[place] == BLANK:
        return _GIVE_UP
    for name in range(2 * row, 2 * row + 2):
        names.starts[name] = first
        names.ends[name] = stop
    return _FOUND


@kernel
def _find_names(data: Bytes, ends: Longs, line: int, form: _RowForm, names: _Names) -> int:
    """Fill in the names of rows and declarations, and count them. Give up at any odd line."""
    count = 0
    for index in range(len(ends)):
        start = ends[index - 1] + 1 if index else 0
        number = line + index
        if number <= form.skip_lines:
            continue
        if data[start] == _HASH or data[start] == _PERCENT:
            outcome = _comment(data, start, ends[index], form, names, count)
            names.lines[count] = -number
        elif number < form.first_line:
            outcome = _GIVE_UP if _is_indented_comment(data, start, ends[index]) else _EMPTY
        else:
            outcome = _row(data, start, ends[index], form, names, count)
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
