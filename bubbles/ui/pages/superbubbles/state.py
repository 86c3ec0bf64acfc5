"""What the Superbubbles page remembers about the open graph."""

from __future__ import annotations

from dataclasses import dataclass

from bubbles.core.regions import Region
from bubbles.drawing.intervals import Window


@dataclass
class SuperbubblesState:
    #: The stretch of the DFS order that is in view, once the user has moved it.
    window: Window | None = None
    #: The vertex last clicked that lies in no superbubble.
    outside: int | None = None
    #: The stretch of the reference that is in view, and the site that was chosen when it was set.
    stretch: Region | None = None
    stretch_site: int | None = None
    #: The text in Find, the place that the list of sites is cut to, and what went wrong.
    asked: str = ""
    found: Region | None = None
    remark: str = ""
