"""A big graph with its superbubbles, and their chains, folded into single vertices.

A superbubble is an interval of the order that finds it, and so is a chain, in which each exit is
the next entrance. So every vertex of the folded graph is an interval. An opened chain shows a few
of its joints with shorter stretches folded between them, and an opened superbubble shows its own
chains. The folded graph is never built: a view looks up only the few vertices that it shows.
"""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import NamedTuple, TypeAlias

import numpy as np

from bubbles.algorithms.components import weak_components
from bubbles.algorithms.superbubbles.scan import find_superbubbles
from bubbles.core.arrays import ABSENT, Array, Ints, as_ints, first_places, ints
from bubbles.core.graph import Adjacency, Graph

#: An opened chain falls into at most this many stretches.
STRETCHES = 8
#: Fewer vertices than this are not worth a fold.
SMALLEST_FOLD = 4
#: How many vertices a view shows at first, and at most.
LEGIBLE = 20
MOST_SHOWN = 200
_FULL_ENOUGH = 6

Span: TypeAlias = tuple[int, int]


class Node(NamedTuple):
    """A vertex of the folded graph: the positions from ``first`` to ``last``."""

    first: int
    last: int
    #: For a fold, its superbubbles, as places in ``Folding.rows``.
    members: range = range(0)

    @property
    def size(self) -> int:
        return self.last - self.first + 1


class Place(NamedTuple):
    """Where in the folded graph someone is looking."""

    #: Every fold that holds one of these is open.
    opened: tuple[Span, ...] = ()
    #: What is shown in any case.
    centre: tuple[Span, ...] = ()
    #: How many arcs away from the centre the view reaches. None is as far as stays legible.
    steps: int | None = None

    def opening(self, *spans: Span) -> Place:
        """The place after opening these spans and moving to them."""
        return Place((*self.opened, *spans), spans)


class FoldedView(NamedTuple):
    nodes: list[Node]
    arcs: list[tuple[Node, Node]]
    centre: list[Node]
    #: For each node, how many of its neighbours are not shown.
    hidden: dict[Node, int]
    steps: int


class Folding:
    """All that views of one graph share. It takes linear time, and a view next to none.

    >>> folding = Folding(Graph.from_arcs(["sa", "sb", "at", "bt", "tu", "tv"]))
    >>> [folding.graph.names_of(folding.vertices(node)) for node in folding.view(Place()).nodes]
    [['s', 'b', 'a', 't'], ['v'], ['u']]
    """

    def __init__(self, graph: Graph) -> None:
        self.graph = graph
        self.superbubbles = found = find_superbubbles(graph, both_strands=True)
        self.order = found.order
        self.position = found.position
        #: The superbubbles, chain by chain. A place in this list is a member of a chain.
        self.rows = np.argsort(found.parent, kind="stable")
        self._start = found.start[self.rows]
        self._end = self._start + found.size[self.rows] - 1
        breaks = 1 + np.flatnonzero(self._start[1:] != self._end[:-1])
        self._chains = np.r_[0, breaks, len(found)]  # (chains + 1,)
        # As an index, ABSENT reads the spare last entry, so an absent row gives an absent member.
        member_of_row = ints(len(found) + 1, ABSENT)
        member_of_row[self.rows] = np.arange(len(found))
        self._parent = member_of_row[found.parent[self.rows]]
        self._innermost = found.innermost()
        self._member_at = member_of_row[self._innermost[self.order]]
        self._member_at[self._end] = np.arange(len(found))
        self.components = weak_components(graph)
        self._landmarks = self._find_landmarks()

    def vertices(self, node: Node) -> Ints:
        return self.order[node.first : node.last + 1]

    def has_ends(self, fold: Node) -> bool:
        """Whether a fold is a whole chain, rather than what lies between two joints."""
        return fold.first == self._start[fold.members[0]]

    def ends(self, fold: Node) -> tuple[int, int]:
        """The first entrance and the last exit of a fold's superbubbles."""
        first = self._start[fold.members[0]]
        last = self._end[fold.members[-1]]
        return int(self.order[first]), int(self.order[last])

    def row_of(self, entrance: int, exit_: int) -> int | None:
        """The superbubble with these ends, if there is one."""
        row = int(self._innermost[entrance])
        found = self.superbubbles
        is_it = row >= 0 and (found.entrance[row], found.exit[row]) == (entrance, exit_)
        return row if is_it else None

    def row_around(self, vertex: int) -> int | None:
        """The smallest superbubble with an interior that the vertex opens or lies in."""
        row = int(self._innermost[vertex])
        if row >= 0 and self.superbubbles.size[row] == 2:
            row = int(self.superbubbles.parent[row])
        return None if row < 0 else row

    def spans_of(self, vertices: Iterable[int]) -> tuple[Span, ...]:
        return tuple((int(self.position[vertex]),) * 2 for vertex in vertices)

    def spans_of_row(self, row: int) -> tuple[Span, ...]:
        """What to open to see one superbubble: its two ends, and its interior."""
        found = self.superbubbles
        start = int(found.start[row])
        size = int(found.size[row])
        interior = [(start + 1, start + size - 2)] if size > 2 else []
        return *self.spans_of([found.entrance[row], found.exit[row]]), *interior

    def overview(self) -> Place:
        """The top level, opened far enough to be more than a vertex or two."""
        place = Place()
        for _ in range(_FULL_ENOUGH):
            nodes = self.view(place).nodes
            folds = [node for node in nodes if node.members]
            if len(nodes) >= _FULL_ENOUGH or not folds:
                break
            place = Place((*place.opened, max(folds, key=lambda node: node.size)[:2]))
        return place

    def view(self, place: Place) -> FoldedView:
        """The centre of a place and its neighbourhood, in the order of their positions."""
        near = _Neighbours(self, place)
        centre = list(dict.fromkeys(islice(self._nodes_in(place.centre, place), MOST_SHOWN // 2)))
        limit = max(LEGIBLE, len(centre) + 2) if place.steps is None else MOST_SHOWN
        shown = dict.fromkeys(centre)
        steps = near.grow(shown, centre, limit, place.steps)
        # Without a centre, the largest components come in: whole, or in part if there is much room.
        landmarks = [] if centre else self._landmarks
        for vertex in landmarks:
            if len(shown) >= LEGIBLE or any(near.hidden(node, shown) for node in shown):
                break
            start = self.node_at(int(self.position[vertex]), place)
            grown = shown | {start: None}
            reached = near.grow(grown, [start], limit, place.steps)
            if 2 * len(shown) > LEGIBLE and any(near.hidden(node, grown) for node in grown):
                break
            shown = grown
            steps = max(steps, reached)
        nodes = sorted(shown, key=lambda node: node.first)
        arcs = [(node, head) for node in nodes for head in near.of(node).heads if head in shown]
        arcs += [(tail, node) for node in nodes for tail in near.of(node).tails if tail in shown]
        hidden = {node: near.hidden(node, shown) for node in nodes}
        return FoldedView(nodes, list(dict.fromkeys(arcs)), centre, hidden, steps)

    def node_at(self, position: int, place: Place) -> Node:
        """The outermost closed fold that holds a position, or else its vertex."""
        node = Node(position, position)
        member = int(self._member_at[position])
        while member >= 0:
            folds = self._folds_down_to(position, member)
            chain = next(folds)
            closed = (fold for fold in (chain, *folds) if not _holds_any(fold, place.opened))
            node = next((fold for fold in closed if fold.size >= SMALLEST_FOLD), node)
            if _holds_any(chain, place.opened):
                break
            member = int(self._parent[member])
        return node

    def _folds_down_to(self, position: int, member: int) -> Iterator[Node]:
        """A member's chain, and the ever shorter stretches of it that hold the position."""
        chain = int(np.searchsorted(self._chains, member, "right"))
        members = range(self._chains[chain - 1], self._chains[chain])
        last = int(self._end[members[-1]])
        # The vertex at which a circular part was split stands twice, and counts at its first place.
        is_copy = self.position[self.order[last]] != last
        yield Node(int(self._start[members[0]]), last - int(is_copy), members)
        while True:
            if len(members) > 1:
                count = min(len(members), STRETCHES)
                cuts = [len(members) * part // count for part in range(count + 1)]
                part = bisect_right(cuts, member - members[0])
                members = members[cuts[part - 1] : cuts[part]]
            stretch = Node(
                int(self._start[members[0]]) + 1, int(self._end[members[-1]]) - 1, members
            )
            if not stretch.first <= position <= stretch.last:
                return
            yield stretch
            if len(members) == 1:
                return

    def _nodes_in(self, spans: Iterable[Span], place: Place) -> Iterator[Node]:
        for first, last in spans:
            while first <= last:
                node = self.node_at(first, place)
                yield node
                first = node.last + 1

    def _find_landmarks(self) -> list[int]:
        """The first outermost vertex of the largest components, one of each mirror pair."""
        is_outermost = self._innermost < 0
        is_outermost[self.superbubbles.entrance[self.superbubbles.depth == 0]] = True
        candidates = as_ints(np.flatnonzero(is_outermost))
        sizes = np.bincount(self.components)
        first = candidates[first_places(self.components[candidates], len(sizes))]
        if self.graph.mirror is not None:
            first = first[np.arange(len(first)) <= self.components[self.graph.mirror[first]]]
        return first[np.argsort(-sizes[self.components[first]], kind="stable")[:LEGIBLE]].tolist()


class _Adjacent(NamedTuple):
    heads: list[Node]
    tails: list[Node]
    #: The neighbours of a hub that were not looked up.
    unlisted: int


class _Neighbours:
    """The arcs of the folded graph at one place, looked up once each."""

    def __init__(self, folding: Folding, place: Place) -> None:
        self._folding = folding
        self._place = place
        self._known: dict[Node, _Adjacent] = {}

    def of(self, node: Node) -> _Adjacent:
        if node not in self._known:
            folding = self._folding
            order = self._folding.order
            ends = folding.ends(node) if node.members else (order[node.first],) * 2
            heads, more_heads = self._beyond(folding.graph.out, ends[1], order[node.last])
            tails, more_tails = self._beyond(folding.graph.into, ends[0], order[node.first])
            self._known[node] = _Adjacent(heads, tails, more_heads + more_tails)
        return self._known[node]

    def hidden(self, node: Node, shown: dict[Node, None]) -> int:
        heads, tails, unlisted = self.of(node)
        return unlisted + len({*heads, *tails} - shown.keys())

    def grow(self, shown: dict[Node, None], rim: list[Node], limit: int, steps: int | None) -> int:
        """Add layers of neighbours, and return how many were added whole."""
        done = 0
        while steps is None or done < steps:
            layers = (self.of(node) for node in rim)
            around = (other for near in layers for other in (*near.heads, *near.tails))
            rim = list(dict.fromkeys(other for other in around if other not in shown))
            room = max(limit - len(shown), 0)
            shown.update(dict.fromkeys(rim[:room]))
            if not rim or len(rim) > room:
                break
            done += 1
        return done

    def _beyond(self, rows: Adjacency, end: int, own_end: int) -> tuple[list[Node], int]:
        """The nodes past one end of a node. A fold without that end leads to it alone."""
        others: Array = as_ints([end])
        if end == own_end:
            others = rows.of(end)
        positions = np.sort(self._folding.position[others])
        nodes: list[Node] = []
        done = 0
        while done < len(positions) and len(nodes) < MOST_SHOWN:
            nodes.append(self._folding.node_at(int(positions[done]), self._place))
            done = int(np.searchsorted(positions, nodes[-1].last, "right"))
        return nodes, len(positions) - done


def _holds_any(fold: Node, spans: Iterable[Span]) -> bool:
    return any(fold.first <= first and last <= fold.last for first, last in spans)
