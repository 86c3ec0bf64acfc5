"""The first rows of a graph's table, and the delimiter that they show."""

from __future__ import annotations

import re
from typing import NamedTuple

from bubbles.core.errors import InputError, LimitError
from bubbles.formats.options import ReadOptions
from bubbles.formats.source import CHUNK_BYTES, Source
from bubbles.formats.tables import cells
from bubbles.formats.tables.cells import DELIMITERS
from bubbles.formats.tables.edge_layout import ARROW, MIXED, SPACE

_MOST_ROWS = 200
_MOST_COMMENTS = 200
# So many characters of a row show its delimiter.
_CHARACTERS_TRIED = 2000
# A line of so many cells above the table is prose, even if a word of it names a vertex.
_CELLS_OF_PROSE = 4
_DECLARATION = re.compile(r"\s*#\s*vertex\s*:(.*)", re.DOTALL | re.IGNORECASE)
_HINT_FOR_EXCEL = re.compile(r"sep=[\t,;|]")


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
    rival_delimiter: str | None


class _Fit(NamedTuple):
    """A row, and the delimiters that make an arc of it, in the order of ``DELIMITERS``."""

    text: str
    delimiters: list[str]

    def own_cells(self) -> list[str]:
        return cells.split(self.text, self.delimiters[0])


def read_first_rows(source: Source, options: ReadOptions) -> FirstRows:
    delimiter = cells.delimiter_named(options.delimiter) if options.delimiter else None
    texts: list[tuple[int, str]] = []
    comments: list[tuple[int, str]] = []
    declarations: list[str] = []
    size = 0
    is_whole_file = False
    try:
        for line, text in cells.rows(source, options.skip_lines + 1):
            if not cells.is_comment(text):
                if not texts and _HINT_FOR_EXCEL.fullmatch(text):
                    delimiter = delimiter or text[-1]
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

    rival = None
    if not delimiter:
        delimiter, rival = _guess_delimiter([text[:_CHARACTERS_TRIED] for _, text in texts])
    rows = [Row(line, cells.split(text, delimiter)) for line, text in texts]
    rows = [row for row in rows if row.cells]
    mentioned = {cell for row in rows for cell in row.cells}
    declared = mentioned.intersection(declared_in(text, delimiter) for text in declarations)
    return FirstRows(delimiter, rows, comments, declared, is_whole_file, rival)


def declared_in(comment: str, delimiter: str) -> str | None:
    """The name in ``# vertex: NAME``."""
    found = _DECLARATION.match(comment)
    if not found:
        return None
    name = found[1]
    if delimiter in (",", ";"):
        name = name.rstrip(delimiter)  # A spreadsheet pads the comment to the table's width.
    return cells.unquoted(name.strip())


def _guess_delimiter(texts: list[str]) -> tuple[str, str | None]:
    """The delimiter, and its rival if the choice between two was close."""
    fits = []
    for text in texts:
        if delimiters := [each for each in DELIMITERS if cells.makes_arc(text, each)]:
            fits.append(_Fit(text, delimiters))
    if not fits:
        present = (each for each in DELIMITERS if any(each in text for text in texts))
        return next(present, SPACE), None

    rows_fitted = {each: sum(each in fit.delimiters for fit in fits) for each in DELIMITERS}
    of_last_row = fits[-1].delimiters[0]
    of_majority = (each for each in DELIMITERS if 2 * rows_fitted[each] > len(fits))
    leader = next(of_majority, of_last_row)
    # Lines of a title hold spaces and commas, and in a short file they can be the majority.
    last_is_preferred = DELIMITERS.index(of_last_row) < DELIMITERS.index(leader)
    if last_is_preferred and _is_below_title(fits, of_last_row):
        return of_last_row, None
    if rows_fitted[leader] < len(fits):
        return _with_exceptions(fits, leader), None

    table = [cells.split(fit.text, leader) for fit in fits]
    if leader == "\t" and _is_aligned_by_tabs(table):
        return SPACE, None
    if _some_head_is_a_tail(table):
        return leader, None
    for other in DELIMITERS:
        if other != leader and rows_fitted[other] == len(fits):
            other_table = [cells.split(fit.text, other) for fit in fits]
            is_rectangular = len({len(row) for row in other_table}) == 1
            if is_rectangular and _some_head_is_a_tail(other_table):
                return other, leader
    return leader, None


def _with_exceptions(fits: list[_Fit], leader: str) -> str:
    """The delimiter of a file in which the leading one fails on some rows."""
    if _is_below_title(fits, leader):
        return leader
    table = [cells.split(fit.text, leader) for fit in fits if leader in fit.delimiters]
    exceptions = [fit for fit in fits if leader not in fit.delimiters]
    are_spaced = all(fit.delimiters[0] == SPACE for fit in exceptions)
    names_have_spaces = any(" " in cell for row in table for cell in row[:2])
    if leader == "\t" and are_spaced and not names_have_spaces:
        return SPACE

    all_rows = table + [fit.own_cells() for fit in exceptions]
    names = [name for row in all_rows for name in set(row[:2])]
    for fit in exceptions:
        joins_another_row = any(names.count(name) > 1 for name in fit.own_cells()[:2])
        if fit.delimiters[0] != ARROW and not joins_another_row:
            return leader
    return MIXED


def _is_below_title(fits: list[_Fit], delimiter: str) -> bool:
    """Whether the rows that it does not part come first, and name nothing that the rest do."""
    start = next(place for place, fit in enumerate(fits) if delimiter in fit.delimiters)
    above = fits[:start]
    below = fits[start:]
    if any(delimiter not in fit.delimiters for fit in below):
        return False
    names = {name for fit in below for name in cells.split(fit.text, delimiter)[:2]}
    for fit in above:
        row = fit.own_cells()
        if len(row) < _CELLS_OF_PROSE and names.intersection(row[:2]):
            return False
    return True


def _some_head_is_a_tail(table: list[list[str]]) -> bool:
    """That is so in nearly every graph."""
    arcs = [row for row in table if len(row) > 1]
    tails = {row[0] for row in arcs}
    return any(row[1] in tails for row in arcs)


def _is_aligned_by_tabs(table: list[list[str]]) -> bool:
    """Whether runs of tabs only line the columns up, and mark no empty cells."""
    filled_counts = {sum(map(bool, row)) for row in table}
    widths = {len(row) for row in table}
    has_spaces = any(" " in cell for row in table for cell in row)
    return len(filled_counts) == 1 and len(widths) > 1 and not has_spaces
