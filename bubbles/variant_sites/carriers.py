"""Each allele of a site as a record, with the haplotypes that carry it."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from bubbles.core.arrays import Array, offsets_of
from bubbles.core.bubble import Bubble
from bubbles.variant_sites.alleles import REFERENCE, Alleles, find_alleles
from bubbles.variant_sites.finder import Sites
from bubbles.variant_sites.path_names import path_names

# About so many steps are turned into text at once.
_STEPS_AT_ONCE = 1 << 20


class Allele(NamedTuple):
    row: int  #: of its site
    number: int  #: from 0, which is the reference's if that crosses the site
    walk: tuple[int, ...]  #: the first that spells it, from start to end
    length: int | None
    sequence: str | None
    is_reference: bool
    crossings: int  #: how often the paths take it
    frequency: float | None  #: its share of the site's crossings
    carriers: tuple[str, ...]  #: each haplotype once
    copies: int  #: the most times that its walk takes one segment


def alleles_of(sites: Sites, rows: Array) -> Iterator[Allele]:
    """The alleles that the paths take, or else a site's shortest and longest walks."""
    found, graph = find_alleles(sites, rows, uncarried=True), sites.graph
    carriers = [name.carrier for name in path_names(graph).values()]
    weights = found.passages.last[found.example] - found.passages.first[found.example]
    for batch in batches(np.diff(offsets_of(weights)[found.bounds])):
        yield from _records(found, batch, carriers)


def commonest_first(sites: Sites, row: int) -> list[Allele]:
    """One site's alleles: the reference's, and then the others by how often they are taken."""
    alleles = alleles_of(sites, np.array([row]))
    return sorted(alleles, key=lambda allele: (not allele.is_reference, -allele.crossings))


def batches(steps: Array) -> Iterator[slice]:
    """Slices of a list whose entries have so many steps, each small enough to spell at once."""
    cuts = np.flatnonzero(np.diff(np.cumsum(steps) // _STEPS_AT_ONCE)) + 1
    return (slice(*ends) for ends in pairwise([0, *cuts.tolist(), len(steps)]) if len(steps))


def _records(found: Alleles, batch: slice, carriers: list[str]) -> Iterator[Allele]:
    examples = found.example[found.bounds[batch.start] : found.bounds[batch.stop]]
    is_spelled = found.is_spelled[found.site_of[examples]]
    texts = iter(found.texts(examples[is_spelled]) if is_spelled.any() else ())
    steps, bounds = found.walks(examples)
    segments = np.minimum(steps, found.sites.mirror[steps]).tolist()
    vertices = steps.tolist()
    shapes = zip(pairwise(bounds.tolist()), found.lengths(examples).tolist(), strict=True)
    for site in range(batch.start, batch.stop):
        passages = slice(*found.passages.bounds[site : site + 2])
        takers: list[list[int]] = [[] for _ in range(found.bounds[site], found.bounds[site + 1])]
        paths = found.passages.path[passages].tolist()
        for allele, path in zip(found.allele[passages].tolist(), paths, strict=True):
            takers[allele].append(path)
        total = sum(path >= 0 for path in paths)
        for number, taking in enumerate(takers):
            (first, past), length = next(shapes)
            names = [carriers[path] for path in taking if path >= 0]
            yield Allele(
                row=int(found.rows[site]),
                number=number,
                walk=tuple(vertices[first:past]),
                length=None if length < 0 else length,
                sequence=next(texts) if found.is_spelled[site] else None,
                is_reference=REFERENCE in taking,
                crossings=len(names),
                frequency=len(names) / total if total else None,
                carriers=tuple(dict.fromkeys(names)),
                copies=max(Counter(segments[first + 1 : past - 1]).values(), default=0),
            )


def bubbles_between(one: Allele, other: Allele) -> list[Bubble[int]]:
    """The bubbles in which two walks through an ultrabubble differ, from its start to its end.

    An ultrabubble has no cycle, so the walks come to the vertices that they share in one order.
    """
    places = {vertex: place for place, vertex in enumerate(other.walk)}
    shared = [(place, places[vertex]) for place, vertex in enumerate(one.walk) if vertex in places]
    legs = ((one.walk[a : b + 1], other.walk[c : d + 1]) for (a, c), (b, d) in pairwise(shared))
    return [Bubble(first, second) for first, second in legs if first != second]


ALLELE_COLUMNS = (
    *("start", "end", "kind", "chrom", "first", "last", "allele", "reference", "length", "copies"),
    *("crossings", "frequency", "carriers", "sequence", "walk"),
)


def allele_rows(sites: Sites, rows: Array) -> Iterator[dict[str, Any]]:
    for allele in alleles_of(sites, rows):
        walk, kind = sites.graph.names_of(allele.walk), sites.kind_of(allele.row)
        values = (
            *(walk[0], walk[-1], kind, *(sites.region(allele.row) or [None] * 3)),
            *(allele.number, allele.is_reference, allele.length),
            *(allele.copies if kind == "repeat" else None, allele.crossings),
            None if allele.frequency is None else round(allele.frequency, 6),
            *(list(allele.carriers), allele.sequence, walk),
        )
        yield dict(zip(ALLELE_COLUMNS, values, strict=True))
