import networkx as nx

from bubbles.algorithms.blocks import block_labels
from bubbles.algorithms.components import source_set, strong_components, weak_components
from tests.graphs import random_graphs


def classes(labels):
    return {frozenset((labels == label).nonzero()[0].tolist()) for label in set(labels)}


def test_components_equal_those_of_networkx(kernel_mode):
    for graph in random_graphs(600, most=14):
        peer = nx.DiGraph(graph.arcs())
        peer.add_nodes_from(range(graph.vertex_count))
        strong = strong_components(graph)
        assert classes(strong) == set(map(frozenset, nx.strongly_connected_components(peer)))
        assert (strong[graph.tails] <= strong[graph.heads]).all()
        weak = weak_components(graph)
        assert classes(weak) == set(map(frozenset, nx.weakly_connected_components(peer)))
        dag = nx.condensation(peer)
        firsts = [min(dag.nodes[node]["members"]) for node in dag if not dag.in_degree(node)]
        assert source_set(graph).tolist() == sorted(firsts)


def test_blocks_equal_those_of_networkx(kernel_mode):
    for graph in random_graphs(600, most=14):
        arcs = list(graph.arcs())
        labels = block_labels(graph.vertex_count, graph.tails, graph.heads)
        assert [label < 0 for label in labels] == [tail == head for tail, head in arcs]
        found = {
            frozenset(v for arc in block for v in arcs[arc])
            for block in classes(labels)
            if labels[min(block)] >= 0
        }
        peer = nx.Graph(arc for arc in arcs if arc[0] != arc[1])
        assert found == set(map(frozenset, nx.biconnected_components(peer)))
