"""What the Generators page remembers about the open graph."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import NamedTuple

from bubbles.core.bubble import Bubble


class TreeChoice(NamedTuple):
    """The tree and the bubble on show."""

    tree: int
    bubble: Bubble[int] | None
    #: The session's bubble at the time. If that has changed since, the choice is out of date.
    selected: Bubble[int] | None


@dataclass
class GeneratorsState:
    #: What was last clicked in each generator, by the generator's label.
    choices: dict[str, TreeChoice] = field(default_factory=dict)
