"""What a click does on the Graph page and the four algorithm pages."""

import csv
import io
import re
import xml.etree.ElementTree as ET
from pathlib import Path

import pytest
from playwright.sync_api import expect

pytestmark = pytest.mark.browser


def caption(app, key="graph"):
    return app.page.locator(f".st-key-{key} figcaption")


def selected(app, key):
    return app.page.locator(f".st-key-{key} tr[aria-selected=true]")


def test_the_first_screen_has_a_lit_bubble_and_a_click_lights_another(app):
    app.open()
    assert (app.styled("source"), app.styled("target")) == ({"s"}, {"t"})
    expect(app.page.locator(".figures")).to_contain_text("with no arc out1cycles0")
    assert app.click("t").styled("target") == {"w"}
    expect(caption(app.click("a"))).to_contain_text("No bubble starts at a: it has one way on")
    app.press("Triangle")
    assert app.styled("leg1") | app.styled("leg2") == {"s>a", "s>b", "b>a", "b"}


def test_a_random_graph_follows_its_seed(app):
    app.open().press("Random").press("Make this graph")
    first = app.canvas().evaluate("canvas => [...canvas.arcs.keys()]")
    for seed, is_same in (("2", False), ("1", True)):
        app.page.get_by_role("spinbutton", name="Seed").fill(seed)
        app.page.keyboard.press("Enter")
        expect(caption(app.settle())).to_contain_text(f"seed {seed}")
        assert (app.canvas().evaluate("canvas => [...canvas.arcs.keys()]") == first) == is_same


def test_a_picked_bubble_is_lit_twice_and_carries_to_its_decomposition(app):
    app.open("Enumerate").press("Bubbles").pick("bubbles", 1)
    assert app.styled("leg1", "graph") == {"s>a", "a", "a>c"}
    assert app.styled("swapped", "twinned") == {"c>c̅"}
    assert {"s>a", "a>c", "c̅>b̅", "b̅>s̅"} <= app.styled("leg1", "twinned")
    app.click("b", canvas="graph")
    expect(app.rows("bubbles")).to_have_text(["b → c → tb → d → t2 and 2"])
    expect(selected(app.press("Decompose it"), "bubbles")).to_contain_text("b → c → t")
    assert app.go("Graph").styled("source") == {"b"}


def test_a_long_list_is_paged_and_downloads_whole(app):
    app.open("Enumerate").press("Bubbles").sample("Complete digraph")
    app.page.get_by_text("All sources").click()
    expect(app.settle().rows("bubbles")).to_have_count(50)
    app.press("Next page").pick("bubbles", 9)
    expect(app.rows("bubbles")).to_have_count(10)
    assert app.styled("source", "graph") == {"d"}
    rows = list(csv.DictReader(io.StringIO(app.download("Download CSV").decode("utf-8-sig"))))
    assert len({(row["First leg"], row["Second leg"]) for row in rows}) == 60


def test_a_non_tree_arc_shows_its_bubble_and_ancestor(app):
    app.open("Generators").sample("Two roots").click("x")
    assert app.styled("root") == {"x", "y"} and app.styled("nontree") == {"b>t", "b>a"}
    app.click("b", "a")
    assert (app.styled("source"), app.styled("target")) == ({"x"}, {"a"})
    expect(selected(app, "generator")).to_contain_text("b → a")
    expect(caption(app.click("y").click("a", "t"))).to_contain_text("This bubble is dropped")
    app.press("Shortest paths").click("y").click("b", "t")
    assert app.styled("source") == {"y"} and "b>t" in app.styled("nontree")
    expect(app.press("Compare").rows("methods")).to_have_count(4)
    expect(app.page.locator(".js-plotly-plot")).to_have_count(2)


def test_two_legs_clicked_out_are_decomposed(app):
    app.open("Decompose").sample("Ladder").press("BFS")
    for vertex in "sacdsbd":
        app.click(vertex, canvas="graph")
    expect(selected(app, "bubbles")).to_contain_text("s → a → c → ds → b → d")
    expect(caption(app)).to_contain_text("B = B₁ Δ B₂")
    assert app.styled("chord", "graph") == {"a>d"}
    assert app.styled("leaf", "tree") == {"B₁", "B₂"}
    expect(caption(app.click("B₂", canvas="tree"))).to_contain_text("A bubble of the generator")


def test_a_newcomer_sees_a_bubble_that_splits(app):
    assert app.open().go("Generators").go("Decompose").styled("leaf", "tree") == {"B₁", "B₂"}
    expect(caption(app.pick("bubbles", 0), "tree")).to_contain_text("B is in the generator")


def test_a_sum_is_shown_or_explained(app):
    app.open("Decompose").press("Add two").pick("first", 0).pick("second", 1)
    assert (app.styled("source", "sum"), app.styled("target", "sum")) == ({"b"}, {"t"})
    app.pick("second", 3)
    expect(caption(app, "sum")).to_contain_text("four of the remaining arcs meet at t")
    assert app.styled("fault", "sum") == {"t"}


def test_graph_table_and_intervals_are_linked(app):
    app.open("Superbubbles").sample("Nested and chained").click("d")
    expect(selected(app, "superbubbles")).to_have_text("cf41")
    assert app.pick("superbubbles", 0).styled("exit") == {"m"}
    assert app.styled("exit", "order") == {"m"}
    name = "⟨c, f⟩"
    assert app.click(name, canvas="order").styled("chosen", "order") == {name}
    expect(caption(app)).to_contain_text(name)


def test_the_order_of_a_big_graph_opens_in_detail_and_moves(app):
    app.open().press("Random").press("Nested")
    app.page.get_by_role("spinbutton", name="Vertices").fill("5000")
    app.page.keyboard.press("Enter")
    app.settle().press("Make this graph").go("Superbubbles")
    assert app.styled("entrance", "order") == app.styled("entrance", "graph") != set()
    overview = app.page.locator(".order-overview")
    overview.click()
    expect(overview.locator(".window")).to_have_attribute("x", re.compile(r"^4\d\."))
    before = app.settle().styled("gap", "order")
    assert len(before) == 2
    assert app.click(min(before), canvas="order").styled("gap", "order") != before
    app.page.locator(".st-key-framed-order").get_by_role("button", name="Export").click()
    assert b">OutParent<" in app.settle().download("SVG")


def test_a_long_graph_is_all_in_view_until_zoomed_in(app):
    app.open().upload(Path(__file__).parents[1] / "drawing" / "graphs" / "g50.txt")
    for page in "Graph", "Generators", "Decompose", "Superbubbles":
        cropped = app.go(page).canvas("graph").locator(".cropped")
        assert app.canvas("graph").evaluate("(canvas) => canvas.vertices.size") == 50
        expect(cropped).to_be_hidden()
    app.canvas("graph").hover()
    app.canvas("graph").get_by_role("button", name="Zoom in").click(click_count=3)
    expect(cropped).to_contain_text("more out of view")


def test_each_component_shows_its_auxiliary_dag(app):
    app.open("Superbubbles").sample("Cyclic components").press("Components")
    assert {"origin>s", "g>sink"} <= app.styled("artificial", "auxiliary")
    assert {"origin>r", "origin>h"} <= app.pick("parts", 0).styled("artificial", "auxiliary")


def test_pictures_export_and_the_page_works_offline(app, new_page, tmp_path):
    app.open().press("Export")
    assert "first leg" in ET.fromstring(app.download("SVG")).itertext()
    assert app.download("PNG").startswith(b"\x89PNG")
    (tmp_path / "page.html").write_bytes(app.download("Interactive page (pyvis)"))
    page = new_page(offline=True)
    page.goto((tmp_path / "page.html").as_uri())
    expect(page.get_by_role("application", name="9 vertices, 11 arcs")).to_be_visible()


def test_the_keyboard_alone_picks_a_vertex_and_a_row(app):
    app.open("Enumerate").press("Bubbles")
    app.rows("bubbles").first.focus()
    app.page.keyboard.press("ArrowDown")
    assert app.settle().styled("target", "graph") == {"c"}
    app.canvas("graph").get_by_role("application").focus()
    for key in ("n", "n", "Enter"):
        app.page.keyboard.press(key)
    assert app.settle().styled("source", "graph") == {"b"}


def test_superbubbles_sort_by_their_size_and_a_click_picks_the_row_on_show(app):
    app.open("Superbubbles").sample("Nested and chained").press("Intervals")
    for _ in "ascending", "descending":
        app.page.locator("th button").filter(has_text="Vertices").click()
        app.settle()
    rows = [text.split("\t") for text in app.rows("superbubbles").all_inner_texts()]
    sizes = [int(row[2]) for row in rows]
    assert sizes == sorted(sizes, reverse=True) and sizes[0] > sizes[-1]
    assert app.pick("superbubbles", 1).styled("entrance", "graph") == {rows[1][0]}
