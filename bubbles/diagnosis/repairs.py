"""Edits that give a new graph, and the superbubbles that they gain and lose."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple, TypeAlias

import numpy as np

from bubbles.algorithms.strands import mirror_arcs
from bubbles.algorithms.superbubbles.scan import Superbubbles, find_superbubbles
from bubbles.core.arrays import Array, Ints, as_ints, ints
from bubbles.core.errors import OptionError
from bubbles.core.graph import Graph, in_input_order, renumbered
from bubbles.core.words import vertex_name
from bubbles.diagnosis.amounts import bases_in, segment_count, segments_among, spoken
from bubbles.diagnosis.wording import path_text

Numbers: TypeAlias = Array | Sequence[int]


class Repair(NamedTuple):
    """What to change in one graph. In a doubled graph, the other strand changes too."""

    label: str
    removed_vertices: Numbers = ()
    removed_arcs: Numbers = ()
    #: Each of ``merged`` hands its arcs to the vertex at the same place in ``into``.
    merged: Numbers = ()
    into: Numbers = ()


class Repaired(NamedTuple):
    graph: Graph
    number: Ints  #: the new number of each old vertex, or −1
    vertices: Array  #: the old number of each new vertex
    arcs: Array  #: the old number of each new arc


class Preview(NamedTuple):
    repaired: Repaired
    gained: Superbubbles  #: of the new graph
    lost: Superbubbles  #: of the old graph
    paths_lost: list[str]
    #: The bases of the segments that are removed, or None if the graph has no lengths.
    bases_lost: int | None


def arc_removal(graph: Graph, tail: int, head: int) -> Repair:
    arc = graph.arc(tail, head)
    label = f"Remove the {spoken(graph, 'arc')} {path_text(graph, (tail, head))}"
    return Repair(label, removed_arcs=[] if arc is None else [arc])


def tip_clipping(graph: Graph, tip: Sequence[int]) -> Repair:
    """``tip`` runs from its dead end to its base, which stays."""
    return Repair(f"Clip the tip at {vertex_name(graph, tip[0])}", removed_vertices=tip[:-1])


def low_coverage(graph: Graph, least: float) -> Repair:
    """Remove what has a coverage below ``least``. What has none stays.

    >>> coverage = {"coverage": np.array([9, 2, np.nan])}
    >>> low_coverage(Graph.from_arrays("abc", [], [], vertex_data=coverage), 2.5).label
    'Drop 1 vertex with a coverage below 2.5'
    """
    coverage = graph.vertex_data.get("coverage")
    if not isinstance(coverage, np.ndarray):
        remedy = "GFA gives it in a tag such as DP, and other formats as the attribute coverage."
        raise OptionError(f"The graph has no coverage, so nothing lies below one. {remedy}")
    if not least >= 0:
        raise OptionError(f"The least coverage must be a number from 0 up, not {least}.")
    below = segments_among(graph, coverage < least)
    return Repair(f"Drop {segment_count(graph, len(below))} with a coverage below {least:g}", below)


def apply_repair(graph: Graph, repair: Repair) -> Repaired:
    """The repaired graph. Vertices and successors keep their order, and their data.

    A path goes if it takes a vertex or an arc that does.

    >>> merge = Repair("Merge", merged=[2], into=[1])
    >>> list(apply_repair(Graph.from_arcs(["sa", "At"]), merge).graph.arcs())
    [(0, 1), (1, 2)]
    """
    removed, cut, merged, into = (as_ints(numbers) for numbers in repair[1:])
    if graph.mirror is not None:
        cut = np.concatenate([cut, mirror_arcs(graph, cut)])
        removed, merged, into = (
            np.r_[some, graph.mirror[some]] for some in (removed, merged, into)
        )
    stays = np.ones(graph.vertex_count, bool)
    stays[removed] = stays[merged] = False
    vertices = np.flatnonzero(stays)
    number = ints(graph.vertex_count, -1)
    number[vertices] = np.arange(len(vertices))
    number[merged] = number[into]

    is_kept = (number[graph.tails] >= 0) & (number[graph.heads] >= 0)
    is_kept[cut] = False
    arcs = in_input_order(graph, np.flatnonzero(is_kept))
    result = renumbered(_without_paths_over(graph, cut), vertices, number, arcs)
    if graph.mirror is not None:
        result = replace(result, mirror=number[graph.mirror[vertices]])
    return Repaired(result, number, vertices, arcs[result.input_order])


def _without_paths_over(graph: Graph, cut: Array) -> Graph:
    if not len(cut) or not graph.paths:
        return graph
    keys = graph.tails[cut].astype(np.int64) << 32 | graph.heads[cut]
    is_tail = np.zeros(graph.vertex_count, bool)
    is_tail[graph.tails[cut]] = True

    def is_whole(path: Ints) -> bool:
        steps = np.flatnonzero(is_tail[path[:-1]])
        return not np.isin(path[steps].astype(np.int64) << 32 | path[steps + 1], keys).any()

    return replace(graph, paths={name: p for name, p in graph.paths.items() if is_whole(p)})


def preview_repair(graph: Graph, repair: Repair) -> Preview:
    """Apply the repair and compare. A superbubble that keeps its two ends counts as unchanged."""
    repaired = apply_repair(graph, repair)
    before = find_superbubbles(graph)
    after = find_superbubbles(repaired.graph)
    old = _keys(repaired.graph, repaired.number[before.entrance], repaired.number[before.exit])
    new = _keys(repaired.graph, after.entrance, after.exit)
    return Preview(
        repaired,
        after.select(~np.isin(new, old)),
        before.select(~np.isin(old, new)),
        [name for name in graph.paths if name not in repaired.graph.paths],
        bases_in(graph, segments_among(graph, repaired.number < 0)),
    )


def _keys(graph: Graph, entrances: Ints, exits: Ints) -> Array:
    """One number for a pair and its mirror image, and −1 for a pair that has lost an end."""
    keys = np.full(len(entrances), -1, np.int64)
    whole = (entrances >= 0) & (exits >= 0)
    entrances = entrances[whole]
    exits = exits[whole]
    keys[whole] = entrances.astype(np.int64) << 32 | exits
    if graph.mirror is not None:
        mirrored = graph.mirror[exits].astype(np.int64) << 32 | graph.mirror[entrances]
        keys[whole] = np.minimum(keys[whole], mirrored)
    return keys
