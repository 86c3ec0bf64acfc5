"""How a lesson file names vertices and paths: ``s a t, s → b → t, ~a, ⟨s, t⟩``.

Commas part the items. An item is a vertex, a path, or a pair in angle brackets, which stands for
all that its first vertex reaches without passing its second. ``~a`` is the twin of a.
"""

from __future__ import annotations

import re
from collections.abc import Collection, Mapping
from itertools import pairwise
from typing import NamedTuple

from bubbles.core.words import overlined
from bubbles.core.work import PYTHON_STEP, spend
from bubbles.drawing.scene import Ends
from bubbles.formats.report import shown
from bubbles.teaching.course.fields import TextError

#: The name of the letters in which two sequences differ.
DIFFERENCE = "difference"

_TOKEN = re.compile(r'"[^"]*"|[,⟨⟩<>]|→|->|(?:(?!->)[^\s,⟨⟩<>→])+')
_TWIN = re.compile(r"(?<![\w~])~([^\W\d]\w*)")
_OPENING = "⟨", "<"
_CLOSING = "⟩", ">"
_ARROWS = "→", "->"


def with_twins(text: str) -> str:
    """
    >>> with_twins("~b is twinned, after ~10 steps")
    'b̅ is twinned, after ~10 steps'
    """
    return _TWIN.sub(lambda twin: overlined(twin[1]), text)


class Item(NamedTuple):
    names: tuple[str, ...]
    is_region: bool = False


class LitObjects(NamedTuple):
    vertices: tuple[int, ...]
    arcs: tuple[Ends, ...]


def items_of(text: str) -> list[Item]:
    """
    >>> [item.names for item in items_of('s → a t, "x y", ⟨s, t⟩')]
    [('s', 'a', 't'), ('x y',), ('s', 't')]
    """
    items: list[Item] = []
    names: list[str] = []
    is_open = False
    for token in [*_TOKEN.findall(text), ","]:
        if token in _OPENING and not names and not is_open:
            is_open = True
        elif token in _CLOSING and is_open and len(names) == 2:
            items.append(Item(tuple(names), is_region=True))
            names = []
            is_open = False
        elif token in _OPENING + _CLOSING:
            is_open = True
            break
        elif token == ",":
            if names and not is_open:
                items.append(Item(tuple(names)))
                names = []
        elif token not in _ARROWS:
            names.append(_name(token))
    if is_open or not items:
        remedy = "Write a vertex, a path such as s a t, or a pair such as ⟨s, t⟩."
        raise TextError(f"{shown(text)} names nothing", remedy, text)
    return items


def _name(token: str) -> str:
    if token[0] == token[-1] == '"' and len(token) > 1:
        return token[1:-1]
    if token[0] == "~" and len(token) > 1:
        return overlined(token[1:])
    return token


class Nameable(NamedTuple):
    """All that can be named in one picture."""

    ids: Mapping[str, int]
    arcs: Collection[Ends] = ()

    def path(self, item: Item) -> list[int]:
        """The ids of an item's names. Those of a path must be joined by arcs."""
        for name in item.names:
            if name not in self.ids:
                remedy = "Check its name. A name with a blank or a comma needs double quotes."
                raise TextError(f"the picture has no {shown(name)}", remedy, "")
        steps = [] if item.is_region else list(pairwise(item.names))
        for tail, head in steps:
            if (self.ids[tail], self.ids[head]) not in self.arcs:
                cause = f"the picture has no arc from {shown(tail)} to {shown(head)}"
                raise TextError(cause, "To name vertices one by one, put commas between.", "")
        return [self.ids[name] for name in item.names]

    def select(self, item: Item) -> LitObjects:
        path = self.path(item)
        if not item.is_region:
            return LitObjects(tuple(path), tuple(pairwise(path)))
        first, last = path
        reached = [first]
        arcs = []
        for vertex in reached:
            if vertex == last:
                continue
            spend(PYTHON_STEP * len(self.arcs))
            leaving = [arc for arc in self.arcs if arc[0] == vertex]
            reached += [head for _, head in leaving if head not in reached]
            arcs += leaving
        return LitObjects(tuple(reached), tuple(arcs))
