"""Walks that spell nearly a given sequence, found by aligning outward from exact seeds.

The alignment is Ukkonen's: for 0, 1, 2, … edits, it keeps the furthest point on each diagonal.
Here each vertex has diagonals of its own, and a point at a vertex's end goes on in every successor.
Points that fall far behind are dropped, so the number of edits found is an upper bound.

Ukkonen (1985), "Algorithms for approximate string matching", Information and Control 64, 100–118.
https://doi.org/10.1016/S0019-9958(85)80046-2
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator
from heapq import nlargest
from operator import itemgetter
from typing import NamedTuple

from bubbles.algorithms.nucleotides import Bases, base_count, codes_of
from bubbles.core.arrays import Bytes, Ints
from bubbles.core.graph import Graph
from bubbles.core.work import PYTHON_STEP, spend
from bubbles.map.find.seeds import Seed, find_seeds
from bubbles.map.find.short_seeds import find_short_seeds

#: Every walk with up to this share of edits is listed. Up to half of it, a walk must have a seed.
MOST_EDITS = 0.1
#: If there is none, the best walk with up to this share is.
MOST_EDITS_OF_BEST = 0.2
# An alignment scores 1 for a base of the query and loses this much for an edit. Unrelated
# sequences advance about two bases an edit, so their score falls.
_EDIT_COST = 4
# How far the score may fall, and a point may lag, in the first round. That crosses a gap of 40.
_FIRST_PATIENCE = 100
# If that finds nothing, the best few seeds get enough to cross a gap of up to 1,000 bases.
_SECOND_CHANCES = 3
_LAST_PATIENCE = 2500
_WIDEST_FRONT = 4000
# The search ends once it has looked at this many points for alignments that came to nothing.
_MOST_WASTED = 3_000_000
# A code that no base has, so that an unknown base of the query matches none of the graph's.
_UNKNOWN_IN_QUERY = 9


class Match(NamedTuple):
    walk: tuple[int, ...]
    #: Where it starts in the first vertex, from 0.
    offset: int
    #: How many bases of the last vertex lie before its end.
    end: int
    edits: int


class _Visit(NamedTuple):
    """A vertex of a walk. ``entry`` and ``consumed`` count in the direction of the alignment."""

    vertex: int
    entry: int  #: how many of its bases are passed over
    consumed: int  #: how much of the query came before the rest
    bases: bytes  #: that rest
    before: _Visit | None

    def walk_back(self) -> Iterator[_Visit]:
        visit: _Visit | None = self
        while visit is not None:
            yield visit
            visit = visit.before


#: A visit, and how many of its bases and of the query's are aligned. A plain tuple is faster.
_Point = tuple[_Visit, int, int]
#: A vertex, and the place in the query at which it was aligned to start.
_Placement = tuple[int, int]


class _Extension(NamedTuple):
    """The furthest point that was reached."""

    visit: _Visit
    place: int
    consumed: int
    edits: int

    @property
    def bases_passed(self) -> int:
        """Of its vertex."""
        return self.visit.entry + self.place


class _Placements:
    """A set of placements, in which two of one vertex are the same if they lie near each other."""

    def __init__(self, tolerance: int) -> None:
        self._tolerance = tolerance
        self._starts: defaultdict[int, list[int]] = defaultdict(list)

    def add(self, placements: list[_Placement]) -> None:
        for vertex, start in placements:
            self._starts[vertex].append(start)

    def __contains__(self, placement: _Placement) -> bool:
        vertex, start = placement
        return any(abs(start - known) <= self._tolerance for known in self._starts.get(vertex, ()))


def find_similar(
    graph: Graph, bases: Bases, overlaps: Ints, query: Bytes, most: int
) -> list[Match]:
    """The best walk at each of up to ``most`` places, with the fewest edits first."""
    search = _SimilaritySearch(graph, bases, overlaps, query, MOST_EDITS)
    failures = []
    for seed in find_seeds(graph, bases, overlaps, query):
        if len(search.matches) >= most or search.wasted > _MOST_WASTED:
            break
        if search.is_new(seed) and (reached := search.align(seed, _FIRST_PATIENCE)):
            failures.append((reached, seed))

    best_seeds = [seed for _, seed in nlargest(_SECOND_CHANCES, failures)]
    patience = _FIRST_PATIENCE + min(5 * search.budget // 2, _LAST_PATIENCE)
    for seed in best_seeds:
        if not search.matches:
            search.align(seed, patience)
    if search.matches:
        return search.best_at_each_place()

    lenient = _SimilaritySearch(graph, bases, overlaps, query, MOST_EDITS_OF_BEST)
    for seed in best_seeds + find_short_seeds(bases, query, _SECOND_CHANCES):
        if lenient.is_new(seed):
            lenient.align(seed, _FIRST_PATIENCE)
    return lenient.best_at_each_place()[:1]


class _SimilaritySearch:
    def __init__(
        self, graph: Graph, bases: Bases, overlaps: Ints, query: Bytes, edit_share: float
    ) -> None:
        self._graph = graph
        self._bases = bases
        self._overlaps = overlaps
        self._query = query.tobytes().replace(b"\0", bytes([_UNKNOWN_IN_QUERY]))
        #: The most edits that a match may have.
        self.budget = int(edit_share * len(query))
        self.matches: list[tuple[Match, list[_Placement]]] = []
        #: How many points the alignments that failed have looked at.
        self.wasted = 0
        self._points = 0
        self._matched = _Placements(len(query) // 2)
        self._tried = _Placements(_FIRST_PATIENCE // 2)

    def is_new(self, seed: Seed) -> bool:
        placement = seed.vertex, seed.query_end - seed.end
        return placement not in self._matched and placement not in self._tried

    def best_at_each_place(self) -> list[Match]:
        best = []
        taken = _Placements(len(self._query) // 2)
        for match, placements in sorted(self.matches, key=lambda found: found[0].edits):
            if not any(placement in taken for placement in placements):
                best.append(match)
                taken.add(placements)
        return best

    def align(self, seed: Seed, patience: int) -> int:
        """Find the query's end from the seed, and then the best walk back to its start.

        Returns 0 for a match, and else 1 more than the bases that the failed alignment covered.
        """
        size = len(self._query)
        self._points = 0

        def placed_onward(visit: _Visit) -> _Placement:
            return visit.vertex, seed.query_end + visit.consumed - visit.entry

        def placed_backward(visit: _Visit) -> _Placement:
            return visit.vertex, size - visit.consumed - self._length(visit.vertex) + visit.entry

        def is_matched(visit: _Visit) -> bool:
            return placed_onward(visit) in self._matched

        rest = self._query[seed.query_end :]
        onward = self._extend(seed.vertex, seed.end, rest, patience, is_matched)
        placements = list(map(placed_onward, onward.visit.walk_back()))
        self._tried.add(placements)
        if onward.consumed < len(rest) or is_matched(onward.visit):
            self.wasted += self._points
            return onward.consumed + 1

        last = onward.visit.vertex
        entry = self._length(last) - onward.bases_passed
        back = self._extend(last, entry, self._query[::-1], patience, backwards=True)
        visits = list(back.visit.walk_back())
        placements = list(map(placed_backward, visits))
        if back.consumed < size:
            self._tried.add(placements)
            self.wasted += self._points
            return back.consumed + 1

        walk = tuple(visit.vertex for visit in visits)
        offset = self._length(walk[0]) - back.bases_passed
        self.matches.append((Match(walk, offset, onward.bases_passed, back.edits), placements))
        self._matched.add(placements)
        return 0

    def _extend(
        self,
        vertex: int,
        entry: int,
        query: bytes,
        patience: int,
        is_matched: Callable[[_Visit], bool] = lambda _: False,
        backwards: bool = False,
    ) -> _Extension:
        """Align ``query`` from a place in a vertex, until its end or until that is hopeless."""
        texts: dict[tuple[int, int], bytes] = {}

        def visit(vertex: int, entry: int, consumed: int, before: _Visit | None) -> _Visit:
            if (vertex, entry) not in texts:
                texts[vertex, entry] = self._bases_from(vertex, entry, backwards)
            return _Visit(vertex, entry, consumed, texts[vertex, entry], before)

        def visits_after(last: _Visit, consumed: int) -> list[_Visit]:
            return [visit(*step, consumed, last) for step in self._steps(last.vertex, backwards)]

        furthest: dict[tuple[int, int, int], int] = {}
        first = visit(vertex, entry, 0, None)
        points = [(first, 0, 0)]
        best = _Extension(first, place=0, consumed=0, edits=0)
        best_score = 0
        for edits in range(self.budget + 1):
            self._points += len(points)
            spend(len(points) * PYTHON_STEP)
            front = _advanced(points, query, furthest, visits_after)
            if not front:
                break
            # Of equal points the earliest wins, so that a walk ends on no vertex that it needn't.
            lead = _Extension(*max(front, key=_consumed), edits)
            if lead.consumed == len(query) or is_matched(lead.visit):
                return lead
            score = lead.consumed - _EDIT_COST * edits
            if score > best_score:
                best = lead
                best_score = score
            elif score < best_score - patience:
                break
            front = [point for point in front if _consumed(point) >= lead.consumed - patience]
            if len(front) > _WIDEST_FRONT:
                front = nlargest(_WIDEST_FRONT, front, key=_consumed)
            points = list(_edited(front))
        return best

    def _length(self, vertex: int) -> int:
        return int(base_count(self._bases, vertex))

    def _bases_from(self, vertex: int, entry: int, backwards: bool) -> bytes:
        """No alignment can pass more bases than these, so a chromosome is never copied whole."""
        length = self._length(vertex)
        start = min(entry, length)
        stop = min(entry + len(self._query) + self.budget + 1, length)
        if backwards:
            return codes_of(self._bases, vertex, length - stop, length - start)[::-1].tobytes()
        return codes_of(self._bases, vertex, start, stop).tobytes()

    def _steps(self, vertex: int, backwards: bool) -> Iterator[tuple[int, int]]:
        """Each next vertex that has bases, and how many of them the overlap repeats."""
        rows = self._graph.into if backwards else self._graph.out
        for place in range(rows.start[vertex], rows.start[vertex + 1]):
            arc = self._graph.into_arcs[place] if backwards else place
            other = int(rows.vertex[place])
            if length := self._length(other):
                yield other, min(int(self._overlaps[arc]), length)


_consumed = itemgetter(2)  # Of a point.


def _advanced(
    points: list[_Point],
    query: bytes,
    furthest: dict[tuple[int, int, int], int],
    visits_after: Callable[[_Visit, int], list[_Visit]],
) -> list[_Point]:
    """Each point after the bases that match, unless its diagonal was followed that far before."""
    front = []
    for visit, place, consumed in points:  # The list grows as points cross links.
        diagonal = visit.vertex, visit.entry, consumed - place
        if furthest.get(diagonal, -1) >= consumed:
            continue
        bases = visit.bases
        while place < len(bases) and consumed < len(query) and bases[place] == query[consumed]:
            place += 1
            consumed += 1
        furthest[diagonal] = consumed
        front.append((visit, place, consumed))
        if place == len(bases) and consumed < len(query):
            points += [(after, 0, consumed) for after in visits_after(visit, consumed)]
    return front


def _edited(front: list[_Point]) -> Iterator[_Point]:
    """Each point after a substitution, then after an insertion, and then after a deletion."""
    inside = [(visit, place, done) for visit, place, done in front if place < len(visit.bases)]
    yield from ((visit, place + 1, consumed + 1) for visit, place, consumed in inside)
    yield from ((visit, place, consumed + 1) for visit, place, consumed in front)
    yield from ((visit, place + 1, consumed) for visit, place, consumed in inside)
