"""Every player shows what a step is about, at a size that can be read, in a window or a slide."""

from pathlib import Path

import pytest
from playwright.sync_api import expect

import bubbles
from bubbles.textbook.catalogue import ALGORITHMS

pytestmark = pytest.mark.browser

CASES = Path(__file__).parents[1] / "teaching" / "course" / "graphs"
RUNS = [
    *({"algorithm": name} for name in ALGORITHMS),
    {"algorithm": "generator", "method": "sp"},
    {"algorithm": "enumerate", "variant": "twin-first"},
    {"algorithm": "superbubbles", "variant": "sung"},
]
# Over a dozen steps of the run: the smallest name in pixels, and each lit vertex that is not seen.
_MEASURE = """(player) => {
  const sizes = [], unseen = [];
  for (let index = 0; index < player.length; index += Math.ceil(player.length / 12)) {
    player.jump(index);
    player.shadowRoot.querySelectorAll("bubble-canvas").forEach((canvas, number) => {
      sizes.push(canvas.nameSize * canvas.network.getScale());
      const lit = player.runs[number].entries("lit-vertex")[0]?.item;
      if (!canvas.vertices.has(lit)) return;
      const { left, right, top, bottom } = canvas.getBoundingClientRect();
      const { x, y } = canvas.pointOf(lit);
      if (x < left || x > right || y < top || y > bottom) unseen.push(index);
    });
  }
  return [Math.min(...sizes), unseen];
}"""

# For each text that a canvas paints, its latest height on the screen.
_RECORD_TEXT_SIZES = """
window.sizes = {};
const { fillText } = CanvasRenderingContext2D.prototype;
CanvasRenderingContext2D.prototype.fillText = function (text, ...place) {
  sizes[text] = parseFloat(/[\\d.]+px/.exec(this.font)[0]) * this.getTransform().d;
  fillText.call(this, text, ...place);
};"""


def opened(page, tmp_path, name, run):
    path = tmp_path / f"{'-'.join(run.values())}.html"
    bubbles.animate(CASES / name, **run).save(path)
    page.goto(path.as_uri())
    return page.locator("bubble-player")


@pytest.mark.slow
@pytest.mark.parametrize("name", ["g60.txt", "long8.txt"])
def test_names_have_eleven_pixels_and_the_view_follows(page, tmp_path, name):
    for run in RUNS:
        smallest, unseen = opened(page, tmp_path, name, run).evaluate(_MEASURE)
        assert smallest >= 11 and not unseen, run


def test_the_numbers_above_vertices_have_eleven_pixels_too(page, tmp_path):
    page.add_init_script(_RECORD_TEXT_SIZES)
    opened(page, tmp_path, "g60.txt", {"algorithm": "superbubbles"})
    step = page.get_by_role("slider", name="Step")
    step.fill("200")
    page.wait_for_function("sizes['40']")
    assert page.evaluate("sizes['40']") >= 11


def test_an_offline_player_fits_a_slide_and_keeps_its_step(new_page, tmp_path):
    page = new_page(viewport={"width": 640, "height": 400})
    for run in RUNS[0], RUNS[-1]:
        smallest, unseen = opened(page, tmp_path, "g30.txt", run).evaluate(_MEASURE)
        assert smallest >= 11 and not unseen, run
        step = page.get_by_role("slider", name="Step")
        for part in step, page.get_by_role("button", name="Play"), page.get_by_role("status"):
            expect(part).to_be_in_viewport(ratio=0.99)
    step.fill("31")
    page.reload()
    expect(step).to_have_value("31")
