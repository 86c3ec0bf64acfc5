"""Where things stand in a TOML file. ``tomllib`` gives values without their places."""

from __future__ import annotations

import re
import tomllib
from collections.abc import Iterator
from typing import Any, TypeAlias

#: The way from the top of a file to a value, as in ``("stop", 2, "run", "source")``.
KeyPath: TypeAlias = tuple[str | int, ...]
# Finding a key's line parses statements again and again. It gives up after this many characters.
_MOST_REPARSED = 20_000_000


def _statements(document: str) -> Iterator[tuple[int, list[str], dict[str, Any] | None]]:
    """Each header or assignment: its first line's number, its lines, and what it alone means.

    A statement is the shortest run of lines that parses. One that never does comes with None.
    """
    pending: list[str] = []
    first, budget = 1, _MOST_REPARSED
    for number, line in enumerate(document.split("\n"), 1):
        pending.append(line)
        if len(pending) > 1 and not re.search(r"\"\"\"|'''|\]", line):
            continue
        text = "\n".join(pending)
        if (budget := budget - len(text)) < 0:
            break
        try:
            meaning = tomllib.loads(text)
        except (ValueError, RecursionError):
            continue
        if meaning:
            yield first, pending, meaning
        pending, first = [], number + 1
    if pending:
        yield first, pending, None


def first_open_line(document: str) -> int | None:
    """The line of the first statement that never parses, such as a text that is never closed."""
    return next((line for line, _, meaning in _statements(document) if meaning is None), None)


def line_of(document: str, path: KeyPath, quoted: str) -> int:
    """The line of the first statement that says the most of ``path``."""
    table: KeyPath = ()
    latest: dict[KeyPath, int] = {}  # For each array of tables, the index of its last one so far.
    depth, line, lines = 0, 1, [""]
    for first, statement, meaning in _statements(document):
        if statement[0].lstrip().startswith("["):
            table, value = (), meaning
            while isinstance(value, dict) and value:
                ((key, value),) = value.items()
                table += (key,)
                if isinstance(value, list):
                    latest[table] = latest.get(table, -1) + 1
                table += (latest[table],) if table in latest else ()
            meaning = None
        if (reached := _shared_depth(path, table, meaning)) > depth:
            depth, line, lines = reached, first, statement
    whole = [at for at, text in enumerate(lines) if text.strip() == quoted]
    within = [at for at, text in enumerate(lines) if quoted.split("\n")[0] in text]
    return line + [*whole, *within, 0][0] if quoted else line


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
