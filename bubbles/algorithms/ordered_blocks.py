"""Each block of a graph as a small graph of its own, numbered in reverse postorder."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from bubbles.algorithms.blocks import Blocks
from bubbles.algorithms.components import reverse_postorder
from bubbles.core.arrays import Array, Flags, Ints, as_ints, ints, offsets_of, spans
from bubbles.core.graph import Adjacency, Graph


@dataclass(frozen=True, eq=False)
class Block:
    """A graph on the places 0 … n − 1. Only an arc that closes a cycle leads to a lower place."""

    vertices: Ints  #: the graph's vertex at each place
    tails: Array  #: of each arc, sorted by tail and then by head
    heads: Array
    #: The place of each vertex's other strand, if one of each mirror pair is to be counted here.
    mirror: list[int] | None = None

    @classmethod
    def of(cls, blocks: Blocks, copies: Ints, mirror: Ints | None) -> Block:
        """The graph among these copies, in their order. ``mirror`` is the graph's, if it counts."""
        starts = blocks.out.start[copies]
        degrees = blocks.out.start[copies + 1] - starts
        tails = np.repeat(np.arange(len(copies)), degrees)
        heads = _places_in(copies, blocks.out.vertex[spans(starts, degrees)])
        vertices = blocks.vertex[copies]
        order = np.lexsort((heads, tails))
        order = order[heads[order] != _ELSEWHERE]
        places = None if mirror is None else _places_in(vertices, mirror[vertices]).tolist()
        return cls(vertices, tails[order], heads[order], places)

    def __len__(self) -> int:
        return len(self.vertices)

    @cached_property
    def is_acyclic(self) -> bool:
        return bool((self.tails < self.heads).all())

    @cached_property
    def successors(self) -> list[list[int]]:
        bounds = offsets_of(np.bincount(self.tails, minlength=len(self))).tolist()
        heads = self.heads.tolist()
        return [heads[start:end] for start, end in pairwise(bounds)]

    @cached_property
    def place(self) -> dict[int, int]:
        """The place of each of the graph's vertices that the block holds."""
        return {vertex: place for place, vertex in enumerate(self.vertices.tolist())}

    def arcs(self) -> list[tuple[int, int]]:
        return list(zip(self.tails.tolist(), self.heads.tolist(), strict=True))

    def keeping(self, arcs: Flags) -> Block:
        """The same places with only these arcs, and with no regard to strands."""
        return Block(self.vertices, self.tails[arcs], self.heads[arcs])

    def searched_from(self, root: int) -> Block:
        """The block numbered by a search that starts at this place, with no regard to strands."""
        starts = as_ints(offsets_of(np.bincount(self.tails, minlength=len(self))))
        order = reverse_postorder(Adjacency(starts, as_ints(self.heads)), root)
        place = np.argsort(order)
        tails, heads = place[self.tails], place[self.heads]
        arcs = np.lexsort((heads, tails))
        return Block(self.vertices[order], tails[arcs], heads[arcs])


_ELSEWHERE = -1


def _places_in(known: Array, wanted: Array) -> Array:
    """Where each wanted value stands among the distinct known ones, or ``_ELSEWHERE``."""
    order = np.argsort(known)
    places = order[np.searchsorted(known, wanted, sorter=order).clip(max=len(known) - 1)]
    return np.where(known[places] == wanted, places, _ELSEWHERE)


class OrderedBlocks:
    """What counting needs to know of all blocks. Each array has one entry for each block."""

    def __init__(self, graph: Graph, blocks: Blocks) -> None:
        self.graph = graph
        self.blocks = blocks
        self.vertex_counts = np.bincount(blocks.block)
        degrees = np.diff(blocks.out.start)
        self.arc_counts = np.bincount(blocks.block, degrees).astype(np.int64)
        #: How many arcs a block has beyond a tree. It has fewer than 2 to this power of bubbles.
        self.cycle_ranks = self.arc_counts - self.vertex_counts + 1
        #: Whether a block is its own mirror image, and whether an earlier one is its image.
        self.is_own_image = np.zeros(len(self.arc_counts), bool)
        self.is_later_image = np.zeros(len(self.arc_counts), bool)
        if graph.mirror is not None:
            own = self._identities(blocks.vertex)
            image = self._identities(graph.mirror[blocks.vertex])
            self.is_own_image = own == image
            self.is_later_image = own > image

    def _identities(self, vertices: Ints) -> Array:
        """Each block's least and greatest vertex, as one number. No two blocks share both."""
        least = ints(len(self.arc_counts), self.graph.vertex_count)
        greatest = ints(len(self.arc_counts))
        np.minimum.at(least, self.blocks.block, vertices)
        np.maximum.at(greatest, self.blocks.block, vertices)
        return least.astype(np.int64) << 32 | greatest

    @cached_property
    def _copies(self) -> Adjacency:
        """The copies of each block, in reverse postorder."""
        order = reverse_postorder(self.blocks.out)
        order = order[np.argsort(self.blocks.block[order], kind="stable")]
        return Adjacency(as_ints(offsets_of(self.vertex_counts)), order)

    @cached_property
    def places(self) -> Ints:
        """The place of each copy in its block."""
        order = self._copies.vertex
        places = ints(len(order))
        places[order] = np.arange(len(order)) - self._copies.start[self.blocks.block[order]]
        return places

    @cached_property
    def is_acyclic(self) -> Flags:
        out = self.blocks.out
        leads_back = np.repeat(self.places, np.diff(out.start)) > self.places[out.vertex]
        cyclic = self.blocks.block[out.vertex[leads_back]]
        return np.bincount(cyclic, minlength=len(self.arc_counts)) == 0

    def copies(self, number: int) -> Ints:
        return self._copies.of(number)

    def block(self, number: int, *, both_strands: bool) -> Block:
        drops_images = self.is_own_image[number] and not both_strands
        mirror = self.graph.mirror if drops_images else None
        return Block.of(self.blocks, self.copies(number), mirror)
