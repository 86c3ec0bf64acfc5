import datetime
import io

import networkx as nx
import pytest
import scipy.io

from bubbles.core.errors import InputError
from tests.formats.helpers import DIAMOND, arcs, read, warnings, workbook

GRAPH = nx.DiGraph(DIAMOND)
NUMBERED = [("0", "1"), ("0", "2"), ("1", "3"), ("2", "3")]


@pytest.mark.parametrize(
    "text",
    [
        "s: b a\nb: t\na: t\nt:\n",
        "s: b, a\nb: t\n\n# last\na: t",
        "s: ['b', 'a']\nb: ['t']\na: ['t']\nt: []\n",
        "s -> b, a\nb -> t\na -> t\n",
    ],
)
def test_adjacency_list_by_its_marks(text):
    reading = read(text)
    assert (reading.report.format, arcs(reading), warnings(reading)) == ("adjacency", DIAMOND, "")


@pytest.mark.parametrize("write", [nx.write_adjlist, nx.write_multiline_adjlist])
def test_adjacency_lists_of_networkx(write):
    stream = io.BytesIO()
    write(GRAPH, stream)
    assert arcs(read(stream.getvalue())) == DIAMOND


@pytest.mark.parametrize("delimiter", " ,\t")
def test_adjacency_list_by_its_shape_or_name(delimiter):
    text = "s b a\nb t\na t\nt\n".replace(" ", delimiter)
    assert arcs(read(text)) == arcs(read(text, "g.adjlist")) == DIAMOND
    assert (bool(warnings(read(text))), warnings(read(text, "g.adjlist"))) == (True, "")


def test_matrices():
    frame = nx.to_pandas_adjacency(GRAPH, dtype=int)
    labelled = [frame.to_csv(), frame.to_csv(sep="\t", index_label="from/to"), frame.to_string()]
    labelled += [frame.to_csv(index=False), frame.to_csv(header=False), "Title\n" + frame.to_csv()]
    labelled += [frame.to_csv().replace("0", ""), frame.astype(float).to_csv(sep=";", decimal=",")]
    for text in labelled:
        reading = read(text)
        assert (reading.report.format, arcs(reading), warnings(reading)) == ("matrix", DIAMOND, "")
    assert arcs(read(frame.to_csv(sep=" ", index=False, header=False))) == NUMBERED
    assert arcs(read(frame.set_axis(range(4)).set_axis(range(4), axis=1).to_csv())) == NUMBERED
    assert set(arcs(read(frame[["t", "a", "s", "b"]].to_csv()))) == set(DIAMOND)
    assert read((frame * 2.5).to_csv()).graph.arc_data["weight"].tolist() == [2.5] * 4


def test_matrix_longer_than_the_sample():
    graph = nx.path_graph(230, nx.DiGraph)
    assert (
        read(nx.to_pandas_adjacency(graph).to_csv(index=False, header=False)).graph.arc_count == 229
    )


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (",a,b,c\na,0,1,1\nb,0,n/a,1\nc,0,0,0\n", "line 3: 'n/a' is not a number"),
        (",a,b,c\na,0,1,1\nb,0,0,1\nc,0,0,0\nTotal,0,1,2\n", "line 5: this row does not fit"),
        (",A,B,C\na,0,1,1\nb,0,0,1\nc,0,0,0\n", "'A' does not name both"),
        (",a,b,c\na,0,1,1\nb,0,0,1\n", "'c' does not name both"),
    ],
)
def test_faulty_matrix_is_not_taken_for_an_edge_list(text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_symmetric_matrix():
    text = ",a,b\na,0,1\nb,1,0\n"
    assert "--undirected" in warnings(read(text))
    assert arcs(read(text, undirected="forward")) == [("a", "b")]


def test_matrix_market():
    stream = io.BytesIO()
    scipy.io.mmwrite(stream, nx.to_scipy_sparse_array(GRAPH))
    assert arcs(read(stream.getvalue())) == [("1", "2"), ("1", "3"), ("2", "4"), ("3", "4")]
    with pytest.raises(InputError, match="--undirected"):
        read(stream.getvalue().replace(b"general", b"symmetric"))


@pytest.mark.parametrize(
    "rows",
    [
        DIAMOND,
        [["My graph"], [], [None, "To", "From"], *([None, head, tail] for tail, head in DIAMOND)],
        [[f"{tail},{head}"] for tail, head in DIAMOND],
        [[None, *GRAPH], *([t, *(1 if (t, h) in DIAMOND else None for h in GRAPH)] for t in GRAPH)],
    ],
)
def test_excel(rows):
    reading = read(workbook(Empty=[], Sheet=rows))
    assert (reading.report.format, arcs(reading), warnings(reading)) == ("excel", DIAMOND, "")


def test_excel_cells_and_rows():
    reading = read(workbook(Sheet=[[], [1.0, "007"], ['a "b"', datetime.date(2020, 9, 2)]]))
    assert arcs(reading)[0] == ("1", "007")
    assert reading.graph.names[2] == 'a "b"'
    assert "line 3: The cell B3 holds a date" in warnings(reading)


def test_excel_sheets():
    data = workbook(Notes=[["x", "y"]], Edges=DIAMOND)
    assert (arcs(read(data)), "--sheet" in warnings(read(data))) == (DIAMOND, True)
    assert arcs(read(data, sheet="notes")) == arcs(read(data, sheet="1")) == [("x", "y")]
    with pytest.raises(InputError, match="Notes, Edges"):
        read(data, sheet="3")


def test_sif_has_the_kind_of_interaction_between_its_ends():
    assert arcs(read("1 pp 2 3\n", "net.sif")) == [("1", "2"), ("1", "3")]
    graph = read("lone one\na b \tbinds to\tc\n", "net.sif").graph
    assert (list(graph.names), arcs(graph)) == (["lone one", "a b", "c"], [("a b", "c")])
    assert "No row has a head" in warnings(read("a,pp,b\n", "net.sif"))
    with pytest.raises(InputError, match="line 1: 'a b' has no head"):
        read("a b\n", "net.sif")


@pytest.mark.parametrize(("symmetry", "mirrored"), [("symmetric", 2.5), ("skew-symmetric", -2.5)])
def test_matrix_market_gives_the_entry_above_the_diagonal_its_sign(symmetry, mirrored):
    text = f"%%MatrixMarket matrix coordinate real {symmetry}\n2 2 1\n2 1 2.5\n"
    graph = read(text, undirected="both").graph
    weights = dict(zip(arcs(graph), graph.arc_data["weight"], strict=True))
    assert weights == {("2", "1"): 2.5, ("1", "2"): mirrored}
