import random
from itertools import combinations, islice, permutations

import networkx as nx
import pytest

from bubbles.algorithms import bubble_stream
from bubbles.algorithms.counting.count import count_bubbles
from bubbles.algorithms.enumeration.listing import BubbleFilter, bubble_batches, enumerate_bubbles
from bubbles.algorithms.enumeration.twinning import TwinnedGraph
from bubbles.algorithms.strands import is_hairpin
from bubbles.core.bubble import Bubble
from bubbles.core.graph import Graph
from bubbles.core.work import metered
from tests import brute_force
from tests.graphs import WorkCounter, parse, random_doubled_graphs, random_graphs


def admitted(bubbles, source=None, target=None, max_arcs=None):
    return {
        bubble
        for bubble in bubbles
        if source in (None, bubble.source)
        and target in (None, bubble.target)
        and (max_arcs is None or max(bubble.lengths) <= max_arcs)
    }


def random_options(rng, graph):
    return {
        "source": rng.choice([None, rng.randrange(graph.vertex_count)]),
        "target": rng.choice([None, rng.randrange(graph.vertex_count)]),
        "max_arcs": rng.choice([None, rng.randint(1, 5)]),
    }


def test_equal_to_the_definition(kernel_mode):
    rng = random.Random(0)
    for graph in random_graphs(1500, seed=kernel_mode, most=9):
        everything = brute_force.bubbles(graph)
        listed = list(enumerate_bubbles(graph))
        assert len(listed) == count_bubbles(graph) == len(everything)
        assert set(listed) == everything
        assert all(brute_force.is_bubble_of(graph, bubble) for bubble in listed)
        for _ in range(3):
            options = random_options(rng, graph)
            wanted = admitted(everything, **options)
            assert list(enumerate_bubbles(graph, **options)) == [b for b in listed if b in wanted]


@pytest.mark.slow
def test_one_of_each_mirror_pair(kernel_mode):
    rng = random.Random(1)
    lopsided_hairpins = 0
    for graph in random_doubled_graphs(1200, seed=kernel_mode):
        everything = brute_force.bubbles(graph)
        assert set(enumerate_bubbles(graph, both_strands=True)) == everything

        def pair(bubble, graph=graph):
            return frozenset([bubble, brute_force.mirror_image(graph, bubble)])

        lopsided_hairpins += sum(is_hairpin(graph, b) and len(pair(b)) == 2 for b in everything)
        for options in {}, random_options(rng, graph):
            wanted = admitted(everything, **options)
            listed = list(enumerate_bubbles(graph, **options))
            assert set(listed) <= wanted
            assert len(listed) == len(set(map(pair, listed))) == len(set(map(pair, wanted)))
    assert lopsided_hairpins > 100


@pytest.mark.parametrize(
    ("size", "complete", "tournament"),
    [(3, 6, 1), (4, 60, 6), (5, 480, 24), (6, 3900, 82), (7, 34230, 261)],
)
def test_known_counts(size, complete, tournament):
    assert count_bubbles(Graph.from_arcs(permutations("abcdefg"[:size], 2))) == complete
    assert count_bubbles(Graph.from_arcs(combinations("abcdefg"[:size], 2))) == tournament


@pytest.mark.parametrize(
    ("arcs", "legs"),
    [
        ("s>a s>b b>a", ("sa", "sba")),  # lost when Proposition 2 prunes
        ("s>a s>b a>b a>c b>c", ("sac", "sbc")),  # lost when twins go first
        ("s>a s>d a>b a>c b>c c>d", ("sacd", "sd")),  # met with its twin already blocked
        ("a>t a>b s>a s>b b>t t>x x>s", ("atxsb", "ab")),  # out of a superbubble and back in
    ],
)
def test_bubbles_that_wrong_variants_lose(arcs, legs):
    graph = parse(arcs)
    assert Bubble(*legs).map(graph.vertex) in enumerate_bubbles(graph)


def test_pausing_after_every_step_changes_nothing(monkeypatch):
    graph = Graph.from_arcs(permutations("abcde", 2))
    expected = [list(enumerate_bubbles(graph, max_arcs=bound)) for bound in (None, 3)]
    for name in "_PLAIN_QUOTA", "_BATCH_RECORDS":
        with monkeypatch.context() as patch:
            patch.setenv("BUBBLES_KERNELS", "plain")
            patch.setattr(bubble_stream, name, 1)
            assert [list(enumerate_bubbles(graph, max_arcs=b)) for b in (None, 3)] == expected


def test_an_endless_list_is_lazy():
    graph = Graph.from_arcs(permutations(map(str, range(40)), 2))
    for options in {}, {"target": 5}, {"max_arcs": 20}:
        assert len(set(islice(enumerate_bubbles(graph, **options), 50))) == 50


def diamonds(count, first="0"):
    ends = [first, *map(str, range(1, count + 1))]
    return [
        arc
        for index in range(count)
        for middle in (f"a{index}", f"b{index}")
        for arc in [(ends[index], middle), (middle, ends[index + 1])]
    ]


def work_of(graph, **options):
    with metered(counter := WorkCounter()):
        batches = bubble_batches(graph, BubbleFilter(**options), bubble_stream.Detail.COUNT)
        count = sum(batch.count for batch in batches)
    return count, counter.units


def test_a_circular_chain_takes_linear_work(monkeypatch):
    monkeypatch.setenv("BUBBLES_KERNELS", "plain")
    small, large = (work_of(Graph.from_arcs([*diamonds(n), (str(n), "0")])) for n in (50, 500))
    assert (small[0], large[0]) == (50, 500)
    assert large[1] < 11 * small[1]


@pytest.mark.parametrize("options", [{"target": "t"}, {"max_arcs": 62}])
def test_dead_ends_are_not_walked(options):
    # 2³⁰ first legs lead to t, but the second leg would have to cross them, or is too long.
    detour = [f"d{step}" for step in range(70)]
    arcs = [("s", "0"), *diamonds(30), ("30", "t"), ("x", "t"), ("x", "s"), ("s", "d0")]
    graph = Graph.from_arcs([*arcs, *zip(detour, [*detour[1:], "30"], strict=True)])
    options = {k: graph.vertex(v) if k == "target" else v for k, v in options.items()}
    count, work = work_of(graph, source=graph.vertex("s"), **options)
    assert count == 0
    assert work < 1_000_000


def test_work_between_outputs_is_linear(monkeypatch):
    monkeypatch.setattr(bubble_stream, "_BATCH_RECORDS", 1)
    monkeypatch.setattr(bubble_stream, "PYTHON_STEP", 1)
    monkeypatch.setenv("BUBBLES_KERNELS", "plain")
    for graph in random_graphs(150, most=16):
        if graph.out_degrees[0] == 2:  # One run of CYCLE.
            batches = bubble_batches(graph, BubbleFilter(source=0), bubble_stream.Detail.LEGS)
            with metered(counter := WorkCounter()):
                assert sum(1 for _ in islice(batches, 300))
            assert counter.largest <= 12 * (graph.vertex_count + graph.arc_count)


def test_bubble_cycles_are_the_twin_free_cycles_of_the_twinned_graph():
    for graph in random_graphs(300, most=6):
        twinned = TwinnedGraph(graph, 0)
        cycles = set()
        for cycle in nx.simple_cycles(nx.DiGraph(twinned.arcs())):
            twin_pairs = len(cycle) - len(set(map(twinned.original, cycle)))
            if 0 in cycle and len(cycle) > 4 and twin_pairs == 2:
                cycles.add(tuple(cycle[cycle.index(0) :] + cycle[: cycle.index(0)]))
        bubbles = list(enumerate_bubbles(graph, source=0))
        assert {cycle for bubble in bubbles for cycle in twinned.cycles_of(bubble)} == cycles
