"""Each allele of a site as a record, with the haplotypes that carry it."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from bubbles.core.arrays import Array
from bubbles.core.bubble import Bubble
from bubbles.variant_sites.alleles import REFERENCE, UNCARRIED, Alleles, batches, find_alleles
from bubbles.variant_sites.finder import Sites
from bubbles.variant_sites.path_names import path_names
from bubbles.variant_sites.reference import UNKNOWN

#: Of the command's and the API's table of alleles.
ALLELE_COLUMNS = (
    "start",
    "end",
    "kind",
    "chrom",
    "first",
    "last",
    "allele",
    "reference",
    "length",
    "copies",
    "crossings",
    "frequency",
    "carriers",
    "sequence",
    "walk",
    "length_change",
)
_FREQUENCY_DIGITS = 6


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
    found = find_alleles(sites, rows, uncarried=True)
    carrier_of_path = [name.carrier for name in path_names(sites.graph).values()]
    for batch in batches(found.step_counts()):
        yield from _records(found, batch, carrier_of_path)


def commonest_first(sites: Sites, row: int) -> list[Allele]:
    """One site's alleles: the reference's, and then the others by how often they are taken."""
    alleles = alleles_of(sites, np.array([row]))
    return sorted(alleles, key=lambda allele: (not allele.is_reference, -allele.crossings))


def allele_rows(sites: Sites, rows: Array) -> Iterator[dict[str, Any]]:
    """For each allele of these sites, its value in each of ``ALLELE_COLUMNS``."""
    for allele in alleles_of(sites, rows):
        walk = sites.graph.names_of(allele.walk)
        kind = sites.kind_of(allele.row)
        chrom, first, last = sites.region(allele.row) or (None, None, None)
        frequency = allele.frequency
        yield {
            "start": walk[0],
            "end": walk[-1],
            "kind": kind,
            "chrom": chrom,
            "first": first,
            "last": last,
            "allele": allele.number,
            "reference": allele.is_reference,
            "length": allele.length,
            "copies": allele.copies if kind == "repeat" else None,
            "crossings": allele.crossings,
            "frequency": None if frequency is None else round(frequency, _FREQUENCY_DIGITS),
            "carriers": list(allele.carriers),
            "sequence": allele.sequence,
            "walk": walk,
            "length_change": length_change(sites, allele),
        }


def length_change(sites: Sites, allele: Allele) -> int | None:
    """The bases that it has more than the reference's allele, if both lengths are known."""
    if allele.length is None or not sites.on_reference[allele.row]:
        return None
    return allele.length - int(sites.reference_length[allele.row])


def bubbles_between(one: Allele, other: Allele) -> list[Bubble[int]]:
    """The bubbles in which two walks through an ultrabubble differ, from its start to its end.

    An ultrabubble has no cycle, so the walks come to the vertices that they share in one order.
    """
    place_in_other = {vertex: place for place, vertex in enumerate(other.walk)}
    shared = [place for place, vertex in enumerate(one.walk) if vertex in place_in_other]
    bubbles = []
    for first, last in pairwise(shared):
        leg = one.walk[first : last + 1]
        other_leg = other.walk[place_in_other[leg[0]] : place_in_other[leg[-1]] + 1]
        if leg != other_leg:
            bubbles.append(Bubble(leg, other_leg))
    return bubbles


def _records(found: Alleles, batch: slice, carrier_of_path: list[str]) -> Iterator[Allele]:
    """The alleles of a slice of the sites. They are spelled together, and then taken in turn."""
    examples = found.example[found.bounds[batch.start] : found.bounds[batch.stop]]
    spelled = examples[found.is_spelled[found.site_of[examples]]]
    texts = iter(found.texts(spelled) if len(spelled) else ())
    lengths = iter(found.lengths(examples).tolist())
    steps, bounds = found.walks(examples)
    walk_bounds = pairwise(bounds.tolist())
    vertices = steps.tolist()
    segments = np.minimum(steps, found.sites.mirror[steps]).tolist()

    for site in range(batch.start, batch.stop):
        paths_by_allele = _paths_by_allele(found, site)
        names_by_allele = [
            [carrier_of_path[path] for path in paths if path not in (REFERENCE, UNCARRIED)]
            for paths in paths_by_allele
        ]
        total = sum(map(len, names_by_allele))
        for number, names in enumerate(names_by_allele):
            first, past = next(walk_bounds)
            length = next(lengths)
            yield Allele(
                row=int(found.rows[site]),
                number=number,
                walk=tuple(vertices[first:past]),
                length=None if length == UNKNOWN else length,
                sequence=next(texts) if found.is_spelled[site] else None,
                is_reference=REFERENCE in paths_by_allele[number],
                crossings=len(names),
                frequency=len(names) / total if total else None,
                carriers=tuple(dict.fromkeys(names)),
                copies=max(Counter(segments[first + 1 : past - 1]).values(), default=0),
            )


def _paths_by_allele(found: Alleles, site: int) -> list[list[int]]:
    """For each allele of a site, the path of each of its crossings."""
    crossings = slice(found.crossings.bounds[site], found.crossings.bounds[site + 1])
    alleles = found.allele[crossings].tolist()
    paths = found.crossings.path[crossings].tolist()
    grouped: list[list[int]] = [[] for _ in range(found.counts[site])]
    for allele, path in zip(alleles, paths, strict=True):
        grouped[allele].append(path)
    return grouped
