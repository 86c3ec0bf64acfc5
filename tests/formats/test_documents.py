import json

import networkx as nx
import pygraphviz
import pytest

from bubbles.core.errors import InputError, LimitError
from tests.formats.helpers import DIAMOND, arcs, notes, read, warnings

GRAPH = nx.DiGraph()
GRAPH.add_weighted_edges_from((*arc, 1.5) for arc in [*DIAMOND, ("t", 'é & "x"')])
GRAPH.add_node("007")
WRITERS = {
    "graphml": lambda graph: "\n".join(nx.generate_graphml(graph)),
    "gml": lambda graph: "\n".join(nx.generate_gml(graph)),
    "dot": lambda graph: nx.nx_agraph.to_agraph(graph).to_string(),
    "edges": lambda graph: json.dumps(nx.node_link_data(graph, edges="edges")),
    "links": lambda graph: json.dumps(nx.node_link_data(graph, edges="links"), indent=2),
    "adjacency": lambda graph: json.dumps(nx.adjacency_data(graph)),
    "cytoscape": lambda graph: json.dumps(nx.cytoscape_data(graph)),
}


@pytest.mark.parametrize("writer", WRITERS)
def test_files_of_networkx(writer):
    reading = read(WRITERS[writer](GRAPH))
    assert (set(reading.graph.names), set(arcs(reading))) == (set(GRAPH), set(GRAPH.edges))
    assert reading.graph.arc_data["weight"].tolist() == [1.5] * 5
    assert warnings(reading) == ""


@pytest.mark.parametrize("writer", WRITERS)
def test_undirected_needs_the_option(writer):
    text = WRITERS[writer](nx.Graph([("a", "b")]))
    with pytest.raises(InputError, match="--undirected"):
        read(text)
    assert arcs(read(text, undirected="both")) == [("a", "b"), ("b", "a")]


@pytest.mark.parametrize("writer", WRITERS)
def test_cut_off_document_is_refused(writer):
    text = WRITERS[writer](GRAPH)
    with pytest.raises(InputError, match=r"line \d+: .*(cut off|never closed)"):
        read(text[: len(text) * 3 // 4])


@pytest.mark.parametrize(
    "text",
    [
        "digraph { a -> b -> c; a -> c }",
        'STRICT DiGraph "my graph" { NODE [a=b] rankdir=LR; a->b[label="x -> y"][color=red]; }',
        "/* top */ digraph G { // one\n a -> b /* c -> d */\n# 3\n}",
        "digraph { {a b} -> {c; d} -> e; subgraph s { f -> g } h -> subgraph s { i } }",
        "digraph { subgraph cluster { subgraph { a } b } -> c; x, y -> z }",
        'digraph { a:p:n -> b:s; "a" -> "c" + "d"; "q\\"r" -> "long\\\nname"; "x\\\\" -> "\\n" }',
        "digraph { <a<b>c</b>> -> é; -1.5 -> .5; 007 -> 7; _x -> nodes [label=<<i>y</i>>] }",
    ],
)
def test_dot_agrees_with_graphviz(text):
    theirs, ours = pygraphviz.AGraph(string=text), read(text)
    assert list(ours.graph.names) == theirs.nodes()
    assert set(arcs(ours)) == {(tail, head) for tail, head in theirs.edges()}


def test_dot_keeps_lines_and_the_order_of_successors():
    reading = read("digraph {\n a; b; s\n s -> b\n s -> a [dir=back]\n}\ndigraph {}")
    assert (arcs(reading), reading.report.arc_lines.tolist()) == ([("s", "b"), ("s", "a")], [3, 4])
    assert notes(reading) == [("unread", 4), ("unread", 6)]


def test_dot_defaults_hold_for_what_follows_in_their_block():
    text = """digraph { a -> b; edge [weight=2, color=red]; node [length=5]
        { edge [weight=3]; node [length=7]; b -> c } c -> d; d -> a [weight=4] }"""
    theirs, (graph, report) = pygraphviz.AGraph(string=text), read(text)
    assert graph.arc_data["weight"].tolist()[1:] == [3, 2, 4]
    assert [edge.attr["weight"] for edge in theirs.edges()] == ["", "3", "2", "4"]
    assert graph.vertex_data["length"].tolist() == [0, 0, 7, 5]
    assert report.notes.unread_fields == {"color"}


def graphml(body, keys=""):
    return f'<graphml>{keys}\n<graph edgedefault="directed">\n{body}\n</graph></graphml>'


def test_graphml_nesting_defaults_and_faults():
    keys = '<key id="w" for="edge" attr.name="weight"><default>2</default></key>'
    body = """<edge source="a" target="b"/>
        <node id="a"><graph><node id="b"/></graph></node>
        <node id="a"/>
        <edge source="b" target="c"><data key="w">3</data></edge>
        <hyperedge/>"""
    reading = read(graphml(body, keys))
    assert arcs(reading) == [("a", "b"), ("b", "c")]
    assert reading.graph.arc_data["weight"].tolist() == [2, 3]
    assert notes(reading) == [("missing-segment", 6), ("repeated-segment", 5), ("unread", 7)]


def test_graphml_names_behind_serial_ids():
    nodes = "".join(f'<node id="n{n}"><data key="k">{v}</data></node>' for n, v in enumerate("éb"))
    text = graphml(nodes + '<edge source="n0" target="n1"/>', '<key id="k" attr.name="name"/>')
    prolog = '<?xml version="1.0" encoding="ISO-8859-1"?>'
    reading = read((prolog + text).encode("latin-1"))
    assert (arcs(reading), warnings(reading)) == ([("é", "b")], "")


def test_graphml_as_cytoscape_and_yed_write_it():
    keys = '<key id="SUID" attr.name="SUID"/><key id="name"/><key id="w" attr.name="Weight"/>'
    nodes = "".join(
        f'<node id="6{n}"><data key="name">{v}</data></node>' for n, v in enumerate("ab")
    )
    edge = '<edge source="60" target="61" directed="True"><data key="w">2</data></edge>'
    graph = read(graphml(nodes + edge, keys)).graph
    assert (arcs(graph), graph.arc_data["weight"].tolist()) == ([("a", "b")], [2])
    labels = (
        '<y:NodeLabel hasText="false"/><y:NodeLabel>a<y:LabelModel> </y:LabelModel></y:NodeLabel>'
    )
    reading = read(graphml(f'<node id="n0"><data key="d">{labels}</data><locator/></node>'))
    assert (list(reading.graph.names), notes(reading)) == (["a"], [("unread", 3)])


def test_gml_as_ogdf_and_gephi_write_it():
    nodes = 'node [ id 1 label "a" ] node [ id 2 label "b" ] node [ label "alone" ]'
    graph = read(f"directed 1\ngraph [ {nodes} edge [ source 1 target 2 value 2.5 ] ]").graph
    assert (list(graph.names), arcs(graph)) == (["a", "b", "alone"], [("a", "b")])
    assert graph.arc_data["weight"].tolist() == [2.5]
    assert arcs(read(f"graph [ {nodes} edge [ source 2 target 1 directed 1 ] ]")) == [("b", "a")]


def test_gml_with_repeated_labels_keeps_its_ids():
    nodes = 'node [ id 1 label "x" ] node [ id 2 label "x" ]'
    text = f'Creator "me"\ngraph [ directed 1 {nodes} edge [ source 1 target 2 ] ]'
    assert arcs(read(text)) == [("1", "2")]


@pytest.mark.parametrize(
    "document",
    [
        {"s": ["b", "a"], "b": ["t"], "a": ["t"]},
        DIAMOND,
        [{"from": tail, "to": head} for tail, head in DIAMOND],
        {"nodes": list("sbat"), "edges": DIAMOND},
        {"graph": {"nodes": {v: {} for v in "sbat"}, "edges": DIAMOND}},
        {"nodes": [{"name": v} for v in "sbat"], "links": [[0, 1], [0, 2], [1, 3], [2, 3]]},
    ],
)
def test_other_json(document):
    assert arcs(read(json.dumps(document))) == DIAMOND


def test_json_matrix():
    assert arcs(read("[[0, 1, 1], [0, 0, 1], [0, 0, 0]]")) == [("0", "1"), ("0", "2"), ("1", "2")]


def test_json_numbers_keep_their_spelling():
    assert arcs(read("[[1.10, 12345678901234567890]]")) == [("1.10", "12345678901234567890")]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("digraph {\n a -- b }", "line 2: '--' stands where -> should"),
        ("digraph {\n\n 1a -> b }", "line 3: '1a' .*needs quotes"),
        (graphml('<edge source="a"/>'), "line 3: the edge has no target"),
        ('<?xml version="1.0"?><gexf/>', "not GraphML"),
        ("graph [\n edge [ source 1 ] ]", "line 2: the edge lacks an end"),
        ('{"title": "x"}', "holds no graph"),
        ('{"nodes": [], "edges": [{"source": null, "target": 1}]}', "cannot name a vertex"),
    ],
)
def test_faults(text, message):
    with pytest.raises(InputError, match=message):
        read(text)


@pytest.mark.parametrize(
    "text", ["digraph " + "{" * 300, "graph [" + " x [" * 300, "<graphml>" + "<x>" * 300, "[" * 300]
)
def test_limit_on_nesting(text):
    with pytest.raises(LimitError, match="BUBBLES_MAX_NESTING"):
        read(text)
