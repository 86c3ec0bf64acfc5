"""The browser's painter and Python's give the same picture, in every export."""

import io
from dataclasses import replace

import numpy as np
import pytest
from PIL import Image

from bubbles.core.version import SOFTWARE
from bubbles.drawing.canvas.pyvis_page import to_html
from bubbles.drawing.palette import STYLES, Style
from bubbles.drawing.scene import Arc, Caption, Scene, Vertex
from bubbles.drawing.svg import to_svg
from bubbles.teaching.player import film
from bubbles.teaching.player import page as player_page
from bubbles.teaching.player.show import prepare
from bubbles.textbook.catalogue import Options
from tests.browser.driver import App
from tests.textbook.runs import sample_graphs

pytestmark = pytest.mark.browser

# The view box, and then each mark of an SVG file as the browser reads it: its looks and its place.
_MARKS = """(text) => {
  const svg = new DOMParser().parseFromString(text, "image/svg+xml").documentElement;
  document.body.append(svg);
  const sides = ({ x, y, width, height }) => [x, y, x + width, y + height];
  const marks = [...svg.querySelectorAll(":scope > :not(metadata)")].map((mark) => {
    const style = getComputedStyle(mark);
    const isStroked = style.stroke !== "none" && parseFloat(style.strokeWidth) > 0;
    const line = isStroked && [style.stroke, parseFloat(style.strokeWidth).toFixed(1)];
    const { fill, opacity, strokeDasharray, fontSize, textAnchor, textDecorationLine } = style;
    const looks = [fill, line, opacity, strokeDasharray, fontSize, textAnchor, textDecorationLine];
    const length = mark.getTotalLength?.() ?? 0;
    return [[mark.textContent, ...looks], [...sides(mark.getBBox()), length / 4]];
  });
  svg.remove();
  return [[["view box"], sides(svg.viewBox.baseVal)], ...marks];
}"""


def assert_same_marks(page, ours, theirs):
    one, other = page.evaluate(_MARKS, ours), page.evaluate(_MARKS, theirs)
    assert len(one) > 10
    assert [looks for looks, _ in one] == [looks for looks, _ in other]
    for (looks, place), (_, other_place) in zip(one, other, strict=True):
        assert place == pytest.approx(other_place, abs=1), looks


def every_style():
    """Each style on a vertex and on an arc, with bows, a loop, a spline and every kind of text."""
    names = [*STYLES, "own"]
    vertices = [
        Vertex(at, f"v{at}", name, f"note {at}" * (at % 2), x=130 * (at % 7), y=120 * (at // 7))
        for at, name in enumerate(names)
    ]
    vertices[0] = vertices[0]._replace(label="l̅o̅n̅g̅", width=70, more=1200)
    arcs = [Arc(at, (at + 1) % len(names), name, "x" * (at % 3)) for at, name in enumerate(names)]
    spline = (0, 20), (10, 60), (40, 40), (60, 70), (70, 90), (90, 90), (105, 105), (112, 111)
    scene = Scene(tuple(vertices), (*arcs, Arc(1, 1), Arc(0, 8, label="spline", curve=spline)))
    return replace(
        scene,
        captions=(Caption("G", -70, 0),),
        styles={"own": Style("its own style 図", "#123456", shape="diamond")},
        notice="Drawn in part",
    )


@pytest.fixture
def open_html(new_page, tmp_path):
    def open_(html, **context):
        path = tmp_path / "page.html"
        path.write_text(html, encoding="utf-8")
        page = new_page(offline=True, **context)
        page.goto(path.as_uri())
        return page

    return open_


@pytest.mark.parametrize("theme", ["light", "dark"])
def test_the_interactive_page_paints_the_marks_of_the_svg(open_html, theme):
    page = open_html(to_html(every_style()), color_scheme=theme)
    painted = page.locator("bubble-canvas").evaluate("canvas => canvas.toSVG()")
    assert_same_marks(page, painted, to_svg(every_style(), theme))


def test_the_interactive_page_drags_and_keeps_text_as_text(open_html):
    text = "</title></script><a href=x>{{ 7 * 7 }}"
    scene = Scene((Vertex(0, "a", tooltip=text), Vertex(1, text, x=400, width=300)), (Arc(0, 1),))
    page = open_html(to_html(scene, text))
    canvas = page.locator("bubble-canvas")
    start = canvas.evaluate("canvas => canvas.pointOf(0)")
    page.mouse.move(**start)
    assert page.title() == text == canvas.locator(".tooltip").text_content()
    assert not page.locator("a").count()
    page.mouse.down()
    page.mouse.move(start["x"], start["y"] + 100, steps=10)
    page.mouse.up()
    assert canvas.evaluate("canvas => canvas.vertices.get(0).y") > 30


@pytest.mark.parametrize("algorithm", ["enumerate", "generator", "superbubbles"])
def test_the_offline_player_saves_the_pictures_that_python_does(open_html, algorithm):
    show = prepare(sample_graphs()["twin_first"], algorithm, Options(0, "dfs"), "")
    step = show.length // 2
    player = App(open_html(player_page.to_html(show, step)), "")

    def saved(kind):
        player.page.get_by_role("button", name="Share").click()
        return player.download(f"This picture as {kind}")

    assert_same_marks(player.page, saved("SVG").decode(), film.step_svg(show, step))
    one, other = (Image.open(io.BytesIO(png)) for png in (saved("PNG"), film.step_png(show, step)))
    assert one.info["Software"] == other.info["Software"] == SOFTWARE
    assert one.size == other.size
    # The fonts differ, so the two are compared as if from afar.
    near, far = (np.asarray(image.convert("RGB").reduce(16), int) for image in (one, other))
    assert (abs(near - far).max(axis=2) > 40).mean() < 0.02
