"""What the Explore page remembers about the open graph."""

from __future__ import annotations

from dataclasses import dataclass

from bubbles.map.folding import Place

#: The option that says what clicks on the map are for, and its values.
MODE = "explore.mode"
LOOK = "Look"
REPAIR = "Repair"
WALK = "Walk"


@dataclass
class ExploreState:
    #: Whether the sites of this graph have been listed before.
    has_opened: bool = False
    #: What the Find box holds, and the text to whose first hit the map has moved.
    find: str = ""
    searched: str = ""
    #: The chosen row of the hits, and of the legs.
    hit: int | None = None
    leg: int = 0
    #: Where clicks have led in the exact drawing, and the focus with which that holds.
    place: Place | None = None
    place_focus: tuple[int, ...] = ()
    #: What there is to say about the last table of colours, and whether it was refused.
    colour_note: str = ""
    is_colour_fault: bool = False
