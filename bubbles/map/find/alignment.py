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
from typing import NamedTuple

from bubbles.algorithms.nucleotides import Bases, base_count, codes_of
from bubbles.core.arrays import Bytes, Ints
from bubbles.core.graph import Graph
from bubbles.core.work import PYTHON_STEP, spend
from bubbles.map.find.seeds import Seed, find_seeds

#: A walk counts with up to this share of edits. Only up to half of that is it sure to have a seed.
MOST_EDITS = 0.1
# An alignment scores 1 for a base of the query and loses this much for an edit. Unrelated
# sequences advance about two bases an edit, so their score falls.
_EDIT_COST = 4
# How far the score may fall, and a point may lag, in the first round. That crosses a gap of 40.
_FIRST_PATIENCE = 100
# If that finds nothing, the best few seeds get enough to cross a gap of up to 1,000 bases.
_SECOND_CHANCES, _LAST_PATIENCE = 3, 2500
_WIDEST_FRONT = 4000
# The search ends once it has looked at this many points for alignments that came to nothing.
_MOST_WASTED = 3_000_000
_UNKNOWN_IN_QUERY = 9


class Match(NamedTuple):
    walk: tuple[int, ...]
    #: Where it starts in the first vertex, from 0.
    offset: int
    edits: int


class _Visit(NamedTuple):
    """A vertex of a walk. ``entry`` and ``consumed`` count in the direction of the alignment."""

    vertex: int
    #: How many of its bases are passed over, and how much of the query came before the rest.
    entry: int
    consumed: int
    bases: bytes
    before: _Visit | None

    def walk_back(self) -> Iterator[_Visit]:
        visit: _Visit | None = self
        while visit is not None:
            yield visit
            visit = visit.before


#: A visit, and how many of its bases and of the query's are aligned.
_Point = tuple[_Visit, int, int]


class _Extension(NamedTuple):
    """The furthest point that was reached."""

    visit: _Visit
    place: int
    consumed: int
    edits: int


class _Places:
    """For each vertex, the places in the query at which it was aligned to start."""

    def __init__(self, tolerance: int) -> None:
        self._tolerance = tolerance
        self._starts: defaultdict[int, list[int]] = defaultdict(list)

    def add(self, places: list[tuple[int, int]]) -> None:
        for vertex, start in places:
            self._starts[vertex].append(start)

    def holds(self, vertex: int, start: int) -> bool:
        return any(abs(start - known) <= self._tolerance for known in self._starts.get(vertex, ()))


def find_similar(
    graph: Graph, bases: Bases, overlaps: Ints, query: Bytes, most: int
) -> list[Match]:
    """The best walk at each of up to ``most`` places, with the fewest edits first."""
    search = _SimilaritySearch(graph, bases, overlaps, query)
    failures = []
    for seed in find_seeds(graph, bases, overlaps, query):
        if len(search.matches) >= most or search.wasted > _MOST_WASTED:
            break
        if search.is_new(seed) and (reached := search.align(seed, _FIRST_PATIENCE)):
            failures.append((reached, seed))
    for _, seed in nlargest(_SECOND_CHANCES, failures):
        if not search.matches:
            search.align(seed, min(5 * search.budget // 2, _LAST_PATIENCE) + _FIRST_PATIENCE)
    best, taken = [], _Places(len(query) // 2)
    for match, places in sorted(search.matches, key=lambda found: found[0].edits):
        if not any(taken.holds(*place) for place in places):
            best.append(match)
            taken.add(places)
    return best


class _SimilaritySearch:
    def __init__(self, graph: Graph, bases: Bases, overlaps: Ints, query: Bytes) -> None:
        self.graph, self.bases, self.overlaps = graph, bases, overlaps
        self.query = query.tobytes().replace(b"\0", bytes([_UNKNOWN_IN_QUERY]))
        self.budget = int(MOST_EDITS * len(query))
        #: Each match, with where its vertices start in the query.
        self.matches: list[tuple[Match, list[tuple[int, int]]]] = []
        self.wasted = self._points = 0
        self._matched, self._tried = _Places(len(query) // 2), _Places(_FIRST_PATIENCE // 2)

    def is_new(self, seed: Seed) -> bool:
        place = seed.vertex, seed.query_end - seed.end
        return not (self._matched.holds(*place) or self._tried.holds(*place))

    def align(self, seed: Seed, patience: int) -> int:
        """Find the query's end from the seed, and then the best walk back to its start.

        Returns how many bases an alignment covered before it failed, or else 0.
        """
        size, self._points = len(self.query), 0

        def onward(visit: _Visit) -> tuple[int, int]:
            return visit.vertex, seed.query_end + visit.consumed - visit.entry

        def backward(visit: _Visit) -> tuple[int, int]:
            return visit.vertex, size - visit.consumed - self._length(visit.vertex) + visit.entry

        def is_known(visit: _Visit) -> bool:
            return self._matched.holds(*onward(visit))

        rest = self.query[seed.query_end :]
        last = self._extend(seed.vertex, seed.end, rest, patience, False, is_known)
        places = list(map(onward, last.visit.walk_back()))
        if last.consumed == len(rest) and not is_known(last.visit):
            vertex = last.visit.vertex
            entry = self._length(vertex) - last.visit.entry - last.place
            last = self._extend(vertex, entry, self.query[::-1], patience, True, lambda _: False)
            visits = list(last.visit.walk_back())
            if last.consumed == size:
                offset = self._length(last.visit.vertex) - last.visit.entry - last.place
                match = Match(tuple(visit.vertex for visit in visits), offset, last.edits)
                self.matches.append((match, list(map(backward, visits))))
                self._matched.add(self.matches[-1][1])
                self._tried.add(places)
                return 0
            places += map(backward, visits)
        self._tried.add(places)
        self.wasted += self._points
        return last.consumed + 1

    def _extend(
        self,
        vertex: int,
        entry: int,
        query: bytes,
        patience: int,
        backwards: bool,
        is_known: Callable[[_Visit], bool],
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
        points = [(visit(vertex, entry, 0, None), 0, 0)]
        best, top_score = _Extension(*points[0], 0), 0
        for edits in range(self.budget + 1):
            self._points += len(points)
            spend(len(points) * PYTHON_STEP)
            front = _advanced(points, query, furthest, visits_after)
            if not front:
                break
            # Of equal points the earliest wins, so that a walk ends on no vertex that it needn't.
            lead = max(front, key=lambda point: point[2])
            if lead[2] == len(query) or is_known(lead[0]):
                return _Extension(*lead, edits)
            if (score := lead[2] - _EDIT_COST * edits) > top_score:
                best, top_score = _Extension(*lead, edits), score
            elif score < top_score - patience:
                break
            front = [point for point in front if point[2] >= lead[2] - patience]
            if len(front) > _WIDEST_FRONT:
                front = nlargest(_WIDEST_FRONT, front, key=lambda point: point[2])
            points = list(_edited(front))
        return best

    def _length(self, vertex: int) -> int:
        return int(base_count(self.bases, vertex))

    def _bases_from(self, vertex: int, entry: int, backwards: bool) -> bytes:
        """No alignment can pass more bases than these, so a chromosome is never copied whole."""
        length = self._length(vertex)
        start, stop = min(entry, length), min(entry + len(self.query) + self.budget + 1, length)
        if backwards:
            return codes_of(self.bases, vertex, length - stop, length - start)[::-1].tobytes()
        return codes_of(self.bases, vertex, start, stop).tobytes()

    def _steps(self, vertex: int, backwards: bool) -> Iterator[tuple[int, int]]:
        """Each next vertex that has bases, and how many of them the overlap repeats."""
        rows = self.graph.into if backwards else self.graph.out
        for place in range(rows.start[vertex], rows.start[vertex + 1]):
            arc = self.graph.into_arcs[place] if backwards else place
            if length := self._length(other := int(rows.vertex[place])):
                yield other, min(int(self.overlaps[arc]), length)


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
            place, consumed = place + 1, consumed + 1
        furthest[diagonal] = consumed
        front.append((visit, place, consumed))
        if place == len(bases) and consumed < len(query):
            points += [(after, 0, consumed) for after in visits_after(visit, consumed)]
    return front


def _edited(front: list[_Point]) -> Iterator[_Point]:
    """Each point after a substitution, then after an insertion, and then after a deletion."""
    inside = [point for point in front if point[1] < len(point[0].bases)]
    yield from ((visit, place + 1, consumed + 1) for visit, place, consumed in inside)
    yield from ((visit, place, consumed + 1) for visit, place, consumed in front)
    yield from ((visit, place + 1, consumed) for visit, place, consumed in inside)
