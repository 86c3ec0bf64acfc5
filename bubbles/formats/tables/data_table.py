"""The one reader of the tables that go with a graph or an annotation, such as counts or colours.

It knows how tables are written: encodings, delimiters, quotes, comments, titles, row names,
decimal commas, missing values and Excel sheets. What the columns mean is for its callers to say.

>>> table = Table(Source.from_bytes(b'Run 1\\nName;Depth\\n"1";a;10,5\\n"2";b;NA\\n', "depths.csv"))
>>> header = table.header(lambda row: "Depth" in row)
>>> header.headings
['', 'Name', 'Depth']
>>> [table.number(row[2], line) for line, row in table.records(header)]
[10.5, nan]
"""

from __future__ import annotations

import math
import re
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from functools import cached_property
from typing import NamedTuple
from weakref import WeakKeyDictionary

from bubbles.core.errors import InputError, LimitError
from bubbles.formats.report import Kind, shown
from bubbles.formats.source import CHUNK_BYTES, Source
from bubbles.formats.tables import cells
from bubbles.formats.tables.edge_columns import counts_up, heading_word
from bubbles.formats.tables.edge_layout import SPACE
from bubbles.formats.tables.first_rows import Row

#: How far down a header is looked for.
TITLE_ROWS = 12
#: What tables write in a cell that has no value. "none" and "-" may name a group.
MISSING = frozenset({"", "NA", "NaN", "nan", "N/A", "n/a", "#N/A", "<NA>", "NULL"})

_TOP_ROWS = 200
_MISSING_NUMBER = MISSING | {"na", "NAN", "None", "none", "null", "-", "–", ".", "?"}
_REMARK = re.compile(
    r' *"?(?:#(?!N/A|[A-Z/0]+[!?]|[\da-fA-F]{6}\b)'  # But not Excel's errors, nor colours.
    r"|% |//"
    r"|track .*=|browser \w"  # BED
    r"|sep=.$"  # A hint for Excel.
    r"|\|[ :|]*+-[- :|]*+$)"  # Markdown's line under a header.
)
_HINT_FOR_EXCEL = re.compile(r"sep=([\t,;|])")
_DELIMITERS = ("\t", ";", ",", "|")
_IN_QUOTES = re.compile(r'"[^"]*"')
# A spreadsheet that holds each line in one cell saves it in quotes.
_QUOTED_LINE = re.compile(r'"((?:[^"]|"")*+)"[\t,; ]*')
_TOTAL_LABEL = re.compile(r"(?i)(?:(?:grand |sub-?)?totals?|sum|mean|average):?")
# A decimal comma, and the semicolon of SUPPA's IDs.
_INNER_MARK = re.compile(r"(?<=\d),(?=\d)|;(?=[A-Z\d]{2}:)")
# More words than a name has. So many before a row's first comma are cells, as in BED.
_MANY_WORDS = 6
_DECIMAL = re.compile(r"[-+]?\d*(?P<mark>[.,])\d+(?:[eE][-+]?\d+)?")
_ONE_GROUP_OF_THOUSANDS = re.compile(r"[-+]?[1-9]\d{0,2}(?P<mark>[.,])\d{3}")
_GROUPED = re.compile(
    r"(?P<whole>[-+]?[1-9]\d{0,2}(?P<mark>[.,'\s])\d{3}(?:(?P=mark)\d{3})*)"
    r"(?:(?!(?P=mark))[.,](?P<decimals>\d+))?"
)
_ZERO_DECIMALS = re.compile(r"(\d+)[.,]00?")
_SCIENTIFIC = re.compile(r"(?P<units>\d)[.,]?(?P<decimals>(?<=[.,])\d+|)[eE]\+(?P<exponent>\d\d?)")
# Start, end, score, the two ends of the thick part, and the number of blocks.
_BED_NUMBERS = (1, 2, 4, 6, 7, 9)
# Parsing a sheet is slow, and a file is looked at several times to find its role.
_SHEETS: WeakKeyDictionary[Source, tuple[Source, str | None]] = WeakKeyDictionary()


class Header(NamedTuple):
    #: 0 for a table that has none.
    line: int
    #: One for each column of the rows below. That of row names is empty.
    headings: list[str]
    #: Whether it is only a guess that the headings belong one column further right.
    is_doubtful: bool = False

    @property
    def words(self) -> list[str]:
        """The headings in lower case, with only their letters and digits."""
        return [heading_word(heading) for heading in self.headings]

    def name_of(self, column: int) -> str:
        return self.headings[column] or f"column {column + 1}"


class Table:
    """``top`` holds the first rows, from which all is guessed. ``source.notes`` gets the doubts."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self._text, delimiter = _text_and_delimiter(source)
        remarks, texts = _first_lines(self._text)
        quoted_lines = sum(bool(_QUOTED_LINE.fullmatch(text)) for _, text in texts)
        self._has_quoted_lines = 2 * quoted_lines > len(texts)
        remarks = [(line, self._unquoted(text)) for line, text in remarks]
        texts = [(line, self._unquoted(text)) for line, text in texts]
        for _, remark in remarks:
            if hint := _HINT_FOR_EXCEL.fullmatch(remark):
                delimiter = delimiter or hint[1]
        # One option speaks for all files, of which only some may have its delimiter.
        is_used = delimiter and len(delimiter) == 1 and any(delimiter in t for _, t in texts)
        if not delimiter or not is_used:
            delimiter = _guess_delimiter([_IN_QUOTES.sub("x", text) for _, text in texts])
        self.delimiter = delimiter

        #: The empty columns on the left.
        self._margin = 0
        #: A sheet does not store the empty cells at the end of a row.
        self._least_width = 0
        rows = [self._split(text, line) for line, text in texts]
        margins = [_first_filled(row) for row in rows if sum(map(bool, row)) > 1]
        self._margin = min(margins, default=0)
        if source.compression == "workbook":
            self._least_width = max(map(len, rows), default=0)
        self.top = [Row(line, self._split(text, line)) for line, text in texts]
        self.top = [row for row in self.top if any(row.cells)]
        #: The last comments above the first row, without their marks. One may be the header.
        self.comments = [self._comment_row(text, line) for line, text in remarks]

    def rows(self, below: int = 0) -> Iterator[Row]:
        """All rows after this line, but for comments and empty ones."""
        for line, text in cells.rows(self._text, below + 1):
            if not _REMARK.match(text):
                row = self._split(self._unquoted(text), line)
                if any(row):
                    yield Row(line, row)

    def header(self, fits: Callable[[list[str]], object]) -> Header | None:
        """The first row near the top whose cells fit, or else the last such comment."""
        for row in [*self.top[:TITLE_ROWS], *reversed(self.comments)]:
            if fits(row.cells):
                return self.header_at(row)
        return None

    def header_above(self, place: int) -> Header | None:
        """The row above ``top[place]``, or a comment there that is about as wide and no prose."""
        if place:
            return self.header_at(self.top[place - 1])
        if not self.comments or self.delimiter == SPACE:
            return None
        comment = self.comments[-1]
        may_be_prose = self.delimiter != "\t" and any(" " in cell for cell in comment.cells)
        is_as_wide = len(self.top[0].cells) - len(comment.cells) in (0, 1)
        return self.header_at(comment) if is_as_wide and not may_be_prose else None

    def header_at(self, row: Row) -> Header:
        """This row as the header. R and SUPPA put no heading over the names of the rows."""
        line, headings = row
        below = [other.cells for other in self.top if other.line > line]
        longer = [other for other in below if len(other) == len(headings) + 1]
        if 2 * len(longer) > len(below) and any(other[_filled_width(headings)] for other in longer):
            return Header(line, ["", *headings])
        if below and _is_padded_after_row_names(headings, below):
            return Header(line, ["", *headings[:-1]], is_doubtful=True)
        if below and not headings[0] and all(len(other) < len(headings) for other in below):
            is_comment = row in self.comments
            return Header(line, headings[1:] if is_comment else headings)
        return Header(line, headings)

    def column(self, header: Header, column: int) -> list[str]:
        """Its first cells."""
        below = (row.cells for row in self.top if row.line > header.line)
        rows = (row for row in below if not _repeats(row, header))
        return [row[column] if column < len(row) else "" for row in rows]

    def numbers_rows(self, header: Header, column: int) -> bool:
        """Whether the column counts the rows, from 0 or from 1."""
        return counts_up(self.column(header, column))

    def records(self, header: Header, may_be_ragged: bool = False) -> Iterator[Row]:
        """The rows below the header, each with one cell for each heading.

        In a table that ``may_be_ragged``, as a typed one is, a row may end early.
        """
        self._note_header(header)
        width = len(header.headings)
        needed = _filled_width(header.headings)
        for line, row in self.rows(header.line):
            if _repeats(row, header):
                continue  # As in files that were joined end to end.
            if len(row) != width:
                extra = [cell for cell in row[width:] if cell]
                cause = f"the row has {len(row)} cells, and the header {needed}"
                if not may_be_ragged and (extra or len(row) < needed):
                    remedy = "Give one cell under each heading."
                    raise self.source.error(cause, remedy, line)
                if extra:
                    message = f"{cause.capitalize()}, so {shown(extra[0])} was left out."
                    self.source.notes.add(Kind.UNREAD, message, line)
                row = row[:width] + [""] * (width - len(row))
            yield Row(line, row)

    def number(self, cell: str, line: int) -> float | None:
        """NaN for a missing value, and None for any other text that is no number."""
        if cell in _MISSING_NUMBER:
            return math.nan
        if found := _ONE_GROUP_OF_THOUSANDS.fullmatch(cell):
            return self._doubtful_number(cell, found["mark"], line)
        if cells.is_number(cell):
            return cells.as_number(cell)
        if grouped := _GROUPED.fullmatch(cell):
            whole = grouped["whole"].replace(grouped["mark"], "")
            return float(f"{whole}.{grouped['decimals'] or 0}")
        return None

    @cached_property
    def decimal_mark(self) -> str | None:
        """The point or the comma, if some cell of the first rows shows it beyond doubt."""
        marks = set()
        for row in self.top:
            for cell in row.cells:
                found = _DECIMAL.fullmatch(cell)
                if found and not _ONE_GROUP_OF_THOUSANDS.fullmatch(cell):
                    marks.add(found["mark"])
        return next((mark for mark in ".," if mark in marks), None)

    def _doubtful_number(self, cell: str, mark: str, line: int) -> float:
        """One such as 1,234, whose mark may be a decimal one or may group thousands."""
        if self.decimal_mark not in (None, mark):
            value = float(cell.replace(mark, ""))
            doubt = f"was read as {value:.0f}, since other cells have another decimal mark."
        else:
            value = cells.as_number(cell)
            if mark == "." or self.decimal_mark == mark:
                return value
            doubt = f"was read as {value}. If its comma groups thousands, remove it."
        self.source.notes.add(Kind.UNREAD_WEIGHT, f"The number {shown(cell)} {doubt}", line)
        return value

    def _note_header(self, header: Header) -> None:
        notes = self.source.notes
        if header.is_doubtful:
            message = (
                "The last column has no heading, so the first was read as R's row names, and the "
                "headings were moved one column right. Give each column a heading to settle that."
            )
            notes.add_once(Kind.AMBIGUOUS, message, header.line)
        heading_count = sum(map(bool, header.headings))
        for line, row in self.top:
            if line >= header.line:
                break
            may_be_data = sum(map(bool, row)) >= max(2, heading_count)
            title = shown(" ".join(filter(None, row)))
            message = f"{title} was taken for a title, and left out."
            notes.add_once(Kind.UNREAD if may_be_data else Kind.LEFT_OUT, message, line)

    def _unquoted(self, text: str) -> str:
        found = self._has_quoted_lines and _QUOTED_LINE.fullmatch(text)
        return found[1].replace('""', '"') if found else text

    def _split(self, text: str, line: int) -> list[str]:
        try:
            row = cells.split_data(text, self.delimiter)
        except ValueError as error:
            raise self.source.error(f"the line is no table row ({error})", "", line) from None
        if self._least_width:
            row += [""] * (self._least_width - len(row))
        if self._margin and not any(row[: self._margin]):
            del row[: self._margin]
        return row

    def _comment_row(self, text: str, line: int) -> Row:
        unmarked = re.sub(r'^ *("?)[#%/]+ *', r"\1", text)
        return Row(line, self._split(unmarked, line) or [""])


def table_text(source: Source) -> str:
    """The file's text, or of a workbook that of the sheet which is read."""
    text, _ = _text_and_delimiter(source)
    return text.text()


def is_total(row: list[str]) -> bool:
    """Whether this is a row in which a spreadsheet sums up the others. Such a row has no strand.

    >>> is_total(["", "Total:", "12"]), is_total(["sum", "1", "9", "G", "0", "+"])
    (True, False)
    """
    label = row[0] or next(filter(None, row), "")
    return _TOTAL_LABEL.fullmatch(label) is not None and "+" not in row and "-" not in row


def without_total_rows(source: Source, rows: Iterable[Row]) -> Iterator[Row]:
    """For a table of places, where a total would pass for a chromosome."""
    for row in rows:
        if is_total(row.cells):
            label = shown(next(filter(None, row.cells)))
            message = f"The row {label} was taken for a spreadsheet's summary, and left out."
            source.notes.add_once(Kind.UNREAD, message, row.line)
        else:
            yield row


def is_missing_number(cell: str) -> bool:
    return cell in _MISSING_NUMBER


def looks_like_number(cell: str) -> bool:
    return cells.is_number(cell) or _GROUPED.fullmatch(cell) is not None


def as_digits(cell: str) -> str:
    """A whole number as pandas or a spreadsheet shows it, in plain digits if it leaves no doubt.

    >>> [as_digits(cell) for cell in ("80.0", "80,00", "2.01E+02", "1 800", "1,234,567")]
    ['80', '80', '201', '1800', '1234567']
    >>> [as_digits(cell) for cell in ("2.5", "1,000", "1.23E+05")]
    ['2.5', '1,000', '1.23E+05']
    """
    if cell.isdigit():
        return cell
    if found := _ZERO_DECIMALS.fullmatch(cell):
        return found[1]
    if found := _SCIENTIFIC.fullmatch(cell):
        digits = found["units"] + found["decimals"]
        length = int(found["exponent"]) + 1
        is_exact = len(digits) >= length and not digits[length:].strip("0")
        return digits[:length] if is_exact else cell
    found = _GROUPED.fullmatch(cell)
    if found and not found["decimals"] and not _ONE_GROUP_OF_THOUSANDS.fullmatch(cell):
        return cell.replace(found["mark"], "")
    return cell


def may_group_thousands(cell: str) -> bool:
    return _ONE_GROUP_OF_THOUSANDS.fullmatch(cell) is not None


def bed_rows(table: Table) -> Iterator[Row]:
    """The rows of a BED file, below any title or header, with whole numbers as digits."""
    first_line = 1
    for line, row in table.top[:TITLE_ROWS]:
        fields = _bed_fields(row)
        # A row with a position is no title, however faulty.
        if any(map(looks_like_number, fields[1:3])) and len(fields) > 2:
            first_line = line
            break
    for line, row in table.rows(below=first_line - 1):
        yield Row(line, _bed_fields(row))


def _bed_fields(row: list[str]) -> list[str]:
    if len(row) < 3:
        row = " ".join(row).split()  # Copying turns the tabs of some lines into spaces.
    fields = [
        as_digits(cell) if column in _BED_NUMBERS else cell for column, cell in enumerate(row)
    ]
    while not fields[-1]:
        fields.pop()
    return fields


def _text_and_delimiter(source: Source) -> tuple[Source, str | None]:
    options = source.table_options
    if source.compression != "workbook":
        return source, cells.delimiter_named(options.delimiter) if options.delimiter else None
    if source not in _SHEETS:
        from bubbles.formats.tables import excel

        text, options = excel.as_text(source, options)
        _SHEETS[source] = text, options.delimiter and cells.delimiter_named(options.delimiter)
    return _SHEETS[source]


def _first_lines(source: Source) -> tuple[list[tuple[int, str]], list[tuple[int, str]]]:
    """The last remarks above the first row, and the texts of the first rows."""
    remarks: deque[tuple[int, str]] = deque(maxlen=TITLE_ROWS)
    texts: list[tuple[int, str]] = []
    size = 0
    try:
        for line, text in cells.rows(source):
            if _REMARK.match(text):
                if not texts:
                    remarks.append((line, text))
            elif not cells.is_empty(text):
                texts.append((line, text))
                size += len(text)
            if len(texts) == _TOP_ROWS or (size > CHUNK_BYTES and len(texts) > TITLE_ROWS):
                break
    except InputError as error:
        # Reading will meet the fault again, after any that comes before it.
        if isinstance(error, LimitError) or not texts:
            raise
    return list(remarks), texts


def _guess_delimiter(texts: list[str]) -> str:
    """The first that most rows have, unless it only stands within their cells."""
    of_most = [mark for mark in _DELIMITERS if 2 * sum(mark in t for t in texts) > len(texts)]
    # In a short file, the lines of a title can be the majority.
    of_last = [mark for mark in _DELIMITERS if texts and mark in texts[-1]]
    choices = [*(of_most or of_last), SPACE]
    if "\t" in of_last or "\t" in of_most:
        return "\t"
    for place, mark in enumerate(choices[:-1]):
        if not _stands_within_cells(mark, choices[place + 1 :], texts):
            return mark
    return SPACE


def _stands_within_cells(mark: str, others: list[str], texts: list[str]) -> bool:
    """As the semicolon of SUPPA's IDs does in a CSV file, or a decimal comma between blanks."""
    start = next(place for place, text in enumerate(texts) if mark in text)
    body = texts[start:]
    if all(len(text.partition(mark)[0].split()) >= _MANY_WORDS for text in body):
        return True
    if mark == "|" and any(len(text.split()) > text.count("|") + 1 for text in body):
        return not all(" | " in text for text in body)
    if not start:
        return False
    # A header lacks the mark, but another delimiter makes a table of it and the rows.
    may_be_inner = not any(mark in _INNER_MARK.sub("", text) for text in body)
    for other in others:
        if other == SPACE and not may_be_inner:
            continue
        header_width, *widths = (_width(text, other) for text in texts[start - 1 :])
        if len(set(widths)) == 1 and widths[0] > 1 and widths[0] - header_width in (0, 1):
            return True
    return False


def _width(text: str, delimiter: str) -> int:
    return len(text.split()) if delimiter == SPACE else text.count(delimiter) + 1


def _first_filled(row: list[str]) -> int:
    return next(place for place, cell in enumerate(row) if cell)


def _filled_width(row: list[str]) -> int:
    """Its cells up to the last that is not empty."""
    return max((place + 1 for place, cell in enumerate(row) if cell), default=0)


def _is_padded_after_row_names(headings: list[str], below: list[list[str]]) -> bool:
    """A spreadsheet fills up R's short header with an empty cell at its end."""
    if len(headings) < 2 or headings[-1] or not all(headings[:-1]):
        return False
    if not all(len(row) == len(headings) and row[-1] for row in below):
        return False
    ends_in_numbers = all(looks_like_number(row[-1]) for row in below)
    return len(headings) == 2 or ends_in_numbers or counts_up([row[0] for row in below])


def _repeats(row: list[str], header: Header) -> bool:
    headings = header.headings
    return row == headings or (not headings[0] and row == headings[1:])
