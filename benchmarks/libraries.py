"""In one process, against networkx and scipy. Each side starts from its own graph in memory."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

import networkx as nx
import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import breadth_first_order

import bubbles
from benchmarks.measure import Comparison, compare, in_process
from benchmarks.shapes import Inputs, real
from bubbles.algorithms.enumeration.twinning import TwinnedGraph
from bubbles.core.graph import Graph

_AIRWAY = "kissplice/airway_k25/graph.edges.gz"


def _counts(ours: Callable[[], int], theirs: Callable[[], int], runs: int) -> Comparison:
    own: list[int] = []
    other: list[int] = []
    return compare(
        in_process(lambda: own.append(ours())),
        in_process(lambda: other.append(theirs())),
        runs,
        lambda: (own[-1], other[-1]),
    )


def dense_count(_inputs: Inputs, runs: int) -> Comparison:
    """A random DAG with 80% of its possible arcs, so that every cycle of G′ₛ passes s."""
    size = 16
    upper = np.triu(np.random.default_rng(0).random((size, size)) < 0.8, 1)
    graph = Graph.from_arrays(map(str, range(size)), *np.nonzero(upper))

    def through_networkx() -> int:
        cycles = 0
        for source in range(size):
            for cycle in nx.simple_cycles(nx.DiGraph(TwinnedGraph(graph, source).arcs())):
                cycles += len(cycle) > 4 and len({v % size for v in cycle}) == len(cycle) - 2
        return cycles // 2

    return _counts(lambda: bubbles.count_bubbles(replace(graph)), through_networkx, runs)


def tree_generator(method: str, _inputs: Inputs, runs: int) -> Comparison:
    graph = bubbles.as_graph(real(_AIRWAY))
    peer = nx.DiGraph()
    peer.add_nodes_from(range(graph.vertex_count))
    peer.add_edges_from(graph.arcs())
    search = {"dfs": nx.dfs_edges, "bfs": nx.bfs_edges}[method]

    def through_networkx() -> int:
        dag = nx.condensation(peer)
        roots = sorted(min(dag.nodes[node]["members"]) for node in dag if not dag.in_degree(node))
        covered: set[int] = set()
        size = 0
        for root in roots:
            # A bubble is dropped if its arc stays inside one subtree of covered vertices.
            top = {root: root}
            for tail, head in search(peer, root):
                top[head] = top[tail] if tail in covered else head
            size += sum(t not in covered or top[t] != top[h] for t in top for h in peer.succ[t])
            size -= sum(top[vertex] == vertex for vertex in top) - 1
            covered.update(top)
        return size

    def ours() -> int:
        return bubbles.generator(replace(graph), method).count()

    return _counts(ours, through_networkx, runs)


def shortest_path_generator(_inputs: Inputs, runs: int) -> Comparison:
    """The peer only searches and counts no bubbles, so there is no answer to compare."""
    graph = bubbles.as_graph(real(_AIRWAY))
    shape = graph.vertex_count, graph.vertex_count
    matrix = csr_array(
        (np.ones(graph.arc_count), graph.heads.copy(), graph.out.start.copy()), shape
    )

    def through_scipy() -> None:
        for vertex in range(graph.vertex_count):
            breadth_first_order(matrix, vertex)

    ours = in_process(lambda: bubbles.generator(replace(graph), "sp").count())
    return compare(ours, in_process(through_scipy), runs)
