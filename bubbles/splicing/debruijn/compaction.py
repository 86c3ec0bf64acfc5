"""Joining what follows on without a branch: k-mers into unitigs, and unitigs into longer ones.

Piece i is 2i on one strand and 2i + 1 on the other.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from itertools import islice
from typing import NamedTuple, cast

import numpy as np

from bubbles.core.arrays import Array, Flags, Ints, Longs, as_ints, ints, longs, offsets_of
from bubbles.core.graph import Column, Graph
from bubbles.core.kernel import kernel, kernel_helper
from bubbles.core.texts import StrandedSequences, Texts
from bubbles.core.work import PYTHON_STEP, spend

#: In place of a piece or a chain.
NONE = -1


class Chains(NamedTuple):
    #: The oriented pieces of each chain in turn.
    pieces: Ints
    #: How many pieces each chain has.
    sizes: Longs
    #: The chain of each piece, or ``NONE``.
    of_piece: Ints

    @classmethod
    def of(cls, kept: Flags, only_successor: Ints) -> Chains:
        """``only_successor`` is ``NONE`` for an oriented piece that has none, or several."""
        chains = cls(ints(int(kept.sum())), longs(len(kept)), ints(len(kept), NONE))
        count = _walk(kept, only_successor, chains)
        return chains._replace(sizes=chains.sizes[:count].copy())

    def ends(self) -> tuple[Ints, Ints]:
        """The last piece of each oriented chain, and the chain that each oriented piece starts."""
        offsets = offsets_of(self.sizes)
        lasts = ints(2 * len(self.sizes))
        lasts[0::2] = self.pieces[offsets[1:] - 1]
        lasts[1::2] = self.pieces[offsets[:-1]] ^ 1
        started = ints(2 * len(self.of_piece), NONE)
        started[lasts ^ 1] = np.arange(len(lasts)) ^ 1
        return lasts, started

    def sums(self, pieces: Array, values: Array) -> Array:
        """For each chain, the sum of the values of these pieces."""
        # The pieces of no chain add up in the first place, which is left out.
        return np.bincount(self.of_piece[pieces] - NONE, values, len(self.sizes) + 1)[1:]

    def spelled(self, sequences: Sequence[str], overlap: int) -> Texts:
        """The bases of each chain, from those of each oriented piece."""
        pieces = (sequences[piece] for piece in self.pieces.tolist())
        return Texts.of(
            next(pieces) + "".join(piece[overlap:] for piece in islice(pieces, size - 1))
            for size in self.sizes.tolist()
        )


def unitig_graph(
    unitigs: Texts,
    tails: Array,
    heads: Array,
    coverage: Mapping[str, Array],
    facts: Mapping[str, str | int | float],
) -> Graph:
    """``coverage`` has a value for each unitig, and ``facts`` has k."""
    columns: dict[str, Column] = {
        "sequence": StrandedSequences(unitigs),
        "length": np.repeat(unitigs.lengths(), 2),
        **{name: np.repeat(values, 2) for name, values in coverage.items()},
    }
    return Graph.from_arrays(
        Texts.of(map(str, range(len(unitigs)))).stranded(),
        tails,
        heads,
        mirror=as_ints(np.arange(2 * len(unitigs)) ^ 1),
        vertex_data=columns,
        arc_data={"overlap": ints(len(tails), int(facts["k"]) - 1)},
        facts=facts,
    )


def recompact(graph: Graph) -> Graph:
    """A graph from :func:`unitig_graph`, with the unitigs joined that only lost arcs had parted."""
    spend(5 * PYTHON_STEP * graph.vertex_count)
    overlap = int(graph.facts["k"]) - 1
    data = graph.vertex_data
    only_successor = ints(graph.vertex_count, NONE)
    alone = graph.out_degrees[graph.tails] == 1
    only_successor[graph.tails[alone]] = graph.heads[alone]
    chains = Chains.of(np.ones(graph.vertex_count // 2, bool), only_successor)
    unitigs = chains.spelled(cast(Sequence[str], data["sequence"]), overlap)
    pieces = np.arange(len(chains.of_piece))
    kmers_of_piece = np.asarray(data["length"])[::2] - overlap
    kmers_of_chain = unitigs.lengths() - overlap
    coverage = {
        name: chains.sums(pieces, np.asarray(column)[::2] * kmers_of_piece) / kmers_of_chain
        for name, column in data.items()
        if name.startswith("coverage")
    }
    lasts, started = chains.ends()
    tails = np.repeat(np.arange(len(lasts)), graph.out_degrees[lasts])
    heads = started[graph.heads[graph.arcs_from(lasts)]]
    return unitig_graph(unitigs, tails, heads, coverage, graph.facts)


@kernel_helper
def _next_in_chain(only: Ints, oriented: int) -> int:
    after = only[oriented]
    if after == NONE or after >> 1 == oriented >> 1:
        return NONE
    is_only_way_in = only[after ^ 1] == oriented ^ 1
    return after if is_only_way_in else NONE


@kernel
def _walk(kept: Flags, only: Ints, chains: Chains) -> int:
    """Put each kept piece in one maximal chain without a branch, and return the number of chains.

    A piece gets its chain when it is placed, so each chain is walked from its start only once.
    """
    count = placed = 0
    for piece in range(len(kept)):
        if kept[piece] and chains.of_piece[piece] == NONE:
            # Back to the chain's start, along the other strand. A circle starts at this piece.
            oriented = 2 * piece + 1
            after = _next_in_chain(only, oriented)
            while after != NONE and after >> 1 != piece:
                oriented = after
                after = _next_in_chain(only, after)
            oriented = 2 * piece if after != NONE else oriented ^ 1
            while oriented != NONE and chains.of_piece[oriented >> 1] == NONE:
                chains.of_piece[oriented >> 1] = count
                chains.pieces[placed] = oriented
                chains.sizes[count] += 1
                placed += 1
                oriented = _next_in_chain(only, oriented)
            count += 1
    return count
