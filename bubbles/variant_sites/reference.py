"""The reference that gives positions: some of a graph's paths, or the tags of an rGFA."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from bubbles.algorithms.measures import overlaps_along, segment_lengths
from bubbles.core.arrays import Array, Flags, Ints, Longs, as_ints, first_places, longs, offsets_of
from bubbles.core.errors import OptionError
from bubbles.core.graph import Graph
from bubbles.core.regions import Region, chromosome_key, parse_region
from bubbles.core.tags import TAGS, header_tags, raw_column, tag_numbers, tag_texts
from bubbles.core.words import listed
from bubbles.variant_sites.path_names import PathName, is_scaffold, path_names, without_range

#: The name of the reference that an rGFA's segments of rank 0 make up.
RGFA = "rGFA"
#: In place of a position or a length.
UNKNOWN = -1
NO_STEP = -1
# Samples that are usually meant as the reference, the likeliest first.
_USUAL_SAMPLES = (
    r"grch38|hg38",
    r"grc[a-z]\d+|hg19|mm\d+",
    r".*chm13.*|hs1",
    r"ref(erence)?([\W_\d].*)?",
)
# An rGFA gives every segment a position, so this much of the tags tells whether a file is one.
_TELLING_BYTES = 1 << 20


class Piece(NamedTuple):
    """One unbroken walk of the reference."""

    path: str | None  #: its name in ``graph.paths``, or None in an rGFA
    chrom: str
    offset: int  #: how many bases of ``chrom`` come before it


@dataclass(frozen=True, eq=False)
class Reference:
    graph: Graph
    name: str
    pieces: tuple[Piece, ...]
    steps: Ints  #: the vertices of all pieces, one after another
    bounds: Longs  #: piece i is ``steps[bounds[i]:bounds[i + 1]]``
    #: How many bases come before each step. From a segment without a length on, it is UNKNOWN.
    starts: Longs

    @cached_property
    def ends(self) -> Longs:
        """The position of each step's last base, or UNKNOWN."""
        lengths = segment_lengths(self.graph)[self.steps]
        return np.where(self.starts == UNKNOWN, UNKNOWN, self.starts + lengths)

    @cached_property
    def step_of(self) -> Ints:
        """For each vertex, the first step that takes its segment on either strand, or NO_STEP."""
        first = first_places(self.steps, self.graph.vertex_count)
        if self.graph.mirror is not None:
            mirrors = self.graph.mirror[self.steps]
            first[self.steps] = first[mirrors] = np.minimum(first[self.steps], first[mirrors])
        first[first == len(self.steps)] = NO_STEP
        return first

    @property
    def is_taken(self) -> Flags:
        """For each vertex, whether the reference takes its segment."""
        return self.step_of != NO_STEP

    def piece_of(self, steps: Array) -> Ints:
        return as_ints(np.searchsorted(self.bounds, steps, "right") - 1)

    def chrom_at(self, step: int) -> str:
        return self.pieces[self.piece_of(np.array([step]))[0]].chrom

    def region_of(self, vertex: int) -> Region | None:
        """Where the reference first takes this vertex's segment."""
        step = self.step_of[vertex]
        if step == NO_STEP or self.starts[step] == UNKNOWN:
            return None
        return Region(self.chrom_at(step), int(self.starts[step]) + 1, int(self.ends[step]))

    @cached_property
    def covered(self) -> list[Region]:
        """The bases of each piece whose positions are known."""
        lasts = np.maximum.reduceat(self.ends, self.bounds[:-1]).tolist()
        return [
            Region(piece.chrom, piece.offset + 1, last)
            for piece, last in zip(self.pieces, lasts, strict=True)
        ]

    def pieces_on(self, chrom: str) -> list[int]:
        """The pieces of a chromosome, which may be written without its sample or its ``chr``."""
        if chrom in self._pieces_by_name or "#" in chrom:
            return self._pieces_by_name.get(chrom, [])
        return self._pieces_by_key.get(chromosome_key(chrom), [])

    @cached_property
    def _pieces_by_name(self) -> dict[str, list[int]]:
        by_name: dict[str, list[int]] = {}
        for number, piece in enumerate(self.pieces):
            for name in {piece.chrom, piece.path or piece.chrom}:
                by_name.setdefault(name, []).append(number)
        return by_name

    @cached_property
    def _pieces_by_key(self) -> dict[str, list[int]]:
        by_key: dict[str, list[int]] = {}
        for number, piece in enumerate(self.pieces):
            by_key.setdefault(chromosome_key(piece.chrom), []).append(number)
        return by_key

    def steps_in(self, region: Region) -> Longs:
        """The steps that have a base in the region."""
        found = [longs(0)]
        for piece in self.pieces_on(region.chrom):
            begin = self.bounds[piece]
            placed = slice(begin, begin + self._placed_step_counts[piece])
            first = np.searchsorted(self.ends[placed], region.first)
            past = np.searchsorted(self.starts[placed], region.last)
            found.append(begin + np.arange(first, past))
        return np.concatenate(found)

    @cached_property
    def _placed_step_counts(self) -> Longs:
        """For each piece, how many of its steps have a position. They are its first ones."""
        return np.add.reduceat(self.starts != UNKNOWN, self.bounds[:-1], dtype=np.int64)

    def locate(self, text: str) -> Region | None:
        """The region in a text, under the reference's name for it, or None if it holds none."""
        region = parse_region(text)
        if region is None:
            return None
        steps = self.steps_in(region)
        if len(steps):
            return region._replace(chrom=self.chrom_at(steps[0]))
        near = [self.covered[piece] for piece in self.pieces_on(region.chrom)] or self.covered
        known = [str(each.shortened()) for each in near if each.last >= each.first]
        reach = f"covers {listed(known)}" if known else "has no positions: its lengths are unknown"
        raise OptionError(f"{region} is not in the graph. The reference, {self.name}, {reach}.")


def is_rgfa(graph: Graph) -> bool:
    """Whether tags give the segments positions."""
    tags = raw_column(graph.vertex_data, TAGS)
    if tags is None or graph.mirror is None:
        return False
    first_tags = tags.data[:_TELLING_BYTES].tobytes()
    return b"SN:Z:" in first_tags and b"SO:i:" in first_tags


def reference_names(graph: Graph) -> list[str]:
    """All that can be chosen: the rGFA's tags, and each haplotype or lone path."""
    carriers = list(dict.fromkeys(name.carrier for name in path_names(graph).values()))
    return [RGFA, *carriers] if is_rgfa(graph) else carriers


def proposed_reference(graph: Graph) -> str | None:
    """What the header names, or else an rGFA's tags, or else a path.

    Among several, a well-known assembly comes first, and an assembler's scaffold last.
    """
    names = reference_names(graph)
    declared = header_tags(graph).get("RS", "").split()
    candidates = [name for sample in declared for name in names if _sample_of(name) == sample]
    if not candidates:
        candidates = [RGFA] if is_rgfa(graph) else names
    for pattern in _USUAL_SAMPLES:
        for name in candidates:
            if re.fullmatch(pattern, _sample_of(name), re.IGNORECASE):
                return name
    return min(candidates, key=is_scaffold, default=None)


def trusted_reference(graph: Graph) -> Reference | None:
    """The proposed reference, unless that is only one of an assembly's scaffolds."""
    name = proposed_reference(graph)
    if name is None or is_scaffold(name):
        return None
    return choose_reference(graph, name)


def choose_reference(graph: Graph, name: str | None = None) -> Reference | None:
    """The reference of this name. None stands for the proposed one, and "" for none at all.

    A name is a path, a sample, a haplotype, or else the start of some paths' names. In an rGFA it
    may also be ``RGFA``, or the start of some ``SN`` tags.
    """
    if name is None:
        name = proposed_reference(graph)
    if not name:
        return None
    means_tags = name == RGFA and is_rgfa(graph)
    names = path_names(graph)
    if not means_tags and (paths := _paths_called(name, names)):
        return _of_paths(graph, name, {path: names[path] for path in paths})
    if is_rgfa(graph) and (reference := _of_tags(graph, name)):
        return reference
    known = reference_names(graph)
    remedy = f"Choose {listed(known, 'or')}." if known else "It has no paths, and no rGFA tags."
    raise OptionError(f"The graph has no path or sample called {name!r}. {remedy}")


def reference_for(graph: Graph, region: Region) -> Reference:
    """The proposed reference if it has the region's chromosome, or else the first that does."""
    proposed = choose_reference(graph)
    if proposed is None:
        raise OptionError("The graph has no positions, since it has no paths and no rGFA tags.")
    if proposed.pieces_on(region.chrom):
        return proposed
    for path, name in path_names(graph).items():
        if region.chrom in (path, name.chrom, name.chrom.split("#")[-1]):
            return choose_reference(graph, name.chrom) or proposed
    if is_rgfa(graph):
        return _of_tags(graph, region.chrom) or proposed
    return proposed


def _sample_of(carrier: str) -> str:
    return carrier.partition("#")[0]


def _paths_called(wanted: str, names: dict[str, PathName]) -> list[str]:
    """The best matches: whole parts of a name come first, so that HG1 does not take HG10 too."""
    bare = without_range(wanted)
    return (
        [path for path, name in names.items() if wanted in (path, name.chrom, name.sample)]
        # In a part of a graph, the pieces of a path have other ranges in their names.
        or [path for path, name in names.items() if name.chrom == bare]
        or [path for path in names if path.startswith(f"{wanted}#")]
        or [path for path in names if path.startswith(wanted)]
        or [path for path, name in names.items() if name.sample.casefold() == wanted.casefold()]
    )


def _of_paths(graph: Graph, name: str, paths: dict[str, PathName]) -> Reference:
    """The pieces of one chromosome lie together, in the order of their positions."""
    rank_of = {each.chrom: rank for rank, each in enumerate(paths.values())}
    pieces = [Piece(path, each.chrom, each.offset) for path, each in paths.items()]
    pieces.sort(key=lambda piece: (rank_of[piece.chrom], piece.offset))
    walks = [graph.paths[str(piece.path)] for piece in pieces]
    starts = [_starts(graph, walk, piece.offset) for walk, piece in zip(walks, pieces, strict=True)]
    return Reference(
        graph,
        name,
        tuple(pieces),
        steps=np.concatenate(walks),
        bounds=offsets_of(np.array([len(walk) for walk in walks])),
        starts=np.concatenate(starts),
    )


def _starts(graph: Graph, walk: Ints, offset: int) -> Longs:
    lengths = segment_lengths(graph)[walk]
    starts = offset + offsets_of(lengths[:-1] - overlaps_along(graph, walk))
    starts[np.logical_or.accumulate(lengths == 0)] = UNKNOWN
    return starts


def _of_tags(graph: Graph, name: str) -> Reference | None:
    """From an rGFA's tags: ``SN`` is a segment's sequence, ``SO`` its offset and ``SR`` its rank.

    A piece ends wherever the next segment does not begin at the next base.
    """
    offsets = tag_numbers(graph, "SO")
    sequence_names = tag_texts(graph, "SN")
    is_forward = graph.names.data[graph.names.offsets[1:] - 1] == ord("+")
    vertices = np.flatnonzero(is_forward & (offsets >= 0) & (sequence_names.lengths() > 0))
    if name == RGFA and len(vertices):
        ranks = np.nan_to_num(tag_numbers(graph, "SR")[vertices])
        vertices = vertices[ranks == ranks.min()]

    number_of: dict[str, int] = {}
    chrom_numbers = as_ints(
        [number_of.setdefault(chrom, len(number_of)) for chrom in sequence_names.take(vertices)]
    )
    chroms = list(number_of)
    if name != RGFA:
        is_wanted = np.isin(chrom_numbers, _sequences_called(name, chroms))
        vertices = vertices[is_wanted]
        chrom_numbers = chrom_numbers[is_wanted]
    if not len(vertices):
        return None

    order = np.lexsort((offsets[vertices], chrom_numbers))
    steps = as_ints(vertices[order])
    chrom_numbers = chrom_numbers[order]
    starts = offsets[steps].astype(np.int64)
    lengths = segment_lengths(graph)[steps]
    is_break = (np.diff(chrom_numbers) != 0) | (np.diff(starts) != lengths[:-1])
    firsts = np.flatnonzero(np.append(True, is_break))
    pieces = tuple(Piece(None, chroms[chrom_numbers[step]], int(starts[step])) for step in firsts)
    starts[lengths == 0] = UNKNOWN
    return Reference(graph, name, pieces, steps, np.append(firsts, len(steps)), starts)


def _sequences_called(wanted: str, names: Sequence[str]) -> list[int]:
    if wanted in names:
        return [names.index(wanted)]
    # Minigraph-Cactus writes id=SAMPLE|CONTIG.
    starts = wanted, f"id={wanted}"
    return [number for number, name in enumerate(names) if name.startswith(starts)]
