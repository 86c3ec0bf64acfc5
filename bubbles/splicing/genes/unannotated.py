"""Junctions and retained introns that the annotation lacks, joined to a gene.

An event needs a transcript on each leg. So each new junction gets one: a copy of the annotated
transcript that it fits best, changed no more than the junction demands. A new retention gets a
copy of a transcript with that intron, in which the two exons around it are one.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import permutations
from typing import NamedTuple

from bubbles.core.work import PYTHON_STEP, spend
from bubbles.formats.annotations.genes import Gene, Span, Transcript
from bubbles.splicing.alignments.by_gene import boundaries_of
from bubbles.splicing.genes.evidence import GeneEvidence
from bubbles.splicing.genes.forms import overlap

# How far an exon may grow to meet a new site, and how long a new exon usually is at most.
REACH = 500
# Two junctions that fit nowhere else may leave a longer exon between them.
LONGEST_EXON = 5000
# An intron is retained in a sample if so many reads run across each of its edges, if those are
# this share of the reads there, and if this share of the intron is covered.
_LEAST_UNSPLICED = 10
LEAST_RETAINED = 0.1
_LEAST_COVERED = 0.9
# A base is covered if it has this share of the reads across the weaker edge, and so at least one.
_LEAST_DEPTH = 0.1
Exons = tuple[Span, ...]


def with_new_junctions(gene: Gene, introns: Iterable[Span]) -> Gene:
    """The gene, and a transcript marked as new for each of these introns that can be placed."""
    known = {intron for transcript in gene.transcripts for intron in transcript.introns}
    new = sorted(set(introns) - known)
    if not new:
        return gene
    hosts = sorted(gene.transcripts, key=lambda transcript: -len(transcript.exons))
    added = list(_new_exons(hosts, new, REACH))
    placed = {intron for transcript in added for intron in transcript.introns}
    left = []
    for intron in new:
        spend(PYTHON_STEP * sum(len(host.exons) for host in hosts))
        if intron in placed:
            continue
        if fitted := _fitted(hosts, intron):
            added.append(_transcript("junction", intron, *fitted))
        else:
            left.append(intron)
    added += _new_exons(hosts, left, LONGEST_EXON)
    return gene._replace(transcripts=(*gene.transcripts, *added))


def new_retentions(
    gene: Gene, evidence: GeneEvidence, neighbours: Iterable[Gene], least_share: float
) -> list[Span]:
    """The gene's introns that a sample retains, and that no exon explains, in order.

    ``neighbours`` are the genes that overlap it. Of overlapping introns, the most spliced is taken.
    """
    introns = {intron for transcript in gene.transcripts for intron in transcript.introns}
    covered = [
        intron
        for intron in evidence.interiors
        if intron in introns and _is_retained(intron, evidence, least_share)
    ]
    if not covered:
        return []
    exons = {exon for each in (gene, *neighbours) for own in each.transcripts for exon in own.exons}

    def priority(intron: Span) -> tuple[int, int]:
        return -sum(evidence.junctions.get(intron, [])), intron[1] - intron[0]

    taken: list[Span] = []
    for intron in sorted(covered, key=priority):
        if not any(overlap(intron, other) for other in taken):
            taken.append(intron)
    return sorted(
        intron
        for intron in taken
        if not any(start < intron[0] and intron[1] < end for start, end in exons)
    )


def with_new_retentions(gene: Gene, introns: Iterable[Span]) -> Gene:
    """The gene, and a transcript marked as new that retains each of these annotated introns."""
    annotated = [transcript for transcript in gene.transcripts if not transcript.is_new]
    hosts = sorted(annotated, key=lambda each: (-each.standing, -len(each.exons)))
    added = []
    for intron in introns:
        host = next(host for host in hosts if intron in host.introns)
        before = host.introns.index(intron)
        joined = host.exons[before][0], host.exons[before + 1][1]
        exons = (*host.exons[:before], joined, *host.exons[before + 2 :])
        added.append(_transcript("retention", intron, host, exons))
    return gene._replace(transcripts=(*gene.transcripts, *added)) if added else gene


def _is_retained(intron: Span, evidence: GeneEvidence, least_share: float) -> bool:
    # Reads that are spliced at one of its sites count against it, wherever they go.
    at_start = [reads for (first, _), reads in evidence.junctions.items() if first == intron[0]]
    at_end = [reads for (_, last), reads in evidence.junctions.items() if last == intron[1]]
    for sample, depths in enumerate(evidence.interiors[intron]):
        unspliced = min(evidence.unspliced[edge][sample] for edge in boundaries_of(intron))
        reads = unspliced + max(sum(row[sample] for row in rows) for rows in (at_start, at_end))
        if unspliced >= max(_LEAST_UNSPLICED, least_share * reads):
            covered = sum(depth >= _LEAST_DEPTH * unspliced for depth in depths)
            if covered >= _LEAST_COVERED * len(depths):
                return True
    return False


def _transcript(what: str, span: Span, host: Transcript, exons: Exons) -> Transcript:
    place = f"{span[0]}-{span[1]}"
    return Transcript(f"new_{what}_{place}", f"new {what} {place}", exons, host.coding, is_new=True)


def _new_exons(hosts: list[Transcript], new: list[Span], longest: int) -> Iterator[Transcript]:
    """Two new junctions that cut one annotated intron, and leave an exon between them."""
    spend(PYTHON_STEP * len(new) ** 2)
    for left, right in permutations(new, 2):
        exon = left[1] + 1, right[0] - 1
        whole = left[0], right[1]
        if 0 <= exon[1] - exon[0] < longest:
            host = next((host for host in hosts if whole in host.introns), None)
            if host is not None:
                yield _transcript("exon", exon, host, tuple(sorted([*host.exons, exon])))


def _fitted(hosts: list[Transcript], intron: Span) -> tuple[Transcript, Exons] | None:
    """One transcript up to the junction, and one from there on: the same, if it can be."""
    lefts = [_up_to(host.exons, intron[0] - 1) for host in hosts]
    # The part after the junction is the part before it, seen from the other end of the genome.
    rights = [_up_to(_flipped(host.exons), -intron[1] - 1) for host in hosts]
    best_lefts = _cheapest(lefts)
    best_rights = _cheapest(rights)
    if not best_lefts or not best_rights:
        return None
    both = [place for place in best_lefts if place in best_rights]
    left = (both or best_lefts)[0]
    right = (both or best_rights)[0]
    return hosts[left], lefts[left].exons + _flipped(rights[right].exons)


class _Part(NamedTuple):
    """The exons of a transcript on one side of a junction, and how much they had to change."""

    cost: float
    exons: Exons


def _cheapest(parts: list[_Part]) -> list[int]:
    """The places of those that cost least, if that is within reach."""
    least = min(part.cost for part in parts)
    return [place for place, part in enumerate(parts) if part.cost == least <= REACH]


def _up_to(exons: Exons, edge: int) -> _Part:
    """The exons as far as this base. They cost nothing if an intron starts after it."""
    kept = [exon for exon in exons if exon[0] <= edge]
    if not kept:
        return _Part(float("inf"), ())
    start, end = kept[-1]
    if end == edge and len(kept) < len(exons):
        return _Part(0, tuple(kept))
    # Cutting an exon short invents no bases, so it costs less than the least growth.
    cost = (end - edge + 1) / (end - edge + 2) if edge <= end else edge - end
    return _Part(cost, (*kept[:-1], (start, edge)))


def _flipped(exons: Exons) -> Exons:
    return tuple((-end, -start) for start, end in reversed(exons))
