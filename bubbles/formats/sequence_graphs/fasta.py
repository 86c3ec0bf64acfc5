"""The sequence along a path, and the legs of a bubble as FASTA."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import TYPE_CHECKING

from bubbles.core.errors import BubblesError
from bubbles.formats.report import shown

if TYPE_CHECKING:
    from bubbles.core.bubble import Bubble
    from bubbles.core.graph import Graph

_WIDTH = 80


def spell(graph: Graph, vertices: Sequence[int]) -> str:
    """The sequence along a path, with each overlap counted once."""
    sequences, overlaps = graph.vertex_data.get("sequence"), graph.arc_data.get("overlap")
    pieces = ["" if sequences is None else str(sequences[vertex]) for vertex in vertices]
    if "" in pieces:
        name = shown(graph.names[vertices[pieces.index("")]])
        remedy = "Only a graph read with its sequences can be written as FASTA."
        raise BubblesError(f"The vertex {name} has no sequence. {remedy}")
    if overlaps is not None:
        for place, (tail, head) in enumerate(pairwise(vertices), 1):
            if (arc := graph.arc(tail, head)) is not None:
                pieces[place] = pieces[place][int(overlaps[arc]) :]
    return "".join(pieces)


def legs_fasta(graph: Graph, bubble: Bubble[int]) -> str:
    """A record for each leg, source and target included. A cycle has one."""
    lines = []
    for number, leg in enumerate(bubble.legs[bubble.is_degenerate :], 1):
        bases = spell(graph, leg)
        path = re.sub(r"\s", "_", ",".join(graph.names_of(leg)))
        lines.append(f">leg_{number} length={len(bases)} path={path}")
        lines += [bases[start : start + _WIDTH] for start in range(0, len(bases), _WIDTH)]
    return "\n".join(lines) + "\n"
