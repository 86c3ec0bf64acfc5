"""SUPPA's seven classes of local patterns, under SUPPA's own IDs (its strict boundaries)."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise, permutations
from typing import NamedTuple, TypeAlias

from bubbles.core.work import PYTHON_STEP, spend
from bubbles.formats.annotations.genes import Gene, Span

TYPES = ("SE", "A5", "A3", "MX", "RI", "AF", "AL")
_ON_MINUS = {"A5": "A3", "A3": "A5", "AF": "AL", "AL": "AF"}

#: Pieces of transcripts, each with the places in the gene of the transcripts that have it.
Holders: TypeAlias = dict[Span, list[int]]


class Pattern(NamedTuple):
    type: str
    id: str
    #: The transcripts of each form, by their place in the gene.
    alternative: frozenset[int]
    other: frozenset[int]
    #: An exon's edge that only one form has. The bubble that holds the pattern has it on a leg.
    witness: int


#: A pattern's class on the plus strand, its coordinates, the holders of each form, and its witness.
_Match: TypeAlias = tuple[str, str, list[int], list[int], int]


def find_patterns(gene: Gene) -> list[Pattern]:
    """Every pattern of which a transcript of the gene has each form, by class and position."""
    if len(gene.transcripts) < 2:
        return []
    pieces = _Pieces(gene)
    matches = [*_cassettes(pieces), *_retentions(pieces), *_shifts(pieces), *_terminals(pieces)]
    spend(PYTHON_STEP * len(matches))
    patterns = []
    for kind, coordinates, alternative, other, witness in matches:
        kind = _ON_MINUS.get(kind, kind) if gene.strand == "-" else kind
        name = f"{gene.id};{kind}:{gene.chromosome}:{coordinates}:{gene.strand}"
        patterns.append(Pattern(kind, name, frozenset(alternative), frozenset(other), witness))
    return sorted(patterns, key=lambda pattern: (TYPES.index(pattern.type), pattern.witness))


class _Pieces:
    """A gene's transcripts cut up, in genome order. A junction is two exons' facing edges."""

    def __init__(self, gene: Gene) -> None:
        self.exons: Holders = defaultdict(list)
        self.neighbours: dict[tuple[Span, Span], list[int]] = defaultdict(list)
        self.junctions: Holders = defaultdict(list)
        #: Single exons between two edges, outermost exons by the edge that they join.
        self.between: dict[Span, Holders] = defaultdict(lambda: defaultdict(list))
        self.leftmost: dict[int, Holders] = defaultdict(lambda: defaultdict(list))
        self.rightmost: dict[int, Holders] = defaultdict(lambda: defaultdict(list))
        for place, transcript in enumerate(gene.transcripts):
            exons = transcript.exons
            spend(PYTHON_STEP * len(exons))
            for exon in exons:
                self.exons[exon].append(place)
            for left, right in pairwise(exons):
                self.neighbours[left, right].append(place)
                self.junctions[left[1], right[0]].append(place)
            for left, middle, right in zip(exons, exons[1:], exons[2:], strict=False):
                self.between[left[1], right[0]][middle].append(place)
            if len(exons) > 1:
                self.leftmost[exons[1][0]][exons[0]].append(place)
                self.rightmost[exons[-2][1]][exons[-1]].append(place)


def class_of(pattern_id: str, gene_id: str) -> str:
    """
    >>> class_of("g;SE:1:9-20:28-40:+", "g")
    'SE'
    """
    return pattern_id.removeprefix(f"{gene_id};").partition(":")[0]


def _apart(exons: Holders) -> Iterator[tuple[Span, Span]]:
    return ((left, right) for left, right in permutations(exons, 2) if left[1] < right[0])


def _cassettes(pieces: _Pieces) -> Iterator[_Match]:
    for (before, after), exons in pieces.between.items():
        through = {exon: f"{before}-{exon[0]}:{exon[1]}-{after}" for exon in exons}
        if skipping := pieces.junctions.get((before, after)):
            for exon, holders in exons.items():
                yield "SE", through[exon], holders, skipping, exon[0]
        for left, right in _apart(exons):
            yield "MX", f"{through[left]}:{through[right]}", exons[left], exons[right], left[0]


def _retentions(pieces: _Pieces) -> Iterator[_Match]:
    for ((start, before), (after, end)), spliced in pieces.neighbours.items():
        if retaining := pieces.exons.get((start, end)):
            yield "RI", f"{start}:{before}-{after}:{end}", retaining, spliced, before


def _shifts(pieces: _Pieces) -> Iterator[_Match]:
    """One end of a junction moved, from the edge of an exon to strictly inside it."""
    left_ends = defaultdict(list)
    right_ends = defaultdict(list)
    for before, after in pieces.junctions:
        left_ends[after].append(before)
        right_ends[before].append(after)
    longer: dict[tuple[str, Span, Span], list[int]] = defaultdict(list)
    for ((start, before), (after, end)), holders in pieces.neighbours.items():
        for inside in left_ends[after]:
            if start < inside < before:
                longer["A5", (before, after), (inside, after)] += holders
        for inside in right_ends[before]:
            if after < inside < end:
                longer["A3", (before, after), (before, inside)] += holders
    for (kind, one, other), holders in longer.items():
        coordinates = f"{one[0]}-{one[1]}:{other[0]}-{other[1]}"
        moved_edge = one[1] if kind == "A3" else one[0]
        yield kind, coordinates, holders, pieces.junctions[other], moved_edge


def _terminals(pieces: _Pieces) -> Iterator[_Match]:
    for edge, exons in pieces.leftmost.items():
        for left, right in _apart(exons):
            coordinates = f"{left[0]}:{left[1]}-{edge}:{right[0]}:{right[1]}-{edge}"
            yield "AF", coordinates, exons[left], exons[right], left[1]
    for edge, exons in pieces.rightmost.items():
        for left, right in _apart(exons):
            coordinates = f"{edge}-{left[0]}:{left[1]}:{edge}-{right[0]}:{right[1]}"
            yield "AL", coordinates, exons[left], exons[right], left[0]
