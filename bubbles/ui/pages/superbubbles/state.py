"""What the Superbubbles page remembers about the open graph."""

from __future__ import annotations

from dataclasses import dataclass

from bubbles.drawing.intervals import Window


@dataclass
class SuperbubblesState:
    #: The stretch of the DFS order that is in view, once the user has moved it.
    window: Window | None = None
    #: The vertex last clicked that lies in no superbubble.
    outside: int | None = None
