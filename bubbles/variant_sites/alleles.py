"""The alleles of sites: their crossings, grouped by the text that they spell.

Everything here is arrays, for many sites at once. ``carriers`` turns them into a record an allele.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from bubbles.algorithms.measures import has_overlaps, overlaps_along, segment_lengths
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
from bubbles.core.kernel import kernel, kernel_helper
from bubbles.core.texts import Texts
from bubbles.core.work import progress, spend
from bubbles.variant_sites.crossings import Crossings, Walks
from bubbles.variant_sites.finder import Sites
from bubbles.variant_sites.reference import UNKNOWN
from bubbles.variant_sites.snarls.loop_free import LoopFreeWalks
from bubbles.variant_sites.spelling import (
    NO_LETTERS,
    Letters,
    append_vertex,
    base_counts,
    letters_of,
    spelled_vertices,
)

#: In place of a path's number, for a crossing of the reference.
REFERENCE = -1
#: In place of a path's number, for a walk that no path takes.
UNCARRIED = -2
_NOT_ASKED = -1
_VERTEX_BYTES = 4
# About so many steps are turned into text at once.
_STEPS_AT_ONCE = 1 << 20


class CrossingsBySite(NamedTuple):
    """A site's crossings lie together: the reference's first, and then path by path, in order."""

    bounds: Longs  #: site i has the crossings from ``bounds[i]`` up to ``bounds[i + 1]``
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
    letters: Letters | None
    steps: Ints  #: what the crossings index; it begins with the reference's steps
    crossings: CrossingsBySite
    allele: Ints  #: for each crossing, its allele's number within the site, from 0
    #: For each site, whether its sequences are known. If not, each walk is an allele of its own.
    is_spelled: Flags
    bounds: Longs  #: site i has the alleles from ``bounds[i]`` up to ``bounds[i + 1]``
    example: Ints  #: for each allele, its first crossing

    @cached_property
    def site_of(self) -> Ints:
        """The site of each crossing."""
        return np.repeat(np.arange(len(self.rows), dtype=np.int32), np.diff(self.crossings.bounds))

    @cached_property
    def counts(self) -> Longs:
        """How many alleles each site has."""
        return np.diff(self.bounds)

    def step_counts(self) -> Longs:
        """For each site, how many steps its alleles take together."""
        steps = self.crossings.last[self.example] - self.crossings.first[self.example]
        return np.diff(offsets_of(steps)[self.bounds])

    def walks(self, crossings: Array, mirrored: Array | bool = False) -> Walks:
        """Each of these crossings from start to end, ends included, or else its mirror image."""
        first = self.crossings.first[crossings].astype(np.int64)
        last = self.crossings.last[crossings]
        sizes = last - first + 1
        # For each step of these walks:
        places = spans(first, sizes)
        is_turned = np.repeat(self.crossings.backwards[crossings] ^ mirrored, sizes)
        places[is_turned] = np.repeat(first + last, sizes)[is_turned] - places[is_turned]
        steps = self.steps[places]
        steps[is_turned] = self.sites.mirror[steps[is_turned]]
        return Walks(steps, offsets_of(sizes))

    def lengths(self, crossings: Array) -> Longs:
        """The bases of these crossings' alleles, or UNKNOWN where a segment's length is."""
        rows = self.rows[self.site_of[crossings]]
        bases = (self.crossings.bases[crossings] + self.sites.end_overlap[rows]).clip(0)
        return np.where(self.sites.has_lengths[rows], bases, UNKNOWN)

    def texts(self, crossings: Array, mirrored: Array | bool = False) -> Texts:
        """What these crossings spell between the ends. Their sites must be spelled."""
        graph = self.sites.graph
        letters = self.letters
        assert letters is not None
        steps, bounds = self.walks(crossings, mirrored)
        if has_overlaps(graph):
            pieces = spelled_vertices(letters, steps)
            shared = [0, *overlaps_along(graph, steps).tolist()]  # With the step before.
            lengths = self.lengths(crossings).tolist()
            texts = []
            for (first, past), length in zip(pairwise(bounds.tolist()), lengths, strict=True):
                text = "".join(pieces[step][shared[step] :] for step in range(first + 1, past))
                texts.append(text[:length])
            return Texts.of(texts)
        is_inside = np.ones(len(steps), bool)
        is_inside[bounds[:-1]] = False
        is_inside[bounds[1:] - 1] = False
        pieces = spelled_vertices(letters, steps[is_inside])
        ends_before = 2 * np.arange(len(bounds))
        return Texts(pieces.data, pieces.offsets[bounds - ends_before])


class _Found(NamedTuple):
    allele: Ints  #: for each crossing, its allele's number within the site
    example: Ints  #: for each allele, its first crossing
    bounds: Longs  #: where each site's alleles begin


def find_alleles(
    sites: Sites, rows: Array, *, uncarried: bool = False, plain: bool = False
) -> Alleles:
    """The alleles of these distinct rows, in the order in which the crossings first show them.

    With ``uncarried``, a site that no path crosses gets its shortest and longest walks instead.
    With ``plain``, they are spelled and compared in A, C, G, T and N alone.
    """
    progress("alleles")
    rows = as_ints(rows)
    steps, crossings = _crossings_by_site(sites, rows, uncarried)
    letters = letters_of(sites.graph, plain=plain)
    is_spelled = _are_spelled(sites, rows, letters)
    by_text = is_spelled & (not has_overlaps(sites.graph))

    # The scratch text holds one site's alleles. Its pages cost memory only once they are used.
    room = np.maximum(crossings.bases, _VERTEX_BYTES * (crossings.last - crossings.first))
    room_before = offsets_of(room)
    work = int(room_before[-1])
    spend(work)
    text = np.empty(np.diff(room_before[crossings.bounds]).max(initial=0), np.uint8)
    offsets = longs(np.diff(crossings.bounds).max(initial=0) + 2)
    count = len(crossings.first)
    found = _Found(allele=ints(count), example=ints(count), bounds=longs(len(rows) + 1))
    _group.sized(work)(
        letters or NO_LETTERS, steps, sites.mirror, crossings, by_text, text, offsets, found
    )
    example = found.example[: found.bounds[-1]]
    return Alleles(
        sites, rows, letters, steps, crossings, found.allele, is_spelled, found.bounds, example
    )


def batches(step_counts: Array) -> Iterator[slice]:
    """Slices of a list whose entries have so many steps, each small enough to spell at once."""
    if not len(step_counts):
        return
    batch_of = np.cumsum(step_counts) // _STEPS_AT_ONCE
    cuts = np.flatnonzero(np.diff(batch_of)) + 1
    for first, past in pairwise([0, *cuts.tolist(), len(step_counts)]):
        yield slice(first, past)


def _are_spelled(sites: Sites, rows: Ints, letters: Letters | None) -> Flags:
    """Whether all segments of each row have a sequence, its two ends included."""
    if letters is None:
        return np.zeros(len(rows), bool)
    is_missing = base_counts(letters, np.arange(sites.graph.vertex_count)) == 0
    is_missing_inside = sites.total(is_missing)[rows] > 0
    return ~(is_missing_inside | is_missing[sites.start[rows]] | is_missing[sites.end[rows]])


def _crossings_by_site(sites: Sites, rows: Ints, uncarried: bool) -> tuple[Ints, CrossingsBySite]:
    """The steps of the reference, the paths and any made-up walks, and these rows' crossings."""
    site_of_row = ints(len(sites), _NOT_ASKED)
    site_of_row[rows] = np.arange(len(rows))

    def asked(crossings: Crossings) -> Crossings:
        return crossings.take(site_of_row[crossings.row] != _NOT_ASKED)

    own = asked(sites.reference_crossings)
    taken = asked(sites.crossings)
    uncrossed = rows[~sites.marking(taken.row)[rows]] if uncarried else ints(0)
    made_up_steps, made_up = _example_crossings(sites, uncrossed)

    own_steps = ints(0) if sites.reference is None else sites.reference.steps
    steps = np.concatenate([own_steps, sites.paths.steps, made_up_steps])
    taken_from = len(own_steps)
    made_up_from = taken_from + len(sites.paths.steps)
    row = np.concatenate([own.row, taken.row, made_up.row])
    first = np.concatenate([own.first, taken.first + taken_from, made_up.first + made_up_from])
    last = np.concatenate([own.last, taken.last + taken_from, made_up.last + made_up_from])
    bases = np.concatenate([own.bases, taken.bases, made_up.bases])
    path = np.concatenate(
        [
            ints(len(own.row), REFERENCE),
            sites.paths.walk_of(taken.first),
            ints(len(made_up.row), UNCARRIED),
        ]
    )

    (bounds, first), order = group_by(len(rows), site_of_row[row], first)
    return steps, CrossingsBySite(
        bounds=bounds.astype(np.int64),
        first=first,
        last=last[order],
        bases=bases[order],
        backwards=steps[first] != sites.start[row[order]],
        path=path[order],
    )


def _example_crossings(sites: Sites, rows: Ints) -> tuple[Ints, Crossings]:
    """The shortest and longest walks through these rows: their steps, and each as a crossing."""
    loop_free = LoopFreeWalks(sites)
    examples = [(row, walk) for row in rows.tolist() for walk in loop_free.examples(row)]
    steps, bounds = Walks.of([as_ints(walk) for _, walk in examples])
    first = as_ints(bounds[:-1])
    last = as_ints(bounds[1:] - 1)
    bases_before = offsets_of(segment_lengths(sites.graph)[steps])
    shared_before = offsets_of(overlaps_along(sites.graph, steps))
    bases = bases_before[last] - bases_before[first + 1]
    shared = shared_before[last] - shared_before[first]
    return steps, Crossings(as_ints([row for row, _ in examples]), first, last, bases - shared)


@kernel_helper
def _is_written_at(text: Bytes, begin: int, end: int, other: int, other_end: int) -> bool:
    """Whether two stretches of the text are equal."""
    if other_end - other != end - begin:
        return False
    same = 0
    while begin + same < end and text[begin + same] == text[other + same]:
        same += 1
    return begin + same == end


@kernel
def _group(
    letters: Letters,
    steps: Ints,
    mirror: Ints,
    crossings: CrossingsBySite,
    by_text: Flags,
    text: Bytes,
    offsets: Longs,
    found: _Found,
) -> None:
    """Write each crossing after its site's alleles in ``text``, and keep it there if it is new.

    What is written is its letters, or if the site is not grouped ``by_text``, its vertices.
    Allele i of the site lies from ``offsets[i]`` up to ``offsets[i + 1]``.
    """
    for site in range(len(by_text)):
        count = 0
        for crossing in range(crossings.bounds[site], crossings.bounds[site + 1]):
            begin = offsets[count]
            end = begin
            first = crossings.first[crossing]
            last = crossings.last[crossing]
            for step in range(first + 1, last):
                vertex = steps[step]
                if crossings.backwards[crossing]:
                    vertex = mirror[steps[first + last - step]]
                if by_text[site]:
                    end = append_vertex(letters, vertex, text, end)
                else:
                    for byte in range(_VERTEX_BYTES):
                        text[end + byte] = (vertex >> 8 * byte) & 0xFF
                    end += _VERTEX_BYTES

            allele = 0
            while allele < count:
                if _is_written_at(text, begin, end, offsets[allele], offsets[allele + 1]):
                    break
                allele += 1
            found.allele[crossing] = allele
            if allele == count:
                found.example[found.bounds[site] + count] = crossing
                count += 1
                offsets[count] = end
        found.bounds[site + 1] = found.bounds[site] + count
