import io
import math
import xml.etree.ElementTree as ET
from itertools import combinations, pairwise, permutations

import pytest
from PIL import Image

from bubbles.algorithms.enumeration.listing import enumerate_bubbles
from bubbles.algorithms.enumeration.twinning import TwinnedGraph
from bubbles.algorithms.generators.decomposition import decompose
from bubbles.algorithms.generators.methods import build_generator
from bubbles.core.bubble import Bubble
from bubbles.core.graph import Graph
from bubbles.drawing import palette
from bubbles.drawing.canvas.pyvis_page import to_html
from bubbles.drawing.generators import IDS_A_NODE, NumberedTree, tree_scene, with_sum
from bubbles.drawing.graphs import PART, bubble_scene, graph_scene
from bubbles.drawing.marks import flattened
from bubbles.drawing.mirror import twinned_scene, with_bubble_cycles
from bubbles.drawing.png import to_png
from bubbles.drawing.svg import to_svg
from bubbles.ui import samples
from tests.graphs import parse, random_graphs

HOSTILE = ["</script><script>alert(1)</script>", '"><b>x', "a\\N&amp;", "\x00\n", "\ud800"]


def styled(scene, style):
    return {arc[:2] for arc in scene.arcs if style in arc.style.split()}


def assert_no_overlap(vertices):
    for a, b in combinations(vertices, 2):
        assert abs(a.x - b.x) >= (a.width + b.width) / 2 or abs(a.y - b.y) >= a.height


def assert_clear(scene):
    """No two vertices overlap, and each arc joins its own two and passes through no other."""
    assert_no_overlap(scene.vertices)
    at = {vertex.id: vertex for vertex in scene.vertices}

    def distance(vertex, point):
        aside = max(abs(point[0] - vertex.x) - (vertex.width - vertex.height) / 2, 0)
        return math.hypot(aside, point[1] - vertex.y) - vertex.height / 2

    for arc in scene.arcs:
        assert distance(at[arc.tail], arc.curve[0]) < 12
        assert distance(at[arc.head], arc.curve[-1]) < 12
        others = [vertex for vertex in scene.vertices if vertex.id not in arc[:2]]
        assert all(distance(v, p) > 0 for v in others for p in flattened(arc.curve[:-1], 24))


@pytest.mark.parametrize("sample", samples.catalogue(), ids=lambda sample: sample.stem)
def test_samples_and_their_twinned_graphs_are_drawn_clear(sample):
    graph = samples.read(sample).graph
    assert_clear(twinned_scene(graph_scene(graph), graph.vertex_count, graph.vertex(sample.source)))


def test_the_twinned_scene_is_the_twinned_graph_mirrored():
    for graph in random_graphs(60):
        count = graph.vertex_count
        scene = twinned_scene(graph_scene(graph), count, 0)
        assert sorted(arc[:2] for arc in scene.arcs) == sorted(TwinnedGraph(graph, 0).arcs())
        pairs = list(zip(scene.vertices[:count], scene.vertices[count:], strict=True))
        assert all(vertex.x == twin.x for vertex, twin in pairs)
        assert len({round(vertex.y + twin.y) for vertex, twin in pairs}) == 1


def test_both_bubble_cycles_are_lit():
    graph = parse("s>a a>t s>t")
    scene = twinned_scene(graph_scene(graph), 3, 0)
    scene = with_bubble_cycles(scene, TwinnedGraph(graph, 0), Bubble([0, 1, 2], [0, 2]))
    assert styled(scene, "leg1") == {(0, 1), (1, 2), (5, 3)}
    assert styled(scene, "leg2") == {(0, 2), (5, 4), (4, 3)}
    assert styled(scene, "swapped") == {(2, 5)}


def test_a_big_graph_is_drawn_around_the_selection_and_says_so():
    ring = [(str(v), str((v + step) % 500)) for v in range(500) for step in (1, -1)]
    graph = Graph.from_arcs([*ring, *(("250", f"leaf{n}") for n in range(2000))])
    hub = graph.vertex("250")
    scene = graph_scene(graph, [hub])
    shown = {vertex.id: vertex for vertex in scene.vertices}
    assert len(shown) <= PART and "of 2,500 vertices" in scene.notice
    assert {arc[:2] for arc in scene.arcs} == {a for a in graph.arcs() if shown.keys() >= set(a)}
    assert shown[hub].more == len(set(graph.successors(hub)) - shown.keys())
    assert_clear(scene)


def test_long_legs_are_bridged_with_a_count_of_what_is_left_out():
    legs = [["s", *(f"{side}{n}" for n in range(1000)), "t"] for side in "ab"]
    graph = Graph.from_arcs(arc for leg in legs for arc in pairwise(leg))
    bubble = Bubble(*legs).map(graph.vertex)
    scene = bubble_scene(graph, bubble).with_bubble(bubble)
    assert len(scene.vertices) == 18
    assert [arc.label for arc in scene.arcs if "elided" in arc.style] == ["992 more"] * 2
    assert_clear(scene)


def test_a_dense_graph_gets_a_ring():
    scene = graph_scene(Graph.from_arcs(permutations(map(str, range(30)), 2)), range(30))
    assert len(scene.arcs) == 870
    assert len({round(math.hypot(vertex.x, vertex.y) / 5) for vertex in scene.vertices}) == 1
    assert_no_overlap(scene.vertices)


def test_given_positions_stay_and_arcs_go_round_vertices():
    places = {0: (0, 10), 1: (100, 10), 2: (200, 10)}
    scene = graph_scene(parse("a>b b>c a>c"), positions=places)
    assert {vertex.id: (vertex.x, vertex.y) for vertex in scene.vertices} == places
    assert_clear(scene)


def test_a_tree_too_wide_for_its_panel_is_stacked_and_every_node_can_be_reached():
    arcs = [(f"long name {a}", f"long name {b}") for a, b in combinations(range(7), 2)]
    graph = Graph.from_arcs(arcs)
    bubble = max(enumerate_bubbles(graph), key=lambda bubble: min(bubble.lengths))
    tree = NumberedTree.of(decompose(build_generator(graph, "bfs"), bubble))
    reached = [0]
    for selected in reached:
        scene = tree_scene(graph, tree, selected, width=410)
        left, _, right, _ = scene.bounds()
        assert right - left < 750
        assert_no_overlap(scene.vertices)
        reached += {vertex.id // IDS_A_NODE for vertex in scene.vertices} - set(reached)
    assert len(reached) == len(tree.nodes) > 5


def test_each_node_of_a_tree_shows_its_bubble_and_its_split():
    splits = 0
    for graph in random_graphs(80, most=5):
        generator = build_generator(graph, "bfs")
        for bubble in list(enumerate_bubbles(graph))[:3]:
            tree = NumberedTree.of(decompose(generator, bubble))
            scene = tree_scene(graph, tree)
            assert_no_overlap(scene.vertices)
            label = {vertex.id: vertex.label for vertex in scene.vertices}
            for number in {vertex.id // IDS_A_NODE for vertex in scene.vertices}:
                own = [
                    a for a in scene.arcs if a.tail // IDS_A_NODE == a.head // IDS_A_NODE == number
                ]
                arcs = tree.nodes[number].bubble.map(graph.names.__getitem__).arcs
                assert {(label[arc.tail], label[arc.head]) for arc in own} == arcs
            if children := tree.nodes[0].children:
                splits += 1
                lit = with_sum(graph_scene(graph), *(child.bubble for child in children))
                chord = {arc for path in tree.nodes[0].chords for arc in pairwise(path)}
                assert styled(lit, "chord") == chord
                assert (styled(lit, "leg1") | styled(lit, "leg2")) - chord == bubble.arcs
    assert splits > 10


def test_names_stay_text_in_every_export():
    scene = graph_scene(Graph.from_arcs(pairwise(HOSTILE)))
    root = ET.fromstring(to_svg(scene))
    assert {element.tag.split("}")[1] for element in root} == {
        "metadata",
        "rect",
        "polyline",
        "polygon",
        "text",
    }
    assert {'"><b>x', "a\\N&amp;"} <= set(root.itertext())
    page = to_html(scene, HOSTILE[0])
    assert page.count("</script>") == 1 and "<b>x" not in page
    assert Image.open(io.BytesIO(to_png(scene))).width > 500


@pytest.mark.parametrize("theme", ["light", "dark"])
def test_a_png_has_the_theme_and_the_colours_of_both_legs(theme):
    scene = graph_scene(parse("s>a a>t s>t")).with_bubble(Bubble([0, 1, 2], [0, 2]))
    counts = Image.open(io.BytesIO(to_png(scene, theme))).getcolors(1 << 24)
    common = ["#{:02X}{:02X}{:02X}".format(*rgb) for _, rgb in sorted(counts, reverse=True)[:10]]
    assert common[0] == palette.colour("paper", theme)
    assert {palette.line_colours(theme)[name] for name in ("blue", "orange")} <= set(common)


@pytest.mark.parametrize(
    "names",
    [("source", "target", "leg1"), ("leg1", "leg2", "chord"), ("stack", "blocked", "twinned")],
)
def test_states_differ_by_more_than_colour(names):
    styles = [palette.STYLES[name] for name in names]
    assert len({(s.shape, s.ring, s.dash, bool(s.hollow)) for s in styles}) == len(names)
