"""A list of bubbles as JSON Lines, the way ``enumerate`` and ``generator`` write it."""

from __future__ import annotations

import json
from collections.abc import Iterator
from typing import Any

from bubbles.algorithms.generators.sums import bubble_in
from bubbles.core.bubble import Bubble
from bubbles.core.errors import NotABubbleError, UnknownVertexError
from bubbles.core.graph import Graph
from bubbles.formats.source import Source

_REMEDY = "Write the list with `bubbles enumerate FILE --format jsonl`."


def read_bubbles(source: Source, graph: Graph) -> Iterator[Bubble[int]]:
    """Yield each line's bubble, checked against the graph."""
    for number, line in source.lines():
        if not line.strip():
            continue
        try:
            record = json.loads(line)
        except (ValueError, RecursionError):
            raise source.error("this is not a line of JSON", _REMEDY, number) from None
        legs = record.get("legs") if isinstance(record, dict) else None
        if not isinstance(legs, list) or len(legs) != 2 or not all(map(_is_leg, legs)):
            raise source.error('"legs" must be two lists of names in quotes', _REMEDY, number)
        try:
            yield bubble_in(graph, *legs)
        except (NotABubbleError, UnknownVertexError) as error:
            raise source.error(str(error), "", number) from None


def _is_leg(leg: Any) -> bool:
    return isinstance(leg, list) and all(isinstance(name, str) for name in leg)
