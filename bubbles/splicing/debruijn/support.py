"""The support of a bubble's legs, where other paths may share their unitigs."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from itertools import pairwise

import numpy as np

from bubbles.core.arrays import Array
from bubbles.splicing.debruijn.search import Leg, Legs
from bubbles.splicing.debruijn.unitigs import Unitigs
from bubbles.splicing.statistics.inclusion import (
    NOT_MEASURED,
    Inclusion,
    Samples,
    Support,
    ambiguity_note,
    measure,
)

# With PSI open over more than this range, no value is given.
_UNKNOWN_FROM = 0.5


def inclusion_of(
    unitigs: Unitigs, samples: Samples, legs: Legs, alleles: Mapping[int, int]
) -> Inclusion:
    """``alleles`` gives the other allele of each vertex that stands for a SNP pair."""
    if not samples.names:
        return NOT_MEASURED
    one, other = (_bounds(unitigs, leg, alleles) for leg in legs)
    if one is None or other is None:
        most = ([None] * len(samples.names) if own is None else own[1] for own in (one, other))
        note = "A form has no k-mer of its own with a coverage, so it cannot be counted."
        return measure(samples, list(map(Support, *most)), note)
    supports = list(map(_support, *one, *other))
    ambiguous = [each.is_ambiguous for each in supports]
    note = ambiguity_note(samples, ambiguous, "other paths share their k-mers")
    if all(each[:2] == (0, 0) for each in supports):
        note = "No sample has all the k-mers of either form."
    return measure(samples, supports, note)


def _bounds(
    unitigs: Unitigs, leg: Leg, alleles: Mapping[int, int]
) -> tuple[list[float], list[float]] | None:
    """The least and the most coverage that can follow the whole leg, in each sample.

    The leg is cut where other paths join or leave it. No more can follow it than its weakest piece
    has. No less can than its first piece has, less all that is lost where paths leave.
    """
    if len(leg) < 3:
        return None
    pieces = [[leg[1]]]
    # For each cut between two pieces: whether a path joins there, and whether one leaves.
    joins: list[bool] = []
    leaves: list[bool] = []
    for tail, head in pairwise(leg[1:-1]):
        # The other allele of a SNP pair is no other path.
        ways_in = len(unitigs.graph.successors(int(unitigs.mirror[head]))) - int(tail in alleles)
        ways_out = len(unitigs.graph.successors(tail)) - int(head in alleles)
        is_joined = ways_in > 1
        is_left = ways_out > 1
        if is_joined or is_left:
            pieces.append([])
            joins.append(is_joined)
            leaves.append(is_left)
        pieces[-1].append(head)
    # Pieces × samples.
    means = np.array([_mean_coverage(unitigs, piece, alleles) for piece in pieces])
    if np.isnan(means).any():
        return None
    least = most = means.min(axis=0)
    # A piece with no path joining before it, and none leaving after it, is the leg's alone.
    if all(any(joins[:at]) or any(leaves[at:]) for at in range(len(pieces))):
        lost = np.maximum(means[:-1] - means[1:], 0)[leaves].sum(axis=0)
        least = (means[0] - lost).clip(0, most)
    return least.tolist(), most.tolist()


def _mean_coverage(unitigs: Unitigs, piece: Sequence[int], alleles: Mapping[int, int]) -> Array:
    """The mean count of its k-mers in each sample. Both alleles of a SNP count."""
    counted = [*piece, *(alleles[vertex] for vertex in piece if vertex in alleles)]
    weights = unitigs.kmers[counted] / unitigs.kmers[list(piece)].sum()
    return np.array([column[counted] @ weights for column in unitigs.coverage.values()])


def _support(least: float, first: float, other_least: float, second: float) -> Support:
    """From the least and the most coverage of the first leg, and then of the second."""
    if not first or not second:
        return Support(first, second)
    psi = first / (first + second)
    below = psi - least / (least + second)
    above = first / (first + other_least) - psi
    if below + above > _UNKNOWN_FROM:
        return Support(None, None, below, above)
    return Support(first, second, below, above)
