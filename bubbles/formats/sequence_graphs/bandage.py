"""Superbubbles as a CSV file that Bandage loads as colours and labels."""

from __future__ import annotations

import csv
import io
from collections.abc import Callable
from typing import TYPE_CHECKING

import numpy as np

if TYPE_CHECKING:
    from bubbles.algorithms.superbubbles.scan import Superbubbles
    from bubbles.core.graph import Graph

# Okabe and Ito's colours, taken in turn so that neighbours differ.
_COLOURS = "#E69F00 #56B4E9 #009E73 #D55E00 #0072B2 #CC79A7 #F0E442".split()  # noqa: SIM905


def colour_csv(graph: Graph, found: Superbubbles, cell: Callable[[str], str] = str) -> str:
    """A row for each segment in a superbubble, coloured by the innermost. ``cell`` edits names."""
    rows = found.innermost()
    is_free = rows[found.exit] < 0
    rows[found.exit[is_free]] = np.flatnonzero(is_free)
    if graph.mirror is not None:
        # Bandage draws both strands as one, so the strand in the smaller superbubble speaks.
        sizes = np.append(found.size, graph.vertex_count + 2)[rows]
        other = sizes[graph.mirror]
        is_later = graph.mirror < np.arange(graph.vertex_count)
        rows[(other < sizes) | ((other == sizes) & is_later)] = -1
    vertices = np.flatnonzero(rows >= 0)
    rows = rows[vertices]
    names = graph.names_of(vertices)
    if graph.mirror is not None:
        # To Bandage, a sign at the end is a strand.
        names = [name[:-1] + "+" * name[:-1].endswith(("+", "-")) for name in names]
    text = io.StringIO()
    table = csv.writer(text, lineterminator="\n")
    table.writerow(["Name", "Colour", "Superbubble", "Entrance", "Exit", "Depth"])
    ends = graph.names_of(found.entrance[rows]), graph.names_of(found.exit[rows])
    for name, row, entrance, exit_ in zip(names, rows.tolist(), *ends, strict=True):
        colour = _COLOURS[row % len(_COLOURS)]
        table.writerow([cell(name), colour, row + 1, cell(entrance), cell(exit_), found.depth[row]])
    return text.getvalue()
