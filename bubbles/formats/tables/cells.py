"""Lines to rows, and rows to cells: delimiters, quotes and comments."""

from __future__ import annotations

import csv
import math
import re
from collections.abc import Iterator
from functools import lru_cache
from itertools import islice
from typing import NamedTuple

from bubbles.core.errors import OptionError
from bubbles.formats.source import Source
from bubbles.formats.tables.edge_layout import ARROW, MIXED, SPACE

#: The delimiters that are tried, in order.
DELIMITERS = ("\t", ";", ",", "|", ARROW, SPACE)
#: The words by which a user names a delimiter.
NAMES = {
    "tab": "\t",
    "semicolon": ";",
    "comma": ",",
    "arrow": ARROW,
    "space": SPACE,
    "mixed": MIXED,
}
COMMENT_MARKS = ("#", "%", "//")
#: The most lines that a cell in quotes may run over.
LONGEST_QUOTE = 100

# In 1-->2+ the first dash is a strand.
_ARROW = r"<-{1,2}>|<-{1,2}|->|-->(?!.{0,200}[+-]$)|=>|[→←↔⟶]|(?<=\s)--(?=\s)"
_ARROWS = re.compile(_ARROW)
_ARROW_SIGNS = re.compile("[-=→←↔⟶]")
# A whole row such as "a - b" or "a--b", which is an undirected edge.
_DASHED_PAIR = re.compile(r"^([^\s,;]+)(?: - |--)([^\s,;>-][^\s,;]*)$")
# Its three groups hold the text within double, single and curly quotes.
_QUOTED = r'"((?:[^"]|"")*+)"' + r"|'([^']*+)'|“([^”“]*+)”"
_QUOTED_CELL = re.compile(rf"(?<![^\s,;|>→])(?:{_QUOTED})(?![^\s,;|<=→-])")
_OPENING_QUOTE = re.compile(r'(?:^|[\s,;|])"')
_MARKUP = re.compile(r"""["'“#{]|//""")
_NUMBER = re.compile(r"[-+]?(?:\d+(?:[.,]\d*)?|\.\d+)(?:[eE][-+]?\d+)?")
_MAY_GROUP_THOUSANDS = re.compile(r"[1-9]\d{0,2},\d{3}")
_NO_WEIGHT = ("", "na", "n/a", "nan", "none", "null", "-", ".")
_WEIGHT_ENTRY = re.compile(r"""['"]weight['"]: *(?:np\.\w+\()?([-+.\deE]+)""")
_DICTIONARY = re.compile(r"""(?<=[\s,;|])\{['"].*\}""")


def delimiter_named(name: str) -> str:
    """The delimiter that a user means by a word or a character."""
    if name == "\\t":
        return "\t"
    delimiter = NAMES.get(name.lower(), name)
    is_character = len(delimiter) == 1 and delimiter not in '"\r\n'
    if not is_character and delimiter not in (ARROW, MIXED):
        remedy = f"Give one character, or one of: {', '.join(NAMES)}."
        raise OptionError(f"{name!r} cannot be the delimiter. {remedy}")
    return delimiter


def name_of(delimiter: str) -> str:
    for name, known in NAMES.items():
        if known == delimiter:
            return name
    return delimiter


def is_comment(text: str) -> bool:
    return text.lstrip().startswith(COMMENT_MARKS)


def is_empty(text: str) -> bool:
    """Whether the row is one that a spreadsheet writes for no cells at all."""
    return not text.strip(" \t,;")


def rows(
    source: Source, first_line: int = 1, lines: Iterator[tuple[int, str]] | None = None
) -> Iterator[tuple[int, str]]:
    """Each line that is not blank, joined to the next ones while a quote is open.

    ``lines`` are those of the source, unless a part of them is given.
    """
    if lines is None:
        lines = source.lines()
    for line, text in lines:
        if line < first_line or not text or text.isspace():
            continue
        if '"' in text and _leaves_quote_open(text):
            for _, more in islice(lines, LONGEST_QUOTE):
                text += "\n" + more
                if _has_odd_quotes(more):
                    break
            if _has_odd_quotes(text):
                remedy = 'Close it with ", or remove it.'
                raise source.error("a quote is never closed", remedy, line)
        yield line, text


def split(text: str, delimiter: str) -> list[str]:
    """The cells of a row, trimmed and unquoted, without its comment and its empty last cells.

    >>> split('"New York", Boston ,{"weight": 2, "road": 1}  # by car', ",")
    ['New York', 'Boston', '{"weight": 2, "road": 1}']
    """
    if delimiter == MIXED:
        delimiter = own_delimiter(text) or SPACE
    if delimiter == ARROW:
        cells, _ = split_arrows(text)
        return cells
    if _MARKUP.search(text):
        cells, _ = _split_with_markup(text, delimiter)
    elif delimiter == SPACE:
        return text.split()
    else:
        cells = [cell.strip() for cell in text.split(delimiter)]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def split_data(text: str, delimiter: str) -> list[str]:
    """All cells of a row that has no arrows, comment or dictionary, trimmed and unquoted.

    >>> split_data("s #1, 'a, b',,", ",")
    ['s #1', 'a, b', '', '']
    """
    if "'" in text or "“" in text:
        text = _in_other_quotes(delimiter).sub(lambda found: quoted(_within_quotes(found)), text)
    if '"' not in text:
        cells = text.split(None if delimiter == SPACE else delimiter)
    else:
        if delimiter == SPACE:
            text = text.strip().replace("\t", " ")
        try:
            cells = next(csv.reader([text], delimiter=delimiter, skipinitialspace=True))
        except csv.Error as error:
            raise ValueError(str(error)) from None
    return [cell.strip() for cell in cells]


def split_arrows(text: str) -> tuple[list[str], list[str]]:
    """The cells of a row such as ``a -> b <- c``, and the arrows between them."""
    text = _DASHED_PAIR.sub(r"\1 -- \2", text.strip())
    return _split_with_markup(text.removesuffix(";"), ARROW)


def makes_arc(text: str, delimiter: str) -> bool:
    """Whether this delimiter makes a tail and a head of the row."""
    # What stands in quotes, or in a networkx dictionary, parts nothing.
    if _MARKUP.search(text):
        text = _QUOTED_CELL.sub("x", text)
        text = _DICTIONARY.sub("{}", text)
    if not _may_hold(text, delimiter):
        return False
    filled = [cell for cell in split(text, delimiter) if cell]
    if len(filled) < 2:
        return False
    if delimiter == ARROW:
        return True
    tail, head = filled[:2]
    if _ARROWS.search(tail) or _ARROWS.search(head):
        return False
    is_beside_other_mark = tail[-1] in ",;" or head[0] in ",;|"
    return delimiter != SPACE or not is_beside_other_mark


def own_delimiter(text: str) -> str | None:
    """The first delimiter that makes an arc of this row."""
    for delimiter in DELIMITERS:
        if makes_arc(text, delimiter):
            return delimiter
    return None


def is_number(cell: str) -> bool:
    return _NUMBER.fullmatch(cell) is not None


def as_number(cell: str) -> float:
    """The value of a cell that :func:`is_number`, with a decimal point or a decimal comma."""
    return float(cell.replace(",", "."))


def is_attributes(cell: str) -> bool:
    """Whether this is a dictionary, as networkx writes after an edge."""
    return cell == "{}" or (cell.startswith(("{'", '{"')) and cell.endswith("}"))


def weight_in(cell: str) -> float:
    """A number, or the weight in a dictionary. NaN if there is neither."""
    if cell.startswith("{"):
        entry = _WEIGHT_ENTRY.search(cell)
        cell = entry[1] if entry else ""
    return as_number(cell) if is_number(cell) else math.nan


def weight_doubt(cell: str) -> str | None:
    """What to tell the user about this weight, if anything."""
    if _MAY_GROUP_THOUSANDS.fullmatch(cell):
        return f"was read as {weight_in(cell)}. If its comma groups thousands, remove it."
    if is_number(cell) or cell.startswith(("{", "[")) or cell.lower() in _NO_WEIGHT:
        return None
    return "is not a plain number, and was left out."


def quoted(text: str) -> str:
    return '"' + text.replace('"', '""') + '"'


def unquoted(text: str) -> str:
    found = re.fullmatch(_QUOTED, text)
    return _within_quotes(found) if found else text


def _within_quotes(found: re.Match[str]) -> str:
    double, single, curly = found.groups()
    if double is not None:
        return double.replace('""', '"')
    return single or curly or ""


def _may_hold(text: str, delimiter: str) -> bool:
    """A quick look, which saves splitting most rows."""
    if delimiter == ARROW:
        return _ARROW_SIGNS.search(text) is not None
    return delimiter == SPACE or delimiter in text


def _has_odd_quotes(text: str) -> bool:
    return text.count('"') % 2 == 1


def _leaves_quote_open(text: str) -> bool:
    if not _has_odd_quotes(text):
        return False
    if is_comment(text):
        return text.startswith('# vertex: "')
    without_cells = _QUOTED_CELL.sub("x", text)
    before_comment = re.split(r"\s#\s", without_cells)[0]
    return _OPENING_QUOTE.search(before_comment) is not None


@lru_cache(maxsize=16)
def _in_other_quotes(delimiter: str) -> re.Pattern[str]:
    """A whole cell in quotes of any kind."""
    mark = re.escape(delimiter)
    return re.compile(rf"(?<![^{mark}]) *(?:{_QUOTED})(?= *(?:{mark}|$))")


class _Patterns(NamedTuple):
    quoted_cell: re.Pattern[str]
    #: Where a cell ends: at the delimiter, which is the group ``mark``, or at a comment.
    cell_end: re.Pattern[str]
    leading_blanks: re.Pattern[str]


@lru_cache(maxsize=16)
def _patterns(delimiter: str) -> _Patterns:
    mark = {SPACE: r"\s", ARROW: _ARROW}.get(delimiter, re.escape(delimiter))
    blanks = r"[^\S\t]*+" if delimiter == "\t" else r"\s*+"
    after_quote = r"(?=\s|$)" if delimiter == SPACE else rf"(?={blanks}(?:{mark}|$|#|//))"
    # "Gene #1" is a name, and so is a cell that starts with # and goes on without a blank.
    comment = r"(?<=\s)(?:#|//)(?:\s|$)|(?<= )#(?!\d)"
    return _Patterns(
        quoted_cell=re.compile(rf"(?:{_QUOTED}){after_quote}"),
        cell_end=re.compile(rf"(?P<mark>{mark})|{comment}"),
        leading_blanks=re.compile(blanks),
    )


def _split_with_markup(text: str, delimiter: str) -> tuple[list[str], list[str]]:
    """The cells of a row that may have quotes, a comment or a dictionary, and the marks between."""
    patterns = _patterns(delimiter)
    cells: list[str] = []
    marks: list[str] = []
    place = 0
    while True:
        if blanks := patterns.leading_blanks.match(text, place):
            place = blanks.end()
        if _starts_comment(text, place, is_past_arc=delimiter == SPACE and len(cells) >= 2):
            break
        if cells and text.startswith(("{'", '{"', "{}"), place) and "}" in text[place:]:
            cells.append(text[place : text.rindex("}") + 1])
            break
        if in_quotes := patterns.quoted_cell.match(text, place):
            end = patterns.cell_end.search(text, in_quotes.end())
            cells.append(_within_quotes(in_quotes))
        else:
            # A # that starts the cell belongs to its name.
            past_hash = place + 1 if text.startswith("#", place) else place
            end = patterns.cell_end.search(text, past_hash)
            stop = end.start() if end else len(text)
            cells.append(text[place:stop].strip())
        if not end or end["mark"] is None:
            break
        marks.append(end["mark"])
        place = end.end()
    return cells, marks


def _starts_comment(text: str, place: int, is_past_arc: bool) -> bool:
    if text.startswith(("# ", "// "), place):
        return True
    is_last_character = place == len(text) - 1
    return text.startswith("#", place) and (is_last_character or is_past_arc)
