"""Popping bubbles: keeping only the best-covered way through each small superbubble.

A *way* is a path from the entrance to the exit. Its coverage is that of its weakest segment between
the two, and its length the bases strictly between them. Inner superbubbles come first, and each
then counts as one step of the one around it, so every vertex is looked at once.

A link from the entrance straight to the exit has no segment. It is given the coverage that the
other ways leave of the weaker end. That estimate can make it the best way or a haplotype, but it
does not suffice to remove the link.

The only bubble of a circle may start and end at one vertex, and then it is no superbubble. So that
vertex is split first, and a copy takes the arcs into it.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from bubbles.algorithms.measures import arc_overlaps
from bubbles.algorithms.superbubbles.auxiliary_dags import KINDS
from bubbles.algorithms.superbubbles.scan import Superbubbles, find_superbubbles
from bubbles.core.arrays import Array, Flags, Floats, Ints, as_ints, ints, longs, spans
from bubbles.core.graph import Adjacency, Graph
from bubbles.core.kernel import kernel, kernel_helper
from bubbles.diagnosis.runs import mirror_or_self, vertex_lengths
from bubbles.diagnosis.tips import LONGEST_TIP

#: A bubble with a longer way than this may hold a true variant, or a repeat.
LONGEST_POPPED = 1000
#: A second way with this share of the best one's coverage is a haplotype, and no error.
HAPLOTYPE_SHARE = 0.5

# What becomes of a superbubble.
_SINGLE_ARC = 0
_POPPED = 1
_HAPLOTYPES = 2
_TOO_LONG = 3
_UNKNOWN = 4
_BARE_LINK = 5
_HAIRPIN = 6
# The coverage of a way that does not exist. That of one without a segment is infinite.
_NO_WAY = -1.0
_NONE = -1


class Popping(NamedTuple):
    """What popping removes, on one strand, and how many bubbles it pops and leaves."""

    vertices: Array
    arcs: Array
    popped: int
    haplotypes: int
    too_long: int
    unknown: int  #: for a segment of unknown coverage
    bare_links: int  #: for a weak way that is one link, whose coverage no segment shows
    hairpins: int


class _Nesting(NamedTuple):
    """The superbubbles as intervals of an order. Each comes before those inside it."""

    order: Ints
    position: Ints  #: of each vertex in ``order``
    start: Ints  #: for each superbubble, the position of its entrance
    end: Ints  #: and that of its exit
    opened: Ints  #: for each position, the superbubble that starts there, or ``_NONE``


class _Measures(NamedTuple):
    coverage: Floats  #: for each vertex, NaN if unknown
    length: Floats  #: for each vertex
    overlap: Floats  #: for each arc


class _Ways(NamedTuple):
    """The ways through each superbubble, or those from an entrance up to each position."""

    best: Floats  #: the highest coverage of any
    second: Floats  #: the next, which may be equal, or ``_NO_WAY``
    longest: Floats  #: in bases


class _Choices(NamedTuple):
    fate: Ints  #: for each superbubble
    previous: Ints  #: for each position, the one before it on its best way
    is_removed: Flags  #: for each position. An entrance takes its superbubble with it.
    is_cut: Flags  #: for each arc


def find_popping(
    graph: Graph, *, most_bases: int = LONGEST_POPPED, haplotypes: bool = False
) -> Popping:
    """What must go so that one way is left. With ``haplotypes``, a strong second way goes too.

    >>> coverage = {"coverage": np.array([30.0, 28, 2, 30])}
    >>> graph = Graph.from_arrays("sabt", [0, 0, 1, 2], [1, 2, 3, 3], vertex_data=coverage)
    >>> graph.names_of(find_popping(graph).vertices)
    ['b']
    """
    found = find_superbubbles(graph, weak=True)
    measures = _measures(graph, most_bases)
    if len(hubs := _hubs_of_circles(found, measures.coverage)):
        original = np.r_[np.arange(graph.vertex_count), hubs]
        measures = _Measures(
            measures.coverage[original], measures.length[original], measures.overlap
        )
        graph = _split_at(graph, hubs)
        found = find_superbubbles(graph, weak=True)
    nesting = _nesting(found)
    positions = len(found.order)
    choices = _Choices(
        fate=as_ints(np.where(found.hairpin, _HAIRPIN, _SINGLE_ARC)),
        previous=ints(positions),
        is_removed=np.zeros(positions, bool),
        is_cut=np.zeros(graph.arc_count, bool),
    )
    through = _no_ways(len(found))
    up_to = _no_ways(positions)
    _pop(graph.out, nesting, measures, most_bases, int(haplotypes), through, up_to, choices)

    is_removed = _with_interiors(nesting, choices.is_removed)
    # A bubble that lay on a removed way is not left.
    is_counted = (found.size > 2) & (~is_removed[found.start] | (choices.fate == _POPPED))
    counts = np.bincount(choices.fate[is_counted], minlength=_HAIRPIN + 1).tolist()
    return Popping(
        vertices=found.order[is_removed],
        arcs=np.flatnonzero(choices.is_cut),
        popped=counts[_POPPED],
        haplotypes=counts[_HAPLOTYPES],
        too_long=counts[_TOO_LONG],
        unknown=counts[_UNKNOWN],
        bare_links=counts[_BARE_LINK],
        hairpins=counts[_HAIRPIN],
    )


def _hubs_of_circles(found: Superbubbles, coverage: Floats) -> Ints:
    """In each circle, the best-covered vertex at which ways both meet and part, with its mirror.

    A circle is a strong component that no arc enters or leaves. A vertex inside a superbubble is
    passed over, since a split there would break that.
    """
    parts = found.partition
    graph = parts.graph
    is_hub = parts.kinds[parts.part] == KINDS.index("circular")
    if not is_hub.any():
        return ints(0)
    is_hub &= (graph.in_degrees > 1) & (graph.out_degrees > 1)
    mirror = mirror_or_self(graph)
    is_outermost = found.parent < 0
    inside = found.order[spans(found.start[is_outermost] + 1, found.size[is_outermost] - 2)]
    is_hub[inside] = False
    is_hub[mirror[inside]] = False
    hubs = np.flatnonzero(is_hub)
    # Both strands of a circle break a tie alike.
    hubs = hubs[np.lexsort((np.minimum(hubs, mirror[hubs]), -coverage[hubs]))]
    _, best = np.unique(parts.part[hubs], return_index=True)
    return as_ints(np.union1d(hubs[best], mirror[hubs[best]]))


def _split_at(graph: Graph, hubs: Ints) -> Graph:
    """The graph with a copy of each hub, which comes last. The arcs keep their numbers."""
    count = graph.vertex_count
    entered = np.arange(count, dtype=np.int32)
    entered[hubs] = count + np.arange(len(hubs))
    start = np.r_[graph.out.start, ints(len(hubs), graph.arc_count)]
    mirror = None
    if graph.mirror is not None:
        mirror = np.r_[entered[graph.mirror], graph.mirror[hubs]]
    names = graph.names.take(np.r_[np.arange(count), hubs])
    return Graph(names, Adjacency(start, entered[graph.heads]), graph.input_order, mirror)


def _nesting(found: Superbubbles) -> _Nesting:
    opened = ints(len(found.order), _NONE)
    opened[found.start] = np.arange(len(found))
    end = as_ints(found.start + found.size - 1)
    return _Nesting(found.order, found.position, as_ints(found.start), end, opened)


def _measures(graph: Graph, most_bases: int) -> _Measures:
    column = graph.vertex_data.get("coverage")
    coverage = np.full(graph.vertex_count, math.nan)
    if isinstance(column, np.ndarray):
        is_known = np.isfinite(column) & (column >= 0)
        coverage[is_known] = column[is_known]
    length = vertex_lengths(graph).astype(float)
    # As for tips, so many vertices of unknown length reach the limit.
    length[length == 0] = most_bases / LONGEST_TIP
    return _Measures(coverage, length, arc_overlaps(graph).astype(float))


def _no_ways(count: int) -> _Ways:
    return _Ways(np.full(count, _NO_WAY), np.full(count, _NO_WAY), np.full(count, -math.inf))


def _with_interiors(nesting: _Nesting, is_removed: Flags) -> Flags:
    """The removed positions, and all that lies in a superbubble whose entrance is one."""
    is_gone = is_removed[nesting.start]
    changes = longs(len(is_removed) + 1)
    np.add.at(changes, nesting.start[is_gone], 1)
    np.add.at(changes, nesting.end[is_gone], -1)
    return is_removed | (np.cumsum(changes[:-1]) > 0)


@kernel_helper
def _opened_inside(nesting: _Nesting, row: int, place: int) -> int:
    """The inner superbubble that starts at a position of this one, or ``_NONE``."""
    inner = nesting.opened[place]
    return _NONE if inner == row else inner


@kernel_helper
def _next_place(nesting: _Nesting, row: int, place: int) -> int:
    """The next position of a superbubble that is not inside another."""
    inner = _opened_inside(nesting, row, place)
    return place + 1 if inner == _NONE else nesting.end[inner]


@kernel_helper
def _offer(ways: _Ways, place: int, coverage: float) -> bool:
    """Count one more way, and say whether it is the best so far."""
    if coverage > ways.best[place]:
        ways.second[place] = ways.best[place]
        ways.best[place] = coverage
        return True
    ways.second[place] = max(ways.second[place], coverage)
    return False


@kernel_helper
def _follow_ways(
    out: Adjacency,
    nesting: _Nesting,
    measures: _Measures,
    row: int,
    through: _Ways,
    up_to: _Ways,
    choices: _Choices,
) -> bool:
    """Fill ``up_to`` with the ways that have a segment. False if a coverage is unknown."""
    start = nesting.start[row]
    end = nesting.end[row]
    place = start
    while place < end:
        vertex = nesting.order[place]
        best = math.inf
        second = _NO_WAY
        longest = 0.0
        if place > start:
            if math.isnan(measures.coverage[vertex]):
                return False
            best = min(up_to.best[place], measures.coverage[vertex])
            second = min(up_to.second[place], measures.coverage[vertex])
            longest = up_to.longest[place] + measures.length[vertex]
        inner = _opened_inside(nesting, row, place)
        if inner == _NONE:
            for arc in range(out.start[vertex], out.start[vertex + 1]):
                head = out.vertex[arc]
                # The vertex at which a cycle was cut open stands twice in the order.
                to = end if head == nesting.order[end] else nesting.position[head]
                up_to.longest[to] = max(up_to.longest[to], longest - measures.overlap[arc])
                if place > start or to < end:
                    if _offer(up_to, to, best):
                        choices.previous[to] = place
                    _offer(up_to, to, second)
        elif choices.fate[inner] == _UNKNOWN:
            return False
        else:
            to = nesting.end[inner]
            choices.previous[to] = place
            up_to.best[to] = min(best, through.best[inner])
            up_to.second[to] = min(second, through.best[inner])
            up_to.longest[to] = longest + through.longest[inner]
        place = _next_place(nesting, row, place)
    return True


@kernel_helper
def _has_arc(out: Adjacency, tail: int, head: int) -> bool:
    is_found = False
    for arc in range(out.start[tail], out.start[tail + 1]):
        is_found = is_found or out.vertex[arc] == head
    return is_found


@kernel_helper
def _keep_best_way(
    out: Adjacency,
    nesting: _Nesting,
    measures: _Measures,
    row: int,
    through: _Ways,
    choices: _Choices,
) -> float:
    """Mark all else in a superbubble as removed, and return the bases of what is left."""
    start = nesting.start[row]
    place = start + 1
    while place < nesting.end[row]:
        choices.is_removed[place] = True
        place = _next_place(nesting, row, place)
    bases = 0.0
    while place != start:
        head = nesting.order[place]
        place = choices.previous[place]
        tail = nesting.order[place]
        if place != start:
            choices.is_removed[place] = False
            bases += measures.length[tail]
        inner = _opened_inside(nesting, row, place)
        if inner != _NONE:
            bases += through.longest[inner]
            continue
        for arc in range(out.start[tail], out.start[tail + 1]):
            if out.vertex[arc] == head:
                bases -= measures.overlap[arc]
            else:
                choices.is_cut[arc] = True
    return bases


@kernel
def _pop(
    out: Adjacency,
    nesting: _Nesting,
    measures: _Measures,
    most_bases: int,
    pops_haplotypes: int,
    through: _Ways,
    up_to: _Ways,
    choices: _Choices,
) -> None:
    """Decide the fate of each superbubble, inner ones first, and sum it up in ``through``."""
    for row in range(len(choices.fate) - 1, -1, -1):
        if choices.fate[row] == _HAIRPIN:
            continue
        if not _follow_ways(out, nesting, measures, row, through, up_to, choices):
            choices.fate[row] = _UNKNOWN
            continue
        start = nesting.start[row]
        end = nesting.end[row]
        through.longest[row] = up_to.longest[end]
        if end == start + 1:
            through.best[row] = math.inf
            continue
        through.best[row] = up_to.best[end]
        through.second[row] = up_to.second[end]

        has_link = _has_arc(out, nesting.order[start], nesting.order[end])
        link_is_best = False
        if has_link:
            at_entrance = measures.coverage[nesting.order[start]]
            at_exit = measures.coverage[nesting.order[end]]
            if math.isnan(at_entrance) or math.isnan(at_exit):
                choices.fate[row] = _UNKNOWN
                continue
            left_over = max(min(at_entrance, at_exit) - through.best[row], 0.0)
            link_is_best = _offer(through, row, left_over)

        if through.longest[row] > most_bases:
            choices.fate[row] = _TOO_LONG
        elif not pops_haplotypes and through.second[row] >= HAPLOTYPE_SHARE * through.best[row]:
            choices.fate[row] = _HAPLOTYPES
        elif not pops_haplotypes and has_link and not link_is_best:
            choices.fate[row] = _BARE_LINK
        else:
            choices.fate[row] = _POPPED
            if link_is_best:
                choices.previous[end] = start
                through.best[row] = math.inf
            through.longest[row] = _keep_best_way(out, nesting, measures, row, through, choices)
