"""Tips, blocks, idle arcs, spellings and repairs against plain statements of what they are."""

import random
import re
from itertools import combinations

import networkx as nx
import numpy as np
import pytest

from bubbles import formats
from bubbles.core.graph import Graph
from bubbles.core.texts import Texts
from bubbles.diagnosis import structure
from bubbles.diagnosis.checks.checkup import check_graph, checkup_record
from bubbles.diagnosis.checks.repairing import carried_over
from bubbles.diagnosis.idle_arcs import idle_arcs
from bubbles.diagnosis.look_alikes import first_alike
from bubbles.diagnosis.repairs import Repair, preview_repair
from bubbles.diagnosis.tips import find_tips
from tests import brute_force
from tests.formats.helpers import read, tabbed
from tests.graphs import parse, random_doubled_graphs, random_graphs


def test_idle_arcs_are_those_of_no_bubble_and_no_cycle(kernel_mode):
    for graph in random_graphs(400, kernel_mode, most=8):
        used = {
            arc for b in brute_force.bubbles(graph) | brute_force.cycles(graph) for arc in b.arcs
        }
        assert idle_arcs(graph).tolist() == [arc not in used for arc in graph.arcs()]


def test_a_bubble_below_a_second_root_is_not_idle():
    assert idle_arcs(parse("x>t y>a y>t a>t")).tolist() == [True, False, False, False]


@pytest.mark.parametrize(
    ("arcs", "outward", "inward"),
    [
        ("s>a a>t", [], []),
        ("s>a s>b a>t b>t a>x x>y", ["yxa"], []),
        ("s>a s>b a>t b>t y>x x>b", [], ["yxb"]),
        ("s>x s>a a>b s>y", ["xs", "ys"], []),
        ("s>s s>a", [], []),
        ("s>a s>t a>t a>x s>x", [], []),
    ],
)
def test_tips(kernel_mode, arcs, outward, inward):
    graph = parse(arcs)
    for is_inward, expected in (False, outward), (True, inward):
        tips = find_tips(graph, inward=is_inward)
        found = ["".join(graph.names_of(tips.path(row))) for row in range(len(tips.end))]
        assert found == expected
        assert set(graph.names_of(np.flatnonzero(tips.inside))) == {
            v for t in found for v in t[:-1]
        }


def test_dense_blocks_have_the_sizes_that_networkx_gives(kernel_mode):
    for seed in range(20):
        peer = nx.gnm_random_graph(60, 90 + 2 * seed, seed, directed=True)
        graph = Graph.from_arcs((str(u), str(v)) for u, v in peer.edges)
        blocks = map(peer.subgraph, nx.biconnected_components(peer.to_undirected()))
        sizes = [(len(block), block.size()) for block in blocks if block.size() - len(block) >= 19]
        dense = structure.find_dense_blocks(graph)
        arcs = [dense.of_arc == block for block in dense.block]
        found = [(len({*graph.tails[own], *graph.heads[own]}), own.sum()) for own in arcs]
        assert sizes and found == sizes


def test_many_parallel_legs_are_not_dense():
    assert not len(
        structure.find_dense_blocks(parse(" ".join(f"s>{i} {i}>t" for i in range(99)))).block
    )


def test_look_alikes_are_equal_once_simplified(kernel_mode):
    rng = random.Random(2)
    names = list({"".join(rng.choices("aA01. ", k=rng.randint(1, 5))): 0 for _ in range(2000)})
    number = re.compile(r"0*(\d[\d.]*)")
    plain = [number.sub(r"\1", name).replace(" ", "").lower() for name in names]
    assert first_alike(Texts.of(names)).tolist() == [plain.index(name) for name in plain]


def test_hidden_characters_and_accents_look_alike():
    names = Texts.of(["a", "a\u00a0", "\u200ba", "é", "e\u0301", "e", "12+", "12-"])
    assert first_alike(names).tolist() == [0, 0, 0, 3, 3, 5, 6, 7]


def named_pairs(graph, pairs, rename=lambda name: name):
    """Each pair by name, and in a doubled graph with its mirror image."""
    if graph.mirror is not None:
        pairs = [*pairs, *((graph.mirror[t], graph.mirror[s]) for s, t in pairs)]
    return {tuple(map(rename, graph.names_of(pair))) for pair in pairs}


def test_a_preview_is_the_difference_of_the_two_graphs():
    rng = random.Random(3)
    for graph in [*random_graphs(200, "repair"), *random_doubled_graphs(200)]:
        stride = 1 if graph.mirror is None else 2
        vertices = rng.sample(
            range(0, graph.vertex_count, stride), min(2, graph.vertex_count // stride)
        )
        repair = rng.choice(
            [
                Repair("", removed_vertices=vertices[:1]),
                Repair(
                    "", removed_arcs=rng.sample(range(graph.arc_count), min(1, graph.arc_count))
                ),
                Repair("", merged=vertices[1:], into=vertices[: len(vertices) - 1]),
            ]
        )
        heir = {name: name for name in graph.names}
        for strand in range(stride):
            heir |= {graph.names[v + strand]: None for v in repair.removed_vertices}
            pairs = zip(repair.merged, repair.into, strict=True)
            heir |= {graph.names[v + strand]: graph.names[w + strand] for v, w in pairs}
        arcs = list(graph.arcs())
        kept = named_pairs(graph, arcs) - named_pairs(graph, [arcs[a] for a in repair.removed_arcs])

        repaired, gained, lost, *_ = preview_repair(graph, repair)
        new = repaired.graph
        expected = {(heir[u], heir[v]) for u, v in kept if heir[u] and heir[v]}
        assert {tuple(new.names_of(arc)) for arc in new.arcs()} == expected
        assert graph.mirror is None or new.is_doubled_by(new.mirror)
        before = named_pairs(graph, list(brute_force.superbubbles(graph)), heir.get)
        after = named_pairs(new, list(brute_force.superbubbles(new)))
        assert (
            named_pairs(new, list(zip(gained.entrance, gained.exit, strict=True))) == after - before
        )
        assert (
            named_pairs(graph, list(zip(lost.entrance, lost.exit, strict=True)), heir.get)
            == before - after
        )


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        ("S\t1\tA\nS\t2\tC\nL\t1\t+\t2\t+\t0M\nL\t9\t-\t2\t+\t0M\n", "missing-segment"),
        ("left right\n1 2\n2 3\n", "header-as-arc"),
        ("3 2\n1 2\n2 3\n", "header-as-arc"),
    ],
)
def test_a_note_goes_once_it_is_repaired(text, kind):
    graph, report = formats.read_bytes(text.encode(), "file")
    (finding,) = (each for each in check_graph(graph, report).findings if each.topic.kind == kind)
    repaired = preview_repair(graph, finding.cases[0].repair).repaired
    after = check_graph(repaired.graph, carried_over(report, repaired))
    assert kind not in [each.topic.kind for each in after.findings]
    assert (
        repaired.graph.arc_count == 2
        and 0 not in repaired.graph.in_degrees + repaired.graph.out_degrees
    )


def test_any_graph_can_be_checked_and_each_case_repaired(kernel_mode):
    graphs = [Graph.from_arcs([]), *random_graphs(60, "any"), *random_doubled_graphs(60)]
    for graph in graphs:
        checkup = check_graph(graph, idle_arcs=True)
        kinds = {finding["kind"] for finding in checkup_record(checkup)["findings"]}
        assert "no-bubbles" not in kinds or not brute_force.bubbles(graph)
        assert bool(kinds & {"cycle", "self-loop", "circular"}) == bool(brute_force.cycles(graph))
        for case in (case for finding in checkup.findings for case in finding.cases if case.repair):
            assert preview_repair(graph, case.repair).repaired.graph.arc_count < graph.arc_count


@pytest.mark.parametrize("signs", ["+", "+-"])
def test_a_dense_block_of_a_sequence_graph_counts_segments_and_links(signs):
    links = {
        f"L {u} {s} {v} {t} 0M" for u, v in combinations(range(9), 2) for s in signs for t in signs
    } | {f"L 0 + 0 {sign} 0M" for sign in signs[1:]}
    segments = [f"S {n} A" for n in range(10)]
    graph = read(tabbed("\n".join([*segments, *sorted(links), "L 8 + 9 + 0M"]))).graph
    [dense] = (found for found in check_graph(graph).findings if found.topic.kind == "dense-block")
    assert f"has 9 segments and {len(links)} links" in dense.cases[0].message
