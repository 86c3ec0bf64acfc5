"""What the catalogue says of each sample is true."""

from collections import Counter

import networkx as nx
import pytest

from bubbles.algorithms.bubble_stream import bubbles_of
from bubbles.algorithms.counting.count import count_bubbles
from bubbles.algorithms.enumeration.listing import BubbleFilter, enumerate_bubbles
from bubbles.algorithms.example_bubbles import bubbles_to_list, example_bubbles
from bubbles.algorithms.generators.decomposition import decompose
from bubbles.algorithms.generators.methods import build_generator
from bubbles.algorithms.generators.sums import bubble_in
from bubbles.algorithms.random_graphs import RANDOM_KINDS, random_graph
from bubbles.algorithms.strands import is_hairpin
from bubbles.algorithms.superbubbles.scan import find_superbubbles
from bubbles.core.errors import InputError
from bubbles.core.generator_methods import METHODS
from bubbles.ui import samples


def load(stem):
    return samples.read(samples.sample(stem)).graph


def test_the_catalogue_lists_every_file_and_each_reads_cleanly():
    files = {path.name for path in samples.FOLDER.iterdir() if path.is_file()}
    assert files == {"catalogue.toml", *(sample.file for sample in samples.catalogue())}
    for sample in samples.catalogue():
        reading = samples.read(sample)
        assert sample.source in reading.graph.names and not reading.report.notes.warnings()


def test_a_name_is_never_a_path():
    with pytest.raises(InputError, match="No sample"):
        samples.sample("../sample_graphs/ladder")


@pytest.mark.parametrize(
    ("stem", "count"),
    [
        ("snp_in_exon", 3),
        ("no_bubbles", 0),
        ("tournament", 24),
        ("complete", 60),
        ("large_generator", 4),
        ("near_misses", 4),
        ("forest_fails", 1),
        ("false_pairs", 0),
    ],
)
def test_counts_of_bubbles(stem, count):
    assert count_bubbles(load(stem)) == count


@pytest.mark.parametrize(
    ("stem", "expected"),
    [
        ("superbubble_chain", {"s m 0", "m t 0", "c f 1"}),
        ("deep_nesting", {"a z 0", "b y 1", "c x 2", "d w 3"}),
        ("near_misses", {"v w 0"}),
        ("sung_miss", {"s t 0", "t x 0", "x s 0"}),
        ("circular_genome", {"ori b 0", "b c 0", "c ter 0", "ter ori 0"}),
        ("pangenome", {"1+ 4+ 0", "4+ 9+ 0", "5+ 8+ 1"}),
    ],
)
def test_superbubbles(stem, expected):
    graph = load(stem)
    found = find_superbubbles(graph)
    rows = zip(graph.names_of(found.entrance), graph.names_of(found.exit), found.depth, strict=True)
    assert {" ".join(map(str, row)) for row in rows} == expected


def test_the_points_of_the_generator_samples():
    assert [build_generator(load("large_generator"), m).count() for m in METHODS] == [4] * 4
    assert build_generator(load("ladder"), "dfs").count() == 3
    assert build_generator(load("composed"), "sp").count() == 3
    (hairpin,) = enumerate_bubbles(load("hairpin"))
    assert is_hairpin(load("hairpin"), hairpin)
    assert find_superbubbles(load("weak_superbubble"), weak=True).weak.sum() == 1


@pytest.mark.parametrize(
    ("stem", "legs", "case"),
    [("two_entries", ("st", "sat"), "entries"), ("tree_chord", ("a", "abca"), "cycle")],
)
def test_the_points_of_the_decomposition_samples(stem, legs, case):
    graph = load(stem)
    assert decompose(build_generator(graph, "bfs"), bubble_in(graph, *legs)).case == case


@pytest.mark.parametrize("kind", RANDOM_KINDS)
def test_random_graphs_follow_their_seed_and_kind(kind):
    one, same, other = (random_graph(kind, 30, seed) for seed in (1, 1, 2))
    assert one.fingerprint == same.fingerprint != other.fingerprint
    assert [random_graph(kind, size, 0).vertex_count for size in (3, 4, 30)] == [3, 4, 30]
    digraph = nx.DiGraph(one.arcs())
    assert nx.is_directed_acyclic_graph(digraph) == (kind in ("Acyclic", "Nested"))
    assert nx.is_strongly_connected(digraph) == (kind == "Circular")


@pytest.mark.parametrize("max_arcs", [None, 2, 3, 7])
def test_short_bubbles_first_is_the_same_list(max_arcs):
    for seed in range(8):
        graph = random_graph("With cycles", 22, seed)
        found = list(
            bubbles_of(bubbles_to_list(graph, BubbleFilter(max_arcs=max_arcs), short_first=True))
        )
        assert Counter(found) == Counter(enumerate_bubbles(graph, max_arcs=max_arcs))
        assert max(found[0].lengths) <= 3 and example_bubbles(graph)[0] in enumerate_bubbles(graph)
