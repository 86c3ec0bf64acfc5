"""A part keeps its tags, and every place in it is where it was in the whole."""

import json
import random
from pathlib import Path

import networkx as nx
import pytest

import bubbles
from bubbles import formats
from bubbles.formats.sequence_graphs.fasta import spell
from bubbles.variant_sites.extraction import PartChoice, extract_part
from bubbles.variant_sites.finder import find_sites
from bubbles.variant_sites.path_names import path_names
from bubbles.variant_sites.reference import choose_reference
from tests.formats.helpers import read, tabbed
from tests.graphs import random_doubled_graphs

TAGS = Path(__file__).parents[1] / "diagnosis" / "files" / "tags.gfa"
# The paths take the site from b to e twice, and one of them on the other strand.
LOOP = tabbed("""
    H VN:Z:1.1
    S a AAAA
    S b CC xx:i:1
    S c G
    S d T
    S e ACA
    S f TTTTT
    L a + b + 0M
    L b + c + 0M RC:i:2
    L b + d + 0M
    L c + e + 0M
    L d + e + 0M
    L e + f + 0M
    L f + a + 0M
    P chr1:100-130 a+,b+,c+,e+,f+,a+,b+,d+,e+,f+ 0M,0M,0=,0M,0M,0M,0M,0M,0M yy:Z:z
    P short c+,e+ *
    W me 1 ctg 50 65 <f<e<d<b<a
""")


def written(graph, **choice):
    return formats.to_bytes(extract_part(graph, PartChoice(**choice)), "gfa").decode()


def places(graph, reference=None):
    sites = find_sites(graph, choose_reference(graph, reference))
    ends = zip(graph.names_of(sites.start), graph.names_of(sites.end), strict=True)
    return {pair: sites.region(row) for row, pair in enumerate(ends) if sites.on_reference[row]}


def test_paths_are_cut_with_their_offsets_overlaps_and_tags():
    assert written(read(LOOP).graph, site=("b+", "e+")) == tabbed("""
        H VN:Z:1.1
        S b CC xx:i:1
        S c G
        S d T
        S e ACA
        L b + c + 0M RC:i:2
        L b + d + 0M
        L c + e + 0M
        L d + e + 0M
        P chr1:104-110 b+,c+,e+ 0M,0= yy:Z:z
        P chr1:119-125 b+,d+,e+ 0M,0M yy:Z:z
        P short c+,e+ *
        W me 1 ctg 55 61 <e<d<b
    """)


@pytest.mark.parametrize("site", [("b", "e"), ("e-", "b-"), (">b", ">e")])
def test_a_site_may_be_named_in_other_ways(site):
    graph = read(LOOP).graph
    assert written(graph, site=site) == written(graph, site=("b+", "e+"))


def test_a_region_takes_the_sites_between_its_segments():
    graph = read(LOOP).graph
    for region, segments in ("chr1:106-108", "bcde"), ("chr1:106-107", "bc"), ("ctg:51", "f"):
        assert (
            "".join(extract_part(graph, PartChoice(region=region)).names[::2])
            == "+".join(segments) + "+"
        )


@pytest.mark.parametrize("reference", [None, "chr1", "chr1:100-130"])
def test_the_reference_is_found_again_when_it_is_in_pieces(reference):
    part = read(written(read(LOOP).graph, site=("b+", "e+"))).graph
    assert [piece.offset for piece in choose_reference(part, reference).pieces] == [104, 119]


def test_offsets_allow_for_overlaps_and_admit_unknown_lengths():
    text = tabbed("S a AAAC\nS b ACGG\nS c *\nS d T\nL a + b + 2M\nL b + c + *\nL c + d + *")
    graph = read(text + tabbed("P p a+,b+,c+,d+ *\nW s 0 x 0 * >a>b>c>d")).graph
    assert written(graph, around=("b",), steps=0).endswith(tabbed("P p:2-6 b+ *\nW s 0 x 2 6 >b"))
    assert written(graph, around=("c",), steps=0).endswith(tabbed("P p[6] c+ *\nW s 0 x 6 * >c"))
    last = tabbed("P p_part1 d+ *\nW s 0 x_part1 * * >d")
    assert written(graph, around=("d",), steps=0).endswith(last)


def test_neighbourhoods_and_sites_against_other_code():
    for graph in random_doubled_graphs(60):
        links = nx.Graph((graph.names[u][:-1], graph.names[v][:-1]) for u, v in graph.arcs())
        for centre in list(links)[:1]:
            part = extract_part(graph, PartChoice(around=(centre,), steps=2))
            assert {name[:-1] for name in part.names} == set(nx.ego_graph(links, centre, 2))
            assert part.mirror is not None
        sites = find_sites(graph)
        for row in range(len(sites)):
            ends = tuple(graph.names_of([sites.start[row], sites.end[row]]))
            part = extract_part(graph, PartChoice(site=ends))
            assert set(part.names) == set(graph.names_of(sites.vertices(row)))


def test_command(cli, tmp_path):
    out = tmp_path / "part.gfa.gz"
    status, _, said = cli("extract", TAGS, "--region", "chr1:6-8", "-o", out)
    assert (status, said) == (0, "The part has 5 segments, 5 links, 16 bases, 2 paths.\n")
    [site] = map(json.loads, cli("sites", out, "--format", "jsonl").out.splitlines())
    assert (site["chrom"], site["first"], site["last"]) == ("ref#0#chr1", 7, 7)
    assert "\t107\t113\t>d\n" in cli("extract", TAGS, "--around", "d", "--steps", "0").out
    assert "'SN'" in cli("extract", TAGS, "--around", "a", "--format", "json").err


@pytest.mark.parametrize(
    ("options", "status", "words"),
    [
        ([], 2, "Give one of"),
        (["--around", "a", "--region", "chr1:1"], 2, "Give one of"),
        (["--around", "z"], 1, "no vertex named 'z'"),
        (["--site", "a+", "b+"], 1, "not the ends of a site"),
        (["--region", "chr1:99"], 1, "not in the graph"),
        (["--region", "chr1"], 1, "no region"),
        (["--around", "a", "-o", TAGS], 1, "is the input"),
    ],
)
def test_command_refuses(cli, options, status, words):
    result = cli("extract", TAGS, *options)
    assert (result.status, result.out) == (status, "") and words in result.err


def test_the_pieces_of_a_lone_path_are_one_sample(cli, tmp_path):
    whole, part = tmp_path / "whole.gfa", tmp_path / "part.gfa"
    whole.write_text(LOOP + tabbed("P x b+,d+,e+,f+,a+,b+,d+,e+ *"))
    cli("extract", whole, "--site", "b", "e", "-o", part)
    lines = cli("sites", part, "--format", "vcf").out.splitlines()
    [header] = (line.split("\t") for line in lines if line.startswith("#CHROM"))
    assert header[9:] == ["me", "short", "x"]
    assert bubbles.alleles(part, "b+", "e+")["carriers"].map(set).tolist() == [
        {"chr1"},
        {"chr1", "me#1", "x"},
    ]


def test_the_pieces_of_a_path_that_jumps_are_one_sample():
    graph = read(LOOP + tabbed("P x b+,d+,e+;b+,c+,e+ *")).graph
    assert {path_names(graph)[path].sample for path in ("x_1", "x_2")} == {"x"}


def test_a_part_off_the_reference_says_that_it_loses_its_position(cli):
    assert "ref does not pass" in cli("extract", TAGS, "--around", "t", "--steps", "1").err
    assert "does not pass" not in cli("extract", TAGS, "--around", "t", "--steps", "2").err


def test_api(tmp_path):
    part = bubbles.extract(TAGS, around=["b", "d"], steps=0)
    assert bubbles.write_graph(part, tmp_path / "part.gfa") == []
    assert "W\tref\t0\tchr1\t6\t13\t>b>d\n" in (tmp_path / "part.gfa").read_text()
    with pytest.raises(bubbles.OptionError, match="Give one of"):
        bubbles.extract(TAGS)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["DRB1-3123", "chr6.C4", "micb-kir3dl1", "MT"])
def test_sites_and_paths_lie_where_they_did_in_real_graphs(data, name):
    whole, rng = formats.read(data / "graphs" / f"{name}.gfa").graph, random.Random(0)
    known, reference = places(whole), choose_reference(whole)
    spelled = {}
    for path, steps in rng.sample(list(whole.paths.items()), min(len(whole.paths), 8)):
        origin = path_names(whole)[path]
        spelled.setdefault(origin.chrom, []).append((origin.offset, spell(whole, steps.tolist())))
    chrom, first, last = reference.covered[0]
    starts = [rng.randrange(first, last) for _ in range(2)]
    choices = [{"region": f"{chrom}:{start}-{start + 5000}"} for start in starts]
    choices += [
        {"site": pair, "steps": steps} for steps, pair in enumerate(rng.sample(sorted(known), 2))
    ]
    compared = 0
    for choice in choices:
        part, report = read(written(whole, **choice), "part.gfa", validate=True)
        assert report.notes.warnings() == []
        shared = {pair: region for pair, region in places(part).items() if pair in known}
        assert shared == {pair: known[pair] for pair in shared}
        assert "site" not in choice or choice["site"] in shared
        compared += len(shared)
        for path, steps in part.paths.items():
            if path_names(part)[path].chrom not in spelled:
                continue
            origin, text = path_names(part)[path], spell(part, steps.tolist())
            assert any(
                offset <= origin.offset and bases.startswith(text, origin.offset - offset)
                for offset, bases in spelled[origin.chrom]
            )
    assert compared >= 2
