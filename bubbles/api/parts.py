"""A part of a graph, as a graph of its own."""

from __future__ import annotations

from collections.abc import Hashable
from typing import Any

from bubbles.api.graphs import GraphLike, Nodes, to_networkx
from bubbles.core.graph import Graph
from bubbles.variant_sites.extraction import PartChoice, extract_part


def extract(
    graph: GraphLike,
    *,
    site: tuple[Hashable, Hashable] | None = None,
    region: str | None = None,
    around: Hashable | list[Hashable] | None = None,
    steps: int | None = None,
    reference: str | None = None,
) -> Any:
    """A part of a graph, chosen by one of ``site``, ``region`` and ``around``.

    The part keeps its tags, and its paths are cut to it, so :func:`write_graph` can save it as GFA.
    It is a networkx digraph, or a ``Graph`` if one was given.

    - ``graph``: a graph, or the path of its file.
    - ``site``: two ends, which take all that they cut off from the rest.
    - ``region``: bases of the reference, such as ``"chr6:100-900"``.
    - ``around``: a vertex, or a list of them.
    - ``steps``: add all within so many links. The default is 3 with ``around``, and else 0.
    - ``reference``: the path or sample on which the region lies. By default, one that has it.

    >>> import networkx as nx
    >>> list(extract(nx.path_graph(9, nx.DiGraph), around=4, steps=1).edges)
    [(3, 4), (4, 5)]
    """
    import networkx as nx

    nodes = Nodes(graph)
    centres: list[Hashable] = []
    if isinstance(around, list):
        centres = around
    elif around is not None:
        centres = [around]
    ends = None if site is None else (str(site[0]), str(site[1]))
    choice = PartChoice(ends, region, tuple(map(str, centres)), steps, reference)
    part = extract_part(nodes.graph, choice)
    if isinstance(graph, Graph):
        return part
    own = {name: nodes.node(nodes.number(name)) for name in part.names}
    return nx.relabel_nodes(to_networkx(part), own)
