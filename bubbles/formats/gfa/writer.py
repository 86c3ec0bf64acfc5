"""Writing GFA 1."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from bubbles.core.arrays import Ints, as_ints
from bubbles.core.graph import Graph
from bubbles.core.texts import Texts, reverse_complement
from bubbles.formats import writing
from bubbles.formats.doubling import STRANDS, doubled

_FORBIDDEN = re.compile(r"[^!-~]|^[*=]|(?<=[+-])[,;]")
_BASES = re.compile(r"[A-Za-z=.]+")
_HELD = {"sequence", "length", "coverage", "overlap", "cigar", "paths"}


class _Strands(NamedTuple):
    segments: list[str]
    #: For each vertex, twice its segment, plus 1 on the reverse strand.
    of_vertex: Ints
    #: Whether the vertices' own names tell their strands.
    are_named: bool


def write(graph: Graph, format_name: str) -> Iterator[str]:
    strands = _strands(graph)
    segments = writing.permitted(strands.segments, _FORBIDDEN)
    steps = [(segments[strand // 2], "+-"[strand % 2]) for strand in strands.of_vertex.tolist()]
    yield "H\tVN:Z:1.0\n"
    for vertex in np.unique(strands.of_vertex // 2, return_index=True)[1].tolist():
        yield (
            "\t".join(["S", steps[vertex][0], *_segment_fields(graph, vertex, steps[vertex][1])])
            + "\n"
        )
    overlaps, cigars = graph.arc_data.get("overlap"), graph.arc_data.get("cigar")
    for arc in _links(graph, strands).tolist():
        cigar = "*" if overlaps is None else f"{int(overlaps[arc])}M"
        cigar = cigar if cigars is None else str(cigars[arc]) or cigar
        yield "\t".join(["L", *steps[graph.tails[arc]], *steps[graph.heads[arc]], cigar]) + "\n"
    for name, path in zip(
        writing.permitted(graph.paths, _FORBIDDEN), graph.paths.values(), strict=True
    ):
        yield f"P\t{name}\t{','.join(''.join(steps[vertex]) for vertex in path.tolist())}\t*\n"


def losses(graph: Graph) -> list[str]:
    strands = _strands(graph)
    lost = writing.lost_names([*strands.segments], _FORBIDDEN) + writing.lost_names(
        graph.paths, _FORBIDDEN
    )
    if not strands.are_named:
        lost.append("GFA has two strands: each vertex v becomes v+, and gains a mirror image v-.")
    elif graph.mirror is None:
        lost.append("GFA has two strands: each vertex and each arc gains its mirror image.")
    elif not _keeps_order(graph, strands):
        lost.append("A link stands for an arc and its mirror, so their order changes.")
    if graph.facts.get("filtered") and "coverage" in graph.vertex_data:
        lost.append(
            "GFA cannot say that the graph is filtered by coverage. "
            "Give `bubbles events` --min-relative-coverage 0, or it is filtered again."
        )
    return lost + writing.lost_data(graph, _HELD)


def _strands(graph: Graph) -> _Strands:
    names = list(graph.names)
    if not all(len(name) > 1 and name[-1] in STRANDS for name in names):
        return _Strands(names, as_ints(2 * np.arange(len(names))), False)
    numbers: dict[str, int] = {}
    strands = [
        2 * numbers.setdefault(name[:-1], len(numbers)) + STRANDS[name[-1]] for name in names
    ]
    return _Strands(list(numbers), as_ints(strands), True)


def _links(graph: Graph, strands: _Strands) -> Ints:
    """The arcs in order, without those whose mirror comes before them."""
    arcs = as_ints(writing.arc_order(graph))
    tails = strands.of_vertex[graph.tails[arcs]].astype(np.int64)
    heads = strands.of_vertex[graph.heads[arcs]].astype(np.int64)
    keys = np.minimum(tails << 32 | heads, (heads ^ 1) << 32 | tails ^ 1)
    return arcs[np.sort(np.unique(keys, return_index=True)[1])]


def _keeps_order(graph: Graph, strands: _Strands) -> bool:
    if (strands.of_vertex != np.arange(graph.vertex_count)).any():
        return False
    links = _links(graph, strands)
    again = doubled(Texts.of(strands.segments), graph.tails[links], graph.heads[links])
    return np.array_equal(again.heads, graph.heads)


def _segment_fields(graph: Graph, vertex: int, sign: str) -> list[str]:
    data = graph.vertex_data
    bases = str(data["sequence"][vertex]) if "sequence" in data else ""
    bases = bases if _BASES.fullmatch(bases) else ""
    fields = [(reverse_complement(bases) if sign == "-" else bases) or "*"]
    if not bases and "length" in data and (length := int(data["length"][vertex])):
        fields.append(f"LN:i:{length}")
    if "coverage" in data and math.isfinite(coverage := float(data["coverage"][vertex])):
        fields.append(f"DP:f:{coverage!r}")
    return fields
