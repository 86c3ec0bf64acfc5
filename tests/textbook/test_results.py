"""The textbook procedures give what the fast algorithms and the definitions give."""

import pytest

from bubbles.algorithms.enumeration.listing import enumerate_bubbles
from bubbles.algorithms.enumeration.twinning import TwinnedGraph
from bubbles.algorithms.generators.decomposition import decompose
from bubbles.algorithms.generators.methods import build_generator
from bubbles.algorithms.superbubbles.auxiliary_dags import partition
from bubbles.algorithms.superbubbles.scan import find_superbubbles
from bubbles.core.generator_methods import METHODS
from bubbles.core.graph import Graph
from bubbles.textbook.catalogue import Options, run
from bubbles.textbook.steps import NOTE
from tests import brute_force
from tests.graphs import parse
from tests.textbook.runs import RARE_SPLITS, sample_graphs

UNCUT = 10**7


@pytest.fixture
def graphs(random_graphs):
    def with_samples(count, most=6):
        return random_graphs(count, sample_graphs().values(), seed=3, most=most)

    return with_samples


def test_the_twinned_graph_is_the_fast_one(graphs):
    for graph in graphs(100):
        for source in range(graph.vertex_count):
            (built,) = run(graph, "twinned", Options(source)).outputs
            twinned = TwinnedGraph(graph, source)
            assert built == {v: twinned.successors(v) for v in range(twinned.vertex_count)}


def test_enumeration_lists_each_bubble_once(graphs):
    for graph in graphs(250):
        every = []
        for source in range(graph.vertex_count):
            found = run(graph, "enumerate", Options(source), most=UNCUT).outputs
            fast = enumerate_bubbles(graph, source=source, both_strands=True)
            assert sorted(b.legs for b in found) == sorted(b.legs for b in fast)
            every += found
        if graph.vertex_count <= 6:
            assert set(every) == brute_force.bubbles(graph)


@pytest.mark.parametrize("method", METHODS)
def test_generators(graphs, method):
    for seed, graph in enumerate(graphs(300, most=7), -20):
        found = run(graph, "generator", Options(method=method, seed=seed)).outputs
        fast = list(build_generator(graph, method, seed))
        assert (len(found), set(found)) == (len(fast), set(fast))
        if graph.vertex_count <= 5:
            every = brute_force.bubbles(graph) | brute_force.cycles(graph)
            assert brute_force.span(found, every) == every


@pytest.mark.parametrize("method", METHODS)
def test_decomposition_trees(graphs, method):
    cases = set()
    for seed, graph in enumerate([*graphs(150, most=7), *map(parse, RARE_SPLITS)]):
        generator = build_generator(graph, method, seed)
        every = [*enumerate_bubbles(graph, both_strands=True), *build_generator(graph, "sp")]
        if graph.vertex_count <= 7:
            every += sorted(brute_force.cycles(graph), key=lambda cycle: cycle.legs)
        for bubble in every[:: 1 + len(every) // 12]:
            nodes = run(graph, "decompose", Options(None, method, seed, bubble)).outputs
            fast = decompose(generator, bubble).nodes()
            assert [(node.bubble.legs, node.chords) for node in nodes] == [
                (node.bubble.legs, node.chords) for node in fast
            ]
            assert all(brute_force.is_bubble_of(graph, node.bubble) for node in nodes)
            cases.update(node.case for node in fast)
    assert cases >= {"generator", "along", "across", "cycle"}


def test_superbubbles(graphs):
    for graph in graphs(1500, most=8):
        outputs = run(graph, "superbubbles", Options()).outputs
        found = {(s, t): (vertices, weak) for s, t, vertices, weak in outputs}
        fast = find_superbubbles(graph, weak=True, both_strands=True)
        assert len(outputs) == len(fast)
        for row, ends in enumerate(zip(fast.entrance, fast.exit, strict=True)):
            assert found[ends] == (set(fast.vertices(row)), fast.weak[row])
        assert found == brute_force.superbubbles(graph, weak=True)


def test_the_order_is_the_one_that_the_superbubbles_page_shows(graphs):
    for graph in graphs(400, most=8):
        steps = run(graph, "superbubbles", Options()).steps
        numbered = {
            vertex: int(note)
            for step in steps
            for (layer, vertex), _, note in step.changes
            if layer == NOTE and step.line == "search" and vertex < graph.vertex_count
        }
        parts = partition(graph)
        assert numbered == dict(enumerate(parts.position - parts.starts[parts.part]))


def test_a_long_path_needs_no_recursion():
    path = Graph.from_arcs((str(v), str(v + 1)) for v in range(1100))
    trace = run(path, "enumerate", Options(source=0), most=3400)
    assert max(step.depth for step in trace.steps) > 1100
