"""Find, on sequences that were spelled from a known walk and then changed."""

import random
from itertools import pairwise
from pathlib import Path

import pytest

from bubbles import formats
from bubbles.core.texts import reverse_complement
from bubbles.formats.sequence_graphs.fasta import spell
from bubbles.map.find.lookup import search, why_no_sequence
from tests.formats.helpers import read, tabbed


def bases(rng, count):
    return "".join(rng.choices("ACGT", k=count))


def changed(rng, text, places):
    letters = list(text)
    for place in places:
        other = rng.choice([base for base in "ACGT" if base != letters[place]])
        letters[place] = rng.choice([other, other, "", other + letters[place]])
    return "".join(letters)


def chopped(rng, genome, longest, overlap=0):
    """A chain that spells the genome, with segments on either strand, and decoy side branches."""
    cuts = [0]
    while cuts[-1] < len(genome) - overlap:
        cuts.append(cuts[-1] + rng.randint(1, longest))
    signs, lines = rng.choices("+-", k=len(cuts)), []
    for n, (start, end) in enumerate(pairwise(cuts)):
        text = genome[start : end + overlap]
        lines.append(f"S {n} {text if signs[n] == '+' else reverse_complement(text)}")
        if n:
            lines.append(f"L {n - 1} {signs[n - 1]} {n} {signs[n]} {overlap}M")
        if n > 1 and not overlap and rng.random() < 0.3:
            lines += [f"S x{n} {bases(rng, 3)}", f"L {n - 2} {signs[n - 2]} x{n} + 0M"]
            lines.append(f"L x{n} + {n} {signs[n]} 0M")
    return read(tabbed("\n".join(lines)), "g.gfa").graph


def own_bases(graph, hit):
    text = spell(graph, hit.vertices)
    after = len(graph.vertex_data["sequence"][hit.vertices[-1]]) - hit.end
    return text[hit.offset : len(text) - after]


def edits_to_a_prefix(query, text):
    """The fewest edits between the query and any start of the text, by the full table."""
    row = list(range(len(text) + 1))
    for count, letter in enumerate(query, 1):
        above, row = row, [count]
        for place, other in enumerate(text):
            row.append(min(above[place] + (letter != other), above[place + 1] + 1, row[-1] + 1))
    return min(row)


@pytest.mark.parametrize(("longest", "overlap"), [(3, 0), (40, 0), (60, 30), (20, 7), (900, 0)])
def test_a_changed_sequence_is_found_where_it_was_taken(longest, overlap, kernel_mode):
    rng = random.Random(longest)
    for trial in range(6):
        genome = bases(rng, 700)
        graph, start = chopped(rng, genome, longest, overlap), rng.randrange(480)
        # Edits at even distances leave the shortest seeds.
        places = range(18, 200, 19) if trial % 2 else rng.sample(range(200), 10)
        gene = changed(rng, genome[start : start + 212], places)
        query = reverse_complement(gene) if trial % 3 == 0 else gene
        [hit] = search(graph, query)
        edits = round((1 - hit.identity) * len(query))
        assert 0 < edits <= 10
        assert all(graph.arc(*ends) is not None for ends in pairwise(hit.vertices))
        spelled = spell(graph, list(hit.vertices))[hit.offset :][:240]
        assert edits_to_a_prefix(query, spelled) == edits
        assert edits_to_a_prefix(query + "$", own_bases(graph, hit) + "$") == edits


@pytest.mark.parametrize(("longest", "overlap"), [(3, 0), (20, 7), (900, 0)])
def test_an_exact_hit_ends_with_its_own_bases(longest, overlap):
    rng = random.Random(longest)
    genome = bases(rng, 400)
    graph = chopped(rng, genome, longest, overlap)
    for start in range(0, 370, 37):
        for query in genome[start : start + 30], reverse_complement(genome[start : start + 30]):
            hits = search(graph, query)
            assert {own_bases(graph, hit) for hit in hits} == {query}


def test_below_the_usual_identity_only_the_best_walk_is_listed():
    rng = random.Random(4)
    gene = bases(rng, 400)
    copies = [changed(rng, gene, range(30, 400, step)) for step in (6, 8)]
    graph = read(tabbed("S a " + "".join(bases(rng, 300) + copy for copy in copies)), "g.gfa").graph
    [hit] = search(graph, gene)
    assert hit.offset // 600 == 1
    assert hit.identity == 1 - edits_to_a_prefix(gene, copies[1]) / 400 < 0.9


@pytest.mark.parametrize("longest", [80, 5000])
def test_a_sequence_with_every_eighth_base_changed_is_found_on_either_strand(longest):
    rng = random.Random(6)
    genome = bases(rng, 3000)
    graph = chopped(rng, genome, longest)
    letters = list(genome[1000:1400])
    letters[3::8] = map(reverse_complement, letters[3::8])
    for strand in str, reverse_complement:
        [hit] = search(graph, strand("".join(letters)))
        assert 0.875 <= hit.identity < 0.89
        assert own_bases(graph, hit)[20:-20] in strand(genome[1000:1400])


def test_a_search_that_finds_nothing_says_what_it_tried():
    rng = random.Random(5)
    graph = read(tabbed(f"S a {bases(rng, 500)}"), "g.gfa").graph
    assert "400 bases with at least 80% identity" in why_no_sequence(graph, bases(rng, 400))
    assert "30 bases exactly" in why_no_sequence(graph, bases(rng, 30))
    assert "no sequence" in why_no_sequence(graph, "exon 7")
    assert why_no_sequence(read("a b", "g.txt").graph, "ACGT") is None


def test_each_copy_is_listed_and_the_best_first():
    rng = random.Random(0)
    gene = bases(rng, 400)
    copies = [changed(rng, gene, range(5, 400, step)) for step in (25, 3, 100)] + [gene]
    graph = read(tabbed("S a " + "".join(bases(rng, 300) + copy for copy in copies)), "g.gfa").graph
    hits = search(graph, gene)
    assert [(hit.offset // 700, hit.identity) for hit in hits] == [(3, 1), (2, 0.99), (0, 0.96)]
    assert (
        search(graph, bases(rng, 400)) == search(graph, copies[0][:199].replace("A", "N", 1)) == []
    )


@pytest.mark.parametrize("is_deleted", [False, True])
def test_one_long_gap_is_crossed(is_deleted):
    rng = random.Random(1)
    genome = bases(rng, 3000)
    query = (
        genome[200:1200]
        + ("" if is_deleted else bases(rng, 100))
        + genome[1200 + 100 * is_deleted : 2500]
    )
    [hit] = search(chopped(rng, genome, 300), query)
    assert round((1 - hit.identity) * len(query)) == 100


def test_a_pasted_record_may_have_a_header_and_unknown_bases():
    gene = bases(random.Random(2), 300)
    graph = read(tabbed(f"S a TT{gene}"), "g.gfa").graph
    for end in "\n", " ":
        [hit] = search(
            graph, end.join([">gene 1, strain K12", gene[:99].lower(), "NNN", gene[102:]])
        )
        assert hit[:3] == ((0,), 2, 0.99)


def test_a_reads_name_leads_to_its_unitig():
    graph = formats.read(Path(__file__).parents[1] / "diagnosis" / "files" / "hifiasm.gfa").graph
    [hit] = search(graph, "read2_1")
    assert (graph.names_of(hit.vertices), hit.offset, hit.read) == (["utg2l+"], 900, "read2_1")
    assert [hit.read for hit in search(graph, "d3_")] == ["read3_0", "read3_1", "read3_2"]
    assert search(graph, "15000") == []
    miniasm = read(tabbed("S u *\na u 0 r10:1-9 + 5\na u 5 r1:3-8 - 5"), "g.gfa").graph
    assert [(hit.read, hit.offset) for hit in search(miniasm, "r1")] == [("r1", 5)]


@pytest.mark.parametrize("name", ["graphs/DRB1-3123.gfa", "graphs/spades_scaffolds.gfa"])
def test_genes_of_another_strain_are_found_in_real_graphs(data, name):
    graph, rng = formats.read(data / name).graph, random.Random(3)
    path = max(graph.paths.values(), key=len).tolist()
    gene = spell(graph, path)[500:2000]
    hit = search(graph, changed(rng, gene, rng.sample(range(1500), 74)))[0]
    assert hit.identity >= 0.95 and len(set(hit.vertices) & set(path)) > 0.8 * len(
        set(hit.vertices)
    )
