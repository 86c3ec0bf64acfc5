"""How a graph is being looked at: its layout, the pages' options, and the selection."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from itertools import pairwise
from typing import Any, NamedTuple, TypeAlias

from bubbles.core.bubble import Bubble
from bubbles.core.errors import InputError, NotABubbleError, UnknownVertexError
from bubbles.core.graph import Graph

Option: TypeAlias = str | int | float | bool | None
Point: TypeAlias = tuple[float, float]

_MOST_OPTIONS = 200
_LONGEST_OPTION = 1000
_FARTHEST = 1e6
_FAULTS = TypeError, ValueError, OverflowError, UnknownVertexError


class View(NamedTuple):
    source: int | None = None
    bubble: Bubble[int] | None = None
    #: Its entrance and exit.
    superbubble: tuple[int, int] | None = None
    #: The vertices around which a big graph is drawn.
    focus: tuple[int, ...] = ()
    positions: Mapping[int, Point] = {}
    options: Mapping[str, Option] = {}
    #: The texts of files that were given beside the graph, by their use, such as ``colours``.
    attachments: Mapping[str, str] = {}
    #: The steps of the walk that is being spelled.
    walk: tuple[int, ...] = ()
    #: The vertices that are selected for a repair. Of a segment, one strand is enough.
    selected: tuple[int, ...] = ()

    def to_json(self, graph: Graph) -> dict[str, Any]:
        """The view as JSON data, with vertices by name."""
        names = graph.names
        names_of = graph.names_of
        saved: dict[str, Any] = {
            "source": None if self.source is None else names[self.source],
            "bubble": self.bubble and [names_of(leg) for leg in self.bubble.legs],
            "superbubble": self.superbubble and names_of(self.superbubble),
            "focus": names_of(self.focus),
            "positions": {names[vertex]: list(at) for vertex, at in self.positions.items()},
            "options": dict(self.options),
        }
        if self.attachments:
            saved["attachments"] = dict(self.attachments)
        if self.walk:
            saved["walk"] = names_of(self.walk)
        if self.selected:
            saved["selected"] = names_of(self.selected)
        return saved

    @classmethod
    def from_json(cls, graph: Graph, saved: object, *, lenient: bool = False) -> View:
        """A view from data that may come from anywhere. ``lenient`` leaves out what does not fit.

        >>> View.from_json(Graph.from_arcs(["st"]), {"source": "t"}).source
        1
        """
        if not isinstance(saved, Mapping):
            raise InputError("the saved view is not a JSON object", "Save it again.")
        parts = {}
        for part, read in _PARTS.items():
            try:
                if saved.get(part) is not None:
                    parts[part] = read(graph, saved[part])
            except _FAULTS as error:
                if not lenient:
                    cause = f'the saved "{part}" does not fit the graph'
                    remedy = f"{str(error)[:300].rstrip('.')}. Correct it, or save it again."
                    raise InputError(cause, remedy) from None
        return cls(**parts)


def point(saved: Any) -> Point:
    if type(saved) is not list or len(saved) != 2 or {*map(type, saved)} - {int, float}:
        raise TypeError("A position must be two numbers")
    if not math.hypot(*saved) < _FARTHEST:
        raise ValueError("A position is out of range")
    return float(saved[0]), float(saved[1])


def _vertices(graph: Graph, names: Any) -> tuple[int, ...]:
    if not isinstance(names, list) or not all(isinstance(name, str) for name in names):
        raise TypeError("Vertices must be given by name")
    return tuple(map(graph.vertex, names))


def _pair(saved: Any, what: str) -> list[Any]:
    if not isinstance(saved, list) or len(saved) != 2:
        raise TypeError(f"It must be a list of {what}")
    return saved


def _bubble(graph: Graph, saved: Any) -> Bubble[int]:
    legs = [_vertices(graph, leg) for leg in _pair(saved, "two legs")]
    Bubble.checked(*saved)
    if any(graph.arc(*ends) is None for leg in legs for ends in pairwise(leg)):
        raise NotABubbleError("A leg uses an arc that the graph lacks")
    return Bubble(*legs)


def _walk(graph: Graph, saved: Any) -> tuple[int, ...]:
    steps = _vertices(graph, saved)
    if any(graph.arc(*ends) is None for ends in pairwise(steps)):
        raise ValueError("The walk uses an arc that the graph lacks")
    return steps


def _positions(graph: Graph, saved: Any) -> dict[int, Point]:
    if not isinstance(saved, Mapping):
        raise TypeError("It must give a position for each name")
    return {graph.vertex(name): point(at) for name, at in saved.items()}


def _options(_: Graph, saved: Any) -> dict[str, Option]:
    is_few = isinstance(saved, Mapping) and len(saved) <= _MOST_OPTIONS
    if not is_few or not all(_is_option(name, value) for name, value in saved.items()):
        raise TypeError("Options must be a few short texts, numbers or truth values")
    return dict(saved)


def _attachments(_: Graph, saved: Any) -> dict[str, str]:
    if not isinstance(saved, Mapping) or not all(isinstance(t, str) for t in saved.values()):
        raise TypeError("Attachments must be texts, each with a name")
    return dict(saved)


def _is_option(name: str, value: object) -> bool:
    if not isinstance(value, Option) or (isinstance(value, float) and not math.isfinite(value)):
        return False
    return len(f"{name}{value}".encode()) <= _LONGEST_OPTION


_PARTS: dict[str, Callable[[Graph, Any], Any]] = {
    "source": lambda graph, name: _vertices(graph, [name])[0],
    "bubble": _bubble,
    "superbubble": lambda graph, ends: _vertices(graph, _pair(ends, "an entrance and an exit")),
    "focus": _vertices,
    "positions": _positions,
    "options": _options,
    "attachments": _attachments,
    "walk": _walk,
    "selected": _vertices,
}
