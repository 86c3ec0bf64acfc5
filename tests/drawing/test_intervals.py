"""The picture of the DFS order holds what the algorithm found, at any size."""

import numpy as np

from bubbles.algorithms.superbubbles.scan import find_superbubbles
from bubbles.core.graph import Graph
from bubbles.drawing.intervals import (
    OVERVIEW_CELLS,
    Window,
    interval_scene,
    meaning_of,
    overview,
    windows_around,
)
from bubbles.drawing.superbubbles import auxiliary_graph
from tests.graphs import parse, random_graphs


def chain(bubbles):
    starts = 3 * np.arange(bubbles)
    tails = np.concatenate([starts, starts, starts + 1, starts + 2])
    heads = np.concatenate([starts + 1, starts + 2, starts + 3, starts + 3])
    return Graph.from_arrays(map(str, range(3 * bubbles + 1)), tails, heads)


def opened(found, row):
    windows = windows_around(found.partition, int(found.start[row]), int(found.size[row]))
    return interval_scene(found, windows, row)


def items(scene, kind):
    return {meaning_of(v.id)[1]: v for v in scene.vertices if meaning_of(v.id)[0] == kind}


def test_a_small_graph_shows_its_order_with_out_parent_and_out_child():
    scene = opened(find_superbubbles(parse("s>a s>t a>b b>t")), 0)
    assert [vertex.label for vertex in items(scene, "position").values()] == list("sabt")
    heights = sorted({caption.y for caption in scene.captions})
    assert [" ".join(c.text for c in scene.captions if c.y == y) for y in heights] == [
        "position 0 1 2 3",
        "OutParent −1 0 1 0",
        "OutChild 3 2 3 ∞",
    ]
    outer, inner = items(scene, "superbubble").values()
    assert (outer.label, inner.label) == ("⟨s, t⟩", "⟨a, b⟩") and outer.y < inner.y


def test_every_arc_is_drawn_and_each_bar_spans_its_superbubble():
    bar_count = 0
    for graph in random_graphs(150):
        found = find_superbubbles(graph, weak=True)
        scene = interval_scene(found, (Window(0, len(found.order)),))
        ends = [[found.order[meaning_of(end)[1]] for end in arc[:2]] for arc in scene.arcs]
        assert sorted(map(tuple, ends)) == sorted(graph.arcs())
        places = items(scene, "position")
        bars = items(scene, "superbubble")
        assert len(bars) == len(found)
        for row, bar in bars.items():
            under = [p for p, vertex in places.items() if abs(vertex.x - bar.x) <= bar.width / 2]
            assert found.order[under].tolist() == found.vertices(row).tolist()
        bar_count += len(bars)
    assert bar_count > 30


def test_a_big_graph_opens_on_the_selection_and_counts_what_it_leaves_out():
    found = find_superbubbles(chain(3000))
    scene = opened(found, 1500)
    styles = {vertex.label: vertex.style for vertex in scene.vertices}
    assert (styles["4500"], styles["4501"], styles["4503"]) == ("entrance", "interior", "exit")
    assert styles["⟨4500, 4503⟩"] == "interval chosen"
    left_out = [int(gap.label.replace(",", "")) for gap in items(scene, "gap").values()]
    assert len(left_out) == 2 and sum(left_out) + len(items(scene, "position")) == 9001
    marks = overview(found)
    assert {first for _, first, _ in marks} == set(range(OVERVIEW_CELLS))
    assert len(marks) <= 2 * OVERVIEW_CELLS


def test_a_huge_superbubble_shows_both_of_its_ends():
    inside = [(str(tail), str(head)) for tail, head in chain(500).arcs()]
    found = find_superbubbles(Graph.from_arcs([("s", "0"), *inside, ("1500", "t"), ("s", "t")]))
    scene = opened(found, 0)
    styles = {vertex.label: vertex.style for vertex in scene.vertices}
    assert (styles["s"], styles["t"], styles["⟨s, t⟩"]) == ("entrance", "exit", "interval chosen")
    assert len(items(scene, "gap")) == 1 and len(items(scene, "position")) < 30


def test_the_auxiliary_graph_of_a_ring_is_cut_open():
    dag = auxiliary_graph(find_superbubbles(parse("a>b b>a")).partition, 1)
    arcs = {">".join(dag.names_of(arc)) for arc in dag.arcs()}
    assert arcs == {"origin>a", "a>b", "b>a′", "a′>sink"}
