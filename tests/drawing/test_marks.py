"""What the exports show, read back from the SVG and the pixels."""

import io
import math
import xml.etree.ElementTree as ET

import numpy as np
import pytest
from PIL import Image

from bubbles.algorithms.generators.methods import build_generator
from bubbles.algorithms.superbubbles.scan import find_superbubbles
from bubbles.drawing.generators import with_tree
from bubbles.drawing.graphs import graph_scene, part_scene
from bubbles.drawing.marks import Artwork, Line
from bubbles.drawing.palette import colour
from bubbles.drawing.png import to_image, to_png
from bubbles.drawing.scene import VERTEX_HEIGHT, Arc, Scene, Vertex
from bubbles.drawing.superbubbles import with_superbubble
from bubbles.drawing.svg import to_svg
from tests.graphs import parse

BOWED = Scene((Vertex(0, ""), Vertex(1, "", x=200)), (Arc(0, 1),), legend=())


def arrowheads(scene):
    """The corners and the fill of each triangle in the SVG."""
    for polygon in ET.fromstring(to_svg(scene)).findall("{*}polygon"):
        corners = [tuple(map(float, point.split(","))) for point in polygon.get("points").split()]
        if len(corners) == 3:
            yield corners, polygon.get("fill")


@pytest.mark.parametrize("scene", [BOWED, graph_scene(parse("s>a s>b a>t b>t t>s b>a"))])
def test_each_arrowhead_points_at_the_head_of_its_arc(scene):
    centres = {vertex.id: (vertex.x, vertex.y) for vertex in scene.vertices}
    for arc, ((tip, *barbs), _) in zip(scene.arcs, arrowheads(scene), strict=True):
        gap = math.dist(tip, centres[arc.head])
        assert gap < VERTEX_HEIGHT / 2 + 6
        assert all(math.dist(barb, centres[arc.head]) > gap + 5 for barb in barbs)


def test_the_second_leg_has_a_hollow_arrowhead():
    fills = [next(arrowheads(BOWED.styled(arcs={(0, 1): leg})))[1] for leg in ("leg1", "leg2")]
    assert fills == [colour("blue"), colour("paper")]


def test_a_png_has_more_ink_at_the_head_than_at_the_tail():
    image = Image.open(io.BytesIO(to_png(BOWED, scale=1))).convert("L")
    ink = (255 - np.asarray(image, int)).sum(axis=0)
    assert ink[len(ink) // 2 :].sum() > 1.1 * ink[: len(ink) // 2].sum()


def test_a_png_keeps_dashes_and_opacity():
    def greys(**looks):
        line = Line([(0, 5), (60, 5)], "#000000", 2, **looks)
        image = to_image(Artwork([line], 0, 0, 60, 10, "#FFFFFF"), 1)
        return [image.getpixel((x, 5))[0] for x in range(5, 60, 10)]

    assert greys(dash=(10, 10)) == [0, 255] * 3
    assert greys(opacity=0.5) == pytest.approx([127] * 6, abs=1)


def styles(graph, scene):
    return {">".join(graph.names_of(arc[:2])): arc.style for arc in scene.arcs}


def test_a_tree_fades_the_arcs_that_lead_into_it_from_outside():
    graph = parse("s>a s>t a>t x>a")
    tree = build_generator(graph, "bfs").spanning_tree(0)
    expected = {"s>a": "tree", "s>t": "tree", "a>t": "nontree", "x>a": "faded"}
    assert styles(graph, with_tree(graph_scene(graph), tree, {0})) == expected


def test_a_superbubble_lights_no_arc_beyond_its_ends():
    graph = parse("r>s s>a s>t a>t t>u")
    found = find_superbubbles(graph)
    scene = with_superbubble(graph_scene(graph), found, int(np.argmax(found.size)))
    assert {arc for arc, style in styles(graph, scene).items() if style} == {"s>a", "s>t", "a>t"}


def test_a_part_counts_the_neighbours_that_it_leaves_out():
    scene = part_scene(parse("a>b b>c c>x x>c c>y z>a"), [0, 1, 2])
    assert [vertex.more for vertex in scene.vertices] == [1, 0, 2]
