"""What the Enumerate page remembers about the open graph."""

from __future__ import annotations

from dataclasses import dataclass


@dataclass
class EnumerateState:
    #: The target that the list is narrowed to.
    target: int | None = None
    #: The source that was last chosen on this page. It stays on show even if it has no bubble.
    chosen_source: int | None = None
