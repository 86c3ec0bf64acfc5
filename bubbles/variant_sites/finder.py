"""The sites of a sequence graph, each with its kind, its lengths and its place."""

from __future__ import annotations

from dataclasses import dataclass, fields
from functools import cached_property
from typing import NamedTuple

import numpy as np

from bubbles.algorithms.measures import segment_lengths
from bubbles.core.arrays import Array, Bytes, Flags, Ints, Longs, first_places, ints, longs
from bubbles.core.errors import OptionError
from bubbles.core.graph import Graph
from bubbles.core.regions import Region
from bubbles.core.work import progress, spend
from bubbles.variant_sites.crossings import Crossings, Walks, find_crossings
from bubbles.variant_sites.kinds import KINDS, site_words
from bubbles.variant_sites.reference import UNKNOWN, Reference, is_rgfa
from bubbles.variant_sites.snarls.inversions_and_repeats import inversions_and_repeats
from bubbles.variant_sites.snarls.loop_free import LoopFreeWalks
from bubbles.variant_sites.snarls.nesting import nest
from bubbles.variant_sites.snarls.rooting import RootChooser, Rooting
from bubbles.variant_sites.snarls.tree import NO_ROW, Snarls, values_at
from bubbles.variant_sites.snarls.ultrabubbles import FAR, Ultrabubbles

#: In place of a piece of the reference, for a site that has no position.
NO_PIECE = -1
_WORK_AN_ELEMENT = 8


@dataclass(frozen=True, eq=False)
class Sites(Snarls):
    reference: Reference | None
    ultrabubble: Flags
    kind: Bytes  #: an index into ``KINDS``
    shortest: Longs  #: the bases of the shortest allele, or UNKNOWN
    longest: Longs
    #: The most bases by which the two ends overlap. Every allele runs that far into the end.
    end_overlap: Longs
    bases: Longs  #: of all segments inside
    piece: Ints  #: the piece of the reference that gives the position, or NO_PIECE
    first: Longs  #: the first base after the start on the reference, from 1
    last: Longs  #: the last base of the reference's allele
    on_reference: Flags  #: whether the position is the row's own, rather than its parent's
    paths: Walks  #: the graph's paths, in their order
    crossings_by_leg: Ints  #: for each vertex after a start, how many of their crossings take it
    reference_crossings: Crossings  #: of the reference's steps

    @cached_property
    def crossings(self) -> Crossings:
        """Those of ``paths``."""
        return find_crossings(self, self.paths)[0]

    @cached_property
    def trivial(self) -> Flags:
        """Whether a row is a single link."""
        return self.ultrabubble & (self.inside == 0)

    @cached_property
    def has_lengths(self) -> Flags:
        return _has_lengths(self)

    @cached_property
    def size(self) -> Longs:
        """What makes a site large: the bases of its longest allele, or else of all its segments."""
        return np.where(self.longest == UNKNOWN, self.bases, self.longest)

    @cached_property
    def reference_length(self) -> Longs:
        """The bases of the reference's allele where it first crosses, or UNKNOWN."""
        return np.where(self.on_reference, self.last - self.first + 1, UNKNOWN)

    @cached_property
    def length_change(self) -> Longs:
        """The most bases that an allele gains on the reference's, or below 0, loses.

        Off the reference, it is the longest allele less the shortest. Without lengths, it is 0.
        """
        own = np.where(self.on_reference, self.reference_length, self.shortest)
        gain = self.longest - own
        loss = own - self.shortest
        return np.where(self.shortest == UNKNOWN, 0, np.where(gain >= loss, gain, -loss))

    def largest_first(self, rows: Array) -> Array:
        return rows[np.lexsort((-self.inside[rows], -self.size[rows]))]

    def kind_of(self, row: int) -> str:
        return KINDS[self.kind[row]]

    def describe(self, row: int) -> str:
        """The kind and size in a few words, such as "6.4 kb deletion"."""
        if self.trivial[row]:
            return "single link"
        reference_length = int(self.reference_length[row])
        return site_words(
            self.kind_of(row), int(self.shortest[row]), int(self.longest[row]), reference_length
        )

    def region(self, row: int) -> Region | None:
        if self.reference is None or self.piece[row] == NO_PIECE:
            return None
        chrom = self.reference.pieces[self.piece[row]].chrom
        return Region(chrom, int(self.first[row]), int(self.last[row]))

    def region_between(self, entrance: int, exit: int) -> Region | None:
        """Where a superbubble lies, also one that is not listed, such as a link or a hairpin."""
        if (row := self.row_of(entrance, exit)) is not None:
            return self.region(row)
        if self.reference is None or (own := self.reference.region_of(entrance)) is None:
            holder = self.holder[entrance]
            return None if holder == NO_ROW else self.region(holder)
        is_forward = self.reference.steps[self.reference.step_of[entrance]] == entrance
        base_before = own.last if is_forward else own.first - 1
        return Region(own.chrom, base_before + 1, base_before)

    def at(self, region: Region) -> Array:
        """The rows at which the reference has a base of the region, the largest first.

        An insertion counts if the region has a base beside it.
        """
        reference = self.reference
        if reference is None:
            return longs(0)
        crossings = self.reference_crossings
        first = reference.ends[crossings.first] + 1
        last = reference.starts[crossings.last]
        is_there = np.isin(reference.piece_of(crossings.first), reference.pieces_on(region.chrom))
        is_there &= last >= 0
        is_there &= np.minimum(first, last) <= region.last
        is_there &= np.maximum(first, last) >= region.first
        return self.largest_first(np.unique(crossings.row[is_there]))

    def nearest(self, region: Region) -> list[int]:
        """The row that lies nearest to a region that has none, if its chromosome has any."""
        pieces = self.reference.pieces_on(region.chrom) if self.reference else []
        rows = np.flatnonzero(self.on_reference & np.isin(self.piece, pieces))
        if not len(rows):
            return []
        gaps = np.maximum(self.first[rows] - region.last, region.first - self.last[rows])
        return [int(rows[np.argmin(gaps)])]


class _Lengths(NamedTuple):
    """For each row. The first three are those of ``Sites``."""

    shortest: Longs
    longest: Longs
    end_overlap: Longs
    has_empty: Flags  #: whether an ultrabubble has an empty allele
    is_indel: Flags  #: whether it has that and one other


class _Positions(NamedTuple):
    """For each row, as in ``Sites``."""

    piece: Ints
    first: Longs
    last: Longs
    on_reference: Flags


def find_sites(graph: Graph, reference: Reference | None = None, *, trivial: bool = False) -> Sites:
    """A family of snarls that nest, with every ultrabubble. ``trivial`` adds the single links.

    >>> from bubbles.formats import read_bytes
    >>> links = b"L 1 + 2 +\\nL 2 + 3 +\\nL 1 + 2 -\\nL 2 - 3 +\\n"
    >>> graph = read_bytes(b"S 1 AC\\nS 2 GGT\\nS 3 TA\\n" + links, "inverted.gfa").graph
    >>> sites = find_sites(graph)
    >>> graph.names_of(sites.start), graph.names_of(sites.end), sites.kind_of(0)
    (['1+'], ['3+'], 'inversion')
    """
    snarls, ultrabubbles = find_snarls(graph, reference, trivial=trivial)
    is_ultrabubble = ultrabubbles.has_entrance(snarls.start)
    progress("alleles")
    paths = Walks.of(list(graph.paths.values()))
    # An ultrabubble is measured over all walks, so only the other rows need their crossings.
    crossings, crossings_by_leg = find_crossings(snarls, paths, ~is_ultrabubble)
    reference_walks = Walks.of([])
    if reference is not None:
        reference_walks = Walks(reference.steps, reference.bounds)
    reference_crossings, _ = find_crossings(snarls, reference_walks)

    lengths = _lengths(snarls, ultrabubbles, crossings, reference_crossings)
    first_crossings = _first_of_each_row(reference_crossings, len(snarls))
    positions = _positions(snarls, reference, first_crossings, lengths.end_overlap)
    return Sites(
        **{field.name: getattr(snarls, field.name) for field in fields(snarls)},
        reference=reference,
        ultrabubble=is_ultrabubble,
        kind=_kinds(snarls, is_ultrabubble, lengths, first_crossings),
        shortest=lengths.shortest,
        longest=lengths.longest,
        end_overlap=lengths.end_overlap,
        bases=snarls.total(segment_lengths(graph)) // 2,
        piece=positions.piece,
        first=positions.first,
        last=positions.last,
        on_reference=positions.on_reference,
        paths=paths,
        crossings_by_leg=crossings_by_leg,
        reference_crossings=reference_crossings,
    )


def find_snarls(
    graph: Graph, reference: Reference | None = None, *, trivial: bool = False
) -> tuple[Snarls, Ultrabubbles]:
    """The tree of sites alone."""
    if graph.mirror is None:
        raise OptionError(
            "Sites are found in a sequence graph, such as a GFA file, whose segments have two "
            "strands. For this graph, list its superbubbles."
        )
    progress("sites")
    spend(_WORK_AN_ELEMENT * (graph.vertex_count + graph.arc_count))
    ultrabubbles = Ultrabubbles(graph)
    rooting = _rooting(graph, reference, ultrabubbles)
    unlisted = ints(0) if trivial else ultrabubbles.trivial_entrances()
    return nest(graph, rooting, reference, unlisted), ultrabubbles


def _rooting(graph: Graph, reference: Reference | None, ultrabubbles: Ultrabubbles) -> Rooting:
    """Roots that lie inside no snarl that must be listed.

    Those are the ultrabubbles, and in a component with a bridge, the snarls that hold none. A tree
    that is rooted on bridges has all of the latter.
    """
    chooser = RootChooser(graph, reference)
    if chooser.is_linear.all():
        return chooser.rooting(rings=ints(0))
    barred = ultrabubbles.interior()
    on_cycle = ultrabubbles.on_cycle()
    rings = chooser.rings(barred, on_cycle)
    is_bridged = chooser.in_bridged_component()
    if is_bridged[rings].any():
        on_bridges = chooser.rooting(rings[~is_bridged[rings]])
        snarls = nest(graph, on_bridges, reference, unlisted=ints(0))
        holds_no_bridge = snarls.total(chooser.is_bridge) == 0
        barred |= is_bridged & values_at(holds_no_bridge, snarls.holder, missing=False)
        rings = chooser.rings(barred, on_cycle)
    return chooser.rooting(rings)


def _first_of_each_row(crossings: Crossings, row_count: int) -> Crossings:
    first = first_places(crossings.row, row_count)
    return crossings.take(first[first < len(crossings.row)])


def _has_lengths(snarls: Snarls) -> Flags:
    """Whether the length of every segment inside a row is known."""
    return snarls.total(segment_lengths(snarls.graph) == 0) == 0


def _lengths(
    snarls: Snarls, ultrabubbles: Ultrabubbles, crossings: Crossings, reference_crossings: Crossings
) -> _Lengths:
    """Over all walks in an ultrabubble, and else over the crossings."""
    is_ultrabubble = ultrabubbles.has_entrance(snarls.start)
    measured = ultrabubbles.measure(snarls.start[is_ultrabubble])
    shortest = longs(len(snarls), FAR)
    longest = longs(len(snarls), -FAR)
    is_indel = np.zeros(len(snarls), bool)
    shortest[is_ultrabubble] = measured.shortest
    longest[is_ultrabubble] = measured.longest
    is_indel[is_ultrabubble] = measured.is_indel
    has_empty = shortest <= 0

    def include(more: Crossings) -> None:
        more = more.take(~is_ultrabubble[more.row])
        np.minimum.at(shortest, more.row, more.bases)
        np.maximum.at(longest, more.row, more.bases)

    include(crossings)
    if is_rgfa(snarls.graph) and not snarls.graph.paths:
        LoopFreeWalks(snarls).measure(shortest, longest, is_measured=shortest < FAR)
        include(reference_crossings)
    is_known = (shortest < FAR) & _has_lengths(snarls)
    end_overlap = np.where(is_known, np.maximum(-shortest, 0), 0)
    return _Lengths(
        shortest=np.where(is_known, shortest + end_overlap, UNKNOWN),
        longest=np.where(is_known, longest + end_overlap, UNKNOWN),
        end_overlap=end_overlap,
        has_empty=has_empty,
        is_indel=is_indel,
    )


def _kinds(
    snarls: Snarls, is_ultrabubble: Flags, lengths: _Lengths, first_crossings: Crossings
) -> Bytes:
    """Each row's place in ``KINDS``: that of the first kind that fits."""
    has_tip = snarls.total(snarls.graph.out_degrees == 0) > 0
    inverts, repeats = inversions_and_repeats(snarls, is_ultrabubble, ~is_ultrabubble & ~has_tip)
    has_site_inside = snarls.marking(snarls.parent[snarls.inside > 0])

    crossed = first_crossings.row
    is_empty_on_reference = np.where(
        lengths.shortest[crossed] == UNKNOWN,
        # Without lengths, only a crossing with no step between the ends is known to be empty.
        first_crossings.last == first_crossings.first + 1,
        first_crossings.bases + lengths.end_overlap[crossed] == 0,
    )
    fits = {
        "dead-end": has_tip,
        "inversion": inverts,
        "repeat": repeats,
        "snp": is_ultrabubble & (lengths.shortest == 1) & (lengths.longest == 1),
        "insertion": lengths.is_indel & snarls.marking(crossed[is_empty_on_reference]),
        "deletion": lengths.is_indel & snarls.marking(crossed),
        "indel": lengths.is_indel,
        "substitution": is_ultrabubble & ~has_site_inside & ~lengths.has_empty,
    }
    numbers = [KINDS.index(kind) for kind in fits]
    return np.select(list(fits.values()), numbers, KINDS.index("complex")).astype(np.uint8)


def _positions(
    snarls: Snarls, reference: Reference | None, first_crossings: Crossings, end_overlap: Longs
) -> _Positions:
    """The position of each row: that of the reference's first crossing, or else its parent's."""
    piece = ints(len(snarls), NO_PIECE)
    first = longs(len(snarls))
    last = longs(len(snarls))
    if reference is not None:
        placed = first_crossings.take(reference.starts[first_crossings.last] >= 0)
        piece[placed.row] = reference.piece_of(placed.first)
        first[placed.row] = reference.ends[placed.first] + 1
        last[placed.row] = reference.starts[placed.last] + end_overlap[placed.row]
    on_reference = piece != NO_PIECE
    placed_row = snarls.nearest_marked(on_reference)
    return _Positions(
        piece=values_at(piece, placed_row, missing=NO_PIECE),
        first=values_at(first, placed_row, missing=0),
        last=values_at(last, placed_row, missing=0),
        on_reference=on_reference,
    )
