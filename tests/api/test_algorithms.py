import networkx as nx
import pytest

import bubbles
from bubbles import Bubble, Twin
from tests.graphs import random_doubled_graphs, random_graphs


@pytest.fixture
def theta():
    return nx.DiGraph([(0, (1, "a")), (0, 2.5), (0, "t"), ((1, "a"), "t"), (2.5, "t")])


def test_results_hold_the_callers_nodes(theta):
    listed = list(bubbles.enumerate_bubbles(theta, source=0, target="t"))
    assert Bubble([0, (1, "a"), "t"], [0, 2.5, "t"]) in listed
    assert bubbles.bubble_frame(listed).arcs1.tolist() == [2, 2, 2]
    (row,) = bubbles.superbubbles(theta, vertices=True).itertuples()
    assert (row.entrance, row.exit, set(row.vertices)) == (0, "t", set(theta))
    generator = bubbles.generator(theta, "bfs")
    tree = generator.decompose(([0, (1, "a"), "t"], [0, 2.5, "t"]))
    assert set(tree.leaves()) == set(generator)
    assert tree.chords == ((0, "t"),)
    assert tree.leaves()[0] in generator and tree.bubble not in generator
    assert ([0, 9], [0, 8, 9]) not in generator


def test_the_twinned_graph(theta):
    twinned = bubbles.twinned_graph(theta, 2.5)
    assert {(u, v) for u, v, swap in twinned.edges(data="swap") if swap} == {
        (node, Twin(node)) for node in theta if node != 2.5
    }
    assert list(twinned.predecessors(2.5)) == [Twin(2.5)]
    assert twinned.number_of_edges() == 2 * 4 + 3 + 1


def test_statistics_of_a_union(theta):
    union = bubbles.generator(theta, ["sp", "sfs"], seed=[1, 2])
    assert union.statistics().index.tolist() == ["sp", "sfs:1", "sfs:2", "sp+sfs:1+sfs:2"]
    with pytest.raises(bubbles.OptionError, match="union"):
        union.decompose(next(iter(union)))


def test_round_trips_through_networkx():
    files = [bubbles.as_graph("sample_graphs/pangenome.gfa")]
    for graph in [*random_graphs(50), *random_doubled_graphs(50), *files]:
        digraph = bubbles.to_networkx(graph)
        again = bubbles.as_graph(digraph)
        assert nx.utils.graphs_equal(bubbles.to_networkx(again), digraph)
        assert list(again.arcs()) == list(graph.arcs())
        assert (again.mirror is None) == (graph.mirror is None)


def test_an_empty_graph():
    empty = nx.DiGraph()
    assert bubbles.count_bubbles(empty) == 0
    assert bubbles.superbubbles(empty).empty
    assert bubbles.generator(empty, ["dfs", "sfs", "sp"]).statistics()["size"].sum() == 0


def test_parallel_arcs_collapse():
    assert bubbles.count_bubbles(nx.MultiDiGraph([(1, 2), (1, 2)])) == 0


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: bubbles.count_bubbles(nx.Graph([(1, 2)])), "undirected"),
        (lambda: bubbles.count_bubbles(nx.DiGraph([(1, "1")])), "one name"),
        (lambda: bubbles.enumerate_bubbles(nx.DiGraph([(1, 2)]), source=3), "no vertex"),
        (lambda: bubbles.enumerate_bubbles(nx.DiGraph([(1, 2)]), max_arcs=0), "at least one arc"),
        (lambda: bubbles.generator(nx.DiGraph(), "best"), "no method"),
        (lambda: bubbles.bubble_sum(("sat", "st"), ("st", "sat")), "equal"),
        (lambda: bubbles.bubble_sum(("sat",), ("st", "sat")), "two legs"),
    ],
)
def test_mistakes_are_reported_at_the_call(call, message):
    with pytest.raises(bubbles.BubblesError, match=message):
        call()


def test_a_notebook_shows_the_top_of_a_decomposition():
    from IPython.lib.pretty import pretty

    fan = nx.DiGraph([*((0, v) for v in range(1, 41)), *((v, v + 1) for v in range(1, 40))])
    small, large = (bubbles.decompose(fan, (range(end + 1), (0, end)), "bfs") for end in (3, 40))
    assert pretty(small).splitlines() == [
        "Bubble((0, 1, 2, 3), (0, 3))  along",
        "  Bubble((0, 2), (0, 1, 2))  generator",
        "  Bubble((0, 2, 3), (0, 3))  generator",
    ]
    assert pretty(large).endswith("\n… and 17 more")
