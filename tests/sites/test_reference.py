import pytest

from bubbles import formats
from bubbles.core.errors import InputError, OptionError
from bubbles.core.regions import Region, parse_region
from bubbles.formats.source import Source
from bubbles.variant_sites.finder import find_sites
from bubbles.variant_sites.gene_spans import genes_called, placed_genes, read_gene_spans
from bubbles.variant_sites.path_names import path_names
from bubbles.variant_sites.reference import (
    choose_reference,
    proposed_reference,
    reference_for,
    reference_names,
    trusted_reference,
)
from tests.formats.helpers import tabbed

SEGMENTS = (
    "S a ACGT\nS b G\nS c TT\nS d CCA\nL a + b + 0M\nL a + c + 0M\nL b + d + 0M\nL c + d + 0M\n"
)


def graph_with(lines, segments=SEGMENTS):
    return formats.read_bytes(tabbed(segments + lines).encode(), "g.gfa").graph


def found(reference, text):
    return reference.graph.names_of(reference.steps[reference.steps_in(reference.locate(text))])


@pytest.mark.parametrize(
    ("lines", "proposed"),
    [
        ("", None),
        ("P x a+,b+ *\nP y a+,c+ *", "x"),
        ("P x a+,b+ *\nP ref a+,c+ *", "ref"),
        ("P HG1#2#c a+ *\nP HG1#1#c a+ *", "HG1#2"),
        ("P chm13#chr6:5-9 a+ *\nP grch38#chr6:1-5 a+ *", "grch38"),
        ("H RS:Z:mine\nW GRCh38 0 c 0 4 >a\nW mine 0 c 0 4 >a", "mine"),
        ("S e A SN:Z:chr1 SO:i:0 SR:i:0\nP x a+ *", "rGFA"),
    ],
)
def test_the_proposed_reference(lines, proposed):
    graph = graph_with(lines)
    assert proposed_reference(graph) == proposed
    assert proposed is None or proposed in reference_names(graph)


def test_a_name_takes_whole_parts_before_prefixes():
    graph = graph_with("P HG1#1#x a+ *\nP HG1#2#x a+ *\nP HG10#1#x a+ *")
    taken = {
        name: len(choose_reference(graph, name).pieces) for name in ["HG1", "HG1#2", "HG", "hg1"]
    }
    assert taken == {"HG1": 2, "HG1#2": 1, "HG": 3, "hg1": 2}
    assert choose_reference(graph, "") is None
    with pytest.raises(OptionError, match="Choose HG1#1, HG1#2 or HG10#1"):
        choose_reference(graph, "NA")


@pytest.mark.parametrize(
    "line",
    ["W s 0 chr6 100 108 >a>b>d", "P s#0#chr6:100-108 a+,b+,d+ *", "P s#0#chr6[100] a+,b+,d+ *"],
)
def test_a_range_counts_from_zero(line):
    graph = graph_with(line)
    reference = choose_reference(graph)
    assert reference.region_of(graph.vertex("b-")) == ("s#0#chr6", 105, 105)
    assert reference.region_of(graph.vertex("c+")) is None
    assert found(reference, "chr6:104") == ["a+"] and found(reference, "s#0#chr6:105") == ["b+"]
    assert found(reference, " 6: 105 .. 1,000") == ["b+", "d+"]
    assert reference.locate("C4A") is None
    for outside in "chr6:100", "chr6:109", "chr7:104":
        with pytest.raises(OptionError, match="covers chr6:101–108"):
            reference.locate(outside)


@pytest.mark.parametrize(
    ("name", "overlap", "offset"),
    [
        ("x:101-108", 0, 100),
        ("x:101-109", 0, 101),
        ("x:101-500", 0, 101),
        ("x:0-7", 0, 0),
        ("x[101-108]", 0, 101),
        ("x:101-106", 1, 100),
    ],
)
def test_a_range_counts_from_one_if_the_path_then_fills_it(name, overlap, offset):
    lines = f"P other:5-9 a+,b+ *\nP {name} a+,b+,d+ *"
    graph = graph_with(lines, SEGMENTS.replace("0M", f"{overlap}M"))
    assert choose_reference(graph, name).pieces[0].offset == offset


@pytest.mark.parametrize(
    ("lines", "carriers"),
    [
        ("W k hapB c 0 4 >a\nW k hapA c 0 4 >a", {"k#hapA": 1, "k#hapB": 2}),
        ("P k#1#c a+ *\nP k#extra#c a+ *", {"k#1": 1, "k#extra": 2}),
        ("P k#primary#c a+ *\nP k#primary#d a+ *", {"k": 0}),
        ("P k#chr1#0 a+ *\nP k#chr2#0 a+ *", {"k": 0}),
    ],
)
def test_words_tell_haplotypes_apart(lines, carriers):
    names = path_names(graph_with(lines)).values()
    assert {name.carrier: name.haplotype for name in names} == carriers


def test_a_scaffold_is_proposed_last_and_is_not_trusted():
    scaffolds = "P NODE_1_length_5_cov_2.5_1 a+,b+ *\nP contig_2 a+,c+ *\n"
    assert proposed_reference(graph_with(scaffolds)) == "NODE_1_length_5_cov_2.5_1"
    assert trusted_reference(graph_with(scaffolds)) is None
    assert trusted_reference(graph_with(scaffolds + "P K12 a+ *")).name == "K12"


def test_overlaps_are_counted_once_and_unknown_lengths_end_the_positions():
    lines = "S a ACGT\nS b GTTT\nS c *\nS d A\nL a + b + 2M\nL b + c + 0M\nL c + d + 0M\n"
    reference = choose_reference(graph_with("P r a+,b+,c+,d+ *", lines))
    assert [reference.region_of(v) for v in (2, 4, 6)] == [("r", 3, 6), None, None]
    assert found(reference, "r:4-99") == ["a+", "b+"]


def test_an_rgfa_is_placed_by_its_tags():
    graph = graph_with(
        "S c TT SN:Z:chr7 SO:i:50 SR:i:0\nS a ACGT SN:Z:chr7 SO:i:10 SR:i:0\n"
        "S b G SN:Z:chr7 SO:i:14 SR:i:0\nS x GG SN:Z:other SO:i:3 SR:i:1",
        "",
    )
    assert choose_reference(graph).covered == [("chr7", 11, 15), ("chr7", 51, 52)]
    assert found(choose_reference(graph), "chr7:15-51") == ["b+", "c+"]
    assert found(reference_for(graph, parse_region("other:4")), "other:4") == ["x+"]


GENES = {
    "a.bed": "track name=x\nchr6\t102\t106\tC4 A\t0\t-\nchr6\t0\t100\tbefore\nchr7\t102\t106\n",
    "a.gtf": '6\tx\tgene\t103\t106\t.\t-\t.\tgene_id "G1.2"; gene_name "C4 A";\n',
    "b.gtf": '6\tx\texon\t103\t106\t.\t-\t.\tgene_id "G1"; transcript_id "t"; gene_name "C4 A";\n',
    "a.gff3": "##gff-version 3\nchr6\tx\tgene\t103\t106\t.\t-\t.\tID=G1;Name=C4%20A\n",
}


@pytest.mark.parametrize("name", GENES)
def test_genes_are_placed_on_the_reference(name):
    reference = choose_reference(graph_with("W s 0 chr6 100 108 >a>b>d"))
    genes = placed_genes(read_gene_spans(Source.from_bytes(GENES[name].encode(), name)), reference)
    assert [(g.name, g.region, g.strand) for g in genes] == [
        ("C4 A", Region("s#0#chr6", 103, 106), "-")
    ]
    assert genes_called(genes, "c4 a ") == genes and not genes_called(genes, "C4")
    assert name == "a.bed" or genes_called(genes, "G1") == genes


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("chr6\t1\t5\nchr6\t9\n", "line 2: the line has 2 of 3"),
        ("chr6 9 5\n", "from 9 to 5"),
        ("#\n", "no genes"),
    ],
)
def test_a_bad_gene_file_is_refused_with_its_line(text, cause):
    with pytest.raises(InputError, match=cause):
        read_gene_spans(Source.from_bytes(text.encode(), "x.bed"))


def test_a_single_link_lies_between_the_same_two_bases_on_both_strands():
    graph = graph_with("S e GG\nL d + e + 0M\nW s 0 chr6 100 110 >a>b>d>e")
    sites = find_sites(graph, choose_reference(graph))
    # d ends at base 108, and e begins at 109.
    for ends in ("d+", "e+"), ("e-", "d-"):
        assert sites.region_between(*map(graph.vertex, ends)) == ("s#0#chr6", 109, 108)


def test_one_base_on_the_reference_places_a_gene():
    reference = choose_reference(graph_with("W s 0 chr6 100 108 >a>b>d"))
    bed = b"chr6 90 100 before\nchr6 90 101 first\nchr6 107 120 last\nchr6 108 120 after\n"
    genes = placed_genes(read_gene_spans(Source.from_bytes(bed, "a.bed")), reference)
    assert [gene.name for gene in genes] == ["first", "last"]
