"""The step-through player, for notebooks and scripts."""

from __future__ import annotations

import os
from collections.abc import Sequence
from html import escape
from pathlib import Path
from typing import TYPE_CHECKING, Any

from bubbles.api.graphs import as_graph
from bubbles.core.bubble import Bubble
from bubbles.teaching.player import files
from bubbles.teaching.player.choices import options_by_name
from bubbles.teaching.player.page import to_html
from bubbles.teaching.player.show import Show, prepare

if TYPE_CHECKING:
    from bubbles.drawing.palette import Theme


class Animation:
    """A run of an algorithm. As the last value of a notebook's cell, it plays there."""

    def __init__(self, show: Show) -> None:
        self._show = show

    def __len__(self) -> int:
        return self._show.length

    @property
    def sentences(self) -> list[str]:
        """The narration of each step. With a variant, it is the variant's."""
        return [step.sentence for step in self._show.traces[-1].steps]

    @property
    def notices(self) -> tuple[str, ...]:
        """What was left out, if the graph or the run was too long."""
        return self._show.notices

    def save(
        self,
        path: str | os.PathLike[str],
        *,
        step: int = 0,
        last_step: int | None = None,
        theme: Theme = "light",
    ) -> None:
        """Write the player (``.html``), one step (``.svg``, ``.png``) or a run (``.gif``).

        ``step`` is the step to open at, to draw or to start from, and ``last_step`` ends a GIF.
        ``theme`` is ``light`` or ``dark``, for pictures. The player follows its reader's setting.
        """
        files.save(self._show, Path(path), step, last_step, theme)

    def __repr__(self) -> str:
        return f"<Animation of {self._show.title}, in {len(self):,} steps>"

    def _repr_html_(self) -> str:
        return (
            f'<iframe title="{escape(self._show.title)}" srcdoc="{escape(to_html(self._show))}" '
            'sandbox="allow-scripts allow-downloads" allow="fullscreen *" '
            'style="width: 100%; height: 640px; border: 0"></iframe>'
        )


def animate(
    graph: Any,
    algorithm: str = "enumerate",
    *,
    source: object = None,
    method: str = "dfs",
    seed: int = 0,
    bubble: Bubble[Any] | Sequence[Sequence[object]] | None = None,
    variant: str | None = None,
) -> Animation:
    """Step through an algorithm, in a notebook or as a file.

    Args:
        graph: A path, a networkx graph or a ``Graph``.
        algorithm: ``enumerate``, ``twinned``, ``generator``, ``decompose``, ``superbubbles``,
            ``johnson`` (the search for cycles that enumeration builds on), ``once`` (the repair
            that meets each bubble once), or ``count`` (the sweep with two pebbles).
        source: The vertex to search from. By default, one that makes a telling run.
        method: The generator to build or to decompose over: ``dfs``, ``bfs``, ``sfs`` or ``sp``.
        seed: The seed of scan-first search.
        bubble: The bubble to decompose, or its two legs. By default, one that takes a few splits.
        variant: A broken algorithm to run beside the true one: ``twin-first``, ``no-blocking``,
            ``no-twinning`` or ``pruning`` for ``enumerate``, and ``sung`` for ``superbubbles``.

    >>> import networkx as nx
    >>> animation = animate(nx.DiGraph(["sa", "st", "at"]))
    >>> animation.sentences[-1]
    'Every way out of s has been tried: 4 cycles gave 1 bubble.'
    """
    arrays = as_graph(graph)
    legs = bubble.legs if isinstance(bubble, Bubble) else bubble or ()
    options = options_by_name(
        arrays,
        None if source is None else str(source),
        method,
        seed,
        [list(map(str, leg)) for leg in legs],
    )
    return Animation(prepare(arrays, algorithm, options, variant or ""))
