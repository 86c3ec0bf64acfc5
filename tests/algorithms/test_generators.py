import random
from collections import Counter
from statistics import fmean

import networkx as nx
import numpy as np
import pytest

from bubbles.algorithms import bubble_stream
from bubbles.algorithms.components import source_set
from bubbles.algorithms.generators.methods import build_generator, union
from bubbles.algorithms.generators.spanning_trees import scan_priorities
from bubbles.core.bubble import Bubble
from bubbles.core.generator_methods import METHODS
from bubbles.core.graph import Graph
from tests import brute_force
from tests.graphs import parse, random_graphs

TREE_METHODS = ["dfs", "bfs", "sfs"]


def whole_tree(graph, root, method, seed):
    """Parents from a search that skips nothing."""
    if method != "sfs":
        peer = nx.DiGraph(graph.arcs())
        peer.add_node(root)
        search = nx.dfs_edges if method == "dfs" else nx.bfs_edges
        return {root: -1} | {head: tail for tail, head in search(peer, root)}
    parent, marked = {root: -1}, [root]
    priority = scan_priorities(seed, np.arange(graph.vertex_count))
    while marked:
        marked.remove(tail := min(marked, key=priority.__getitem__))
        for head in graph.successors(tail):
            if head not in parent:
                parent[head] = tail
                marked.append(head)
    return parent


@pytest.mark.parametrize("method", TREE_METHODS)
def test_tree_generators_equal_their_definition(kernel_mode, method):
    for seed, graph in enumerate(random_graphs(500, seed=kernel_mode, most=9)):
        everything = brute_force.bubbles(graph) | brute_force.cycles(graph)
        generator = build_generator(graph, method, seed)
        expected, covered = set(), set()
        for index, root in enumerate(source_set(graph).tolist()):
            parent = whole_tree(graph, root, method, seed)
            tree = generator.spanning_tree(index)
            assert {vertex: tree.parent[vertex] for vertex in tree.order.tolist()} == parent
            new = parent.keys() - covered
            expected |= {
                bubble
                for bubble in everything
                if bubble.source in new and sum(parent[v] != u for u, v in bubble.arcs) == 1
            }
            covered |= new
        listed = list(generator)
        assert set(listed) == expected == {bubble for bubble in everything if bubble in generator}
        assert len(listed) == generator.count() == len(expected)
        assert [generator.bubble(row).legs for row in range(len(listed))] == [
            b.legs for b in listed
        ]
        assert list(zip(*generator.lengths(), strict=True)) == [b.lengths for b in listed]
        if len(generator.roots) == 1:
            assert len(listed) == graph.arc_count - graph.vertex_count + 1


@pytest.mark.parametrize("method", TREE_METHODS)
def test_counting_with_many_roots_over_shared_ground(kernel_mode, method):
    for seed in range(25):
        rng = random.Random(seed)
        shared = [(rng.randrange(150), rng.randrange(150)) for _ in range(rng.randint(150, 300))]
        fans = [rng.choice([1, 2, 3, 30, 100]) for _ in range(40)]
        rooted = [(f"r{r}", rng.randrange(150)) for r, fan in enumerate(fans) for _ in range(fan)]
        graph = Graph.from_arcs((str(u), str(v)) for u, v in shared + rooted)
        generator = build_generator(graph, method)
        assert generator.count() == len(generator.closing_arcs)


def test_the_shortest_path_generator_equals_its_definition(kernel_mode):
    for graph in random_graphs(1200, seed=kernel_mode, most=8):
        generator = build_generator(graph, "sp")
        expected = brute_force.shortest_path_generator(graph)
        listed = list(generator)
        assert set(listed) == expected
        assert len(listed) == generator.count() == len(expected)
        everything = brute_force.bubbles(graph) | brute_force.cycles(graph)
        assert {bubble for bubble in everything if bubble in generator} == expected


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.slow
def test_sums_of_generator_bubbles_give_every_bubble(method):
    for seed, graph in enumerate(random_graphs(1000, seed=method, most=6)):
        everything = brute_force.bubbles(graph) | brute_force.cycles(graph)
        assert brute_force.span(build_generator(graph, method, seed), everything) == everything


@pytest.mark.slow
def test_statistics_and_unions():
    branching_met = 0
    for graph in random_graphs(300, most=14):
        parts = [build_generator(graph, method) for method in METHODS]
        joined = union(parts)
        assert Counter(joined) == Counter({bubble for part in parts for bubble in part})
        forks = {
            v
            for v in range(graph.vertex_count)
            if max(graph.in_degrees[v], graph.out_degrees[v]) > 1
        }
        for generator in *parts, joined:
            bubbles, statistics = list(generator), generator.statistics()
            assert statistics.size == generator.count() == len(bubbles)
            assert statistics.degenerate == sum(bubble.is_degenerate for bubble in bubbles)
            assert statistics.non_degenerate == len(bubbles) - statistics.degenerate
            assert statistics.long_lengths == Counter(max(b.lengths) for b in bubbles)
            assert statistics.mean_short == pytest.approx(
                fmean([min(b.lengths) for b in bubbles] or [0])
            )
            assert statistics.branching == sum(len(forks & {*b.vertices}) > 5 for b in bubbles)
            branching_met += statistics.branching
    assert branching_met > 100


@pytest.mark.parametrize("method", METHODS)
def test_pausing_after_every_bubble_changes_nothing(monkeypatch, method):
    graphs = list(random_graphs(100, most=10))
    expected = [list(build_generator(graph, method)) for graph in graphs]
    monkeypatch.setenv("BUBBLES_KERNELS", "plain")
    monkeypatch.setattr(bubble_stream, "_BATCH_RECORDS", 1)
    assert [list(build_generator(graph, method)) for graph in graphs] == expected
    assert [build_generator(graph, method).count() for graph in graphs] == list(map(len, expected))


@pytest.mark.parametrize("method", TREE_METHODS)
def test_trees_overlap_where_a_forest_would_lose_the_bubble(method):
    graph = parse("x>t y>a y>t a>t")
    assert list(build_generator(graph, method)) == [Bubble("yt", "yat").map(graph.vertex)]


@pytest.mark.parametrize(("arcs", "size"), [("s>t", 0), ("s>t t>v v>t", 1), ("s>s", 1)])
def test_pairs_of_shortest_paths_that_are_no_bubbles(arcs, size):
    assert build_generator(parse(arcs), "sp").count() == size


def test_the_seed_changes_the_tree():
    graph = parse("s>a s>b a>t b>t")
    parents = {build_generator(graph, "sfs", seed).parent[3] for seed in range(-10, 10)}
    assert parents == {1, 2}
