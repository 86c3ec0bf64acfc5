"""Finishing an assembly: dropping, popping and merging, and the repeats that are left."""

import json
import math
import random
import re
from dataclasses import replace
from itertools import pairwise
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

import bubbles
from bubbles import formats
from bubbles.core import tags
from bubbles.core.errors import OptionError
from bubbles.core.graph import Graph
from bubbles.diagnosis.popping import find_popping
from bubbles.diagnosis.repairs import apply_repair, run_merging
from bubbles.formats.report import Kind
from bubbles.variant_sites.carriers import commonest_first
from bubbles.variant_sites.finder import find_sites
from bubbles.variant_sites.reference import choose_reference
from tests import brute_force
from tests.diagnosis import assembler
from tests.diagnosis.assembler import other_strand, random_bases
from tests.graphs import random_doubled_graphs, random_graphs
from tests.sites.definitions import Definitions, random_graph

FILES = Path(__file__).with_name("files")


def gfa(text):
    """``gfa("S a ACGT; L a + a + 0M")``"""
    lines = ("\t".join(line.split()) + "\n" for line in text.split(";") if line.strip())
    return formats.read_bytes("".join(lines).encode(), "g.gfa").graph


def covered(coverages, links, length=10):
    """``covered("a:30 b:2", "a+b+ b+a-")``, with names of one letter."""
    segments = (each.split(":") for each in coverages.split())
    lines = [
        f"S {name} * LN:i:{length}" + (f" DP:f:{depth}" if depth else "")
        for name, depth in segments
    ]
    return gfa(";".join(lines + [f"L {' '.join(link)} 0M" for link in links.split()]))


def saved(graph, tmp_path):
    bubbles.write_graph(graph, tmp_path / "saved.gfa")
    return (tmp_path / "saved.gfa").read_text().replace("\t", " ").splitlines()


def segments_of(graph):
    return "".join(name[:-1] for name in list(graph.names)[::2])


def spelled(graph, walk):
    sequences = graph.vertex_data["sequence"]
    bases = sequences[walk[0]]
    for tail, head in pairwise(walk):
        bases += sequences[head][graph.arc_data["overlap"][graph.arc(tail, head)] :]
    return bases


def repeats_in(graph):
    findings = bubbles.check(graph).findings
    return findings.message[findings.kind == "repeat"].tolist()


DIAMOND = "s+a+ s+b+ a+t+ b+t+"


@pytest.mark.parametrize(
    ("coverages", "links", "options", "kept", "words"),
    [
        ("s:30 a:28 b:2 t:30", DIAMOND, {}, "sat", "Pop 1 bubble. Removes 1 segment, 2 links, 10"),
        ("s:30 a:2 b:28 t:30", "s+a- s+b- a-t+ b-t+", {}, "sbt", "Pop 1 bubble."),
        ("s:30 a:20 b:10 t:30", DIAMOND, {}, "sabt", "Leaves 1 bubble whose second way has half"),
        ("s:30 a:20 b:10 t:30", DIAMOND, {"pop_haplotypes": True}, "sat", "Pop 1 bubble."),
        ("s:30 a:28 b: t:30", DIAMOND, {"pop_haplotypes": True}, "sabt", "1 bubble of unknown"),
        ("s:30 a:28 b:2 t:30", DIAMOND, {"max_pop": 9}, "sabt", "with a way of over 9 bases"),
        ("s:30 a:28 b:2 t:30", DIAMOND, {"max_pop": 10}, "sat", "Pop 1 bubble."),
        ("s:30 a:28 b:2", "s+a+ s+b+ a+s- b+s-", {}, "sab", "Leaves 1 hairpin."),
        ("s:30 a:28 b:2 t:30", f"{DIAMOND} t+s+", {}, "sat", "Pop 1 bubble."),
        # The weakest segment counts, and not the mean.
        ("s:30 a:99 c:3 b:9 t:30", "s+a+ a+c+ c+t+ s+b+ b+t+", {}, "sbt", "Pop 1 bubble."),
        # A way that is one link: an inserted error, two haplotypes, and one that may be an error.
        ("s:30 a:2 t:30", "s+a+ a+t+ s+t+", {}, "st", "Pop 1 bubble."),
        ("s:30 a:13 t:30", "s+a+ a+t+ s+t+", {}, "sat", "second way has half"),
        ("s:30 a:29 t:30", "s+a+ a+t+ s+t+", {}, "sat", "whose weak way is a link alone"),
        # The only bubble of a circle starts and ends at one segment.
        ("a:28 b:2 s:30", "s+a+ s+b+ a+s+ b+s+", {}, "as", "Pop 1 bubble"),
        ("a:28 b:2 s:30", "s-a+ s-b- a+s- b-s-", {}, "as", "Pop 1 bubble"),
        ("a:15 b:15 s:30", "s+a+ s+b+ a+s+ b+s+", {}, "abs", "Leaves 1 bubble whose second way"),
        ("a:2 s:30", "s+a+ a+s+ s+s+", {}, "s", "Pop 1 bubble"),
        # An error goes round two haplotypes, which stay.
        (
            "r:30 s:30 a:15 b:15 t:30 u:30 e:1",
            f"{DIAMOND} r+s+ t+u+ r+e+ e+u+",
            {},
            "rsabtu",
            "Leaves 1 bubble whose second way",
        ),
    ],
)
def test_what_popping_keeps_and_says(coverages, links, options, kept, words):
    result = bubbles.repair(covered(coverages, links), "pop", **options)
    assert segments_of(result.graph) == kept and words in str(result)


def test_popping_names_the_paths_of_a_removed_way_and_needs_a_coverage():
    graph = replace(
        covered("s:30 a:28 b:2 t:30", DIAMOND),
        paths={"good": np.array([0, 2, 6], np.int32), "bad": np.array([7, 5, 1], np.int32)},
    )
    result = bubbles.repair(graph, "pop")
    assert (result.paths_removed, list(result.graph.paths)) == (["bad"], ["good"])
    with pytest.raises(OptionError, match="no coverage"):
        bubbles.repair(covered("s: a: b: t:", DIAMOND), "pop")


def ways_between(graph, entrance, exit_):
    if entrance != exit_:
        return list(nx.all_simple_paths(graph, entrance, exit_))
    cycles = [cycle for cycle in nx.simple_cycles(graph) if entrance in cycle]
    return [cycle[cycle.index(exit_) :] + cycle[: cycle.index(exit_) + 1] for cycle in cycles]


def hubs_on_all_cycles(graph, coverage, superbubbles):
    """The best-covered hub of each circle, if it is the only vertex that all its cycles pass."""
    inside = {v for ends in superbubbles for way in ways_between(graph, *ends) for v in way[1:-1]}
    for circle in map(graph.subgraph, nx.weakly_connected_components(graph)):
        hubs = [v for v in set(circle) - inside if circle.in_degree(v) > 1 < circle.out_degree(v)]
        if hubs and nx.is_strongly_connected(circle):
            hub = max(hubs, key=coverage.__getitem__)
            if set(circle).intersection(*nx.simple_cycles(circle)) == {hub}:
                yield hub


def popped_by_listing_every_way(graph, most_bases, pops_haplotypes):
    """The arcs that stay. None if the result rests on a tie or on an inner bubble that is left."""
    coverage, length = graph.vertex_data["coverage"], graph.vertex_data["length"]
    left = nx.DiGraph(graph.arcs())
    ends = [pair[:2] for pair in brute_force.superbubbles(graph, weak=True)]
    ends += [(hub, hub) for hub in hubs_on_all_cycles(left, coverage, ends)]
    ways_of = {pair: ways_between(left, *pair) for pair in ends}
    unpopped = set()
    for pair in sorted(
        ends, key=lambda pair: (pair[0] == pair[1], len(set().union(*ways_of[pair])))
    ):
        ways = ways_between(left, *pair)
        if len(ways) < 2:
            continue
        if any(unpopped & set(way[1:-1]) for way in ways):
            return None
        depth = {tuple(way): min(coverage[way[1:-1]]) for way in ways if len(way) > 2}
        if left.has_edge(*pair):
            depth[pair] = max(min(coverage[list(pair)]) - max(depth.values()), 0)
        best, second = sorted(depth, key=depth.get, reverse=True)[:2]
        is_doubtful = 2 * depth[second] >= depth[best] or (pair in depth and best != pair)
        is_long = max(length[way[1:-1]].sum() for way in ways) > most_bases
        if is_long or (is_doubtful and not pops_haplotypes):
            unpopped.add(pair[0])
        elif depth[best] == depth[second]:
            return None
        else:
            left.remove_edges_from({arc for way in ways for arc in pairwise(way)})
            nx.add_path(left, best)
    return set(left.edges)


def test_popping_equals_listing_every_way(kernel_mode):
    rng = np.random.default_rng(0)
    changed = 0
    for graph in random_graphs(700, most=10):
        count = graph.vertex_count
        data = {"coverage": np.exp(rng.uniform(0, 6, count)), "length": rng.integers(1, 9, count)}
        graph = replace(graph, vertex_data=data)
        most_bases, haplotypes = int(rng.choice([12, 1000])), bool(rng.integers(2))
        expected = popped_by_listing_every_way(graph, most_bases, haplotypes)
        if expected is None:
            continue
        found = find_popping(graph, most_bases=most_bases, haplotypes=haplotypes)
        kept = {
            ends
            for arc, ends in enumerate(graph.arcs())
            if arc not in found.arcs and not set(ends) & set(found.vertices)
        }
        assert kept == expected
        changed += len(kept) < graph.arc_count
    assert changed > 60


def random_assembly(graph, rng, most_bases=4):
    """The graph with its segments cut into runs on any strands, exact overlaps, and some paths."""
    overlap = rng.choice([0, 2])
    joint = "AT"[:overlap]  # It is its own other strand, so every link matches.
    lines, pieces, flip = [], {}, {"+": "-", "-": "+"}
    for segment in range(graph.vertex_count // 2):
        steps = [f"s{segment}.{piece}{rng.choice('+-')}" for piece in range(rng.randint(1, 3))]
        pieces[2 * segment] = steps
        pieces[2 * segment + 1] = [step[:-1] + flip[step[-1]] for step in steps[::-1]]
        for step in steps:
            bases = joint + random_bases(rng, rng.randint(1, most_bases)) + joint
            lines.append(f"S {step[:-1]} {bases} DP:f:{rng.randint(1, 50)}")
    links = [link for vertex in range(0, len(pieces), 2) for link in pairwise(pieces[vertex])]
    links += [(pieces[tail][-1], pieces[head][0]) for tail, head in graph.arcs()]
    rng.shuffle(lines)
    lines += [f"L {u[:-1]} {u[-1]} {v[:-1]} {v[-1]} {overlap}M" for u, v in links]
    cut = gfa(";".join(lines))
    for number in range(rng.randint(0, 2)):
        walk = [rng.randrange(cut.vertex_count)]
        while len(walk) < 12 and cut.successors(walk[-1]) and rng.random() < 0.9:
            walk.append(rng.choice(cut.successors(walk[-1])))
        overlaps = ",".join([f"{overlap}M"] * (len(walk) - 1)) or "*"
        lines.append(f"P p{number} {','.join(cut.names_of(walk))} {overlaps}")
    return gfa(";".join(lines))


def sites_by_ends(graph, number):
    """Each site that is not trivial, from both its ends, which get these numbers.

    Its alleles are those that paths carry, and in an ultrabubble those of all walks.
    """
    sites = find_sites(graph, choose_reference(graph))
    truth = Definitions(graph)
    overlap = graph.arc_data["overlap"].max(initial=0)
    found = {}
    for row, (start, end) in enumerate(zip(sites.start.tolist(), sites.end.tolist(), strict=True)):
        alleles = {each.sequence for each in commonest_first(sites, row) if each.crossings} - {None}
        if sites.ultrabubble[row]:
            alleles |= {
                spelled(graph, way[1:-1])[overlap : -overlap or None]
                for way in truth.walks(start, end)
                if len(way) > 2
            }
        place = sites.on_reference[row] and sites.region(row)
        facts = sites.kind_of(row), sites.shortest[row], sites.longest[row], place
        found[number[start], number[end]] = facts, alleles
        found[number[end] ^ 1, number[start] ^ 1] = facts, set(map(other_strand, alleles))
    return found


def merging_of(graph):
    """The repair, the merged graph, and the vertex that each old one has become part of."""
    repair = run_merging(graph)
    merged = apply_repair(graph, repair).graph
    number = {}
    for vertex in range(0, merged.vertex_count, 2):
        for name in tags.segment_tags(merged, vertex).get("mg", merged.names[vertex]).split(","):
            number[graph.vertex(name)] = vertex
            number[graph.vertex(name) ^ 1] = vertex ^ 1
    return repair, merged, number


def check_that_merging_keeps_the_sites(seed):
    """Returns how many sites were compared, and whether one had both ends on one run."""
    rng = random.Random(seed)
    # Segments of up to 4 bases make many runs of bridges equally heavy, and longer ones none.
    has_ties = seed % 2
    graph = random_assembly(random_graph(seed), rng, most_bases=4 if has_ties else 3000)
    repair, merged, number = merging_of(graph)
    before = sites_by_ends(graph, number)
    after = sites_by_ends(merged, range(merged.vertex_count))
    is_closed = any(start == end for start, end in before)
    assert is_closed == any("Joins the two ends" in note for note in repair.notes)
    has_overlaps = graph.arc_data["overlap"].any()
    if not (is_closed or has_ties or has_overlaps):  # Nothing can move the root.
        assert before == after

    old, new = Definitions(graph), Definitions(merged)
    owed = {(number[a], number[b]) for a, b in old.owed() if old.inside(a, b)}
    assert {(start, end) for start, end in owed if start != end} <= set(after)
    assert all(new.is_snarl(start, end) for start, end in before if start != end)
    common = before.keys() & after.keys()
    assert all(before[ends] == after[ends] for ends in common)
    return len(common) // 2, is_closed


def test_merging_changes_no_alleles():
    compared, closed = np.sum([check_that_merging_keeps_the_sites(seed) for seed in range(40)], 0)
    assert compared > 25 and closed > 1


def test_the_repeat_of_a_plastid_roots_its_sites_alike_in_one_segment_and_in_two():
    graph = gfa(
        "S a ACGTA; S b TTGCA; S q C; S r G; S s CC; L a + b + 0M; L b + q + 0M; L q + r + 0M;"
        "L r + s + 0M; L s + r - 0M; L q - a + 0M; P ref a+,b+,q+,r+,s+,r-,q-,a+ *"
    )
    _, merged, number = merging_of(graph)
    assert segments_of(merged) == "abq_rs"
    assert sites_by_ends(graph, number) == sites_by_ends(merged, range(merged.vertex_count))
    assert bubbles.sites(graph).kind.tolist() == ["inversion"]


def test_merging_keeps_what_paths_spell_and_leaves_no_run(tmp_path):
    rng = random.Random(0)
    merged_some = 0
    for shape in random_doubled_graphs(60, most=5):
        graph = random_assembly(shape, rng)
        bubbles.write_graph(apply_repair(graph, run_merging(graph)).graph, tmp_path / "merged.gfa")
        merged, report = formats.read(tmp_path / "merged.gfa", formats.ReadOptions(validate=True))
        assert not report.notes.count(Kind.NONCONFORMING)
        assert {name: spelled(merged, path) for name, path in merged.paths.items()} == {
            name: spelled(graph, path) for name, path in graph.paths.items()
        }
        used = []
        for vertex in range(0, merged.vertex_count, 2):
            names = tags.segment_tags(merged, vertex).get("mg", merged.names[vertex]).split(",")
            parts = [graph.vertex(name) for name in names]
            used += [part // 2 for part in parts]
            assert spelled(merged, [vertex]) == spelled(graph, parts)
            coverage, length = (graph.vertex_data[name][parts] for name in ("coverage", "length"))
            mean = np.average(coverage, weights=length)
            assert math.isclose(merged.vertex_data["coverage"][vertex], mean)
        assert sorted(used) == list(range(graph.vertex_count // 2))
        ends = {end for path in merged.paths.values() for end in (path[-1], path[0] ^ 1)}
        for tail, head in merged.arcs():
            is_alone = merged.out_degrees[tail] == merged.in_degrees[head] == 1
            assert not is_alone or tail // 2 == head // 2 or ends & {tail, head ^ 1}
        merged_some += merged.vertex_count < graph.vertex_count
    assert merged_some > 40


def test_a_path_over_a_missing_link_is_spelled_with_a_note(cli, tmp_path):
    lines = "S a ACG\nS b CGT\nS c GTT\nL a + b + 2M\nP p a+,b+ *\nP q a+,b+,c+ *\n"
    (tmp_path / "g.gfa").write_text(lines.replace(" ", "\t"))
    outcome = cli("convert", tmp_path / "g.gfa", "-", "--paths")
    assert outcome.out.split() == [">p", "ACGT", ">q", "ACGTGTT"]
    assert "missing or doubled in 'q'." in outcome.err


def test_merging_twice_lists_the_first_parts_and_takes_a_free_name(kernel_mode, tmp_path):
    graph = gfa("S c TT; S a AC; S b GG; S x A; S c_a C; L a + b + 0M; L b + c - 0M; L b + x + 0M")
    graph = bubbles.repair(bubbles.repair(graph, "merge").graph, "drop", vertices="x").graph
    assert saved(bubbles.repair(graph, "merge").graph, tmp_path) == [
        "S c_a_2 TTCCGT LN:i:6 mg:Z:c+,b-,a-",
        "S c_a C",
    ]


def test_merging_keeps_jumps_and_places_on_a_stable_sequence(tmp_path):
    lines = "S a AC; S b GG; S c T; S d A; L a + b - 0M; L b - d + 0M; J c + a + 9; J b - c - 7"
    result = bubbles.repair(gfa(f"{lines}; A a 0 + read"), "merge")
    assert "Leaves out 1 line of GFA" in str(result)
    assert saved(result.graph, tmp_path)[:5] == [
        "S a_b ACCC LN:i:4 mg:Z:a+,b-",
        "J a_b + c - 7",
        "S c T",
        "J c + a_b + 9",
        "S d A",
    ]
    stable = "S a AC SN:Z:x SO:i:5 SR:i:0; S b G SN:Z:x SO:i:7 SR:i:0; S c T SN:Z:y SO:i:8 SR:i:1"
    merged = bubbles.repair(gfa(f"{stable}; L a + b + 0M; L b + c + 0M"), "merge").graph
    assert saved(merged, tmp_path)[0] == "S a_b ACG LN:i:3 SN:Z:x SO:i:5 SR:i:0 mg:Z:a+,b+"


@pytest.mark.parametrize(
    ("text", "kept", "words"),
    [
        ("S a ACG; S b TTT; L a + b + 1M", "a_b", "In 1 overlap whose two sides differ"),
        ("S a ACG; S b TTT; L a + b + 1M; P p b-,a- *", "ab", "no unbranched run"),
        ("S a ACG; S b * LN:i:5; L a + b + 0M", "ab", "no unbranched run"),
        ("S a ACG; S b G; L a + b + 2M", "ab", "no unbranched run"),
        ("S a A; S b C; S c G; L a + b + 0M; P p a+,c+ *", "abc", "no unbranched run"),
    ],
)
def test_merging_loses_no_bases_unsaid(text, kept, words):
    result = bubbles.repair(gfa(text), "merge")
    assert segments_of(result.graph) == kept and words in str(result)


def test_a_plain_graph_merges_and_keeps_its_other_nodes():
    result = bubbles.repair(nx.DiGraph([(1, 2), (2, 3), (3, 4), (1, 4)]), "merge")
    assert set(result.graph.edges) == {(1, "2_3"), ("2_3", 4), (1, 4)}
    assert result.graph.nodes["2_3"]["merged_from"] == "2,3"
    ring = bubbles.repair(Graph.from_arcs(["ab", "bc", "ca"]), "merge").graph
    assert (list(ring.names), list(ring.arcs())) == (["a_c"], [(0, 0)])


def test_the_command_drops_first_and_repairs_in_order(cli, tmp_path):
    file, out = FILES / "two_loops.gfa", tmp_path / "out.gfa"
    outcome = cli("check", file, "--repair", "merge", "--drop", "ssc-", "--save", out)
    assert outcome.err.startswith("Drop 1 segment. Removes 1 segment, 2 links, 180 bases")
    assert segments_of(bubbles.as_graph(out)) == "l1_l2ir"
    cli("check", file, "--keep", "ir,ssc", "--save", out)
    assert segments_of(bubbles.as_graph(out)) == "irssc"
    cli("check", file, "--repair", "merge", "--save", tmp_path / "out.fa")
    assert re.findall(r">(\w+)", (tmp_path / "out.fa").read_text()) == ["l1_l2", "ir", "ssc"]
    for options, words in (("--drop", "nope"), "'nope'"), (("--max-pop", 5), "--repair pop"):
        outcome = cli("check", file, *options)
        assert outcome.status and words in outcome.err


@pytest.mark.parametrize("seed", range(3))
def test_noisy_reads_of_a_circular_genome_give_it_back(cli, tmp_path, seed):
    genome, text = assembler.plastid(seed)
    (tmp_path / "noisy.gfa").write_text(text)
    repairs = [f"--repair={kind}" for kind in ("tip", "pop", "low-coverage", "merge")]
    options = *repairs, "--max-tip=100", "--min-coverage=8", "--save", tmp_path / "out.gfa"
    report = cli("check", tmp_path / "noisy.gfa", *options).out
    graph = bubbles.as_graph(tmp_path / "out.gfa")
    assert text.count("S\t") > 100 and graph.vertex_count == 2 * 3
    assert report.count("suggests 2 copies") == 1

    large = int(np.argmax(graph.vertex_data["length"]))
    (repeat,) = graph.successors(large)
    walks = [[large, repeat, small, repeat ^ 1] for small in graph.successors(repeat)]
    circles = [spelled(graph, walk)[assembler.K - 1 :] for walk in walks]
    assert sorted(assembler.is_same_circle(circle, genome) for circle in circles) == [False, True]


@pytest.mark.parametrize(
    ("coverages", "links", "expected"),
    [
        ("r:91 a:30 b:28 c:33", "r+a+ a+r+ r+b+ b+r+ r+c+ c+r+", ["r is a repeat", "3 copies"]),
        ("a:30 r:150 b:30", "a+r+ r+r+ r+b+", ["r is a repeat of 10 bases", "5 copies"]),
        ("a:30 r:60 x:30 b:30", "a+r+ r+x+ x+r- r-b+", ["r is a repeat", "2 copies"]),
        ("a:9 q:18 r:18 b:9", "a+q+ b+q+ q+r+ r+a+ r+b+", ["q+ → r+ is a repeat of 20 bases"]),
        (
            "a:9 q:18 x:9 y:9 t:18 c:9 b:9",
            "a+q+ c+q+ q+x+ q+y+ x+t+ y+t+ t+c+ t+b+",
            ["The stretch from q+ to t+ is a repeat"],
        ),
        ("r: a: b:", "r+a+ a+r+ r+b+ b+r+", ["r looks like a repeat", "coverage is unknown"]),
        # Without coverage, contigs that all may follow one another are no repeats.
        ("a: b:", "a+a+ a+b+ b+a+ b+b+", []),
        # Two haplotypes of a circle, of a tangle without a cycle, and errors at both ends.
        ("s:30 a:15 b:15 t:30 c:15 d:15", f"{DIAMOND} t+c+ t+d+ c+s+ d+s+", []),
        ("r:30 a:15 b:15 c:15 d:15", "a+r+ b+r+ r+c+ r+d+", []),
        ("r:50 a:30 x:1 y:1", "r+a+ a+r+ x+r+ r+y+", []),
    ],
)
def test_a_repeat_is_named_with_its_copies(coverages, links, expected):
    messages = repeats_in(covered(coverages, links))
    assert len(messages) == bool(expected) and all(words in messages[0] for words in expected)


@pytest.mark.parametrize("copies", [2, 3, 5])
def test_the_copies_of_a_planted_repeat_are_counted(copies):
    assert assembler.copies_found(seed=0, copies=copies) == [copies]


def test_a_circle_with_one_small_bubble_is_no_repeat():
    legs = "S a A DP:f:15; S b C DP:f:15; L r + a + 0M; L r + b + 0M; L a + r + 0M; L b + r + 0M"
    assert not repeats_in(gfa(f"S r * LN:i:5000 DP:f:30; {legs}"))


def test_the_inverted_repeat_of_a_plastid_is_named():
    assert repeats_in(FILES / "two_loops.gfa") == [
        "ir is a repeat of 250 bases. "
        "Its coverage of 140 suggests 2 copies, since one has about 70."
    ]


def test_a_tip_counts_the_bases_that_its_limit_measures(cli):
    assert "after 30 bases" in cli("check", FILES / "tip_bases.gfa", "--max-tip", 30).out
    assert "[tip]" not in cli("check", FILES / "tip_bases.gfa", "--max-tip", 29).out


def test_a_list_that_is_cut_short_starts_with_the_largest(cli):
    options = "--max-cases", 1, "--format", "jsonl"
    findings = json.loads(cli("check", FILES / "circles_in_file_order.gfa", *options).out)
    assert findings["findings"][-1]["vertices"] == ["genome+"]

    # Each shape comes twice, and the second has longer segments.
    lines = []
    for copy, length in (1, 10), (2, 20):
        lines += [f"S {name}{copy} * LN:i:{length}" for name in "abcdtz"]
        links = "ab", "bc", "cb", "cd", "bt", "aa"
        lines += [f"L {u}{copy} + {v}{copy} + 0M" for u, v in links]
    findings = bubbles.check(gfa(";".join(lines)), max_cases=1).findings.set_index("kind")
    for kind in "self-loop", "tip", "cycle", "component", "isolated", "dead-end":
        assert findings.vertices[kind][0][1] == "2", kind
