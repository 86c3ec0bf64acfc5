"""The map's settings, which live in the session's options, so that links and workspaces keep them.

Options outlast the graph that they were set for. So those that suit one graph only, such as the
view, are stored behind a key made from its size, and count for no other.
"""

from __future__ import annotations

import math
import zlib
from dataclasses import dataclass
from typing import NamedTuple

from bubbles.drawing.graphs import is_drawn_whole
from bubbles.map.content import MOST_PATHS
from bubbles.ui.state import Session

COLOUR = "explore.colour"
SEED = "map.seed"
#: The name of the attachment that holds a table of colours, and of the colouring that it gives.
COLOUR_TABLE = "colours"
#: The columns of that table that colour and that label.
COLOUR_COLUMN = "map.colour_column"
LABEL_COLUMN = "map.label_column"
_COVERAGE, _VIEW, _SEEN, _EXACT, _MARK = (
    f"map.{name}" for name in ("coverage", "view", "seen", "exact", "mark")
)
_PATHS = [f"map.path{number}" for number in range(1, MOST_PATHS + 1)]
_LONGEST_NAME = 200


class SavedView(NamedTuple):
    """The middle of the view and its width, in the units of the map."""

    x: float
    y: float
    width: float


@dataclass
class _Turns:
    #: How often the user has asked to be taken to the selection.
    asked: int = 0


@dataclass(frozen=True)
class MapSettings:
    session: Session

    @property
    def seed(self) -> int:
        seed = self.session.options.get(SEED)
        return seed if type(seed) is int and 0 <= seed <= 10**9 else 0

    @property
    def least_coverage(self) -> float:
        numbers = _numbers(self._get(_COVERAGE))
        return max(numbers[0], 0) if numbers else 0

    def hide_below(self, coverage: float) -> None:
        self._set(_COVERAGE, str(coverage))

    @property
    def view(self) -> SavedView | None:
        """None for the whole map."""
        numbers = _numbers(self._get(self._of_layout(_VIEW)))
        is_fit = len(numbers) == 4 and numbers[0] == self.seed and numbers[3] > 0
        return SavedView(*numbers[1:]) if is_fit else None

    def keep_view(self, view: SavedView | None) -> None:
        self._set(self._of_layout(_VIEW), " ".join(map(str, (self.seed, *view))) if view else "")
        self.stay()

    @property
    def turn(self) -> str | None:
        """Names the flight to a selection that the user has not yet seen on the map, if any."""
        if self._get(self._of_layout(_SEEN)) == self._selection or not self.session.has_chosen:
            return None
        return f"{self._selection} {self.session.page_state(_Turns).asked}"

    def stay(self) -> None:
        """Keep the view as it is for the present selection."""
        self._set(self._of_layout(_SEEN), self._selection)

    def fly_to_selection(self) -> None:
        self._set(self._of_layout(_SEEN), "")
        self.session.page_state(_Turns).asked += 1

    @property
    def is_exact(self) -> bool:
        """Whether Explore shows the exact drawing of the selection, in place of the map."""
        chosen = self._get(_EXACT)
        return chosen == "yes" if chosen else self.fits_exactly

    @property
    def fits_exactly(self) -> bool:
        """Whether all of the graph is best drawn exactly. Only a map joins a segment's strands."""
        graph = self.session.graph
        return graph.mirror is None and graph.vertex_count > 0 and is_drawn_whole(graph)

    def show_exactly(self, is_exact: bool) -> None:
        self._set(_EXACT, "yes" if is_exact else "no")

    @property
    def mark(self) -> str:
        """``sites`` or ``superbubbles``, or empty if the user has not chosen."""
        return self._get(_MARK)

    def choose_mark(self, mark: str) -> None:
        self._set(_MARK, mark)

    @property
    def paths(self) -> list[str]:
        names = dict.fromkeys(self.session.options.get(option) for option in _PATHS)
        return [
            name for name in names if isinstance(name, str) and name in self.session.graph.paths
        ]

    def light_paths(self, names: list[str]) -> None:
        for option in _PATHS:
            self.session.options.pop(option, None)
        # A longer name would make the options unfit for a workspace.
        short = (name for name in names if len(name) <= _LONGEST_NAME)
        self.session.options.update(zip(_PATHS, short, strict=False))

    @property
    def _selection(self) -> str:
        session = self.session
        chosen = session.focus, session.superbubble, session.bubble and session.bubble.legs
        return str(zlib.crc32(repr(chosen).encode()))

    @property
    def _key(self) -> str:
        graph = self.session.graph
        letters = graph.names.offsets[-1] - graph.names.offsets[0]
        return f"{graph.vertex_count}/{graph.arc_count}/{letters}: "

    def _of_layout(self, name: str) -> str:
        """Version 1.0 laid out a graph without strands otherwise, so its views do not fit."""
        return name if self.session.graph.mirror is not None else f"{name}.directed"

    def _get(self, name: str) -> str:
        saved = self.session.options.get(name)
        key = self._key
        return saved.removeprefix(key) if isinstance(saved, str) and saved.startswith(key) else ""

    def _set(self, name: str, text: str) -> None:
        self.session.options[name] = self._key + text


def _numbers(text: str) -> list[float]:
    try:
        numbers = [float(word) for word in text.split()]
    except ValueError:
        return []
    return numbers if all(map(math.isfinite, numbers)) else []
