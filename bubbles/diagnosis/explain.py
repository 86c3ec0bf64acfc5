"""Why two vertices are or are not a superbubble, and the pair that matters around one vertex."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from bubbles.algorithms.superbubbles.scan import Superbubbles, find_superbubbles
from bubbles.core.arrays import Flags, Ints, ints
from bubbles.core.errors import OptionError
from bubbles.core.graph import Graph
from bubbles.diagnosis.nearest_miss import Miss, nearest_miss
from bubbles.diagnosis.reach import TwoPaths, reach, two_paths
from bubbles.diagnosis.witnesses import Reason, witnesses
from bubbles.variant_sites.accounts import SiteAccount, account_of
from bubbles.variant_sites.finder import Sites, find_sites
from bubbles.variant_sites.reference import choose_reference


@dataclass(frozen=True, eq=False)
class Verdict:
    entrance: int
    exit: int | None  #: None for a vertex without neighbours, which forms no pair
    reasons: tuple[Reason, ...]
    between: Ints  #: the vertices on paths from the entrance to the exit, the two included
    two_paths: TwoPaths
    #: A pair that the user may have meant: the other way round, or on another strand.
    meant: tuple[int, int] | None = None
    #: The one vertex that was asked about, if the pair was found for it.
    asked: int | None = None
    #: What the place is, if it is a site but no superbubble.
    site: SiteAccount | None = None

    @property
    def is_superbubble(self) -> bool:
        return not self.reasons

    @property
    def is_weak(self) -> bool:
        """Whether only the arc from the exit to the entrance stands in the way."""
        return [reason.kind for reason in self.reasons] == ["weak"]


class Explainer:
    """Answers questions about one graph, each in linear time.

    >>> graph = Graph.from_arcs(["sa", "sb", "at", "bt", "bx"])
    >>> verdict = Explainer(graph).around(graph.vertex("a"))
    >>> [(reason.kind, graph.names_of(reason.vertices)) for reason in verdict.reasons]
    [('tip', ['x']), ('leaves', ['b', 'x'])]
    """

    def __init__(self, graph: Graph, reference: str | None = None) -> None:
        """``reference`` names the one that gives positions, if not the proposed one."""
        self.graph = graph
        self._reference = reference
        self.superbubbles: Superbubbles = find_superbubbles(graph, both_strands=True)

    def explain(self, entrance: int, exit_: int | None = None) -> Verdict:
        """The verdict on a pair or on one vertex, with what the place is if it is another site."""
        verdict = self.around(entrance) if exit_ is None else self.pair(entrance, exit_)
        row = self._site_row(verdict) if verdict.reasons and self.graph.mirror is not None else None
        if row is None or self._sites.ultrabubble[row]:
            return verdict
        site = account_of(self._sites, row)
        # Near an inversion, the nearest miss may be a hairpin that only turns round in it.
        is_hairpin = verdict.exit == self._sites.mirror[verdict.entrance]
        if exit_ is None and is_hairpin and site.kind == "inversion":
            verdict = replace(self.pair(site.start, site.end), asked=entrance)
        return replace(verdict, site=site)

    def pair(self, entrance: int, exit_: int) -> Verdict:
        if entrance == exit_:
            raise OptionError(
                f"The entrance and the exit are both {self.graph.names[entrance]!r}, but a "
                "superbubble joins two different vertices. Name another exit, or none to find "
                "the superbubble around this vertex."
            )
        own_exit = self._exit_of(entrance)
        reasons, between = witnesses(self.graph, entrance, exit_, own_exit)
        meant = self._meant(entrance, exit_, reachable=len(between) > 0) if reasons else None
        paths = two_paths(self.graph, entrance, exit_)
        return Verdict(entrance, exit_, reasons, between, paths, meant)

    def around(self, vertex: int) -> Verdict:
        """The superbubble that ``vertex`` opens or lies in, or else its nearest miss.

        An exit gets the superbubble that it closes, unless it is also the entrance of a miss.
        """
        found = self.superbubbles
        row = int(self._innermost[vertex])
        if row >= 0 and found.size[row] == 2 and found.parent[row] >= 0:
            row = int(found.parent[row])
        if row < 0:
            miss = self._miss(vertex)
            closed = np.flatnonzero(found.exit == vertex)
            if not len(closed) or (miss is not None and miss.entrance == vertex):
                return self._missed(vertex, miss)
            row = int(closed[0])
        return replace(self.pair(int(found.entrance[row]), int(found.exit[row])), asked=vertex)

    def nearest_miss(self, vertex: int) -> Verdict | None:
        """The nearest spoilt bubble, even if ``vertex`` lies in a superbubble."""
        miss = self._miss(vertex)
        return None if miss is None else self._missed(vertex, miss)

    @cached_property
    def _sites(self) -> Sites:
        return find_sites(self.graph, choose_reference(self.graph, self._reference))

    def _site_row(self, verdict: Verdict) -> int | None:
        """The site with the verdict's ends, or else the one at the vertex that was asked about."""
        sites = self._sites
        asked = verdict.asked
        row = None if verdict.exit is None else sites.row_of(verdict.entrance, verdict.exit)
        if row is not None or asked is None:
            return row
        rows = sites.entered[asked], sites.holder[asked], sites.entered[sites.mirror[asked]]
        return next((int(row) for row in rows if row >= 0 and not sites.ultrabubble[row]), None)

    @cached_property
    def _innermost(self) -> Ints:
        return self.superbubbles.innermost()

    @cached_property
    def _can_close(self) -> Flags:
        """The vertices that are neither an exit nor interior."""
        found = self.superbubbles
        free = self._innermost < 0
        free[found.entrance[found.depth == 0]] = True
        free[found.exit] = False
        return free

    def _exit_of(self, entrance: int) -> int | None:
        rows = np.flatnonzero(self.superbubbles.entrance == entrance)
        return int(self.superbubbles.exit[rows[0]]) if len(rows) else None

    def _miss(self, vertex: int) -> Miss | None:
        return nearest_miss(self.graph, vertex, self._innermost < 0, self._can_close)

    def _missed(self, vertex: int, miss: Miss | None) -> Verdict:
        graph = self.graph
        pairs = [(miss.entrance, miss.exit)] if miss else []
        pairs += [(vertex, head) for head in graph.successors(vertex)[:2] if head != vertex]
        pairs += [(tail, vertex) for tail in graph.predecessors(vertex)[:2] if tail != vertex]
        if pairs:
            return replace(self.pair(*pairs[0]), asked=vertex)
        reason = Reason("cycle" if graph.successors(vertex) else "tip", (vertex,))
        return Verdict(vertex, None, (reason,), ints(0), TwoPaths("no-path"), asked=vertex)

    def _meant(self, entrance: int, exit_: int, *, reachable: bool) -> tuple[int, int] | None:
        mirror = self.graph.mirror
        pairs = [(exit_, entrance)]
        if mirror is not None:
            start = int(mirror[entrance])
            end = int(mirror[exit_])
            pairs = [(entrance, end), (start, exit_), *pairs]
        pairs = [pair for pair in pairs if pair[0] != pair[1]]
        for one, other in pairs:
            if self._exit_of(one) == other:
                return one, other
        if not reachable:
            for one, other in pairs:
                if reach(self.graph.out, one).parent[other] >= 0:
                    return one, other
        return None
