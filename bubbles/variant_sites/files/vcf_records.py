"""Which records a VCF has, and where each lies.

A site has a record for each time that the reference crosses it, if some crossing spells something
else. Those are the records of ``vg deconstruct -a``, wherever the reference crosses once.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from bubbles.core.arrays import Array, Flags, Ints, Longs, first_places, longs
from bubbles.core.errors import OptionError
from bubbles.core.regions import contig_of
from bubbles.variant_sites.alleles import REFERENCE, Alleles
from bubbles.variant_sites.files.names import encoded
from bubbles.variant_sites.finder import Sites
from bubbles.variant_sites.path_names import path_names
from bubbles.variant_sites.reference import Reference
from bubbles.variant_sites.snarls.tree import NO_ROW, values_at

NO_PARENT = -1


class Contigs(NamedTuple):
    """For each piece of the reference, how the VCF names it and counts along it."""

    chroms: list[str]
    #: How many bases of the chromosome come before base 1 of the contig.
    origins: Longs

    @classmethod
    def of_paths(cls, reference: Reference) -> Contigs:
        """A path with a range in its name is a contig of its own, as in a FASTA of the paths."""
        names = path_names(reference.graph)
        chroms = []
        origins = longs(len(reference.pieces))
        for number, piece in enumerate(reference.pieces):
            if piece.path is not None and names[piece.path].has_range:
                chroms.append(encoded(piece.path))
                origins[number] = piece.offset
            else:
                chroms.append(encoded(piece.chrom))
        return cls(chroms, origins)

    @classmethod
    def of_genome(cls, reference: Reference) -> Contigs:
        """Each contig is a whole chromosome under its bare name, as in the genome's FASTA."""
        if reason := why_not_on_genome(reference):
            raise OptionError(reason)
        chroms = [encoded(contig_of(piece.chrom)) for piece in reference.pieces]
        return cls(chroms, origins=longs(len(chroms)))


def why_not_on_genome(reference: Reference) -> str:
    """Why the reference is no single genome. Empty if it is one."""
    full_names: dict[str, str] = {}
    for piece in reference.pieces:
        bare = contig_of(piece.chrom)
        if full_names.setdefault(bare, piece.chrom) != piece.chrom:
            return (
                f"On the genome, {full_names[bare]} and {piece.chrom} would both be {bare}. "
                "Choose one haplotype as the reference."
            )
    return ""


class Records(NamedTuple):
    """One entry a record."""

    crossing: Longs  #: the reference's, as a place in the table of alleles
    site: Ints  #: also a place in the table of alleles
    piece: Ints  #: of the reference
    position: Longs
    is_padded: Flags  #: whether each allele begins with the base before the site
    level: Longs  #: how many sites around it have a record
    parent: Longs  #: the reference's first crossing of the nearest of those, or NO_PARENT
    is_repeated: Flags  #: whether the site has other records

    def take(self, chosen: Array | slice) -> Records:
        columns: list[Array] = [column[chosen] for column in self]
        return Records(*columns)


def find_records(alleles: Alleles, reference: Reference, contigs: Contigs) -> Records:
    """The records of these alleles, site by site."""
    crossings = alleles.crossings
    varies = alleles.is_spelled & (alleles.counts > 1)  # For each site.
    crossing = np.flatnonzero(crossings.path == REFERENCE)
    crossing = crossing[varies[alleles.site_of[crossing]]]
    has_position = reference.starts[crossings.last[crossing]] >= 0
    crossing = crossing[has_position]

    site = alleles.site_of[crossing]
    row = alleles.rows[site]
    start_step = crossings.first[crossing]
    piece = reference.piece_of(start_step)
    is_padded = _lengths_differ(alleles)[site]
    base_before = reference.ends[start_step] - contigs.origins[piece]
    return Records(
        crossing=crossing,
        site=site,
        piece=piece,
        position=np.where(is_padded, base_before, base_before + 1),
        is_padded=is_padded,
        level=_levels(alleles.sites, row),
        parent=_parents(alleles.sites, row, crossing),
        is_repeated=np.bincount(site)[site] > 1,
    )


def _lengths_differ(alleles: Alleles) -> Flags:
    """For each site, whether its alleles have several lengths."""
    lengths = alleles.lengths(alleles.example)
    site = alleles.site_of[alleles.example]
    first_lengths = lengths[alleles.bounds[site]]
    differ = np.zeros(len(alleles.rows), bool)
    differ[site[lengths != first_lengths]] = True
    return differ


def _levels(sites: Sites, recorded_rows: Array) -> Longs:
    """For each of these rows, how many of them lie around it."""
    is_recorded = sites.marking(recorded_rows)
    # The level rises at the row after a site, and falls again where the rows inside it end.
    rises = np.append(0, is_recorded)
    falls = np.bincount(sites.past[is_recorded], minlength=len(sites) + 1)
    return np.cumsum(rises - falls)[recorded_rows]


def _parents(sites: Sites, recorded_rows: Array, crossing: Longs) -> Longs:
    """For each record, the crossing of the first record of the nearest recorded site around it."""
    nearest = sites.nearest_marked(sites.marking(recorded_rows))
    parent_row = values_at(nearest, sites.parent[recorded_rows], missing=NO_ROW)
    is_nested = parent_row != NO_ROW
    first_record = first_places(recorded_rows, len(sites))
    parent = longs(len(crossing), NO_PARENT)
    parent[is_nested] = crossing[first_record[parent_row[is_nested]]]
    return parent
