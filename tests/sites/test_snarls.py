import csv
from collections import Counter
from itertools import combinations, pairwise

import pytest

from bubbles import Graph, formats
from bubbles.core.errors import OptionError
from bubbles.variant_sites.finder import find_sites
from bubbles.variant_sites.kinds import KINDS
from bubbles.variant_sites.reference import choose_reference
from tests.sites.definitions import Definitions, gfa, random_graph

SNP = "1+>2+ 1+>3+ 2+>4+ 3+>4+"


def listed(graph, **options):
    sites = find_sites(graph, choose_reference(graph), **options)
    ends = zip(graph.names_of(sites.start), graph.names_of(sites.end), strict=True)
    return [(*pair, sites.kind_of(row)) for row, pair in enumerate(ends)]


def check_against_definitions(graph):
    truth, path = Definitions(graph), next(iter(graph.paths), None)
    sites = find_sites(graph, choose_reference(graph, path), trivial=True)
    pairs = list(zip(sites.start.tolist(), sites.end.tolist(), strict=True))
    both_ways = {*pairs, *((end ^ 1, start ^ 1) for start, end in pairs)}
    assert len(both_ways) == 2 * len(pairs)
    assert all(truth.is_snarl(*pair) for pair in pairs)
    assert truth.owed() <= both_ways
    insides = [truth.inside(*pair) for pair in pairs]
    assert all(a <= b or b <= a or not a & b for a, b in combinations(insides, 2))
    for row, (start, end) in enumerate(pairs):
        around = [other for other, inside in enumerate(insides) if start // 2 in inside]
        assert all(insides[row] | {end // 2} < insides[other] for other in around)
        assert sites.parent[row] == min(around, key=lambda other: len(insides[other]), default=-1)
        assert sites.depth[row] == len(around) and all(o < row < sites.past[o] for o in around)
        assert {vertex // 2 for vertex in sites.interior(row).tolist()} == insides[row]
        assert sites.inside[row] == len(insides[row])
        assert sites.ultrabubble[row] == truth.is_ultrabubble(start, end)
        has_site = any(inside and inside < insides[row] for inside in insides)
        assert sites.kind_of(row) == truth.kind(start, end, path, has_site)
        lengths = [len(allele) for allele in truth.alleles(start, end)] or [-1]
        assert (sites.shortest[row], sites.longest[row]) == (min(lengths), max(lengths))
        check_position(truth, sites, row, path)
    chains = [[row for row in range(len(pairs)) if sites.chain[row] == c] for c in set(sites.chain)]
    assert all(pairs[a][1] == pairs[b][0] for chain in chains for a, b in pairwise(chain))
    segments = [{vertex // 2 for row in chain for vertex in pairs[row]} for chain in chains]
    assert not any(one & other for one, other in combinations(segments, 2))
    return [sites.kind_of(row) for row in range(len(sites))]


def check_position(truth, sites, row, path):
    crossings = list(truth.crossings(path, sites.start[row], sites.end[row])) if path else []
    assert sites.on_reference[row] == bool(crossings)
    if crossings:
        step, _, text = crossings[0]
        before = sum(len(truth.sequences[v]) for v in truth.graph.paths[path][: step + 1])
        assert sites.region(row) == (path, before + 1, before + len(text))
    else:
        parent = sites.parent[row]
        assert sites.region(row) == (sites.region(parent) if parent >= 0 else None)


@pytest.mark.slow
def test_thousands_of_graphs_agree_with_the_definitions(monkeypatch):
    monkeypatch.setenv("BUBBLES_KERNELS", "plain")
    kinds = Counter()
    for seed in range(2000):
        kinds.update(check_against_definitions(random_graph(seed)))
    assert min(kinds[kind] for kind in KINDS) >= 20


@pytest.mark.slow
def test_compiled_kernels_agree_too(monkeypatch):
    monkeypatch.setenv("BUBBLES_KERNELS", "compiled")
    for seed in range(2000, 2060):
        check_against_definitions(random_graph(seed))


@pytest.mark.parametrize(
    ("links", "expected"),
    [
        (SNP, [("1+", "4+", "snp")]),
        ("1+>2+ 2+>3+ 1+>2- 2->3+", [("1+", "3+", "inversion")]),
        ("1+>2+ 2+>4+ 1+>3- 3->4+", [("1+", "4+", "snp")]),
        ("1+>2+ 2+>2+ 2+>3+", [("1+", "3+", "repeat")]),
        (f"{SNP} 2+>5+", [("1+", "4+", "dead-end")]),
        ("1+>2+ 2+>1-", []),
        ("1+>2+ 1+>1-", [("1+", "2+", "complex")]),
        ("1+>2+ 2+>3+ 1+>3+ 3+>4+ 4+>1+ 3+>1+", [("1+", "3+", "indel"), ("3+", "1+", "indel")]),
        ("1+>2+ 2+>2+ 2+>3+ 3+>4+ 4+>1+ 3+>1+", [("1+", "3+", "repeat"), ("3+", "1+", "indel")]),
        ("", []),
    ],
)
def test_small_shapes(links, expected):
    assert listed(gfa(links, {"1": "A"})) == expected


def test_long_alleles_do_not_turn_a_dead_end_inside_out():
    graph = gfa(f"{SNP} 2+>5+", {"1": "AC", "2": "A" * 50, "3": "C" * 50, "4": "GT"})
    assert listed(graph) == [("1+", "4+", "dead-end")]


def test_the_reference_outweighs_a_long_dead_end_and_gives_the_direction():
    sequences = {"1": "A", "5": "T" * 99}
    assert listed(gfa(f"{SNP} 2+>5+", sequences)) == [("1+", "5+", "dead-end")]
    assert listed(gfa(f"{SNP} 2+>5+", sequences, {"r": "4-,3-,1-"})) == [("4-", "1-", "dead-end")]


def test_a_circular_genome_with_a_tip_stays_a_ring():
    graph = gfa(f"{SNP} 4+>5+ 4+>6+ 5+>6+ 6+>1+ 2+>7+", {"1": "ACGT" * 9})
    assert sorted(listed(graph)) == [("1+", "4+", "dead-end"), ("4+", "6+", "indel")]


def test_walks_that_spell_the_same_are_one_allele():
    links = "1+>2+ 2+>3+ 3+>5+ 1+>4- 4->5+ 1+>5+"
    assert listed(gfa(links, {"1": "A", "2": "a", "3": "C", "4": "GT"}))[0][2] == "indel"
    assert listed(gfa(links, {"1": "A", "2": "a", "3": "C", "4": "AC"}))[0][2] == "complex"


@pytest.mark.slow
def test_an_inversion_under_deep_nesting_is_found_in_one_pass():
    """A search of each site's whole inside would take 10⁹ steps here."""
    depth = 30_000
    links = [f"a{n}+>a{n + 1}+ b{n + 1}+>b{n}+ a{n}+>b{n}+" for n in range(depth)]
    links.append(f"a{depth}+>v+ v+>b{depth}+ a{depth}+>v- v->b{depth}+")
    sites = find_sites(gfa(" ".join(links)))
    assert sites.depth.tolist() == list(range(depth + 1))
    assert set(sites.kind.tolist()) == {KINDS.index("inversion")}


def test_single_links_change_nothing_else():
    for graph in map(random_graph, range(100)):
        every = find_sites(graph, choose_reference(graph), trivial=True)
        others = [
            site
            for site, is_link in zip(listed(graph, trivial=True), every.trivial, strict=True)
            if not is_link
        ]
        assert listed(graph) == others


def test_a_plain_graph_is_refused_with_a_reason():
    with pytest.raises(OptionError, match="list its superbubbles"):
        find_sites(Graph.from_arcs(["ab"]))


@pytest.mark.parametrize("reference", [None, ""])
@pytest.mark.parametrize(
    "name", ["DRB1-3123", "MT", "chr6.C4", "flye_yeast_noseq", "micb-kir3dl1", "spades_scaffolds"]
)
def test_real_graphs_have_every_site_that_is_owed(data, name, reference):
    graph = formats.read(data / "graphs" / f"{name}.gfa").graph
    sites = find_sites(graph, choose_reference(graph, reference), trivial=True)
    with open(data / "sites" / f"{name}.sites.tsv") as file:
        for owed in csv.DictReader(file, delimiter="\t"):
            row = sites.row_of(graph.vertex(owed["start"]), graph.vertex(owed["end"]))
            assert row is not None, owed
            assert sites.ultrabubble[row] == (owed["ultrabubble"] == "true")
            assert sites.inside[row] == int(owed["inside"])
