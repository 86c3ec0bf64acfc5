import xml.etree.ElementTree as ET

import networkx as nx
import pytest

from bubbles.api.pictures import draw
from bubbles.core.bubble import Bubble
from bubbles.core.decomposition import Decomposition
from bubbles.core.errors import BubblesError

GRAPH = nx.DiGraph([(1, 2), (2, 4), (1, 3), (3, 4), (1, 4)])
BUBBLE = Bubble([1, 2, 4], [1, 3, 4])


def words(picture):
    return {text.text for text in ET.fromstring(picture._repr_svg_()).findall("{*}text")}


def test_what_can_be_shown():
    assert words(draw(GRAPH)) == set("1234")
    assert {"first leg", "target"} <= words(draw(GRAPH, BUBBLE))
    assert {"entrance", "exit"} <= words(draw(GRAPH, (1, 4)))
    assert "second bubble-cycle" in words(draw(GRAPH, BUBBLE, twinned=1))
    leaves = tuple(Decomposition(Bubble([1, 4], leg)) for leg in BUBBLE.legs)
    assert {"B", "B₁", "B₂"} <= words(
        draw(GRAPH, Decomposition(BUBBLE, "along", ((1, 4),), leaves))
    )


def test_a_notebook_gets_a_canvas_only_on_request():
    assert draw(GRAPH)._repr_html_() is None
    assert "bubble-canvas" in draw(GRAPH, interactive=True)._repr_html_()


@pytest.mark.parametrize(
    ("name", "start"), [("a.svg", b"<svg"), ("a.PNG", b"\x89PNG"), ("a.html", b"<!doctype")]
)
def test_saving(tmp_path, name, start):
    draw(GRAPH, BUBBLE).save(tmp_path / name)
    assert (tmp_path / name).read_bytes().startswith(start)


@pytest.mark.parametrize(
    ("attempt", "message"),
    [
        (lambda: draw(GRAPH, (1, 2)), "no superbubble"),
        (lambda: draw(GRAPH, Bubble([1, 2, 3], [1, 3])), "no arc"),
        (lambda: draw(GRAPH, around=[9]), "no vertex"),
        (lambda: draw(GRAPH).save("picture.gif"), "no picture format"),
    ],
)
def test_mistakes_are_named(attempt, message):
    with pytest.raises(BubblesError, match=message):
        attempt()
