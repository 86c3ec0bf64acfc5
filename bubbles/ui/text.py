"""Users' text, made safe for the places where the app shows or saves it."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from typing import Any

from bubbles.core.graph import Graph
from bubbles.core.labels import label_of
from bubbles.formats.records import CELL_BREAKS, tsv_line

_PUNCTUATION = re.compile(r"[!-/:-@\[-`{-~]")
# Streamlit finds links, emoji and arrows even in escaped text, but not across a word joiner.
_SPOTTED = re.compile(r"(?<=[:@])(?=\S)|(?<=www)(?=\.)|(?<=[-<>~])(?=[-=>])", re.IGNORECASE)
_WORD_JOINER = "\u2060"
_HARMLESS = re.compile(r"[-+][0-9.]*")
_FORMULA = re.compile(r"\s*[=+\-@＝＋－＠]|[\t\r]")
_LONGEST_PATH = 14


def plain(text: object) -> str:
    r"""Markdown that shows exactly this text, for labels, captions and messages.

    >>> print(plain("*a* <b>"))
    \*a\* \<b\>
    """
    line = _SPOTTED.sub(_WORD_JOINER, re.sub(r"[\r\n]+", " ", str(text)))
    return _PUNCTUATION.sub(r"\\\g<0>", line.encode(errors="replace").decode())


def spreadsheet_cell(value: Any) -> Any:
    """The value, with an apostrophe before text that a spreadsheet would run as a formula.

    >>> spreadsheet_cell("=1+1"), spreadsheet_cell(-1)
    ("'=1+1", -1)
    """
    return f"'{value}" if isinstance(value, str) and _FORMULA.match(value) else value


def spreadsheet_tsv(rows: Iterable[Iterable[Any]]) -> str:
    """Tab-separated text in which no cell is a formula. A number or a strand's sign is none.

    >>> spreadsheet_tsv([["=1+1+", "-", "-12", "a\\tb"]])
    '\\'=1+1+\\t-\\t-12\\t"a\\tb"\\n'
    """
    # A spreadsheet may take a quote anywhere in a cell for the start of a quoted text.
    breaks = CELL_BREAKS + '"'
    return "".join(tsv_line(map(_spreadsheet_text, row), breaks) + "\n" for row in rows)


def _spreadsheet_text(value: Any) -> str:
    if value is None:
        return ""
    if _HARMLESS.fullmatch(str(value)):
        return str(value)
    return str(spreadsheet_cell(value))


def file_name(name: str, ending: str) -> str:
    """A harmless name for a download, after the name of its graph.

    >>> file_name("../my graph.gfa.gz", "-bubbles.csv")
    'my_graph-bubbles.csv'
    """
    stem = re.sub(r"(\.[A-Za-z][A-Za-z0-9]{0,6}){1,2}$", "", name)
    return (re.sub(r"[^\w.-]+", "_", stem).strip("._-")[:80] or "graph") + ending


def and_more(count: int) -> str:
    """What follows the last listed case of a kind, if some are not listed."""
    return f" (And {count:,} more.)" if count > 0 else ""


def path_text(graph: Graph, path: Sequence[int], whole: bool = False) -> str:
    """A path as pictures label it, without the middle of a long one. ``whole`` gives all names."""
    if whole:
        return " → ".join(graph.names_of(path))
    if len(path) <= _LONGEST_PATH:
        return " → ".join(_labels_of(graph, path))
    gap = f"({len(path) - 8:,} more)"
    return " → ".join([*_labels_of(graph, path[:4]), gap, *_labels_of(graph, path[-4:])])


def _labels_of(graph: Graph, vertices: Sequence[int]) -> list[str]:
    return [label_of(graph, vertex) for vertex in vertices]


def name_with_label(graph: Graph, vertex: int) -> str:
    """Its name, with the label that the pictures show in its place."""
    name = graph.names[vertex]
    label = label_of(graph, vertex)
    return name if label == name else f"{name} ({label})"
