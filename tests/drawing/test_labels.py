"""Pictures show a file's labels and a segment's bases, and names stay."""

from pathlib import Path

import pytest

import bubbles
from bubbles.core.graph import Graph
from bubbles.core.labels import label_of
from bubbles.core.texts import Texts
from bubbles.drawing.graphs import graph_scene
from bubbles.drawing.svg import to_svg
from bubbles.formats import read
from bubbles.map.find.lookup import search

LABELS = Path(__file__).with_name("graphs") / "labels.dot"


def test_every_picture_of_a_dot_file_shows_its_labels(tmp_path):
    bubble = bubbles.Bubble(["2", "1", "0"], ["2", "0"])
    pictures = [
        bubbles.draw(LABELS),
        bubbles.draw(LABELS, twinned="2"),
        bubbles.draw(LABELS, bubbles.decompose(LABELS, bubble)),
        bubbles.animate(LABELS, source="2"),
        bubbles.draw_map(LABELS),
    ]
    for picture in pictures:
        picture.save(tmp_path / "picture.svg")
        text = (tmp_path / "picture.svg").read_text("utf-8")
        assert all(f">{label}<" in text for label in ("trim", "align", "report")), picture


def test_find_takes_labels_and_names_stay():
    graph = read(LABELS).graph
    assert sorted(graph.names) == list("0123")
    for text in "count", "COU", "3":
        assert [graph.names[hit.vertices[0]] for hit in search(graph, text)] == ["3"]


def test_labels_are_written_back(tmp_path):
    bubbles.write_graph(LABELS, tmp_path / "again.dot")
    graph = read(tmp_path / "again.dot").graph
    assert label_of(graph, graph.vertex("2")) == "trim"


@pytest.mark.parametrize(
    ("written", "shown"),
    [
        (r"map\nsample: A\l", "map sample: A"),
        (r"\N", "v"),
        ("<b>R&amp;D</b><br/>lab", "R&D lab"),
        ("x < y", "x < y"),
        (" ", "v"),
    ],
)
def test_a_label_is_read_as_graphviz_reads_it(written, shown):
    graph = Graph.from_arrays("v", [0], [0], vertex_data={"label": Texts.of([written])})
    assert label_of(graph, 0) == shown


def test_a_segment_shows_the_bases_of_its_strand_or_else_its_length(tmp_path):
    path = tmp_path / "three.gfa"
    path.write_text(f"S\ta\tAAC\nS\tb\t{'A' * 40}\nS\tc\t*\tLN:i:6400\nS\td\t*\n")
    scene = graph_scene(read(path).graph)
    details = {vertex.label: vertex.detail for vertex in scene.vertices}
    assert [details[name] for name in ("a+", "a-", "b+", "c-", "d+")] == [
        "AAC",
        "GTT",
        "40 bp",
        "6.4 kb",
        "",
    ]
    assert ">GTT<" in to_svg(scene)
