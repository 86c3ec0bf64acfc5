"""The number of a graph's bubbles as a figure: readable at a glance, with all digits at a click."""

from __future__ import annotations

from bubbles.algorithms.counting.count import Count, quick_count
from bubbles.algorithms.enumeration.listing import ALL_BUBBLES, BubbleFilter
from bubbles.core.graph import Graph
from bubbles.core.words import all_digits
from bubbles.ui import jobs
from bubbles.ui.widgets.controls import Abridged

_WAITING = "…"
_BOUND_NOTE = "A tangle is too wide to count exactly. This many bubbles are proven to exist."


def bubble_count(graph: Graph, wanted: BubbleFilter = ALL_BUBBLES) -> Count | None:
    """None until it is there. It needs no budget, since it settles for a lower bound by itself."""
    return jobs.run("Counting bubbles", quick_count, graph, wanted, budgeted=False)


def count_figure(count: Count | None) -> int | str | Abridged:
    if count is None:
        return _WAITING
    if not count.is_exact:
        return Abridged(str(count), all_digits(count.number), _BOUND_NOTE)
    if "×" in str(count):
        return Abridged(str(count), all_digits(count.number))
    return count.number
