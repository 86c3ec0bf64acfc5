"""Every format, and how a file is recognised as one of them.

A format is one module and one entry in ``FORMATS``. The module has
``read(source, options) -> Parsed``. One that is also written has ``write(graph) -> Iterator[str]``
and ``losses(graph) -> list[str]``. It is imported only when a file needs it.
"""

from __future__ import annotations

import os
import re
from importlib import import_module
from types import ModuleType
from typing import TYPE_CHECKING, NamedTuple

from bubbles.core.errors import OptionError

if TYPE_CHECKING:
    from bubbles.formats.source import Source


class Format(NamedTuple):
    name: str
    title: str
    #: The module within this package, or nothing for a kind of file that holds no graph.
    module_name: str = ""
    #: A pattern that matches from the first line that is neither empty nor a comment.
    signature: str = ""
    suffixes: tuple[str, ...] = ()
    writes: bool = False
    #: What to do with a file that holds no graph.
    advice: str = ""

    @property
    def holds_graph(self) -> bool:
        return bool(self.module_name)

    @property
    def module(self) -> ModuleType:
        return import_module(f"bubbles.formats.{self.module_name}")


_EVENTS = "Give it to `bubbles events`, or to the Splicing page."
_GFA_LINE = (
    r"(?:H[\t ]+\w\w:[AifZJHB]:"
    r"|S[\t ]+\S+[\t ]+(?:\d+[\t ]+)?(?:\*|[ACGTUNacgtun][A-Za-z=.]*)(?:[\t ]*$|[\t ]+\w\w:\w:)"
    r"|[LJC][\t ]+\S+[\t ]+[+-][\t ]+\S+[\t ]+[+-]"
    r"|[EG]\t\S+\t\S+[+-]\t\S+[+-]\t|P\t\S+\t\S+[+-](?:\t|$)|W(?:\t\S+){5}\t[<>])"
)

# The first signature that matches decides. What none matches is a table of some kind.
FORMATS = (
    Format(
        "gfa",
        "GFA",
        "gfa",
        rf"(?:[A-Za-z](?:\t.*)?\n+|#.*\n+)*?{_GFA_LINE}",
        (".gfa", ".gfa1", ".gfa2", ".rgfa"),
        True,
    ),
    Format(
        "edges",
        "edge list",
        "tables.edges",
        "",
        (".tsv", ".txt", ".el", ".edges", ".edgelist"),
        True,
    ),
    Format(
        "annotation",
        "a gene annotation",
        signature=r"(?:(?:track|browser) .*\n)*(?:[^\t\n]*\t){3}\d+\t\d+\t[^\t\n]*\t[-+.?]\t[012.]\t",
        advice=_EVENTS,
    ),
    Format(
        "reads",
        "a file of sequences with no links",
        signature=r">.*\n+[A-Za-z*-]+$|@.*\n[A-Za-z.]*\n\+",
        advice=_EVENTS,
    ),
    Format(
        "junctions",
        "a table of splice junctions",
        signature=r"\S+\t\d+\t\d+\t[012]\t[0-6]\t[01](?:\t\d+){3}$",
        advice=_EVENTS,
    ),
)
READABLE = tuple(entry.name for entry in FORMATS if entry.holds_graph)
WRITABLE = tuple(entry.name for entry in FORMATS if entry.writes)


def named(name: str, among: tuple[str, ...] = READABLE) -> Format:
    if name not in among:
        raise OptionError(f"There is no format {name!r} here. Use one of: {', '.join(among)}.")
    return next(entry for entry in FORMATS if entry.name == name)


def by_suffix(name: str) -> Format | None:
    suffix = os.path.splitext(name)[1].lower()
    return next((entry for entry in FORMATS if suffix in entry.suffixes), None)


def detect(source: Source) -> Format:
    """The format that the content shows. The file's name counts only where that leaves doubt."""
    body = re.sub(r"\A(?:\s+|#.*)*+", "", source.head)
    for entry in FORMATS:
        if entry.signature and re.match(entry.signature, body, re.MULTILINE):
            return entry
    return by_suffix(source.plain_name) or named("edges")
