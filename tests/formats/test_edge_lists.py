import networkx as nx
import pandas as pd
import pytest

from bubbles.core.errors import InputError, OptionError
from tests.formats.helpers import DIAMOND, arcs, notes, read, warnings

DELIMITERS = [",", ";", "\t", " ", "|", ", ", " ; ", "   ", "->", " -> ", " → ", "\t->\t", " --> "]
ROWS = {
    "plain": "{t}{d}{h}",
    "quoted": '"{t}"{d}"{h}"',
    "single quotes": "'{t}'{d}'{h}'",
    "padded": "  {t}{d}{h}  ",
    "commented": "{t}{d}{h}  # an arc, or two",
    "spaced out": "{t}{d}{h}\n\n# note; more, yet\n",
}
TOPS = {
    "nothing": "",
    "count": "4\n",
    "comments": "# my graph\n% of today\n// again\n\n",
    "header": "source{d}target\n",
    "capitals": "FROM{d}To\n",
    "title": "My graph of today\nSource{d}Target\n",
    "word as title": "Diamond\n\nfrom{d}to\n",
    "long title": "By X, version 2; free\nArcs from source to target\nsource{d}target\n",
    "commented header": "# source{d}target\n",
}


@pytest.mark.parametrize("delimiter", DELIMITERS)
def test_ways_of_saving(delimiter):
    for top_name, top in TOPS.items():
        for row_name, row in ROWS.items():
            rows = "".join(row.format(t=t, h=h, d=delimiter) + "\n" for t, h in DIAMOND)
            reading = read(top.format(d=delimiter) + rows)
            assert (arcs(reading), warnings(reading)) == (DIAMOND, ""), (top_name, row_name)


@pytest.mark.parametrize(
    "text",
    [
        "target,source\nb,s\na,s\nt,b\nt,a",
        "weight;TO;note;From\n1,5;b;x y;s\n2;a;;s\n3;t;a, b;b\n4;t;;a",
        "# target source\nb s\na s\nt b\nt a",
        ",source,target\n0,s,b\n1,s,a\n2,b,t\n3,a,t",
        ",0,1\n0,s,b\n1,s,a\n2,b,t\n3,a,t",
        "0,s,b\n1,s,a\n2,b,t\n3,a,t",
        '"from" "to"\n"1" "s" "b"\n"2" "s" "a"\n"3" "b" "t"\n"4" "a" "t"',
        "first,second,strength\ns,b,1\ns,a,2\nb,t,1\na,t,3",
        "Title,,\n,,\nsource,target,\ns,b,\n,,\ns,a,\nb,t,\na,t,\n,,",
        ",,\n,source,target\n,s,b\n,s,a\n,b,t\n,a,t",
        "sep=;\nsource;target\ns;b\ns;a\nb;t\na;t",
        "source,target\ns,b\ns,a\nsource,target\nb,t\na,t",
        'source,target,note\ns,b,"two\nlines"\ns,a,"a ""quote"""\nb,t,\na,t,5"',
        "s b 1.5\ns a 2\nb t\na t 1e-3",
        "s,b,{'weight': 1, 'x': 2}\ns,a,{}\nb,t,{}\na,t,{}",
        "s b\ns\ta\nb  \t t\na\tt",
        "s b;\ns a;\nb t;\na t",
        "s\t\tb\ns\ta\nb\t\t\tt\na\tt",
        "s b\ns,a\nb -> t\na;t",
        "s -> b;\ns -> a [color=red];\nt <- b\na -> t 3",
        "Source,Target,Type\ns,b,Directed\ns,a,Directed\nb,t,Directed\na,t,Directed",
        "“s” “b”\ns\xa0a\nb t\na t",
    ],
)
def test_other_layouts(text):
    reading = read(text)
    assert (arcs(reading), warnings(reading)) == (DIAMOND, "")


def test_files_of_networkx_and_pandas():
    graph = nx.DiGraph()
    graph.add_weighted_edges_from((*arc, n + 0.5) for n, arc in enumerate(DIAMOND))
    frame = nx.to_pandas_edgelist(graph)
    texts = [frame.to_csv(), frame.to_csv(sep=";", decimal=",", index=False), frame.to_string()]
    texts += ["\n".join(nx.generate_edgelist(graph, data=data)) for data in (True, ["weight"])]
    for text in texts:
        reading = read(text)
        assert arcs(reading) == DIAMOND, text
        assert reading.graph.arc_data["weight"].tolist() == [0.5, 1.5, 2.5, 3.5]
    numbers = pd.DataFrame({"source": [5, 5, 7], "target": [7, 8, 8]})
    assert arcs(read(numbers.to_csv())) == [("5", "7"), ("5", "8"), ("7", "8")]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("007 7\nNA 7.0", [("007", "7"), ("NA", "7.0")]),
        (
            "New York,Los Angeles\nLos Angeles,Gene #1",
            [("New York", "Los Angeles"), ("Los Angeles", "Gene #1")],
        ),
        ("exon 1\texon 2\nexon 2\texon 3", [("exon 1", "exon 2"), ("exon 2", "exon 3")]),
        ("exon 1 -> exon 2\nexon 2 -> exon 3", [("exon 1", "exon 2"), ("exon 2", "exon 3")]),
        ("5'UTR a'\nhg#1#chr6 #tag", [("5'UTR", "a'"), ("hg#1#chr6", "#tag")]),
        ("1+ 2-\n2- 3+", [("1+", "2-"), ("2-", "3+")]),
        ("1-->2+\n2+->3-", [("1-", "2+"), ("2+", "3-")]),
        ("a -> chr1:5", [("a", "chr1:5")]),
        ("a -> b -> c", [("a", "b"), ("b", "c")]),
        ('"a,b" "c d"', [("a,b", "c d")]),
        ("source sink\nsource a\na sink", [("source", "sink"), ("source", "a"), ("a", "sink")]),
        (
            "source a\na target\nsource target",
            [("source", "a"), ("source", "target"), ("a", "target")],
        ),
        ("S\tA\nS\tL\nL\tH", [("S", "A"), ("S", "L"), ("L", "H")]),
        ("graph a {}\na b {}", [("graph", "a"), ("a", "b")]),
        ("0 1 5\n1 2 3\n2 3 1", [("0", "1"), ("1", "2"), ("2", "3")]),
        ("chr1:5 chr1:9\nchr1:9 chr1:12", [("chr1:5", "chr1:9"), ("chr1:9", "chr1:12")]),
    ],
)
def test_names_stay_as_written(text, expected):
    reading = read(text)
    assert (arcs(reading), warnings(reading)) == (expected, "")


def test_declared_vertices_keep_their_order():
    reading = read('# vertex: z\n# vertex: New York\n# vertex: "a"\nb a\n# vertex: y\n')
    assert list(reading.graph.names) == ["z", "New York", "a", "b", "y"]
    assert reading.report.vertex_lines.tolist() == [1, 2, 3, 4, 5]


@pytest.mark.parametrize(
    ("text", "line"),
    [
        ("a b\nc\n", 2),
        ("a\nb c\n", 1),
        ("3\na b\n4\n", 3),
        ("a,b\nc,\n", 2),
        ("a,b\nNew York\nb,c\n", 2),
        ("a -> b\nc ->\n", 2),
        ("a\tb\t1\nb\t\t2\n", 2),
        ('a b\n"c d\ne f\n', 2),
    ],
)
def test_incomplete_row_is_an_error(text, line):
    with pytest.raises(InputError) as caught:
        read(text)
    assert (caught.value.file, caught.value.line, bool(caught.value.remedy)) == (
        "upload",
        line,
        True,
    )


@pytest.mark.parametrize(
    ("text", "option", "settled", "expected"),
    [
        ("geneA geneB\n1 2\n2 3\n", "--header", {"header": True}, [("1", "2"), ("2", "3")]),
        ("node1,node2\na,b\n", "--header", {"header": True}, [("a", "b")]),
        ("3 2\n1 2\n2 3\n", "--header", {"header": True}, [("1", "2"), ("2", "3")]),
        (
            "source,target\ntarget,x\n",
            "--no-header",
            {"header": False},
            [("source", "target"), ("target", "x")],
        ),
        ("a binds b\nb binds c\n", "--columns", {"columns": ("1", "3")}, [("a", "b"), ("b", "c")]),
        (
            "0,5,6\n1,5,7\n2,6,7\n3,7,8\n",
            "--columns",
            {"columns": ("2", "3")},
            [("5", "6"), ("5", "7"), ("6", "7"), ("7", "8")],
        ),
        (
            "0,0 0,1\n0,1 1,1\n",
            "--delimiter",
            {"delimiter": "space"},
            [("0,0", "0,1"), ("0,1", "1,1")],
        ),
        ("My graph\na,b\nb,c\n", "title", {"skip_lines": 1}, [("a", "b"), ("b", "c")]),
        ("My graph\n\na b\nb c\n", "--header", {"header": True}, [("a", "b"), ("b", "c")]),
        ("0 1\n0 0\n", "--input-format matrix", {"format": "matrix"}, [("0", "1")]),
        (
            "s a t\na t\n",
            "--input-format adjacency",
            {"format": "adjacency"},
            [("s", "a"), ("s", "t"), ("a", "t")],
        ),
    ],
)
def test_a_doubt_names_the_option_that_settles_it(text, option, settled, expected):
    assert option in warnings(read(text))
    reading = read(text, **settled)
    assert (arcs(reading), warnings(reading)) == (expected, "")


@pytest.mark.parametrize(
    "text",
    [
        "a -- b\n",
        "a - b\n",
        "a <-> b\n",
        "Source,Target,Type\na,b,Undirected\n",
        "# Undirected graph: x\na b\n",
    ],
)
def test_undirected_table_needs_the_option(text):
    with pytest.raises(InputError, match="--undirected"):
        read(text)
    assert arcs(read(text, undirected="both")) == [("a", "b"), ("b", "a")]
    assert arcs(read(text, undirected="forward")) == [("a", "b")]


def test_number_after_an_arrows_head_may_belong_to_the_name():
    assert "quotes" in warnings(read("s -> exon 1\ns -> exon 2\n"))
    assert arcs(read('s -> "exon 1"\n')) == [("s", "exon 1")]


def test_comment_that_starts_with_a_vertex_is_doubted():
    assert notes(read("a,#1\n#1,b\n#c,d\n")) == [("unread", 2)]


def test_row_numbers_before_numeric_names():
    assert arcs(read("1,1,2\n2,1,3\n3,2,3\n4,3,4\n")) == [
        ("1", "2"),
        ("1", "3"),
        ("2", "3"),
        ("3", "4"),
    ]


def test_columns_by_name():
    text = "who,whom,times\na,b,2\n"
    reading = read(text, columns=("WHOM", "who", "times"))
    assert (arcs(reading), reading.graph.arc_data["weight"].tolist()) == ([("b", "a")], [2])
    with pytest.raises(InputError, match="no column 'x'"):
        read(text, columns=("x", "who"))
    with pytest.raises(OptionError):
        read(text, columns=("1", "1"))


def test_report():
    reading = read("5\n# note\na b\nb c\na b\n")
    assert notes(reading) == [("count-mismatch", 1), ("repeated-arc", 5), ("understood", 1)]
    assert reading.report.arc_lines.tolist() == [3, 4]
    assert reading.report.vertex_lines.tolist() == [3, 3, 4]


def test_signs_of_a_cut():
    chain = "".join(f"{n} {n + 1}\n" for n in range(300))
    assert notes(read(chain[:-2])) == [("may-be-cut-off", 300)]
    assert notes(read("# Nodes: 9 Edges: 301\n" + chain)) == [("count-mismatch", 1)]
    with pytest.raises(InputError, match=r"line 300: .*cut off"):
        read(chain[:-5])
    assert notes(read(chain[:-5], salvage=True)) == [("cut-off", 300)]


def test_surplus_cell_far_down_is_noted():
    assert notes(read("a b\n" * 300 + "New York b\n", lean=True)) == [("unread", 301)]


@pytest.mark.parametrize("text", ["", "# nothing\n", "source,target\n"])
def test_empty_graph_is_no_silent_zero(text):
    assert "empty" in warnings(read(text))


@pytest.mark.parametrize("header", ["", "from to\n"])
@pytest.mark.parametrize("first", ["{}", "{'weight': 1, 'colour': 'red'}"])
def test_commas_in_dictionaries_are_no_delimiter(header, first):
    rows = [f"{tail} {head} {{'weight': 2, 'colour': 'a;b'}}\n" for tail, head in DIAMOND[1:]]
    reading = read(f"{header}s b {first}\n{''.join(rows)}")
    assert (arcs(reading), warnings(reading)) == (DIAMOND, "")


def test_in_and_out_may_be_a_header():
    assert "looks like a header" in warnings(read("in,out\na,b\nb,c\n"))
    assert not warnings(read("in,out\nin,a\na,out\n"))


def test_a_header_of_which_one_word_is_a_vertex():
    reading = read("source\ttarget\nsource\ta\na\tsink\n")
    assert arcs(reading) == [("source", "a"), ("a", "sink")]
    assert "--no-header" in warnings(reading)


def test_a_weight_that_cannot_be_read_for_sure_is_said():
    reading = read("from;to;weight\na;b;0,125\nb;c;1,250\nc;d;1 234,5\nd;e;NA\n")
    assert reading.graph.arc_data["weight"].tolist()[:2] == [0.125, 1.25]
    assert notes(reading) == [("unread-weight", 3), ("unread-weight", 4), ("understood", 1)]
