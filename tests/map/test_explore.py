"""Folding, search, and the legs that paths take."""

import random
from itertools import pairwise

import numpy as np
import pytest

from bubbles import formats
from bubbles.algorithms.segments import Segments
from bubbles.core.graph import Graph
from bubbles.map.colours import colouring
from bubbles.map.find.lookup import find_name, find_sequence
from bubbles.map.folded import coloured_like_map, folded_scene, with_walks
from bubbles.map.folding import LEGIBLE, MOST_SHOWN, Folding, Place
from bubbles.map.path_legs import legs_taken
from tests import brute_force
from tests.graphs import parse, random_graphs


def read(text):
    return formats.read_bytes(text.replace(" ", "\t").encode(), "graph.gfa").graph


def snp_chain(count, circular=False):
    joints = 3 * np.arange(count)
    tails = np.concatenate([joints, joints, joints + 1, joints + 2])
    heads = np.concatenate([joints + 1, joints + 2, joints + 3, joints + 3])
    size = 3 * count + (not circular)
    return Graph.from_arrays(map(str, range(size)), tails, heads % size)


def assert_is_the_quotient(folding, view):
    graph = folding.graph
    owner = {v: node for node in view.nodes for v in folding.vertices(node).tolist()}
    assert len(owner) == sum(node.size for node in view.nodes) == graph.vertex_count
    arcs = {
        (owner[u], owner[v])
        for u, v in graph.arcs()
        if owner[u] != owner[v] or folding.position[u] >= folding.position[v]
    }
    assert set(view.arcs) == arcs and not any(view.hidden.values())


def test_every_level_is_the_graph_with_superbubbles_contracted():
    rng, folds_seen = random.Random(0), 0
    rings = [snp_chain(count, circular=True) for count in range(2, 7)]
    for graph in [*random_graphs(500, "fold", most=16), *rings]:
        folding, place = Folding(graph), Place(steps=99)
        loids = brute_force.superbubbloids(graph)
        while True:
            view = folding.view(place)
            assert_is_the_quotient(folding, view)
            folds = [node for node in view.nodes if node.members]
            if not folds:
                break
            for fold in folds:
                ends = folding.ends(fold)
                if ends[0] != ends[1]:
                    assert {*folding.vertices(fold).tolist(), *ends} == loids[ends][0]
            folds_seen += len(folds)
            place = place._replace(opened=(*place.opened, rng.choice(folds)[:2]))
    assert folds_seen > 100


def test_a_view_widens_by_one_arc_at_a_time():
    graph = parse(" ".join(f"{i}>{i + 1}" for i in range(99)))
    folding = Folding(graph)
    place = Place(folding.spans_of(range(folding.graph.vertex_count))).opening(
        *folding.spans_of([50])
    )
    assert len(folding.view(place).nodes) == LEGIBLE
    assert [len(folding.view(place._replace(steps=n)).nodes) for n in (0, 1, 30)] == [1, 3, 61]


def test_a_hub_is_drawn_in_part():
    folding = Folding(parse(" ".join(f"h>{i}" for i in range(1000))))
    view = folding.view(Place().opening(*folding.spans_of([0]))._replace(steps=1))
    assert len(view.nodes) == MOST_SHOWN and view.hidden[view.centre[0]] == 1001 - MOST_SHOWN


def clicks_to_each(folding):
    """How many folds must be opened, from the overview, until each vertex is drawn."""
    clicks, places = {}, [(folding.overview(), 0)]
    for place, count in places:
        view = folding.view(place)
        assert len(view.nodes) <= 2 * LEGIBLE
        for node in view.centre if count else view.nodes:
            if node.members:
                places.append((place.opening(node[:2]), count + 1))
            else:
                clicks.setdefault(int(folding.order[node.first]), count)
    return clicks


def test_c4_opens_as_six_vertices_and_all_of_it_is_a_few_clicks_away(data):
    graph = formats.read(data / "graphs" / "chr6.C4.gfa").graph
    folding = Folding(graph)
    assert len(folding.view(folding.overview()).nodes) == 6
    clicks = clicks_to_each(folding)
    assert len(clicks) == graph.vertex_count // 2 and max(clicks.values()) <= 6


def test_a_million_vertices_fold_into_a_few():
    folding = Folding(snp_chain(333_333))
    assert len(folding.view(folding.overview()).nodes) == 17
    view = folding.view(Place().opening(*folding.spans_of_row(200_000)))
    assert sorted(int(folding.order[node.first]) for node in view.centre) == [
        *range(600_000, 600_004)
    ]


def test_a_walk_and_a_column_show_on_the_folds():
    segments = "".join(f"S {name} {'A' * size}\n" for size, name in enumerate("sabtxy", 1))
    graph = read(
        segments + "".join(f"L {u} + {v} + 0M\n" for u, v in ["sa", "sb", "at", "bt", "tx", "ty"])
    )
    folding = Folding(graph)
    view = folding.view(Place())
    walk = [graph.vertex(f"{name}+") for name in "satx"]
    scene = with_walks(folded_scene(folding, view), folding, view, [walk], "path")
    assert {v.label for v in scene.vertices if "path" in v.style} == {"s+…t+", "x+"}
    assert [arc.head for arc in scene.arcs if arc.style == "path"] == walk[-1:]
    scene = coloured_like_map(scene, Segments(graph), colouring(Segments(graph), "length"))
    assert {v.label: v.note for v in scene.vertices} == {
        "s+…t+": "4 vertices",
        "x+": "5",
        "y+": "6",
    }


def test_a_name_is_found_whole_before_in_part():
    graph = Graph.from_arcs([("x12+", "112+"), ("1", "2"), ("12-", "É12")])
    found = [graph.names[hit.vertices[0]] for hit in find_name(graph, " 12")]
    assert found == ["12-", "x12+", "112+", "É12"]
    assert not list(find_name(graph, "a name longer than all names together"))


@pytest.mark.parametrize("overlap", [0, 2])
def test_a_sequence_is_found_on_both_strands_and_across_arcs(kernel_mode, overlap):
    rng, crossing = random.Random(overlap), 0
    for _ in range(60):
        pad = "A" * overlap
        cores = ["".join(rng.choices("ACGT", k=rng.randint(1, 4))) for _ in range(5)]
        links = [(rng.randrange(5), rng.randrange(5), rng.choice("+-")) for _ in range(8)]
        text = "".join(f"S {i} {pad}{core}{pad}\n" for i, core in enumerate(cores))
        signs = [(u, v, "+" if overlap else sign) for u, v, sign in links]
        graph = read(text + "".join(f"L {u} + {v} {sign} {overlap}M\n" for u, v, sign in signs))
        bases = graph.vertex_data["sequence"]

        def spell(walk, bases=bases):
            return bases[walk[0]] + "".join(bases[vertex][overlap:] for vertex in walk[1:])

        walks = [[vertex] for vertex in range(graph.vertex_count)]
        for walk in walks:
            walks += [[*walk, head] for head in graph.successors(walk[-1]) if len(walk) < 5]
        query = (spell(rng.choice(walks)) + "ACGT")[:5]
        starts = {
            (walk[0], offset)
            for walk in walks
            for offset in range(len(bases[walk[0]]) - overlap)
            if spell(walk).startswith(query, offset)
        }
        hits = list(find_sequence(graph, query.lower()))
        assert {(hit.vertices[0], hit.offset) for hit in hits} == starts
        for walk, offset, *_ in hits:
            assert spell(walk).startswith(query, offset)
            assert set(pairwise(walk)) <= set(graph.arcs())
            crossing += len(walk) > 1
    assert crossing > 5


def test_a_sequence_is_found_behind_very_many_walks_that_nearly_spell_it(kernel_mode):
    layers = range(40)
    segments = [f"S {side}{i} A" for i in layers for side in "abz"] + ["S s C", "S t G"]
    links = [
        (f"{x}{i}", f"{y}{i + 1}") for i in layers[:-1] for x, y in ("aa", "ab", "ba", "bb", "zz")
    ]
    links += [("s", "a0"), ("s", "b0"), ("s", "z0"), ("z39", "t")]
    graph = read("\n".join([*segments, *(f"L {u} + {v} + 0M" for u, v in links)]) + "\n")
    [hit] = find_sequence(graph, f"C{'A' * 40}G")
    assert [graph.names[v] for v in hit.vertices] == ["s+", *(f"z{i}+" for i in layers), "t+"]


def test_paths_are_sorted_into_legs_on_either_strand():
    graph = read(
        "S s A\nS a CC\nS t G\nL s + a + 0M\nL a + t + 0M\nL s + t + 0M\n"
        "P skips s+,t+ *\nP keeps s+,a+,t+ *\nP backwards t-,a-,s- *\nP stops s+,a+ *\n"
    )
    legs = legs_taken(graph, graph.vertex("s+"), graph.vertex("t+"))
    assert [(leg.paths, leg.length) for leg in legs] == [
        (("keeps", "backwards"), 2),
        (("skips",), 0),
    ]
