"""The four algorithms, on a networkx digraph, a :class:`Graph` or the path of a file.

Results hold the caller's own nodes, or names for a ``Graph`` or a file.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from bubbles.algorithms.bubble_stream import Detail, bubbles_of
from bubbles.algorithms.counting import count
from bubbles.algorithms.counting.count import Count
from bubbles.algorithms.counting.ends import EndsRow, ends_rows
from bubbles.algorithms.enumeration.listing import BubbleFilter, bubble_batches
from bubbles.algorithms.enumeration.twinning import TwinnedGraph
from bubbles.algorithms.generators import decomposition, sums
from bubbles.algorithms.generators.lower_bound import generator_lower_bound
from bubbles.algorithms.generators.methods import (
    Generator,
    build_generators,
    statistics_rows,
    union,
)
from bubbles.algorithms.superbubbles.scan import find_superbubbles
from bubbles.api.graphs import BubbleLike, GraphLike, Nodes, as_bubble
from bubbles.core.bubble import Bubble
from bubbles.core.decomposition import Decomposition
from bubbles.core.errors import NotABubbleError, UnknownVertexError
from bubbles.core.parallel import HERE, Workers
from bubbles.core.words import overlined

if TYPE_CHECKING:
    import networkx as nx
    import pandas as pd


class Twin(NamedTuple):
    """The twin v̄ of a node v."""

    node: Hashable

    def __str__(self) -> str:
        return overlined(str(self.node))


def enumerate_bubbles(
    graph: GraphLike,
    *,
    source: Hashable | None = None,
    target: Hashable | None = None,
    max_arcs: int | None = None,
    max_bases: int | None = None,
    both_strands: bool = False,
    workers: Workers = HERE,
) -> Iterator[Bubble[Any]]:
    """Yield each bubble once: two paths from a source to a target that share no other vertex.

    The list can be exponentially long, and takes constant memory.

    - ``graph``: a networkx digraph, a ``Graph`` or the path of a file.
    - ``source``: only the bubbles from this node.
    - ``target``: only the bubbles to this node.
    - ``max_arcs``: the most arcs that each leg may have.
    - ``max_bases``: the most bases that each leg may have strictly between the ends.
    - ``both_strands``: in a doubled graph, take both bubbles of a mirror pair, and not one.
    - ``workers``: the processes or the cluster to search on.

    >>> import networkx as nx
    >>> list(enumerate_bubbles(nx.DiGraph([(1, 2), (2, 3), (1, 3)])))
    [Bubble((1, 2, 3), (1, 3))]

    Reference: Birmelé et al., "Efficient bubble enumeration in directed graphs", 2012.
    """
    nodes = Nodes(graph)
    ends = nodes.optional(source), nodes.optional(target)
    wanted = BubbleFilter(*ends, max_arcs, both_strands, max_bases)
    found = bubbles_of(bubble_batches(nodes.graph, wanted, Detail.LEGS, workers))
    return (bubble.map(nodes.node) for bubble in found)


def count_bubbles(
    graph: GraphLike,
    *,
    source: Hashable | None = None,
    target: Hashable | None = None,
    max_arcs: int | None = None,
    max_bases: int | None = None,
    both_strands: bool = False,
    workers: Workers = HERE,
) -> int:
    """How many bubbles :func:`enumerate_bubbles` yields, exactly and mostly without listing them.

    A wide tangle with cycles can only be searched, which may never end. :func:`count_or_bound`
    always answers soon.

    - ``graph``: a networkx digraph, a ``Graph`` or the path of a file.
    - ``source``: only the bubbles from this node.
    - ``target``: only the bubbles to this node.
    - ``max_arcs``: the most arcs that each leg may have.
    - ``max_bases``: the most bases that each leg may have strictly between the ends.
    - ``both_strands``: in a doubled graph, take both bubbles of a mirror pair, and not one.
    - ``workers``: the processes or the cluster to search on.

    >>> import networkx as nx
    >>> count_bubbles(nx.complete_graph(5, nx.DiGraph))
    480
    """
    nodes = Nodes(graph)
    ends = nodes.optional(source), nodes.optional(target)
    wanted = BubbleFilter(*ends, max_arcs, both_strands, max_bases)
    return count.count_bubbles(nodes.graph, wanted, workers)


def count_or_bound(
    graph: GraphLike,
    *,
    source: Hashable | None = None,
    target: Hashable | None = None,
    max_arcs: int | None = None,
    max_bases: int | None = None,
    both_strands: bool = False,
) -> Count:
    """What :func:`count_bubbles` gives if that takes seconds, and else a proven lower bound.

    The result has the ``number``, and says whether it ``is_exact``.

    - ``graph``: a networkx digraph, a ``Graph`` or the path of a file.
    - ``source``: only the bubbles from this node.
    - ``target``: only the bubbles to this node.
    - ``max_arcs``: the most arcs that each leg may have.
    - ``max_bases``: the most bases that each leg may have strictly between the ends.
    - ``both_strands``: in a doubled graph, take both bubbles of a mirror pair, and not one.

    >>> import networkx as nx
    >>> count_or_bound(nx.complete_graph(5, nx.DiGraph))
    Count(number=480, is_exact=True)
    """
    nodes = Nodes(graph)
    ends = nodes.optional(source), nodes.optional(target)
    return count.quick_count(nodes.graph, BubbleFilter(*ends, max_arcs, both_strands, max_bases))


class Ends(NamedTuple):
    """A row of :func:`bubble_ends`."""

    source: Any
    target: Any
    bubbles: int | None  #: how many have these ends; it may be None in a block with cycles
    shortest: Bubble[Any]


def bubble_ends(
    graph: GraphLike,
    *,
    source: Hashable | None = None,
    target: Hashable | None = None,
    both_strands: bool = False,
    workers: Workers = HERE,
) -> Iterator[Ends]:
    """Yield each source and target that have a bubble, with their count and their shortest one.

    The shortest has the least sum of its two legs: in bases where those are known, or else in arcs.
    The rows come lazily, by source.

    - ``graph``: a networkx digraph, a ``Graph`` or the path of a file.
    - ``source``: only the rows from this node.
    - ``target``: only the rows to this node.
    - ``both_strands``: in a doubled graph, take both rows of a mirror pair, and not one.
    - ``workers``: the processes or the cluster to search on.

    >>> import networkx as nx
    >>> list(bubble_ends(nx.DiGraph([(1, 2), (2, 3), (1, 3)])))
    [Ends(source=1, target=3, bubbles=1, shortest=Bubble((1, 2, 3), (1, 3)))]
    """
    nodes = Nodes(graph)
    wanted = BubbleFilter(nodes.optional(source), nodes.optional(target), both_strands=both_strands)

    def named(row: EndsRow) -> Ends:
        shortest = row.shortest.map(nodes.node)
        return Ends(shortest.source, shortest.target, row.bubbles, shortest)

    return map(named, ends_rows(nodes.graph, wanted, workers))


def twinned_graph(graph: GraphLike, source: Hashable) -> nx.DiGraph:
    """G′ₛ, in which each bubble from ``source`` is two cycles. Each arc says if it is a ``swap``.

    - ``graph``: a networkx digraph, a ``Graph`` or the path of a file.
    - ``source``: the node s, whose twin leads back to it.

    >>> import networkx as nx
    >>> list(twinned_graph(nx.DiGraph(["st"]), "s").edges)
    [('s', 't'), ('t', Twin(node='t')), (Twin(node='s'), 's'), (Twin(node='t'), Twin(node='s'))]
    """
    import networkx as nx

    nodes = Nodes(graph)
    twinned = TwinnedGraph(nodes.graph, nodes.number(source))
    labels = [*nodes.nodes, *map(Twin, nodes.nodes)]
    result = nx.DiGraph()
    result.add_nodes_from(labels)
    for tail, head in twinned.arcs():
        result.add_edge(labels[tail], labels[head], swap=twinned.is_swap(tail, head))
    return result


class BubbleGenerator:
    """Bubbles, cycles included, whose constrained sums give all bubbles of a graph.

    Make one with :func:`generator`. Iterating spells the legs lazily, and ``in`` tests a bubble.
    """

    def __init__(self, nodes: Nodes, parts: list[Generator], workers: Workers) -> None:
        self._nodes = nodes
        self._parts = parts
        self._workers = workers
        self._whole = union(parts)

    def __iter__(self) -> Iterator[Bubble[Any]]:
        for bubble in bubbles_of(self._whole.batches(Detail.LEGS, self._workers)):
            yield bubble.map(self._nodes.node)

    def __contains__(self, bubble: BubbleLike) -> bool:
        try:
            return self._nodes.numbered(bubble) in self._whole
        except (NotABubbleError, UnknownVertexError):
            return False

    def count(self) -> int:
        return self._whole.count(self._workers)

    def lower_bound(self) -> int | None:
        """No generator of this graph is smaller. None where finding that would take long."""
        return generator_lower_bound(self._nodes.graph)

    def statistics(self) -> pd.DataFrame:
        """Sizes, mean leg lengths and branching bubbles: a row a method, and one for a union."""
        import pandas as pd

        rows = statistics_rows(self._parts, self._workers)
        return pd.DataFrame(rows).astype({"lower_bound": "Int64"}).set_index("method")

    def decompose(self, bubble: BubbleLike) -> Decomposition[Any]:
        """A tree of sums from this generator's bubbles up to ``bubble``. A union has none."""
        tree = decomposition.decompose(self._whole, self._nodes.numbered(bubble))
        return tree.map(self._nodes.node)

    def __repr__(self) -> str:
        return f"<BubbleGenerator {self._whole.label} of {self._nodes.graph!r}>"


def generator(
    graph: GraphLike,
    method: str | Sequence[str] = "dfs",
    *,
    seed: int | Sequence[int] = 0,
    workers: Workers = HERE,
) -> BubbleGenerator:
    """A bubble generator from ``dfs``, ``bfs`` or seeded ``sfs`` trees, or ``sp`` shortest paths.

    - ``graph``: a networkx digraph, a ``Graph`` or the path of a file.
    - ``method``: one of those four, or several for the union of their generators.
    - ``seed``: that of ``sfs``, or several for a union. The other methods use none.
    - ``workers``: the processes or the cluster to search on.

    >>> import networkx as nx
    >>> generator(nx.complete_graph(5, nx.DiGraph), "bfs").count()  # m − n + 1
    16

    References: Acuña et al., "A family of tree-based generators for bubbles in directed graphs",
    2021, and "On bubble generators in directed graphs", 2017.
    """
    nodes = Nodes(graph)
    methods = [method] if isinstance(method, str) else method
    seeds = list(seed) if isinstance(seed, Iterable) else [seed]
    parts = build_generators(nodes.graph, methods, list(map(int, seeds)))
    return BubbleGenerator(nodes, parts, workers)


def decompose(
    graph: GraphLike, bubble: BubbleLike, method: str = "dfs", *, seed: int = 0
) -> Decomposition[Any]:
    """Write a bubble as a tree of sums over a generator, in which every node is a bubble.

    For many bubbles, build the :func:`generator` once and call its ``decompose``.

    - ``graph``: a networkx digraph, a ``Graph`` or the path of a file.
    - ``bubble``: a bubble of the graph, or its two legs.
    - ``method``: the generator's, which is ``dfs``, ``bfs``, ``sfs`` or ``sp``.
    - ``seed``: that of ``sfs``.

    >>> import networkx as nx
    >>> graph = nx.DiGraph(["st", "sa", "at", "sb", "bt"])
    >>> decompose(graph, ("sat", "sbt"), "bfs").leaves()
    [Bubble(('s', 't'), ('s', 'a', 't')), Bubble(('s', 't'), ('s', 'b', 't'))]
    """
    return generator(graph, method, seed=seed).decompose(bubble)


def bubble_sum(one: BubbleLike, other: BubbleLike) -> Bubble[Any]:
    """B₁ Δ B₂: the arcs in exactly one. :class:`UndefinedSumError` says why if they are no bubble.

    - ``one``: a bubble, or its two legs.
    - ``other``: the bubble to add to it.

    >>> bubble_sum(("sat", "sbt"), ("sbt", "st"))
    Bubble(('s', 'a', 't'), ('s', 't'))
    """
    return sums.bubble_sum(as_bubble(one), as_bubble(other))


def bubble_frame(bubbles: Iterable[BubbleLike]) -> pd.DataFrame:
    """A table of bubbles: source, target, both legs, and the arcs of each.

    - ``bubbles``: the rows, each a bubble or its two legs.

    >>> bubble_frame([("sat", "st")]).arcs1.tolist()
    [2]
    """
    import pandas as pd

    rows = [(b.source, b.target, *b.legs, *b.lengths) for b in map(as_bubble, bubbles)]
    return pd.DataFrame(rows, columns=["source", "target", "leg1", "leg2", "arcs1", "arcs2"])


def superbubbles(
    graph: GraphLike,
    *,
    weak: bool = False,
    min_size: int = 2,
    outermost: bool = False,
    both_strands: bool = False,
    vertices: bool = False,
) -> pd.DataFrame:
    """The minimal acyclic parts that are entered only at one vertex and left only at another.

    Every vertex of one is reached from that entrance, and reaches that exit.
    In the table, ``size`` counts both ends, ``depth`` the superbubbles around, and ``parent`` is
    the row of the nearest listed one, or −1. The time is linear.

    - ``graph``: a networkx digraph, a ``Graph`` or the path of a file.
    - ``weak``: add those with an arc from exit to entrance.
    - ``min_size``: the fewest vertices that one may have, with both ends.
    - ``outermost``: leave out those that lie inside another.
    - ``both_strands``: in a doubled graph, take both of a mirror pair, and not one.
    - ``vertices``: add a column with the vertices of each.

    >>> import networkx as nx
    >>> superbubbles(nx.DiGraph(["sa", "ab", "bt", "st"]))
      entrance exit  size   weak  depth  parent  hairpin
    0        s    t     4  False      0      -1    False
    1        a    b     2  False      1       0    False

    Reference: Gärtner, Müller and Stadler, "Superbubbles revisited", 2018.
    """
    import pandas as pd

    nodes = Nodes(graph)
    found = find_superbubbles(nodes.graph, weak=weak, both_strands=both_strands)
    found = found.filtered(min_size=min_size, outermost=outermost)
    columns = {"entrance": nodes.many(found.entrance), "exit": nodes.many(found.exit)}
    columns |= {
        name: getattr(found, name) for name in ("size", "weak", "depth", "parent", "hairpin")
    }
    if vertices:
        columns["vertices"] = [nodes.many(found.vertices(row)) for row in range(len(found))]
    return pd.DataFrame(columns)
