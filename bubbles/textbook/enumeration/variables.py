"""The three variables of CYCLE, which the search changes and its narration reads."""

from __future__ import annotations

from dataclasses import dataclass, field
from enum import Enum

from bubbles.textbook.searching import Successors


class VertexStatus(Enum):
    #: The search may enter it.
    FREE = "free"
    #: It is on the stack, or no way from it to the goal is open.
    BLOCKED = "blocked"
    #: Its twin is on the stack, so only the swap arc may enter it.
    TWINNED = "twinned"


@dataclass
class Variables:
    status: dict[int, VertexStatus]
    #: ``waiting[w]`` is B(w): the vertices to free when w is freed.
    waiting: dict[int, list[int]]
    #: The path from s to the vertex in hand.
    stack: list[int] = field(default_factory=list)

    @classmethod
    def fresh(cls, successors: Successors) -> Variables:
        return cls(dict.fromkeys(successors, VertexStatus.FREE), {v: [] for v in successors})
