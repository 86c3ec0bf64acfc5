from itertools import permutations

import networkx as nx
import pytest

from bubbles.algorithms.superbubbles.auxiliary_dags import SINK, SOURCE, partition
from bubbles.algorithms.superbubbles.scan import find_superbubbles
from tests import brute_force
from tests.graphs import parse, random_doubled_graphs, random_graphs


def pairs(found):
    return list(zip(found.entrance.tolist(), found.exit.tolist(), strict=True))


def named(graph, **options):
    found = pairs(find_superbubbles(graph, **options))
    return {graph.names[s] + graph.names[t] for s, t in found}


@pytest.mark.parametrize("weak", [False, True])
def test_equal_to_the_definition(kernel_mode, weak):
    for graph in random_graphs(3000, seed=kernel_mode, most=11):
        expected = brute_force.superbubbles(graph, weak)
        found = find_superbubbles(graph, weak=weak)
        rows = pairs(found)
        assert sorted(rows) == sorted(expected)
        interiors = {pair: inside - set(pair) for pair, (inside, _) in expected.items()}
        for row, pair in enumerate(rows):
            inside, is_weak = expected[pair]
            assert sorted(found.vertices(row)) == sorted(inside)
            assert found.weak[row] == is_weak
            around = [other for other in rows if inside <= interiors[other]]
            assert found.depth[row] == len(around)
            assert found.parent[row] == (rows.index(around[-1]) if around else -1)
        for vertex, row in enumerate(found.innermost()):
            around = [pair for pair in rows if vertex in expected[pair][0] - {pair[1]}]
            assert row == (rows.index(around[-1]) if around else -1)


@pytest.mark.slow
def test_a_circular_component_in_every_order_of_its_arcs():
    for arcs in permutations(["s>a", "s>b", "a>t", "a>b", "b>t", "t>x", "x>s"]):
        assert named(parse(" ".join(arcs))) == {"st", "tx", "xs"}


@pytest.mark.parametrize("vertex", "sat")
def test_a_self_loop_disqualifies(vertex):
    assert named(parse(f"s>a s>t a>t {vertex}>{vertex}"), weak=True) == set()


def test_weak_ones_only_on_request():
    graph = parse("r>s s>a s>t a>t t>s t>u")
    assert named(graph) == set()
    assert named(graph, weak=True) == {"st"}


@pytest.mark.slow
def test_one_of_each_mirror_pair_with_its_nesting():
    for graph in random_doubled_graphs(2000, most=6):
        both = find_superbubbles(graph, both_strands=True)
        one = find_superbubbles(graph)
        images = [(t ^ 1, s ^ 1) for s, t in pairs(one)]
        assert {*pairs(one), *images} == set(pairs(both)) == set(brute_force.superbubbles(graph))
        assert 2 * len(one) - one.hairpin.sum() == len(both)
        for row, parent in enumerate(one.parent):
            assert one.depth[row] == (one.depth[parent] + 1 if parent >= 0 else 0)


def test_auxiliary_dags_are_ordered_and_match_their_extremes():
    kinds = set()
    for graph in random_graphs(1000, most=10):
        parts = partition(graph)
        whole = nx.DiGraph(graph.arcs())
        cyclic = [
            component
            for component in nx.strongly_connected_components(whole)
            if whole.subgraph(component).number_of_edges()
        ]
        assert [set(parts.vertices(part)) for part in range(1, parts.count)] == sorted(
            cyclic, key=min
        )
        for part in range(parts.count):
            kinds.add(parts.kind(part))
            dag = parts.dag(part)
            assert (dag.tails < dag.heads).all()
            for place in range(len(dag.order)):
                assert dag.out_parent[place] == dag.tails[dag.heads == place].min()
                assert dag.out_child[place] == dag.heads[dag.tails == place].max()
            assert not len(dag.order) or (dag.out_parent[0], dag.out_child[-1]) == (SOURCE, SINK)
    assert kinds == {"acyclic", "entered", "source", "circular"}
