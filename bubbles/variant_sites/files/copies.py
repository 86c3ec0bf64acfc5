"""Which of a haplotype's crossings of a site corresponds to which of the reference's.

That is a question only inside a repeat. A haplotype that crosses as often as the reference, on one
sequence, corresponds to it in order. Its path may be stored in either direction.
"""

from __future__ import annotations

import numpy as np

from bubbles.algorithms.measures import segment_lengths
from bubbles.core.arrays import Array, Flags, Ints, as_ints, ints, longs, offsets_of, spans
from bubbles.variant_sites.alleles import REFERENCE, Alleles
from bubbles.variant_sites.files.genotypes import NO_SLOT
from bubbles.variant_sites.path_names import path_names
from bubbles.variant_sites.reference import Reference

UNMATCHED = -1


def matching_crossings(alleles: Alleles, reference: Reference, slot_of_path: Ints) -> Ints:
    """For each crossing, the reference's crossing that it corresponds to, or UNMATCHED."""
    crossings = alleles.crossings
    matching = ints(len(crossings.path), UNMATCHED)
    copy_counts = _copy_counts(alleles, reference)
    candidates = np.flatnonzero((copy_counts > 1)[alleles.site_of] & (crossings.path >= 0))
    candidates = candidates[slot_of_path[crossings.path[candidates]] != NO_SLOT]
    if not len(candidates):
        return matching

    # A *series* is the crossings of one site by one haplotype, in the order of its sequence.
    names = path_names(reference.graph).values()
    offset_of_path = np.array([name.offset for name in names])
    chrom_of_path = _numbered([name.chrom for name in names])
    path = crossings.path[candidates]
    series_key = alleles.site_of[candidates].astype(np.int64) << 32 | slot_of_path[path]
    order = np.lexsort((offset_of_path[path], series_key))  # Within a path, they are in order.
    candidates = candidates[order]
    _, firsts, sizes = np.unique(series_key[order], return_index=True, return_counts=True)
    fits = sizes == copy_counts[alleles.site_of[candidates[firsts]]]
    fits &= _all_equal(chrom_of_path[path[order]], firsts)
    if not fits.any():
        return matching

    # From here on, only the series that fit.
    sizes = sizes[fits]
    members = candidates[spans(firsts[fits], sizes)]
    firsts = offsets_of(sizes)[:-1]
    series = np.repeat(np.arange(len(sizes)), sizes)
    copy = np.arange(len(members)) - firsts[series]
    first_own = crossings.bounds[alleles.site_of[members]]  # The reference's crossings come first.
    in_order = first_own + copy
    in_reverse = first_own + sizes[series] - 1 - copy

    backwards = crossings.backwards
    runs_along = np.logical_and.reduceat(backwards[members] == backwards[in_order], firsts)
    runs_against = np.logical_and.reduceat(backwards[members] != backwards[in_reverse], firsts)
    # An inverted repeat looks the same from both ends, so the rest of the path must decide.
    doubtful = np.flatnonzero(runs_along & runs_against)
    if len(doubtful):
        direction = _directions(alleles, reference)[crossings.path[members[firsts[doubtful]]]]
        runs_along[doubtful] = direction > 0
        runs_against[doubtful] = direction < 0
    matching[members] = np.select(
        [runs_along[series], runs_against[series]], [in_order, in_reverse], UNMATCHED
    )
    return matching


def _copy_counts(alleles: Alleles, reference: Reference) -> Array:
    """For each site, how often the reference crosses it, or 0 if it does on several chromosomes."""
    own = np.flatnonzero(alleles.crossings.path == REFERENCE)
    site = alleles.site_of[own]
    counts = np.bincount(site, minlength=len(alleles.rows))
    chrom_of_piece = _numbered([piece.chrom for piece in reference.pieces])
    chrom = chrom_of_piece[reference.piece_of(alleles.crossings.first[own])]
    changes_chrom = (np.diff(site) == 0) & (np.diff(chrom) != 0)
    counts[site[1:][changes_chrom]] = 0
    return counts


def _directions(alleles: Alleles, reference: Reference) -> Array:
    """For each path, its bases on the reference's strand, less those on the other strand.

    A segment that the reference takes on both strands counts for neither.
    """
    sites = alleles.sites
    taken = longs(sites.graph.vertex_count)
    taken[reference.steps] = 1
    signed_bases = (taken - taken[sites.mirror]) * segment_lengths(sites.graph).clip(1)
    return np.diff(offsets_of(signed_bases[sites.paths.steps])[sites.paths.bounds])


def _numbered(names: list[str]) -> Ints:
    numbers: dict[str, int] = {}
    return as_ints([numbers.setdefault(name, len(numbers)) for name in names])


def _all_equal(values: Array, firsts: Array) -> Flags:
    """For each group of the values, which begins at one of ``firsts``."""
    is_equal: Flags = np.minimum.reduceat(values, firsts) == np.maximum.reduceat(values, firsts)
    return is_equal
