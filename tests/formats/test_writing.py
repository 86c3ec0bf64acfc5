import csv
import io
import json
import random
from itertools import pairwise

import networkx as nx
import numpy as np
import pygraphviz
import pytest

from bubbles import formats
from bubbles.algorithms.superbubbles.scan import find_superbubbles
from bubbles.api.graphs import read_graph, write_graph
from bubbles.core.bubble import Bubble
from bubbles.core.errors import BubblesError
from bubbles.core.graph import Graph
from bubbles.formats.registry import WRITABLE
from bubbles.formats.sequence_graphs.bandage import colour_csv
from bubbles.formats.sequence_graphs.fasta import legs_fasta
from tests.formats.helpers import DIAMOND, arcs, read, tabbed, warnings
from tests.graphs import parse, random_doubled_graphs, random_graphs

EXACT = [name for name in WRITABLE if name != "gfa"]
ODD_NAMES = [
    *["007", "7", "0", "1", "NA", "source", "target", "from", "to", "S", "L", "H", "graph"],
    *["node", "digraph", "sep=;", "a:", "vertex:", "é", "👩‍🎨", "FF"],
    *["New York", " lead", "trail ", "a,b", "a;b", "a\tb", "a\nb", "a|b", "a->b", "--", "-", ","],
    *['"', 'a"b', '"a"', "'a'", "#a", "# vertex: x", "%", "//", "{}", "{'a': 1}", "[", "(", "```"],
    *["=1+1", "<b>&amp;", "a\\", "\\n", '\\"', "a\\\\", ">x", "@x", "*", "“a”", "\u2028", "\x85"],
]
GFA = tabbed("""
    S s AAC DP:f:1.25
    S a CG
    S b * LN:i:7
    S t GTT
    L s + a + 1M
    L s + b - 3M1I
    L a + t + 1M
    L b - t + *
    L t + t - 0M
    P walk s+,a+,t+ *
""")


def again(graph, format_name):
    reading = read(formats.to_bytes(graph, format_name))
    return reading.graph, warnings(reading)


def shape(graph):
    return list(graph.names), arcs(graph), None if graph.mirror is None else graph.mirror.tolist()


@pytest.mark.parametrize("format_name", EXACT)
def test_round_trip_keeps_order_and_isolated_vertices(format_name):
    for graph in [*random_graphs(150), *random_doubled_graphs(30)]:
        assert shape(again(graph, format_name)[0]) == shape(graph)
        assert formats.losses(graph, format_name) == []


@pytest.mark.parametrize("format_name", EXACT)
def test_round_trip_keeps_odd_names(format_name):
    rng = random.Random(1)
    pairs = [pair for name in ODD_NAMES for pair in ([(name, "x")], [("x", name)])]
    chains = ([rng.sample(ODD_NAMES, 2) for _ in range(rng.randint(1, 4))] for _ in range(200))
    graphs = [Graph.from_arcs(given) for given in [*pairs, *chains, [("source", "target")]]]
    for graph in [*graphs, Graph.from_arcs([], ODD_NAMES)]:
        assert shape(again(graph, format_name)[0]) == shape(graph)
        assert formats.losses(graph, format_name) == []


@pytest.mark.parametrize("format_name", WRITABLE)
def test_own_files_raise_no_doubt(format_name):
    for graph in [*random_graphs(150), Graph.from_arcs([("node1", "node2"), ("a", "b")])]:
        assert again(graph, format_name)[1] == ""


def test_gfa_round_trip_is_exact():
    for graph in [read(GFA).graph, *(again(g, "gfa")[0] for g in random_doubled_graphs(50))]:
        assert again(graph, "gfa")[0].fingerprint == graph.fingerprint
        assert formats.losses(graph, "gfa") == []


@pytest.mark.parametrize("format_name", ["dot", "graphml", "json"])
def test_documents_hold_a_sequence_graph(format_name):
    graph = read(GFA).graph
    held = formats.to_bytes(again(graph, format_name)[0], "gfa").decode()
    whole = "H\tVN:Z:1.0\n" + GFA
    lost = formats.losses(graph, format_name)
    assert held == (whole if format_name == "json" else whole[: whole.index("P\t")])
    assert ["paths" in loss for loss in lost] == [True] * (format_name != "json")


def test_losses_are_said():
    assert "sequence, length, coverage, overlap" in formats.losses(read(GFA).graph, "edges")[0]
    plain = Graph.from_arcs([("New York", "b")])
    assert arcs(again(plain, "gfa")[0]) == [("New%20York+", "b+"), ("b-", "New%20York-")]
    assert ["New%20York" in loss or "strands" in loss for loss in formats.losses(plain, "gfa")] == [
        True
    ] * 2
    for format_name in WRITABLE:
        control = Graph.from_arcs([("a\0", "a%00")])
        assert again(control, format_name)[0].arc_count > 0
        assert bool(formats.losses(control, format_name)) == (format_name != "json")


def test_other_programs_read_what_is_written():
    names = [name for name in ODD_NAMES if name not in ("a\\", "%") and '\\"' not in name]
    graph = Graph.from_arcs(pairwise(names))
    text = {name: formats.to_bytes(graph, name).decode() for name in EXACT}
    rows = [tuple(row) for row in csv.reader(io.StringIO(text["csv"])) if len(row) == 2]
    assert rows[-graph.arc_count :] == arcs(graph)
    assert list(nx.parse_graphml(text["graphml"]).edges) == arcs(graph)
    assert list(nx.node_link_graph(json.loads(text["json"]), edges="edges").edges) == arcs(graph)
    assert [tuple(edge) for edge in pygraphviz.AGraph(string=text["dot"]).edges()] == arcs(graph)


def test_edge_list_is_plain_where_it_can_be():
    assert formats.to_bytes(parse("s>a a>t"), "edges") == b"s a\na t\n"
    assert (
        formats.to_bytes(Graph.from_arcs(["sa"], "z"), "csv")
        == b"# vertex: z\nsource,target\ns,a\n"
    )


@pytest.mark.parametrize(
    "name", ["g.txt", "g.TSV", "g.csv.gz", "g.dot.xz", "g.graphml.bz2", "g.json.zst"]
)
def test_convert(cli, tmp_path, name):
    (tmp_path / "in").write_text("s b 1\ns a 2.5\nb t 3\na t 4\n")
    assert cli("convert", tmp_path / "in", tmp_path / name) == (0, "", "")
    graph, report = formats.read(tmp_path / name)
    assert (arcs(graph), graph.arc_data["weight"].tolist()) == (DIAMOND, [1, 2.5, 3, 4])
    assert (report.compression is None) == (name.count(".") == 1)


def test_convert_says_what_is_lost_and_spoils_nothing(cli, tmp_path):
    original, out = tmp_path / "g.gfa", tmp_path / "out.dot"
    original.write_text(GFA + "L\tt\t+\tx\t+\t0M\n")
    status, text, messages = cli("convert", original, "-")
    assert (status, "s+ a+" in text) == (0, True)
    assert "Warning: " in messages and "line 11" in messages and "sequence" in messages
    for target in original, tmp_path / "g.png", tmp_path / "g.gml":
        assert cli("convert", original, target).status == 1
    out.write_text("kept")
    assert cli("convert", original, out, "--input-format", "json").status == 1
    assert (out.read_text(), sorted(tmp_path.iterdir())) == ("kept", [original, out])


def test_api(tmp_path):
    path = tmp_path / "g.graphml"
    assert write_graph(nx.DiGraph(DIAMOND), path) == []
    assert list(read_graph(path).edges) == arcs(read_graph(path, networkx=False)) == DIAMOND
    path.write_text("a binds b\n")
    with pytest.warns(UserWarning, match="--columns"):
        read_graph(path)
    assert list(read_graph(path, columns=[1, 3]).edges) == [("a", "b")]


def test_legs_as_fasta():
    graph = read(
        tabbed("S s AAC\nS a CG\nS t GTT\nS x *\nL s + a + 1M\nL a + t + 1M\nL s + t + 0M")
    ).graph
    assert legs_fasta(graph, Bubble([0, 2, 4], [0, 4])) == (
        ">leg_1 length=6 path=s+,a+,t+\nAACGTT\n>leg_2 length=6 path=s+,t+\nAACGTT\n"
    )
    assert "\nAACGTT\n" in legs_fasta(graph, Bubble([5, 3, 1], [5, 1]))
    with pytest.raises(BubblesError, match="'x\\+' has no sequence"):
        legs_fasta(graph, Bubble([0, 6, 4], [0, 4]))


@pytest.mark.parametrize("both_strands", [False, True])
def test_bandage_colours_each_segment_by_its_innermost_superbubble(both_strands):
    nested = parse("s>a s>t a>b a>c b>d c>d d>t x>x")
    graph = again(nested, "gfa")[0]
    found = find_superbubbles(graph, both_strands=both_strands)
    rows = list(csv.DictReader(io.StringIO(colour_csv(graph, found))))
    assert sorted(row["Name"] for row in rows) == list("abcdst")
    colour = {row["Name"]: row["Colour"] for row in rows}
    assert colour["b"] == colour["c"] != colour["s"]
    assert np.unique([row["Depth"] for row in rows]).tolist() == ["0", "1"]


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (GFA + "J\ts\t+\tt\t+\t5\n", "1 line"),
        (GFA + "S\tx\t*\tSN:Z:chr1\n", "'SN'"),
        ("digraph { a -> b [color=red, weight=2] }", "'color'"),
    ],
)
def test_convert_says_what_reading_left_out(cli, tmp_path, text, said):
    (tmp_path / "in").write_text(text)
    assert said in cli("convert", tmp_path / "in", tmp_path / "out.json").err


def test_format_is_also_known_by_its_suffix(cli, tmp_path):
    (tmp_path / "in").write_text("a b\n")
    assert cli("convert", tmp_path / "in", "-", "--input-format", "Edge-List").out == "a b\n"
    assert "gfa, " in cli("convert", tmp_path / "in", "-", "--input-format", "png").err


def test_an_edge_list_of_both_strands_declares_no_vertex_that_its_arcs_bring_in_order():
    graph = read("S\ta\tA\nS\tb\tC\nL\ta\t+\tb\t+\t0M\n").graph
    stream = io.BytesIO()
    formats.write(graph, stream, "edges")
    assert stream.getvalue().decode().splitlines()[1:] == [
        "# vertex: a+",
        "# vertex: a-",
        "a+ b+",
        "b- a-",
    ]
