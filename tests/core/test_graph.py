import numpy as np
import pytest

from bubbles.core import limits
from bubbles.core.errors import LimitError, OptionError
from bubbles.core.graph import Graph
from bubbles.core.texts import StrandedSequences, Texts
from tests.graphs import parse, random_doubled_graphs


def test_repeated_arcs_keep_their_first_place_and_data(kernel_mode):
    weights = {"weight": np.array([1, 2, 3, 4, 5])}
    graph = Graph.from_arrays("abc", [1, 0, 0, 0, 1], [1, 2, 1, 2, 1], arc_data=weights)
    assert list(graph.arcs()) == [(0, 2), (0, 1), (1, 1)]
    assert graph.arc_data["weight"].tolist() == [2, 3, 1]
    assert graph.input_order.tolist() == [1, 2, 0]
    assert graph.predecessors(1) == [0, 1]
    assert (graph.arc(0, 1), graph.arc(1, 0)) == (1, None)


def test_a_graph_cannot_be_changed_or_built_out_of_bounds():
    with pytest.raises(ValueError, match="read-only"):
        parse("a>b").heads[0] = 0
    with pytest.raises(ValueError, match="named vertices"):
        Graph.from_arrays("ab", [0], [2])


def test_the_fingerprint_covers_order_names_and_columns():
    same = [Graph.from_arcs(["ab", "ac"]), Graph.from_arcs(["ab", "ac", "ab"])]
    different = [
        Graph.from_arcs(["ac", "ab"], "abc"),
        Graph.from_arcs(["ab", "ac"], "bac"),
        Graph.from_arcs(["ab", "ad"]),
        Graph.from_arrays("abc", [0, 0], [1, 2], vertex_data={"length": np.ones(3)}),
        Graph.from_arrays("abc", [0, 0], [1, 2], paths={"p": [0, 1]}),
    ]
    assert len({graph.fingerprint for graph in same + different}) == 1 + len(different)


def test_a_subgraph_stays_doubled_only_with_both_strands():
    for graph in random_doubled_graphs(50):
        assert graph.subgraph([1, 0]).mirror.tolist() == [1, 0]
        assert graph.subgraph([0]).mirror is None
        assert graph.subgraph(range(graph.vertex_count)).fingerprint == graph.fingerprint


def test_sequences_follow_a_subgraph():
    sequences = {"sequence": StrandedSequences(Texts.of(["AAC", "GT"]))}
    graph = Graph.from_arrays(Texts.of("12").stranded(), [], [], vertex_data=sequences)
    assert list(graph.subgraph([2, 3]).vertex_data["sequence"]) == ["GT", "AC"]
    assert list(graph.subgraph([1, 2, 3]).vertex_data["sequence"]) == ["GTT", "GT", "AC"]


def test_many_names_are_found_by_scan_and_by_index():
    names = Texts.of(f"é{number}" for number in range(70_000))
    for number in range(0, 70_000, 1500):
        assert names.find(f"é{number}") == number
        assert names.find(f"e{number}") is None


def test_limits_come_from_the_environment(monkeypatch):
    monkeypatch.setenv(limits.VERTICES.variable, "2")
    assert parse("a>b").vertex_count == 2
    with pytest.raises(LimitError, match="raise BUBBLES_MAX_VERTICES"):
        parse("a>b b>c")
    monkeypatch.setenv(limits.VERTICES.variable, "many")
    with pytest.raises(OptionError, match="whole number"):
        parse("a>b")
