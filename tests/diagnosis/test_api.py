import networkx as nx
import pytest

from bubbles.api.diagnosis import check, explain, repair
from bubbles.core.bubble import Bubble
from bubbles.core.errors import OptionError
from tests.graphs import parse

SPOILT = [(0, 1), (0, 2), (1, 3), (2, 3), (2, 9), (3, 4)]


def test_a_file_is_checked_with_its_lines_and_options(tmp_path, cli):
    path = tmp_path / "graph.txt"
    path.write_text("title\na b\nb b\n")
    result = check(path, skip_lines=1)
    assert (result.format, result.vertices, result.arcs) == ("edges", 2, 2)
    assert result.findings.loc[0, ["kind", "line"]].tolist() == ["self-loop", 3]
    assert f"{result}\n" == f"{result!r}\n" == cli("check", path, "--skip-lines", 1).out


def test_a_check_takes_the_reading_options_of_read_graph(tmp_path):
    (path := tmp_path / "graph.txt").write_text("x a b\ny b b\n")
    assert check(path, columns=[2, 3]).findings.loc[0, "vertices"] == ["b"]
    with pytest.raises(OptionError, match="undirected"):
        check(path, undirected="yes")


def test_an_empty_graph_can_be_checked():
    assert check(nx.DiGraph()).findings["kind"].tolist() == ["no-bubbles"]


def test_answers_come_in_the_callers_nodes():
    answer = explain(nx.DiGraph(SPOILT), 0, 3)
    assert not answer.superbubble and answer.reasons["vertices"].tolist() == [[9], [2, 9]]
    assert answer.bubble == Bubble([0, 1, 3], [0, 2, 3])
    assert explain(nx.DiGraph(SPOILT), 0, 4).cut_vertex == 3
    assert explain(nx.DiGraph(SPOILT), 3).reasons.empty


def test_a_repair_gives_a_new_graph_of_the_same_type():
    graph = nx.DiGraph(SPOILT)
    result = repair(graph, "tip")
    assert (result.gained, result.lost) == ([(0, 3)], [])
    assert 9 in graph and set(graph) - set(result.graph) == {9}
    assert repair(parse("a>b B>c"), "similar-names").graph.vertex_count == 3
    with pytest.raises(OptionError, match="self-loop"):
        repair(graph, "loops")
