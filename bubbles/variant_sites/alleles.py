"""The alleles of sites: their crossings, grouped by the text that they spell."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from bubbles.algorithms.measures import has_overlaps, overlaps_along, segment_lengths
from bubbles.algorithms.nucleotides import Bases
from bubbles.core.arrays import (
    Array,
    Bytes,
    Flags,
    Ints,
    Longs,
    as_ints,
    ints,
    longs,
    offsets_of,
    spans,
)
from bubbles.core.graph import group_by
from bubbles.core.kernel import kernel
from bubbles.core.texts import Texts
from bubbles.core.work import progress, spend
from bubbles.variant_sites.crossings import Crossings, Walks
from bubbles.variant_sites.finder import Sites
from bubbles.variant_sites.snarls.loop_free import LoopFreeWalks
from bubbles.variant_sites.spelling import (
    Letters,
    append_vertex,
    base_counts,
    letters_of,
    spelled_vertices,
)

#: In place of a path's number, for the reference's crossings and for walks that no path takes.
REFERENCE, UNCARRIED = -1, -2


class Passages(NamedTuple):
    """Ways through sites, site by site: the reference's first, and then those of the paths."""

    bounds: Longs  #: site i has the passages from ``bounds[i]`` up to ``bounds[i + 1]``
    first: Ints  #: the step at one end
    last: Ints  #: the step at the other end
    bases: Longs  #: strictly between the ends; below 0, the ends overlap
    backwards: Flags  #: whether it runs from the mirrored end to the mirrored start
    path: Ints  #: the number of its path, or ``REFERENCE`` or ``UNCARRIED``


@dataclass(frozen=True, eq=False)
class Alleles:
    """The alleles of some sites. Site i of this table is the row ``rows[i]`` of ``sites``."""

    sites: Sites
    rows: Ints
    steps: Ints  #: what the passages index; it begins with the reference's steps
    passages: Passages
    allele: Ints  #: for each passage, its allele's number within the site, from 0
    #: For each site, whether its sequences are known. If not, each walk is an allele of its own.
    is_spelled: Flags
    bounds: Longs  #: site i has the alleles from ``bounds[i]`` up to ``bounds[i + 1]``
    example: Ints  #: for each allele, its first passage

    @cached_property
    def site_of(self) -> Ints:
        """The site of each passage."""
        return np.repeat(np.arange(len(self.rows), dtype=np.int32), np.diff(self.passages.bounds))

    def walks(self, passages: Array, mirrored: Array | bool = False) -> Walks:
        """Each of these passages from start to end, ends included, or else its mirror image."""
        first, last = self.passages.first[passages], self.passages.last[passages]
        sizes = last - first + 1
        places = spans(first, sizes)
        turned = np.repeat(self.passages.backwards[passages] ^ mirrored, sizes)
        places[turned] = np.repeat(first.astype(np.int64) + last, sizes)[turned] - places[turned]
        steps = self.steps[places]
        steps[turned] = self.sites.mirror[steps[turned]]
        return Walks(steps, offsets_of(sizes))

    def lengths(self, passages: Array) -> Longs:
        """The bases of these passages' alleles, or −1 where a segment's length is unknown."""
        rows = self.rows[self.site_of[passages]]
        bases = (self.passages.bases[passages] + self.sites.borrowed[rows]).clip(0)
        return np.where(self.sites.has_lengths[rows], bases, -1)

    def texts(self, passages: Array, mirrored: Array | bool = False) -> Texts:
        """What these passages spell between the ends. Their sites must be spelled."""
        (steps, bounds), graph = self.walks(passages, mirrored), self.sites.graph
        letters = letters_of(graph)
        assert letters is not None
        if has_overlaps(graph):
            pieces = spelled_vertices(letters, steps)
            shared = [0, *overlaps_along(graph, steps).tolist()]
            return Texts.of(
                "".join(pieces[step][shared[step] :] for step in range(first + 1, past))[:length]
                for (first, past), length in zip(
                    pairwise(bounds.tolist()), self.lengths(passages).tolist(), strict=True
                )
            )
        is_inside = np.ones(len(steps), bool)
        is_inside[bounds[:-1]] = is_inside[bounds[1:] - 1] = False
        pieces = spelled_vertices(letters, steps[is_inside])
        return Texts(pieces.data, pieces.offsets[bounds - 2 * np.arange(len(bounds))])


def find_alleles(sites: Sites, rows: Array, *, uncarried: bool = False) -> Alleles:
    """The alleles of these distinct rows, in the order in which the passages first show them.

    With ``uncarried``, a site that no path crosses gets its shortest and longest walks instead.
    """
    progress("alleles")
    rows = as_ints(rows)
    steps, passages = _passages(sites, rows, uncarried)
    graph, letters = sites.graph, letters_of(sites.graph)
    is_spelled = np.zeros(len(rows), bool)
    if letters is not None:
        is_missing = base_counts(letters, np.arange(graph.vertex_count)) == 0
        is_spelled = (sites.total(is_missing)[rows] == 0) & ~is_missing[sites.end[rows]]
        is_spelled &= ~is_missing[sites.start[rows]]
    by_text = is_spelled & (not has_overlaps(graph))

    # The scratch text holds one site's alleles. Its pages cost memory only once they are used.
    sizes = offsets_of(np.maximum(passages.bases, _STEP_BYTES * (passages.last - passages.first)))
    spend(int(sizes[-1]))
    text = np.empty(np.diff(sizes[passages.bounds]).max(initial=0), np.uint8)
    most = np.diff(passages.bounds).max(initial=0)
    found = _Found(ints(len(passages.first)), ints(len(passages.first)), longs(len(rows) + 1))
    _group.sized(int(sizes[-1]))(
        letters or _NO_LETTERS, steps, sites.mirror, passages, by_text, text, longs(most + 2), found
    )
    example = found.example[: found.bounds[-1]]
    return Alleles(sites, rows, steps, passages, found.allele, is_spelled, found.bounds, example)


def _passages(sites: Sites, rows: Ints, uncarried: bool) -> tuple[Ints, Passages]:
    site_of_row = ints(len(sites), -1)
    site_of_row[rows] = np.arange(len(rows))
    own, taken = (
        each.take(site_of_row[each.row] >= 0)
        for each in (sites.reference_crossings, sites.crossings)
    )
    uncrossed = rows[~np.isin(rows, taken.row, kind="table")] if uncarried else ints(0)
    made_up_steps, made_up = _example_crossings(sites, uncrossed)
    parts = [ints(0) if sites.reference is None else sites.reference.steps]
    parts += [sites.paths.steps, made_up_steps]
    steps, counts = np.concatenate(parts), [len(each.row) for each in (own, taken, made_up)]
    columns: list[tuple[Array, ...]] = [own, taken, made_up]
    row, first, last, bases = map(np.concatenate, zip(*columns, strict=True))
    shift = np.repeat(as_ints([0, len(parts[0]), len(parts[0]) + len(parts[1])]), counts)
    path = np.repeat(as_ints([REFERENCE, 0, UNCARRIED]), counts)
    path[path == 0] = sites.paths.walk_of(taken.first)
    (bounds, first), order = group_by(len(rows), site_of_row[row], first + shift)
    backwards = steps[first] != sites.start[row[order]]
    ordered = first, (last + shift)[order], bases[order], backwards, path[order]
    return steps, Passages(bounds.astype(np.int64), *ordered)


def _example_crossings(sites: Sites, rows: Ints) -> tuple[Ints, Crossings]:
    """The shortest and longest walks through these rows: their steps, and each as a crossing."""
    finder = LoopFreeWalks(sites)
    examples = [(row, walk) for row in rows.tolist() for walk in finder.examples(row)]
    steps, bounds = Walks.of([as_ints(walk) for _, walk in examples])
    first, last = as_ints(bounds[:-1]), as_ints(bounds[1:] - 1)
    before = offsets_of(segment_lengths(sites.graph)[steps])
    shared = offsets_of(overlaps_along(sites.graph, steps))
    bases = before[last] - before[first + 1] - (shared[last] - shared[first])
    return steps, Crossings(as_ints([row for row, _ in examples]), first, last, bases)


_STEP_BYTES = 4
_NO_BYTES = np.zeros(0, np.uint8)
_NO_LETTERS = Letters(Bases(_NO_BYTES, longs(1), _NO_BYTES, 0), _NO_BYTES)


class _Found(NamedTuple):
    allele: Ints  #: for each passage, its allele's number within the site
    example: Ints  #: for each allele, its first passage
    bounds: Longs  #: where each site's alleles begin


@kernel
def _group(
    letters: Letters,
    steps: Ints,
    mirror: Ints,
    passages: Passages,
    by_text: Flags,
    text: Bytes,
    offsets: Longs,
    found: _Found,
) -> None:
    """Write each passage after its site's alleles in ``text``, and keep it there if it is new.

    What is written is its letters, or if the site is not grouped ``by_text``, its vertices.
    """
    for site in range(len(by_text)):
        count = 0
        for passage in range(passages.bounds[site], passages.bounds[site + 1]):
            begin = end = offsets[count]
            first, last = passages.first[passage], passages.last[passage]
            for step in range(first + 1, last):
                vertex = steps[step]
                if passages.backwards[passage]:
                    vertex = mirror[steps[first + last - step]]
                if by_text[site]:
                    end = append_vertex(letters, vertex, text, end)
                else:
                    for place in range(_STEP_BYTES):
                        text[end + place] = vertex >> 8 * place & 255
                    end += _STEP_BYTES
            allele = 0
            while allele < count:
                if offsets[allele + 1] - offsets[allele] == end - begin:
                    place, shift = begin, offsets[allele] - begin
                    while place < end and text[place] == text[place + shift]:
                        place += 1
                    if place == end:
                        break
                allele += 1
            found.allele[passage] = allele
            if allele == count:
                found.example[found.bounds[site] + count] = passage
                count += 1
                offsets[count] = end
        found.bounds[site + 1] = found.bounds[site] + count
