"""What the Graph page remembers about the open graph."""

from __future__ import annotations

from dataclasses import dataclass


@dataclass
class GraphState:
    #: The name of the random graph that the user has asked for.
    wanted_random: str | None = None
    #: Whether the open graph is a random one, which then follows its controls.
    is_random: bool = False
