"""Verdicts against the definitions, with every witness verified."""

import json
import random
from itertools import pairwise, permutations

import numpy as np
import pytest

from bubbles.core.graph import Graph
from bubbles.diagnosis.explain import Explainer
from bubbles.diagnosis.wording import verdict_record
from tests import brute_force
from tests.graphs import parse, random_doubled_graphs, random_graphs


def assert_witnessed(graph, verdict, superbubbles):
    s, t = verdict.entrance, verdict.exit
    arcs = set(graph.arcs())
    backward = [graph.predecessors(vertex) for vertex in range(graph.vertex_count)]
    ahead = brute_force.reach(brute_force.successor_lists(graph), s, t)
    behind = brute_force.reach(backward, t, s)
    both = ahead & behind
    inner = {arc for arc in arcs if ahead.issuperset(arc)} - {(t, s)}
    possible = {
        "unreachable": {(s, t)} if t not in ahead else set(),
        "tip": {(v,) for v in ahead - {t} if not graph.successors(v)},
        "leaves": {(u, v) for u, v in arcs if u in both - {t} and v not in behind},
        "enters": {(u, v) for u, v in arcs if v in both - {s} and u not in ahead},
        "weak": arcs & {(t, s)},
        "not-minimal": {(v,) for v in both - {t} if (s, v) in superbubbles},
    }
    kinds = {kind for kind, found in possible.items() if found}
    kinds |= set() if brute_force.is_acyclic(inner) else {"cycle"}
    assert {reason.kind for reason in verdict.reasons} == kinds
    assert verdict.is_superbubble == ((s, t) in superbubbles)
    assert set(verdict.between.tolist()) == both
    for kind, vertices, total, route in verdict.reasons:
        assert arcs.issuperset(pairwise(route))
        if kind == "cycle":
            assert len(set(vertices)) == len(vertices)
            assert inner.issuperset(pairwise([*vertices, vertices[0]]))
        else:
            assert vertices in possible[kind] and total == len(possible[kind])


def assert_two_paths(graph, verdict):
    s, t = verdict.entrance, verdict.exit
    paths = [path for path in brute_force.simple_paths(graph, s) if path[-1] == t]
    kind, found, cut = verdict.two_paths
    assert all(tuple(path) in paths for path in found)
    if not paths:
        assert kind == "no-path"
    elif paths == [(s, t)]:
        assert kind == "lone-arc"
    elif crossed := [v for v in paths[0][1:-1] if all(v in path for path in paths)]:
        assert (kind, cut) == ("cut-vertex", crossed[0])
    else:
        assert kind == "bubble" and found[0] != found[1]
        assert set(found[0][1:-1]).isdisjoint(found[1])


def some_graphs(kernel_mode):
    count = 200 if kernel_mode == "plain" else 60
    return [*random_graphs(count, kernel_mode, most=8), *random_doubled_graphs(count // 5)]


def test_every_pair_agrees_with_the_definition(kernel_mode):
    seen = set()
    for graph in some_graphs(kernel_mode):
        explainer, superbubbles = Explainer(graph), brute_force.superbubbles(graph)
        weak = brute_force.superbubbles(graph, weak=True).keys() - superbubbles.keys()
        for s, t in permutations(range(graph.vertex_count), 2):
            verdict = explainer.pair(s, t)
            assert_witnessed(graph, verdict, superbubbles)
            assert_two_paths(graph, verdict)
            assert verdict.is_weak == ((s, t) in weak)
            seen |= {reason.kind for reason in verdict.reasons} | {verdict.two_paths.kind}
    assert len(seen) == 7 + 4


@pytest.mark.slow
def test_one_vertex_gets_its_superbubble_or_a_true_miss(kernel_mode):
    for graph in some_graphs(kernel_mode):
        explainer, superbubbles = Explainer(graph), brute_force.superbubbles(graph)
        for vertex in range(graph.vertex_count):
            verdict = explainer.around(vertex)
            verdict_record(graph, verdict)
            holding = [pair for pair, (inside, _) in superbubbles.items() if vertex in inside]
            if any(exit_ != vertex for _, exit_ in holding) or verdict.is_superbubble:
                assert (verdict.entrance, verdict.exit) in holding
            elif holding:
                assert verdict.entrance == vertex
            if verdict.exit is not None:
                assert_witnessed(graph, verdict, superbubbles)
            if miss := explainer.nearest_miss(vertex):
                assert miss.reasons


def test_the_second_path_may_have_to_undo_the_first():
    graph = parse("s>a a>b b>c c>t a>x x>y y>z z>t s>u u>v v>w w>c b>b")
    legs = Explainer(graph).pair(0, graph.vertex("t")).two_paths.paths
    assert sorted("".join(graph.names_of(leg)) for leg in legs) == ["saxyzt", "suvwct"]


BROKEN = "q>r r>s s>a s>b a>t b>t t>u u>v u>w v>z w>z"


@pytest.mark.parametrize(
    ("fault", "asked", "kinds"),
    [
        ("b>x", "s", {"tip", "leaves"}),
        ("b>x", "a", {"tip", "leaves"}),
        ("b>x", "x", {"tip", "leaves"}),
        ("x>b", "a", {"enters"}),
        ("x>b", "x", {"enters"}),
        ("a>a", "b", {"cycle"}),
        ("a>b b>a", "b", {"cycle"}),
        ("t>s", "a", {"weak"}),
    ],
)
def test_the_nearest_miss_is_the_spoilt_bubble(fault, asked, kinds):
    graph = parse(f"{BROKEN} {fault}")
    verdict = Explainer(graph).around(graph.vertex(asked))
    assert graph.names_of([verdict.entrance, verdict.exit]) == ["s", "t"]
    assert {reason.kind for reason in verdict.reasons} == kinds


@pytest.mark.parametrize("seed", range(30))
def test_each_vertex_of_a_chain_of_spoilt_bubbles_gets_its_own(seed):
    rng, arcs, own = random.Random(seed), [], {}
    for link in range(6):
        s, t, a, b, x = f"j{link}", f"j{link + 1}", f"a{link}", f"b{link}", f"x{link}"
        faults = rng.sample([(a, x), (f"y{link}", b), (a, a)], rng.randint(1, 3))
        arcs += [(s, a), (s, b), (a, t), (b, t), *faults]
        own |= dict.fromkeys([a, b, *(end for arc in faults for end in arc)], (s, t))
    rng.shuffle(arcs)
    graph = Graph.from_arcs(arcs)
    explainer = Explainer(graph)
    for name, ends in own.items():
        verdict = explainer.around(graph.vertex(name))
        assert tuple(graph.names_of([verdict.entrance, verdict.exit])) == ends, name


def test_a_leg_that_breaks_off_is_not_blamed_on_the_next_bubble():
    graph = parse("s>a s>b a>t B>t t>u t>v u>z v>z v>v")
    verdict = Explainer(graph).around(graph.vertex("a"))
    assert [graph.names_of(reason.vertices) for reason in verdict.reasons] == [["B", "t"]]


def test_legs_of_half_a_million_vertices():
    half = 500_000
    one, other = np.arange(half + 1), np.r_[0, half + 1 : 2 * half, half]
    tails, heads = np.r_[one[:-1], other[:-1], 7], np.r_[one[1:], other[1:], 2 * half]
    graph = Graph.from_arrays(map(str, range(2 * half + 1)), tails, heads)
    verdict = Explainer(graph).around(0)
    assert verdict.exit == half
    assert [reason.vertices for reason in verdict.reasons] == [(2 * half,), (7, 2 * half)]
    assert [len(leg) for leg in verdict.two_paths.paths] == [half + 1] * 2


@pytest.fixture
def explain(cli, tmp_path):
    def run(text, *args):
        (tmp_path / "graph").write_text(text)
        return cli("explain", tmp_path / "graph", *args)

    return run


def test_the_command_writes_one_record(explain):
    status, out, _ = explain("s a\ns b\na t\nb t\nb 007\n", "s", "t", "--format", "jsonl")
    record = json.loads(out)
    assert (status, record["superbubble"]) == (0, False)
    assert [(reason["kind"], reason["vertices"]) for reason in record["reasons"]] == [
        ("tip", ["007"]),
        ("leaves", ["b", "007"]),
    ]
    assert record["two_paths"]["legs"] == [["s", "a", "t"], ["s", "b", "t"]]


def test_the_table_has_a_row_even_for_a_superbubble(explain):
    assert (
        explain("s t\n", "s", "t", "--format", "tsv").out.splitlines()[1].startswith("s\tt\ttrue")
    )


def test_many_witnesses_are_counted_not_listed(explain):
    out = explain("s t\n" + "".join(f"s x{i}\n" for i in range(50)), "s", "t").out
    assert "tip: and 45 more." in out and len(out.splitlines()) < 20


def test_the_ends_must_differ_and_exist(explain):
    assert "two different vertices" in explain("s t\n", "s", "s").err
    status, _, err = explain("s t\n", "s", "T")
    assert status == 1 and "no vertex named 'T'" in err


def test_strands_are_explained(explain):
    gfa = "S\t1\tA\nS\t2\tC\nL\t1\t+\t2\t-\t0M\n"
    assert "Did you mean ⟨1+, 2-⟩?" in explain(gfa, "1+", "2+").out
    assert "On the other strand it is ⟨1+, 2-⟩" in explain(gfa, "2+", "1-").out
    assert "Give the strand too" in explain(gfa, "1", "2").err
