"""The words that name the columns of an edge list."""

from __future__ import annotations

import re

#: How far down a header is looked for.
MOST_TITLE_ROWS = 12
_TAILS = {"source", "src", "from", "tail", "parent", "origin", "predecessor", "regulator"}
_HEADS = {"target", "tgt", "dst", "dest", "destination", "to", "head", "child", "successor", "sink"}
_WEIGHTS = {"weight", "w", "count", "value", "score", "cost", "coverage"}
_INDEXES = {"", "index", "unnamed0", "row", "no", "nr", "id", "edge", "edgeid", "arc"}
_THING = r"(?:node|vertex|gene|protein|id|name|label)"
_AFFIX = re.compile(rf"^{_THING}|{_THING}{{1,2}}$")
_NUMBERED = re.compile(rf"({_THING}|col|column|interactor|start|end|in|out)[12ab]?|[uvijxy]|v[12]")


def word(cell: str) -> str:
    return re.sub(r"[\W_]", "", cell[:100].casefold())


def ends_in(header: list[str]) -> tuple[int, int] | None:
    """The columns of the tail and the head, if the row names both.

    >>> ends_in(["", "ToNodeId", "Weight", "FromNodeId"])
    (3, 1)
    """
    words = [word(cell) for cell in header[:100]]
    # Plain "source" beats "source_name", when a table has both.
    for names in words, [_AFFIX.sub("", name) for name in words]:
        tails = [place for place, name in enumerate(names) if name in _TAILS]
        heads = [place for place, name in enumerate(names) if name in _HEADS]
        if tails and heads:
            return tails[0], heads[0]
    return None


def may_name_a_column(cell: str) -> bool:
    """Whether this is a word that a header might use, but a vertex could have too."""
    name = word(cell)
    return bool(_NUMBERED.fullmatch(name)) or _AFFIX.sub("", name) in _TAILS | _HEADS | _WEIGHTS


def weight_in(header: list[str]) -> int | None:
    return next((place for place, cell in enumerate(header) if word(cell) in _WEIGHTS), None)


def is_index(cell: str) -> bool:
    return word(cell) in _INDEXES
