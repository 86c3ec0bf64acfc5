"""The lists on which LSD and CLSD agree, pair for pair."""

import pytest

import bubbles


def pairs(text):
    return sorted(tuple(line.split("\t")[:2]) for line in text.splitlines())


def test_every_graph_gives_its_list(cli, data):
    answers = sorted((data / "graphs").glob("*.superbubbles.tsv"))
    assert len(answers) >= 13
    for answer in answers:
        graph = str(answer).removesuffix(".superbubbles.tsv")
        outcome = cli("superbubbles", graph, "--both-strands")
        assert outcome.status == 0, outcome.err
        assert pairs(outcome.out.partition("\n")[2]) == pairs(answer.read_text()), graph


def test_yeast_as_in_table_1(data):
    graph = bubbles.as_graph(data / "graphs" / "yeast.el")
    assert (graph.vertex_count, graph.arc_count) == (49_795, 130_993)
    found = bubbles.superbubbles(graph)
    assert (len(found), sum(found["size"] == 2), sum(found.depth == 0)) == (325, 223, 295)
    weak = bubbles.superbubbles(graph, weak=True).query("weak")
    expected = pairs((data / "graphs" / "yeast.el.weak_only.tsv").read_text())
    assert sorted(zip(weak.entrance, weak.exit, strict=True)) == expected


@pytest.mark.parametrize("method", ["dfs", "bfs", "sfs", "sp"])
def test_real_bubbles_decompose(data, method):
    graph = bubbles.as_graph(data / "graphs" / "micb-kir3dl1.gfa")
    generator = bubbles.generator(graph, method)
    members, split = set(generator), 0
    for bubble in bubbles.enumerate_bubbles(graph, max_arcs=5):
        for node in generator.decompose(bubble).nodes():
            assert (node.bubble in members) == (not node.children)
            if node.children:
                split += 1
                assert bubbles.bubble_sum(*(child.bubble for child in node.children)) == node.bubble
    assert split > 10
