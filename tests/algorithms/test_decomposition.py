from collections import Counter
from itertools import islice, pairwise, product

import pytest

from bubbles.algorithms.generators.decomposition import decompose
from bubbles.algorithms.generators.methods import build_generator
from bubbles.algorithms.generators.sums import UndefinedSumError, bubble_in, bubble_sum
from bubbles.core.errors import NotABubbleError, UnknownVertexError
from bubbles.core.generator_methods import METHODS
from bubbles.core.graph import Graph
from tests import brute_force
from tests.graphs import parse, random_graphs


def check(graph, members, tree):
    for node in tree.nodes():
        assert brute_force.is_bubble_of(graph, node.bubble)
        assert (node.bubble in members) == (not node.children)
        if node.children:
            one, other = (child.bubble.arcs for child in node.children)
            assert one ^ other == node.bubble.arcs
            assert one & other == {arc for chord in node.chords for arc in pairwise(chord)}


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.slow
def test_every_node_is_a_bubble_and_every_leaf_in_the_generator(method):
    cases = Counter()
    for seed, graph in enumerate(random_graphs(1500, seed=method, most=8)):
        generator = build_generator(graph, method, seed)
        members = set(generator)
        for bubble in [*islice(brute_force.bubbles(graph), 40), *brute_force.cycles(graph)]:
            tree = decompose(generator, bubble)
            assert tree.bubble is bubble
            check(graph, members, tree)
            cases[tree.case] += 1
            if method != "sp" and len(generator.roots) == 1:
                non_tree = sum(generator.parent[head] != tail for tail, head in bubble.arcs)
                assert len(tree.leaves()) == non_tree
    assert cases.keys() >= {"generator", "along", "across", "cycle"}
    assert method not in ("bfs", "sfs") or cases["entries"]


@pytest.mark.parametrize(
    ("arcs", "method", "legs", "leaves"),
    [
        ("x>a y>b b>t a>t y>t b>a x>b", "dfs", ("ybat", "yt"), 3),  # a child in an earlier tree
        ("r>s r>a s>t s>a a>t", "bfs", ("st", "sat"), 2),  # case I(c₂) with v = s
        ("r>a a>b a>c b>c c>a", "bfs", ("a", "abca"), 2),  # case II(a₂) with v = y
        ("0>2 2>0 0>1 1>2", "sp", ("0", "0120"), 1),  # a leaf by another rotation
    ],
)
def test_cases_that_the_papers_get_wrong(arcs, method, legs, leaves):
    graph = parse(arcs)
    generator = build_generator(graph, method)
    tree = decompose(generator, bubble_in(graph, *legs))
    check(graph, set(generator), tree)
    assert len(tree.leaves()) == leaves


@pytest.mark.parametrize("method", ["bfs", "sp"])
@pytest.mark.slow
def test_a_tree_deeper_than_the_recursion_limit(method):
    spine = [f"v{step}" for step in range(1201)]
    arcs = [arc for u, v in pairwise(spine) for arc in [(u, v), (u, f"{u}x"), (f"{u}x", v)]]
    graph = Graph.from_arcs([*arcs, (spine[-1], spine[0])])
    ring = [name for vertex in spine[:-1] for name in (vertex, f"{vertex}x")] + [
        spine[-1],
        spine[0],
    ]
    tree = decompose(build_generator(graph, method), bubble_in(graph, spine[:1], ring))
    assert max(depth for _, depth in tree.map(str).walk()) >= 1199


def test_a_sum_is_defined_exactly_when_its_arcs_are_a_bubble():
    kinds = Counter()
    for graph in random_graphs(400, most=7):
        everything = brute_force.bubbles(graph) | brute_force.cycles(graph)
        by_arcs = {bubble.arcs: bubble for bubble in everything}
        for one, other in product(islice(everything, 15), repeat=2):
            arcs = one.arcs ^ other.arcs
            if arcs in by_arcs:
                total = bubble_sum(one, other)
                assert total == by_arcs[arcs] and brute_force.is_bubble_of(graph, total)
                continue
            with pytest.raises(UndefinedSumError) as caught:
                bubble_sum(one, other)
            kind = caught.value.kind
            kinds[kind] += 1
            for vertex in caught.value.vertices:
                leaving, entering = (sum(arc[end] == vertex for arc in arcs) for end in (0, 1))
                assert leaving + entering == (4 if kind == "crossing" else 2)
                assert kind != "sources" or leaving == 2
    assert kinds.keys() == {"equal", "crossing", "disconnected", "sources"}


@pytest.mark.parametrize(
    ("legs", "reason"),
    [
        (("sat", "at"), "one starts at 's' and the other at 'a'"),
        (("sa", "st"), "one ends at 'a' and the other at 't'"),
        (("st", "st"), "the same path"),
        (("s", "s"), "the same path"),
        (("satu", "stu"), "both pass through 't'"),
        (("stsat", "st"), "a leg repeats 's'"),
        (("sts", "sats"), "one leg is the source 's' alone"),
        (("sut", "st"), "no arc from 's' to 'u'"),
        (("", "st"), "a leg is empty"),
    ],
)
def test_legs_that_are_no_bubble_say_why(legs, reason):
    with pytest.raises(NotABubbleError, match=reason):
        bubble_in(parse("s>a a>t s>t t>u t>s"), *legs)


def test_an_unknown_vertex_is_named():
    with pytest.raises(UnknownVertexError, match="'z'"):
        bubble_in(parse("s>t"), "st", "szt")
