"""What the Draw page remembers about the open graph. The drawings outlast that graph."""

from __future__ import annotations

from dataclasses import dataclass


@dataclass
class DrawState:
    #: Whether the user has asked for the full count of a dense drawing's bubbles.
    counts_all: bool = False
