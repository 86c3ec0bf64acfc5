"""The bubbles of a splice graph each of whose legs some transcript follows, and their codes.

The definition and the code are those of Sammeth (2009), "Complete alternative splicing events are
bubbles in splicing graphs".
"""

from __future__ import annotations

from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations, pairwise
from operator import attrgetter
from typing import TypeAlias

from bubbles.core.work import PYTHON_STEP, spend
from bubbles.formats.annotations.genes import Gene
from bubbles.formats.annotations.splice_graph import SpliceGraph
from bubbles.splicing.genes.forms import Form

COMPLEX = "complex"
_TYPE_OF_CODE = {
    "0,1-2^": "SE",
    "1^,2^": "A5",
    "1-,2-": "A3",
    "1-2^,3-4^": "MX",
    "0,1^2-": "RI",
    "1[2^,3[4^": "AF",
    "1-2],3-4]": "AL",
}
# No leg of those types has more vertices.
_SIMPLE_LEG = 4


@dataclass
class Leg:
    vertices: tuple[int, ...]
    #: The vertices as the bits of one integer, so that two legs compare in one step.
    bits: int
    #: The places in the gene of the transcripts that follow it.
    followers: frozenset[int]
    #: Whether only made-up transcripts do.
    is_new: bool
    splice: SpliceGraph

    @cached_property
    def form(self) -> Form:
        """Made when it is asked for, since a list of one type passes over most legs."""
        transcripts = self.splice.gene.transcripts
        return Form.of(
            tuple(map(self.splice.sites.__getitem__, self.vertices)),
            tuple(map(transcripts.__getitem__, sorted(self.followers))),
        )


Legs: TypeAlias = tuple[Leg, Leg]


class TranscriptPaths:
    """A gene's transcripts as paths through its splice graph."""

    def __init__(self, gene: Gene) -> None:
        self._splice = SpliceGraph(gene)
        self._transcripts = tuple(gene.transcripts)
        self._bits = [_bits_of(path) for path in self._splice.paths]

    def bubbles(self) -> Iterator[Legs]:
        """By source and then target. They can be millions, so none is kept."""
        arcs = {arc for path in self._splice.paths for arc in pairwise(path)}
        forks = _repeated(tail for tail, _ in arcs)
        joins = _repeated(head for _, head in arcs)
        for source in forks:
            leaving = [place for place, bits in enumerate(self._bits) if bits >> source & 1]
            for target in joins[bisect_right(joins, source) :]:
                spend(PYTHON_STEP * len(leaving))
                arriving = [place for place in leaving if self._bits[place] >> target & 1]
                if len(arriving) > 1:
                    yield from self._between(source, target, arriving)
                if len(arriving) == len(leaving):
                    break  # Any two legs to a later target would share this one.

    def leg(self, vertices: tuple[int, ...]) -> Leg | None:
        """None if no transcript follows these vertices."""
        bits = _bits_of(vertices)
        stretch = _stretch(vertices[0], vertices[-1])
        followers = [place for place, path in enumerate(self._bits) if path & stretch == bits]
        return self._leg(bits, followers) if followers else None

    def _between(self, source: int, target: int, places: list[int]) -> Iterator[Legs]:
        """The pairs of legs that these transcripts follow, and that share only their ends."""
        ends = _bits_of([source, target])
        stretch = _stretch(source, target)
        followers: dict[int, list[int]] = defaultdict(list)
        for place in places:
            followers[self._bits[place] & stretch].append(place)
        spend(PYTHON_STEP * len(followers) ** 2 // 4)
        legs = [
            self._leg(bits, own)
            for bits, own in followers.items()
            if any(bits & other == ends and other != bits for other in followers)
        ]
        legs.sort(key=attrgetter("vertices"))
        return (pair for pair in combinations(legs, 2) if pair[0].bits & pair[1].bits == ends)

    def _leg(self, bits: int, followers: list[int]) -> Leg:
        splice = self._splice
        # The leg is the stretch of a follower's path that starts at the lowest of its bits.
        path = splice.paths[followers[0]]
        source = (bits & -bits).bit_length() - 1
        vertices = path[path.index(source) :][: bits.bit_count()]
        is_new = self._transcripts[followers[0]].is_new  # A gene lists made-up transcripts last.
        return Leg(vertices, bits, frozenset(followers), is_new, splice)


def code_of(legs: Legs) -> str:
    """AStalavista's code: the sites inside each leg, numbered together from 5′ to 3′."""
    one, other = sorted(legs, key=lambda leg: leg.vertices[1:-1])
    inside = sorted(one.vertices[1:-1] + other.vertices[1:-1])
    rank = {vertex: number for number, vertex in enumerate(inside, 1)}

    def spelled(leg: Leg) -> str:
        sites = leg.splice.sites
        return "".join([f"{rank[v]}{sites[v].kind}" for v in leg.vertices[1:-1]]) or "0"

    return f"{spelled(one)},{spelled(other)}"


def type_of(legs: Legs) -> str:
    if len(legs[0].vertices) > _SIMPLE_LEG or len(legs[1].vertices) > _SIMPLE_LEG:
        return COMPLEX
    return _TYPE_OF_CODE.get(code_of(legs), COMPLEX)


def in_order(kind: str, legs: Legs) -> Legs:
    """First SUPPA's alternative form, or else the longer one."""
    if kind in ("MX", "AF", "AL"):
        first, second = sorted(legs, key=lambda leg: leg.form.exons)
    else:
        first, second = sorted(legs, key=lambda leg: (-leg.form.length, leg.vertices))
    return first, second


def _bits_of(vertices: Iterable[int]) -> int:
    return sum(1 << vertex for vertex in vertices)


def _stretch(source: int, target: int) -> int:
    """The bits of all vertices from one to the other."""
    return (2 << target) - (1 << source)


def _repeated(vertices: Iterable[int]) -> list[int]:
    return sorted(vertex for vertex, times in Counter(vertices).items() if times > 1)
