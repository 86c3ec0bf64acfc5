"""The reference that gives positions: some of a graph's paths, or the tags of an rGFA."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from bubbles.algorithms.measures import overlaps_along, segment_lengths
from bubbles.core.arrays import Array, Ints, Longs, as_ints, first_places, ints, longs, offsets_of
from bubbles.core.errors import OptionError
from bubbles.core.graph import Graph
from bubbles.core.regions import Region, chromosome_key, parse_region
from bubbles.core.tags import TAGS, header_tags, raw_column, tag_numbers, tag_texts
from bubbles.core.words import listed
from bubbles.variant_sites.path_names import PathName, parse_path_name, path_names

#: The name of the reference that an rGFA's segments of rank 0 make up.
RGFA = "rGFA"
# Samples that are usually meant as the reference, the likeliest first.
_USUAL = [r"grch38|hg38", r"grc[a-z]\d+|hg19|mm\d+", r".*chm13.*|hs1", r"ref(erence)?([\W_\d].*)?"]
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
    starts: Longs  #: how many bases come before each step, or −1 once a length is unknown

    @cached_property
    def ends(self) -> Longs:
        """The position of each step's last base, or −1."""
        return np.where(self.starts < 0, -1, self.starts + segment_lengths(self.graph)[self.steps])

    @cached_property
    def step_of(self) -> Ints:
        """For each vertex, the first step that takes its segment on either strand, or −1."""
        first = first_places(self.steps, self.graph.vertex_count)
        if self.graph.mirror is not None:
            others = self.graph.mirror[self.steps]
            first[self.steps] = first[others] = np.minimum(first[self.steps], first[others])
        first[first == len(self.steps)] = -1
        return first

    def piece_of(self, steps: Array) -> Ints:
        return as_ints(np.searchsorted(self.bounds, steps, "right") - 1)

    def region_of(self, vertex: int) -> Region | None:
        """Where the reference first takes this vertex's segment."""
        step = self.step_of[vertex]
        if step < 0 or self.starts[step] < 0:
            return None
        chrom = self.pieces[self.piece_of(np.array([step]))[0]].chrom
        return Region(chrom, int(self.starts[step]) + 1, int(self.ends[step]))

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
        by_name, by_key = self._chromosomes
        if chrom in by_name or "#" in chrom:
            return by_name.get(chrom, [])
        return by_key.get(chromosome_key(chrom), [])

    @cached_property
    def _chromosomes(self) -> tuple[dict[str, list[int]], dict[str, list[int]]]:
        by_name: dict[str, list[int]] = {}
        by_key: dict[str, list[int]] = {}
        for number, piece in enumerate(self.pieces):
            for name in {piece.chrom, piece.path or piece.chrom}:
                by_name.setdefault(name, []).append(number)
            by_key.setdefault(chromosome_key(piece.chrom), []).append(number)
        return by_name, by_key

    def steps_in(self, region: Region) -> Longs:
        """The steps that have a base in the region."""
        found = [longs(0)]
        for piece in self.pieces_on(region.chrom):
            begin = self.bounds[piece]
            known = slice(begin, begin + self._known_steps[piece])
            first = np.searchsorted(self.ends[known], region.first)
            found.append(begin + np.arange(first, np.searchsorted(self.starts[known], region.last)))
        return np.concatenate(found)

    @cached_property
    def _known_steps(self) -> Longs:
        return np.add.reduceat(self.starts >= 0, self.bounds[:-1], dtype=np.int64)

    def locate(self, text: str) -> Region | None:
        """The region in a text, under the reference's name for it, or None if it holds none."""
        region = parse_region(text)
        if region is None:
            return None
        steps = self.steps_in(region)
        if len(steps):
            return region._replace(chrom=self.pieces[self.piece_of(steps[:1])[0]].chrom)
        near = [self.covered[piece] for piece in self.pieces_on(region.chrom)] or self.covered
        known = [str(each.shortened()) for each in near if each.last >= each.first]
        reach = f"covers {listed(known)}" if known else "has no positions: its lengths are unknown"
        raise OptionError(f"{region} is not in the graph. The reference, {self.name}, {reach}.")


def reference_names(graph: Graph) -> list[str]:
    """All that can be chosen: the rGFA's tags, and each haplotype or lone path."""
    carriers = (name.carrier for name in path_names(graph).values())
    return [*([RGFA] if is_rgfa(graph) else []), *dict.fromkeys(carriers)]


def proposed_reference(graph: Graph) -> str | None:
    """A well-known assembly if the graph has one, else what the header names, else the first."""
    carriers = reference_names(graph)
    declared = header_tags(graph).get("RS", "").split()
    by_header = [name for sample in declared for name in carriers if name.split("#")[0] == sample]
    candidates = by_header or ([RGFA] if is_rgfa(graph) else carriers)
    for pattern in _USUAL:
        for name in candidates:
            if re.fullmatch(pattern, name.split("#")[0], re.IGNORECASE):
                return name
    return candidates[0] if candidates else None


def choose_reference(graph: Graph, name: str | None = None) -> Reference | None:
    """The reference of this name. None stands for the proposed one, and "" for none at all.

    A name is a path, a sample, a haplotype, or else the start of some paths' names. In an rGFA it
    may also be ``RGFA``, or the start of some ``SN`` tags.
    """
    name = proposed_reference(graph) if name is None else name
    if not name:
        return None
    names = path_names(graph)
    if (name != RGFA or not is_rgfa(graph)) and (paths := _paths_called(name, names)):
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
    return (_of_tags(graph, region.chrom) if is_rgfa(graph) else None) or proposed


def _paths_called(wanted: str, names: dict[str, PathName]) -> list[str]:
    """The best matches: whole parts of a name come first, so that HG1 does not take HG10 too."""
    unranged = parse_path_name(wanted).chrom
    whole = [path for path, name in names.items() if wanted in (path, name.chrom, name.sample)]
    return (
        whole
        # In a part of a graph, the pieces of a path have other ranges in their names.
        or [path for path, name in names.items() if name.chrom == unranged]
        or [path for path in names if path.startswith(f"{wanted}#")]
        or [path for path in names if path.startswith(wanted)]
        or [path for path, name in names.items() if name.sample.casefold() == wanted.casefold()]
    )


def _of_paths(graph: Graph, name: str, paths: dict[str, PathName]) -> Reference:
    chroms = {chrom: place for place, chrom in enumerate(each.chrom for each in paths.values())}
    order = sorted(paths, key=lambda path: (chroms[paths[path].chrom], paths[path].offset))
    pieces = tuple(Piece(path, paths[path].chrom, paths[path].offset) for path in order)
    walks = [graph.paths[path] for path in order]
    starts = [_starts(graph, walk, piece.offset) for walk, piece in zip(walks, pieces, strict=True)]
    bounds = offsets_of(np.array([len(walk) for walk in walks]))
    return Reference(graph, name, pieces, np.concatenate(walks), bounds, np.concatenate(starts))


def _starts(graph: Graph, walk: Ints, offset: int) -> Longs:
    lengths = segment_lengths(graph)[walk]
    starts = offset + offsets_of(lengths[:-1] - overlaps_along(graph, walk))
    starts[np.logical_or.accumulate(lengths == 0)] = -1
    return starts


def is_rgfa(graph: Graph) -> bool:
    """Whether segments have positions. An rGFA gives all of them one, so the first few tell."""
    tags = raw_column(graph.vertex_data, TAGS)
    top = b"" if tags is None else tags.data[:_TELLING_BYTES].tobytes()
    return graph.mirror is not None and b"SN:Z:" in top and b"SO:i:" in top


def _of_tags(graph: Graph, name: str) -> Reference | None:
    """A piece ends wherever the next segment does not begin at the next base."""
    assert graph.mirror is not None
    offsets, chroms = tag_numbers(graph, "SO"), tag_texts(graph, "SN")
    is_forward = graph.names.data[graph.names.offsets[1:] - 1] == ord("+")
    vertices = np.flatnonzero(is_forward & (offsets >= 0) & (chroms.lengths() > 0))
    if name == RGFA and len(vertices):
        ranks = np.nan_to_num(tag_numbers(graph, "SR")[vertices])
        vertices = vertices[ranks == ranks.min()]
    numbers: dict[str, int] = {}
    chrom = as_ints([numbers.setdefault(text, len(numbers)) for text in chroms.take(vertices)])
    if name != RGFA:
        wanted = np.isin(chrom, _sequences_called(name, list(numbers)))
        vertices, chrom = vertices[wanted], chrom[wanted]
    if not len(vertices):
        return None
    order = np.lexsort((offsets[vertices], chrom))
    steps, chrom = as_ints(vertices[order]), chrom[order]
    starts, lengths = offsets[steps].astype(np.int64), segment_lengths(graph)[steps]
    breaks = (np.diff(chrom) != 0) | (np.diff(starts) != lengths[:-1])
    firsts, texts = np.flatnonzero(np.append(True, breaks)), list(numbers)
    pieces = tuple(Piece(None, texts[chrom[first]], int(starts[first])) for first in firsts)
    starts[lengths == 0] = -1
    return Reference(graph, name, pieces, steps, np.append(firsts, ints(1, len(steps))), starts)


def _sequences_called(wanted: str, names: Sequence[str]) -> list[int]:
    if wanted in names:
        return [names.index(wanted)]
    return [number for number, name in enumerate(names) if name.startswith(wanted)]
