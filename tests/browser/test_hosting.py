"""What a server owes its visitors: budgets, privacy, safe text, and a page that fits."""

import sys
import time
from itertools import pairwise, permutations

import psutil
import pytest
from playwright.sync_api import expect

from bubbles.ui.chrome import PAGES
from tests.browser.driver import VIEWS, App, running_app

pytestmark = pytest.mark.browser

OWN_PAGES = ("Graph", "Check", "Enumerate", "Generators", "Decompose", "Superbubbles")
MARKUP = "<img/src=//example.invalid/x>", "![a](//example.invalid/y)", "=1+1", "</script>:red[$x$]"
_SCROLLS_SIDEWAYS = """(page) => [page, ...page.querySelectorAll(".rows .scroller, .card")]
  .filter((box) => box.scrollWidth > box.clientWidth + 1).map((box) => box.className)"""


def edge_list(path, arcs):
    path.write_text("".join(f"{tail}\t{head}\n" for tail, head in arcs), encoding="utf-8")
    return path


def test_an_explosive_enumeration_pauses_and_is_its_owners_alone(app, new_page, server, tmp_path):
    app.open().upload(edge_list(tmp_path / "secret.txt", permutations("abcdefghijkl", 2)))
    app.go("Enumerate").press("Bubbles")
    expect(app.page.get_by_text("paused at the budget of 5,000 results")).to_be_visible()
    other = App(new_page(), server).open("Enumerate").press("Bubbles")
    expect(other.rows("bubbles")).to_have_count(2)
    other.page.get_by_role("combobox", name="Graph").click()
    expect(other.page.get_by_role("option").first).to_have_text("First bubbles")
    expect(app.press("Go on").page.locator(".pager")).to_contain_text("of 20,000")


@pytest.mark.skipif(sys.platform != "linux", reason="Other systems may keep freed memory.")
def test_the_upload_of_a_visitor_who_has_left_is_freed_without_another_visit(page, tmp_path):
    (path := tmp_path / "padded.txt").write_text("s t\n" + f"#{'x' * 999}\n" * 80_000)
    brief = {"BUBBLES_MAX_ABSENCE_SECONDS": "1", "BUBBLES_MAX_CACHE_SECONDS": "1"}
    with running_app(tmp_path / "log.txt", **brief) as (address, process):
        App(page, address).open().upload(path)
        page.wait_for_timeout(3000)  # What only the cache held is gone by then.
        server = psutil.Process(process.pid)
        goal, deadline = server.memory_info().rss - 60 * 2**20, time.monotonic() + 30
        page.goto("about:blank")
        while server.memory_info().rss > goal and time.monotonic() < deadline:
            time.sleep(0.2)
        assert server.memory_info().rss <= goal
    assert "Traceback" not in (tmp_path / "log.txt").read_text()


def test_names_stay_text_on_every_page(app, tmp_path):
    arcs = [*pairwise(MARKUP), (MARKUP[0], MARKUP[-1])]
    app.open().upload(edge_list(tmp_path / "<b>![x](y).txt", arcs))
    for name in OWN_PAGES:
        app.go(name)
        if name == "Enumerate":
            expect(app.press("Bubbles").rows("bubbles")).to_contain_text([" → ".join(MARKUP)])
        app.page.mouse.move(**app.canvas().evaluate("canvas => canvas.pointOf(0)"))
        expect(app.canvas().locator(".tooltip")).to_contain_text(MARKUP[0])
        assert app.page.get_by_test_id("stMain").locator("img, b, .katex").count() == 0
    # The picture of the order cuts long names short.
    assert ">&lt;/" in app.canvas("order").evaluate("canvas => canvas.toSVG()")
    assert b"'=1+1" in app.download("Download CSV")


@pytest.mark.parametrize("theme", ["light", "dark"])
def test_each_page_fits_a_laptop_in_its_theme(new_page, server, theme):
    app = App(new_page(color_scheme=theme), server).open()
    for name in OWN_PAGES:
        app.go(name)
        assert app.canvas().evaluate("canvas => canvas.theme") == theme
        main = app.page.get_by_test_id("stMain")
        assert main.evaluate("main => main.scrollHeight - main.clientHeight") <= 0, name


def test_no_view_scrolls_sideways_on_a_phone(new_page, server):
    app = App(new_page(viewport={"width": 400, "height": 800}), server)
    for name in PAGES:
        main = app.open(name).page.get_by_test_id("stMain")
        picture = main.locator("bubble-canvas, bubble-map, bubble-course").first
        assert name == "Splicing" or picture.bounding_box()["width"] > 300
        for view in VIEWS.get(name, [None]):
            if view:
                app.press(view)
            assert not main.evaluate(_SCROLLS_SIDEWAYS), (name, view)


def test_a_cold_server_opens_its_file_at_a_deep_link(page, tmp_path):
    file = edge_list(tmp_path / "given.txt", ["xy", "yz", "xz"])
    with running_app(tmp_path / "log.txt", file) as (address, _):
        app = App(page, address).open("Superbubbles")
        assert app.styled("entrance") == {"x"}
        assert app.go("Graph").styled("target") == {"z"}
        assert app.sample("Triangle").choose("Graph", "given.txt").styled("source") == {"x"}
