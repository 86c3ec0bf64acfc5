"""A click on a row lights it before the server hears of it, just as the server then does."""

import pytest
from playwright.sync_api import expect

from bubbles.ui.server import HOME

pytestmark = pytest.mark.browser

_RELEASE = "() => { const { held } = window; window.held = null; held.forEach((send) => send()); }"
_PICTURES = """() => [
  ...[...document.querySelectorAll("figure.picture:not(:has(bubble-map))")].map(
    (figure) => figure.firstChild.textContent + figure.lastChild.toSVG()),
  ...[...document.querySelectorAll("figure.drawn svg > :not(.region)")].map((e) => e.outerHTML),
]"""


def click_unheard(app, key, row):
    app.page.evaluate("window.held ??= []")
    count = app.page.evaluate("held.length")
    app.rows(key).nth(row).click()
    app.page.wait_for_function("count => held.length > count", arg=count)
    return app.page.evaluate(_PICTURES)


def assert_lit_ahead(app, key):
    before = app.page.evaluate(_PICTURES)
    row = app.rows(key).evaluate_all("rows => rows.findLastIndex((r) => r.ariaSelected !== 'true')")
    ahead = click_unheard(app, key, row)
    assert ahead != before
    app.page.evaluate(_RELEASE)
    assert app.settle().page.evaluate(_PICTURES) == ahead
    expect(app.rows(key).nth(row)).to_have_attribute("aria-selected", "true")


def test_every_table_of_bubbles(app):
    assert_lit_ahead(app.open("Enumerate").press("Bubbles"), "bubbles")
    assert_lit_ahead(app.go("Generators"), "generator")
    assert_lit_ahead(app.press("BFS"), "generator")
    assert_lit_ahead(app.press("Shortest paths"), "generator")
    assert_lit_ahead(app.go("Decompose"), "bubbles")
    assert_lit_ahead(app.press("Add two"), "second")
    assert_lit_ahead(app, "first")


def test_a_big_graph_is_drawn_around_a_row_that_was_out_of_view(app, tmp_path):
    arcs = (f"{v} {v + step}\n{v + step} {v + 3}\n" for v in range(0, 600, 3) for step in (1, 2))
    (tmp_path / "chain.txt").write_text("".join(arcs))
    app.open().upload(tmp_path / "chain.txt").go("Superbubbles")
    assert_lit_ahead(app, "superbubbles")
    assert_lit_ahead(app.press("Next page"), "superbubbles")


def test_a_site_shows_its_haplotypes(app):
    app.open().upload(HOME / "sample_graphs" / "variants.gfa").go("Explore")
    assert_lit_ahead(app, "sites")


def test_the_exact_drawing_of_a_small_graph(app):
    assert_lit_ahead(app.open("Explore"), "largest-superbubbles")


def test_a_splicing_event_shows_its_figure(app):
    assert_lit_ahead(app.open("Splicing"), "events")
    assert_lit_ahead(app.choose("Data", "Simulated reads"), "events")


def test_the_answer_to_an_earlier_click_leaves_a_later_one_lit(app):
    app.open("Enumerate").press("Bubbles").sample("Complete digraph")
    click_unheard(app, "bubbles", 1)
    later = click_unheard(app, "bubbles", 2)
    app.page.evaluate("held.shift()()")
    app.page.wait_for_function("() => answered() === requestCount() - 1")
    assert app.settle().page.evaluate(_PICTURES) == later
    expect(app.rows("bubbles").nth(2)).to_have_attribute("aria-selected", "true")
    # The later click never arrives, so in the end the page shows what the server holds.
    expect(app.rows("bubbles").nth(1)).to_have_attribute("aria-selected", "true")
    app.page.wait_for_function(f"later => String(({_PICTURES})()) !== String(later)", arg=later)
