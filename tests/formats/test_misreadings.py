"""Files of other programs that could be misread without a word."""

import json
from pathlib import Path

import pytest

from bubbles.core.errors import InputError
from bubbles.formats import source
from bubbles.formats.report import Kind
from tests.formats.helpers import arcs, read, warnings

FILES = Path(__file__).parents[1] / "diagnosis" / "files"
GRAPHML = (
    '<graphml><key id="k" attr.name="kind"/><graph edgedefault="directed"><node id="a"/>'
    '<node id="b"/><edge source="a" target="b"><data key="k">x</data></edge>'
    '<edge source="a" target="b"><data key="k">y</data></edge></graph></graphml>'
)
PARALLEL = {
    "g.txt": "a b 1\na b 2\n",
    "arrows.txt": "a -> b [x]\na -> b [y]\n",
    "g.csv": "source,target,label\na,b,x\na,b,y\n",
    "g.sif": "a binds b\na blocks b\n",
    "g.dot": "digraph { a -> b [color=red]; a -> b }",
    "g.graphml": GRAPHML,
    "g.gml": 'graph [directed 1 node [id 0 label "a"] node [id 1 label "b"]'
    " edge [source 0 target 1 key 0] edge [source 0 target 1 key 1]]",
    "g.json": '[["a", "b", {"key": 0}], ["a", "b", {"key": 1}]]',
}


def bubbles_in(cli, name, *options):
    return int(cli("enumerate", FILES / name, "--count", *options).out)


@pytest.mark.parametrize("name", PARALLEL)
@pytest.mark.parametrize("lean", [False, True])
def test_parallel_arcs_that_differ_are_named_and_can_be_split(name, lean, kernel_mode):
    assert "--parallel-arcs split" in warnings(read(PARALLEL[name], name, lean=lean))
    reading = read(PARALLEL[name], name, lean=lean, parallel_arcs="split")
    middles = "a>b:1", "a>b:2"
    assert arcs(reading) == [*(("a", v) for v in middles), *((v, "b") for v in middles)]
    assert warnings(reading) == ""


@pytest.mark.parametrize(
    "text",
    [
        "a b\na b\n",
        "a b 1\na b 1.0\n",
        ",source,target\n0,a,b\n1,a,b\n",
        "strict digraph { a -> b [color=red]; a -> b }",
    ],
)
def test_plain_repeats_raise_no_doubt(text):
    assert warnings(read(text)) == ""


@pytest.mark.parametrize("row", ["{} {} {}\n", "{},{},w{}\n", "{} -> {} [{}]\n"])
@pytest.mark.parametrize("lean", [False, True])
def test_parallel_arcs_that_differ_are_found_far_down_a_table(row, lean, kernel_mode, monkeypatch):
    monkeypatch.setattr(source, "CHUNK_BYTES", 4096)
    chain = "".join(row.format(n, n + 1, 1) for n in range(600))
    text = chain + "\n" * 20_400 + row.format(3, 4, 1) + row.format(500, 501, 2)
    [note] = read(text, lean=lean).report.notes.of(Kind.PARALLEL_ARCS)
    assert (note.line, note.vertices) == (21_002, ("500", "501"))


def test_flyes_contigs_become_the_legs_of_a_bubble(cli):
    assert bubbles_in(cli, "flye_parallel.gv") == 0
    out = cli(
        "enumerate", FILES / "flye_parallel.gv", "--parallel-arcs", "split", "--format", "jsonl"
    ).out
    assert json.loads(out)["legs"] == [["1", "id 2", "2"], ["1", "id 3", "2"]]


def test_a_split_keeps_weights_paths_and_names_apart():
    edges = [{"source": "a", "target": "b", "weight": w, "label": "b"} for w in (1, 2)]
    text = json.dumps(
        {"graph": {"paths": {"p": ["a", "b"]}}, "nodes": ["a", "b", "a>b:1"], "edges": edges}
    )
    graph = read(text, parallel_arcs="split").graph
    assert graph.names_of(graph.paths["p"]) == ["a", "a>b:2", "b"]
    assert graph.arc_data["weight"].tolist() == [1, 2, 1, 2]


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ((FILES / "sga.asqg").read_text(), "ASQG"),
        ((FILES / "weighted.lgl").read_text(), "LGL"),
        ((FILES / "velvet.LastGraph").read_text(), "LastGraph"),
        ("r1\t6\t0\t6\t+\t>s2>s3\t12\t2\t8\t6\t6\t60\tcg:Z:6M\n", "GAF"),
        ("r1\t6\t0\t6\t-\tchr1\t12\t2\t8\t6\t6\t60\n", "PAF"),
        ("r1\t6\t*\t*\t*\t*\t*\t*\t*\t*\t*\t255\n", "GAF"),
        ("##fileformat=VCFv4.2\n#CHROM\tPOS\n", "VCF"),
        ("chr1\t5\t>1>4\tA\tC\t60\t.\tAT=>1\n", "VCF"),
        ("chr1\t5\t9\t4\t2\t0\t1\t4\t-1\t-1\t-1\ts1,s2,s3\tA\tACGT\n", "gfatools"),
        ("@HD\tVN:1.6\n", "SAM"),
        ("s1\t1\t90\t1\tW\tc1\t1\t90\t+\n", "AGP"),
        ("chr1\t100\t200\nchr1\t300\t400\n", "BED"),
        ("NODE_1_length_90_cov_2.5\n12+,7-\n", "SPAdes"),
        ("#seq_name\tlength\ncontig_1\t900\t30\tY\tN\t1\t*\t1\n", "Flye"),
        ("Name,Colour\n1,red\n", "Bandage"),
        ("c a graph\np edge 2 1\ne 1 2\n", "DIMACS"),
    ],
)
def test_other_files_are_refused_by_name(text, name):
    with pytest.raises(InputError, match=name):
        read(text)


def test_columns_read_such_a_table_and_comments_make_no_lgl():
    paf = "r1\t6\t0\t6\t-\tr2\t12\t2\t8\t6\t6\t60\n"
    assert arcs(read(paf, columns=("1", "6"))) == [("r1", "r2")]
    assert arcs(read("# edges\n1 2\n# more\n2 3\n")) == [("1", "2"), ("2", "3")]


def test_blanks_for_a_tab_are_no_cut(cli):
    said = cli("superbubbles", FILES / "last_line_spaces.gfa").err
    assert "line 5: blanks stand where a tab should" in said and "cut off" not in said


def test_both_strands_are_paired_or_the_option_is_named(cli):
    assert cli("superbubbles", FILES / "abyss.dot", "--count") == (0, "1\n", "")
    graph = read((FILES / "abyss.dot").read_text()).graph
    assert (graph.vertex_data["length"][0], set(graph.arc_data["overlap"])) == (14, {6})
    assert "--doubled" in warnings(read("a+ b-\nb+ a-\n"))
    assert read("a+ b-\nb+ a-\n", doubled=True).graph.mirror.tolist() == [3, 2, 1, 0]
    assert warnings(read("a+ b-\nb+ a-\n", doubled=False)) == warnings(read("a+ b-\n")) == ""
    with pytest.raises(InputError, match="not doubled"):
        read("a+ b-\n", doubled=True)


def test_mbgs_coverage_and_an_overlap_of_two_lengths_are_read():
    graph = read((FILES / "mbg_ll.gfa").read_text()).graph
    assert graph.vertex_data["coverage"][::2].tolist() == [30, 28, 2, 30]
    text = (FILES / "colon.gfa").read_text()
    assert read(text).graph.arc_data["overlap"].tolist() == [3, 3]
    assert read(text.replace("3:3", "3:4")).graph.arc_data["overlap"].tolist() == [4, 3]


def test_a_contained_segment_makes_no_bubble(cli):
    assert bubbles_in(cli, "contained_gfa2.gfa") == bubbles_in(cli, "contained_gfa1.gfa") == 0


def test_matrix_market_values_are_weights_and_zeros_no_arcs(cli):
    assert bubbles_in(cli, "zero_exp.mtx") == 0
    assert cli("convert", FILES / "weights.mtx", "-").out.endswith("1 2 10\n2 3 0.5\n1 3 7\n")


def test_graphology_says_which_edges_are_undirected():
    text = (FILES / "graphology.json").read_text()
    mixed = text.replace('"undirected"', '"mixed"')
    for undirected in text, mixed.replace('"key":"e2"', '"undirected":true'):
        with pytest.raises(InputError, match="--undirected"):
            read(undirected)
    assert read(mixed).graph.arc_data["weight"][0] == 2


def test_events_says_that_its_limits_hide_bubbles_of_a_graph_without_overlaps(cli):
    status, out, said = cli(
        "events", FILES / "sv_events.gfa", "--count", "--parallel-arcs", "split"
    )
    assert (status, out) == (0, "1\n")
    assert "length limits leave out" in said and "`bubbles sites`" in said


def test_a_no_break_space_ends_a_keyword_of_dot():
    assert list(read("digraph { node\xa0[shape=box]; a -> b }").graph.names) == ["a", "b"]


def test_compressed_walks_are_not_passed_over_in_silence(kernel_mode):
    graph = "S\ta\tA\nS\tb\tC\nL\ta\t+\tb\t+\t0M\nQ\tq\t>a>b\n"
    assert "compressed walks" in warnings(read(graph + "Z\ts\t1\tc\t0\t2\t>q\n", "g.gfa"))
    assert warnings(read(graph + "Z\tanother\tuse\n", "g.gfa")) == ""


@pytest.mark.parametrize("name", ["a.tgf", "upload"])
def test_tgf_is_not_taken_for_an_edge_list(name):
    reading = read("1 First\n2 Second\n3 Third\n#\n1 2\n2 3 a label\n1 3\n", name)
    assert arcs(reading) == [("1", "2"), ("1", "3"), ("2", "3")] and not warnings(reading)


@pytest.mark.parametrize(
    ("name", "text", "title"),
    [
        ("genome.fa.fai", "a\t1000\t6\t100\t101\n", "the index of a FASTA file"),
        (
            "upload",
            "chr1\t1000\t6\t60\t61\nchr2\t2000\t1030\t60\t61\n",
            "the index of a FASTA file",
        ),
        ("upload", "chr1\t248956422\nchr2\t242193529\n", "the chromosomes' lengths"),
    ],
)
def test_the_tables_beside_a_genome_are_no_edge_lists(name, text, title):
    with pytest.raises(InputError, match=title):
        read(text, name)
    assert arcs(read(text, name, columns=("1", "2")))
