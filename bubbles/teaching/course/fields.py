"""Checked access to the tables of a TOML file, with the line of whatever is wrong."""

from __future__ import annotations

import re
import tomllib
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from difflib import get_close_matches
from typing import Any, NamedTuple, TypeAlias, TypeVar

from bubbles.core.errors import BubblesError, InputError
from bubbles.formats.report import shown

T = TypeVar("T")
#: The way from the top of a file to a value, as in ``("stop", 2, "run", "source")``.
KeyPath: TypeAlias = tuple[str | int, ...]

_LARGEST_SEED = 2**31
_KINDS = {
    str: "a text in quotes",
    int: "a whole number",
    bool: "true or false",
    list: "a list in brackets",
    dict: "a table",
}
#: How ``tomllib`` words an error.
_PLACE = re.compile(
    r"(?P<cause>.*) \(at (?:line (?P<line>\d+), column \d+|end of document)\)", re.DOTALL
)
#: Only a line with one of these can end a value of several lines.
_CLOSER = re.compile(r"\"\"\"|'''|\]")
# Finding a key's line parses statements again and again. It gives up after this many characters.
_MOST_REPARSED = 20_000_000


class TextError(BubblesError):
    """A mistake within a text. ``quoted`` is the piece at fault, by which its line is found."""

    def __init__(self, cause: str, remedy: str, quoted: str) -> None:
        super().__init__(cause, remedy, quoted)
        self.cause = cause
        self.remedy = remedy
        self.quoted = quoted


@dataclass(frozen=True)
class Fields:
    """One table of a file.

    >>> top = Fields.parse('[[stop]]\\ntitle = "A"\\n[[stop]]\\n\\ntitle = 2', "my.toml")
    >>> top.tables("stop")[1].required("title", str)
    Traceback (most recent call last):
    bubbles.core.errors.InputError: my.toml, line 5: title must be a text in quotes.
    """

    values: dict[str, Any]
    path: KeyPath
    document: str
    file: str

    @classmethod
    def parse(cls, document: str, file: str) -> Fields:
        try:
            return cls(tomllib.loads(document), (), document, file)
        except tomllib.TOMLDecodeError as error:
            raise _syntax_error(str(error), document, file) from None
        except (RecursionError, ValueError):
            cause = "a value is too long, or nested too deeply, to be read"
            raise InputError(cause, "", file, _first_open_line(document)) from None

    def __contains__(self, key: str) -> bool:
        return key in self.values

    def get(self, key: str, kind: type[T], default: T) -> T:
        value = self.values.get(key, default)
        if type(value) is not kind:
            raise self.error(f"{key} must be {_KINDS[kind]}", key=key)
        return value

    def required(self, key: str, kind: type[T]) -> T:
        if key not in self:
            raise self.error(f"{key} is missing", f"Add {key} = …, with {_KINDS[kind]}.")
        value = self.get(key, kind, kind())
        if isinstance(value, str) and not value.strip():
            raise self.error(f"{key} is empty", key=key)
        return value

    def number(self, key: str, default: int, least: int, most: int) -> int:
        value = self.get(key, int, default)
        if not least <= value <= most:
            raise self.error(f"{key} must lie between {least:,} and {most:,}", key=key)
        return value

    def seed(self, default: int) -> int:
        return self.number("seed", default, 0, _LARGEST_SEED)

    def choice(self, key: str, choices: Collection[str], default: str | None = None) -> str:
        if default is not None and key not in self:
            return default
        value = self.required(key, str)
        if value not in choices:
            raise self.error(f"there is no {key} {shown(value)}", suggestion(value, choices), key)
        return value

    def texts(self, key: str) -> list[str]:
        items = self.get(key, list, [])
        if not all(isinstance(item, str) for item in items):
            raise self.error(f"each item of {key} must be {_KINDS[str]}", key=key)
        return items

    def table(self, key: str) -> Fields:
        return Fields(self.get(key, dict, {}), (*self.path, key), self.document, self.file)

    def tables(self, key: str) -> list[Fields]:
        """The tables under ``[[key]]``, or the one under ``[key]``."""
        items = self.values.get(key, [])
        if isinstance(items, dict):
            return [self.table(key)]
        if not isinstance(items, list) or not all(isinstance(item, dict) for item in items):
            header = ".".join(part for part in (*self.path, key) if isinstance(part, str))
            raise self.error(f"{key} must be a table", f"Begin it with [[{header}]].", key)
        return [
            Fields(item, (*self.path, key, index), self.document, self.file)
            for index, item in enumerate(items)
        ]

    def allow(self, *keys: str) -> None:
        """Refuse any other key, since a misspelt one would silently do nothing."""
        for key in self.values:
            if key not in keys:
                raise self.error(f"{shown(key)} has no meaning here", suggestion(key, keys), key)

    def error(self, cause: str, remedy: str = "", key: str = "", quoted: str = "") -> InputError:
        """An error at a key, or at the table's header. ``quoted`` picks a line of a long value."""
        path = (*self.path, key) if key in self else self.path
        return InputError(cause, remedy, self.file, _line_of(self.document, path, quoted))

    @contextmanager
    def blaming(self, key: str = "") -> Iterator[None]:
        """Give the line of this key to any error of the block that has no place yet."""
        try:
            yield
        except TextError as error:
            raise self.error(error.cause, error.remedy, key, error.quoted) from None
        except InputError as error:
            if error.file:
                raise
            raise self.error(error.cause, error.remedy, key) from None
        except BubblesError as error:
            raise self.error(str(error), key=key) from None


def suggestion(word: str, choices: Collection[str]) -> str:
    if close := get_close_matches(word[:100], choices, 1, 0.7):
        return f"Did you mean {close[0]}?"
    return f"Choose from {', '.join(list(choices)[:30])}." if choices else "There are none."


def _syntax_error(message: str, document: str, file: str) -> InputError:
    place = _PLACE.fullmatch(message)
    cause = place["cause"] if place else message
    line = int(place["line"]) if place and place["line"] else _first_open_line(document)
    text = document.split("\n")[line - 1] if line else ""
    return InputError(f"this is not valid TOML ({cause})", _toml_remedy(cause, text), file, line)


def _toml_remedy(cause: str, line: str) -> str:
    if "Unescaped" in cause or "hex value" in cause:
        return "Put a text with a backslash between ''' and '''."
    if "Cannot declare" in cause:
        return "A table that comes more than once needs double brackets, as in [[stop]]."
    if re.search(r"[=\[,]\s*[“”‘’„]", line):
        return 'Use straight quotes ("), where a word processor has put curly ones.'
    if "\N{NO-BREAK SPACE}" in line:
        return "This line has a no-break space. Type a plain one in its place."
    return "A lesson is a TOML file: check the quotes and brackets here and just above."


# Where things stand in the file. ``tomllib`` gives values without their places.


class _Statement(NamedTuple):
    """A header or an assignment."""

    first_line: int
    lines: list[str]
    #: What it means on its own, or None if it never parses.
    meaning: dict[str, Any] | None

    @property
    def is_header(self) -> bool:
        return self.lines[0].lstrip().startswith("[")


def _statements(document: str) -> Iterator[_Statement]:
    """A statement is the shortest run of lines that parses."""
    pending: list[str] = []
    first_line = 1
    budget = _MOST_REPARSED
    for number, line in enumerate(document.split("\n"), 1):
        pending.append(line)
        if len(pending) > 1 and not _CLOSER.search(line):
            continue
        text = "\n".join(pending)
        budget -= len(text)
        if budget < 0:
            break
        try:
            meaning = tomllib.loads(text)
        except (ValueError, RecursionError):
            continue
        if meaning:
            yield _Statement(first_line, pending, meaning)
        pending = []
        first_line = number + 1
    if pending:
        yield _Statement(first_line, pending, None)


def _first_open_line(document: str) -> int | None:
    """The line of the first statement that never parses, such as a text that is never closed."""
    for statement in _statements(document):
        if statement.meaning is None:
            return statement.first_line
    return None


def _line_of(document: str, path: KeyPath, quoted: str) -> int:
    """The line of the first statement that says the most of ``path``."""
    table: KeyPath = ()
    last_index: dict[KeyPath, int] = {}
    best = _Statement(1, [""], None)
    best_depth = 0
    for statement in _statements(document):
        if statement.is_header:
            table = _table_opened(statement.meaning, last_index)
            depth = _shared_depth(path, table, None)
        else:
            depth = _shared_depth(path, table, statement.meaning)
        if depth > best_depth:
            best = statement
            best_depth = depth
    return best.first_line + _offset_of(quoted, best.lines)


def _table_opened(header: Any, last_index: dict[KeyPath, int]) -> KeyPath:
    """The path of a header. ``last_index`` keeps count of the tables of each ``[[array]]``."""
    table: KeyPath = ()
    while isinstance(header, dict) and header:
        ((key, header),) = header.items()
        table += (key,)
        if isinstance(header, list):
            last_index[table] = last_index.get(table, -1) + 1
        if table in last_index:
            table += (last_index[table],)
    return table


def _offset_of(quoted: str, lines: list[str]) -> int:
    """The line that is just this text, or else the first that holds its start, or else 0."""
    if not quoted:
        return 0
    for offset, line in enumerate(lines):
        if line.strip() == quoted:
            return offset
    start = quoted.split("\n")[0]
    for offset, line in enumerate(lines):
        if start in line:
            return offset
    return 0


def _shared_depth(path: KeyPath, table: KeyPath, value: Any) -> int:
    """How many steps of ``path`` lead into ``table``, and on into the value assigned there."""
    for depth, step in enumerate(path):
        if depth < len(table):
            if table[depth] != step:
                return depth
        elif isinstance(value, dict) and step in value:
            value = value[step]
        elif isinstance(value, list) and isinstance(step, int):
            value = value[int(step)]
        else:
            return depth
    return len(path)
