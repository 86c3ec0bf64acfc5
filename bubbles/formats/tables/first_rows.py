"""The first rows of a table, and the delimiter that they show."""

from __future__ import annotations

import re
from typing import NamedTuple

from bubbles.core.errors import InputError, LimitError
from bubbles.formats.options import ReadOptions
from bubbles.formats.source import CHUNK_BYTES, Source
from bubbles.formats.tables import cells
from bubbles.formats.tables.cells import ARROW, DELIMITERS, MIXED, SPACE

_MOST_ROWS = 200
_MOST_COMMENTS = 200
_DECLARATION = re.compile(r"\s*#\s*vertex\s*:(.*)", re.DOTALL | re.IGNORECASE)


class Row(NamedTuple):
    line: int
    cells: list[str]


class FirstRows(NamedTuple):
    delimiter: str
    rows: list[Row]
    #: The comments above the first row, but for those that declare a vertex.
    comments: list[tuple[int, str]]
    #: The declared vertices that these rows mention.
    declared: set[str]
    is_whole_file: bool
    #: Another delimiter that would also have fitted every row.
    rival: str | None


def take(source: Source, options: ReadOptions) -> FirstRows:
    given = cells.delimiter_named(options.delimiter) if options.delimiter else None
    texts: list[tuple[int, str]] = []
    comments: list[tuple[int, str]] = []
    declarations: list[str] = []
    size, is_whole_file = 0, False
    try:
        for line, text in cells.rows(source, options.skip_lines + 1):
            if not cells.is_comment(text):
                if not texts and re.fullmatch(r"sep=[\t,;|]", text):  # A hint for Excel.
                    given = given or text[-1]
                elif not cells.is_empty(text):
                    texts.append((line, text))
                    size += len(text)
            elif _DECLARATION.match(text):
                declarations.append(text)
            elif not texts and len(comments) < _MOST_COMMENTS:
                comments.append((line, text))
            if len(texts) >= _MOST_ROWS or (size > CHUNK_BYTES and len(texts) > 2):
                break
        else:
            is_whole_file = True
    except InputError as error:
        # Reading will meet the fault again, after any that comes before it.
        if isinstance(error, LimitError) or not texts:
            raise
    delimiter, rival = (given, None) if given else _delimiter([text[:2000] for _, text in texts])
    rows = [Row(line, found) for line, text in texts if (found := cells.split(text, delimiter))]
    mentioned = {cell for row in rows for cell in row.cells}
    declared = {
        name for text in declarations if (name := declared_in(text, delimiter)) in mentioned
    }
    return FirstRows(delimiter, rows, comments, declared, is_whole_file, rival)


def declared_in(comment: str, delimiter: str) -> str | None:
    """The name in ``# vertex: NAME``."""
    found = _DECLARATION.match(comment)
    if not found:
        return None
    # A spreadsheet pads the comment to the width of the table.
    return cells.unquoted(found[1].rstrip(delimiter if delimiter in ",;" else "").strip())


def _delimiter(texts: list[str]) -> tuple[str, str | None]:
    fits = [(text, [d for d in DELIMITERS if cells.parts(text, d)]) for text in texts]
    fits = [(text, found) for text, found in fits if found]
    if not fits:
        return next((d for d in DELIMITERS if any(d in text for text in texts)), SPACE), None
    counts = {d: sum(d in found for _, found in fits) for d in DELIMITERS}
    # Lines of a title hold spaces and commas, and in a short file they can be the majority.
    last = fits[-1][1][0]
    leader = next((d for d in DELIMITERS if 2 * counts[d] > len(fits)), last)
    if DELIMITERS.index(last) < DELIMITERS.index(leader) and _is_below_title(fits, last):
        return last, None
    usual = [text for text, found in fits if leader in found]
    if len(usual) < len(fits):
        return _with_exceptions(fits, leader), None
    table = [cells.split(text, leader) for text in usual]
    if leader == "\t" and _is_aligned_by_tabs(table):
        return SPACE, None
    if not _chained(table):
        for rival in DELIMITERS:
            if rival != leader and counts[rival] == len(fits):
                other = [cells.split(text, rival) for text in usual]
                if _chained(other) and len({len(row) for row in other}) == 1:
                    return rival, leader
    return leader, None


def _with_exceptions(fits: list[tuple[str, list[str]]], leader: str) -> str:
    """The delimiter of a file in which the leading one fails on some rows."""
    if _is_below_title(fits, leader):
        return leader
    table = [cells.split(text, leader) for text, found in fits if leader in found]
    odd = [(cells.split(text, found[0]), found[0]) for text, found in fits if leader not in found]
    if leader == "\t" and not _has_spaces(table) and all(own == SPACE for _, own in odd):
        return SPACE
    names = [name for row in [*table, *(row for row, _ in odd)] for name in set(row[:2])]
    is_arc = (own == ARROW or any(names.count(name) > 1 for name in row[:2]) for row, own in odd)
    return MIXED if all(is_arc) else leader


def _is_below_title(fits: list[tuple[str, list[str]]], delimiter: str) -> bool:
    """Whether the rows that it does not part come first, and name nothing that the rest do."""
    start = next(place for place, (_, found) in enumerate(fits) if delimiter in found)
    if any(delimiter not in found for _, found in fits[start:]):
        return False
    names = {name for text, _ in fits[start:] for name in cells.split(text, delimiter)[:2]}
    above = (cells.split(text, found[0]) for text, found in fits[:start])
    return not any(len(row) < 4 and names.intersection(row[:2]) for row in above)


def _chained(table: list[list[str]]) -> bool:
    """Whether some head is also a tail, as in nearly every graph."""
    pairs = [row for row in table if len(row) > 1]
    return not {row[0] for row in pairs}.isdisjoint(row[1] for row in pairs)


def _has_spaces(table: list[list[str]]) -> bool:
    return any(" " in cell for row in table for cell in row[:2])


def _is_aligned_by_tabs(table: list[list[str]]) -> bool:
    filled = {sum(map(bool, row)) for row in table}
    has_spaces = any(" " in cell for row in table for cell in row)
    return len(filled) == 1 and len({len(row) for row in table}) > 1 and not has_spaces
