"""What the search for superbubbles and its narration both speak of."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

#: The two artificial vertices, before and after all others. The paper calls them source and sink.
ORIGIN = -1
SINK = -2


class Superbubble(NamedTuple):
    entrance: int
    exit: int
    vertices: frozenset[int]
    #: Whether an arc leads from the exit back to the entrance.
    weak: bool


@dataclass
class Exit:
    """A candidate exit, on the stack of the scan."""

    position: int
    #: The least OutParent from its position back to the next exit above it, or to the scan.
    least: float
