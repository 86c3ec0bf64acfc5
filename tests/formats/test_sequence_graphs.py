import gzip
import random

import pytest

from bubbles import formats
from bubbles.core.errors import InputError
from bubbles.formats.sequence_graphs.fasta import spell
from tests.formats.helpers import arcs, notes, read, tabbed, warnings

GFA = tabbed("""
    H VN:Z:1.1
    S 1 ACGT DP:f:2.5 xx:Z:other
    S 2 * LN:i:10 RC:i:30
    S 3 AAC SN:Z:chr1 SO:i:0 SR:i:0
    L 1 + 2 + 0M
    L 1 + 3 - 2M
    P p 1+,3- *
    W me 1 chr1 5 9 <2<1
""")
ARCS = [("1+", "2+"), ("1+", "3-"), ("2-", "1-"), ("3+", "1-")]


def paths(graph):
    return {name: " ".join(graph.names_of(path)) for name, path in graph.paths.items()}


def test_gfa():
    graph, report = read(GFA)
    assert arcs(graph) == ARCS
    assert graph.mirror.tolist() == [1, 0, 3, 2, 5, 4]
    assert list(graph.vertex_data["sequence"]) == ["ACGT", "ACGT", "", "", "AAC", "GTT"]
    assert graph.vertex_data["length"][::2].tolist() == [4, 10, 3]
    assert graph.vertex_data["coverage"][:4:2].tolist() == [2.5, 3]
    assert paths(graph) == {"p": "1+ 3-", "me#1#chr1:5-9": "2- 1-"}
    assert spell(graph, graph.paths["p"].tolist()) == "ACGTT"
    assert (report.arc_lines.tolist(), report.vertex_lines[::2].tolist()) == (
        [5, 6, 5, 6],
        [2, 3, 4],
    )
    assert (report.path_lines["p"], list(report.notes)) == (7, [])


def test_gfa_as_it_comes():
    variants = [GFA.replace("\n", "\t\n"), GFA.replace("\t", " "), GFA.replace("\t", "    ")]
    variants += ["# c\n\nA\tx\t0\n" + GFA, GFA.replace("\t0M", ""), GFA.replace("\n", " \n")]
    lines = GFA.splitlines(True)
    variants += ["".join(random.Random(seed).sample(lines, len(lines))) for seed in range(30)]
    for text in variants:
        reading = read(text)
        assert (sorted(arcs(reading)), warnings(reading)) == (ARCS, ""), text
        assert paths(reading.graph) == paths(read(GFA).graph)


@pytest.mark.parametrize(
    ("line", "kind"),
    [
        ("L 1 + 9 + 0M", "missing-segment"),
        ("S 1 GGG", "repeated-segment"),
        ("L 1 + 2 + 0M", "repeated-arc"),
        ("P q 1+,9+ *", "path-missing-segment"),
        ("P q 2+,3+ *", "path-missing-link"),
        ("P p 1+ *", "repeated-path"),
        ("S 4 ACGT LN:i:9", "length-mismatch"),
        ("J 2 + 3 + 100", "left-out"),
        ("G g 1+ + 9 *", "left-out"),
        ("C 1 + 3 + 0 3M", "left-out"),
        ("l 2 + 3 + 0M", "unread"),
        ("L 2 + 3 + OM", "unread"),
        ("P q 1+,2+;3+ *", "understood"),
    ],
)
def test_gfa_faults_are_noted_with_their_line(line, kind):
    assert notes(read(GFA + tabbed(line))) == [(kind, 9)]


def test_link_given_from_both_strands_is_no_repeat():
    reading = read(GFA + tabbed("L 2 - 1 - 0M"))
    assert (arcs(reading), notes(reading)) == (ARCS, [("missing-mirror", 6)])


@pytest.mark.parametrize(
    "line", ["S 4", "L 1 + 2", "L 1 x 2 + 0M", "P q 1+,2 *", "W a 1 c 0 1 1>2", "E * 1 2 0 0 0 0 *"]
)
def test_malformed_gfa_line(line):
    with pytest.raises(InputError, match=r"line 9: .*It needs"):
        read(GFA + tabbed(line))
    assert notes(read(GFA + tabbed(line)[:-1], salvage=True)) == [("cut-off", 9)]


def test_overlap_with_a_gap_is_mirrored():
    graph = read(tabbed("S a *\nS b *\nL a + b + 3M1I2M")).graph
    assert graph.arc_data["overlap"].tolist() == [6, 5]
    assert list(graph.arc_data["cigar"]) == ["3M1I2M", "2M1D3M"]


def test_kmer_count_becomes_a_mean():
    graph = read(tabbed("S a ACGTA KC:i:12\nS b TAC KC:i:5\nL a + b + 2M")).graph
    assert graph.vertex_data["coverage"][::2].tolist() == [4, 5]


@pytest.mark.parametrize(
    ("edge", "expected"),
    [
        ("a+ b+ 7 10$ 0 3", [("a+", "b+"), ("b-", "a-")]),
        ("a+ b+ 7 10 0 3", [("a+", "b+"), ("b-", "a-")]),
        ("a+ b- 7 10$ 5 8$", [("a+", "b-"), ("b+", "a-")]),
        ("a- b+ 0 3 0 3", [("a-", "b+"), ("b-", "a+")]),
        ("a+ b+ 0 3 5 8$", [("a-", "b-"), ("b+", "a+")]),
        ("a+ b+ 1 9 0 8$", []),
        ("a+ b+ 7 10$ 5 8$", []),
    ],
)
def test_gfa2_edge_takes_its_direction_from_its_positions(edge, expected):
    reading = read(tabbed(f"E * {edge} *\nS a 10 *\nS b 8 *"))
    assert arcs(reading) == expected
    assert (("left-out", 1) in notes(reading)) == (not expected)


def test_gfa2_groups_and_gaps():
    text = tabbed("S a 4 *\nS b 4 *\nS c 4 *\nE e a+ b+ 4$ 4$ 0 0 *\nG * b+ c+ 9 *")
    reading = read(text + "O\tback\tp-\nO\tp\ta+ e+ b+\nO\tfar\te+ c+\nO\tloop\tloop+\n")
    assert paths(reading.graph) == {"p": "a+ b+", "back": "b- a-", "far_1": "a+ b+", "far_2": "c+"}
    assert notes(reading) == [("unread", 9), ("left-out", 5), ("understood", 8)]


def test_gfa2_trace_of_one_number_is_no_cigar():
    graph = read(tabbed("S a 9 *\nS b 9 *\nE * a+ b+ 5 9$ 0 3 3")).graph
    assert (graph.arc_data["overlap"].tolist(), list(graph.arc_data["cigar"])) == (
        [3, 4],
        ["*"] * 2,
    )


def test_gfa2_path_that_names_its_gap_with_no_sign():
    reading = read(tabbed("S a 4 *\nS b 4 *\nG g a+ b+ 9") + "O\tp\ta+ g b+\ta remark\n")
    assert (paths(reading.graph), warnings(reading)) == ({"p_1": "a+", "p_2": "b+"}, "")


def test_fastg():
    one, two = "NODE_1_length_6_cov_2.5", "NODE_12_length_5_cov_7"
    reading = read(f">{one}:{two}';\nAAC\nCGT\n>{one}';\nACGGTT\n>{two}';\nCGTCC\n")
    graph = reading.graph
    assert arcs(graph) == [("1+", "12-"), ("12+", "1-")]
    assert (spell(graph, [0, 3]), graph.facts) == ("AACCGTCC", {"k": 4})
    assert graph.vertex_data["coverage"].tolist() == [2.5, 2.5, 7, 7]
    assert notes(reading) == [("missing-mirror", 1)]


def test_fastg_with_its_frame_and_properties():
    reading = read(
        "#FASTG:begin;\n>x:y[a=1],z':b=2;\nAC[1:alt|A,T]G\n>y;\nTT\n>z;\nGG\n#FASTG:end;\n"
    )
    assert arcs(reading)[:2] == [("x+", "y+"), ("x+", "z-")]
    assert "brackets" in warnings(reading)


@pytest.mark.parametrize(
    "record",
    [
        ">a:\n  b, # the first\n  c';\nAC\nG",
        ">a:b,c';A C G # a comment",
        ">a:b,c'\nACG",
        '>a:b[x="]"],c\':note="x;y:>";\nACG',
        ">a:b,c';\nAC[2:digraph:path=(x)|\n>x:y;\nAC[1:alt|C,T]\n>y;\nA]G",
    ],
)
def test_fastg_in_free_form(record):
    graph = read(f"#FASTG:begin;\n{record}\n>b:start=1,end=2;\nT\n>c;\nT\n").graph
    assert sorted(arcs(graph)) == [("a+", "b+"), ("a+", "c-"), ("b-", "a-"), ("c+", "a-")]
    assert list(graph.vertex_data["sequence"])[::2] == ["ACG", "T", "T"]


def test_fastg_neighbours_of_the_other_strand_and_after_colons():
    assert sorted(arcs(read(">a:~b;\nA\n>b;\nC\n"))) == [("a-", "b+"), ("b-", "a+")]
    old = read(">NODE_1:NODE_2:NODE_3';\nA\n>NODE_2;\nC\n>NODE_3;\nG\n")
    assert arcs(old)[:2] == [("1+", "2+"), ("1+", "3-")]


def test_reads_with_semicolons_are_no_fastg():
    with pytest.raises(InputError, match="sequences with no links"):
        read(">r1;size=2;\nACGT\n")


def test_bcalm():
    reading = read(">0 LN:i:5 KC:i:6 km:f:3.0 L:+:1:- \nAACCG\n>1 LN:i:5 L:-:7:+\nTACGG\n")
    assert arcs(reading)[0] == ("0+", "1-")
    assert (spell(reading.graph, [0, 3]), reading.graph.facts) == ("AACCGTA", {"k": 4})
    assert notes(reading) == [("missing-segment", 3), ("missing-mirror", 1), ("missing-mirror", 3)]


KISSPLICE = {
    "x.nodes.gz": gzip.compress(b"0\tAACCG\n1\tTACGG\n2\tTTTTT\n"),
    "x.abundance": b"2.0\n3.5\n4\n",
}
LINKS = b"0\t1\tFR\n1\t0\tFR\n"


def test_gfa_says_that_it_forgets_a_coverage_filter():
    for name, is_filtered in ("x.edges", False), ("x_C0.05.edges", True):
        graph = formats.read_bytes(LINKS, name, companions=KISSPLICE).graph
        assert ("filtered again" in " ".join(formats.losses(graph, "gfa"))) == is_filtered


def test_kissplice_finds_its_companions(tmp_path):
    for name, content in {**KISSPLICE, "x_C0.05.edges": LINKS}.items():
        (tmp_path / name).write_bytes(content)
    uploaded = formats.read_bytes(LINKS, "x_C0.05.edges", companions=KISSPLICE)
    for graph, report in uploaded, formats.read(tmp_path / "x_C0.05.edges"):
        assert (graph.vertex_count, graph.facts) == (6, {"k": 4, "filtered": 0.05})
        assert graph.vertex_data["coverage"][::2].tolist() == [2, 3.5, 4]
        assert (spell(graph, [0, 3]), list(report.notes)) == ("AACCGTA", [])


def test_kissplice_with_companions_missing_or_wrong():
    assert "x.nodes was not found" in warnings(read(LINKS, "x.edges"))
    with pytest.raises(InputError, match=r"x\.abundance: there are 1 counts for 3"):
        formats.read_bytes(LINKS, "x.edges", companions=KISSPLICE | {"x.abundance": b"1\n"})


@pytest.mark.parametrize(
    ("text", "advice"),
    [
        (">read\nACGT\n", "bubbles events"),
        ("@read\nACGT\n+\nIIII\n", "bubbles events"),
        ("chr1\t1000\t2000\t1\t1\t0\t5\t0\t30\n", "bubbles events"),
        ("<!DOCTYPE html>\n<html>", "raw file"),
        ("*Vertices 2\n", "GraphML"),
    ],
)
def test_file_with_no_graph_gets_advice(text, advice):
    with pytest.raises(InputError, match=advice):
        read(text)


@pytest.mark.parametrize("run", ["abi1_k41", "cdna_chr9_k41", "cdna_gencode28_k41"])
def test_kissplice_and_bcalm_agree_on_real_runs(data, run):
    one = formats.read(data / "kissplice" / run / "graph.edges.gz").graph
    other = formats.read(data / "kissplice" / run / "bcalm.unitigs.fa.gz").graph
    assert one.facts == other.facts == {"k": 41}
    assert sorted(arcs(one)) == sorted(arcs(other))
    assert list(one.vertex_data["sequence"]) == list(other.vertex_data["sequence"])


def test_real_graphs_read_without_a_warning(data):
    files = [file for file in (data / "graphs").iterdir() if file.suffix != ".tsv"]
    assert files
    assert {file.name: said for file in files if (said := warnings(formats.read(file)))} == {}


def test_gfa_that_starts_with_a_very_long_path():
    reading = read("P\tp\t" + "1+," * 40_000 + "1+\t*\nS\t1\tA\nL\t1\t+\t1\t+\t0M\n")
    assert len(reading.graph.paths["p"]) == 40_001


def test_a_gfa2_edge_from_its_second_segment_has_its_alignment_turned():
    # The last 6 bases of b are the first 5 of a, with one more after the third.
    graph = read(tabbed("S a 10 *\nS b 8 *\nE * a+ b+ 0 5 2 8$ 3M1I2M")).graph
    assert dict(zip(arcs(graph), graph.arc_data["cigar"], strict=True)) == {
        ("b+", "a+"): "3M1D2M",
        ("a-", "b-"): "2M1I3M",
    }
