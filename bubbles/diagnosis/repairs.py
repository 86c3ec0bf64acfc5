"""Edits that give a new graph, and the superbubbles that they gain and lose."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple, TypeAlias

import numpy as np

from bubbles.algorithms.strands import mirror_arcs
from bubbles.algorithms.superbubbles.scan import Superbubbles, find_superbubbles
from bubbles.core.arrays import Array, Ints, as_ints, ints
from bubbles.core.graph import Graph, in_input_order, renumbered
from bubbles.diagnosis.wording import name, path_text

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


def arc_removal(graph: Graph, tail: int, head: int) -> Repair:
    arc = graph.arc(tail, head)
    label = f"Remove the arc {path_text(graph, (tail, head))}"
    return Repair(label, removed_arcs=[] if arc is None else [arc])


def tip_clipping(graph: Graph, tip: Sequence[int]) -> Repair:
    """``tip`` runs from its dead end to its base, which stays."""
    return Repair(f"Clip the tip at {name(graph, tip[0])}", removed_vertices=tip[:-1])


def apply_repair(graph: Graph, repair: Repair) -> Repaired:
    """The repaired graph. Vertices and successors keep their order, and their data.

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
    result = renumbered(graph, vertices, number, arcs)
    if graph.mirror is not None:
        result = replace(result, mirror=number[graph.mirror[vertices]])
    return Repaired(result, number, vertices, arcs[result.input_order])


def preview_repair(graph: Graph, repair: Repair) -> Preview:
    """Apply the repair and compare. A superbubble that keeps its two ends counts as unchanged."""
    repaired = apply_repair(graph, repair)
    before, after = find_superbubbles(graph), find_superbubbles(repaired.graph)
    old = _keys(repaired.graph, repaired.number[before.entrance], repaired.number[before.exit])
    new = _keys(repaired.graph, after.entrance, after.exit)
    return Preview(
        repaired,
        after.select(~np.isin(new, old)),
        before.select(~np.isin(old, new)),
        [name for name in graph.paths if name not in repaired.graph.paths],
    )


def _keys(graph: Graph, entrances: Ints, exits: Ints) -> Array:
    """One number for a pair and its mirror image, and −1 for a pair that has lost an end."""
    keys = np.full(len(entrances), -1, np.int64)
    whole = (entrances >= 0) & (exits >= 0)
    entrances, exits = entrances[whole], exits[whole]
    keys[whole] = entrances.astype(np.int64) << 32 | exits
    if graph.mirror is not None:
        mirrored = graph.mirror[exits].astype(np.int64) << 32 | graph.mirror[entrances]
        keys[whole] = np.minimum(keys[whole], mirrored)
    return keys
