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
from bubbles.core.kernel import kernel
from bubbles.core.regions import Region
from bubbles.core.threads import side_by_side
from bubbles.core.work import progress, spend
from bubbles.variant_sites.crossings import Crossings, Walks, find_crossings
from bubbles.variant_sites.kinds import KINDS, site_words
from bubbles.variant_sites.reference import Reference, is_rgfa
from bubbles.variant_sites.snarls.inversions_and_repeats import inversions_and_repeats
from bubbles.variant_sites.snarls.loop_free import LoopFreeWalks
from bubbles.variant_sites.snarls.nesting import Snarls, nest
from bubbles.variant_sites.snarls.rooting import RootChooser, Rooting
from bubbles.variant_sites.snarls.ultrabubbles import Ultrabubbles


class Traits(NamedTuple):
    """For each site, whether it fits each description."""

    has_tip: Flags
    inverts: Flags
    repeats: Flags
    is_snp: Flags
    is_indel: Flags
    is_substitution: Flags


def kind_numbers(traits: Traits, empty_on_reference: Array, spelled_on_reference: Array) -> Bytes:
    """Each site's place in ``KINDS``. The rows that the reference crosses name their indels."""
    fitting = {
        "dead-end": traits.has_tip,
        "inversion": traits.inverts,
        "repeat": traits.repeats,
        "snp": traits.is_snp,
        "indel": traits.is_indel,
        "substitution": traits.is_substitution,
    }
    numbers = [KINDS.index(kind) for kind in fitting]
    kinds = np.select(list(fitting.values()), numbers, KINDS.index("complex")).astype(np.uint8)
    for kind, rows in ("insertion", empty_on_reference), ("deletion", spelled_on_reference):
        kinds[rows[kinds[rows] == KINDS.index("indel")]] = KINDS.index(kind)
    return kinds


_FAR = 1 << 62


@dataclass(frozen=True, eq=False)
class Sites(Snarls):
    reference: Reference | None
    ultrabubble: Flags
    kind: Bytes  #: an index into ``KINDS``
    shortest: Longs  #: the bases of the shortest allele, or −1 if unknown
    longest: Longs
    #: Where the two ends overlap on some walk, every allele runs this many bases into the end.
    borrowed: Longs
    bases: Longs  #: of all segments inside
    piece: Ints  #: the piece of the reference that gives the position, or −1 if there is none
    first: Longs  #: the first base after the start on the reference, from 1
    last: Longs  #: the last base before the end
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
        """Whether the length of every segment inside a row is known."""
        return self.total(segment_lengths(self.graph) == 0) == 0

    @cached_property
    def size(self) -> Longs:
        """What makes a site large: the bases of its longest allele, or else of all its segments."""
        return np.where(self.longest < 0, self.bases, self.longest)

    def largest_first(self, rows: Array) -> Array:
        return rows[np.lexsort((-self.inside[rows], -self.size[rows]))]

    def kind_of(self, row: int) -> str:
        return KINDS[self.kind[row]]

    def describe(self, row: int) -> str:
        """The kind and size in a few words, such as "6.4 kb deletion"."""
        if self.trivial[row]:
            return "single link"
        own = self.last[row] - self.first[row] + 1 if self.on_reference[row] else -1
        return site_words(
            self.kind_of(row), *map(int, (self.shortest[row], self.longest[row], own))
        )

    def region(self, row: int) -> Region | None:
        if self.reference is None or self.piece[row] < 0:
            return None
        chrom = self.reference.pieces[self.piece[row]].chrom
        return Region(chrom, int(self.first[row]), int(self.last[row]))

    def region_between(self, entrance: int, exit: int) -> Region | None:
        """Where a superbubble lies, also one that is not listed, such as a link or a hairpin."""
        if (row := self.row_of(entrance, exit)) is not None:
            return self.region(row)
        if self.reference is None or (own := self.reference.region_of(entrance)) is None:
            return self.region(self.holder[entrance]) if self.holder[entrance] >= 0 else None
        is_forward = self.reference.steps[self.reference.step_of[entrance]] == entrance
        after = own.last if is_forward else own.first - 1
        return Region(own.chrom, after + 1, after)

    def at(self, region: Region) -> Array:
        """The rows at which the reference has a base of the region, the largest first.

        An insertion counts if the region has a base beside it.
        """
        if self.reference is None:
            return longs(0)
        reference, crossings = self.reference, self.reference_crossings
        first, last = reference.ends[crossings.first] + 1, reference.starts[crossings.last]
        touches = (np.minimum(first, last) <= region.last) & (
            np.maximum(first, last) >= region.first
        )
        is_there = np.isin(reference.piece_of(crossings.first), reference.pieces_on(region.chrom))
        return self.largest_first(np.unique(crossings.row[touches & is_there & (last >= 0)]))

    def nearest(self, region: Region) -> list[int]:
        """The row that lies nearest to a region that has none, if its chromosome has any."""
        pieces = self.reference.pieces_on(region.chrom) if self.reference else []
        rows = np.flatnonzero(self.on_reference & np.isin(self.piece, pieces))
        gaps = np.maximum(self.first[rows] - region.last, region.first - self.last[rows])
        return [int(rows[np.argmin(gaps)])] if len(rows) else []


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
    followed, measured = side_by_side(
        lambda: find_crossings(snarls, paths, ~is_ultrabubble),
        lambda: ultrabubbles.measure(snarls.start[is_ultrabubble]),
        graph.vertex_count,
    )
    crossings, by_leg = followed
    guide = Walks.of([]) if reference is None else Walks(reference.steps, reference.bounds)
    reference_crossings = find_crossings(snarls, guide)[0]
    lengths = _lengths(snarls, is_ultrabubble, measured, crossings, reference_crossings)

    first_crossing = first_places(reference_crossings.row, len(snarls))
    is_crossed = first_crossing < len(reference_crossings.row)
    own = reference_crossings.take(first_crossing[is_crossed])
    # Without lengths, only a crossing with no step between the ends is known to be empty.
    is_empty = np.where(
        lengths.shortest[own.row] < 0,
        own.last == own.first + 1,
        own.bases + lengths.borrowed[own.row] == 0,
    )

    has_tip = snarls.total(graph.out_degrees == 0) > 0
    inverts, repeats = inversions_and_repeats(snarls, is_ultrabubble, ~is_ultrabubble & ~has_tip)
    is_leaf = np.ones(len(snarls) + 1, bool)
    is_leaf[snarls.parent[snarls.inside > 0]] = False
    traits = Traits(
        has_tip=has_tip,
        inverts=inverts,
        repeats=repeats,
        is_snp=is_ultrabubble & (lengths.shortest == 1) & (lengths.longest == 1),
        is_indel=lengths.is_indel,
        is_substitution=is_ultrabubble & is_leaf[:-1] & ~lengths.has_empty,
    )
    piece, first, last, on_reference = _places(snarls, reference, own, lengths.borrowed)
    return Sites(
        **{field.name: getattr(snarls, field.name) for field in fields(snarls)},
        reference=reference,
        ultrabubble=is_ultrabubble,
        kind=kind_numbers(traits, own.row[is_empty], own.row[~is_empty]),
        shortest=lengths.shortest,
        longest=lengths.longest,
        borrowed=lengths.borrowed,
        bases=snarls.total(segment_lengths(graph)) // 2,
        piece=piece,
        first=first,
        last=last,
        on_reference=on_reference,
        paths=paths,
        crossings_by_leg=by_leg,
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
    spend(8 * (graph.vertex_count + graph.arc_count))
    rooting, ultrabubbles = _rooting(graph, reference)
    unlisted = ints(0) if trivial else ultrabubbles.trivial_entrances()
    return nest(graph, rooting, reference, unlisted), ultrabubbles


def _rooting(graph: Graph, reference: Reference | None) -> tuple[Rooting, Ultrabubbles]:
    """Roots that lie inside no snarl that is owed.

    Owed are the ultrabubbles, and in a component with a bridge, the snarls that hold none. A tree
    that is rooted on bridges has all of the latter.
    """
    ultrabubbles, chooser = side_by_side(
        lambda: Ultrabubbles(graph), lambda: RootChooser(graph, reference), graph.vertex_count
    )
    if chooser.is_linear.all():
        return chooser.rooting(ints(0)), ultrabubbles
    barred, on_cycle = ultrabubbles.interior(), ultrabubbles.on_cycle()
    rings, is_bridged = chooser.rings(barred, on_cycle), chooser.in_bridged_component()
    if is_bridged[rings].any():
        on_bridges = nest(graph, chooser.rooting(rings[~is_bridged[rings]]), reference, ints(0))
        is_owed = np.append(on_bridges.total(chooser.is_bridge) == 0, False)
        rings = chooser.rings(barred | is_owed[on_bridges.holder] & is_bridged, on_cycle)
    return chooser.rooting(rings), ultrabubbles


class _Lengths(NamedTuple):
    shortest: Longs
    longest: Longs
    borrowed: Longs
    has_empty: Flags  #: whether an ultrabubble has an empty allele
    is_indel: Flags  #: whether it has that and one other


def _lengths(
    snarls: Snarls,
    is_ultrabubble: Flags,
    measured: tuple[Longs, Longs, Flags],
    crossings: Crossings,
    guiding: Crossings,
) -> _Lengths:
    """Over all walks in an ultrabubble, which ``measured`` has, and else over the crossings."""
    count = len(snarls)
    shortest, longest, is_indel = longs(count, _FAR), longs(count, -_FAR), np.zeros(count, bool)
    shortest[is_ultrabubble], longest[is_ultrabubble], is_indel[is_ultrabubble] = measured
    has_empty = shortest <= 0

    def widen(by: Crossings) -> None:
        by = by.take(~is_ultrabubble[by.row])
        np.minimum.at(shortest, by.row, by.bases)
        np.maximum.at(longest, by.row, by.bases)

    widen(crossings)
    if is_rgfa(snarls.graph) and not snarls.graph.paths:
        LoopFreeWalks(snarls).measure(shortest, longest, shortest < _FAR)
        widen(guiding)
    is_known = (shortest < _FAR) & (snarls.total(segment_lengths(snarls.graph) == 0) == 0)
    borrowed = np.where(is_known, np.maximum(-shortest, 0), 0)
    shortest, longest = (np.where(is_known, each + borrowed, -1) for each in (shortest, longest))
    return _Lengths(shortest, longest, borrowed, has_empty, is_indel)


def _places(
    snarls: Snarls, reference: Reference | None, own: Crossings, borrowed: Longs
) -> tuple[Ints, Longs, Longs, Flags]:
    """The position of each row: that of the reference's first crossing, or else its parent's."""
    count = len(snarls)
    piece, first, last = ints(count + 1, -1), longs(count + 1), longs(count + 1)
    if reference is not None:
        own = own.take(reference.starts[own.last] >= 0)
        piece[own.row] = reference.piece_of(own.first)
        first[own.row] = reference.ends[own.first] + 1
        last[own.row] = reference.starts[own.last] + borrowed[own.row]
    on_reference = piece[:count] >= 0
    source = nearest_marked(snarls.parent, on_reference)
    return piece[source], first[source], last[source], on_reference


def nearest_marked(parent: Ints, marked: Flags) -> Ints:
    """For each row, itself if it is marked, or else the nearest marked row around it, or −1."""
    nearest = ints(len(parent))
    _nearest_marked(parent, marked, nearest)
    return nearest


@kernel
def _nearest_marked(parent: Ints, marked: Flags, nearest: Ints) -> None:
    """A parent's row comes before its children's, so its answer is ready for them."""
    for row in range(len(parent)):
        nearest[row] = row if marked[row] else nearest[parent[row]] if parent[row] >= 0 else -1
