"""Lines to rows, and rows to cells: delimiters, quotes and comments."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from functools import lru_cache

from bubbles.core.errors import OptionError
from bubbles.formats.source import Source
from bubbles.formats.tables.edge_layout import ARROW, MIXED, SPACE

#: The delimiters that are tried, in order.
DELIMITERS = ("\t", ";", ",", "|", ARROW, SPACE)
NAMES = {
    "tab": "\t",
    "semicolon": ";",
    "comma": ",",
    "arrow": ARROW,
    "space": SPACE,
    "mixed": MIXED,
}
COMMENT_MARKS = ("#", "%", "//")

# In 1-->2+ the first dash is a strand.
_ARROW = r"<-{1,2}>|<-{1,2}|->|-->(?!.{0,200}[+-]$)|=>|[→←↔⟶]|(?<=\s)--(?=\s)"
ARROWS = re.compile(_ARROW)
_ARROW_SIGNS = re.compile("[-=→←↔⟶]")
_DASH = re.compile(r"^([^\s,;]+)(?: - |--)([^\s,;>-][^\s,;]*)$")
_QUOTED = r'"((?:[^"]|"")*+)"' + r"|'([^']*+)'|“([^”“]*+)”"
_MASKED = re.compile(rf"(?<![^\s,;|>→])(?:{_QUOTED})(?![^\s,;|<=→-])")
_OPEN_QUOTE = re.compile(r'(?:^|[\s,;|])"')
_NEEDS_CARE = re.compile(r"""["'“#{]|//""")
_NUMBER = re.compile(r"[-+]?(?:\d+(?:[.,]\d*)?|\.\d+)(?:[eE][-+]?\d+)?")
_MAY_GROUP_THOUSANDS = re.compile(r"[1-9]\d{0,2},\d{3}")
_NO_WEIGHT = "", "na", "n/a", "nan", "none", "null", "-", "."
_WEIGHT = re.compile(r"""['"]weight['"]: *(?:np\.\w+\()?([-+.\deE]+)""")
_DICTIONARY = re.compile(r"""(?<=[\s,;|])\{['"].*\}""")
#: In lines.
LONGEST_QUOTE = 100


def delimiter_named(name: str) -> str:
    delimiter = NAMES.get(name.lower(), "\t" if name == "\\t" else name)
    if delimiter not in (ARROW, MIXED) and (len(delimiter) != 1 or delimiter in '"\r\n'):
        remedy = f"Give one character, or one of: {', '.join(NAMES)}."
        raise OptionError(f"{name!r} cannot be the delimiter. {remedy}")
    return delimiter


def name_of(delimiter: str) -> str:
    return next((name for name, known in NAMES.items() if known == delimiter), delimiter)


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
    lines = source.lines() if lines is None else lines
    for line, text in lines:
        if line < first_line or not text or text.isspace():
            continue
        if '"' in text and _leaves_quote_open(text):
            for _, (_, more) in zip(range(LONGEST_QUOTE), lines, strict=False):
                text += "\n" + more
                if more.count('"') % 2:
                    break
            if text.count('"') % 2:
                raise source.error(
                    "a quote is never closed", 'Close it with ", or remove it.', line
                )
        yield line, text


def split(text: str, delimiter: str) -> list[str]:
    """The cells of a row, trimmed and unquoted, without its comment and its empty last cells.

    >>> split('"New York", Boston ,{"weight": 2, "road": 1}  # by car', ",")
    ['New York', 'Boston', '{"weight": 2, "road": 1}']
    """
    if delimiter == MIXED:
        delimiter = own_delimiter(text) or SPACE
    if delimiter == ARROW:
        return split_arrows(text)[0]
    if _NEEDS_CARE.search(text):
        cells = _split_with_care(text, delimiter)[0]
    elif delimiter == SPACE:
        return text.split()
    else:
        cells = [cell.strip() for cell in text.split(delimiter)]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def split_arrows(text: str) -> tuple[list[str], list[str]]:
    """The cells of a row such as ``a -> b <- c``, and the arrows between them."""
    text = _DASH.sub(r"\1 -- \2", text.strip()).removesuffix(";")
    return _split_with_care(text, ARROW)


def parts(text: str, delimiter: str) -> bool:
    """Whether this delimiter makes a tail and a head of the row."""
    plain = _MASKED.sub("x", text) if _NEEDS_CARE.search(text) else text
    # The commas of a networkx dictionary part nothing.
    plain = _DICTIONARY.sub("{}", plain) if "{" in plain else plain
    if delimiter != SPACE and not (
        _ARROW_SIGNS.search(plain) if delimiter == ARROW else delimiter in plain
    ):
        return False
    cells = [cell for cell in split(plain, delimiter) if cell][:2]
    if len(cells) < 2 or delimiter == ARROW:
        return len(cells) == 2
    if any(ARROWS.search(cell) for cell in cells):
        return False
    return delimiter != SPACE or not (cells[0][-1] in ",;" or cells[1][0] in ",;|")


def own_delimiter(text: str) -> str | None:
    return next((delimiter for delimiter in DELIMITERS if parts(text, delimiter)), None)


def is_number(cell: str) -> bool:
    return _NUMBER.fullmatch(cell) is not None


def is_attributes(cell: str) -> bool:
    """Whether this is a dictionary, as networkx writes after an edge."""
    return cell == "{}" or (cell.startswith(("{'", '{"')) and cell.endswith("}"))


def weight_in(cell: str) -> float:
    if cell.startswith("{"):
        cell = found[1] if (found := _WEIGHT.search(cell)) else ""
    return float(cell.replace(",", ".")) if is_number(cell) else math.nan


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
    return _content(found) if found else text


def _content(found: re.Match[str]) -> str:
    return found[1].replace('""', '"') if found[1] is not None else found[2] or found[3] or ""


def _leaves_quote_open(text: str) -> bool:
    if text.count('"') % 2 == 0:
        return False
    if is_comment(text):
        return text.startswith('# vertex: "')
    return _OPEN_QUOTE.search(re.split(r"\s#\s", _MASKED.sub("x", text))[0]) is not None


@lru_cache(maxsize=16)
def _patterns(delimiter: str) -> tuple[re.Pattern[str], ...]:
    """For a quoted cell; for where an unquoted one ends; and for the blanks before a cell."""
    mark = {SPACE: r"\s", ARROW: _ARROW}.get(delimiter, re.escape(delimiter))
    blanks = r"[^\S\t]*+" if delimiter == "\t" else r"\s*+"
    after = r"(?=\s|$)" if delimiter == SPACE else rf"(?={blanks}(?:{mark}|$|#|//))"
    # "Gene #1" is a name, and so is a cell that starts with # and goes on without a blank.
    comment = r"(?<=\s)(?:#|//)(?:\s|$)|(?<= )#(?!\d)"
    ends = re.compile(rf"(?P<mark>{mark})|{comment}")
    return re.compile(rf"(?:{_QUOTED}){after}"), ends, re.compile(blanks)


def _split_with_care(text: str, delimiter: str) -> tuple[list[str], list[str]]:
    quotes, ends, blanks = _patterns(delimiter)
    cells: list[str] = []
    marks: list[str] = []
    place = 0
    while True:
        place = skipped.end() if (skipped := blanks.match(text, place)) else place
        if text.startswith(("# ", "// "), place) or text[place : place + 2] == "#":
            break
        if delimiter == SPACE and len(cells) >= 2 and text.startswith("#", place):
            break
        if cells and text.startswith(("{'", '{"', "{}"), place) and "}" in text[place:]:
            cells.append(text[place : text.rindex("}") + 1])
            break
        in_quotes = quotes.match(text, place)
        after = in_quotes.end() if in_quotes else place + text.startswith("#", place)
        end = ends.search(text, after)
        cells.append(
            _content(in_quotes) if in_quotes else text[place : end and end.start()].strip()
        )
        if not end or end["mark"] is None:
            break
        marks.append(end["mark"])
        place = end.end()
    return cells, marks
