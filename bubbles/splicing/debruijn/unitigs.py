"""A graph of unitigs: the check that a graph is one, and the filter of its weak arcs."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from bubbles.core.arrays import Array, Ints, Longs
from bubbles.core.errors import InputError
from bubbles.core.graph import Graph, in_input_order, take
from bubbles.core.texts import StrandedSequences, Texts
from bubbles.formats.sequence_graphs.overlaps import shared_overlap

_COVERAGE = "coverage:"


class Unitigs(NamedTuple):
    graph: Graph
    #: 1 for a graph whose segments do not overlap.
    k: int
    mirror: Ints
    sequences: Sequence[str]
    #: How many k-mers each vertex has, which is what it adds to the length of a path.
    kmers: Longs
    #: The coverage of each vertex in each sample.
    coverage: dict[str, Array]

    @classmethod
    def of(cls, graph: Graph, name: str, k: int | None = None) -> Unitigs:
        """Check that the graph is such a one. ``k`` must agree with what the graph says."""
        sequences = graph.vertex_data.get("sequence")
        if graph.mirror is None or not isinstance(sequences, Texts | StrandedSequences):
            remedy = (
                "Give an annotation, reads, or a de Bruijn graph with its sequences: KisSplice's "
                "are in its .nodes file. "
                "For the bubbles of other graphs, use Enumerate."
            )
            raise InputError(
                "the graph has no sequences, so its bubbles have no type", remedy, name
            )
        if isinstance(sequences, Texts):
            lengths = sequences.lengths()
        else:
            lengths = np.repeat(sequences.forward.lengths(), 2)
        blank = graph.tails[lengths[graph.tails] == 0]
        if len(blank):
            cause = f"the segment {graph.names[int(blank[0])][:-1]!r} has no sequence"
            raise InputError(cause, "Events need the bases of every linked segment.", name)
        own = _own_k(graph, name) or k or 1
        if k not in (None, own):
            cause = f"the graph's sequences overlap by {own - 1}, so its k is {own}, not {k}"
            raise InputError(cause, "Leave out k, which a graph brings with it.", name)
        short = graph.tails[lengths[graph.tails] < own]
        if len(short):
            cause = (
                f"the segment {graph.names[int(short[0])][:-1]!r} is no longer than its overlaps"
            )
            raise InputError(cause, "Give a de Bruijn graph, or one without overlaps.", name)
        columns = {
            key.removeprefix(_COVERAGE): np.asarray(column)
            for key, column in graph.vertex_data.items()
            if key.startswith(_COVERAGE)
        }
        if not columns and "coverage" in graph.vertex_data:
            columns = {"all": np.asarray(graph.vertex_data["coverage"])}
        return cls(graph, own, graph.mirror, sequences, lengths - (own - 1), columns)


def _own_k(graph: Graph, name: str) -> int | None:
    if "k" in graph.facts:
        return int(graph.facts["k"])
    if not graph.arc_count:
        return None
    overlaps = np.asarray(graph.arc_data.get("overlap", []))
    if isinstance(cigars := graph.arc_data.get("cigar"), Texts):
        overlaps = overlaps[[cigar != "*" for cigar in cigars]]
    sizes = sorted(set(np.asarray(overlaps).tolist()))
    if len(sizes) > 1:
        cause = f"links overlap by {sizes[0]} to {sizes[-1]} bases, so this is no de Bruijn graph"
        raise InputError(cause, "For its bubbles without types, use Enumerate.", name)
    return 1 + (sizes[0] if sizes else shared_overlap(graph) or 0)


def filter_arcs(graph: Graph, share: float) -> Graph:
    """Drop each weak arc, and its mirror.

    An arc is weak if its head has less than ``share`` of the coverage of its tail's successors.
    A graph with no coverage, or one that is filtered already, stays as it is.
    """
    coverage = graph.vertex_data.get("coverage")
    mirror = graph.mirror
    if not share or not isinstance(coverage, np.ndarray) or mirror is None:
        return graph
    if graph.facts.get("filtered"):
        return graph
    tails, heads = graph.tails, graph.heads
    at_head = coverage[heads].astype(float)
    # Where a coverage is unknown, so is the sum, and the comparison keeps the arc.
    with np.errstate(invalid="ignore"):
        weak = at_head / np.bincount(tails, at_head)[tails] < share
    # An arc is known by one number, made of its tail and its head.
    count = np.int64(graph.vertex_count)
    mirrored = mirror[heads[weak]] * count + mirror[tails[weak]]
    kept = np.flatnonzero(~weak & ~np.isin(tails * count + heads, mirrored))
    kept = in_input_order(graph, kept)
    filtered = Graph.from_arrays(
        graph.names,
        tails[kept],
        heads[kept],
        arc_data={name: take(column, kept) for name, column in graph.arc_data.items()},
        facts={**graph.facts, "filtered": share},
    )
    return replace(filtered, mirror=mirror, vertex_data=graph.vertex_data)
