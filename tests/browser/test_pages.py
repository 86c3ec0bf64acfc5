"""Every page on the samples, and on real files."""

import pytest
from playwright.sync_api import expect

from bubbles.ui import samples
from bubbles.ui.chrome import PAGES
from tests.browser import axe
from tests.browser.driver import VIEWS

pytestmark = pytest.mark.browser

TURNS = 4


def assert_shows_something(app):
    assert not app.page.get_by_test_id("stAlertContentError").all_inner_texts()
    pictures = "bubble-canvas, bubble-map, .js-plotly-plot, .card svg, bubble-course .letters"
    expect(app.page.locator(pictures).filter(visible=True).first).to_be_visible()


@pytest.mark.slow
@pytest.mark.parametrize("name", PAGES)
def test_a_page_is_accessible_and_draws_the_samples(app, name):
    """The pages take turns with the samples. tests/ui runs every view on all of them."""
    app.open(name)
    for view in VIEWS.get(name, [None])[:1]:
        if view:
            app.press(view)
    assert_shows_something(app)
    assert not axe.violations(app.page)
    if name not in ("Splicing", "Lessons"):  # These two have their own data.
        for sample in samples.catalogue()[list(PAGES).index(name) % TURNS :: TURNS]:
            assert_shows_something(app.sample(sample.title))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("file", "vertices", "superbubbles"),
    [("DRB1-3123.gfa", "9,910", "1,509"), ("yeast.el", "49,795", "325")],
)
def test_a_real_file_on_every_page(app, data, file, vertices, superbubbles):
    app.open().upload(data / "graphs" / file)
    size = "segments4,955" if file.endswith(".gfa") else f"vertices{vertices}"
    expect(app.page.locator(".figures").first).to_contain_text(size)
    for name in PAGES:
        app.go(name)
        for view in VIEWS.get(name, []):
            assert_shows_something(app.press(view))
        assert_shows_something(app)

    app.go("Superbubbles").press("Intervals").pick("superbubbles", 3)
    expect(app.page.locator(".st-key-superbubbles .pager")).to_contain_text(f"of {superbubbles}")
    entrance = app.rows("superbubbles").nth(3).locator("td").first.inner_text()
    assert app.styled("entrance") == {entrance}
    expect(app.canvas()).to_contain_text(f"of {vertices} vertices, around the selection")

    app.go("Enumerate").press("Bubbles")
    assert app.styled("source", "graph") == {entrance} and app.styled("swapped", "twinned")
    app.press("Decompose it")
    assert app.styled("leaf", "tree")
    app.go("Generators").press("Trees").press("BFS").pick("generator", 5)
    assert app.styled("nontree") & (app.styled("leg2") | app.styled("cycle"))

    if file == "yeast.el":
        app.press("Compare")
        expect(app.page.get_by_text("Shortest paths: paused at the budget of work")).to_be_visible()
        expect(app.rows("methods")).to_have_count(3)
        app.page.get_by_role("button", name="Go on").click()
        expect(app.page.locator(".stProgress")).to_contain_text("sources")
        app.press("Cancel")
        expect(app.page.get_by_text("Shortest paths: cancelled.")).to_be_visible()
